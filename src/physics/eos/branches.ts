/** Phases that compete at each chemical potential, where the one of the highest pressure wins. */
import { type Bracket, findRoot } from "../../numerics/roots.js";

/** Matter at one value of its own variable, in MeV, MeV/fm³ and fm⁻³. */
export interface State {
  readonly variable: number;
  readonly potential: number;
  readonly pressure: number;
  readonly density: number;
}

/** A phase, over a stretch in which all of its state rises with its variable. */
export interface Branch {
  /** From its first state to its last, close enough that two phases cross only once between neighbours. */
  readonly nodes: readonly State[];
  at(variable: number): State;
}

/** The part of a branch that is favoured. */
export interface Stage<B extends Branch = Branch> {
  readonly branch: B;
  readonly from: State;
  readonly to: State;
}

/** Relative, of a variable. */
const PRECISION = 1e-12;

/** A branch that would end denser than the next one begins is cut at this part of that density. */
const SHORT_OF = 0.98;

function lastOf({ nodes }: Branch): State {
  return nodes[nodes.length - 1];
}

/** The state at which a function of it vanishes, to a relative precision of its variable. */
function findState(branch: Branch, miss: (state: State) => number, bracket: Bracket, precision: number): State {
  let last: State | undefined;
  let before: State | undefined;
  const missAt = (variable: number): number => {
    before = last;
    last = branch.at(variable);
    return miss(last);
  };
  const root = findRoot(missAt, bracket, precision * bracket.high);
  return last?.variable === root ? last : before?.variable === root ? before : branch.at(root);
}

/** The state with a given potential, pressure or density, or the nearest end of the branch. */
export function locate(branch: Branch, key: keyof State, value: number, precision = PRECISION): State {
  const above = branch.nodes.findIndex((node) => node[key] >= value);
  if (above <= 0) return above === 0 ? branch.nodes[0] : lastOf(branch);
  const low = branch.nodes[above - 1];
  const high = branch.nodes[above];
  const bracket = { low: low.variable, high: high.variable, atLow: low[key] - value, atHigh: high[key] - value };
  return findState(branch, (state) => state[key] - value, bracket, precision);
}

/** By how much a state has a higher pressure than a branch, which is continued by its tangents, dp = n dμ. */
function lead(state: State, rival: Branch, precision: number): number {
  // The error of a tangent is the square of its length.
  const near = locate(rival, "potential", state.potential, Math.sqrt(precision));
  return state.pressure - near.pressure - near.density * (state.potential - near.potential);
}

/** The last state of a stage that a denser branch has not overtaken. Undefined if it has overtaken them all. */
function lastFavoured({ branch, from }: Stage, rival: Branch, precision: number): State | undefined {
  const states = [from, ...branch.nodes.filter(({ variable }) => variable > from.variable)];
  let atHigh = 0;
  for (let i = states.length - 1; i >= 0; i--) {
    const atLow = lead(states[i], rival, precision);
    if (atLow > 0 && i === states.length - 1) return states[i];
    if (atLow > 0) {
      const bracket = { low: states[i].variable, high: states[i + 1].variable, atLow, atHigh };
      return findState(branch, (state) => lead(state, rival, precision), bracket, precision);
    }
    atHigh = atLow;
  }
  return undefined;
}

/** The stages with a denser branch after them, or as they are if that is never reached. */
function addBranch<B extends Branch>(stages: readonly Stage<B>[], branch: B, precision: number): readonly Stage<B>[] {
  const to = lastOf(branch);
  for (let k = stages.length - 1; k >= 0; k--) {
    const favoured = lastFavoured(stages[k], branch, precision);
    if (!favoured) continue;
    const outer = stages[k].branch;
    const least = branch.nodes[0].pressure;
    const met = favoured.pressure < least ? locate(outer, "pressure", least) : favoured;
    if (met.pressure >= to.pressure) return stages;
    const from = { ...locate(branch, "pressure", met.pressure, precision), pressure: Math.max(met.pressure, least) };
    const end = met.density <= from.density ? met : locate(outer, "density", SHORT_OF * from.density);
    if (end.variable <= stages[k].from.variable) continue;
    return [...stages.slice(0, k), { ...stages[k], to: end }, { branch, from, to }];
  }
  const isBound = branch.nodes[0].pressure <= 0 && to.pressure > 0;
  return isBound ? [{ branch, from: { ...locate(branch, "pressure", 0), pressure: 0 }, to }] : stages;
}

export function wholeStage<B extends Branch>(branch: B): Stage<B> {
  return { branch, from: branch.nodes[0], to: lastOf(branch) };
}

/**
 * What is left of some outer stages and of branches that are each denser than the one before, from the surface inwards.
 * Neighbours meet at one pressure and chemical potential. If a branch ends while it is still favoured, they have only the pressure
 * in common. They leave a gap if the next begins at a higher pressure, or if the density would fall.
 */
export function favouredStages<B extends Branch>(
  outer: readonly Stage<B>[],
  denser: readonly B[],
  precision = PRECISION,
): readonly Stage<B>[] {
  return denser.reduce((stages, branch) => addBranch(stages, branch, precision), outer);
}
