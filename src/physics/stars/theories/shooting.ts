/** The stars of a theory: finds the unknown at each centre, the slopes along the family, and the error. */

import { clamp } from "../../../core/numbers.js";
import { SOLAR_MASS_KM } from "../../../core/units.js";
import type { Eos } from "../../eos/eos.js";
import { integrateShots, type Outcome, type Problem, type Shot } from "../kernel/adaptive/integrator.js";
import { moveAlong, nudgeFor } from "../kernel/adaptive/tangents.js";
import { extrapolate, largestChange, type Results } from "./changes.js";
import { definitionOf, type Slopes, type StellarTheory, seeksUnknown } from "./definition.js";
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
export interface TheoryStar {
  readonly slopes: FamilySlopes;
  /** d ln Q/d ln h of each result and of the miss, if those were asked for. */
  readonly resultSlopes?: Results | undefined;
  readonly results: Results;
  readonly unknown: number;
  /** It is above the tolerance where rounding allows no better. */
  readonly error: number;
}

export interface TheoryRequest {
  readonly wanted: readonly string[];
  readonly tolerance: number;
  /** Those that show the course of the curve and its stability, or those of the results. */
  readonly slopes?: "curve" | "results";
  /** The error is also measured, against the same star with coarser steps. Otherwise it is only estimated from the steps. */
  readonly isChecked?: boolean;
}

/** Rounding leaves about this. */
export const FINEST_TOLERANCE = 1e-11;
/** Where rounding stops the search of the unknown, the star is kept if the last step leaves less than this. */
const LARGEST_REMAINDER = 1e-5;
/** A tangent counts as along the family if it strays from that by less than so many scales of the unknown. */
const LARGEST_STRAY = 10;
const MOST_TILTS = 5;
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

/** The results of a star that lies a little way along a tangent, and by how much its ln h or its unknown is larger. */
interface Neighbour {
  readonly results: Results;
  readonly nudge: number;
}

