/**
 * Explicit Runge–Kutta methods, from a tableau. `rungeKutta` steps any system, and `stageLoops` does the same arithmetic
 * in SIMD for one that lives in a workspace. The stellar kernel has its own loop, in kernels/assembly/step.ts.
 */

import type { Loop, Workspace } from "./compiler/index.js";
import { sumAll } from "./weights.js";

/** A method in which each stage needs only the rate of the one before. */
export interface Tableau {
  /** The time of each stage, as a part of the step. The first is 0. */
  readonly nodes: readonly number[];
  /** Of the rates of the stages, relative to their sum. */
  readonly weights: readonly number[];
  /**
   * The same method in the form of Shu & Osher (1988), if it has one: each stage is a step of Euler's method, mixed with
   * this part of the start. `stageLoops` then keeps what a caller corrects between the stages.
   */
  readonly startShares?: readonly number[];
}

/** Of fourth order. */
export const CLASSICAL: Tableau = { nodes: [0, 0.5, 0.5, 1], weights: [1, 2, 2, 1] };
/** Of second order. It adds no total variation where Euler's step adds none, so it suits shocks. */
export const HEUN: Tableau = { nodes: [0, 1], weights: [1, 1], startShares: [0, 0.5] };

/** Fills `rate` with dy/dt. */
export type Rates = (t: number, y: Float64Array, rate: Float64Array) => void;

/** For `size` variables. The function that it returns moves `y` by one step. */
export function rungeKutta(
  size: number,
  { nodes, weights }: Tableau = CLASSICAL,
): (rates: Rates, y: Float64Array, from: number, to: number) => void {
  const [stage, rate, sum] = [0, 1, 2].map(() => new Float64Array(size));
  const total = sumAll(weights);
  return (rates, y, from, to) => {
    const dt = to - from;
    sum.fill(0);
    for (let k = 0; k < nodes.length; k++) {
      rates((1 - nodes[k]) * from + nodes[k] * to, k === 0 ? y : stage, rate);
      const weight = (dt * weights[k]) / total;
      const ahead = k + 1 < nodes.length ? nodes[k + 1] * dt : 0;
      for (let i = 0; i < size; i++) {
        sum[i] += weight * rate[i];
        stage[i] = y[i] + ahead * rate[i];
      }
    }
    for (let i = 0; i < size; i++) y[i] += sum[i];
  };
}

/**
 * A loop for each stage, which takes the `rate` of the present `state` and moves that to the next stage. The last ends
 * the step, and sets values below `floor` to 0, because subnormal numbers are slow. `dt` is an array of one number.
 */
export function stageLoops(
  work: Workspace,
  arrays: Readonly<Record<"state" | "rate" | "dt", Float64Array>>,
  { nodes, weights, startShares }: Tableau,
  floor: number,
): Loop[] {
  const names = { ...arrays, ...work.arrays(arrays.rate.length, "start", "sum"), floor, share: 1 / sumAll(weights) };
  const last = weights.length - 1;
  return weights.map((weight, k) => {
    const kept = startShares?.[k] ?? 0;
    const stage = startShares
      ? `next = ${1 - kept} * (${kept > 0 ? `${kept / (1 - kept)} * start + ` : ""}state + dt * rate)`
      : k < last
        ? `sum = ${k > 0 ? "sum + " : ""}weight * rate; next = start + ahead * dt * rate`
        : "next = start + dt * share * (sum + weight * rate)";
    const formulas = `${k === 0 ? "start = state;" : ""} ${stage}; state = ${k === last ? "abs(next) < floor ? 0 : " : ""}next`;
    return work.loop(formulas, { ...names, weight, ahead: nodes[k + 1] ?? 0 });
  });
}
