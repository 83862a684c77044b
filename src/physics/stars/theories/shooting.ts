/** The stars of a theory: finds the unknown at each centre, the slopes along the family, and the error. */

import { clamp } from "../../../core/numbers.js";
import { SOLAR_MASS_KM } from "../../../core/units.js";
import type { Eos } from "../../eos/eos.js";
import { integrateShots, type Problem, type Shot } from "../kernel/adaptive/integrator.js";
import { extrapolate, largestChange, type Results } from "./changes.js";
import { definitionOf, type StellarTheory } from "./definition.js";
import { guessUnknown, rememberUnknown } from "./guesses.js";
import { Search } from "./search.js";

interface FamilySlopes {
  /** d ln M/d ln h and d ln R/d ln h along the family, and the largest size of such a slope among all results. */
  readonly massSlope: number;
  readonly radiusSlope: number;
  readonly steepest: number;
  /** What the theory says of stability. */
  readonly stability: number;
}

/** Its slopes are NaN unless they were asked for. */
export interface TheoryStar extends FamilySlopes {
  readonly results: Results;
  /** It is above the tolerance where rounding allows no better. */
  readonly error: number;
}

export interface TheoryRequest {
  readonly wanted: readonly string[];
  readonly tolerance: number;
  readonly withSlopes?: boolean;
  /** The error is also measured, against the same star with coarser steps. Otherwise it is only estimated from the steps. */
  readonly isChecked?: boolean;
}

/** Rounding leaves about this. */
export const FINEST_TOLERANCE = 1e-11;
/** Where rounding stops the search of the unknown, the star is kept if the last step leaves less than this. */
const LARGEST_REMAINDER = 1e-5;
/** The relative step of a finite difference. */
const NUDGE = 1e-7;
const SMALLEST_NUDGE = 1e-13;
/** The error of a result, over the sum of the estimates of the steps. */
const ERROR_PER_SUM = 1.2;
/** The steps of the finer of two stars that are compared may err by this part of those of the other. */
const REFINEMENT = 0.03;
/** Either may be small by chance, so the error of the finer is the larger of these multiples of their difference and of its estimate. */
const MARGIN = { difference: 2, estimate: 4 };
/** The coarser star's steps may err so many times as much as those of a star that is not checked. */
const COARSENING = 3;
/** A departure responds strongly to the miss, which errs by less than this part of the steps' estimates. */
const DEPARTURE_WEIGHT = 0.1;
const MOST_ROUNDS = 120;
/** With a central enthalpy of more than so many times M/R, the envelope is as good as unbound. */
export const LOOSEST = 1e3;
/** A core counts as small below this part of the radius. Its enthalpy is then raised by at most the next times M/R. */
const SMALL_CORE = 0.2;
const STRIDE_PER_COMPACTNESS = 0.3;
const NO_SLOPES: FamilySlopes = {
  massSlope: Number.NaN,
  radiusSlope: Number.NaN,
  steepest: Number.NaN,
  stability: Number.NaN,
};

/** The integrations of one round: the star, then one with another unknown and one further along the family, if needed. */
interface Trial {
  readonly shots: readonly Shot[];
  readonly results: readonly Results[];
  /** The d unknown/dh by which the last was placed. */
  readonly tilt: number;
}

/** The last step of Newton's method is not integrated again. The results follow it to first order. */
interface NewtonStep {
  readonly change: number;
  /** The relative error that this leaves. */
  readonly remainder: number;
  /** The unknown was given, or is 0. */
  readonly isSettled: boolean;
}

const SETTLED: NewtonStep = { change: 0, remainder: 0, isSettled: true };

function newtonStep({ shots, results: [base, other] }: Trial, scale: number): NewtonStep {
  const nudge = shots[1].unknown - shots[0].unknown;
  const change = (-base.miss * nudge) / (other.miss - base.miss);
  const bent = (10 * Math.abs(change) * (Math.abs(change) + Math.abs(nudge))) / scale ** 2;
  return { change, remainder: Math.max(bent, base.miss ** 2), isSettled: false };
}

