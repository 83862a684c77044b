/**
 * The way to the lightest neutron star. Its envelope swells tenfold within a fifth of the central enthalpy, and then comes
 * unbound, so that a search in h is slow. But 1/R is nearly linear in ln h there, and d ln M/d ln h is nearly linear in R.
 */
import { hermite } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { type Sample, sampleStars } from "./samples.js";

/** With d ln R/d ln h below this, the envelope has begun to swell. */
export const SWELLING = -2.5;
/** Above this central enthalpy, a radius that falls so fast comes from a phase transition. */
const HIGHEST_CENTRE = 0.06;
/** No step aims at more than this multiple of the last radius. */
export const FARTHEST = 3.5;
/** The size of d ln R/d ln h up to which an error of the radius counts in full. */
const CORE_SLOPE = 5;
/** The radii that aim the next step may miss the tolerance of a scan by this factor. */
const AIMING_SLACK = 5;
const MOST_ROUNDS = 4;

export function hasEnvelope({ radiusSlope, h }: Sample): boolean {
  return radiusSlope < SWELLING && h < HIGHEST_CENTRE;
}

export function isSwelling(star: Sample): boolean {
  return star.massSlope > 0 && hasEnvelope(star);
}

/** The central enthalpy of the star with this radius, from two samples, between or beyond them. */
function enthalpyAtRadius(a: Sample, b: Sample, radius: number): number {
  const width = 1 / b.radius - 1 / a.radius;
  const slope = ({ radius: at, radiusSlope }: Sample): number => (-width * at) / radiusSlope;
  return Math.exp(hermite((1 / radius - 1 / a.radius) / width, Math.log(a.h), Math.log(b.h), slope(a), slope(b)));
}

/** The radius at which d ln M/d ln h has this value. */
function radiusAtSlope(a: Sample, b: Sample, massSlope: number): number {
  return a.radius + ((b.radius - a.radius) * (massSlope - a.massSlope)) / (b.massSlope - a.massSlope);
}

/** The enthalpies of two more stars below `a`, which lie on either side of the lightest once that is within reach. */
function aim(a: Sample, above: Sample | undefined): number[] {
  const lightest = above ? radiusAtSlope(a, above, 0) : 0;
  if (above && lightest > a.radius && lightest < FARTHEST * a.radius)
    return [Math.max(0.87 * lightest, 1.03 * a.radius), 1.07 * lightest].map((radius) =>
      enthalpyAtRadius(a, above, radius),
    );
  // Newton's step in 1/R, and a little less, since it tends to overshoot.
  return [2, FARTHEST].map((growth) => a.h * Math.exp((0.92 * (1 - 1 / growth)) / a.radiusSlope));
}

/** Samples by falling enthalpy, from below a swelling star to just past the minimum of the mass. They stay above `floor`. */
export function approachLightest(eos: Eos, start: Sample, floor: number): Sample[] {
  const samples = [start];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const last = samples[samples.length - 1];
    const enthalpies = aim(last, samples.at(-2));
    if (!(enthalpies[0] < last.h && enthalpies[1] < enthalpies[0] && enthalpies[1] > floor)) break;
    for (const star of sampleStars(eos, enthalpies, 1e-3, 1e-2, {
      lightest: round > 0 ? enthalpies[1] : 0,
      radiusSlack: AIMING_SLACK,
    })) {
      samples.push(star);
      if (!isSwelling(star)) return samples.slice(1);
    }
  }
  return samples.slice(1);
}

/** A star whose mass is within the tolerance of the least between two samples. Undefined if they are not close enough to it. */
export function settleLightest(eos: Eos, below: Sample, above: Sample, tolerance: number): Sample | undefined {
  if (!(hasEnvelope(below) && isSwelling(above) && below.radius < FARTHEST * above.radius)) return undefined;
  let ends = [below, above];
  const curvature = (above.massSlope - below.massSlope) / Math.log(above.h / below.h);
  // The mass is quadratic in the slope, and at this one a fifth of the tolerance above its minimum.
  const allowed = Math.sqrt(0.4 * tolerance * curvature);
  // Only the mass is quoted. An error of the core shows in the radius far more, as a change of the centre does.
  const radiusSlack = Math.max(-above.radiusSlope / CORE_SLOPE, 1);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [a, b] = ends;
    // Two stars take no longer than one.
    const enthalpies = [-0.7 * allowed, 0.7 * allowed].map((slope) =>
      enthalpyAtRadius(a, b, radiusAtSlope(a, b, slope)),
    );
    if (!enthalpies.every((h) => Math.abs(Math.log(h / below.h)) < Math.log(above.h / below.h) + 0.005))
      return undefined;
    ends = sampleStars(eos, enthalpies, 0.5 * tolerance, 0.2 * allowed, { radiusSlack, lightest: enthalpies[0] });
    const best = Math.abs(ends[0].massSlope) < Math.abs(ends[1].massSlope) ? ends[0] : ends[1];
    if (Math.abs(best.massSlope) < allowed) return best;
  }
  return undefined;
}
