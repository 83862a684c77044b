/** Evaluates a configuration, and the equations of its theory. */

import { projectFluid } from "../spacetime/projected-fluid.js";
import { type Configuration, computeKinematics, listUnknowns, type Theory } from "./configuration.js";
import { conformallyFlat } from "./theories/conformally-flat.js";
import { dirac } from "./theories/dirac.js";
import { einsteinMaxwell } from "./theories/maxwell.js";
import { quasiIsotropic } from "./theories/quasi-isotropic.js";
import type { Equations, State } from "./theories/theory.js";

const EQUATIONS: Readonly<Record<Theory, Equations>> = {
  qi: quasiIsotropic,
  magnetised: einsteinMaxwell,
  xcfc: conformallyFlat,
  fcf: dirac,
};

export function computeState(star: Configuration, withBaryons = false): State & { sources: Float64Array[] } {
  const { space } = star;
  const kinematics = computeKinematics(star);
  const state = {
    star,
    kinematics,
    fluid: projectFluid(star.eos, star.ends, space.grid, kinematics.enthalpy, { withBaryons }),
    derivatives: listUnknowns(star).map(({ dimension, parity }, k) =>
      space.derivatives(star.potentials[k], dimension, parity),
    ),
  };
  const { fluid, derivatives } = state;
  return { star, kinematics, fluid, derivatives, sources: EQUATIONS[star.theory](state) };
}
