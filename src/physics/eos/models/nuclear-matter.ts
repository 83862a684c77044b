/** The energy of uniform nucleonic matter in the meta-model ELFc of Margueron, Hoffmann Casali & Gulminelli (2018). */

import { HBAR_C, NEUTRON_MASS, PROTON_MASS } from "../../../core/units.js";
import type { Nucleons } from "../nuclear/nucleons.js";

/**
 * With x = (n − nSat)/(3 nSat), the energy per nucleon is eSat + kSat x²/2 + qSat x³/6 + zSat x⁴/24 in
 * symmetric matter, and the symmetry energy is eSym + lSym x + kSym x²/2 + qSym x³/6 + zSym x⁴/24, in MeV.
 */
export interface SaturationParameters {
  /** fm⁻³ */
  readonly nSat: number;
  readonly eSat: number;
  readonly kSat: number;
  readonly qSat: number;
  readonly zSat: number;
  readonly eSym: number;
  readonly lSym: number;
  readonly kSym: number;
  readonly qSym: number;
  readonly zSym: number;
  /** The Landau mass over the bare mass, in symmetric matter at saturation. */
  readonly effectiveMass: number;
  /** κ_sym: how m/m* of neutrons grows with the asymmetry, at saturation. */
  readonly kappaSym: number;
}

const MASSES = [NEUTRON_MASS, PROTON_MASS] as const;
/** The rate at which the correction that empties the potential at n = 0 dies away. */
const DAMPING = 10 * Math.LN2;
/** The derivatives in x of (n/nSat)^(2/3) and (n/nSat)^(5/3) at saturation, from the order 0. */
const FREE = [1, 2, -2, 8, -56];
const DRESSED = [1, 5, 10, -10, 40];

/** Σ vₖ xᵏ/k! [1 − (−3x)^(5 − k) exp(−bn/nSat)]. It is moved to a density, and then read. */
class Potential {
  value = 0.5;
  /** Its first two derivatives in ln n. */
  slope = 0.5;
  bend = 0.5;
  readonly #taylor = [0.5, 0.5, 0.5, 0.5, 0.5];
  /** The corrections add up to this times −x⁵ exp(−bn/nSat). */
  #correction = 0;

  /** The vₖ are the empirical parameters, less those of two parts of the kinetic energy. */
  constructor(empirical: readonly number[], free: number, dressed: number) {
    for (let k = 0, factorial = 1; k < 5; k++, factorial *= k) {
      this.#taylor[k] = (empirical[k] - free * FREE[k] - dressed * DRESSED[k]) / factorial;
      this.#correction = -3 * (this.#correction + this.#taylor[k]);
    }
  }

  /** `damping` is exp(−bu), with u = n/nSat. */
  moveTo(u: number, damping: number): void {
    const c = this.#taylor;
    const x = (u - 1) * (1 / 3);
    const fall = 3 * DAMPING * x;
    const correction = this.#correction * x * x * x * damping;
    const perX = c[1] + x * (2 * c[2] + x * (3 * c[3] + x * 4 * c[4])) - correction * x * (5 - fall);
    const perXSquared = 2 * c[2] + x * (6 * c[3] + x * 12 * c[4]) - correction * (20 - fall * (10 - fall));
    this.value = c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4]))) - correction * x * x;
    this.slope = (1 / 3) * u * perX;
    this.bend = this.slope + (1 / 9) * u * u * perXSquared;
  }
}

export class MetaNucleons implements Nucleons {
  readonly masses = MASSES;
  energy = 0.5;
  perLogDensity = 0.5;
  perAsymmetry = 0.5;
  perLogDensitySquared = 0.5;
  perBoth = 0.5;
  perAsymmetrySquared = 0.5;
  readonly #nSat: number;
  readonly #kappaSat: number;
  readonly #kappaSym: number;
  readonly #fermiEnergy: number;
  /** The potential is scalar + vector δ². */
  readonly #scalar: Potential;
  readonly #vector: Potential;
  /** At the present density: n/nSat, and the scale of the kinetic energy. */
  #u = 0.5;
  #scale = 0.5;

  constructor(parameters: SaturationParameters) {
    const { nSat, eSat, kSat, qSat, zSat, eSym, lSym, kSym, qSym, zSym, effectiveMass, kappaSym } = parameters;
    const kappaSat = 1 / effectiveMass - 1;
    const fermi = (0.6 * (HBAR_C * Math.cbrt(1.5 * Math.PI ** 2 * nSat)) ** 2) / (NEUTRON_MASS + PROTON_MASS);
    this.#nSat = nSat;
    this.#kappaSat = kappaSat;
    this.#kappaSym = kappaSym;
    this.#fermiEnergy = fermi;
    this.#scalar = new Potential([eSat, 0, kSat, qSat, zSat], fermi, kappaSat * fermi);
    this.#vector = new Potential(
      [eSym, lSym, kSym, qSym, zSym],
      (5 / 9) * fermi,
      (5 / 9) * (kappaSat + 3 * kappaSym) * fermi,
    );
  }

  get effectiveMass(): number {
    return 1 / (1 + this.#u * this.#kappaSat);
  }

  setDensity(n: number): void {
    const u = n / this.#nSat;
    const damping = Math.exp(-DAMPING * u);
    this.#u = u;
    this.#scale = 0.5 * this.#fermiEnergy * Math.cbrt(u) ** 2;
    this.#scalar.moveTo(u, damping);
    this.#vector.moveTo(u, damping);
  }

  setAsymmetry(delta: number): void {
    const scalar = this.#scalar;
    const vector = this.#vector;
    const scale = this.#scale;
    const splitting = this.#u * this.#kappaSym;
    const rootN = Math.cbrt(1 + delta);
    const rootP = Math.cbrt(1 - delta);
    const neutrons = rootN * rootN;
    const protons = rootP * rootP;
    const massN = this.#u * this.#kappaSat + splitting * delta;
    const massP = this.#u * this.#kappaSat - splitting * delta;
    const fillN = neutrons * (1 + delta);
    const fillP = protons * (1 - delta);
    // The kinetic energy has a part in n^(2/3) and one in n^(5/3). Their slopes are in δ.
    const free = scale * (fillN + fillP);
    const dressed = scale * (fillN * massN + fillP * massP);
    const freeSlope = scale * (5 / 3) * (neutrons - protons);
    const dressedSlope = scale * ((5 / 3) * (neutrons * massN - protons * massP) + splitting * (fillN - fillP));
    this.energy = free + dressed + scalar.value + vector.value * delta * delta;
    this.perLogDensity = (2 / 3) * free + (5 / 3) * dressed + scalar.slope + vector.slope * delta * delta;
    this.perLogDensitySquared = (4 / 9) * free + (25 / 9) * dressed + scalar.bend + vector.bend * delta * delta;
    this.perAsymmetry = freeSlope + dressedSlope + 2 * delta * vector.value;
    this.perBoth = (2 / 3) * freeSlope + (5 / 3) * dressedSlope + 2 * delta * vector.slope;
    this.perAsymmetrySquared =
      scale * (10 / 9) * ((1 + massN) / rootN + (1 + massP) / rootP + 3 * splitting * (neutrons + protons)) +
      2 * vector.value;
  }
}
