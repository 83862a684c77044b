/** From what is asked of a collapsing star to the flow that it leads to. */

import { joinRemarks, type Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { refuseIdle } from "../../core/idle-options.js";
import { clamp } from "../../core/numbers.js";
import { resolveOptions, toFlag, type Values } from "../../core/schema.js";
import { short } from "../../core/text.js";
import { PER_KM2 } from "../../core/units.js";
import { linear } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { GeneralTable } from "../eos/general/table.js";
import { ROTATING_CHOICES, SPINS } from "../rotating/request.js";
import { rotatingStar } from "../rotating/star.js";
import { CHOICES, chooseStar, type Several, type StarChoice } from "../stars/choice.js";
import { remarksOn } from "../stars/warnings.js";
import { chooseWarmth, makeFluid, type Warmth } from "./fluid.js";
import type { Matter } from "./matter/matter.js";
import { isotropicProfile, starBody } from "./models.js";
import type { Plan } from "./run.js";
import { SPIN_KEYS, STAR_SETTINGS, type StarOptions, USUAL_CELLS } from "./settings.js";
import { idleInEither, type MatterAt, planSpace, requireDimensions, starProfile } from "./spatial/plans.js";
import { atmosphereDensity, type Start } from "./start.js";

/** The entropy and the electrons of a star's matter, by its baryon density. */
function coldState(given: Eos | GeneralTable, { fractions }: Matter): (n: number) => { K: number; Y: number } {
  if (!(given instanceof GeneralTable)) return () => ({ K: 0, Y: 0.3 });
  return (n) => {
    const potentials = Array.from(
      given.chargeFractions,
      (Y) => given.lookUp(given.temperatures[0], Math.max(n, given.baryonDensities[0]), Y).leptonPotential,
    );
    return { K: 0, Y: clamp(linear(potentials, given.chargeFractions, 0) || 0, ...fractions) };
  };
}

function staticStart(
  eos: Eos,
  choice: Several<StarChoice>,
  matter: Matter,
  factor: number,
  stateOf: ReturnType<typeof coldState>,
): Start {
  const { centralEnthalpy } = chooseStar(eos, choice);
  if (!(centralEnthalpy > Math.max(eos.lowestCentre, 1e-4) && centralEnthalpy <= eos.maximumEnthalpy))
    throw new InputError(
      `the central enthalpy is ${centralEnthalpy}, but must be from 1e-4 to ${short(eos.maximumEnthalpy)}.`,
      { parameter: "centralEnthalpy" },
    );
  const { profile, surface } = isotropicProfile(starBody(eos, centralEnthalpy, factor, matter.baryonMass, stateOf));
  return {
    profile: () => profile,
    surface,
    densest: profile(0).rho,
    notes: [],
    warnings: remarksOn(eos, [centralEnthalpy]).warnings,
  };
}

function rotatingStart(eos: Eos, given: StarOptions, matterAt: MatterAt): Start {
  const options = [...CHOICES, ...SPIN_KEYS].map((key) => {
    const [value, other] = [given[key]].flat();
    if (other !== undefined)
      throw new InputError(`a run is for one star. Give ${toFlag(key)} one value, or use hartle sweep.`, {
        parameter: key,
      });
    return [key, value];
  });
  const star = rotatingStar(eos, { ...Object.fromEntries(options), formulation: "xcfc" });
  const densest = matterAt(eos.baryonDensity(star.maximumEnthalpy)).rho;
  return {
    profile: starProfile(star, matterAt),
    surface: star.coordinateRadius,
    densest,
    notes: [],
    warnings: star.warnings,
  };
}

type StarRequest = Values<typeof STAR_SETTINGS> & Warmth & { readonly cells: number; readonly spins: boolean };

/** The defaults of a star, and all that can be refused before its matter is tabulated. */
export function requestStar(given: Eos | GeneralTable, options: StarOptions): StarRequest {
  const settings = resolveOptions(STAR_SETTINGS, options);
  const { dimensions, cells = USUAL_CELLS.star[dimensions - 1] } = settings;
  const spins = Object.fromEntries(SPIN_KEYS.map((key) => [key, options[key]]));
  requireDimensions(dimensions, 2, spins);
  const request = { ...settings, ...chooseWarmth(given, settings, given instanceof GeneralTable), cells };
  const noSpin =
    !SPINS.some((key) => options[key]) && "the star is at rest. Give it a spin such as --axis-ratio, or leave it out";
  refuseIdle(STAR_SETTINGS, options, {
    rotationScale: noSpin,
    rotationLaw: noSpin,
    ...idleInEither({ ...request, groups: 0 }),
  });
  return { ...request, spins: Object.values(spins).some(Boolean) };
}

/** Of a table, the star is the cold one in β-equilibrium. */
export function starPlan(given: Eos | GeneralTable, options: StarOptions): Plan & Remarks {
  const request = requestStar(given, options);
  const { perturbation, cells } = request;
  const fluid = makeFluid(given, request, request.thermalGamma, options);
  const { source, matter } = fluid;
  const eos = source instanceof GeneralTable ? source.slice({ crust: "none" }) : source;
  const isChosen = ROTATING_CHOICES.some((key) => options[key] !== undefined && options[key] !== false);
  const choice = isChosen ? options : { ...options, heaviest: true };
  const stateOf = coldState(source, matter);
  const matterAt: MatterAt = (n) => ({ rho: ((1 + perturbation) * n * matter.baryonMass) / PER_KM2, ...stateOf(n) });
  const start = request.spins
    ? rotatingStart(eos, choice, matterAt)
    : staticStart(eos, choice, matter, 1 + perturbation, stateOf);
  const { profile, surface, densest } = start;
  return {
    ...request,
    layout: { count: cells, core: 0.3 * surface, outer: 12 * surface },
    matter,
    profile: profile(0.5 * Math.PI),
    space: planSpace({ ...request, groups: 0, threads: options.threads }, profile, surface),
    atmosphere: atmosphereDensity(matter, 1e-11 * densest, densest),
    hasElectrons: matter.hasComposition,
    isCore: false,
    neutrinos: "none",
    ...joinRemarks(fluid, { notes: isChosen ? [] : ["No star is chosen, so it is the heaviest."] }, start),
  };
}
