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
