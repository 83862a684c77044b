/** A table in temperature, density and electron fraction, linear between its nodes. The heat is the index of the temperature. */

import { clamp } from "../../../core/numbers.js";
import { short } from "../../../core/text.js";
import { GRAM_PER_CM3, PER_KM2 } from "../../../core/units.js";
import type { Loop } from "../../../numerics/compiler/index.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { continuedSoundSpeedSquared, LOWEST_CONTINUED } from "../../eos/continuation.js";
import type { GeneralTable } from "../../eos/general/table.js";
import { loopInTable } from "./boxes.js";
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

/**
 * The heat moves from level to level until the wanted ε or s lies within one. Above the table, each adiabat goes on with
 * c_s² = `c2`, along which ε + p grows as ρ^(1 + c_s²). So ε and p/ρ are linear in their values at its end.
 */
const STATE = `
  growth = exp(c2 * max(beyond, 0)); dilution = min(highest / rho, 1); stiffening = c2 * (growth - dilution) / (1 + c2)
  ofEnergy = growth - stiffening; ofRatio = ofEnergy - dilution
  wanted = isAdiabatic > 0 ? K : eps
  low = isAdiabatic > 0 ? colder.entropy : ofEnergy - 1 + ofEnergy * colder.energy + ofRatio * colder.ratio
  high = isAdiabatic > 0 ? hotter.entropy : ofEnergy - 1 + ofEnergy * hotter.energy + ofRatio * hotter.ratio
  move = high < wanted & level < last.t ? 1 : low > wanted & level > 0 ? -1 : 0
  isLeft = isOutside | abs(move) > 0; isUnfinished = isLeft

  part = wanted > low & high >= low ? (wanted - low) / (high - low) : 0
  part = level >= last.t & rho > leastHeated ? part : min(part, 1)
  energy = colder.energy + part * (hotter.energy - colder.energy); ratio = colder.ratio + part * (hotter.ratio - colder.ratio)
  heat = isOutside ? heat : level + (isLeft ? move : part)
  eps = isLeft ? eps : ofEnergy - 1 + ofEnergy * energy + ofRatio * ratio
  K = isLeft ? K : colder.entropy + part * (hotter.entropy - colder.entropy)
  p = rho * max(dilution * ratio + stiffening * (1 + energy + ratio), 0)
  sound = beyond > 0 ? c2 * growth * (1 + energy + ratio) : part < 0.5 ? colder.stiffness : hotter.stiffness`;

const THERMAL = `
  part = heat - level; isUnfinished = isOutside; temperature = coldest + part * (hottest - coldest)
  potential = colder.potential + min(part, 1) * (hotter.potential - colder.potential)`;

class HotClosure implements Closure, Microphysics {
  readonly evaluate: Loop;
  readonly #table: HotTable;
  readonly #cells: FluidCells;
  readonly #fields: FluidCells["fields"];
  readonly #highest: number;
  readonly #isContinued: boolean;
  /** Above this density the matter goes on past its highest temperature, as it does in its last step. */
  readonly #leastHeated: number;

  constructor(table: HotTable, cells: FluidCells, isContinued: boolean) {
    const { states, logs, fractions, row, sheet } = table;
    const top = COLUMNS * ((logs.length - 1) * row + (fractions.length >> 2) * sheet);
    const c2 = continuedSoundSpeedSquared(
      states[top + STIFFNESS] / (1 + states[top + ENERGY] + states[top + PRESSURE]),
    );
    this.#table = table;
    this.#cells = cells;
    this.#fields = cells.fields;
    this.#highest = Math.exp(logs[logs.length - 1]);
    this.#isContinued = isContinued;
    this.#leastHeated = isContinued ? COLLAPSING : Number.POSITIVE_INFINITY;
    const columns = { energy: ENERGY, entropy: ENTROPY, ratio: PRESSURE, stiffness: STIFFNESS };
    this.evaluate = loopInTable(table, cells, columns, STATE, {
      c2,
      highest: this.#highest,
      leastHeated: this.#leastHeated,
    });
  }

  get microphysics(): Microphysics | undefined {
    return this.#table.mixture && this;
  }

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
    const t = this.#table.levelOf(heat);
    return Ts[t] + (heat - t) * (Ts[t + 1] - Ts[t]);
  }

  thermalStateAt(i: number): ThermalState {
    const { rho, Y, heat } = this.#fields;
    const table = this.#table;
    return {
      temperature: this.#temperature(heat[i]),
      neutrinoPotential: table.valueAt(table.states, COLUMNS, POTENTIAL, table.locate(rho[i], Y[i]), heat[i]),
    };
  }

  thermalLoop(temperature: Float64Array, potential: Float64Array): Loop {
    return loopInTable(this.#table, this.#cells, { potential: POTENTIAL }, THERMAL, { temperature, potential });
  }

  microstateAt(i: number): Microstate {
    const table = this.#table;
    const { states, mixture, temperatures: Ts, fractions: Ys, baryonMass } = table;
    const place = table.locate(this.#fields.rho[i], this.#fields.Y[i]);
    const heat = this.#fields.heat[i];
    const t = table.levelOf(heat);
    const read = (k: number): number => table.valueAt(mixture as Float32Array, MIXTURE_COLUMNS, k, place, heat);
    const state = (k: number, at: number, along?: number): number =>
      table.valueAt(states, COLUMNS, k, place, at, along);
    const perFraction = (k: number): number =>
      (state(k, heat, 1) - state(k, heat, 0)) / (Ys[place.y + 1] - Ys[place.y]);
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
  return {
    baryonMass,
    lowestDensity: Math.exp(logs[0]),
    continuedAbove: isContinued ? Math.exp(logs[logs.length - 1]) : undefined,
    fractions: [Ys[0], Ys[Ys.length - 1]],
    hasComposition: true,
    entropyOf(rho, T, Y) {
      const t = indexBelow(Ts, T);
      const heat = t + clamp((T - Ts[t]) / (Ts[t + 1] - Ts[t]), 0, 1);
      return table.valueAt(table.states, COLUMNS, ENTROPY, table.locate(rho, Y), heat);
    },
    closureOn: (cells) => new HotClosure(table, cells, isContinued),
  };
}
