/**
 * Stars whose tangential pressure exceeds the radial one by σ. The tide follows Yagi & Yunes (2015): the form of σ fixes the
 * static star, and the two equations of force balance fix the perturbations of both pressures.
 */

import { short } from "../../../core/text.js";
import { requireWithin } from "../../eos/models/checks.js";
import { stellarRates } from "../equations.js";
import type { StructureEquations } from "../kernel/adaptive/formulas.js";
import type { Place } from "../kernel/adaptive/tangents.js";
import type { StellarTheory } from "./definition.js";
import { DRAGGING, matchOrdinary, ordinaryCentre, restMass, TIDES } from "./vacuum.js";

/**
 * The rates of ordinary matter hold for each rise of ln(lapse), which is `lag` times the fall of the enthalpy. `eta` is the
 * perturbation of the enthalpy over that of ln(lapse), which is −1 without anisotropy. y is rH′/H of the tide.
 */
function equationsWith(sigma: string): StructureEquations {
  return {
    definitions: {
      f: "1 - 2 * w * x",
      sigma,
      response: "-eta * q",
      ordinary: ({ x, w, a, b, baryons, p, q }) => stellarRates({ x, w, a, b, baryons }, { p, q }),
      tide: ({ x, w, z, p, response }) => stellarRates({ x, w, z }, { p, q: response }),
      gravity: "x * (w + p) / f",
      lag: "q / (q - 2 * sigma * ordinary.L)",
      L: "lag * ordinary.L",
      y: "(response - 2 * (w + z)) / (w + p) - 2 * gravity",
    },
    variables: {
      x: { rate: "lag * ordinary.x" },
      w: { rate: "lag * ordinary.w" },
      z: { rate: "lag * tide.z", only: TIDES },
      eta: {
        rate: "-L * ((y + 2) * (1 + eta) + 2 * sigma / q * (eta * dq / q + y + 2 * gravity))",
        scale: "1 + abs(eta) + w / q",
        only: TIDES,
      },
      a: { rate: "lag * ordinary.a", only: DRAGGING },
      b: { rate: "lag * ordinary.b + 4 * sigma * a * L / f", only: DRAGGING },
      baryons: { rate: "lag * (ordinary.baryons + baryons) - baryons", only: ["baryonMass"] },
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
    equations: equationsWith("strength * p * 2 * w * x"),
    limit: 4,
    growth(strength, { x, w, p, q }, outer) {
      const slope = (at: number): number => (4 * strength * w * p) / at - (w + p) / (1 - 2 * w * x);
      return slope(outer) / slope(q);
    },
  },
  /** σ = (λ/3)(ε + p)(ε + 3p)r²/(1 − 2m/r), with G = 1 (Bowers & Liang 1974, whose C is λ/3) */
  "bowers-liang": {
    title: "Bowers–Liang",
    equations: equationsWith(`strength / 3 * q * (e + 3 * p) * x / f / ${4 * Math.PI}`),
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
    centre({ p, q }) {
      const place = ordinaryCentre(p, q);
      place.eta = -1;
      return place;
    },
    jump: (place, outer) => ({ eta: place.eta * growth(strength, place, outer) }),
    surface([place], matter) {
      const { mass, radius, lambda, k2, inertiaBar } = matchOrdinary(place);
      const redshift = 1 / Math.sqrt(1 - 2 * place.w * place.x) - 1;
      return { mass, radius, lambda, k2, inertiaBar, redshift, baryonMass: restMass(place.baryons, place.x, matter) };
    },
  };
}
