/** Integrates ordinary stars from centre to surface, many side by side, each on its own mesh and on that mesh halved. */
import { type Loop, makeKernel, unpack } from "../../../numerics/compiler/kernel.js";
import type { KernelMatter } from "../../eos/segments.js";
import { STAR_VARIABLES, variablesOf, WITH_SLOPE } from "../equations.js";
import { BUILT } from "./generated/programs.js";
import { MESH_WEIGHTS, type MeshWeights } from "./mesh.js";
import { choiceFor, optionsOf, type Program, passesOf } from "./programs.js";
import { BOTTOM, COARSE, FINE, LANES, Rows, TOP, USUAL_ROOM } from "./rows.js";
import { type StarState, viewState } from "./state.js";

/** The most stars in one call. */
export const BATCH = 512;
/** The series at the centre gives the tangent to one order less than the star, so it must end sooner. */
const REACH_OF_TANGENT = 0.2;
const MOST_NODES = 50000;
const VARIABLES = STAR_VARIABLES.length;

/** One star at every node of its mesh, from the centre. */
export interface TracedStar {
  readonly nodes: readonly { readonly enthalpy: number; readonly state: StarState }[];
  readonly surface: StarState;
}

/** What one choice of equations needs. Rows are given by their places in the memory. */
interface Equations {
  readonly advance: Loop;
  /** Of each variable that is integrated: its place in a state, and its row. */
  readonly places: Int32Array;
  readonly rows: Int32Array;
  /** All that a star carries from step to step. */
  readonly carried: Int32Array;
}

export class StarKernel {
  /** For each star of a batch. A smaller step parameter gives a finer mesh. */
  readonly centralEnthalpy: Float64Array = new Float64Array(BATCH);
  readonly stepParameter: Float64Array = new Float64Array(BATCH);
  readonly centralPressure: Float64Array = new Float64Array(BATCH);
  readonly centralEnergyDensity: Float64Array = new Float64Array(BATCH);
  readonly stepCount: Float64Array = new Float64Array(BATCH);
  /** For each star, its surface on the fine mesh and on the coarse one. */
  readonly #surfaces = new Float64Array(2 * BATCH * VARIABLES);
  readonly #surface = viewState(this.#surfaces);
  /** The star in each lane. */
  readonly #stars = new Int32Array(LANES);
  readonly #rows: Rows;
  readonly #weights: MeshWeights;
  readonly #firstStep: Loop;
  readonly #nextStep: Loop;
  readonly #equations: Equations[] = [];
  #loaded: KernelMatter | undefined;

  constructor(room = USUAL_ROOM, weights = MESH_WEIGHTS) {
    this.#rows = new Rows(room);
    this.#weights = weights;
    this.#firstStep = this.#compile("firstStep");
    this.#nextStep = this.#compile("nextStep");
  }

  get room(): number {
    return this.#rows.stops.length;
  }

  #compile(program: Program): Loop {
    const rows = this.#rows;
    const isUsual = this.room === USUAL_ROOM && this.#weights === MESH_WEIGHTS && program in BUILT;
    const built = isUsual ? unpack(BUILT[program]) : undefined;
    return makeKernel(rows.work, () => passesOf(program, rows, this.#weights), optionsOf(program), built);
  }

  #equationsOf(groups: number): Equations {
    const { state, star, nodes } = this.#rows;
    const names = variablesOf(groups);
    const placeOf = (row: Float64Array): number => row.byteOffset / 8;
    const rows = names.map((name) => placeOf(state[name]));
    const carried = [
      ...Object.values(star).map(placeOf),
      ...Object.values(nodes).map((row) => placeOf(row) + BOTTOM),
      ...rows.flatMap((row) => [row + FINE, row + COARSE]),
    ];
    return {
      advance: this.#compile(groups),
      places: Int32Array.from(names, (name) => STAR_VARIABLES.indexOf(name)),
      rows: Int32Array.from(rows),
      carried: Int32Array.from(carried),
    };
  }

  /** Makes `matter` current. */
  load(matter: KernelMatter): this {
    if (matter === this.#loaded) return this;
    const { stops } = this.#rows;
    this.#rows.matter.load(matter);
    stops[1] = Number.POSITIVE_INFINITY;
    for (let i = 0; i < matter.jumps.length; i++) {
      stops[2 * i + 2] = matter.jumps[i].enthalpy;
      stops[2 * i + 3] = matter.jumps[i].size;
    }
    this.#loaded = matter;
    return this;
  }

  #copyState({ places, rows }: Equations, lane: number, into: Float64Array, at: number): void {
    const { doubles } = this.#rows.work;
    for (let k = 0; k < rows.length; k++) into[at + places[k]] = doubles[rows[k] + lane];
  }

