/** Kernels in C: found in the cache or built in the background, and called through koffi. */

import { InputError, refuseSetUp } from "../../../core/errors.js";
import { hasSystem, system } from "../../../core/system.js";
import { quote } from "../../../core/text.js";
import { startBuilder, submit } from "./builder.js";
import { digest, discard, isSystemError, openCache, remove } from "./cache.js";
import { loadKernel, loadKoffi, type NativeKernel } from "./loader.js";
import { compilerCommand, describeMachine, findCompiler } from "./toolchain.js";

export type { NativeKernel };

/** So many compilers run at once for all threads, processes and like machines that share a cache. */
const QUEUES = 2;
/** A kernel is given up when its source or its builder has been lost so often, as on a full disk. */
const MOST_ATTEMPTS = 4;
/** The cache is looked at ever more rarely, since it may lie on a file server. */
const PAUSE = { leastMs: 10, mostMs: 2000, shareOfWait: 0.1 };
const KEY_LENGTH = 32;
const MOST_QUOTED = 400;

/** HARTLE_BACKEND: "wasm" (also wherever C is impossible), "c", or undefined for the default. */
export function chosenBackEnd(): "wasm" | "c" | undefined {
  const choice = globalThis.process?.env?.HARTLE_BACKEND || undefined;
  if (choice !== undefined && choice !== "wasm" && choice !== "c")
    refuseSetUp(`HARTLE_BACKEND is ${quote(choice)}. Set it to wasm or c, or leave it unset.`);
  const isPossible = hasSystem() && /^(linux|darwin) (x64|arm64)$/.test(`${process.platform} ${process.arch}`);
  return isPossible ? choice : "wasm";
}

let machine: string[] | undefined;

/** Yields for as long as the kernel is being built. */
function* obtain(source: string): Generator<undefined, NativeKernel> {
  const { existsSync, readFileSync } = system.fs;
  const [compiler, ...flags] = compilerCommand();
  machine ??= describeMachine();
  const target = digest(JSON.stringify([compiler, flags, machine])).slice(0, KEY_LENGTH);
  const key = digest(source).slice(0, KEY_LENGTH);
  const queue = `${target}-${Number.parseInt(key[0], 16) % QUEUES}`;
  const folder = openCache();
  const entry = `${folder}/${queue}-${key}`;
  let command: string[] | undefined;
  for (let attempts = 0; attempts <= MOST_ATTEMPTS; ) {
    // A builder removes the source last, so one that is gone by now has left its outcome.
    const isQueued = existsSync(`${entry}.c`);
    const kernel = loadKernel(entry);
    if (kernel) return kernel;
    if (command === undefined) {
      command = [findCompiler(compiler), ...flags];
      loadKoffi();
      // What stopped an earlier run may have been mended.
      remove(`${entry}.failed`);
    } else if (existsSync(`${entry}.failed`)) {
      const words = readFileSync(`${entry}.failed`, "utf8").replace(/\s+/g, " ").trim().slice(0, MOST_QUOTED);
      throw new InputError(`${compiler} failed (${words || "without a word"}). Check CC and the room on the disk`);
    }
    if (!isQueued) {
      discard(entry);
      submit(entry, source);
    }
    if (startBuilder(folder, queue, command) || !isQueued) attempts++;
    yield;
  }
  throw new InputError(`its builds left nothing in ${folder}. Check that the disk has room`);
}

/** One kernel on its way. */
class Request {
  readonly #steps: Generator<undefined, NativeKernel>;
  readonly #start = performance.now();
  #nextLook = 0;
  #kernel: NativeKernel | undefined | null;
  #cause = "";

  constructor(source: string) {
    this.#steps = obtain(source);
    this.#look();
  }

  #look(): void {
    try {
      this.#kernel = this.#steps.next().value;
    } catch (error) {
      if (!(error instanceof InputError || isSystemError(error))) throw error;
      this.#kernel = null;
      this.#cause =
        error instanceof InputError ? error.message : `${error.message}. Name another folder in HARTLE_CACHE`;
    }
    const now = performance.now();
    this.#nextLook = now + Math.min(PAUSE.leastMs + PAUSE.shareOfWait * (now - this.#start), PAUSE.mostMs);
  }

  readonly poll = (): NativeKernel | undefined | null => {
    if (this.#kernel === undefined && performance.now() >= this.#nextLook) this.#look();
    return this.#kernel;
  };

  readonly wait = (): NativeKernel => {
    while (this.poll() === undefined)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, this.#nextLook - performance.now());
    if (this.#kernel) return this.#kernel;
    refuseSetUp(`HARTLE_BACKEND is c, but a kernel cannot be had: ${this.#cause}, or unset HARTLE_BACKEND.`);
  };
}

const requests = new Map<string, Request>();

/**
 * `source` defines `void kernel(double *memory, int block, int first, int end)`. The function that is returned is cheap,
 * needs no event loop, and gives the kernel once it is ready, undefined until then, and null if it never will be.
 * With HARTLE_BACKEND=c it waits for the build instead, and throws an InputError if it cannot have the kernel.
 */
export function requestKernel(source: string): () => NativeKernel | undefined | null {
  const backEnd = chosenBackEnd();
  if (backEnd === "wasm") return () => null;
  const key = [process.env.CC, process.env.HARTLE_CACHE, source].join("\0");
  const request = requests.get(key) ?? new Request(source);
  requests.set(key, request);
  return backEnd === "c" ? request.wait : request.poll;
}
