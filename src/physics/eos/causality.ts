import { findRoot, makeBracket } from "../../numerics/roots.js";
import { derivative, ENTHALPY_DENSITY, STIFFNESS, segmentAt, segmentCount, segmentStart } from "./segments.js";

/** An interval of enthalpy. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** Matter with c_s = 1 exactly must not be called acausal for the rounding of its fit. */
const MARGIN = 1e-6;
const SAMPLES = 3;

/** Whether c_s² is below 2/3. */
function isSlow(segments: Float64Array, segment: number, offset: number): boolean {
  return (
    derivative(segments, segment, offset, STIFFNESS) > 2.5 * derivative(segments, segment, offset, ENTHALPY_DENSITY)
  );
}

/** Extends `known` by the stretches between two enthalpies where dp/dε > 1, that is d(ε + p)/dh < 2(ε + p). */
export function findAcausal(segments: Float64Array, known: readonly Stretch[], from: number, to: number): Stretch[] {
  const stretches = [...known];
  if (from >= to) return stretches;
  let opened = stretches.at(-1)?.to === from ? stretches.pop()?.from : undefined;
  const count = segmentCount(segments);
  for (let segment = segmentAt(segments, from); segment < count; segment++) {
    const start = segmentStart(segments, segment);
    const excess = (h: number): number =>
      (2 - MARGIN) * derivative(segments, segment, h - start, ENTHALPY_DENSITY) -
      derivative(segments, segment, h - start, STIFFNESS);
    const low = Math.max(start, from);
    const high = segment + 1 < count ? segmentStart(segments, segment + 1) : to;
    // Rounding swamps the slope of a very narrow segment.
    if (high - low < 1e-7 * high) continue;
    // Most segments are far from the limit at both ends, and need no search.
    if (opened === undefined && isSlow(segments, segment, low - start) && isSlow(segments, segment, high - start))
      continue;
    for (let i = 0, previous = low; i <= SAMPLES; i++) {
      const h = low + ((high - low) * i) / SAMPLES;
      if (excess(h) > 0 !== (opened !== undefined)) {
        const edge = i === 0 ? h : findRoot(excess, makeBracket(excess, previous, h), 1e-12 * h);
        if (opened !== undefined) stretches.push({ from: opened, to: edge });
        opened = opened === undefined ? edge : undefined;
      }
      previous = h;
    }
  }
  if (opened !== undefined) stretches.push({ from: opened, to });
  return stretches;
}