/** The star of one round. */
interface Trial extends Outcome {
  readonly shot: Shot;
  readonly base: Results;
  /** With another unknown. It is the star itself, if that is not varied. */
  readonly other: Neighbour;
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

function newtonStep({ base, other: { results, nudge } }: Trial, scale: number): NewtonStep {
  const change = (-base.miss * nudge) / (results.miss - base.miss);
  const bent = (10 * Math.abs(change) * (Math.abs(change) + nudge)) / scale ** 2;
  return { change, remainder: Math.max(bent, base.miss ** 2), isSettled: false };
}

/** The derivative of the logarithm of a result. */
function logSlope(base: Results, { results, nudge }: Neighbour, key: string): number {
  return nudge === 0 ? 0 : (results[key] / base[key] - 1) / nudge;
}

/** The central enthalpy over M/R. A loosely bound envelope magnifies every error of its core by about this. */
export function looseness(h: number, { mass, radius }: Results): number {
  return (h * radius) / (mass * SOLAR_MASS_KM);
}

/** The well of a small core takes its depth from the enthalpy of the star around it. A longer stride could leap to the dwarfs. */
function longestStride({ surfaces, base: { mass, radius } }: Trial): number {
  const hasSmallCore = surfaces[1]?.[0].x < SMALL_CORE ** 2 * surfaces[0][0].x;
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
  /** Whether each star has a tangent by its unknown. */
  readonly #variesUnknown: boolean;

  constructor(eos: Eos, request: TheoryRequest) {
    this.#eos = eos;
    this.#theory = definitionOf(eos);
    this.#request = request;
    this.#tolerance = Math.max(request.tolerance, FINEST_TOLERANCE);
    const { unknown, stability, own = [] } = this.#theory;
    this.#keys = [...new Set(["mass", "radius", ...own, ...request.wanted])];
    this.#isSought = seeksUnknown(this.#theory);
    this.#variesUnknown =
      this.#isSought || (request.slopes === "curve" && stability !== undefined && unknown?.guess(0) !== 0);
  }

  #begin(h: number): Search {
    const { unknown } = this.#theory;
    const value = !unknown ? 0 : unknown.isFixed ? unknown.guess(h) : guessUnknown(this.#eos, h, unknown);
    // Finer steps are more in number, and the errors of all add up.
    const usual = (this.#isSought ? 0.022 : 0.04) * this.#tolerance * Math.min(this.#tolerance / 1e-5, 1) ** 0.28;
    return new Search(h, value, this.#request.isChecked ? COARSENING * usual : usual, unknown);
  }

  /** Its directions are that of the unknown and then that of ln h, as far as they are needed. */
  #shot({ h, unknown, stepTolerance }: Search, withSlopes: boolean): Shot {
    const { second, unknown: sought } = this.#theory;
    const directions = [];
    if (this.#variesUnknown) directions.push({ centre: 0, unknown: second ? unknown : (sought?.most ?? 0) });
    if (withSlopes) directions.push({ centre: h, unknown: 0 });
    return { centre: h, unknown, tolerance: stepTolerance, directions };
  }

  /** In a combination of the directions. */
  #neighbour({ surfaces }: Outcome, weights: readonly number[]): Neighbour {
    const nudge = nudgeFor(surfaces, weights);
    const moved = surfaces.map((surface) => moveAlong(surface, weights, nudge));
    return { results: this.#theory.surface(moved, this.#eos), nudge };
  }

  #trial(shot: Shot, outcome: Outcome): Trial {
    const { surfaces, error } = outcome;
    const places = surfaces.map(([place]) => place);
    const base = this.#theory.surface(places, this.#eos);
    if (!this.#variesUnknown) return { surfaces, error, shot, base, other: { results: base, nudge: 0 } };
    const { results, nudge } = this.#neighbour(outcome, [1]);
    return { surfaces, error, shot, base, other: { results, nudge: nudge * shot.directions[0].unknown } };
  }

  /** The neighbour with a higher centre, whose unknown has changed by `tilt` for each ln h. */
  #ahead(trial: Trial, tilt: number): Neighbour {
    return this.#neighbour(trial, this.#variesUnknown ? [tilt && tilt / trial.shot.directions[0].unknown, 1] : [1]);
  }

  /**
   * The tilt is d unknown/d ln h along the family, and is kept for later guesses. The tangents of a wide halo are huge and all
   * but cancel along the family, so they are combined before any difference of results is taken.
   */
  #slopes({ h, unknown, scale }: Search, trial: Trial): Pick<TheoryStar, "slopes" | "resultSlopes"> {
    const { base, other } = trial;
    const keepsMiss = this.#isSought && unknown > 0;
    const missPerUnknown = (other.results.miss - base.miss) / other.nudge;
    const strayOf = ({ results, nudge }: Neighbour): number =>
      keepsMiss ? (results.miss - base.miss) / nudge / missPerUnknown : 0;
    let tried = 0;
    let ahead = this.#ahead(trial, tried);
    for (let round = 0; this.#theory.second && round < MOST_TILTS; round++) {
      if (!(Math.abs(strayOf(ahead)) > LARGEST_STRAY * scale)) break;
      tried -= strayOf(ahead);
      ahead = this.#ahead(trial, tried);
    }
    const tilt = tried - strayOf(ahead);
    const along = (key: string, at: number): number =>
      logSlope(base, ahead, key) + (at - tried) * logSlope(base, other, key);
    if (this.#request.slopes === "results") {
      const resultSlopes: Results = { miss: along("miss", tilt) };
      for (const key of this.#keys) resultSlopes[key] = along(key, tilt);
      return { slopes: NO_SLOPES, resultSlopes };
    }
    if (this.#isSought) rememberUnknown(this.#eos, { h, unknown, slope: tilt / h });
    // That of a departure is not bounded where it sets in.
    const steepness = (key: string): number => (key === this.#theory.departure ? 0 : Math.abs(along(key, tilt)) || 0);
    const partial: Slopes = (key) => [along(key, 0), trial.shot.unknown * logSlope(base, other, key)];
    const slopes = {
      massSlope: along("mass", tilt),
      radiusSlope: along("radius", tilt),
      steepest: Math.max(...this.#keys.map(steepness)),
      stability: this.#theory.stability?.(partial, base) ?? 1,
    };
    return { slopes };
  }

  /** From the errors of the steps. */
  #estimateError({ h }: Search, { base, other: { results: other }, error }: Trial, isSettled: boolean): number {
    // An unknown to which the miss responds little magnifies them too.
    const responseOf = (key: string): number =>
      isSettled ? 0 : largestChange(base, other, [key], this.#theory) / Math.abs(other.miss - base.miss);
    const { departure } = this.#theory;
    const ofDeparture = departure && this.#request.isChecked ? DEPARTURE_WEIGHT * responseOf(departure) : 0;
    const response = Math.max(responseOf("mass"), ofDeparture);
    const magnification = Math.max(looseness(h, base) / 2, 1) + 2 * response;
    return ERROR_PER_SUM * Math.min(magnification, LOOSEST) * error;
  }

  /** Checks the error of a star whose unknown is found, and keeps it. Returns whether it needs finer steps. */
  #finish(search: Search, trial: Trial, { change, remainder, isSettled }: NewtonStep): boolean {
    const theory = this.#theory;
    const { base, other } = trial;
    const results = change === 0 ? base : extrapolate(base, other.results, change / other.nudge, theory);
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

    const { slopes, resultSlopes } = this.#request.slopes ? this.#slopes(search, trial) : { slopes: NO_SLOPES };
    this.#found.set(search, { slopes, resultSlopes, results, unknown: search.unknown, error: error + remainder });
    return false;
  }

  /** Returns whether the star must be integrated again. */
  #judge(search: Search, shot: Shot, outcome: Outcome | undefined): boolean {
    const theory = this.#theory;
    if (!outcome) return this.#isSought && search.move(1, Number.NaN);
    const { h, unknown } = search;
    const trial = this.#trial(shot, outcome);
    const { base, other } = trial;
    const { mass, radius, miss } = base;
    if (!(mass > 0 && radius > 0 && Number.isFinite(mass + radius))) return false;
    if (theory.second && this.#isSought) {
      // The envelope is bound only with less of a second fluid, if at all.
      if (looseness(h, base) > LOOSEST) return search.retreat();
      // Even a plain core's mass changes three times as fast as its enthalpy.
      const scale = (3 * other.nudge) / largestChange(base, other.results, this.#keys, theory);
      search.scale = clamp(scale, Number.EPSILON * unknown, unknown);
    }

    let step = !this.#isSought || (unknown === 0 && miss >= 0) ? SETTLED : newtonStep(trial, search.scale);
    // The errors of the steps move the root. The search cannot get nearer to it than that.
    const noise = trial.error * unknown;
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
    return this.#finish(search, trial, { ...step, change });
  }

  run(enthalpies: ArrayLike<number>): (TheoryStar | undefined)[] {
    const { second, stability } = this.#theory;
    const { slopes, isChecked } = this.#request;
    const problem: Problem = { ...this.#theory, fluids: second ? [this.#eos, second] : [this.#eos] };
    const wanted = [...this.#keys, ...(slopes === "curve" && stability ? ["stability"] : [])];
    const searches = Array.from(enthalpies, (h) => this.#begin(h));
    let pending = searches;
    for (let round = 0; pending.length > 0 && round < MOST_ROUNDS; round++) {
      // A node that is checked is never done in the first round.
      const withSlopes = slopes === "curve" || (slopes === "results" && !(isChecked && round === 0));
      const shots = pending.map((search) => this.#shot(search, withSlopes));
      const outcomes = integrateShots(problem, shots, wanted);
      pending = pending.filter((search, k) => this.#judge(search, shots[k], outcomes[k]));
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
