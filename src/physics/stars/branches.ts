/** Finds the stable branches of a sampled mass–radius curve, and locates their ends. */

import { findRoot } from "../../numerics/roots.js";
import type { Eos } from "../eos/eos.js";
import type { Interpolant, Interval } from "./interpolant.js";
import { settleLightest } from "./lightest.js";
import { type Sample, sampleBetween, sampleStars } from "./samples.js";
import { enclosesLightest, spansJump } from "./scan.js";

export interface StableBranch {
  /** By rising central enthalpy, from the lightest star to the heaviest. */
  readonly samples: readonly Sample[];
  /** The mass goes on falling towards zero below the first sample. */
  readonly reachesZero: boolean;
  /** The matter ends while the mass still rises. */
  readonly truncated: boolean;
}

/** The index of the branch with this central enthalpy, or −1. */
export function branchAt(branches: readonly StableBranch[], h: number): number {
  for (let i = 0; i < branches.length; i++) {
    const { samples, reachesZero } = branches[i];
    if (h <= samples[samples.length - 1].h && (reachesZero || h >= samples[0].h)) return i;
  }
  return -1;
}

/** Rounding hides the zero of the slope within this part of h. */
const SHARPEST = 1e-9;

/** Where the slope of the cubic through two samples is zero, as a part of the way in ln h. */
export function predictedTurn(a: Sample, b: Sample): number {
  const mean = Math.log(b.mass / a.mass) / Math.log(b.h / a.h);
  const bend = 6 * mean - 3 * (a.massSlope + b.massSlope);
  const slope = (s: number): number => a.massSlope + s * (b.massSlope - a.massSlope + bend * (1 - s));
  return findRoot(slope, { low: 0, high: 1, atLow: a.massSlope, atHigh: b.massSlope }, 1e-6);
}

/** The extremum as the cubic has it, with no star solved. At a cusp it is the star at the transition. */
function sketchTurn(a: Sample, b: Sample): Sample {
  const width = Math.log(b.h / a.h);
  return width < 2 * SHARPEST ? a : sampleBetween(a, b, a.h * Math.exp(width * predictedTurn(a, b)));
}

/** On the usual mesh, the two slopes that estimate an error too often agree by chance. */
function stepForSlope(tolerance: number): number {
  return 0.29 * Math.min(tolerance / 1e-5, 30) ** 0.2;
}

/** The star of extreme mass between two samples, with h within the part `precision` of the extremum. */
function turningPoint(eos: Eos, a: Sample, b: Sample, tolerance: number, precision: number): Sample {
  const width = Math.log(b.h / a.h);
  const slopeTolerance = (0.5 * precision * Math.abs(b.massSlope - a.massSlope)) / width;
  // Where the place matters little, only the last star needs its mass to the tolerance.
  const search = Math.max(0.5 * tolerance, precision);
  const firstStep = precision < tolerance ? stepForSlope(tolerance) : undefined;
  let last = a;
  const slope = (h: number): number => {
    [last] = sampleStars(eos, [h], search, 0.5 * slopeTolerance, { step: last === a ? firstStep : last.step });
    return Math.abs(last.massSlope) < 0.5 * slopeTolerance ? 0 : last.massSlope;
  };
  const bracket = { low: a.h, high: b.h, atLow: a.massSlope, atHigh: b.massSlope };
  // At a phase transition the curve has a cusp, and the star at the transition is the extremum.
  const cusp = width < 2 * SHARPEST;
  const h = cusp ? a.h : findRoot(slope, bracket, precision * a.h, a.h * Math.exp(width * predictedTurn(a, b)));
  if (last === a || last.h !== h || last.error > 0.5 * tolerance) [last] = sampleStars(eos, [h], 0.5 * tolerance, 1);
  return last;
}

/** One step of Newton's method locates an extremum if it is shorter than this, in ln h. */
const LONGEST_LAST_STEP = 3e-4;

