/**
 * The elementary functions, from arithmetic and the bits of a double. They are Taylor series after an exact reduction, good to
 * a few units in the last place, and the same on every processor and in every back end.
 */
import { type Expression, LOW_BITS, type Node, share } from "../graph.js";
import { formula } from "../parser.js";
import { rewriter } from "./rewrite.js";

const EXPONENT_BIAS = 1023;
/** ln 2 in two parts. The first has so few digits that its product with an exponent is exact. */
const LN2_HIGH = Math.round(Math.LN2 * 2 ** 32) / 2 ** 32;
/** What the double `Math.LN2` lacks of ln 2. */
const LN2_ROUNDING = 2.3190468138462996e-17;
const LN2_LOW = Math.LN2 - LN2_HIGH + LN2_ROUNDING;
/** Beyond these, exp is 0 or infinite. */
const EXP_RANGE = [-746, 710];
/** Numbers below 2 to the minus this are scaled up first, so that they are normal. */
const TINY = 500;

/** By Estrin's scheme, whose chain of products is short. */
function polynomial(x: Expression, coefficients: readonly Expression[]): Expression {
  if (coefficients.length === 1) return coefficients[0];
  const pairs = Array.from(
    { length: Math.ceil(coefficients.length / 2) },
    (_, k) => formula`${coefficients[2 * k]} + ${coefficients[2 * k + 1] ?? 0} * ${x}`,
  );
  return polynomial(formula`${x}^2`, pairs);
}

const series = (x: Expression, length: number, term: (k: number) => number): Expression =>
  polynomial(
    x,
    Array.from({ length }, (_, k) => term(k)),
  );
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** For a whole n within ±1022. */
function powerOfTwo(n: Expression): Expression {
  return share("bitsUp", [formula`${n} + ${LOW_BITS + EXPONENT_BIAS}`]);
}

function octave(x: Expression): Expression {
  return formula`(${share("bitsDown", [formula`abs(${x})`, LOW_BITS])} - ${LOW_BITS}) * ${2 ** -40} - ${EXPONENT_BIAS}`;
}

function exp(given: Expression): Expression {
  const x = formula`clamp(${given}, ${EXP_RANGE[0]}, ${EXP_RANGE[1]})`;
  const n = formula`floor(${x} * ${Math.LOG2E} + 0.5)`;
  const r = formula`${x} - ${n} * ${LN2_HIGH} - ${n} * ${LN2_LOW}`;
  const rest = series(r, 12, (k) => 1 / factorial(k + 2));
  // In two factors, 2ⁿ also reaches the subnormal numbers and infinity.
  const half = formula`floor(0.5 * ${n})`;
  return formula`(1 + (${r} + ${r}^2 * ${rest})) * ${powerOfTwo(half)} * ${powerOfTwo(formula`${n} - ${half}`)}`;
}

function log(given: Expression): Expression {
  const isTiny = formula`${given} < ${2 ** -TINY}`;
  const x = formula`${given} * (${isTiny} ? ${2 ** TINY} : 0.25)`;
  // x = 2ⁿ(1 + f), with 1 + f between 1/√2 and √2. Then ln(1 + f) = 2 atanh s, and 2s = f − sf.
  const n = formula`floor(${octave(x)} + ${2 - Math.SQRT2})`;
  const f = formula`${x} * ${powerOfTwo(formula`-${n}`)} - 1`;
  const s = formula`${f} / (2 + ${f})`;
  const rest = formula`${s}^2 * ${series(formula`${s}^2`, 10, (k) => 2 / (2 * k + 3))}`;
  const whole = formula`${n} + (${isTiny} ? ${-TINY} : 2)`;
  const value = formula`${whole} * ${LN2_HIGH} + (${f} - ${s} * (${f} - ${rest}) + ${whole} * ${LN2_LOW})`;
  // The root is NaN below 0, and keeps infinity.
  const atEdge = formula`abs(${given}) > 0 | !(${given} <= 0) ? sqrt(${given}) : ${-Infinity}`;
  return formula`${given} > 0 & ${given} < ${Infinity} ? ${value} : ${atEdge}`;
}

function log1p(x: Expression): Expression {
  const u = formula`1 + ${x}`;
  return formula`${log(u)} + (${u} > 0 & ${u} < ${LOW_BITS} ? (${x} - (${u} - 1)) / ${u} : 0)`;
}

/** It takes −0 for 0, and needs finite arguments. */
function atan2(y: Expression, x: Expression): Expression {
  const isSteep = formula`abs(${y}) > abs(${x})`;
  const small = formula`${isSteep} ? abs(${x}) : abs(${y})`;
  const large = formula`${isSteep} ? abs(${y}) : max(abs(${x}), ${Number.MIN_VALUE})`;
  // Beyond π/8, the angle is measured from π/4.
  const isFar = formula`${small} > ${Math.SQRT2 - 1} * ${large}`;
  const t = formula`(${isFar} ? ${small} - ${large} : ${small}) / (${isFar} ? ${small} + ${large} : ${large})`;
  const rest = series(formula`${t}^2`, 20, (k) => (k % 2 === 0 ? -1 : 1) / (2 * k + 3));
  const inOctant = formula`(${isFar} ? ${Math.PI / 4} : 0) + (${t} + ${t}^3 * ${rest})`;
  const inQuadrant = formula`${isSteep} ? ${Math.PI / 2} - ${inOctant} : ${inOctant}`;
  const inHalf = formula`${x} < 0 ? ${Math.PI} - ${inQuadrant} : ${inQuadrant}`;
  return formula`${y} < 0 ? -${inHalf} : ${inHalf}`;
}

const EXPANSIONS: Partial<Record<Node["kind"], (...operands: Expression[]) => Expression>> = {
  exp,
  log,
  log1p,
  atan2,
  acos: (x) => atan2(formula`sqrt((1 - ${x}) * (1 + ${x}))`, x),
  octave,
};

export const isElementary = ({ kind }: Node): boolean => kind in EXPANSIONS;

export function expandFunctions(results: readonly Expression[]): Expression[] {
  return results.map(rewriter((node, rewrite) => EXPANSIONS[node.kind]?.(...node.operands.map(rewrite))));
}
