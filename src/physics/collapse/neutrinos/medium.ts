/** What the matter of a spherical flow is to its neutrinos: their opacities, its response, and their inelastic scattering. */
import { GRAM_PER_CM3, PER_KM2 } from "../../../core/units.js";
import { type Loop, parsePass } from "../../../numerics/compiler/index.js";
import type { Flow } from "../flow.js";
import type { Microphysics } from "../matter/matter.js";
import { ElectronKernels } from "./electrons.js";
import { Redistribution } from "./inelastic.js";
import type { Moments } from "./moments.js";
import { opacitiesOf, SHARED, targetsOf } from "./opacities.js";
import { FM_PER_KM, type Groups, SPECIES } from "./weak.js";

/** Below this density, electrons and their pairs are left out of the opacities. */
const THINNEST = (1e8 * GRAM_PER_CM3) / PER_KM2;
/** The least heat capacity per baryon, and the least ∂μ/∂Y in MeV, which a rough table might pass. */
const LEAST_RESPONSE = 1e-3;

const READ = [
  ...(["temperature", "baryonDensity", "electronPotential", "neutrinoPotential"] as const),
  ...(["neutrons", "protons", "alphas", "bound", "massNumber", "charge"] as const),
] as const;

const OPACITY = "absorption = FM_PER_KM * (absorbed + pairs); opacity = absorption + FM_PER_KM * scattering";
/** Across a face, the clearer of its cells counts. */
const DEPTH = "depth = (r - r[-1]) * psi^2 * (r > innermost ? min(opacity, opacity[-1]) : opacity)";

export class Medium {
  readonly #flow: Flow;
  readonly #microphysics: Microphysics;
  readonly #moments: Moments;
  readonly #energies: Float64Array;
  readonly #kernels: ElectronKernels;
  readonly #redistribution: Redistribution;
  readonly #own: Readonly<Record<(typeof READ | typeof SHARED)[number] | "innermost", Float64Array>>;
  /** For each energy, the opacity of heavy neutrinos to annihilation. */
  readonly #pairs: readonly Float64Array[];
  readonly #findTargets: Loop;
  readonly #findOpacities: readonly Loop[];

  constructor(flow: Flow, microphysics: Microphysics, moments: Moments, groups: Groups) {
    const { work, length, fields } = flow.cells;
    const { energies } = groups;
    const own = { ...work.arrays(length, ...READ, ...SHARED), ...work.arrays(1, "innermost") };
    const targets = targetsOf(own);
    this.#flow = flow;
    this.#microphysics = microphysics;
    this.#moments = moments;
    this.#energies = energies;
    this.#kernels = new ElectronKernels(groups);
    this.#redistribution = new Redistribution(energies.length);
    this.#own = own;
    this.#pairs = Array.from(energies, () => work.array(length));
    this.#findTargets = work.kernel([{ stores: SHARED.map((name) => [own[name], targets[name]]) }]);
    this.#findOpacities = Array.from(energies, (energy, g) => {
      const { electron, antielectron, heavy, scattering } = opacitiesOf(own, energy);
      const species = [electron, antielectron, heavy].map((absorbed, s) => {
        const pairs = SPECIES[s].leptons === 0 ? this.#pairs[g] : 0;
        return { ...fields, ...own, ...moments.bySpecies[s][g], absorbed, pairs, scattering, FM_PER_KM };
      });
      return work.kernel(
        [OPACITY, DEPTH].map((formulas) => ({ stores: species.flatMap((names) => parsePass(formulas, names).stores) })),
      );
    });
  }

  #read(i: number): void {
    const { perCapacity, energyPerFraction, potentialPerFraction } = this.#moments.fields;
    const state = this.#microphysics.microstateAt(i);
    for (const name of READ) this.#own[name][i] = state[name];
    perCapacity[i] = 1 / Math.max(state.heatCapacity, LEAST_RESPONSE);
    energyPerFraction[i] = state.energyPerFraction;
    potentialPerFraction[i] = Math.max(state.potentialPerFraction, LEAST_RESPONSE);
  }

  /** With the rates that the kernels have been moved to. */
  #scatter(i: number, rates: readonly Float64Array[], elapsed: number): void {
    const { cells, matter } = this.#flow;
    const { D, DK, S, tau, W, u, psi, psi6, lapsePsi } = cells.fields;
    const T = this.#own.temperature[i];
    const path = (FM_PER_KM * elapsed * lapsePsi[i]) / (psi[i] * W[i]);
    this.#redistribution.setTemperature(this.#energies, T);
    this.#redistribution.addRecoil(this.#energies, this.#own.onNucleons[i], rates);
    let gained = 0;
    for (let s = 0; s < SPECIES.length; s++)
      gained += this.#redistribution.apply(this.#moments.bySpecies[s], i, psi6[i] * W[i], rates[s], path);
    tau[i] -= (gained * W[i]) / matter.baryonMass;
    S[i] -= (gained * u[i] * psi[i] * psi[i]) / matter.baryonMass;
    DK[i] -= gained / (T + Math.abs(gained) / D[i]);
  }

  /** Renews the opacities and the response of the matter, and scatters inelastically for the time that has passed. */
  refresh(elapsed: number): void {
    const { first, end, fields } = this.#flow.cells;
    const { temperature, electronPotential, innermost } = this.#own;
    const kernels = this.#kernels;
    const pairs = this.#pairs;
    const rates = SPECIES.map((_, s) => kernels.values.subarray(pairs.length + s * kernels.pairs));
    for (let i = first; i < end; i++) this.#read(i);
    this.#findTargets(first, end);
    for (let i = first; i < end; i++) {
      const isDense = fields.rho[i] > THINNEST;
      if (isDense) kernels.moveTo(temperature[i], electronPotential[i]);
      for (let g = 0; g < pairs.length; g++) pairs[g][i] = isDense ? kernels.values[g] : 0;
      if (isDense) this.#scatter(i, rates, elapsed);
    }
    innermost[0] = fields.r[first];
    for (const findOpacities of this.#findOpacities) findOpacities(first, end);
  }
}