/** d unknown/dh at a constant miss. */
function findTilt({ shots, results: [base, other, ahead], tilt }: Trial): number {
  const perUnknown = (other.miss - base.miss) / (shots[1].unknown - shots[0].unknown);
  return tilt - (ahead.miss - base.miss) / (shots[2].centre - shots[0].centre) / perUnknown;
}

/** Upwards by this part, unless that would cross a transition or the end of the matter. */
function nudged({ jumps, maximumEnthalpy }: Eos, h: number, part: number): number {
  const up = h * (1 + part);
  const crosses = up > maximumEnthalpy || jumps.some(({ enthalpy }) => enthalpy >= h && enthalpy <= up);
  return crosses ? h * (1 - part) : up;
}

/** The central enthalpy over M/R. A loosely bound envelope magnifies every error of its core by about this. */
export function looseness(h: number, { mass, radius }: Results): number {
  return (h * radius) / (mass * SOLAR_MASS_KM);
}

/** The well of a small core takes its depth from the enthalpy of the star around it. A longer stride could leap to the dwarfs. */
function longestStride({ shots: [{ surfaces }], results: [{ mass, radius }] }: Trial): number {
  const hasSmallCore = surfaces[1]?.x < SMALL_CORE ** 2 * surfaces[0].x;
  return hasSmallCore ? (STRIDE_PER_COMPACTNESS * mass * SOLAR_MASS_KM) / radius : Number.POSITIVE_INFINITY;
}

class Shooter {
  readonly #found = new Map<Search, TheoryStar>();
  readonly #eos: Eos;
  readonly #theory: StellarTheory;
  readonly #request: TheoryRequest;
  readonly #tolerance: number;
  /** The results whose errors count. */
  readonly #keys: readonly string[];
  readonly #isSought: boolean;
  /** Whether each star has a twin with another unknown. */
  readonly #variesUnknown: boolean;

  constructor(eos: Eos, request: TheoryRequest) {
    this.#eos = eos;
    this.#theory = definitionOf(eos);
    this.#request = request;
    this.#tolerance = Math.max(request.tolerance, FINEST_TOLERANCE);
    const { unknown, stability, own = [] } = this.#theory;
    this.#keys = [...new Set(["mass", "radius", ...own, ...request.wanted])];
    this.#isSought = unknown !== undefined && !unknown.isFixed;
    this.#variesUnknown =
      this.#isSought || (request.withSlopes === true && stability !== undefined && unknown?.guess(0) !== 0);
  }

