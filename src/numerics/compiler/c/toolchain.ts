/** The C compiler, its flags, and the processor that it builds for. */

import { InputError } from "../../../core/errors.js";
import { system } from "../../../core/system.js";
import { isSystemError } from "./cache.js";

/** They follow those in CC, and so overrule them. */
const FLAGS = [
  // -O1 builds a fifth sooner, but gcc then leaves out vzeroupper, and on two lanes takes square roots one by one.
  "-O2",
  // The same IEEE operations as in WebAssembly: none is reordered, and none is fused.
  "-fno-fast-math",
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fno-strict-aliasing",
  "-shared",
  "-fPIC",
  // Start files can make the whole process flush subnormal numbers to zero.
  "-nostartfiles",
];
/** The first processor is described within so many bytes. The whole list takes long to read on a large node. */
const CPUINFO_BYTES = 8192;
const CPUINFO_FEATURES = /^(vendor_id|cpu family|model|flags|Features|CPU implementer|CPU part)\s*:/;

function isProgram(path: string): boolean {
  const { accessSync, constants, statSync } = system.fs;
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return false;
  }
}

/** The compiler and its flags. CC is a program, or words as in a shell. */
export function compilerCommand(): string[] {
  const text = process.env.CC?.trim() || "cc";
  const words = Array.from(text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), (word) => word[1] ?? word[2] ?? word[0]);
  // Every arm64 processor has the vectors that are used there.
  const needsTarget = process.arch === "x64" && !text.includes("-march=");
  return [...(isProgram(text) ? [text] : words), ...(needsTarget ? ["-march=native"] : []), ...FLAGS];
}

/** Without Apple's tools, the compilers in /usr/bin only open a window that offers them. */
function isPlaceholder(path: string): boolean {
  if (process.platform !== "darwin" || !path.startsWith("/usr/bin/")) return false;
  return system.childProcess.spawnSync("/usr/bin/xcode-select", ["-p"], { stdio: "ignore" }).status !== 0;
}

export function findCompiler(name: string): string {
  const folders = name.includes("/") ? [""] : (process.env.PATH ?? "").split(":");
  const path = folders.map((folder) => system.path.resolve(folder, name)).find(isProgram);
  if (path === undefined || isPlaceholder(path))
    throw new InputError(`there is no C compiler called ${name}. Install gcc or clang, or name one in CC`);
  return path;
}

function processorFeatures(): string[] {
  if (process.platform !== "linux") return [system.os.cpus()[0]?.model];
  const { closeSync, openSync, readSync } = system.fs;
  const bytes = Buffer.alloc(CPUINFO_BYTES);
  const descriptor = openSync("/proc/cpuinfo", "r");
  let length = 0;
  try {
    for (let more = 1; more > 0 && length < bytes.length; length += more)
      more = readSync(descriptor, bytes, length, bytes.length - length, null);
  } finally {
    closeSync(descriptor);
  }
  const [first] = bytes.toString("latin1", 0, length).split("\n\n");
  return first.split("\n").filter((line) => CPUINFO_FEATURES.test(line));
}

/** Machines that agree in this can run each other's libraries. */
export function describeMachine(): string[] {
  return [process.platform, process.arch, system.os.release(), ...processorFeatures()];
}
