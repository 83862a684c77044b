/** What several scenarios measure in the same way. */
import { clamp } from "../../core/numbers.js";
import type { Lines } from "../../numerics/finite-difference/lines.js";
import type { System } from "./scenario.js";

const NUDGE = 1e-6;

/** The rate of a field that `rates` finds from the constraints, as the state moves along its own rate. */
export function impliedRate(
  { state, rate, rates }: Pick<System, "state" | "rate" | "rates">,
  time: number,
  field: () => Float64Array,
): Float64Array {
  const start = state.slice();
  const direction = rate.slice();
  const [before, after] = [-NUDGE, NUDGE, 0].map((step) => {
    for (let i = 0; i < state.length; i++) state[i] = start[i] + step * direction[i];
    rates(time + step);
    return field().slice();
  });
  return after.map((value, i) => (value - before[i]) / (2 * NUDGE));
}

/** √∫f² dx */
export function gridNorm(lines: Lines, f: Float64Array): number {
  return Math.sqrt(lines.integral(f.map((value) => value * value)));
}

/** Half the areal radius of the outermost place where the expansion is 0, or else 0. It is interpolated by a cubic. */
export function interpolateHorizonMass(expansion: ArrayLike<number>, radius: ArrayLike<number>): number {
  let last = expansion.length - 2;
  while (last >= 0 && !(expansion[last] <= 0 && expansion[last + 1] > 0)) last--;
  if (last < 0) return 0;
  const first = clamp(last - 1, 0, expansion.length - 4);
  const cubic = (f: ArrayLike<number>, s: number): number =>
    ((3 - s) * (2 - s) * ((1 - s) * f[first] + 3 * s * f[first + 1]) +
      s * (s - 1) * (3 * (3 - s) * f[first + 2] + (s - 2) * f[first + 3])) /
    6;
  let inside = last - first;
  let outside = last + 1 - first;
  while (outside - inside > 1e-12) {
    const middle = 0.5 * (inside + outside);
    [inside, outside] = cubic(expansion, middle) > 0 ? [inside, middle] : [middle, outside];
  }
  return 0.5 * cubic(radius, inside);
}

/** An even field at the centre, half a cell before its first value. */
export function atCentre(f: ArrayLike<number>): number {
  return (150 * f[0] - 25 * f[1] + 3 * f[2]) / 128;
}
