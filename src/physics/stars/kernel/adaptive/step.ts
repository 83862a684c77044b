/** Compiles the equations of a static star into one SIMD step of the method of Cash & Karp (1990), in the enthalpy. */

import { type Loop, Workspace } from "../../../../numerics/compiler/index.js";
import { SEGMENT_SIZE } from "../../../eos/segments.js";

/**
 * Formulas are written as for `Workspace.loop`, in units with 4πG = c = 1. They may use x = r², the variables, the
 * constants, the number `u` that is chosen at the centre, and the matter: p, e, q = e + p and dq = dq/dh. Those of a
 * second fluid are p2, e2, q2 and dq2.
 */
export interface StructureEquations {
  /** Shorthands, each of which may use those before it. */
  readonly definitions: Readonly<Record<string, string>>;
  /** r dh/dr, for the enthalpy h = ∫dp/(e + p) of every fluid. The rates of the variables may use it as `Dh`. */
  readonly enthalpy: string;
  /** They must be smooth in x at the centre, as m/r³ is. */
  readonly variables: Readonly<Record<string, Variable>>;
}

export interface Variable {
  /** r times its derivative. */
  readonly rate: string;
  /** What its error is compared with, if it may pass through zero. By default it is its own size. */
  readonly scale?: string;
  /** It is integrated only if one of these is asked for. */
  readonly only?: readonly string[];
}

export const LANES = 6;
export const NODES = [0, 1 / 5, 3 / 10, 3 / 5, 1, 7 / 8];
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [3 / 10, -9 / 10, 6 / 5],
  [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
  [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
];
const FIFTH = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771];
const FOURTH = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4];
const LAST_NODE = NODES.indexOf(1);

/** Arrays with an entry for each lane. Those of several rows have LANES entries in each. */
export interface CompiledStep {
  /** x and the variables, in the order of the rows of `state` and `next`. */
  readonly names: readonly string[];
  readonly state: Float64Array;
  readonly next: Float64Array;
  /** The enthalpies of the first fluid and the second, and the change of both in the step. */
  readonly h: Float64Array;
  readonly h2: Float64Array;
  readonly dh: Float64Array;
  readonly unknown: Float64Array;
  /** Where in `table` the segment begins: a row for each node, and that for each fluid. */
  readonly places: Float64Array;
  readonly table: Float64Array;
  /** The size of q against which its change over a step is checked. */
  readonly density: Float64Array;
  /** The relative error of the step. It is NaN or huge where the equations fail. */
  readonly error: Float64Array;
  readonly constants: Readonly<Record<string, Float64Array>>;
  readonly step: Loop;
  /** Puts r dh/dr of the state into `error`. */
  readonly slope: Loop;
}

type Statement = readonly [name: string, formula: string];

function namesIn(formula: string): string[] {
  return formula.match(/(?<![\d.])[\p{L}_][\p{L}\d_]*/gu) ?? [];
}

/** The text of the statements that lead to some results. */
function leadingTo(statements: readonly Statement[], results: readonly string[]): string {
  const kept: string[] = [];
  const wanted = new Set(results);
  for (const [name, formula] of statements.toReversed()) {
    if (!wanted.delete(name)) continue;
    kept.unshift(`${name} = ${formula}`);
    for (const used of namesIn(formula)) wanted.add(used);
  }
  return kept.join(";\n");
}

/** p and its first two derivatives, from the polynomial of a segment. */
function matterStatements(fluid: number, node: number): Statement[] {
  const [h, p, e, q, dq] = ["_h", "p", "e", "q", "dq"].map((name) => (fluid === 0 ? name : `${name}2`));
  const place = `_place${fluid}_${node}`;
  const coefficient = (power: number): string => `${(power + 1) * (power + 2)} * _table(${place}, ${power + 3})`;
  const degree = SEGMENT_SIZE - 4;
  const statements: Statement[] = [
    ["_t", `${h} + ${NODES[node]} * _dh - _table(${place})`],
    ["_half", coefficient(degree)],
    [q, `_half * _t + ${coefficient(degree - 1)}`],
    [p, `${q} * _t + ${coefficient(degree - 2)}`],
    [q, `_half * _t + ${q}`],
  ];
  // Horner's rule, for a polynomial and its derivatives together.
  for (let power = degree - 3; power >= 0; power--)
    statements.push(["_half", `_half * _t + ${q}`], [q, `${q} * _t + ${p}`], [p, `${p} * _t + ${coefficient(power)}`]);
  return [...statements, [dq, "2 * _half"], [e, `${q} - ${p}`]];
}

