/**
 * Evaluates readings at a block of points, as reader/hartle_reader.c does. Their sums are products in a workspace of its own,
 * which keeps the data in its memory.
 */
import { clamp } from "../../core/numbers.js";
import { Lagrange } from "../polynomials.js";
import { Scratch } from "../scratch.js";
import type { Node } from "./graph.js";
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

/** A function that sets `out` to the sum of a row for each weight. The rows begin so far into their array. */
type PlanSum = (
  weights: Float64Array,
  rows: Float64Array,
  stride: number,
  out: Float64Array,
) => (offset: number) => void;

/** Of the arrays that some data need in the workspace: their values, the partial sums, and the weights of each sum. */
function arrayLengths(data: Data): number[] {
  const { fields, values } = data;
  const { width } = TABLE_STENCIL;
  if (data.kind === "pieces") return [];
  if (data.kind === "table") return [values.length, width * fields, fields, width, width];
  const { radial, polar, waves } = data;
  const ray = radial.length * fields;
  return [values.length, 2 * polar.length * ray, ray, fields, waves.length, 2 * polar.length, radial.length];
}

function interpolateTable(
  { fields: count, rows, columns, values }: TableData,
  arrays: readonly Float64Array[],
  planSum: PlanSum,
): Interpolator {
  const [table, line, found, down, across] = arrays;
  table.set(values);
  const sumDown = planSum(down, table, columns * count, line);
  const sumAcross = planSum(across, line, count, found);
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
  arrays: readonly Float64Array[],
  planSum: PlanSum,
): Interpolator {
  const [all, planes, line, found, ofWaves, ofAngle, ofRadius] = arrays;
  const plane = planes.length / 2;
  const even = waves.filter(({ order }) => order % 2 === 0).length;
  const [alongRay, alongMeridian] = [radial, polar].map((nodes) => new Lagrange(nodes));
  all.set(values);
  const sumEven = planSum(ofWaves.subarray(0, even), all, plane, planes.subarray(0, plane));
  const sumOdd = planSum(ofWaves.subarray(even), all, plane, planes.subarray(plane));
  const sumMeridian = planSum(ofAngle, planes, line.length, line);
  const sumRay = planSum(ofRadius, line, count, found);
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

function makeInterpolators(all: readonly Data[]): Interpolator[] {
  const scratch = new Scratch(all.flatMap(arrayLengths).reduce((sum, length) => sum + length, 0));
  const memory = scratch.values;
  const planSum: PlanSum = (weights, rows, stride, out) => {
    const [a, b, c] = [weights, rows, out].map(({ byteOffset }) => (byteOffset - memory.byteOffset) / 8);
    return (offset) => scratch.multiply(a, 0, b + offset, stride, c, 0, 1, weights.length, out.length);
  };
  let used = 0;
  const take = (length: number): Float64Array => {
    used += length;
    return memory.subarray(used - length, used);
  };
  return all.map((data) => {
    const arrays = arrayLengths(data).map(take);
    if (data.kind === "pieces") return interpolatePieces(data);
    return data.kind === "table"
      ? interpolateTable(data, arrays, planSum)
      : interpolateExpansion(data, arrays, planSum);
  });
}

const made = new WeakMap<Data, Interpolator>();

/** What fills each of these readings. Those that are new share one workspace, and last as long as their data. */
export function interpolatorsFor(readings: readonly Node[]): (reading: Node) => Interpolator {
  const missing = [...new Set(readings.map(({ detail }) => detail as Data))].filter((data) => !made.has(data));
  if (missing.length > 0) for (const [k, each] of makeInterpolators(missing).entries()) made.set(missing[k], each);
  return ({ detail }) => made.get(detail as Data) as Interpolator;
}
