/** The kernels of ordinary stars, by name. The build compiles the usual ones ahead, so that a command starts without their graphs. */
import type { KernelOptions, Pass } from "../../../numerics/compiler/index.js";
import {
  WITH_BARYONS,
  WITH_DRAGGING,
  WITH_INTERIOR,
  WITH_MONOPOLE,
  WITH_QUADRUPOLE,
  WITH_SLOPE,
  WITH_TIDES,
} from "../equations.js";
import { advancePasses } from "./advance.js";
import { firstStepPasses, type MeshWeights, nextStepPasses } from "./mesh.js";
import type { Rows } from "./rows.js";

/** A number is the groups of equations that advance. */
export type Program = "firstStep" | "nextStep" | number;

const WITH_SHAPE = WITH_TIDES | WITH_DRAGGING | WITH_QUADRUPOLE;
const WITH_OBSERVABLES = WITH_SHAPE | WITH_MONOPOLE | WITH_BARYONS;

/** The choices of equations that have a kernel, from the cheapest. */
const CHOICES = [
  ...[0, WITH_TIDES, WITH_BARYONS, WITH_SLOPE, WITH_DRAGGING, WITH_SLOPE | WITH_TIDES, WITH_TIDES | WITH_DRAGGING],
  ...[WITH_TIDES | WITH_DRAGGING | WITH_BARYONS, WITH_SHAPE, WITH_OBSERVABLES, WITH_OBSERVABLES | WITH_INTERIOR],
];

export const USUAL_PROGRAMS: readonly Program[] = ["firstStep", "nextStep", ...CHOICES];

/** The cheapest usual choice that has these groups, or else just them. */
export function choiceFor(groups: number): number {
  return CHOICES.find((choice) => (groups & ~choice) === 0) ?? groups;
}

export function passesOf(program: Program, rows: Rows, weights: MeshWeights): Pass[] {
  if (typeof program === "number") return advancePasses(rows, program);
  return (program === "firstStep" ? firstStepPasses : nextStepPasses)(rows, weights);
}

export function optionsOf(program: Program): KernelOptions {
  return { isPadded: true, isModerate: typeof program === "number" };
}
