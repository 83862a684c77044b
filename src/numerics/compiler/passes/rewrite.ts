/** Walking the graph, and building it again with changes. Whatever no result needs is never reached. */
import { apply, type Expression, isOperation, type Node, share } from "../graph.js";

/** Every node that leads to the results, after its operands. The operands of a node that `isOpaque` are left out. */
export function listNodes(results: readonly Expression[], isOpaque?: (node: Node) => boolean): Set<Node> {
  const nodes = new Set<Node>();
  const visit = (of: Expression): void => {
    if (typeof of === "number" || nodes.has(of)) return;
    if (!isOpaque?.(of)) of.operands.forEach(visit);
    nodes.add(of);
  };
  for (const result of results) visit(result);
  return nodes;
}

export type Rewriter = (of: Expression) => Expression;

/** `replace` gives what takes the place of a node, or undefined to keep it with its operands rewritten. */
export function rewriter(replace: (node: Node, rewrite: Rewriter) => Expression | undefined): Rewriter {
  const known = new Map<Node, Expression>();
  const rebuild = (node: Node): Expression => {
    const given = node.operands;
    let operands: Expression[] | undefined;
    for (let k = 0; k < given.length; k++) {
      const image = rewrite(given[k]);
      if (image === given[k]) continue;
      operands ??= given.slice();
      operands[k] = image;
    }
    if (!operands) return node;
    return isOperation(node.kind) ? apply(node.kind, ...operands) : share(node.kind, operands, node.detail, node.place);
  };
  const rewrite: Rewriter = (of) => {
    if (typeof of === "number") return of;
    let image = known.get(of);
    if (image === undefined) {
      image = replace(of, rewrite) ?? rebuild(of);
      known.set(of, image);
    }
    return image;
  };
  return rewrite;
}

/** The results, with values in the place of some nodes. */
export function substitute(
  results: readonly Expression[],
  nodes: readonly Node[],
  values: readonly Expression[],
): Expression[] {
  const places = new Map(nodes.map((node, k) => [node, values[k]]));
  return results.map(rewriter((node) => places.get(node)));
}
