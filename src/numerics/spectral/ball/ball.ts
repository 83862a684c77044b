/**
 * The grid of the fluid: one domain that ends on the star's surface, R = Σ R_ℓ(θ, φ). A node lies at r = Σ x^(ℓ+1) R_ℓ,
 * which is smooth at the centre. A field is a polynomial in the Cartesian coordinates of the unit ball, so it is regular
 * at the centre and on the axis, and the nodes that crowd there do not shorten the time step.
 */
import { type Expression, formula } from "../../compiler/index.js";
import { buildMatrix, type Dense, dot, matrixRow } from "../../dense.js";
import { gaussLegendre, Lagrange } from "../../polynomials.js";
import { type Angles, type ByDegree, SCALAR } from "./angles.js";
import { Rays } from "./rays.js";
import { type Field, type Sequence, valuesOf } from "./sequence.js";

/** Even, with one more than is needed to integrate the product of two polynomials. */
export const radialNodesFor = (degree: number): number => 2 * Math.ceil(degree / 4 + 1);

/** From the nodes of a whole diameter to those of a radius, for a field that is even or odd. */
const folded = (row: Float64Array, sign: number): Float64Array =>
  row.slice(row.length / 2).map((own, i) => own + sign * row[row.length / 2 - 1 - i]);

export class Ball extends Rays {
  /** Of the polynomials. That of a vector is lower by 1. */
  readonly degree: number;
  readonly nodes: Float64Array;
  /** r² dr of each node. */
  readonly volume: Expression;
  /** The weight of each radial node in a scalar at the centre, and in a vector on the surface. */
  readonly atCentre: Float64Array;
  readonly atSurface: Float64Array;
  readonly #weights: Float64Array;
  readonly #extension: readonly ByDegree[];

  constructor(angles: Angles, degree: number) {
    const width = radialNodesFor(degree);
    const { nodes, weights } = gaussLegendre(2 * width);
    const line = new Lagrange(nodes);
    const slopes = line.derivative();
    super(
      angles,
      [1, -1].map((sign) => buildMatrix(width, width, (k, i) => folded(matrixRow(slopes, width + i), sign)[k])),
    );
    this.degree = degree;
    this.nodes = nodes.slice(width);
    this.#weights = weights.slice(width);
    this.atCentre = folded(line.at(0), 1);
    this.atSurface = angles.copy(folded(line.at(1), -1));
    this.volume = formula`${this.radius}^2 * ${this.radiusSlopes[0]} * ${this.onEveryRay(this.#weights)}`;
    this.#extension = angles.tabulate((l) => this.nodes.map((x) => (l <= degree - 2 ? x ** (l + 1) : 0)));
  }

  /**
   * For `count` Gauss nodes along a ray. `values` interpolates a radius there. `masses` shares out those of the nodes, for
   * an even field and an odd one, and its transpose projects a field back.
   */
  refinement(count: number): { values: Dense; masses: Dense[] } {
    const { nodes, width } = this;
    const line = new Lagrange(gaussLegendre(2 * width).nodes);
    const rule = gaussLegendre(2 * count);
    const places = rule.nodes.slice(count);
    const weights = rule.weights.slice(count);
    const [even, odd] = [1, -1].map((sign) => Array.from(places, (x) => folded(line.at(x), sign)));
    const share = (i: number, k: number): number => (weights[k] * places[k] ** 2) / (this.#weights[i] * nodes[i] ** 2);
    return {
      values: buildMatrix(width, count, (i, k) => odd[k][i]),
      masses: [even, odd].map((rows) => buildMatrix(width, count, (i, k) => rows[k][i] * share(i, k))),
    };
  }

  /** From a radius or its rate on the surface to that at each node. */
  extend(steps: Sequence, surface: Field, out: Field): void {
    steps.multiply(this.angles.byHarmonic(valuesOf(surface), SCALAR, this.#extension, valuesOf(out)));
  }

  /** Moves the nodes. */
  fitTo(steps: Sequence, surface: Field): void {
    this.extend(steps, surface, this.radius);
    this.derive(steps, this.radius, SCALAR, true, this.radiusSlopes);
  }

  /** Multiplies each polynomial by a function of its degree over the highest, and drops all that is no such polynomial. */
  filters(factor: (part: number) => number): { inside: readonly ByDegree[]; surface: readonly ByDegree[] } {
    const { nodes, degree, width, angles } = this;
    const weights = this.#weights.map((weight, i) => weight * nodes[i] * nodes[i]);
    const inside = angles.tabulate((l) => {
      const basis: Float64Array[] = [];
      for (let own = l; own <= degree; own += 2) {
        let next = nodes.map((x, i) => (own === l ? x ** l : x * x * basis[basis.length - 1][i]));
        for (const other of [...basis, ...basis]) {
          const share = dot(
            weights,
            next.map((value, i) => value * other[i]),
          );
          next = next.map((value, i) => value - share * other[i]);
        }
        const norm = Math.sqrt(
          dot(
            weights,
            next.map((value) => value * value),
          ),
        );
        basis.push(next.map((value) => value / norm));
      }
      const factors = basis.map((_, n) => factor((l + 2 * n) / degree));
      return buildMatrix(
        width,
        width,
        (i, j) => weights[i] * basis.reduce((sum, f, n) => sum + f[i] * factors[n] * f[j], 0),
      ).values;
    });
    return { inside, surface: angles.tabulate((l) => [l <= degree - 2 ? factor((l + 2) / degree) : 0]) };
  }
}
