/** Samples the mass–radius curve finely enough that no extremum of the mass hides between samples. */

import { clamp } from "../../core/numbers.js";
import { SOLAR_MASS_KM } from "../../core/units.js";
import type { Eos } from "../eos/eos.js";
import { approachLightest, FARTHEST, isSwelling } from "./lightest.js";
import { FINEST_INTERPOLATED, NodeSampler } from "./nodes.js";
import { type Sample, SCAN_TOLERANCE, sampleStars } from "./samples.js";

/** Neighbouring samples differ by at most about this factor in h, and in ε + p. */
const ENTHALPY_RATIO = 1.3;
const DENSITY_RATIO = 1.35;
const LARGEST_ENTHALPY_STEP = 0.4;
/** Where stars are sampled just above a phase transition, as parts of its enthalpy. */
const ABOVE_JUMP = [0.1, 0.02, 3e-3, 1e-4, 1e-6, 1e-9];
/** A smaller relative jump in ε cannot make the mass turn. */
const NOTABLE_JUMP = 0.01;
/** Above this enthalpy matter is denser than any crust, so that no star has a giant envelope. */
const CORE_ENTHALPY = 0.04;
/** A light star with its centre above this enthalpy may lie on a later branch than the first. */
const LIGHT_ENTHALPY = 0.06;
/**
 * No stable star of causal matter has a central enthalpy above 0.81 (μ = 2.1 GeV: Lattimer & Prakash 2011).
 * The curve is followed beyond this one only if the mass still rises there, or for its unstable stars.
 */
export const HIGH_ENTHALPY = 1.3;
const LOWEST_ENTHALPY = 1e-9;
/** A branch is taken to reach zero mass once it has fallen to this part of the largest. */
const LIGHTEST = 2e-3;
/** A minimum of the mass in a star less compact than this is where neutron stars end and dwarfs begin. */
const DWARF_COMPACTNESS = 0.01;
/** No dwarf is nearly so compact. */
const COMPACT = 0.1;
/** The scan of white dwarfs goes down to this enthalpy at least. */
const LOWEST_DWARF = 1e-5;
const NARROWEST = 1e-7;
const MOST_APPROACHES = 20;
const PRECISE = 1e-8;

/** The enthalpies of the transitions that could make the mass turn, rising. */
export function notableJumps(eos: Eos): number[] {
  const notable: number[] = [];
  for (const { enthalpy, size } of eos.jumps)
    if (size >= NOTABLE_JUMP * eos.enthalpyDensity(enthalpy)) notable.push(enthalpy);
  return notable;
}

/** Each call gives the next central enthalpy from `top` down, and 0 once there is none. */
export function descend(eos: Eos, top: number, jumps: readonly number[], others: readonly number[] = []): () => number {
  const marks = others
    .concat(...jumps.map((h) => [h, ...ABOVE_JUMP.map((part) => h * (1 + part))]))
    .sort((a, b) => a - b);
  const floor = Math.max(eos.lowestCentre, LOWEST_ENTHALPY * Math.min(eos.maximumEnthalpy, 1));
  let h = top;
  let q = Number.NaN;
  let step = ENTHALPY_RATIO - 1;
  const moveDown = (): void => {
    while (marks.length > 0 && marks[marks.length - 1] >= h) marks.pop();
    const mark = marks.length > 0 ? marks[marks.length - 1] : 0;
    for (;;) {
      let next = Math.max(h / (1 + step), h - LARGEST_ENTHALPY_STEP, mark);
      // The last two steps to a mark are equal.
      if (next > mark && next * next < mark * h) next = Math.sqrt(mark * h);
      const nextQ = eos.enthalpyDensity(next);
      // Even the stiffest causal matter has ε + p rising as e^(2h). Only the rise beyond that is softness.
      const scale = (DENSITY_RATIO - 1) / Math.max((q / nextQ) * Math.exp(2 * (next - h)) - 1, 1e-3);
      const accepted = scale > 0.8 || h - next < 2e-9 * h;
      step = Math.min((accepted ? Math.max(step, 1e-9) : h / next - 1) * clamp(scale, 0.5, 3), ENTHALPY_RATIO - 1);
      if (!accepted) continue;
      h = next;
      q = nextQ;
      return;
    }
  };
  return () => {
    if (Number.isNaN(q)) q = eos.enthalpyDensity(h);
    else if (h >= floor) moveDown();
    return h >= floor ? h : 0;
  };
}

/** Whether the matter between two samples is so soft that it acts as a phase transition. */
export function spansJump(a: Sample, b: Sample): boolean {
  return b.q / a.q - 1 > 100 * (b.h / a.h - 1);
}

