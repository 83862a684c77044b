/** The state of a finite-volume run: one array, whose parts are declared by name. That array is its checkpoint. */
import type { Workspace } from "../compiler/index.js";

/** Its parts lie in this order, so a stored state is misread if a name is inserted or moved. */
export interface Declaration<C extends string, K extends string> {
  /** A value for each cell, which the fluxes and the sources change. */
  readonly conserved: readonly C[];
  /** Single numbers that are integrated in time with the cells. */
  readonly totals: readonly string[];
  /** A value for each cell that is only carried from step to step, such as the guess for a solver. */
  readonly kept: readonly K[];
  /** Single numbers that change only between steps. */
  readonly marks: readonly string[];
}

export interface State<C extends string, K extends string> {
  readonly whole: Float64Array;
  /** The conserved fields and the totals, and their rates of change. */
  readonly evolved: Float64Array;
  readonly rate: Float64Array;
  readonly totals: Float64Array;
  readonly totalRates: Float64Array;
  readonly marks: Float64Array;
  /** The rate of a conserved field has its name with `_t`. */
  readonly fields: Readonly<Record<C | K | `${C}_t`, Float64Array>>;
}

/** The index of each name. */
export function placesOf<const N extends string>(names: readonly N[]): Readonly<Record<N, number>> {
  return Object.fromEntries(names.map((name, place) => [name, place])) as Record<N, number>;
}

/** For `length` cells, ghosts included. */
export function allocateState<C extends string, K extends string>(
  work: Workspace,
  length: number,
  { conserved, totals, kept, marks }: Declaration<C, K>,
): State<C, K> {
  const cellsEnd = conserved.length * length;
  const evolvedEnd = cellsEnd + totals.length;
  const keptEnd = evolvedEnd + kept.length * length;
  const whole = work.array(keptEnd + marks.length);
  const rate = work.array(evolvedEnd);
  const parts = (all: Float64Array, names: readonly string[], suffix = ""): [string, Float64Array][] =>
    names.map((name, k) => [name + suffix, all.subarray(k * length, (k + 1) * length)]);
  const fields = [
    ...parts(whole, conserved),
    ...parts(rate, conserved, "_t"),
    ...parts(whole.subarray(evolvedEnd), kept),
  ];
  return {
    whole,
    evolved: whole.subarray(0, evolvedEnd),
    rate,
    totals: whole.subarray(cellsEnd, evolvedEnd),
    totalRates: rate.subarray(cellsEnd),
    marks: whole.subarray(keptEnd),
    fields: Object.fromEntries(fields) as State<C, K>["fields"],
  };
}
