/** The threads that help the calling one within a chunk, in a memory that they share with it. */

import { availableParallelism } from "node:os";
import type { Threads } from "../../core/index.js";
import { startWorker } from "../../io/disk/index.js";

export class Helpers implements Threads {
  readonly count: number;
  #wanted: { readonly memory: object; readonly count: number } | undefined;

  /** Helpers wait for each other in every step, so more threads than cores would only slow them. */
  constructor(threads = Number.POSITIVE_INFINITY) {
    this.count = Math.min(threads, availableParallelism()) - 1;
  }

  /** A computation asks for them while it is planned, before there is a run folder from which they could plan it too. */
  start(memory: object, most: number): void {
    this.#wanted = { memory, count: Math.min(this.count, most) };
  }

  /** They plan the job of the run folder at `path`, which keeps them at work until `work` has ended. */
  async during(script: URL, path: string, work: () => Promise<void>): Promise<void> {
    const { memory, count = 0 } = this.#wanted ?? {};
    const threads = Array.from({ length: count }, () => startWorker(script, { path, memory }));
    const failures: unknown[] = [];
    for (const thread of threads) thread.on("error", (error) => failures.push(error));
    try {
      await work();
    } finally {
      await Promise.all(threads.map((thread) => thread.terminate()));
    }
    if (failures.length > 0) throw failures[0];
  }
}
