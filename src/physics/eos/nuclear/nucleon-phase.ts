/** Neutrons and protons as a phase. Its variable is the baryon density. */
import { findRootNear } from "../../../numerics/roots.js";
import type { Nucleons } from "./nucleons.js";
import type { Phase } from "./phase.js";

/** The asymmetry stays clear of pure protons. */
const ASYMMETRIES = [-0.9, 1] as const;
const MOST_NEWTON_STEPS = 8;
/** Of the asymmetry. A longer step of Newton's method may leap to another root. */
const LONGEST_STEP = 0.2;
/** Relative to the protons. The square of a step this short is rounding, so it is taken to first order. */
const LAST_STEP = 3e-8;

export class NucleonPhase implements Phase {
  readonly species = ["neutron", "proton"];
  readonly usual = 0.3;
  readonly limits = [0.03, 3] as const;
  potential = 0;
  density = 0;
  pressure = 0;
  charge = 0;
  readonly #nucleons: Nucleons;
  #asymmetry = 0.8;
  /** That of the last solution, and the derivatives of the asymmetry in it and in the density. */
  #leptonPotential = Number.NaN;
  #perLeptons = 0;
  #perDensity = 0;

  constructor(nucleons: Nucleons) {
    this.#nucleons = nucleons;
  }

  /** Reads the state that lies a `step` of the asymmetry from that of the nucleons. */
  #read(n: number, from: number, step: number): void {
    const nucleons = this.#nucleons;
    const asymmetry = from + step;
    const work = nucleons.perLogDensity + nucleons.perBoth * step;
    const splitting = nucleons.perAsymmetry + (step === 0 ? 0 : nucleons.perAsymmetrySquared * step);
    if (!Number.isNaN(asymmetry)) this.#asymmetry = asymmetry;
    this.density = n;
    this.charge = 0.5 * (1 - asymmetry) * n;
    this.pressure = n * work;
    this.potential = nucleons.masses[0] + nucleons.energy + work + (1 - from) * splitting;
  }

  /** To a state that is known to be in equilibrium. */
  place(n: number, asymmetry: number): this {
    this.#nucleons.setDensity(n);
    this.#nucleons.setAsymmetry(asymmetry);
    this.#read(n, asymmetry, 0);
    return this;
  }

  /** By how much μ_n − μ_p exceeds the lepton potential at an asymmetry. */
  #excess(asymmetry: number, leptonPotential: number): number {
    const nucleons = this.#nucleons;
    nucleons.setAsymmetry(asymmetry);
    return nucleons.masses[0] - nucleons.masses[1] + 2 * nucleons.perAsymmetry - leptonPotential;
  }

  /** False if it does not converge at once. */
  #byNewton(n: number, leptonPotential: number): boolean {
    const nucleons = this.#nucleons;
    const shift = (leptonPotential - this.#leptonPotential) * this.#perLeptons + (n - this.density) * this.#perDensity;
    let asymmetry = this.#asymmetry + (Math.abs(shift) < LONGEST_STEP ? shift : 0);
    for (let round = 0; round < MOST_NEWTON_STEPS && asymmetry > ASYMMETRIES[0] && asymmetry < 1; round++) {
      const excess = this.#excess(asymmetry, leptonPotential);
      const perLeptons = 0.5 / nucleons.perAsymmetrySquared;
      const step = -excess * perLeptons;
      if (!(perLeptons > 0 && Math.abs(step) < LONGEST_STEP)) break;
      if (Math.abs(step) < LAST_STEP * (1 - asymmetry)) {
        this.#leptonPotential = leptonPotential;
        this.#perLeptons = perLeptons;
        this.#perDensity = (-2 * nucleons.perBoth * perLeptons) / n;
        this.#read(n, asymmetry, step);
        return true;
      }
      asymmetry += step;
    }
    return false;
  }

  moveTo(n: number, leptonPotential: number): this {
    if (Number.isNaN(leptonPotential)) return this.place(n, Number.NaN);
    this.#nucleons.setDensity(n);
    if (this.#byNewton(n, leptonPotential)) return this;
    this.#leptonPotential = Number.NaN;
    const excess = (asymmetry: number): number => this.#excess(asymmetry, leptonPotential);
    return this.place(n, excess(1) <= 0 ? 1 : findRootNear(excess, this.#asymmetry, -0.01, ASYMMETRIES, 1e-15));
  }

  fractions(): number[] {
    return [0.5 * (1 + this.#asymmetry), 0.5 * (1 - this.#asymmetry)];
  }

  squeeze(): (factor: number) => number {
    const n = this.density;
    return (factor) => this.place(factor * n, this.#asymmetry).pressure;
  }
}
