/**
 * How a star of spectral matter changes with the coefficients and with its central enthalpy (Lindblom & Indik 2014,
 * appendix C). The stellar equations are linearised in the kernel's variables, x = r², w = m/r³ and z, in which they
 * need no sound speed.
 */

import { type Rates, rungeKutta } from "../../numerics/runge-kutta.js";
import type { Eos } from "../eos/eos.js";
import { STAR_VARIABLES, WITH_TIDES } from "../stars/equations.js";
import { viewState } from "../stars/kernel/state.js";
import { LinearisedStar } from "../stars/structure.js";
import { MATCHED, matchSurface, SLOT } from "../stars/surface.js";

export type SecondObservable = "radius" | "lambda";

/** Matter with ln Γ = Σ γₖ [ln(h/h₀)]ᵏ above the enthalpy h₀. */
export interface SpectralMatter {
  readonly eos: Eos;
  readonly gammas: readonly number[];
  readonly matchEnthalpy: number;
}

/** In the core, ln h falls from the centre as t², so that r grows evenly with t. These are the ends of its steps. */
const CORE = [1e-3];
for (let t = CORE[0]; t < 0.15; CORE.push(t)) t *= 1.25;
for (let left = 32; left > 0; left--) CORE.push(1 - (1 - CORE[CORE.length - 1]) * (1 - 1 / left));
const CRUST_STEPS = 32;

/** p, ε, and their derivatives by each coefficient, at the ends and the middles of the steps in the core. */
function coreMatter({ eos, gammas, matchEnthalpy }: SpectralMatter, range: number): Map<number, Float64Array> {
  const count = gammas.length;
  const stateAt = (u: number): [number, number, number] => {
    // At the matching point itself, the spectral side of a jump is meant.
    const h = Math.min(matchEnthalpy * Math.exp(Math.max(u, 1e-12)), eos.maximumEnthalpy);
    return [h, eos.pressure(h), eos.enthalpyDensity(h)];
  };
  // With s = p/(ε + p), these are the derivatives of s and of ln p.
  const y = new Float64Array(2 * count);
  const rates: Rates = (u, values, rate) => {
    const [h, p, q] = stateAt(u);
    let term = Math.exp(-gammas.reduceRight((sum, gamma) => sum * u + gamma, 0));
    for (let k = 0; k < count; k++, term *= u) {
      rate[k] = h * (term - values[k]);
      rate[count + k] = -h * values[k] * (q / p) ** 2;
    }
  };
  const step = rungeKutta(2 * count);
  const matter = new Map<number, Float64Array>();
  let reached = 0;
  for (const t of CORE.flatMap((end, i) => (i > 0 ? [0.5 * (CORE[i - 1] + end), end] : [end])).reverse()) {
    const u = range * (1 - t * t);
    step(rates, y, reached, u);
    reached = u;
    const [, p, q] = stateAt(u);
    const values = new Float64Array(2 * count + 4);
    values[0] = p;
    values[1] = q - p;
    for (let k = 0; k < count; k++) {
      values[2 + 2 * k] = p * y[count + k];
      values[3 + 2 * k] = (q - p) * y[count + k] - (q * q * y[k]) / p;
    }
    matter.set(t, values);
  }
  return matter;
}

/** By their number of parameters. */
const linearised: LinearisedStar[] = [];

/** `scale` times the change of x, w and z as h falls, and then the same for their derivative by each parameter. */
function scaledRates(matter: Float64Array, scale: number, y: Float64Array, rate: Float64Array): void {
  const parameters = y.length / 3 - 1;
  linearised[parameters] ??= new LinearisedStar(parameters);
  const star = linearised[parameters];
  for (let k = 0; k < y.length; k++) star.state[k] = y[k];
  for (let k = 0; k < matter.length; k++) star.matter[k] = matter[k];
  star.findRates();
  for (let k = 0; k < y.length; k++) rate[k] = scale * star.rate[k];
}

/** The gradient of ln M and of the logarithm of the second observable, by x, w and z at the surface. */
function surfaceGradient(eos: Eos, y: Float64Array, second: SecondObservable): number[][] {
  const out = new Float64Array(MATCHED.length);
  const part = 1e-5;
  const at = (variable: number, factor: number): number[] => {
    const state = new Float64Array(STAR_VARIABLES.length);
    state.set(y.subarray(0, 3));
    state[variable] *= factor;
    matchSurface(viewState(state), WITH_TIDES, eos.surface, out);
    return [out[SLOT.mass], out[SLOT[second]]];
  };
  const ends = [0, 1, 2].map((v) => [at(v, 1 + part), at(v, 1 - part)]);
  return [0, 1].map((k) => ends.map(([above, below], v) => Math.log(above[k] / below[k]) / (2 * part * y[v])));
}

/** The derivatives of ln M and of ln R or ln Λ, by each coefficient and then by ln h_c, for a centre above h₀. */
export function sensitivities(matter: SpectralMatter, centre: number, second: SecondObservable): number[][] {
  const { eos, gammas, matchEnthalpy } = matter;
  const range = Math.log(centre / matchEnthalpy);
  const core = coreMatter(matter, range);
  const y = new Float64Array(3 * (gammas.length + 2));
  const step = rungeKutta(y.length);
  // The leading order suffices, since errors in w and z fade as the third and fifth power of r.
  const central = core.get(CORE[0]) as Float64Array;
  for (let at = 0, k = 0; at < y.length; at += 3, k += 2) {
    y[at + 1] = central[k + 1] / 3;
    y[at + 2] = -0.5 * (central[k] + y[at + 1]);
  }
  y[y.length - 3] = -centre / y[2];
  y[0] = range * CORE[0] ** 2 * y[y.length - 3];
  const inCore: Rates = (t, values, rate) =>
    scaledRates(core.get(t) as Float64Array, 2 * range * t * centre * Math.exp(-range * t * t), values, rate);
  for (let i = 1; i < CORE.length; i++) step(inCore, y, CORE[i - 1], CORE[i]);

  // Below h₀ the matter is known, and h = h₀ (1 − t)².
  const known = new Float64Array(central.length);
  const inCrust: Rates = (t, values, rate) => {
    const h = matchEnthalpy * (1 - t) ** 2;
    known[0] = eos.pressure(h);
    known[1] = eos.enthalpyDensity(h) - known[0];
    scaledRates(known, 2 * matchEnthalpy * (1 - t), values, rate);
  };
  for (let i = 0; i < CRUST_STEPS; i++) step(inCrust, y, i / CRUST_STEPS, (i + 1) / CRUST_STEPS);
  return surfaceGradient(eos, y, second).map((gradient) =>
    Array.from({ length: gammas.length + 1 }, (_, k) =>
      gradient.reduce((sum, slope, v) => sum + slope * y[3 + 3 * k + v], 0),
    ),
  );
}
