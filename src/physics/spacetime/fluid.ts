/** The matter of a star in a slice, which keeps its equation of state in its own terms. Units have G = c = M☉ = 1. */

import { clamp } from "../../core/numbers.js";
import { ATOMIC_MASS_UNIT, PER_SOLAR_MASS2 } from "../../core/units.js";
import { concatenate } from "../../numerics/allocation.js";
import { type Expression, formula } from "../../numerics/compiler/index.js";
import { type PiecesData, read } from "../../numerics/compiler/readings.js";
import { evenGrid, geometricGrid, linear } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import {
  derivative,
  ENTHALPY_DENSITY,
  PRESSURE,
  powerSeries,
  segmentAt,
  segmentCount,
  segmentStart,
} from "../eos/segments.js";
import { COMPOSITION, type FieldName, type MatterTable, REST } from "./slice.js";

/** It is a part of the stored format. The last three are missing from its first version. */
export interface FluidSettings {
  /** At the surface, in MeV/fm³ and MeV. */
  readonly surfacePressure: number;
  readonly chemicalPotential: number;
  readonly maximumEnthalpy?: number;
  /** Of the star. */
  readonly baryonMass?: number | undefined;
  /** What the matter has of `COMPOSITION`. Its array holds some enthalpies, and then each of these there. */
  readonly composition?: readonly (typeof COMPOSITION)[number][];
}

/** The rows of a table are even in ln h from the first of these, and also even in h. No star comes near the second. */
const TABULATED = { from: 1e-8, to: 1.5, rows: 500 };

function tabulatedEnthalpies(top: number, jumps: readonly number[] = []): Float64Array {
  const last = Math.min(top, TABULATED.to);
  const sides = jumps.filter((h) => h < last).flatMap((h) => [h, h * (1 + 1e-9)]);
  const spread = [
    geometricGrid(TABULATED.from, 0.1 * last, TABULATED.rows),
    evenGrid(0.1 * last, last, TABULATED.rows),
  ];
  return Float64Array.from(new Set([...spread[0].subarray(0, -1), ...spread[1], ...sides])).sort();
}

/** What a slice keeps of some matter, beside its segments. Where Yₑ or T is not known, as in a joined crust, it takes the nearest value. */
export function storeFluid(eos: Eos, baryonMass: number): { settings: FluidSettings; composition: Float64Array } {
  const { surface, maximumEnthalpy, jumps } = eos;
  const enthalpies = tabulatedEnthalpies(
    maximumEnthalpy,
    jumps.map(({ enthalpy }) => enthalpy),
  );
  const states = Array.from(enthalpies, (h) => eos.composition(h));
  const known = {
    ye: states.map((state) => state?.fractions.electron),
    temperature: states.map((state) => state?.temperature),
  };
  const composition = COMPOSITION.filter((name) => known[name].some((value = 0) => value > 0));
  const columns = composition.map((name) => {
    let nearest = known[name].find((value) => value !== undefined) ?? 0;
    return Float64Array.from(known[name], (value) => {
      nearest = value ?? nearest;
      return nearest;
    });
  });
  const { pressure: surfacePressure, chemicalPotential } = surface;
  return {
    settings: {
      surfacePressure,
      chemicalPotential,
      maximumEnthalpy: Math.min(maximumEnthalpy, TABULATED.to),
      baryonMass,
      composition,
    },
    composition: concatenate(columns.length > 0 ? [enthalpies, ...columns] : []),
  };
}

export class Fluid {
  readonly #settings: FluidSettings;
  readonly #segments: Float64Array;
  readonly #enthalpies: Float64Array;
  /** With their places among the fields of the slice. */
  readonly #columns: readonly { readonly name: FieldName; readonly place: number; readonly values: Float64Array }[];

