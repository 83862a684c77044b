/**
 * The one representation of cold matter: piecewise polynomials in the pseudo-enthalpy h, where
 * dh = dp/(ε + p) and h = 0 at the surface. A segment stores ∬(p − p_surface) dh², so its second
 * derivative gives p, its third ε + p and its fourth the sound speed, all consistent with one another.
 */

/** A segment is its lowest h, then the 11 coefficients of ∬(p − p_surface) dh² about that h. */
export const SEGMENT_SIZE = 12;
const DEGREE = SEGMENT_SIZE - 2;

/** FALLING[order * SEGMENT_SIZE + k] = k!/(k − order)! */
const FALLING = Float64Array.from({ length: 5 * SEGMENT_SIZE }, (_, index) => {
  let product = 1;
  for (let j = 0; j < Math.floor(index / SEGMENT_SIZE); j++) product *= (index % SEGMENT_SIZE) - j;
  return product;
});

export const PRESSURE = 2;
export const ENTHALPY_DENSITY = 3;
export const STIFFNESS = 4;

/** The derivative of the given order, at `offset` above the start of a segment. */
export function derivative(segments: Float64Array, segment: number, offset: number, order: number): number {
  const base = segment * SEGMENT_SIZE + 1;
  let sum = 0;
  for (let k = DEGREE; k >= order; k--) sum = sum * offset + FALLING[order * SEGMENT_SIZE + k] * segments[base + k];
  return sum;
}

/** `factor` (ε + p) − d(ε + p)/dh there. It is positive where 1 + 1/c_s² is below the factor. */
export function softnessBelow(segments: Float64Array, segment: number, offset: number, factor: number): number {
  const base = segment * SEGMENT_SIZE + 1;
  let q = 0;
  let slope = 0;
  for (let k = DEGREE; k >= ENTHALPY_DENSITY; k--) {
    slope = slope * offset + q;
    q = q * offset + k * (k - 1) * (k - 2) * segments[base + k];
  }
  return factor * q - slope;
}

/** The coefficients of that derivative in rising powers of the offset. There are as many for every order. */
export function powerSeries(segments: Float64Array, segment: number, order: number): Float64Array {
  const base = segment * SEGMENT_SIZE + 1;
  return Float64Array.from({ length: DEGREE + 1 - PRESSURE }, (_, power) =>
    power + order > DEGREE ? 0 : FALLING[order * SEGMENT_SIZE + power + order] * segments[base + power + order],
  );
}

export function segmentCount(segments: Float64Array): number {
  return segments.length / SEGMENT_SIZE;
}

/** How many doubles hold so many segments. */
export function segmentsLength(count: number): number {
  return count * SEGMENT_SIZE;
}

/** Writes the segment that begins at h and continues the one before. Its ε + p is in powers of (h − h₀)/width. */
export function writeSegment(
  segments: Float64Array,
  index: number,
  h: number,
  coefficients: ArrayLike<number>,
  width: number,
): void {
  const base = index * SEGMENT_SIZE;
  segments[base] = h;
  if (index > 0) {
    const offset = h - segmentStart(segments, index - 1);
    // The derivatives of order 0, 1 and 2, side by side.
    const below = base - SEGMENT_SIZE + 1;
    let value = 0;
    let slope = 0;
    let pressure = 0;
    for (let k = DEGREE; k >= PRESSURE; k--) {
      const coefficient = segments[below + k];
      value = value * offset + coefficient;
      slope = slope * offset + k * coefficient;
      pressure = pressure * offset + k * (k - 1) * coefficient;
    }
    segments[base + 1] = (value * offset + segments[below + 1]) * offset + segments[below];
    segments[base + 2] = slope * offset + segments[below + 1];
    segments[base + 3] = 0.5 * pressure;
  }
  // The width that is left after rounding h, so that the polynomial ends on its last node.
  const perWidth = 1 / (h + width - h);
  for (let k = 0, power = 1; k < coefficients.length; k++, power *= perWidth) {
    if (coefficients[k] !== 0) segments[base + 4 + k] = (coefficients[k] * power) / ((k + 1) * (k + 2) * (k + 3));
  }
}

/** Writes the ε + p of a segment about an enthalpy h within it, in powers of (h′ − h)/width. */
export function expandSegment(
  segments: Float64Array,
  segment: number,
  h: number,
  width: number,
  into: Float64Array,
): void {
  const offset = h - segmentStart(segments, segment);
  for (let k = 0; k < into.length; k++)
    into[k] = (k + 1) * (k + 2) * (k + 3) * segments[segment * SEGMENT_SIZE + 4 + k];
  // Taylor's shift, by repeated synthetic division.
  for (let k = 0; offset !== 0 && k < into.length - 1; k++)
    for (let i = into.length - 2; i >= k; i--) into[i] += offset * into[i + 1];
  for (let k = 0, power = 1; k < into.length; k++, power *= width) into[k] *= power;
}

export function segmentStart(segments: Float64Array, segment: number): number {
  return segments[segment * SEGMENT_SIZE];
}

/** False for the last segment, whose end is not stored. */
export function holds(segments: Float64Array, segment: number, h: number): boolean {
  const next = (segment + 1) * SEGMENT_SIZE;
  return h > segments[next - SEGMENT_SIZE] && next < segments.length && h <= segments[next];
}

/** The segment that holds h. A boundary belongs to the segment below it. */
export function segmentAt(segments: Float64Array, h: number): number {
  let low = 0;
  let high = segments.length / SEGMENT_SIZE - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle * SEGMENT_SIZE] < h) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The last segment that begins below this p − p_surface, or else the first. */
export function segmentWithPressure(segments: Float64Array, pressure: number): number {
  let low = 0;
  let high = segments.length / SEGMENT_SIZE - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (2 * segments[middle * SEGMENT_SIZE + 3] < pressure) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** An enthalpy that should be a node of a star's mesh, and the change of ε across it. */
export interface Jump {
  readonly enthalpy: number;
  readonly size: number;
}

/** Matter as the stellar kernel reads it. */
export interface KernelMatter {
  readonly segments: Float64Array;
  readonly surfacePressure: number;
  /** By rising enthalpy. */
  readonly jumps: readonly Jump[];
}
