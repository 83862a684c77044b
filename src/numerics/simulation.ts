/** A run in time, taken in stretches. Each ends with the state that the next begins from, so it is also a checkpoint. */

import type { Chunk, Computation, Pause, RunOptions } from "../core/batch.js";
import { concatenate } from "./allocation.js";

/** Work that yields after each of its steps, and then returns its result. */
export type Steps<T> = Generator<void, T>;

export function takeSteps<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

async function takeStepsWithPauses<T>(steps: Steps<T>, pause: Pause): Promise<T> {
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    const paused = pause();
    if (paused) await paused;
  }
  return step.value;
}

/** The `compute` of a computation. If it is given a pause, it takes that after each step. */
export function computeInSteps(
  stepsOf: (first: number, end: number, before?: Chunk) => Steps<Chunk>,
): Computation<unknown>["compute"] {
  function compute(first: number, end: number, before?: Chunk): Chunk;
  function compute(first: number, end: number, before?: Chunk, pause?: Pause): Chunk | Promise<Chunk>;
  function compute(first: number, end: number, before?: Chunk, pause?: Pause): Chunk | Promise<Chunk> {
    const steps = stepsOf(first, end, before);
    return pause ? takeStepsWithPauses(steps, pause) : takeSteps(steps);
  }
  return compute;
}

export interface Simulation {
  /** They are numbered from 0, which is the start. */
  readonly samples: number;
  /** With the number of a sample, all that the later ones depend on. It may write over an earlier state that it is given. */
  save(earlier?: Float64Array): Float64Array;
  restore(state: Float64Array): void;
  /** From the sample before to this one. If it cannot, it returns why, and the run ends without the sample. */
  advance(sample: number): string | undefined | Steps<string | undefined>;
  /** What is kept of a sample. Rows are joined end to end, and a key may be left out. */
  record(sample: number): Readonly<Record<string, number | ArrayLike<number>>>;
}

export interface History {
  readonly records: Readonly<Record<string, Float64Array>>;
  /** That of the last sample. */
  readonly state: Float64Array;
  readonly stop: string | undefined;
}

class Columns {
  readonly #parts = new Map<string, ArrayLike<number>[]>();

  add(record: Readonly<Record<string, number | ArrayLike<number>>>): void {
    for (const [key, value] of Object.entries(record)) {
      if (!this.#parts.has(key)) this.#parts.set(key, []);
      this.#parts.get(key)?.push(typeof value === "number" ? [value] : new Float64Array(value));
    }
  }

  joined(): Record<string, Float64Array> {
    return Object.fromEntries(Array.from(this.#parts, ([key, parts]) => [key, concatenate(parts)]));
  }
}

/** The records of the samples from `first` up to `end`, their last `state`, and any reason to `stop`.
 * Without the stretch before, the simulation must stand at its start. */
function* runStretch(
  simulation: Simulation,
  first: number,
  end: number,
  before?: Chunk,
  { onProgress, signal }: RunOptions = {},
): Steps<Chunk> {
  if (before?.stop) return { stop: before.stop };
  if (before) simulation.restore(before.state as Float64Array);
  const columns = new Columns();
  let state = simulation.save();
  for (let sample = first; sample < end; sample++) {
    signal?.throwIfAborted();
    const advance = sample > 0 ? simulation.advance(sample) : undefined;
    const reason = typeof advance === "object" ? yield* advance : advance;
    if (reason !== undefined) return { ...columns.joined(), state, stop: [reason] };
    columns.add(simulation.record(sample));
    state = simulation.save(state);
    onProgress?.(sample + 1, simulation.samples);
  }
  return { ...columns.joined(), state };
}

function joinStretches(stretches: Iterable<Chunk>): History {
  const columns = new Columns();
  let last: Float64Array = new Float64Array(0);
  let reason: string | undefined;
  for (const { state, stop, ...records } of stretches) {
    columns.add(records as History["records"]);
    last = (state as Float64Array | undefined) ?? last;
    reason = (stop as readonly string[] | undefined)?.[0];
  }
  return { records: columns.joined(), state: last, stop: reason };
}

/** The whole run at once. */
export function simulate(simulation: Simulation, options?: RunOptions): History {
  return joinStretches([takeSteps(runStretch(simulation, 0, simulation.samples, undefined, options))]);
}

const MOST_CHECKPOINTS = 50;

/** `variant` names the layout of the state, and changes with it, so that no run goes on from a state that it would misread. */
export function inStretches<T>(
  simulation: Simulation,
  variant: string,
  conclude: (history: History) => T,
): Computation<T> {
  return {
    items: simulation.samples,
    chunkSize: Math.ceil(simulation.samples / MOST_CHECKPOINTS),
    variant,
    isSequential: true,
    compute: computeInSteps((first, end, before) => runStretch(simulation, first, end, before)),
    finish: (stretches) => conclude(joinStretches(stretches())),
  };
}

/** Records of several kinds are told apart by the beginnings of their keys. */
export function prefixed<T>(prefix: string, values: Readonly<Record<string, T>>): Record<string, T> {
  const renamed: Record<string, T> = {};
  for (const key in values) renamed[prefix + key] = values[key];
  return renamed;
}

/** The records whose keys have a prefix, without it. */
export function under(records: History["records"], prefix: string): History["records"] {
  return Object.fromEntries(
    Object.entries(records).flatMap(([key, values]) =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), values]] : [],
    ),
  );
}
