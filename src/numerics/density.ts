/**
 * A kernel estimate of the density of samples over that of their prior, tabulated for look-ups.
 *
 * It is the smoothed samples over the smoothed prior. The prior is zero past an edge, so nothing leaks over one.
 * One multiplicative correction then removes the widening by the kernel (Jones, Linton & Nielsen 1995).
 */
import { clamp } from "../core/numbers.js";
import { gather } from "./allocation.js";
import { Gaussian } from "./gaussian.js";
import { type Extent, Lattice } from "./lattice.js";
import { effectiveCount, resample, sumAll, weightedMoments } from "./weights.js";

export interface Samples {
  /** One for each coordinate. */
  readonly columns: readonly Float64Array[];
  readonly weights: Float64Array;
}

export type Interval = readonly [low: number, high: number];

export interface SampleDomain {
  /** The hard edges of each coordinate, which are infinite where it has none. */
  readonly edges: readonly Interval[];
  /** The density of the prior inside the edges, 1 unless given. */
  prior?(point: Float64Array): number;
  /** Keeps the kernel that suits a Gaussian, for samples so correlated that cross-validation would chase their noise. */
  readonly smooth?: boolean;
}

/** In standard deviations: the grid ends here, whatever outliers there are. */
const FARTHEST = 8;
const MOST_NODES = 1.5e6;
/** Draws of the samples, for the levels of the estimate. */
const RANKED = 10000;
/** A Gaussian tail has about two samples within this many standard deviations of its last; an edge has many. */
const EDGE_WINDOW = 0.2;
const EDGE_SAMPLES = 15;
/** The corrected estimate has less bias than the plain one, and so does best with a kernel this much wider. */
const WIDENING = 1.4;

/** The same samples with weights that sum to 1, without the negligible ones, and with repeats merged. */
export function distinctSamples({ columns, weights }: Samples): Samples {
  const least = (1e-6 * sumAll(weights)) / weights.length;
  const kept: number[] = [];
  const merged = new Float64Array(weights.length);
  // Repeats are found by a number that mixes their coordinates. The rare others that share it take the next.
  const places = new Map<number, number>();
  const isSame = (a: number, b: number): boolean => columns.every((column) => column[a] === column[b]);
  for (let i = 0; i < weights.length; i++) {
    if (!(weights[i] > least)) continue;
    let key = 0;
    for (const column of columns) key = Math.PI * key + column[i];
    let place = places.get(key);
    while (place !== undefined && !isSame(i, kept[place])) {
      key += Math.abs(key) * 1e-9 + 1;
      place = places.get(key);
    }
    if (place === undefined) {
      place = kept.push(i) - 1;
      places.set(key, place);
    }
    merged[place] += weights[i];
  }
  const total = sumAll(merged);
  return {
    columns: columns.map((column) => gather(column, kept)),
    weights: merged.slice(0, kept.length).map((weight) => weight / total),
  };
}

/** The largest of the values times `side`. */
function farthest(values: Float64Array, side: number): number {
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) if (side * values[i] > most) most = side * values[i];
  return most;
}

/** Where distinct samples of one coordinate stop abruptly, as at the end of their prior. Infinite where they thin out. */
export function findEdges(values: Float64Array, weights: Float64Array): Interval {
  const window = EDGE_WINDOW * Math.sqrt(weightedMoments([values], weights).covariance.get(0, 0));
  const [low, high] = [-1, 1].map((side) => {
    const extreme = side * farthest(values, side);
    let near = 0;
    for (let i = 0; i < values.length; i++) if (Math.abs(values[i] - extreme) <= window) near++;
    return near >= EDGE_SAMPLES ? extreme + (side * window) / near : side * Number.POSITIVE_INFINITY;
  });
  return [low, high];
}

/** In place. It gives 0 where the divisor is not positive. */
function divide(values: Float64Array, divisors: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = divisors[i] > 0 ? values[i] / divisors[i] : 0;
  return values;
}

/** The outcome of a fit, as plain data that can be sent to another thread. */
export interface DensityTable {
  /** The moments of the samples, by which they are known again. */
  readonly key: string;
  readonly extent: Extent;
  readonly width: number;
  readonly values: Float64Array;
}

let adopted: readonly DensityTable[] = [];

/** For a thread that is about to read the same samples as another has. It will take these tables, and not fit them again. */
export function adoptDensities(tables: readonly DensityTable[]): void {
  adopted = tables;
}

