/**
 * Expansions in two coordinates, for evaluation at millions of points. Each is a trigonometric polynomial of two angles
 * from 0 to π. It is tabulated at four times its own resolution, and interpolated between 8 × 8 entries, so that a
 * point costs the same at any resolution (Boyd 1992).
 */

import type { TableData } from "../compiler/readings.js";
import { type Dense, denseOfRows, leftProduct, rightProduct, transposed } from "../dense.js";

const WIDTH = 8;
const BEFORE = WIDTH / 2 - 1;
const OVERSAMPLING = 4;
const FEWEST_CELLS = 96;
/** Π(k − j) over the other nodes j. */
const DENOMINATORS = [-5040, 720, -240, 144, -144, 240, -720, 5040];

/** The weight of each node at an angle, which may lie a little outside the range. */
export type Weights = (angle: number) => Float64Array;

function tabulated(weights: Weights): Dense {
  const cells = Math.max(OVERSAMPLING * weights(0).length, FEWEST_CELLS);
  return denseOfRows(Array.from({ length: cells + WIDTH }, (_, i) => weights((Math.PI * (i - BEFORE)) / cells)));
}

/** Fills the weights of eight entries, and returns the index of the first. */
function stencil(angle: number, entries: number, weights: Float64Array): number {
  const place = (angle * (entries - WIDTH)) / Math.PI;
  const first = Math.floor(place);
  const t = place - first + BEFORE;
  for (let k = 0, below = 1; k < WIDTH; below *= t - k++) weights[k] = below / DENOMINATORS[k];
  for (let k = WIDTH - 1, above = 1; k >= 0; above *= t - k--) weights[k] *= above;
  return first;
}

export class Lookup {
  /** The fields at the last point. */
  readonly values: Float64Array;
  readonly #table: Float64Array;
  readonly #rows: number;
  readonly #columns: number;
  readonly #down = new Float64Array(WIDTH);
  readonly #across = new Float64Array(WIDTH);

  /** Each field has a row for each node of the first coordinate. */
  constructor(first: Weights, second: Weights, fields: readonly Float64Array[]) {
    const left = tabulated(first);
    const right = transposed(tabulated(second));
    this.#rows = left.rows;
    this.#columns = right.columns;
    this.values = new Float64Array(fields.length);
    const table = new Float64Array(left.rows * right.columns * fields.length);
    for (const [k, field] of fields.entries()) {
      const fine = leftProduct(left, rightProduct(field, [right]));
      for (let n = 0; n < fine.length; n++) table[n * fields.length + k] = fine[n];
    }
    this.#table = table;
  }

  /** For an export. */
  get data(): TableData {
    return { kind: "table", fields: this.values.length, rows: this.#rows, columns: this.#columns, values: this.#table };
  }

  at(first: number, second: number): Float64Array {
    const { values } = this;
    const table = this.#table;
    const down = this.#down;
    const w = this.#across;
    const count = values.length;
    const row = stencil(first, this.#rows, down);
    const column = stencil(second, this.#columns, w);
    const w0 = w[0];
    const w1 = w[1];
    const w2 = w[2];
    const w3 = w[3];
    const w4 = w[4];
    const w5 = w[5];
    const w6 = w[6];
    const w7 = w[7];
    const stride = count * this.#columns;
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let i = 0, n = row * stride + column * count + k; i < WIDTH; i++, n += stride) {
        const low = w0 * table[n] + w1 * table[n + count] + w2 * table[n + 2 * count] + w3 * table[n + 3 * count];
        const m = n + 4 * count;
        sum +=
          down[i] *
          (low + (w4 * table[m] + w5 * table[m + count] + w6 * table[m + 2 * count] + w7 * table[m + 3 * count]));
      }
      values[k] = sum;
    }
    return values;
  }
}
