/**
 * The extended thin-sandwich equations for a shell of orbiting dust around a hole of mass 1 (Matera, Baumgarte &
 * Gourgoulhon 2008, equations 12, 17, 21 and 24). With D = r ∂_r, the unknowns are ψ, αψ, β and a = (Dβ − β)/α,
 * which stays finite where the lapse vanishes.
 *
 * The nodes are Chebyshev's: in ln r from the horizon to the shell, and in 1/r from there to infinity.
 */

import { memoised } from "../../../core/memo.js";
import { pointwise } from "../../../numerics/compiler/evaluator.js";
import { derivative, type Expression, formula } from "../../../numerics/compiler/index.js";
import type { Vector } from "../../../numerics/compiler/tensors.js";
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

/** RK of a Kerr–Schild slice, by the inverse of the areal radius R (their equation 13b). */
export function meanCurvature(inverse: Expression): Expression {
  return formula`2 * ${inverse} * (1 + 3 * ${inverse}) / sqrt(1 + 2 * ${inverse})^3`;
}

const horizonCurvature = memoised(() => meanCurvature(0.5) as number);

/** The fields, D of each, D² of ψ and αψ, 1/r, and K as a part of that of a Kerr–Schild slice. */
type Local = Record<"fields" | "slopes" | "bends", Vector> & Record<"inverse" | "part", Expression>;

const inVacuum = pointwise(({ fields, slopes, bends, inverse, part }: Local) => {
  const [psi, L, shift, a] = fields;
  const [Dpsi, DL, Dshift, Da] = slopes;
  const rK = formula`${part} * ${meanCurvature(formula`${inverse} / ${psi}^2`)} / ${psi}^2`;
  const rDK = formula`${Dpsi} * ${derivative(rK, psi)} - ${inverse} * ${derivative(rK, inverse)} - ${rK}`;
  const misses = [
    formula`${bends[0]} + ${Dpsi} + ${psi}^5 * (${a}^2 - ${rK}^2) / 12`,
    formula`${bends[1]} + ${DL} - ${psi}^4 * (${L} * (7 * ${a}^2 + 5 * ${rK}^2) / 12 + ${psi} * ${shift} * ${rDK})`,
    formula`${Dshift} - ${shift} - ${L} / ${psi} * ${a}`,
    formula`${Da} + (2 + 6 * ${Dpsi} / ${psi}) * ${a} - ${rDK}`,
  ];
  return { misses };
});

/** Fills the equations in vacuum, and returns D of each field. */
function vacuum(
  fields: readonly Float64Array[],
  equations: readonly Float64Array[],
  derive: (field: Float64Array) => Float64Array,
  inverseRadii: Float64Array,
  kerrSchild: number,
): Float64Array[] {
  const slopes = fields.map(derive);
  const bends = slopes.slice(0, 2).map(derive);
  const { misses } = inVacuum({ fields, slopes, bends, inverse: inverseRadii, part: kerrSchild });
  for (const [k, equation] of equations.entries()) equation.set(misses[k]);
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
  { nodes, derivative: slope }: Expansion,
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
    (field) => leftProduct(slope, field).map((each) => each / (atShell - atHorizon)),
    nodes.map((t) => Math.exp((t - 1) * atHorizon - t * atShell)),
    kerrSchild,
  );
  const dOuter = vacuum(
    outer,
    equations.outer,
    (field) => leftProduct(slope, field).map((each, i) => each * (1 - nodes[i])),
    nodes.map((t) => (1 - t) / r),
    kerrSchild,
  );

  // A marginally trapped surface, which the coordinates follow.
  const [throat, throatLift, throatShift, throatShear] = inner.map((field) => field[0]);
  const trace = kerrSchild * horizonCurvature();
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

  const [ofPsi, ofLapsePsi] = outer.map((field) => r * dot(matrixRow(slope, last), field));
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