/** The extremum as an interpolant has it. With a `precision`, one star that is integrated there corrects its place. */
function interpolatedTurn(eos: Eos, interval: Interval, a: Sample, b: Sample, precision?: number): Sample | undefined {
  let h = interval.turn(a.h, b.h);
  if (h === undefined) return undefined;
  const [mass] = interval.at(h, 0);
  if (precision !== undefined) {
    const curvature = interval.at(h * Math.exp(LONGEST_LAST_STEP), 0)[1] / LONGEST_LAST_STEP;
    const slopeTolerance = 0.25 * precision * Math.abs(curvature);
    const [{ massSlope }] = sampleStars(eos, [h], 2.5 * precision, slopeTolerance, {
      step: stepForSlope(5 * precision),
    });
    h *= Math.exp(-massSlope / curvature);
    if (!(Math.abs(massSlope / curvature) < LONGEST_LAST_STEP && h > a.h && h < b.h)) return undefined;
  }
  const [radius, radiusSlope] = interval.at(h, 1);
  const q = eos.enthalpyDensity(h);
  return { h, q, mass, radius, k2: Number.NaN, massSlope: 0, radiusSlope, error: interval.massError, step: a.step };
}

export interface EndOptions {
  /** The ends of the branches are only sketched between the samples. */
  readonly isSketch?: boolean;
  readonly interpolant?: Interpolant;
  /** Only the mass at an end must hold the tolerance, and not its place. */
  readonly isMassEnough?: boolean | undefined;
}

/**
 * The stable branches, by the rule of Bardeen, Thorne & Meltzer (1966): at an extremum of the mass, a radial
 * mode turns unstable if the curve M(R) bends anticlockwise, and stable if it bends clockwise.
 */
export function findBranches(
  eos: Eos,
  samples: readonly Sample[],
  tolerance: number,
  { isSketch = false, interpolant, isMassEnough = false }: EndOptions = {},
): StableBranch[] {
  const locate = (a: Sample, b: Sample, precision: number): Sample => {
    if (isSketch) return sketchTurn(a, b);
    const interval = interpolant?.around(b.h, tolerance);
    const read = interval && interpolatedTurn(eos, interval, a, b, isMassEnough ? undefined : precision);
    return read ?? turningPoint(eos, a, b, tolerance, precision);
  };
  const branches: StableBranch[] = [];
  let unstableModes = samples[0].massSlope > 0 ? 0 : 1;
  let start: Sample | undefined;
  let first = 0;
  const close = (end: Sample, last: number, truncated: boolean): void => {
    const inner = samples.slice(first, last).filter(({ h }) => h > (start?.h ?? 0) && h < end.h);
    branches.push({ samples: [...(start ? [start] : []), ...inner, end], reachesZero: !start, truncated });
  };
  for (let i = 1; i < samples.length; i++) {
    const a = samples[i - 1];
    const b = samples[i];
    if (a.massSlope > 0 === b.massSlope > 0) continue;
    const curvature = Math.abs(b.massSlope - a.massSlope) / Math.log(b.h / a.h);
    // The dwarf below the lightest neutron star may be too far along the curve to show its bend.
    const clockwise = (i === 1 && enclosesLightest(a, b)) || a.radiusSlope * b.massSlope < a.massSlope * b.radiusSlope;
    // Sudden softening reverses the curve on the spot, and can only take stability away.
    const reversed = spansJump(a, b) && a.radiusSlope * b.radiusSlope < 0;
    // The star's density and Λ change several times faster than h does, and in soft matter its pressure faster still.
    const precision = Math.max(tolerance * Math.min(0.2, (0.7 * eos.pressure(b.h)) / (b.h * b.q)), SHARPEST);
    if (unstableModes === 0) {
      close(locate(a, b, precision), i, false);
      unstableModes++;
    } else if (!clockwise || reversed) unstableModes++;
    else if (--unstableModes === 0) {
      // The lightest neutron star is dear. Only its mass is quoted, and that is quadratic in the miss of h.
      const loose = 0.3 * Math.sqrt(tolerance / Math.max(curvature, 1));
      const isLightest = branches.length === 0;
      const settled = isLightest && !isSketch ? settleLightest(eos, a, b, tolerance) : undefined;
      start = settled ?? locate(a, b, isLightest ? loose : precision);
      first = i;
    }
  }
  if (unstableModes === 0) {
    const last = samples[samples.length - 1];
    close(isSketch ? last : sampleStars(eos, [last.h], 0.5 * tolerance, 1)[0], samples.length, true);
  }
  return branches.filter((branch) => branch.samples.length > 1);
}
