/** The quantities of a star that are computed only on request. */

import { ConvergenceError, InputError } from "../../core/errors.js";
import { SOLAR_MASS_GRAMS, SOLAR_MASS_KM } from "../../core/units.js";
import { crustEdge } from "../eos/composition.js";
import type { Eos } from "../eos/eos.js";
import { WITH_DRAGGING } from "./equations.js";
import { starKernel } from "./kernel/stars.js";
import type { StarState } from "./kernel/state.js";
import { type Extra, type Extras, OF_THEORIES } from "./observables.js";
import { LENGTH_KM, LENGTH_SOLAR } from "./surface.js";
import { requireQuantities, theoryOf } from "./theories/theory.js";

/** 1 M☉ km² in 10⁴⁵ g cm² */
const INERTIA_UNIT = SOLAR_MASS_GRAMS * 1e10 * 1e-45;
/** I = Ī M³ may be four times as wrong as Ī and M are. */
const MAGNIFICATION = 4;

type Crust = Pick<Extras, "crustThickness" | "crustMass" | "crustInertia">;

/** The crust is a small difference of two large values, so its mesh is several times finer than that of the star. */
function solveCrust(eos: Eos, centre: number, tolerance: number): Crust {
  const edge = crustEdge(eos);
  if (edge === 0) return { crustThickness: 0, crustMass: 0, crustInertia: 0 };
  const jumps = [
    ...eos.jumps.filter(({ enthalpy }) => enthalpy !== edge),
    { enthalpy: edge, size: Number.POSITIVE_INFINITY },
  ];
  const matter = {
    segments: eos.segments,
    surfacePressure: eos.surfacePressure,
    jumps: jumps.sort((a, b) => a.enthalpy - b.enthalpy),
  };
  const traced = starKernel(matter).trace(centre, 0.05 * Math.min(tolerance / 1e-5, 1) ** 0.2, WITH_DRAGGING);
  if (!traced) throw new ConvergenceError("the crust of the star could not be resolved. Try a larger tolerance.");
  const enclosed = ({ x, w, b }: StarState): number[] => [
    Math.sqrt(x),
    w * x ** 1.5,
    Math.sqrt(1 - 2 * w * x) * x ** 2.5 * b,
  ];
  const [radius, mass, spin] = enclosed(traced.surface);
  const base = edge < centre ? traced.nodes.findLast(({ enthalpy }) => enthalpy >= edge) : undefined;
  const [coreRadius, coreMass, coreSpin] = base ? enclosed(base.state) : [0, 0, 0];
  return {
    crustThickness: (radius - coreRadius) * LENGTH_KM,
    crustMass: (mass - coreMass) * LENGTH_SOLAR,
    crustInertia: 1 - coreSpin / spin,
  };
}

/** A column for each key. `error` is raised where these are less well known than it says. */
export function solveExtras(
  eos: Eos,
  enthalpies: ArrayLike<number>,
  { keys, tolerance, error }: { keys: readonly Extra[]; tolerance: number; error: Float64Array },
): Partial<Record<Extra, Float64Array>> {
  requireQuantities(eos, keys);
  const alien = keys.find((key) => (OF_THEORIES as readonly string[]).includes(key));
  if (alien)
    throw new InputError(
      `an ordinary star has no ${alien}. Give ${alien === "scalarCharge" ? "--scalar-tensor" : "--dark"}, or leave it out.`,
      { parameter: "observables" },
    );
  const request = { observables: ["mass", "radius", "inertiaBar"], tolerance: tolerance / MAGNIFICATION } as const;
  const solved = theoryOf(eos).solve(eos, enthalpies, request);
  const [mass, radius, inertiaBar] = solved.observables;
  const columns = keys.map(() => new Float64Array(enthalpies.length));
  const wantsCrust = keys.some((key) => key.startsWith("crust"));
  for (let i = 0; i < enthalpies.length; i++) {
    const h = enthalpies[i];
    const length = mass[i] * SOLAR_MASS_KM;
    const star: Partial<Extras> = {
      ...(wantsCrust && solveCrust(eos, h, tolerance)),
      momentOfInertia: inertiaBar[i] * mass[i] * length ** 2 * INERTIA_UNIT,
      redshift: Math.expm1(-0.5 * Math.log1p((-2 * length) / radius[i])),
      centralBaryonDensity: eos.baryonDensity(h),
      centralChemicalPotential: eos.chemicalPotential(h),
      centralSoundSpeedSquared: Math.min(eos.soundSpeedSquared(h), 1e6),
    };
    for (const [k, key] of keys.entries()) columns[k][i] = star[key] as number;
    error[i] = Math.max(error[i], MAGNIFICATION * solved.error[i]);
  }
  return Object.fromEntries(keys.map((key, k) => [key, columns[k]]));
}
