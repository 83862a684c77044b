/**
 * The directions of both grids. The star is symmetric about its equator and under half a turn, so they cover an eighth
 * of the sphere twice. A field has a row of radial nodes for each direction, φ by φ and within that from the pole down.
 */

import { type Expression, formula, type Product, sum, type Workspace } from "../../compiler/index.js";
import type { Vector } from "../../compiler/tensors.js";
import { buildMatrix, matrixRow, product, transposed } from "../../dense.js";
import { gaussLegendre, Lagrange, ultraspherical } from "../../polynomials.js";
import { asField, type Field, rowsOf, type Sequence, valuesOf } from "./sequence.js";

/** A scalar; the x or y of a vector, which changes its sign in half a turn; or its z, which does so at the equator. */
export type Kind = 0 | 1 | 2;
export const SCALAR = 0;
export const COMPONENTS: readonly Kind[] = [1, 1, 2];

/** For each degree that a kind has, from 0 or 1 in steps of 2: a matrix that acts on a row of radial nodes. */
export type ByDegree = readonly Float64Array[];

/** The unit vectors of r, θ and φ, and sin θ. */
export interface Frame {
  readonly outwards: Vector;
  readonly south: Vector;
  readonly east: Vector;
  readonly sine: Expression;
}

interface Matrices {
  readonly theta: Float64Array;
  readonly phi: Float64Array;
  readonly toFourier: Float64Array;
  readonly fromFourier: Float64Array;
  /** For each Fourier mode that is kept. */
  readonly analysis: readonly Float64Array[];
  readonly synthesis: readonly Float64Array[];
}

export class Angles {
  readonly work: Workspace;
  readonly polar: number;
  /** 2 for symmetry about the axis. Otherwise scalars have the orders below it. */
  readonly azimuthal: number;
  readonly size: number;
  /** Of each direction. The weights add up to 4π. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  readonly phis: Float64Array;
  readonly weights: Float64Array;
  readonly #matrices: readonly Matrices[];
  readonly #scratch: readonly Float64Array[];

  /** No row is longer than `widest`. */
  constructor(work: Workspace, polar: number, azimuthal: number, widest: number) {
    this.work = work;
    this.polar = polar;
    this.azimuthal = azimuthal;
    this.size = polar * azimuthal;
    const { nodes, weights } = gaussLegendre(2 * polar);
    const directions = new Float64Array(this.size);
    this.cosines = directions.map((_, a) => -nodes[a % polar]);
    this.sines = this.cosines.map((cosine) => Math.sqrt(1 - cosine * cosine));
    this.phis = directions.map((_, a) => (Math.PI * Math.floor(a / polar)) / azimuthal);
    this.weights = directions.map((_, a) => (4 * Math.PI * weights[a % polar]) / azimuthal);
    this.#scratch = [0, 1].map(() => work.array(this.size * widest));
    this.#matrices = ([0, 1, 2] as const).map((kind) => this.#matricesOf(kind));
  }

  /** Into the workspace. */
  copy(values: ArrayLike<number>): Float64Array {
    const array = this.work.array(values.length);
    array.set(values);
    return array;
  }

  /** For a grid with so many nodes in each direction. */
  frame(width: number): Frame {
    const angles = [this.sines, this.cosines, this.phis.map(Math.sin), this.phis.map(Math.cos)];
    const [sine, cosine, y, x] = angles.map((values) =>
      asField(this.copy(buildMatrix(this.size, width, (a) => values[a]).values)),
    );
    return {
      outwards: [formula`${sine} * ${x}`, formula`${sine} * ${y}`, cosine],
      south: [formula`${cosine} * ${x}`, formula`${cosine} * ${y}`, formula`-${sine}`],
      east: [formula`-${y}`, x, 0],
      sine,
    };
  }

