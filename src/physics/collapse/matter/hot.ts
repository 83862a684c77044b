/** A table in temperature, density and electron fraction, linear between its nodes. The heat is the index of the temperature. */

import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { GRAM_PER_CM3, PER_KM2 } from "../../../core/units.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { continuedSoundSpeedSquared, LOWEST_CONTINUED } from "../../eos/continuation.js";
import type { GeneralTable } from "../../eos/general/table.js";
import {
  COLUMNS,
  ENERGY,
  ENTROPY,
  HotTable,
  MIXTURE,
  MIXTURE_COLUMNS,
  POTENTIAL,
  PRESSURE,
  STIFFNESS,
} from "./hot-table.js";
import type { Closure, FluidCells, Matter, Microphysics, Microstate, ThermalState } from "./matter.js";

/** Truncation can leave a cold cell a little short of energy. It is outside the table only beyond this part of its rest mass. */
const ENERGY_DEFICIT = 0.02;
/** Matter so dense leaves the temperatures of a table only on its way into a hole. */
const COLLAPSING = (1e14 * GRAM_PER_CM3) / PER_KM2;
/** What may lie beyond the ends of the electron fractions. */
const FRACTION_SLACK = 1e-4;

/** The interval of an axis that holds a value, or the nearest, by steps from a guess. */
function hunt(axis: Float64Array, value: number, guess: number): number {
  let i = guess;
  while (i < axis.length - 2 && axis[i + 1] <= value) i++;
  while (i > 0 && axis[i] > value) i--;
  return i;
}

/** The places of some cells in a table. Each keeps the column of temperatures that it was last found in. */
class Places {
  /** The node at the lowest temperature, the parts of the steps in ln ρ and Y, and ln ρ over that of the table's end. */
  readonly corner: Int32Array;
  readonly across: Float64Array;
  readonly along: Float64Array;
  readonly beyond: Float64Array;
  readonly fractionIndex: Int32Array;
  readonly #densityIndex: Int32Array;
  readonly #table: HotTable;

