/**
 * Computes chunks in a Slurm job array. Task t of n takes the chunks whose number is t modulo n. Progress is
 * read from the run folder and the queue, so no accounting database is needed.
 */

import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgsStringToArgv } from "string-argv";
import { ConvergenceError, InputError, printable, quote, skipFailure, type Values } from "../../core/index.js";
import { attempt, errorCode, writeWhole } from "../../io/disk/index.js";
import type { EXECUTION } from "../commands/execution.js";
import { type RunFolder, readJson } from "./folder.js";

export type Execution = Values<typeof EXECUTION>;

/** Paths and names reach it as arguments only, so nothing that a user wrote is ever read by a shell. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const CHUNKS_PER_TASK = 10;
/** Unless --tasks says otherwise, an array takes at most this part of all the jobs that the cluster can hold. */
const SHARE_OF_JOBS = 0.25;
const TOO_MANY_JOBS = /temporarily un|MaxJob|MaxSubmit|job (submit )?limit|queue full/i;
const CLUSTER = /^\w[\w.-]*$/;
const USUAL_MAX_ARRAY_SIZE = 1001;
/** In milliseconds. The queue is asked less and less often, to spare the controller. */
const POLL = { first: 500, longest: 30_000 };
const MOST_QUEUE_FAILURES = 10;

interface Outcome {
  readonly ok: boolean;
  readonly text: string;
}

function call(program: string, args: readonly string[]): Promise<Outcome> {
  // Variables such as SQUEUE_PARTITION would hide our own job from us.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^(SQUEUE|SCANCEL)_/.test(key)));
  return new Promise((finish, fail) => {
    execFile(program, args, { maxBuffer: 2 ** 26, env }, (error, stdout, stderr) => {
      if (errorCode(error) === "ENOENT")
        fail(new InputError(`${program} was not found. Run this on a Slurm login node, or use --executor local.`));
      else finish({ ok: !error, text: (error ? stderr : stdout).trim() });
    });
  });
}

