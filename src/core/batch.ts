/** Work that falls into independent chunks, which a host may run anywhere and in any order. */

import { ConvergenceError, InputError, unlessSetUpRefused } from "./errors.js";
import { clamp } from "./numbers.js";
import { short } from "./text.js";

/** A piece of a long run: named columns of numbers or of text. */
export type Chunk = Readonly<Record<string, Float64Array | readonly string[]>>;

/** What every long computation takes. */
export interface RunOptions {
  onProgress?(done: number, total: number): void;
  readonly signal?: AbortSignal | undefined;
}

/** Threads that help with one computation, in a `WebAssembly.Memory` that they share. A helper builds the same computation, and is given that. */
export interface Threads {
  /** On the leading thread. It starts the helpers, of which at most so many would have work. */
  start?(memory: object, most: number): void;
  /** On a helper. */
  readonly memory?: object;
}

/** Lets its thread attend to other things, if that is due. It throws to stop the work. */
export type Pause = () => Promise<void> | undefined;

export interface Batch {
  readonly items: number;
  /** The items in each chunk but the last. */
  readonly chunkSize: number;
  /** Whatever else the chunks depend on, beside the job's recorded parameters and its input files. */
  readonly variant?: string;
  /** Raised whenever a release computes these chunks otherwise, so that no run mixes two kinds. It is 1 unless given. */
  readonly revision?: number;
  /** The chunks of revisions before this one were wrong, so that even a finished run of theirs is computed again. */
  readonly soundSince?: number;
  /** The defaults that it uses beyond those of its parameters, for the manifest to record. */
  readonly defaults?: Readonly<Record<string, unknown>> | undefined;
  /** Of all chunks together, where that can be large. */
  readonly bytes?: number;
  /** Each chunk goes on from the one before, so they are computed in order on one thread. */
  readonly isSequential?: true;
  /** It reads no more files, and calls `pause` many times a second. A thread that must answer signals can then compute it too. */
  readonly pauses?: boolean;
  /** Plain data that were dear to prepare. A thread that plans the same batch is given them, and may do without. */
  readonly handover?: unknown;
  /** Opens every file that the chunks will read, so that a change to any of them can be noticed. */
  openInputs?: (() => Promise<void>) | undefined;
  /** What a front end should say of a chunk as soon as it is finished. */
  describe?(chunk: Chunk): string;
  /** The items from `first` up to `end`. It must give the same bytes on any thread, in any process and with either back end. */
  compute(first: number, end: number, before?: Chunk, pause?: Pause): Chunk | Promise<Chunk>;
}

/** Finished chunks in order. They can be gone through more than once. */
export type Chunks = () => Iterable<Chunk>;

/** Computes every chunk of a batch, on any threads or machines. */
export type ParallelMap = (batch: Batch) => Promise<Chunks>;

export interface ParallelOptions extends RunOptions {
  /** By default the chunks are computed in turn, on this thread. */
  readonly map?: ParallelMap | undefined;
}

/** A batch, and the way from its chunks to a result. A front end keeps the chunks as checkpoints. */
export interface Computation<T> extends Batch {
  compute(first: number, end: number, before?: Chunk): Chunk;
  finish(chunks: Chunks): T;
}

/** A refusal that the finished chunks lead to, so that there is nothing to resume. */
export class FinalRefusal extends InputError {}

/** The same for a computation that did not converge. */
export class FinalFailure extends ConvergenceError {}

export function chunkCount({ items, chunkSize }: Pick<Batch, "items" | "chunkSize">): number {
  return Math.ceil(items / chunkSize);
}

const MOST_HELD = 1e9;

/** For a front end that holds all chunks in memory. */
export function requireRoom({ bytes = 0 }: Batch): void {
  if (bytes > MOST_HELD)
    throw new InputError(
      `the result has ${short(bytes / 1e9, 2)} GB, but at most ${MOST_HELD / 1e9} GB can be held here. Use the command.`,
    );
}

export async function computeChunk(batch: Batch, index: number, before?: Chunk, pause?: Pause): Promise<Chunk> {
  const end = Math.min((index + 1) * batch.chunkSize, batch.items);
  return unlessSetUpRefused(() => batch.compute(index * batch.chunkSize, end, before, pause));
}

export async function mapBatch(batch: Batch, { map, onProgress, signal }: ParallelOptions = {}): Promise<Chunks> {
  if (map) return map(batch);
  const chunks: Chunk[] = [];
  for (let i = 0; i < chunkCount(batch); i++) {
    signal?.throwIfAborted();
    chunks.push(await computeChunk(batch, i, chunks.at(-1)));
    onProgress?.(i + 1, chunkCount(batch));
  }
  return () => chunks;
}

/** Does all of it at once, on this thread. */
export function computeNow<T>(computation: Computation<T>, { onProgress, signal }: RunOptions = {}): T {
  const { items, chunkSize } = computation;
  const chunks: Chunk[] = [];
  for (let first = 0; first < items; first += chunkSize) {
    signal?.throwIfAborted();
    const end = Math.min(first + chunkSize, items);
    chunks.push(computation.compute(first, end, chunks.at(-1)));
    onProgress?.(end, items);
  }
  return computation.finish(() => chunks);
}

/** Small enough to share out evenly and to lose little to an interruption, and at most `largest`. */
export function chunkSizeFor(items: number, largest: number): number {
  return clamp(Math.ceil(items / 200), Math.ceil(largest / 50), largest);
}