  #matricesOf(kind: Kind): Matrices {
    const { polar, azimuthal, cosines, sines, phis } = this;
    const odd = Number(kind === 1);
    const parity = kind === 2 ? -1 : 1;
    const orderOf = (mode: number): number => (odd ? 2 * Math.floor(mode / 2) + 1 : 2 * Math.ceil(mode / 2));
    const phaseOf = (mode: number, k: number): number =>
      orderOf(mode) * phis[k * polar] - (mode > 0 && mode % 2 === odd ? Math.PI / 2 : 0);
    // The last even mode has no sine, so it has no derivative, and is dropped.
    const modes = odd ? azimuthal : azimuthal - 1;
    const shareOf = (mode: number): number => (orderOf(mode) === 0 ? 1 : 2) / azimuthal;
    const toFourier = buildMatrix(modes, azimuthal, (mode, k) => shareOf(mode) * Math.cos(phaseOf(mode, k)));
    const { nodes, weights } = gaussLegendre(2 * polar);
    const slopes = new Lagrange(nodes.map((x) => -x)).derivative();
    const theta = buildMatrix(polar, polar, (j, k) => {
      const row = matrixRow(slopes, j);
      return (
        -sines[j] * (row[k] + parity * row[2 * polar - 1 - k]) * (sines[j] / sines[k]) ** odd +
        (j === k ? (odd * cosines[j]) / sines[j] : 0)
      );
    });
    const harmonics = Array.from({ length: modes }, (_, mode) => {
      const order = orderOf(mode);
      const rows = Array.from({ length: polar }, (_unused, j) => ultraspherical(order, 2 * polar, cosines[j]));
      return buildMatrix(polar, polar, (j, k) => (rows[j][2 * k + Math.sign(kind) - order] ?? 0) * sines[j] ** order);
    });
    return {
      theta: this.copy(theta.values),
      phi: this.copy(
        product(
          buildMatrix(azimuthal, modes, (k, mode) => -orderOf(mode) * Math.sin(phaseOf(mode, k))),
          toFourier,
        ).values,
      ),
      toFourier: this.copy(toFourier.values),
      fromFourier: this.copy(buildMatrix(azimuthal, modes, (k, mode) => Math.cos(phaseOf(mode, k))).values),
      analysis: harmonics.map((each) =>
        this.copy(transposed(each).values.map((value, n) => 2 * weights[n % polar] * value)),
      ),
      synthesis: harmonics.map((each) => this.copy(each.values)),
    };
  }

  #inPhi(left: Float64Array, rows: number, right: Float64Array, out: Float64Array, width: number): Product {
    return { left, right, out, rows, depth: left.length / rows, columns: this.polar * width };
  }

  #inTheta(matrices: readonly Float64Array[], field: Float64Array, out: Float64Array, width: number): Product[] {
    const { polar } = this;
    return matrices.map((left, k) => ({
      left,
      right: field.subarray(k * polar * width),
      out: out.subarray(k * polar * width),
      rows: polar,
      depth: polar,
      columns: width,
    }));
  }

  /** Applies one matrix, from the right, to the row of each direction. */
  alongRays(field: Float64Array, matrix: Float64Array, out: Float64Array): Product {
    const rows = this.size;
    return { left: field, right: matrix, out, rows, depth: field.length / rows, columns: out.length / rows };
  }

  /** The highest order of x and y holds a part that turns as the first order that scalars lack. This drops it. */
  dropUnpaired(steps: Sequence, ofX: Field, ofY: Field): void {
    const { azimuthal } = this;
    const length = valuesOf(ofX).length / azimuthal;
    const phases = Array.from({ length: azimuthal }, (_, k) => (azimuthal - 1) * this.phis[k * this.polar]);
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => phases.map(wave));
    const [x, y] = [ofX, ofY].map((field) => rowsOf(valuesOf(field), length));
    const mean = (term: (k: number) => Expression): Expression =>
      formula`${sum(phases.map((_, k) => term(k)))} / ${azimuthal}`;
    const real = mean((k) => formula`${x[k]} * ${cos[k]} - ${y[k]} * ${sin[k]}`);
    const imaginary = mean((k) => formula`${x[k]} * ${sin[k]} + ${y[k]} * ${cos[k]}`);
    const pairedX = x.map((own, k) => formula`${own} - (${real} * ${cos[k]} + ${imaginary} * ${sin[k]})`);
    const pairedY = y.map((own, k) => formula`${own} - (${imaginary} * ${cos[k]} - ${real} * ${sin[k]})`);
    steps.assign([...x, ...y], [...pairedX, ...pairedY]);
  }

  /** ∂/∂θ and ∂/∂φ */
  derive(field: Float64Array, kind: Kind, polar: Float64Array, azimuthal: Float64Array): Product[] {
    const { theta, phi } = this.#matrices[kind];
    const width = field.length / this.size;
    return [
      ...this.#inTheta(Array(this.azimuthal).fill(theta), field, polar, width),
      this.#inPhi(phi, this.azimuthal, field, azimuthal, width),
    ];
  }

  /** The matrices of a function of the degree, for scalars and for vectors. */
  tabulate(matrixOf: (degree: number, isVector: boolean) => ArrayLike<number>): readonly ByDegree[] {
    return [0, 1].map((odd) =>
      Array.from({ length: this.polar }, (_, k) => this.copy(matrixOf(2 * k + odd, odd === 1))),
    );
  }

  /** Applies its matrix to each harmonic of a field. That also makes the field regular on the axis. `out` may be `field`. */
  byHarmonic(field: Float64Array, kind: Kind, tables: readonly ByDegree[], out: Float64Array): Product[] {
    const { polar, size } = this;
    const from = field.length / size;
    const to = out.length / size;
    const { toFourier, fromFourier, analysis, synthesis } = this.#matrices[kind];
    const [modes, harmonics] = this.#scratch;
    return [
      this.#inPhi(toFourier, analysis.length, field, modes, from),
      ...this.#inTheta(analysis, modes, harmonics, from),
      ...tables[Math.sign(kind)].map((matrix, k) => ({
        left: harmonics.subarray(k * from),
        leftStride: polar * from,
        right: matrix,
        out: modes.subarray(k * to),
        outStride: polar * to,
        rows: analysis.length,
        depth: from,
        columns: to,
      })),
      ...this.#inTheta(synthesis, modes, harmonics, to),
      this.#inPhi(fromFourier, this.azimuthal, harmonics, out, to),
    ];
  }
}
