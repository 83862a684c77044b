/** Where a step must end: at a transition, a kink or the surface of a fluid. */

import { findKinks, type Kink } from "../../../eos/kinks.js";
import type { KernelMatter } from "../../../eos/segments.js";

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
  /** As the centre changes, it keeps its depth. Otherwise it keeps the enthalpy of its fluid. */
  readonly keepsDepth: boolean;
}

/** The error of a step across a kink, as a part of its strength. A kink near the centre has too little mass inside to count. */
const ERROR_AT_KINK = 0.01;
const CLEAR_OF_CENTRE = 0.99999;
/** Of the central enthalpy. A start that is less deep would be lost in rounding. */
const SHALLOWEST = 1e-14;

const kinks = new WeakMap<Float64Array, Kink[]>();

/** The estimate of the error of a step cannot see these places, so steps end at them. */
function kinksOf(segments: Float64Array): readonly Kink[] {
  if (!kinks.has(segments)) kinks.set(segments, findKinks(segments));
  return kinks.get(segments) as Kink[];
}

export function stopAtDepth({ centre, unknown }: Centre, depth: number): Stop {
  return { h: centre - depth, h2: unknown - depth, depth, fluid: 0, drop: 0, keepsDepth: true };
}

function stopAt({ centre, unknown }: Centre, fluid: number, enthalpy: number, drop: number | undefined): Stop {
  const depth = Math.max((fluid === 0 ? centre : unknown) - enthalpy, 0);
  return {
    h: fluid === 0 ? enthalpy : centre - depth,
    h2: fluid === 1 ? enthalpy : unknown - depth,
    depth,
    fluid,
    drop,
    keepsDepth: false,
  };
}

/** By how much the enthalpy falls between two stops, from the smaller of the two enthalpies. */
export function distance(high: Stop, low: Stop): number {
  const isBySecond = (high.fluid === 1 || low.fluid === 1) && Math.abs(high.h2) < Math.abs(high.h);
  return Math.max(isBySecond ? high.h2 - low.h2 : high.h - low.h, 0);
}

/** The change of its depth, as the centre changes in a direction. */
export function depthTangent({ keepsDepth, fluid }: Stop, { centre, unknown }: Centre): number {
  if (keepsDepth) return 0;
  return fluid === 0 ? centre : unknown;
}

/** By falling enthalpy. `densities` are the central q of the fluids. */
export function listStops(
  fluids: readonly KernelMatter[],
  shot: Centre,
  densities: readonly number[],
  tolerance: number,
): Stop[] {
  const stops: Stop[] = [];
  for (let fluid = 0; fluid < fluids.length; fluid++) {
    const { jumps, segments } = fluids[fluid];
    const top = fluid === 0 ? shot.centre : shot.unknown;
    const notable = (tolerance * densities[fluid] * top) / ERROR_AT_KINK;
    for (const { enthalpy, size } of jumps) if (enthalpy < top) stops.push(stopAt(shot, fluid, enthalpy, size));
    for (const { enthalpy, strength } of kinksOf(segments))
      if (strength > notable && enthalpy < CLEAR_OF_CENTRE * top && !jumps.some((each) => each.enthalpy === enthalpy))
        stops.push(stopAt(shot, fluid, enthalpy, 0));
    stops.push(stopAt(shot, fluid, 0, undefined));
  }
  return stops.sort((a, b) => b.h - a.h || b.h2 - a.h2);
}

/** A start this `part` of the way to the first of some stops, and those after it. Any that is less deep is moved there. */
export function startAt(shot: Centre, stops: readonly Stop[], part: number): Stop[] {
  const first = stops.find(({ depth }) => depth > 0) as Stop;
  const smallest = first.fluid === 0 ? shot.centre : shot.unknown;
  const start = stopAtDepth(shot, Math.max(part * first.depth, SHALLOWEST * smallest));
  const moved = ({ fluid, drop }: Stop): Stop => ({ ...start, fluid, drop });
  return [start, ...stops.map((stop) => (stop.depth < start.depth ? moved(stop) : stop))];
}
