/**
 * The grid of the metric: fixed spheres over all of space, at r = s tan(χ/2) with even steps in χ. There the Laplacian is
 * that of a 3-sphere, whose eigenfunctions (Clutton-Brock 1973) give Green's function for each degree as one matrix.
 *
 * Both grids have the same directions, so they meet along rays. Sources in the star are not interpolated but integrated
 * against those functions, which is exact at its surface wherever that lies, and solutions are projected back likewise.
 */
import { define, type Expression, formula } from "../../compiler/index.js";
import { buildMatrix, matrixRow, transposed } from "../../dense.js";
import { Lagrange, ultraspherical } from "../../polynomials.js";
import { type ByDegree, type Kind, SCALAR } from "./angles.js";
import type { Ball } from "./ball.js";
import { Rays } from "./rays.js";
import { asField, type Field, rowsOf, type Sequence, valuesOf } from "./sequence.js";

/** So many fields may pass between the grids together, which reads the weights of a ray once for all. */
const MOST_AT_ONCE = 5;

/** Beside a polynomial in cos χ: for a scalar, and for a vector. */
const factorAt = (chi: number, odd: number): number => Math.cos(0.5 * chi) * Math.sin(chi) ** odd;

/** ∏(x − node) over all nodes but one, for each of them. */
function productsOfOthers(x: Expression, nodes: Float64Array): Expression[] {
  const running = (some: Float64Array): Expression[] => {
    const products: Expression[] = [1];
    for (const [k, node] of some.entries()) products.push(formula`${products[k]} * (${x} - ${node})`);
    return products;
  };
  const before = running(nodes);
  const after = running(nodes.slice().reverse());
  return Array.from(nodes, (_, j) => formula`${before[j]} * ${after[nodes.length - 1 - j]}`);
}

/** The right-hand side of Poisson's equation is the sum of a part on this grid and a part on the fluid's. */
export interface Source<T = Expression> {
  readonly onGrid: T;
  readonly inFluid: T;
}

export class Poisson extends Rays {
  readonly #ball: Ball;
  readonly #scale: number;
  readonly #chis: Float64Array;
  readonly #green: readonly ByDegree[];
  /** r² dr and 1/sin χ of each node. */
  readonly #volume: Field;
  readonly #cosecant: Field;
  /** How many places a ray has at which the fluid is integrated, and sin χ there. */
  readonly #count: number;
  readonly #sine: Field;
  /** The weight of each node of a ray in a scalar at each place: with a row for each node, and for each place. */
  readonly #byNode: Float64Array;
  readonly #byPlace: Float64Array;
  /** Room for fields on this grid, at the places, and in the fluid. Those of each follow one another. */
  readonly #atNodes: readonly Field[];
  readonly #atPlaces: readonly Field[];
  readonly #masses: readonly Field[];
  readonly #toRadii: Float64Array;
  readonly #toPlaces: readonly Float64Array[];
  readonly #fromPlaces: readonly Float64Array[];

