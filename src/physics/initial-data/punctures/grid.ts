/**
 * One spectral domain for all of space, in prolate spheroidal coordinates with the punctures at their foci
 * (Ansorg, Brügmann & Tichy 2004). The distances from them are b(ξ ∓ η), so u is analytic there.
 *
 * The nodes are Chebyshev's in logarithms of ξ − 1 and of 1 ± η, which level off at the size of each hole. The cost of
 * a small hole then grows only with the logarithm of its size. No node lies on the axis or at infinity.
 */

import { type Expression, formula } from "../../../numerics/compiler/index.js";
import {
  buildMatrix,
  type Dense,
  denseOfRows,
  leftProduct,
  product,
  rightProduct,
  transposed,
} from "../../../numerics/dense.js";
import { gaussLegendre, Lagrange } from "../../../numerics/polynomials.js";

/** In units of b: where the logarithms level off at each puncture, and where that of ξ turns into 1/ξ. */
export interface Mapping {
  readonly plus: number;
  readonly minus: number;
  readonly outer: number;
}

/** Nodes in ξ and η, and Fourier modes in φ, which go 1, cos φ, sin φ, cos 2φ, … */
export type Resolution = readonly [number, number, number];

/** A coordinate q, ξ or η, as a function of t from 0 to 1. It is given by its gap, ξ − 1 or 1 + η, which keeps its digits. */
export interface Stretch {
  gapAt(t: number): number;
  placeOf(gap: Expression): Expression;
  /** dt/dq, and d²t/dq² over that. */
  slopesAt(gap: number): [number, number];
}

/** t follows ln((gap + near)/(far + sign · gap)), over this length. */
function logarithmic(near: number, far: number, sign: number, length: number): Stretch {
  return {
    gapAt: (t) => (near * Math.expm1(length * t)) / (1 - ((sign * near) / far) * Math.exp(length * t)),
    placeOf: (gap) =>
      formula`log1p(${gap} * ${far - sign * near} / (${near} * (${far} + ${sign} * ${gap}))) / ${length}`,
    slopesAt: (gap) => [
      (far - sign * near) / ((gap + near) * (far + sign * gap) * length),
      -1 / (gap + near) - sign / (far + sign * gap),
    ],
  };
}

function coordinateStretches({ plus, minus, outer }: Mapping): [Stretch, Stretch] {
  const inner = Math.min(plus, minus);
  return [
    logarithmic(inner, outer, 1, Math.log(outer / inner)),
    logarithmic(minus, 2 + plus, -1, Math.log(((2 + minus) * (2 + plus)) / (plus * minus))),
  ];
}

export const fourierOrder = (mode: number): number => Math.ceil(mode / 2);
/** 0, 1 or 2: the lowest order that vanishes on the axis as this one does, and has its parity. */
const reducedOrder = (order: number): number => Math.min(order, 2 - (order % 2));

/**
 * The nodes of ξ or η. A mode of u is a polynomial in t times a factor, which makes it vanish at infinity, and for an
 * order above 0 on the axis.
 */
export class Line {
  readonly stretch: Stretch;
  readonly nodes: Float64Array;
  readonly gaps: Float64Array;
  readonly polynomial: Lagrange;
  /** 1 for ξ, and −1 for η. */
  readonly #sign: number;

  constructor(stretch: Stretch, count: number, isXi: boolean) {
    this.stretch = stretch;
    this.#sign = isXi ? 1 : -1;
    this.nodes = new Float64Array(count).map((_, i) => Math.sin((0.5 * Math.PI * (i + 0.5)) / count) ** 2);
    this.gaps = this.nodes.map(stretch.gapAt);
    this.polynomial = new Lagrange(this.nodes);
  }

  /** Of t and of 1 − t in the factor. */
  #powers(order: number): [number, number] {
    const axial = 0.5 * reducedOrder(order);
    return [axial, this.#sign > 0 ? 1 : axial];
  }

  factorAt(t: number, order: number): number {
    const [low, high] = this.#powers(order);
    return t ** low * (1 - t) ** high;
  }

  /** |q² − 1| at a node. */
  #metric(i: number): number {
    return this.gaps[i] * (2 + this.#sign * this.gaps[i]);
  }

