/** A static body in isotropic coordinates, where its space is ψ⁴ times flat. Lengths and masses are in km. */
import type { Eos } from "../eos/eos.js";
import { SOLAR_MASS_KM } from "../units/index.js";
import { solveInterior } from "./interior.js";

/** From rising areal radii and the mass within each, at a moment of time symmetry. */
export function isotropicOf(areal: Float64Array, mass: Float64Array): { radius: Float64Array; psi: Float64Array } {
  const last = areal.length - 1;
  const [outer, whole] = [areal[last], mass[last]];
  // ln(R/r), inwards.
  const logs = new Float64Array(areal.length).fill(
    Math.log((2 * outer) / (outer - whole + Math.sqrt(outer * (outer - 2 * whole)))),
  );
  const slopeAt = (i: number): number =>
    areal[i] > 0 ? (1 / Math.sqrt(1 - (2 * mass[i]) / areal[i]) - 1) / areal[i] : 0;
  for (let i = last - 1; i >= 0; i--)
    logs[i] = logs[i + 1] + 0.5 * (slopeAt(i) + slopeAt(i + 1)) * (areal[i + 1] - areal[i]);
  return { radius: areal.map((each, i) => each * Math.exp(-logs[i])), psi: logs.map((each) => Math.exp(0.5 * each)) };
}

/** The lift is ψ times the lapse. */
export function isotropicInterior(
  eos: Eos,
  centralEnthalpy: number,
): { radius: Float64Array; psi: Float64Array; lift: Float64Array } {
  const { radius: areal, mass, nu } = solveInterior(eos, centralEnthalpy);
  const { radius, psi } = isotropicOf(
    areal,
    mass.map((each) => each * SOLAR_MASS_KM),
  );
  return { radius, psi, lift: psi.map((each, i) => each * Math.exp(0.5 * nu[i])) };
}
