/**
 * One step in the enthalpy for a batch of stars, by the method of Cash & Karp (1990). The kernel chooses its length, takes or
 * rejects it, and carries the tangents along. Each stage is a pass of its own, and all stages share their code.
 */

import type { Node } from "../../../../numerics/compiler/graph.js";
import {
  derivative,
  directional,
  type Expression,
  formula,
  type Loop,
  load,
  type Pass,
  parsePass,
  substitute,
  sum,
  Workspace,
} from "../../../../numerics/compiler/index.js";
import { CASH_KARP, combine } from "../../../../numerics/runge-kutta.js";
import { type KernelMatter, PRESSURE } from "../../../eos/segments.js";
import { MatterTable } from "../matter.js";
import { type StructureEquations, stateEquations } from "./formulas.js";
import { atRow, type Jet, Lanes, ROW } from "./lanes.js";

const { nodes: NODES, stages: STAGES, weights: WEIGHTS, errorWeights: ERROR_WEIGHTS } = CASH_KARP;
const END_NODE = NODES.indexOf(1);
const LAST_STAGE = NODES.length - 1;

const LIMITS = {
  /** The equations are stiff near the centre, and stable for steps of up to this many times the depth. */
  STABLE_STEP: 1.1,
  /** A step grows by up to this factor in order to end its stretch. */
  OVERREACH: 1.1,
  SAFETY: 0.9,
  MOST_GROWTH: 3,
  MOST_SHRINKING: 0.2,
  /** Of the reach. A star that needs a shorter step has failed. */
  SMALLEST_STEP: 1e-18,
  /** The matter is taken this part of the enthalpy inside a stretch, so that it is that of the stretch also at its ends. */
  MARGIN: 4 * Number.EPSILON,
  /** Less than any q but that of the surface itself. */
  THINNEST: 1e-100,
};

/** Each has an entry for each lane. */
const CONTROLS = [
  // The relative error allowed in one step, and the sum of those that were made.
  "tolerance",
  "error",
  // How far the enthalpy has fallen from the centre, and how far it does in the smallest core.
  "depth",
  "reach",
  // The part of the stretch that is left, or −1 if the star has failed. Counted from its end, a surface keeps every digit.
  "left",
  // The length of the next step as it is wanted, and as a part of the stretch.
  "step",
  "part",
  // The longest step that the last one would have allowed, or 0.
  "allowed",
  // The size of q against which its change over a step is checked.
  "density",
] as const;

const PROPOSE = `
  wanted = min(step, STABLE_STEP * depth);
  part = OVERREACH * wanted >= left * length ? left : min(wanted / length, 0.5 * left)`;

const JUDGE = `
  // Errors that are made near the centre die away outwards.
  miss = min(2 * (depth + dt) / reach, 1) * estimate;
  factor = SAFETY * sqrt(sqrt(tolerance / miss));
  isTaken = miss <= tolerance;
  isAtStop = part >= left;
  // Towards the surface the steps must shrink, and that trend is carried on (Gustafsson 1994).
  longest = dt * min(factor, MOST_GROWTH);
  trend = longest < allowed ? max(longest / allowed, 0.5) : 1;
  retry = dt * max(MOST_SHRINKING, factor);
  step = isTaken ? max(longest * trend, isAtStop ? step : 0) : retry;
  allowed = isTaken ? (isAtStop | factor > 2 ? 0 : longest) : allowed;
  left = isTaken ? left - part : retry > SMALLEST_STEP * reach ? left : -1;
  depth = isTaken ? depth + dt : depth;
  error = isTaken ? error + miss : error;
  taken = isTaken`;

export interface StepShape {
  /** x and those that are integrated. */
  readonly variables: readonly string[];
  readonly constants: readonly string[];
  readonly fluids: number;
  /** The number of tangents. */
  readonly directions: number;
  /** The doubles that the segments of a fluid may have. */
  readonly room: number;
}

/** One fluid. Its lists have a row for each node of the step. */
class FluidLanes {
  readonly table: MatterTable;
  /** Its enthalpy at the two ends of the stretch. */
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly h: Float64Array[];
  /** The number of the segment at each node. */
  readonly segment: Float64Array;
  readonly p: Float64Array[];
  readonly q: Float64Array[];
  readonly dq: Float64Array[];

  constructor(work: Workspace, lanes: Lanes, room: number) {
    this.table = new MatterTable(work, room);
    this.segment = work.array(NODES.length * ROW).subarray(0, ROW);
    [this.high, this.low] = lanes.rows(2);
    [this.h, this.p, this.q, this.dq] = [0, 1, 2, 3].map(() => lanes.rows(NODES.length));
  }

