/** The curve of a theory and its stable branches. It begins where the envelope starts to swell, near 0.15 M☉. */

import { clamp } from "../../../core/numbers.js";
import { SOLAR_MASS_KM } from "../../../core/units.js";
import type { Eos } from "../../eos/eos.js";
import type { StableBranch } from "../branches.js";
import { hasEnvelope, SWELLING } from "../lightest.js";
import type { Sample } from "../samples.js";
import { SCAN_TOLERANCE } from "../samples.js";
import { descend, HIGH_ENTHALPY, inDoubt, notableJumps, type ScanOptions } from "../scan.js";
import { definitionOf, noFamily, seeksUnknown } from "./definition.js";
import { findEnd, margin } from "./ends.js";
import { sampleTheory, trySamples } from "./solve.js";

/** Below this enthalpy lie only light stars, which are solved a few at a time. */
const LIGHT = 0.05;
/** Any of those may be the last. A batch has one more for every few that went before, up to the width of a vector. */
const LIGHT_BATCH = { growth: 1 / 3, most: 8 };
/** In a deep well no envelope comes loose, and the curve goes on far. A batch then has so many. */
const TIGHT_BATCH = 32;
/** A curve that never swells ends at this part of its greatest mass, or at the enthalpy after it. */
const LIGHTEST_PART = 0.02;
const LOWEST = 1e-4;
/** A scalarised branch leaves the ordinary one at a kink, which no halving would make smooth. */
const MOST_HALVINGS = 5;
/** The edge of the stars that exist is found to 1/256 of the distance between two samples. */
const EDGE_HALVINGS = 8;
const MOST_AT_EDGE = 50;
/** Below this M/R, a radius that grows fast or to so many times that of a stable star is that of a swelling envelope. */
const LOOSE_COMPACTNESS = 0.015;
const SWOLLEN_RADIUS = 3;
/** Above this M/R, no envelope comes loose. A few baryons in the well of a dark star reach it at the enthalpies of a crust. */
const TIGHT_COMPACTNESS = 0.04;
/** From one sample to the next, the mass of a family never falls to this part. */
const BARE_CORE = 0.2;

function scannedRange({ maximumEnthalpy }: Eos): [lowest: number, highest: number] {
  return [LOWEST * Math.min(maximumEnthalpy, 1), Math.min(maximumEnthalpy, HIGH_ENTHALPY)];
}

function compactness({ mass, radius }: Sample): number {
  return (mass * SOLAR_MASS_KM) / radius;
}

/**
 * Whether the envelope has swollen, on the way down from a stable star. A dark core raises the enthalpy at which it does.
 * Below that, the core is left with next to no baryons.
 */
function isSwollen(star: Sample, stable: Sample | undefined): boolean {
  if (!stable) return false;
  const isLoose = compactness(star) < LOOSE_COMPACTNESS;
  const hasGrown = star.radius > SWOLLEN_RADIUS * stable.radius;
  const isBare = star.mass < BARE_CORE * stable.mass;
  return (
    (hasEnvelope(star) && compactness(star) < TIGHT_COMPACTNESS) ||
    isBare ||
    (isLoose && (hasGrown || star.radiusSlope < SWELLING))
  );
}

/** Whether a star with a low central enthalpy is about as light as its family gets, on the way down from the samples above. */
function isNearLightest(star: Sample, above: readonly Sample[]): boolean {
  const hasTurned = star.massSlope < 0 && above.some(({ massSlope }) => massSlope > 0);
  return compactness(star) < TIGHT_COMPACTNESS && (hasTurned || hasEnvelope(star));
}

function lightBatchSize(round: number, last: Sample | undefined): number {
  if (last && last.h < LIGHT && compactness(last) > TIGHT_COMPACTNESS) return TIGHT_BATCH;
  return Math.min(1 + Math.floor(LIGHT_BATCH.growth * round), LIGHT_BATCH.most);
}

/** Neighbouring samples by falling enthalpy, and the centres without a star that lie above and below them. */
interface Stretch {
  readonly samples: Sample[];
  readonly above: number | undefined;
  below?: number;
}

/** The stretch of the curve with the heaviest stable star, or if none is stable, the lowest. */
function findStretch(eos: Eos, lightestWanted: number, withTides: boolean): Stretch | undefined {
  const [lowest, highest] = scannedRange(eos);
  const next = descend(eos, highest, notableJumps(eos));
  let stretch: Stretch = { samples: [], above: undefined };
  let best: Stretch | undefined;
  let stable: Sample | undefined;
  let heaviest = 0;
  // The search for an unknown needs the star before to start from.
  const isSought = seeksUnknown(definitionOf(eos));
  for (let h = next(), round = 0; h >= lowest; round++) {
    const size = isSought ? 1 : lightBatchSize(round, stretch.samples.at(-1));
    const batch: number[] = [];
    for (; h >= lowest && (batch.length < size || h > LIGHT); h = next()) batch.push(h);
    for (const [i, star] of trySamples(eos, batch, SCAN_TOLERANCE, withTides).entries()) {
      const { samples } = stretch;
      const isLight = batch[i] < LIGHT && best !== undefined;
      if (!star || isSwollen(star, stable) || (isLight && isNearLightest(star, samples))) {
        if (isLight && (stable || star)) return best;
        stretch.below = batch[i];
        stretch = { samples: [], above: batch[i] };
        continue;
      }
      samples.push(star);
      if (margin(star) > 0) stable = star;
      if (!stable || stable.mass > heaviest) best = stretch;
      heaviest = Math.max(heaviest, stable?.mass ?? 0);
      const vanishing = LIGHTEST_PART * Math.max(...samples.map(({ mass }) => mass));
      if (isLight && star.mass < Math.max(lightestWanted, vanishing)) return best;
    }
  }
  return best;
}