/** Whether the cubic through two samples leaves open how often the mass turns between them. */
export function inDoubt(a: Sample, b: Sample): boolean {
  if (b.h - a.h < NARROWEST * b.h) return false;
  if (a.massSlope * b.massSlope + a.radiusSlope * b.radiusSlope < 0 && !spansJump(a, b)) return true;
  const width = Math.log(b.h / a.h);
  const meanOfEnds = 0.5 * (a.massSlope + b.massSlope);
  // The slope is a parabola that bulges from its chord by this much at the middle.
  const bulge = 1.5 * (Math.log(b.mass / a.mass) / width - meanOfEnds);
  const doubt = Math.abs(bulge) - (1.5 * (a.error + b.error + 1e-14)) / width;
  if (a.massSlope > 0 !== b.massSlope > 0) return doubt > 0.1 * Math.abs(b.massSlope - a.massSlope);
  return doubt > 0.3 * Math.min(Math.abs(a.massSlope), Math.abs(b.massSlope));
}

/** Whether the errors of two masses could hide a dip of the slope through zero between them. */
function tooRough(a: Sample, b: Sample): boolean {
  if (a.massSlope > 0 !== b.massSlope > 0 || Math.max(a.error, b.error) <= PRECISE) return false;
  const noise = (1.5 * (a.error + b.error)) / Math.log(b.h / a.h);
  return 8 * noise > (Math.sqrt(Math.abs(a.massSlope)) + Math.sqrt(Math.abs(b.massSlope))) ** 2 && !spansJump(a, b);
}

function refine(eos: Eos, coarse: Sample[]): Sample[] {
  let samples = coarse;
  for (let round = 0; round < 30; round++) {
    const middles: number[] = [];
    const rough: Sample[] = [];
    for (let i = 1; i < samples.length; i++) {
      const a = samples[i - 1];
      const b = samples[i];
      // Among the dwarfs, which are dear, a change of sign is all that is needed.
      if (a.massSlope <= 0 && enclosesLightest(a, b)) continue;
      // A swelling envelope bends the curve steeply, but only one way.
      if (isSwelling(a) && isSwelling(b) && a.radius > b.radius && !spansJump(a, b)) continue;
      if (inDoubt(a, b)) middles.push(0.5 * (a.h + b.h));
      else if (tooRough(a, b)) rough.push(...[a, b].filter((end) => end.error > PRECISE && !rough.includes(end)));
    }
    if (middles.length + rough.length === 0) break;
    samples = [
      ...samples.filter((sample) => !rough.includes(sample)),
      ...sampleStars(eos, middles, round < 2 ? 1e-5 : 1e-7, 1e-7),
      ...sampleStars(
        eos,
        rough.map(({ h }) => h),
        round === 0 ? 100 * PRECISE : PRECISE,
        1e-7,
      ),
    ].sort((a, b) => a.h - b.h);
  }
  return samples;
}

function isDwarfish({ mass, radius }: Sample): boolean {
  return (mass * SOLAR_MASS_KM) / radius < DWARF_COMPACTNESS;
}

/** Whether the mass has a minimum between two samples at which neutron stars end and dwarfs begin. */
export function enclosesLightest(below: Sample, above: Sample | undefined): boolean {
  if (!above || !(above.massSlope > 0 && above.radiusSlope < 0)) return false;
  const turned = !(below.massSlope > 0) || below.mass > above.mass * (1 + below.error + above.error);
  return turned && isDwarfish(below);
}

/** Samples above an enthalpy up to the end of the matter, rising. */
export function sampleAbove(eos: Eos, lowest: number): Sample[] {
  const enthalpies: number[] = [];
  const next = descend(eos, eos.maximumEnthalpy, notableJumps(eos));
  for (let h = next(); h > lowest; h = next()) enthalpies.push(h);
  return sampleStars(eos, enthalpies, SCAN_TOLERANCE, 1e-7).reverse();
}

function complete(eos: Eos, samples: Sample[]): Sample[] {
  const top = samples[samples.length - 1];
  return refine(
    eos,
    top.massSlope > 0 && top.h < eos.maximumEnthalpy ? [...samples, ...sampleAbove(eos, top.h)] : samples,
  );
}

interface Descent {
  readonly jumps: readonly number[];
  /** The first batch of stars goes down to this enthalpy, and every batch has at least `least`. */
  readonly firstBatchEnd: number;
  readonly least: number;
  readonly withTides: boolean;
  readonly nodes?: NodeSampler | undefined;
  isLast(star: Sample, above: readonly Sample[]): boolean;
}

