/**
 * A perfect fluid in a conformally flat metric on maximal slices, in primitive variables (Servignat & Novak 2025).
 * Components are Cartesian, and `d` before a name is its flat gradient.
 */
import { define, type Expression, formula } from "../../../numerics/compiler/index.js";
import {
  inner,
  type Matrix,
  overAxes,
  scaled,
  times,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";

/** The log-enthalpy, the velocity U_i past a normal observer, and the conformal factor. */
export interface Fluid<T = Expression> {
  readonly H: T;
  readonly U: readonly T[];
  readonly psi: T;
}

/** With the radius of the star in each direction. */
export interface Evolved<T = Expression> extends Fluid<T> {
  readonly surface: T;
}

/** In km. */
export interface Thermodynamics<T = Expression> {
  readonly pressure: T;
  /** ε + p */
  readonly inertia: T;
  readonly soundSpeedSquared: T;
}

/** The lapse and the shift β^i. */
export interface Gauge {
  readonly N: Expression;
  readonly beta: Vector;
}

export interface Spacetime extends Gauge {
  readonly psi: Expression;
}

/** `dU[i][j]` is ∂_j U_i, and `dBeta[i][j]` is ∂_j β^i. */
export interface Gradients {
  readonly dH: Vector;
  readonly dU: Matrix;
  readonly dPsi: Vector;
  readonly dN: Vector;
  readonly dBeta: Matrix;
}

/** U^i */
function raised({ U, psi }: Fluid): Vector {
  return vector((i) => formula`${U[i]} / ${psi}^4`);
}

/** U_i U^i, which is 1 − 1/Γ². */
export function speedSquared({ U, psi }: Fluid): Expression {
  return formula`${inner(U, U)} / ${psi}^4`;
}

/** v^i (equation 8) */
export function coordinateVelocity(fluid: Fluid, { N, beta }: Gauge): Vector {
  return raised(fluid).map((up, i) => formula`${N} * ${up} - ${beta[i]}`);
}

/** The rates at a fixed place (equations 13, 14 and 27), for the squared sound speed c2. */
export function fluidRates(fluid: Fluid, c2: Expression, gauge: Gauge, gradients: Gradients): Fluid {
  const { U, psi } = fluid;
  const { N, beta } = gauge;
  const { dH, dU, dPsi, dN, dBeta } = gradients;
  const up = raised(fluid);
  const v = coordinateVelocity(fluid, gauge);
  const U2 = speedSquared(fluid);
  const dLogPsi = scaled(formula`1 / ${psi}`, dPsi);
  const divBeta = overAxes((i) => dBeta[i][i]);
  // N K_ij U^i U^j, from the shift; and D_i U^i.
  const NKUU = formula`${inner(U, times(dBeta, up))} - ${U2} * ${divBeta} / 3`;
  const divU = formula`${overAxes((i) => dU[i][i])} / ${psi}^4 + 2 * ${inner(up, dLogPsi)}`;
  // Each fraction of the paper is reduced by Γ².
  const { ofH, alongU } = define(
    `ofH = -c2 / (1 - c2 * U2) * (NKUU + N * divU - N * (1 - U2) * UdH)
    alongU = UdN + (c2 * N * (1 - U2) * divU + (c2 - 1) * NKUU + N * (1 - U2) * (1 - c2) * UdH) / (1 - c2 * U2)`,
    { c2, U2, N, NKUU, divU, UdH: inner(up, dH), UdN: inner(up, dN) },
  );
  // −v^j D_j U_i + U_j D_i β^j, whose connection gives the last term.
  const carried = vector((i) => {
    const dragged = overAxes((j) => formula`${U[j]} * ${dBeta[j][i]}`);
    return formula`${dragged} - ${inner(v, dU[i])} + 2 * ${N} * ${U2} * ${dLogPsi[i]}`;
  });
  return {
    H: formula`${ofH} - ${inner(v, dH)}`,
    U: vector((i) => formula`${carried[i]} - ${dN[i]} - ${N} * (1 - ${U2}) * ${dH[i]} + ${U[i]} * ${alongU}`),
    psi: formula`${inner(beta, dPsi)} + ${psi} * ${divBeta} / 6`,
  };
}

/**
 * How fast a surface r = R(θ, φ) moves if no fluid crosses it (equation 47). The slopes are ∂θ R and ∂φ R/sin θ, and the
 * velocity is along the unit vectors of r, θ and φ.
 */
export function surfaceRate(R: Expression, polarSlope: Expression, azimuthalSlope: Expression, v: Vector): Expression {
  return formula`${v[0]} - (${v[1]} * ${polarSlope} + ${v[2]} * ${azimuthalSlope}) / ${R}`;
}
