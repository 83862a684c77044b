/** Whether the columns of a table belong together row by row, as the first law d(ε/n) = p dn/n² demands. */
import { InputError } from "../../../core/errors.js";
import { upperMedian } from "../../../numerics/quantiles.js";
import type { Grid } from "../grid.js";
import { type Candidate, sampleRows } from "./infer.js";
import { isRowCount } from "./labels.js";
import { LAYOUTS, matchLayout } from "./layouts.js";
import { breaksFirstLaw, matchesOuterCrust, showsNuclei } from "./plausibility.js";
import { describe, extractRows, flagsFor, listColumns, placeName, WORDS } from "./reading.js";
import { compressionWork } from "./specific-energy.js";

/** Above this p/ε, the rise of ε/n stands clear of the rounding of a table. */
const DENSE = 0.01;
/** The core is tested in this many stretches, so that a transition or a bad row spoils only one. */
const STRETCHES = 9;
const FEWEST_STRETCHES = 4;
/** A slip that misses the first law by less than this part moves no star by more than about as much. */
const HARMLESS_MISS = 0.005;
/** A column has slipped if moving it back leaves at most this part of the miss, and this miss. */
const CURED = { part: 0.2, miss: 0.05 };
/** A first step in the logarithm that is this many times the second does not belong to its column. */
const OUT_OF_LINE = 5;
/** cm⁻³: the baryon density of every core passes this. */
const RNS_BARYONS = 1e37;

type Triple = Record<"energyDensity" | "pressure" | "baryonDensity", Float64Array>;

/** The typical part by which the stretches between these rows miss the first law. The unit of n does not matter. */
function typicalMiss({ energyDensity: e, pressure: p, baryonDensity: n }: Triple, ends: readonly number[]): number {
  const misses = ends.slice(1).map((last, k) => {
    const first = ends[k];
    const work = compressionWork(n.subarray(first, last + 1), p.subarray(first, last + 1));
    const miss = Math.abs(Math.log((e[last] / n[last] - e[first] / n[first]) / work[last - first]));
    return Number.isNaN(miss) ? Number.MAX_VALUE : miss;
  });
  return upperMedian(misses);
}

/** The rows that bound the stretches of the core, with one to spare at each end of the table. */
function stretchEnds(e: Float64Array, p: Float64Array): number[] {
  const isDense = (pressure: number, i: number): boolean => i > 0 && i < p.length - 1 && pressure > DENSE * e[i];
  const first = p.findIndex(isDense);
  const steps = p.findLastIndex(isDense) - first;
  const count = Math.min(steps, STRETCHES);
  if (count < FEWEST_STRETCHES) return [];
  return Array.from({ length: count + 1 }, (_, k) => first + Math.round((k * steps) / count));
}

/** The column that obeys the first law only when it is moved by a row, and whether it stands too low in the file. */
function findSlip(triple: Triple, ends: readonly number[]): { quantity: keyof Triple; isLate: boolean } | undefined {
  const miss = typicalMiss(triple, ends);
  if (miss < HARMLESS_MISS) return undefined;
  for (const quantity of ["pressure", "energyDensity", "baryonDensity"] as const) {
    for (const isLate of [true, false]) {
      const values = triple[quantity];
      const moved = values.slice().copyWithin(isLate ? 0 : 1, isLate ? 1 : 0);
      const left = typicalMiss({ ...triple, [quantity]: moved }, ends);
      if (left < Math.min(CURED.part * miss, CURED.miss)) return { quantity, isLate };
    }
  }
  return undefined;
}

function slipped(grid: Grid, what: string, evidence: string): InputError {
  return new InputError(`${grid.name}: ${what}, ${evidence}. Move the column back, or make the table again.`);
}

