/** Weighted samples. */
import { Matrix } from "ml-matrix";

export function sumAll(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Weights that sum to 1 from their logarithms, and the logarithm of their mean. One at least must be finite. */
export function fromLogarithms(logarithms: ArrayLike<number>): { weights: Float64Array; logMean: number } {
  const weights = new Float64Array(logarithms.length);
  let largest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < weights.length; i++) largest = Math.max(largest, logarithms[i]);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(logarithms[i] - largest);
  const sum = sumAll(weights);
  for (let i = 0; i < weights.length; i++) weights[i] /= sum;
  return { weights, logMean: largest + Math.log(sum / weights.length) };
}

/** The number of equal samples that are worth as much (Kish 1965). */
export function effectiveCount(weights: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < weights.length; i++) squares += weights[i] * weights[i];
  return sumAll(weights) ** 2 / squares;
}

/** `count` rising indices, each as often as its weight asks to within one: systematic resampling. */
export function resample(weights: ArrayLike<number>, count: number, offset = 0.5): number[] {
  const step = sumAll(weights) / count;
  let last = weights.length - 1;
  while (last > 0 && weights[last] === 0) last--;
  let index = 0;
  let reached = weights[0];
  const picks: number[] = [];
  for (let i = 0; i < count; i++) {
    while (reached <= (i + offset) * step && index < last) reached += weights[++index];
    picks.push(index);
  }
  return picks;
}

/** Σ a (b − centre), in two sums that the processor can overlap. */
function momentAbout(a: Float64Array, b: Float64Array, centre: number): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < a.length; i += 2) {
    even += a[i] * (b[i] - centre);
    odd += a[i + 1] * (b[i + 1] - centre);
  }
  return even + odd + (i < a.length ? a[i] * (b[i] - centre) : 0);
}

/** The mean and the covariance of points that are given as one column for each coordinate. */
export function weightedMoments(
  columns: readonly Float64Array[],
  weights: Float64Array,
): { mean: number[]; covariance: Matrix } {
  const total = sumAll(weights);
  const mean = columns.map((column) => momentAbout(weights, column, 0) / total);
  const covariance = new Matrix(columns.length, columns.length);
  const weighted = new Float64Array(weights.length);
  for (const [j, column] of columns.entries()) {
    const centre = mean[j];
    for (let i = 0; i < weights.length; i++) weighted[i] = weights[i] * (column[i] - centre);
    for (let k = 0; k <= j; k++) {
      const value = momentAbout(weighted, columns[k], mean[k]) / total;
      covariance.set(j, k, value).set(k, j, value);
    }
  }
  return { mean, covariance };
}

/**
 * The effective number of samples of one quantity, from how far the means of its groups scatter: the batch-means
 * estimate, with independent chains for the batches. Missing values are left out.
 */
export function effectiveByGroup(values: ArrayLike<number>, groups: ArrayLike<number>): number {
  let count = 0;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    count++;
    sum += values[i];
  }
  const mean = sum / count;
  const totals = new Map<number, number>();
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    squares += (values[i] - mean) ** 2;
    totals.set(groups[i], (totals.get(groups[i]) ?? 0) + values[i] - mean);
  }
  // A quantity that does not vary says nothing of the mixing.
  if (!(squares > 1e-20 * count * mean * mean)) return values.length;
  let scatter = 0;
  for (const total of totals.values()) scatter += total * total;
  return Math.max((values.length * squares * (1 - 1 / totals.size)) / scatter || 0, 1);
}
