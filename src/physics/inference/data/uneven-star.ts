/** A star whose errors differ upwards and downwards. Each value is a median, and its errors reach the 16th and 84th percentile. */

import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { logNormalInterval, logSum } from "../../../numerics/normal.js";
import type { SecondObservable } from "../sensitivity.js";
import { QUOTED_SAMPLES, type QuotedInterval, quotedCloud, skewedNormal, TAIL_WIDTH } from "./cloud.js";
import { gaussianStar } from "./gaussian-star.js";
import type { Observation, Origin } from "./observation.js";
import { cloudStar } from "./sampled-star.js";

export interface Uneven {
  readonly value: number;
  readonly plus: number;
  readonly minus: number;
}

/** Deviates are held within this, so that the far tail stays a number. */
const FURTHEST = 30;

export function asInterval({ value, plus, minus }: Uneven): QuotedInterval {
  return { median: value, plus, minus, sigmas: 1 };
}

export function showUneven({ value, plus, minus }: Uneven): string {
  return plus === minus
    ? `${short(value, 5)} ± ${short(plus, 4)}`
    : `${short(value, 5)} +${short(plus, 4)} −${short(minus, 4)}`;
}

function contentOf(...measured: (Uneven | undefined)[]): number[] {
  return measured.flatMap((each) => (each ? [each.value, each.plus, each.minus] : [0]));
}

/** The mass of a pulsar. With equal errors it is Gaussian. */
export function unevenMass(origin: Origin, mass: Uneven): Observation {
  const { value, plus, minus } = mass;
  if (plus === minus) return gaussianStar(origin, { mass: { value, error: plus } });
  const { deviate, interval } = skewedNormal(asInterval(mass));
  const held = (each: number): number => clamp(deviate(each), -FURTHEST, FURTHEST);
  // The skewed distribution ends on its short side, so it gets the tail of a cloud.
  const tail = gaussianStar(origin, { mass: { value, error: 0.5 * TAIL_WIDTH * (plus + minus) } });
  return {
    ...origin,
    kind: "mass",
    description: `${showUneven(mass)} M☉`,
    content: contentOf(mass),
    pictures: [{ kind: "mass", mass: interval }],
    takesSparseTrack: true,
    fit(track) {
      const far = tail.fit(track);
      let logLikelihood = far.logLikelihood - Math.log(QUOTED_SAMPLES);
      let miss = Math.sqrt(far.miss ** 2 + 2 * Math.log(QUOTED_SAMPLES));
      for (const { mass: masses, weight } of track.pieces) {
        const low = held(masses[0]);
        const high = held(masses[masses.length - 1]);
        if (high > low) logLikelihood = logSum(logLikelihood, Math.log(weight) + logNormalInterval(low, high));
        miss = Math.min(miss, Math.max(low, -high, 0));
      }
      return { logLikelihood, miss };
    },
  };
}

/** The mass and the radius or Λ, without correlation. */
export function unevenStar(origin: Origin, mass: Uneven, second: SecondObservable, value: Uneven): Observation {
  const description = `${showUneven(mass)} M☉, ${second === "radius" ? `${showUneven(value)} km` : `Λ = ${showUneven(value)}`}`;
  return {
    ...cloudStar(origin, second, quotedCloud([mass, value].map(asInterval)), description),
    content: second === "radius" ? contentOf(mass, value) : contentOf(mass, undefined, value),
  };
}
