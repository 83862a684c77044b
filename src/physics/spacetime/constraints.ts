/**
 * Einstein's constraints, by centred differences of a slice's values. They know nothing of how it was solved.
 *
 *   H = R + K² − K_ij K^ij − 16πE,  M_i = D^j K_ij − D_i K − 8πS_i
 */
import { InputError } from "../../core/errors.js";
import { memoised } from "../../core/memo.js";
import { buildMatrix, dot, identity, leftProduct, solveDense } from "../../numerics/dense.js";
import { Lagrange } from "../../numerics/polynomials.js";
import {
  applySymmetric,
  buildTriple,
  cross,
  distance,
  invertSymmetric,
  ORIGIN,
  PAIR,
  type Triple,
} from "../../numerics/vectors.js";
import { CURVATURE, ELECTROMAGNETIC, FLUID, METRIC, positive, REST, type Slice, sliceExtent } from "./slice.js";

export interface Constraints {
  /** Root mean squares, as parts of that of the curvature and the matter which should cancel in them. */
  readonly hamiltonian: number;
  readonly momentum: number;
}

export interface ConstraintOptions {
  /** By default some hundred, from each horizon or the inside of each star out to the far field. */
  readonly points?: readonly Triple[] | undefined;
  /** As a part of the distance from the nearest body. The default is 0.01. */
  readonly step?: number | undefined;
  /** The default is 6. */
  readonly order?: 2 | 4 | 6 | 8 | undefined;
}

const POINTS_PER_BODY = 96;

/** Where the slice holds the values of a point. Further dimensions are reached by turning the x–y plane. */
function placeInSlice(point: readonly number[]): readonly number[] {
  return point.length > 3 ? [point[0], Math.hypot(...point.slice(1)), 0] : point;
}

/** γ_ij and K_ij in full, from the row of that place. */
function tensorsAt(point: readonly number[], row: Float64Array): number[] {
  const n = point.length;
  const [, radius] = placeInSlice(point);
  const out = point.map((value, i) => (i > 0 && radius > 0 ? value / radius : 0));
  const tensors = new Array<number>(2 * n * n).fill(0);
  for (let t = 0; t < 2; t++) {
    const at = t === 0 ? METRIC : CURVATURE;
    for (let k = 0; k < n * n; k++) {
      const i = Math.floor(k / n);
      const j = k % n;
      const further = row[REST + t];
      if (n === 3) tensors[t * 9 + k] = row[at + PAIR[k]];
      else if (i * j === 0) tensors[t * n * n + k] = k === 0 ? row[at] : row[at + 1] * out[i + j];
      else tensors[t * n * n + k] = further * Number(i === j) + (row[at + 3] - further) * out[i] * out[j];
    }
  }
  return tensors;
}

/** The energy and the momentum of the fluid and any electromagnetic field, as a normal observer sees them. */
function matterSources(slice: Slice, row: Float64Array): [number, ArrayLike<number>] {
  if (slice.fields[REST] !== "rho") return [0, new Float64Array(slice.dimension)];
  const [rho, eps, pressure, ...velocity] = row.subarray(REST, REST + FLUID.length);
  const lowered = applySymmetric(row, METRIC, velocity);
  const inertia = (rho * (1 + eps) + pressure) / (1 - dot(lowered, velocity));
  const first = slice.fields.indexOf(ELECTROMAGNETIC[0]);
  const [B, E] = [0, 3].map((k) => (first < 0 ? ORIGIN : row.subarray(first + k, first + k + 3)));
  const square = (field: ArrayLike<number>): number => dot(field, applySymmetric(row, METRIC, field));
  const volume = Math.sqrt(invertSymmetric(row, METRIC, new Float64Array(6)));
  const poynting = cross(E, B);
  return [
    inertia - pressure + 0.5 * (square(E) + square(B)),
    lowered.map((value, i) => inertia * value + volume * poynting[i]),
  ];
}