  #begin(h: number): Search {
    const { unknown, second } = this.#theory;
    const value = !unknown ? 0 : unknown.isFixed ? unknown.guess(h) : guessUnknown(this.#eos, h, unknown);
    // Finer steps are more in number, and the errors of all add up.
    const usual = (this.#isSought ? 0.022 : 0.04) * this.#tolerance * Math.min(this.#tolerance / 1e-5, 1) ** 0.28;
    const search = new Search(h, value, this.#request.isChecked ? COARSENING * usual : usual, unknown);
    if (second && this.#isSought) search.tilt = value / h;
    return search;
  }

  #shots({ h, unknown, scale, tilt }: Search): Shot[] {
    const shot = (centre: number, value: number): Shot => ({ centre, unknown: value, surfaces: [], error: 0 });
    const { second, unknown: sought } = this.#theory;
    const shots = [shot(h, unknown)];
    // The nudge of a second fluid lies between the rounding of its enthalpy and its scale.
    if (this.#variesUnknown) {
      const other = second
        ? nudged(second, unknown, NUDGE * Math.sqrt(scale / unknown))
        : unknown + NUDGE * (sought?.most ?? 0);
      shots.push(shot(h, other));
    }
    if (this.#request.withSlopes) {
      const part = tilt === 0 ? NUDGE : NUDGE * (unknown / scale) ** 0.25;
      // A transition within the second fluid must keep its place there, however small that core is.
      const isInCore = second && this.#eos.jumps.some(({ enthalpy }) => enthalpy < h && h - enthalpy < 2 * unknown);
      const most = isInCore ? Math.max((100 * NUDGE * unknown) / h, SMALLEST_NUDGE) : part;
      const ahead = nudged(this.#eos, h, Math.min(part, most));
      shots.push(shot(ahead, unknown + tilt * (ahead - h)));
    }
    return shots;
  }

  /** Learns the scale and the tilt of a second fluid. Returns whether those of the trial were good enough for its differences. */
  #adapt(search: Search, trial: Trial): boolean {
    const { shots, results } = trial;
    const { unknown, scale, tilt } = search;
    const change = largestChange(results[0], results[1], this.#keys, this.#theory);
    // Even a plain core's mass changes three times as fast as its enthalpy.
    const found = (3 * Math.abs(shots[1].unknown - unknown)) / change;
    search.scale = clamp(found, Number.EPSILON * unknown, unknown);
    const isScaled = search.scale > 0.01 * scale;
    if (!(this.#isSought && this.#request.withSlopes)) return isScaled;
    const better = findTilt(trial);
    const stray = Math.abs((better - tilt) * (shots[2].centre - search.h));
    if (!(stray < 0.1 * unknown)) return isScaled;
    search.tilt = better;
    return isScaled && stray < 10 * Math.abs(shots[1].unknown - unknown);
  }

  /** `trueTilt` is d unknown/dh along the family. */
  #slopes({ shots, results, tilt }: Trial, trueTilt: number): FamilySlopes {
    const [{ centre: h, unknown }] = shots;
    const [base, other] = results;
    const last = shots.length - 1;
    const part = shots[last].centre / h - 1;
    const perUnknown = this.#variesUnknown ? 1 / (shots[1].unknown - unknown) : 0;
    const byUnknown = (key: string): number => (perUnknown === 0 ? 0 : (other[key] / base[key] - 1) * perUnknown);
    const along = (key: string, at: number): number =>
      (results[last][key] / base[key] - 1) / part + h * (at - tilt) * byUnknown(key);
    const steepness = (key: string): number => {
      // That of a departure is not bounded where it sets in.
      const slope = key === this.#theory.departure ? 0 : along(key, trueTilt);
      return Math.abs(slope) || 0;
    };
    return {
      massSlope: along("mass", trueTilt),
      radiusSlope: along("radius", trueTilt),
      steepest: Math.max(...this.#keys.map(steepness)),
      stability: this.#theory.stability?.((key) => [along(key, 0), unknown * byUnknown(key)], base) ?? 1,
    };
  }

  /** From the errors of the steps. */
  #estimateError({ h }: Search, { shots, results }: Trial, isSettled: boolean): number {
    const [base, other] = results;
    // An unknown to which the miss responds little magnifies them too.
    const responseOf = (key: string): number =>
      isSettled ? 0 : largestChange(base, other, [key], this.#theory) / Math.abs(other.miss - base.miss);
    const { departure } = this.#theory;
    const ofDeparture = departure && this.#request.isChecked ? DEPARTURE_WEIGHT * responseOf(departure) : 0;
    const response = Math.max(responseOf("mass"), ofDeparture);
    const magnification = Math.max(looseness(h, base) / 2, 1) + 2 * response;
    return ERROR_PER_SUM * Math.min(magnification, LOOSEST) * shots[0].error;
  }

  /** Checks the error of a star whose unknown is found, and keeps it. Returns whether it needs finer steps. */
  #finish(search: Search, trial: Trial, { change, remainder, isSettled }: NewtonStep): boolean {
    const theory = this.#theory;
    const { shots } = trial;
    const [base, other] = trial.results;
    const results =
      change === 0 ? base : extrapolate(base, other, change / (shots[1].unknown - shots[0].unknown), theory);
    if (theory.departure && search.unknown === 0) results[theory.departure] = 0;

    let error = this.#estimateError(search, trial, isSettled);
    const factor = ((0.45 * this.#tolerance) / error) ** 1.25;
    const allowed = 0.7 * this.#tolerance;
    if (this.#request.isChecked) {
      const { coarse } = search;
      search.coarse = results;
      const difference = coarse && largestChange(results, coarse, this.#keys, theory);
      if (difference !== undefined) error = Math.max(MARGIN.estimate * error, MARGIN.difference * difference);
      if (!(coarse && error < allowed) && search.refine(Math.min(REFINEMENT, factor))) return true;
    } else if (error > allowed && search.refine(factor)) return true;

    let slopes = NO_SLOPES;
    if (this.#request.withSlopes) {
      const tilt = this.#isSought && search.unknown > 0 ? findTilt(trial) : 0;
      slopes = this.#slopes(trial, tilt);
      if (this.#isSought) rememberUnknown(this.#eos, { h: search.h, unknown: search.unknown, slope: tilt });
    }
    this.#found.set(search, { ...slopes, results, error: error + remainder });
    return false;
  }

  /** Returns whether the star must be integrated again. */
  #judge(search: Search, shots: readonly Shot[]): boolean {
    const theory = this.#theory;
    if (shots[0].surfaces.length === 0) return this.#isSought && search.move(1, Number.NaN);
    const { h, unknown, tilt } = search;
    const trial = { shots, tilt, results: shots.map(({ surfaces }) => theory.surface(surfaces, this.#eos)) };
    const [base] = trial.results;
    const { mass, radius, miss } = base;
    if (!(mass > 0 && radius > 0 && Number.isFinite(mass + radius))) return false;
    // The envelope is bound only with less of a second fluid, if at all.
    if (theory.second && this.#isSought && looseness(h, base) > LOOSEST) return search.retreat();
    const areDifferencesGood = !(theory.second && this.#variesUnknown) || this.#adapt(search, trial);

    let step = !this.#isSought || (unknown === 0 && miss >= 0) ? SETTLED : newtonStep(trial, search.scale);
    // The errors of the steps move the root. The search cannot get nearer to it than that.
    const noise = shots[0].error * unknown;
    const isAtLimit = search.isFinest && Math.abs(step.change) < noise && step.remainder < LARGEST_REMAINDER;
    if (!(step.remainder < 0.3 * this.#tolerance || isAtLimit)) {
      if (!(Math.abs(miss) < 0.01 * search.stepTolerance)) {
        const goesOn = search.move(miss, step.change, longestStride(trial));
        const isInNoise = Math.abs(search.unknown - unknown) < 0.1 * noise && !search.isPastPeak;
        return (isInNoise && search.refine(REFINEMENT, 3 * noise)) || goesOn;
      }
      // The miss vanishes, but hardly responds to the unknown.
      step = { ...SETTLED, isSettled: false };
    }
    const change = Math.max(step.change, -unknown);
    search.unknown += change;
    return !areDifferencesGood || this.#finish(search, trial, { ...step, change });
  }

  run(enthalpies: ArrayLike<number>): (TheoryStar | undefined)[] {
    const { second, stability } = this.#theory;
    const problem: Problem = { ...this.#theory, fluids: second ? [this.#eos, second] : [this.#eos] };
    const wanted = [...this.#keys, ...(this.#request.withSlopes && stability ? ["stability"] : [])];
    const searches = Array.from(enthalpies, (h) => this.#begin(h));
    let pending = searches;
    for (let round = 0; pending.length > 0 && round < MOST_ROUNDS; round++) {
      const groups = pending.map((search) => this.#shots(search));
      const tolerances = pending.map(({ stepTolerance }) => stepTolerance);
      integrateShots(problem, groups, tolerances, wanted);
      pending = pending.filter((search, k) => this.#judge(search, groups[k]));
    }
    return searches.map((search) => this.#found.get(search));
  }
}

/** Undefined where the theory has no star with that centre. */
export function shootStars(
  eos: Eos,
  enthalpies: ArrayLike<number>,
  request: TheoryRequest,
): (TheoryStar | undefined)[] {
  return new Shooter(eos, request).run(enthalpies);
}
