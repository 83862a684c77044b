/** By how much the results of two stars of a theory differ. */

import { SMALL_DEPARTURE } from "../interpolant.js";
import type { StellarTheory } from "./definition.js";

export type Results = Record<string, number>;

/** The largest relative difference among those of `keys` that both stars have. */
export function largestChange(
  one: Results,
  other: Results,
  keys: readonly string[],
  { departure }: StellarTheory,
): number {
  let largest = 0;
  for (const key of keys) {
    const a = one[key];
    const b = other[key];
    const change =
      key === departure ? (0.5 * Math.abs(a * a - b * b)) / Math.max(a, SMALL_DEPARTURE) ** 2 : Math.abs(b / a - 1);
    if (change > largest) largest = change;
  }
  return largest;
}

/** The results a multiple `part` of the way from one star to the other. */
export function extrapolate(one: Results, other: Results, part: number, { departure }: StellarTheory): Results {
  const results: Results = {};
  for (const key in one) {
    const a = one[key];
    const b = other[key];
    results[key] = key === departure ? Math.sqrt(Math.max(a * a + part * (b * b - a * a), 0)) : a + part * (b - a);
  }
  return results;
}
