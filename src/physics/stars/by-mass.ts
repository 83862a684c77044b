/** Finds the star of a given mass on a stable branch. */

import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { lastIndexWhere } from "../../numerics/interpolation.js";
import { findRoot } from "../../numerics/roots.js";
import type { Eos } from "../eos/eos.js";
import type { StableBranch } from "./branches.js";
import type { Interpolant } from "./interpolant.js";
import { massBetween, type Sample } from "./samples.js";
import { theoryOf } from "./theories/theory.js";

interface Curve {
  readonly eos: Eos;
  readonly tolerance: number;
  readonly interpolant: Interpolant;
}

const CHECKED = { isChecked: true };

/** Two samples of the branch whose masses enclose `mass`, going below its first if it reaches zero. */
function enclose(eos: Eos, { samples }: StableBranch, mass: number): [Sample, Sample] {
  const i = lastIndexWhere(samples.length - 1, (k) => samples[k].mass <= mass);
  let low = samples[i];
  let high = samples[i + 1];
  while (low.mass > mass) {
    high = low;
    const h = low.h * Math.max((0.5 * mass) / low.mass, 1e-3) ** (1 / Math.max(low.massSlope, 0.5));
    if (!(h > Math.max(eos.lowestCentre, 1e-14) && low.massSlope > 0)) {
      throw new InputError(`no star of ${short(mass)} M☉ is within reach: the lightest has ${short(low.mass)} M☉.`, {
        parameter: "mass",
      });
    }
    [low] = theoryOf(eos).sample(eos, [h], 1e-5, 1e-5);
  }
  return [low, high];
}

/**
 * The central enthalpy of the star with this mass, closely enough that no observable moves by more than
 * half of `tolerance`. Where the mass turns, that takes a far more precise mass.
 */
export function enthalpyOfMass({ eos, tolerance, interpolant }: Curve, branch: StableBranch, mass: number): number {
  const { samples } = branch;
  if (mass >= samples[samples.length - 1].mass) return samples[samples.length - 1].h;
  if (mass <= samples[0].mass && !branch.reachesZero) return samples[0].h;
  const [a, b] = enclose(eos, branch, mass);
  const densitySlope = Math.log(b.q / a.q) / Math.log(b.h / a.h);
  /** A bound on d ln Q/d ln h for any observable Q, of which Λ is the most sensitive. */
  const sensitivityOf = (massSlope: number, otherSlope: number): number =>
    2 + densitySlope + 6 * (Math.abs(massSlope) + Math.abs(otherSlope));
  const interval = interpolant.around(b.h, tolerance);
  const read = interval?.enthalpyOfMass(mass, a.h, b.h);
  if (interval && read !== undefined) {
    const [[, massSlope], [, radiusSlope]] = [interval.at(read, 0), interval.at(read, 1)];
    if (interval.massError * sensitivityOf(massSlope, radiusSlope) < 0.5 * tolerance * massSlope) return read;
  }
  const misses = { atLow: a.mass - mass, atHigh: b.mass - mass };
  const s = findRoot((part) => massBetween(a, b, part) - mass, { low: 0, high: 1, ...misses }, 1e-7);
  const bend = 3 * (1 + Math.abs(b.massSlope - a.massSlope) / Math.log(b.h / a.h));

  // Newton's method. It may step outside the two samples, whose own masses are less precise.
  let low = branch.reachesZero ? 0.5 * a.h : samples[0].h;
  let high = samples[samples.length - 1].h;
  let h = read ?? a.h + s * (b.h - a.h);
  const { sample, finestTolerance: sharpest } = theoryOf(eos);
  let massTolerance = Math.max(0.02 * tolerance, sharpest);
  for (;;) {
    const [star] = sample(eos, [h], massTolerance, 1e-6, CHECKED);
    const precision = (0.25 * tolerance) / sensitivityOf(star.massSlope, star.steepest ?? star.radiusSlope);
    const needed = Math.max(precision * Math.abs(star.massSlope), sharpest);
    const miss = Math.log(mass / star.mass);
    if (star.error > needed && Math.abs(miss) < 10 * star.error && needed < massTolerance) {
      massTolerance = needed;
      continue;
    }
    if (miss > 0) low = h;
    else high = h;
    const step = miss / star.massSlope;
    const next = h * Math.exp(step);
    const inside = next >= low && next <= high;
    // What Newton's step leaves, through the bend of the curve and the error of its slope.
    const remainder = Math.abs(step) * ((bend * Math.abs(step)) / Math.abs(star.massSlope) + 1e-3);
    if (inside && star.error <= needed && remainder < 0.3 * precision && h > a.h && h < b.h) return next;
    // Rounding may have kept the mass from its tolerance.
    const reached = star.error > massTolerance ? Math.max(star.error, needed) : needed;
    if (Math.abs(miss) <= reached || high - low < 4 * Number.EPSILON * h) return inside ? next : h;
    h = inside && next > low && next < high ? next : 0.5 * (low + high);
  }
}
