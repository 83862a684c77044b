/** Puts the nodes of a pass in order. Each is computed outside every loop that it does not depend on. */
import {
  asNumber,
  type Expression,
  type Load,
  type Node,
  type Pass,
  partsOfLoop,
  type Repeat,
  share,
} from "../graph.js";
import { mergeDivisions } from "./divisions.js";
import { expandFunctions, isElementary } from "./elementary.js";
import { orderProducts } from "./products.js";
import { listNodes, rewriter } from "./rewrite.js";

export interface Store {
  readonly kind: "store";
  readonly array: Float64Array;
  readonly value: Expression;
}

export interface ScheduledLoop {
  readonly kind: "loop";
  readonly repeat: Repeat;
  /** What its condition needs, and what else the next values do. */
  readonly test: readonly Step[];
  readonly body: readonly Step[];
}

export type Step = Node | Store | ScheduledLoop;

export interface Schedule {
  /** What is the same at all points, and the rest. */
  readonly before: readonly Step[];
  readonly atPoint: readonly Step[];
  /** The loads of entries that the pass overwrites. */
  readonly overwritten: ReadonlySet<Node>;
  readonly nodes: readonly Node[];
  readonly loads: readonly Load[];
  readonly constants: ReadonlySet<number>;
  /** For a look-up of which a neighbour is wanted too: the lower of the two, since one load gets both. */
  readonly pairs: ReadonlyMap<Node, Node>;
}

/** The most points that any back end takes at once. */
export const WIDEST = 8;
const OF_POINT = 1;

export function addressOf({ detail, place }: { readonly detail: Float64Array; readonly place: number }): number {
  return detail.byteOffset + 8 * place;
}

/** The load of an array at its own point. That of a neighbour would depend on the width of the vectors. */
function loadOf({ byteOffset: start, byteLength }: Float64Array, loads: ReadonlyMap<number, Load>): Load | undefined {
  for (let k = 1 - WIDEST; k < WIDEST; k++) {
    const array = k === 0 ? undefined : loads.get(start + 8 * k)?.detail;
    if (array && array.byteOffset < start + byteLength && start < array.byteOffset + array.byteLength)
      throw new SyntaxError(
        "a formula reads a neighbour in an array that it assigns. Give the result an array of its own",
      );
  }
  return loads.get(start);
}

/** Formulas that were read apart have their own nodes for one entry of an array, and so for all that follows from it. */
function shareLoads(results: readonly Expression[]): Expression[] {
  const known = new Map<string | number, Node>();
  return results.map(
    rewriter((node, rewrite) => {
      if (node.kind !== "load" && node.kind !== "scalar") return undefined;
      const shift = node.operands.length > 0 ? rewrite(node.operands[0]) : undefined;
      const key = shift
        ? `${addressOf(node)} ${(shift as Node).age}`
        : addressOf(node) + Number(node.kind === "scalar");
      if (!known.has(key)) known.set(key, shift ? share("load", [shift], node.detail, node.place) : node);
      return known.get(key);
    }),
  );
}

function pairLookUps(nodes: readonly Node[]): Map<Node, Node> {
  const pairs = new Map<Node, Node>();
  const lookUps = nodes.filter(({ kind }) => kind === "lookUp").sort((a, b) => a.place - b.place);
  const wanted = new Set(lookUps);
  for (const lower of lookUps) {
    const upper = share("lookUp", lower.operands, lower.detail, lower.place + 1);
    if (wanted.has(upper) && !pairs.has(lower)) pairs.set(lower, lower).set(upper, lower);
  }
  return pairs;
}

/** Every pass that these values need. */
function optimise(given: readonly Expression[], isModerate: boolean): Expression[] {
  const nodes = [...listNodes(given)];
  let values = shareLoads(given);
  if (nodes.some(({ kind }) => kind === "divide")) values = mergeDivisions(values, isModerate);
  if (isModerate) values = orderProducts(values);
  return nodes.some(isElementary) ? expandFunctions(values) : values;
}

export function schedule({ stores }: Pass, isModerate: boolean): Schedule {
  const values = optimise(
    stores.map(([, value]) => asNumber(value)),
    isModerate,
  );
  const constants = new Set<number>();
  /** The steps of the enclosing loops, from the outside. */
  const blocks: Step[][] = [[], []];
  /** For each node, a bit for each of those loops on which it depends. */
  const scopes = new Map<Node, number>();
  const visitAll = (all: readonly Expression[]): number => all.reduce<number>((scope, of) => scope | visit(of), 0);

  const visitLoop = (repeat: Repeat): { step: Step; scope: number } => {
    const { goesOn, first, next } = partsOfLoop(repeat);
    let scope = OF_POINT | visitAll(first);
    const own = 1 << (blocks.length - 1);
    const outer = new Map(scopes);
    for (const each of repeat.detail) scopes.set(each, own);
    const steps: Step[] = [];
    blocks.push(steps);
    scope |= visit(goesOn);
    const test = steps.splice(0);
    scope |= visitAll(next);
    blocks.pop();
    for (const [node, its] of scopes) if (its & own && !outer.has(node)) scopes.delete(node);
    return { step: { kind: "loop", repeat, test, body: steps }, scope: scope & ~own };
  };

  const visit = (of: Expression): number => {
    if (typeof of === "number") constants.add(of);
    const known = typeof of === "number" ? 0 : scopes.get(of);
    return known ?? place(of as Node);
  };

  const place = (of: Node): number => {
    if (of.kind === "variable" || of.kind === "reading") throw new TypeError(`a kernel has no value for a ${of.kind}`);
    const { step, scope } =
      of.kind === "repeat"
        ? visitLoop(of)
        : { step: of, scope: visitAll(of.operands) | (of.kind === "load" ? OF_POINT : 0) };
    blocks[32 - Math.clz32(scope)].push(step);
    scopes.set(of, scope);
    return scope;
  };

  const nodes = [...listNodes(values)];
  const loads = nodes.filter((node): node is Load => node.kind === "load");
  const byAddress = new Map(
    loads.filter(({ operands }) => operands.length === 0).map((load) => [addressOf(load), load]),
  );
  const overwritten = new Set<Node>();
  for (const [k, [array]] of stores.entries()) {
    const load = loadOf(array, byAddress);
    visitAll([values[k], load ?? values[k]]);
    if (load) overwritten.add(load);
    blocks[1].push({ kind: "store", array, value: values[k] });
  }
  return { before: blocks[0], atPoint: blocks[1], nodes, loads, overwritten, constants, pairs: pairLookUps(nodes) };
}