/** Samples by rising central enthalpy, from the first for which `isLast` holds on the way down. */
function sampleDown(eos: Eos, { jumps, firstBatchEnd, least, withTides, nodes, isLast }: Descent): Sample[] {
  const nextEnthalpy = descend(eos, Math.min(eos.maximumEnthalpy, HIGH_ENTHALPY), jumps, nodes?.marks);
  const samples: Sample[] = [];
  let mayApproach = firstBatchEnd > LOWEST_DWARF;
  for (let ended = false; !ended; ) {
    const lowest = samples.at(-1);
    let stars: Sample[];
    if (lowest && mayApproach && isSwelling(lowest)) {
      mayApproach = false;
      stars = approachLightest(eos, lowest, jumps.findLast((h) => h <= lowest.h) ?? 0);
    } else {
      // All core densities go at once. Stars with envelopes are dear, so those go a few at a time.
      const batch: number[] = [];
      while (!ended && (batch.length < least || batch[batch.length - 1] > firstBatchEnd)) {
        const h = nextEnthalpy();
        if (h === 0) ended = true;
        else if (!lowest || h < lowest.h) batch.push(h);
      }
      stars = nodes && !lowest ? nodes.sample(batch) : sampleStars(eos, batch, SCAN_TOLERANCE, 1e-7, { withTides });
    }
    for (const star of stars) {
      const last = isLast(star, samples);
      samples.push(star);
      if (last) return complete(eos, samples.reverse());
    }
  }
  return complete(eos, samples.reverse());
}

/** Whether the mass rises all the way from the last of some samples, which are by falling enthalpy, to a compact star. */
function risesToNeutronStar(samples: readonly Sample[]): boolean {
  const rising = samples.slice(samples.findLastIndex(({ massSlope }) => !(massSlope > 0)) + 1);
  return rising.some(({ mass, radius }) => (mass * SOLAR_MASS_KM) / radius > COMPACT);
}

function hasVanished(star: Sample, above: readonly Sample[]): boolean {
  return star.massSlope > 0 && above.some(({ mass }) => star.mass < LIGHTEST * mass);
}

/**
 * Drops the dwarfs below the lightest neutron star. The mass may turn several times between a dwarf and that star, as it does
 * around a small core of quarks, so the two samples that enclose it are brought close enough to hold one turn.
 */
function closeInOnLightest(eos: Eos, scanned: Sample[]): Sample[] {
  let samples = scanned;
  for (let round = 0; ; round++) {
    const lightest = samples.findLastIndex((star, i) => enclosesLightest(star, samples[i + 1]));
    if (lightest < 0) return samples;
    const [below, above, ...rest] = samples.slice(lightest);
    const isClose = !(below.massSlope > 0) && below.radius < FARTHEST * above.radius;
    if (isClose || round === MOST_APPROACHES || above.h - below.h < NARROWEST * above.h) return samples.slice(lightest);
    const aimed = isSwelling(above) ? approachLightest(eos, above, below.h).reverse() : [];
    const between = aimed.length > 0 ? aimed : sampleStars(eos, [0.5 * (below.h + above.h)], SCAN_TOLERANCE, 1e-7);
    samples = [below, ...between, above, ...rest];
  }
}

export interface ScanOptions {
  readonly withTides?: boolean;
  /** If it is given, the samples of the core may be the nodes of an interpolant with this tolerance. */
  readonly tolerance?: number;
  /** Those of an earlier scan with that tolerance. Its nodes are not integrated again. */
  readonly known?: readonly Sample[] | undefined;
  /** It may end at a stable star so wide that the next turn of the mass is the lightest neutron star. */
  readonly endsAtEnvelope?: boolean | undefined;
}

/**
 * Samples by rising central enthalpy, up to where no star is stable. They begin just below the lightest
 * neutron star, or where the mass has all but vanished, or at a stable star below `lightestWanted`.
 */
export function scan(
  eos: Eos,
  lightestWanted: number,
  { withTides = false, tolerance = 0, known = [], endsAtEnvelope = false }: ScanOptions = {},
): Sample[] {
  const jumps = notableJumps(eos);
  // Another branch could lie below a transition in the core.
  const cutBelow = lightestWanted > 0 ? Math.min(LIGHT_ENTHALPY, jumps.find((h) => h > 0.5 * CORE_ENTHALPY) ?? 1) : 0;
  const samples = sampleDown(eos, {
    jumps,
    firstBatchEnd: lightestWanted > 0 ? (lightestWanted < 0.3 ? 1.1 : 1.3) * CORE_ENTHALPY : CORE_ENTHALPY,
    least: lightestWanted > 0 ? 1 : 2,
    withTides,
    nodes: tolerance >= FINEST_INTERPOLATED ? new NodeSampler(eos, tolerance, jumps, known) : undefined,
    isLast: (star, above) =>
      (star.h < cutBelow && star.mass < lightestWanted && star.massSlope > 0) ||
      enclosesLightest(star, above[above.length - 1]) ||
      (endsAtEnvelope && isSwelling(star) && isDwarfish(star) && risesToNeutronStar(above)) ||
      (star.h < CORE_ENTHALPY && hasVanished(star, above)),
  });
  return closeInOnLightest(eos, samples);
}

/** The same, but from below the white dwarfs. */
export function scanWithDwarfs(eos: Eos): Sample[] {
  return sampleDown(eos, {
    jumps: notableJumps(eos),
    firstBatchEnd: LOWEST_DWARF,
    least: 2,
    withTides: false,
    isLast: (star, above) => star.h < LOWEST_DWARF && hasVanished(star, above),
  });
}
