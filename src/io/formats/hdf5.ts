/** HDF5 files in memory, through h5wasm, which is loaded on first use. */
import type { Dataset, File, Group } from "h5wasm";
import { InputError } from "../../core/errors.js";

import { type InputFile, MEBIBYTE, readRange, readWhole, startsWith } from "./input.js";

type H5Module = Awaited<typeof import("h5wasm").ready>;

const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";
const DEEPEST = 8;

/** Of a file that is not on a disk, and must be held in memory. */
const LARGEST_IN_MEMORY = 1024 * MEBIBYTE;

let opened = 0;

export async function isHdf5(input: InputFile): Promise<boolean> {
  return startsWith(await readRange(input, 0, HDF5_SIGNATURE.length), HDF5_SIGNATURE);
}

/** A file in h5wasm's own memory, and that file system. */
async function inMemory(bytes?: Uint8Array): Promise<{ file: File; FS: H5Module["FS"] }> {
  const h5wasm = await import("h5wasm");
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  const path = `/${opened++}.h5`;
  if (!bytes) return { file: new h5wasm.File(path, "w", { track_order: true }), FS: module.FS };
  module.FS.writeFile(path, bytes, { canOwn: true } as object);
  try {
    return { file: new h5wasm.File(path, "r"), FS: module.FS };
  } finally {
    // Its bytes live for as long as it is open.
    module.FS.unlink(path);
  }
}

/** Opens a file for good, for a reader that returns to it. */
export async function keepHdf5Open(input: InputFile): Promise<File> {
  return input.openHdf5?.() ?? (await inMemory(await readWhole(input, LARGEST_IN_MEMORY))).file;
}

/** Opens a file for as long as `read` runs. */
export async function readHdf5<T>(input: InputFile, read: (file: File) => T | Promise<T>): Promise<T> {
  let file: File | undefined;
  try {
    file = await keepHdf5Open(input);
    return await read(file);
  } catch (error) {
    // HDF5 tells of damage by a plain Error, or by a trap of its WebAssembly. The last two are bugs of `read`.
    if ([InputError, TypeError, ReferenceError].some((kind) => error instanceof kind)) throw error;
    throw new InputError(
      `${input.name}: the HDF5 file is damaged, or is packed by a filter other than gzip. Save it again.`,
      { cause: error },
    );
  } finally {
    file?.close();
  }
}

/** Fills a file, and yields wherever it may be interrupted. */
export type Hdf5Filler = (file: File) => AsyncIterable<unknown>;

/** The bytes of the file that `fill` makes. */
export async function writeHdf5(fill: Hdf5Filler | ((file: File) => void)): Promise<Uint8Array> {
  const { file, FS } = await inMemory();
  try {
    try {
      const steps = fill(file);
      if (steps && Symbol.asyncIterator in steps) for await (const _ of steps);
    } finally {
      file.close();
    }
    return FS.readFile(file.filename);
  } finally {
    FS.unlink(file.filename);
  }
}

export function isDataset(entity: unknown): entity is Dataset {
  return (entity as { type?: string } | null)?.type === "Dataset";
}

export function isGroup(entity: unknown): entity is Group {
  return (entity as { type?: string } | null)?.type === "Group";
}

/** Every dataset in a group and below it. The walk is bounded, since links may form a cycle. */
export function listDatasets(name: string, root: Group, most: number): Dataset[] {
  const found: Dataset[] = [];
  let visited = 0;
  const walk = (group: Group, depth: number): void => {
    for (const key of group.keys()) {
      if (++visited > most) throw new InputError(`${name} holds more than ${most} objects. Save the table by itself.`);
      const entity = group.get(key);
      if (isDataset(entity)) found.push(entity);
      else if (isGroup(entity) && depth < DEEPEST) walk(entity, depth + 1);
    }
  };
  walk(root, 0);
  return found;
}

/** The text in the first of these attributes that an object has. */
export function textAttribute(object: Dataset | Group, ...keys: string[]): string[] | undefined {
  const { attrs } = object;
  const value = attrs[keys.find((key) => Object.hasOwn(attrs, key)) ?? ""]?.value;
  const texts = [value].flat();
  return texts.every((text) => typeof text === "string") ? (texts as string[]) : undefined;
}
