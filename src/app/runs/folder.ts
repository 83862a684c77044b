/**
 * A run folder. manifest.json says what is to be computed, and chunks/ holds one file for each finished
 * chunk: its bytes, and then the SHA-256 of the run's id, its number and those bytes.
 */

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Chunk, chunkCount, InputError, printable } from "../../core/index.js";
import { attempt, errorCode, PARTIAL_SUFFIX, statIfPresent, writeWhole } from "../../io/disk/index.js";
import { decodeChunk, encodeChunk, isMapping } from "../../io/formats/index.js";

const FORMAT = "hartle-run";
const FORMAT_VERSION = 1;
const LARGEST_JSON = 2 ** 28;
const DIGEST_BYTES = 32;
/** Milliseconds of work. */
const CHEAP_CHUNK = 1000;

/** What decides the result. Two runs that agree in this may share their chunks. */
export interface Identity {
  readonly command: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The SHA-256 of each file, by its path. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly items: number;
  readonly variant: string;
  /** The revisions of the numerics, and the defaults that are not among the parameters. The first release has none. */
  readonly numerics?: {
    readonly command: number;
    readonly reading: number;
    readonly defaults?: Readonly<Record<string, unknown>> | undefined;
  };
}

export interface Manifest extends Identity {
  readonly format: typeof FORMAT;
  readonly formatVersion: number;
  /** Of Hartle, when the run began. */
  readonly version: string;
  readonly id: string;
  readonly chunkSize: number;
  /** The folder that paths are relative to. */
  readonly directory: string;
  /** How the run is executed, and where its result goes. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** The script of the threads that compute chunks into a run folder. */
export const WORKER = new URL("./worker.js", import.meta.url);

/** What each of them is told. */
export interface RunTask {
  readonly path: string;
  /** For a thread that only helps another within its chunks: the memory that they share. */
  readonly memory?: object | undefined;
  /** That of the batch. */
  readonly handover?: unknown;
}

export function runId({ command, parameters, inputs, items, variant, numerics }: Identity): string {
  return createHash("sha256")
    .update(JSON.stringify([command, parameters, inputs, items, variant, ...(numerics ? [numerics] : [])]))
    .digest("hex")
    .slice(0, 16);
}

/** The content of a JSON file, or undefined if it is missing, too large or damaged. */
export function readJson(path: string): unknown {
  try {
    return (statIfPresent(path)?.size ?? 0) > LARGEST_JSON ? undefined : JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError || errorCode(error)) return undefined;
    throw error;
  }
}

export function hasManifest(path: string): boolean {
  return existsSync(join(path, "manifest.json"));
}

export class RunFolder {
  readonly path: string;
  readonly manifest: Manifest;
  #lastWritten = performance.now();

  private constructor(path: string, manifest: Manifest) {
    this.path = path;
    this.manifest = manifest;
  }

  static open(path: string): RunFolder {
    const name = printable(path);
    if (!hasManifest(path))
      throw new InputError(`${name} is not a run folder: it has no manifest.json. Give the --run-dir of the run.`);
    const manifest = readJson(join(path, "manifest.json")) as Manifest | undefined;
    if (manifest?.format === FORMAT && manifest.formatVersion > FORMAT_VERSION) {
      throw new InputError(
        `${name} was made by a later Hartle, ${printable(String(manifest.version))}. Upgrade to open it.`,
      );
    }
    const sound =
      manifest?.format === FORMAT &&
      [manifest.parameters, manifest.inputs, manifest.options].every(isMapping) &&
      [manifest.items, manifest.chunkSize].every((value) => Number.isInteger(value) && value > 0) &&
      typeof manifest.directory === "string" &&
      manifest.id === runId(manifest);
    if (!sound)
      throw new InputError(
        `${name}/manifest.json is damaged, was edited, or is not Hartle's. Start the run again in another folder.`,
      );
    return new RunFolder(path, manifest);
  }