  /** The weight of each node in the value at t. */
  at(t: number, order: number): Float64Array {
    return this.polynomial
      .at(t)
      .map((weight, i) => (weight * this.factorAt(t, order)) / this.factorAt(this.nodes[i], order));
  }

  /** Its part of r₊r₋Δ in n dimensions of space: |q² − 1| ∂² ± (n − 1) q ∂ − m²/|q² − 1|. */
  operator(order: number, n: number): Dense {
    const first = this.polynomial.derivative();
    const second = product(first, first);
    const [low, high] = this.#powers(order);
    const factors = this.nodes.map((t) => this.factorAt(t, order));
    const rows = Array.from(this.nodes, (t, i) => {
      const [slope, bend] = this.stretch.slopesAt(this.gaps[i]);
      const metric = this.#metric(i);
      const ofSecond = metric * slope * slope;
      const ofFirst = slope * (metric * bend + (n - 1) * (1 + this.#sign * this.gaps[i]));
      const growth = low / t - high / (1 - t);
      const own =
        ofSecond * (growth * growth - low / t ** 2 - high / (1 - t) ** 2) + ofFirst * growth - order ** 2 / metric;
      return factors.map((factor, j) => {
        const k = i * factors.length + j;
        const entry = ofSecond * second.values[k] + (ofFirst + 2 * ofSecond * growth) * first.values[k];
        return (entry * factors[i]) / factor + (i === j ? own : 0);
      });
    });
    return denseOfRows(rows);
  }

  /** For ∫ |q² − 1|^((n−3)/2) f dq. Its square roots at the axis are integrated exactly. */
  weights(n: number): Float64Array {
    const root = (t: number): number => (n % 2 === 1 ? 1 : Math.sqrt(this.#sign > 0 ? t : t * (1 - t)));
    const rule = gaussLegendre(2 * this.nodes.length);
    const angles = rule.nodes.map((x) => 0.5 * Math.PI * (1 + x));
    const places = angles.map((angle) => Math.sin(0.5 * angle) ** 2);
    const measure = buildMatrix(
      1,
      places.length,
      (_, k) => 0.25 * Math.PI * rule.weights[k] * Math.sin(angles[k]) * root(places[k]),
    );
    return product(measure, denseOfRows(Array.from(places, (t) => this.polynomial.at(t)))).values.map(
      (weight, i) =>
        (weight * this.#metric(i) ** (0.5 * (n - 3))) / (root(this.nodes[i]) * this.stretch.slopesAt(this.gaps[i])[0]),
    );
  }
}

/** A field is its Fourier modes one after another, each with a row for each node of ξ. */
export class Grid {
  readonly mapping: Mapping;
  readonly resolution: Resolution;
  readonly xi: Line;
  readonly eta: Line;
  /** The nodes of one mode, and of all. */
  readonly plane: number;
  readonly size: number;

  constructor(mapping: Mapping, resolution: Resolution) {
    this.mapping = mapping;
    this.resolution = resolution;
    [this.xi, this.eta] = coordinateStretches(mapping).map((stretch, d) => new Line(stretch, resolution[d], d === 0));
    this.plane = resolution[0] * resolution[1];
    this.size = this.plane * resolution[2];
  }

  modeOf(field: Float64Array, mode: number): Float64Array {
    return field.subarray(mode * this.plane, (mode + 1) * this.plane);
  }

  /** A field of another grid on this one. */
  adopt(other: Grid, field: Float64Array): Float64Array {
    const resampler = (from: Line, to: Line, order: number): Dense =>
      denseOfRows(Array.from(to.gaps, (gap) => from.at(from.stretch.placeOf(gap) as number, order)));
    const matrices = [0, 1, 2].map((order) => [
      resampler(other.xi, this.xi, order),
      transposed(resampler(other.eta, this.eta, order)),
    ]);
    const own = new Float64Array(this.size);
    for (let mode = 0; mode < Math.min(this.resolution[2], other.resolution[2]); mode++) {
      const [left, right] = matrices[reducedOrder(fourierOrder(mode))];
      leftProduct(left, rightProduct(other.modeOf(field, mode), [right]), this.modeOf(own, mode));
    }
    return own;
  }
}