  constructor(
    settings: FluidSettings,
    segments: Float64Array,
    composition: Float64Array,
    fields: readonly FieldName[],
  ) {
    const names = settings.composition ?? [];
    const rows = composition.length / (names.length + 1);
    this.#settings = settings;
    this.#segments = segments;
    this.#enthalpies = composition.subarray(0, rows);
    this.#columns = names.map((name, k) => ({
      name,
      place: fields.indexOf(name),
      values: composition.subarray((k + 1) * rows, (k + 2) * rows),
    }));
  }

  /** Sets all but the velocity of a row from the enthalpy. It returns whether there is matter. */
  set(rows: Float64Array, at: number, h: number): boolean {
    const segments = this.#segments;
    const segment = segmentAt(segments, h);
    const offset = h - segmentStart(segments, segment);
    const pressure = this.#settings.surfacePressure + derivative(segments, segment, offset, PRESSURE);
    const inertia = derivative(segments, segment, offset, ENTHALPY_DENSITY);
    const density = (inertia * ATOMIC_MASS_UNIT) / (this.#settings.chemicalPotential * Math.exp(h));
    if (!(density > 0)) return false;
    rows[at + REST] = density / PER_SOLAR_MASS2;
    rows[at + REST + 1] = (inertia - pressure) / density - 1;
    rows[at + REST + 2] = pressure / PER_SOLAR_MASS2;
    for (const { place, values } of this.#columns)
      rows[at + place] = linear(this.#enthalpies, values, this.#withinTable(h));
    return true;
  }

  #withinTable(h: number): number {
    return clamp(h, this.#enthalpies[0], this.#enthalpies[this.#enthalpies.length - 1]);
  }

  /** The same as expressions, by name, with the velocity. They are 0 where `isInside` is, or the enthalpy is not positive. */
  describe(
    h: Expression,
    [velx, vely, velz]: readonly Expression[],
    isInside: Expression,
  ): Partial<Record<FieldName, Expression>> {
    const segments = this.#segments;
    const starts = Float64Array.from({ length: segmentCount(segments) }, (_, k) => segmentStart(segments, k));
    const series = Array.from(starts, (_, k) =>
      [PRESSURE, ENTHALPY_DENSITY].map((order) => powerSeries(segments, k, order)),
    );
    const state: PiecesData = {
      kind: "pieces",
      fields: 2,
      starts,
      terms: series[0][0].length,
      values: concatenate(series.flat()),
    };
    const when = formula`below(0, ${h}, ${isInside}, 0)`;
    const [excess, inertia] = read(state, [h], when);
    const pressure = formula`${this.#settings.surfacePressure} + ${excess}`;
    const density = formula`${inertia} * ${ATOMIC_MASS_UNIT / this.#settings.chemicalPotential} / exp(${h})`;
    const all = {
      rho: formula`${density} / ${PER_SOLAR_MASS2}`,
      eps: formula`(${inertia} - ${pressure}) / ${density} - 1`,
      press: formula`${pressure} / ${PER_SOLAR_MASS2}`,
      velx,
      vely,
      velz,
      ...Object.fromEntries(this.#columns.map(({ name, values }) => [name, this.#describeColumn(values, h, when)])),
    };
    return Object.fromEntries(
      Object.entries(all).map(([name, value]) => [name, formula`below(0, ${density}, ${value}, 0)`]),
    );
  }

  #describeColumn(column: Float64Array, h: Expression, when: Expression): Expression {
    const all = this.#enthalpies;
    const starts = all.subarray(0, -1);
    const values = Float64Array.from(
      [...starts].flatMap((start, i) => [column[i], (column[i + 1] - column[i]) / (all[i + 1] - start)]),
    );
    const within = formula`min(max(${h}, ${all[0]}), ${all[all.length - 1]})`;
    return read({ kind: "pieces", fields: 1, starts, terms: 2, values }, [within], when)[0];
  }

  /** By rising density. `reached` is the greatest enthalpy in the star. */
  tabulate(reached: number): MatterTable {
    const segments = this.#segments;
    const { maximumEnthalpy = Math.max(reached, segmentStart(segments, segmentCount(segments) - 1)), baryonMass } =
      this.#settings;
    const places = [REST, REST + 1, REST + 2, ...this.#columns.map(({ place }) => place)];
    const rows = Array.from(
      this.#enthalpies.length > 0 ? this.#enthalpies : tabulatedEnthalpies(maximumEnthalpy),
    ).flatMap((h) => {
      const row = new Float64Array(Math.max(...places) + 1);
      return this.set(row, 0, h) ? [row] : [];
    });
    const names = ["rho", "eps", "press", ...this.#columns.map(({ name }) => name)];
    const columns = places.map((place, k) => [names[k], Float64Array.from(rows, (row) => row[place])]);
    return { baryonMass, massPerBaryon: ATOMIC_MASS_UNIT, columns: Object.fromEntries(columns) };
  }
}
