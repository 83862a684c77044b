/** Dense matrices. Their products are taken in the scratch, and their solutions are made of such products. */
import { concatenate } from "./allocation.js";
import { fillInScratch, freeRoom, inScratch, multiply, type Scratch } from "./scratch.js";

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
  return { rows: rows.length, columns: rows[0].length, values: concatenate(rows) };
}

export function matrixRow({ columns, values }: Dense, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function transposed({ rows, columns, values }: Dense): Dense {
  const turned = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) turned[j * rows + i] = values[i * columns + j];
  return { rows: columns, columns: rows, values: turned };
}

/** A matrix times the one that has these values and as many rows as it has columns. `out` may be `values`. */
export function leftProduct(
  { rows, columns: depth, values: left }: Dense,
  values: Float64Array,
  out: Float64Array = new Float64Array((rows * values.length) / depth),
): Float64Array {
  multiply({ left, right: values, out, rows, depth, columns: values.length / depth });
  return out;
}

/** The matrix that has these values, times one with these blocks along its diagonal. `out` must not be a temporary that overlaps them. */
export function rightProduct(values: Float64Array, blocks: readonly Dense[], out?: Float64Array): Float64Array {
  let leftStride = 0;
  let outStride = 0;
  for (const block of blocks) {
    leftStride += block.rows;
    outStride += block.columns;
  }
  const rows = values.length / leftStride;
  return fillInScratch(out ?? new Float64Array(rows * outStride), (target) => {
    const source = inScratch(values);
    let from = 0;
    let to = 0;
    for (const { rows: depth, columns, values: right } of blocks) {
      const left = source.subarray(from);
      multiply({ left, right, out: target.subarray(to), rows, depth, columns, leftStride, outStride });
      from += depth;
      to += columns;
    }
  });
}

/** Fills rows of so many `columns` from the beginnings of longer ones. */
export function takeColumns(values: Float64Array, width: number, out: Float64Array, columns: number): Float64Array {
  for (let n = 0, row = 0; n < out.length; row += width)
    for (let at = row; at < row + columns; at++, n++) out[n] = values[at];
  return out;
}

/** Adds rows of so many `columns` to the beginnings of longer ones. */
export function addToRows(values: Float64Array, width: number, added: Float64Array, columns: number): void {
  for (let n = 0, row = 0; n < added.length; row += width)
    for (let at = row; at < row + columns; at++, n++) values[at] += added[n];
}

export function product(a: Dense, b: Dense): Dense {
  return { rows: a.rows, columns: b.columns, values: leftProduct(a, b.values) };
}

/**
 * Crout's method with partial pivoting, on `size` rows of `width` numbers: those of a square matrix, each followed by its
 * right-hand sides. These become the solutions. It needs room for one more row, and returns false if the matrix is singular.
 */
function eliminate(scratch: Scratch, start: number, size: number, width: number): boolean {
  const { values } = scratch;
  const sums = start + size * width;
  for (let k = 0; k < size; k++) {
    const own = start + k * width;
    scratch.multiply(own, width, start + k, width, sums, 1, size - k, k, 1);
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
    scratch.multiply(own, width, start + k + 1, width, sums + k + 1, width, 1, k, width - k - 1);
    for (let j = k + 1; j < width; j++) values[own + j] = (values[own + j] - values[sums + j]) / pivot;
  }
  for (let k = size - 2; k >= 0; k--) {
    const own = start + k * width;
    scratch.multiply(own + k + 1, width, own + width + size, width, sums + size, width, 1, size - k - 1, width - size);
    for (let j = size; j < width; j++) values[own + j] -= values[sums + j];
  }
  return true;
}

/** X with AX = B, or undefined if A is singular. Each row is scaled by its largest entry first. */
export function solveDense(a: Dense, b: Dense): Dense | undefined {
  const width = a.rows + b.columns;
  const { scratch, start } = freeRoom((a.rows + 1) * width);
  const values = scratch.values.subarray(start);
  for (let i = 0; i < a.rows; i++) {
    const row = matrixRow(a, i);
    const largest = Math.max(maxAbs(row), Number.MIN_VALUE);
    values.set(row, i * width);
    values.set(matrixRow(b, i), i * width + a.rows);
    for (let j = 0; j < width; j++) values[i * width + j] /= largest;
  }
  if (!eliminate(scratch, start, a.rows, width)) return undefined;
  const solution = new Float64Array(a.rows * b.columns);
  for (let i = 0; i < a.rows; i++) solution.set(values.subarray(i * width + a.rows, (i + 1) * width), i * b.columns);
  return Number.isFinite(maxAbs(solution)) ? { rows: a.rows, columns: b.columns, values: solution } : undefined;
}

export function identity(size: number): Dense {
  const values = new Float64Array(size * size);
  for (let n = 0; n < values.length; n += size + 1) values[n] = 1;
  return { rows: size, columns: size, values };
}

/** a + factor × b. `out` may be either. */
export function addScaled(a: Float64Array, factor: number, b: Float64Array, out: Float64Array): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = a[n] + factor * b[n];
  return out;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** With the entries of `b` from a place on. */
export function dotAt(a: Float64Array, b: Float64Array, start: number): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[start + i];
  return sum;
}

/** In magnitude. NaN if any is NaN. */
export function largestDifference(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let largest = 0;
  for (let n = 0; n < one.length; n++) largest = Math.max(largest, Math.abs(one[n] - other[n]));
  return largest;
}

/** NaN if any is NaN. */
export function maxAbs(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
