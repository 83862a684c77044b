/** Computes chunks on worker threads, and on the calling one if the work allows. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import type { Pause } from "../../core/batch.js";
import { InputError } from "../../core/errors.js";

/** What a worker starts with. Each thread takes the next of the chunks by raising `taken[0]`, and so never waits for another. */
interface Assignment<Task> {
  readonly task: Task;
  readonly chunks: readonly number[];
  readonly taken: Int32Array;
}

/** A worker's result for a chunk, or why there will be none. */
type Reply<Result> = { readonly index: number; readonly result: Result } | { readonly refusal: string };

export interface PoolOptions<Result> {
  readonly workers: number;
  readonly signal?: AbortSignal;
  onChunk?(index: number, result: Result): void;
  /** Computes a chunk on the calling thread, which then counts as one of the workers. */
  readonly computeHere?: ((index: number, pause: Pause) => Promise<Result>) | undefined;
}

/** Milliseconds for which the calling thread may leave signals and progress unanswered. */
const LONGEST_TURN = 40;

/** The script calls `serveChunks`. A small nursery keeps each thread's memory down, at no cost in speed. */
export function startWorker<Task>(
  script: URL,
  task: Task,
  chunks: readonly number[] = [],
  taken: Int32Array = new Int32Array(1),
): Worker {
  return new Worker(script, {
    workerData: { task, chunks, taken } satisfies Assignment<Task>,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
}

function* takeChunks(chunks: readonly number[], taken: Int32Array): Generator<number> {
  for (let next = Atomics.add(taken, 0, 1); next < chunks.length; next = Atomics.add(taken, 0, 1)) yield chunks[next];
}

/** The life of a worker: it prepares for its task once, and then computes the chunks that it takes. */
export async function serveChunks<Task, Result>(
  prepare: (task: Task) => Promise<(index: number) => Result | Promise<Result>>,
): Promise<void> {
  const { task, chunks, taken }: Assignment<Task> = workerData;
  const reply = (message: Reply<Result>): void => (parentPort as MessagePort).postMessage(message);
  try {
    const compute = await prepare(task);
    for (const index of takeChunks(chunks, taken)) reply({ index, result: await compute(index) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ refusal: error.message });
  }
}

function pauseUntil(signal: AbortSignal): Pause {
  let last = performance.now();
  const takeTurn = async (): Promise<void> => {
    await nextTurn();
    signal.throwIfAborted();
    last = performance.now();
  };
  return () => (performance.now() - last < LONGEST_TURN ? undefined : takeTurn());
}

/** Returns once every chunk is done. On failure or on the signal, all threads are stopped first. */
export async function computeOnThreads<Task, Result = void>(
  script: URL,
  task: Task,
  chunks: readonly number[],
  { workers, signal, onChunk, computeHere }: PoolOptions<Result>,
): Promise<void> {
  if (chunks.length === 0) return;
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const threads = Array.from({ length: Math.min(workers, chunks.length) - (computeHere ? 1 : 0) }, () =>
    startWorker(script, task, chunks, taken),
  );
  const ended = new AbortController();
  let own: Promise<void> | undefined;
  let done = 0;
  try {
    await new Promise<void>((finish, fail) => {
      const count = (index: number, result: Result): void => {
        onChunk?.(index, result);
        if (++done === chunks.length) finish();
      };
      const workHere = async (): Promise<void> => {
        if (!computeHere) return;
        const pause = pauseUntil(ended.signal);
        for (const index of takeChunks(chunks, taken)) {
          count(index, await computeHere(index, pause));
          if (ended.signal.aborted) return;
        }
      };
      signal?.addEventListener("abort", () => fail(signal.reason), { once: true });
      for (const thread of threads) {
        thread.on("error", fail);
        thread.on("message", (reply: Reply<Result>) =>
          "refusal" in reply ? fail(new InputError(reply.refusal)) : count(reply.index, reply.result),
        );
      }
      own = workHere().catch(fail);
    });
  } finally {
    ended.abort();
    await Promise.all([own, ...threads.map((thread) => thread.terminate())]);
  }
}
