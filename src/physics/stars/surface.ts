/** Matches the interior of a star to the vacuum solution of Hartle (1967) and Hartle & Thorne (1968). */

import { ATOMIC_MASS_UNIT, LIGHT_KM_PER_SECOND, PER_KM2, SOLAR_MASS_KM } from "../../core/units.js";
import type { Surface } from "../eos/eos.js";
import { WITH_BARYONS, WITH_DRAGGING, WITH_MONOPOLE, WITH_QUADRUPOLE, WITH_SLOPE, WITH_TIDES } from "./equations.js";
import type { StarState } from "./kernel/state.js";
import { OBSERVABLES } from "./observables.js";

/** The kernel's unit of length in km: the one in which 4πG/c⁴ times 1 MeV/fm³ is 1. */
export const LENGTH_KM = Math.sqrt(PER_KM2 / (4 * Math.PI));
export const LENGTH_SOLAR = LENGTH_KM / SOLAR_MASS_KM;
export const LENGTH_SECONDS = LENGTH_KM / LIGHT_KM_PER_SECOND;

/** What matching yields: the observables, two slopes along the sequence, and constants of the interior. */
export const MATCHED = [...OBSERVABLES, "massSlope", "radiusSlope", "omega", "h2", "h0"] as const;
export type Matched = (typeof MATCHED)[number];
export const SLOT = Object.freeze(Object.fromEntries(MATCHED.map((key, i) => [key, i])) as Record<Matched, number>);

/** Where the Legendre functions change from their series in 1/x to their closed forms. */
const SERIES_BELOW = 0.25;
const legendre = new Float64Array(2);
/** (2k − 2)/(2k + 1) for k from 2, enough for the digits of a double. */
const SERIES = Float64Array.from({ length: 16 }, (_, i) => (2 * i + 2) / (2 * i + 5));

/** Sets `legendre` to Q¹₂(x)/√(x² − 1) and Q²₂(x). The closed forms cancel badly at large x. */
function evaluateLegendre(x: number): void {
  const square = 1 / (x * x);
  if (x * SERIES_BELOW > 1) {
    let first = 0;
    let second = 0;
    for (let k = 2, power = square * square, end = 1e-17 * power; power > end; k++, power *= square) {
      const term = SERIES[k - 2] * power;
      first += term;
      second += 2 * k * term;
    }
    legendre[0] = first;
    legendre[1] = (1 - square) * x * second;
  } else {
    const logarithm = 1.5 * Math.log((x + 1) / (x - 1));
    legendre[0] = (3 - 2 * square) / (1 - square) - x * logarithm;
    legendre[1] = (x * x - 1) * logarithm - (x * (3 - 5 * square)) / (1 - square);
  }
}

/** Λ of a star of compactness C, from y = rH′/H just outside it. It leaves `legendre` at that radius. */
export function tidalDeformability(C: number, y: number): number {
  // V/H in the vacuum.
  const ratio = -C * (0.5 * y + 1 + C / (1 - 2 * C));
  // With s = r/M − 1, (H, V) is the growing solution (s² − 1, −2s) plus 15Λ/8 times the decaying one.
  const s = 1 / C - 1;
  evaluateLegendre(s);
  return ((8 / 15) * (ratio * (s * s - 1) + 2 * s)) / (2 * legendre[0] - ratio * legendre[1]);
}

/** With y = rH′/H after ε has dropped to zero (Takátsy & Kovács 2020). */
function lambdaOf(x: number, w: number, z: number, p: number): number {
  return tidalDeformability(w * x, (p - 2 * (w + z)) / (w + p) - (2 * x * (w + p)) / (1 - 2 * w * x));
}

/** d ln Λ/dh_c, by a central difference along the tangent. */
export function lambdaSlope({ x, w, z, dx, dw, dz }: StarState, { pressure }: Surface): number {
  const step = 1e-4 / (Math.abs(dx / x) + Math.abs(dw / w) + Math.abs(dz / z));
  const above = lambdaOf(x + step * dx, w + step * dw, z + step * dz, pressure);
  return Math.log(above / lambdaOf(x - step * dx, w - step * dw, z - step * dz, pressure)) / (2 * step);
}

/** Fills `out`, in the order of MATCHED, from the kernel's variables at the surface. */
export function matchSurface(state: StarState, groups: number, surface: Surface, out: Float64Array): void {
  const x = state.x;
  const w = state.w;
  const R = Math.sqrt(x);
  const C = w * x;
  const M = C * R;
  const f = 1 - 2 * C;
  out[SLOT.radius] = R * LENGTH_KM;
  out[SLOT.mass] = M * LENGTH_SOLAR;

  if (groups & WITH_SLOPE) {
    // Both are logarithmic derivatives with respect to the central enthalpy.
    out[SLOT.radiusSlope] = (0.5 * state.dx) / x;
    out[SLOT.massSlope] = state.dw / w + 3 * out[SLOT.radiusSlope];
  }
  if (groups & WITH_BARYONS) {
    out[SLOT.baryonMass] = (state.baryons * x * R * LENGTH_SOLAR * ATOMIC_MASS_UNIT) / surface.chemicalPotential;
  }

  // A table may end at a pressure above zero. It counts in g = (m + 4πr³p)/r³ just below the surface only.
  const p = surface.pressure;
  const g = w + p;
  const z = state.z;
  if (groups & WITH_TIDES) {
    out[SLOT.lambda] = lambdaOf(x, w, z, p);
    out[SLOT.k2] = 1.5 * out[SLOT.lambda] * C * C * C * C * C;
  }
  if (!(groups & WITH_DRAGGING)) return;

  const a = state.a;
  const J = (Math.sqrt(f) * x * x * R * state.b) / 6;
  const omega = Math.sqrt(f) * a + (2 * J) / (x * R);
  const perOmegaSquared = (LENGTH_SECONDS / omega) ** 2;
  const spinTerm = (J * J) / (x * x);
  out[SLOT.omega] = omega;
  out[SLOT.inertiaBar] = J / (omega * M * M * M);

  if (groups & WITH_MONOPOLE) {
    const xi0 = (state.chi * R * g) / w;
    const deltaMass = (x * state.mu + spinTerm) * R;
    out[SLOT.deltaRadius] = xi0 * perOmegaSquared * LENGTH_KM;
    out[SLOT.deltaMass] = deltaMass * perOmegaSquared * LENGTH_SOLAR;
    out[SLOT.h0] = (spinTerm - deltaMass / R) / f;
  }
  if (groups & WITH_QUADRUPOLE) {
    const h2OfSpin = spinTerm * (1 / C + 1);
    const K = (state.u * x * x + spinTerm + z * x * h2OfSpin) / (2 * legendre[0] - z * x * legendre[1]);
    const h2 = h2OfSpin + K * legendre[1];
    const v2 = 2 * K * legendre[0] - spinTerm;
    const xi2 = (-(h2 + (x * a * a) / 3) * f) / (R * w);
    out[SLOT.h2] = h2;
    out[SLOT.quadrupoleBar] = 1 + (1.6 * K * M * M * M * M) / (J * J);
    out[SLOT.eccentricity] = Math.sqrt(-3 * (v2 - h2 + xi2 / R) * perOmegaSquared);
    out[SLOT.coordinateEccentricity] = Math.sqrt(((-3 * xi2) / R) * perOmegaSquared);
    out[SLOT.deltaEquatorialRadius] = out[SLOT.deltaRadius] - 0.5 * xi2 * perOmegaSquared * LENGTH_KM;
  }
}
