/**
 * The angular basis: Gauss–Legendre nodes in cos θ, even steps in φ, and the harmonics. No node lies on the axis.
 *
 * Values are a matrix with a row for each direction, φ by φ and within that from the north pole down. Every
 * operation acts on all its columns, which are the radial nodes. Within a frame of the scratch, results are temporaries.
 */

import { memoised } from "../../core/memo.js";
import {
  buildMatrix,
  type Dense,
  denseOfRows,
  identity,
  leftProduct,
  matrixRow,
  product,
  solveDense,
} from "../dense.js";
import { gaussLegendre, Lagrange, solidAngle, ultraspherical, weightIntegral } from "../polynomials.js";
import { fillInScratch, inFrame, inScratch, multiply, temporary } from "../scratch.js";
import type { Parity } from "./domain.js";

/** The harmonics of one order m. A place that holds none has the degree −1. */
interface Harmonics {
  readonly degrees: readonly number[];
  readonly synthesis: Dense;
  readonly analysis: Dense;
}

/** Fourier modes go 1, cos φ, sin φ, cos 2φ, … */
function azimuthalOrder(mode: number): number {
  return Math.ceil(mode / 2);
}

function fourierAt(mode: number, phi: number): number {
  return mode > 0 && mode % 2 === 0 ? Math.sin(azimuthalOrder(mode) * phi) : Math.cos(azimuthalOrder(mode) * phi);
}

export class Sphere {
  readonly polar: number;
  /** 1 for symmetry about the axis, and otherwise even. */
  readonly azimuthal: number;
  /** Only the northern half is kept. Each field is then even or odd under z → −z, as its `parity` says. */
  readonly mirrored: boolean;
  readonly size: number;
  /** Of each direction. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  readonly phis: Float64Array;
  /** The direction opposite each, or its mirror image. Undefined if that is itself. */
  readonly antipodes: Int32Array | undefined;
  /** In cos θ, from pole to pole. */
  readonly #meridian: Lagrange;
  readonly #fromFourier: Dense;
  readonly #toFourier: Dense;

  constructor(polar: number, azimuthal: number, mirrored: boolean) {
    this.polar = polar;
    this.azimuthal = azimuthal;
    this.mirrored = mirrored;
    this.size = polar * azimuthal;
    this.#meridian = new Lagrange(gaussLegendre(mirrored ? 2 * polar : polar).nodes.map((x) => -x));
    const directions = new Float64Array(this.size);
    this.cosines = directions.map((_, a) => this.#meridian.nodes[a % polar]);
    this.sines = this.cosines.map((cosine) => Math.sqrt(1 - cosine * cosine));
    this.phis = directions.map((_, a) => (2 * Math.PI * Math.floor(a / polar)) / azimuthal);
    const antipodes = Int32Array.from(
      directions,
      (_, a) =>
        ((Math.floor(a / polar) + (azimuthal >> 1)) % azimuthal) * polar +
        (mirrored ? a % polar : polar - 1 - (a % polar)),
    );
    this.antipodes = antipodes.some((other, a) => other !== a) ? antipodes : undefined;
    this.#fromFourier = buildMatrix(azimuthal, azimuthal, (k, mode) => fourierAt(mode, this.phis[k * polar]));
    // The last mode of an even number has a cosine but no sine, so it has no derivative, and is dropped.
    this.#toFourier = buildMatrix(azimuthal, azimuthal, (mode, k) =>
      2 * azimuthalOrder(mode) === azimuthal
        ? 0
        : ((mode === 0 ? 1 : 2) * fourierAt(mode, this.phis[k * polar])) / azimuthal,
    );
  }

