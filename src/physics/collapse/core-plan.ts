/** From what is asked of a collapsing core to the flow that it leads to. */

import { joinRemarks, type Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { refuseIdle } from "../../core/idle-options.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { ATOMIC_MASS_UNIT, GRAM_PER_CM3, LIGHT_KM_PER_SECOND, PER_KM2, SOLAR_MASS_KM } from "../../core/units.js";
import { linear } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { GeneralTable } from "../eos/general/table.js";
import type { RotatingStar } from "../rotating/star.js";
import { staticStars } from "../stars/static-stars.js";
import { type CoreRequest, requestCore } from "./core-request.js";
import { makeFluid } from "./fluid.js";
import { inCgs, type Matter } from "./matter/matter.js";
import { type Body, coreTemperature, isotropicProfile, type Progenitor } from "./models.js";
import { electronFractionAt } from "./neutrinos/leakage.js";
import type { Plan } from "./run.js";
import { CORE_SETTINGS, type CoreOptions } from "./settings.js";
import { type MatterAt, planSpace, rotatingCore, shellularProfile, spunProfile, starProfile } from "./spatial/plans.js";
import { atmosphereDensity, type Start } from "./start.js";

/** A column of a progenitor, as a function of the radius. */
const alongRadius = ({ radius }: Progenitor, values: ArrayLike<number>, R: number): number =>
  linear(radius, values, clamp(R, radius[0], radius[radius.length - 1]));

function coreBody(progenitor: Progenitor, matter: Matter, outer: number): Body {
  const { density, temperature, velocity, electronFraction, radius: given } = progenitor;
  const logs = Float64Array.from(density, Math.log);
  const scale = (GRAM_PER_CM3 * matter.baryonMass) / (ATOMIC_MASS_UNIT * PER_KM2);
  const along = (values: ArrayLike<number>, R: number): number => alongRadius(progenitor, values, R);
  const end = Math.min(outer, given[given.length - 1]);
  const radius = new Float64Array(2000).map((_, i) => end * (i / 1999) ** 2);
  const at: Body["at"] = (R) => {
    const rho = scale * Math.exp(along(logs, R));
    const v = (along(velocity, R) * Math.min(R / given[0] || 0, 1)) / LIGHT_KM_PER_SECOND;
    const Y = clamp(along(electronFraction, R), matter.fractions[0], matter.fractions[1]);
    return { rho, u: v / Math.sqrt(1 - v * v), K: matter.entropyOf(rho, along(temperature, R), Y), Y };
  };
  let sum = 0;
  const mass = radius.map((R, i) => {
    if (i > 0) sum += ((4 * Math.PI) / 3) * (R ** 3 - radius[i - 1] ** 3) * at(0.5 * (R + radius[i - 1])).rho;
    return sum;
  });
  if (mass.some((each, i) => each > 0.2 * radius[i]))
    throw new InputError("the progenitor is as compact as a neutron star. Check its units.", {
      parameter: "progenitor",
    });
  return { radius, mass, at };
}

/** The matter must reach down to all but this part of the progenitor's mass, since thinner matter is replaced by its thinnest. */
const MOST_ADDED = 1e-3;

function requireLowDensities({ radius, mass, at }: Body, matter: Matter): void {
  const { lowestDensity } = matter;
  const whole = mass[mass.length - 1];
  let added = 0;
  for (let i = 1; i < radius.length; i++) {
    added +=
      ((4 * Math.PI) / 3) * (radius[i] ** 3 - radius[i - 1] ** 3) * Math.max(lowestDensity - at(radius[i]).rho, 0);
    if (added > MOST_ADDED * whole)
      throw new InputError(
        `the matter begins at ${short(inCgs(matter, lowestDensity), 3)} g/cm³, but the core is thinner than that. Use a table that reaches lower, or cut the core off with --outer ${Math.floor(0.9 * radius[i])}.`,
        { parameter: "eos" },
      );
  }
}

/** km: the cells of a core are even within this. Small ones at the centre set the step, so the transport has them only where a hole needs them. */
const EVEN_RADIUS = { light: 20, heavy: 7 };

/** Whether the body is lighter than the heaviest cold star of its matter. Matter that makes no stars may make a hole. */
function isTooLightForHole(given: Eos | GeneralTable, { mass }: Body): boolean {
  try {
    const { maximumMass } = staticStars(given instanceof GeneralTable ? given.slice() : given, { count: 2 });
    return mass[mass.length - 1] < (maximumMass ?? 0) * SOLAR_MASS_KM;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return false;
  }
}

/** The built-in core in rotating equilibrium. Its temperature and its electrons follow the density, as at rest. */
function rotatingCoreStart(
  star: RotatingStar,
  { baryonMass, fractions, entropyOf }: Matter,
): Omit<Start, keyof Remarks> {
  const matterAt: MatterAt = (n) => {
    const density = (n * ATOMIC_MASS_UNIT) / GRAM_PER_CM3;
    const rho = (n * baryonMass) / PER_KM2;
    const Y = clamp(electronFractionAt(density), ...fractions);
    return { rho, Y, K: entropyOf(rho, coreTemperature(density), Y) };
  };
  return {
    profile: starProfile(star, matterAt),
    surface: star.coordinateRadius,
    densest: matterAt(star.at(0, 0, 0).baryonDensity).rho,
  };
}

/** The core as a sphere, turning by its own law or by the given one. */
function spunStart(
  request: CoreRequest,
  { profile, surface }: ReturnType<typeof isotropicProfile>,
): Omit<Start, keyof Remarks> {
  const { progenitor, angularVelocity = 0, rotationLength } = request;
  const own = progenitor.angularVelocity;
  if (angularVelocity * Math.min(rotationLength, surface) > 0.3 * LIGHT_KM_PER_SECOND)
    throw new InputError("that rotation would fling the core apart. Lower --angular-velocity.", {
      parameter: "angularVelocity",
    });
  return {
    profile: own
      ? shellularProfile(profile, (R) => alongRadius(progenitor, own, R))
      : spunProfile(profile, angularVelocity, rotationLength),
    surface,
    densest: profile(0).rho,
  };
}

export function corePlan(given: Eos | GeneralTable, options: CoreOptions): Plan & Remarks {
  const request = requestCore(given, options);
  const { coreMass, coreDensity, kineticRatio, rotationLength, neutrinos, cells } = request;
  const fluid = makeFluid(given, request, request.thermalGamma, options);
  const { matter } = fluid;
  const body = coreBody(request.progenitor, matter, request.outer);
  requireLowDensities(body, matter);
  const isLight = isTooLightForHole(fluid.source, body);
  const noHole =
    isLight && "this core is lighter than the heaviest star of its matter, and forms no hole. Leave it out";
  refuseIdle(CORE_SETTINGS, options, { excisionRadius: noHole, excisionDelay: noHole });
  const sphere = isotropicProfile(body);
  const { profile, surface, densest } = kineticRatio
    ? rotatingCoreStart(rotatingCore(coreMass, coreDensity, kineticRatio, rotationLength), matter)
    : spunStart(request, sphere);
  const groups = neutrinos === "transport" ? request.groups : 0;
  return {
    ...request,
    layout: {
      count: cells,
      core: isLight && neutrinos === "transport" ? EVEN_RADIUS.light : EVEN_RADIUS.heavy,
      outer: 0.999 * surface,
    },
    matter,
    profile: sphere.profile,
    space: planSpace({ ...request, groups, threads: options.threads }, profile, 0.2 * surface),
    atmosphere: atmosphereDensity(matter, Math.min(1e-7 * densest, (100 * GRAM_PER_CM3) / PER_KM2), densest),
    hasElectrons: neutrinos !== "none" || matter.hasComposition,
    isCore: true,
    ...joinRemarks(fluid, options.progenitor, request),
  };
}
