/**
 * Relaxes a configuration to equilibrium on its grid. Each step corrects the potentials, then sets the unit of length
 * so that the pole lies on the surface (Hachisu 1986), then the spin, and moves the surfaces to their enthalpies.
 */
import { clamp } from "../../core/numbers.js";
import { concatenate } from "../../numerics/allocation.js";
import { Anderson } from "../../numerics/anderson.js";
import { addScaled, largestDifference } from "../../numerics/dense.js";
import { inFrame, temporary } from "../../numerics/scratch.js";
import type { Grid } from "../../numerics/spectral/grid.js";
import { Poisson } from "../../numerics/spectral/poisson.js";
import { Space } from "../../numerics/spectral/space.js";
import {
  type Configuration,
  centralValue,
  changed,
  chosenEnthalpy,
  computeKinematics,
  listUnknowns,
  type Magnet,
  type Theory,
} from "./configuration.js";
import { Equator, equatorOfGrid } from "./equator.js";
import type { Flow } from "./flow.js";
import { integrateAngularMomentum } from "./integrals.js";
import type { RotationLaw } from "./rotation-law.js";
import { computeState } from "./state.js";
import { fieldStrengths, type MagneticMeasure } from "./theories/maxwell.js";

/** What fixes the spin: Ω_c in km⁻¹, the axis ratio, J in km², or nothing but the shedding of mass. */
export interface Goal {
  readonly by: "angularVelocity" | "axisRatio" | "angularMomentum" | "shedding";
  readonly value: number;
  /** The equatorial radius over A. It is 0 for rigid rotation. */
  readonly differential: number;
  /** In place of that, any other law. */
  readonly law?: RotationLaw | undefined;
  /** The star's enthalpy is its greatest, and not that of its centre. */
  readonly byPeak?: boolean | undefined;
  /** The surface keeps its sharp edge at mass shedding, since there is dense matter in it. */
  readonly hasEdge?: boolean | undefined;
  readonly theory: Theory;
  /** With the theory "magnetised", in powers of km. */
  readonly field?: { readonly by: MagneticMeasure; readonly value: number } | undefined;
}

export interface Relaxed {
  readonly star: Configuration;
  /** The spin is the most that the star can bear, and no more than was asked for. */
  readonly sheds: boolean;
  /** The largest change in the last step. */
  readonly residual: number;
}

/** Near mass shedding the surface has an edge, which this filter rounds off. A smooth one is hardly touched. */
const FILTER_POWER = 8;
/** The most that a surface moves in one step, as a part of its radius. */
const LARGEST_MOVE = 0.1;
/** Where the enthalpy falls more gently than this part of its mean slope, a surface moves as if it did not. */
const GENTLEST = 0.25;
/** The most that the magnetic amplitude rises in one step. */
const LARGEST_RISE = 0.02;
/** The steps that Anderson's method remembers. Over many plain stars on a small grid, a longer memory halves their number. */
const MEMORY = { usual: 12, long: 24, mostPolar: 24 };
/** Anderson's method starts once the changes are this small, and fields are close to linear in them. */
const LINEAR = 0.03;
/** A packed configuration ends with this many numbers, of which the first is the logarithm of the unit. */
const SCALARS = 6;
/** F at the equator changes this many times as much as the potentials, and would otherwise count alone. */
const MOMENTUM_UNIT = 20;
const MOST_STEPS = 300;
const MOST_IDLE_STEPS = 40;

/** With two domains, the operators are the same for all stars. */
const SOLVERS = new Map<string, Poisson>();

function solversFor(star: Configuration): (Poisson | undefined)[] {
  const { grid } = star.space;
  const shared = grid.domains.length === 2 ? new Space(grid, [new Float64Array(grid.sphere.size).fill(1)]) : undefined;
  return listUnknowns(star).map(({ dimension, parity = 1 }) => {
    if (dimension === undefined) return undefined;
    const key = `${grid.starts} ${grid.sphere.polar} ${dimension} ${parity}`;
    const solver = SOLVERS.get(key) ?? new Poisson(shared ?? star.space, { dimension, parity });
    if (shared) SOLVERS.set(key, solver);
    return solver;
  });
}

function multiplyBy(field: Float64Array, factor: number): void {
  for (let n = 0; n < field.length; n++) field[n] *= factor;
}

/** To nodes at other radii, along its slope. */
function carry(field: Float64Array, slope: Float64Array, from: Float64Array, to: Float64Array): void {
  for (let n = 0; n < field.length; n++) field[n] += slope[n] * (to[n] - from[n]);
}

function blend(from: Float64Array, to: Float64Array, part: number): Float64Array {
  const between = new Float64Array(from.length);
  for (let n = 0; n < from.length; n++) between[n] = from[n] + part * (to[n] - from[n]);
  return between;
}

