/**
 * The Hamiltonian constraint on one grid, by Newton's method. Bare masses that must meet a target are unknowns too.
 *
 *   Δu + (D − 3)/(4(D − 2)) Â_ij Â^ij ψ^(−(3D−5)/(D−3)) = 0
 */
import { ConvergenceError } from "../../../core/errors.js";
import { memoised } from "../../../core/memo.js";
import { short } from "../../../core/text.js";
import { concatenate } from "../../../numerics/allocation.js";
import { pointwise } from "../../../numerics/compiler/evaluator.js";
import { derivative, type Expression, formula } from "../../../numerics/compiler/index.js";
import { contracted, type Vector, vector } from "../../../numerics/compiler/tensors.js";
import { dot, leftProduct } from "../../../numerics/dense.js";
import { gmres } from "../../../numerics/nonlinear.js";
import { solidAngle } from "../../../numerics/polynomials.js";
import { type Expansion, fourierExpansion } from "../../../numerics/spectral/basis.js";
import { type Binary, bowenYork, poleStrength } from "./bowen-york.js";
import type { Grid } from "./grid.js";
import { Laplacian } from "./laplacian.js";

export interface Solved {
  readonly binary: Binary;
  readonly grid: Grid;
  readonly u: Float64Array;
  /** What is left of ψ at each puncture without its own pole. Times the bare mass, it is the mass of the far end. */
  readonly massFactors: readonly number[];
  readonly admMass: number;
}

/** A bare mass that falls to this part of its guess is on its way to 0. */
const VANISHING = 0.02;
export class OutOfReach extends ConvergenceError {}

const MOST_STEPS = 200;
/** Each linear solution gains the first factor, so after a step of the second size only rounding is left. */
const LINEAR_TOLERANCE = 1e-5;
const LAST_STEP = 1e-7;

/** The largest size of a change of u, as a part of 1 + u. */
export function relativeSize({ plane, size }: Grid, change: Float64Array, u: Float64Array): number {
  let largest = 0;
  for (let n = 0; n < size; n++) largest = Math.max(largest, Math.abs(change[n] / (1 + u[n % plane])));
  return largest;
}

/** A node, by ξ − 1, 1 + η and φ; the half separation; and the momentum and the spin of each hole in turn. */
type Seen = Record<"outwards" | "along" | "cosine" | "sine" | "b", Expression> & Record<"momenta" | "spins", Vector>;

/** The factor of the power of ψ in the source, times r₊r₋. */
const curvatureFor = memoised((dimension: number, axis: number) =>
  pointwise(({ outwards, along, cosine, sine, b, momenta, spins }: Seen) => {
    const rho = formula`${b} * sqrt(${outwards} * (2 + ${outwards}) * ${along} * (2 - ${along}))`;
    const holes = [formula`${along} - 2`, along].map((gap, k) => {
      const height = formula`${b} * (${outwards} * (${along} - 1) + ${gap})`;
      const own = [height, formula`${rho} * ${cosine}`, formula`${rho} * ${sine}`];
      const [momentum, spin] = [momenta, spins].map((both) => both.slice(3 * k, 3 * k + 3));
      return { offset: vector((i) => own[(i + 3 - axis) % 3]), momentum, spin, nearest: 0 };
    });
    const { curvature, further } = bowenYork(holes, dimension);
    const square = formula`${contracted(curvature, curvature)} + ${dimension - 4} * ${further}^2`;
    const distances = formula`${b}^2 * (${outwards} + (2 - ${along})) * (${outwards} + ${along})`;
    return { factor: formula`${(dimension - 3) / (4 * (dimension - 2))} * ${square} * ${distances}` };
  }),
);

/** The source and its derivative in ψ, from that factor and ψ − 1. */
const sourceFor = memoised((dimension: number) =>
  pointwise(({ factor, excess }: Record<"factor" | "excess", Expression>) => {
    const source = formula`${factor} * (1 / (1 + ${excess}))^${(3 * dimension - 5) / (dimension - 3)}`;
    return { source, slope: derivative(source, excess) };
  }),
);

