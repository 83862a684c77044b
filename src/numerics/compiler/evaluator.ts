/** Expressions as a function of arrays that lie in no workspace. */
import { type Expression, load, type Variable } from "./graph.js";
import { substitute } from "./passes/rewrite.js";
import type { KernelOptions } from "./plan.js";
import { Workspace } from "./workspace.js";

/** The points of one call of the loop, whose arrays stay in the cache. */
const BLOCK = 64;

/** From the value of each variable, at each point or at all, to each result at each point. */
export type Evaluator = (values: readonly (Float64Array | number)[], count: number) => Float64Array[];

export interface Compiled {
  readonly evaluate: Evaluator;
  /** The same at one point. It writes the results from a place on. */
  at(values: ArrayLike<number>, into: Float64Array, first: number): void;
}

export function compileExpressions(
  results: readonly Expression[],
  variables: readonly Variable[],
  options?: KernelOptions,
): Compiled {
  const work = new Workspace(BLOCK * (variables.length + results.length));
  const inputs = variables.map(() => work.array(BLOCK));
  const targets = results.map(() => work.array(BLOCK));
  const values = substitute(
    results,
    variables,
    inputs.map((array) => load(array)),
  );
  const loop = work.kernel([{ stores: targets.map((array, k) => [array, values[k]]) }], options);
  return {
    evaluate(values, count) {
      const all = results.map(() => new Float64Array(count));
      for (const [k, value] of values.entries()) if (typeof value === "number") inputs[k].fill(value);
      for (let first = 0; first < count; first += BLOCK) {
        const length = Math.min(BLOCK, count - first);
        for (const [k, value] of values.entries())
          if (typeof value !== "number") inputs[k].set(value.subarray(first, first + length));
        loop(0, length);
        for (const [k, target] of targets.entries()) all[k].set(target.subarray(0, length), first);
      }
      return all;
    },
    at(values, into, first) {
      for (let k = 0; k < inputs.length; k++) inputs[k][0] = values[k];
      loop(0, 1);
      for (let k = 0; k < targets.length; k++) into[first + k] = targets[k][0];
    },
  };
}
