/** Expressions as a list of instructions on numbered registers, for a reader in another language. */
import { asNumber, type Expression, isCondition, type Node, type Variable } from "../graph.js";
import { mergeDivisions } from "../passes/divisions.js";
import type { Data } from "../readings.js";

/** Their places here are their codes in the file. `below` gives its third operand where the first is below the second, or else its fourth. */
export const INSTRUCTIONS = [
  ...(["constant", "reading", "add", "subtract", "multiply", "divide", "sqrt", "exp"] as const),
  ...(["log1p", "acos", "atan2", "abs", "min", "max", "below"] as const),
];

export interface Instruction {
  readonly kind: (typeof INSTRUCTIONS)[number];
  /** A reading fills one register for each field, from this one on. It is never that of an operand. */
  readonly target: number;
  /** The constant, or the number of the data. */
  readonly detail: number;
  readonly operands: readonly number[];
}

export interface Program {
  /** The variables are in the first. */
  readonly registers: number;
  readonly instructions: readonly Instruction[];
  readonly data: readonly Data[];
  /** The register of each result. */
  readonly outputs: readonly number[];
}

/** A node in the reader's words. */
function translate(of: Expression): [kind: string, operands: readonly Expression[]] {
  if (typeof of === "number") return ["constant", []];
  const [a, b, c] = of.operands;
  if (of.kind === "negate") return ["subtract", [0, a]];
  if (of.kind === "choose" && (a as Node).kind === "less") return ["below", [...(a as Node).operands, b, c]];
  if (of.kind === "variable" || of.kind === "part" || (INSTRUCTIONS as string[]).includes(of.kind))
    return [of.kind, of.operands];
  throw new TypeError(`the reader has no ${isCondition(a) ? (a as Node).kind : of.kind}`);
}

/** A register is used again once its value has served, so that they all stay in the cache. */
export function makeProgram(results: readonly Expression[], variables: readonly Variable[]): Program {
  const values = mergeDivisions(results.map(asNumber));
  const steps = new Map<Expression, ReturnType<typeof translate>>();
  const lastUser = new Map<Expression, Expression | undefined>();
  const visit = (of: Expression): void => {
    if (steps.has(of)) return;
    const step = translate(of);
    step[1].forEach(visit);
    for (const operand of step[1]) lastUser.set(operand, of);
    steps.set(of, step);
  };
  values.forEach(visit);
  for (const value of values) lastUser.set(value, undefined);

  const instructions: Instruction[] = [];
  const data: Data[] = [];
  const places = new Map<Expression, number>(variables.map((each, k) => [each, k]));
  const reusable = new Set<Expression>();
  const free: number[] = [];
  let registers = variables.length;
  for (const [of, [name, used]] of steps) {
    const kind = name as Instruction["kind"];
    const operands = used.map((each) => places.get(each) as number);
    if (name === "part") places.set(of, operands[0] + (of as Node).place);
    else if (name === "reading") {
      const source = (of as Node).detail as Data;
      if (!data.includes(source)) data.push(source);
      instructions.push({ kind, target: registers, detail: data.indexOf(source), operands });
      places.set(of, registers);
      registers += source.fields;
    } else if (name !== "variable") {
      const target = free.pop() ?? registers++;
      instructions.push({ kind, target, detail: typeof of === "number" ? of : 0, operands });
      places.set(of, target);
      reusable.add(of);
    }
    for (const each of used)
      if (lastUser.get(each) === of && reusable.delete(each)) free.push(places.get(each) as number);
  }
  return { registers, instructions, data, outputs: values.map((value) => places.get(value) as number) };
}
