/** Integrates the equations of a theory from the centre to the surface, with steps that adapt, for many stars at a time. */

import {
  derivative,
  ENTHALPY_DENSITY,
  type KernelMatter,
  PRESSURE,
  STIFFNESS,
  segmentAt,
  segmentStart,
} from "../../../eos/segments.js";
import { neededVariables, type StructureEquations } from "./formulas.js";
import { LANES } from "./lanes.js";
import { Stepper } from "./step.js";
import { type Centre, depthTangent, distance, listStops, type Stop, startAt, stopAtDepth } from "./stops.js";
import { applyWithTangents, type Place, type Tangents } from "./tangents.js";

export interface Problem {
  readonly equations: StructureEquations;
  readonly constants: Readonly<Record<string, number>>;
  /** With two, `u` is the central enthalpy of the second. */
  readonly fluids: readonly KernelMatter[];
  /** The variables at a small x. The matter is that of the centre. */
  centre(place: Readonly<Place>): Readonly<Place>;
  /** The variables that change where the density of the first fluid drops, at constant pressure, from q to `outer`. */
  jump?: ((place: Readonly<Place>, outer: number) => Readonly<Place>) | undefined;
}

/** One star to integrate. */
export interface Shot extends Centre {
  /** The relative error allowed in one step. */
  readonly tolerance: number;
  /** The changes of the centre along which tangents are wanted. Each should change the star by about its own size. */
  readonly directions: readonly Centre[];
}

export interface Outcome {
  /** The variables at the surface of each fluid. */
  readonly surfaces: readonly Tangents[];
  /** The sum of the relative errors of the steps. */
  readonly error: number;
}

/** A shot on its way. */
interface Flight {
  readonly lane: number;
  readonly shot: Shot;
  /** The matter at the centre. */
  readonly centre: readonly Place[];
  /** Its stops from the centre, and those from its start. */
  readonly listed: readonly Stop[];
  stops: readonly Stop[];
  /** The last of those that it has reached. */
  reached: number;
  /** It starts this part of the way to its first stop. */
  part: number;
  /** dx/dt at the centre, and its tangents. */
  gradient: readonly number[];
  readonly surfaces: Tangents[];
}

/** An x that stands for the centre itself. */
const CENTRAL_X = 1e-60;
/** The most of the way to its first stop that a start leaves out. */
const DEEPEST_START = 0.01;
/** A start is moved inwards at most so many times. */
const MOST_RESTARTS = 4;
/** The change of dt/dx that is assumed where a start lies so far out that the pressure rises there. */
const OVERSHOT_BEND = 10;
const MOST_TRIES = 30_000;
/** The change of q over a step is checked against so many times the central q. */
const DENSITY_SCALE = 10;
/** The doubles of segments that a stepper has room for at least. */
const LEAST_ROOM = 2 ** 16;
const VACUUM = { p: 0, q: 0, dq: 0 };
const steppers = new WeakMap<StructureEquations, Map<string, Stepper>>();

function prepare({ equations, constants, fluids }: Problem, variables: readonly string[], directions: number): Stepper {
  const needed = Math.max(...fluids.map(({ segments }) => segments.length));
  const key = `${fluids.length} ${directions} ${variables}`;
  const known = steppers.get(equations) ?? new Map<string, Stepper>();
  let stepper = known.get(key);
  if (!stepper || stepper.shape.room < needed) {
    const room = Math.max(2 * needed, LEAST_ROOM);
    const shape = { variables, constants: Object.keys(constants), fluids: fluids.length, directions, room };
    stepper = new Stepper(equations, shape);
    steppers.set(equations, known.set(key, stepper));
  }
  for (const name in constants) stepper.constants[name][0] = constants[name];
  stepper.load(fluids);
  return stepper;
}

function matterAt(fluid: KernelMatter | undefined, h: number): typeof VACUUM {
  if (!(fluid && h > 0)) return VACUUM;
  const { segments, surfacePressure } = fluid;
  const segment = segmentAt(segments, h);
  const offset = h - segmentStart(segments, segment);
  return {
    p: surfacePressure + derivative(segments, segment, offset, PRESSURE),
    q: derivative(segments, segment, offset, ENTHALPY_DENSITY),
    dq: derivative(segments, segment, offset, STIFFNESS),
  };
}

