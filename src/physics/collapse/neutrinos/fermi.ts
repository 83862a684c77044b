/** Gases of massless fermions, in MeV and fm. */

import { memoised } from "../../../core/memo.js";
import { clamp } from "../../../core/numbers.js";
import { HBAR_C } from "../../../core/units.js";
import { type Expression, formula } from "../../../numerics/compiler/index.js";

const REACH = 40;
const STEPS = 8;

export function occupancy(energy: number, potential: number, T: number): number {
  return 1 / (1 + Math.exp((energy - potential) / T));
}

/** The same in a formula, of x = (ε − μ)/T. */
export function fermiDirac(x: Expression): Expression {
  return formula`1 / (1 + exp(${x}))`;
}

const logarithms = memoised(
  (order: number): Float64Array =>
    new Float64Array(2 * REACH * STEPS + 2).map((_, k) => {
      let sum = 0;
      for (let x = 0.1; x < 2 * REACH + 20; x += 0.2) sum += (0.2 * x ** order) / (1 + Math.exp(x + REACH - k / STEPS));
      return Math.log(sum);
    }),
);

/** ∫xᵏ dx/(1 + exp(x − η)), to 1e-3. */
export function fermiIntegral(order: number, eta: number): number {
  if (eta > REACH) return eta ** (order + 1) / (order + 1) + (Math.PI ** 2 / 6) * order * eta ** (order - 1);
  const table = logarithms(order);
  const place = (Math.max(eta, -REACH) + REACH) * STEPS;
  const k = Math.floor(place);
  return Math.exp(table[k] + (place - k) * (table[k + 1] - table[k]) + clamp(eta + REACH, -200, 0));
}

/** From the density of electrons less positrons, which is μ(μ² + π²T²)/3π²ħ³c³. */
export function electronPotential(density: number, temperature: number): number {
  const half = 1.5 * Math.PI ** 2 * density * HBAR_C ** 3;
  const third = (Math.PI * temperature) ** 2 / 3;
  const root = Math.cbrt(half + Math.sqrt(half * half + third ** 3));
  return root - third / root;
}
