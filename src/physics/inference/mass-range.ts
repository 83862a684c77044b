/**
 * The masses of a catalogue are uniform from m₋ to m₊, and both ends are integrated out. The population would end at
 * m₋ + w, where w has an exponential prior, but stops at the maximum mass M if that comes first.
 *
 * With n stars, this multiplies the likelihood for a flat prior of masses by
 *
 *   W(M) = ∫ dP(m₋, m₊ | M) (m₊ − m₋)⁻ⁿ Πᵢ Fᵢ(m₋, m₊)/Fᵢ(0, M).
 *
 * Fᵢ is the probability that the stars of measurement i lie in a range of masses. It is taken from the measured masses
 * alone, so W is the same function for all matter, and is tabulated once.
 */

import { clamp } from "../../core/numbers.js";
import { evenGrid, linear } from "../../numerics/interpolation.js";
import { logSum } from "../../numerics/normal.js";
import { type Catalogue, logShare } from "./catalogues.js";

/** M☉. The lightest mass has a uniform prior over this range, which holds every mass that data may have. */
const MASSES = { low: 0.1, high: 5 };
const COARSE_NODES = 99;
/**
 * M☉: the scale of w. A population stops at the maximum mass as readily as within this much below it. That is about the
 * spread of a posterior of the maximum mass, so data that cannot tell the two cases apart leave both some probability.
 * With 0.5, the intervals of populations that end a little below the maximum are too low in a quarter of the forecasts.
 */
const WIDTH_SCALE = 0.15;
/** M☉. Equal masses would have an infinite density in a population of no width. */
const NARROWEST = 0.01;
/** A step is halved until the logarithm of the integrand changes by less than this, or the step is FINEST M☉. */
const MOST_CHANGE = 0.5;
const FINEST = 1e-5;
/** So far below its peak, the logarithm of the integrand need not be resolved. */
const NEGLIGIBLE = 15;

/** One end of the range of masses, with the deviates that it has for each measurement. */
interface End {
  readonly mass: number;
  readonly above: readonly number[];
  readonly below: readonly (readonly [number, number])[];
}

function endAt({ members }: Catalogue, mass: number): End {
  return { mass, above: members.map(({ above }) => above(mass)), below: members.map(({ below }) => below(mass)) };
}

/** ln Πᵢ Fᵢ */
function logWithin(lightest: End | undefined, heaviest: End): number {
  let sum = 0;
  for (const [i, [from, to]] of heaviest.below.entries())
    sum += logShare(lightest ? Math.max(from, lightest.above[i]) : from, to);
  return sum;
}

/** Ends that resolve a function around its peak, and the end at that peak. */
function resolve(catalogue: Catalogue, logHeight: (end: End) => number): { ends: End[]; best: End } {
  const nodeAt = (mass: number): { end: End; height: number } => {
    const end = endAt(catalogue, mass);
    return { end, height: logHeight(end) };
  };
  const nodes = Array.from(evenGrid(MASSES.low, MASSES.high, COARSE_NODES), nodeAt);
  let best = nodes.reduce((a, b) => (b.height > a.height ? b : a));
  for (let i = 0; i < nodes.length - 1; ) {
    const [left, right] = [nodes[i], nodes[i + 1]];
    const matters = Math.max(left.height, right.height) > best.height - NEGLIGIBLE;
    if (matters && Math.abs(left.height - right.height) > MOST_CHANGE && right.end.mass - left.end.mass > FINEST) {
      const middle = nodeAt(0.5 * (left.end.mass + right.end.mass));
      nodes.splice(i + 1, 0, middle);
      if (middle.height > best.height) best = middle;
    } else i++;
  }
  return { ends: nodes.map(({ end }) => end), best: best.end };
}

/** The logarithm of the integral over one step of a function whose logarithm is straight there. */
function logSide(before: number, after: number, step: number): number {
  const higher = Math.max(before, after);
  if (higher === Number.NEGATIVE_INFINITY) return higher;
  const fall = Math.max(Math.abs(after - before), Number.EPSILON);
  return higher + Math.log((step * -Math.expm1(-fall)) / fall);
}

/** ln W as a function of the maximum mass. */
export function massRangeFactor(catalogue: Catalogue): (maximumMass: number) => number {
  const stars = catalogue.members.reduce((sum, member) => sum + member.stars, 0);
  /** The likelihood of a range, times the probability that w is at least its width. */
  const logReaching = (lightest: End, heaviest: End): number => {
    const width = heaviest.mass - lightest.mass;
    if (!(width > 0)) return Number.NEGATIVE_INFINITY;
    return logWithin(lightest, heaviest) - stars * Math.log(Math.max(width, NARROWEST)) - width / WIDTH_SCALE;
  };
  const lowest = endAt(catalogue, MASSES.low);
  const roughTop = resolve(catalogue, (end) => logReaching(lowest, end)).best;
  const bottoms = resolve(catalogue, (end) => logReaching(end, roughTop));
  const tops = resolve(catalogue, (end) => logReaching(bottoms.best, end)).ends;

  const logPriors = bottoms.ends.map((_, i, ends) => {
    const span = ends[Math.min(i + 1, ends.length - 1)].mass - ends[Math.max(i - 1, 0)].mass;
    return Math.log((0.5 * span) / (MASSES.high - MASSES.low));
  });
  const masses = tops.map(({ mass }) => mass);
  const reaching = tops.map((top) =>
    bottoms.ends.map((bottom, i) => logPriors[i] + logReaching(bottom, top)).reduce(logSum),
  );
  let endingBelow = Number.NEGATIVE_INFINITY;
  const factors = tops.map((top, k) => {
    if (k > 0) endingBelow = logSum(endingBelow, logSide(reaching[k - 1], reaching[k], masses[k] - masses[k - 1]));
    return logSum(reaching[k], endingBelow - Math.log(WIDTH_SCALE)) - logWithin(undefined, top);
  });
  // Below the first mass that can hold every measurement, the flat likelihood alone judges the matter.
  const first = Math.max(factors.findIndex(Number.isFinite), 0);
  const [along, values] = [masses.slice(first), factors.slice(first)];
  return (maximumMass) => linear(along, values, clamp(maximumMass, along[0], MASSES.high));
}