function centralPlace(x: number, u: number, [p, q, p2, q2]: readonly number[]): Place {
  return { x, u, p, q, e: q - p, p2, q2, e2: q2 - p2 };
}

function centreOf(fluids: readonly KernelMatter[], shot: Shot): Place[] {
  const first = matterAt(fluids[0], shot.centre);
  const second = matterAt(fluids[1], shot.unknown);
  const places = [centralPlace(CENTRAL_X, shot.unknown, [first.p, first.q, second.p, second.q])];
  for (const { centre, unknown } of shot.directions)
    places.push(
      centralPlace(0, unknown, [first.q * centre, first.dq * centre, second.q * unknown, second.dq * unknown]),
    );
  return places;
}

/** At most LANES shots, side by side. */
class Volley {
  readonly #problem: Problem;
  readonly #stepper: Stepper;
  readonly #flights: readonly Flight[];

  constructor(problem: Problem, stepper: Stepper, shots: readonly Shot[]) {
    this.#problem = problem;
    this.#stepper = stepper;
    this.#flights = shots.map((shot, lane) => {
      const centre = centreOf(problem.fluids, shot);
      const listed = listStops(problem.fluids, shot, [centre[0].q, centre[0].q2], shot.tolerance);
      const stops = [stopAtDepth(shot, 0), listed.find(({ depth }) => depth > 0) as Stop];
      const part = Math.min(0.5 * Math.sqrt(shot.tolerance), DEEPEST_START);
      return { lane, shot, centre, listed, stops, reached: 0, part, gradient: [], surfaces: [] };
    });
  }

  #read({ lane, centre }: Flight): Place[] {
    const { shape, state } = this.#stepper;
    return centre.map(({ u }, order) => {
      const place: Place = { u };
      for (let k = 0; k < state.length; k++) place[shape.variables[k]] = state[k][order][lane];
      return place;
    });
  }

  /** It leaves x alone, and whatever the places lack. */
  #write({ lane }: Flight, places: Tangents): void {
    const { shape, state } = this.#stepper;
    for (let order = 0; order < places.length; order++)
      for (let k = 1; k < state.length; k++)
        state[k][order][lane] = places[order][shape.variables[k]] ?? state[k][order][lane];
  }

  /** Sets the stretch from the stop that a shot has reached to the next. */
  #aim({ lane, shot, stops, reached }: Flight): void {
    const { stretch, controls } = this.#stepper;
    const high = stops[reached];
    const low = stops[reached + 1];
    controls.left[lane] = 1;
    stretch.length[0][lane] = distance(high, low);
    for (let fluid = 0; fluid < stretch.high.length; fluid++) {
      stretch.high[fluid][0][lane] = fluid === 0 ? high.h : high.h2;
      stretch.low[fluid][0][lane] = fluid === 0 ? low.h : low.h2;
    }
    for (let order = 1; order <= shot.directions.length; order++) {
      const direction = shot.directions[order - 1];
      const ofHigh = depthTangent(high, direction);
      const ofLow = depthTangent(low, direction);
      stretch.length[order][lane] = ofLow - ofHigh;
      for (let fluid = 0; fluid < stretch.high.length; fluid++) {
        const ofCentre = fluid === 0 ? direction.centre : direction.unknown;
        stretch.high[fluid][order][lane] = ofCentre - ofHigh;
        stretch.low[fluid][order][lane] = ofCentre - ofLow;
      }
    }
  }

  /** Puts a shot at the x of its `centre`. The next step then has no length, and only finds dx/dt there. */
  #probe(flight: Flight): void {
    const { lane, centre } = flight;
    const { state, unknown, controls } = this.#stepper;
    for (let order = 0; order < centre.length; order++) {
      state[0][order][lane] = centre[order].x;
      for (const stage of unknown) stage[order][lane] = centre[order].u;
    }
    this.#write(flight, applyWithTangents(this.#problem.centre, centre));
    this.#aim(flight);
    controls.step[lane] = 0;
    controls.depth[lane] = 0;
  }

  /** Puts each shot a little way from its centre. */
  #start(): void {
    const { gradient, step } = this.#stepper;
    const flights = this.#flights;
    for (const flight of flights) this.#probe(flight);
    step(0, flights.length);
    for (const flight of flights) flight.gradient = gradient.map((row) => row[flight.lane]);
    for (let round = 0; round <= MOST_RESTARTS; round++) {
      for (const flight of flights) {
        const { shot, listed, part, centre } = flight;
        flight.stops = startAt(shot, listed, part);
        for (let order = 0; order < centre.length; order++)
          centre[order].x = flight.stops[0].depth * flight.gradient[order];
        this.#probe(flight);
      }
      step(0, flights.length);
      if (flights.filter((flight) => this.#moveInwards(flight)).length === 0) return;
    }
  }

  /**
   * What a start leaves out is its depth times the change of dt/dx on that way. Where the pressure hardly falls from the
   * centre, as with a strong anisotropy, that is large. Returns whether the shot must start again.
   */
  #moveInwards(flight: Flight): boolean {
    const { lane, shot, part, gradient } = flight;
    const atStart = this.#stepper.gradient[0][lane];
    const bend = gradient[0] > 0 && !(atStart > 0) ? OVERSHOT_BEND : Math.abs(gradient[0] / atStart - 1);
    if (!(part * bend > shot.tolerance)) return false;
    flight.part *= 0.5 * Math.min(Math.sqrt(shot.tolerance / (part * bend)), 1 / bend);
    return true;
  }

  #launch({ lane, shot, stops, centre }: Flight): void {
    const { controls } = this.#stepper;
    const core = stops.find(({ drop }) => drop)?.depth ?? shot.centre;
    const second = (this.#problem.fluids.length > 1 && shot.unknown) || shot.centre;
    const reach = Math.min(2 * core, shot.centre, second);
    controls.tolerance[lane] = shot.tolerance;
    controls.error[lane] = 0;
    controls.depth[lane] = stops[0].depth;
    controls.reach[lane] = reach;
    controls.left[lane] = 1;
    controls.step[lane] = reach;
    controls.allowed[lane] = 0;
    controls.density[lane] = DENSITY_SCALE * centre[0].q;
  }

  /** Returns whether the shot goes on. */
  #arrive(flight: Flight): boolean {
    const { jump, fluids } = this.#problem;
    const { h, fluid, drop } = flight.stops[++flight.reached];
    if (drop === undefined) flight.surfaces[fluid] = this.#read(flight);
    else if (jump && drop && fluid === 0) {
      const { p, q: outer } = matterAt(fluids[0], h);
      const cross = (place: Readonly<Place>): Readonly<Place> =>
        jump({ ...place, p, q: outer + drop, e: outer + drop - p }, outer);
      this.#write(flight, applyWithTangents(cross, this.#read(flight)));
    }
    if (flight.reached === flight.stops.length - 1) return false;
    this.#aim(flight);
    return true;
  }

  /** Undefined for a shot that has failed. */
  run(): (Outcome | undefined)[] {
    const { left, error } = this.#stepper.controls;
    const outcomes: (Outcome | undefined)[] = this.#flights.map(() => undefined);
    this.#start();
    for (const flight of this.#flights) this.#launch(flight);
    const flying = [...this.#flights];
    for (let tries = 0; tries < MOST_TRIES && flying.length > 0; tries++) {
      this.#stepper.step(flying[0].lane, flying[flying.length - 1].lane + 1);
      for (let k = flying.length - 1; k >= 0; k--) {
        const { lane, surfaces } = flying[k];
        if (left[lane] > 0) continue;
        const hasArrived = left[lane] === 0;
        if (hasArrived && this.#arrive(flying[k])) continue;
        if (hasArrived) outcomes[lane] = { surfaces, error: error[lane] };
        flying.splice(k, 1);
      }
    }
    return outcomes;
  }
}

/** Undefined for a shot that has failed. All have as many directions. `wanted` names the results that are needed. */
export function integrateShots(
  problem: Problem,
  shots: readonly Shot[],
  wanted: readonly string[],
): (Outcome | undefined)[] {
  const stepper = prepare(problem, neededVariables(problem.equations, wanted), shots[0].directions.length);
  const outcomes: (Outcome | undefined)[] = [];
  for (let first = 0; first < shots.length; first += LANES)
    outcomes.push(...new Volley(problem, stepper, shots.slice(first, first + LANES)).run());
  return outcomes;
}
