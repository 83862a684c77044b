/** NumPy's .npy format, versions 1 to 3. Nothing in a header is evaluated, and pickled objects are refused. */
import { InputError } from "../../core/errors.js";
import { quote } from "../../core/text.js";
import { binaryGrid, checkShape, type Grid, matrixColumns } from "./grid.js";

export const NPY_SIGNATURE = "\x93NUMPY";
export const LONGEST_HEADER = 16384;

interface Field {
  readonly size: number;
  readonly read: (offset: number) => number;
}

function parseField(name: string, type: string, view: DataView): Field {
  const little = !type.startsWith(">");
  const readers: Record<string, Field["read"]> = {
    f8: (at) => view.getFloat64(at, little),
    f4: (at) => view.getFloat32(at, little),
    i8: (at) => Number(view.getBigInt64(at, little)),
    i4: (at) => view.getInt32(at, little),
  };
  const code = type.slice(1);
  if (!Object.hasOwn(readers, code)) {
    throw new InputError(`${name}: the array has the type ${quote(type)}. Save it as float64, with astype(float).`);
  }
  return { size: Number(code[1]), read: readers[code] };
}

interface Header {
  /** Where the data begin. */
  readonly start: number;
  /** Where they end, if they are records of doubles. NumPy ignores what follows. */
  readonly end: number;
  readonly shape: readonly number[];
  readonly count: number;
  /** Undefined if the elements are records. Then `members` has the name and the type of each field. */
  readonly type: string | undefined;
  readonly members: readonly RegExpMatchArray[];
  readonly isNumeric: boolean;
  readonly isFortranOrder: boolean;
}

function damaged(name: string): InputError {
  return new InputError(`${name}: the .npy file is damaged or cut short. Save it again.`);
}

function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function parseNpyHeader(name: string, bytes: Uint8Array): Header {
  if (bytes.length < 12) throw damaged(name);
  const view = dataView(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, LONGEST_HEADER)));
  const shape = /'shape':\s*\(([\d, ]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const type = /'descr':\s*'([^']*)'/.exec(header)?.[1];
  const members = [...header.matchAll(/\('([^']*)',\s*'([^']*)'\)/g)];
  if (type === undefined && members.length === 0) throw damaged(name);
  const count = shape.reduce((product, length) => product * length, 1);
  return {
    start,
    end: start + Float64Array.BYTES_PER_ELEMENT * count * members.length,
    shape,
    count,
    type,
    members,
    isNumeric: type === undefined || /^.[fi]/.test(type),
    isFortranOrder: /'fortran_order':\s*True/.test(header),
  };
}

/** All numbers of an array, in the order of the file. */
export function npyVector(name: string, bytes: Uint8Array): Float64Array {
  const { start, count, type = "" } = parseNpyHeader(name, bytes);
  const { size, read } = parseField(name, type, dataView(bytes));
  if (start + count * size > bytes.length) throw damaged(name);
  return new Float64Array(count).map((_, i) => read(start + i * size));
}

export function npyGrid(name: string, bytes: Uint8Array, widest?: number): Grid {
  const { start, shape, type, members, isFortranOrder } = parseNpyHeader(name, bytes);
  const view = dataView(bytes);
  if (shape.length !== (type === undefined ? 1 : 2)) {
    throw new InputError(
      `${name}: the array has the shape (${shape.join(", ")}). Save a matrix with a column for each quantity.`,
    );
  }
  if (type !== undefined) {
    const { size, read } = parseField(name, type, view);
    if (start + shape[0] * shape[1] * size > bytes.length) throw damaged(name);
    const [down, across] = isFortranOrder ? [1, shape[0]] : [shape[1], 1];
    return binaryGrid(
      name,
      "npy",
      matrixColumns(name, shape, (i, k) => read(start + (i * down + k * across) * size)),
    );
  }
  checkShape(name, shape[0], members.length, widest);
  const fields = members.map((member) => parseField(name, member[2], view));
  const offsetOf = (index: number): number => fields.slice(0, index).reduce((sum, { size }) => sum + size, 0);
  const stride = offsetOf(fields.length);
  if (start + shape[0] * stride > bytes.length) throw damaged(name);
  const columns = fields.map(({ read }, k) => {
    const first = start + offsetOf(k);
    return new Float64Array(shape[0]).map((_, i) => read(first + i * stride));
  });
  return binaryGrid(
    name,
    "npy",
    columns,
    members.map((member) => member[1]),
  );
}

/** The header of an array of `rows` records, each of which is one little-endian double for every name. */
export function npyHeader(names: readonly string[], rows: number): Uint8Array {
  const fields = names.map((name) => `('${name.replace(/[^\w.]/g, "_")}', '<f8')`).join(", ");
  const text = `{'descr': [${fields}], 'fortran_order': False, 'shape': (${rows},), }`;
  const length = Math.ceil((text.length + 11) / 64) * 64 - 10;
  const header = `${NPY_SIGNATURE}\x01\x00${String.fromCharCode(length & 255, length >> 8)}${text.padEnd(length - 1)}\n`;
  return Uint8Array.from(header, (character) => character.charCodeAt(0));
}
