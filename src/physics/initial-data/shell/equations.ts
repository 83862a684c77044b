/**
 * The extended thin-sandwich equations for a shell of orbiting dust around a hole of mass 1 (Matera, Baumgarte &
 * Gourgoulhon 2008, equations 12, 17, 21 and 24). With D = r ∂_r, the unknowns are ψ, αψ, β and a = (Dβ − β)/α,
 * which stays finite where the lapse vanishes.
 *
 * The nodes are Chebyshev's: in ln r from the horizon to the shell, and in 1/r from there to infinity.
 */

import { type Expression, formula } from "../../../numerics/compiler/index.js";
import { dot, leftProduct, matrixRow } from "../../../numerics/dense.js";
import type { Expansion } from "../../../numerics/spectral/basis.js";

export interface Problem {
  readonly restMass: number;
  /** Areal. */
  readonly radius: number;
  /** K as a part of that of a Kerr–Schild slice. */
  readonly kerrSchild: number;
  readonly horizonLapse: number;
}

/** The unknowns, or their equations: four fields inside the shell, four outside, and three numbers. */
export interface Unknowns {
  readonly inner: readonly Float64Array[];
  readonly outer: readonly Float64Array[];
  /** The logarithms of the isotropic radii of the horizon and the shell, and the Lorentz factor. */
  readonly numbers: Float64Array;
}

export function splitUnknowns(all: Float64Array): Unknowns {
  const count = (all.length - 3) / 8;
  const fields = Array.from({ length: 8 }, (_, k) => all.subarray(k * count, (k + 1) * count));
  return { inner: fields.slice(0, 4), outer: fields.slice(4), numbers: all.subarray(8 * count) };
}

/** RK and R² dK/dR of a Kerr–Schild slice, by the inverse of the areal radius R (their equation 13b). */
export function meanCurvature(inverse: number): [number, number] {
  const value = (2 * inverse * (1 + 3 * inverse)) / (1 + 2 * inverse) ** 1.5;
  return [value, -value * (2 - (3 * inverse) / (1 + 2 * inverse) + (3 * inverse) / (1 + 3 * inverse))];
}

/** RK, as an expression. */
export function describeMeanCurvature(inverse: Expression): Expression {
  return formula`2 * ${inverse} * (1 + 3 * ${inverse}) / sqrt(1 + 2 * ${inverse})^3`;
}

/** Fills the equations in vacuum, and returns D of each field. */
function vacuum(
  fields: readonly Float64Array[],
  equations: readonly Float64Array[],
  derive: (field: Float64Array) => Float64Array,
  inverseRadii: Float64Array,
  kerrSchild: number,
): Float64Array[] {
  const slopes = fields.map(derive);
  const [psis, lapsePsis, shifts, shears] = fields;
  const [dPsi, dLapsePsi, dShift, dShear] = slopes;
  const ddPsi = derive(dPsi);
  const ddLapsePsi = derive(dLapsePsi);
  for (let i = 0; i < psis.length; i++) {
    const psi = psis[i];
    const a = shears[i];
    const psi4 = psi * psi * psi * psi;
    const [areal, arealSlope] = meanCurvature(inverseRadii[i] / (psi * psi));
    // rK and r DK
    const k = (kerrSchild * areal) / (psi * psi);
    const dK = (kerrSchild * arealSlope * (1 + (2 * dPsi[i]) / psi)) / (psi * psi);
    equations[0][i] = ddPsi[i] + dPsi[i] + (psi4 * psi * (a * a - k * k)) / 12;
    equations[1][i] =
      ddLapsePsi[i] + dLapsePsi[i] - psi4 * ((lapsePsis[i] * (7 * a * a + 5 * k * k)) / 12 + psi * shifts[i] * dK);
    equations[2][i] = dShift[i] - shifts[i] - (lapsePsis[i] / psi) * a;
    equations[3][i] = dShear[i] + (2 + (6 * dPsi[i]) / psi) * a - dK;
  }
  return slopes;
}

export interface Measures {
  readonly admMass: number;
  readonly komarMass: number;
  readonly angularVelocity: number;
  /** u_φ of each particle. */
  readonly angularMomentum: number;
}

export function evaluate(
  all: Float64Array,
  { nodes, derivative }: Expansion,
  problem: Problem,
): [Float64Array, Measures] {
  const { restMass, radius, kerrSchild, horizonLapse } = problem;
  const residual = new Float64Array(all.length);
  const { inner, outer, numbers } = splitUnknowns(all);
  const equations = splitUnknowns(residual);
  const [atHorizon, atShell, lorentz] = numbers;
  const r = Math.exp(atShell);
  const last = nodes.length - 1;
  const dInner = vacuum(
    inner,
    equations.inner,
    (field) => leftProduct(derivative, field).map((slope) => slope / (atShell - atHorizon)),
    nodes.map((t) => Math.exp((t - 1) * atHorizon - t * atShell)),
    kerrSchild,
  );
  const dOuter = vacuum(
    outer,
    equations.outer,
    (field) => leftProduct(derivative, field).map((slope, i) => slope * (1 - nodes[i])),
    nodes.map((t) => (1 - t) / r),
    kerrSchild,
  );

  // A marginally trapped surface, which the coordinates follow.
  const [throat, throatLift, throatShift, throatShear] = inner.map((field) => field[0]);
  const trace = kerrSchild * meanCurvature(0.5)[0];
  equations.inner[0][0] = dInner[0][0] + throat * (0.5 + (throat * throat * throatShear - trace) / 6);
  equations.inner[1][0] = throatLift - horizonLapse * throat;
  equations.inner[3][0] = throatShift * throat * throat - horizonLapse;
  equations.numbers[0] = atHorizon + Math.log(0.5 * throat * throat);

  const [psi, lapsePsi, shift, shear] = inner.map((field) => field[last]);
  const lapse = lapsePsi / psi;
  const weight = restMass / (r * psi * psi);
  for (let k = 0; k < 3; k++) equations.inner[k][last] = outer[k][0] - inner[k][last];
  equations.outer[0][0] = dOuter[0][0] - dInner[0][last] + 0.5 * weight * lorentz * psi;
  equations.outer[1][0] = dOuter[1][0] - dInner[1][last] - weight * lapsePsi * (1.5 * lorentz - 1 / lorentz);
  equations.outer[3][0] = outer[3][0] - shear - (3 * weight * lorentz * shift) / lapse;
  equations.numbers[1] = atShell + Math.log((psi * psi) / radius);
  for (let k = 0; k < 2; k++) equations.outer[k][last] = outer[k][last] - 1;

  // The particles feel the mean of the two sides.
  const [dPsi, dLapsePsi, dShift] = dInner.map((slopes, k) => 0.5 * (slopes[last] + dOuter[k][0]));
  const pull = (lapse * (dLapsePsi - lapse * dPsi)) / psi ** 4 - shift * (psi * dShift + 2 * shift * dPsi);
  const orbital = pull / (2 * dPsi + psi);
  equations.numbers[2] = 1 - 1 / lorentz ** 2 - ((shift * shift + orbital) * psi ** 4) / lapse ** 2;

  const [ofPsi, ofLapsePsi] = outer.map((field) => r * dot(matrixRow(derivative, last), field));
  const angularVelocity = Math.sqrt(orbital) / r;
  return [
    residual,
    {
      admMass: -2 * ofPsi,
      komarMass: ofLapsePsi - ofPsi,
      angularVelocity,
      angularMomentum: (radius * radius * angularVelocity * lorentz) / lapse,
    },
  ];
}
