/** The matter of a star in a slice, which keeps its equation of state in its own terms. Units have G = c = M☉ = 1. */

import { ATOMIC_MASS_UNIT, PER_SOLAR_MASS2 } from "../../core/units.js";
import { concatenate } from "../../numerics/allocation.js";
import { compileExpressions } from "../../numerics/compiler/evaluator.js";
import { type Expression, formula, variable } from "../../numerics/compiler/index.js";
import { type PiecesData, read } from "../../numerics/compiler/readings.js";
import { evenGrid, geometricGrid } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { ENTHALPY_DENSITY, PRESSURE, powerSeries, segmentCount, segmentStart } from "../eos/segments.js";
import { COMPOSITION, type FieldName, type MatterTable } from "./slice.js";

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
  readonly #columns: readonly { readonly name: FieldName; readonly values: Float64Array }[];

  constructor(settings: FluidSettings, segments: Float64Array, composition: Float64Array) {
    const names = settings.composition ?? [];
    const rows = composition.length / (names.length + 1);
    this.#settings = settings;
    this.#segments = segments;
    this.#enthalpies = composition.subarray(0, rows);
    this.#columns = names.map((name, k) => ({
      name,
      values: composition.subarray((k + 1) * rows, (k + 2) * rows),
    }));
  }

  /** The fields by name. They are 0 where `isInside` is, or the enthalpy is not positive. */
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
    const when = formula`${h} > 0 ? ${isInside} : 0`;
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
      Object.entries(all).map(([name, value]) => [name, formula`${density} > 0 ? ${value} : 0`]),
    );
  }

  #describeColumn(column: Float64Array, h: Expression, when: Expression): Expression {
    const all = this.#enthalpies;
    const starts = all.subarray(0, -1);
    const values = Float64Array.from(
      [...starts].flatMap((start, i) => [column[i], (column[i + 1] - column[i]) / (all[i + 1] - start)]),
    );
    const within = formula`clamp(${h}, ${all[0]}, ${all[all.length - 1]})`;
    return read({ kind: "pieces", fields: 1, starts, terms: 2, values }, [within], when)[0];
  }

  /** By rising density. `reached` is the greatest enthalpy in the star. */
  tabulate(reached: number): MatterTable {
    const segments = this.#segments;
    const { maximumEnthalpy = Math.max(reached, segmentStart(segments, segmentCount(segments) - 1)), baryonMass } =
      this.#settings;
    const enthalpies = this.#enthalpies.length > 0 ? this.#enthalpies : tabulatedEnthalpies(maximumEnthalpy);
    const names: FieldName[] = ["rho", "eps", "press", ...this.#columns.map(({ name }) => name)];
    const h = variable();
    const fields = this.describe(h, [0, 0, 0], 1);
    const results = names.map((name) => fields[name] ?? 0);
    const values = compileExpressions(results, [h]).evaluate([enthalpies], enthalpies.length);
    const [density] = values;
    const columns = names.map((name, k) => [name, values[k].filter((_, i) => density[i] > 0)]);
    return { baryonMass, massPerBaryon: ATOMIC_MASS_UNIT, columns: Object.fromEntries(columns) };
  }
}
