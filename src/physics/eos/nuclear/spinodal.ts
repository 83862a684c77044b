/** Where uniform matter is unstable to small waves of density (Baym, Bethe & Pethick 1971). */
import { HBAR_C } from "../../../core/units.js";
import { findRoot } from "../../../numerics/roots.js";
import { BetaEquilibrium } from "./beta-equilibrium.js";
import { CHARGE_SQUARED } from "./liquid-drop.js";
import type { Nucleons } from "./nucleons.js";

/**
 * D of the energy density D (∇n)²/2, in MeV fm⁵. It is of our choosing, and two to three times that of a Skyrme force.
 * The instability then ends a little before large, dilute drops dissolve, and so is a lower bound on the edge of a crust.
 */
const GRADIENT = 400;
/** Of the search in the density. */
const RATIO = 1.12;

/** The determinant of the curvature of the energy in the two densities, at the wavelength that makes it least. */
function stiffness(nucleons: Nucleons, n: number, protonFraction: number): number {
  const protons = n * protonFraction;
  nucleons.setDensity(n);
  nucleons.setAsymmetry(1 - 2 * protonFraction);
  // A neutron and a proton change δ by these over n.
  const ofNeutron = 2 * protonFraction;
  const ofProton = ofNeutron - 2;
  const curvature = (a: number, b: number): number =>
    (nucleons.perLogDensity +
      nucleons.perLogDensitySquared +
      (a + b) * nucleons.perBoth +
      a * b * nucleons.perAsymmetrySquared) /
    n;
  const nn = curvature(ofNeutron, ofNeutron);
  const np = curvature(ofNeutron, ofProton);
  const pp = curvature(ofProton, ofProton);
  const coulomb = 4 * Math.PI * CHARGE_SQUARED;
  // The squares of the wave number at which electrons screen a charge, and of that of the softest wave.
  const screening = ((4 * CHARGE_SQUARED) / (Math.PI * HBAR_C)) * Math.cbrt(3 * Math.PI ** 2 * protons) ** 2;
  const balance = (coulomb * (nn - GRADIENT * screening)) / (GRADIENT * (nn + pp - 2 * np));
  const wave = balance > screening * screening ? Math.sqrt(balance) - screening : 0;
  const gradient = GRADIENT * wave;
  return (nn + gradient) * (pp + gradient + coulomb / (wave + screening)) - (np + gradient) ** 2;
}

/** The density in fm⁻³ at which the instability nearest to saturation ends. Undefined if there is none within the limits. */
export function spinodalDensity(
  nucleons: Nucleons,
  saturation: number,
  [least, most]: readonly [number, number],
  tolerance: number,
): number | undefined {
  const matter = new BetaEquilibrium(nucleons, tolerance);
  const at = (n: number): number => {
    const { protonFraction } = matter.moveTo(n);
    // With so few protons, there is nothing to form clusters of.
    return protonFraction > 1e-7 ? stiffness(nucleons, n, protonFraction) : 1;
  };
  let n = Math.max(saturation, least);
  let here = at(n);
  const limit = here > 0 ? least : most;
  while (n !== limit) {
    const next = limit === least ? Math.max(n / RATIO, least) : Math.min(n * RATIO, most);
    const there = at(next);
    if (here * there < 0)
      return findRoot(at, { low: n, high: next, atLow: here, atHigh: there }, Math.max(tolerance * n, 1e-8));
    n = next;
    here = there;
  }
  return undefined;
}
