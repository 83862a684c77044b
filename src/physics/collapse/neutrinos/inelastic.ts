/** The exchange of neutrinos between groups by scattering. It keeps their number, and leads to Fermi–Dirac. */
import { NEUTRON_MASS } from "../../../core/units.js";
import type { Group } from "./moments.js";

/** A smaller one counts as 0, which keeps the numbers normal. */
const LEAST_BALANCE = 1e-100;

export class Redistribution {
  readonly #gains: Float64Array;
  readonly #occupied: Float64Array;
  readonly #relaxation: Float64Array;
  /** exp(−Δε/T) from each group to the one below. */
  readonly #boltzmann: Float64Array;
  /** For each pair of groups: the same between them, and what flows downwards. */
  readonly #balances: Float64Array;
  readonly #flows: Float64Array;

  constructor(count: number) {
    [this.#gains, this.#occupied, this.#relaxation, this.#boltzmann] = [0, 1, 2, 3].map(() => new Float64Array(count));
    [this.#balances, this.#flows] = [0, 1].map(() => new Float64Array((count * (count - 1)) / 2));
  }

  setTemperature(energies: Float64Array, T: number): void {
    const boltzmann = this.#boltzmann;
    const balances = this.#balances;
    for (let g = 1, row = 0; g < energies.length; row += g++) {
      boltzmann[g] = Math.exp((energies[g - 1] - energies[g]) / T);
      for (let below = g - 1, balance = 1; below >= 0; below--) {
        balance *= boltzmann[below + 1];
        if (balance < LEAST_BALANCE) balance = 0;
        balances[row + below] = balance;
      }
    }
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
    const relaxation = this.#relaxation;
    const balances = this.#balances;
    const flows = this.#flows;
    const gains = this.#gains;
    const count = groups.length;
    const perGroup = groups[1].states / groups[0].states;
    for (let g = 0, row = 0; g < count; row += g++) {
      const upper = Math.min(groups[g].N[i] / (scale * groups[g].states), 1);
      let own = 0;
      let room = path;
      for (let below = g - 1; below >= 0; below--) {
        const lower = occupied[below];
        const down = rates[row + below];
        const up = down * balances[row + below];
        room *= perGroup;
        flows[row + below] = down * upper * (1 - lower) - up * lower * (1 - upper);
        own += down * (1 - lower) + up * lower;
        relaxation[below] += room * (down * upper + up * (1 - upper));
      }
      occupied[g] = upper;
      relaxation[g] = path * own;
    }
    // Each flow is cut as an implicit step would cut it for the quicker of its two groups.
    const cuts = relaxation;
    for (let g = 0, row = 0; g < count; row += g++) {
      const full = scale * groups[g].states;
      const own = path / (1 + relaxation[g]);
      let lost = 0;
      for (let below = 0; below < g; below++) {
        const moved = full * flows[row + below] * Math.min(own, cuts[below]);
        lost += moved;
        gains[below] += moved;
      }
      cuts[g] = own;
      gains[g] = -lost;
    }
    let gained = 0;
    for (let g = 0; g < count; g++) {
      groups[g].N[i] += gains[g];
      gained += gains[g] * groups[g].energy;
    }
    return gained;
  }
}
