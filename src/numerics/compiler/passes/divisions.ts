/** A division costs as much as ten products. This pass leaves as few as it safely can. */
import { apply, type Expression, type Node } from "../graph.js";
import { listNodes, type Rewriter, rewriter } from "./rewrite.js";

/** The product of so many denominators within 1e±100 is still a normal number. */
const MOST_MERGED = 3;

const denominatorOf = (node: Node): Expression => (node.kind === "divide" ? node.operands[1] : 1);
const product = (factors: readonly Expression[]): Expression => factors.reduce((a, b) => apply("multiply", a, b), 1);

const isPowerOfTwo = (of: Expression): boolean => typeof of === "number" && Number.isInteger(Math.log2(of));

function termsOf(sum: Expression): Expression[] {
  return ["add", "subtract", "negate"].includes((sum as Node).kind) ? (sum as Node).operands.flatMap(termsOf) : [sum];
}

/** For each node that differs from point to point: the most divisions that lie in a row before it. */
function findDepths(nodes: Iterable<Node>): Map<Expression, number> {
  const depths = new Map<Expression, number>();
  for (const node of nodes) {
    let depth = node.kind === "load" || node.kind === "variable" ? 0 : -1;
    for (let k = 0; k < node.operands.length; k++) depth = Math.max(depth, depths.get(node.operands[k]) ?? -1);
    if (depth >= 0) depths.set(node, depth + Number(depths.has(denominatorOf(node))));
  }
  return depths;
}

class Plan {
  readonly #depths: Map<Expression, number>;
  /** How many quotients need the reciprocal of each denominator that differs from point to point. */
  readonly #uses = new Map<Expression, number>();
  /** The denominators whose reciprocals come from one division. */
  readonly #groups = new Map<Expression, Expression[]>();

  constructor(results: readonly Expression[], nodes: ReadonlySet<Node>, isModerate: boolean) {
    this.#depths = findDepths(nodes);
    for (const node of nodes) this.#count(denominatorOf(node));
    this.#invertCommonFactors();
    for (const denominator of [...this.#uses.keys()])
      for (const each of this.#basis(denominator)) this.#count(each, denominator);
    if (isModerate) this.#merge(listNodes(results, ({ kind }) => kind === "choose" || kind === "repeat"));
  }

  #count(denominator: Expression, unless?: Expression): void {
    if (denominator !== unless && this.#depths.has(denominator))
      this.#uses.set(denominator, (this.#uses.get(denominator) ?? 0) + 1);
  }

  /** The factors of a product that are not inverted anyway. */
  #lacking(product: Expression): Expression[] {
    if ((product as Node).kind !== "multiply") return [product];
    const isKnown = (factor: Expression): boolean => this.#uses.has(factor) || !this.#depths.has(factor);
    return (product as Node).operands.flatMap((factor) => (isKnown(factor) ? [] : this.#lacking(factor)));
  }

  /** As ψ is for ψ² and ψ⁷. */
  #invertCommonFactors(): void {
    const wanted = new Set<Expression>();
    for (const denominator of [...this.#uses.keys()]) {
      const [factor, ...others] = new Set(this.#lacking(denominator));
      if (factor === undefined || factor === denominator || others.length > 0) continue;
      if (wanted.has(factor)) this.#count(factor);
      wanted.add(factor);
    }
  }

  #isDerived(denominator: Expression): boolean {
    return this.#depths.has(denominator) && this.#lacking(denominator).length === 0;
  }

  /** What is really inverted for the sake of a denominator. */
  #basis(denominator: Expression): Expression[] {
    if (this.#isDerived(denominator)) return (denominator as Node).operands.flatMap((factor) => this.#basis(factor));
    return this.#depths.has(denominator) ? [denominator] : [];
  }

  /** Denominators at one depth cannot depend on each other. */
  #merge(unguarded: Iterable<Node>): void {
    const open: Expression[][] = [];
    for (const each of new Set([...unguarded].flatMap((node) => this.#basis(denominatorOf(node))))) {
      const depth = this.#depths.get(each) as number;
      if (!(open[depth]?.length < MOST_MERGED)) open[depth] = [];
      open[depth].push(each);
      this.#groups.set(each, open[depth]);
    }
  }

  /** Whether to multiply by its reciprocal. */
  isInverted(denominator: Expression): boolean {
    const isMerged = (this.#groups.get(denominator)?.length ?? 0) > 1;
    return this.#uses.get(denominator) !== 1 || isMerged || this.#isDerived(denominator);
  }

  reciprocal(denominator: Expression, rewrite: Rewriter): Expression {
    const factors = this.#isDerived(denominator) ? (denominator as Node).operands : [denominator];
    const group = this.#groups.get(factors[0]) ?? [factors[0]];
    const others = group.filter((each) => !factors.includes(each));
    if (others.length + factors.length > group.length)
      return product(factors.map((factor) => this.reciprocal(factor, rewrite)));
    return product([product(others.map(rewrite)), apply("divide", 1, product(group.map(rewrite)))]);
  }
}

/**
 * A denominator that is the same at all points, or that serves twice, is inverted once. One that is a product of such takes
 * their reciprocals. With `isModerate`, the caller promises that the rest lie within 1e±100 unless a choice guards them,
 * and one division then serves up to three. A quotient that is rounded stays one, since 49 × (1/49) is below 1.
 */
export function mergeDivisions(results: readonly Expression[], isModerate = false): Expression[] {
  const nodes = listNodes(results);
  const plan = new Plan(results, nodes, isModerate);
  const exact = new Set([...nodes].flatMap((node) => (node.kind === "floor" ? termsOf(node.operands[0]) : [])));
  return results.map(
    rewriter((node, rewrite) =>
      node.kind === "divide" &&
      plan.isInverted(node.operands[1]) &&
      !(exact.has(node) && !isPowerOfTwo(node.operands[1]))
        ? apply("multiply", rewrite(node.operands[0]), plan.reciprocal(node.operands[1], rewrite))
        : undefined,
    ),
  );
}
