/** The known matter on which an expansion stands. */
import { PER_M2 } from "../../../core/units.js";
import { EosBuilder, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { nested, requireWithin } from "./checks.js";
import { sharedMatter } from "./shared-matter.js";
import { unifiedFit } from "./unified-fits.js";

/** Where LALSimulation's expansion begins, in MeV/fm³, and the ln(p/p₀) at which it ends. */
const LAL_PRESSURE = 4.43784199e-13 * PER_M2;
const LAL_ENERGY_DENSITY = 9.54629006e-11 * PER_M2;
export const LAL_RANGE = 12.3081;

/** Where an expansion begins. Without either value it is LALSimulation's point, on the SLy crust. */
export interface Matching extends MatterTolerance {
  /** The matter below the expansion. The default is the analytic SLy fit. */
  readonly base?: Eos | undefined;
  /** MeV/fm³ */
  readonly matchPressure?: number | undefined;
}

/** The SLy fit up to LALSimulation's pressure, with its density scaled by 1 % to end on LALSimulation's. */
const lalCrust = sharedMatter((precision) => {
  const fit = unifiedFit("sly-analytic", precision);
  const end = fit.enthalpyAtPressure(LAL_PRESSURE);
  const scale = LAL_ENERGY_DENSITY / fit.energyDensity(end);
  const builder = new EosBuilder({ ...fit.surface, energyDensity: scale * fit.surface.energyDensity }).within(
    precision,
  );
  builder.followMatter(fit, 0, end, scale);
  return builder.finish(fit.name);
});

export function beginExpansion({ base, matchPressure, tolerance }: Matching): EosBuilder {
  if (base || matchPressure !== undefined) {
    const pressure = matchPressure ?? LAL_PRESSURE;
    requireWithin("matchPressure", pressure, 1e-9, 1e4, "MeV/fm³");
    const matter = base ?? unifiedFit("sly-analytic", { tolerance });
    return EosBuilder.above(matter, matter.enthalpyAtPressure(pressure)).within({ tolerance });
  }
  const crust = lalCrust({ tolerance });
  return EosBuilder.above(crust, crust.maximumEnthalpy).within({ tolerance });
}

/** Lifts the limits of a model, so that it reaches the pressure at which LALSimulation's table ends. */
export function reachLalEnd(builder: EosBuilder): void {
  builder.enthalpyLimit = 20;
  builder.densityLimit = 1e9;
}

export function withMatching(model: string, { base, matchPressure }: Matching): string {
  return `${model}${base ? `,base=${nested(base)}` : ""}${matchPressure === undefined ? "" : `,matchPressure=${matchPressure}`}`;
}

export const MATCHING = { base: "eos", matchPressure: "number" } as const;