function weighted(weights: readonly number[], term: (stage: number) => string): string {
  return weights.flatMap((weight, k) => (weight === 0 ? [] : [`(${weight}) * ${term(k)}`])).join(" + ");
}

function stageStatements(
  equations: StructureEquations,
  names: readonly string[],
  fluids: number,
  stage: number,
): Statement[] {
  const sum = (name: string): string => weighted(STAGES[stage], (k) => `_k${k}_${name}`);
  return [
    ...Array.from({ length: fluids }, (_, fluid) => matterStatements(fluid, stage)).flat(),
    ...names.map((name): Statement => [name, stage === 0 ? `_y_${name}` : `_y_${name} + (${sum(name)})`]),
    ...Object.entries(equations.definitions),
    ["Dh", equations.enthalpy],
    // A pressure that rises outwards spoils the step.
    ["_step", "Dh < 0 ? _dh / Dh : 1e300"],
    ...names.map(
      (name): Statement => [`_k${stage}_${name}`, `_step * (${equations.variables[name]?.rate ?? "2 * x"})`],
    ),
    [`_q${stage}`, "q"],
    [`_dq${stage}`, "dq"],
  ];
}

/** `names` are x and the variables that are wanted. `room` is the number of doubles in the table of segments. */
export function compileStep(
  equations: StructureEquations,
  {
    names,
    constants,
    fluids,
    room,
  }: { names: readonly string[]; constants: readonly string[]; fluids: number; room: number },
): CompiledStep {
  const work = new Workspace(room + 1000);
  const [state, next, places] = [names.length, names.length, fluids * NODES.length].map((rows) =>
    work.array(rows * LANES),
  );
  const lanes = work.arrays(LANES, "h", "h2", "dh", "unknown", "density", "error");
  const table = work.array(room);
  const numbers = work.arrays(1, ...constants);
  const row = (array: Float64Array, k: number): Float64Array => array.subarray(k * LANES, (k + 1) * LANES);
  const arrays: Record<string, Float64Array> = { ...numbers, u: lanes.unknown, _table: table };
  for (const [key, array] of Object.entries(lanes)) arrays[`_${key}`] = array;
  for (const [k, name] of names.entries()) {
    arrays[`_y_${name}`] = row(state, k);
    arrays[`_next_${name}`] = row(next, k);
  }
  for (let k = 0; k < fluids * NODES.length; k++)
    arrays[`_place${Math.floor(k / NODES.length)}_${k % NODES.length}`] = row(places, k);

  const stages = NODES.map((_, stage) => stageStatements(equations, names, fluids, stage));
  const differences = FIFTH.map((weight, k) => weight - FOURTH[k]);
  const misses = names.map(
    (name) => `((${weighted(differences, (k) => `_k${k}_${name}`)}) / (${equations.variables[name]?.scale ?? name}))^2`,
  );
  // A spike of dq may lie between the nodes, but shows in the change of q.
  if (names.some((name) => namesIn(equations.variables[name]?.rate ?? "").includes("dq")))
    misses.push(`((_dh * (${weighted(FIFTH, (k) => `_dq${k}`)}) - _q${LAST_NODE} + _q0) / _density)^2`);
  const results: Statement[] = [
    ...names.map((name): Statement => [`_next_${name}`, `_y_${name} + (${weighted(FIFTH, (k) => `_k${k}_${name}`)})`]),
    ["_error", `sqrt(${misses.join(" + ")})`],
  ];
  const step = leadingTo(
    [...stages.flat(), ...results],
    results.map(([name]) => name),
  );
  const slope = leadingTo([...stages[0], ["_error", "Dh"]], ["_error"]);
  return {
    ...lanes,
    names,
    state,
    next,
    places,
    table,
    constants: numbers,
    step: work.loop(step, arrays),
    slope: work.loop(slope, arrays),
  };
}
