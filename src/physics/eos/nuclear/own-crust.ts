/**
 * Nuclear matter under its own crust. The outer crust, the lattice of drops and uniform matter compete at each
 * chemical potential, and the crust ends where uniform matter wins.
 */
import { present } from "../../../core/diagnostics.js";
import { short } from "../../../core/text.js";
import { NEUTRON_MASS } from "../../../core/units.js";
import { type Branch, favouredStages, type Stage, type State, wholeStage } from "../branches.js";
import { EosBuilder } from "../builder.js";
import { bridge, joinCrust } from "../crust.js";
import type { Eos, Surface } from "../eos.js";
import type { Composition } from "../fractions.js";
import { unifiedFit } from "../models/unified-fits.js";
import { FINEST, type Law, lawOfStates, NODES } from "../panel.js";
import { type DropBranch, dropBranches } from "./drop-branches.js";
import { fitTension, InnerCrust } from "./liquid-drop.js";
import type { Nucleons } from "./nucleons.js";
import { outerCrustLayer } from "./outer-crust.js";
import { spinodalDensity } from "./spinodal.js";
import { type CoreOptions, type UniformMatter, uniformCore } from "./uniform-core.js";

export interface NucleonModel extends CoreOptions {
  /** They are exact, unless they are only to build matter of some tolerance. */
  nucleons(tolerance?: number): Nucleons;
  readonly tolerance: number;
}

/** It depends on measured masses of nuclei, and hardly on the model. */
const OUTER_CRUST = "bsk24";
/** The drop is a rough model, and is not worth more digits. */
const FINEST_CRUST = 1e-7;
const COARSEST_CRUST = 1e-4;
/** The tolerance of the crust over that of the core, since it holds only a few per cent of a star. */
const CRUST_SLACK = 25;
/** That of the equilibrium of a drop. */
const DROP_SLACK = 0.05;
/** In fm⁻³. Uniform matter is not followed below this. */
const THINNEST_CORE = 2e-3;
/** No crust reaches this many times the saturation density. */
const DEEPEST_EDGE = 1.8;
/** The steps in ln n of uniform matter: the usual one, and the shortest, near the end of its stable densities. */
const CORE_STEP = { usual: 0.2, shortest: 0.01 };

/** The states after `start` on the way to a density, for as long as they are stable. The last may have a negative pressure. */
function stableNodes(at: Branch["at"], start: State, limit: number): State[] {
  const sign = Math.sign(limit - start.density);
  const nodes = [start];
  for (let step = CORE_STEP.usual; step > CORE_STEP.shortest; ) {
    const last = nodes[nodes.length - 1];
    if ((limit - last.density) * sign <= 0 || last.pressure <= 0) break;
    const next = at(last.density * Math.exp(sign * step));
    if ((next.potential - last.potential) * sign > 0) nodes.push(next);
    else {
      // The turn may lie inside the last step that still rose.
      if (nodes.length > 1) nodes.pop();
      step /= 4;
    }
  }
  return nodes.slice(1);
}

/** Its variable is the baryon density. */
function uniformBranch(create: () => UniformMatter, saturation: number): Branch {
  let matter = create();
  const at = (density: number): State => {
    const { potential, pressure } = matter.moveTo(density);
    return { variable: density, potential, pressure, density };
  };
  const start = at(saturation);
  const above = stableNodes(at, start, DEEPEST_EDGE * saturation);
  // Beyond its stable densities, it may have landed on a false solution.
  matter = create();
  return { nodes: [...stableNodes(at, start, THINNEST_CORE).reverse(), start, ...above], at };
}

/** Up to the first drops, whose chemical potential it takes, or else up to its own drip. Its variable is the enthalpy. */
function outerBranch(drip?: State): Branch {
  const fit = unifiedFit(OUTER_CRUST);
  const end = drip ? fit.enthalpyAtPressure(drip.pressure) : Math.log(NEUTRON_MASS / fit.surface.chemicalPotential);
  const at = (h: number): State => {
    const potential = (drip?.potential ?? NEUTRON_MASS) * Math.exp(h - end);
    return { variable: h, potential, pressure: fit.pressure(h), density: fit.enthalpyDensity(h) / potential };
  };
  return { nodes: [at(0), at(end)], at };
}

/** There are none if the matter cannot bind iron. */
function listDrops(model: NucleonModel, uniform: Branch): DropBranch[] {
  const tension = fitTension(model.nucleons(), model.saturation);
  if (!(tension > 0)) return [];
  const energyDensity = (state: State): number => surfaceAt(state).energyDensity;
  // Uniform matter that has less energy at the same density also has more pressure at the same chemical potential.
  const isOvertaken = (state: State): boolean =>
    state.density > uniform.nodes[0].density && energyDensity(uniform.at(state.density)) < energyDensity(state);
  const { saturation, tolerance } = model;
  return dropBranches({
    create: () => new InnerCrust(() => model.nucleons(tolerance), tension, DROP_SLACK * tolerance),
    nucleons: model.nucleons,
    saturation,
    isOvertaken,
  });
}

function surfaceAt({ potential, pressure, density }: State): Surface {
  return { pressure, energyDensity: potential * density - pressure, chemicalPotential: potential };
}

