/** A star with Gaussian errors. Its likelihood is integrated exactly along each side of the polygon. */

import { short } from "../../../core/text.js";
import { concatenate } from "../../../numerics/allocation.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { LOG_ROOT_TWO_PI, logNormalInterval } from "../../../numerics/normal.js";
import type { Credible } from "../../../numerics/quantiles.js";
import type { Track } from "../track.js";
import { type Fit, IMPOSSIBLE, NINETY, type Observation, type Origin, type Picture } from "./observation.js";

export interface Measured {
  readonly value: number;
  /** One standard deviation. */
  readonly error: number;
}

export interface GaussianStar {
  readonly mass: Measured;
  readonly radius?: Measured | undefined;
  readonly lambda?: Measured | undefined;
}

/**
 * How far a star is from a measurement, along three independent unit normal deviates. They are
 * (M − `mass`) `perMass`, (R − `radius`) `perRadius` and (Λ − `lambda`) `perLambda`, and the last two also get a part of the first.
 */
export interface Ellipsoid {
  readonly mass: number;
  readonly perMass: number;
  readonly radius: number;
  readonly perRadius: number;
  readonly radiusTilt: number;
  readonly lambda: number;
  readonly perLambda: number;
  readonly lambdaTilt: number;
}

/**
 * A side whose χ² exceeds the least by `negligible` adds less than 1e-5 of it. Up to that squared `length` and squared `slope` at
 * its middle, a series is good to 2e-4. A rough track needs only about 1e-2 of either.
 */
const LIMITS = { usual: { negligible: 24, length: 1.5, slope: 16 }, rough: { negligible: 10, length: 6, slope: 40 } };

/** ∫ exp(−χ²/2) along a side, times exp(`least`/2). χ² is `first` + 2 `slope` s + `length` s², for s from 0 to 1. */
function integrateSide(
  first: number,
  slope: number,
  length: number,
  least: number,
  limits: typeof LIMITS.usual,
): number {
  const m2 = (slope + 0.5 * length) ** 2;
  if (length < limits.length && m2 < limits.slope) {
    // The midpoint rule with its corrections, which are Hermite polynomials.
    const second = m2 - length;
    const fourth = m2 * (m2 - 6 * length) + 3 * length * length;
    const sixth = m2 * (m2 * (m2 - 15 * length) + 45 * length * length) - 15 * length * length * length;
    const middle = first + slope + 0.25 * length;
    return Math.exp(0.5 * (least - middle)) * (1 + second * (1 / 24) + fourth * (1 / 1920) + sixth * (1 / 322560));
  }
  const span = Math.sqrt(length);
  const from = slope / span;
  const logIntegral = 0.5 * (least - first + from * from) + LOG_ROOT_TWO_PI + logNormalInterval(from, from + span);
  return Math.exp(Math.min(logIntegral, Math.log(span))) / span;
}

/** For each side: χ² at its start, half its slope there, its squared length, its least χ², and its probability. */
const STRIDE = 5;
let sides = new Float64Array(0);

/** ∫ exp(−χ²/2) dP(M) over the stars of a track. */
export function alongTrack({ pieces, isRough }: Track, ellipsoid: Ellipsoid): Fit {
  const limits = isRough ? LIMITS.rough : LIMITS.usual;
  const { negligible } = limits;
  const { perMass, perRadius, perLambda, radiusTilt, lambdaTilt } = ellipsoid;
  let used = 0;
  let least = Number.POSITIVE_INFINITY;
  for (const piece of pieces) {
    const { mass, radius, weight } = piece;
    // Some theories have no Λ. Where it is not measured, any finite column serves.
    const lambda = perLambda === 0 ? radius : piece.lambda;
    if (sides.length < used + STRIDE * mass.length)
      sides = concatenate([sides, new Float64Array(2 * STRIDE * mass.length)]) as typeof sides;
    const middle = indexBelow(mass, ellipsoid.mass);
    // Outwards from the measured mass, until the mass alone is too far off.
    for (let direction = 1; direction >= -1; direction -= 2) {
      let i = direction > 0 ? middle : middle - 1;
      for (; i >= 0 && i < mass.length - 1; i += direction) {
        const u = (mass[i] - ellipsoid.mass) * perMass;
        const x = (mass[i + 1] - mass[i]) * perMass;
        const gap = Math.max(u, -u - x, 0);
        if (gap * gap > least + negligible) break;
        const v = (radius[i] - ellipsoid.radius) * perRadius + radiusTilt * u;
        const w = (lambda[i] - ellipsoid.lambda) * perLambda + lambdaTilt * u;
        const y = (radius[i + 1] - radius[i]) * perRadius + radiusTilt * x;
        const z = (lambda[i + 1] - lambda[i]) * perLambda + lambdaTilt * x;
        const first = u * u + v * v + w * w;
        const slope = u * x + v * y + w * z;
        const length = x * x + y * y + z * z;
        const nearest =
          slope >= 0 ? first : -slope >= length ? first + 2 * slope + length : first - (slope * slope) / length;
        if (!(nearest < least + negligible)) continue;
        if (nearest < least) least = nearest;
        sides[used++] = first;
        sides[used++] = slope;
        sides[used++] = length;
        sides[used++] = nearest;
        sides[used++] = weight * (mass[i + 1] - mass[i]);
      }
    }
  }
  if (used === 0) return IMPOSSIBLE;
  let sum = 0;
  for (let at = 0; at < used; at += STRIDE)
    if (sides[at + 3] <= least + negligible)
      sum += sides[at + 4] * integrateSide(sides[at], sides[at + 1], sides[at + 2], least, limits);
  return { logLikelihood: Math.log(sum) - 0.5 * least, miss: Math.sqrt(Math.max(least, 0)) };
}

function credible({ value, error }: Measured): Credible {
  return { low: value - NINETY * error, median: value, high: value + NINETY * error };
}

export function gaussianStar(origin: Origin, { mass, radius, lambda }: GaussianStar): Observation {
  const measured = [mass, radius, lambda].filter((each) => each !== undefined);
  const logPeak = -measured.reduce((sum, { error }) => sum + Math.log(error) + LOG_ROOT_TWO_PI, 0);
  const ellipsoid: Ellipsoid = {
    mass: mass.value,
    perMass: 1 / mass.error,
    radius: radius?.value ?? 0,
    perRadius: radius ? 1 / radius.error : 0,
    radiusTilt: 0,
    lambda: lambda?.value ?? 0,
    perLambda: lambda ? 1 / lambda.error : 0,
    lambdaTilt: 0,
  };
  const shown = ({ value, error }: Measured): string => `${short(value, 5)} ± ${short(error, 2)}`;
  const crosses = (["radius", "lambda"] as const).flatMap((second): Picture[] => {
    const value = { radius, lambda }[second];
    return value ? [{ kind: "cross", second, mass: credible(mass), value: credible(value) }] : [];
  });
  return {
    ...origin,
    kind: crosses.length > 0 ? "star" : "mass",
    description: [`${shown(mass)} M☉`, radius && `${shown(radius)} km`, lambda && `Λ = ${shown(lambda)}`]
      .filter(Boolean)
      .join(", "),
    content: [mass, radius, lambda].flatMap((each) => [each?.value ?? 0, each?.error ?? 0]),
    pictures: crosses.length > 0 ? crosses : [{ kind: "mass", mass: credible(mass) }],
    takesSparseTrack: !lambda,
    fit(track) {
      const { logLikelihood, miss } = alongTrack(track, ellipsoid);
      return { logLikelihood: logLikelihood + logPeak, miss };
    },
  };
}
