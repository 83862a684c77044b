/** Compiles expressions into a SIMD loop over points. */
import { type Expression, type Operation, orderSteps, type Variable, Workspace } from "./index.js";

/** The points of one call of the loop, whose arrays stay in the cache. */
const BLOCK = 64;

/** The loops have no exp, so it is a Taylor series at x/2¹⁰, squared ten times. It is for x ≤ 0, and is 0 below −64. */
function decayStatements(name: string, x: string): string {
  const series = [7, 6, 5, 4, 3, 2].reduce((rest, k) => `(1 + ${name}y * ${1 / k} * ${rest})`, "1");
  // What is squared is kept less its 1, which would round it.
  const squarings = `${name}e = ${name}e * (2 + ${name}e);`.repeat(10);
  return `${name}y = ${x} / 1024; ${name}e = ${name}y * ${series}; ${squarings} ${name} = ${x} < -64 ? 0 : 1 + ${name}e`;
}

const WRITTEN: Partial<Record<Operation, (...operands: string[]) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  sqrt: (a) => `sqrt(${a})`,
};

/** From the value of each variable, at each point or at all, to each result at each point. */
export type Evaluator = (values: readonly (Float64Array | number)[], count: number) => Float64Array[];

export interface Compiled {
  readonly evaluate: Evaluator;
  /** The same at one point. It writes the results from a place on. */
  at(values: ArrayLike<number>, into: Float64Array, first: number): void;
}

/** They may use + − * /, sqrt, and exp of what is not positive. */
export function compileExpressions(results: readonly Expression[], variables: readonly Variable[]): Compiled {
  const { steps, outputs } = orderSteps(results);
  const work = new Workspace(BLOCK * (variables.length + results.length));
  const inputs = variables.map(() => work.array(BLOCK));
  const targets = results.map(() => work.array(BLOCK));
  const statements: string[] = [];
  const names: string[] = [];
  for (const [k, { of, operands }] of steps.entries()) {
    const texts = operands.map((each) => names[each]);
    if (typeof of === "number") names.push(`(${of})`);
    else if (of.kind === "variable") names.push(`in${variables.indexOf(of)}`);
    else {
      const write = of.kind === "reading" ? undefined : WRITTEN[of.kind];
      if (!write && of.kind !== "exp") throw new TypeError(`a loop has no ${of.kind}`);
      statements.push(write ? `t${k} = ${write(...texts)}` : decayStatements(`t${k}`, texts[0]));
      names.push(`t${k}`);
    }
  }
  const loop = work.loop([...statements, ...outputs.map((step, k) => `out${k} = ${names[step]}`)].join(";\n"), {
    ...Object.fromEntries(inputs.map((array, k) => [`in${k}`, array])),
    ...Object.fromEntries(targets.map((array, k) => [`out${k}`, array])),
  });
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
