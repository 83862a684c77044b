/**
 * Explicit Runge–Kutta methods, from a tableau. `combine` states a stage in the graph, and `stageLoops` makes kernels of that
 * for a system that lives in a workspace. `rungeKutta` steps a system whose rates are a function in TypeScript.
 */

import { type Expression, formula, type Loop, load, sum, type Workspace } from "./compiler/index.js";

/** In the form of Butcher. */
export interface Tableau {
  /** The time of each stage, as a part of the step. The first is 0. */
  readonly nodes: readonly number[];
  /** For each stage, the weights of the rates of those before it. */
  readonly stages: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** The weights that give the difference from an embedded method of lower order. */
  readonly errorWeights?: readonly number[];
  /**
   * The same method in the form of Shu & Osher (1988), if it has one: each stage is a step of Euler's method, mixed with
   * this part of the start. `stageLoops` then keeps what a caller corrects between the stages.
   */
  readonly startShares?: readonly number[];
}

/** Of fourth order. */
export const CLASSICAL: Tableau = {
  nodes: [0, 1 / 2, 1 / 2, 1],
  stages: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
};

/** Of second order. It adds no total variation where Euler's step adds none, so it suits shocks. */
export const HEUN: Tableau = { nodes: [0, 1], stages: [[], [1]], weights: [1 / 2, 1 / 2], startShares: [0, 1 / 2] };

/** Of fifth order (Dormand & Prince 1980), without the seventh stage that its estimate needs. */
export const DORMAND_PRINCE: Tableau = {
  nodes: [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1],
  stages: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  ],
  weights: [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
};

const CASH_KARP_FIFTH = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771];
const CASH_KARP_FOURTH = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4];

/** Of fifth order, with an estimate of the fourth (Cash & Karp 1990). */
export const CASH_KARP: Required<Omit<Tableau, "startShares">> = {
  nodes: [0, 1 / 5, 3 / 10, 3 / 5, 1, 7 / 8],
  stages: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [3 / 10, -9 / 10, 6 / 5],
    [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
    [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
  ],
  weights: CASH_KARP_FIFTH,
  errorWeights: CASH_KARP_FIFTH.map((weight, k) => weight - CASH_KARP_FOURTH[k]),
};

/** A start plus the increments of the stages, by one row of a tableau. The latest is added last, since it is ready last. */
export function combine(start: Expression, row: readonly number[], increments: readonly Expression[]): Expression {
  return sum([start, ...row.map((weight, k) => formula`${weight} * ${increments[k]}`)]);
}

/** The row that leads on from a stage: that of the next, or after the last the weights. */
function rowAfter({ stages, weights }: Tableau, stage: number): readonly number[] {
  return stages[stage + 1] ?? weights;
}

/** Fills `rate` with dy/dt. */
export type Rates = (t: number, y: Float64Array, rate: Float64Array) => void;

/** For `size` variables. The function that it returns moves `y` by one step. */
export function rungeKutta(
  size: number,
  tableau: Tableau = CLASSICAL,
): (rates: Rates, y: Float64Array, from: number, to: number) => void {
  const { nodes } = tableau;
  const between = new Float64Array(size);
  const kept = nodes.map(() => new Float64Array(size));
  return (rates, y, from, to) => {
    for (let k = 0; k < nodes.length; k++) {
      rates((1 - nodes[k]) * from + nodes[k] * to, k === 0 ? y : between, kept[k]);
      const row = rowAfter(tableau, k);
      const target = k + 1 < nodes.length ? between : y;
      let start = y;
      for (let j = 0; j <= k; j++) {
        if (row[j] === 0) continue;
        const weight = (to - from) * row[j];
        const rate = kept[j];
        for (let i = 0; i < size; i++) target[i] = start[i] + weight * rate[i];
        start = target;
      }
    }
  };
}

/**
 * A loop for each stage, which takes the `rate` of the present `state` and moves that to the next stage. The last ends
 * the step, and sets values below `floor` to 0, because subnormal numbers are slow. `dt` is an array of one number.
 */
export function stageLoops(
  work: Workspace,
  { state, rate, dt }: Readonly<Record<"state" | "rate" | "dt", Float64Array>>,
  tableau: Tableau,
  floor: number,
): Loop[] {
  const { nodes, startShares } = tableau;
  const start = work.array(rate.length);
  /** By the stage that a row follows: what the earlier stages have added to it. */
  const partial = new Map<number, Float64Array>();
  return nodes.map((_, stage) => {
    const now = load(state);
    const atStart = stage === 0 ? now : load(start);
    const increment = formula`${dt} * ${rate}`;
    const total = (later: number): Expression => {
      const earlier = partial.get(later);
      return combine(earlier ? load(earlier) : 0, [rowAfter(tableau, later)[stage]], [increment]);
    };
    const share = startShares?.[stage];
    const next =
      share === undefined
        ? formula`${atStart} + ${total(stage)}`
        : combine(0, [share, 1 - share], [atStart, formula`${now} + ${increment}`]);
    const isLast = stage === nodes.length - 1;
    const stores: [Float64Array, Expression][] = [
      [state, isLast ? formula`abs(${next}) < ${floor} ? 0 : ${next}` : next],
    ];
    if (stage === 0) stores.push([start, now]);
    for (let later = stage + 1; later < nodes.length && !startShares; later++) {
      if (rowAfter(tableau, later)[stage] === 0) continue;
      const value = total(later);
      if (!partial.has(later)) partial.set(later, work.array(rate.length));
      stores.push([partial.get(later) as Float64Array, value]);
    }
    return work.kernel([{ stores }]);
  });
}
