/**
 * Matter that a spectral method can evolve: ε + p = H exp P(H), with a polynomial P. Its sound speed is smooth, and vanishes
 * at the surface like that of a polytrope. The outer crust has next to no mass but would bend the fit, so the surface is put
 * at the enthalpy that leaves the star's mass as it is.
 */

import { InputError } from "../../../core/errors.js";
import { memoised } from "../../../core/memo.js";
import { addScaled, maxAbs } from "../../../numerics/dense.js";
import { fitShapes } from "../../../numerics/householder.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { EosBuilder } from "../../eos/builder.js";
import type { Eos } from "../../eos/eos.js";
import { NODES } from "../../eos/panel.js";
import { MassRadiusCurve } from "../../stars/curve.js";
import { type Modes, solveModes } from "../linear/modes.js";

/** Of the static star of the same central enthalpy: each value with the fit, over that without, less 1. */
export interface FitErrors {
  readonly mass: number;
  readonly radius: number;
  readonly F: number;
  readonly H1: number;
  readonly f: number;
}

const SAMPLES = 400;
/** The fit reaches this far beyond the central enthalpy, and is continued as a power up to twice that. */
const MARGIN = 1.02;
const SKIN = 1e-12;
const DEGREES = [2, 3, 4, 5];
/** Of the central enthalpy. */
const DEEPEST_CUT = 0.4;

const PARTS = new Float64Array(SAMPLES).map((_, i) => (i + 0.5) / SAMPLES);
/** ln s, and the powers of s from 0. */
const shapeOf = memoised((k: number) => PARTS.map((s) => (k === 0 ? Math.log(s) : s ** (k - 1))));

/**
 * The coefficients of ln s and of the powers of s, which runs from 0 to 1 as H does from `cut` to `top`. Without `power`,
 * the first is fitted too.
 */
function fitted(
  eos: Eos,
  [cut, top]: readonly number[],
  degree: number,
  power?: number,
): { coefficients: number[]; residual: number } {
  const densities = PARTS.map((s) => eos.enthalpyDensity(cut + s * (top - cut)));
  const weighted = (values: Float64Array): Float64Array =>
    values.map((value, i) => (value * densities[i]) / densities[SAMPLES - 1]);
  const shapes = Array.from({ length: degree + 2 }, (_, k) => shapeOf(k));
  const fixed = power === undefined ? [] : [power];
  const misses = densities.map(Math.log);
  const target = addScaled(misses, -(power ?? 0), shapes[0], new Float64Array(SAMPLES));
  const [free] = fitShapes(shapes.slice(fixed.length).map(weighted), [weighted(target)]);
  const coefficients = [...fixed, ...free];
  for (const [k, shape] of shapes.entries()) addScaled(misses, -coefficients[k], shape, misses);
  return { coefficients, residual: maxAbs(misses) };
}

/** Undefined if sound would outrun light by much, or not travel at all. */
function fittedMatter(eos: Eos, cut: number, end: number, degree: number): Eos | undefined {
  const top = end - cut;
  const [power, ...polynomial] = fitted(eos, [cut, end], degree, 1).coefficients;
  const slope = (s: number): number => power + polynomial.reduceRight((rest, c, k) => k * c + s * rest, 0);
  const logarithm = (s: number): number =>
    s > 1
      ? logarithm(1) + slope(1) * Math.log(s)
      : power * Math.log(s) + polynomial.reduceRight((rest, c) => c + s * rest, 0);
  // 1/c² = d ln(ε + p)/dH − 1
  for (let i = 1; i <= SAMPLES; i++) if (!(slope(i / SAMPLES) > (1.5 * top * i) / SAMPLES)) return undefined;
  const builder = new EosBuilder({ pressure: 0, energyDensity: 0, chemicalPotential: eos.chemicalPotential(cut) });
  builder.densityLimit = builder.enthalpyLimit = Number.POSITIVE_INFINITY;
  builder.skin(SKIN * top, Math.exp(logarithm(SKIN)));
  for (const [from, to] of [
    [SKIN, 1],
    [1, 2],
  ])
    builder.follow(
      (panel) => {
        for (let i = 0; i < NODES; i++) {
          panel.h[i] = top * Math.exp(panel.u[0]) * Math.expm1(panel.u[i] - panel.u[0]);
          panel.q[i] = Math.exp(logarithm(Math.exp(panel.u[i])));
        }
      },
      Math.log(from),
      Math.log(to),
      0.25,
    );
  return builder.finish(`the smooth fit of ${eos.name}`);
}

