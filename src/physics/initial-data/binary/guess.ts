/** The fields from which the iteration of a binary begins: those of each body alone, slowly boosted and turning. */
import { takeColumns } from "../../../numerics/dense.js";
import { cross, type Triple } from "../../../numerics/vectors.js";
import type { BinaryBody } from "./body.js";
import { type Fields, LAPSE_PSI, PSI, SHIFT } from "./fields.js";
import type { Patch } from "./patch.js";

/** A function of the radius at each node. Rays that are alike share their values. */
function byRadius({ space: { radius }, grid: { width } }: Patch, valueAt: (r: number) => number): Float64Array {
  const values = new Float64Array(radius.length);
  for (let n = 0; n < values.length; n++)
    values[n] = n >= width && radius[n] === radius[n - width] ? values[n - width] : valueAt(radius[n]);
  return values;
}

/** Sets ψ − 1 and L − 1. */
export function guessPotentials(patch: Patch, body: BinaryBody, unknowns: Fields): void {
  const { sphere } = patch.grid;
  for (const f of [PSI, LAPSE_PSI]) {
    const field = byRadius(patch, (r) => body.guess(r)[f]);
    // Corrections are sums of harmonics, and would never remove what else a guess has on a surface that is no sphere.
    unknowns[f].set(body.shape ? sphere.fromHarmonics(sphere.toHarmonics(field, 3, 1), 3, 1) : field);
  }
}

/** Sets the shift, and the potential of a star's velocity, for a body that is `moving` so. */
export function guessMotion(
  patch: Patch,
  body: BinaryBody,
  moving: Triple,
  unknowns: Fields,
  potential: Float64Array,
): void {
  const { width, starts, sphere } = patch.grid;
  const inside = (1 + 1.5 * body.guess(0.5 * body.radius)[PSI]) ** 2;
  const along = patch.field((x, y) => inside * (moving[0] * x + moving[1] * y));
  takeColumns(along, width, potential, starts[1]);
  const light = (r: number): number => (1 + body.guess(r)[LAPSE_PSI]) ** 2 / (1 + body.guess(r)[PSI]) ** 6;
  const areal = (r: number): number => r * (1 + body.guess(r)[PSI]) ** 2;
  const edge = body.isFilled ? 0 : light(body.radius);
  const outwards = byRadius(patch, (r) => body.guess(r)[SHIFT]);
  // A slowly boosted body drags the coordinates along. A hole's surface must move with it.
  const dragged = byRadius(patch, (r) => 1 - light(r) + edge * (body.radius / r) ** 2);
  const turned = byRadius(patch, (r) => (r / body.mass) * Math.min(areal(body.radius) / areal(r), 1) ** 3);
  for (let a = 0; a < sphere.size; a++) {
    const normal = patch.normals.map((each) => each[a]);
    const around = cross(body.rotation, normal);
    for (let i = 0; i < 3; i++)
      for (let n = a * width; n < (a + 1) * width; n++)
        unknowns[SHIFT + i][n] = outwards[n] * normal[i] - dragged[n] * moving[i] - turned[n] * around[i];
  }
}
