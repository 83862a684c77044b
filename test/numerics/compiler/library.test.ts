import { execFile } from "node:child_process";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { chosenBackEnd, requestKernel } from "../../../src/numerics/compiler/c/library.js";
import { isQuiet, kernelFiles, lacksCompiler } from "../../support/compiler.js";
import { ROOT, scratch } from "../../support/index.js";
import { until } from "../../support/processes.js";

const LIBRARY = "dist/src/numerics/compiler/c/library.js";
const LONG_AGO = new Date(2000, 0);

const withBody = (body) => `void kernel(double *m, int block, int first, int end) { ${body} }`;
const adding = (term) => withBody(`for (int i = first; i < end; i++) m[block + i] += ${term};`);

let cache = "";
let runs = 0;

/** Another spelling of the same cache, so that nothing is remembered. */
const nextRun = () => vi.stubEnv("HARTLE_CACHE", cache + "/".repeat(++runs));

/** As a job does that never returns to the event loop. */
function settle(poll) {
  while (poll() === undefined) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  return poll();
}

function expectAdds(term) {
  const memory = new Float64Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
  settle(requestKernel(adding(term)))(memory, 1, 1, 3);
  expect([...memory.subarray(0, 5)]).toEqual([0, 0, term, term, 0]);
}

/** It costs only speed by default, and is explained with HARTLE_BACKEND=c. */
function expectUnavailable(source, cause) {
  expect(settle(requestKernel(source))).toBeNull();
  vi.stubEnv("HARTLE_BACKEND", "c");
  expect(requestKernel(source)).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(cause) }),
  );
  vi.stubEnv("HARTLE_BACKEND", "");
}

/** Puts a script in CC, and gives the number of its calls so far. */
function compileWith(script) {
  const path = join(scratch(), "my cc");
  writeFileSync(path, `#!/bin/sh\necho >> "$0.calls"\n${script}\n`, { mode: 0o755 });
  writeFileSync(`${path}.calls`, "");
  vi.stubEnv("CC", path);
  return () => statSync(`${path}.calls`).size;
}

async function inProcess(program, root = ROOT) {
  const text = `import { requestKernel } from "${pathToFileURL(join(root, LIBRARY))}"; ${program}`;
  return (await promisify(execFile)(process.execPath, ["--input-type=module", "-e", text])).stdout;
}

async function built(term) {
  expectAdds(term);
  await until(() => isQuiet(cache));
  nextRun();
  return kernelFiles(cache, ".so")[0];
}

beforeEach(() => {
  // Everyone may enter this one.
  vi.stubEnv("TMPDIR", "/tmp");
  cache = join(scratch(), `a "b" 'c' $d *`);
  vi.stubEnv("HARTLE_CACHE", cache).stubEnv("HARTLE_BACKEND", "").stubEnv("CC", "");
});
afterEach(async () => {
  vi.unstubAllEnvs().unstubAllGlobals();
  await until(() => isQuiet(cache));
});

it("HARTLE_BACKEND=wasm builds nothing, and an unknown back end is refused", () => {
  vi.stubEnv("HARTLE_BACKEND", "wasm");
  expect([requestKernel(adding(1))(), kernelFiles(cache)]).toEqual([null, []]);
  vi.stubEnv("HARTLE_BACKEND", "gpu");
  expect(chosenBackEnd).toThrow(/"gpu". Set it to wasm or c/);
});

it.for([undefined, { env: {} }, { env: {}, platform: "win32", arch: "x64", getBuiltinModule() {} }])(
  "the back end is WebAssembly where the process is %j",
  (other) => {
    vi.stubGlobal("process", other);
    const backEnd = chosenBackEnd();
    vi.unstubAllGlobals();
    expect(backEnd).toBe("wasm");
  },
);