  /** The enthalpy at each node, which lies so far above the end of the stretch. */
  place(heights: readonly Expression[]): Pass["stores"] {
    const [high, low] = [load(this.high), load(this.low)];
    const margin = formula`${LIMITS.MARGIN} * ${high}`;
    const inside = (h: Expression): Expression => formula`clamp(${h}, max(${low}, 0) + ${margin}, ${high} - ${margin})`;
    return heights.map((height, node) => [this.h[node], inside(formula`${low} + ${height}`)]);
  }

  /** A pass of its own, since the end of its loop cannot be foreseen, and would hold up the polynomials. */
  search(): Pass {
    return { stores: [[this.segment, this.table.segmentAt(load(this.h[0]))]] };
  }

  /** The matter at the first node. Beyond the surface there is none. */
  lookUp(lanes: Lanes, withStiffness: boolean): Pass {
    const h = load(this.h[0]);
    const [p, q, dq] = this.table.derivativesAt(h, PRESSURE, load(this.segment));
    const stores: [Float64Array, Expression][] = [
      [this.p[0], formula`${h} > 0 ? ${this.table.surfacePressure} + ${p} : 0`],
      [this.q[0], formula`${h} > 0 ? max(${q}, ${LIMITS.THINNEST}) : 0`],
    ];
    if (withStiffness) stores.push([this.dq[0], formula`${h} > 0 ? ${dq} : 0`]);
    return lanes.withTangents({ stores }, (seeded) => {
      const change = seeded(h);
      return directional([
        [h, change],
        [p, formula`${q} * ${change}`],
        [q, formula`${dq} * ${change}`],
      ]);
    });
  }

  /** The matter at a node, by the names that it has in the equations. */
  terms(node: number, suffix: string): Record<string, Expression> {
    const [p, q, dq] = [this.p, this.q, this.dq].map((rows) => load(rows[node]));
    return { [`p${suffix}`]: p, [`q${suffix}`]: q, [`e${suffix}`]: formula`${q} - ${p}`, [`dq${suffix}`]: dq };
  }

  /** By how much dq at the nodes misses the change of q. A spike of dq may lie between the nodes, but shows in that. */
  missedChange(dt: Expression): Expression {
    const mean = combine(
      0,
      WEIGHTS,
      this.dq.map((row) => load(row)),
    );
    // Segments join only to within rounding. No step could be short enough for the jump of q between them.
    const isResolved = formula`${dt} > 2 * ${LIMITS.MARGIN} * ${this.high}`;
    return formula`${isResolved} ? ${dt} * ${mean} - (${this.q[0]} - ${this.q[END_NODE]}) : 0`;
  }
}

/** Its time t is the fall of the enthalpy. The stars go from stop to stop. A `stretch` lies between two of those. */
export class Stepper {
  readonly shape: StepShape;
  readonly controls: Readonly<Record<(typeof CONTROLS)[number], Float64Array>>;
  readonly constants: Readonly<Record<string, Float64Array>>;
  /** In the order of the variables. */
  readonly state: readonly Jet[];
  /** dx/dt at the start of the last step. */
  readonly gradient: Jet;
  /** Once for each stage. */
  readonly unknown: readonly Jet[];
  /** By how much the enthalpy falls in the stretch, and the enthalpy of each fluid at its ends. */
  readonly stretch: { readonly length: Jet; readonly high: readonly Jet[]; readonly low: readonly Jet[] };
  /** Tries one step in some lanes, and in any that fill up their last vector. */
  readonly step: Loop;
  readonly #fluids: readonly FluidLanes[];
  /** For each variable, a row for each stage. The first of the values is the state. */
  readonly #values: readonly Float64Array[][];
  readonly #rates: readonly Float64Array[][];
  readonly #unknown: readonly Float64Array[];
  readonly #length: Float64Array;
  readonly #dt: Float64Array;
  #loaded: readonly KernelMatter[] = [];

