/**
 * The names of the non-radial modes. A jump in density that converts slowly adds a mode of the interface, which may lie
 * below the f-mode, above it or among the p-modes, so that no count of frequencies or of nodes tells them apart. With rapid
 * conversion there is no such mode. The f-mode is therefore the one that moves most like that of rapid conversion.
 */

import { geometricGrid } from "../../../numerics/interpolation.js";
import type { Eos } from "../../eos/eos.js";
import { type Background, lapseSquaredAt, type Point, solveBackground } from "./background.js";
import { cowling, FluidModes } from "./fluid-modes.js";
import { likeness, shareOfJumps } from "./motion.js";
import { Quadrupole, type Ringing } from "./quadrupole.js";

/** A smaller jump is a repaired row or a step of the crust, whose g-mode is of no interest. So is one in thinner matter. */
const SMALLEST_JUMP = 1.01;
const THINNEST = 0.01;
/**
 * Where the f-mode and that of an interface pass each other, both are mixtures. The name stays on its curve until the
 * other mode is so many times as like the f-mode.
 */
const CLEARLY = 2;
/** A mode that is at least this part as like the f-mode as the one of that name is mixed with it. */
const MIXED = 0.2;
/** A core is new if the central enthalpy is this part above that of its interface. */
const NEW_CORE = 1e-3;
/** Between two meshes a frequency changes by less than this part. */
const MESH_SHIFT = 0.002;

/** The jumps that have a mode of their own if they convert slowly, from the innermost out. */
export function listInterfaces({ steps, centre }: Background): Point[] {
  return steps
    .filter(({ jump, points }) => jump > SMALLEST_JUMP && points[0].inertia > THINNEST * centre.inertia)
    .map(({ points }) => points[0]);
}

/** A mode that may be the f-mode. Its order counts from the first above the f-mode of rapid conversion. */
interface Candidate {
  readonly order: number;
  readonly likeness: number;
}

/** The f-mode, and the mode that could bear its name as well, if there is one. */
export interface Choice<T> {
  readonly fundamental: T | undefined;
  readonly rival?: T | undefined;
}

/** Where the motion leaves it open, the f-mode has the order that it had when the core was new. */
function chooseFundamental<T extends Candidate>(
  eos: Eos,
  background: Background,
  listCandidates: (star: Background) => T[],
): Choice<T> {
  const ranked = (star: Background): T[] => listCandidates(star).sort((a, b) => b.likeness - a.likeness);
  const [best, second] = ranked(background);
  const [innermost] = listInterfaces(background);
  if (!(second && innermost) || second.likeness < MIXED * best.likeness) return { fundamental: best };
  if (best.likeness > CLEARLY * second.likeness) return { fundamental: best, rival: second };
  const centre = Math.min((1 + NEW_CORE) * innermost.enthalpy, background.centre.enthalpy);
  const [atFirst] = ranked(solveBackground(eos, centre, 2, 2));
  return atFirst?.order === second.order ? { fundamental: second, rival: best } : { fundamental: best, rival: second };
}

/** The orders, as `FluidModes` counts them, of f, p₁, … and of the modes of the interfaces from the highest down. */
export interface Orders {
  readonly named: readonly number[];
  readonly interfaces: readonly number[];
  /** That of the mode with which f is mixed. */
  readonly rival?: number | undefined;
}

function consecutive(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => first + k);
}

/** Of the modes from the order `first` up, the `count` that store the most of their energy in the jumps. */
function findInterfaceModes(background: Background, degree: number, first: number, count: number): number[] {
  if (count === 0) return [];
  // A wave on an interface is fastest with nothing above it, and then has ω² = ℓg/r.
  const rates = listInterfaces(background).map((at) => (at.gravity * lapseSquaredAt(background, at)) / at.r);
  const highest = (degree + 1) * Math.max(...rates);
  const solver = new FluidModes(background, cowling(degree), false);
  const modes: { order: number; share: number }[] = [];
  for (let square = 0; square < highest || modes.length < count; ) {
    const order = first + modes.length;
    square = solver.omegaSquared(order);
    modes.push({ order, share: shareOfJumps(background, solver.motion(square), square) || 0 });
  }
  modes.sort((a, b) => b.share - a.share);
  return modes.slice(0, count).map(({ order }) => order);
}

/** For slow conversion, in a frozen metric. */
export function nameCowlingModes(eos: Eos, background: Background, degree: number, overtones: number): Orders {
  const count = degree === 0 ? 0 : listInterfaces(background).length;
  if (count === 0) return { named: consecutive(0, overtones + 1), interfaces: [] };
  const { fundamental, rival } = chooseFundamental(eos, background, (star) => {
    const [rapid, slow] = [true, false].map((isRapid) => new FluidModes(star, cowling(degree), isRapid));
    const model = rapid.motion(rapid.omegaSquared(0));
    return consecutive(-count, count + 1).map((order) => ({
      order,
      likeness: likeness(slow.motion(slow.omegaSquared(order)), model) || 0,
    }));
  });
  const f = fundamental?.order ?? 0;
  const above = findInterfaceModes(background, degree, f + 1, -f);
  const others = consecutive(f, overtones + 1 + above.length).filter((order) => !above.includes(order));
  return {
    named: others.slice(0, overtones + 1),
    interfaces: [...above, ...consecutive(-count, count + f)].sort((a, b) => b - a),
    rival: rival?.order,
  };
}

/** In full general relativity, where the f-mode is the one near that of the frozen metric that radiates most. */
function findRapidFundamental(background: Background): Ringing | undefined {
  // Gravity lowers the frequency of the frozen metric, by up to a factor of √(2/5).
  const frozen = Math.sqrt(new FluidModes(background, cowling(2), true).omegaSquared(0));
  const window = geometricGrid(0.55 * frozen, 1.05 * frozen, 12);
  return new Quadrupole(background, true).modes(window).sort((a, b) => b.decay - a.decay)[0];
}

function listFullCandidates(background: Background): (Ringing & Candidate)[] {
  const rapid = findRapidFundamental(background);
  if (!rapid) return [];
  const model = new Quadrupole(background, true).motion(rapid.omega);
  const slow = new Quadrupole(background, false);
  // The frequency with rapid conversion lies between the f-mode and that of an interface, however near they are.
  const [below, above] = [
    geometricGrid(0.4 * rapid.omega, rapid.omega, 16),
    geometricGrid(rapid.omega, 2 * rapid.omega, 12),
  ].map((omegas) => slow.modes(omegas));
  return [...below, ...above].map((mode, k) => ({
    ...mode,
    order: k - below.length,
    likeness: likeness(slow.motion(mode.omega), model) || 0,
  }));
}

/** The f-mode of ℓ = 2 in full general relativity. `coarser` is the same on the last mesh. */
export function findFullFundamental(
  eos: Eos,
  background: Background,
  { isRapid, coarser }: { isRapid: boolean; coarser: Choice<Ringing> | undefined },
): Choice<Ringing> {
  const follow = (mode: Ringing | undefined): Ringing | undefined =>
    mode &&
    new Quadrupole(background, isRapid).modes([(1 - MESH_SHIFT) * mode.omega, (1 + MESH_SHIFT) * mode.omega])[0];
  const same = follow(coarser?.fundamental);
  if (same) return { fundamental: same, rival: follow(coarser?.rival) ?? coarser?.rival };
  if (isRapid) return { fundamental: findRapidFundamental(background) };
  return chooseFundamental(eos, background, listFullCandidates);
}
