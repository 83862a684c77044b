/** Files on disk: read in chunks, and written whole or not at all. */

import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { printable } from "../../core/text.js";
import type { Hdf5Filler } from "../formats/hdf5.js";
import { type InputFile, isClutter, MEBIBYTE } from "../formats/input.js";
import type { Pieces } from "../formats/results/encode.js";
import { whileInterruptible } from "./interrupts.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is a file, not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EEXIST: "a file is in the way. Choose another path",
  EACCES: "permission is denied. Choose another path, or change its permissions",
  EPERM: "permission is denied. Choose another path, or change its permissions",
  EROFS: "the file system is read-only. Choose another path",
  ENOSPC: "the disk is full. Free some space",
  EDQUOT: "the disk quota is used up. Free some space",
  EFBIG: "the file would pass the largest size allowed here. Raise that limit",
  ENAMETOOLONG: "the name is too long. Choose a shorter one",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs a call to the file system, and turns its failure into a message about `path`. */
export function attempt<T>(verb: "read" | "write", path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    throw new InputError(`cannot ${verb} ${printable(path)}: ${CAUSES[code] ?? `the system reports ${code}`}.`, {
      cause: error,
    });
  }
}

export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

async function hdf5OnDisk(path: string, mode: "r" | "w"): Promise<import("h5wasm").File> {
  const h5wasm = await import("h5wasm/node");
  (await h5wasm.ready).activate_throwing_error_handler();
  return new h5wasm.File(path, mode, { track_order: true });
}

export function diskFile(name: string, path: string, size: number): InputFile {
  return {
    name,
    size,
    openHdf5: () => hdf5OnDisk(path, "r"),
    async *chunks(start = 0, end = size) {
      const descriptor = attempt("read", name, () => openSync(path, "r"));
      try {
        const buffer = new Uint8Array(clamp(end - start, 0, MEBIBYTE));
        for (let at = start; at < end; ) {
          const length = attempt("read", name, () =>
            readSync(descriptor, buffer, 0, Math.min(buffer.length, end - at), at),
          );
          if (length === 0) return;
          at += length;
          yield buffer.subarray(0, length);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** The files in a folder, or if it has none, those in its folders. */
export function filesIn(path: string, descend = true): string[] {
  const entries = attempt("read", path, () => readdirSync(path, { withFileTypes: true })).filter(
    ({ name }) => !isClutter(name),
  );
  const files = entries.filter(
    (entry) => entry.isFile() || (entry.isSymbolicLink() && statIfPresent(join(path, entry.name))?.isFile()),
  );
  const folders = descend && files.length === 0 ? entries.filter((entry) => entry.isDirectory()) : [];
  return [
    ...files.map(({ name }) => name),
    ...folders.flatMap(({ name }) => filesIn(join(path, name), false).map((file) => `${name}/${file}`)),
  ].sort();
}

export const PARTIAL_SUFFIX = ".partial";

async function replaceWhole(
  path: string,
  steps: (descriptor: number, temporary: string) => AsyncIterable<unknown>,
  isSynced = true,
): Promise<void> {
  const existing = statIfPresent(path);
  if (existing && !existing.isFile())
    throw new InputError(`cannot write ${printable(path)}: it is not a plain file. Choose another path.`);
  const target = existing ? realpathSync(path) : path;
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 100)}.${process.pid}-${Math.random().toString(36).slice(2)}${PARTIAL_SUFFIX}`,
  );
  const descriptor = attempt("write", path, () => openSync(temporary, "wx", existing?.mode));
  try {
    try {
      await whileInterruptible(async (signal) => {
        for await (const _ of steps(descriptor, temporary)) {
          await setImmediate();
          signal.throwIfAborted();
        }
      });
      if (isSynced) attempt("write", path, () => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    attempt("write", path, () => renameSync(temporary, target));
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Without `isSynced` it does not wait for the disk, so that a power cut may still damage the file. */
export function writeWhole(path: string, contents: Pieces, isSynced = true): Promise<void> {
  return replaceWhole(
    path,
    async function* (descriptor) {
      for await (const piece of contents) yield attempt("write", path, () => writeFileSync(descriptor, piece));
    },
    isSynced,
  );
}

export function writeWholeHdf5(path: string, fill: Hdf5Filler): Promise<void> {
  return replaceWhole(path, async function* (_, temporary) {
    try {
      const file = await hdf5OnDisk(temporary, "w");
      try {
        yield* fill(file);
        file.flush();
      } finally {
        file.close();
      }
    } catch (error) {
      if (!(error instanceof Error && error.message.includes("HDF5-DIAG"))) throw error;
      throw new InputError(`cannot write ${printable(path)}: HDF5 could not finish it. Check that the disk has room.`);
    }
  });
}
