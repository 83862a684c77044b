/** Arrays with an entry for each star of a batch. Some carry their tangents, which the compiler keeps up to date. */

import { directional, type Expression, load, type Pass, type Workspace } from "../../../../numerics/compiler/index.js";
import { listNodes } from "../../../../numerics/compiler/passes/rewrite.js";

/** Enough to overlap the latency of divisions on the widest vectors. With more, a step would outgrow the fastest cache. */
export const LANES = 32;
/** With room for a vector that begins in the last lane. */
export const ROW = LANES + 8;

/** The values, and then their derivatives in each direction. */
export type Jet = readonly Float64Array[];

type Tangent = (of: Expression) => Expression;

export class Lanes {
  readonly #work: Workspace;
  readonly #directions: number;
  readonly #jets = new Map<unknown, Jet>();

  constructor(work: Workspace, directions: number) {
    this.#work = work;
    this.#directions = directions;
  }

  /** So many arrays that have tangents. They lie in a row, so that a pass over the first serves them all. */
  rows(count: number): Float64Array[] {
    const blocks = Array.from({ length: 1 + this.#directions }, () => this.#work.array(count * ROW));
    return Array.from({ length: count }, (_, row) => {
      const jet = blocks.map((block) => block.subarray(row * ROW, (row + 1) * ROW));
      this.#jets.set(jet[0], jet);
      return jet[0];
    });
  }

  jetOf(array: Float64Array): Jet {
    return this.#jets.get(array) ?? [array];
  }

  /** The same pass, which also stores the tangents of what it stores. `shorten` may replace the chain rule by what is known. */
  withTangents({ stores }: Pass, shorten = (tangentOf: Tangent): Tangent => tangentOf): Pass {
    const varying = stores.filter(([array]) => this.#jets.has(array));
    const inputs = [...listNodes(varying.map(([, value]) => value))].filter(({ detail }) => this.#jets.has(detail));
    const all = [...stores];
    for (let direction = 1; direction <= this.#directions; direction++) {
      const seeds = inputs.map((node) => [node, load(this.jetOf(node.detail as Float64Array)[direction])] as const);
      const tangentOf = shorten(directional(seeds));
      for (const [array, value] of varying) all.push([this.jetOf(array)[direction], tangentOf(value)]);
    }
    return { stores: all };
  }
}

/** A pass over the first of some `rows`, moved to another. */
export function atRow({ stores }: Pass, row: number): Pass {
  return { stores, from: row * ROW, to: row * ROW };
}
