/**
 * Threads that work on one shared memory. The leader hands out the items of one task at a time, and takes its own from the
 * front while helpers take theirs from the back. It never waits for a helper that has not begun, so they may join at any time.
 */
import type { Threads } from "../core/batch.js";
import type { Workspace } from "./compiler/index.js";
import { AlignedWorkspace } from "./finite-volume/aligned.js";

/** The items that nobody has taken, the last that a helper took, those that are done, the task, the sleepers, a crash, and the helpers. */
const LEFT = 0;
const BACK = 1;
const DONE = 2;
const TASK = 3;
const ASLEEP = 4;
const CRASHED = 5;
const JOINED = 6;
/** The doubles that each thread has for itself: one number, and then those of its kernels. */
const SEAT = 8192;
/** A helper looks so many times for work before it sleeps, which is about a millisecond. */
const PATIENCE = 200_000;

export class Team {
  readonly work: Workspace;
  /** One number that each thread has for itself, such as the shift of its loads. */
  readonly own: Float64Array;
  readonly #size: number;
  readonly #threads: Threads | undefined;
  readonly #board: Int32Array;
  readonly #tasks: ((item: number) => void)[] = [];
  #isStarted = false;

  /**
   * Each of at most `size` threads must make the same arrays, loops and tasks in the same order, and must not write what may
   * have changed. The arrays are aligned after their `ghosts`.
   */
  constructor(doubles: number, size: number, threads?: Threads, ghosts = 0) {
    this.#size = size;
    this.#threads = threads;
    this.work = new AlignedWorkspace(ghosts, doubles + SEAT * size, threads && (threads.memory ?? "shared"));
    const { buffer, byteOffset } = this.work.array(8);
    this.#board = new Int32Array(buffer, byteOffset, 16);
    const seat = threads?.memory ? Atomics.add(this.#board, JOINED, 1) + 1 : 0;
    const room = this.work.array(SEAT * size).subarray(SEAT * seat, SEAT * (seat + 1));
    this.own = room.subarray(0, 1);
    this.work.keepKernelsIn(room.subarray(1));
  }

  /** A function that does `work` for each of so many items, on all threads. The items must not depend on each other. */
  task(count: number, work: (item: number) => void): () => void {
    const task = this.#tasks.push(work) - 1;
    const board = this.#board;
    return () => {
      if (!this.#isStarted) this.#threads?.start?.(this.work.memory, this.#size - 1);
      this.#isStarted = true;
      board[TASK] = task;
      board[BACK] = count;
      board[DONE] = 0;
      Atomics.store(board, LEFT, count);
      if (Atomics.load(board, ASLEEP) > 0) Atomics.notify(board, LEFT);
      let own = 0;
      while (Atomics.sub(board, LEFT, 1) > 0) work(own++);
      while (own + Atomics.load(board, DONE) < count)
        if (board[CRASHED]) throw new Error("a helping thread has failed");
    };
  }

  /** On a helper it works until its thread is ended. On the leader it returns at once. */
  serve(): void {
    const board = this.#board;
    for (let idle = 0; this.#threads?.memory; idle++) {
      const left = Atomics.load(board, LEFT);
      if (left > 0 && Atomics.sub(board, LEFT, 1) > 0) {
        this.#help(Atomics.sub(board, BACK, 1) - 1);
        idle = 0;
      } else if (left <= 0 && idle > PATIENCE) {
        Atomics.add(board, ASLEEP, 1);
        Atomics.wait(board, LEFT, left);
        Atomics.sub(board, ASLEEP, 1);
        idle = 0;
      }
    }
  }

  #help(item: number): void {
    try {
      this.#tasks[this.#board[TASK]](item);
    } catch (error) {
      Atomics.store(this.#board, CRASHED, 1);
      throw error;
    }
    Atomics.add(this.#board, DONE, 1);
  }
}
