/** Chebyshev nodes on spherical shells, the last of which reaches infinity. A field has a row for each shell. */

import { integrationMatrix, lobattoNodes } from "../../numerics/chebyshev.js";
import { Workspace } from "../../numerics/compiler/index.js";
import { transposed } from "../../numerics/dense.js";
import { Lagrange } from "../../numerics/polynomials.js";

export class Shells {
  readonly work: Workspace;
  readonly nodes: number;
  /** The number of nodes in all, and of those before the last shell. */
  readonly size: number;
  readonly finite: number;
  /** r, which is left at 0 in the last shell, and 1/r. Then ds/dr and |d(1/r)/ds|, for the s that runs from 0 to 1 in each. */
  readonly geometry: Readonly<Record<"r" | "u" | "perWidth" | "du", Float64Array>>;
  readonly #line: Lagrange;
  readonly #slopes: Float64Array;
  readonly #integrals: Float64Array;

  constructor(edges: readonly number[], nodes: number) {
    this.nodes = nodes;
    this.size = edges.length * nodes;
    this.finite = (edges.length - 1) * nodes;
    this.work = new Workspace(80 * this.size);
    this.#line = new Lagrange(lobattoNodes(nodes));
    [this.#slopes, this.#integrals] = [0, 1].map(() => this.work.array(nodes * nodes));
    this.#slopes.set(transposed(this.#line.derivative()).values);
    this.#integrals.set(transposed({ rows: nodes, columns: nodes, values: integrationMatrix(nodes) }).values);
    this.geometry = this.work.arrays(this.size, "r", "u", "perWidth", "du");
    const { r, u, perWidth, du } = this.geometry;
    for (let n = 0; n < this.size; n++) {
      const s = this.#line.nodes[n % nodes];
      const [from, to] = edges.slice(Math.floor(n / nodes));
      if (to === undefined) {
        u[n] = (1 - s) / from;
        du[n] = 1 / from;
      } else {
        r[n] = from + s * (to - from);
        u[n] = 1 / r[n];
        du[n] = (to - from) / r[n] ** 2;
        perWidth[n] = 1 / (to - from);
      }
    }
  }

  #inEachShell(f: Float64Array, matrix: Float64Array, out: Float64Array): () => void {
    const { nodes, size } = this;
    return this.work.products([{ left: f, right: matrix, out, rows: size / nodes, depth: nodes, columns: nodes }]);
  }

  /** The function that sets `out` to ∂f/∂s. */
  derivative(f: Float64Array, out: Float64Array): () => void {
    return this.#inEachShell(f, this.#slopes, out);
  }

  /** The function that sets `out` to ∫f ds from the first node, through all shells, and returns the whole. */
  integral(f: Float64Array, out: Float64Array): () => number {
    const { nodes, size } = this;
    const integrate = this.#inEachShell(f, this.#integrals, out);
    return () => {
      integrate();
      for (let first = nodes; first < size; first += nodes)
        for (let n = first, before = out[first - 1]; n < first + nodes; n++) out[n] += before;
      return out[size - 1];
    };
  }

  /** The weights of a shell's nodes in the value at s. */
  weightsAt(s: number): Float64Array {
    return this.#line.at(s);
  }
}
