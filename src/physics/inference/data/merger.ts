/**
 * A merger of two neutron stars. Its density is taken over the mass ratio q, the combined deformability Λ̃ and the
 * heavier star's part of Λ̃. There the data constrain mainly one coordinate, and all edges are those of a box.
 */

import { short } from "../../../core/text.js";
import { DensityRatio, distinctSamples, findEdges, type Interval, type Samples } from "../../../numerics/density.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { type Credible, credibleInterval } from "../../../numerics/quantiles.js";
import { resample, weightedMoments } from "../../../numerics/weights.js";
import { primaryPerChirp, primaryWeight, secondaryWeight } from "../../stars/pairs.js";
import { holds, lambdaOnSide, type Piece } from "../track.js";
import { type Cloud, sampledCloud, TAIL_WIDTH, withTail } from "./cloud.js";
import { type Fit, IMPOSSIBLE, type Observation, type Origin } from "./observation.js";

/** The chirp mass in the source frame, which is measured far better than all else, and independently of q. */
export interface Chirp {
  readonly mass: number;
  /** The standard deviation of its logarithm. */
  readonly spread: number;
  /** The samples' Λ goes as this power of their chirp mass. The cloud is that at the mean. */
  readonly trend: number;
}

export function computeChirpMass(mass1: number, mass2: number): number {
  return (mass1 * mass2) ** 0.6 / (mass1 + mass2) ** 0.2;
}

const RATIO_NODES = { usual: 64, rough: 8 };
/** Gauss–Hermite nodes and weights. One node does where the chirp mass is known to this part. */
const SHARP_CHIRP = 3e-3;
const CHIRP_NODES = [
  [-Math.sqrt(3), 1 / 6],
  [0, 2 / 3],
  [Math.sqrt(3), 1 / 6],
];

/** The side that holds a mass, by a walk from a side nearby. The piece must hold it. */
function sideNear({ mass }: Piece, start: number, wanted: number): number {
  let i = start;
  while (mass[i] > wanted) i--;
  while (mass[i + 1] <= wanted) i++;
  return i;
}

/** The mass ratio is integrated over `ratios`. */
export function cloudMerger(
  origin: Origin,
  cloud: Cloud,
  chirp: Chirp,
  [least, most]: Interval,
  description: string,
): Observation {
  const { density, intervals } = cloud;
  const [peak] = density.levels([0.05]);
  const [usualNodes, roughNodes] = [RATIO_NODES.usual, RATIO_NODES.rough].map((count) =>
    (chirp.spread < SHARP_CHIRP ? [[0, 1]] : CHIRP_NODES).flatMap(([deviate, share]) =>
      Array.from({ length: count }, (_, i) => {
        const q = least + ((i + 0.5) * (most - least)) / count;
        const factor = Math.exp(deviate * chirp.spread);
        const [a1, a2] = [primaryWeight(q), secondaryWeight(q)].map((a) => a * factor ** -chirp.trend);
        const mass1 = chirp.mass * factor * primaryPerChirp(q);
        return { q, mass1, mass2: q * mass1, a1, a2, share: (share * (most - least)) / count };
      }),
    ),
  );
  const point = new Float64Array(3);
  const white = new Float64Array(3);
  /** The three coordinates and the weight of each pair of stars in the last fit. */
  let pairs = new Float64Array(0);
  // Beside an integral this large, the tail adds less than half a per cent, and is not computed.
  const ample = 200 * Math.exp(cloud.logTail) * (most - least);
  const tailFit = (used: number): Fit => {
    let sum = 0;
    let nearest = Number.POSITIVE_INFINITY;
    for (let at = 0; at < used; at += 4) {
      for (let k = 0; k < 3; k++) point[k] = pairs[at + k];
      // It is summed relative to its largest term, which may be far below the range of a double.
      const squared = density.frame.whiten(point, white) / TAIL_WIDTH ** 2;
      if (squared < nearest) {
        sum = sum * Math.exp(0.5 * (squared - nearest)) + pairs[at + 3];
        nearest = squared;
      } else sum += pairs[at + 3] * Math.exp(0.5 * (nearest - squared));
    }
    return { logLikelihood: Math.log(sum) - 0.5 * nearest, miss: Math.sqrt(nearest) };
  };
  const equalMass = chirp.mass * primaryPerChirp(1);
  const mass: Credible = { low: equalMass, median: equalMass, high: equalMass };
  return {
    ...origin,
    kind: "merger",
    description,
    // Λ̃ is close to the Λ of two equal stars with this chirp mass.
    pictures: [{ kind: "cross", second: "lambda", mass, value: intervals[1] }],
    pair: { chirpMass: chirp.mass, massRatio: intervals[0] },
    table: density.table,
    takesSparseTrack: true,
    fit({ pieces, isRough }) {
      const nodes = isRough ? roughNodes : usualNodes;
      let integral = 0;
      let highest = 0;
      let used = 0;
      if (pairs.length < 4 * nodes.length * pieces.length ** 2)
        pairs = new Float64Array(4 * nodes.length * pieces.length ** 2);
      for (const first of pieces) {
        for (const second of pieces) {
          let i = indexBelow(first.mass, nodes[0].mass1);
          let j = indexBelow(second.mass, nodes[0].mass2);
          for (const { q, mass1, mass2, a1, a2, share } of nodes) {
            if (!holds(first, mass1) || !holds(second, mass2)) continue;
            i = sideNear(first, i, mass1);
            j = sideNear(second, j, mass2);
            const primary = a1 * lambdaOnSide(first, i, mass1);
            const combined = primary + a2 * lambdaOnSide(second, j, mass2);
            const weight = share * first.weight * second.weight;
            const height = density.at(q, combined, primary / combined);
            integral += weight * height;
            if (height > highest) highest = height;
            pairs[used++] = q;
            pairs[used++] = combined;
            pairs[used++] = primary / combined;
            pairs[used++] = weight;
          }
        }
      }
      if (used === 0) return IMPOSSIBLE;
      return withTail(cloud, peak, integral, highest, integral > ample ? IMPOSSIBLE : tailFit(used));
    },
  };
}

