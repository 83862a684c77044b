/**
 * Least squares and eigenvalues by Householder's reflections. They work on flat arrays
 * through one short loop, which V8 compiles at once: on matrices of a hundred rows, ml-matrix takes many times as long.
 */
import { ConvergenceError } from "../core/errors.js";
import { type Dense, denseOfRows, dot, identity, matrixRow, maxAbs } from "./dense.js";

/** For one eigenvalue, which usually takes two or three. */
const MOST_SWEEPS = 300;
/** Shifts may fall into a cycle. After every so many sweeps another one breaks it. */
const SWEEPS_PER_KICK = 10;

/** Turns x into the u for which 1 − uuᵀ reflects x onto the first axis. */
function makeReflection(x: Float64Array): Float64Array {
  // In a matrix of low rank, what is left to reflect may be so small that its square underflows.
  const largest = maxAbs(x);
  if (largest === 0) return x;
  for (let i = 0; i < x.length; i++) x[i] /= largest;
  const length = Math.sqrt(dot(x, x));
  const scale = 1 / Math.sqrt(length * (length + Math.abs(x[0])));
  x[0] += x[0] < 0 ? -length : length;
  for (let i = 0; i < x.length; i++) x[i] *= scale;
  return x;
}

/** Applies 1 − uuᵀ to `count` vectors that begin `across` apart, and whose entries are `along` apart. */
function reflect(
  u: Float64Array,
  values: Float64Array,
  start: number,
  along: number,
  across: number,
  count: number,
): void {
  for (let first = start; count > 0; count--, first += across) {
    let share = 0;
    for (let i = 0, at = first; i < u.length; i++, at += along) share += u[i] * values[at];
    for (let i = 0, at = first; i < u.length; i++, at += along) values[at] -= share * u[i];
  }
}

/** For each target, the weights of the independent `shapes` whose sum comes nearest to it. */
export function fitShapes(shapes: readonly Float64Array[], targets: readonly Float64Array[]): Float64Array[] {
  const all = denseOfRows([...shapes, ...targets]);
  const { rows, columns, values } = all;
  for (let k = 0; k < shapes.length; k++)
    reflect(makeReflection(matrixRow(all, k).slice(k)), values, k * columns + k, 1, columns, rows - k);
  return targets.map((_, t) => {
    const weights = matrixRow(all, shapes.length + t).slice(0, shapes.length);
    for (let k = shapes.length - 1; k >= 0; k--) {
      weights[k] /= values[k * columns + k];
      for (let i = 0; i < k; i++) weights[i] -= weights[k] * values[k * columns + i];
    }
    return weights;
  });
}

/** A similar matrix with zeros below its subdiagonal. The rows of `basis` are reflected with it. */
function hessenberg({ rows: n, values: given }: Dense, basis?: Dense): Dense {
  const values = given.slice();
  for (let k = 1; k < n - 1; k++) {
    const u = new Float64Array(n - k);
    for (let i = k; i < n; i++) u[i - k] = values[i * n + k - 1];
    makeReflection(u);
    reflect(u, values, k * n + k - 1, n, 1, n - k + 1);
    reflect(u, values, k, 1, n, n);
    if (basis) reflect(u, basis.values, k * n, n, 1, n);
    for (let i = k + 1; i < n; i++) values[i * n + k - 1] = 0;
  }
  return { rows: n, columns: n, values };
}

/** Turns a row and the next into each other. */
function rotate({ columns, values }: Dense, row: number, cosine: number, sine: number): void {
  for (let at = row * columns; at < (row + 1) * columns; at++) {
    const upper = values[at];
    const lower = values[at + columns];
    values[at] = cosine * upper + sine * lower;
    values[at + columns] = cosine * lower - sine * upper;
  }
}