describe.skipIf(lacksCompiler())("kernels in C", () => {
  it("are built once in the background, and the next run has them at once", async () => {
    const calls = compileWith('exec cc "$@"');
    expect(chosenBackEnd()).toBeUndefined();
    expect(requestKernel(adding(3))).toBe(requestKernel(adding(3)));
    await built(3);
    expect(requestKernel(adding(3))()).toBeTypeOf("function");
    expect([calls(), kernelFiles(cache).length]).toEqual([1, 2]);
  });

  it.for(["cc", "clang"])("keep to IEEE arithmetic, whatever flags %s is given", (compiler, { skip }) => {
    skip(lacksCompiler(compiler));
    vi.stubEnv("CC", `${compiler} -ffast-math -ffp-contract=fast`).stubEnv("HARTLE_BACKEND", "c");
    const memory = Float64Array.of(1 + 2 ** -30, 1 - 2 ** -30, -1, 1e300, 2 ** -1070);
    requestKernel(withBody("m[0] = m[0] * m[1] + m[2]; m[1] = m[2] + m[3] - m[3]; m[4] *= 0.5;"))()(memory, 0, 0, 0);
    expect([memory[0], memory[1], memory[4] * 2 ** 1000]).toEqual([0, 0, 2 ** -71]);
  });

  it("are kept apart by the flags in CC", () => {
    for (const term of [1, 2]) {
      vi.stubEnv("CC", `cc "-DTERM=0 + ${term}"`);
      const memory = new Float64Array(1);
      settle(requestKernel(adding("TERM")))(memory, 0, 0, 1);
      expect(memory[0]).toBe(term);
    }
  });

  it.skipIf(process.platform !== "linux")("are kept apart by the processor's features, but not its clock", async () => {
    const ask = async (cpuinfo) => {
      const path = join(scratch(), "cpuinfo");
      writeFileSync(path, cpuinfo);
      await inProcess(`
        const fs = process.getBuiltinModule("node:fs"), open = fs.openSync;
        fs.openSync = (path, ...rest) => open(path === "/proc/cpuinfo" ? ${JSON.stringify(path)} : path, ...rest);
        requestKernel("${adding(1)}")();`);
    };
    vi.stubEnv("HARTLE_BACKEND", "c");
    await Promise.all(["flags : avx\ncpu MHz : 1", "flags : avx\ncpu MHz : 2", "flags : avx avx2"].map(ask));
    expect(kernelFiles(cache, ".so")).toHaveLength(2);
  });

  it("are built two at a time, once for all runs, and after those have ended", async () => {
    const gate = join(scratch(), "gate");
    const calls = compileWith(`until [ -e "${gate}" ]; do sleep 0.05; done; exec cc "$@"`);
    const terms = [1, 2, 3, 4, 5];
    const program = terms.map((term) => `requestKernel("${adding(term)}");`).join("");
    await Promise.all([inProcess(program), inProcess(program)]);
    await until(() => calls() >= 2);
    expect([calls(), kernelFiles(cache, ".so")]).toEqual([2, []]);
    writeFileSync(gate, "");
    await until(() => isQuiet(cache));
    expect([calls(), kernelFiles(cache).length]).toEqual([terms.length, 2 * terms.length]);
    for (const term of terms) expectAdds(term);
  });

  it.for([
    ["cut short", (library) => truncateSync(library, 5000)],
    ["without its digest", (library) => rmSync(library.replace(/so$/, "sha256"))],
    ["open to others", (library) => chmodSync(library, 0o777)],
  ])("replace an entry that is %s", async ([, damage]) => {
    const calls = compileWith('exec cc "$@"');
    vi.stubEnv("HARTLE_BACKEND", "c");
    await inProcess(`requestKernel("${adding(2)}")();`);
    await until(() => isQuiet(cache));
    damage(kernelFiles(cache, ".so")[0]);
    expectAdds(2);
    expect(calls()).toBe(2);
  });

  it("get past the lock and the emptied source that a crash has left", async () => {
    compileWith('[ -e "$0.mended" ] && exec cc "$@"');
    expectUnavailable(adding(2), /failed/);
    await until(() => isQuiet(cache));
    const [failed] = kernelFiles(cache, ".failed");
    const lock = failed.replace(/-\w+\.failed$/, ".lock");
    mkdirSync(join(lock, "work"), { recursive: true });
    utimesSync(lock, LONG_AGO, LONG_AGO);
    writeFileSync(failed.replace(/failed$/, "c"), "");
    writeFileSync(`${process.env.CC}.mended`, "");
    nextRun();
    await built(2);
    expect(kernelFiles(cache)).toHaveLength(2);
  });

  it("try a build that fails once in a run", () => {
    const calls = compileWith('exec cc "$@"');
    expectUnavailable(withBody("misspelt;"), /failed.*misspelt.*unset HARTLE_BACKEND/);
    expect(calls()).toBe(1);
  });

  it("give up builds that leave nothing, as on a full disk", () => {
    const calls = compileWith('rm "$TMPDIR/log"; exit 1');
    expectUnavailable(adding(1), /left nothing.*disk/);
    expect(calls()).toBeLessThan(6);
  });

  it("need no compiler once they are cached", async () => {
    await built(1);
    vi.stubEnv("PATH", scratch());
    expectAdds(1);
    expectUnavailable(adding(2), /no C compiler called cc/);
  });

  it("do without a cache that cannot be made", () => {
    writeFileSync(cache, "");
    expectUnavailable(adding(1), /ENOTDIR.*HARTLE_CACHE/);
  });

  it("are not loaded from a folder that others can write or replace", async () => {
    const folder = dirname(await built(1));
    chmodSync(folder, 0o770);
    expectUnavailable(adding(1), /another user can write to .*kernels,/);
    chmodSync(folder, 0o700);
    for (const above of [cache, dirname(cache)]) chmodSync(above, 0o777);
    nextRun();
    expectUnavailable(adding(1), `can write to .*${basename(dirname(cache))},`);
  });

  it("do without koffi", async () => {
    const root = scratch();
    for (const folder of ["dist/src/core", "node_modules/fastest-levenshtein", dirname(LIBRARY)])
      cpSync(join(ROOT, folder), join(root, folder), { recursive: true });
    writeFileSync(join(root, "package.json"), '{ "type": "module" }');
    vi.stubEnv("NODE_PATH", "");
    const program = `console.log(requestKernel("${adding(1)}")());`;
    expect(await inProcess(program, root)).toBe("null\n");
    vi.stubEnv("HARTLE_BACKEND", "c");
    await expect(inProcess(program, root)).rejects.toThrow(/optional dependency koffi/);
  });

  it("push out the files that were used least lately", async () => {
    const library = await built(1);
    const bytes = readFileSync(library);
    for (const path of kernelFiles(cache)) utimesSync(path, 0, 0);
    for (let index = 0; index < 2010; index++) {
      const path = join(dirname(library), `${index}.failed`);
      writeFileSync(path, "");
      utimesSync(path, LONG_AGO, LONG_AGO);
    }
    expectAdds(1);
    await built(2);
    expect(kernelFiles(cache).length).toBeLessThanOrEqual(2002);
    expect(readFileSync(library).equals(bytes)).toBe(true);
  });
});
