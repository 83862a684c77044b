/**
 * Evaluates readings at a block of points, as reader/hartle_reader.c does. Their sums are products in a workspace of its own,
 * which keeps the data in its memory.
 */
import { clamp } from "../../core/numbers.js";
import { Scratch } from "../dense.js";
import { Lagrange } from "../polynomials.js";
import { type Data, type ExpansionData, type PiecesData, TABLE_STENCIL, type TableData } from "./readings.js";

/** Sets the fields at the points that have these indices, which it may reorder. */
export type Interpolator = (place: readonly Float64Array[], points: number[], fields: readonly Float64Array[]) => void;

/** Π(k − j) over the other nodes j of a stencil. */
const DENOMINATORS = [-5040, 720, -240, 144, -144, 240, -720, 5040];

/** Fills the weights of the entries around an angle, and returns the index of the first. */
function fillStencil(angle: number, entries: number, weights: Float64Array): number {
  const { width, before } = TABLE_STENCIL;
  const place = (angle * (entries - width)) / Math.PI;
  const first = clamp(Math.floor(place) || 0, 0, entries - width);
  const t = place - first + before;
  for (let k = 0, below = 1; k < width; below *= t - k++) weights[k] = below / DENOMINATORS[k];
  for (let k = width - 1, above = 1; k >= 0; above *= t - k--) weights[k] *= above;
  return first;
}

function interpolatePieces({ starts, terms, values }: PiecesData): Interpolator {
  return ([x], points, fields) => {
    for (const i of points) {
      let low = 0;
      for (let high = starts.length - 1; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (starts[middle] < x[i]) low = middle;
        else high = middle - 1;
      }
      const offset = x[i] - starts[low];
      for (let f = 0; f < fields.length; f++) {
        const first = (low * fields.length + f) * terms;
        let sum = 0;
        for (let k = terms - 1; k >= 0; k--) sum = sum * offset + values[first + k];
        fields[f][i] = sum;
      }
    }
  };
}

/** Rows of numbers in a workspace, and their sums with weights. */
class Sums {
  readonly #scratch: Scratch;
  readonly #memory: Float64Array;
  #used = 0;

  constructor(room: number) {
    this.#scratch = new Scratch(room);
    this.#memory = this.#scratch.values;
  }

  array(length: number): Float64Array {
    this.#used += length;
    return this.#memory.subarray(this.#used - length, this.#used);
  }

  /** A function that sets `out` to the sum of a row for each weight. The rows begin so far into their array. */
  plan(weights: Float64Array, rows: Float64Array, stride: number, out: Float64Array): (offset: number) => void {
    const [a, b, c] = [weights, rows, out].map(({ byteOffset }) => (byteOffset - this.#memory.byteOffset) / 8);
    const [depth, length] = [weights.length, out.length];
    return (offset) => this.#scratch.multiply(a, 0, b + offset, stride, c, 0, 1, depth, length);
  }
}

function interpolateTable({ fields: count, rows, columns, values }: TableData, sums: Sums): Interpolator {
  const { width } = TABLE_STENCIL;
  const [table, down, across, line, found] = [values.length, width, width, width * count, count].map((length) =>
    sums.array(length),
  );
  table.set(values);
  const sumDown = sums.plan(down, table, columns * count, line);
  const sumAcross = sums.plan(across, line, count, found);
  return ([first, second], points, fields) => {
    for (const i of points) {
      const row = fillStencil(first[i], rows, down);
      const column = fillStencil(second[i], columns, across);
      sumDown((row * columns + column) * count);
      sumAcross(0);
      for (let f = 0; f < count; f++) fields[f][i] = found[f];
    }
  };
}

/** The sums over the waves cost most. They serve all points that share φ, as those along x do. */
function interpolateExpansion(
  { fields: count, radial, polar, waves, values }: ExpansionData,
  sums: Sums,
): Interpolator {
  const [ray, plane] = [radial.length * count, polar.length * radial.length * count];
  const even = waves.filter(({ order }) => order % 2 === 0).length;
  const [all, planes, line, found] = [values.length, 2 * plane, ray, count].map((length) => sums.array(length));
  const [ofWaves, ofAngle, ofRadius] = [waves.length, 2 * polar.length, radial.length].map((length) =>
    sums.array(length),
  );
  const [alongRay, alongMeridian] = [radial, polar].map((nodes) => new Lagrange(nodes));
  all.set(values);
  const sumEven = sums.plan(ofWaves.subarray(0, even), all, plane, planes.subarray(0, plane));
  const sumOdd = sums.plan(ofWaves.subarray(even), all, plane, planes.subarray(plane));
  const sumMeridian = sums.plan(ofAngle, planes, ray, line);
  const sumRay = sums.plan(ofRadius, line, count, found);
  let summedPhi = Number.NaN;
  return ([x, cosine, sine, phi], points, fields) => {
    for (const i of points.sort((a, b) => phi[a] - phi[b])) {
      if (phi[i] !== summedPhi) {
        summedPhi = phi[i];
        for (let w = 0; w < waves.length; w++) ofWaves[w] = Math.cos(waves[w].order * summedPhi - waves[w].phase);
        sumEven(0);
        sumOdd(even * plane);
      }
      alongMeridian.at(cosine[i], ofAngle);
      for (let j = 0; j < polar.length; j++) ofAngle[polar.length + j] = sine[i] * ofAngle[j];
      sumMeridian(0);
      alongRay.at(x[i], ofRadius);
      sumRay(0);
      for (let f = 0; f < count; f++) fields[f][i] = found[f];
    }
  };
}

/** The values of some data, with their partial sums and weights, take less than this many times as much room. */
const ROOM_PER_VALUE = 10;

/** One for each of the data. */
export function makeInterpolators(all: readonly Data[]): Interpolator[] {
  if (all.length === 0) return [];
  const sums = new Sums(all.reduce((room, { values }) => room + ROOM_PER_VALUE * values.length, 0));
  return all.map((data) => {
    if (data.kind === "pieces") return interpolatePieces(data);
    return data.kind === "table" ? interpolateTable(data, sums) : interpolateExpansion(data, sums);
  });
}