/** Of the first and the second derivative, for a step of 1. */
const stencilWeights = memoised((order: number): Float64Array[] => {
  const slope = new Lagrange(Float64Array.from({ length: order + 1 }, (_, k) => k - order / 2)).derivative();
  return [slope.values, leftProduct(slope, slope.values)].map((all) => all.subarray((order / 2) * (order + 1)));
});

/** The tensors and their first and second derivatives. Undefined if the stencil crosses the surface of a star. */
function differentiate(
  slice: Slice,
  point: readonly number[],
  h: number,
  order: number,
): { centre: number[]; row: Float64Array; first: Float64Array[]; second: Float64Array[] } | undefined {
  const n = point.length;
  const weights = stencilWeights(order);
  const axis = (k: number): number[] => point.map((_, i) => Number(i === k));
  const pairs = point.flatMap((_, k) => point.slice(0, k).map((_unused, l) => [k, l]));
  const diagonals = pairs.flatMap(([k, l]) => [1, -1].map((sign) => axis(k).with(l, sign)));
  const directions = [...point.map((_, k) => axis(k)), ...diagonals];
  const nodes = Array.from({ length: order + 1 }, (_, k) => k).filter((k) => 2 * k !== order);
  const places = directions.flatMap((direction) =>
    nodes.map((k) => point.map((value, i) => value + (k - order / 2) * h * direction[i])),
  );
  const width = slice.fields.length;
  const rows = slice.sample([...places, point].flatMap(placeInSlice));
  const rowAt = (p: number): Float64Array => rows.subarray(p * width, (p + 1) * width);
  const row = rowAt(places.length);
  if (slice.fields[REST] === "rho" && places.some((_, p) => rows[p * width + REST] > 0 !== row[REST] > 0))
    return undefined;
  const centre = tensorsAt(point, row);
  const along = directions.map((_, line) => {
    const sums = weights.map(() => new Float64Array(centre.length));
    for (const [m, k] of nodes.entries()) {
      const tensors = tensorsAt(places[line * order + m], rowAt(line * order + m));
      const [ofSlope, ofBend] = [weights[0][k] / h, weights[1][k] / (h * h)];
      for (let c = 0; c < centre.length; c++) {
        sums[0][c] += ofSlope * (tensors[c] - centre[c]);
        sums[1][c] += ofBend * (tensors[c] - centre[c]);
      }
    }
    return sums;
  });
  const second: Float64Array[] = [];
  for (let k = 0; k < n; k++) second[k * n + k] = along[k][1];
  for (const [p, [k, l]] of pairs.entries()) {
    const [[, rising], [, falling]] = along.slice(n + 2 * p);
    second[k * n + l] = second[l * n + k] = rising.map((value, c) => 0.25 * (value - falling[c]));
  }
  return { centre, row, first: along.slice(0, n).map(([first]) => first), second };
}

