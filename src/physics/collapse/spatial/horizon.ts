/** The apparent horizon r = h(θ, φ) of a conformally flat, maximal slice, by the fast flow of Gundlach (1998). */
import { concatenate } from "../../../numerics/allocation.js";
import { angularSteps, type Harmonics } from "../../../numerics/finite-volume/harmonics.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import type { Grid } from "./grid.js";

const MOST_ROUNDS = 300;
const LAST_STEP = 1e-7;

/** In km: Christodoulou's mass, and the angular momentum about the axis. */
export interface Horizon {
  readonly mass: number;
  readonly angularMomentum: number;
}

/** On each ray: the two terms of the weak form of h² times the expansion, and the densities of the area and of J. */
function measureRay(grid: Grid, index: number, h: number, alongθ: number, alongφ: number): number[] {
  const { fields, first, end, strides } = grid;
  const { offset, theta } = grid.rays[index];
  const i = offset + first + indexBelow(fields.r.subarray(offset + first, offset + end), h);
  const part = Math.max((h - fields.r[i]) / (fields.r[i + 1] - fields.r[i]), -0.5);
  const at = (values: Float64Array, shift = 0): number => (1 - part) * values[i + shift] + part * values[i + 1 + shift];
  const change = (stride: number): number => (at(fields.δψ, stride) - at(fields.δψ, -stride)) / (2 + 2 * at(fields.δψ));
  const steps = angularSteps(grid.angles);
  const polarSlope = change(strides[0]) / steps[0];
  const azimuthalSlope = strides.length > 1 ? change(strides[1]) / steps[1] : 0;
  const stretch = Math.sqrt(1 + (alongθ / h) ** 2 + (alongφ / h) ** 2);
  const sr = 1 / stretch;
  const sθ = -alongθ / (h * stretch);
  const sφ = -alongφ / (h * stretch);
  // rψ is nearly linear in r.
  const psi = ((1 - part) * fields.r[i] * fields.psi[i] + part * fields.r[i + 1] * fields.psi[i + 1]) / h;
  const rr = at(fields.bend) + at(fields.Arr);
  const θθ = at(fields.Aθθ) - 0.5 * at(fields.bend);
  const twist = at(fields.Arφ) * sr + at(fields.Aθφ) * sθ - (rr + θθ) * sφ;
  const normal =
    rr * sr * sr +
    θθ * sθ * sθ +
    2 * at(fields.Arθ) * sr * sθ +
    (twist + at(fields.Arφ) * sr + at(fields.Aθφ) * sθ) * sφ;
  const rise = (sr * at(fields.psiSlope)) / psi + (sθ * polarSlope + (sφ * azimuthalSlope) / Math.sin(theta)) / h;
  const expansion = h * (stretch + 1 / stretch) + h * h * (4 * rise + normal / psi ** 4);
  const area = h * h * stretch;
  return [expansion, alongθ / stretch, alongφ / stretch, psi ** 4 * area, twist * h * Math.sin(theta) * area];
}

/** From a sphere near it. It is undefined if the flow does not settle on the grid. */
export function findHorizon(grid: Grid, harmonics: Harmonics, radius: number): Horizon | undefined {
  const { rays } = grid;
  const shape = new Float64Array(harmonics.vectorModes.length);
  shape[0] = radius;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const h = harmonics.synthesise(shape.subarray(0, harmonics.modes.length));
    const slopes = harmonics.synthesiseTangent(shape);
    const rows = rays.map((_, k) => measureRay(grid, k, h[k], slopes[k], slopes[rays.length + k]));
    const column = (n: number): Float64Array => new Float64Array(rows.map((row) => row[n]));
    const scalar = harmonics.analyse(column(0));
    const tangent = harmonics.analyseTangent(concatenate([column(1), column(2)]));
    let largest = 0;
    for (const [k, { l }] of harmonics.modes.entries()) {
      const step = (scalar[k] + l * (l + 1) * tangent[k]) / (l * (l + 1) + 2);
      shape[k] -= step;
      largest = Math.max(largest, Math.abs(step));
    }
    if (largest < LAST_STEP * radius) {
      const [area, twist] = [3, 4].map((n) => harmonics.analyse(column(n))[0]);
      const angularMomentum = 0.5 * twist;
      return { mass: Math.sqrt(0.25 * area + angularMomentum ** 2 / area), angularMomentum };
    }
  }
  return undefined;
}
