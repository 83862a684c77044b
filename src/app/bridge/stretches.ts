/** The stable stars as a table for straight lines, which is solved one stretch between two samples of the scan at a time. */

import { clamp } from "../../core/index.js";
import { heaviestSample, type LazyCurve, type MassRadiusCurve, theoryOf } from "../../physics/stars/index.js";

/** In ln h. With it, straight lines are good to about 1e-5 in the radius. */
const LONGEST_STEP = 0.0042;
/** A short curve bends as far as a long one. */
const FEWEST_STEPS = 800;
/** Where the scan has its samples closer, the curve bends more sharply. */
const FEWEST_STARS = 32;
/** Of the tolerance. An error in the mass of a light star moves its k₂ and its pressure by more. */
const MASS_SHARE = 0.3;

function curveFrom(lazy: LazyCurve, h: number): MassRadiusCurve {
  return h > lazy.upper.samples[1].h ? lazy.upper : lazy.whole;
}

/** Masses that never fall, whatever their errors. */
function makeRising<T extends number[] | Float64Array>(masses: T, most: number): T {
  for (let i = 1; i < masses.length; i++) masses[i] = clamp(masses[i], masses[i - 1], most);
  return masses;
}

/** A sample that is precise enough is not solved again. */
function massesAt(curve: MassRadiusCurve, enthalpies: number[], samples: MassRadiusCurve["samples"]): number[] {
  const { eos, tolerance } = curve;
  const known = enthalpies.map((h) => samples.find((sample) => sample.h === h && sample.error <= tolerance)?.mass);
  const rest = enthalpies.filter((_, i) => known[i] === undefined);
  const [solved] = theoryOf(eos).solve(eos, rest, {
    observables: ["mass"],
    tolerance: MASS_SHARE * tolerance,
  }).observables;
  let next = 0;
  return known.map((mass) => mass ?? solved[next++]);
}

/**
 * For each branch, the central enthalpies and the masses at which its stretches meet.
 * They begin at `start`, or at the lightest star if no stable star is denser than that.
 */
export function stretchEnds(lazy: LazyCurve, start: number): [enthalpies: number[], masses: number[]][] {
  const from = start > 0 && start < heaviestSample(lazy.upper.topBranch).h ? start : 0;
  const curve = curveFrom(lazy, from);
  return curve.branches
    .filter((branch) => heaviestSample(branch).h > from)
    .map(({ samples, reachesZero }) => {
      const lowest = reachesZero && from > 0 ? from : Math.max(from, samples[0].h);
      const enthalpies = [lowest, ...samples.map(({ h }) => h).filter((h) => h > lowest)];
      return [enthalpies, makeRising(massesAt(curve, enthalpies, samples), Number.POSITIVE_INFINITY)];
    });
}

/** In ln h, between the stars of a table with these ends. */
export function stepOfTable(branches: ReturnType<typeof stretchEnds>): number {
  const width = branches.reduce((sum, [ends]) => sum + Math.log(ends[ends.length - 1] / ends[0]), 0);
  return Math.min(width / FEWEST_STEPS, LONGEST_STEP);
}

/** The columns of mass, radius, k₂ and central pressure between two of those ends. */
export function starsOfStretch(lazy: LazyCurve, [low, high, lightest, heaviest, step]: Float64Array): Float64Array[] {
  const count = Math.max(Math.ceil(Math.log(high / low) / step) + 1, FEWEST_STARS);
  // Powers would take half as long as the stars.
  const ratio = (high / low) ** (1 / (count - 1));
  const enthalpies = [low];
  for (let i = 1; i < count; i++) enthalpies.push(i < count - 1 ? enthalpies[i - 1] * ratio : high);
  const { mass, radius, k2, centralPressure } = curveFrom(lazy, low).solve({ enthalpies }, ["mass", "radius", "k2"]);
  mass[0] = lightest;
  mass[count - 1] = heaviest;
  return [makeRising(mass, heaviest), radius, k2, centralPressure];
}
