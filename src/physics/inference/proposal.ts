/** A mixture of Gaussians on the unit cube, fitted to the particles of a sampler, from which it draws new ones. */

import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { clamp } from "../../core/numbers.js";
import type { Cube } from "../../numerics/cube.js";
import { Gaussian } from "../../numerics/gaussian.js";
import { sumAll, weightedMoments } from "../../numerics/weights.js";

const MOST_COMPONENTS = 12;
/** Of the fit. In many dimensions they are dear, and its few components soon settle. */
const ROUNDS = { most: 10, fewest: 4, timesDimension: 100 };
/** Two components cover all points and more, so that no corner of the posterior is proposed too rarely. */
const WIDE = [
  { share: 0.15, variance: 1.6 },
  { share: 0.15, variance: 8 },
];
/** The others are made wider than their fit, since a proposal that is too narrow errs, and one too wide only wastes. */
const FITTED_VARIANCE = 1.5;
/** A small cluster borrows this many points' worth of the covariance of all, for each dimension. */
const BORROWED = 0.3;

/** A component whose logarithm lies this far below another adds nothing to the density. */
const NEGLIGIBLE = 25;

/** With this, a direction whose variance is 1/12 is proposed four times as widely. */
const FLATNESS = 9;

/** The rest keeps a proposal a little wider than a normal prior. */
const RESTORED = 0.95;

interface Component {
  readonly share: number;
  readonly gaussian: Gaussian;
}

/**
 * A covariance to propose with. Along a direction that the data leave flat, the cube itself holds the variance
 * at 1/12, and a wider Gaussian cut off at its faces is the better fit.
 */
function widened(covariance: Matrix, factor: number): Matrix {
  const { realEigenvalues, eigenvectorMatrix: axes } = new EigenvalueDecomposition(covariance, {
    assumeSymmetric: true,
  });
  const least = 1e-13 * Math.max(...realEigenvalues, 1e-15);
  const variances = realEigenvalues.map(
    (value) => Math.max(factor * value, least) / Math.max(1 - FLATNESS * value, 0.25),
  );
  const product = axes.mmul(Matrix.diag(variances)).mmul(axes.transpose());
  return product.add(product.transpose()).div(2);
}

/** Takes back the widening where a normal prior alone sets the width. Only what the data add is weakened by `factor`. */
function withinPrior(covariance: Matrix, factor: number, { precisions }: Cube): Matrix {
  if (precisions.every((precision) => precision === 0)) return covariance;
  const restored = Matrix.diag(precisions.map((precision) => RESTORED * precision * (1 - 1 / factor)));
  const result = inverse(inverse(covariance).add(restored));
  return result.add(result.transpose()).div(2);
}

interface Cluster {
  readonly share: number;
  readonly mean: readonly number[];
  readonly covariance: Matrix;
}

/** Distinct points, and how often each was given. */
function countRepeats(given: readonly Float64Array[]): { points: Float64Array[]; repeats: Float64Array } {
  const counts = new Map<Float64Array, number>();
  for (const point of given) counts.set(point, (counts.get(point) ?? 0) + 1);
  return { points: [...counts.keys()], repeats: Float64Array.from(counts.values()) };
}

/** For each cluster, its part of the repeats of each point. */
function shareAmong(
  clusters: readonly Cluster[],
  points: readonly Float64Array[],
  repeats: Float64Array,
): Float64Array[] {
  const memberships: Float64Array[] = [];
  const totals = new Float64Array(points.length);
  for (const { share, mean, covariance } of clusters) {
    const gaussian = new Gaussian(mean, covariance);
    const values = new Float64Array(points.length);
    for (let i = 0; i < points.length; i++) {
      values[i] = share * Math.exp(gaussian.logDensity(points[i])) + 1e-300;
      totals[i] += values[i];
    }
    memberships.push(values);
  }
  for (const values of memberships)
    for (let i = 0; i < points.length; i++) values[i] = repeats[i] * (values[i] / totals[i]);
  return memberships;
}

export class Proposal {
  readonly #components: readonly Component[];

  /** Expectation–maximisation, with as many components as `independent` points can determine. */
  constructor(pool: readonly Float64Array[], cube: Cube, independent: number) {
    const { dimension } = cube;
    const { points, repeats } = countRepeats(pool);
    const columns = Array.from({ length: dimension }, () => new Float64Array(points.length));
    for (let i = 0; i < points.length; i++) for (let k = 0; k < dimension; k++) columns[k][i] = points[i][k];
    const whole = weightedMoments(columns, repeats);
    // A component has d(d + 3)/2 numbers.
    const count = Math.min(Math.ceil(independent / (0.7 * dimension * (dimension + 3) + 10)), MOST_COMPONENTS);
    const spread = (covariance: Matrix, factor: number): Matrix =>
      withinPrior(widened(covariance, factor), factor, cube);
    let clusters: Cluster[] = Array.from({ length: count }, (_, c) => ({
      share: 1 / count,
      mean: Array.from(pool[Math.floor(((c + 0.5) * pool.length) / count)].subarray(0, dimension)),
      covariance: Matrix.mul(whole.covariance, 0.5),
    }));
    const rounds = count > 1 ? clamp(ROUNDS.timesDimension / dimension, ROUNDS.fewest, ROUNDS.most) : 1;
    for (let round = 0; round < rounds; round++) {
      clusters = shareAmong(clusters, points, repeats)
        .filter((weights) => sumAll(weights) > 1)
        .map((weights) => {
          const { mean, covariance } = weightedMoments(columns, weights);
          const share = sumAll(weights) / pool.length;
          const borrowed = (BORROWED * dimension) / (BORROWED * dimension + share * independent);
          return { share, mean, covariance: covariance.mul(1 - borrowed).add(Matrix.mul(whole.covariance, borrowed)) };
        });
    }
    const scale = (1 - sumAll(WIDE.map(({ share }) => share))) / sumAll(clusters.map(({ share }) => share));
    this.#components = [
      ...clusters.map(({ share, mean, covariance }) => ({
        share: scale * share,
        gaussian: new Gaussian(mean, spread(covariance, FITTED_VARIANCE)),
      })),
      ...WIDE.map(({ share, variance }) => ({
        share,
        gaussian: new Gaussian(whole.mean, spread(whole.covariance, variance)),
      })),
    ];
  }

  /** The density of `draw`, at a point of the cube. */
  logDensity(point: Float64Array): number {
    // The wide components come last, and are met first. The others are summed relative to the largest so far.
    let largest = Number.NEGATIVE_INFINITY;
    let sum = 0;
    for (let c = this.#components.length - 1; c >= 0; c--) {
      const { share, gaussian } = this.#components[c];
      const logarithm = gaussian.logDensity(point);
      if (logarithm < largest - NEGLIGIBLE) continue;
      const weight = share * gaussian.gainInCube(point);
      sum =
        logarithm > largest
          ? sum * Math.exp(largest - logarithm) + weight
          : sum + weight * Math.exp(logarithm - largest);
      largest = Math.max(largest, logarithm);
    }
    return largest + Math.log(sum);
  }

  /** Writes a point of the cube. Now and then it fails, and returns false. */
  draw(random: () => number, point: Float64Array): boolean {
    let c = 0;
    for (let left = random(); c < this.#components.length - 1 && left >= this.#components[c].share; c++)
      left -= this.#components[c].share;
    return this.#components[c].gaussian.drawInCube(random, point);
  }
}
