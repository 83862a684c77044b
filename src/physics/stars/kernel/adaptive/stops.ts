/** Where a step must end: at a transition, a kink or the surface of a fluid. */

import type { Jump } from "../../../eos/segments.js";
import { derivative, ENTHALPY_DENSITY, segmentAt, segmentStart } from "../../../eos/segments.js";
import { findKinks } from "./kinks.js";

export interface Fluid {
  readonly segments: Float64Array;
  readonly surfacePressure: number;
  readonly jumps: readonly Jump[];
}

/** The enthalpy of the first fluid at the centre, and the number that is chosen there: with two fluids, that of the second. */
export interface Centre {
  readonly centre: number;
  readonly unknown: number;
}

/** Its place is held in three ways, since a tiny core or the edge of a wide halo would be lost in the rounding of any one. */
export interface Stop {
  /** The enthalpies of the two fluids, and how far each has fallen from the centre. */
  readonly h: number;
  readonly h2: number;
  readonly depth: number;
  readonly fluid: number;
  /** Of the density. The surface has none. */
  readonly drop: number | undefined;
}

/** The error of a step across a kink, as a part of its strength. A kink near the centre has too little mass inside to count. */
const ERROR_AT_KINK = 0.01;
const CLEAR_OF_CENTRE = 0.99999;

export function stopAtDepth({ centre, unknown }: Centre, depth: number): Stop {
  return { h: centre - depth, h2: unknown - depth, depth, fluid: 0, drop: 0 };
}

function stopAt({ centre, unknown }: Centre, fluid: number, enthalpy: number, drop: number | undefined): Stop {
  const depth = Math.max((fluid === 0 ? centre : unknown) - enthalpy, 0);
  return {
    h: fluid === 0 ? enthalpy : centre - depth,
    h2: fluid === 1 ? enthalpy : unknown - depth,
    depth,
    fluid,
    drop,
  };
}

/** By how much the enthalpy falls between two stops, from the smaller of the two enthalpies. */
export function distance(high: Stop, low: Stop): number {
  const isBySecond = (high.fluid === 1 || low.fluid === 1) && Math.abs(high.h2) < Math.abs(high.h);
  return Math.max(isBySecond ? high.h2 - low.h2 : high.h - low.h, 0);
}

/** By falling enthalpy. A shot has the transitions and kinks of the `leader` of its group. */
export function listStops(fluids: readonly Fluid[], shot: Centre, leader: Centre, tolerance: number): Stop[] {
  const stops: Stop[] = [];
  for (const [fluid, { jumps, segments }] of fluids.entries()) {
    const top = fluid === 0 ? leader.centre : leader.unknown;
    const segment = segmentAt(segments, top);
    const density = derivative(segments, segment, top - segmentStart(segments, segment), ENTHALPY_DENSITY);
    const notable = (tolerance * density * top) / ERROR_AT_KINK;
    for (const { enthalpy, size } of jumps) if (enthalpy < top) stops.push(stopAt(shot, fluid, enthalpy, size));
    for (const { enthalpy, strength } of findKinks(segments))
      if (strength > notable && enthalpy < CLEAR_OF_CENTRE * top && !jumps.some((each) => each.enthalpy === enthalpy))
        stops.push(stopAt(shot, fluid, enthalpy, 0));
    stops.push(stopAt(shot, fluid, 0, undefined));
  }
  return stops.sort((a, b) => b.h - a.h || b.h2 - a.h2);
}
