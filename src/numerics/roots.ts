import { clamp } from "../core/numbers.js";

/** An interval over which a function changes sign, with its values at the ends. */
export interface Bracket {
  readonly low: number;
  readonly high: number;
  readonly atLow: number;
  readonly atHigh: number;
}

export function makeBracket(f: (x: number) => number, low: number, high: number): Bracket {
  return { low, high, atLow: f(low), atHigh: f(high) };
}

/**
 * A root within `tolerance` in x, by inverse quadratic interpolation where that is safe and bisection
 * elsewhere (Chandrupatla 1997). It returns a point at which `f` was evaluated, or an end of the bracket.
 */
export function findRoot(f: (x: number) => number, bracket: Bracket, tolerance: number, guess?: number): number {
  // a is the newest point, b the other end of the bracket, and c the point that a replaced.
  let { low: a, high: b, atLow: fa, atHigh: fb } = bracket;
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (!(Math.sign(fa) === -Math.sign(fb))) throw new RangeError("findRoot needs a change of sign");
  let t = guess === undefined ? fa / (fa - fb) : (guess - a) / (b - a);
  for (;;) {
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const margin = (0.5 * tolerance + Number.EPSILON * Math.abs(best)) / Math.abs(b - a);
    if (!(margin < 0.5)) return best;
    const x = a + (t > margin ? Math.min(t, 1 - margin) : margin) * (b - a);
    const fx = f(x);
    if (fx === 0) return x;
    let c = a;
    let fc = fa;
    if (Math.sign(fx) !== Math.sign(fa)) {
      c = b;
      fc = fb;
      b = a;
      fb = fa;
    }
    a = x;
    fa = fx;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    t =
      phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
        ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
  }
}

/** A root near `guess`. The bracket grows from there by `step` and then by doubling, within two limits. NaN if none is found. */
export function findRootNear(
  f: (x: number) => number,
  guess: number,
  step: number,
  [least, most]: readonly [number, number],
  tolerance: number,
): number {
  let low = guess;
  let atLow = f(low);
  let isTurned = false;
  for (let width = step, round = 0; round < 60 && atLow !== 0; round++, width *= 2) {
    const high = clamp(low + width, least, most);
    const atHigh = f(high);
    if (atLow * atHigh <= 0) return findRoot(f, { low, high, atLow, atHigh }, tolerance);
    if (round === 0 && !(Math.abs(atHigh) < Math.abs(atLow))) {
      isTurned = true;
      width *= -0.5;
      continue;
    }
    if (high === low || (Number.isNaN(atHigh) && isTurned)) break;
    low = high;
    atLow = atHigh;
  }
  return atLow === 0 ? low : Number.NaN;
}

const MOST_SECANT_STEPS = 8;
/** A guess or a secant that goes further than so many small steps may leap to another root. */
const REACH = 20;

/**
 * The root of a function that changes with a parameter. It is guessed from the roots before, and found by secants, of which the
 * first has the slope that was seen last. Where those do not shrink at once, `findRootNear` takes over from the last root.
 */
export class RootPath {
  /** The last that was found. */
  root = 0.5;
  #slope = Number.NaN;
  /** The last two parameters that differed, and the divided differences of the roots there. */
  #parameter = Number.NaN;
  #parameterBefore = Number.NaN;
  #trend = 0;
  #bend = 0;
  readonly #limits: readonly [number, number];

  constructor(guess: number, limits: readonly [number, number]) {
    this.root = guess;
    this.#limits = limits;
  }

  /** NaN unless every step is shorter than `reach`, and than half the one before. */
  #bySecants(f: (x: number) => number, guess: number, reach: number, tolerance: number): number {
    let x = guess;
    let value = 0;
    for (let round = 0, step = 0; round < MOST_SECANT_STEPS && x > this.#limits[0] && x < this.#limits[1]; round++) {
      const next = f(x);
      // A secant over a step near rounding would be noise.
      if (Math.abs(step) > 1e3 * tolerance) this.#slope = (next - value) / step;
      const longest = round === 0 ? reach : 0.5 * Math.abs(step);
      value = next;
      step = -value / this.#slope;
      if (Math.abs(step) < tolerance) return x;
      if (!(Math.abs(step) < longest)) break;
      x += step;
    }
    return Number.NaN;
  }

  #byBracket(f: (x: number) => number, step: number, tolerance: number): number {
    const root = findRootNear(f, this.root, step, this.#limits, tolerance);
    if (Number.isNaN(root)) return root;
    const nudge = 1e-4 * step;
    this.#slope = (f(root + nudge) - f(root)) / nudge;
    return root;
  }

  /** It evaluates `f` last at the root. NaN if there is none. `step` is that of `findRootNear`: a small change of x. */
  find(f: (x: number) => number, parameter: number, step: number, tolerance: number): number {
    const change = parameter - this.#parameter;
    const shift = change * (this.#trend + this.#bend * (parameter - this.#parameterBefore));
    const reach = REACH * Math.abs(step);
    const guess = this.root + (Math.abs(shift) < reach ? shift : 0);
    let root = Number.isNaN(this.#slope) ? Number.NaN : this.#bySecants(f, guess, reach, tolerance);
    if (Number.isNaN(root)) root = this.#byBracket(f, step, tolerance);
    if (Number.isNaN(root)) return root;
    if (!(Math.abs(change) <= 1e-9 * Math.abs(parameter))) {
      const trend = (root - this.root) / change || 0;
      const span = parameter - this.#parameterBefore;
      this.#bend = Math.abs(span) >= Math.abs(change) ? (trend - this.#trend) / span : 0;
      this.#trend = trend;
      this.#parameterBefore = this.#parameter;
      this.#parameter = parameter;
    }
    this.root = root;
    return root;
  }
}
