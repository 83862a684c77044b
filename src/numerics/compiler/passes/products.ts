/** Orders the factors of products, so that numbers are multiplied at once, and the factor that is ready last waits for no other. */
import { apply, type Expression, type Node } from "../graph.js";
import { listNodes, rewriter } from "./rewrite.js";

/** In the time of a sum or a product. */
const LATENCY: Partial<Record<Node["kind"], number>> = { divide: 5, sqrt: 7 };

/** A product that something else needs too stays whole. */
export function orderProducts(results: readonly Expression[]): Expression[] {
  const uses = new Map<Expression, number>(results.map((result) => [result, 1]));
  /** When each node that differs from point to point is ready. */
  const times = new Map<Expression, number>();
  const timeOf = (of: Expression): number => times.get(of) ?? (typeof of === "number" ? -2 : -1);
  for (const node of listNodes(results)) {
    let time = node.kind === "load" || node.kind === "variable" ? 0 : -1;
    for (const operand of node.operands) {
      uses.set(operand, (uses.get(operand) ?? 0) + 1);
      time = Math.max(time, timeOf(operand));
    }
    if (time >= 0) times.set(node, time + (LATENCY[node.kind] ?? 1));
  }
  const factorsOf = ({ operands }: Node): Expression[] =>
    operands.flatMap((of) =>
      typeof of !== "number" && of.kind === "multiply" && uses.get(of) === 1 ? factorsOf(of) : of,
    );
  return results.map(
    rewriter((node, rewrite) => {
      const factors = node.kind === "multiply" ? factorsOf(node) : [];
      if (factors.length < 3) return undefined;
      const ordered = factors.sort((a, b) => timeOf(a) - timeOf(b)).map(rewrite);
      return ordered.reduce((a, b) => apply("multiply", a, b));
    }),
  );
}
