/**
 * Equations as a graph. Building a node does the arithmetic of numbers at once, drops zeros and ones, and finds an equal
 * node if there is one, so that every subexpression is shared.
 */

type OfNumbers = (...operands: number[]) => number;

/** What each operation does to numbers. A condition is 1 or 0. */
const PLAIN = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  // Of a NaN and a number, these give the first.
  min: (a, b) => (Number.isNaN(b) ? a : Math.min(a, b)),
  max: (a, b) => (Number.isNaN(b) ? a : Math.max(a, b)),
  less: (a, b) => Number(a < b),
  atMost: (a, b) => Number(a <= b),
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  not: (a) => Number(!a),
  choose: (condition, a, b) => (condition ? a : b),
  exp: Math.exp,
  log: Math.log,
  log1p: Math.log1p,
  acos: Math.acos,
  atan2: Math.atan2,
  /** log₂ at the powers of 2, and linear between them. */
  octave(a) {
    const whole = Math.floor(Math.log2(a));
    return whole + a / 2 ** whole - 1;
  },
} as const satisfies Record<string, OfNumbers>;

export type Operation = keyof typeof PLAIN;

export const ofNumbers = (kind: Operation): OfNumbers => PLAIN[kind];

let made = 0;

export class Vertex<Kind extends string, Detail = undefined> {
  readonly age: number = made++;
  /** The nodes whose youngest operand this is. An equal node is sought there, so no table outlives a graph. */
  users: Node[] | undefined = undefined;
  readonly kind: Kind;
  readonly operands: readonly Expression[];
  readonly detail: Detail;
  readonly place: number;

  constructor(kind: Kind, operands: readonly Expression[], detail: Detail, place: number) {
    this.kind = kind;
    this.operands = operands;
    this.detail = detail;
    this.place = place;
  }
}

/** Its detail is its derivatives along x, y and z, if it has any. */
export type Variable = Vertex<"variable", readonly Expression[] | undefined>;
/** The entry of an array at the point, shifted by `place` and by its operand, if it has one. */
export type Load = Vertex<"load", Float64Array>;
/** The entry `place` of an array, at every point. */
export type Scalar = Vertex<"scalar", Float64Array>;
/** A loop of at most `place` rounds over its variables. Its operands are its condition, their first values and their next. */
export type Repeat = Vertex<"repeat", readonly Variable[]>;

export type Node =
  | Vertex<Operation>
  | Variable
  | Load
  | Scalar
  | Repeat
  /** The entry `place` after an index. */
  | Vertex<"lookUp", Float64Array>
  /** The fields of some data at a place, which only the evaluator and the reader's program know. */
  | Vertex<"reading", object>
  /** The value number `place` of a loop or a reading. */
  | Vertex<"part">
  /** On the bits of a double: its low 32 as an index; all moved up by 52; all moved down by 12, under those of a second. */
  | Vertex<"index" | "bitsUp" | "bitsDown">;

export type Expression = number | Node;

/** Added to a whole number below it, it leaves that in the low bits. */
export const LOW_BITS = 2 ** 52;

const COMMUTING: ReadonlySet<string> = new Set(["add", "multiply", "and", "or"]);
const CONDITIONS: ReadonlySet<string> = new Set(["less", "atMost", "and", "or", "not"]);

export function isCondition(of: Expression): boolean {
  return typeof of !== "number" && CONDITIONS.has(of.kind);
}

export function isOperation(kind: string): kind is Operation {
  return Object.hasOwn(PLAIN, kind);
}

function haveSameOperands({ kind, operands }: Node, others: readonly Expression[]): boolean {
  if (operands[0] === others[1] && operands[1] === others[0] && COMMUTING.has(kind)) return true;
  for (let k = 0; k < others.length; k++) if (!Object.is(operands[k], others[k])) return false;
  return true;
}

/** The one node of this kind with these operands, with no simplification. */
export function share(kind: Node["kind"], operands: readonly Expression[], detail?: unknown, place = 0): Node {
  let youngest: Node | undefined;
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (typeof operand !== "number" && operand.age > (youngest?.age ?? -1)) youngest = operand;
  }
  const users = youngest?.users;
  for (let k = 0; users && k < users.length; k++) {
    const user = users[k];
    if (user.kind === kind && user.detail === detail && user.place === place && haveSameOperands(user, operands))
      return user;
  }
  const node = new Vertex(kind, operands, detail, place) as Node;
  if (users) users.push(node);
  else if (youngest) youngest.users = [node];
  return node;
}

function simplify(kind: Operation, a: Expression, b: Expression, c: Expression): Expression | undefined {
  switch (kind) {
    case "add":
      return a === 0 ? b : b === 0 ? a : undefined;
    case "subtract":
      return b === 0 ? a : a === 0 ? apply("negate", b) : undefined;
    case "multiply":
      return a === 0 || b === 1 ? a : b === 0 || a === 1 ? b : undefined;
    case "divide":
      return a === 0 || b === 1 ? a : undefined;
    case "negate":
      return (a as Node).kind === "negate" ? (a as Node).operands[0] : undefined;
    case "and":
      return typeof a === "number" ? a && b : typeof b === "number" ? b && a : undefined;
    case "or":
      return typeof a === "number" ? a || b : typeof b === "number" ? b || a : undefined;
    case "choose":
      return b === c ? b : typeof a === "number" ? (a ? b : c) : undefined;
    default:
      return undefined;
  }
}

