/** The rows that go into a file, fitted to the interpolation of the code that will read it. */

import { clamp } from "../../../core/numbers.js";
import { linear } from "../../../numerics/interpolation.js";
import type { Eos } from "../../../physics/eos/eos.js";
import type { OtherColumns, Rows } from "../../../physics/eos/rows.js";

/** One row in MeV/fm³ and fm⁻³, with its enthalpy. */
export interface Row {
  readonly e: number;
  readonly p: number;
  readonly n: number;
  readonly h: number;
}

/** The part by which the pressure is raised across a transition, where it must strictly rise. Hartle reads that as level. */
const NUDGE = 1e-10;
/** In ln p. RNS lays a cubic through every four rows, which rings without bound where two are far closer than the rest. */
const RNS_NARROWEST = 1e-3;

export function completeRows(eos: Eos, { energyDensity, pressure, baryonDensity: own }: Rows): Row[] {
  // Other codes index by the baryon density, so a table's own is kept only if it strictly rises.
  const baryonDensity = own?.every((n, i) => n > (own[i - 1] ?? 0)) ? own : undefined;
  return Array.from(energyDensity, (e, i) => {
    const h = eos.enthalpyAtPressure(pressure[i]);
    return { e, p: pressure[i], n: baryonDensity?.[i] ?? (e + pressure[i]) / eos.chemicalPotential(h), h };
  });
}

export function nudged(rows: readonly Row[]): Row[] {
  return rows.map((row, i) => {
    const raise = row.p === rows[i - 1]?.p ? NUDGE * row.p : 0;
    return { ...row, p: row.p + raise, h: row.h + raise / (row.e + row.p) };
  });
}

/** The matter at a pressure beside a row, with its baryons counted as that row counts them. */
function rowBeside(eos: Eos, row: Row, p: number): Row {
  const h = eos.enthalpyAtPressure(p);
  const e = eos.energyDensity(h);
  return { e, p, h, n: (row.n * (e + p) * Math.exp(row.h - h)) / (row.e + row.p) };
}

/**
 * LALSimulation lays one spline through all rows, which would ring without bound beside a transition.
 * Rows at geometrically growing distances from its edge, towards the next row, let that die away.
 */
function flank(eos: Eos, edge: Row, next: Row): Row[] {
  const reach = next.p / edge.p - 1;
  const rowAt = (part: number): Row => rowBeside(eos, edge, edge.p * (1 + Math.sign(reach) * part));
  // Closer than this, the rounding of the matter's own fit would put the rows out of order.
  const closest = Math.min(1e-5, 0.5 * Math.abs(reach));
  const anchor = rowAt(closest);
  const rows: Row[] = [];
  for (let part = 1.5 * NUDGE; part < 0.6 * Math.abs(reach); part *= 1.6) {
    const mix = (key: keyof Row): number => edge[key] + ((anchor[key] - edge[key]) * part) / closest;
    rows.push(part > closest ? rowAt(part) : { e: mix("e"), p: mix("p"), n: mix("n"), h: mix("h") });
  }
  return rows;
}

export function withFlanks(eos: Eos, level: readonly Row[]): Row[] {
  const rows = nudged(level);
  const jumpsAbove = (i: number): boolean => rows[i + 1]?.p < rows[i]?.p * (1 + 2 * NUDGE);
  return rows.flatMap((row, i) => {
    if (jumpsAbove(i) && i > 0) return [...flank(eos, row, rows[i - 1]).reverse(), row];
    return jumpsAbove(i - 1) && rows[i + 1] && !jumpsAbove(i + 1) ? [row, ...flank(eos, row, rows[i + 1])] : [row];
  });
}

/** Rows at nearly one pressure, or a single row. */
interface Cluster {
  readonly low: Row;
  readonly high: Row;
}

function clusters(rows: readonly Row[]): Cluster[] {
  const found: Cluster[] = [];
  for (const row of rows) {
    const last = found.at(-1);
    if (last && Math.log(row.p / last.high.p) < RNS_NARROWEST && Math.log(row.p / last.low.p) < 10 * RNS_NARROWEST)
      found[found.length - 1] = { low: last.low, high: row };
    else found.push({ low: row, high: row });
  }
  return found;
}

/** For RNS: each cluster of rows at nearly one pressure becomes one step, about as wide as those beside it. */
export function spreadTransitions(eos: Eos, rows: readonly Row[]): Row[] {
  const all = clusters(rows);
  const isInner = (i: number): boolean => i > 0 && i < all.length - 1;
  const isTransition = (i: number): boolean => isInner(i) && all[i].low !== all[i].high;
  const stepAbove = (i: number): number => Math.log(all[i + 1].low.p / all[i].high.p);
  // A row close to one side of a transition would make its step far narrower than that on the other side.
  for (let i = 1; i < all.length - 1; i++) {
    while (isTransition(i)) {
      const below = stepAbove(i - 1);
      const above = stepAbove(i);
      const nearer = below < above ? i - 1 : i + 1;
      if (Math.min(below, above) > 0.5 * Math.max(below, above) || !isInner(nearer) || isTransition(nearer)) break;
      const widened = below < above ? below + stepAbove(i - 2) : above + stepAbove(i + 1);
      if (widened > 2 * Math.max(below, above)) break;
      all.splice(nearer, 1);
      if (nearer < i) i--;
    }
  }
  return all.flatMap(({ low, high }, i) => {
    if (!isTransition(i)) return [i === 0 ? high : low];
    // Moved alike to both sides, the step keeps the mean density of the transition.
    const shift = Math.exp(Math.min(stepAbove(i - 1), stepAbove(i)) / 3);
    return [rowBeside(eos, low, low.p / shift), rowBeside(eos, high, high.p * shift)];
  });
}

/** Columns beside an energy density, in any order of rows. */
export interface Carried {
  readonly energyDensity: Float64Array;
  readonly others: OtherColumns;
}

/** Their values at other rows: along straight lines in ε, and level beyond the ends. */
export function carry({ energyDensity, others }: Carried, rows: readonly Row[]): Map<string, number[]> {
  const order = [...energyDensity.keys()].sort((a, b) => energyDensity[a] - energyDensity[b]);
  const sorted = order.map((i) => energyDensity[i]);
  const exact = new Map(order.map((i) => [energyDensity[i], i]));
  const entries = Object.entries(others).map(([name, values]): [string, number[]] => {
    const along = order.map((i) => values[i]);
    const at = (e: number): number => linear(sorted, along, clamp(e, sorted[0], sorted[sorted.length - 1]));
    return [name, rows.map(({ e }) => values[exact.get(e) ?? -1] ?? at(e))];
  });
  return new Map(entries);
}
