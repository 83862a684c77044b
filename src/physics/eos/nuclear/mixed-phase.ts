/** Two charged phases side by side, in one sea of leptons, with equal pressures and chemical potentials. */
import { findRoot, makeBracket, RootPath } from "../../../numerics/roots.js";
import type { Composition } from "../fractions.js";
import { leptonDensity, leptonPressure } from "../leptons.js";
import { leptonFractions, type Phase, phaseFractions, speciesWithLeptons } from "./phase.js";

/** MeV */
const LEPTON_POTENTIALS = [0, 1000] as const;
const PRECISION = 1e-10;
/** Relative, of the variable of a phase. */
const VARIABLE_PRECISION = 1e-13;
/** The rounding of the part of the volume that a phase fills. */
const SHARE_SLACK = 1e-6;

/** A phase as a function of its two chemical potentials. */
class Side {
  readonly phase: Phase;
  readonly #variable: RootPath;
  readonly #neutralPotential = new RootPath(100, LEPTON_POTENTIALS);

  constructor(phase: Phase) {
    this.phase = phase;
    this.#variable = new RootPath(phase.usual, phase.limits);
  }

  moveTo(potential: number, leptonPotential: number): Phase {
    const { phase } = this;
    const last = this.#variable.root;
    const excess = (x: number): number => phase.moveTo(x, leptonPotential).potential - potential;
    const root = this.#variable.find(excess, potential, 0.01 * last, VARIABLE_PRECISION * last);
    return Number.isNaN(root) ? phase.moveTo(last, Number.NaN) : phase;
  }

  /** Moves it to where it is neutral with its leptons, and returns their chemical potential. */
  neutralise(potential: number): number {
    const excess = (mu: number): number => leptonDensity(mu) - this.moveTo(potential, mu).charge;
    const path = this.#neutralPotential;
    if (path.root === 0 && excess(0) >= 0) return 0;
    const root = path.find(excess, potential, 2, PRECISION);
    if (!Number.isNaN(root)) return root;
    if (excess(0) >= 0) {
      path.root = 0;
      return 0;
    }
    this.moveTo(potential, Number.NaN);
    return Number.NaN;
  }
}

export class MixedPhase {
  readonly species: readonly string[];
  /** Of baryons, in fm⁻³. NaN where there is no mixture. */
  density = 0;
  readonly #sides: Readonly<Record<"low" | "high", Side>>;
  #leptonPotential: number | undefined;
  readonly #path = new RootPath(0, LEPTON_POTENTIALS);
  /** The part of the volume that the dense phase fills. */
  #share = 0;

  constructor(low: Phase, high: Phase) {
    this.#sides = { low: new Side(low), high: new Side(high) };
    this.species = [...new Set([...speciesWithLeptons(low), ...high.species])];
  }

  /** By how much the dense phase has the higher pressure, at the lepton potential that makes one of the two neutral. */
  excessBeside(neutral: "low" | "high", potential: number): number {
    const { low, high } = this.#sides;
    const leptonPotential = this.#sides[neutral].neutralise(potential);
    (neutral === "low" ? high : low).moveTo(potential, leptonPotential);
    return high.phase.pressure - low.phase.pressure;
  }

  /** The same where each is neutral with leptons of its own. */
  neutralExcess(potential: number): number {
    const pressure = (side: Side): number => leptonPressure(side.neutralise(potential)) + side.phase.pressure;
    return pressure(this.#sides.high) - pressure(this.#sides.low);
  }

  #excess(potential: number, leptonPotential: number): number {
    return (
      this.#sides.high.moveTo(potential, leptonPotential).pressure -
      this.#sides.low.moveTo(potential, leptonPotential).pressure
    );
  }

  /** Between the lepton potentials that make each phase neutral by itself. */
  #byBracket(potential: number): number {
    const { low, high } = this.#sides;
    const excess = (mu: number): number => this.#excess(potential, mu);
    const bracket = makeBracket(excess, high.neutralise(potential), low.neutralise(potential));
    if (Number.isNaN(bracket.atLow + bracket.atHigh)) return Number.NaN;
    if (bracket.atLow * bracket.atHigh < 0) return findRoot(excess, bracket, PRECISION);
    return Math.abs(bracket.atLow) < Math.abs(bracket.atHigh) ? bracket.low : bracket.high;
  }

  /** Both phases must be at this lepton potential. */
  #mix(mu: number): void {
    this.#leptonPotential = Number.isNaN(mu) ? undefined : mu;
    const low = this.#sides.low.phase;
    const high = this.#sides.high.phase;
    this.#share = (low.charge - leptonDensity(mu)) / (low.charge - high.charge);
    this.density = low.density + this.#share * (high.density - low.density);
  }

  moveTo(potential: number): this {
    const excess = (mu: number): number => this.#excess(potential, mu);
    this.#path.root = this.#leptonPotential ?? this.#sides.low.neutralise(potential);
    this.#mix(this.#path.find(excess, potential, -0.5, PRECISION));
    if (this.#share > -SHARE_SLACK && this.#share < 1 + SHARE_SLACK) return this;
    // Where the two have nearly the same charge, a second root lies close by.
    const mu = this.#byBracket(potential);
    excess(mu);
    this.#mix(mu);
    return this;
  }

  /** Its frozen sound speed is not known, since that depends on what stays fixed between the phases. */
  describe(): Composition {
    const fractions = leptonFractions(this.#leptonPotential ?? 0, this.density);
    for (const [{ phase }, share] of [
      [this.#sides.low, 1 - this.#share],
      [this.#sides.high, this.#share],
    ] as const) {
      const weight = (Math.max(share, 0) * phase.density) / this.density;
      for (const [k, fraction] of phase.fractions().entries())
        fractions[phase.species[k]] = (fractions[phase.species[k]] ?? 0) + weight * fraction;
    }
    const both = [this.#sides.low.phase, this.#sides.high.phase];
    const phases = both.map((phase) => phaseFractions(phase, this.#leptonPotential ?? 0));
    return { fractions, phases, ...(both.some(({ isLocked }) => isLocked) && { isLocked: true }) };
  }
}