function pack(star: Configuration, surfaces: readonly Float64Array[]): Float64Array {
  const { potentials, unit, spin, magnet, equatorialMomentum, centralEnthalpy } = star;
  const ofMagnet = [Math.log(magnet?.current ?? 1), magnet?.amplitude ?? 0];
  const scalars = Float64Array.of(
    Math.log(unit),
    spin,
    ...ofMagnet,
    equatorialMomentum / MOMENTUM_UNIT,
    centralEnthalpy,
  );
  return concatenate([...potentials, ...surfaces, scalars]);
}

function unpack(packed: Float64Array, like: Configuration, { differential }: Goal): Configuration {
  const { grid } = like.space;
  let at = 0;
  const take = ({ length }: Float64Array): Float64Array => {
    at += length;
    return packed.subarray(at - length, at);
  };
  const potentials = like.potentials.map(take);
  const surfaces = like.space.surfaces.map(take);
  const space = new Space(grid, surfaces);
  return changed(like, {
    potentials,
    space,
    shear: (differential / equatorOfGrid(space)) ** 2,
    unit: Math.exp(packed[at]),
    spin: packed[at + 1],
    magnet: like.magnet && { current: Math.exp(packed[at + 2]), amplitude: packed[at + 3] },
    equatorialMomentum: MOMENTUM_UNIT * packed[at + 4],
    centralEnthalpy: like.peakEnthalpy === undefined ? like.centralEnthalpy : packed[at + 5],
  });
}

function solveFlow(
  star: Configuration,
  { by, value }: Goal,
  angularMomentum: () => number,
): { flow: Partial<Flow>; sheds: boolean } {
  if (by === "axisRatio" ? value === 1 : by !== "shedding" && value === 0)
    return { flow: { spin: 0, equatorialMomentum: 0 }, sheds: false };
  const equator = new Equator(star);
  const edge = equator.shedding();
  // Where nothing limits the equator, it moves out by degrees.
  const reach = edge ?? (1 + 2 * LARGEST_MOVE) * equatorOfGrid(star.space);
  if (by === "axisRatio")
    return { flow: equator.flowAt(Math.min(1 / value, reach)), sheds: reach === edge && 1 / value > edge };
  const most = equator.flowAt(reach);
  // J rises faster than the spin, as the star swells, so only a part of its miss is corrected.
  const towards = (): number => (star.spin > 0 ? star.spin * (value / angularMomentum()) ** 0.3 : 0.1 * most.spin);
  const spin = by === "shedding" ? most.spin : by === "angularVelocity" ? value * star.unit : towards();
  if (spin >= most.spin) return { flow: most, sheds: reach === edge };
  return { flow: { ...(star.law && equator.flowAt(equator.radiusAt(spin, reach))), spin }, sheds: false };
}

/** The greatest enthalpy in these potentials, if the flow keeps the present shape. */
function peakAtShape(star: Configuration): number {
  const equator = new Equator(star);
  const radius = equatorOfGrid(star.space);
  return equator.peak(equator.flowAt(radius), radius).enthalpy;
}

/** Scales the electromagnetic potentials back to 1 at the centre, and sets their amplitude. */
function magnetise(star: Configuration, ofA: Float64Array, { field }: Goal): Magnet | undefined {
  if (!(star.magnet && field)) return undefined;
  const wanted = field.value / fieldStrengths(star, ofA)[field.by];
  const central = centralValue(star.space.grid, star.potentials[4]);
  for (const potential of star.potentials.slice(4)) multiplyBy(potential, 1 / central);
  return {
    current: star.magnet.current / central,
    amplitude: Math.min(wanted * central, star.magnet.amplitude + LARGEST_RISE),
  };
}

/** Those that a `Space` of these surfaces would have. */
function radiiOfNodes({ domains, starts, width, size }: Grid, surfaces: readonly Float64Array[]): Float64Array {
  const radii = temporary(size);
  for (const [d, { kind, blends }] of domains.entries()) {
    const first = surfaces[Math.max(d - 1, 0)];
    for (let a = 0; a < first.length; a++) {
      const second = kind === "shell" ? surfaces[d][a] : 0;
      for (let k = 0, n = a * width + starts[d]; k < blends.values.length; k += blends.columns, n++)
        radii[n] = blends.values[k] * first[a] + blends.values[k + 3] * second;
    }
  }
  return radii;
}

