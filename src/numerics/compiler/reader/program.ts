/** Expressions as a list of instructions on numbered registers, for a reader in another language. */
import { type Expression, type Operation, orderSteps, type Variable } from "../index.js";
import type { Data } from "../readings.js";

export interface Instruction {
  readonly kind: Operation | "constant" | "reading";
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

/** A register is used again once its value has served, so that they all stay in the cache. */
export function makeProgram(results: readonly Expression[], variables: readonly Variable[]): Program {
  const { steps, outputs } = orderSteps(results);
  const lastUse = steps.map(() => 0);
  for (const [k, { operands }] of steps.entries()) for (const operand of operands) lastUse[operand] = k;
  for (const step of outputs) lastUse[step] = steps.length;
  const instructions: Instruction[] = [];
  const data: Data[] = [];
  const lookUps = new Map<readonly Expression[], number>();
  const places: number[] = [];
  const free: number[] = [];
  const isOwn = steps.map(({ of }) => typeof of === "number" || (of.kind !== "variable" && of.kind !== "reading"));
  let registers = variables.length;
  for (const [k, { of, operands: used }] of steps.entries()) {
    const operands = used.map((step) => places[step]);
    if (typeof of !== "number" && of.kind === "variable") places.push(variables.indexOf(of));
    else if (typeof of !== "number" && of.kind === "reading") {
      const source = of.data as Data;
      if (!lookUps.has(of.operands)) {
        if (!data.includes(source)) data.push(source);
        lookUps.set(of.operands, registers);
        instructions.push({ kind: "reading", target: registers, detail: data.indexOf(source), operands });
        registers += source.fields;
      }
      places.push((lookUps.get(of.operands) as number) + of.index);
    } else {
      const target = free.pop() ?? registers++;
      const isNumber = typeof of === "number";
      instructions.push({ kind: isNumber ? "constant" : of.kind, target, detail: isNumber ? of : 0, operands });
      places.push(target);
    }
    for (const step of new Set(used)) if (lastUse[step] === k && isOwn[step]) free.push(places[step]);
  }
  return { registers, instructions, data, outputs: outputs.map((step) => places[step]) };
}
