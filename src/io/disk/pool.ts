/** Computes chunks on worker threads, and on the calling one if the work allows. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import type { Pause } from "../../core/batch.js";
import { InputError } from "../../core/errors.js";

/** In the counts that the threads share: of the chunks that are taken, and of the last ones that no worker may begin with. */
const TAKEN = 0;
const RESERVED = 1;

/** What a worker starts with. Each thread takes the next of the chunks by raising a count, and so never waits for another. */
interface Assignment<Task> {
  readonly task: Task;
  readonly chunks: readonly number[];
  readonly counts: Int32Array;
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
/** A worker needs about as long to get ready as this thread did. An older thread has done other things, and counts with these milliseconds. */
const LONGEST_START = 700;
/** It must then compile the hot code again, which slows this thread too. So it pays only if the work that is left takes this many of its starts. */
const WORTHWHILE_STARTS = 4.5;
/** Its first chunk is so slow that this thread would sooner do the last one too, unless one takes this many starts. */
const SHORT_CHUNK = 2;

/** The script calls `serveChunks`. A small nursery keeps each thread's memory down, at no cost in speed. */
export function startWorker<Task>(
  script: URL,
  task: Task,
  chunks: readonly number[] = [],
  counts: Int32Array = new Int32Array(2),
): Worker {
  return new Worker(script, {
    workerData: { task, chunks, counts } satisfies Assignment<Task>,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
}

function* takeChunks(chunks: readonly number[], counts: Int32Array): Generator<number> {
  for (let next = Atomics.add(counts, TAKEN, 1); next < chunks.length; next = Atomics.add(counts, TAKEN, 1))
    yield chunks[next];
}

/** The life of a worker: it prepares for its task once, and then computes the chunks that it takes. */
export async function serveChunks<Task, Result>(
  prepare: (task: Task) => Promise<(index: number) => Result | Promise<Result>>,
): Promise<void> {
  const { task, chunks, counts }: Assignment<Task> = workerData;
  const reply = (message: Reply<Result>): void => (parentPort as MessagePort).postMessage(message);
  try {
    const compute = await prepare(task);
    if (Atomics.load(counts, TAKEN) + Atomics.load(counts, RESERVED) >= chunks.length) return;
    for (const index of takeChunks(chunks, counts)) reply({ index, result: await compute(index) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ refusal: error.message });
  }
}

/** `look` is called at each turn. */
function pauseUntil(signal: AbortSignal, look: () => void): Pause {
  let last = performance.now();
  const takeTurn = async (): Promise<void> => {
    await nextTurn();
    signal.throwIfAborted();
    look();
    last = performance.now();
  };
  return () => (performance.now() - last < LONGEST_TURN ? undefined : takeTurn());
}

/** Computes chunks on this thread, and calls `startThreads` as soon as their pace shows that more threads will pay. */
async function workHere(
  { chunks, counts }: Omit<Assignment<unknown>, "task">,
  compute: (index: number, pause: Pause) => Promise<void>,
  startThreads: () => void,
  signal: AbortSignal,
): Promise<void> {
  let begun = performance.now();
  const start = Math.min(begun, LONGEST_START);
  // The first chunks are slow while the code is compiled, and say little of the rest.
  const settled = begun + start;
  let lastTook = 0;
  const pause = pauseUntil(signal, () => {
    const now = performance.now();
    const pace = Math.max(lastTook, now - begun);
    const left = chunks.length - Atomics.load(counts, TAKEN);
    Atomics.store(counts, RESERVED, pace < SHORT_CHUNK * start ? 1 : 0);
    if (now > settled && left * pace > WORTHWHILE_STARTS * start) startThreads();
  });
  for (const index of takeChunks(chunks, counts)) {
    await compute(index, pause);
    if (signal.aborted) return;
    lastTook = performance.now() - begun;
    begun += lastTook;
  }
}

/** Returns once every chunk is done. On failure or on the signal, all threads are stopped first. */
export async function computeOnThreads<Task, Result = void>(
  script: URL,
  task: Task,
  chunks: readonly number[],
  { workers, signal, onChunk, computeHere }: PoolOptions<Result>,
): Promise<void> {
  if (chunks.length === 0) return;
  const counts = new Int32Array(new SharedArrayBuffer(8));
  const threads: Worker[] = [];
  const ended = new AbortController();
  let own: Promise<void> | undefined;
  let done = 0;
  try {
    await new Promise<void>((finish, fail) => {
      const count = (index: number, result: Result): void => {
        onChunk?.(index, result);
        if (++done === chunks.length) finish();
      };
      const startThreads = (): void => {
        while (threads.length < Math.min(workers, chunks.length) - (computeHere ? 1 : 0)) {
          const thread = startWorker(script, task, chunks, counts);
          thread.on("error", fail);
          thread.on("message", (reply: Reply<Result>) =>
            "refusal" in reply ? fail(new InputError(reply.refusal)) : count(reply.index, reply.result),
          );
          threads.push(thread);
        }
      };
      signal?.addEventListener("abort", () => fail(signal.reason), { once: true });
      if (!computeHere) return startThreads();
      const compute = async (index: number, pause: Pause): Promise<void> =>
        count(index, await computeHere(index, pause));
      own = workHere({ chunks, counts }, compute, startThreads, ended.signal).catch(fail);
    });
  } finally {
    ended.abort();
    await Promise.all([own, ...threads.map((thread) => thread.terminate())]);
  }
}
