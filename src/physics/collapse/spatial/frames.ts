/** The snapshots of a flow in two or three dimensions, one at a time and on their grid. */
import { clamp } from "../../../core/numbers.js";
import { indexBelow } from "../../../numerics/interpolation.js";

type Columns = Readonly<Record<string, Float64Array>>;

export interface Frame {
  /** ms */
  readonly time: number;
  /** The rows of this time, with the radius running fastest, then θ, then φ. */
  readonly columns: Columns;
  /** The middles of the cells: isotropic radii in km, θ, and φ, which is one 0 about an axis of symmetry. */
  readonly radii: Float64Array;
  readonly polarAngles: Float64Array;
  readonly azimuths: Float64Array;
  /** A column in the plane of the first azimuth, linear between the cells. A south that was not followed is the north's mirror image. NaN in the excised region. */
  valueAt(key: string, radius: number, theta: number): number;
}

function makeFrame(columns: Columns): Frame {
  const distinct = (values: Float64Array): Float64Array => Float64Array.from(new Set(values));
  const radii = distinct(columns.isotropicRadius);
  const polarAngles = distinct(columns.polarAngle);
  const isMirrored = polarAngles[polarAngles.length - 1] < 0.5 * Math.PI;
  const locate = (axis: Float64Array, x: number): [number, number] => {
    const i = indexBelow(axis, x);
    return [i, clamp((x - axis[i]) / (axis[i + 1] - axis[i]), 0, 1)];
  };
  return {
    time: columns.time[0],
    columns,
    radii,
    polarAngles,
    azimuths: columns.azimuth ? distinct(columns.azimuth) : Float64Array.of(0),
    valueAt(key, radius, theta) {
      if (radius < 2 * radii[0] - radii[1]) return Number.NaN;
      const [i, outwards] = locate(radii, radius);
      const [j, southwards] = locate(polarAngles, isMirrored ? Math.min(theta, Math.PI - theta) : theta);
      const onRay = (at: number): number => (1 - outwards) * columns[key][at] + outwards * columns[key][at + 1];
      return (1 - southwards) * onRay(j * radii.length + i) + southwards * onRay((j + 1) * radii.length + i);
    },
  };
}

/** Of the `snapshots` of such a collapse. They share their memory with those. */
export function listFrames(snapshots: Columns): Frame[] {
  const { time } = snapshots;
  const frames: Frame[] = [];
  for (let first = 0, end = 0; first < time.length; first = end) {
    while (end < time.length && time[end] === time[first]) end++;
    frames.push(
      makeFrame(
        Object.fromEntries(Object.entries(snapshots).map(([key, values]) => [key, values.subarray(first, end)])),
      ),
    );
  }
  return frames;
}
