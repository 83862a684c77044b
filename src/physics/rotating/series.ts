/** The stars of one spin on one grid, by their chosen enthalpy. Each starts from the one before. */

import { ConvergenceError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { SOLAR_MASS_KM } from "../../core/units.js";
import type { Anderson } from "../../numerics/anderson.js";
import { findRoot, makeBracket } from "../../numerics/roots.js";
import type { Eos } from "../eos/eos.js";
import { phaseEnds } from "../spacetime/projected-fluid.js";
import { atResolution, type Configuration, centralValue, chosenEnthalpy, type Resolution } from "./configuration.js";
import { equatorOfGrid } from "./equator.js";
import { staticGuess } from "./guess.js";
import { HERTZ, massesIn, measureStar } from "./quantities.js";
import { type Goal, isPlain, newMemory, type Relaxed, relax } from "./relax.js";

/** A star is first found on this grid. */
export const COARSEST: Resolution = { inside: 10, outside: 8, polar: 6 };
/** A remnant is first found on this one. */
export const CAREFUL: Resolution = { inside: 14, outside: 12, polar: 12 };
/** A relaxation that stalls within this factor of its tolerance has converged as far as its grid lets it. */
const STALLED = 1e3;
const NEARLY_SETTLED = 0.03;
const LARGEST_STEP = 0.15;
/** A dense star does not settle if it goes from rest to mass shedding at once, so it pauses at this axis ratio. */
const HALFWAY = { ratio: 0.68, tolerance: 0.02 };
/** The axis ratio below which no star is sought. */
const FLATTEST = 0.3;
/** In polar radii: a remnant with a wider equator does not settle at a given spin. */
export const FLAT_REMNANT = 1.5;
/** The slope of the mass is taken over this part of the central enthalpy, either way. */
const SLOPE_STEP = 0.005;

/** Above this part of the orbital frequency, the radius depends steeply on the spin. */
export const NEARLY_SHEDDING = 0.85;

export type MassKey = "mass" | "baryonMass";

function withEnthalpy(star: Configuration, enthalpy: number): Configuration {
  if (star.peakEnthalpy === undefined) return { ...star, centralEnthalpy: enthalpy };
  return { ...star, peakEnthalpy: enthalpy, centralEnthalpy: (star.centralEnthalpy * enthalpy) / star.peakEnthalpy };
}

/** ω/Ω at the centre, for a law that may rise outwards. It is defined only where that is below 1. */
function draggingOverSpin({ law, spin, space, potentials }: Configuration): number {
  return law && law.greatest > 1 && spin > 0 ? centralValue(space.grid, potentials[1]) / spin : 0;
}

export class Series {
  readonly #eos: Eos;
  readonly #goal: Goal;
  readonly #resolution: Resolution;
  readonly #tolerance: number;
  readonly #memory: Anderson;
  #last: Configuration | undefined;

  /** The tolerance is that of the relaxation. */
  constructor(
    eos: Eos,
    goal: Goal,
    resolution: Resolution,
    tolerance: number,
    start?: Configuration,
    memory = newMemory(goal, resolution.polar),
  ) {
    this.#memory = memory;
    this.#eos = eos;
    this.#goal = goal;
    this.#resolution = resolution;
    this.#tolerance = tolerance;
    this.#last = start && atResolution(start, resolution);
  }

  /** How much faster than the goal a star spins, if that is a frequency or an angular momentum. Otherwise 0. */
  #excessSpin({ star, sheds }: Relaxed): number {
    const { by, value } = this.#goal;
    if (by !== "angularVelocity" && by !== "angularMomentum") return 0;
    const { frequency, angularMomentum } = measureStar(star, sheds);
    return (by === "angularVelocity" ? frequency / HERTZ : angularMomentum * SOLAR_MASS_KM ** 2) / value - 1;
  }

  /**
   * The heaviest star at a high spin is the least dense that can bear it. If a star near a peak of the mass
   * sheds, or nearly does, this is the nearby star that sheds at just the goal's spin. Otherwise it is the star itself.
   */
  atLimitNear(peak: Relaxed): Relaxed {
    const h = chosenEnthalpy(peak.star);
    const limits = new Series(
      this.#eos,
      { ...this.#goal, by: "shedding" },
      this.#resolution,
      this.#tolerance,
      peak.star,
    );
    const excess = (at: number): number => this.#excessSpin(limits.at(at));
    const { equatorialFrequency, orbitalFrequency } = measureStar(peak.star, peak.sheds);
    if (this.#goal.by === "shedding" || equatorialFrequency < NEARLY_SHEDDING * orbitalFrequency) return peak;
    const bracket = makeBracket(excess, 0.98 * h, Math.min((peak.sheds ? 1.3 : 1.02) * h, this.#eos.maximumEnthalpy));
    if (!(bracket.atLow < 0 && bracket.atHigh > 0)) return peak;
    const limit = limits.at(findRoot(excess, bracket, 1e-7 * h));
    return peak.sheds || massesIn(limit.star).mass > massesIn(peak.star).mass ? limit : peak;
  }

  /** From rest to the goal, on the coarsest grid. */
  #fromRest(centralEnthalpy: number): Configuration {
    let guess = staticGuess(this.#eos, centralEnthalpy, COARSEST, this.#goal);
    if (this.#goal.by === "shedding" && isPlain(this.#goal))
      guess = relax(guess, { ...this.#goal, by: "axisRatio", value: HALFWAY.ratio }, HALFWAY.tolerance).star;
    return this.#resolution === COARSEST ? guess : atResolution(relax(guess, this.#goal, 1e-4).star, this.#resolution);
  }

  /** Through equilibria of falling axis ratio, up to the last before the goal. It is slower, and surer. */
  #byDegrees(centralEnthalpy: number): Configuration {
    const { by, value } = this.#goal;
    let star = staticGuess(this.#eos, centralEnthalpy, CAREFUL, this.#goal);
    for (let ratio = 1; ratio > (by === "axisRatio" ? value : 0.2); ratio *= 0.94) {
      const next = relax(star, { ...this.#goal, by: "axisRatio", value: ratio }, 1e-4);
      if (!(next.residual < 1e-3)) break;
      if (ratio < 1 && this.#excessSpin(next) > 0) break;
      star = next.star;
      if (next.sheds) break;
    }
    return this.#climb(star);
  }

  /** Up to this grid in small steps. On a fine one, a flat star settles only from close by. */
  #climb(coarse: Configuration): Configuration {
    const { inside, outside, polar } = this.#resolution;
    let star = coarse;
    for (let own = CAREFUL.polar; own < polar; own = Math.ceil(1.5 * own)) {
      const grid = { inside: Math.max(Math.ceil((inside * own) / polar), CAREFUL.inside), outside, polar: own };
      const next = relax(atResolution(star, grid), this.#goal, 1e-5);
      if (next.residual < 1e-3) star = next.star;
    }
    return atResolution(star, this.#resolution);
  }

  /** Near mass shedding, and in a ring, the spin hardly fixes the shape. The shape always fixes the spin, so that is searched. */
  #byShape(centralEnthalpy: number, near?: Configuration): Relaxed {
    let found: Relaxed | undefined;
    const excessAt = (goal: Partial<Goal>): number => {
      const series = new Series(
        this.#eos,
        { ...this.#goal, ...goal },
        this.#resolution,
        this.#tolerance,
        found?.star ?? near,
      );
      found = series.at(centralEnthalpy);
      return this.#excessSpin(found);
    };
    const excess = (value: number): number => excessAt({ by: "axisRatio", value });
    const bracket = { low: 1, high: 1, atLow: -1, atHigh: -1 };
    if (this.#goal.differential === 0 && !this.#goal.law) bracket.atLow = excessAt({ by: "shedding" });
    // Under differential rotation the star may never shed, so it is flattened until it spins enough.
    let step = near ? 0.002 : 0.1;
    let ratio = near ? 1 / equatorOfGrid(near.space) : 1 - step;
    while (bracket.atLow < 0 && !found?.sheds) {
      if (bracket.low < FLATTEST)
        throw new ConvergenceError(
          `at an enthalpy of ${short(centralEnthalpy)}, no star down to an axis ratio of ${short(bracket.low, 2)} spins so fast. Try a slower spin.`,
        );
      Object.assign(bracket, { high: bracket.low, atHigh: bracket.atLow, low: ratio, atLow: excess(ratio) });
      ratio *= 1 - step;
      step = Math.min(4 * step, 0.1);
    }
    if (found?.sheds) bracket.low = measureStar(found.star, true).axisRatio;
    // The search starts from where J would be, if it rose as the square root of the flattening.
    const guess = 1 - (1 - bracket.low) / (1 + bracket.atLow) ** 2;
    if (bracket.atLow > 0)
      excess(findRoot(excess, bracket, this.#tolerance, Math.min(guess, 0.5 * (bracket.low + bracket.high))));
    this.#last = found?.star;
    return found as Relaxed;
  }

  at(centralEnthalpy: number): Relaxed {
    const last = this.#last;
    const isBySpin = this.#goal.by === "angularVelocity" || this.#goal.by === "angularMomentum";
    if (isBySpin && last?.law && equatorOfGrid(last.space) > FLAT_REMNANT) return this.#byShape(centralEnthalpy, last);
    const isNear = last && `${last.ends}` === `${phaseEnds(this.#eos, centralEnthalpy, this.#goal.byPeak)}`;
    const guesses = [
      ...(isNear ? [() => withEnthalpy(last, centralEnthalpy)] : []),
      ...(last?.law && this.#resolution.polar > CAREFUL.polar ? [] : [() => this.#fromRest(centralEnthalpy)]),
      () => this.#byDegrees(centralEnthalpy),
    ];
    let least = Number.POSITIVE_INFINITY;
    let isDragged = false;
    for (const guess of guesses) {
      if (!(isNear && guess === guesses[0] && isPlain(this.#goal))) this.#memory.forget();
      const relaxed = relax(guess(), this.#goal, this.#tolerance, this.#memory);
      least = Math.min(least, relaxed.residual);
      const dragged = relaxed.residual < NEARLY_SETTLED ? draggingOverSpin(relaxed.star) : 0;
      isDragged ||= dragged > 0.98;
      if (!(relaxed.residual < STALLED * this.#tolerance && dragged < 1)) continue;
      this.#last = relaxed.star;
      return relaxed;
    }
    if (isBySpin) return this.#byShape(centralEnthalpy);
    if (isDragged)
      throw new ConvergenceError(
        `at an enthalpy of ${short(centralEnthalpy)}, space on the axis turns as fast as the fluid there, and this law of rotation gives no smooth star. Try a lower density, a slower spin or a smaller λ1.`,
      );
    throw new ConvergenceError(
      `the star with a ${this.#goal.byPeak ? "maximum" : "central"} enthalpy of ${short(centralEnthalpy)} did not settle: its fields still change by ${short(least, 2)}. ${this.#goal.differential > 0 || this.#goal.law ? "Under strong differential rotation it may become a ring, and never shed mass. Try a larger axis ratio." : `Try a slower spin${this.#goal.field ? ", or a weaker field" : ""}.`}`,
    );
  }

  /** A start that is too dense for this spin is lowered a few times. */
  #atOrBelow(centralEnthalpy: number, tries: number): Relaxed {
    try {
      return this.at(centralEnthalpy);
    } catch (error) {
      if (!(error instanceof ConvergenceError && tries > 0 && [COARSEST, CAREFUL].includes(this.#resolution)))
        throw error;
      return this.#atOrBelow(0.7 * centralEnthalpy, tries - 1);
    }
  }

  /** The nearest maximum of a mass, uphill from this central enthalpy, or the end of the matter. */
  peak(key: MassKey, from: number): Relaxed {
    const top = this.#eos.maximumEnthalpy / (1 + SLOPE_STEP);
    const massAt = (h: number): number => massesIn(this.at(h).star)[key];
    const slope = (h: number): number => massAt(h * (1 + SLOPE_STEP)) - massAt(h * (1 - SLOPE_STEP));
    let h = Math.min(from, top);
    let here = slope(h);
    for (let steps = 0; steps < 40 && !(here > 0 && h >= top); steps++) {
      const next = Math.min(h * (here > 0 ? 1.06 : 0.94), top);
      const there = slope(next);
      if (there > 0 !== here > 0)
        return this.at(findRoot(slope, { low: h, high: next, atLow: here, atHigh: there }, 3e-4 * h));
      h = next;
      here = there;
    }
    return this.at(here > 0 && h >= top ? this.#eos.maximumEnthalpy : h);
  }

  /** The star of a mass, where that rises with the central enthalpy. If none is so heavy, the heaviest nearby. */
  ofMass(key: MassKey, wanted: number, from: number): Relaxed {
    let found = this.#atOrBelow(from, 3);
    const excess = (h: number): number => {
      if (h !== chosenEnthalpy(found.star)) found = this.at(h);
      const miss = Math.log(massesIn(found.star)[key] / wanted);
      return Math.abs(miss) < 10 * this.#tolerance ? 0 : miss;
    };
    let h = chosenEnthalpy(found.star);
    let here = excess(chosenEnthalpy(found.star));
    let slope = 0.7;
    for (let steps = 0; steps < 60 && here !== 0; steps++) {
      const step = Math.min((1.02 * Math.abs(here)) / Math.max(slope, 1e-3), LARGEST_STEP);
      const next = Math.min(h * Math.exp(here > 0 ? -step : step), this.#eos.maximumEnthalpy);
      const there = excess(next);
      if (there === 0) return found;
      if (there > 0 !== here > 0) {
        excess(findRoot(excess, { low: h, high: next, atLow: here, atHigh: there }, this.#tolerance * h));
        return found;
      }
      slope = (there - here) / Math.log(next / h);
      if (here < 0 && !(there > here)) {
        found = this.peak(key, h);
        h = chosenEnthalpy(found.star);
        here = excess(chosenEnthalpy(found.star));
        slope = 0.02;
        if (here < 0) return found;
      } else {
        h = next;
        here = there;
      }
    }
    if (here === 0) return found;
    throw new ConvergenceError(`no rotating star of ${short(wanted)} M☉ was found. Choose it by its central enthalpy.`);
  }
}
