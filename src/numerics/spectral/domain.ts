/**
 * The radial basis of one domain: polynomials in a coordinate x that rises outwards from 0 to 1, known by their
 * values at Chebyshev nodes. No node lies at the origin or at infinity, so no formula needs a limit there.
 */

import { memoised } from "../../core/memo.js";
import { lobattoNodes } from "../chebyshev.js";
import { buildMatrix, type Dense, denseOfRows, product, transposed } from "../dense.js";
import { gaussLegendre, Lagrange } from "../polynomials.js";

/** A ball around the origin, a shell, or all space outside a surface. */
export type DomainKind = "nucleus" | "shell" | "exterior";

/** The sign that a function takes under a reflection. */
export type Parity = 1 | -1;

/** The radius is w₀(x)A + w₁(x)B, where A and B depend on the direction. This gives w₀ and w₁, each with two derivatives. */
const BLENDS: Readonly<Record<DomainKind, (x: number) => readonly number[]>> = {
  nucleus: (x) => [x, 1, 0, x * x, 2 * x, 2],
  shell: (x) => [1 - x, -1, 0, x, 1, 0],
  exterior: (x) => [1 / (1 - x), 1 / (1 - x) ** 2, 2 / (1 - x) ** 3, 0, 0, 0],
};

export class Domain {
  readonly kind: DomainKind;
  readonly nodes: Float64Array;
  /** BLENDS at each node. */
  readonly blends: Dense;
  /** In a nucleus it runs through the origin, to the mirror images of the nodes. */
  readonly #line: Lagrange;
  readonly #onLine: Float64Array;
  readonly #onNodes: Float64Array;

  constructor(kind: DomainKind, count: number) {
    this.kind = kind;
    const line = {
      nucleus: () => lobattoNodes(2 * count).map((x) => 2 * x - 1),
      shell: () => lobattoNodes(count),
      exterior: () => lobattoNodes(2 * count).filter((_, i) => i % 2 === 0),
    }[kind]();
    this.#line = new Lagrange(line);
    this.#onLine = new Float64Array(line.length);
    this.#onNodes = new Float64Array(count);
    this.nodes = line.subarray(-count);
    this.blends = denseOfRows(Array.from(this.nodes, BLENDS[kind]));
  }

  /** Adds the weights of the mirror images to those of the nodes. */
  #folded(row: Float64Array, parity: Parity): Float64Array {
    const count = this.nodes.length;
    return row.length === count ? row : row.slice(count).map((own, i) => own + parity * row[count - 1 - i]);
  }

  /** The weight of each node in the value at x. The parity is that through the origin, and counts only in a nucleus. */
  at(x: number, parity: Parity): Float64Array {
    return this.brieflyAt(x, parity).slice();
  }

  /** The same in a row of its own, which the next call overwrites. */
  brieflyAt(x: number, parity: Parity): Float64Array {
    const line = this.#line.at(x, this.#onLine);
    const row = this.#onNodes;
    const count = row.length;
    if (line.length === count) return line;
    for (let i = 0; i < count; i++) row[i] = line[count + i] + parity * line[count - 1 - i];
    return row;
  }

  /** It acts from the right on a row of values, and gives their first or second derivative in x. */
  readonly derivative = memoised((order: 1 | 2, parity: Parity): Dense => {
    const first = this.#line.derivative();
    const { columns, values } = order === 1 ? first : product(first, first);
    const skipped = columns - this.nodes.length;
    return transposed(
      denseOfRows(
        Array.from(this.nodes, (_, i) =>
          this.#folded(values.subarray((skipped + i) * columns, (skipped + i + 1) * columns), parity),
        ),
      ),
    );
  });

  /** It acts likewise, and gives the values at other places. */
  resampler(places: ArrayLike<number>, parity: Parity): Dense {
    const rows = Array.from(places, (x) => this.at(x, parity));
    return buildMatrix(this.nodes.length, rows.length, (i, k) => rows[k][i]);
  }

  /** Weights for ∫F dx. In a nucleus, F is x^power times an even function. */
  readonly weights = memoised((power: number): Float64Array => {
    const own = this.kind === "nucleus" ? power : 0;
    const { nodes, weights } = gaussLegendre(this.nodes.length + power + 1);
    const sums = new Float64Array(this.nodes.length);
    for (const [k, node] of nodes.entries()) {
      const x = 0.5 * (node + 1);
      for (const [i, share] of this.at(x, 1).entries())
        sums[i] += 0.5 * weights[k] * share * (x / this.nodes[i]) ** own;
    }
    return sums;
  });
}

/** Domains hold no radii, so all grids share them and their matrices. */
export const makeDomain = memoised((kind: DomainKind, count: number): Domain => new Domain(kind, count));
