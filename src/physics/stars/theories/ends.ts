/** Where a stable branch of a theory ends. A call takes as long for a few stars as for one, so each tries a cluster of them. */

import { clamp } from "../../../core/numbers.js";
import { findRoot } from "../../../numerics/roots.js";
import type { Eos } from "../../eos/eos.js";
import { predictedTurn } from "../branches.js";
import { type Sample, sampleBetween } from "../samples.js";
import { sampleTheory, trySamples } from "./solve.js";

/** A slope is less precise than its star. */
const SLOPE_SHARE = 0.1;
/** Where stability ends while the mass still rises, a miss of that end enters the mass at first order. */
const RISING_END_SHARE = 0.05;
/** Rounding hides an end within this part of h. */
const SHARPEST = 1e-8;
/** The places of a cluster around the likely end, in units of its spacing, which is the next part of the bracket. */
const CLUSTER = [-1.5, -0.5, 0.5, 1.5];
const SPACING = 1 / 48;
/** A parabola through three of them misses the margin by at most this part of their third difference. */
const MISS_PER_DIFFERENCE = 0.07;

/** Above 0 where a star is stable and its mass rises. */
export function margin({ massSlope, stability = 1 }: Sample): number {
  return Math.min(massSlope, stability);
}

/** A centre past the end. Just there the family of a heavy dark core may fold back, so that it has no star, or several. */
interface Beyond {
  readonly h: number;
  readonly star: Sample | undefined;
}

/** The likely end, as a part of the way in ln h. At a cusp of the mass, that is where its two tangents meet. */
function predictEnd(stable: Sample, { star }: Beyond, isCusp: boolean): number {
  if (!star) return 0.5;
  if (star.massSlope > 0 || (star.stability ?? 1) < 0) return margin(stable) / (margin(stable) - margin(star));
  if (!isCusp) return predictedTurn(stable, star);
  const meanSlope = Math.log(star.mass / stable.mass) / Math.log(star.h / stable.h);
  return (meanSlope - star.massSlope) / (stable.massSlope - star.massSlope);
}

/** The end within a cluster, if its margins are so smooth that they give it to `precision` of their spacing. */
function endWithin(cluster: readonly (Sample | undefined)[], past: number, precision: number): Sample | undefined {
  const [a, b, c, d] = cluster.map((star) => (star ? margin(star) : Number.NaN));
  const [inside, outside] = [cluster[past - 1], cluster[past]];
  const [second, third] = [c - 2 * b + a, d - 3 * c + 3 * b - a];
  if (!(inside && outside && MISS_PER_DIFFERENCE * Math.abs(third) < precision * (margin(inside) - margin(outside))))
    return undefined;
  const cubic = (s: number): number => a + s * (b - a + ((s - 1) / 2) * (second + ((s - 2) / 3) * third));
  const bracket = { low: past - 1, high: past, atLow: margin(inside), atHigh: margin(outside) };
  const part = findRoot(cubic, bracket, 0.1 * precision) - bracket.low;
  return { ...inside, ...sampleBetween(inside, outside, inside.h * (outside.h / inside.h) ** part) };
}

/** The star at the end of a branch, between a stable sample and its unstable neighbour. At a transition, that is the lower of them. */
export function findEnd(eos: Eos, first: Sample, neighbour: Sample, allowed: number): Sample {
  const tolerance = neighbour.massSlope > 0 ? RISING_END_SHARE * allowed : allowed;
  const solve = (h: number): Sample => sampleTheory(eos, [h], SLOPE_SHARE * tolerance)[0];
  if (Math.abs(neighbour.h / first.h - 1) < SHARPEST) return solve(Math.min(first.h, neighbour.h));
  const precision = Math.max(0.5 * tolerance, SHARPEST);
  let stable = first;
  let beyond: Beyond = { h: neighbour.h, star: neighbour };
  let lastFall = Number.POSITIVE_INFINITY;
  for (let round = 0; ; round++) {
    const { h: start } = stable;
    const width = Math.log(beyond.h / start);
    if (Math.abs(width) <= precision) return stable === first ? solve(start) : stable;
    const fall = margin(stable) - (beyond.star ? margin(beyond.star) : 0);
    // A margin that has not shrunk with its bracket jumps. Where there is no star, the cluster divides the bracket evenly.
    const likely = predictEnd(stable, beyond, fall > 0.7 * lastFall);
    const even = 1 / (CLUSTER.length + 1);
    const spacing = beyond.star ? clamp((0.9 * precision) / Math.abs(width), SPACING, even) : even;
    const centre = clamp(likely, 2 * spacing, 1 - 2 * spacing);
    const parts = CLUSTER.map((place) => centre + place * spacing);
    // After a miss, the middle is tried too, so that the bracket at least halves.
    const tried = round > 0 && (parts[0] > 0.5 || parts[3] < 0.5) ? [...parts, 0.5].sort((x, y) => x - y) : parts;
    const enthalpies = tried.map((part) => start * Math.exp(part * width));
    const stars = trySamples(eos, enthalpies, SLOPE_SHARE * tolerance);
    const past = stars.findIndex((star) => !(star && margin(star) > 0));
    const offset = tried.indexOf(parts[0]);
    const end = endWithin(
      stars.slice(offset, offset + CLUSTER.length),
      past - offset,
      (0.5 * precision) / Math.abs(spacing * width),
    );
    if (end) return end;
    stable = stars[(past < 0 ? stars.length : past) - 1] ?? stable;
    if (past >= 0) beyond = { h: enthalpies[past], star: stars[past] };
    lastFall = fall;
  }
}