interface Smooth {
  readonly eos: Eos;
  /** Of the same star, in the fit. */
  readonly centralEnthalpy: number;
  /** A polytrope needs no fit, and has none. */
  readonly errors: FitErrors | undefined;
}

function staticValues(eos: Eos, centralEnthalpy: number): FitErrors {
  const { mass, radius, radial, quadrupole } = solveModes(eos, centralEnthalpy, { overtones: 1, tolerance: 1e-3 });
  return { mass, radius, F: radial[0], H1: radial[1], f: quadrupole[0].frequency };
}

/** Hz: by how much the fit moves the modes of the star at rest. `f` stands for all of ℓ = 2. */
export type FitShifts = Readonly<Record<"F" | "H1" | "f", number>>;

export function fitShifts(given: Eos, centre: number, smooth: Smooth, isFrozen: boolean): FitShifts {
  const frequencies = (eos: Eos, centralEnthalpy: number): number[] => {
    const solve = (degree: number): Modes =>
      solveModes(eos, centralEnthalpy, { overtones: 1, degree, tolerance: 1e-4 });
    const { radial, cowling, quadrupole } = solve(2);
    return isFrozen ? [...solve(0).cowling, cowling[0]] : [...radial, quadrupole[0].frequency];
  };
  const truth = frequencies(given, centre);
  const [F, H1, f] = frequencies(smooth.eos, smooth.centralEnthalpy).map((value, k) => Math.abs(value - truth[k]));
  return { F, H1, f };
}

/** Of several fits, the one whose modes are nearest to the true ones. */
export function smoothMatter(eos: Eos, centralEnthalpy: number): Smooth {
  if (eos.surface.energyDensity > 0.01 * eos.energyDensity(centralEnthalpy))
    throw new InputError(
      `${eos.name} is dense at its surface, but the evolution needs matter that thins out there. Give it a crust, or use hartle modes.`,
      { parameter: "eos" },
    );
  const top = Math.min(MARGIN * centralEnthalpy, eos.maximumEnthalpy);
  if (fitted(eos, [0, top], 6).residual < 1e-6) return { eos, centralEnthalpy, errors: undefined };
  const truth = staticValues(eos, centralEnthalpy);
  const fits = DEGREES.flatMap((degree) => {
    const excess = (cut: number): number => {
      const matter = fittedMatter(eos, cut, top, degree);
      return matter
        ? new MassRadiusCurve(matter, 1e-4).solve({ enthalpies: [centralEnthalpy - cut] }, ["mass"]).mass[0] -
            truth.mass
        : -1;
    };
    const bracket = makeBracket(excess, 0, DEEPEST_CUT * centralEnthalpy);
    const cut = bracket.atLow > 0 && bracket.atHigh < 0 ? findRoot(excess, bracket, 1e-4 * centralEnthalpy) : 0;
    const matter = fittedMatter(eos, cut, top, degree);
    if (!matter) return [];
    const values = staticValues(matter, centralEnthalpy - cut);
    const errorOf = (key: keyof FitErrors): number => values[key] / truth[key] - 1;
    const errors = {
      mass: errorOf("mass"),
      radius: errorOf("radius"),
      F: errorOf("F"),
      H1: errorOf("H1"),
      f: errorOf("f"),
    };
    // F is taken on the scale of f, since it vanishes at the maximum mass.
    const size = Math.hypot(errors.mass, errors.f, (values.F - truth.F) / truth.f, 0.3 * errors.H1);
    return [{ eos: matter, centralEnthalpy: centralEnthalpy - cut, errors, size }];
  });
  if (fits.length === 0)
    throw new InputError(
      `${eos.name} is so stiff at this star's centre that no smooth fit is causal. Choose a lighter star.`,
      { parameter: "eos" },
    );
  return fits.reduce((best, each) => (each.size < best.size ? each : best));
}
