/** Stars and cores, as profiles in the isotropic radius. */

import { clamp } from "../../core/numbers.js";
import { GRAM_PER_CM3, PER_KM2, SOLAR_MASS_KM } from "../../core/units.js";
import { linear } from "../../numerics/interpolation.js";
import { rungeKutta } from "../../numerics/runge-kutta.js";
import type { Eos } from "../eos/eos.js";
import { solveInterior } from "../stars/interior.js";
import { toIsotropic } from "../stars/isotropic.js";
import type { Profile } from "./flow.js";
import { electronFractionAt } from "./neutrinos/leakage.js";

/** A stellar core, from its centre outwards. */
export interface Progenitor {
  /** km */
  readonly radius: ArrayLike<number>;
  /** g/cm³ */
  readonly density: ArrayLike<number>;
  /** MeV */
  readonly temperature: ArrayLike<number>;
  /** km/s */
  readonly velocity: ArrayLike<number>;
  readonly electronFraction: ArrayLike<number>;
  /** Of each sphere, in rad/s. */
  readonly angularVelocity?: ArrayLike<number> | undefined;
}

/** A body in its areal radius, with the mass within each, in km. */
export interface Body {
  readonly radius: Float64Array;
  readonly mass: Float64Array;
  at(radius: number): Omit<ReturnType<Profile>, "psi">;
}

/** Its isotropic radius is that of a moment of time symmetry, so for a moving body ψ is only a guess. */
export function isotropicProfile({ radius, mass, at }: Body): { profile: Profile; surface: number } {
  const outer = radius[radius.length - 1];
  const whole = mass[mass.length - 1];
  const { radius: isotropic, psi: factors } = toIsotropic(radius, mass);
  const surface = isotropic[isotropic.length - 1];
  const profile: Profile = (r) => {
    const psi = r < surface ? linear(isotropic, factors, Math.max(r, isotropic[0])) : 1 + whole / (2 * r);
    const { rho, u, K, Y } = at(clamp(r * psi * psi, radius[0], outer));
    return r < surface ? { rho, u, K, Y, psi } : { rho: 0, u: 0, K, Y, psi };
  };
  return { profile, surface };
}

/** Its density is that of a static star times a factor. `stateOf` gives the entropy and the electrons at a baryon density. */
export function starBody(
  eos: Eos,
  centralEnthalpy: number,
  factor: number,
  baryonMass: number,
  stateOf: (n: number) => { K: number; Y: number },
): Body {
  const { radius, mass, baryonDensity } = solveInterior(eos, centralEnthalpy);
  const states = Array.from(baryonDensity, stateOf);
  const Ks = states.map(({ K }) => K);
  const Ys = states.map(({ Y }) => Y);
  const along = (values: ArrayLike<number>, R: number): number =>
    R < radius[radius.length - 1] ? linear(radius, values, R) : values[radius.length - 1];
  return {
    radius,
    mass: mass.map((each) => each * SOLAR_MASS_KM),
    at: (R) => ({
      rho: (factor * along(baryonDensity, R) * baryonMass) / PER_KM2,
      u: 0,
      K: along(Ks, R),
      Y: along(Ys, R),
    }),
  };
}

/** In MeV, at a density in g/cm³. The entropy of the built-in core is even. */
export function coreTemperature(density: number): number {
  return 0.7 * Math.cbrt(density / 1e10);
}

/** The polytrope of index 3 with a mass in M☉ and a central density in g/cm³. */
export function ironCore(mass: number, centralDensity: number): Progenitor {
  const step = 2e-3;
  const advance = rungeKutta(2);
  const state = Float64Array.of(1, 0);
  const thetas: number[] = [];
  for (; state[0] > 0; ) {
    thetas.push(state[0]);
    advance(
      (x, [theta, moment], rate) => rate.set([x > 0 ? -moment / (x * x) : 0, x * x * theta ** 3]),
      state,
      (thetas.length - 1) * step,
      thetas.length * step,
    );
  }
  const scale = Math.cbrt((mass * SOLAR_MASS_KM * PER_KM2) / (4 * Math.PI * state[1] * centralDensity * GRAM_PER_CM3));
  const density = thetas.map((theta) => centralDensity * theta ** 3);
  return {
    radius: thetas.map((_, i) => i * step * scale),
    density,
    temperature: density.map(coreTemperature),
    velocity: thetas.map(() => 0),
    electronFraction: density.map(electronFractionAt),
  };
}