/** Splits at blanks, except inside quotes. Nothing is expanded. */
function splitOptions(text: string): string[] {
  const words = parseArgsStringToArgv(text).map((word) => word.replace(/^([^"']*=)(["'])(.*)\2$/s, "$1$3"));
  if (words.length > 0 && !words[0].startsWith("-"))
    throw new InputError(`--slurm-options is ${quote(text)}, but must hold options of sbatch, such as "--qos=long".`);
  return words;
}

/** The one cluster that options of sbatch name, if they do. */
function clusterIn(options: readonly string[]): string | undefined {
  const named = /(?:^| )(?:--clusters?[= ]|-M ?)(\S+)/.exec(options.join(" "))?.[1] ?? process.env.SBATCH_CLUSTERS;
  return named && CLUSTER.test(named) && named !== "all" ? named : undefined;
}

function onCluster(cluster: string | undefined): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

/** The most tasks in one array, and the most jobs that the controller holds, of which each task is one. */
async function queryLimits(cluster: string | undefined): Promise<{ array: number; jobs: number }> {
  const { text = "" } = (await call("scontrol", [...onCluster(cluster), "show", "config"]).catch(skipFailure)) ?? {};
  const setting = (pattern: RegExp, usual = Number.POSITIVE_INFINITY): number =>
    Number(pattern.exec(text)?.[1] ?? usual);
  const array = Math.min(setting(/^MaxArraySize\s*=\s*(\d+)/m, USUAL_MAX_ARRAY_SIZE), setting(/max_array_tasks=(\d+)/));
  return { array: Math.max(array, 1), jobs: setting(/^MaxJobCount\s*=\s*(\d+)/m) };
}

/** "0-3,7" */
function formatRanges(sorted: readonly number[]): string {
  return sorted
    .map((task, i) => (sorted[i - 1] !== task - 1 ? `,${task}` : sorted[i + 1] !== task + 1 ? `-${task}` : ""))
    .join("")
    .slice(1);
}

export class SlurmRun {
  readonly #folder: RunFolder;
  readonly #directory: string;

  constructor(folder: RunFolder) {
    this.#folder = folder;
    this.#directory = join(folder.path, "slurm");
  }

  /** The array that was submitted last, and its cluster if that is not the local one. */
  get #job(): { id: string; cluster: string | undefined } | undefined {
    const { id, cluster } = (readJson(join(this.#directory, "job.json")) ?? {}) as Record<string, unknown>;
    if (typeof id !== "string" || !/^\d+$/.test(id)) return undefined;
    return { id, cluster: typeof cluster === "string" && CLUSTER.test(cluster) ? cluster : undefined };
  }

  get jobId(): string | undefined {
    return this.#job?.id;
  }

  /** The tasks of that array that wait or run, or undefined if the queue does not answer. */
  async queued(): Promise<number | undefined> {
    const job = this.#job;
    if (!job) return 0;
    const query = ["--noheader", "--all", "--array", `--jobs=${job.id}`, "--format=%i %o"];
    const { ok, text } = await call("squeue", [...onCluster(job.cluster), ...query]);
    if (!ok) return /invalid job id/i.test(text) ? 0 : undefined;
    // Another job may have got the number since, and then runs another command.
    const isOurs = (line: string): boolean => !line.includes("/") || line.includes("task.sh");
    return text.split("\n").filter((line) => line.trim().split(/[_\s]/)[0] === job.id && isOurs(line)).length;
  }

  /** Returns whether there was anything to cancel. */
  async cancel(): Promise<boolean> {
    const job = this.#job;
    if (!job || (await this.queued()) === 0) return false;
    const { ok, text } = await call("scancel", [...onCluster(job.cluster), job.id]);
    if (!ok) throw new InputError(`scancel failed for job ${job.id}: ${printable(text)}`);
    return true;
  }

  async submit({ partition, account, time, cores = 1, tasks, slurmOptions = "" }: Execution): Promise<void> {
    const { path, chunks } = this.#folder;
    const options = splitOptions(slurmOptions);
    const limits = await queryLimits(clusterIn(options));
    const usual = Math.min(Math.ceil(chunks / (CHUNKS_PER_TASK * cores)), Math.ceil(SHARE_OF_JOBS * limits.jobs));
    const size = Math.min(tasks ?? usual, chunks, limits.array);
    if (size >= limits.jobs && size > 1)
      throw new InputError(
        `an array of ${size} tasks does not fit the cluster's MaxJobCount of ${limits.jobs}. Lower --tasks.`,
      );
    const needed = [...new Set(this.#folder.missing().map((chunk) => chunk % size))].sort((a, b) => a - b);
    const script = join(this.#directory, "task.sh");
    attempt("write", this.#directory, () => mkdirSync(this.#directory, { recursive: true }));
    await writeWhole(script, [SCRIPT]);
    // sbatch reads % in a file name as a pattern, and has no way to keep a backslash.
    const log = path.includes("\\") ? "/dev/null" : join(this.#directory.replaceAll("%", "%%"), "%A_%a.log");
    const passed = Object.entries({ partition, account, time }).flatMap(([key, value]) =>
      value === undefined ? [] : [`--${key}=${value}`],
    );
    const { ok, text } = await call("sbatch", [
      ...["--job-name=hartle", `--output=${log}`, `--cpus-per-task=${cores}`, ...passed, ...options],
      ...["--parsable", `--array=${formatRanges(needed)}`],
      ...[
        script,
        process.execPath,
        fileURLToPath(new URL("./task.js", import.meta.url)),
        path,
        String(size),
        String(cores),
      ],
    ]);
    const [, id, cluster] = (ok && /^(\d+)(?:;(\S+))?/m.exec(text)) || [];
    if (!id) {
      const advice = TOO_MANY_JOBS.test(text)
        ? `The array of ${needed.length} tasks may pass a limit on jobs, such as MaxJobCount. Lower --tasks.`
        : "Check --partition, --account, --time and --slurm-options.";
      throw new InputError(
        `sbatch refused the job: ${printable([...new Set(text.split("\n"))].join("; "))}. ${advice}`,
      );
    }
    await writeWhole(join(this.#directory, "job.json"), [`${JSON.stringify({ id, cluster })}\n`]);
  }

  async #drain(signal: AbortSignal, onProgress: () => void): Promise<void> {
    for (
      let pause = POLL.first, failures = 0;
      this.#folder.missing().length > 0;
      pause = Math.min(1.1 * pause, POLL.longest)
    ) {
      const queued = await this.queued();
      if (queued === 0) return;
      failures = queued === undefined ? failures + 1 : 0;
      if (failures > MOST_QUEUE_FAILURES)
        throw new ConvergenceError(`squeue does not answer. Job ${this.jobId} may still be running.`);
      onProgress();
      await sleep(pause, undefined, { signal }).catch(() => signal.throwIfAborted());
    }
  }

  /** The last line that any task of the last array wrote. */
  #lastWords(): string {
    const logs = readdirSync(this.#directory).filter((name) => name.startsWith(`${this.jobId}_`));
    const line = logs
      .map((name) => readFileSync(join(this.#directory, name), "utf8").trim().split("\n").at(-1))
      .find(Boolean);
    return line ? ` The log of one ends: ${printable(line.slice(0, 300))}` : "";
  }

  /** Waits for any array that is still queued, and submits what is missing until nothing is. The signal cancels the array. */
  async complete(execution: Execution, signal: AbortSignal, onProgress: () => void): Promise<void> {
    try {
      await this.#drain(signal, onProgress);
      for (let round = 0; this.#folder.missing().length > 0; round++) {
        signal.throwIfAborted();
        if (round > execution.retries) {
          throw new ConvergenceError(
            `${this.#folder.missing().length} of ${this.#folder.chunks} chunks are still missing after ${round} submissions to Slurm.${this.#lastWords()} A longer --time or more --tasks may help.`,
          );
        }
        await this.submit(execution);
        await this.#drain(signal, onProgress);
      }
    } finally {
      if (signal.aborted) await this.cancel();
    }
  }
}