interface Pilot {
  readonly extent: Extent;
  readonly lattice: Lattice;
  readonly width: number;
  readonly prior: Float64Array;
  readonly smoothPrior: Float64Array;
  readonly ratio: Float64Array;
}

/** In two or three dimensions. In two, the third coordinate is 0. */
export class DensityRatio {
  /** With the mean and the covariance of the samples. The grid lies in its white coordinates. */
  readonly frame: Gaussian;
  /** The standard deviation of the kernel, in those coordinates. */
  readonly width: number;
  readonly table: DensityTable;
  readonly #domain: SampleDomain;
  readonly #deviations: readonly number[];
  /** The samples in white coordinates. */
  readonly #points: readonly Float64Array[];
  readonly #weights: Float64Array;
  readonly #lattice: Lattice;
  readonly #values: Float64Array;
  /** For `at`: the mean, the lower triangle of the whitening matrix by rows, and the six edges. */
  readonly #map = new Float64Array(15);

  /** The samples must be distinct, with weights that sum to 1, and must not lie in a plane. */
  constructor({ columns, weights }: Samples, domain: SampleDomain) {
    const dimension = columns.length;
    const { mean, covariance } = weightedMoments(columns, weights);
    this.frame = new Gaussian(mean, covariance);
    this.#domain = domain;
    this.#deviations = covariance.diag().map(Math.sqrt);
    this.#weights = weights;
    this.#points = [0, 1, 2].map(() => new Float64Array(weights.length));
    const point = new Float64Array(dimension);
    const white = new Float64Array(dimension);
    for (let i = 0; i < weights.length; i++) {
      for (let k = 0; k < dimension; k++) point[k] = columns[k][i];
      this.frame.whiten(point, white);
      for (let k = 0; k < dimension; k++) this.#points[k][i] = white[k];
    }
    this.#map.set(mean);
    for (let k = 0; k < dimension; k++) {
      point.set(mean);
      point[k] += this.#deviations[k];
      this.frame.whiten(point, white);
      for (let j = k; j < dimension; j++) this.#map[3 + (j * (j + 1)) / 2 + k] = white[j] / this.#deviations[k];
    }
    this.#map.set(domain.edges.flat(), 9);

    const key = JSON.stringify([weights.length, mean, covariance]);
    const known = adopted.filter((table) => table.key === key);
    // The same samples may come twice, with two priors.
    this.table = known.length === 1 ? known[0] : { key, ...this.#fit() };
    this.width = this.table.width;
    this.#lattice = new Lattice(this.table.extent);
    this.#values = this.table.values;
  }

  #fit(): Omit<DensityTable, "key"> {
    const dimension = this.#deviations.length;
    const { smooth } = this.#domain;
    // From the width that suits a Gaussian (Scott 1992) downwards, for as long as cross-validation gains.
    let width = effectiveCount(this.#weights) ** (-1 / (dimension + 4));
    for (let score = smooth ? 0 : this.#score(width), tries = 0; !smooth && tries < 6; tries++) {
      const narrower = this.#score(0.7 * width);
      if (!(narrower < score)) break;
      width = 0.7 * width;
      score = narrower;
    }
    const pilot = this.#pilot(WIDENING * width, dimension > 2 ? 2.5 : 5);
    return { extent: pilot.extent, width: pilot.width, values: this.#corrected(pilot) };
  }

  #atSamples(lattice: Lattice, values: Float64Array): Float64Array {
    const [x, y, z] = this.#points;
    const found = new Float64Array(x.length);
    for (let i = 0; i < x.length; i++) found[i] = lattice.interpolate(values, x[i], y[i], z[i]);
    return found;
  }

  /** The prior's probability in the cell around each node. An edge cuts a cell in part. */
  #tabulatePrior({ size, step, first, counts }: Lattice): Float64Array {
    const { edges, prior } = this.#domain;
    const point = new Float64Array(edges.length);
    const white = new Float64Array(3);
    const volume = (step / Math.sqrt(2 * Math.PI)) ** edges.length * Math.exp(-this.frame.logPeak);
    const values = new Float64Array(size);
    for (let node = 0; node < size; node++) {
      const row = (node / counts[0]) | 0;
      white[0] = first[0] + step * (node - row * counts[0]);
      white[1] = first[1] + step * (row % counts[1]);
      white[2] = first[2] + step * ((row / counts[1]) | 0);
      this.frame.colour(white, point);
      let inside = volume;
      for (let k = 0; k < edges.length && inside > 0; k++) {
        const low = this.#map[9 + 2 * k];
        const high = this.#map[10 + 2 * k];
        const depth = Math.min(point[k] - low, high - point[k]) / (step * this.#deviations[k]);
        if (depth >= 0.5) continue;
        inside *= Math.max(0.5 + depth, 0);
        point[k] = clamp(point[k], low, high);
      }
      values[node] = inside > 0 && prior ? inside * prior(point) : inside;
    }
    return values;
  }

  /** The smoothed samples, with these weights, over the smoothed prior. */
  #smoothed({ lattice, width, smoothPrior }: Omit<Pilot, "ratio">, weights: Float64Array): Float64Array {
    const [x, y, z] = this.#points;
    const counts = new Float64Array(lattice.size);
    for (let i = 0; i < x.length; i++) lattice.deposit(counts, x[i], y[i], z[i], weights[i]);
    return divide(lattice.smooth(counts, width), smoothPrior);
  }