/** The squares of H, of M_i and of the terms in them, each times the fourth power of a proper step. */
function residualsAt(slice: Slice, point: readonly number[], h: number, order: number): number[] {
  const n = point.length;
  const found = differentiate(slice, point, h, order);
  if (!found) return [0, 0, 0];
  const { centre, row, first, second } = found;
  const g = solveDense(
    buildMatrix(n, n, (i, j) => centre[i * n + j]),
    identity(n),
  )?.values;
  if (!g) throw new InputError(`the metric has no inverse at (${point.slice(0, 3).join(", ")}).`);
  const sum = (term: (i: number) => number): number => point.reduce((all, _, i) => all + term(i), 0);
  const trace = (term: (i: number, j: number) => number): number => sum((i) => sum((j) => g[i * n + j] * term(i, j)));
  const table = (entry: (i: number, j: number) => number): number[][] =>
    point.map((_, i) => point.map((_unused, j) => entry(i, j)));
  const square = (t: number[][]): number => trace((i, j) => trace((k, l) => t[i][k] * t[j][l]));
  const dd = (k: number, l: number, i: number, j: number): number => second[k * n + l][i * n + j];
  // Γ_kij and Γ^k_ij
  const lower = point.map((_, k) =>
    table((i, j) => 0.5 * (first[i][k * n + j] + first[j][k * n + i] - first[k][i * n + j])),
  );
  const upper = point.map((_, k) => table((i, j) => sum((l) => g[k * n + l] * lower[l][i][j])));
  const ricci = table((i, j) =>
    trace(
      (k, l) =>
        0.5 * (dd(i, l, k, j) + dd(k, j, i, l) - dd(i, j, k, l) - dd(k, l, i, j)) +
        sum((m) => upper[m][i][l] * lower[m][k][j] - upper[m][i][j] * lower[m][k][l]),
    ),
  );
  const bend = table((i, j) => centre[n * n + i * n + j]);
  const dBend = (k: number, i: number, j: number): number =>
    first[k][n * n + i * n + j] - sum((m) => upper[m][k][i] * bend[m][j] + upper[m][k][j] * bend[i][m]);
  const [energy, flow] = matterSources(slice, row);
  const hamiltonian =
    trace((i, j) => ricci[i][j]) + trace((i, j) => bend[i][j]) ** 2 - square(bend) - 16 * Math.PI * energy;
  const momentum = point.map((_, i) => trace((j, k) => dBend(k, i, j) - dBend(i, j, k)) - 8 * Math.PI * flow[i]);
  const terms = square(ricci) + square(bend) ** 2 + (16 * Math.PI * energy) ** 2;
  return [hamiltonian ** 2, trace((i, j) => momentum[i] * momentum[j]), terms].map(
    (value) => value * (h * h * centre[0]) ** 2,
  );
}

/** Evenly in ln r, and along a Kronecker sequence in the angles. */
function usualPoints(slice: Slice): Triple[] {
  const { bodies } = slice;
  const around = bodies.length > 0 ? bodies : [{ kind: "star", centre: [0, 0, 0], radius: slice.scale }];
  const points = around.flatMap(({ kind, centre, radius }) =>
    Array.from({ length: POINTS_PER_BODY }, (_, k) => {
      const nearest = (kind === "star" ? 0.2 : 1.1) * radius;
      const r = nearest * ((3 * sliceExtent(slice)) / nearest) ** (k / POINTS_PER_BODY);
      const z = 2 * ((0.3 + 0.754878 * k) % 1) - 1;
      const phi = 2 * Math.PI * 0.56984 * k;
      const direction = [Math.sqrt(1 - z * z) * Math.cos(phi), Math.sqrt(1 - z * z) * Math.sin(phi), z];
      return buildTriple((i) => centre[i] + r * direction[i]);
    }),
  );
  return points.filter((point) =>
    bodies.every(({ kind, centre, radius }) => kind !== "hole" || distance(point, centre) > radius),
  );
}

/** Points whose stencil crosses a shell or the surface of a star are left out, since the fields are not smooth there. */
export function constraintNorms(slice: Slice, { points, step = 0.01, order = 6 }: ConstraintOptions = {}): Constraints {
  if (![2, 4, 6, 8].includes(order)) throw new InputError(`the order is ${order}, but must be 2, 4, 6 or 8.`);
  positive("the step", step);
  const sums = [0, 0, 0];
  for (const point of points ?? usualPoints(slice)) {
    const lengths = slice.bodies.map(({ kind, centre, radius }) =>
      Math.max(distance(point, centre), kind === "hole" ? 0 : radius),
    );
    const h = step * (lengths.length > 0 ? Math.min(...lengths) : Math.max(distance(point), slice.scale));
    const isCut = slice.bodies.some(
      ({ kind, centre, radius }) =>
        kind === "shell" && Math.abs(distance(point, centre) - radius) < Math.SQRT1_2 * order * h,
    );
    const whole = [...point, ...new Array(slice.dimension - 4).fill(0)];
    for (const [k, value] of (isCut ? [] : residualsAt(slice, whole, h, order)).entries()) sums[k] += value;
  }
  const [hamiltonian, momentum] = [0, 1].map((k) =>
    sums[k] === 0 ? 0 : Math.sqrt(sums[k] / Math.max(sums[2], sums[k])),
  );
  return { hamiltonian, momentum };
}
