/** Integrates compiled structure equations from the centre to the surface, with steps that adapt, several stars at a time. */

import { derivative, ENTHALPY_DENSITY, PRESSURE, SEGMENT_SIZE, segmentAt } from "../../../eos/segments.js";
import { SegmentLookup } from "./lookup.js";
import { type CompiledStep, compileStep, LANES, NODES, type StructureEquations } from "./step.js";
import { type Centre, distance, type Fluid, listStops, type Stop, stopAtDepth } from "./stops.js";

/** A place in a star: x, u, the variables and the matter, by their names in the equations. */
export type Place = Record<string, number>;

export interface Problem {
  readonly equations: StructureEquations;
  readonly constants: Readonly<Record<string, number>>;
  /** With two, `u` is the central enthalpy of the second. */
  readonly fluids: readonly Fluid[];
  /** The variables at a small x. The matter is that of the centre. */
  centre(place: Readonly<Place>): Readonly<Place>;
  /** The variables that change where the density of the first fluid drops, at constant pressure, from q to `outer`. */
  jump?: ((place: Readonly<Place>, outer: number) => Readonly<Place>) | undefined;
}

/** One integration. */
export interface Shot extends Centre {
  /** The variables at the surface of each fluid. It is empty if the integration has failed. */
  surfaces: Place[];
  /** The sum of the relative errors of the steps. */
  error: number;
}

/** Shots that take the same steps, so that their differences are smooth. */
interface Group {
  readonly lane: number;
  readonly shots: readonly Shot[];
  /** For each shot. The first is where it starts. */
  readonly stops: readonly (readonly Stop[])[];
  /** The depth of the smallest core: a fluid, or the matter above a transition. */
  readonly reach: number;
  /** The relative error allowed in one step. */
  readonly tolerance: number;
  stretch: number;
  /** The part of the stretch that is left, and that of the present step. Counted from its end, a surface keeps every digit. */
  left: number;
  part: number;
  /** How far the enthalpy has fallen from the centre. */
  depth: number;
  step: number;
  /** The longest step that the last one would have allowed, or 0. */
  allowed: number;
  tries: number;
}

/** The equations are stiff near the centre, and stable for steps of up to this many times the depth. */
const STABLE_STEP = 1.1;
/** Of the central enthalpy. A start that is less deep would be lost in rounding. */
const SHALLOWEST = 1e-14;
/** A start is moved inwards at most so many times. */
const MOST_RESTARTS = 4;
const MOST_TRIES = 30_000;
const SMALLEST_STEP = 1e-18;
const lookups = new WeakMap<Float64Array, SegmentLookup>();
const compiled = new WeakMap<StructureEquations, Map<string, CompiledStep & { loaded?: readonly Fluid[] }>>();

function prepare({ equations, constants, fluids }: Problem, names: readonly string[]): CompiledStep {
  const needed = fluids.reduce((sum, { segments }) => sum + segments.length, SEGMENT_SIZE);
  const key = `${fluids.length} ${names}`;
  if (!compiled.has(equations)) compiled.set(equations, new Map());
  let kernel = compiled.get(equations)?.get(key);
  if (!kernel || kernel.table.length < needed) {
    const room = Math.max(2 * needed, 2 ** 16);
    kernel = compileStep(equations, { names, constants: Object.keys(constants), fluids: fluids.length, room });
    compiled.get(equations)?.set(key, kernel);
  }
  for (const name in constants) kernel.constants[name][0] = constants[name];
  if (fluids.every((fluid, k) => kernel.loaded?.[k] === fluid)) return kernel;
  // The first segment stays zero, and stands for the vacuum.
  let start = SEGMENT_SIZE;
  for (const { segments, surfacePressure } of fluids) {
    kernel.table.set(segments, start);
    for (let at = 0; at < segments.length; at += SEGMENT_SIZE) kernel.table[start + at + 3] += 0.5 * surfacePressure;
    start += segments.length;
  }
  kernel.loaded = fluids;
  return kernel;
}

function addMatter(place: Place, { segments, surfacePressure }: Fluid, h: number, suffix: "" | "2"): void {
  const segment = segmentAt(segments, h);
  const offset = h - segments[segment * SEGMENT_SIZE];
  const p = h > 0 ? surfacePressure + derivative(segments, segment, offset, PRESSURE) : 0;
  const q = h > 0 ? derivative(segments, segment, offset, ENTHALPY_DENSITY) : 0;
  place[suffix ? "p2" : "p"] = p;
  place[suffix ? "q2" : "q"] = q;
  place[suffix ? "e2" : "e"] = q - p;
}

class Integrator {
  readonly #problem: Problem;
  readonly #kernel: CompiledStep;
  readonly #lookups: readonly SegmentLookup[];

