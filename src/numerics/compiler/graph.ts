/**
 * Formulas as graphs, which can be differentiated, compiled into a SIMD loop, or exported as a program.
 *
 *   const r = formula`sqrt(${x}^2 + ${y}^2)`;
 *   const slope = differentiate(r, 0);
 */

const plain = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log1p: Math.log1p,
  acos: Math.acos,
  atan2: Math.atan2,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  /** `below(a, b, c, d)` is c where a < b, and otherwise d. */
  below: (a: number, b: number, c: number, d: number): number => (a < b ? c : d),
} as const;

export type Operation = keyof typeof plain;

export interface Variable {
  readonly kind: "variable";
  /** Its derivatives along x, y and z. Without them it is a constant. */
  readonly slopes?: readonly Expression[] | undefined;
}

interface Applied {
  readonly kind: Operation;
  readonly operands: readonly Expression[];
}

/** One of the values that some data have at a place. It has no derivatives. */
export interface Reading {
  readonly kind: "reading";
  readonly data: object;
  /** The place, and last a switch: where that is 0, the values are too. Readings of one look-up share this list. */
  readonly operands: readonly Expression[];
  readonly index: number;
}

export type Node = Variable | Applied | Reading;
export type Expression = number | Node;

export function variable(slopes?: readonly Expression[]): Variable {
  return { kind: "variable", slopes };
}

/** x, y and z. */
export function coordinates(): Variable[] {
  return [0, 1, 2].map((i) => variable([0, 1, 2].map((k) => Number(i === k))));
}

/** It does the arithmetic of numbers at once, and drops zeros and ones. */
function apply(kind: Operation, ...operands: Expression[]): Expression {
  if (operands.every((each) => typeof each === "number"))
    return (plain[kind] as (...all: number[]) => number)(...operands);
  const [a, b] = operands;
  if ((kind === "add" || kind === "subtract") && b === 0) return a;
  if ((kind === "multiply" || kind === "divide") && (a === 0 || b === 1)) return a;
  if ((kind === "add" && a === 0) || (kind === "multiply" && (a === 1 || b === 0))) return b;
  return { kind, operands };
}

export function sum(terms: readonly Expression[]): Expression {
  return terms.reduce((all, term) => apply("add", all, term), 0);
}

const SUMS: Readonly<Record<string, Operation>> = { "+": "add", "-": "subtract" };
const PRODUCTS: Readonly<Record<string, Operation>> = { "*": "multiply", "/": "divide" };

function power(base: Expression, exponent: number): Expression {
  if (exponent === 1) return base;
  const half = power(base, Math.floor(exponent / 2));
  return apply("multiply", apply("multiply", half, half), exponent % 2 === 1 ? base : 1);
}

/** It has + − * /, whole powers by ^, and the functions of `Operation`. */
export function formula(texts: TemplateStringsArray, ...values: Expression[]): Expression {
  const tokens = texts.flatMap((text, k): (string | Expression)[] => [
    ...(text.match(/\d[\d.]*(e-?\d+)?|\w+|\S/g) ?? []).map((token) => (/^\d/.test(token) ? Number(token) : token)),
    ...values.slice(k, k + 1),
  ]);
  const fail = (): never => {
    throw new SyntaxError(`a formula cannot be read: ${texts.join("□")}`);
  };
  const takes = (token: string): boolean => tokens[0] === token && tokens.shift() === token;
  const chain = (operators: typeof SUMS, operand: () => Expression): Expression => {
    let left = operand();
    while (typeof tokens[0] === "string" && Object.hasOwn(operators, tokens[0]))
      left = apply(operators[tokens.shift() as string], left, operand());
    return left;
  };
  const whole = (): Expression => chain(SUMS, () => chain(PRODUCTS, factor));
  const atom = (): Expression => {
    const token = tokens.shift() ?? fail();
    if (typeof token !== "string") return token;
    if (token !== "(" && !(Object.hasOwn(plain, token) && takes("("))) fail();
    const operands = [whole()];
    while (takes(",")) operands.push(whole());
    if (!takes(")")) fail();
    return token === "(" ? operands[0] : apply(token as Operation, ...operands);
  };
  const factor = (): Expression => {
    if (takes("-")) return apply("subtract", 0, factor());
    const base = atom();
    if (!takes("^")) return base;
    const exponent = tokens.shift();
    return typeof exponent === "number" && Number.isInteger(exponent) && exponent > 0 ? power(base, exponent) : fail();
  };
  const result = whole();
  return tokens.length === 0 ? result : fail();
}

const known = [0, 1, 2].map(() => new WeakMap<Node, Expression>());
const inverses = new WeakMap<Node, Expression>();

/** Shared, since a division costs several products. */
function inverse(of: Expression): Expression {
  if (typeof of === "number") return 1 / of;
  if (!inverses.has(of)) inverses.set(of, apply("divide", 1, of));
  return inverses.get(of) as Expression;
}

function applyChainRule(node: Node, axis: number): Expression {
  if (node.kind === "variable") return node.slopes?.[axis] ?? 0;
  const [a, b] = node.operands;
  const [da, db] = node.operands.map((each) => differentiate(each, axis));
  switch (node.kind) {
    case "add":
    case "subtract":
      return apply(node.kind, da, db);
    case "multiply":
      return a === b ? formula`${da} * (2 * ${a})` : formula`${da} * ${b} + ${a} * ${db}`;
    case "divide":
      return formula`(${da} - ${node} * ${db}) * ${inverse(b)}`;
    case "sqrt":
      return formula`${da} * (0.5 * ${inverse(node)})`;
    case "exp":
      return formula`${da} * ${node}`;
    default:
      throw new TypeError(`${node.kind} has no derivative`);
  }
}

/** Along x, y or z. */
export function differentiate(of: Expression, axis: number): Expression {
  if (typeof of === "number") return 0;
  if (!known[axis].has(of)) known[axis].set(of, applyChainRule(of, axis));
  return known[axis].get(of) as Expression;
}

/** A step of a computation. Its operands are the numbers of earlier steps. */
export interface Step {
  readonly of: Expression;
  readonly operands: readonly number[];
}

/** The steps that lead to some results, with each distinct one once, and the steps that are those results. */
export function orderSteps(results: readonly Expression[]): { steps: Step[]; outputs: number[] } {
  const steps: Step[] = [];
  const seen = new Map<Expression | string, number>();
  const visit = (of: Expression): number => {
    const visited = seen.get(of);
    if (visited !== undefined) return visited;
    const operands = typeof of === "number" || of.kind === "variable" ? [] : of.operands.map(visit);
    const isApplied = typeof of !== "number" && of.kind !== "variable" && of.kind !== "reading";
    if (isApplied && (of.kind === "add" || of.kind === "multiply")) operands.sort((a, b) => a - b);
    const key = isApplied ? `${of.kind} ${operands}` : of;
    const index = seen.get(key) ?? steps.push({ of, operands }) - 1;
    seen.set(key, index).set(of, index);
    return index;
  };
  return { outputs: results.map(visit), steps };
}

/** The results, with values in the place of variables. They must not have readings. */
export function substitute(
  results: readonly Expression[],
  variables: readonly Variable[],
  values: readonly Expression[],
): Expression[] {
  const { steps, outputs } = orderSteps(results);
  const made: Expression[] = [];
  for (const { of, operands } of steps) {
    if (typeof of === "number") made.push(of);
    else if (of.kind === "variable") made.push(values[variables.indexOf(of)]);
    else made.push(apply(of.kind as Operation, ...operands.map((each) => made[each])));
  }
  return outputs.map((step) => made[step]);
}