  /** Writes a manifest. The caller holds the folder's lock. */
  static async create(path: string, contents: Omit<Manifest, "format" | "formatVersion" | "id">): Promise<RunFolder> {
    const manifest: Manifest = { format: FORMAT, formatVersion: FORMAT_VERSION, id: runId(contents), ...contents };
    await writeWhole(join(path, "manifest.json"), [`${JSON.stringify(manifest, null, 2)}\n`]);
    return new RunFolder(path, manifest);
  }

  get chunks(): number {
    return chunkCount(this.manifest);
  }

  #file(index: number): string {
    return join(this.path, "chunks", `${String(index).padStart(7, "0")}.chunk`);
  }

  #digest(index: number, bytes: Uint8Array): Buffer {
    return createHash("sha256")
      .update(`${this.manifest.id} ${this.manifest.chunkSize} ${index}\n`)
      .update(bytes)
      .digest();
  }

  #entries(): string[] {
    const folder = join(this.path, "chunks");
    return existsSync(folder) ? attempt("read", folder, () => readdirSync(folder)) : [];
  }

  /** The bytes of a chunk, if it is there and intact. */
  #intact(index: number): Uint8Array | undefined {
    const file = this.#file(index);
    if (!existsSync(file)) return undefined;
    const stored = attempt("read", file, () => readFileSync(file));
    const bytes = stored.subarray(0, -DIGEST_BYTES);
    return this.#digest(index, bytes).equals(stored.subarray(-DIGEST_BYTES)) ? bytes : undefined;
  }

  /** The chunks that have no file. */
  missing(): number[] {
    const present = new Set(
      this.#entries()
        .filter((name) => name.endsWith(".chunk"))
        .map((name) => Number.parseInt(name, 10)),
    );
    return Array.from({ length: this.chunks }, (_, index) => index).filter((index) => !present.has(index));
  }

  /** Removes the chunks that are damaged, so that they count as missing. Returns their number. */
  discardDamaged(): number {
    const missing = new Set(this.missing());
    const damaged = Array.from({ length: this.chunks }, (_, index) => index).filter(
      (index) => !missing.has(index) && !this.#intact(index),
    );
    for (const index of damaged) attempt("write", this.#file(index), () => rmSync(this.#file(index), { force: true }));
    return damaged.length;
  }

  /** Moves the chunks into a run folder of their own inside this one, and returns its path. */
  setAside(): string {
    let number = 1;
    while (existsSync(join(this.path, `earlier-${number}`))) number++;
    const path = join(this.path, `earlier-${number}`);
    attempt("write", path, () => {
      mkdirSync(path);
      copyFileSync(join(this.path, "manifest.json"), join(path, "manifest.json"));
      for (const name of ["chunks", "slurm"])
        if (existsSync(join(this.path, name))) renameSync(join(this.path, name), join(path, name));
    });
    return path;
  }

  /** Whether every chunk is there and intact. */
  isWhole(): boolean {
    return this.missing().length === 0 && Array.from({ length: this.chunks }).every((_, index) => this.#intact(index));
  }

  /** Removes what killed writers left. Nobody may be writing. */
  sweepUp(): void {
    for (const name of this.#entries())
      if (name.endsWith(PARTIAL_SUFFIX)) rmSync(join(this.path, "chunks", name), { force: true });
  }

  read(index: number): Chunk {
    const bytes = this.#intact(index);
    if (!bytes)
      throw new InputError(
        `${printable(this.#file(index))} is missing or damaged. Resume the run to compute it again.`,
      );
    return decodeChunk(bytes);
  }

  write(index: number, chunk: Chunk): Promise<void> {
    const bytes = encodeChunk(chunk);
    attempt("write", this.path, () => mkdirSync(join(this.path, "chunks"), { recursive: true }));
    // A chunk that a power cut damages fails its digest and is computed again, so a cheap one does not wait for the disk.
    const isDear = performance.now() - this.#lastWritten > CHEAP_CHUNK;
    this.#lastWritten = performance.now();
    return writeWhole(this.#file(index), [bytes, this.#digest(index, bytes)], isDear);
  }
}
