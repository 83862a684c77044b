/** A run in time as a batch, so that it has a run folder, progress and `hartle resume` like any other. */
import { type Table, tableOf } from "../formats/results/table.js";
import { type Simulation, stretchOf } from "../numerics/simulation.js";
import { type Batch, EXECUTION } from "./batch.js";
import type { Schema } from "./parameters.js";

export const CHECKPOINTS = {
  runDir: { ...EXECUTION.runDir, help: "the folder that keeps the checkpoints, for status and resume" },
} as const satisfies Schema;

export const SNAPSHOTS = {
  type: "text",
  value: "FILE",
  incidental: true,
  saves: "table",
  help: "also save the fields at several times, such as in a file that ends in .h5",
} as const satisfies Schema[string];

export function tableOfColumns(
  name: string,
  columns: Readonly<Record<string, Float64Array>>,
  units: Readonly<Record<string, string>> = {},
): Table {
  return tableOf(
    name,
    Object.keys(columns).map((key) => ({ name: key, unit: units[key] })),
    Object.values(columns),
  );
}

const MOST_CHECKPOINTS = 50;

/**
 * The inputs must have been opened. `variant` names the layout of the state, and changes with it, so that no run goes on
 * from a state that it would misread.
 */
export function batchOf(simulation: Simulation, variant: string): Batch {
  return {
    items: simulation.samples,
    chunkSize: Math.ceil(simulation.samples / MOST_CHECKPOINTS),
    variant,
    isSequential: true,
    openInputs: () => Promise.resolve(),
    compute: (first, end, before) => Promise.resolve(stretchOf(simulation, first, end, before)),
  };
}
