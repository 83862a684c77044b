/** A general-purpose table in the form that a flow reads quickly: single precision, with the temperature running fastest. */

import { InputError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { PER_KM2 } from "../../../core/units.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { nuclearMixture } from "../../eos/general/composition.js";
import { Q, STORED, type TableData } from "../../eos/general/data.js";

/** The columns of the states: ε, s, p/ρ, ∂p/∂ρ along an adiabat, and μ_ν in MeV. */
export const ENERGY = 0;
export const ENTROPY = 1;
export const PRESSURE = 2;
export const STIFFNESS = 3;
export const POTENTIAL = 4;
export const COLUMNS = 5;

/** The columns of the mixture. Free nucleons, which vary by orders of magnitude, have their logarithms. */
export const MIXTURE = {
  logNeutrons: 0,
  logProtons: 1,
  alphas: 2,
  bound: 3,
  nuclei: 4,
  charge: 5,
  electronPotential: 6,
} as const;
export const MIXTURE_COLUMNS = 7;
const LEAST_FRACTION = 1e-30;

/** A node at the lowest temperature, the index of its fraction, and the parts of the steps from it in ln ρ and in Y. */
export type Place = Readonly<Record<"corner" | "y" | "across" | "along", number>>;

export class HotTable {
  readonly temperatures: Float64Array;
  /** ln ρ, in km⁻². */
  readonly logs: Float64Array;
  readonly fractions: Float64Array;
  readonly baryonMass: number;
  /** From a node to the next in the density, and in the fraction. */
  readonly row: number;
  readonly sheet: number;
  /** A node that the table lacks is NaN. */
  readonly states: Float32Array;
  /** Undefined if the table was read without its composition. */
  readonly mixture: Float32Array | undefined;

  constructor(data: TableData) {
    const { mesh, thermo, neutronMass } = data;
    if (mesh.dimension < 3 || !data.hasLeptons)
      throw new InputError(
        "a hot flow needs a table in temperature, density and charge fraction, with its electrons. Use its cold matter with a thermal part instead.",
        { parameter: "eos" },
      );
    const [Ts, ns, Ys] = mesh.axes.map(({ values }) => values);
    this.temperatures = Ts;
    this.logs = ns.map((n) => Math.log((n * neutronMass) / PER_KM2));
    this.fractions = Ys;
    this.baryonMass = neutronMass;
    this.row = Ts.length;
    this.sheet = Ts.length * ns.length;
    const states = new Float32Array(COLUMNS * mesh.size);
    const mixtureAt = nuclearMixture(data);
    const mixture = mixtureAt && new Float32Array(MIXTURE_COLUMNS * mesh.size);
    for (let t = 0, node = 0; t < Ts.length; t++)
      for (let n = 0; n < ns.length; n++)
        for (let y = 0; y < Ys.length; y++, node++) {
          const own = t + n * this.row + y * this.sheet;
          const from = STORED * node;
          states[COLUMNS * own + ENERGY] = thermo[from + Q.internal];
          states[COLUMNS * own + ENTROPY] = thermo[from + Q.entropy];
          states[COLUMNS * own + PRESSURE] = thermo[from + Q.pressure] / neutronMass;
          states[COLUMNS * own + POTENTIAL] = thermo[from + Q.lepton] * neutronMass;
          if (!mixture) continue;
          const { neutrons, protons, alphas, bound, massNumber, charge } = mixtureAt(node);
          const nuclei = bound / massNumber || 0;
          const at = MIXTURE_COLUMNS * own;
          mixture[at + MIXTURE.logNeutrons] = Math.log(neutrons + LEAST_FRACTION);
          mixture[at + MIXTURE.logProtons] = Math.log(protons + LEAST_FRACTION);
          mixture[at + MIXTURE.alphas] = alphas;
          mixture[at + MIXTURE.bound] = bound;
          mixture[at + MIXTURE.nuclei] = nuclei;
          mixture[at + MIXTURE.charge] = nuclei * charge;
          mixture[at + MIXTURE.electronPotential] = (thermo[from + Q.lepton] - thermo[from + Q.charge]) * neutronMass;
        }
    this.states = states;
    this.mixture = mixture;
    for (let node = 0; node < mesh.size; node++) states[COLUMNS * node + STIFFNESS] = this.#stiffnessAt(node);
  }

  /** The nearest place within the table. */
  locate(rho: number, Y: number): Place {
    const { logs, fractions } = this;
    const log = Math.log(rho);
    const n = indexBelow(logs, log);
    const y = indexBelow(fractions, Y);
    const across = clamp((log - logs[n]) / (logs[n + 1] - logs[n]), 0, 1);
    const along = clamp((Y - fractions[y]) / (fractions[y + 1] - fractions[y]), 0, 1);
    return { corner: n * this.row + y * this.sheet, y, across, along };
  }

  /** The lower temperature of the interval that a heat lies in. */
  levelOf(heat: number): number {
    return Math.min(heat | 0, this.row - 2);
  }

  /** The entry `k` of `width` at a heat, and at a part `along` of the step in Y. */
  valueAt(values: Float32Array, width: number, k: number, place: Place, heat: number, along = place.along): number {
    const { corner, across } = place;
    const t = this.levelOf(heat);
    const a = width * (corner + t) + k;
    const b = a + width * this.row;
    const c = a + width * this.sheet;
    const d = b + width * this.sheet;
    const colder =
      (1 - along) * ((1 - across) * values[a] + across * values[b]) +
      along * ((1 - across) * values[c] + across * values[d]);
    const hotter =
      (1 - along) * ((1 - across) * values[a + width] + across * values[b + width]) +
      along * ((1 - across) * values[c + width] + across * values[d + width]);
    return colder + Math.min(heat - t, 1) * (hotter - colder);
  }

  /** It only bounds the speeds of waves, so where the table is rough it errs upwards. */
  #stiffnessAt(node: number): number {
    const { states, row, logs } = this;
    const at = COLUMNS * node;
    const t = node % row;
    const n = Math.floor(node / row) % logs.length;
    const colder = at - COLUMNS * Math.min(t, 1);
    const hotter = at + COLUMNS * Math.min(row - 1 - t, 1);
    const below = Math.min(n, 1);
    const above = Math.min(logs.length - 1 - n, 1);
    const along = (k: number): number =>
      (states[at + above * row * COLUMNS + k] - states[at - below * row * COLUMNS + k]) /
      (logs[n + above] - logs[n - below]);
    const ratio = states[at + PRESSURE];
    const heating =
      (states[hotter + PRESSURE] - states[colder + PRESSURE]) / (states[hotter + ENERGY] - states[colder + ENERGY]);
    return Math.max(
      ratio + along(PRESSURE) + clamp(heating || 0, 0, 2) * Math.max(ratio - along(ENERGY), 0) || 0,
      Math.abs(ratio),
    );
  }
}