  /** The plain estimate. Its kernel is widened if it would take too many nodes. */
  #pilot(wanted: number, nodesPerWidth: number): Pilot {
    const points = this.#points.slice(0, this.#deviations.length);
    const [low, high] = [-1, 1].map((side) =>
      points.map((column) => side * (Math.min(farthest(column, side), FARTHEST) + 3 * wanted)),
    );
    const volume = low.reduce((product, first, k) => product * (high[k] - first), 1);
    const step = Math.max(wanted / nodesPerWidth, (volume / MOST_NODES) ** (1 / low.length));
    const extent = { low, high, step };
    const lattice = new Lattice(extent);
    const width = Math.max(wanted, 1.5 * step);
    const prior = this.#tabulatePrior(lattice);
    const grid = { extent, lattice, width, prior, smoothPrior: lattice.smooth(prior.slice(), width) };
    return { ...grid, ratio: this.#smoothed(grid, this.#weights) };
  }

  /** The integrated squared error up to a constant, with each sample left out in turn (Rudemo 1982; Bowman 1984). */
  #score(wanted: number): number {
    const { lattice, width, prior, smoothPrior, ratio } = this.#pilot(wanted, 1.5);
    // Depositing and interpolating each widen the kernel a little.
    const own = (2 * Math.PI * ((width / lattice.step) ** 2 + 1 / 3)) ** (-0.5 * this.#deviations.length);
    let score = 0;
    for (let node = 0; node < ratio.length; node++) score += ratio[node] * ratio[node] * prior[node];
    const values = this.#atSamples(lattice, ratio);
    const priors = this.#atSamples(lattice, smoothPrior);
    const weights = this.#weights;
    for (let i = 0; i < values.length; i++)
      if (values[i] > 0) score -= 2 * weights[i] * (values[i] - (weights[i] * own) / priors[i]);
    return score;
  }

  #corrected(pilot: Pilot): Float64Array {
    const { lattice, prior, ratio } = pilot;
    const values = this.#smoothed(pilot, divide(this.#weights.slice(), this.#atSamples(lattice, ratio)));
    let total = 0;
    for (let node = 0; node < values.length; node++) {
      values[node] *= ratio[node];
      total += values[node] * prior[node];
    }
    for (let node = 0; node < values.length; node++) values[node] /= total;
    return values;
  }

  /** It is 0 past an edge, and a few kernels away from the last sample. */
  at(x: number, y: number, z = 0): number {
    const m = this.#map;
    if (!(x >= m[9] && x <= m[10] && y >= m[11] && y <= m[12] && z >= m[13] && z <= m[14])) return 0;
    const u = x - m[0];
    const v = y - m[1];
    const w = z - m[2];
    return this.#lattice.interpolate(this.#values, m[3] * u, m[4] * u + m[5] * v, m[6] * u + m[7] * v + m[8] * w);
  }

  /** The levels of the estimate above which these parts of the samples lie. */
  levels(parts: readonly number[]): number[] {
    const values = this.#atSamples(this.#lattice, this.#values);
    const sorted = gather(values, resample(this.#weights, RANKED)).sort();
    return parts.map((part) => sorted[Math.max(Math.floor((1 - part) * RANKED), 0)] ?? 0);
  }
}
