/** One step of some stars on the coarse mesh, and two on the fine one, by the formula of Dormand & Prince (1980). */
import { formula, type Pass } from "../../../numerics/compiler/index.js";
import { combine, DORMAND_PRINCE } from "../../../numerics/runge-kutta.js";
import { leaveCentre, type StarValues, type StarVariable, stellarRates, variablesOf } from "../equations.js";
import { matterAt, project } from "./projection.js";
import { BOTTOM, COARSE, FINE, MIDDLE, type Rows, read, TOP, write } from "./rows.js";

type Stores = Pass["stores"];

function pick(
  names: readonly StarVariable[],
  value: (name: StarVariable) => StarValues[StarVariable],
): Partial<StarValues> {
  return Object.fromEntries(names.map((name) => [name, value(name)]));
}

/** It keeps the increments of the stage, or after the last moves the state to the end of the step. */
function stageStores(rows: Rows, names: readonly StarVariable[], stage: number): Stores {
  const { nodes, stages, weights } = DORMAND_PRINCE;
  const step = read(rows.projection);
  const start = read(rows.state);
  const earlier = rows.increments.slice(0, stage).map((row) => read(row));
  const incrementsOf = (name: StarVariable): StarValues[StarVariable][] => earlier.map((row) => row[name]);
  const state = pick(names, (name) => combine(start[name], stages[stage], incrementsOf(name)));
  const rates = stellarRates(state, matterAt(step, nodes[stage]));
  const increment = (name: StarVariable): StarValues[StarVariable] => formula`${step.width} * ${rates[name]}`;
  if (stage < rows.increments.length) return write(rows.increments[stage], pick(names, increment));
  const change = (name: StarVariable): StarValues[StarVariable] =>
    combine(0, weights, [...incrementsOf(name), increment(name)]);
  return write(
    rows.state,
    pick(names, (name) => formula`${start[name]} + ${change(name)}`),
  );
}

function centreStores(rows: Rows, groups: number): Stores {
  const step = read(rows.projection);
  const centre = { ...matterAt(step, 0), stiffness: formula`${step.q1} / ${step.width}` };
  const state = leaveCentre(step.width, centre, matterAt(step, 1), groups);
  return write(
    rows.state,
    pick(variablesOf(groups), (name) => state[name]),
  );
}

/**
 * The rows of `control` choose what is done. The first step takes the series at the centre for the coarse mesh and for the upper
 * half of the fine one. A stage of every star comes before the next stage of any, so that the processor overlaps their divisions.
 */
export function advancePasses(rows: Rows, groups: number): Pass[] {
  const { leaves, leavesCoarse, takesUpperHalf, takesCoarse } = rows.control;
  const stages = DORMAND_PRINCE.nodes.map((_, stage) => stageStores(rows, variablesOf(groups), stage));
  const series = centreStores(rows, groups);
  const projection = (upper: number, lower: number, mesh: number, isLinear = false): Stores =>
    write(rows.projection, project(rows.matter, read(rows.nodes, upper), read(rows.nodes, lower), isLinear), mesh);
  const onCoarse = { from: COARSE, to: COARSE };
  return [
    { stores: projection(TOP, MIDDLE, FINE, true), when: leaves },
    { stores: projection(TOP, BOTTOM, COARSE, true), when: leavesCoarse },
    { stores: series, when: leaves },
    { stores: series, when: leavesCoarse, ...onCoarse },

    { stores: projection(TOP, MIDDLE, FINE), when: takesUpperHalf },
    { stores: projection(TOP, BOTTOM, COARSE), when: takesCoarse },
    ...stages.flatMap((stores) => [
      { stores, when: takesUpperHalf },
      { stores, when: takesCoarse, ...onCoarse },
    ]),

    { stores: projection(MIDDLE, BOTTOM, FINE) },
    ...stages.map((stores) => ({ stores })),
  ];
}
