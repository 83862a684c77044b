/**
 * A perfect fluid in the Valencia form, on maximal, conformally flat slices:
 *
 *   ∂ₜ(ψ⁶U) + ∇·(αψ⁴F) = Q,   U = (D, S, τ),   F = (v − b) U + p (0, n, v)
 *
 * ∇ is flat, and v and b = ψ²β/α are along the normal n of a face. A state has `rho`, `e` = ρε, `p`, `sound` = c², the Lorentz
 * factor `W`, and `ur`, `uθ` and `uφ`, which are Wv in an orthonormal frame. A spherical flow has the number 0 for the last two.
 */
import { define, type Expression, type Names } from "../../numerics/compiler/index.js";
import type { Law, Values } from "../../numerics/finite-volume/riemann.js";

const SPEED = "u2 = ur^2 + uθ^2 + uφ^2; enthalpy = rho + e + p";

/** τ = ρhW² − p − D, without its cancellation in slow matter. */
const CONSERVED = `${SPEED}
  D = rho * W; S = enthalpy * W * ur; Sθ = enthalpy * W * uθ; Sφ = enthalpy * W * uφ
  tau = W^2 * e + u2 * (p + D / (1 + W))`;

const FLUX = `
  v = un / W; V = v - b
  D = V * U.D; S = V * U.S + p * n.r; Sθ = V * U.Sθ + p * n.θ; Sφ = V * U.Sφ + p * n.φ; tau = V * U.tau + p * v`;

/** Bounds on the sound waves, which are exact along n. `across` is the square of the part of Wv that lies in the face. */
const SPEEDS = `${SPEED}
  across = (1 - n.r) * ur^2 + (1 - n.θ) * uθ^2 + (1 - n.φ) * uφ^2
  flow = W * un * (1 - sound); wave = sqrt(sound) * (1 + across / 2); norm = W^2 - sound * u2
  slowest = (flow - wave) / norm - b; fastest = (flow + wave) / norm - b`;

/** The force of gravity along a coordinate. `d` has the derivatives along that. */
const GRAVITY = `${SPEED}
  force = 2 * lapse * psi6 * enthalpy * u2 * d.psi / psi - (D + tau + psi6 * p) * d.lapse + S * d.βr + Sθ * d.βθ + Sφ * d.βφ`;

/** Â is its spherical part, whose rr component is `bend`, and the rest. */
const SOURCES = `
  enthalpy = rho + e + p; inertia = lapse * psi6 * enthalpy; driveθ = -lapse * dθ.radiation; driveφ = -lapse * dφ.radiation
  shear = bend * (ur^2 - (uθ^2 + uφ^2) / 2) + Arr * (ur^2 - uφ^2) + Aθθ * (uθ^2 - uφ^2)
    + 2 * (Arθ * ur * uθ + Arφ * ur * uφ + Aθφ * uθ * uφ)
  workθ = uθ / (centroid * psi^2) * (driveθ / W - psi6 * enthalpy * W * dθ.lapse)
  workφ = uφ / (arm * psi^2) * (driveφ / W - psi6 * enthalpy * W * dφ.lapse)
  work = -S * dr.lapse / psi^4; heating = lapse * enthalpy * shear + workθ + workφ
  forceR = gravityR + inertia * (uθ^2 + uφ^2) / centroid
  forceθ = gravityθ + driveθ + inertia * uφ^2 * cotangent
  forceφ = gravityφ + driveφ`;

/** Without the factor ψ⁶, and with orthonormal momenta. */
export function conservedOf(state: Names): Values {
  const { D, S, Sθ, Sφ, tau } = define(CONSERVED, state);
  return { D, S, Sθ, Sφ, tau };
}

/** Through the faces across r, θ or φ, which move with the speed b. */
export function fluidAlong(axis: number, b: Expression): Law {
  const n = { r: Number(axis === 0), θ: Number(axis === 1), φ: Number(axis === 2) };
  const namesOf = (state: Values): Names => ({ ...state, n, b, un: [state.ur, state.uθ, state.uφ][axis] });
  return {
    conserved: conservedOf,
    flux(state) {
      const { D, S, Sθ, Sφ, tau } = define(FLUX, { ...namesOf(state), U: conservedOf(state) });
      return { D, S, Sθ, Sφ, tau };
    },
    speeds: (state) => define(SPEEDS, namesOf(state)),
  };
}

/**
 * Q: `forceR`, `forceθ` and `forceφ` on the covariant momenta, without the pressure; the `work` of gravity along the radius; and
 * the rest of the `heating`. A cell has its state, its metric, and the conserved fields with their factors of ψ. For each
 * coordinate, `slopes` has the derivatives of `lapse`, `psi`, `βr`, `βθ`, `βφ` and the pressure of trapped `radiation`.
 */
export function sourcesOf(cell: Names, slopes: readonly Values[]): Values {
  const [dr, dθ, dφ] = slopes;
  const [gravityR, gravityθ, gravityφ] = slopes.map((d) => define(GRAVITY, { ...cell, d }).force);
  return define(SOURCES, { ...cell, dr, dθ, dφ, gravityR, gravityθ, gravityφ });
}