/**
 * More samples from a stable star towards a centre at which none was found, until one is unstable or the edge is near. With
 * its neighbour to start from, the search may find a star there after all, and then they go on.
 */
function approachEdge(eos: Eos, from: Sample, edge: number | undefined, withTides: boolean): Sample[] {
  if (edge === undefined) return [];
  const samples: Sample[] = [];
  const [lowest, highest] = scannedRange(eos);
  let last = from;
  let ratio = Math.sqrt(edge / from.h);
  for (let halvings = 0; halvings < EDGE_HALVINGS && margin(last) > 0 && samples.length < MOST_AT_EDGE; ) {
    const h = clamp(last.h * ratio, lowest, highest);
    if (h === last.h) break;
    const [star] = trySamples(eos, [h], SCAN_TOLERANCE, withTides);
    if (star && !isSwollen(star, last)) {
      samples.push(star);
      last = star;
    } else {
      ratio = Math.sqrt(ratio);
      halvings++;
    }
  }
  return samples;
}

/** By rising enthalpy. */
function sampleCurve(eos: Eos, lightestWanted: number, withTides: boolean): Sample[] {
  const stretch = findStretch(eos, lightestWanted, withTides);
  if (!stretch) return [];
  const { samples, above, below } = stretch;
  return [
    ...samples,
    ...approachEdge(eos, samples[0], above, withTides),
    ...approachEdge(eos, samples[samples.length - 1], below, withTides),
  ].sort((a, b) => a.h - b.h);
}

export function scanTheory(eos: Eos, lightestWanted: number, { withTides = false, known }: ScanOptions = {}): Sample[] {
  if (known) return [...known];
  let samples = sampleCurve(eos, lightestWanted, withTides);
  if (samples.length < 2) throw noFamily(eos, "stars");
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const doubtful = samples.flatMap((b, i) => (i > 0 && inDoubt(samples[i - 1], b) ? [[samples[i - 1].h, b.h]] : []));
    if (doubtful.length === 0) break;
    const tryAt = (part: number, gaps: readonly number[][]): (Sample | undefined)[] =>
      trySamples(
        eos,
        gaps.map(([low, high]) => low + part * (high - low)),
        0.1 * SCAN_TOLERANCE,
        withTides,
      );
    const middles = tryAt(0.5, doubtful);
    // Where the family folds, the middle may have no star.
    const missed = doubtful.filter((_, i) => !middles[i]);
    const added = [...middles, ...tryAt(0.2, missed), ...tryAt(0.8, missed)].filter((star) => star !== undefined);
    samples = [...samples, ...added].sort((a, b) => a.h - b.h);
  }
  return samples;
}

/** Whether two neighbouring samples lie on one branch. If both are stable but the mass falls, the family has folded between them. */
function areJoined(a: Sample, b: Sample | undefined): boolean {
  return b !== undefined && margin(a) > 0 && margin(b) > 0 && b.mass > a.mass * (1 - SCAN_TOLERANCE);
}

/** Whether any of these samples above a branch is unstable. The mass of a dark star may fall without that, as baryons are added. */
function hasTurnedUnstable(eos: Eos, samples: readonly Sample[], branch: StableBranch): boolean {
  return (
    !definitionOf(eos).stability || samples.some(({ h, stability = 1 }) => h > branch.samples[0].h && stability <= 0)
  );
}

/** The stretches in which the stars are stable and their mass rises. */
export function findTheoryBranches(eos: Eos, samples: readonly Sample[], tolerance: number): StableBranch[] {
  /** The end of a branch at a sample, or between that and its unstable neighbour. */
  const locate = (own: number, neighbour: number): Sample =>
    neighbour in samples && !(margin(samples[neighbour]) > 0)
      ? findEnd(eos, samples[own], samples[neighbour], tolerance)
      : sampleTheory(eos, [samples[own].h], 0.5 * tolerance, 0, { isChecked: true })[0];
  const branches: StableBranch[] = [];
  for (let first = 0, last = 0; first < samples.length; first = last + 1) {
    for (last = first; areJoined(samples[last], samples[last + 1]); ) last++;
    if (!(margin(samples[first]) > 0)) continue;
    // Where the mass rises again while the star grows, a second mode has turned unstable (Bardeen, Thorne & Meltzer 1966).
    const grows = samples[first].radiusSlope > 0 && samples[first - 1]?.radiusSlope > 0;
    if (grows && branches.length > 0 && hasTurnedUnstable(eos, samples.slice(0, first), branches[0])) break;
    const start = locate(first, first - 1);
    const end = locate(last, last + 1);
    const inner = samples.slice(first, last + 1).filter(({ h }) => h > start.h && h < end.h);
    const truncated = last === samples.length - 1;
    if (end.h > start.h) branches.push({ samples: [start, ...inner, end], reachesZero: false, truncated });
  }
  return branches;
}
