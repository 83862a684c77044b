/**
 * One axis of a table, and Hermite interpolation along it from finite differences (Typel, Oertel & Klähn 2013,
 * appendix A). That is linear in the tabulated values, so it comes down to a weight for each of a few nodes.
 */

import { clamp } from "../core/numbers.js";

/** The interpolant is continuous (1), or so is its first (2) or second (3) derivative. */
export type Order = 1 | 2 | 3;

export const WIDEST_STENCIL = 6;

/** The weights of the nodes from `first` on, for the value and then for each of two derivatives. */
export class Stencil {
  first = 0;
  count = 0;
  readonly weights = new Float64Array(3 * WIDEST_STENCIL);
}

/** By order: the polynomials on [0, 1] that have a value, a slope or a curvature of 1 at 0, and nothing else at either end. */
const BASES: Readonly<Record<Order, readonly (readonly number[])[]>> = {
  1: [[1, -1]],
  2: [
    [1, 0, -3, 2],
    [0, 1, -2, 1],
  ],
  3: [
    [1, 0, 0, -10, 15, -6],
    [0, 1, 0, -6, 8, -3],
    [0, 0, 0.5, -1.5, 1.5, -0.5],
  ],
};

export class Axis {
  /** They strictly rise. */
  readonly values: Float64Array;
  readonly #isGeometric: boolean;
  /** The cell at the start of each of some even steps in x, or in ln x. */
  readonly #buckets: Int32Array;
  readonly #origin: number;
  readonly #scale: number;
  readonly #differences = new Map<number, Float64Array>();

  constructor(values: Float64Array) {
    const last = values.length - 1;
    this.values = values;
    // An axis of temperatures may begin at 0 and go on geometrically.
    const least = values[0] > 0 ? values[0] : values[1];
    this.#isGeometric = last > 2 && values[0] >= 0 && values[last >> 1] < 0.25 * values[last];
    const [low, high] = this.#isGeometric ? [Math.log(least), Math.log(values[last])] : [values[0], values[last]];
    this.#buckets = new Int32Array(4 * last + 2);
    this.#origin = low;
    this.#scale = last > 0 ? (4 * last) / (high - low) : 0;
    for (let cell = last - 1; cell >= 0; cell--) this.#buckets.fill(cell, 0, this.#bucketOf(values[cell + 1]) + 1);
    this.#buckets[4 * last + 1] = Math.max(last - 1, 0);
  }

  #bucketOf(x: number): number {
    return Math.max(((this.#isGeometric ? Math.log(x) : x) - this.#origin) * this.#scale, 0) | 0;
  }

  /** The i with values[i] ≤ x < values[i + 1], for an x on the axis. The last node belongs to the last cell. */
  cellOf(x: number): number {
    const { values } = this;
    let cell = this.#buckets[this.#bucketOf(x)];
    while (values[cell + 1] <= x && cell + 2 < values.length) cell++;
    return cell;
  }

  /** The first of the `width` nodes around `node`, off centre near an end. */
  #startOf(node: number, width: number): number {
    return clamp(node - (width >> 1), 0, this.values.length - width);
  }

  /** The weights of those nodes for the value, the first and the second derivative at `node`, by Lagrange's formula. */
  #differencesAt(node: number, width: number): Float64Array {
    const known = this.#differences.get(8 * node + width);
    if (known) return known;
    const x = this.values
      .subarray(this.#startOf(node, width))
      .subarray(0, width)
      .map((value) => value - this.values[node]);
    const weights = new Float64Array(3 * width);
    for (let j = 0; j < width; j++) {
      let c0 = 1;
      let c1 = 0;
      let c2 = 0;
      for (let k = 0; k < width; k++) {
        if (k !== j) [c0, c1, c2] = [-x[k] * c0, c0 - x[k] * c1, c1 - x[k] * c2].map((c) => c / (x[j] - x[k]));
      }
      weights[j] = c0;
      weights[width + j] = c1;
      weights[2 * width + j] = 2 * c2;
    }
    this.#differences.set(8 * node + width, weights);
    return weights;
  }

  /**
   * Fills `out` for a point on the axis. The differences have the width that `order` gives them, and the polynomial
   * the continuity of `smoothness`. Along an axis of one node nothing varies.
   */
  stencil(x: number, order: Order, smoothness: Order, out: Stencil): void {
    const { values } = this;
    const { weights } = out;
    weights.fill(0);
    if (values.length === 1) {
      out.first = 0;
      out.count = 1;
      weights[0] = 1;
      return;
    }
    const cell = this.cellOf(x);
    const step = values[cell + 1] - values[cell];
    const width = Math.min(2 * order - 1, values.length);
    out.first = this.#startOf(cell, width);
    out.count = this.#startOf(cell + 1, width) + width - out.first;
    for (let end = 0; end < 2; end++) {
      const sign = 1 - 2 * end;
      const z = (sign * (x - values[cell + end])) / step;
      const differences = this.#differencesAt(cell + end, width);
      const offset = this.#startOf(cell + end, width) - out.first;
      for (let m = 0, scale = 1; m < smoothness; m++, scale *= sign * step) {
        const basis = BASES[smoothness][m];
        let value = 0;
        let slope = 0;
        let bend = 0;
        for (let k = basis.length - 1; k >= 0; k--) {
          bend = bend * z + slope;
          slope = slope * z + value;
          value = value * z + basis[k];
        }
        for (let j = 0; j < width; j++) {
          const weight = scale * differences[m * width + j];
          weights[offset + j] += weight * value;
          weights[WIDEST_STENCIL + offset + j] += (weight * slope * sign) / step;
          weights[2 * WIDEST_STENCIL + offset + j] += (weight * 2 * bend) / (step * step);
        }
      }
    }
  }
}
