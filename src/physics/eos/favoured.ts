/** Equations of state that compete at each chemical potential, where the one of the higher pressure wins. */
import { clamp } from "../../core/numbers.js";
import { findRoot } from "../../numerics/roots.js";
import { EosBuilder } from "./builder.js";
import type { Eos } from "./eos.js";

/** The step of a search in ln μ. */
const SEARCH_STEP = 0.01;
/** A lead in the pressure below this part of ε + p is the rounding of the matter. */
const LEAST_LEAD = 1e-10;

/** That of the nearest end, if the chemical potential lies outside the matter. */
export function enthalpyAt(eos: Eos, potential: number): number {
  return clamp(Math.log(potential / eos.surface.chemicalPotential), 0, eos.maximumEnthalpy);
}

export function highestPotential(eos: Eos): number {
  return eos.chemicalPotential(eos.maximumEnthalpy);
}

/** The first chemical potential between two at which a function turns positive. It must be negative somewhere before. */
export function firstRise(f: (potential: number) => number, from: number, to: number): number | undefined {
  for (let low = from, atLow = f(low); low < to; ) {
    const high = Math.min(low * (1 + SEARCH_STEP), to);
    const atHigh = f(high);
    if (atLow < 0 && atHigh >= 0) return findRoot(f, { low, high, atLow, atHigh }, 1e-11);
    low = high;
    atLow = atHigh;
  }
  return undefined;
}

/** `low` up to a chemical potential, and `high` from there on. */
export function joinAt(low: Eos, high: Eos, potential: number): EosBuilder {
  const builder = EosBuilder.above(low, enthalpyAt(low, potential));
  builder.copyMatter(high, enthalpyAt(high, potential));
  return builder;
}

/** Where two take over from each other, above a chemical potential at which the first is favoured. */
export function findTakeovers(first: Eos, second: Eos, from: number): number[] {
  const to = Math.min(highestPotential(first), highestPotential(second));
  const lead = (potential: number): number => {
    const h = enthalpyAt(first, potential);
    const rival = enthalpyAt(second, potential);
    const margin = LEAST_LEAD * first.enthalpyDensity(h);
    return (rival > 0 ? second.pressure(rival) : 0) - first.pressure(h) - margin;
  };
  const potential = firstRise(lead, from, to);
  return potential === undefined ? [] : [potential, ...findTakeovers(second, first, potential)];
}

/** The first up to the first takeover, then the second, and so on in turn. It keeps the remarks of the first. */
export function alternate(first: Eos, second: Eos, takeovers: readonly number[]): Eos {
  return takeovers.reduce(
    (eos, potential, k) => joinAt(eos, k % 2 === 0 ? second : first, potential).finish(eos.name),
    first,
  );
}
