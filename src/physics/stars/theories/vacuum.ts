/** The centre, and the matching to the vacuum, that theories in general relativity share. Lengths have 4πG = c = 1. */

import { ATOMIC_MASS_UNIT } from "../../../core/units.js";
import type { Eos } from "../../eos/eos.js";
import type { Place } from "../kernel/adaptive/tangents.js";
import { LENGTH_KM, LENGTH_SOLAR, tidalDeformability } from "../surface.js";

export const TIDES = ["lambda", "k2"];
export const DRAGGING = ["inertiaBar"];

/** From w = m/r³ at the outer surface, z = (K − H)/(r²H/2) of the tide, and κ = rϖ′/ϖ of the dragging of frames. */
export function matchVacuum({
  x,
  w,
  z,
  kappa,
}: Readonly<Place>): Record<"mass" | "radius" | "lambda" | "k2" | "inertiaBar", number> {
  const compactness = w * x;
  const radius = Math.sqrt(x);
  const lambda =
    z === undefined
      ? Number.NaN
      : tidalDeformability(compactness, z / w - 2 - (2 * compactness) / (1 - 2 * compactness));
  const cube = compactness * compactness * compactness;
  return {
    mass: compactness * radius * LENGTH_SOLAR,
    radius: radius * LENGTH_KM,
    lambda,
    k2: 1.5 * lambda * cube * compactness * compactness,
    inertiaBar: kappa / ((2 * kappa + 6) * cube),
  };
}

/** The same from the variables of `stellarRates`. */
export function matchOrdinary({ x, w, z, a, b }: Readonly<Place>): ReturnType<typeof matchVacuum> {
  return matchVacuum({ x, w, z: z && -2 * z, kappa: (x * b) / a });
}

/** Those variables at the centre of matter with this p and q. */
export function ordinaryCentre(p: number, q: number): Place {
  const w = (q - p) / 3;
  return { w, z: -(w + p) / 2, a: 1, b: 0.8 * q, baryons: q / 3 };
}

/** In M☉, from the number inside the surface of a fluid times the chemical potential there, over r³. */
export function restMass(count: number, x: number, { surface }: Eos): number {
  return (count * x * Math.sqrt(x) * LENGTH_SOLAR * ATOMIC_MASS_UNIT) / surface.chemicalPotential;
}
