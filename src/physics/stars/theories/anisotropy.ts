/**
 * Stars whose tangential pressure exceeds the radial one by σ. The tide follows Yagi & Yunes (2015): the form of σ fixes the
 * static star, and the two equations of force balance fix the perturbations of both pressures.
 */

import { short } from "../../../core/text.js";
import { requireWithin } from "../../eos/models/checks.js";
import type { Place } from "../kernel/adaptive/integrator.js";
import type { StructureEquations } from "../kernel/adaptive/step.js";
import type { StellarTheory } from "./definition.js";
import { matchVacuum, restMass, TIDES } from "./vacuum.js";

/** `sigma` is σ/(e + p). `eta` is the perturbation of the enthalpy over that of ln(lapse), which is −1 without anisotropy. */
function equationsWith(sigma: string): StructureEquations {
  return {
    definitions: {
      f: "1 - 2 * w * x",
      perF: "1 / f",
      perQ: "1 / (q + 1e-200)",
      g: "w + p",
      gravity: "x * g * perF",
      sigma,
      y: "(z - 2 * w - q * eta) / g - 2 * gravity",
    },
    enthalpy: "2 * sigma - gravity",
    variables: {
      w: { rate: "e - 3 * w" },
      z: { rate: "4 * g * perF - z * (2 + y)", only: TIDES },
      eta: {
        rate: "-(y + 2) * (1 + eta) - 2 * sigma * (eta * dq * perQ + y + 2 * gravity)",
        scale: "1 + abs(eta) + w * perQ",
        only: TIDES,
      },
      kappa: { rate: "x * q * perF * (kappa + 4 + 4 * sigma) - kappa * (kappa + 3)", only: ["inertiaBar"] },
      n: { rate: "q * sqrt(perF) + (Dh - 3) * n", only: ["baryonMass"] },
    },
  };
}

interface Form {
  readonly title: string;
  readonly equations: StructureEquations;
  /** Of the size of λ. Beyond it, the pressure of most stars would rise outwards or their masses all but vanish. */
  readonly limit: number;
  /** By what `eta` grows as q drops to `outer` in a transition: the limit of its equation for very soft matter. */
  growth(strength: number, place: Readonly<Place>, outer: number): number;
}

export const ANISOTROPIES = {
  /** σ = λ p 2m/r (Horvat, Ilijić & Marunović 2011) */
  horvat: {
    title: "Horvat",
    equations: equationsWith("2 * strength * w * x * p * perQ"),
    limit: 4,
    growth(strength, { x, w, p, q }, outer) {
      const slope = (at: number): number => (4 * strength * w * p) / at - (w + p) / (1 - 2 * w * x);
      return slope(outer) / slope(q);
    },
  },
  /** σ = (λ/3)(ε + p)(ε + 3p)r²/(1 − 2m/r), with G = 1 (Bowers & Liang 1974, whose C is λ/3) */
  "bowers-liang": {
    title: "Bowers–Liang",
    equations: equationsWith(`strength * ${1 / (12 * Math.PI)} * (e + 3 * p) * x * perF`),
    limit: 6,
    growth(strength, { w, p, q }, outer) {
      const a = strength / (6 * Math.PI);
      const b = 2 * a * p - w - p;
      const share = (2 * a * p) / b;
      return (q / outer) ** share * ((a * q + b) / (a * outer + b)) ** (1 - share);
    },
  },
} as const satisfies Record<string, Form>;

export function anisotropy(form: keyof typeof ANISOTROPIES, strength: number): StellarTheory {
  const { title, equations, limit, growth }: Form = ANISOTROPIES[form];
  requireWithin(`the λ of ${form}`, strength, -limit, limit, "", "anisotropy");
  return {
    name: `a ${title} anisotropy of ${short(strength)}`,
    equations,
    constants: { strength },
    observables: ["radius", "mass", "baryonMass", "inertiaBar", "lambda", "k2", "redshift"],
    centre: ({ x, p, e, q }) => ({ w: e / 3, z: e / 3 + p, eta: -1, kappa: 0.8 * x * q, n: q / 3 }),
    jump: (place, outer) => ({ eta: place.eta * growth(strength, place, outer) }),
    surface([place], matter) {
      const { mass, radius, lambda, k2, inertiaBar } = matchVacuum(place);
      const redshift = 1 / Math.sqrt(1 - 2 * place.w * place.x) - 1;
      return { mass, radius, lambda, k2, inertiaBar, redshift, baryonMass: restMass(place.n, place.x, matter) };
    },
  };
}
