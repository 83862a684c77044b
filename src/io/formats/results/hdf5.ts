/** A table in HDF5: a dataset for each column, with its unit, and everything else in attributes of the root. */

import type { File } from "h5wasm";
import { clamp } from "../../../core/numbers.js";
import type { Hdf5Filler } from "../hdf5.js";
import type { Table } from "./table.js";

/** Numbers in a chunk of a grid. */
const GRID_CHUNK = 65536;

export function writeAttributes(file: File, attributes: Readonly<Record<string, unknown>>): void {
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "number") file.create_attribute(key, value, null, "<d");
    else if (value !== undefined) file.create_attribute(key, typeof value === "string" ? value : JSON.stringify(value));
  }
}

async function* fillColumns(file: File, table: Table): AsyncGenerator<void> {
  const { rows } = table;
  // Only text of a fixed length can be written block by block. Its padding compresses away.
  const lengths = table.columns.map(() => 1);
  const encoder = new TextEncoder();
  for await (const block of table.columns.some(({ kind }) => kind === "text") ? table.blocks() : []) {
    for (const [k, { kind }] of table.columns.entries()) {
      for (const text of kind === "text" ? new Set(block[k] as string[]) : [])
        lengths[k] = Math.max(lengths[k], encoder.encode(text).length + 1);
    }
  }
  const datasets = table.columns.map(({ name, unit, kind }, k) => {
    const empty =
      kind === "text"
        ? { data: [] as string[], dtype: `S${lengths[k]}`, compression: 1 }
        : { data: new Float64Array(0), dtype: "<d" };
    const chunks = [clamp(rows, 1, kind === "text" ? 2048 : 16384)];
    const dataset = file.create_dataset({ name, ...empty, shape: [0], maxshape: [null], chunks });
    dataset.resize([rows]);
    if (unit) dataset.create_attribute("units", unit);
    return dataset;
  });
  let first = 0;
  for await (const block of table.blocks()) {
    const end = first + block[0].length;
    for (const [k, dataset] of end > first ? datasets.entries() : [])
      dataset.write_slice(
        [[first, end]],
        table.columns[k].kind === "text" ? block[k] : new Float64Array(block[k] as ArrayLike<number>),
      );
    first = end;
    yield;
  }
}

/** The axes have one dimension, and the other columns three, with the first axis last. Zeros take no room. */
async function* fillGrid(file: File, table: Table, axes: readonly Float64Array[]): AsyncGenerator<void> {
  const [nx, ny, nz] = axes.map(({ length }) => length);
  for (const [k, data] of axes.entries()) file.create_dataset({ name: table.columns[k].name, data });
  const chunks = [1, Math.ceil(ny / Math.ceil((nx * ny) / GRID_CHUNK)), nx];
  const datasets = table.columns.slice(3).map(({ name }) => {
    const dataset = file.create_dataset({
      name,
      data: new Float64Array(0),
      shape: [0, ny, nx],
      maxshape: [null, ny, nx],
      chunks,
    });
    dataset.resize([nz, ny, nx]);
    return dataset;
  });
  let line = 0;
  for await (const block of table.blocks()) {
    for (let done = 0; done < block[0].length; ) {
      const z = Math.floor(line / ny);
      const y = line % ny;
      const lines = Math.min(ny - y, (block[0].length - done) / nx);
      for (const [k, dataset] of datasets.entries()) {
        const values = (block[k + 3] as Float64Array).subarray(done, done + lines * nx);
        if (values.some((value) => value !== 0))
          dataset.write_slice(
            [
              [z, z + 1],
              [y, y + lines],
              [0, nx],
            ],
            values,
          );
      }
      line = line + lines;
      done = done + lines * nx;
    }
    yield;
  }
}

export function hdf5Filler(attributes: Readonly<Record<string, unknown>>, table: Table): Hdf5Filler {
  return (file) => {
    writeAttributes(file, { ...attributes, [table.name]: undefined });
    return table.axes ? fillGrid(file, table, table.axes) : fillColumns(file, table);
  };
}