/** Continues with one stage of drops, up to the first state of the next. False if they turn out not to be stable all the way. */
function followDrops(builder: EosBuilder, { branch, from, to }: Stage<DropBranch>, next: State): boolean {
  let isSound = true;
  const ofDrops = lawOfStates(branch.at);
  const law: Law = (panel) => {
    ofDrops(panel);
    for (let i = 0; i < NODES; i++) isSound &&= !Number.isNaN(panel.q[i]);
    if (!isSound) builder.enthalpyLimit = 0;
  };
  const start = builder.top.p;
  builder.setChemicalPotential(from.potential);
  builder.follow(law, from.variable, to.variable, 0.005);
  if (next.pressure > to.pressure * (1 + 1e-6)) bridge(builder, surfaceAt(next));
  const at = (pressure: number): Composition => {
    const proton = branch.protonFractionAt(pressure);
    return { fractions: { neutron: 1 - proton, proton, electron: proton } };
  };
  builder.describe({ layers: [{ from: start, to: builder.top.p, species: ["neutron", "proton", "electron"], at }] });
  return isSound;
}

/** The core with its inner crust, from neutron drip inwards. */
function underDrops(
  core: Eos,
  edge: State,
  stages: readonly Stage<DropBranch>[],
  { name, tolerance }: NucleonModel,
): Eos | undefined {
  const builder = new EosBuilder(surfaceAt(stages[0].from)).within(
    { tolerance: Math.max(CRUST_SLACK * tolerance, FINEST_CRUST) },
    COARSEST_CRUST,
  );
  if (!stages.every((stage, k) => followDrops(builder, stage, stages[k + 1]?.from ?? edge))) return undefined;
  builder.setChemicalPotential(core.surface.chemicalPotential);
  builder.copyMatter(core, 0);
  return builder.finish(name, core);
}

/** The phases from the surface inwards, and those of them that are drops. */
function findStages(model: NucleonModel, uniform: Branch): { stages: readonly Stage[]; ofDrops: Stage<DropBranch>[] } {
  const precision = Math.max(DROP_SLACK * model.tolerance, FINEST);
  const withoutDrops = favouredStages([wholeStage(outerBranch())], [uniform], precision);
  // Uniform matter that wins before neutron drip leaves no room for a gas of neutrons.
  const isBound = withoutDrops[withoutDrops.length - 1].from.potential < NEUTRON_MASS;
  const drops = isBound ? [] : listDrops(model, uniform);
  if (drops.length === 0) return { stages: withoutDrops, ofDrops: [] };
  const outer = [outerBranch(drops[0].nodes[0]), drops[0]].map(wholeStage);
  const stages = favouredStages(outer, [...drops.slice(1), uniform], precision);
  return {
    stages,
    ofDrops: stages.filter((stage): stage is Stage<DropBranch> => drops.some((each) => each === stage.branch)),
  };
}

/** An expansion about saturation with a steep symmetry energy can do this. */
function boundNeutrons({ title }: NucleonModel, start: State): string[] {
  return present(
    start.potential < NEUTRON_MASS &&
      `${title} binds neutron matter at ${short(start.density, 2)} fm⁻³, which nature does not. Its stars so have no inner crust, and are smaller. Lower the slope of the symmetry energy, or take a fixed crust with crust=sly.`,
  );
}

/** Undefined if the phases cannot be followed from the surface to the core. */
function underFavoured(model: NucleonModel, neutral: () => UniformMatter): Eos | undefined {
  const uniform = uniformBranch(neutral, model.saturation);
  const { stages, ofDrops } = findStages(model, uniform);
  const { branch, from: start } = stages[stages.length - 1];
  if (branch !== uniform) return undefined;
  const core = uniformCore(neutral, { ...model, lowest: start }).withRemarks({
    warnings: boundNeutrons(model, start),
  });
  const isStable = core.baryonDensity(0) < 1.001 * start.density;
  if (!isStable) return undefined;
  const inner = ofDrops.length > 0 ? underDrops(core, start, ofDrops, model) : core;
  if (!inner || stages[0].from.pressure === 0) return inner;
  const { eos } = joinCrust(inner, OUTER_CRUST, true, true);
  return eos.withMicrophysics({ layers: [outerCrustLayer(eos), ...eos.microphysics.layers] });
}

function underFixedCrust(model: NucleonModel, neutral: () => UniformMatter): Eos {
  const warning = `${model.title} forms no crust of liquid drops that joins its core, so the crust of BSk24 is used.`;
  return joinCrust(uniformCore(neutral, model), OUTER_CRUST, true).eos.withRemarks({ warnings: [warning] });
}

/**
 * Sharp drops miss clusters that differ little from the matter around them. Those hardly change the pressure, but they are
 * crust: it reaches at least as far as uniform matter is unstable to them.
 */
export function underOwnCrust(model: NucleonModel, neutral: () => UniformMatter): Eos {
  const eos = underFavoured(model, neutral) ?? underFixedCrust(model, neutral);
  const { layers } = eos.microphysics;
  const core = layers[layers.length - 1];
  const coreStart = eos.enthalpyAtPressure(core.from);
  // Bound neutron matter reaches out to the outer crust. Any clusters lie deep beneath it, and are no part of a crust.
  if (eos.chemicalPotential(coreStart) < NEUTRON_MASS) return eos.withMicrophysics({ crustEdge: core.from });
  const least = eos.baryonDensity(coreStart * (1 + 1e-7));
  const most = Math.min(DEEPEST_EDGE * model.saturation, eos.baryonDensity(eos.maximumEnthalpy));
  const spinodal = spinodalDensity(model.nucleons(), model.saturation, [least, most], model.tolerance);
  const crustEdge = spinodal ? eos.pressure(eos.enthalpyAtBaryonDensity(spinodal)) : core.from;
  return eos.withMicrophysics({ crustEdge });
}
