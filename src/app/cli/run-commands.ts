/** The commands that act on a run folder. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, printable, type Schema, skipFailure } from "../../core/index.js";
import { EXECUTION } from "../commands/execution.js";
import { defineJob } from "../commands/job.js";
import { JOBS } from "../commands/registry.js";
import { RunFolder } from "../runs/folder.js";
import { findHolder } from "../runs/lock.js";
import { unrecordedParameters } from "../runs/revisions.js";
import { SlurmRun } from "../runs/slurm.js";
import type { Invocation } from "./options.js";

const FOLDER = {
  folder: { type: "text", argument: "DIR", required: true, help: "the folder of the run" },
} as const satisfies Schema;
const { runDir: _, ...OVERRIDES } = EXECUTION;

const status = defineJob({
  parameters: FOLDER,
  async run({ folder: path }) {
    const folder = RunFolder.open(path);
    const { command, items, chunkSize } = folder.manifest;
    const missing = folder.missing();
    const done = items - missing.reduce((sum, chunk) => sum + Math.min(chunkSize, items - chunk * chunkSize), 0);
    const slurm = new SlurmRun(folder);
    const queued = missing.length > 0 ? await slurm.queued().catch(skipFailure) : 0;
    const state = missing.length === 0 ? "complete" : findHolder(path) || queued ? "running" : "stopped";
    const advice = {
      complete: "hartle resume writes the result.",
      running: queued ? `Slurm job ${slurm.jobId} has ${queued} tasks in the queue.` : "",
      stopped: "hartle resume goes on with it.",
    }[state];
    const chunks = { total: folder.chunks, done: folder.chunks - missing.length };
    return {
      warnings: queued === undefined ? [`Slurm does not answer, so job ${slurm.jobId} may still be running.`] : [],
      summary: { run: command, state, count: items, done, chunks, jobId: slurm.jobId },
      text: () =>
        `${printable(command)}: ${done} of ${items} done (${Math.floor((100 * done) / items)} %), in ${chunks.done} of ${chunks.total} chunks. It is ${state}. ${advice}\n`,
    };
  },
});

const cancel = defineJob({
  parameters: FOLDER,
  async run({ folder: path }) {
    const folder = RunFolder.open(path);
    const holder = findHolder(path);
    if (holder)
      throw new InputError(
        printable(
          `process ${holder.pid} on ${holder.host} drives this run, and would submit it again. Stop that with Ctrl-C, which also cancels its tasks.`,
        ),
      );
    const slurm = new SlurmRun(folder);
    const cancelled = await slurm.cancel();
    return {
      warnings: [],
      summary: { cancelled, jobId: slurm.jobId },
      text: () =>
        cancelled
          ? `Cancelled Slurm job ${slurm.jobId}. The finished chunks are kept.\n`
          : "Nothing of this run is in the queue.\n",
    };
  },
});

/** Its flags only. The command that runs is the one in the folder. */
const resume = defineJob({
  parameters: { ...FOLDER, ...OVERRIDES },
  draws: true,
  run: () => Promise.reject(new InputError("DIR is needed: the folder of the run.")),
});

export const FOLDER_JOBS = { status, resume, cancel };

/** The stored command of a run, with the flags that were given to `resume` on top. */
export async function resumed(path: string, flags: Readonly<Record<string, unknown>>): Promise<Invocation> {
  const folder = RunFolder.open(path);
  const { command, parameters, options, directory } = folder.manifest;
  if (!Object.hasOwn(JOBS, command))
    throw new InputError(`${printable(path)} is a run of a command that this Hartle lacks. Upgrade to resume it.`);
  const paths = Object.entries(flags).flatMap(([key, value]) =>
    key === "out" || key === "plot" ? [[key, resolve(String(value))]] : [],
  );
  const { job } = await JOBS[command].load();
  // What is computed again gets today's crust. The frame was the user's to know, and stays.
  const { crust, ...unrecorded } = unrecordedParameters(folder.manifest, job.parameters);
  return {
    name: command,
    job,
    isResumed: true,
    given: {
      ...parameters,
      ...unrecorded,
      ...(crust && folder.isWhole() && { crust }),
      ...options,
      ...flags,
      ...Object.fromEntries(paths),
      runDir: resolve(path),
    },
    // A run that was moved to another machine finds its inputs from where it is resumed.
    directory: existsSync(directory) ? directory : undefined,
  };
}