/** Towards their enthalpies. */
function moveSurfaces(star: Configuration, { hasEdge }: Goal): Float64Array[] {
  const { space, ends, centralEnthalpy } = star;
  const { grid } = space;
  const { enthalpy } = computeKinematics(star);
  const fall = grid.derivative(enthalpy, 1, 1);
  let below: Float64Array | undefined;
  return space.surfaces.map((surface, d) => {
    const moved = surface.map((r, a) => {
      const n = a * grid.width + grid.starts[d + 1] - 1;
      const slope = Math.max(-fall[n] / space.stretch[n], (GENTLEST * (centralEnthalpy - ends[d])) / r);
      return r + clamp((enthalpy[n] - ends[d]) / slope, -LARGEST_MOVE * r, LARGEST_MOVE * r);
    });
    const inner = below;
    const smooth = hasEdge ? moved : grid.sphere.filter(moved, 1, FILTER_POWER);
    below = smooth.map((r, a) => Math.max(r, 1.0001 * (inner?.[a] ?? 0)));
    return below;
  });
}

/** It must run in a frame of the scratch. */
function step(
  star: Configuration,
  solvers: readonly (Poisson | undefined)[],
  goal: Goal,
): { image: Float64Array; sheds: boolean } {
  const { space } = star;
  const { grid, radius } = space;
  const state = computeState(star);
  const { derivatives, sources } = state;
  const potentials = star.potentials.map((field, k) => {
    const corrected = solvers[k]?.correction(space, field, derivatives[k], sources[k]);
    if (corrected) addScaled(corrected, 1, field, corrected);
    return corrected ?? sources[k];
  });

  // The gravitational potentials are about proportional to the square of the unit.
  const depth = space.along([potentials[0]], 0)(1)[0] - centralValue(grid, potentials[0]);
  const growth =
    chosenEnthalpy(star) / (goal.byPeak ? peakAtShape(changed(star, { potentials, centralEnthalpy: depth })) : depth);
  const centralEnthalpy = goal.byPeak ? growth * depth : star.centralEnthalpy;
  for (const field of star.magnet ? potentials.slice(0, 4) : potentials) multiplyBy(field, growth);
  const grown = changed(star, { centralEnthalpy, potentials, unit: star.unit * Math.sqrt(growth) });
  const scaled = changed(grown, { magnet: magnetise(grown, sources[4], goal) });
  const { flow, sheds } = solveFlow(scaled, goal, () => growth * integrateAngularMomentum(state));

  const spun = changed(scaled, flow);
  const surfaces = moveSurfaces(spun, goal);
  // The nodes move with the surfaces, and the potentials stay where they are.
  const moved = radiiOfNodes(grid, surfaces);
  for (const [k, field] of potentials.entries()) carry(field, derivatives[k].radial, radius, moved);
  return { image: pack(spun, surfaces), sheds };
}

/** What relaxations on one grid have learnt. It shortens that of a nearby star. */
export function newMemory(goal: Goal, polar: number): Anderson {
  return new Anderson(isWorthRemembering(goal, polar) ? MEMORY.long : MEMORY.usual);
}

export function isWorthRemembering(goal: Goal, polar: number): boolean {
  return isPlain(goal) && polar <= MEMORY.mostPolar;
}

/** Rigid, and without a field. It is the only star of its enthalpy and spin, wherever its search starts. */
export function isPlain({ law, differential, field }: Goal): boolean {
  return !(law || differential > 0 || field);
}

/** Returns the best that it reaches, which may miss the tolerance. */
export function relax(
  guess: Configuration,
  goal: Goal,
  tolerance: number,
  anderson = new Anderson(MEMORY.usual),
): Relaxed {
  const solvers = solversFor(guess);
  anderson.carryOver();
  let point = pack(guess, guess.space.surfaces);
  let best = { point, image: point, residual: Number.POSITIVE_INFINITY, sheds: false, steps: 0 };
  let steps = 0;
  let damping = 0.8;
  let lastSwing = 0;
  let accelerated = false;
  while (steps++ < MOST_STEPS && steps < best.steps + MOST_IDLE_STEPS && best.residual > tolerance) {
    const current = unpack(point, guess, goal);
    const { image, sheds } = inFrame(() => step(current, solvers, goal));
    const residual = largestDifference(image, point);

    if (residual < best.residual) best = { point, image, residual, sheds, steps };
    const failed = !(residual < Math.max(30 * best.residual, LINEAR));
    // In a dense star, the unit and the spin overshoot each other from step to step.
    const swing = image[image.length - SCALARS] - point[point.length - SCALARS];
    if (failed) damping *= 0.6;
    else if (swing * lastSwing < 0 && Math.abs(swing) > 0.5 * Math.abs(lastSwing) && damping > 0.45) damping *= 0.85;
    lastSwing = swing;
    accelerated = !failed && residual < (accelerated ? 4 * LINEAR : LINEAR);
    if (accelerated) point = anderson.next(point, image);
    else {
      // A memory of a nearby star outlasts the first steps towards this one.
      if (failed || steps > 2 || !isPlain(goal)) anderson.forget();
      anderson.carryOver();
      const [from, to] = failed ? [best.point, best.image] : [point, image];
      point = blend(from, to, damping);
    }
  }
  return { star: unpack(best.image, guess, goal), sheds: best.sheds, residual: best.residual };
}
