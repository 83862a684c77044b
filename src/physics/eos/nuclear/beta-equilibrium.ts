/** Nucleons with the electrons and muons that make them neutral and stable against β-decay. */

import { clamp } from "../../../core/numbers.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import type { Composition } from "../fractions.js";
import { leptonDensity, leptonPressure, leptonSusceptibility } from "../leptons.js";
import { FINEST } from "../panel.js";
import { NucleonPhase } from "./nucleon-phase.js";
import type { Nucleons } from "./nucleons.js";
import { describePhase } from "./phase.js";

/** The error of the proton fraction over the tolerance of the matter. With more, a narrow panel would see noise. */
const PRECISION = 0.01;
/** A tiny fraction is known no better than the rounding of δ. */
const ROUNDING = 1e-16;
const MOST_NEWTON_STEPS = 9;
/** Over a larger relative change of the density, a parabola guesses no better than a line. */
const BEND_REACH = 0.3;

const SPECIES = ["neutron", "proton", "electron", "muon"];

/** It is moved to a baryon density, and then read. A density near the last is solved soonest. */
export class BetaEquilibrium {
  /** fm⁻³ */
  density = 0.16;
  protonFraction = 0.05;
  /** Of neutrons and of electrons, in MeV. */
  potential = 0.5;
  leptonPotential = 0.5;
  readonly species = SPECIES;
  readonly #nucleons: Nucleons;
  readonly #massGap: number;
  /** Relative. A step of Newton's method this short is taken to first order, without a new state of the nucleons. */
  readonly #lastStep: number;
  /** The first two derivatives of the proton fraction in the density. */
  #trend = 0.3;
  #bend = 0;
  #nucleonPressure = 0.5;

  constructor(nucleons: Nucleons, tolerance = FINEST) {
    this.#nucleons = nucleons;
    this.#massGap = nucleons.masses[0] - nucleons.masses[1];
    this.#lastStep = Math.sqrt(PRECISION * tolerance);
  }

  /** MeV/fm³ */
  get pressure(): number {
    return this.#nucleonPressure + leptonPressure(this.leptonPotential);
  }

  /** The charge for each baryon, with μ_e = μ_n − μ_p. Where that leaves no room for electrons, pure neutrons are neutral. */
  #charge(n: number, protons: number): number {
    this.#nucleons.setAsymmetry(1 - 2 * protons);
    this.leptonPotential = this.#massGap + 2 * this.#nucleons.perAsymmetry;
    if (Number.isNaN(this.leptonPotential)) return Number.NaN;
    return protons - leptonDensity(this.leptonPotential) / n;
  }

  /** Reads the state that lies a `step` of the proton fraction from that of the nucleons. */
  #settle(n: number, protons: number, step: number): void {
    const nucleons = this.#nucleons;
    const workChange = -2 * nucleons.perBoth * step;
    const leptonChange = step === 0 ? 0 : -4 * nucleons.perAsymmetrySquared * step;
    const work = nucleons.perLogDensity + workChange;
    this.density = n;
    this.protonFraction = protons + step;
    this.leptonPotential += leptonChange;
    this.potential = nucleons.masses[0] + nucleons.energy + work + protons * (2 * nucleons.perAsymmetry + leptonChange);
    this.#nucleonPressure = n * work;
  }

  /** False if it does not converge at once. */
  #byNewton(n: number): boolean {
    const nucleons = this.#nucleons;
    const last = this.protonFraction;
    const change = n - this.density;
    const bend = Math.abs(change) < BEND_REACH * n ? this.#bend : 0;
    let protons = clamp(last + (this.#trend + 0.5 * bend * change) * change, 0.5 * last, Math.min(2 * last, 0.5));
    for (let round = 0; round < MOST_NEWTON_STEPS && protons >= 0 && protons <= 0.5; round++) {
      const charge = this.#charge(n, protons);
      if (protons === 0) {
        if (charge === 0) this.#settle(n, 0, 0);
        return charge === 0;
      }
      const susceptibility = leptonSusceptibility(this.leptonPotential) / n;
      const slope = 1 + 4 * nucleons.perAsymmetrySquared * susceptibility;
      if (!(slope > 0)) break;
      const step = -charge / slope;
      // With a huge symmetry energy, the leptons feel a step long before the protons do.
      const scale = Math.min(protons, Math.abs(this.leptonPotential / nucleons.perAsymmetrySquared));
      if (Math.abs(step) < this.#lastStep * scale + ROUNDING && protons + step > 0) {
        const trend = (2 * nucleons.perBoth * susceptibility + charge - protons) / (slope * n);
        if (Math.abs(change) > 1e-6 * n)
          this.#bend = Math.abs(change) < BEND_REACH * n ? (trend - this.#trend) / change : 0;
        this.#trend = trend;
        this.#settle(n, protons, step);
        return true;
      }
      protons += step;
    }
    return false;
  }

  #byBracket(n: number): number {
    const charge = (protons: number): number => this.#charge(n, protons);
    const near = makeBracket(charge, 0.9 * this.protonFraction, Math.min(1.1 * this.protonFraction, 0.5));
    const bracket = near.atLow < 0 && near.atHigh > 0 ? near : makeBracket(charge, 0, 0.5);
    if (!(bracket.atLow <= 0 && bracket.atHigh >= 0)) return Number.NaN;
    const protons = findRoot(charge, bracket, 1e-15);
    charge(protons);
    return protons;
  }

  describe(): Composition {
    return describePhase(
      new NucleonPhase(this.#nucleons).place(this.density, 1 - 2 * this.protonFraction),
      this.leptonPotential,
    );
  }

  /** Where there is no solution, the potential is NaN. */
  moveTo(n: number): this {
    this.#nucleons.setDensity(n);
    if (this.#byNewton(n)) return this;
    const protons = this.#byBracket(n);
    this.#bend = 0;
    if (Number.isNaN(protons)) this.potential = this.#nucleonPressure = Number.NaN;
    else this.#settle(n, protons, 0);
    return this;
  }
}