  constructor(table: HotTable, length: number) {
    this.#table = table;
    [this.corner, this.fractionIndex, this.#densityIndex] = [0, 1, 2].map(() => new Int32Array(length));
    [this.across, this.along, this.beyond] = [0, 1, 2].map(() => new Float64Array(length));
  }

  locate(first: number, end: number, rho: Float64Array, Y: Float64Array): void {
    const { logs, fractions, row, sheet } = this.#table;
    for (let i = first; i < end; i++) {
      const log = Math.log(rho[i]);
      const n = hunt(logs, log, this.#densityIndex[i]);
      const y = hunt(fractions, Y[i], this.fractionIndex[i]);
      const across = (log - logs[n]) / (logs[n + 1] - logs[n]);
      const along = (Y[i] - fractions[y]) / (fractions[y + 1] - fractions[y]);
      this.#densityIndex[i] = n;
      this.fractionIndex[i] = y;
      this.corner[i] = n * row + y * sheet;
      this.across[i] = clamp(across, 0, 1);
      this.along[i] = clamp(along, 0, 1);
      this.beyond[i] = log - logs[logs.length - 1];
    }
  }

  /** The lower temperature of the interval that a heat lies in. */
  level(heat: number): number {
    return Math.min(heat | 0, this.#table.row - 2);
  }

  /** The entry `k` of `width` at a heat, and at a part `along` of the step in Y. */
  valueAt(values: Float32Array, width: number, k: number, i: number, heat: number, along = this.along[i]): number {
    const t = this.level(heat);
    const part = Math.min(heat - t, 1);
    const across = this.across[i];
    const a = width * (this.corner[i] + t) + k;
    const b = a + width * this.#table.row;
    const c = a + width * this.#table.sheet;
    const d = b + width * this.#table.sheet;
    const colder =
      (1 - along) * ((1 - across) * values[a] + across * values[b]) +
      along * ((1 - across) * values[c] + across * values[d]);
    const hotter =
      (1 - along) * ((1 - across) * values[a + width] + across * values[b + width]) +
      along * ((1 - across) * values[c + width] + across * values[d + width]);
    return colder + part * (hotter - colder);
  }
}

class HotClosure implements Closure, Microphysics {
  readonly #table: HotTable;
  readonly #fields: FluidCells["fields"];
  readonly #places: Places;
  readonly #highest: number;
  readonly #isContinued: boolean;
  /** Above this density the matter goes on past its highest temperature, as it does in its last step. */
  readonly #leastHeated: number;
  /** Above the table, each adiabat goes on with this c_s², along which ε + p grows as ρ^(1 + c_s²). */
  readonly #soundAbove: number;

  constructor(table: HotTable, { fields, length }: FluidCells, isContinued: boolean) {
    const { states, logs, fractions, row, sheet } = table;
    const top = COLUMNS * ((logs.length - 1) * row + (fractions.length >> 2) * sheet);
    this.#table = table;
    this.#fields = fields;
    this.#places = new Places(table, length);
    this.#highest = Math.exp(logs[logs.length - 1]);
    this.#isContinued = isContinued;
    this.#leastHeated = isContinued ? COLLAPSING : Number.POSITIVE_INFINITY;
    this.#soundAbove = continuedSoundSpeedSquared(
      states[top + STIFFNESS] / (1 + states[top + ENERGY] + states[top + PRESSURE]),
    );
  }

  get microphysics(): Microphysics | undefined {
    return this.#table.mixture && this;
  }

  readonly evaluate = (first: number, end: number): void => {
    const { rho, Y, eps, K, p, sound, heat, isAdiabatic } = this.#fields;
    const { states } = this.#table;
    const { corner, across, along, beyond } = this.#places;
    const row = COLUMNS * this.#table.row;
    const sheet = COLUMNS * this.#table.sheet;
    const last = this.#table.row - 2;
    const cs2 = this.#soundAbove;
    this.#places.locate(first, end, rho, Y);
    for (let i = first; i < end; i++) {
      const w3 = across[i] * along[i];
      const w2 = along[i] - w3;
      const w1 = across[i] - w3;
      const w0 = 1 - w1 - w2 - w3;
      // Above the table, ε and p/ρ are linear in their values at its end.
      const growth = beyond[i] > 0 ? Math.exp(cs2 * beyond[i]) : 1;
      const dilution = beyond[i] > 0 ? Math.exp(-beyond[i]) : 1;
      const stiffening = beyond[i] > 0 ? (cs2 * (growth - dilution)) / (1 + cs2) : 0;
      const ofEnergy = growth - stiffening;
      const ofPressure = ofEnergy - dilution;
      const isByEntropy = isAdiabatic[i] > 0;
      const wanted = isByEntropy ? K[i] : eps[i];
      let t = Math.min(heat[i] | 0, last);
      let direction = 0;
      for (;;) {
        const a = COLUMNS * (corner[i] + t);
        const b = a + row;
        const c = a + sheet;
        const d = b + sheet;
        // ε, s and p/ρ at this temperature and at the next. They are written out, since this is the hottest loop.
        const e0 = w0 * states[a] + w1 * states[b] + w2 * states[c] + w3 * states[d];
        const s0 = w0 * states[a + 1] + w1 * states[b + 1] + w2 * states[c + 1] + w3 * states[d + 1];
        const p0 = w0 * states[a + 2] + w1 * states[b + 2] + w2 * states[c + 2] + w3 * states[d + 2];
        const e1 = w0 * states[a + 5] + w1 * states[b + 5] + w2 * states[c + 5] + w3 * states[d + 5];
        const s1 = w0 * states[a + 6] + w1 * states[b + 6] + w2 * states[c + 6] + w3 * states[d + 6];
        const p1 = w0 * states[a + 7] + w1 * states[b + 7] + w2 * states[c + 7] + w3 * states[d + 7];
        const low = isByEntropy ? s0 : ofEnergy - 1 + ofEnergy * e0 + ofPressure * p0;
        const high = isByEntropy ? s1 : ofEnergy - 1 + ofEnergy * e1 + ofPressure * p1;
        if (high < wanted && t < last && direction >= 0) direction = 1;
        else if (low > wanted && t > 0 && direction <= 0) direction = -1;
        else {
          const most = t === last && rho[i] > this.#leastHeated ? Number.POSITIVE_INFINITY : 1;
          const part = wanted <= low ? 0 : Math.min((wanted - low) / (high - low) || 0, most);
          const energy = e0 + part * (e1 - e0);
          const ratio = p0 + part * (p1 - p0);
          const k = part < 0.5 ? STIFFNESS : COLUMNS + STIFFNESS;
          heat[i] = t + part;
          eps[i] = ofEnergy - 1 + ofEnergy * energy + ofPressure * ratio;
          K[i] = s0 + part * (s1 - s0);
          p[i] = rho[i] * Math.max(dilution * ratio + stiffening * (1 + energy + ratio), 0);
          sound[i] =
            beyond[i] > 0
              ? cs2 * growth * (1 + energy + ratio)
              : w0 * states[a + k] + w1 * states[b + k] + w2 * states[c + k] + w3 * states[d + k];
          break;
        }
        t += direction;
      }
    }
  };

  isContinuedAt(i: number): boolean {
    return this.#fields.rho[i] > this.#highest || this.#fields.heat[i] > this.#table.row - 1;
  }

  isSuspect(): boolean {
    return true;
  }

  faultAt(i: number, energy: number): string | undefined {
    const { rho, Y, eps, heat, isAdiabatic } = this.#fields;
    const { temperatures: Ts, fractions: Ys } = this.#table;
    const highest = this.#highest;
    if (rho[i] > highest && !this.#isContinued)
      return `the table ends at ${short((highest * PER_KM2) / GRAM_PER_CM3, 4)} g/cm³`;
    if (Y[i] < Ys[0] - FRACTION_SLACK || Y[i] > Ys[Ys.length - 1] + FRACTION_SLACK)
      return `the table has electron fractions from ${short(Ys[0])} to ${short(Ys[Ys.length - 1])}`;
    if (heat[i] >= Ts.length - 1 && rho[i] > 1e-7 * highest && rho[i] <= this.#leastHeated)
      return `the table ends at ${short(Ts[Ts.length - 1], 4)} MeV`;
    if (Number.isNaN(eps[i])) return "the table has no row there";
    return isAdiabatic[i] <= 0 && energy < eps[i] - ENERGY_DEFICIT && rho[i] > 1e-4 * highest
      ? `the table has no matter colder than ${short(Ts[0], 4)} MeV. Too few --cells can cause that`
      : undefined;
  }

  #temperature(heat: number): number {
    const Ts = this.#table.temperatures;
    const t = this.#places.level(heat);
    return Ts[t] + (heat - t) * (Ts[t + 1] - Ts[t]);
  }

  thermalStateAt(i: number): ThermalState {
    const heat = this.#fields.heat[i];
    return {
      temperature: this.#temperature(heat),
      neutrinoPotential: this.#places.valueAt(this.#table.states, COLUMNS, POTENTIAL, i, heat),
    };
  }

  fillThermal(first: number, end: number, temperature: Float64Array, potential: Float64Array): void {
    const { heat } = this.#fields;
    for (let i = first; i < end; i++) {
      temperature[i] = this.#temperature(heat[i]);
      potential[i] = this.#places.valueAt(this.#table.states, COLUMNS, POTENTIAL, i, heat[i]);
    }
  }

  microstateAt(i: number): Microstate {
    const { states, mixture, temperatures: Ts, fractions: Ys, baryonMass } = this.#table;
    const places = this.#places;
    const heat = this.#fields.heat[i];
    const t = places.level(heat);
    const y = places.fractionIndex[i];
    const read = (k: number): number => places.valueAt(mixture as Float32Array, MIXTURE_COLUMNS, k, i, heat);
    const state = (k: number, at: number, along?: number): number => places.valueAt(states, COLUMNS, k, i, at, along);
    const perFraction = (k: number): number => (state(k, heat, 1) - state(k, heat, 0)) / (Ys[y + 1] - Ys[y]);
    const nuclei = read(MIXTURE.nuclei);
    const bound = read(MIXTURE.bound);
    return {
      temperature: this.#temperature(heat),
      neutrinoPotential: state(POTENTIAL, heat),
      baryonDensity: (this.#fields.rho[i] * PER_KM2) / baryonMass,
      electronPotential: read(MIXTURE.electronPotential),
      neutrons: Math.exp(read(MIXTURE.logNeutrons)),
      protons: Math.exp(read(MIXTURE.logProtons)),
      alphas: read(MIXTURE.alphas),
      bound,
      massNumber: bound / nuclei || 0,
      charge: read(MIXTURE.charge) / nuclei || 0,
      heatCapacity: (baryonMass * (state(ENERGY, t + 1) - state(ENERGY, t))) / (Ts[t + 1] - Ts[t]),
      energyPerFraction: baryonMass * perFraction(ENERGY),
      potentialPerFraction: perFraction(POTENTIAL),
    };
  }
}

export function hotMatter(given: GeneralTable): Matter {
  const table = new HotTable(given.data);
  const { temperatures: Ts, logs, fractions: Ys, baryonMass } = table;
  const isContinued = given.baryonDensities[logs.length - 1] >= LOWEST_CONTINUED;
  const place = new Places(table, 1);
  return {
    baryonMass,
    lowestDensity: Math.exp(logs[0]),
    continuedAbove: isContinued ? Math.exp(logs[logs.length - 1]) : undefined,
    fractions: [Ys[0], Ys[Ys.length - 1]],
    hasComposition: true,
    entropyOf(rho, T, Y) {
      place.locate(0, 1, Float64Array.of(rho), Float64Array.of(Y));
      const t = indexBelow(Ts, T);
      return place.valueAt(table.states, COLUMNS, ENTROPY, 0, t + clamp((T - Ts[t]) / (Ts[t + 1] - Ts[t]), 0, 1));
    },
    closureOn: (cells) => new HotClosure(table, cells, isContinued),
  };
}