  #begin(first: number, count: number, { advance }: Equations, withCoarse: boolean): void {
    const { star, nodes, control } = this.#rows;
    const { jumps, surfacePressure } = this.#loaded as KernelMatter;
    // An odd star out is paired with a copy of itself.
    for (let lane = 0; lane < count + (count & 1); lane++) {
      this.#stars[lane] = first + Math.min(lane, count - 1);
      star.centre[lane] = this.centralEnthalpy[this.#stars[lane]];
      star.delta[lane] = this.stepParameter[this.#stars[lane]];
      star.stop[lane] = jumps.length + 1;
    }
    this.#firstStep(0, count);
    this.#choose(1, withCoarse);
    advance(0, count);
    this.#choose(0, withCoarse);
    control.steps[0] = 0;
    for (let lane = 0; lane < count; lane++) {
      const pressure = nodes.p[TOP + lane] + surfacePressure;
      this.centralPressure[first + lane] = pressure;
      this.centralEnergyDensity[first + lane] = star.centralQ[lane] - pressure;
    }
  }

  #choose(isAtCentre: number, withCoarse: boolean): void {
    const { control } = this.#rows;
    control.leaves[0] = isAtCentre;
    control.takesUpperHalf[0] = 1 - isAtCentre;
    control.leavesCoarse[0] = withCoarse ? isAtCentre : 0;
    control.takesCoarse[0] = withCoarse ? 1 - isAtCentre : 0;
  }

  /** Keeps the surface of each star that has reached it, and gives its lane to the last, so that none idles. Returns how many are left. */
  #retire(count: number, equations: Equations, withCoarse: boolean): number {
    const { nodes, control, work } = this.#rows;
    const { doubles } = work;
    const { carried } = equations;
    const { h } = nodes;
    let left = count;
    for (let lane = count - 1; lane >= 0; lane--) {
      if (h[BOTTOM + lane] > 0) continue;
      const star = this.#stars[lane];
      this.stepCount[star] = control.steps[0];
      this.#copyState(equations, FINE + lane, this.#surfaces, 2 * star * VARIABLES);
      if (withCoarse) this.#copyState(equations, COARSE + lane, this.#surfaces, (2 * star + 1) * VARIABLES);
      if (lane === --left) continue;
      this.#stars[lane] = this.#stars[left];
      for (let k = 0; k < carried.length; k++) doubles[carried[k] + lane] = doubles[carried[k] + left];
    }
    return left;
  }

  /** Integrates the first `count` stars, with the equations that the bits of `groups` switch on. */
  integrate(count: number, groups: number, withCoarse = true, atNode?: (equations: Equations) => void): void {
    const choice = choiceFor(groups);
    this.#equations[choice] ??= this.#equationsOf(choice);
    const equations = this.#equations[choice];
    const { steps, reachShare } = this.#rows.control;
    reachShare[0] = groups & WITH_SLOPE ? REACH_OF_TANGENT : 1;
    for (let first = 0; first < count; first += LANES) {
      let left = Math.min(LANES, count - first);
      this.#begin(first, left, equations, withCoarse);
      atNode?.(equations);
      while (left > 0) {
        this.#nextStep(0, left);
        equations.advance(0, left);
        steps[0]++;
        atNode?.(equations);
        left = this.#retire(left, equations, withCoarse);
      }
    }
  }

  /** The surface on the fine mesh. It is valid until the next call of this method or of `coarseSurface`. */
  fineSurface(star: number): StarState {
    this.#surface.at = 2 * star * VARIABLES;
    return this.#surface;
  }

  coarseSurface(star: number): StarState {
    this.#surface.at = (2 * star + 1) * VARIABLES;
    return this.#surface;
  }

  /** Undefined if the mesh has too many nodes to record. */
  trace(centralEnthalpy: number, step: number, groups: number): TracedStar | undefined {
    const nodes: TracedStar["nodes"][number][] = [];
    this.centralEnthalpy[0] = centralEnthalpy;
    this.stepParameter[0] = step;
    this.integrate(1, groups, false, (equations) => {
      if (nodes.length > MOST_NODES) return;
      const values = new Float64Array(VARIABLES);
      this.#copyState(equations, FINE, values, 0);
      nodes.push({ enthalpy: this.#rows.nodes.h[BOTTOM], state: viewState(values) });
    });
    return nodes.length > MOST_NODES ? undefined : { nodes, surface: nodes[nodes.length - 1].state };
  }
}

let kernel: StarKernel | undefined;

/** This thread's kernel, with this matter. */
export function starKernel(matter: KernelMatter): StarKernel {
  const needed = Math.max(matter.segments.length, 2 * matter.jumps.length + 2);
  if (!kernel || kernel.room < needed) kernel = new StarKernel(needed > USUAL_ROOM ? 2 * needed : USUAL_ROOM);
  return kernel.load(matter);
}
