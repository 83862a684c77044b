/** Uniform matter with a Skyrme force (Chabanat et al. 1997, equation 3.18). */
import { HBAR_C, NEUTRON_MASS, PROTON_MASS } from "../../../core/units.js";
import type { Nucleons } from "./nucleons.js";

/** t0 is in MeV fm³, t1 and t2 in MeV fm⁵, and t3 in MeV fm^(3 + 3α). */
export type SkyrmeForce = Readonly<Record<"t0" | "t1" | "t2" | "t3" | "x0" | "x1" | "x2" | "x3" | "alpha", number>>;

/** ħ²/2m with the mean mass, in MeV fm². */
const KINETIC = HBAR_C ** 2 / (NEUTRON_MASS + PROTON_MASS);

export class SkyrmeNucleons implements Nucleons {
  readonly masses = [NEUTRON_MASS, PROTON_MASS] as const;
  energy = 0;
  perLogDensity = 0;
  perAsymmetry = 0;
  perLogDensitySquared = 0;
  perBoth = 0;
  perAsymmetrySquared = 0;
  /** ħ²/2m* of a nucleon is the sum of the first, the second times n, and the third times the density of its own kind. */
  readonly kineticTerm: Readonly<Record<"free" | "perDensity" | "perOwnDensity", number>>;
  readonly #force: SkyrmeForce;
  /** The factors of F₅⁄₃ and F₈⁄₃ in the momentum-dependent part, where F_m = [(1 + δ)^m + (1 − δ)^m]/2. */
  readonly #isoscalar: number;
  readonly #isovector: number;
  #n = 0;
  #momentumSquared = 0;
  #threeBody = 0;

  constructor(force: SkyrmeForce) {
    const { t1, t2, x1, x2 } = force;
    this.#force = force;
    this.#isoscalar = (3 / 40) * (t1 * (x1 + 2) + t2 * (x2 + 2));
    this.#isovector = (3 / 80) * (t2 * (2 * x2 + 1) - t1 * (2 * x1 + 1));
    this.kineticTerm = { free: KINETIC, perDensity: this.#isoscalar / 0.6, perOwnDensity: this.#isovector / 0.3 };
  }

  get effectiveMass(): number {
    return 1 / (1 + (this.#n * (this.#isoscalar + this.#isovector)) / (0.6 * KINETIC));
  }

  setDensity(n: number): void {
    this.#n = n;
    this.#momentumSquared = Math.cbrt(1.5 * Math.PI ** 2 * n) ** 2;
    this.#threeBody = (this.#force.t3 / 48) * n * Math.exp(this.#force.alpha * Math.log(n));
  }

  setAsymmetry(delta: number): void {
    const { t0, x0, x3, alpha } = this.#force;
    const free = 0.6 * KINETIC * this.#momentumSquared;
    const fifth = this.#isoscalar * this.#momentumSquared * this.#n;
    const eighth = this.#isovector * this.#momentumSquared * this.#n;
    const rootN = Math.cbrt(1 + delta);
    const rootP = Math.cbrt(1 - delta);
    const fiveN = (1 + delta) * rootN * rootN;
    const fiveP = (1 - delta) * rootP * rootP;
    const f5 = 0.5 * (fiveN + fiveP);
    const f8 = 0.5 * ((1 + delta) * fiveN + (1 - delta) * fiveP);
    const twoBody = (t0 / 8) * this.#n;
    const contact = twoBody * (3 - (2 * x0 + 1) * delta * delta);
    const manyBody = this.#threeBody * (3 - (2 * x3 + 1) * delta * delta);
    const potentialSymmetry = -twoBody * (2 * x0 + 1) - this.#threeBody * (2 * x3 + 1);
    this.energy = (free + fifth) * f5 + eighth * f8 + contact + manyBody;
    this.perLogDensity = (2 / 3) * free * f5 + (5 / 3) * (fifth * f5 + eighth * f8) + contact + (1 + alpha) * manyBody;
    this.perLogDensitySquared =
      (4 / 9) * free * f5 + (25 / 9) * (fifth * f5 + eighth * f8) + contact + (1 + alpha) ** 2 * manyBody;
    const f5Slope = (5 / 6) * (rootN * rootN - rootP * rootP);
    const f8Slope = (4 / 3) * (fiveN - fiveP);
    this.perAsymmetry = (free + fifth) * f5Slope + eighth * f8Slope + 2 * delta * potentialSymmetry;
    this.perBoth =
      (2 / 3) * free * f5Slope +
      (5 / 3) * (fifth * f5Slope + eighth * f8Slope) +
      2 * delta * (potentialSymmetry - alpha * this.#threeBody * (2 * x3 + 1));
    this.perAsymmetrySquared =
      (5 / 9) * (free + fifth) * (1 / rootN + 1 / rootP) +
      (20 / 9) * eighth * (rootN * rootN + rootP * rootP) +
      2 * potentialSymmetry;
  }
}