export class Constraint {
  readonly #binary: Binary;
  readonly #grid: Grid;
  readonly #laplacian: Laplacian;
  readonly #fourier: Expansion;
  /** The factor of the power of ψ, times r₊r₋, at each node. */
  readonly #curvature: Float64Array;
  /** The pole of each hole for a mass of 1: at the nodes of a plane, and at the other hole. */
  readonly #poles: readonly Float64Array[];
  readonly #poleAcross: number;
  /** The weight of each node of the first mode in the value at each puncture. */
  readonly #corners: readonly Float64Array[];

  constructor(binary: Binary, grid: Grid) {
    const { dimension, halfSeparation: b, holes, axis } = binary;
    const { xi, eta, plane, resolution } = grid;
    this.#binary = binary;
    this.#grid = grid;
    this.#laplacian = new Laplacian(grid, dimension - 1);
    this.#fourier = fourierExpansion(resolution[2]);
    const inPlane = (value: (i: number, j: number) => number): Float64Array =>
      new Float64Array(plane).map((_, n) => value(Math.floor(n / resolution[1]), n % resolution[1]));
    const strength = poleStrength(dimension);
    const distances = [(j: number) => 2 - eta.gaps[j], (j: number) => eta.gaps[j]].map((gap) =>
      inPlane((i, j) => b * (xi.gaps[i] + gap(j))),
    );
    this.#poles = distances.map((all) => all.map((r) => strength / r ** (dimension - 3)));
    this.#poleAcross = strength / (2 * b) ** (dimension - 3);
    const focus = xi.at(0, 0);
    this.#corners = [eta.at(1, 0), eta.at(0, 0)].map((end) => inPlane((i, j) => focus[i] * end[j]));

    const seen = {
      outwards: inPlane((i) => xi.gaps[i]),
      along: inPlane((_, j) => eta.gaps[j]),
      b,
      momenta: holes.flatMap(({ momentum }) => momentum),
      spins: holes.flatMap(({ spin }) => spin),
    };
    const inMeridian = (phi: number): Float64Array =>
      curvatureFor(dimension, axis)({ ...seen, cosine: Math.cos(phi), sine: Math.sin(phi) }).factor;
    this.#curvature = concatenate(Array.from(this.#fourier.nodes, inMeridian));
  }

  /** u and the poles of these masses, at the nodes. */
  #atNodes(u: Float64Array, masses: readonly number[]): Float64Array {
    const [plus, minus] = this.#poles;
    const modes = u.slice(0, this.#grid.size);
    for (let n = 0; n < plus.length; n++) modes[n] += masses[0] * plus[n] + masses[1] * minus[n];
    return leftProduct(this.#fourier.synthesis, modes, modes);
  }

  /** The same at the punctures, without their own poles. */
  #atPunctures(u: Float64Array, masses: readonly number[]): number[] {
    return this.#corners.map((corner, hole) => dot(corner, u) + masses[1 - hole] * this.#poleAcross);
  }

