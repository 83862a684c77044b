/** The lattice of drops as phases: one for each stretch in which its gas of neutrons is stable. */
import { clamp } from "../../../core/numbers.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { type Branch, locate, type State } from "../branches.js";
import { type Foothold, type InnerCrust, potentialSlope } from "./liquid-drop.js";
import type { Nucleons } from "./nucleons.js";

/** Its variable is the cube root of the density of the gas, in fm⁻¹. */
export interface DropBranch extends Branch {
  protonFractionAt(pressure: number): number;
}

/** What the drops of one model are made from. */
interface Drops {
  create(): InnerCrust;
  nucleons(): Nucleons;
  /** fm⁻³ */
  readonly saturation: number;
  /** Whether uniform matter surely wins over a state, so that no denser one is needed. */
  isOvertaken(state: State): boolean;
}

type Node = State & { readonly foothold: Foothold };

/** That root just above drip, the step of a march from there, and its end. */
const GAS = { first: 0.02, step: 0.03, last: 0.6 };
/** The march finds where the drops dissolve to within this. */
const SHORTEST_STEP = 1e-4;
/** In logarithms. A step that changes the density of the drops by more may have leapt to drops of another kind. */
const LARGEST_CHANGE = { density: 0.12, filling: 0.8 };
/** Guesses for the first drops, with their density over that of saturation. The first nearly always serves. */
const AT_DRIP = [
  { density: 0.95, protonFraction: 0.31, filling: 1.7e-3 },
  { density: 1, protonFraction: 0.38, filling: 1e-3 },
  { density: 0.75, protonFraction: 0.3, filling: 2e-3 },
];
const MOST_HALVINGS = 4;
/** Of finite differences in the root. */
const NUDGE = 1e-4;

/** The roots at which the chemical potential of the gas turns, in rising order. It rises up to the first. */
function findTurns(gas: Nucleons): number[] {
  const slope = (root: number): number => {
    gas.setDensity(root * root * root);
    gas.setAsymmetry(1);
    return potentialSlope(gas, root);
  };
  const turnBetween = (low: number, high: number, atLow: number, atHigh: number): number =>
    findRoot(slope, { low, high, atLow, atHigh }, 1e-7);
  const turns: number[] = [];
  let before = Number.NaN;
  let here = slope(GAS.first);
  for (let root = GAS.first; root < GAS.last; root += GAS.step) {
    const next = slope(root + GAS.step);
    if (Number.isNaN(next)) break;
    if (here * next < 0) turns.push(turnBetween(root, root + GAS.step, here, next));
    else if (here > 0 && here < Math.min(before, next) && here < 0.5 * Math.max(before, next)) {
      // Near its critical point, the gas is unstable over less than one step.
      const change = (at: number): number => slope(at + NUDGE) - slope(at - NUDGE);
      const bracket = makeBracket(change, root - GAS.step, root + GAS.step);
      const softest = bracket.atLow * bracket.atHigh < 0 ? findRoot(change, bracket, 1e-6) : root;
      const least = slope(softest);
      if (least < 0)
        turns.push(
          turnBetween(root - GAS.step, softest, before, least),
          turnBetween(softest, root + GAS.step, least, next),
        );
    }
    before = here;
    here = next;
  }
  return turns;
}

function stateOf({ root, potential, pressure, density }: InnerCrust): State {
  return { variable: root, potential, pressure, density };
}

/** Moves to a root. If the drops are lost on the way, it goes there by halves, up to `depth` times over. */
function reach(crust: InnerCrust, root: number, near: Foothold, far: Foothold, depth = MOST_HALVINGS): InnerCrust {
  if (!Number.isNaN(crust.moveTo(root, near, far).potential) || depth === 0) return crust;
  if (Number.isNaN(reach(crust, 0.5 * (root + near.root), near, near, depth - 1).potential)) return crust;
  return reach(crust, root, crust.foothold, near, depth - 1);
}

function makeBranch(nodes: readonly Node[], create: () => InnerCrust): DropBranch {
  const move = (crust: InnerCrust, root: number): InnerCrust => {
    let above = 1;
    while (above < nodes.length - 1 && nodes[above].variable < root) above++;
    const low = nodes[above - 1].foothold;
    const high = nodes[above].foothold;
    return root - low.root < high.root - root ? reach(crust, root, low, high) : reach(crust, root, high, low);
  };
  const own = create();
  return {
    nodes,
    at: (root) => stateOf(move(own, root)),
    protonFractionAt(pressure) {
      // Drops of its own, so that the result does not depend on what was asked before.
      const crust = create();
      const { variable } = locate({ nodes, at: (root) => stateOf(move(crust, root)) }, "pressure", pressure, 1e-9);
      return move(crust, variable).protonFraction;
    },
  };
}

function nodeOf({ root, potential, pressure, density, foothold }: InnerCrust): Node {
  return { variable: root, potential, pressure, density, foothold };
}

/** The step after which the drops, if they went on changing as they do, would still be like these. */
function safeStep(last: Foothold, { root, unknowns }: Foothold): number {
  const rate = (k: number): number => Math.abs(unknowns[k] - last.unknowns[k]) / (root - last.root);
  const room = Math.min(LARGEST_CHANGE.filling, -0.5 * unknowns[2]);
  const step = Math.min((0.5 * LARGEST_CHANGE.density) / rate(0), room / rate(2));
  return clamp(step, 0.1 * GAS.step, GAS.step);
}

/** The nodes from `start` up to a root, until the drops cease or one of them `isLast`. */
function march(crust: InnerCrust, start: Node, limit: number, isLast: (node: Node) => boolean): Node[] {
  const nodes = [start];
  for (let last = start, step = GAS.step; last.variable !== limit && step > SHORTEST_STEP; ) {
    const before = nodes[Math.max(nodes.length - 2, 0)];
    const next = nodeOf(crust.moveTo(Math.min(last.variable + step, limit), last.foothold, before.foothold));
    const change = Math.abs(next.foothold.unknowns[0] - last.foothold.unknowns[0]);
    if (Number.isNaN(next.potential) || change > LARGEST_CHANGE.density || next.density < last.density) {
      step /= 3;
      continue;
    }
    nodes.push(next);
    if (isLast(next)) break;
    step = Math.min(1.3 * step, safeStep(last.foothold, next.foothold));
    last = next;
  }
  return nodes;
}

function firstDrops(crust: InnerCrust, saturation: number): Node | undefined {
  for (const { density, protonFraction, filling } of AT_DRIP) {
    const unknowns = [Math.log(density * saturation), Math.log(protonFraction), Math.log(filling)] as const;
    const guess: Foothold = { root: GAS.first, unknowns, trend: [0, 0, 0] };
    crust.moveTo(GAS.first, guess, guess);
    if (!Number.isNaN(crust.potential)) return nodeOf(crust);
  }
  return undefined;
}

/** From neutron drip until they cease or are overtaken. There are none if there are none at drip. */
export function dropBranches({ create, nucleons, saturation, isOvertaken }: Drops): DropBranch[] {
  const crust = create();
  let last = firstDrops(crust, saturation);
  if (!last) return [];
  const ends = [GAS.first, ...findTurns(nucleons()), GAS.last];
  const branches: DropBranch[] = [];
  for (let k = 1; k < ends.length && last.variable === ends[k - 1]; k++) {
    const isStable = k % 2 === 1;
    const nodes = march(crust, last, ends[k], (node) => isStable && isOvertaken(node));
    if (isStable && nodes.length > 1) branches.push(makeBranch(nodes, create));
    last = nodes[nodes.length - 1];
  }
  return branches;
}