  /** `width` is even. */
  constructor(ball: Ball, width: number, scale: number) {
    const chis = new Float64Array(width).map((_, j) => (Math.PI * (j + 0.5)) / width);
    const slopes = new Lagrange(chis.map(Math.cos)).derivative();
    const derivatives = [0, 1].map((odd) =>
      buildMatrix(width, width, (k, j) => {
        const own = j === k ? odd / Math.tan(chis[j]) - 0.5 * Math.tan(0.5 * chis[j]) : 0;
        return own - (Math.sin(chis[j]) * matrixRow(slopes, j)[k] * factorAt(chis[j], odd)) / factorAt(chis[k], odd);
      }),
    );
    super(ball.angles, derivatives);
    const { angles } = ball;
    const radii = chis.map((chi) => scale * Math.tan(0.5 * chi));
    const stretches = chis.map((chi) => scale / (2 * Math.cos(0.5 * chi) ** 2));
    this.#ball = ball;
    this.#scale = scale;
    this.#chis = chis;
    valuesOf(this.radius).set(valuesOf(this.onEveryRay(radii)));
    valuesOf(this.radiusSlopes[0]).set(valuesOf(this.onEveryRay(stretches)));
    this.#volume = this.onEveryRay(radii.map((r, j) => (r * r * stretches[j] * Math.PI) / width));
    this.#cosecant = this.onEveryRay(chis.map((chi) => 1 / Math.sin(chi)));
    this.#green = this.angles.tabulate((l) => {
      // Two degrees are left free, for the gradient of a solution and its product with r.
      const count = Math.max(width - 2 - l, 0);
      const rows = Array.from(chis, (chi) =>
        ultraspherical(l + 0.5, count, Math.cos(chi)).map((value) => value * factorAt(chi, l)),
      );
      return buildMatrix(width, width, (i, j) =>
        rows[i].reduce((sum, value, n) => sum - (2 * value * rows[j][n]) / (scale * ((n + l + 1) ** 2 - 0.25)), 0),
      ).values;
    });
    this.#count = 2 * Math.ceil(0.4 * width + ball.width / 4);
    const { values, masses } = ball.refinement(this.#count);
    const places = this.#count * angles.size;
    [this.#toRadii, ...this.#toPlaces] = [values, ...masses].map((each) => angles.copy(each.values));
    this.#fromPlaces = masses.map((each) => angles.copy(transposed(each).values));
    this.#sine = asField(angles.work.array(places));
    [this.#byNode, this.#byPlace] = [0, 1].map(() => angles.work.array(width * places));
    [this.#atNodes, this.#atPlaces, this.#masses] = [this.size, places, ball.size].map((length) =>
      rowsOf(angles.work.array(MOST_AT_ONCE * length), length),
    );
  }

  /** After the fluid's nodes have moved. The weights are Lagrange's, with the factor of a scalar. */
  follow(steps: Sequence): void {
    const [r] = this.#atPlaces;
    const { length } = valuesOf(r);
    const { cosine, sine, factor } = define(
      `tangent = r / scale
      cosine = (1 - tangent^2) / (1 + tangent^2); sine = 2 * tangent / (1 + tangent^2); factor = sqrt((1 + cosine) / 2)`,
      { r, scale: this.#scale },
    );
    const nodes = this.#chis.map(Math.cos);
    const weights = productsOfOthers(cosine, nodes).map((product, j) => {
      const atNode = nodes.reduce((all, other, i) => (i === j ? all : all * (nodes[j] - other)), 1);
      return formula`${product} * ${factor} / ${atNode * factorAt(this.#chis[j], 0)}`;
    });
    const rows = rowsOf(this.#byNode, length);
    steps.multiply([this.angles.alongRays(valuesOf(this.#ball.radius), this.#toRadii, valuesOf(r))]);
    steps.assign([this.#sine, ...rows], [sine, ...weights]);
    // The transpose, by products with 1: each row is written with the stride of a column.
    const one = { right: this.angles.copy([1]), depth: 1, columns: 1, rows: length, outStride: this.width };
    steps.multiply(rows.map((row, j) => ({ ...one, left: valuesOf(row), out: this.#byPlace.subarray(j) })));
  }

  /** So many fields from the nodes to the places, ray by ray. */
  #interpolate(steps: Sequence, rows: number): void {
    const { width, size, angles } = this;
    const count = this.#count;
    const products = Array.from({ length: angles.size }, (_, ray) => ({
      left: valuesOf(this.#atNodes[0]).subarray(ray * width),
      leftStride: size,
      right: this.#byNode.subarray(ray * count),
      rightStride: angles.size * count,
      out: valuesOf(this.#atPlaces[0]).subarray(ray * count),
      outStride: angles.size * count,
      rows,
      depth: width,
      columns: count,
    }));
    steps.multiply(products);
  }

  /** The transpose of that: it shares out the masses at the places among the nodes. */
  #spread(steps: Sequence, rows: number): void {
    const { width, size, angles } = this;
    const count = this.#count;
    const products = Array.from({ length: angles.size }, (_, ray) => ({
      left: valuesOf(this.#atPlaces[0]).subarray(ray * count),
      leftStride: angles.size * count,
      right: this.#byPlace.subarray(ray * count * width),
      out: valuesOf(this.#atNodes[0]).subarray(ray * width),
      outStride: size,
      rows,
      depth: count,
      columns: width,
    }));
    steps.multiply(products);
  }

  /** A vector has sin χ as a further factor. It is taken out at the nodes, and put in at the places. */
  #withoutSine(value: Expression, kind: Kind): Expression {
    return kind === SCALAR ? value : formula`${value} * ${this.#cosecant}`;
  }

  #putInSine(steps: Sequence, kinds: readonly Kind[]): void {
    const vectors = this.#atPlaces.filter((_, k) => k < kinds.length && kinds[k] !== SCALAR);
    steps.assign(
      vectors,
      vectors.map((field) => formula`${field} * ${this.#sine}`),
    );
  }

  /** Values that fall as 1/r on this grid, as fields of the fluid's. */
  inFluid(steps: Sequence, values: readonly Expression[], kinds: readonly Kind[] = [SCALAR]): Field[] {
    const outs = this.#ball.newFields(kinds.length);
    steps.assign(
      this.#atNodes.slice(0, kinds.length),
      kinds.map((kind, k) => this.#withoutSine(values[k], kind)),
    );
    this.#interpolate(steps, kinds.length);
    this.#putInSine(steps, kinds);
    steps.multiply(
      kinds.map((kind, k) =>
        this.angles.alongRays(valuesOf(this.#atPlaces[k]), this.#fromPlaces[Math.sign(kind)], valuesOf(outs[k])),
      ),
    );
    return outs;
  }

  /** The sources may hold `outs`, as they were before. */
  solve(
    steps: Sequence,
    sources: readonly Source[],
    kinds: readonly Kind[] = [SCALAR],
    outs: readonly Field[] = this.newFields(kinds.length),
  ): readonly Field[] {
    const { angles } = this;
    const [inBall, masses] = [this.#masses, this.#atNodes].map((fields) => fields.slice(0, kinds.length));
    steps.assign(
      inBall,
      sources.map(({ inFluid }) => formula`${inFluid} * ${this.#ball.volume}`),
    );
    steps.multiply(
      kinds.map((kind, k) =>
        angles.alongRays(valuesOf(inBall[k]), this.#toPlaces[Math.sign(kind)], valuesOf(this.#atPlaces[k])),
      ),
    );
    this.#putInSine(steps, kinds);
    this.#spread(steps, kinds.length);
    steps.assign(
      masses,
      sources.map(({ onGrid }, k) => formula`${this.#withoutSine(masses[k], kinds[k])} + ${onGrid} * ${this.#volume}`),
    );
    steps.multiply(
      kinds.flatMap((kind, k) => angles.byHarmonic(valuesOf(masses[k]), kind, this.#green, valuesOf(outs[k]))),
    );
    return outs;
  }
}
