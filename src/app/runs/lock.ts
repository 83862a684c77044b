/**
 * One process at a time drives a run. The lock saves work; it is not what keeps the folder sound. A chunk has
 * the same bytes whoever computes it and appears by a rename, so even two drivers could not spoil it.
 */

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import lockfile from "proper-lockfile";
import { InputError, printable } from "../../core/index.js";
import { attempt, errorCode, statIfPresent } from "../../io/disk/index.js";
import { hasManifest, readJson } from "./folder.js";

// As it loads, the library starts to listen to signals. Ctrl-C would then wait for a solver to return,
// and a write past the limit on the size of files would kill the process where it should fail.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal);
process.on("SIGXFSZ", () => undefined);

/** In milliseconds. A holder renews its lock this often, and one that has not for much longer is gone. */
const TIMES = { update: 5000, stale: 120_000 };

export interface Holder {
  readonly pid?: number;
  readonly host?: string;
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  try {
    // A process that was killed lingers as a zombie until its parent collects it.
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return true;
  }
}

/** The library keeps the lock itself. The file `lock` beside it names the holder, so that a killed one is known at once. */
function optionsFor(folder: string): typeof TIMES & { lockfilePath: string; realpath: false } {
  return { ...TIMES, lockfilePath: join(folder, "lock.held"), realpath: false };
}

/** The live process that drives the run in a folder, if there is one. */
export function findHolder(folder: string): Holder | undefined {
  if (!attempt("read", folder, () => lockfile.checkSync(folder, optionsFor(folder)))) return undefined;
  const holder = readJson(join(folder, "lock")) as Holder | null | undefined;
  if (!(Number(holder?.pid) > 0)) return {};
  return holder?.host !== hostname() || isRunning(Number(holder.pid)) ? (holder as Holder) : undefined;
}

/** Takes the lock, and returns the function that releases it. */
export function lock(folder: string): () => void {
  const options = optionsFor(folder);
  const record = join(folder, "lock");
  const holder = findHolder(folder);
  const inUse = (who: string): InputError =>
    new InputError(
      printable(`${folder} is in use by ${who}. Wait for it, or stop it first. "hartle status" shows its progress.`),
    );
  if (holder) throw inUse(holder.pid ? `process ${holder.pid} on ${holder.host}` : "another process");
  const stale = statIfPresent(record);
  // A holder that was killed at once has left it empty.
  if (stale?.size && !hasManifest(folder) && !(readJson(record) as Holder | null | undefined)?.pid)
    throw new InputError(`${printable(record)} is not Hartle's, and would be overwritten. Choose another --run-dir.`);
  const unlock = attempt("write", record, () => {
    if (stale) for (const path of [record, options.lockfilePath]) rmSync(path, { recursive: true, force: true });
    try {
      return lockfile.lockSync(folder, { ...options, onCompromised: () => undefined });
    } catch (error) {
      throw errorCode(error) === "ELOCKED" ? inUse("another process") : error;
    }
  });
  const release = (): void => {
    process.off("exit", release);
    rmSync(record, { force: true });
    if (statIfPresent(options.lockfilePath)) unlock();
  };
  process.on("exit", release);
  attempt("write", record, () => writeFileSync(record, JSON.stringify({ pid: process.pid, host: hostname() })));
  return release;
}
