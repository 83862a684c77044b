/** Dense matrices. Their products are copied through a workspace, and their solutions are made of such products. */
import { ProductList } from "./compiler/products.js";
import { Workspace } from "./compiler/workspace.js";

/** Row by row. */
export interface Dense {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function buildMatrix(rows: number, columns: number, entry: (row: number, column: number) => number): Dense {
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  return { rows, columns, values };
}

export function denseOfRows(rows: readonly ArrayLike<number>[]): Dense {
  return buildMatrix(rows.length, rows[0].length, (i, j) => rows[i][j]);
}

export function matrixRow({ columns, values }: Dense, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function transposed({ rows, columns, values }: Dense): Dense {
  return buildMatrix(columns, rows, (i, j) => values[j * columns + i]);
}

/** Room for matrices whose places and sizes change from one product to the next. Places count within `values`. */
export class Scratch {
  readonly values: Float64Array;
  readonly #start: number;
  readonly #list: ProductList;

  constructor(size: number) {
    const work = new Workspace(size);
    this.values = work.array(size);
    this.#start = this.values.byteOffset / 8;
    this.#list = new ProductList(work, 1);
  }

  /** C = AB, from the place and the stride of each. */
  multiply(
    a: number,
    strideA: number,
    b: number,
    strideB: number,
    c: number,
    strideC: number,
    rows: number,
    depth: number,
    columns: number,
  ): void {
    const start = this.#start;
    this.#list.clear();
    this.#list.add(start + a, strideA, start + b, strideB, start + c, strideC, rows, depth, columns);
    this.#list.run();
  }
}

/** Of the scratch that each operation below fills anew: enough for most runs. What is never used takes no memory. */
const LEAST_SCRATCH = 2 ** 20;
let ofThread: Scratch | undefined;

function scratchOf(size: number): Scratch {
  if (!ofThread || ofThread.values.length < size) ofThread = new Scratch(Math.max(2 * size, LEAST_SCRATCH));
  return ofThread;
}

/** A matrix times the one that has these values and as many rows as it has columns. `out` may be `values`. */
export function leftProduct(
  { rows, columns: depth, values: own }: Dense,
  values: Float64Array,
  out: Float64Array = new Float64Array((rows * values.length) / depth),
): Float64Array {
  const width = values.length / depth;
  const result = own.length + values.length;
  const scratch = scratchOf(result + out.length);
  scratch.values.set(own);
  scratch.values.set(values, own.length);
  scratch.multiply(0, depth, own.length, width, result, width, rows, depth, width);
  out.set(scratch.values.subarray(result, result + out.length));
  return out;
}

/** The matrix that has these values, times one with these blocks along its diagonal. */
export function rightProduct(values: Float64Array, blocks: readonly Dense[], out?: Float64Array): Float64Array {
  let depth = 0;
  let width = 0;
  let largest = 0;
  for (const block of blocks) {
    depth += block.rows;
    width += block.columns;
    largest = Math.max(largest, block.values.length);
  }
  const rows = values.length / depth;
  const end = values.length + rows * width;
  const scratch = scratchOf(end + largest);
  scratch.values.set(values);
  let from = 0;
  let to = values.length;
  for (const block of blocks) {
    scratch.values.set(block.values, end);
    scratch.multiply(from, depth, end, block.columns, to, width, rows, block.rows, block.columns);
    from += block.rows;
    to += block.columns;
  }
  if (!out) return scratch.values.slice(values.length, end);
  out.set(scratch.values.subarray(values.length, end));
  return out;
}

export function product(a: Dense, b: Dense): Dense {
  return { rows: a.rows, columns: b.columns, values: leftProduct(a, b.values) };
}

/**
 * Crout's method with partial pivoting, on `size` rows of `width` numbers: those of a square matrix, each followed by its
 * right-hand sides. These become the solutions. It needs room for one more row, and returns false if the matrix is singular.
 */
function eliminate(scratch: Scratch, size: number, width: number): boolean {
  const { values } = scratch;
  const sums = size * width;
  for (let k = 0; k < size; k++) {
    const own = k * width;
    scratch.multiply(own, width, k, width, sums, 1, size - k, k, 1);
    let best = own;
    for (let row = own, i = 0; row < sums; row += width, i++) {
      values[row + k] -= values[sums + i];
      if (Math.abs(values[row + k]) > Math.abs(values[best + k])) best = row;
    }
    const pivot = values[best + k];
    if (!(Math.abs(pivot) > 0)) return false;
    if (best !== own) {
      values.copyWithin(sums, own, own + width);
      values.copyWithin(own, best, best + width);
      values.copyWithin(best, sums, sums + width);
    }
    scratch.multiply(own, width, k + 1, width, sums + k + 1, width, 1, k, width - k - 1);
    for (let j = k + 1; j < width; j++) values[own + j] = (values[own + j] - values[sums + j]) / pivot;
  }
  for (let k = size - 2; k >= 0; k--) {
    const own = k * width;
    scratch.multiply(own + k + 1, width, own + width + size, width, sums + size, width, 1, size - k - 1, width - size);
    for (let j = size; j < width; j++) values[own + j] -= values[sums + j];
  }
  return true;
}

/** X with AX = B, or undefined if A is singular. Each row is scaled by its largest entry first. */
export function solveDense(a: Dense, b: Dense): Dense | undefined {
  const width = a.rows + b.columns;
  const scratch = scratchOf((a.rows + 1) * width);
  const { values } = scratch;
  for (let i = 0; i < a.rows; i++) {
    const row = matrixRow(a, i);
    const largest = Math.max(maxAbs(row), Number.MIN_VALUE);
    values.set(row, i * width);
    values.set(matrixRow(b, i), i * width + a.rows);
    for (let j = 0; j < width; j++) values[i * width + j] /= largest;
  }
  if (!eliminate(scratch, a.rows, width)) return undefined;
  const solution = buildMatrix(a.rows, b.columns, (i, j) => values[i * width + a.rows + j]);
  return solution.values.every(Number.isFinite) ? solution : undefined;
}

export function identity(size: number): Dense {
  return buildMatrix(size, size, (i, j) => Number(i === j));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** NaN if any is NaN. */
export function maxAbs(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
