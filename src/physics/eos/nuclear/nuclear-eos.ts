/** A whole equation of state from one model of nuclear matter: its uniform core, under its own crust or another. */

import { memoised } from "../../../core/memo.js";
import { clamp } from "../../../core/numbers.js";
import { COARSEST, type MatterTolerance, ROUGH } from "../builder.js";
import { type Crust, joinCrust } from "../crust.js";
import type { Eos } from "../eos.js";
import type { Interaction } from "../hot/nucleons.js";
import { FINEST } from "../panel.js";
import { BetaEquilibrium } from "./beta-equilibrium.js";
import { NucleonPhase } from "./nucleon-phase.js";
import { type NucleonModel, underOwnCrust } from "./own-crust.js";
import type { Phase } from "./phase.js";
import { roughMatter } from "./rough-matter.js";
import { measureSaturation } from "./saturation.js";
import { type UniformMatter, uniformCore } from "./uniform-core.js";

export const CRUST_NAMES = ["liquid-drop", "sly", "bsk24"] as const;
export type NuclearCrust = Crust | "liquid-drop";

export interface NuclearModel extends Omit<NucleonModel, "tolerance">, MatterTolerance {
  /** If the core has more than nucleons: its neutral matter, and its charged. */
  readonly core?: { neutral(): UniformMatter; charged(): Phase } | undefined;
  readonly crust: NuclearCrust;
  /** If it can be given a temperature. */
  readonly interaction?: Interaction | undefined;
}

export function nuclearEos(given: NuclearModel): Eos {
  const tolerance = clamp(given.tolerance ?? FINEST, FINEST, COARSEST);
  const model = { ...given, tolerance };
  const neutral = model.core?.neutral ?? (() => new BetaEquilibrium(model.nucleons(tolerance), tolerance));
  const eos =
    model.crust === "liquid-drop"
      ? (given.tolerance === ROUGH && roughMatter(neutral(), model)) || underOwnCrust(model, neutral)
      : joinCrust(uniformCore(neutral, model), model.crust, true).eos;
  return eos.withMicrophysics({
    saturation: memoised(() => measureSaturation(model.nucleons())),
    interaction: model.interaction,
    phase: model.core?.charged ?? (() => new NucleonPhase(model.nucleons(FINEST))),
  });
}
