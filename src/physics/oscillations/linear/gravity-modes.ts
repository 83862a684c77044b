/** The g-modes that the composition of the core gives (Reisenegger & Goldreich 1992). */

import { maxAbs } from "../../../numerics/dense.js";
import { geometricGrid } from "../../../numerics/interpolation.js";
import { knowsFrozenSpeed } from "../../eos/composition.js";
import type { Eos } from "../../eos/eos.js";
import type { Background } from "./background.js";
import { cowling, FluidModes } from "./fluid-modes.js";
import { Quadrupole } from "./quadrupole.js";

/** ω in 1/km, from the highest down. */
export interface GravityModes {
  readonly cowling: readonly number[];
  /** Of ℓ = 2, in full general relativity. */
  readonly full: readonly number[];
  readonly error: number;
}

const NONE: GravityModes = { cowling: [], full: [], error: 0 };
/** Two sound speeds that differ by less than this part are the same within the accuracy of the matter. */
const WEAKEST = 1e-5;
const MOST_PARTS = 32;

function isStratified({ steps }: Background): boolean {
  return steps.some(({ length, points: [, middle] }) => length > 1e-3 && middle.buoyancy > WEAKEST * middle.softness);
}

/** A jump in density converts at once here, so that its own g-mode is not among these. */
function frozenMetric(background: Background, degree: number, count: number, guesses?: readonly number[]): number[] {
  const solver = new FluidModes(background, cowling(degree), true);
  return Array.from({ length: degree > 0 ? count : 0 }, (_, n) =>
    Math.sqrt(solver.omegaSquared(-1 - n, guesses?.[n] ? guesses[n] ** 2 : undefined)),
  );
}

function fullRelativity(
  background: Background,
  count: number,
  cowlings: readonly number[],
  guesses: readonly number[] = [],
): number[] {
  const solver = new Quadrupole(background, true);
  const near = guesses.flatMap((omega) => solver.frequencies([0.999 * omega, 1.001 * omega]));
  if (near.length === count) return near;
  // They lie up to a fifth above those of the frozen metric.
  const frozen = frozenMetric(background, 2, count + 1, cowlings);
  if (frozen.some(Number.isNaN)) return [];
  const grid = frozen.flatMap((low, n) =>
    Array.from(geometricGrid(frozen[n - 1] ?? 1.3 * low, low, 7)).slice(Math.sign(n)),
  );
  return solver.frequencies(grid, count);
}

/** On finer and finer meshes, which `stratified` gives by their parts. Undefined if they do not converge. */
export function gravityModes(
  eos: Eos,
  stratified: (parts: number) => Background,
  { degree, count, tolerance }: Record<"degree" | "count" | "tolerance", number>,
): GravityModes | undefined {
  if (!knowsFrozenSpeed(eos)) return NONE;
  let modes: GravityModes | undefined;
  for (let parts = 2; parts <= MOST_PARTS; parts *= 2) {
    const background = stratified(parts);
    if (!isStratified(background)) return NONE;
    const frozen = frozenMetric(background, degree, count, modes?.cowling);
    const found = { cowling: frozen, full: fullRelativity(background, count, degree === 2 ? frozen : [], modes?.full) };
    const before = [...(modes?.cowling ?? []), ...(modes?.full ?? [])];
    const change = maxAbs([...found.cowling, ...found.full].map((omega, i) => (before[i] ?? 0) / omega - 1));
    modes = { ...found, error: found.full.length === count && change < 1 ? change / 5 : Number.POSITIVE_INFINITY };
    if (modes.error <= tolerance) return modes;
  }
  return undefined;
}
