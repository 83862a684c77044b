/** The exchange of neutrinos between groups by scattering. It keeps their number, and leads to Fermi–Dirac. */
import { NEUTRON_MASS } from "../../../core/units.js";
import type { Group } from "./moments.js";

export class Redistribution {
  readonly #gains: Float64Array;
  readonly #occupied: Float64Array;
  readonly #relaxation: Float64Array;
  /** exp(−Δε/T) from each group to the one below. */
  readonly #boltzmann: Float64Array;
  readonly #flows: Float64Array;

  constructor(count: number) {
    [this.#gains, this.#occupied, this.#relaxation, this.#boltzmann] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.#flows = new Float64Array((count * (count - 1)) / 2);
  }

  setTemperature(energies: Float64Array, T: number): void {
    for (let g = 1; g < energies.length; g++) this.#boltzmann[g] = Math.exp((energies[g - 1] - energies[g]) / T);
  }

  /**
   * Adds the recoil of nucleons to the rates of each species, as an exchange between neighbours that takes ε²(1 − cos θ)/m in each collision.
   * Without it, a shock would accelerate the few neutrinos above 100 MeV without end. `onNucleons` is their opacity over ε².
   */
  addRecoil(energies: Float64Array, onNucleons: number, rates: readonly Float64Array[]): void {
    for (let g = 1; g < energies.length; g++) {
      const loss = (onNucleons * energies[g] * energies[g] ** 2 * energies[g - 1]) / NEUTRON_MASS;
      const rate = loss / ((energies[g] - energies[g - 1]) * (1 - this.#boltzmann[g]));
      for (const ofSpecies of rates) ofSpecies[(g * (g + 1)) / 2 - 1] += rate;
    }
  }

  /**
   * Changes the groups of one species in the cell `i`, and returns the Σ εN that they gained. `rates` are those of
   * `ElectronKernels`, and `path` is the proper time in fm. A full group has `scale` times its `states`.
   */
  apply(groups: readonly Group[], i: number, scale: number, rates: Float64Array, path: number): number {
    const occupied = this.#occupied;
    const relaxation = this.#relaxation.fill(0);
    const flows = this.#flows;
    const count = groups.length;
    for (let g = 0; g < count; g++) occupied[g] = Math.min(groups[g].N[i] / (scale * groups[g].states), 1);
    const perGroup = groups[1].states / groups[0].states;
    for (let g = 1, row = 0; g < count; row += g++) {
      let balance = 1;
      let room = 1;
      for (let below = g - 1; below >= 0; below--) {
        balance = balance < 1e-100 ? 0 : balance * this.#boltzmann[below + 1];
        room *= perGroup;
        const rate = rates[row + below] * path;
        flows[row + below] =
          rate * (occupied[g] * (1 - occupied[below]) - balance * occupied[below] * (1 - occupied[g]));
        relaxation[g] += rate * (1 - occupied[below] + balance * occupied[below]);
        relaxation[below] += rate * room * (occupied[g] + balance * (1 - occupied[g]));
      }
    }
    // Each flow is cut as an implicit step would cut it for the quicker of its two groups.
    const gains = this.#gains.fill(0);
    for (let g = 1, row = 0; g < count; row += g++) {
      const full = scale * groups[g].states;
      for (let below = 0; below < g; below++) {
        const moved = (full * flows[row + below]) / (1 + Math.max(relaxation[g], relaxation[below]));
        gains[g] -= moved;
        gains[below] += moved;
      }
    }
    let gained = 0;
    for (let g = 0; g < count; g++) {
      groups[g].N[i] += gains[g];
      gained += gains[g] * groups[g].energy;
    }
    return gained;
  }
}
