/** One star of a theory on its way: the bracket of its unknown, and how fine its steps are. */

import type { Results } from "./changes.js";
import type { Unknown } from "./definition.js";

/** Rounding allows a step no smaller relative error. */
const FINEST_STEP = 1e-14;
/** The search of an unknown that may vanish takes steps of about this part of its range. */
const FIRST_STRIDE = 0.04;
/** The results change notably over this part of it. */
const VANISHING_SCALE = 0.05;
/** A maximum of the miss that lies within this part of the unknown, and below zero, hides no star. */
const NARROW_PEAK = 0.01;
/** Of the central enthalpy. The search goes no lower. */
const SMALLEST_UNKNOWN = 1e-20;

export class Search {
  /** The central enthalpy. */
  readonly h: number;
  unknown: number;
  /** The results change notably over this much of the unknown. In a wide halo that is a tiny part of it. */
  scale: number;
  stepTolerance: number;
  /** The same star with coarser steps. */
  coarse: Results | undefined;
  /** Whether the top of the bracket is where the miss falls again, and not where it is positive. */
  isPastPeak = false;
  readonly #most: number;
  readonly #mayVanish: boolean;
  /** The unknown lies between these. Whether it lies above 0 is open until `low` is a number. */
  #low: number | undefined;
  #high: number;

  constructor(
    h: number,
    unknown: number,
    stepTolerance: number,
    { most = 0, mayVanish = false }: Partial<Unknown> = {},
  ) {
    this.h = h;
    this.unknown = unknown;
    this.scale = mayVanish ? VANISHING_SCALE * most : unknown;
    this.stepTolerance = stepTolerance;
    this.#most = most;
    this.#mayVanish = mayVanish;
    this.#low = mayVanish ? undefined : 0;
    this.#high = most;
  }

  get isFinest(): boolean {
    return this.stepTolerance <= FINEST_STEP;
  }

  /** Newton's step where it stays within the bracket, and upwards at most `stride`. Returns false if no star is left to find. */
  move(miss: number, change: number, stride = Number.POSITIVE_INFINITY): boolean {
    const { unknown } = this;
    // Where more pressure holds less of a second fluid, that has collapsed. Only a star before this point is of the family.
    const isPastPeak = !this.#mayVanish && miss < 0 && change < 0;
    if (miss < 0 && !isPastPeak) this.#low = unknown;
    else {
      this.#high = unknown;
      this.isPastPeak = isPastPeak;
    }
    const low = this.#low;
    const high = this.#high;
    const farthest = unknown + (this.#mayVanish ? unknown + FIRST_STRIDE * this.#most : Math.min(2 * unknown, stride));
    const newton = Math.min(unknown + change, farthest);
    const isInside = !isPastPeak && newton > (low ?? 0) && newton < high;
    this.unknown = isInside ? newton : low === undefined ? 0 : Math.min(0.5 * (low + high), farthest);
    if (low === undefined) return unknown > 0;
    const narrowest = this.isPastPeak ? NARROW_PEAK : 4 * Number.EPSILON;
    return high - low > narrowest * high && low < 0.999 * this.#most && high > SMALLEST_UNKNOWN * this.h;
  }

  /** Halves the way down to the bottom of the bracket, since no star lies further up. Returns as `move` does. */
  retreat(): boolean {
    return this.move(-1, Number.NEGATIVE_INFINITY);
  }

  /** Makes the steps finer by a factor, which moves the root by less than `drift`. Returns false if they are the finest. */
  refine(factor: number, drift = Number.POSITIVE_INFINITY): boolean {
    if (this.isFinest) return false;
    this.stepTolerance = Math.max(factor * this.stepTolerance, FINEST_STEP);
    const low = Math.max((this.#low ?? 0) - drift, 0);
    this.#low = low === 0 && this.#mayVanish ? undefined : low;
    this.#high = Math.min(this.#high + drift, this.#most);
    this.isPastPeak = false;
    return true;
  }
}
