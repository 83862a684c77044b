/** A result as JSON, CSV, .npy, HDF5 or netCDF, piece by piece. */

import { writeHdf5 } from "../hdf5.js";
import { npyHeader } from "../npy.js";
import { hdf5Filler } from "./hdf5.js";
import { netcdfFiller } from "./netcdf.js";
import { type Block, type Cell, columnUnits, type Table, toCell } from "./table.js";

export const RESULT_EXTENSIONS = ["csv", "json", "h5", "npy"] as const;

export interface Result {
  /** The version, the command, its parameters and the hashes of its inputs. */
  readonly provenance: Readonly<Record<string, unknown>>;
  readonly summary: Readonly<Record<string, unknown>>;
  readonly table?: Table | undefined;
}

/** A piece is valid only until the next is asked for. */
export type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

function formatRows(table: Table, block: Block, line: (cells: Cell[]) => string): string[] {
  return Array.from({ length: block[0].length }, (_, i) =>
    line(table.columns.map((column, k) => toCell(column, block[k][i]))),
  );
}

export async function* encodeJson({ provenance, summary, table }: Result): AsyncGenerator<string> {
  const head = JSON.stringify({ ...provenance, ...summary, ...(table && { units: columnUnits(table) }) }, null, 2);
  if (!table || table.name in summary) {
    yield `${head}\n`;
    return;
  }
  yield `${head.slice(0, -2)},\n  ${JSON.stringify(table.name)}: [`;
  const keys = table.columns.map(({ name }) => `${JSON.stringify(name)}: `);
  let separator = "";
  for await (const block of table.blocks()) {
    if (block[0].length === 0) continue;
    yield separator +
      formatRows(
        table,
        block,
        (cells) => `\n    {${cells.map((cell, k) => keys[k] + JSON.stringify(cell)).join(", ")}}`,
      ).join(",");
    separator = ",";
  }
  yield "\n  ]\n}\n";
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(Number(cell));
  const text = /^\s*[=+@-]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;#\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** JSON on one line, in which no piece of a string can begin a formula, wherever a spreadsheet splits it. */
function commentValue(value: unknown): string {
  return JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"/g, (literal) =>
    literal.replace(/(?<=[",;\s])[=+@-]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`),
  );
}

export async function* csvRows(table: Table): AsyncGenerator<string> {
  for await (const block of table.blocks())
    yield formatRows(table, block, (cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

async function* encodeCsv({ provenance }: Result, table: Table): AsyncGenerator<string> {
  for (const [key, value] of Object.entries({ ...provenance, units: columnUnits(table) }))
    yield `# ${key}: ${commentValue(value)}\n`;
  yield `${table.columns.map(({ name }) => csvCell(name)).join(",")}\n`;
  yield* csvRows(table);
}

function interleave(column: Float64Array, records: Float64Array, offset: number, width: number): void {
  for (let i = 0; i < column.length; i++) records[i * width + offset] = column[i];
}

async function* encodeNpy({ provenance }: Result, table: Table): AsyncGenerator<Uint8Array> {
  const numeric = [...table.columns.keys()].filter((k) => table.columns[k].kind !== "text");
  yield npyHeader(
    numeric.map((k) => table.columns[k].name),
    table.rows,
  );
  const width = numeric.length;
  let records = new Float64Array(0);
  for await (const block of table.blocks()) {
    if (records.length < block[0].length * width) records = new Float64Array(block[0].length * width);
    const values = records.subarray(0, block[0].length * width);
    for (const [offset, k] of numeric.entries()) {
      const column = block[k] as ArrayLike<number>;
      interleave(column instanceof Float64Array ? column : new Float64Array(column), values, offset, width);
    }
    yield new Uint8Array(values.buffer, 0, values.byteLength);
  }
  // NumPy ignores what follows the array.
  yield new TextEncoder().encode(JSON.stringify(provenance));
}

async function* encodeHdf5(result: Result, table: Table, filler: typeof hdf5Filler): AsyncGenerator<Uint8Array> {
  yield await writeHdf5(filler({ ...result.provenance, ...result.summary }, table));
}

export function encodeResult(extension: string, result: Result): Pieces {
  const { table } = result;
  if (extension === "json" || !table) return encodeJson(result);
  if (extension === "npy") return encodeNpy(result, table);
  if (extension === "csv") return encodeCsv(result, table);
  return encodeHdf5(result, table, extension === "nc" ? netcdfFiller : hdf5Filler);
}
