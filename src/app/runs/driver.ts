/** Takes a batch through its run folder: makes or checks the folder, and has the missing chunks computed. */

import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import {
  type Batch,
  type Chunk,
  type Chunks,
  ConvergenceError,
  computeChunk,
  FinalFailure,
  FinalRefusal,
  InputError,
  type Pause,
  pasteable,
  printable,
  type Schema,
  skipFailure,
  VERSION,
} from "../../core/index.js";
import { attempt, computeOnThreads, Detached, whileInterruptible } from "../../io/disk/index.js";
import { hasManifest, type Identity, RunFolder, type RunTask, runId, WORKER } from "./folder.js";
import type { Helpers } from "./helpers.js";
import type { NodeHost } from "./host.js";
import { lock } from "./lock.js";
import { currentNumerics, isCurrent, unrecordedParameters } from "./revisions.js";
import { type Execution, SlurmRun } from "./slurm.js";

/** A command as it was asked for. */
export interface RunRequest {
  readonly command: string;
  readonly schema: Schema;
  /** Those that decide the result. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** All others, with `out` and `plot`. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The files that the result goes to. */
  readonly outputs: readonly string[];
  /** It is the stored command of the folder, and was not typed again. */
  readonly isResumed: boolean;
  note(message: string): void;
}

/** Refuses a folder that was begun for something else. */
function requireSame(folder: RunFolder, wanted: Required<Identity>, schema: Schema): void {
  const stored = folder.manifest;
  const name = printable(folder.path);
  // A parameter that a later release has added is not in an older manifest. It stands at its default, then or now.
  const unrecorded = unrecordedParameters(stored, schema);
  const { defaults } = wanted.numerics;
  const other = Object.keys({ ...stored.parameters, ...wanted.parameters }).find(
    (key) =>
      JSON.stringify(stored.parameters[key] ?? schema[key]?.default ?? defaults?.[key]) !==
        JSON.stringify(wanted.parameters[key] ?? defaults?.[key]) &&
      !(key in unrecorded && unrecorded[key] === wanted.parameters[key]),
  );
  if (stored.command !== wanted.command || other || stored.variant !== wanted.variant) {
    throw new InputError(
      `${name} holds another run, which differs in its ${stored.command === wanted.command ? (other ?? "kind of output") : "command"}. Choose another --run-dir, or finish that run with hartle resume.`,
    );
  }
  const changed = Object.keys({ ...stored.inputs, ...wanted.inputs }).find(
    (path) => stored.inputs[path] !== wanted.inputs[path],
  );
  // Other numerics may cut the same work into other items.
  if (changed || (stored.items !== wanted.items && isCurrent(stored.numerics, wanted.numerics))) {
    throw new InputError(
      `the input ${printable(changed ?? "")} has changed since the run in ${name} began. Restore it, or start a new run in another folder.`,
    );
  }
}

export class Driver {
  readonly #request: RunRequest;
  readonly #host: NodeHost;
  readonly #helpers: Helpers;
  readonly #execution: Execution;
  #path = "";
  #release: (() => void) | undefined;
  #begun = false;

  constructor(request: RunRequest, host: NodeHost, helpers: Helpers) {
    this.#helpers = helpers;
    this.#request = request;
    this.#host = host;
    this.#execution = request.options as Execution;
  }

