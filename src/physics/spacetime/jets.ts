/** The fields of a slice with their first derivatives, on a surface around a centre. */

import type { Sphere } from "../../numerics/spectral/sphere.js";
import type { Triple } from "../../numerics/vectors.js";
import type { Slice } from "./slice.js";

const OFFSETS = [1, -1, 2, -2];
/** The point itself, and those offsets along each axis. */
const STENCIL = 1 + 3 * OFFSETS.length;

/** The unit vectors of r, θ and φ in a direction of a sphere. */
export function sphericalTriad({ sines, cosines, phis }: Sphere, a: number): [Triple, Triple, Triple] {
  const x = Math.cos(phis[a]);
  const y = Math.sin(phis[a]);
  return [
    [sines[a] * x, sines[a] * y, cosines[a]],
    [cosines[a] * x, cosines[a] * y, -sines[a]],
    [-y, x, 0],
  ];
}

/** A row of the slice, and then its derivatives in x, y and z. */
export type Jet = readonly [Float64Array, Float64Array, Float64Array, Float64Array];

/** One for each direction, by differences of fourth order. The step is a part of the radius. */
export function jetsOn(slice: Slice, sphere: Sphere, centre: Triple, radii: ArrayLike<number>, step = 5e-4): Jet[] {
  const width = slice.fields.length;
  const points = new Float64Array(3 * STENCIL * sphere.size);
  for (let a = 0, first = 0; a < sphere.size; a++, first += 3 * STENCIL) {
    const [outwards] = sphericalTriad(sphere, a);
    for (let n = 0; n < 3 * STENCIL; n++) points[first + n] = centre[n % 3] + radii[a] * outwards[n % 3];
    for (let n = 0; n < STENCIL - 1; n++) points[first + 3 * (n + 1) + (n >> 2)] += OFFSETS[n % 4] * step * radii[a];
  }
  const rows = slice.sample(points);
  const all = new Float64Array(4 * width * sphere.size);
  return Array.from(radii, (r, a) => {
    const first = STENCIL * width * a;
    const start = 4 * width * a;
    for (let k = 0; k < width; k++) {
      all[start + k] = rows[first + k];
      for (let i = 0, n = first + width + k; i < 3; i++, n += 4 * width)
        all[start + (i + 1) * width + k] =
          (8 * (rows[n] - rows[n + width]) - (rows[n + 2 * width] - rows[n + 3 * width])) / (12 * step * r);
    }
    const part = (i: number): Float64Array => all.subarray(start + i * width, start + (i + 1) * width);
    return [part(0), part(1), part(2), part(3)];
  });
}
