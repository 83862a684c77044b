/** The error of a star, from its values on a mesh and on that mesh halved. Both are in the order of MATCHED. */
import { clamp } from "../../core/numbers.js";
import { WITH_TIDES } from "./equations.js";
import { SLOT } from "./surface.js";

/**
 * The error of the fine mesh is taken as this part of its difference from the coarse one. In smooth matter
 * the true part is 1/31 or less; the margin covers kinks and jumps, where the order is lower.
 */
export const ERROR_PER_DIFFERENCE = 0.08;
const ZERO_BELOW = 1e-3;
/** Above this M/R the mesh is slow to reach its order of convergence, and the estimate grows by so much for each unit of M/R. */
const COMPACT = { from: 0.3, slope: 40 };
/** One star in ten is off by more than its estimate, and hardly any by more than this multiple of it. */
const STATED_PER_ESTIMATED = 4;
/** Of the tolerance. Below it, two meshes share errors that their difference does not show, such as that of the series at the centre. */
const LEAST_STATED = 0.02;

const { mass: MASS, radius: RADIUS, k2: K2, deltaMass: DELTA_MASS, deltaRadius, deltaEquatorialRadius } = SLOT;

function difference(fine: Float64Array, coarse: Float64Array, slot: number): number {
  return Math.abs(fine[slot] / coarse[slot] - 1);
}

/**
 * A correction to the radius passes through zero in very compact stars. There it is the small remainder of
 * terms that are known no better than δM, and it is measured against no less than ZERO_BELOW of them.
 */
function radialDifference(fine: Float64Array, coarse: Float64Array, slot: number): number {
  const terms = (fine[RADIUS] * Math.abs(fine[DELTA_MASS])) / fine[MASS];
  const change = Math.max(Math.abs(fine[slot] - coarse[slot]), 0.5 * terms * difference(fine, coarse, DELTA_MASS));
  return change / Math.max(Math.abs(fine[slot]), ZERO_BELOW * terms);
}

/** The largest relative error among the quantities in `slots`. It is Infinity for a star that broke down. */
export function estimateError(
  fine: Float64Array,
  coarse: Float64Array,
  slots: readonly number[],
  groups: number,
  compactness: number,
): number {
  // The two meshes may agree in one quantity by chance, but hardly in all that it is made from.
  const structure = difference(fine, coarse, MASS) + difference(fine, coarse, RADIUS);
  let worst = groups & WITH_TIDES ? 5 * structure + difference(fine, coarse, K2) : structure;
  for (let k = 0; k < slots.length; k++) {
    const slot = slots[k];
    const isRadial = slot === deltaRadius || slot === deltaEquatorialRadius;
    worst = Math.max(worst, isRadial ? radialDifference(fine, coarse, slot) : difference(fine, coarse, slot));
  }
  const margin = 1 + COMPACT.slope * Math.max(compactness - COMPACT.from, 0);
  return Number.isNaN(worst) ? Number.POSITIVE_INFINITY : ERROR_PER_DIFFERENCE * margin * worst;
}

/** The `error` of a star whose estimate has met the tolerance. An estimate far below it may be small by chance. */
export function statedError(estimate: number, tolerance: number): number {
  return clamp(STATED_PER_ESTIMATED * estimate, LEAST_STATED * tolerance, tolerance);
}
