/**
 * Derivatives, by the chain rule. Those of a choice and of a loop are those of the side or the rounds that a point takes.
 * Where a root or a power is 0, so is its derivative.
 */
import {
  apply,
  choose,
  type Expression,
  type Node,
  partsOfLoop,
  type Repeat,
  share,
  type Variable,
  variable,
} from "../graph.js";
import { formula } from "../parser.js";

export type Derivative = (of: Expression) => Expression;

/** The commonest rule, which is therefore not parsed. */
function applyProductRule(a: Expression, b: Expression, da: Expression, db: Expression): Expression {
  if (a === b) return apply("multiply", da, apply("multiply", 2, a));
  return apply("add", apply("multiply", da, b), apply("multiply", a, db));
}

function applyChainRule(node: Node, d: Derivative): Expression {
  const [a, b, c] = node.operands;
  switch (node.kind) {
    case "add":
    case "subtract":
    case "negate":
      return apply(node.kind, ...node.operands.map(d));
    case "multiply":
      return applyProductRule(a, b, d(a), d(b));
    case "divide":
      return formula`(${d(a)} - ${node} * ${d(b)}) / ${b}`;
    case "sqrt":
      return formula`${d(a)} * (${node} > 0 ? 0.5 / ${node} : 0)`;
    case "abs":
      return formula`${a} < 0 ? -${d(a)} : ${d(a)}`;
    case "min":
      return formula`${b} < ${a} ? ${d(b)} : ${d(a)}`;
    case "max":
      return formula`${a} < ${b} ? ${d(b)} : ${d(a)}`;
    case "choose":
      return choose(a, d(b), d(c));
    case "exp":
      return formula`${node} > 0 ? ${d(a)} * ${node} : 0`;
    case "log":
      return formula`${d(a)} / ${a}`;
    case "log1p":
      return formula`${d(a)} / (1 + ${a})`;
    case "acos":
      return formula`-${d(a)} / sqrt(1 - ${a}^2)`;
    case "atan2":
      return formula`(${d(a)} * ${b} - ${a} * ${d(b)}) / (${a}^2 + ${b}^2)`;
    case "octave":
      return formula`${d(a)} / 2^floor(${node})`;
    case "reading":
      throw new TypeError("a reading has no derivative");
    default:
      return 0;
  }
}

/** `seed` gives the derivative of an input, or of any node that is to count as one. The other inputs are constant. */
function deriveWith(seed: (node: Node) => Expression | undefined): Derivative {
  const known = new WeakMap<Node, Expression>();
  /** The same loop, which also carries the derivatives of its variables. */
  const extend = (loop: Repeat): Node => {
    const { goesOn, first, next } = partsOfLoop(loop);
    for (const each of loop.detail) if (!known.has(each)) known.set(each, variable());
    const added = [...loop.detail.keys()].filter((k) => !loop.detail.includes(d(loop.detail[k]) as Variable));
    const extended = (values: readonly Expression[]): Expression[] => [...values, ...added.map((k) => d(values[k]))];
    return share("repeat", [goesOn, ...extended(first), ...extended(next)], extended(loop.detail), loop.place);
  };
  const derive = (node: Node): Expression => {
    if (node.kind === "repeat") return extend(node);
    if (node.kind !== "part") return applyChainRule(node, d);
    const loop = node.operands[0] as Repeat;
    const extended = d(loop) as Repeat;
    return share("part", [extended], undefined, extended.detail.indexOf(d(loop.detail[node.place]) as Variable));
  };
  const d: Derivative = (of) => {
    if (typeof of === "number") return 0;
    if (!known.has(of)) known.set(of, seed(of) ?? derive(of));
    return known.get(of) as Expression;
  };
  return d;
}

/** The derivative along a direction in which some nodes change at these rates. */
export function directional(seeds: Iterable<readonly [node: Expression, rate: Expression]>): Derivative {
  const rates = new Map(seeds);
  return deriveWith((node) => rates.get(node));
}

export function derivative(of: Expression, by: Expression): Expression {
  return directional([[by, 1]])(of);
}

const alongAxes: Derivative[] = [];

/** Along x, y or z, from the slopes that the variables were given. */
export function differentiate(of: Expression, axis: number): Expression {
  alongAxes[axis] ??= deriveWith((node) => (node.kind === "variable" ? node.detail?.[axis] : undefined));
  return alongAxes[axis](of);
}
