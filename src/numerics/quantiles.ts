/** The quantiles at these levels from 0 to 1, linear between the sorted values. NaNs are left out; NaN if none is left. */
export function quantiles(values: ArrayLike<number>, levels: readonly number[]): number[] {
  const sorted = new Float64Array(values).sort();
  // NaNs are sorted to the end.
  const last = sorted.findLastIndex((value) => !Number.isNaN(value));
  return levels.map((level) => {
    const position = level * last;
    const below = sorted[Math.floor(position)];
    return below + (position % 1) * (sorted[Math.ceil(position)] - below);
  });
}

/** The median that is one of the values: of an even count, the upper of the middle two. NaN if there are none. */
export function upperMedian(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** A median, and the ends of a 90 % interval. */
export interface Credible {
  readonly low: number;
  readonly median: number;
  readonly high: number;
}

export function credibleInterval(values: ArrayLike<number>): Credible {
  const [low, median, high] = quantiles(values, [0.05, 0.5, 0.95]);
  return { low, median, high };
}

export interface Band {
  readonly along: readonly number[];
  /** At each place, the quantiles at 5, 25, 50, 75 and 95 %. */
  readonly levels: readonly (readonly number[])[];
}

/** `valuesAt` gives the values of all curves that reach a place. One with no more than `fewest` is left out. */
export function quantileBand(places: readonly number[], valuesAt: (index: number) => number[], fewest: number): Band {
  const points = places.map((x, k) => ({ x, values: valuesAt(k) })).filter(({ values }) => values.length > fewest);
  return {
    along: points.map(({ x }) => x),
    levels: points.map(({ values }) => quantiles(values, [0.05, 0.25, 0.5, 0.75, 0.95])),
  };
}