/** A condition counts as 1 or 0. */
export function asNumber(of: Expression): Expression {
  return isCondition(of) ? share("choose", [of, 1, 0]) : of;
}

function asCondition(of: Expression): Expression {
  if (typeof of === "number" || isCondition(of)) return of;
  throw new SyntaxError("a condition in a formula must be a comparison, such as x > 0");
}

export function apply(kind: Operation, ...operands: Expression[]): Expression {
  const conditions = kind === "and" || kind === "or" || kind === "not" ? 2 : Number(kind === "choose");
  let areNumbers = true;
  for (let k = 0; k < operands.length; k++) {
    operands[k] = k < conditions ? asCondition(operands[k]) : asNumber(operands[k]);
    areNumbers &&= typeof operands[k] === "number";
  }
  if (areNumbers) return ofNumbers(kind)(...(operands as number[]));
  return simplify(kind, operands[0], operands[1], operands[2]) ?? share(kind, operands);
}

export function variable(slopes?: readonly Expression[]): Variable {
  return new Vertex("variable", [], slopes, 0);
}

/** x, y and z. */
export function coordinates(): Variable[] {
  return [0, 1, 2].map((i) => variable([0, 1, 2].map((k) => Number(i === k))));
}

export function sum(terms: readonly Expression[]): Expression {
  return terms.reduce((all, term) => apply("add", all, term), 0);
}

/** Both sides are computed, so the one that is not chosen may be NaN. */
export function choose(condition: Expression, ifTrue: Expression, ifFalse: Expression): Expression {
  return apply("choose", condition, ifTrue, ifFalse);
}

function realPower(base: Expression, exponent: Expression): Expression {
  return apply("exp", apply("multiply", exponent, apply("log", base)));
}

/** For an exponent that may turn out whole. */
function signedPower(base: Expression, exponent: Node): Expression {
  const isBroken = (of: Expression): Expression => apply("less", apply("floor", of), of);
  const ofNegative = choose(isBroken(exponent), Number.NaN, choose(isBroken(apply("multiply", exponent, 0.5)), -1, 1));
  const value = apply(
    "multiply",
    choose(apply("less", base, 0), ofNegative, 1),
    realPower(apply("abs", base), exponent),
  );
  return choose(
    apply("or", apply("less", 0, apply("abs", base)), apply("less", 0, apply("abs", exponent))),
    value,
    apply("add", base, 1),
  );
}

/** Whole and half-whole powers are products and a root. Only a whole one may have a negative base. */
export function power(base: Expression, exponent: Expression): Expression {
  if (typeof base === "number" && typeof exponent === "number") return base ** exponent;
  if (typeof exponent !== "number")
    return typeof base === "number" && base > 0 ? realPower(base, exponent) : signedPower(base, exponent);
  if (!Number.isInteger(2 * exponent)) return realPower(base, exponent);
  if (exponent < 0) return apply("divide", 1, power(base, -exponent));
  if (exponent === 0) return 1;
  if (!Number.isInteger(exponent)) return apply("multiply", power(base, exponent - 0.5), apply("sqrt", base));
  const half = power(base, Math.floor(exponent / 2));
  return apply("multiply", apply("multiply", half, half), exponent % 2 === 1 ? base : 1);
}

/**
 * An array at the point, or so many points on. An array of one number is the same at every point, and can change between
 * calls. Such a number may be a further shift, which must leave the index of no point negative.
 */
export function load(array: Float64Array, shift = 0, further?: Scalar): Node {
  return array.length === 1 ? share("scalar", [], array) : share("load", further ? [further] : [], array, shift);
}

/** The entry index + k of a table. The index is whole, and is kept within the table. A NaN counts as 0. */
export function lookUp(table: Float64Array, index: Expression, k = 0): Node {
  const within = apply("min", apply("max", 0, index), table.length - 1);
  if (typeof within === "number") return share("scalar", [], table, Math.round(within) + k);
  return share("lookUp", [share("index", [apply("add", within, LOW_BITS)])], table, k);
}

export interface Round {
  /** Whether a point takes this round. Once it does not, it keeps its values. */
  readonly goesOn: Expression;
  readonly next: readonly Expression[];
}

/** Some values after at most `most` rounds. No point depends on how many rounds another takes. */
export function repeat(first: readonly Expression[], most: number, round: (values: Expression[]) => Round): Node[] {
  const carried = first.map(() => variable());
  const { goesOn, next } = round(carried);
  const operands = [asCondition(goesOn), ...first.map(asNumber), ...next.map(asNumber)];
  const loop = share("repeat", operands, carried, most);
  return first.map((_, k) => share("part", [loop], undefined, k));
}

/** The operands of a loop, by their names. */
export function partsOfLoop({ operands, detail: carried }: Repeat): Round & { readonly first: readonly Expression[] } {
  return {
    goesOn: operands[0],
    first: operands.slice(1, 1 + carried.length),
    next: operands.slice(1 + carried.length),
  };
}

/** What one sweep over the points computes. It reads every array as it was before the point was reached. */
export interface Pass {
  readonly stores: readonly (readonly [array: Float64Array, value: Expression])[];
  /** What is added to the first point of a call, and to its end. Passes with the same `stores` share their code. */
  readonly from?: number;
  readonly to?: number;
  /** For a pass over a boundary: both count from that one. */
  readonly at?: "first" | "end" | undefined;
  /** An array of one number, 1 or 0, which says whether the pass runs. */
  readonly when?: Float64Array | undefined;
}
