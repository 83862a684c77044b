/** Newton's method for a few unknowns, along a path of nearby problems. It keeps its Jacobian for as long as that works. */

/** Fills the residuals. They and the unknowns should be of order 1. */
export type Residuals = (x: Float64Array, into: Float64Array) => void;

const MOST_STEPS = 40;
const MOST_HALVINGS = 8;
/** Of the finite differences. */
const NUDGE = 1e-7;
/** A step that lowers the residual by less than this factor calls for a new Jacobian. */
const SLOW = 0.03;

function norm(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return Math.sqrt(sum);
}

export class SmallNewton {
  readonly x: Float64Array;
  readonly #residuals: Residuals;
  /** The Jacobian's inverse, by rows. */
  readonly #inverse: Float64Array;
  readonly #here: Float64Array;
  readonly #there: Float64Array;
  readonly #step: Float64Array;
  readonly #start: Float64Array;
  #hasInverse = false;

  constructor(guess: ArrayLike<number>, residuals: Residuals) {
    this.x = Float64Array.from(guess);
    this.#residuals = residuals;
    this.#inverse = new Float64Array(guess.length ** 2);
    this.#here = this.x.slice();
    this.#there = this.x.slice();
    this.#step = this.x.slice();
    this.#start = this.x.slice();
  }

  #renewInverse(): void {
    const { x } = this;
    const n = x.length;
    const a = this.#inverse;
    for (let k = 0; k < n; k++) {
      const kept = x[k];
      x[k] += NUDGE;
      this.#residuals(x, this.#there);
      x[k] = kept;
      for (let i = 0; i < n; i++) a[i * n + k] = (this.#there[i] - this.#here[i]) / NUDGE;
    }
    // Gauss–Jordan elimination in place, with the largest pivot of each column.
    const swaps: number[] = [];
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
      swaps.push(best);
      for (let j = 0; j < n; j++) swap(a, k * n + j, best * n + j);
      const scale = 1 / a[k * n + k];
      a[k * n + k] = 1;
      for (let j = 0; j < n; j++) a[k * n + j] *= scale;
      for (let i = 0; i < n; i++) {
        const factor = a[i * n + k];
        if (i === k) continue;
        a[i * n + k] = 0;
        for (let j = 0; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      }
    }
    for (let k = n - 1; k >= 0; k--) for (let i = 0; i < n; i++) swap(a, i * n + k, i * n + swaps[k]);
    this.#hasInverse = true;
  }

  /** Broyden's update of the inverse, after a step that changed the residuals from `here` to `there`. */
  #learn(): void {
    const n = this.x.length;
    const a = this.#inverse;
    const change = this.#here;
    for (let j = 0; j < n; j++) change[j] = this.#there[j] - change[j];
    const perSquare = 1 / norm(change) ** 2;
    for (let i = 0; i < n; i++) {
      let miss = this.#step[i];
      for (let j = 0; j < n; j++) miss -= a[i * n + j] * change[j];
      for (let j = 0; j < n; j++) a[i * n + j] += miss * change[j] * perSquare;
    }
  }

  /** Moves `x` to where the residuals are below `tolerance`, and evaluates them there last. If it fails, `x` is as before. */
  solve(tolerance: number): boolean {
    const { x } = this;
    const n = x.length;
    const step = this.#step;
    this.#start.set(x);
    this.#residuals(x, this.#here);
    let size = norm(this.#here);
    for (let round = 0; round < MOST_STEPS && size > tolerance; round++) {
      const isFresh = !this.#hasInverse;
      if (isFresh) this.#renewInverse();
      for (let i = 0; i < n; i++) {
        step[i] = 0;
        for (let j = 0; j < n; j++) step[i] -= this.#inverse[i * n + j] * this.#here[j];
        x[i] += step[i];
      }
      this.#residuals(x, this.#there);
      for (let halvings = 0; isFresh && halvings < MOST_HALVINGS && !(norm(this.#there) < size); halvings++) {
        for (let i = 0; i < n; i++) {
          step[i] *= 0.5;
          x[i] -= step[i];
        }
        this.#residuals(x, this.#there);
      }
      const next = norm(this.#there);
      if (!(next < SLOW * size || (round < 2 && next < 0.5 * size)) && next > tolerance) this.#hasInverse = false;
      if (next < size) {
        // Differences near rounding would teach it nothing.
        if (this.#hasInverse && size > 1e4 * tolerance) this.#learn();
        this.#here.set(this.#there);
        size = next;
      } else if (isFresh) break;
      else {
        for (let i = 0; i < n; i++) x[i] -= step[i];
        this.#hasInverse = false;
      }
    }
    if (size <= tolerance) return true;
    x.set(this.#start);
    this.#hasInverse = false;
    return false;
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

/** Three linear equations, for a Newton's method that knows its Jacobian. Fill the rows, and solve by Cramer's rule. */
export class LinearTriple {
  readonly first = [0.5, 0.5, 0.5];
  readonly second = [0.5, 0.5, 0.5];
  readonly third = [0.5, 0.5, 0.5];

  /** For the right-hand sides p, q and r. */
  solve(p: number, q: number, r: number, into: number[]): void {
    const { first: a, second: b, third: c } = this;
    const minor0 = b[1] * c[2] - b[2] * c[1];
    const minor1 = b[2] * c[0] - b[0] * c[2];
    const minor2 = b[0] * c[1] - b[1] * c[0];
    const scale = 1 / (a[0] * minor0 + a[1] * minor1 + a[2] * minor2);
    const d0 = r * b[0] - q * c[0];
    const d1 = r * b[1] - q * c[1];
    const d2 = r * b[2] - q * c[2];
    into[0] = (p * minor0 + a[1] * d2 - a[2] * d1) * scale;
    into[1] = (p * minor1 + a[2] * d0 - a[0] * d2) * scale;
    into[2] = (p * minor2 + a[0] * d1 - a[1] * d0) * scale;
  }
}
