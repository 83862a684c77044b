import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { lacking, onPath } from "./index.js";

/** One for each width of vector. */
export const COMPILERS = process.arch === "x64" ? ["cc", "cc -mno-avx512f", "cc -mno-avx"] : ["cc"];

/** For `describe.skipIf`. */
export function lacksCompiler(name = "cc") {
  return lacking(`The C compiler ${name}`, process.platform !== "win32" && onPath(name) !== undefined);
}

/** The paths in a cache's folder of kernels that end so. */
export function kernelFiles(cache, ending = "") {
  const folder = join(cache, "kernels");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(ending)).map((name) => join(folder, name));
}

/** Whether no build is running in a cache, so that it can be removed. */
export const isQuiet = (cache) => kernelFiles(cache, ".lock").length === 0;
