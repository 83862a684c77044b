/** Analytic fits of log₁₀ p in dyn/cm² to ξ = log₁₀ ε/c² in g/cm³, from the surface to the core. */
import { DYNE_PER_CM2, GRAM_PER_CM3, IRON_MASS_PER_NUCLEON } from "../../../core/units.js";
import { EosBuilder, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { NODES } from "../panel.js";
import { namedFit } from "./model.js";
import { sharedMatter } from "./shared-matter.js";

/**
 * SLy: Haensel & Potekhin (2004), Table 1. BSk19 to BSk21: Potekhin et al. (2013).
 * BSk22 to BSk26: Pearson et al. (2018), with the coefficients in the order of Potekhin et al.
 */
// biome-ignore format: one fit a line
const COEFFICIENTS = {
  "sly-analytic": [6.22, 6.121, 0.005925, 0.16326, 6.48, 11.4971, 19.105, 0.8938, 6.54, 11.495, -22.775, 1.5707, 4.3, 14.08, 27.8, -1.653, 1.5, 14.67],
  bsk19: [3.916, 7.701, 0.00858, 0.22114, 3.269, 11.964, 13.349, 1.3683, 3.254, -12.953, 0.9237, 6.2, 14.383, 16.693, -1.0514, 2.486, 15.362, 0.085, 6.23, 11.68, -0.029, 20.1, 14.19],
  bsk20: [4.078, 7.587, 0.00839, 0.21695, 3.614, 11.942, 13.751, 1.3373, 3.606, -22.996, 1.6229, 4.88, 14.274, 23.56, -1.5564, 2.095, 15.294, 0.084, 6.36, 11.67, -0.042, 14.8, 14.18],
  bsk21: [4.857, 6.981, 0.00706, 0.19351, 4.085, 12.065, 10.521, 1.5905, 4.104, -28.726, 2.0845, 4.89, 14.302, 22.881, -1.769, 0.989, 15.313, 0.091, 4.68, 11.65, -0.086, 10, 14.15],
  bsk22: [6.682, 5.651, 0.00459, 0.14359, 2.681, 11.972, 13.993, 1.2904, 2.665, -27.787, 2.014, 4.09, 14.135, 28.03, -1.921, 1.08, 14.89, 0.098, 4.75, 11.67, -0.037, 11.9, 14.1],
  bsk24: [6.795, 5.552, 0.00435, 0.13963, 3.636, 11.943, 13.848, 1.3031, 3.644, -30.84, 2.2322, 4.65, 14.29, 30.08, -2.08, 1.1, 14.71, 0.099, 5, 11.66, -0.095, 9.1, 14.15],
  bsk25: [7.21, 5.196, 0.00328, 0.12516, 4.624, 12.16, 9.348, 1.6624, 4.66, -28.232, 2.0638, 5.27, 14.365, 29.1, -2.13, 0.865, 14.66, 0.069, 6.3, 11.65, -0.172, 8.6, 14.18],
  bsk26: [3.672, 7.844, 0.00876, 0.22604, 3.129, 11.939, 13.738, 1.3389, 3.112, -23.031, 1.6264, 4.83, 14.272, 23.28, -1.542, 2.1, 15.31, 0.083, 6.16, 11.66, -0.042, 14.8, 14.18],
} as const;

export type UnifiedFit = keyof typeof COEFFICIENTS;
const UNIFIED_FITS = Object.keys(COEFFICIENTS) as readonly UnifiedFit[];

/** The fits are made from 10⁶ g/cm³ up. Continuing them to 10³ adds the outermost metre of a star. */
const LOWEST_XI = 3;
const HIGHEST_XI = 16;

/** log₁₀ p and its derivative in ξ. */
function logPressure(name: UnifiedFit, xi: number): [number, number] {
  const c: readonly number[] = COEFFICIENTS[name];
  // The BSk form shares the position of its first two steps, and adds two peaks.
  const a = c.length === 18 ? c : [...c.slice(0, 9), c[5], ...c.slice(9)];
  let value = 0;
  let slope = 0;
  const addStep = (term: number, termSlope: number, sharpness: number, position: number): void => {
    const fermi = 1 / (Math.exp(sharpness * (xi - position)) + 1);
    value += term * fermi;
    slope += (termSlope - term * sharpness * (1 - fermi)) * fermi;
  };
  const ratio = (a[0] + a[1] * xi + a[2] * xi ** 3) / (1 + a[3] * xi);
  addStep(ratio, (a[1] + 3 * a[2] * xi ** 2 - a[3] * ratio) / (1 + a[3] * xi), a[4], a[5]);
  for (let i = 6; i < 18; i += 4) addStep(a[i] + a[i + 1] * xi, a[i + 1], -a[i + 2], a[i + 3]);
  for (let i = 18; i < a.length; i += 3) {
    const distance = a[i + 1] * (xi - a[i + 2]);
    value += a[i] / (1 + distance ** 2);
    slope -= (2 * a[i] * a[i + 1] * distance) / (1 + distance ** 2) ** 2;
  }
  return [value, slope];
}

/** The pressure of a fit at an energy density, both in MeV/fm³. */
export function fittedPressure(name: UnifiedFit, energyDensity: number): number {
  return 10 ** logPressure(name, Math.log10(energyDensity / GRAM_PER_CM3))[0] * DYNE_PER_CM2;
}

function followFit(name: UnifiedFit, precision: MatterTolerance): Eos {
  const energyDensity = 10 ** LOWEST_XI * GRAM_PER_CM3;
  const pressure = fittedPressure(name, energyDensity);
  const builder = new EosBuilder({ pressure, energyDensity, chemicalPotential: IRON_MASS_PER_NUCLEON }).within(
    precision,
  );
  builder.follow(
    (panel) => {
      for (let i = 0; i < NODES; i++) {
        const [logarithm, slope] = logPressure(name, panel.u[i]);
        const p = 10 ** logarithm * DYNE_PER_CM2;
        panel.q[i] = 10 ** panel.u[i] * GRAM_PER_CM3 + p;
        panel.h[i] = (Math.LN10 * slope * p) / panel.q[i];
      }
      panel.integrate(panel.h);
    },
    LOWEST_XI,
    HIGHEST_XI,
    0.1,
  );
  return builder.finish(name);
}

const FITS = Object.fromEntries(
  UNIFIED_FITS.map((name) => [name, sharedMatter((precision) => followFit(name, precision))]),
);

export function unifiedFit(name: UnifiedFit, precision?: MatterTolerance): Eos {
  return FITS[name](precision);
}

export const UNIFIED_MODELS = UNIFIED_FITS.map((name) =>
  namedFit(name, "smooth fit of crust and core", () => unifiedFit(name)),
);