  /** Without --run-dir the folder lies beside the output, where Slurm's nodes can see it, or else is temporary. */
  #choosePath(id: string): string {
    const { runDir, executor } = this.#execution;
    const { out } = this.#request.options;
    const beside =
      typeof out === "string"
        ? `${out}.run-${id.slice(0, 8)}`
        : executor === "slurm"
          ? `hartle-run-${id.slice(0, 8)}`
          : undefined;
    const path = runDir ?? beside;
    if (path === undefined) return attempt("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "hartle-run-")));
    attempt("write", path, () => mkdirSync(this.#host.pathOf(path), { recursive: true }));
    return this.#host.pathOf(path);
  }

  /** The earlier run, if its chunks may be used. Those of other numerics are set aside, unless they are all that is asked for. */
  async #continuable(
    earlier: RunFolder,
    wanted: Required<Identity>,
    { soundSince = 1 }: Batch,
  ): Promise<RunFolder | undefined> {
    const { schema, isResumed, note } = this.#request;
    requireSame(earlier, wanted, schema);
    if (isCurrent(earlier.manifest.numerics, wanted.numerics)) return earlier;
    const isSound = (earlier.manifest.numerics?.command ?? 1) >= soundSince;
    if (isResumed && isSound && earlier.isWhole()) {
      note("The run was finished by an earlier release, with its defaults and numerics. Its command computes it anew.");
      return earlier;
    }
    // Tasks that are still queued would write old chunks. Where there is no Slurm, there are none.
    if (earlier.missing().length > 0) await new SlurmRun(earlier).cancel().catch(skipFailure);
    const path = earlier.setAside();
    note(
      `The run was begun with other defaults or numerics, so all of it is computed again. Its old chunks are kept in ${path}.`,
    );
    return undefined;
  }

  async #prepare(batch: Batch): Promise<RunFolder> {
    const { command, parameters, options, outputs, note } = this.#request;
    await batch.openInputs?.();
    for (const path of outputs) this.#host.checkOutput(path);
    const inputs = await this.#host.fingerprints();
    const numerics = currentNumerics(batch, inputs);
    const identity = { command, parameters, inputs, items: batch.items, variant: batch.variant ?? "", numerics };
    this.#path = this.#choosePath(runId(identity));
    // Someone else's manifest.json is refused before anything is written beside it.
    if (hasManifest(this.#path)) RunFolder.open(this.#path);
    this.#release = lock(this.#path);
    const earlier = hasManifest(this.#path)
      ? await this.#continuable(RunFolder.open(this.#path), identity, batch)
      : undefined;
    const { version = VERSION, chunkSize = batch.chunkSize } = earlier?.manifest ?? {};
    const kept = { ...options, runDir: undefined, detach: undefined };
    const folder = await RunFolder.create(this.#path, {
      ...(earlier?.manifest ?? identity),
      version,
      chunkSize,
      directory: this.#host.folder,
      options: kept,
    });
    this.#begun = true;
    if (version !== VERSION) note(`The run was begun by Hartle ${version}. Its finished chunks are kept as they are.`);
    const damaged = folder.discardDamaged();
    if (damaged > 0) note(`${damaged} damaged chunks are computed again.`);
    return folder;
  }

  async map(batch: Batch): Promise<Chunks> {
    const { executor = "local", detach } = this.#execution;
    const workers = batch.isSequential ? 1 : (this.#execution.workers ?? availableParallelism());
    if (detach && executor !== "slurm") throw new InputError("--detach needs --executor slurm.");
    const folder = await whileInterruptible(async (signal) => {
      const prepared = await this.#prepare(batch);
      signal.throwIfAborted();
      const missing = prepared.missing();
      const show = (left: number): void =>
        this.#host.progress(this.#request.command, prepared.chunks - left, prepared.chunks);
      const slurm = new SlurmRun(prepared);
      if (executor === "local") {
        let left = missing.length;
        const onChunk = (index: number): void => {
          if (batch.describe) this.#request.note(batch.describe(prepared.read(index)));
          show(--left);
        };
        // The folder's own size holds, whatever this release would choose.
        const sized = { ...batch, chunkSize: prepared.manifest.chunkSize };
        let last: { readonly index: number; readonly chunk: Chunk } | undefined;
        const computeHere = async (index: number, pause: Pause): Promise<void> => {
          const goesOn = batch.isSequential && index > 0;
          const before = goesOn ? (last?.index === index - 1 ? last.chunk : prepared.read(index - 1)) : undefined;
          last = { index, chunk: await computeChunk(sized, index, before, pause) };
          await prepared.write(index, last.chunk);
        };
        const options = { workers, signal, onChunk, computeHere: batch.pauses ? computeHere : undefined };
        const task = { handover: batch.handover, path: prepared.path };
        const compute = (): Promise<void> => computeOnThreads<RunTask>(WORKER, task, missing, options);
        await (batch.isSequential && left > 0 ? this.#helpers.during(WORKER, task.path, compute) : compute());
      } else if (detach && missing.length > 0) {
        if ((await slurm.queued()) === 0) await slurm.submit(this.#execution);
        const path = pasteable(prepared.path);
        throw new Detached(
          `Slurm job ${slurm.jobId} is submitted. Follow it with: hartle status ${path}\nCollect it with: hartle resume ${path}`,
          { runDir: prepared.path, jobId: slurm.jobId },
        );
      } else await slurm.complete(this.#execution, signal, () => show(prepared.missing().length));
      return prepared;
    });
    if (!new SlurmRun(folder).jobId || executor === "slurm") folder.sweepUp();
    return function* () {
      for (let index = 0; index < folder.chunks; index++) yield folder.read(index);
    };
  }

  /** Ends the run. After a failure the folder stays, and the error is told how to go on. */
  close(error?: unknown): void {
    this.#release?.();
    if (error === undefined || error instanceof FinalRefusal || error instanceof FinalFailure) {
      if (this.#path && this.#execution.runDir === undefined) rmSync(this.#path, { recursive: true, force: true });
    } else if (
      this.#begun &&
      error instanceof Error &&
      (error instanceof InputError || error instanceof ConvergenceError || error.name === "Interrupted")
    ) {
      error.message += ` The finished work is kept. To go on: hartle resume ${pasteable(this.#path)}`;
    }
  }
}
