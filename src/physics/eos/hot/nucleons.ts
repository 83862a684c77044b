/** Uniform matter of neutrons and protons at a temperature, in MeV and fm. */
import { HBAR_C } from "../../../core/units.js";
import { listNucleons, MeanField } from "../nuclear/mean-field.js";
import { MeanFieldNucleons } from "../nuclear/mean-field-nucleons.js";
import type { Couplings } from "../nuclear/mesons.js";
import type { Nucleons } from "../nuclear/nucleons.js";
import { type SkyrmeForce, SkyrmeNucleons } from "../nuclear/skyrme.js";
import { HotFermiGas, ThermalPart } from "./fermi-gas.js";

/** The nucleons of a model, as they are stored with its cold matter. */
export type Interaction = { readonly couplings: Couplings } | { readonly force: SkyrmeForce };

/** It is moved to a state, and then read. Where the model has no such state, its values are NaN. */
export interface HotNucleons {
  readonly cold: Nucleons;
  /** It takes logarithms, since the protons between cold nuclei are fewer than any number can hold. */
  moveTo(temperature: number, logNeutrons: number, logProtons: number): void;
  readonly neutrons: number;
  readonly protons: number;
  /** With the masses. */
  readonly neutronPotential: number;
  readonly protonPotential: number;
  readonly pressure: number;
  readonly entropyDensity: number;
}

abstract class State {
  neutrons = 0;
  protons = 0;
  neutronPotential = 0;
  protonPotential = 0;
  pressure = 0;
  entropyDensity = 0;
}

/** Hot gases in the same fields. Antinucleons are left out. */
class HotMeanField extends State implements HotNucleons {
  readonly cold: Nucleons;
  readonly #gases = [new HotFermiGas(), new HotFermiGas()];
  readonly #field: MeanField;

  constructor(couplings: Couplings) {
    super();
    this.cold = new MeanFieldNucleons(couplings);
    this.#field = new MeanField(couplings, listNucleons(couplings), this.#gases);
  }

  moveTo(T: number, logNeutrons: number, logProtons: number): void {
    const field = this.#field;
    const gases = this.#gases;
    field.densities[0] = this.neutrons = gases[0].setState(T, logNeutrons).density;
    field.densities[1] = this.protons = gases[1].setState(T, logProtons).density;
    field.solve();
    this.neutronPotential = field.potentials[0];
    this.protonPotential = field.potentials[1];
    this.pressure = field.pressure;
    this.entropyDensity = this.neutrons * gases[0].entropy + this.protons * gases[1].entropy;
  }
}

/** The cold matter, and the thermal parts of two Newtonian gases with its effective masses (Lattimer & Swesty 1991). */
class HotSkyrme extends State implements HotNucleons {
  readonly cold: SkyrmeNucleons;
  readonly #ofNeutrons = new ThermalPart();
  readonly #ofProtons = new ThermalPart();

  constructor(force: SkyrmeForce) {
    super();
    this.cold = new SkyrmeNucleons(force);
  }

  moveTo(T: number, logNeutrons: number, logProtons: number): void {
    const { cold } = this;
    const neutrons = Math.exp(logNeutrons);
    const protons = Math.exp(logProtons);
    const n = neutrons + protons;
    const delta = Math.tanh(0.5 * (logNeutrons - logProtons));
    cold.setDensity(n);
    cold.setAsymmetry(delta);
    const { free, perDensity, perOwnDensity } = cold.kineticTerm;
    const neutronTerm = free + perDensity * n + perOwnDensity * neutrons;
    const protonTerm = free + perDensity * n + perOwnDensity * protons;
    const ofNeutrons = this.#ofNeutrons.moveTo(T, logNeutrons, HBAR_C ** 2 / (2 * neutronTerm), true);
    const ofProtons = this.#ofProtons.moveTo(T, logProtons, HBAR_C ** 2 / (2 * protonTerm), true);
    // The thermal parts of the kinetic densities τ.
    const neutronTau = (1.5 * neutrons * ofNeutrons.pressure) / neutronTerm;
    const protonTau = (1.5 * protons * ofProtons.pressure) / protonTerm;
    const shared = perDensity * (neutronTau + protonTau);
    const neutronField = shared + perOwnDensity * neutronTau;
    const protonField = shared + perOwnDensity * protonTau;
    const mean = cold.energy + cold.perLogDensity;
    this.neutrons = neutrons;
    this.protons = protons;
    this.neutronPotential =
      cold.masses[0] + mean + (1 - delta) * cold.perAsymmetry + ofNeutrons.potential + neutronField;
    this.protonPotential = cold.masses[1] + mean - (1 + delta) * cold.perAsymmetry + ofProtons.potential + protonField;
    this.pressure =
      n * cold.perLogDensity +
      neutrons * (ofNeutrons.pressure + neutronField) +
      protons * (ofProtons.pressure + protonField);
    this.entropyDensity = neutrons * ofNeutrons.entropy + protons * ofProtons.entropy;
  }
}

/** Those at T = 0, which need no tables. */
export function coldNucleons(interaction: Interaction): Nucleons {
  return "force" in interaction ? new SkyrmeNucleons(interaction.force) : new MeanFieldNucleons(interaction.couplings);
}

export function hotNucleons(interaction: Interaction): HotNucleons {
  return "force" in interaction ? new HotSkyrme(interaction.force) : new HotMeanField(interaction.couplings);
}
