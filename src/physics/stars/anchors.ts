/**
 * In a sequence, neighbouring stars have all but the same error. Every star is integrated, but only the anchors
 * on the coarse mesh as well. The stars between two anchors do without, where that is safe.
 */
import type { Eos } from "../eos/eos.js";
import { findKinks } from "../eos/kinks.js";

/** Stars whose centres lie within this part of h have all but the same mesh, whatever the matter. */
const DENSE = { span: 5e-4, stride: 16 };
/**
 * Stars further apart have meshes of their own, and their errors scatter by a factor of a few. The estimate is some ten times
 * the true error, which covers that if the anchors pass with a margin, and the matter between them is neither crust, transition nor kink.
 */
const NEAR = { span: 0.25, stride: 8, lowestEnthalpy: 0.06, densityRatio: 1.35, margin: 0.9, belowJump: 0.6 };
/** Coarser meshes have not reached their order of convergence. */
export const LOOSEST_SHARED = 1e-4;

/** The next anchor after `low`, up to `last`. Without `mayBeNear`, only a dense stretch is passed over. */
export function nextAnchor(h: ArrayLike<number>, low: number, last: number, mayBeNear: boolean): number {
  const dense = (1 + DENSE.span) * h[low];
  const near = mayBeNear && h[low] > NEAR.lowestEnthalpy ? (1 + NEAR.span) * h[low] : 0;
  let high = low;
  while (high < last && h[high + 1] >= h[high]) {
    const isNear = high - low < NEAR.stride && h[high + 1] < near;
    if (!isNear && !(high - low < DENSE.stride && h[high + 1] < dense)) break;
    high++;
  }
  return Math.max(high, low + 1);
}

/** Two anchors that met the tolerance on their first mesh. */
export interface Anchors {
  readonly lowEnthalpy: number;
  readonly highEnthalpy: number;
  /** Of their central energy densities. */
  readonly densityRatio: number;
  /** The larger of their errors, over the tolerance. */
  readonly excess: number;
}

/** A kink counts as a transition if d ln(ε + p)/d ln h jumps by more than this. */
const SHARP_KINK = 0.2;

/** The enthalpies of the transitions and sharp kinks that matter to stars with shared errors, rising. */
export function findBreaks(eos: Eos): number[] {
  const kinks = findKinks(eos.segments, NEAR.belowJump * NEAR.lowestEnthalpy).filter(
    ({ enthalpy, strength }) => strength > SHARP_KINK * enthalpy * eos.enthalpyDensity(enthalpy),
  );
  return [...eos.jumps, ...kinks].map(({ enthalpy }) => enthalpy).sort((a, b) => a - b);
}

/** Whether their errors bound those of the stars between them. */
export function boundsTheRest(
  breaks: readonly number[],
  { lowEnthalpy, highEnthalpy, densityRatio, excess }: Anchors,
): boolean {
  if (highEnthalpy < (1 + DENSE.span) * lowEnthalpy) return densityRatio < 1 + DENSE.span;
  if (!(densityRatio < NEAR.densityRatio && excess < NEAR.margin)) return false;
  const below = breaks.findLast((enthalpy) => enthalpy < highEnthalpy);
  return !below || below < NEAR.belowJump * lowEnthalpy;
}
