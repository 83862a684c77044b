/** The scalar–tensor gravity of Damour & Esposito-Farèse (1993), with A = exp(βφ²/2) and φ = 0 at infinity. */

import { short } from "../../../core/text.js";
import { requireWithin } from "../../eos/models/checks.js";
import type { StructureEquations } from "../kernel/adaptive/formulas.js";
import { LENGTH_KM, LENGTH_SOLAR } from "../surface.js";
import type { StellarTheory } from "./definition.js";
import { restMass } from "./vacuum.js";

/** Down to this, a central density has been found to name only one scalarised star without nodes in its field. */
const LOWEST_BETA = -10;

/**
 * The metric is that of the Einstein frame, and the matter that of the Jordan frame. With u = φ_c², the field is φ_c a and
 * its r dφ/dr is φ_c x b. The equations then stay regular as the field vanishes, where they tell whether it would grow.
 */
const EQUATIONS: StructureEquations = {
  definitions: {
    f: "1 - 2 * w * x",
    A4: "A^4",
    gradient: "u * x * b^2",
    coupling: "beta * u * a * x * b",
  },
  enthalpy: "-x * ((w + A4 * p) / f + gradient / 2) - coupling",
  variables: {
    w: { rate: "A4 * e - 3 * w + f * gradient / 2" },
    a: { rate: "x * b", scale: "1" },
    b: {
      rate: "(A4 * (beta * a * (e - 3 * p) + x * b * (e - p)) - 2 * (1 - w * x) * b) / f - b",
      scale: "abs(b) + w",
    },
    A: { rate: "coupling * A" },
    n: { rate: "A^3 * q / sqrt(f) + (Dh - 3) * n", only: ["baryonMass"] },
  },
};

/** The mass is that of the Einstein frame, and the radius that of the Jordan frame. */
export function scalarTensor(beta: number): StellarTheory {
  requireWithin("β", beta, LOWEST_BETA, 0, "", "scalarTensor");
  return {
    name: `scalar–tensor gravity at β = ${short(beta)}`,
    equations: EQUATIONS,
    constants: { beta },
    unknown: { guess: () => 0, most: 1, mayVanish: true },
    observables: ["radius", "mass", "baryonMass"],
    own: ["scalarCharge"],
    departure: "scalarCharge",
    centre({ x, u, p, e, q }) {
      const A = Math.exp(0.5 * beta * u);
      const A4 = A * A * A * A;
      const b = (A4 * beta * (e - 3 * p)) / 3;
      return { w: (A4 * e) / 3, a: 1 + 0.5 * x * b, b, A: A * (1 + 0.5 * beta * u * x * b), n: (A * A * A * q) / 3 };
    },
    surface([{ x, u, w, a, b, A, n }], matter) {
      const f = 1 - 2 * w * x;
      // r d ln(lapse)/dr, and the charge over the central field.
      const gravity = x * (w / f + 0.5 * u * x * b * b);
      const charge = (-x * b) / gravity;
      const norm = Math.sqrt(1 + u * charge * charge);
      const logLapse = -Math.atanh((norm * gravity) / (1 + gravity)) / norm;
      return {
        mass: gravity * Math.sqrt(x * f) * Math.exp(logLapse) * LENGTH_SOLAR,
        radius: A * Math.sqrt(x) * LENGTH_KM,
        baryonMass: restMass(n, x, matter),
        scalarCharge: Math.sqrt(u) * Math.abs(charge),
        miss: a + charge * logLapse,
      };
    },
  };
}
