/**
 * Zip archives. One is read as a folder. Nothing is extracted to disk, so an entry's path is only a name. An entry is inflated as it
 * is read, and never beyond the size that the archive declares.
 */

import type { FileEntry } from "@zip.js/zip.js";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/text.js";
import { type InputFile, type InputFolder, isClutter, readRange } from "./input.js";

export const ZIP_SIGNATURE = "PK\x03\x04";

const READING = { useWebWorkers: false, checkSignature: true } as const;
/** A fixed date, with no time zone, keeps the bytes the same from run to run. */
const WRITING = {
  useWebWorkers: false,
  lastModDate: new Date(2000, 0, 1, 12),
  extendedTimestamp: false,
  dataDescriptor: false,
} as const;

/** What zip.js throws is about the archive, unless the file itself could not be read. */
function damaged(name: string, cause?: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const message = `${name}: the zip archive is damaged or cut short. Copy or download it again, or unpack it.`;
  return new InputError(message, { cause });
}

function openEntry(archive: string, path: string, entry: FileEntry): InputFile {
  const name = `${archive}/${printable(path)}`;
  if (entry.encrypted || ![0, 8].includes(entry.compressionMethod))
    throw new InputError(`${name} is encrypted, or packed by a method other than deflate. Unpack the archive first.`);
  const size = entry.uncompressedSize;
  return {
    name,
    size,
    async *chunks(start = 0, end = size) {
      const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
      const reader = readable.getReader();
      const stop = (): Promise<void> => reader.cancel().catch(() => undefined);
      const failure = entry.getData(writable, READING).then(
        () => undefined,
        (error: unknown) => stop().then(() => damaged(archive, error)),
      );
      try {
        for (let position = 0; position < end || end >= size; ) {
          const { done, value } = await reader.read().catch(() => ({ done: true, value: undefined }));
          if (done || !value) {
            if (await failure) throw await failure;
            return;
          }
          if (position + value.length > size) throw damaged(archive);
          yield value.subarray(Math.max(start - position, 0), end - position);
          position += value.length;
        }
      } finally {
        await stop();
      }
    },
  };
}

export async function openZip(file: InputFile): Promise<InputFolder> {
  const { Reader, ZipReader } = await import("@zip.js/zip.js/lib/zip-core-native.js");
  class RangeReader extends Reader<InputFile> {
    override size = file.size;

    override readUint8Array(index: number, length: number): Promise<Uint8Array> {
      return readRange(file, index, index + length);
    }
  }
  const all = await new ZipReader(new RangeReader(file), { filenameValidation: "tolerant" })
    .getEntries()
    .catch((error: unknown) => {
      throw damaged(file.name, error);
    });
  const entries = new Map(
    all.flatMap((entry) => (entry.directory ? [] : [[entry.filename.replaceAll("\\", "/"), entry] as const])),
  );
  return {
    name: file.name,
    entries: [...entries.keys()].filter((path) => !isClutter(path)).sort(),
    open: async (path) => openEntry(file.name, path, entries.get(path) as FileEntry),
  };
}

export async function encodeZip(files: Iterable<readonly [path: string, bytes: Uint8Array]>): Promise<Uint8Array> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import("@zip.js/zip.js/lib/zip-core-native.js");
  const archive = new ZipWriter(new Uint8ArrayWriter(), WRITING);
  for (const [path, bytes] of files) await archive.add(path, new Uint8ArrayReader(bytes));
  return archive.close();
}
