/** A star whose mass and radius, or mass and Λ, are known through samples of their posterior. */
import { short } from "../../../core/text.js";
import { DensityRatio, distinctSamples, findEdges, type Samples } from "../../../numerics/density.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import type { SecondObservable } from "../sensitivity.js";
import { type Cloud, sampledCloud, TAIL_WIDTH, withTail } from "./cloud.js";
import { alongTrack, type Ellipsoid } from "./gaussian-star.js";
import { IMPOSSIBLE, type Observation, type Origin } from "./observation.js";

/** In standard deviations: no cloud reaches further. */
const REACH = 8;
const MOST_STEPS = 1000;
/** Of the midpoint rule, in one width of the kernel. */
const STEPS_PER_KERNEL = { usual: 2, rough: 0.4 };

/** The cloud's coordinates are the mass and `second`. */
export function cloudStar(origin: Origin, second: SecondObservable, cloud: Cloud, description?: string): Observation {
  const { density, intervals } = cloud;
  const { frame } = density;
  const [peak] = density.levels([0.05]);
  const point = new Float64Array(2);
  const white = new Float64Array(2);
  const [lightest, heaviest] = [-REACH, REACH].map((reach) => {
    frame.colour([reach, 0], point);
    return point[0];
  });
  const perMass = (2 * REACH) / (heaviest - lightest);
  // Beside an integral this large, the tail adds less than half a per cent, and is not computed.
  const ample = (200 * Math.exp(cloud.logTail) * TAIL_WIDTH * Math.sqrt(2 * Math.PI)) / perMass;
  const place = (mass: number, value: number): Float64Array => {
    point[0] = mass;
    point[1] = value;
    return point;
  };
  const [centreMass, centre] = frame.mean;
  // The second white coordinate is (value − centre) perValue + tilt times the first.
  frame.whiten(place(centreMass, centre + 1), white);
  const perValue = white[1];
  frame.whiten(place(centreMass + 1 / perMass, centre), white);
  const tilt = white[1];
  const isRadius = second === "radius";
  const tail: Ellipsoid = {
    mass: centreMass,
    perMass: perMass / TAIL_WIDTH,
    radius: centre,
    perRadius: isRadius ? perValue / TAIL_WIDTH : 0,
    radiusTilt: isRadius ? tilt : 0,
    lambda: centre,
    perLambda: isRadius ? 0 : perValue / TAIL_WIDTH,
    lambdaTilt: isRadius ? 0 : tilt,
  };
  const across = (m: number, y: number): number => (y - centre) * perValue + tilt * (m - centreMass) * perMass;
  const [mass, value] = intervals;
  return {
    ...origin,
    kind: "star",
    description:
      description ??
      `${short(mass.median, 3)} M☉, ${second === "radius" ? `${short(value.median, 3)} km` : `Λ = ${short(value.median, 3)}`}`,
    pictures: [
      {
        kind: "cloud",
        second,
        mass,
        value,
        density: (m, y) => density.at(m, y),
        levels: (parts) => density.levels(parts),
      },
    ],
    table: density.table,
    takesSparseTrack: isRadius,
    fit(track) {
      let integral = 0;
      let highest = 0;
      const stepsPerSigma = (track.isRough ? STEPS_PER_KERNEL.rough : STEPS_PER_KERNEL.usual) / density.width;
      for (const piece of track.pieces) {
        const m = piece.mass;
        const y = isRadius ? piece.radius : piece.lambda;
        for (let i = indexBelow(m, lightest); i < m.length - 1 && m[i] < heaviest; i++) {
          const before = across(m[i], y[i]);
          const after = across(m[i + 1], y[i + 1]);
          if (Math.min(before, after) > REACH || Math.max(before, after) < -REACH) continue;
          const low = Math.max(m[i], lightest);
          const span = Math.min(m[i + 1], heaviest) - low;
          const perSide = 1 / (m[i + 1] - m[i]);
          const length = span * (perMass + Math.abs(after - before) * perSide);
          const steps = Math.min(Math.ceil(length * stepsPerSigma), MOST_STEPS);
          const slope = (y[i + 1] - y[i]) * perSide;
          const step = span / steps;
          for (let k = 0; k < steps; k++) {
            const here = low + (k + 0.5) * step;
            const height = density.at(here, y[i] + slope * (here - m[i]));
            integral += piece.weight * height * step;
            if (height > highest) highest = height;
          }
        }
      }
      return withTail(cloud, peak, integral, highest, integral > ample ? IMPOSSIBLE : alongTrack(track, tail));
    },
  };
}

export const STAR_PRIORS = ["flat", "compactness"] as const;

/** The samples' prior is flat in the mass, and in the second coordinate or else in M/R. */
export function sampledStar(
  origin: Origin,
  second: SecondObservable,
  given: Samples,
  kind: (typeof STAR_PRIORS)[number] = "flat",
): Observation {
  const samples = distinctSamples(given);
  const edges = samples.columns.map((column) => findEdges(column, samples.weights));
  const [mass, value] = samples.columns.map((column) => column.reduce((sum, x, i) => sum + x * samples.weights[i], 0));
  const prior = (point: Float64Array): number =>
    kind === "flat" ? 1 : (Math.max(point[0], 0) / mass) * (value / Math.max(point[1], 1)) ** 2;
  return cloudStar(origin, second, sampledCloud(new DensityRatio(samples, { edges, prior }), samples, 1));
}
