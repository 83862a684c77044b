/** Nucleons with the electrons and muons that make them neutral and stable against β-decay. */

import { clamp } from "../../../core/numbers.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import type { Composition } from "../fractions.js";
import { leptonDensity, leptonPressure, leptonSusceptibility } from "../leptons.js";
import { NucleonPhase } from "./nucleon-phase.js";
import type { Nucleons } from "./nucleons.js";
import { describePhase } from "./phase.js";

/** Of the proton fraction. With less, a narrow panel of matter would see noise. */
const PRECISION = 1e-13;
const MOST_NEWTON_STEPS = 9;

/** It is moved to a baryon density, and then read. A density near the last is solved soonest. */
export class BetaEquilibrium {
  /** fm⁻³ */
  density = 0.16;
  protonFraction = 0.05;
  /** Of neutrons and of electrons, in MeV. */
  potential = 0.5;
  leptonPotential = 0.5;
  readonly species = ["neutron", "proton", "electron", "muon"];
  readonly #nucleons: Nucleons;
  readonly #massGap: number;
  /** Of the proton fraction with the density. */
  #trend = 0.3;

  constructor(nucleons: Nucleons) {
    this.#nucleons = nucleons;
    this.#massGap = nucleons.masses[0] - nucleons.masses[1];
  }

  /** MeV/fm³ */
  get pressure(): number {
    return this.density * this.#nucleons.perLogDensity + leptonPressure(this.leptonPotential);
  }

  /** The charge for each baryon, with μ_e = μ_n − μ_p. Where that leaves no room for electrons, pure neutrons are neutral. */
  #charge(n: number, protons: number): number {
    this.#nucleons.setAsymmetry(1 - 2 * protons);
    this.leptonPotential = this.#massGap + 2 * this.#nucleons.perAsymmetry;
    if (Number.isNaN(this.leptonPotential)) return Number.NaN;
    return protons - leptonDensity(this.leptonPotential) / n;
  }

  /** NaN if it does not converge at once. */
  #byNewton(n: number): number {
    const last = this.protonFraction;
    let protons = clamp(last + this.#trend * (n - this.density), 0.5 * last, Math.min(2 * last, 0.5));
    let correction = 1;
    let expected = 0;
    for (let round = 0; round < MOST_NEWTON_STEPS && protons >= 0 && protons <= 0.5; round++) {
      const charge = this.#charge(n, protons);
      if (charge === 0) return protons;
      const slope = 1 + (4 * this.#nucleons.perAsymmetrySquared * leptonSusceptibility(this.leptonPotential)) / n;
      if (!(slope > 0 && protons > 0)) break;
      // A tiny fraction is known no better than the rounding of δ.
      if (Math.abs(charge) < slope * (PRECISION * protons + 1e-16)) return protons;
      // The last step tells by what factor the slope is off, unless it was so long that the bend shows.
      if (round > 0 && Math.abs(charge) < 0.2 * Math.abs(expected) && Math.abs(expected) < 1e-3 * protons)
        correction *= 1 - charge / expected;
      expected = charge;
      protons -= charge / (slope * correction);
    }
    return Number.NaN;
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
    const nucleons = this.#nucleons;
    nucleons.setDensity(n);
    let protons = this.#byNewton(n);
    if (Number.isNaN(protons)) protons = this.#byBracket(n);
    if (Number.isNaN(protons)) {
      this.potential = Number.NaN;
      return this;
    }
    if (Math.abs(n - this.density) > 1e-6 * n) this.#trend = (protons - this.protonFraction) / (n - this.density);
    this.density = n;
    this.protonFraction = protons;
    this.potential =
      nucleons.masses[0] + nucleons.energy + nucleons.perLogDensity + 2 * protons * nucleons.perAsymmetry;
    return this;
  }
}