/** One QR step with Wilkinson's shift, on a block of the matrix that has the diagonal d and the subdiagonal e. */
function sweepTridiagonal(d: Float64Array, e: Float64Array, basis: Dense, first: number, last: number): void {
  const half = 0.5 * (d[last - 1] - d[last]);
  const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last - 1]));
  let x = d[first] - shift;
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(x, bulge);
    const cosine = x / length;
    const sine = bulge / length;
    const mixed = sine * (d[k + 1] - d[k]) + 2 * cosine * e[k];
    if (k > first) e[k - 1] = length;
    d[k] += sine * mixed;
    d[k + 1] -= sine * mixed;
    e[k] = cosine * mixed - e[k];
    x = e[k];
    bulge = sine * e[k + 1];
    e[k + 1] *= cosine;
    rotate(basis, k, cosine, sine);
  }
}

/** The eigenvalues of a symmetric matrix in rising order, each with its unit vector. */
export function symmetricEigenpairs(matrix: Dense): { value: number; vector: Float64Array }[] {
  const n = matrix.rows;
  const basis = identity(n);
  const { values } = hessenberg(matrix, basis);
  const diagonal = new Float64Array(n).map((_, k) => values[k * n + k]);
  const below = diagonal.map((_, k) => (k + 1 < n ? values[(k + 1) * n + k] : 0));
  const rounding = Number.EPSILON * maxAbs(values);
  for (let last = n - 1; last > 0; ) {
    let first = last;
    while (first > 0 && Math.abs(below[first - 1]) > rounding) first--;
    if (first === last) last--;
    else sweepTridiagonal(diagonal, below, basis, first, last);
  }
  return Array.from(diagonal, (value, k) => ({ value, vector: matrixRow(basis, k) })).sort((a, b) => a.value - b.value);
}

/** Francis's double step on a block of a Hessenberg matrix, with the shifts that have this sum and product. */
function sweepHessenberg(
  { rows: n, values: h }: Dense,
  first: number,
  last: number,
  sum: number,
  product: number,
): void {
  const corner = first * n + first;
  const bulge = Float64Array.of(
    h[corner] * (h[corner] - sum) + h[corner + 1] * h[corner + n] + product,
    h[corner + n] * (h[corner] + h[corner + n + 1] - sum),
    h[corner + n] * h[corner + 2 * n + 1],
  );
  for (let k = first; k < last; k++) {
    const u = k + 1 < last ? bulge : bulge.slice(0, 2);
    const from = Math.max(k - 1, first);
    if (k > first) for (let i = 0; i < u.length; i++) u[i] = h[(k + i) * n + from];
    makeReflection(u);
    reflect(u, h, k * n + from, n, 1, last - from + 1);
    reflect(u, h, first * n + k, 1, n, Math.min(k + 3, last) - first + 1);
    if (k > first) for (let i = 1; i < u.length; i++) h[(k + i) * n + from] = 0;
  }
}

/** The real and imaginary part of each eigenvalue. Of a conjugate pair, only the one above the real axis is given. */
export function upperEigenvalues(matrix: Dense): [number, number][] {
  const reduced = hessenberg(matrix);
  const at = (i: number, j: number): number => reduced.values[i * matrix.rows + j];
  const rounding = Number.EPSILON * maxAbs(reduced.values);
  const found: [number, number][] = [];
  for (let last = matrix.rows - 1, sweeps = 0; last >= 0; ) {
    let first = last;
    while (first > 0 && Math.abs(at(first, first - 1)) > rounding) first--;
    if (first === last) found.push([at(last, last), 0]);
    else {
      // The eigenvalues of the last two rows are mean ± √square.
      const mean = 0.5 * (at(last - 1, last - 1) + at(last, last));
      const square = (at(last, last) - mean) ** 2 + at(last - 1, last) * at(last, last - 1);
      const root = Math.sqrt(Math.abs(square));
      if (first < last - 1) {
        if (++sweeps > MOST_SWEEPS) throw new ConvergenceError("the eigenvalues of a matrix did not converge.");
        const centre = mean + (sweeps % SWEEPS_PER_KICK === 0 ? Math.abs(at(last, last - 1)) : 0);
        sweepHessenberg(reduced, first, last, 2 * centre, centre * centre - square);
        continue;
      }
      if (square < 0) found.push([mean, root]);
      else found.push([mean - root, 0], [mean + root, 0]);
    }
    last = first - 1;
    sweeps = 0;
  }
  return found;
}
