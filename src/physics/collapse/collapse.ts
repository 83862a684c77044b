/** A collapse from its plan to its result. */

import type { Computation, RunOptions } from "../../core/batch.js";
import { joinRemarks, present, type Remarks } from "../../core/diagnostics.js";
import { percent, short } from "../../core/text.js";
import { inStretches, simulate } from "../../numerics/simulation.js";
import type { Eos } from "../eos/eos.js";
import type { GeneralTable } from "../eos/general/table.js";
import { corePlan } from "./core-plan.js";
import { type Collapse, Collapser, type Plan } from "./run.js";
import type { CoreOptions, StarOptions } from "./settings.js";
import { starPlan } from "./star-plan.js";

/** A larger relative error of the mass spoils that of the horizon. */
const LARGE_DRIFT = 0.01;

function conclude(plan: Plan & Remarks, run: Omit<Collapse, keyof Remarks>): Collapse {
  const warnings = present(
    run.continuedAbove &&
      `The matter ends at ${short(run.continuedAbove, 3)} g/cm³, and was continued with a constant, causal sound speed${plan.matter.hasComposition ? ", and past its highest temperature where it is dense" : ""}. Up to ${short(run.continuedMass, 2)} M☉ of that was outside the apparent horizon.`,
    run.stop && `${run.stop} What came before is kept.`,
    run.massDrift > LARGE_DRIFT && `The mass is accounted for only to ${percent(run.massDrift)}. Try more cells.`,
  );
  const notes = present(
    plan.isCore &&
      !run.bounceTime &&
      !run.stop &&
      "The core has not bounced yet. A longer --duration follows it further.",
  );
  return { ...run, ...joinRemarks(plan, { notes, warnings }) };
}

function inCheckpoints(plan: Plan & Remarks): Computation<Collapse> {
  const collapser = new Collapser(plan);
  // The runs of cores whose matter was cold by default are told by the earlier name.
  const variant = plan.isCore ? "collapse-2" : "collapse-1";
  const stretches = inStretches(collapser, variant, (history) => conclude(plan, collapser.outcome(history)));
  return {
    ...stretches,
    defaults: { cells: plan.layout.count, ...(plan.isCore && { neutrinos: plan.neutrinos }) },
    pauses: true,
    revision: 6,
    // Before that, a star in two or three dimensions could start with the wrong mass.
    soundSince: plan.space && !plan.isCore ? 4 : 1,
  };
}

function atOnce(plan: Plan & Remarks, options: RunOptions): Collapse {
  const collapser = new Collapser(plan);
  return conclude(plan, collapser.outcome(simulate(collapser, options)));
}

/** A perturbed star rings, migrates or forms a hole. Cold matter gets a thermal part; a general-purpose table is used as it is. */
export function collapseStar(matter: Eos | GeneralTable, options: StarOptions = {}): Collapse {
  return atOnce(starPlan(matter, options), options);
}

/** A stellar core, through its bounce to an accreting hole. Matter that can be hot is made so, and its neutrinos are transported. */
export function collapseCore(matter: Eos | GeneralTable, options: CoreOptions = {}): Collapse {
  return atOnce(corePlan(matter, options), options);
}

/** `collapseStar` in stretches, which can be kept as checkpoints. */
export function planStarCollapse(matter: Eos | GeneralTable, options: StarOptions): Computation<Collapse> {
  return inCheckpoints(starPlan(matter, options));
}

/** The same for `collapseCore`. */
export function planCoreCollapse(matter: Eos | GeneralTable, options: CoreOptions): Computation<Collapse> {
  return inCheckpoints(corePlan(matter, options));
}