  constructor(problem: Problem, names: readonly string[]) {
    this.#problem = problem;
    this.#kernel = prepare(problem, names);
    this.#lookups = problem.fluids.map(({ segments }) => {
      if (!lookups.has(segments)) lookups.set(segments, new SegmentLookup(segments));
      return lookups.get(segments) as SegmentLookup;
    });
  }

  #read(lane: number): Place {
    const { names, state, unknown } = this.#kernel;
    const place: Place = { u: unknown[lane] };
    for (let k = 0; k < names.length; k++) place[names[k]] = state[k * LANES + lane];
    return place;
  }

  #write(lane: number, values: Readonly<Place>): void {
    const { names, state } = this.#kernel;
    for (let k = 1; k < names.length; k++) state[k * LANES + lane] = values[names[k]] ?? state[k * LANES + lane];
  }

  /**
   * Finds the segments for the nodes of the step of a lane, which serve for `width` lanes from there. They are those of the
   * stretch from `high` to `low`, also at its ends.
   */
  #aim(lane: number, width: number, high: Stop, low: Stop): void {
    const { places } = this.#kernel;
    const { fluids } = this.#problem;
    const dh = this.#kernel.dh[lane];
    let row = lane;
    for (let fluid = 0, start = SEGMENT_SIZE; fluid < fluids.length; start += fluids[fluid++].segments.length) {
      const lookup = this.#lookups[fluid];
      const h = fluid === 0 ? this.#kernel.h[lane] : this.#kernel.h2[lane];
      const highest = fluid === 0 ? high.h : high.h2;
      const margin = 4 * Number.EPSILON * highest;
      const top = highest - margin;
      const bottom = (fluid === 0 ? low.h : low.h2) + margin;
      for (let node = 0; node < NODES.length; node++, row += LANES) {
        const here = h + NODES[node] * dh;
        const at = highest > 0 ? start + lookup.find(Math.min(Math.max(here, bottom), top)) : 0;
        for (let k = 0; k < width; k++) places[row + k] = at;
      }
    }
  }

  /** dh/dx of a lane at the stop `at`, on the way to `next`. */
  #gradient(lane: number, at: Stop, next: Stop): number {
    const kernel = this.#kernel;
    kernel.h[lane] = at.h;
    kernel.h2[lane] = at.h2;
    kernel.dh[lane] = 0;
    this.#aim(lane, 1, at, next);
    kernel.slope(lane, lane + 1);
    return (0.5 * kernel.error[lane]) / kernel.state[lane];
  }

  /**
   * Puts a shot a little way from the centre: this `part` of the way to its first stop. Returns its stops from there, and
   * by what part of itself dh/dx has changed on that way.
   */
  #start(lane: number, shot: Shot, stops: readonly Stop[], part: number): { stops: Stop[]; bend: number } {
    const { fluids, centre } = this.#problem;
    const kernel = this.#kernel;
    const first = stops.find(({ depth }) => depth > 0) as Stop;
    const smallest = first.fluid === 0 ? shot.centre : shot.unknown;
    const start = stopAtDepth(shot, Math.max(part * first.depth, SHALLOWEST * smallest));
    const place: Place = { x: 1e-60, u: shot.unknown, p: 0, q: 0, e: 0, p2: 0, q2: 0, e2: 0 };
    addMatter(place, fluids[0], shot.centre, "");
    if (fluids.length > 1) addMatter(place, fluids[1], shot.unknown, "2");
    kernel.unknown[lane] = shot.unknown;
    kernel.density[lane] = 10 * place.q;
    kernel.state[lane] = place.x;
    this.#write(lane, centre(place));
    const gradient = this.#gradient(lane, stopAtDepth(shot, 0), first);
    place.x = -start.depth / gradient;
    kernel.state[lane] = place.x > 0 ? place.x : Number.NaN;
    this.#write(lane, centre(place));
    const bend = Math.abs(this.#gradient(lane, start, first) / gradient - 1);
    const { h, h2, depth } = start;
    return { stops: [start, ...stops.map((stop) => (stop.depth < depth ? { ...stop, h, h2, depth } : stop))], bend };
  }

  #begin(lane: number, shots: readonly Shot[], tolerance: number): Group {
    const { fluids } = this.#problem;
    const [leader] = shots;
    const listed = shots.map((shot) => listStops(fluids, shot, leader, tolerance));
    // What the start leaves out is its depth times the bend, which grows with the depth. Where the pressure hardly
    // falls from the centre, as with a strong anisotropy, the bend is large.
    let part = Math.min(0.5 * Math.sqrt(tolerance), 0.01);
    let begun = this.#start(lane, leader, listed[0], part);
    for (let round = 0; round < MOST_RESTARTS && part * begun.bend > tolerance; round++) {
      part *= 0.5 * Math.min(Math.sqrt(tolerance / (part * begun.bend)), 1 / begun.bend);
      begun = this.#start(lane, leader, listed[0], part);
    }
    const stops = shots.map((shot, k) => (k === 0 ? begun : this.#start(lane + k, shot, listed[k], part)).stops);
    const core = stops[0].find(({ drop }) => drop)?.depth ?? leader.centre;
    const reach = Math.min(2 * core, leader.centre, (fluids.length > 1 && leader.unknown) || leader.centre);
    const { depth } = stops[0][0];
    return {
      lane,
      shots,
      stops,
      reach,
      tolerance,
      stretch: 0,
      left: 1,
      part: 0,
      depth,
      step: reach,
      allowed: 0,
      tries: 0,
    };
  }

  #propose(group: Group): void {
    const { lane, shots, stops, stretch, left } = group;
    const { h, h2, dh } = this.#kernel;
    let span = 0;
    for (const own of stops) span = Math.max(span, distance(own[stretch], own[stretch + 1]));
    const part = Math.min(group.step, STABLE_STEP * group.depth) / span;
    group.part = 1.1 * part >= left ? left : Math.min(part, 0.5 * left);
    for (let k = 0; k < shots.length; k++) {
      const low = stops[k][stretch + 1];
      const length = distance(stops[k][stretch], low);
      h[lane + k] = low.h + left * length;
      h2[lane + k] = low.h2 + left * length;
      dh[lane + k] = -group.part * length;
    }
    this.#aim(lane, shots.length, stops[0][stretch], stops[0][stretch + 1]);
  }

  #arrive(lane: number, shot: Shot, { h, fluid, drop }: Stop): void {
    const { jump, fluids } = this.#problem;
    if (drop === undefined) shot.surfaces[fluid] = this.#read(lane);
    if (!(jump && drop && fluid === 0)) return;
    const place = this.#read(lane);
    addMatter(place, fluids[0], h, "");
    const outer = place.q;
    this.#write(lane, jump({ ...place, q: outer + drop, e: place.e + drop }, outer));
  }

  /** Takes or rejects the step that was tried. Returns whether the group has ended. */
  #judge(group: Group): boolean {
    const { state, next, error, dh, names } = this.#kernel;
    const { lane, shots, stops } = group;
    // Errors that are made near the centre die away outwards.
    const weight = Math.min((2 * (group.depth - dh[lane])) / group.reach, 1);
    let worst = 0;
    let length = 0;
    for (let k = 0; k < shots.length; k++) {
      worst = Math.max(worst, weight * error[lane + k]);
      length = Math.max(length, -dh[lane + k]);
    }
    const factor = 0.9 * Math.sqrt(Math.sqrt(group.tolerance / worst));
    if (++group.tries > MOST_TRIES || !(worst <= group.tolerance)) {
      group.step = length * Math.max(factor || 0, 0.2);
      const hasFailed = group.tries > MOST_TRIES || !(group.step > SMALLEST_STEP * group.reach);
      if (hasFailed) for (const shot of shots) shot.surfaces = [];
      return hasFailed;
    }
    const isAtStop = group.part === group.left;
    // Towards the surface the steps must shrink, and that trend is carried on (Gustafsson 1994).
    const allowed = length * Math.min(factor, 3);
    const trend = allowed < group.allowed ? Math.max(allowed / group.allowed, 0.5) : 1;
    group.allowed = isAtStop || factor > 2 ? 0 : allowed;
    group.step = Math.max(allowed * trend, isAtStop ? group.step : 0);
    group.left = isAtStop ? 1 : group.left - group.part;
    group.depth -= dh[lane];
    group.stretch += Number(isAtStop);
    for (let k = 0; k < shots.length; k++) {
      for (let at = lane + k; at < names.length * LANES; at += LANES) state[at] = next[at];
      shots[k].error += worst;
      if (isAtStop) this.#arrive(lane + k, shots[k], stops[k][group.stretch]);
    }
    return group.stretch === stops[0].length - 1;
  }

  run(all: readonly (readonly Shot[])[], tolerances: readonly number[]): void {
    const width = all[0].length;
    const groups: (Group | undefined)[] = new Array(Math.floor(LANES / width)).fill(undefined);
    for (let begun = 0; ; ) {
      let end = 0;
      for (let k = 0; k < groups.length; k++) {
        if (!groups[k] && begun < all.length) {
          groups[k] = this.#begin(k * width, all[begun], tolerances[begun]);
          begun++;
        }
        const group = groups[k];
        if (!group) continue;
        this.#propose(group);
        end = group.lane + width;
      }
      if (end === 0) return;
      this.#kernel.step(0, end);
      for (let k = 0; k < groups.length; k++) if (groups[k] && this.#judge(groups[k] as Group)) groups[k] = undefined;
    }
  }
}

/**
 * Fills in the surfaces of the shots. Those of a group take the same steps, each with the group's relative error. All
 * groups have one size. `wanted` names the results that are needed.
 */
export function integrateShots(
  problem: Problem,
  groups: readonly (readonly Shot[])[],
  tolerances: readonly number[],
  wanted: readonly string[],
): void {
  const variables = Object.entries(problem.equations.variables).filter(
    ([, { only }]) => !only || only.some((key) => wanted.includes(key)),
  );
  new Integrator(problem, ["x", ...variables.map(([name]) => name)]).run(groups, tolerances);
}
