import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as h5wasm from "h5wasm/node";
import { describe, expect, it } from "vitest";
import { isQuiet, kernelFiles, lacksCompiler } from "../support/compiler.js";
import { hartle, scratch } from "../support/index.js";
import { until } from "../support/processes.js";

await h5wasm.ready;

const NO_COMPILER = { CC: "no-such-compiler" };
const CORE = "collapse core sfho --core-density 1e11 --cells 80 --groups 12 --samples 2";
const PLANE = "--dimensions 2 --polar-cells 4 --workers 2";
const STAR = "collapse star --cells 100 --duration 0.2 --samples 10 --snapshots fields.h5";
const THEORY = "stars --scalar-tensor -5 --count 5 --out stars.csv";
const COMMANDS = [
  "stars apr4 --count 20 --out stars.h5",
  THEORY,
  "ensemble apr4 sly --workers 2 --out rows.csv",
  "infer J0030 --model piecewise --samples 100 --particles 40 --workers 2 --out posterior.csv",
  "modes --mass 1.4",
  "rotate --mass 1.4 --frequency 500 --save star.h5",
  "oscillate --duration 0.2 --resolution 10 --out series.csv",
  "evolve excision --duration 2 --snapshots fields.h5",
  STAR,
  `collapse star ${PLANE} --cells 60 --duration 0.1 --samples 5 --snapshots fields.h5`,
  `${CORE} --duration 1 --spectra spectra.csv`,
  `${CORE} ${PLANE} --duration 0.1 --snapshots fields.h5`,
  "binary black-holes --resolution 1 --workers 1 --save binary.h5",
];

const environment = (settings) => ({ ...process.env, HARTLE_BACKEND: "", ...settings });

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** HDF5 stamps its objects with the time, so such a file is taken apart. */
function contents(object) {
  const attributes = Object.entries(object.attrs).map(([name, { value }]) => [name, value]);
  if (object instanceof h5wasm.Group) return [attributes, object.keys().map((key) => [key, contents(object.get(key))])];
  const { shape, value } = object;
  return [attributes, shape, ArrayBuffer.isView(value) ? digest(value) : value];
}

function saved(path) {
  if (!path.endsWith(".h5")) return digest(readFileSync(path));
  const file = new h5wasm.File(path, "r");
  try {
    return contents(file);
  } finally {
    file.close();
  }
}

function run(command, settings) {
  const cwd = scratch();
  return { cwd, ...hartle([...command.split(" "), "--json"], { cwd, env: environment(settings) }) };
}

function outcome(command, settings) {
  const { cwd, status, stdout, stderr } = run(command, settings);
  expect(status, stderr).toBe(0);
  return { stdout, files: readdirSync(cwd).map((name) => [name, saved(join(cwd, name))]) };
}

const known = new Map();

function withoutCompiler(command) {
  if (!known.has(command)) known.set(command, outcome(command, NO_COMPILER));
  return known.get(command);
}

describe.skipIf(lacksCompiler())("the bytes without a compiler are those", () => {
  it.for(COMMANDS)("in C, for %s", (command) => {
    // This shows that the command has a kernel at all.
    const { status, stderr } = run(command, { ...NO_COMPILER, HARTLE_BACKEND: "c" });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/no C compiler/)]);
    expect(outcome(command, { HARTLE_BACKEND: "c" })).toEqual(withoutCompiler(command));
  });

  it.for(["clang", "cc -mno-avx512f", "cc -march=x86-64"])("of %s", (CC, { skip }) => {
    const [compiler, target] = CC.split(" ");
    skip(lacksCompiler(compiler) || (target !== undefined && process.arch !== "x64"));
    for (const command of [THEORY, STAR])
      expect(outcome(command, { HARTLE_BACKEND: "c", CC })).toEqual(withoutCompiler(command));
  });

  it("of a run that changes over, from an empty cache", async () => {
    const command = "collapse star --duration 2 --samples 10 --snapshots fields.h5";
    const HARTLE_CACHE = scratch();
    const mixed = outcome(command, { HARTLE_CACHE });
    await until(() => isQuiet(HARTLE_CACHE));
    expect(kernelFiles(HARTLE_CACHE, ".so")).not.toEqual([]);
    expect(mixed).toEqual(withoutCompiler(command));
  });
});
