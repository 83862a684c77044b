/** Orthogonal polynomials, Gauss's nodes, and the polynomial through values at any nodes. */
import { buildMatrix, type Dense } from "./dense.js";

/** The integral of (1 − x²)^α over [−1, 1], for whole or half α from −½. */
export function weightIntegral(alpha: number): number {
  return alpha <= 0 ? (alpha === 0 ? 2 : Math.PI) : (weightIntegral(alpha - 1) * 2 * alpha) / (2 * alpha + 1);
}

/** The area of the unit sphere in a space of this many dimensions. */
export function solidAngle(dimension: number): number {
  return dimension === 1 ? 2 : solidAngle(dimension - 1) * weightIntegral(0.5 * (dimension - 3));
}

/**
 * The first `count` polynomials that are orthonormal under the weight (1 − x²)^α, at x. They are Chebyshev's for
 * α = −½ and Legendre's for 0. For α = m, times sinᵐθ, they are the associated Legendre functions.
 */
export function ultraspherical(alpha: number, count: number, x: number): Float64Array {
  const values = new Float64Array(count);
  let lower = 0;
  let value = 1 / Math.sqrt(weightIntegral(alpha));
  let link = 0;
  for (let n = 1; n <= count; n++) {
    values[n - 1] = value;
    const next = Math.sqrt(n === 1 ? 1 / (2 * alpha + 3) : (n * (n + 2 * alpha)) / (4 * (n + alpha) ** 2 - 1));
    [lower, value, link] = [value, (x * value - link * lower) / next, next];
  }
  return values;
}

export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const rules = new Map<number, Quadrature>();

/** Gauss–Legendre quadrature on [−1, 1], with rising nodes. The result is shared, and must not be changed. */
export function gaussLegendre(count: number): Quadrature {
  const known = rules.get(count);
  if (known) return known;
  const rule = { nodes: new Float64Array(count), weights: new Float64Array(count) };
  for (let i = 0; 2 * i < count; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let round = 0; round < 6; round++) {
      let lower = 1;
      let value = x;
      for (let n = 2; n <= count; n++) {
        const next = ((2 * n - 1) * x * value - (n - 1) * lower) / n;
        lower = value;
        value = next;
      }
      slope = (count * (lower - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    rule.nodes[i] = -x;
    rule.nodes[count - 1 - i] = x;
    rule.weights[i] = rule.weights[count - 1 - i] = 2 / ((1 - x * x) * slope * slope);
  }
  rules.set(count, rule);
  return rule;
}

/** The polynomial through values at distinct nodes, in barycentric form (Berrut & Trefethen 2004). */
export class Lagrange {
  readonly nodes: Float64Array;
  readonly #weights: Float64Array;

  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    // In units of a quarter of the interval, the products neither overflow nor underflow.
    const scale = 4 / (Math.max(...nodes) - Math.min(...nodes));
    this.#weights = nodes.map(
      (x, i) => 1 / nodes.reduce((all, other, j) => (i === j ? all : all * scale * (x - other)), 1),
    );
  }

  /** The weight of each node's value in the polynomial at x. They may be written into a given row. */
  at(x: number, row: Float64Array = new Float64Array(this.nodes.length)): Float64Array {
    const { nodes } = this;
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) {
      if (Math.abs(x - nodes[i]) < 1e-200) return row.fill(0).fill(1, i, i + 1);
      row[i] = this.#weights[i] / (x - nodes[i]);
      sum += row[i];
    }
    for (let i = 0; i < nodes.length; i++) row[i] /= sum;
    return row;
  }

  /** From values to the derivative at the nodes. */
  derivative(): Dense {
    const { nodes } = this;
    const count = nodes.length;
    const matrix = buildMatrix(count, count, (i, j) =>
      i === j ? 0 : this.#weights[j] / (this.#weights[i] * (nodes[i] - nodes[j])),
    );
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += matrix.values[i * count + j];
      matrix.values[i * count + i] = -sum;
    }
    return matrix;
  }
}
