/** One perfect fluid in general relativity, whose stars come from the kernel with a mesh. */

import { InputError } from "../../../core/errors.js";
import type { Eos } from "../../eos/eos.js";
import { branchAt, findBranches, type StableBranch } from "../branches.js";
import { sampleStars } from "../samples.js";
import { sampleAbove, scan, scanWithDwarfs } from "../scan.js";
import { solveStars } from "../solve.js";
import type { ScannedCurve, Theory } from "./contract.js";

const DWARF_TOLERANCE = 1e-5;
const dwarfBranches = new WeakMap<Eos, readonly StableBranch[]>();

function isStableDwarf({ eos, samples }: ScannedCurve, h: number): boolean {
  if (h >= samples[0].h) return false;
  const branches = dwarfBranches.get(eos) ?? findBranches(eos, scanWithDwarfs(eos), DWARF_TOLERANCE);
  dwarfBranches.set(eos, branches);
  return branchAt(branches, h) >= 0;
}

export const GENERAL_RELATIVITY: Theory = {
  name: "general relativity",
  title: undefined,
  own: [],
  departure: undefined,
  setsDwarfsApart: true,
  finestTolerance: 1e-12,
  isQuick: true,
  has: () => true,
  solve: solveStars,
  sample: sampleStars,
  scan,
  scanAbove: sampleAbove,
  findBranches,
  isStableApart: isStableDwarf,
  // `solveStars` states each error as it is printed, and throws if it misses the tolerance.
  finishErrors: () => undefined,
  noStableStars: ({ name }) =>
    new InputError(`${name} supports no stable star: the mass never rises with the central density.`, {
      parameter: "eos",
    }),
};
