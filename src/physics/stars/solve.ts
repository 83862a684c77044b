/** Drives the kernel: refines the mesh of each star until halving it changes no result by too much. */

import { ConvergenceError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { columnMaker } from "../../numerics/allocation.js";
import type { Eos } from "../eos/eos.js";
import { boundsTheRest, findBreaks, LOOSEST_SHARED, nextAnchor } from "./anchors.js";
import { WITH_MONOPOLE, WITH_SLOPE } from "./equations.js";
import { ERROR_PER_DIFFERENCE, estimateError, statedError } from "./error-estimate.js";
import { BATCH, starKernel } from "./kernel/stars.js";
import { equationsFor, type Observable } from "./observables.js";
import { MATCHED, matchSurface, SLOT } from "./surface.js";

export interface StarAccuracy {
  readonly observables: readonly Observable[];
  /** The relative error allowed in every observable. */
  readonly tolerance: number;
  /** If given, the slopes are found too: d ln M/d ln h_c to within this, or to a tenth of itself. */
  readonly slopeTolerance?: number;
  /** The step parameter to try first, where a nearby star has shown what it takes. */
  readonly step?: number | undefined;
  /** Or a factor for the usual first step parameter. */
  readonly stretch?: number | undefined;
  /** The central enthalpy of the lightest neutron star, if it is known. Stars near it need a finer mesh. */
  readonly lightest?: number | undefined;
  /** The radius may miss the tolerance by this factor. */
  readonly radiusSlack?: number | undefined;
}

/** Columns with an entry for each star. */
export interface Solved {
  readonly centralEnergyDensity: Float64Array;
  readonly centralPressure: Float64Array;
  /** In the order of the request. */
  readonly observables: Float64Array[];
  /** The largest estimated relative error among the observables. */
  readonly error: Float64Array;
  /** d ln M/d ln h_c and d ln R/d ln h_c. They are empty unless requested. */
  readonly massSlope: Float64Array;
  readonly radiusSlope: Float64Array;
  /** The step parameter that sufficed, likewise. */
  readonly step: Float64Array;
}

const SMALLEST_STEP = 2e-4;
const LARGEST_STEP = 0.8;

/** Coarse meshes have not reached their order of convergence, so loose tolerances gain less. */
export function stepScale(tolerance: number): number {
  return (tolerance / 1e-5) ** (tolerance > 1e-5 ? 0.1 : 0.2);
}

/**
 * The step parameter that usually meets a tolerance at the first try. Light stars, which are mostly crust,
 * and the most compact ones need a finer mesh, the more so for anything beyond their mass and radius.
 */
export function firstStep(scale: number, h: number, groups: number): number {
  const light = clamp(h / 0.09, 0.35, 1);
  const compact = 1 / (1 + 0.28 * Math.min(h * h, 2));
  const step = groups & ~WITH_SLOPE ? 0.53 * light * compact : 0.6 * Math.sqrt(light * compact);
  return Math.min(scale * step, LARGEST_STEP);
}

/** The radius of a star this close to the lightest responds tenfold to any error in its core. */
function envelopeFactor(h: number, lightest = 0): number {
  return h >= lightest && h < 1.1 * lightest ? 0.72 + 2.8 * (h / lightest - 1) : 1;
}

function failure(tolerance: number, energyDensity: number, error: number): ConvergenceError {
  const star = `the star with a central energy density of ${short(energyDensity)} MeV/fm³`;
  return new ConvergenceError(
    Number.isFinite(error)
      ? `the observables of ${star} reached a relative error of ${short(error, 2)}, not ${short(tolerance, 2)}. Try a larger tolerance, or fewer observables.`
      : `${star} has no surface within reach: its envelope is unbound, or nearly so. Try a higher central density or stiffer matter.`,
  );
}

const fine = new Float64Array(MATCHED.length);
const coarse = new Float64Array(MATCHED.length);
const NONE = new Float64Array(0);
/** The stars that wait for the kernel, and their step parameters. */
const pending = new Int32Array(BATCH);
const steps = new Float64Array(BATCH);
/** By a star's place in its batch. */
const wasRefined = new Uint8Array(BATCH);
const anchors = new Int32Array(BATCH);
const passingColumns = Array.from({ length: MATCHED.length + 1 }, columnMaker(BATCH, MATCHED.length + 1));
const isBounded = new Uint8Array(BATCH);

class Solver {
  readonly solved: Solved;
  readonly #eos: Eos;
  readonly #enthalpies: ArrayLike<number>;
  readonly #request: StarAccuracy;
  readonly #groups: number;
  readonly #slots: readonly number[];
  readonly #scale: number;
  #breaks: number[] | undefined;
  #waiting = 0;

  constructor(eos: Eos, enthalpies: ArrayLike<number>, request: StarAccuracy, isPassing: boolean) {
    const { observables, tolerance, slopeTolerance } = request;
    const count = enthalpies.length;
    this.#eos = eos;
    this.#enthalpies = enthalpies;
    this.#request = request;
    this.#groups = equationsFor(observables) | (slopeTolerance === undefined ? 0 : WITH_SLOPE);
    this.#slots = observables.map((key) => SLOT[key]);
    this.#scale = stepScale(tolerance);
    let used = 0;
    const column =
      isPassing && count <= BATCH
        ? () => passingColumns[used++]
        : columnMaker(count, 3 + observables.length + (slopeTolerance === undefined ? 0 : 3));
    this.solved = {
      centralEnergyDensity: column(),
      centralPressure: column(),
      error: column(),
      observables: observables.map(column),
      massSlope: slopeTolerance === undefined ? NONE : column(),
      radiusSlope: slopeTolerance === undefined ? NONE : column(),
      step: slopeTolerance === undefined ? NONE : column(),
    };
  }

  #enqueue(star: number): void {
    pending[this.#waiting] = star;
    const h = this.#enthalpies[star];
    const { step, lightest, stretch = 1 } = this.#request;
    steps[this.#waiting++] = step ?? stretch * envelopeFactor(h, lightest) * firstStep(this.#scale, h, this.#groups);
  }

  /** By what factor the slopes of a star miss their tolerance. */
  #keepSlopes(star: number): number {
    const h = this.#enthalpies[star];
    const slope = h * fine[SLOT.massSlope];
    this.solved.massSlope[star] = slope;
    this.solved.radiusSlope[star] = h * fine[SLOT.radiusSlope];
    const allowed = Math.max(this.#request.slopeTolerance as number, 0.1 * Math.abs(slope));
    return (ERROR_PER_DIFFERENCE * Math.abs(slope - h * coarse[SLOT.massSlope])) / allowed;
  }

  /** Integrates the stars that wait, again and again on finer meshes until each meets the tolerance. */
  #drain(withCoarse: boolean): void {
    const kernel = starKernel(this.#eos);
    const { solved } = this;
    const groups = this.#groups;
    const slots = this.#slots;
    const { tolerance, radiusSlack = 1 } = this.#request;
    const { surface, lowestCentre } = this.#eos;
    while (this.#waiting > 0) {
      const tried = this.#waiting;
      for (let i = 0; i < tried; i++) {
        kernel.centralEnthalpy[i] = this.#enthalpies[pending[i]];
        kernel.stepParameter[i] = steps[i];
      }
      kernel.integrate(tried, groups, withCoarse);
      this.#waiting = 0;
      for (let i = 0; i < tried; i++) {
        const star = pending[i];
        const state = kernel.fineSurface(i);
        const compactness = state.w * state.x;
        matchSurface(state, groups, surface, fine);
        for (let k = 0; k < slots.length; k++) solved.observables[k][star] = fine[slots[k]];
        solved.centralEnergyDensity[star] = kernel.centralEnergyDensity[i];
        solved.centralPressure[star] = kernel.centralPressure[i];
        if (!withCoarse) continue;
        matchSurface(kernel.coarseSurface(i), groups, surface, coarse);
        if (radiusSlack > 1)
          coarse[SLOT.radius] = fine[SLOT.radius] + (coarse[SLOT.radius] - fine[SLOT.radius]) / radiusSlack;
        const error = estimateError(fine, coarse, slots, groups, compactness);
        solved.error[star] = error;
        let excess = error / tolerance;
        if (groups & WITH_SLOPE) {
          const ofSlopes = this.#keepSlopes(star);
          solved.step[star] = steps[i];
          if (steps[i] > SMALLEST_STEP) excess = Math.max(excess, ofSlopes);
        } else if (compactness < 0.01 * lowestCentre) {
          // The envelope is so loosely bound that it ends only where the model of the matter does.
          throw failure(tolerance, solved.centralEnergyDensity[star], Number.POSITIVE_INFINITY);
        }
        if (excess <= 1) continue;
        if (steps[i] <= SMALLEST_STEP) throw failure(tolerance, solved.centralEnergyDensity[star], error);
        wasRefined[star % BATCH] = 1;
        pending[this.#waiting] = star;
        steps[this.#waiting++] = Math.max(steps[i] * (excess < 1e3 ? 0.8 * excess ** -0.2 : 0.2), SMALLEST_STEP);
      }
    }
  }

  #areBounded(low: number, high: number): boolean {
    const { centralEnergyDensity, error } = this.solved;
    if (wasRefined[low % BATCH] + wasRefined[high % BATCH] > 0) return false;
    this.#breaks ??= findBreaks(this.#eos);
    return boundsTheRest(this.#breaks, {
      lowEnthalpy: this.#enthalpies[low],
      highEnthalpy: this.#enthalpies[high],
      densityRatio: centralEnergyDensity[high] / centralEnergyDensity[low],
      excess: Math.max(error[low], error[high]) / this.#request.tolerance,
    });
  }

  solveBatch(first: number, end: number): void {
    const last = end - 1;
    const isAlone = (this.#groups & WITH_SLOPE) !== 0;
    // The corrections to the radius pass through zero, where no neighbour can speak for them.
    const mayBeNear = !(this.#groups & WITH_MONOPOLE) && this.#request.tolerance <= LOOSEST_SHARED;
    let count = 0;
    for (
      let star = first;
      star <= last;
      star = isAlone ? star + 1 : nextAnchor(this.#enthalpies, star, last, mayBeNear)
    ) {
      anchors[count++] = star;
      wasRefined[star % BATCH] = 0;
      this.#enqueue(star);
    }
    this.#drain(true);
    if (count === end - first) return;
    const { error } = this.solved;
    // One anchor's estimate may be small by chance, so the others get the largest of all.
    let shared = 0;
    for (let k = 0; k < count; k++) shared = Math.max(shared, error[anchors[k]]);
    for (let k = 1; k < count; k++) isBounded[k] = Number(this.#areBounded(anchors[k - 1], anchors[k]));
    for (let bounded = 1; bounded >= 0; bounded--) {
      for (let k = 1; k < count; k++) {
        if (isBounded[k] !== bounded) continue;
        for (let star = anchors[k - 1] + 1; star < anchors[k]; star++) {
          this.#enqueue(star);
          error[star] = shared;
        }
      }
      this.#drain(bounded === 0);
    }
  }
}

/**
 * Integrates the ordinary stars with the given central enthalpies. `theoryOf(eos).solve` gives those of any theory. With
 * `isPassing` nothing is allocated: the columns may be longer than asked for, and hold only until the next call.
 */
export function solveStars(eos: Eos, enthalpies: ArrayLike<number>, request: StarAccuracy, isPassing = false): Solved {
  eos.requireOrdinary("this computation");
  const solver = new Solver(eos, enthalpies, request, isPassing);
  for (let first = 0; first < enthalpies.length; first += BATCH)
    solver.solveBatch(first, Math.min(first + BATCH, enthalpies.length));
  const { error } = solver.solved;
  for (let i = 0; i < enthalpies.length; i++) error[i] = statedError(error[i], request.tolerance);
  return solver.solved;
}
