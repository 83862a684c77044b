/** Cold matter with a thermal part: p = p_cold(ρ) + (Γ − 1) ρ heat, where the heat is ε − ε_cold(ρ) = K ρ^(Γ − 1). */

import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { ATOMIC_MASS_UNIT, GRAM_PER_CM3, HBAR_C, NEUTRON_MASS, PER_KM2, PROTON_MASS } from "../../../core/units.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { continueCausally } from "../../eos/continuation.js";
import type { Eos } from "../../eos/eos.js";
import { electronPotential } from "../neutrinos/fermi.js";
import type { Matter, ThermalState } from "./matter.js";

/** The cold part is tabulated in so many octaves below its highest density, in even steps within each. */
const OCTAVES = 64;
const STEPS = 128;

/** The tables are of p/ρ, ε and dp/dρ of the cold part, and of ρ^(Γ − 1). */
const STATE = `
  place = clamp((octave(rho) - bottom) * STEPS, 0, last); k = floor(place); t = place - k
  coldRatio = (1 - t) * ratios(k) + t * ratios(k, 1); coldEnergy = (1 - t) * energies(k) + t * energies(k, 1)
  power = (1 - t) * powers(k) + t * powers(k, 1)
  heat = isAdiabatic > 0 ? K * power : max(0, eps - coldEnergy); eps = coldEnergy + heat; K = heat / power
  p = rho * (coldRatio + (gamma - 1) * heat); sound = slopes(k) + gamma * (gamma - 1) * heat`;

export interface Cold {
  readonly baryonMass: number;
  readonly highestDensity: number;
  readonly continuedAbove?: number | undefined;
  /** p/ρ and ε */
  at(rho: number): readonly [number, number];
}

/** For dust, or with a thermal part for an ideal gas. */
export const NO_PRESSURE: Cold = { baryonMass: ATOMIC_MASS_UNIT, highestDensity: 2 ** 10, at: () => [0, 0] };

export function coldMatter(given: Eos): Cold {
  given.requireOrdinary("collapse");
  const eos = continueCausally(given) ?? given;
  const baryonMass = eos.chemicalPotential(0);
  const [least, most] = [0, eos.maximumEnthalpy].map((h) => (eos.baryonDensity(h) * baryonMass) / PER_KM2);
  return {
    baryonMass,
    highestDensity: most,
    continuedAbove: eos === given ? undefined : (given.baryonDensity(given.maximumEnthalpy) * baryonMass) / PER_KM2,
    at(rho) {
      const density = clamp(rho, least, most) * PER_KM2;
      const h = eos.enthalpyAtBaryonDensity(density / baryonMass);
      // In a mixed phase the pressure and the chemical potential stand still. Below the surface the matter is a soft gas.
      const ratio = eos.pressure(h) / density;
      return [ratio * Math.min(Math.cbrt(rho / least), 1), Math.expm1(h) - ratio];
    },
  };
}

/** Of free nucleons, degenerate or not, with radiation and pairs. The heat is per baryon in MeV, and n in fm⁻³. */
function thermalState(n: number, heat: number, Y: number): ThermalState {
  const fermi = (share: number): number =>
    (HBAR_C ** 2 * Math.cbrt(3 * Math.PI ** 2 * n * share) ** 2) / (2 * NEUTRON_MASS);
  const degenerate = Math.PI ** 2 / (4 * fermi(0.5));
  const radiation = (11 * Math.PI ** 2) / (60 * n * HBAR_C ** 3);
  const excess = (T: number): number => (1.5 * degenerate * T * T) / (1.5 + degenerate * T) + radiation * T ** 4 - heat;
  const temperature = heat > 0 ? findRoot(excess, makeBracket(excess, 0, (heat / radiation) ** 0.25 * 1.001), 1e-4) : 0;
  const gap = fermi(1 - Y) - fermi(Y) + (temperature * Math.log((1 - Y) / Y)) / (1 + fermi(0.5) / (temperature || 1));
  return { temperature, neutrinoPotential: electronPotential(n * Y, temperature) - gap - NEUTRON_MASS + PROTON_MASS };
}

export function hybridMatter({ baryonMass, highestDensity, continuedAbove, at }: Cold, gamma: number): Matter {
  const bottom = Math.ceil(Math.log2(highestDensity)) - OCTAVES;
  const count = OCTAVES * STEPS;
  const densities = Float64Array.from(
    { length: count + 2 },
    (_, k) => 2 ** (bottom + Math.floor(k / STEPS)) * (1 + (k % STEPS) / STEPS),
  );
  const rows = Array.from(densities, at);
  return {
    baryonMass,
    lowestDensity: densities[1],
    continuedAbove,
    fractions: [0.01, 0.6],
    hasComposition: false,
    entropyOf: () => 0,
    closureOn(cells) {
      const tables = cells.work.arrays(count + 1, "ratios", "energies", "slopes", "powers");
      for (let k = 0; k <= count; k++) {
        const slope =
          (rows[k + 1][0] * densities[k + 1] - rows[k][0] * densities[k]) / (densities[k + 1] - densities[k]);
        [tables.ratios[k], tables.energies[k]] = rows[k];
        tables.slopes[k] = Math.max(slope, 0);
        tables.powers[k] = densities[k] ** (gamma - 1);
      }
      const { rho, heat, Y } = cells.fields;
      return {
        evaluate: cells.work.loop(STATE, { ...cells.fields, ...tables, bottom, STEPS, last: count - 1e-6, gamma }),
        isSuspect(first, end) {
          for (let i = first; i < end; i++) if (rho[i] > highestDensity) return true;
          return false;
        },
        faultAt: (i) =>
          rho[i] > highestDensity
            ? `the matter ends at ${short((highestDensity * PER_KM2) / GRAM_PER_CM3, 4)} g/cm³`
            : undefined,
        isContinuedAt: (i) => rho[i] > (continuedAbove ?? highestDensity),
        thermalStateAt: (i) => thermalState((rho[i] * PER_KM2) / baryonMass, heat[i] * baryonMass, Y[i]),
      };
    },
  };
}
