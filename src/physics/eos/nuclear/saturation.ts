/** The empirical parameters of nuclear matter, from any model of it. */
import { InputError } from "../../../core/errors.js";
import { curvatureAtZero, slopeAtZero } from "../../../numerics/derivatives.js";
import { findRoot } from "../../../numerics/roots.js";
import type { Nucleons } from "./nucleons.js";

/** With x = (n − nSat)/(3 nSat), symmetric matter has eSat + kSat x²/2 + qSat x³/6, and the symmetry energy is eSym + lSym x + kSym x²/2. */
export interface Saturation {
  /** fm⁻³ */
  readonly nSat: number;
  /** MeV */
  readonly eSat: number;
  readonly kSat: number;
  readonly qSat: number;
  readonly eSym: number;
  readonly lSym: number;
  readonly kSym: number;
  /** Over the bare mass: Dirac's in a mean field, and otherwise Landau's. */
  readonly effectiveMass: number;
}

/** Of the differences in x. */
export const STEP = 3e-3;
/** In fm⁻³: where saturation is sought, and the step of that search. */
const SEARCH = { from: 0.08, to: 0.32, step: 0.03 };

/** Symmetric matter at x from a density. */
function moveBy(nucleons: Nucleons, n: number, x: number): Nucleons {
  nucleons.setDensity(n * (1 + 3 * x));
  nucleons.setAsymmetry(0);
  return nucleons;
}

/** The second derivative of its energy in x. */
function curvatureAt(nucleons: Nucleons, n: number, x: number): number {
  const { perLogDensity, perLogDensitySquared } = moveBy(nucleons, n, x);
  return (9 * (perLogDensitySquared - perLogDensity)) / (1 + 3 * x) ** 2;
}

export function symmetryEnergyAt(nucleons: Nucleons, n: number, x: number): number {
  return 0.5 * moveBy(nucleons, n, x).perAsymmetrySquared;
}

/** The part of that expansion that one state gives, about any density. The slope dE/dx vanishes at saturation. */
export function expandAbout(
  nucleons: Nucleons,
  n: number,
): Omit<Saturation, "qSat" | "lSym" | "kSym"> & { readonly slope: number } {
  return {
    nSat: n,
    kSat: curvatureAt(nucleons, n, 0),
    slope: 3 * nucleons.perLogDensity,
    eSat: nucleons.energy,
    effectiveMass: nucleons.effectiveMass,
    eSym: 0.5 * nucleons.perAsymmetrySquared,
  };
}

export function symmetrySlope(nucleons: Nucleons, n: number): number {
  return slopeAtZero((x) => symmetryEnergyAt(nucleons, n, x), STEP);
}

/** It throws an InputError if symmetric matter is not bound at any density near that of nuclei. */
export function saturationDensity(nucleons: Nucleons): number {
  const pressure = (n: number): number => {
    nucleons.setDensity(n);
    nucleons.setAsymmetry(0);
    return nucleons.perLogDensity;
  };
  for (let low = SEARCH.from, atLow = pressure(low); low < SEARCH.to; low += SEARCH.step) {
    const atHigh = pressure(low + SEARCH.step);
    if (Number.isNaN(atLow + atHigh))
      throw new InputError(
        "with these parameters the effective mass falls to zero before the matter saturates. Weaken the scalar coupling.",
      );
    if (atLow < 0 && atHigh >= 0) {
      const n = findRoot(pressure, { low, high: low + SEARCH.step, atLow, atHigh }, 1e-13);
      pressure(n);
      if (nucleons.energy < 0) return n;
    }
    atLow = atHigh;
  }
  throw new InputError(
    `these parameters give no saturation: symmetric matter has no bound state from ${SEARCH.from} to ${SEARCH.to} fm⁻³. Give saturation parameters instead, or change fewer.`,
  );
}

export function measureSaturation(nucleons: Nucleons): Saturation {
  const { nSat, eSat, kSat, eSym, effectiveMass } = expandAbout(nucleons, saturationDensity(nucleons));
  const lSym = symmetrySlope(nucleons, nSat);
  const qSat = slopeAtZero((x) => curvatureAt(nucleons, nSat, x), STEP);
  const kSym = curvatureAtZero((x) => symmetryEnergyAt(nucleons, nSat, x), STEP);
  return { nSat, eSat, kSat, qSat, eSym, lSym, kSym, effectiveMass };
}
