/** From an entry of the cache to a function, through koffi. */

import { InputError } from "../../../core/errors.js";
import { system } from "../../../core/system.js";
import { isSound, markUsed } from "./cache.js";

/** `memory` is a view of the whole WebAssembly memory (possibly shared); the rest are 32-bit integers. */
export type NativeKernel = (memory: Float64Array, block: number, first: number, end: number) => void;

/** What is used of it. The package is optional, so its own types may be missing. */
interface Koffi {
  load(path: string): { func(prototype: string): NativeKernel };
}

let koffi: Koffi | undefined;

function refusal(error: unknown, remedy: string): InputError {
  return new InputError(`${(error as Error).message.split("\n")[0]}. ${remedy}`, { cause: error });
}

export function loadKoffi(): Koffi {
  try {
    koffi ??= system.module.createRequire(import.meta.url)("koffi") as Koffi;
    return koffi;
  } catch (error) {
    throw refusal(error, "Install Hartle on this machine, with its optional dependency koffi");
  }
}

/** Undefined if the entry is missing or damaged. */
export function loadKernel(entry: string): NativeKernel | undefined {
  if (!isSound(entry)) return undefined;
  const { load } = loadKoffi();
  markUsed(entry);
  try {
    return load(`${entry}.so`).func("void kernel(double *, int, int, int)");
  } catch (error) {
    // Another run may just have removed it.
    if (!isSound(entry)) return undefined;
    throw refusal(error, "Name a folder in HARTLE_CACHE from which programs may run");
  }
}