  /** Weights of the nodes from pole to pole, as weights of those that are kept. */
  #folded(row: Float64Array, parity: Parity): Float64Array {
    return this.mirrored ? row.slice(0, this.polar).map((own, j) => own + parity * row[row.length - 1 - j]) : row;
  }

  /** Applies a matrix in θ to each Fourier mode. */
  #byMode(modes: Float64Array, matrixOf: (order: number) => Dense, out: Float64Array): Float64Array {
    const length = modes.length / this.azimuthal;
    for (let mode = 0, at = 0; mode < this.azimuthal; mode++, at += length)
      leftProduct(matrixOf(azimuthalOrder(mode)), modes.subarray(at, at + length), out.subarray(at, at + length));
    return out;
  }

  /** The same, after one matrix in φ and before another. */
  #transform(
    values: Float64Array,
    before: Dense | undefined,
    matrixOf: (order: number) => Dense,
    after: Dense | undefined,
  ): Float64Array {
    const { length } = values;
    if (this.azimuthal === 1) return leftProduct(matrixOf(0), values, temporary(length));
    return fillInScratch(temporary(length), (out) => {
      const modes = before ? leftProduct(before, values, temporary(length)) : inScratch(values);
      if (after) leftProduct(after, this.#byMode(modes, matrixOf, temporary(length)), out);
      else this.#byMode(modes, matrixOf, out);
    });
  }

  #inTheta(values: Float64Array, matrixOf: (order: number) => Dense): Float64Array {
    return this.#transform(values, this.#toFourier, matrixOf, this.#fromFourier);
  }

  /** A mode of even order is a polynomial in cos θ, and one of odd order is sin θ times one. */
  readonly #thetaMatrix = memoised((odd: number, parity: Parity): Dense => {
    const slopes = this.#meridian.derivative();
    const sines = this.#meridian.nodes.map((cosine) => Math.sqrt(1 - cosine * cosine));
    const rows = Array.from({ length: this.polar }, (_, j) =>
      matrixRow(slopes, j).map(
        (slope, k) =>
          -sines[j] * slope * (sines[j] / sines[k]) ** odd + (j === k ? (odd * this.cosines[j]) / sines[j] : 0),
      ),
    );
    return denseOfRows(rows.map((row) => this.#folded(row, parity)));
  });

  /** In `dimension` dimensions, with symmetry about one axis unless that is 3. */
  readonly #harmonics = memoised((order: number, dimension: number, parity: Parity): Harmonics => {
    const { polar, mirrored } = this;
    const total = this.#meridian.nodes.length;
    const indices = Array.from({ length: polar }, (_, k) => (mirrored ? 2 * k + Number(parity < 0) : k));
    const degrees = indices.map((n) => (n + order < total ? n + order : -1));
    const rows = Array.from({ length: polar }, (_, j) =>
      ultraspherical(0.5 * (dimension - 3) + order, total, this.cosines[j]),
    );
    const synthesis = buildMatrix(polar, polar, (j, k) =>
      degrees[k] < 0 ? 0 : rows[j][indices[k]] * this.sines[j] ** order,
    );
    const { weights } = gaussLegendre(total);
    const analysis =
      dimension === 3
        ? buildMatrix(polar, polar, (k, j) => (total / polar) * weights[j] * synthesis.values[j * polar + k])
        : (solveDense(synthesis, identity(polar)) as Dense);
    return { degrees, synthesis, analysis };
  });

  /** Multiplies each harmonic by a function of its degree. */
  #spectralMatrix(order: number, parity: Parity, factor: (degree: number) => number): Dense {
    const { degrees, synthesis, analysis } = this.#harmonics(order, 3, parity);
    const scaled = buildMatrix(
      this.polar,
      this.polar,
      (k, j) => factor(degrees[k]) * analysis.values[k * this.polar + j],
    );
    return product(synthesis, scaled);
  }

  readonly #laplacianMatrix = memoised(
    (order: number, parity: Parity): Dense => this.#spectralMatrix(order, parity, (l) => -l * (l + 1)),
  );

  readonly #filterMatrix = memoised(
    (order: number, parity: Parity, power: number): Dense =>
      this.#spectralMatrix(order, parity, (l) => Math.exp(-36 * (l / this.#meridian.nodes.length) ** power)),
  );

  readonly #phiMatrix = memoised((): Dense => {
    const slopes = buildMatrix(this.azimuthal, this.azimuthal, (k, mode) => {
      const order = azimuthalOrder(mode);
      const phi = this.phis[k * this.polar];
      return mode % 2 === 0 ? order * Math.cos(order * phi) : -order * Math.sin(order * phi);
    });
    return product(slopes, this.#toFourier);
  });

  /** ∂/∂θ */
  thetaDerivative(values: Float64Array, parity: Parity): Float64Array {
    return this.#inTheta(values, (order) => this.#thetaMatrix(order % 2, parity));
  }

  /** ∂/∂φ over sin θ. Undefined with symmetry about the axis. */
  phiDerivative(values: Float64Array): Float64Array | undefined {
    if (this.azimuthal === 1) return undefined;
    const slopes = leftProduct(this.#phiMatrix(), values, temporary(values.length));
    const width = values.length / this.size;
    for (let a = 0, n = 0; a < this.size; a++) {
      const perSine = 1 / this.sines[a];
      for (const end = n + width; n < end; n++) slopes[n] *= perSine;
    }
    return slopes;
  }

  /** On the unit sphere of three dimensions. */
  laplacian(values: Float64Array, parity: Parity): Float64Array {
    return this.#inTheta(values, (order) => this.#laplacianMatrix(order, parity));
  }

  /** Damps the highest degrees exponentially. The higher the power, the fewer are touched. */
  filter(values: Float64Array, parity: Parity, power: number): Float64Array {
    return this.#inTheta(values, (order) => this.#filterMatrix(order, parity, power));
  }

  /** The degree of each row of `toHarmonics`, or −1. */
  readonly degrees = memoised((parity: Parity): readonly number[] =>
    Array.from(
      { length: this.azimuthal },
      (_, mode) => this.#harmonics(azimuthalOrder(mode), 3, parity).degrees,
    ).flat(),
  );

  readonly #rowsByDegree = memoised((parity: Parity): { degree: number; rows: number[] }[] => {
    const degrees = this.degrees(parity);
    const held = [...new Set(degrees)].filter((degree) => degree >= 0);
    return held.map((degree) => ({ degree, rows: [...degrees.keys()].filter((row) => degrees[row] === degree) }));
  });

  /** Each row of some harmonics, times the matrix of its degree. These have one shape. A row with no degree gives 0. */
  byDegree(harmonics: Float64Array, parity: Parity, matrixOf: (degree: number) => Dense): Float64Array {
    const groups = this.#rowsByDegree(parity);
    const { rows: depth, columns } = matrixOf(groups[0].degree);
    const result = temporary(this.size * columns).fill(0);
    inFrame(() => {
      const left = temporary(this.azimuthal * depth);
      const out = temporary(this.azimuthal * columns);
      for (const { degree, rows } of groups) {
        for (let n = 0; n < rows.length; n++)
          left.set(harmonics.subarray(rows[n] * depth, (rows[n] + 1) * depth), n * depth);
        multiply({ left, right: matrixOf(degree).values, out, rows: rows.length, depth, columns });
        for (let n = 0; n < rows.length; n++)
          result.set(out.subarray(n * columns, (n + 1) * columns), rows[n] * columns);
      }
    });
    return result;
  }

  toHarmonics(values: Float64Array, dimension: number, parity: Parity): Float64Array {
    const analysis = (order: number): Dense => this.#harmonics(order, dimension, parity).analysis;
    return this.#transform(values, this.#toFourier, analysis, undefined);
  }

  fromHarmonics(coefficients: Float64Array, dimension: number, parity: Parity): Float64Array {
    const synthesis = (order: number): Dense => this.#harmonics(order, dimension, parity).synthesis;
    return this.#transform(coefficients, undefined, synthesis, this.#fromFourier);
  }

  /** The weight of each direction in the value in another. */
  at(theta: number, phi: number, parity: Parity): Float64Array {
    const { polar, azimuthal } = this;
    const even = this.#folded(this.#meridian.at(Math.cos(theta)), parity);
    if (azimuthal === 1) return even;
    const odd = even.map((weight, j) => (weight * Math.sin(theta)) / this.sines[j]);
    const row = new Float64Array(this.size);
    const waves = new Float64Array(azimuthal);
    for (let mode = 0; mode < azimuthal; mode++) waves[mode] = fourierAt(mode, phi);
    for (let k = 0; k < azimuthal; k++) {
      const shares = [0, 0];
      for (let mode = 0; mode < azimuthal; mode++)
        shares[azimuthalOrder(mode) % 2] += waves[mode] * this.#toFourier.values[mode * azimuthal + k];
      for (let j = 0; j < polar; j++) row[k * polar + j] = shares[0] * even[j] + shares[1] * odd[j];
    }
    return row;
  }

  /** Of each column, over all directions in three dimensions. */
  mean(values: Float64Array): Float64Array {
    const sums = leftProduct({ rows: 1, columns: this.size, values: this.weights(3) }, values);
    return sums.map((sum) => sum / (4 * Math.PI));
  }

  /** For the integral over all directions in this many dimensions. */
  readonly weights = memoised((dimension: number): Float64Array => {
    const scale = (solidAngle(dimension - 1) * Math.sqrt(weightIntegral(0.5 * (dimension - 3)))) / this.azimuthal;
    const { values } = this.#harmonics(0, dimension, 1).analysis;
    return this.cosines.map((_, a) => scale * values[a % this.polar]);
  });
}

export const makeSphere = memoised(
  (polar: number, azimuthal: number, mirrored: boolean): Sphere => new Sphere(polar, azimuthal, mirrored),
);