export const MERGER_PRIORS = ["flat", "chirp-mass"] as const;

/**
 * The columns are m₁ ≥ m₂ in the source frame, Λ₁ and Λ₂. The samples' prior is flat in Λ₁ and Λ₂, and in the two
 * masses or else in the chirp mass and q.
 */
export function sampledMerger(
  origin: Origin,
  given: Samples,
  kind: (typeof MERGER_PRIORS)[number] = "flat",
): Observation {
  const { columns, weights } = distinctSamples(given);
  const [mass1, mass2, lambda1, lambda2] = columns;
  const ratio = mass1.map((mass, i) => mass2[i] / mass);
  const logChirp = mass1.map((mass, i) => Math.log(computeChirpMass(mass, mass2[i])));
  const primary = lambda1.map((value, i) => primaryWeight(ratio[i]) * value);
  const secondary = lambda2.map((value, i) => secondaryWeight(ratio[i]) * value);
  const combined = primary.map((value, i) => value + secondary[i]);
  const { mean, covariance } = weightedMoments([logChirp, combined], weights);
  const spread = Math.sqrt(covariance.get(0, 0));
  const trend = spread < SHARP_CHIRP ? 0 : covariance.get(0, 1) / (spread * spread * mean[1]);
  const samples = {
    columns: [
      ratio,
      combined.map((value, i) => value * Math.exp(trend * (mean[0] - logChirp[i]))),
      primary.map((value, i) => value / combined[i] || 0),
    ],
    weights,
  };

  const [most1, most2] = [lambda1, lambda2].map((lambda) => findEdges(lambda, weights)[1]);
  const [leastRatio, mostRatio] = findEdges(ratio, weights);
  // dΛ₁ dΛ₂ = Λ̃ dΛ̃ du/(a₁a₂), and dm₁ dm₂ ∝ m₁² dℳ dq.
  const prior = (point: ArrayLike<number>): number => {
    const a1 = primaryWeight(point[0]);
    const a2 = secondaryWeight(point[0]);
    if (point[1] * point[2] > a1 * most1 || point[1] * (1 - point[2]) > a2 * most2) return 0;
    return (point[1] / (a1 * a2)) * (kind === "flat" ? 1 : (primaryPerChirp(1) / primaryPerChirp(point[0])) ** 2);
  };
  const ratios: Interval = [Math.max(leastRatio, 0.05), Math.min(mostRatio, 1)];
  const density = new DensityRatio(samples, { edges: [ratios, [0, Number.POSITIVE_INFINITY], [0, 1]], prior });
  const [q, centre] = density.frame.mean;
  const cloud = sampledCloud(density, samples, centre / (primaryWeight(q) * secondaryWeight(q)));

  const margin = 3 * density.width * Math.sqrt(weightedMoments([ratio], weights).covariance.get(0, 0));
  const covered: Interval = [
    Math.max(ratio.reduce((a, b) => Math.min(a, b)) - margin, ratios[0]),
    Math.min(ratio.reduce((a, b) => Math.max(a, b)) + margin, ratios[1]),
  ];
  const { median } = credibleInterval(resample(weights, 20000).map((i) => logChirp[i]));
  const description = `chirp mass ${short(Math.exp(median), 4)} M☉, Λ̃ = ${short(cloud.intervals[1].median, 3)}`;
  return cloudMerger(origin, cloud, { mass: Math.exp(mean[0]), spread, trend }, covered, description);
}
