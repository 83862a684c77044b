/** The global quantities of a star, and the equations that each one needs. */
import { InputError } from "../../core/errors.js";
import { quote } from "../../core/text.js";
import { WITH_BARYONS, WITH_DRAGGING, WITH_MONOPOLE, WITH_QUADRUPOLE, WITH_TIDES } from "./equations.js";

/** Corrections for rotation are at fixed central density, with Ω in rad/s. */
export interface Observables {
  /** km */
  radius: number;
  /** Gravitational mass, M☉ */
  mass: number;
  /** The baryon number times the atomic mass unit, M☉ */
  baryonMass: number;
  /** I/M³ */
  inertiaBar: number;
  /** Tidal deformability Λ */
  lambda: number;
  /** Tidal Love number */
  k2: number;
  /** QM/J² */
  quadrupoleBar: number;
  /** Of the surface in its own geometry, per Ω: s */
  eccentricity: number;
  /** Of the surface in coordinates, per Ω: s */
  coordinateEccentricity: number;
  /** Per Ω²: km s² */
  deltaEquatorialRadius: number;
  /** Of the mean radius, per Ω²: km s² */
  deltaRadius: number;
  /** Per Ω²: M☉ s² */
  deltaMass: number;
}

export type Observable = keyof Observables;

/** These are computed only on request. */
export interface Extras {
  /** km */
  crustThickness: number;
  /** M☉ */
  crustMass: number;
  /** The crust's share of the moment of inertia */
  crustInertia: number;
  /** 10⁴⁵ g cm² */
  momentOfInertia: number;
  /** Of the surface */
  redshift: number;
  /** fm⁻³ */
  centralBaryonDensity: number;
  /** MeV */
  centralChemicalPotential: number;
  /** c² */
  centralSoundSpeedSquared: number;
  /** Of a star with dark matter, in M☉, km and MeV/fm³. It has these without a request. */
  darkMass: number;
  darkRadius: number;
  darkCentralPressure: number;
  /** Of a star in scalar–tensor gravity, over its mass. Likewise. */
  scalarCharge: number;
}

export type Extra = keyof Extras;
export type StarQuantity = Observable | Extra;

export const OF_THEORIES = ["darkMass", "darkRadius", "darkCentralPressure", "scalarCharge"] as const;

export const EXTRAS: readonly Extra[] = [
  "crustThickness",
  "crustMass",
  "crustInertia",
  "momentOfInertia",
  "redshift",
  "centralBaryonDensity",
  "centralChemicalPotential",
  "centralSoundSpeedSquared",
  ...OF_THEORIES,
];

export function isExtra(key: StarQuantity): key is Extra {
  return !Object.hasOwn(EQUATIONS, key) && EXTRAS.includes(key as Extra);
}

const SHAPE = WITH_TIDES | WITH_DRAGGING | WITH_QUADRUPOLE;
const SIZE = WITH_DRAGGING | WITH_MONOPOLE;

const EQUATIONS: Readonly<Record<Observable, number>> = {
  radius: 0,
  mass: 0,
  baryonMass: WITH_BARYONS,
  inertiaBar: WITH_DRAGGING,
  lambda: WITH_TIDES,
  k2: WITH_TIDES,
  quadrupoleBar: SHAPE,
  eccentricity: SHAPE,
  coordinateEccentricity: SHAPE,
  deltaEquatorialRadius: SHAPE | SIZE,
  deltaRadius: SIZE,
  deltaMass: SIZE,
};

export const OBSERVABLES = Object.freeze(Object.keys(EQUATIONS)) as readonly Observable[];

/** The kernel's groups of equations that these observables need. */
export function equationsFor(observables: readonly Observable[]): number {
  let groups = 0;
  for (const key of observables) {
    if (!Object.hasOwn(EQUATIONS, key)) {
      throw new InputError(
        `${quote(String(key))} is not an observable. Choose from ${[...OBSERVABLES, ...EXTRAS].join(", ")}.`,
        { parameter: "observables" },
      );
    }
    groups |= EQUATIONS[key];
  }
  return groups;
}
