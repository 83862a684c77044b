/** Neutral quark matter in β-equilibrium, from its surface at zero pressure. */
import { present } from "../../../core/diagnostics.js";
import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { IRON_MASS_PER_NUCLEON } from "../../../core/units.js";
import { findRootNear } from "../../../numerics/roots.js";
import { EosBuilder, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { alternate, enthalpyAt, findTakeovers } from "../favoured.js";
import type { Composition } from "../fractions.js";
import { describePhase, NeutralPhase, speciesWithLeptons } from "../nuclear/phase.js";
import { type QuarkCouplings, QuarkPhase } from "../nuclear/quarks.js";
import { lawOfStates } from "../panel.js";
import { modelText, requireWithin } from "./checks.js";
import { defineModel, numberKinds } from "./model.js";

/** By default the strange quark has 100 MeV, and there is no repulsion and no pairing. */
export interface QuarkParameters extends Partial<QuarkCouplings>, MatterTolerance {
  readonly B: number;
}

/** It begins the warning about quark matter that nuclei would not turn into. */
export const METASTABLE = "At zero pressure this quark matter";

/** One phase, from its surface. One whose pressure does not fall to zero begins as low as it can. */
function onePhase(couplings: QuarkCouplings, name: string, tolerance: MatterTolerance): Eos {
  const phase = (): QuarkPhase => new QuarkPhase(couplings);
  const matter = new NeutralPhase(phase());
  const { usual, limits } = matter.phase;
  const pressure = Math.max(matter.moveTo(limits[0]).pressure, 0);
  const first = pressure > 0 ? limits[0] : findRootNear((mu) => matter.moveTo(mu).pressure, usual, -20, limits, 1e-13);
  const { potential, density } = matter.moveTo(first).phase;
  const surface = { pressure, energyDensity: potential * density - pressure, chemicalPotential: potential };
  const builder = new EosBuilder(surface).within(tolerance);
  builder.follow(
    lawOfStates((mu) => matter.moveTo(mu).phase),
    first,
    limits[1],
    0.05 * first,
  );
  const at = (wanted: number): Composition => {
    const own = new NeutralPhase(phase());
    own.moveTo(findRootNear((mu) => own.moveTo(mu).pressure - wanted, first, 50, limits, 1e-12));
    return describePhase(own.phase, own.leptonPotential);
  };
  return builder.finish(name).withMicrophysics({
    layers: [{ from: pressure, to: builder.top.p, species: speciesWithLeptons(matter.phase), at }],
    phase,
  });
}

/** Whichever has the higher pressure, at each chemical potential. */
function favouredPhase(unpaired: Eos, locked: Eos): Eos {
  const start = locked.surface;
  const isLockedFirst =
    start.chemicalPotential < unpaired.surface.chemicalPotential ||
    start.pressure > unpaired.pressure(enthalpyAt(unpaired, start.chemicalPotential));
  if (isLockedFirst && start.pressure > 0)
    throw new InputError(
      "this quark matter has no surface: its pressure never falls to zero. Raise B, or lower the gap.",
      { parameter: "B" },
    );
  const [outer, inner] = isLockedFirst ? [locked, unpaired] : [unpaired, locked];
  const takeovers = findTakeovers(outer, inner, outer.surface.chemicalPotential);
  const eos = alternate(outer, inner, takeovers);
  const changes = takeovers
    .map((potential) => short(eos.pressure(enthalpyAt(eos, potential)), 5))
    .join(", and back at ");
  const notes = present(
    takeovers.length > 0 &&
      `By themselves the quarks turn from ${isLockedFirst ? "locked to unpaired" : "unpaired to locked"} at p = ${changes} MeV/fm³.`,
    takeovers.length === 0 &&
      !isLockedFirst &&
      "The gap is too small for the locked phase to be favoured, so the quarks are unpaired.",
  );
  return eos.withRemarks({ notes }).withRivals([unpaired, locked]);
}

export function quarkMatter(parameters: QuarkParameters): Eos {
  const { B, strangeMass = 100, vectorCoupling = 0, gap = 0 } = parameters;
  requireWithin("B", B, 1, 3000, "MeV/fm³");
  requireWithin("strangeMass", strangeMass, 0, 500, "MeV");
  requireWithin("vectorCoupling", vectorCoupling, 0, 5, "fm²");
  requireWithin("gap", gap, 0, 300, "MeV");
  const name = modelText("quarks", parameters);
  const withGap = (size: number): Eos => onePhase({ B, strangeMass, vectorCoupling, gap: size }, name, parameters);
  const eos = gap > 0 ? favouredPhase(withGap(0), withGap(gap)) : withGap(0);
  const potential = eos.surface.chemicalPotential;
  const warnings = present(
    potential > IRON_MASS_PER_NUCLEON &&
      `${METASTABLE} has ${short(potential, 4)} MeV for each baryon, more than iron, so its stars would not be bare. Put it under nuclear matter with maxwell: or gibbs:.`,
  );
  return eos.withRemarks({ warnings });
}

export const QUARKS_MODEL = defineModel({
  name: "quarks",
  summary:
    "the bag in MeV/fm³, with a strange mass in MeV, a vector coupling in fm², and a gap in MeV that locks colour and flavour where that is favoured",
  yieldsToPaths: true,
  example: "quarks:B=57,strangeMass=100,vectorCoupling=0.05",
  required: { B: "number" },
  optional: numberKinds(["strangeMass", "vectorCoupling", "gap"]),
  build: quarkMatter,
});
