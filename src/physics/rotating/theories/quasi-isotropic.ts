/** Einstein's equations in quasi-isotropic coordinates (Bonazzola, Gourgoulhon, Salgado & Marck 1993). */
import { temporaries } from "../../../numerics/scratch.js";
import { along, type Equations, noStresses, stressesAt } from "./theory.js";

export const quasiIsotropic: Equations = (state) => {
  const { lapse, arm } = state.kinematics;
  const [, , excess, zeta] = state.star.potentials;
  const [dNu, dOmega, dExcess] = state.derivatives;
  const [ofNu, ofOmega, ofExcess, ofZeta] = temporaries(4, lapse.length);
  const matter = noStresses();
  for (let n = 0; n < lapse.length; n++) {
    const NB = 1 + excess[n];
    const twisting = arm[n] * arm[n] * along(dOmega, dOmega, n);
    ofNu[n] = 0.5 * twisting - along(dNu, dExcess, n) / NB;
    ofOmega[n] = 4 * along(dOmega, dNu, n) - (3 * along(dOmega, dExcess, n)) / NB;
    ofExcess[n] = 0;
    ofZeta[n] = 0.75 * twisting - along(dNu, dNu, n);
    if (state.fluid.inertia[n] === 0) continue;
    const { energy, pressure, ram, drag } = stressesAt(n, state, matter);
    const A2 = Math.exp(2 * zeta[n]) / (lapse[n] * lapse[n]);
    ofNu[n] += A2 * (energy + 3 * pressure + ram);
    ofOmega[n] -= 4 * A2 * drag;
    ofExcess[n] = 4 * A2 * NB * pressure;
    ofZeta[n] += 2 * A2 * (pressure + ram);
  }
  return [ofNu, ofOmega, ofExcess, ofZeta];
};
