/** The theory that a `StellarTheory` defines. Its stars are found by shooting, with steps that adapt. */

import { ConvergenceError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import type { Eos } from "../../eos/eos.js";
import type { Solved } from "../solve.js";
import { findTheoryBranches, scanTheory } from "./branches.js";
import type { ScannedCurve, Theory } from "./contract.js";
import { definitionOf, noFamily, type StellarTheory } from "./definition.js";
import { sequenceReader } from "./nodes.js";
import { FINEST_TOLERANCE } from "./shooting.js";
import { sampleTheory, solveTheory } from "./solve.js";

/** These follow from the centre alone, in any theory. */
const CENTRAL = /^(central[A-Z]\w*|branch)$/;

function isStableApart({ eos, tolerance, samples, branches }: ScannedCurve, h: number): boolean {
  const hasCriterion = definitionOf(eos).stability !== undefined;
  if (!hasCriterion && h >= samples[0].h) return false;
  const [{ massSlope, radiusSlope, stability = 1 }] = sampleTheory(eos, [h], tolerance);
  const isOnSpiral = radiusSlope > 0 && h > (branches.at(-1)?.samples.at(-1)?.h ?? h);
  return hasCriterion ? stability > 0 && !isOnSpiral : massSlope > 0;
}

function finishErrors(
  { error, centralEnergyDensity }: Pick<Solved, "error" | "centralEnergyDensity">,
  tolerance: number,
  spent: number,
): void {
  for (let i = 0; i < error.length; i++) {
    error[i] += spent;
    if (!(error[i] <= tolerance))
      throw new ConvergenceError(
        `the star with a central energy density of ${short(centralEnergyDensity[i])} MeV/fm³ reached a relative error of ${short(error[i], 2)}, not ${short(tolerance, 2)}, since it magnifies the rounding of its steps. Try a larger tolerance, or fewer observables.`,
      );
  }
}

export function definedTheory({ name, observables, own = [], departure, second }: StellarTheory): Theory {
  const known = [...observables, ...own];
  return {
    name,
    title: name,
    own,
    departure,
    // In the well of a dark star the baryons thin out along one branch.
    setsDwarfsApart: second === undefined,
    finestTolerance: FINEST_TOLERANCE,
    isQuick: false,
    has: (key) => CENTRAL.test(key) || known.includes(key === "momentOfInertia" ? "inertiaBar" : key),
    solve: solveTheory,
    sample: sampleTheory,
    scan: scanTheory,
    // Its scan ends where its stars do.
    scanAbove: () => [],
    findBranches: findTheoryBranches,
    sequenceReader,
    isStableApart,
    finishErrors,
    noStableStars: (eos: Eos) => noFamily(eos, "stable stars"),
  };
}
