/** At the start the rest mass of each cell is given. Its energy depends on ψ and ψ on the energy, so they are found together. */
import { define, type Loop, type Names } from "../../numerics/compiler/index.js";
import { conservedOf } from "./hydrodynamics.js";
import type { Closure, FluidCells } from "./matter/matter.js";

/** The largest change of ψ in the last round. */
const TOLERANCE = 1e-9;
const MOST_ROUNDS = 200;
/**
 * A larger ψ dilutes the matter, which then has less energy and a smaller ψ. In a compact star that response is up to three
 * times its cause, so whole steps would swing ever wider.
 */
const STEP = 0.5;

const DENSITY = "psi = guess; psi6 = psi^6; W = sqrt(1 + ur^2 + uφ^2); rho = D / (W * psi6); isAdiabatic = 1";
const CONSERVED = `
  e = rho * eps; h = 1 + eps + p / rho; sound = sound / h; DY = D * Y; DK = D * K
  S = psi6 * psi^2 * U.S; tau = psi6 * U.tau`;

/**
 * Sets the state of some cells from their D, K and Y, and from the `ur`, the `uφ` and the `guess` of ψ in `given`.
 * Cells that can rotate also have `Sφ` and `arm`.
 */
export function firstState({ work, fields }: FluidCells, closure: Closure, given: Names): Loop {
  const names = { ...fields, ...given, uθ: 0 };
  const U = conservedOf({ ...names, ...define("e = rho * eps", fields) });
  const spin = "Sφ" in fields ? "Sφ = psi6 * psi^2 * arm * U.Sφ" : "";
  const loops = [work.loop(DENSITY, names), closure.evaluate, work.loop(`${CONSERVED}; ${spin}`, { ...names, U })];
  return (first, end) => {
    for (const loop of loops) loop(first, end);
  };
}

/** Moves a guess of ψ towards the solution that it led to, and returns how far apart they were. */
export function approach(guess: Float64Array, solution: Float64Array, first: number, end: number): number {
  let largest = 0;
  for (let i = first; i < end; i++) {
    const miss = solution[i] - guess[i];
    largest = Math.max(largest, Math.abs(miss));
    guess[i] += STEP * miss;
  }
  return largest;
}

/** Repeats a round, which returns the miss of its guess or why it failed. It returns why they do not end, if they do not. */
export function settle(round: () => number | string): string | undefined {
  for (let count = 0; count < MOST_ROUNDS; count++) {
    const miss = round();
    if (typeof miss === "string") return miss;
    if (miss < TOLERANCE) return undefined;
  }
  return "its matter and its metric do not come to agree";
}
