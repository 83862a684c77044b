/** JSON files that hold columns of numbers. */
import { InputError } from "../../core/errors.js";
import { binaryGrid, checkShape, type Grid } from "./grid.js";
import { type InputFile, MEBIBYTE, readRange, readWhole } from "./input.js";
import { decodeText } from "./text/decode.js";

export type Mapping = Readonly<Record<string, unknown>>;

const LARGEST_JSON = 256 * MEBIBYTE;
/** A string, or one of the words that Python writes for numbers which JSON lacks. */
const STRING_OR_NO_NUMBER = /("[^"\\]*(?:\\.[^"\\]*)*")|-?Infinity|NaN/g;

export async function isJson(file: InputFile): Promise<boolean> {
  const head = new TextDecoder("latin1").decode(await readRange(file, 0, 256));
  return /^[^\w#"{]*\{[\s\0]*"/.test(head);
}

export function asMapping(value: unknown): Mapping {
  return typeof value === "object" && value !== null ? (value as Mapping) : {};
}

export function parseJson(name: string, text: string): Mapping {
  try {
    return asMapping(JSON.parse(text.replace(STRING_OR_NO_NUMBER, (_, string?: string) => string ?? "null")));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${name}: the JSON is damaged or cut short. Save it again.`);
  }
}

export async function readJson(file: InputFile): Promise<Mapping> {
  return parseJson(file.name, decodeText(file.name, await readWhole(file, LARGEST_JSON)));
}

/** From a list of records, or from a list for each column. */
export function jsonGrid(name: string, table: unknown, widest?: number): Grid {
  const rows = Array.isArray(table) ? table.map(asMapping) : undefined;
  const lists = Object.entries(asMapping(rows ? rows[0] : table)).filter(([, value]) => rows || Array.isArray(value));
  const length = rows?.length ?? (lists[0]?.[1] as unknown[] | undefined)?.length ?? 0;
  checkShape(name, length, lists.length, widest);
  const columns = lists.map(([key, list]) => {
    const cells = rows?.map((row) => row[key]) ?? (list as unknown[]);
    if (cells.length !== length) throw new InputError(`${name}: its columns differ in length. Save it again.`);
    return Float64Array.from(cells, (cell) => (typeof cell === "number" ? cell : Number.NaN));
  });
  return binaryGrid(
    name,
    "json",
    columns,
    lists.map(([key]) => key),
  );
}