/** A program that takes the count of rows for the first value of a column puts all its other values a row late. */
function requireCountOutside(grid: Grid, { reading }: Candidate): void {
  for (const [quantity, { index }] of listColumns(reading)) {
    const values = grid.columns[index];
    const isOutOfOrder = (values[1] - values[0]) * (values[2] - values[1]) < 0;
    const leaps = Math.abs(Math.log(values[1] / values[0])) > OUT_OF_LINE * Math.abs(Math.log(values[2] / values[1]));
    if (values[0] !== grid.declaredRows || !(isOutOfOrder || leaps)) continue;
    throw slipped(
      grid,
      `the ${WORDS[quantity]} in column ${index + 1} has slipped, and is one row late`,
      `since ${placeName(grid)} ${grid.places[0]} has the count of rows, ${values[0]}, in its place`,
    );
  }
}

/** Refuses a table in which one column has slipped against the others. */
export function requireAligned(grid: Grid, { reading, evidence }: Candidate): void {
  if (grid.columns.length < 3) return;
  const { columns, labels } = evidence;
  const { energyDensity, pressure } = extractRows(grid, columns, reading);
  const ends = stretchEnds(energyDensity, pressure);
  if (ends.length === 0) return;
  const used = listColumns(reading).map(([, { index }]) => index);
  // A slip may be the very reason why no baryon density was found.
  const possible = [...columns.keys()].filter(
    (k) => !used.includes(k) && (labels[k].quantity ?? "baryonDensity") === "baryonDensity" && !isRowCount(columns[k]),
  );
  for (const index of reading.baryonDensity ? [reading.baryonDensity.index] : possible) {
    const slip = findSlip({ energyDensity, pressure, baryonDensity: columns[index] }, ends);
    if (!slip) continue;
    const column = slip.quantity === "baryonDensity" ? { index } : (reading[slip.quantity] ?? reading.specificEnergy);
    throw slipped(
      grid,
      `the ${WORDS[slip.quantity]} in column ${(column?.index ?? index) + 1} has slipped, and is one row ${slip.isLate ? "late" : "early"}`,
      "since the columns obey the first law only when it is moved",
    );
  }
}

/** A table with the shape of RNS's may have its columns in another order only if its baryon density confirms that. */
function requireRnsOrder(grid: Grid, best: Candidate): void {
  const { reading, evidence, firstLaw } = best;
  const { width, baryonDensity } = LAYOUTS.rns;
  const isRns =
    grid.declaredRows !== undefined &&
    grid.columns.length === width &&
    evidence.labels.every(({ quantity }) => !quantity) &&
    listColumns(reading).every(([, { index }]) => index !== baryonDensity.index) &&
    grid.columns[baryonDensity.index].some((value) => value > RNS_BARYONS);
  if (!isRns || firstLaw === "holds" || matchLayout(reading, width)) return;
  throw new InputError(
    `${grid.name} has the shape of a table for RNS, but looks like matter only with ${describe(best)}, and its baryon density in column 4 then breaks the first law. Its columns are mixed up or have slipped. Make it again, or if it is meant so, give ${flagsFor(best)}`,
  );
}

/** An outer crust shows which column is the baryon density. A guess at the energy density must then fit that. */
function requireFittingBaryons(grid: Grid, best: Candidate): void {
  const { reading, evidence, sample } = best;
  const { columns, labels } = evidence;
  if (!reading.energyDensity || reading.baryonDensity || matchesOuterCrust(sample)) return;
  const { index } = reading.energyDensity;
  if (labels[index].quantity) return;
  const rows = sampleRows(columns[index], columns[reading.pressure.index]);
  const baryons = columns.findIndex((values, k) => {
    const n = rows.map((row) => values[row]);
    return k !== index && !labels[k].quantity && showsNuclei(n, sample.p) && breaksFirstLaw(sample, n);
  });
  if (baryons < 0) return;
  throw new InputError(
    `${grid.name} has a baryon density in column ${baryons + 1}, and no energy density that obeys the first law with it. Add a column with that, or if column ${index + 1} is one after all, give ${flagsFor(best)}`,
  );
}

/** Refuses a reading whose columns do not belong together. */
export function requireFirstLaw(grid: Grid, best: Candidate): void {
  requireAligned(grid, best);
  requireCountOutside(grid, best);
  requireRnsOrder(grid, best);
  requireFittingBaryons(grid, best);
}
