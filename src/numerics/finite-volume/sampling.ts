/** The means of a profile over cells, which may hold its jumps and kinks. */

/** An interval is smooth if the value in its middle misses the mean of those at its ends by less than this part. */
const SMOOTH = 5e-4;
/** A jump is then placed to 1/256 of a cell. */
const MOST_HALVINGS = 7;

export interface Sample<T> {
  readonly place: number;
  readonly value: T;
  /** Those of a cell add up to its width. */
  readonly weight: number;
}

/**
 * For each cell between some faces, the samples of Simpson's rule on intervals that are halved until the `integrand` is smooth in them.
 * An interval that never is has only its middle, so a profile may also jump on a face.
 */
export function sampleCells<T>(
  faces: Float64Array,
  profile: (x: number) => T,
  integrand: (value: T, x: number) => number,
): Sample<T>[][] {
  const within = (from: number, to: number, lower: T, upper: T, halvings: number): Sample<T>[] => {
    const width = to - from;
    const place = from + width / 2;
    const value = profile(place);
    const middle = integrand(value, place);
    const miss = (integrand(lower, from) + integrand(upper, to)) / 2 - middle;
    if (Math.abs(miss) <= SMOOTH * middle)
      return [
        { place: from, value: lower, weight: width / 6 },
        { place, value, weight: (2 * width) / 3 },
        { place: to, value: upper, weight: width / 6 },
      ];
    if (halvings === MOST_HALVINGS) return [{ place, value, weight: width }];
    return within(from, place, lower, value, halvings + 1).concat(within(place, to, value, upper, halvings + 1));
  };
  const onFaces = Array.from(faces, (face) => profile(face));
  return onFaces.slice(1).map((upper, i) => within(faces[i], faces[i + 1], onFaces[i], upper, 0));
}
