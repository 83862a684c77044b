/** The matter of a table at the dense edge of what its rows leave open. */

import type { Eos } from "./eos.js";
import { NODES } from "./panel.js";
import type { Play } from "./play.js";
import {
  derivative,
  expandSegment,
  PRESSURE,
  segmentAt,
  segmentStart,
  segmentsLength,
  writeSegment,
} from "./segments.js";

/** No step that counts is made denser by more than this part, so that the response of a star stays linear. */
const MOST_CHANGE = 0.05;
/** Steps that hold less than this part of all that is open do not count. */
const NEGLIGIBLE = 0.01;
/** The many outermost steps that hold this part between them are left as they are. */
const NEGLIGIBLE_OUTSIDE = 1e-3;

export interface Denser {
  readonly eos: Eos;
  /** The part of its play by which each step was made denser. */
  readonly part: number;
  /** The enthalpy at the pressure that the original matter has at h. */
  enthalpyFor(h: number): number;
}

/** The play and the width of each segment up to the enthalpy h. Other matter that was joined to a table has no play. */
function measureSegments(eos: Eos, { pressure, ofSteps }: Play, h: number): Record<"plays" | "widths", Float64Array> {
  const { segments, surfacePressure } = eos;
  const count = segmentAt(segments, h) + 1;
  const plays = new Float64Array(count);
  const widths = new Float64Array(count);
  for (let i = 0, row = -1; i < count; i++) {
    widths[i] = (i + 1 < count ? segmentStart(segments, i + 1) : h) - segmentStart(segments, i);
    const middle = surfacePressure + derivative(segments, i, 0.5 * widths[i], PRESSURE);
    while (row + 1 < ofSteps.length && pressure[row + 1] < middle) row++;
    plays[i] = row < 0 ? 0 : ofSteps[row];
  }
  return { plays, widths };
}

/**
 * The matter up to the enthalpy h, with ε + p raised at each pressure by a part of its play. That part is chosen to
 * lower h by the fraction `change`. Undefined if the rows leave nothing open.
 */
export function denserByPlay(eos: Eos, play: Play, h: number, change: number): Denser | undefined {
  const { plays, widths } = measureSegments(eos, play, h);
  const count = plays.length;
  let open = 0;
  for (let i = 0; i < count; i++) open += plays[i] * widths[i];
  if (open === 0) return undefined;
  let part = (change * h) / open;
  let first = 0;
  for (let i = 0, outside = 0; i < count; i++) {
    if (plays[i] * widths[i] > NEGLIGIBLE * open) part = Math.min(part, MOST_CHANGE / plays[i]);
    outside += plays[i] * widths[i];
    if (outside < NEGLIGIBLE_OUTSIDE * open) first = i + 1;
  }

  const segments = eos.segments.slice(0, segmentsLength(count));
  const coefficients = new Float64Array(NODES);
  for (let i = first, start = segmentStart(segments, first); i < count; i++) {
    const factor = 1 + part * plays[i];
    expandSegment(eos.segments, i, segmentStart(eos.segments, i), widths[i], coefficients);
    for (let k = 0; k < NODES; k++) coefficients[k] *= factor;
    // As dp = (ε + p) dh, a narrower segment keeps its pressures.
    writeSegment(segments, i, start, coefficients, widths[i] / factor);
    start += widths[i] / factor;
  }
  const enthalpyFor = (original: number): number => {
    const i = segmentAt(eos.segments, original);
    const end = segmentStart(eos.segments, i) + widths[i];
    if (original >= end && i + 1 < count) return segmentStart(segments, i + 1);
    return (
      segmentStart(segments, i) + (original - segmentStart(eos.segments, i)) / (i < first ? 1 : 1 + part * plays[i])
    );
  };
  const jumps = eos.jumps
    .filter(({ enthalpy }) => enthalpy < h)
    .map(({ enthalpy, size }) => ({ enthalpy: segmentStart(segments, segmentAt(eos.segments, enthalpy) + 1), size }));
  return { eos: eos.withSegments({ segments, jumps, maximumEnthalpy: enthalpyFor(h) }), part, enthalpyFor };
}
