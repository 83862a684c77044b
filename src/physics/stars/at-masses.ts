/** One star for each of some masses, as samplers and posteriors want them. */

import { enthalpyOfMass } from "./by-mass.js";
import type { MassRadiusCurve } from "./curve.js";
import { EXTRAS, OBSERVABLES, type StarQuantity } from "./observables.js";

export const CENTRAL_VALUES = ["centralEnergyDensity", "centralPressure"] as const;
/** Every star has these, whatever else is asked for. */
const ALWAYS = [...CENTRAL_VALUES, "branch"] as const;

export type QuantityAtMass = StarQuantity | (typeof ALWAYS)[number];

export const QUANTITIES_AT_MASS: readonly QuantityAtMass[] = [...OBSERVABLES, ...EXTRAS, ...ALWAYS];

export interface BranchChoice {
  /** Counted from 0, by rising central density. By default it is the least dense that has the mass. */
  readonly branch?: number | undefined;
  /** Stars with a higher central enthalpy do not count. */
  readonly densest?: number | undefined;
}

/** What has to be computed for these quantities. */
export function toSolve(quantities: readonly QuantityAtMass[]): StarQuantity[] {
  const asked = quantities.filter((key) => !(ALWAYS as readonly string[]).includes(key)) as StarQuantity[];
  return asked.length > 0 ? asked : ["mass"];
}

/** A column for each quantity, with NaN where there is no such star. Each star is solved, so none lies between twins. */
export function starsAtMasses(
  curve: MassRadiusCurve,
  masses: ArrayLike<number>,
  quantities: readonly QuantityAtMass[],
  { branch, densest = Number.POSITIVE_INFINITY }: BranchChoice = {},
): Float64Array[] {
  const { branches } = curve;
  const places: number[] = [];
  const enthalpies: number[] = [];
  for (let i = 0; i < masses.length; i++) {
    const holding = masses[i] > 0 ? curve.branchesWith(masses[i]) : [];
    const chosen = branch === undefined ? holding[0] : holding.find((each) => each === branches[branch]);
    const h = chosen ? enthalpyOfMass(curve, chosen, masses[i]) : Number.NaN;
    if (!(h <= densest)) continue;
    places.push(i);
    enthalpies.push(h);
  }
  const given = { key: "mass", values: places.map((i) => masses[i]) } as const;
  const solved = curve.solve({ enthalpies, given }, toSolve(quantities));
  return quantities.map((key) => {
    const column = new Float64Array(masses.length).fill(Number.NaN);
    for (const [k, i] of places.entries()) column[i] = solved[key][k];
    return column;
  });
}
