import { findRoot, makeBracket } from "../../numerics/roots.js";
import { segmentAt, segmentCount, segmentStart, softnessBelow } from "./segments.js";

/** An interval of enthalpy. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** Matter with c_s = 1 exactly must not be called acausal for the rounding of its fit. */
const MARGIN = 1e-6;
const SAMPLES = 3;

/** 1 + 1/c_s² at the speed of light, and at c_s² = 2/3. */
const LIGHT = 2 - MARGIN;
const SLOW = 2.5;

/** Where sound reaches the speed of light, between two enthalpies of a segment. */
function findEdge(segments: Float64Array, segment: number, low: number, high: number): number {
  const excess = (h: number): number => softnessBelow(segments, segment, h - segmentStart(segments, segment), LIGHT);
  return findRoot(excess, makeBracket(excess, low, high), 1e-12 * high);
}

/** Extends `known` by the stretches between two enthalpies where dp/dε > 1, that is d(ε + p)/dh < 2(ε + p). */
export function findAcausal(segments: Float64Array, known: readonly Stretch[], from: number, to: number): Stretch[] {
  const stretches = [...known];
  if (from >= to) return stretches;
  let opened = stretches.at(-1)?.to === from ? stretches.pop()?.from : undefined;
  const count = segmentCount(segments);
  for (let segment = segmentAt(segments, from); segment < count; segment++) {
    const start = segmentStart(segments, segment);
    const low = Math.max(start, from);
    const high = segment + 1 < count ? segmentStart(segments, segment + 1) : to;
    // Rounding swamps the slope of a very narrow segment.
    if (high - low < 1e-7 * high) continue;
    // Most segments are far from the limit at both ends, and need no search.
    const isSlow =
      opened === undefined &&
      softnessBelow(segments, segment, high - start, SLOW) < 0 &&
      softnessBelow(segments, segment, low - start, SLOW) < 0;
    if (isSlow) continue;
    for (let i = 0, previous = low; i <= SAMPLES; i++) {
      const h = low + ((high - low) * i) / SAMPLES;
      if (softnessBelow(segments, segment, h - start, LIGHT) > 0 !== (opened !== undefined)) {
        const edge = i === 0 ? h : findEdge(segments, segment, previous, h);
        if (opened !== undefined) stretches.push({ from: opened, to: edge });
        opened = opened === undefined ? edge : undefined;
      }
      previous = h;
    }
  }
  if (opened !== undefined) stretches.push({ from: opened, to });
  return stretches;
}
