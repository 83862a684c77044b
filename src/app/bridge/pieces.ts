/**
 * One quantity of matter against another, as polynomials in their logarithms that Python evaluates by itself.
 * They are made for one block of the matter's segments at a time, so a long table costs only where it is asked.
 */

import {
  type Eos,
  matterAt,
  type StateQuantity,
  type StateVariable,
  segmentCount,
  segmentStart,
} from "../../physics/eos/index.js";

export interface Relation {
  readonly quantity: StateQuantity;
  readonly variable: StateVariable;
}

/** python/hartle/_pieces.py has the same number. */
const TERMS = 8;
const SEGMENTS_PER_BLOCK = 4;
/** Relative. It is far below the error of any matter, and well above rounding. */
const TOLERANCE = 1e-11;
/** What has no polynomial after so many halvings, or below this enthalpy, is left to `matterAt`. */
const MOST_HALVINGS = 5;
const SURFACE = 1e-6;
/** A boundary belongs to the segment below it, so a piece begins this part above its lowest enthalpy. */
const INSIDE = 1e-14;

/** Parts of a piece: Chebyshev's nodes, and then the places at which the error of their polynomial peaks. */
const PARTS = [
  ...Array.from({ length: TERMS }, (_, k) => Math.sin((Math.PI * (k + 0.5)) / (2 * TERMS)) ** 2),
  0,
  0.5,
  1,
];

function segmentEnd({ segments, maximumEnthalpy }: Eos, segment: number): number {
  return segment + 1 < segmentCount(segments) ? segmentStart(segments, segment + 1) : maximumEnthalpy;
}

/** The coefficients of the polynomial through the first points, in rising powers of x. */
function polynomialThrough(x: Float64Array, y: Float64Array): number[] {
  const terms = Array.from(y.subarray(0, TERMS));
  for (let order = 1; order < TERMS; order++)
    for (let k = TERMS - 1; k >= order; k--) terms[k] = (terms[k] - terms[k - 1]) / (x[k] - x[k - order]);
  // From Newton's form to powers.
  for (let node = TERMS - 2; node >= 0; node--)
    for (let k = node; k < TERMS - 1; k++) terms[k] -= x[node] * terms[k + 1];
  return terms;
}

function piecesBetween(eos: Eos, relation: Relation, low: number, high: number, halvings = 0): number[] {
  const start = low * (1 + INSIDE);
  const enthalpies = PARTS.map((part) => Math.min(start + part * (high - start), high));
  const variable = matterAt(eos, relation.variable, "enthalpy", enthalpies);
  const [least, centre, most] = variable.subarray(TERMS);
  const x = variable.map((value) => Math.log(value / centre));
  const y = matterAt(eos, relation.quantity, "enthalpy", enthalpies).map(Math.log);
  const terms = polynomialThrough(x, y);
  const miss = (k: number): number => terms.reduceRight((sum, term) => sum * x[k] + term) - y[k];
  if (least < most && x.every((_, k) => Math.abs(miss(k)) <= TOLERANCE)) return [most, least, centre, ...terms];
  if (halvings === MOST_HALVINGS || high < SURFACE) return [];
  const middle = 0.5 * (low + high);
  // The logarithms have no end at the surface, so the way there does not count.
  const next = low === 0 ? halvings : halvings + 1;
  return [...piecesBetween(eos, relation, low, middle, next), ...piecesBetween(eos, relation, middle, high, next)];
}

/** The variable at the upper end of each block. */
export function blockEnds(eos: Eos, variable: StateVariable): Float64Array {
  const length = Math.ceil(segmentCount(eos.segments) / SEGMENTS_PER_BLOCK);
  const ends = Array.from({ length }, (_, block) => segmentEnd(eos, (block + 1) * SEGMENTS_PER_BLOCK - 1));
  return matterAt(eos, variable, "enthalpy", ends);
}

/** For each piece: the most, the least and a middle value of the variable, and the terms in ln(variable/middle). */
export function piecesOfBlock(eos: Eos, relation: Relation, block: number): number[][] {
  const first = block * SEGMENTS_PER_BLOCK;
  const length = Math.min(SEGMENTS_PER_BLOCK, segmentCount(eos.segments) - first);
  return Array.from({ length }, (_, k) =>
    piecesBetween(eos, relation, segmentStart(eos.segments, first + k), segmentEnd(eos, first + k)),
  );
}
