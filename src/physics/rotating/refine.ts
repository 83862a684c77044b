/** Finds a rotating star on a coarse grid, and refines the grid until its quantities stop changing. */

import { ConvergenceError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import type { Anderson } from "../../numerics/anderson.js";
import { maxAbs } from "../../numerics/dense.js";
import { Lagrange } from "../../numerics/polynomials.js";
import type { Eos } from "../eos/eos.js";
import { type Configuration, chosenEnthalpy, type Resolution } from "./configuration.js";
import { measureStar, type Quantities } from "./quantities.js";
import { type Goal, isPlain, isWorthRemembering, newMemory, type Relaxed } from "./relax.js";
import type { RotatingProblem } from "./request.js";
import { CAREFUL, COARSEST, FLAT_REMNANT, NEARLY_SHEDDING, Series } from "./series.js";

const LADDER: readonly Resolution[] = [
  { inside: 16, outside: 12, polar: 10 },
  { inside: 24, outside: 16, polar: 16 },
  { inside: 36, outside: 22, polar: 24 },
  { inside: 54, outside: 28, polar: 36 },
  { inside: 80, outside: 36, polar: 54 },
  { inside: 120, outside: 44, polar: 72 },
];
/** The flattest remnants have a steep dent at the pole, and a steep law of rotation. */
const FOR_RINGS: Resolution = { inside: 160, outside: 44, polar: 108 };
/**
 * A star that is dense at its surface sheds mass from a sharp edge. Its quantities then converge as a series in one over
 * the polar nodes, and are extrapolated from so many grids.
 */
const EDGED = [24, 36, 54, 80, 120, 180].map((polar) => ({
  inside: 22 + Math.floor(polar / 12),
  outside: 24 + Math.floor(polar / 10),
  polar,
}));
const EXTRAPOLATED = 4;
/** Of the central energy density: a surface that is denser has such an edge. */
const DENSE_SURFACE = 0.01;
/** Without a tolerance: the error that is sought, on the second grid at least, and the largest that is returned. */
export const USUAL_TOLERANCE = 1e-4;
const LARGEST_ERROR = 1e-2;
/** With kinks in the matter, the change between two grids and the virial errors can be small by chance. They count so many times. */
const UNEVEN_CONVERGENCE = 2;
/** The tolerance of a relaxation that rounding still allows. */
export const FINEST = 1e-11;
/** Of J/M²: where the quadrupole moment needs care. */
export const SLOW = 0.1;
const COMPARED = [
  "mass",
  "baryonMass",
  "radius",
  "axisRatio",
  "frequency",
  "angularMomentum",
  "polarField",
  "dipoleMoment",
] as const;

export interface Solution extends Relaxed {
  readonly quantities: Quantities;
}

/** What a climb of the grids ends with. `shift` is what extrapolation adds to the quantities of the last. */
interface Climb extends Solution {
  readonly error: number;
  readonly resolution: Resolution;
  readonly shift: Partial<Record<keyof Quantities, number>>;
}

/** The tolerance of a relaxation that adds nothing to such an error. */
function precisionFor(error: number): number {
  return clamp(1e-3 * error, FINEST, 1e-7);
}

/** What the stars of a sequence pass on: the last that sheds, on the coarsest grid, and the memory of each grid. */
export interface Trail {
  shedding?: Configuration;
  memories?: Map<Resolution, Anderson>;
}

function memoryOf(trail: Trail, goal: Goal, resolution: Resolution): Anderson | undefined {
  if (!isWorthRemembering(goal, resolution.polar)) return undefined;
  trail.memories ??= new Map();
  const memory = trail.memories.get(resolution) ?? newMemory(goal, resolution.polar);
  trail.memories.set(resolution, memory);
  return memory;
}

function measured(found: Relaxed): Solution {
  return { ...found, quantities: measureStar(found.star, found.sheds) };
}

function shifted(quantities: Quantities, shift: Climb["shift"]): Quantities {
  const moved = Object.entries(shift).map(([key, by]) => [key, (quantities[key as keyof Quantities] ?? 0) + by]);
  return {
    ...quantities,
    ...Object.fromEntries(moved.filter(([key]) => quantities[key as keyof Quantities] !== null)),
  };
}

function largestChange(coarse: Quantities, fine: Quantities): number {
  return maxAbs(COMPARED.map((key) => (fine[key] === 0 ? 0 : coarse[key] / fine[key] - 1)));
}

/** The virial identities count where the equations should obey them. The force on a conductor's surface charge breaks them. */
function virialError({ star, quantities: { grv2, grv3 } }: Solution): number {
  return star.theory === "qi" || (star.magnet && star.spin === 0) ? maxAbs([grv2 ?? 0, grv3 ?? 0]) : 0;
}

function search(series: Series, { search: wanted }: RotatingProblem, from: number): Relaxed {
  return !wanted
    ? series.at(from)
    : wanted === "heaviest"
      ? series.peak("mass", from)
      : series.ofMass(wanted.key, wanted.value, from);
}

function climbLadder(
  start: Solution,
  goal: Goal,
  precision: number,
  tolerance: number | undefined,
  trail: Trail,
): Climb {
  // The edge of a shedding star and the dent of a remnant converge slowly but evenly, and outweigh the kinks.
  const margin = goal.by === "shedding" || goal.law ? 1 : UNEVEN_CONVERGENCE;
  const ladder = goal.law ? [...LADDER, FOR_RINGS] : LADDER.slice(0, tolerance === undefined ? -1 : undefined);
  let found: Climb = { ...start, error: Number.POSITIVE_INFINITY, resolution: COARSEST, shift: {} };
  for (const [rung, resolution] of ladder.entries()) {
    const { star } = found;
    const next = measured(
      new Series(star.eos, goal, resolution, precision, star, memoryOf(trail, goal, resolution)).at(
        chosenEnthalpy(star),
      ),
    );
    const change = largestChange(found.quantities, next.quantities);
    const error = Math.max(margin * change, margin * virialError(next), next.residual);
    found = { ...next, error, resolution, shift: {} };
    if (tolerance === undefined ? rung > 0 && error <= USUAL_TOLERANCE : error <= tolerance) break;
  }
  return found;
}

function climbToEdge(start: Solution, goal: Goal, precision: number, tolerance = USUAL_TOLERANCE): Climb {
  const rungs: Quantities[] = [];
  let found: Climb = { ...start, error: Number.POSITIVE_INFINITY, resolution: COARSEST, shift: {} };
  for (const [rung, resolution] of EDGED.entries()) {
    const { star } = found;
    const next = measured(new Series(star.eos, goal, resolution, precision, star).at(chosenEnthalpy(star)));
    rungs.push(next.quantities);
    const used = rungs.slice(-EXTRAPOLATED);
    const steps = EDGED.slice(rung + 1 - used.length, rung + 1).map(({ polar }) => 1 / polar);
    const weights = new Lagrange(Float64Array.from(steps)).at(0);
    const keys = (Object.keys(next.quantities) as (keyof Quantities)[]).filter(
      (key) => !key.startsWith("grv") && used.every((each) => each[key] !== null),
    );
    const limit = (key: keyof Quantities): number =>
      used.reduce((sum, each, k) => sum + weights[k] * (Number(each[key]) - Number(next.quantities[key])), 0);
    const shift = Object.fromEntries(keys.map((key) => [key, limit(key)]));
    const change = largestChange(shifted(found.quantities, found.shift), shifted(next.quantities, shift));
    found = { ...next, error: Math.max(change, next.residual), resolution, shift };
    if (rung >= EXTRAPOLATED && found.error <= tolerance) break;
  }
  return found;
}

function findFirst(eos: Eos, request: RotatingProblem, trail: Trail): Relaxed {
  const { goal, start } = request;
  const resolution = goal.law ? CAREFUL : COARSEST;
  if (!(isPlain(goal) && goal.by === "shedding") || request.search)
    return search(new Series(eos, goal, resolution, 1e-6), request, start);
  const found = new Series(eos, goal, resolution, 1e-6, trail.shedding, memoryOf(trail, goal, resolution)).at(start);
  trail.shedding = found.star;
  return found;
}

/** Climbs the grids at one enthalpy, and then meets the request on the last. */
export function refine(
  eos: Eos,
  request: RotatingProblem,
  tolerance: number | undefined,
  trail: Trail,
): Omit<Climb, "shift"> {
  const first = measured(findFirst(eos, request, trail));
  const { equatorialFrequency, orbitalFrequency, axisRatio, spin, centralEnergyDensity } = first.quantities;
  const precision = spin > 0 && spin < SLOW ? FINEST : precisionFor(tolerance ?? 1e-6);
  const hasEdge = request.goal.by === "shedding" && eos.surface.energyDensity > DENSE_SURFACE * centralEnergyDensity;
  const goal = { ...request.goal, hasEdge };
  // Near mass shedding, and for a flat remnant, grids are compared at one axis ratio.
  const isSteep =
    goal.by !== "shedding" &&
    !(goal.law && goal.by === "axisRatio") &&
    (equatorialFrequency > NEARLY_SHEDDING * orbitalFrequency || (goal.law && axisRatio < 1 / FLAT_REMNANT));
  const compared: Goal = isSteep ? { ...goal, by: first.sheds ? "shedding" : "axisRatio", value: axisRatio } : goal;
  const { error, resolution, shift, ...last } = (hasEdge ? climbToEdge : climbLadder)(
    first,
    compared,
    // The edge of a shedding star keeps its error near the tolerance. No grid does better by chance.
    goal.by === "shedding" && !hasEdge ? precisionFor(tolerance ?? USUAL_TOLERANCE) : precision,
    tolerance,
    trail,
  );
  if (!(error <= (tolerance ?? LARGEST_ERROR)))
    throw new ConvergenceError(
      `the rotating star reached a relative error of ${short(error, 2)} on the finest grid, not ${short(tolerance ?? LARGEST_ERROR, 2)}. Try a larger tolerance.`,
    );
  let found: Solution = last;
  const wanted = request.search;
  const series = (): Series =>
    new Series(eos, goal, resolution, precision, last.star, memoryOf(trail, goal, resolution));
  if (wanted === "heaviest") {
    // The mass is flat at its peak, which a modest grid therefore places well enough.
    const peak = new Series(eos, goal, LADDER[1], 1e-8, last.star, memoryOf(trail, goal, LADDER[1])).peak(
      "mass",
      chosenEnthalpy(last.star),
    );
    const fine = series();
    found = measured(fine.atLimitNear(fine.at(chosenEnthalpy(peak.star))));
  } else if (wanted) {
    found = measured(series().ofMass(wanted.key, wanted.value - (shift[wanted.key] ?? 0), chosenEnthalpy(last.star)));
  } else if (compared !== goal) found = measured(series().at(chosenEnthalpy(last.star)));
  return { ...found, quantities: shifted(found.quantities, shift), error, resolution };
}
