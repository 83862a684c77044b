/** Anderson's acceleration of a fixed-point iteration (Walker & Ni 2011). */
import { addScaled, buildMatrix, solveDense } from "./dense.js";

/** Of the diagonal of the normal equations. It keeps steps that are nearly parallel from cancelling wildly. */
const RIDGE = 1e-11;

/** So many entries of all vectors are taken at a time, so that those which serve each of them stay in the cache. */
const BLOCK = 1024;

/** Adds a block of the products of two vectors with two others to four sums, from `at` on. */
function addProducts(
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  d: Float64Array,
  first: number,
  sums: Float64Array,
  at: number,
): void {
  let ac = sums[at];
  let ad = sums[at + 1];
  let bc = sums[at + 2];
  let bd = sums[at + 3];
  const end = Math.min(first + BLOCK, a.length);
  for (let i = first; i < end; i++) {
    ac += a[i] * c[i];
    ad += a[i] * d[i];
    bc += b[i] * c[i];
    bd += b[i] * d[i];
  }
  sums[at] = ac;
  sums[at + 1] = ad;
  sums[at + 2] = bc;
  sums[at + 3] = bd;
}

/** For each vector in turn, its products with two others. */
function pairedDots(vectors: readonly Float64Array[], one: Float64Array, other: Float64Array): Float64Array {
  const sums = new Float64Array(2 * vectors.length + 2);
  for (let first = 0; first < one.length; first += BLOCK)
    for (let k = 0; k < vectors.length; k += 2)
      addProducts(vectors[k], vectors[k + 1] ?? vectors[k], one, other, first, sums, 2 * k);
  return sums;
}

function subtractTwo(out: Float64Array, a: number, first: Float64Array, b: number, second: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = out[i] - a * first[i] - b * second[i];
}

export class Anderson {
  readonly #depth: number;
  /** The differences of successive residuals and of successive images, and the products of the former. */
  #residualSteps: Float64Array[] = [];
  #imageSteps: Float64Array[] = [];
  #products: number[][] = [];
  #last: { residual: Float64Array; image: Float64Array } | undefined;

  /** It remembers `depth` steps. */
  constructor(depth: number) {
    this.#depth = depth;
  }

  forget(): void {
    this.#residualSteps = [];
    this.#imageSteps = [];
    this.#products = [];
    this.#last = undefined;
  }

  /** The next point is one of a nearby problem. What the steps so far have shown of the Jacobian is kept. */
  carryOver(): void {
    this.#last = undefined;
  }

  /** The next point, from the last and its image under the iteration. It keeps neither, and may overwrite the first. */
  next(point: Float64Array, image: Float64Array, next: Float64Array = new Float64Array(point.length)): Float64Array {
    if (this.#residualSteps[0] && this.#residualSteps[0].length !== point.length) this.forget();
    const residual = addScaled(image, -1, point, new Float64Array(point.length));
    const last = this.#last;
    this.#last = { residual, image: image.slice() };
    next.set(image);
    const steps = this.#residualSteps;
    const images = this.#imageSteps;
    const products = this.#products;
    if (last) {
      if (steps.length === this.#depth) for (const list of [...products, products, steps, images]) list.shift();
      steps.push(addScaled(residual, -1, last.residual, last.residual));
      images.push(addScaled(image, -1, last.image, last.image));
    }
    if (steps.length === 0) return next;
    const dots = pairedDots(steps, steps[steps.length - 1], residual);
    if (last) {
      const newest = steps.map((_, k) => dots[2 * k]);
      for (const [k, row] of products.entries()) row.push(newest[k]);
      products.push(newest);
    }

    const count = steps.length;
    const norms = products.map((row, k) => Math.sqrt(row[k]));
    const weights = solveDense(
      buildMatrix(count, count, (j, k) => products[j][k] / (norms[j] * norms[k]) + (j === k ? RIDGE : 0)),
      buildMatrix(count, 1, (k) => dots[2 * k + 1] / norms[k]),
    );
    if (!weights) this.forget();
    const weightOf = (k: number): number => (weights && k < count ? weights.values[k] / norms[k] : 0);
    for (let k = 0; weights && k < count; k += 2)
      subtractTwo(next, weightOf(k), images[k], weightOf(k + 1), images[k + 1] ?? images[k]);
    return next;
  }
}
