/** Baryons and dark matter, which feel only each other's gravity. */

import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import type { Eos } from "../../eos/eos.js";
import { requireWithin } from "../../eos/models/checks.js";
import type { StructureEquations } from "../kernel/adaptive/step.js";
import { LENGTH_KM, LENGTH_SOLAR } from "../surface.js";
import type { Slopes, StellarTheory, Unknown } from "./definition.js";
import { matchVacuum, restMass, TIDES } from "./vacuum.js";

/** Give one of the last two. */
export interface DarkMatter {
  readonly dark: Eos;
  /** Its part of the gravitational mass. */
  readonly fraction?: number | undefined;
  /** MeV/fm³ */
  readonly centralPressure?: number | undefined;
}

/**
 * w and w2 are the whole mass and the dark one over r³. n and n2 count the particles, as `restMass` takes them. Λ magnifies the error of z.
 * `well` is the part of the fall of the enthalpy that the dark matter's own gravity makes.
 */
const EQUATIONS: StructureEquations = {
  definitions: {
    f: "1 - 2 * w * x",
    perF: "1 / f",
    g: "w + p + p2",
    inertia: "q + q2",
    y: "(z - 2 * w + inertia) / g - 2 * x * g * perF",
    stretch: "sqrt(perF)",
  },
  enthalpy: "-x * g * perF",
  variables: {
    w: { rate: "e + e2 - 3 * w" },
    w2: { rate: "e2 - 3 * w2", scale: "w2 + 1e-30 * w" },
    z: { rate: "4 * g * perF - z * (2 + y)", scale: "0.15 * z", only: TIDES },
    kappa: { rate: "x * inertia * perF * (kappa + 4) - kappa * (kappa + 3)", only: ["inertiaBar"] },
    n: { rate: "q * stretch + (Dh - 3) * n", only: ["baryonMass", "stability"] },
    n2: { rate: "q2 * stretch + (Dh - 3) * n2", scale: "n2 + 1e-30 * n", only: ["stability"] },
    well: { rate: "x * (w2 + p2) * perF", scale: "1", only: ["stability"] },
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
    whyNone:
      fraction !== undefined
        ? "The dark core collapses before a star with a bound envelope holds that much. Choose a smaller fraction, or lighter or more repulsive particles."
        : "At that pressure the dark matter collapses. Choose a lower one.",
    notes: [...dark.notes, ...dark.warnings].map((note) => `The dark matter: ${note}`),
    centre: ({ x, p, e, q, p2, e2, q2 }) => ({
      w: (e + e2) / 3,
      w2: e2 / 3,
      z: (e + e2) / 3 + p + p2,
      kappa: 0.8 * x * (q + q2),
      n: q / 3,
      n2: q2 / 3,
      well: 0.5 * x * (e2 / 3 + p2),
    }),
    surface([baryons, others], matter) {
      const { mass, lambda, k2, inertiaBar } = matchVacuum(others.x > baryons.x ? others : baryons);
      const isThere = others.u > 0;
      const darkMass = others.w2 * others.x * Math.sqrt(others.x) * LENGTH_SOLAR;
      const ofBaryons =
        Math.max(baryons.w - baryons.w2, LEAST_SHARE * baryons.w) * baryons.x * Math.sqrt(baryons.x) * LENGTH_SOLAR;
      return {
        mass,
        lambda,
        k2,
        inertiaBar,
        radius: Math.sqrt(baryons.x) * LENGTH_KM,
        baryonMass: restMass(baryons.n, baryons.x, matter),
        darkMass,
        darkRadius: isThere ? Math.sqrt(others.x) * LENGTH_KM : 0,
        darkCentralPressure: unknown.isFixed ? centralPressure : dark.pressure(Math.min(others.u, unknown.most)),
        darkWell: others.well,
        darkNumber: restMass(others.n2, others.x, dark),
        // A small core's mass grows about as the cube of its central enthalpy. Unlike the fraction, the ratio never levels off.
        miss: fraction ? Math.cbrt((darkMass * (1 - fraction)) / (ofBaryons * fraction)) - 1 : 0,
      };
    },
    stability: (slopes, { darkWell }) => Math.min(smallerEigenvalue(slopes), DEEPEST_WELL - darkWell),
  };
}
