/** Solves on a coarse grid, fits the grid to the holes, and refines it until the solution stops changing. */

import { ConvergenceError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { maxAbs } from "../../../numerics/dense.js";
import { distance } from "../../../numerics/vectors.js";
import { type Binary, isotropicHorizonRadius } from "./bowen-york.js";
import { Constraint, OutOfReach, relativeSize, type Solved } from "./constraint.js";
import { fourierOrder, Grid, type Mapping, type Resolution } from "./grid.js";
import { MOST_NODES, type PunctureOptions, type PunctureProblem } from "./request.js";

export interface Rung {
  readonly resolution: Resolution;
  readonly admMass: number;
  /** The largest relative difference of ψ and the masses from those of the grid before, or what the last Fourier modes leave. */
  readonly change: number;
}

export const PUNCTURE_TOLERANCE = 1e-7;
const LARGEST_ERROR = 1e-4;
const GROWTH = 1.3;
/** Nodes of ξ and η, where there are Fourier modes too. */
const MOST_ACROSS = 130;

function chooseMapping(
  { dimension, halfSeparation: b, holes }: Binary,
  massFactors: readonly number[],
  mass: number,
): Mapping {
  // Where its pole is as large as the rest of ψ.
  const [plus, minus] = holes.map(({ bareMass }, k) =>
    bareMass > 0 ? Math.min(isotropicHorizonRadius(dimension, bareMass / massFactors[k]) / b, 4) : 4,
  );
  return { plus, minus, outer: 2 + 2 * Math.min(plus, minus) + (2 * isotropicHorizonRadius(dimension, mass)) / b };
}

function isAxisymmetric({ holes, axis }: Binary): boolean {
  return holes.every(({ momentum, spin }) => [...momentum, ...spin].every((value, i) => value === 0 || i % 3 === axis));
}

/** Enough for a few digits, across the lengths of the logarithms. */
function coarsest(binary: Binary, { plus, minus, outer }: Mapping): Resolution {
  const nodes = (length: number): number => Math.min(Math.round(10 + 0.5 * (binary.dimension - 1) * length), 64);
  return [
    nodes(Math.log(outer / Math.min(plus, minus))),
    nodes(Math.log((1 + 2 / plus) * (1 + 2 / minus))),
    isAxisymmetric(binary) ? 1 : binary.holes.some(({ bareMass, spin }) => distance(spin) > 4 * bareMass ** 2) ? 13 : 7,
  ];
}

/** The size of the highest Fourier modes. */
function spectralTail({ grid, u }: Solved): number {
  const modes = grid.resolution[2];
  const highest = u.map((value, n) =>
    fourierOrder(Math.floor(n / grid.plane)) >= Math.max((modes - 3) / 2, 1) ? value : 0,
  );
  return relativeSize(grid, highest, u);
}

/** Near the limit of the spin, the error of a coarse grid can put a mass out of reach. The bare masses then wait for the next. */
function solveNear(
  binary: Binary,
  grid: Grid,
  guess: Float64Array,
  targets: PunctureProblem["targets"],
  mayWait: boolean,
): [Solved, boolean] {
  const constraint = new Constraint(binary, grid);
  try {
    return [constraint.solve(guess, targets), false];
  } catch (error) {
    if (!(error instanceof OutOfReach && mayWait)) throw error;
    return [constraint.solve(guess), true];
  }
}

function solveOn(
  resolution: Resolution,
  from: Solved,
  targets: PunctureProblem["targets"],
  mayWait = true,
): [Solved, number] {
  const grid = new Grid(chooseMapping(from.binary, from.massFactors, from.admMass), resolution);
  const guess = grid.adopt(from.grid, from.u);
  const [found, hasWaited] = solveNear(from.binary, grid, guess, targets, mayWait);
  const masses = ({ admMass, binary, massFactors }: Solved): number[] => [
    admMass,
    ...binary.holes.map(({ bareMass }, k) => bareMass * massFactors[k] || 1),
  ];
  const field = relativeSize(
    grid,
    guess.map((value, n) => value - found.u[n]),
    found.u,
  );
  return [found, maxAbs([hasWaited ? 0.01 : 0, field, ...masses(found).map((mass, k) => mass / masses(from)[k] - 1)])];
}

function solveRoughly(request: PunctureProblem): Solved {
  const { binary, estimates, targets } = request;
  const { dimension, halfSeparation, holes } = binary;
  const across = (k: number): number =>
    (isotropicHorizonRadius(dimension, holes[1 - k].bareMass) / (2 * halfSeparation)) ** (dimension - 3);
  const massFactors = holes.map(({ bareMass }, k) => estimates[k] / bareMass + across(k));
  const mapping = chooseMapping(
    binary,
    massFactors,
    holes.reduce((sum, { momentum }, k) => sum + Math.hypot(estimates[k], distance(momentum)), 0),
  );
  const grid = new Grid(mapping, coarsest(binary, mapping));
  let [found] = solveNear(binary, grid, new Float64Array(grid.size), targets, true);
  for (let round = 0; round < 5; round++) {
    const old = found.grid.mapping;
    const next = chooseMapping(found.binary, found.massFactors, found.admMass);
    if (maxAbs([Math.log(next.plus / old.plus), Math.log(next.minus / old.minus)]) < 0.5) break;
    [found] = solveOn(coarsest(binary, next), found, targets);
  }
  return found;
}

/** The last change is the error of the grid before the last, and so bounds that of the solution. */
export function refine(
  request: PunctureProblem,
  { resolution, tolerance, onProgress }: PunctureOptions,
): [Solved, Rung[]] {
  let found = solveRoughly(request);
  const rungs: Rung[] = [];
  const climb = (next: Resolution, mayWait = next[0] < 80): number => {
    const [finer, change] = solveOn(next, found, request.targets, mayWait);
    found = finer;
    const error = Math.max(change, 0.1 * spectralTail(found), 1e-13);
    rungs.push({ resolution: next, admMass: found.admMass, change: error });
    onProgress?.(error);
    return error;
  };
  const isPlane = isAxisymmetric(request.binary);
  const sought = tolerance ?? PUNCTURE_TOLERANCE;
  if (resolution) {
    const [xi, eta, modes] = resolution;
    climb([Math.round(xi / GROWTH), Math.round(eta / GROWTH), isPlane ? 1 : clamp(modes - 4, 5, modes)]);
    climb([xi, eta, isPlane ? 1 : modes], false);
  }
  for (let [error, before] = [resolution ? 0 : 1e-2, Number.POSITIVE_INFINITY]; error > sought; ) {
    const [xi, eta, modes] = found.grid.resolution;
    const [across, along] = [xi, eta].map((nodes) => Math.round(GROWTH * nodes));
    const more = isPlane || spectralTail(found) < Math.max(sought, 1e-3 * error) ? 0 : 2 * Math.ceil(0.2 * modes + 1);
    const isStuck = error > 0.5 * before && error < 1e-8;
    if (isStuck || Math.max(across, along) > (isPlane ? MOST_NODES[0] : MOST_ACROSS)) break;
    before = error;
    error = climb([across, along, Math.min(modes + more, 35)]);
  }
  const { change: error, resolution: last } = rungs[rungs.length - 1];
  const allowed = tolerance ?? (resolution ? 1 : LARGEST_ERROR);
  if (!(error <= allowed))
    throw new ConvergenceError(
      `the punctures reached a relative error of ${short(error, 2)} on ${last.join(" × ")} nodes, not ${short(allowed, 2)}. Try a larger tolerance.`,
    );
  return [found, rungs];
}
