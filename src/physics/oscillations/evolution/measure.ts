/** What is recorded of an oscillating star. */
import { define, formula } from "../../../numerics/compiler/index.js";
import { scaled, symmetric } from "../../../numerics/compiler/tensors.js";
import { dot } from "../../../numerics/dense.js";
import { SCALAR } from "../../../numerics/spectral/ball/angles.js";
import { Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import { speedSquared } from "./equations.js";
import type { MovingStar } from "./star.js";

/** The harmonics 00, 20, 22 cos and 22 sin in a direction, with a mean square of 1. */
const HARMONICS: readonly (readonly [string, (cosine: number, phi: number) => number])[] = [
  ["00", () => 1],
  ["20", (cosine) => Math.sqrt(5 / 4) * (3 * cosine ** 2 - 1)],
  ["22Cos", (cosine, phi) => Math.sqrt(15 / 4) * (1 - cosine ** 2) * Math.cos(2 * phi)],
  ["22Sin", (cosine, phi) => Math.sqrt(15 / 4) * (1 - cosine ** 2) * Math.sin(2 * phi)],
];

interface Integrals {
  readonly baryons: number;
  /** h₊ and h× times the distance, in km. */
  readonly plus: number;
  readonly cross: number;
  /** ∫ρr² along each direction. */
  readonly moments: Float64Array;
}

/**
 * The baryon mass, and the waves by the stress formula with the density ψ⁶Γρ, the velocity U_i, and a potential that is
 * two parts Newton's and one part (1 − ψ⁴)/2 (Servignat & Novak 2025, equations 29 to 38). The function that it returns
 * integrates over the star as it was last placed.
 */
function integrator({ work, ball, grid, fluid, matter }: MovingStar, inclination: number): () => Integrals {
  const { angles, size, radius } = ball;
  const { H, U, psi } = fluid;
  const steps = new Sequence(work);
  const [rho] = steps.keep(size, [formula`${matter.inertia} * exp(-${H})`]);
  grid.follow(steps);
  const solution = grid.solve(steps, [{ onGrid: 0, inFluid: formula`${4 * Math.PI} * ${rho}` }]);
  const [newton] = grid.inFluid(steps, solution);
  const [potential] = steps.keep(size, [formula`(2 * ${newton} + (1 - ${psi}^4) / 2) / 3`]);
  const dPhi = ball.gradient(steps, potential, SCALAR);
  const x = scaled(radius, ball.frame.outwards);
  const mass = formula`${psi}^6 * ${rho} / sqrt(1 - ${speedSquared(fluid)}) * ${ball.volume}`;
  const stress = symmetric((i, j) => formula`2 * ${U[i]} * ${U[j]} - ${x[i]} * ${dPhi[j]} - ${x[j]} * ${dPhi[i]}`);
  const [[xx, xy], [, yy], [, , zz]] = stress;
  const { plus, cross } = define(
    "plus = mass * (cosine^2 * xx + (1 - cosine^2) * zz - yy); cross = mass * 2 * cosine * xy",
    { mass, xx, xy, yy, zz, cosine: Math.cos(inclination) },
  );
  const waves = [angles.polar > 1 ? plus : 0, angles.azimuthal > 2 ? cross : 0];
  const densities = steps.keep(size, [formula`${mass} * ${radius}^2`, mass, ...waves]);
  const ones = work.array(ball.width).fill(1);
  const [moments, ...others] = densities.map(() => work.array(angles.size));
  steps.multiply([moments, ...others].map((sums, k) => angles.alongRays(valuesOf(densities[k]), ones, sums)));
  return () => {
    steps.run();
    const [baryons, plus, cross] = others.map((sums) => dot(angles.weights, sums));
    return { baryons, plus, cross, moments: moments.slice() };
  };
}

export class Measure {
  readonly #star: MovingStar;
  readonly #integrals: () => Integrals;
  readonly #distance: number;
  readonly #resting: Integrals;
  /** Each harmonic times the weights of the directions. Those that the symmetry forbids are 0. */
  readonly #harmonics: readonly (readonly [string, Float64Array])[];

  /** The star must be at rest. The inclination is that of the observer from the axis, in radians, and the distance is in km. */
  constructor(star: MovingStar, inclination: number, distance: number) {
    const { weights, cosines, phis, polar, azimuthal } = star.ball.angles;
    this.#star = star;
    this.#integrals = integrator(star, inclination);
    star.place();
    this.#distance = distance;
    this.#resting = this.#integrals();
    const allowed = azimuthal > 2 ? 4 : polar > 1 ? 2 : 1;
    this.#harmonics = HARMONICS.map(([name, shape], k) => [
      name,
      weights.map((weight, a) => (k < allowed ? weight * shape(cosines[a], phis[a]) : 0)),
    ]);
  }

  #central(field: Float64Array): number {
    const { angles, atCentre, width } = this.#star.ball;
    return (
      angles.weights.reduce((sum, weight, a) => sum + weight * dot(atCentre, field.subarray(a * width)), 0) /
      (4 * Math.PI)
    );
  }

  /** The series of an `Oscillation`, but for the time. */
  series(): Record<string, number> {
    const star = this.#star;
    const resting = this.#resting;
    const { equilibrium, change, ball } = star;
    star.place();
    const { baryons, plus, cross, moments } = this.#integrals();
    const harmonicsOf = (prefix: string, part: Float64Array, whole: Float64Array): [string, number][] =>
      this.#harmonics.map(([name, weights]) => [prefix + name, dot(weights, part) / dot(ball.angles.weights, whole)]);
    return {
      plus: (plus - resting.plus) / this.#distance,
      cross: (cross - resting.cross) / this.#distance,
      centralEnthalpy: this.#central(valuesOf(change.H)) / this.#central(valuesOf(equilibrium.fields.H)),
      baryonMass: baryons / resting.baryons - 1,
      ...Object.fromEntries(harmonicsOf("surface", valuesOf(change.surface), valuesOf(equilibrium.fields.surface))),
      ...Object.fromEntries(
        harmonicsOf(
          "moment",
          moments.map((moment, a) => moment - resting.moments[a]),
          resting.moments,
        ),
      ),
    };
  }
}
