/** Baryons and dark matter, which feel only each other's gravity. */

import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import type { Eos } from "../../eos/eos.js";
import { requireWithin } from "../../eos/models/checks.js";
import { stellarRates } from "../equations.js";
import type { StructureEquations } from "../kernel/adaptive/formulas.js";
import { LENGTH_KM, LENGTH_SOLAR } from "../surface.js";
import type { Slopes, StellarTheory, Unknown } from "./definition.js";
import { DRAGGING, matchOrdinary, ordinaryCentre, restMass, TIDES } from "./vacuum.js";

/** Give one of the last two. */
export interface DarkMatter {
  readonly dark: Eos;
  /** Its part of the gravitational mass. */
  readonly fraction?: number | undefined;
  /** MeV/fm³ */
  readonly centralPressure?: number | undefined;
}

/**
 * The structure, the tide and the dragging are those of ordinary matter with the sums of the pressures and densities. w2 is the
 * dark mass over r³, and `particles` counts the dark matter as `baryons` does the rest. `well` is the part of the fall of the
 * enthalpy that the dark matter's own gravity makes. Λ magnifies the error of z.
 */
const EQUATIONS: StructureEquations = {
  definitions: {
    pressure: "p + p2",
    inertia: "q + q2",
    both: ({ x, w, z, a, b, pressure, inertia }) => stellarRates({ x, w, z, a, b }, { p: pressure, q: inertia }),
    first: ({ x, w, baryons, pressure, q }) => stellarRates({ x, w, baryons }, { p: pressure, q }),
    second: ({ x, w, particles, pressure, q2 }) => stellarRates({ x, w, baryons: particles }, { p: pressure, q: q2 }),
  },
  variables: {
    x: { rate: "both.x" },
    w: { rate: "both.w" },
    w2: { rate: "(e2 - 3 * w2) * both.L", scale: "w2 + 1e-30 * w" },
    z: { rate: "both.z", scale: "0.15 * z", only: TIDES },
    a: { rate: "both.a", only: DRAGGING },
    b: { rate: "both.b", only: DRAGGING },
    baryons: { rate: "first.baryons", only: ["baryonMass", "stability"] },
    particles: { rate: "second.baryons", scale: "particles + 1e-30 * baryons", only: ["stability"] },
    well: { rate: "(w2 + p2) / (w + pressure)", scale: "1", only: ["stability"] },
  },
};

/** A smaller share of the baryons in the mass is lost in rounding. */
const LEAST_SHARE = 1e-12;
/** Of the baryons' enthalpy. The search must come from below, since a heavy dark core can also hold its fraction in a dwarf. */
const HIGHEST_GUESS = 0.25;

/**
 * No stable star of causal matter has a deeper well than 0.81 (Lattimer & Prakash 2011). Far beyond that, both eigenvalues
 * turn positive again, as a second mode of the dark matter turns unstable.
 */
const DEEPEST_WELL = 0.85;

/** The smaller eigenvalue of the Jacobian of the two particle numbers (Henriques, Liddle & Moorhouse 1990; Hippert et al. 2023). */
function smallerEigenvalue(slopes: Slopes): number {
  const [a, b] = slopes("baryonMass");
  const [c, d] = slopes("darkNumber");
  if (Number.isNaN(c + d)) return a;
  return 0.5 * (a + d - Math.sqrt(Math.max((a - d) ** 2 + 4 * b * c, 0)));
}

function chooseUnknown({ dark, fraction, centralPressure }: DarkMatter): Unknown {
  const most = dark.maximumEnthalpy;
  if ((fraction === undefined) === (centralPressure === undefined))
    throw new InputError("two fluids need either a fraction or a centralPressure. Give one.");
  if (fraction === undefined)
    requireWithin("the dark central pressure", centralPressure as number, 0, 1e30, "MeV/fm³", "darkCentralPressure");
  else requireWithin("the dark fraction", fraction, 0, 0.999, "", "darkFraction");
  if (fraction) return { guess: (h) => Math.min(h * Math.cbrt(fraction), HIGHEST_GUESS * h, 0.5 * most), most };
  const fixed = centralPressure ? dark.enthalpyAtPressure(centralPressure) : 0;
  return { guess: () => fixed, most, isFixed: true };
}

/** `mass` is that of both, `radius` that of the baryons, and Λ and k₂ are taken at the outer of the two surfaces. */
export function twoFluids(options: DarkMatter): StellarTheory {
  const { dark, fraction, centralPressure = 0 } = options;
  const unknown = chooseUnknown(options);
  const amount =
    fraction === undefined
      ? `a central pressure of ${short(centralPressure)} MeV/fm³`
      : `${short(100 * fraction)} % of the mass`;
  return {
    name: `dark matter of ${dark.name}, at ${amount}`,
    equations: EQUATIONS,
    constants: {},
    second: dark,
    unknown,
    observables: ["radius", "mass", "baryonMass", "inertiaBar", "lambda", "k2"],
    own: ["darkMass", "darkRadius", "darkCentralPressure"],
    given: unknown.isFixed ? { darkCentralPressure: centralPressure } : {},
    whyNone:
      fraction !== undefined
        ? "The dark core collapses before a star with a bound envelope holds that much. Choose a smaller fraction, or lighter or more repulsive particles."
        : "At that pressure the dark matter collapses. Choose a lower one.",
    notes: [...dark.notes, ...dark.warnings].map((note) => `The dark matter: ${note}`),
    centre({ x, p, q, p2, e2, q2 }) {
      const { w, z, a, b } = ordinaryCentre(p + p2, q + q2);
      return { w, z, a, b, w2: e2 / 3, baryons: q / 3, particles: q2 / 3, well: 0.5 * x * (e2 / 3 + p2) };
    },
    surface([own, others], matter) {
      const { mass, lambda, k2, inertiaBar } = matchOrdinary(others.x > own.x ? others : own);
      const isThere = others.u > 0;
      const darkMass = others.w2 * others.x * Math.sqrt(others.x) * LENGTH_SOLAR;
      const ofBaryons = Math.max(own.w - own.w2, LEAST_SHARE * own.w) * own.x * Math.sqrt(own.x) * LENGTH_SOLAR;
      return {
        mass,
        lambda,
        k2,
        inertiaBar,
        radius: Math.sqrt(own.x) * LENGTH_KM,
        baryonMass: restMass(own.baryons, own.x, matter),
        darkMass,
        darkRadius: isThere ? Math.sqrt(others.x) * LENGTH_KM : 0,
        darkCentralPressure: unknown.isFixed ? centralPressure : dark.pressure(Math.min(others.u, unknown.most)),
        darkWell: others.well,
        darkNumber: restMass(others.particles, others.x, dark),
        // A small core's mass grows about as the cube of its central enthalpy. Unlike the fraction, the ratio never levels off.
        miss: fraction ? Math.cbrt((darkMass * (1 - fraction)) / (ofBaryons * fraction)) - 1 : 0,
      };
    },
    stability: (slopes, { darkWell }) => Math.min(smallerEigenvalue(slopes), DEEPEST_WELL - darkWell),
  };
}