  constructor(equations: StructureEquations, shape: StepShape) {
    const { variables, fluids, directions, room } = shape;
    const rowsOfStages = 2 * variables.length + 6 * fluids + 4;
    const work = new Workspace(fluids * room + (1 + directions) * rowsOfStages * NODES.length * ROW);
    const lanes = new Lanes(work, directions);
    this.shape = shape;
    this.controls = work.arrays(ROW, ...CONTROLS);
    this.constants = work.arrays(1, ...shape.constants);
    this.#fluids = Array.from({ length: fluids }, () => new FluidLanes(work, lanes, room));
    this.#values = variables.map(() => lanes.rows(NODES.length));
    this.#rates = variables.map(() => lanes.rows(NODES.length));
    this.#unknown = lanes.rows(NODES.length);
    [this.#length, this.#dt] = lanes.rows(2);
    this.state = this.#values.map(([first]) => lanes.jetOf(first));
    this.gradient = lanes.jetOf(this.#rates[0][0]);
    this.unknown = this.#unknown.map((row) => lanes.jetOf(row));
    this.stretch = {
      length: lanes.jetOf(this.#length),
      high: this.#fluids.map(({ high }) => lanes.jetOf(high)),
      low: this.#fluids.map(({ low }) => lanes.jetOf(low)),
    };
    this.step = work.kernel(this.#passes(equations, lanes, work.array(ROW)), { isPadded: true });
  }

  /** Puts in the matter of each fluid, unless it is there already. */
  load(fluids: readonly KernelMatter[]): void {
    for (const [k, fluid] of fluids.entries()) if (fluid !== this.#loaded[k]) this.#fluids[k].table.load(fluid);
    this.#loaded = fluids;
  }

  /** What the equations may use at a stage. */
  #inputs(stage: number): Record<string, Node> {
    const inputs: Record<string, Node> = { u: load(this.#unknown[stage]) };
    for (const [name, array] of Object.entries(this.constants)) inputs[name] = load(array);
    for (const [k, fluid] of this.#fluids.entries()) Object.assign(inputs, fluid.terms(stage, k === 0 ? "" : "2"));
    for (const [k, name] of this.shape.variables.entries()) inputs[name] = load(this.#values[k][stage]);
    return inputs;
  }

  #place(): Pass {
    const { left, part } = this.controls;
    const [length, share, rest] = [this.#length, part, left].map((array) => load(array));
    const heights = NODES.map((node) => formula`(${rest} - ${node} * ${share}) * ${length}`);
    return {
      stores: [[this.#dt, formula`${share} * ${length}`], ...this.#fluids.flatMap((fluid) => fluid.place(heights))],
    };
  }

  /** The change of each variable, by one row of the tableau. */
  #changes(row: readonly number[], dt: Expression): Expression[] {
    return this.#rates.map(
      (rates) =>
        formula`${dt} * ${combine(
          0,
          row,
          rates.map((rate) => load(rate)),
        )}`,
    );
  }

  #advance(stage: number): Pass {
    const changes = this.#changes(STAGES[stage], load(this.#dt));
    return { stores: this.#values.map((rows, k) => [rows[stage], formula`${rows[0]} + ${changes[k]}`]) };
  }

  /** `stiff` are the fluids whose dq enters the equations. */
  #judge(scales: readonly Expression[], stiff: readonly FluidLanes[], taken: Float64Array): Pass {
    const dt = load(this.#dt);
    const misses = [
      ...this.#changes(ERROR_WEIGHTS, dt).map((change, k) => formula`${change} / ${scales[k]}`),
      ...stiff.map((fluid) => formula`${fluid.missedChange(dt)} / ${this.controls.density}`),
    ];
    const estimate = formula`sqrt(${sum(misses.map((miss) => formula`${miss}^2`))})`;
    return parsePass(JUDGE, { ...LIMITS, ...this.controls, dt, estimate, taken });
  }

  #take(taken: Float64Array): Pass {
    const changes = this.#changes(WEIGHTS, load(this.#dt));
    const isTaken = formula`${taken} > 0`;
    return { stores: this.#values.map(([y], k) => [y, formula`${y} + (${isTaken} ? ${changes[k]} : 0)`]) };
  }

  #passes(equations: StructureEquations, lanes: Lanes, taken: Float64Array): Pass[] {
    const inputs = this.#inputs(0);
    const { rates, scales } = stateEquations(equations, this.shape.variables, inputs);
    const lastScales = substitute(scales, Object.values(inputs), Object.values(this.#inputs(LAST_STAGE)));
    const stiff = this.#fluids.filter((_, k) => derivative(sum(rates), inputs[k === 0 ? "dq" : "dq2"]) !== 0);
    const lookUps = this.#fluids.flatMap((fluid) => [fluid.search(), fluid.lookUp(lanes, stiff.includes(fluid))]);
    const evaluate = lanes.withTangents({ stores: this.#rates.map(([first], k) => [first, rates[k]]) });
    return [
      parsePass(PROPOSE, { ...LIMITS, ...this.controls, length: this.#length }),
      lanes.withTangents(this.#place()),
      ...lookUps.flatMap((lookUp) => NODES.map((_, node) => atRow(lookUp, node))),
      ...NODES.flatMap((_, stage) => [
        ...(stage > 0 ? [lanes.withTangents(this.#advance(stage))] : []),
        atRow(evaluate, stage),
      ]),
      this.#judge(lastScales, stiff, taken),
      lanes.withTangents(this.#take(taken)),
    ];
  }
}