  /** The modes of r₊r₋ times the source, and its derivative in ψ at the nodes. */
  #source(u: Float64Array, masses: readonly number[]): [Float64Array, Float64Array] {
    const given = { factor: this.#curvature, excess: this.#atNodes(u, masses) };
    const { source, slope } = sourceFor(this.#binary.dimension)(given);
    return [leftProduct(this.#fourier.analysis, source, source), slope];
  }

  /** What to take from u, and then from the logarithms of the bare masses. */
  #step(u: Float64Array, masses: readonly number[], targets: readonly number[] | undefined): Float64Array {
    const { size } = this.#grid;
    // The two masses count as much as the whole field.
    const weight = Math.sqrt(size);
    const massFactors = this.#atPunctures(u, masses).map((value) => 1 + value);
    const joined = (field: Float64Array, ofHole: (hole: number, target: number) => number): Float64Array => {
      const all = new Float64Array(size + 2);
      all.set(field);
      for (const [hole, target] of (targets ?? []).entries())
        all[size + hole] = target > 0 ? weight * ofHole(hole, target) : 0;
      return all;
    };
    const [source, slope] = this.#source(u, masses);
    const residual = this.#laplacian.apply(u);
    for (let n = 0; n < size; n++) residual[n] += source[n];
    const miss = joined(this.#laplacian.solve(residual), (hole, target) =>
      Math.log((masses[hole] * massFactors[hole]) / target),
    );
    const jacobian = (change: Float64Array): Float64Array => {
      const gains = masses.map((mass, hole) => (mass * change[size + hole]) / weight);
      const response = this.#atNodes(change, gains);
      for (let n = 0; n < size; n++) response[n] *= slope[n];
      const field = this.#laplacian.solve(leftProduct(this.#fourier.analysis, response, response));
      for (let n = 0; n < size; n++) field[n] += change[n];
      const raised = this.#atPunctures(change, gains);
      return joined(field, (hole) => change[size + hole] / weight + raised[hole] / massFactors[hole]);
    };
    const step = dot(miss, miss) === 0 ? miss : gmres(jacobian, miss, LINEAR_TOLERANCE);
    for (const hole of [0, 1]) step[size + hole] /= weight;
    return step;
  }

  /** By Gauss's theorem, which needs no value at infinity. */
  #admMass(u: Float64Array, masses: readonly number[]): number {
    const { dimension, halfSeparation } = this.#binary;
    const { xi, eta, plane } = this.#grid;
    const n = dimension - 1;
    const rows = {
      rows: xi.nodes.length,
      columns: eta.nodes.length,
      values: this.#source(u, masses)[0].subarray(0, plane),
    };
    const integral =
      halfSeparation ** (n - 2) * solidAngle(n - 1) * dot(xi.weights(n), leftProduct(rows, eta.weights(n)));
    return masses[0] + masses[1] + integral / ((n - 2) * solidAngle(n) * poleStrength(dimension));
  }

  solve(guess: Float64Array, targets?: readonly number[]): Solved {
    const grid = this.#grid;
    const u = guess.slice();
    let masses = this.#binary.holes.map(({ bareMass }) => bareMass);
    for (let steps = 0, length = Number.POSITIVE_INFINITY, isFar = true; !(length < LAST_STEP && !isFar); steps++) {
      if (steps === MOST_STEPS || Number.isNaN(length))
        throw new ConvergenceError(
          `the Hamiltonian constraint did not settle on ${grid.resolution.join(" × ")} nodes${length > 0 ? `: its last step was ${short(length, 2)}` : ""}. Try a finer resolution, or less extreme holes.`,
        );
      // The masses wait until the field is near its solution.
      isFar &&= length > 0.01 && targets !== undefined;
      const step = this.#step(u, masses, isFar ? undefined : targets);
      const shrinks = [step[grid.size], step[grid.size + 1]];
      length = Math.max(relativeSize(grid, step, u), ...shrinks.map(Math.abs));
      const part = Math.min(0.5 / length, 1);
      for (let n = 0; n < grid.size; n++) u[n] -= part * step[n];
      masses = masses.map((mass, hole) => mass * Math.exp(-part * shrinks[hole]));
      if (masses.some((mass, hole) => mass < VANISHING * this.#binary.holes[hole].bareMass))
        throw new OutOfReach(
          `on ${grid.resolution.join(" × ")} nodes, no bare mass gives a hole so small a mass. Try a finer resolution, a lower spin or a wider separation.`,
        );
    }
    return {
      binary: { ...this.#binary, holes: this.#binary.holes.map((hole, k) => ({ ...hole, bareMass: masses[k] })) },
      grid,
      u,
      massFactors: this.#atPunctures(u, masses).map((value) => 1 + value),
      admMass: this.#admMass(u, masses),
    };
  }
}
