/** No output replaces an input, and no run joins chunks of two kinds. */

import { cpSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Disk } from "../../../src/io/disk/disk.js";
import { withoutOutputs } from "../../../src/io/earlier-results.js";
import { writeHdf5 } from "../../../src/io/formats/hdf5.js";
import { npyHeader } from "../../../src/io/formats/npy.js";
import { expectRefusal, hartle, hartleJson, lines, ROOT, rowsOf, scratch } from "../../support/index.js";

describe("an input is never overwritten", () => {
  const cwd = scratch();
  const table = lines(rowsOf("sly"));
  mkdirSync(join(cwd, "tables"));
  for (const name of ["a", "b"]) writeFileSync(join(cwd, `tables/${name}.csv`), table);
  writeFileSync(join(cwd, "job.yaml"), "command: ensemble\nparameters: {eos: tables}\ngrid: {tolerance: [0.001]}\n");
  writeFileSync(join(cwd, "settings.json"), '{"mass": 1.4}');

  it.each([
    "ensemble tables --out tables/a.csv",
    "ensemble tables --curves ./tables/a.csv",
    "infer J0740 --model tables --out tables/a.csv",
    "sweep job.yaml --out tables/a.csv",
    "stars --config settings.json --out settings.json",
  ])("by %s", (line) => {
    expectRefusal(line.split(" "), /is an input of this run/, { cwd });
    expect(readFileSync(join(cwd, "tables/a.csv"), "utf8")).toBe(table);
  });

  it("when it comes on standard input, redirected or piped", () => {
    for (const source of [{ stdio: [openSync(join(cwd, "tables/a.csv"), "r")] }, { input: table }])
      expectRefusal(["stars", "-", "--out", "tables/a.csv"], /is an input of this run/, { cwd, ...source });
  });

  const flagFor = (name) => (/svg|png|pdf/.test(name) ? "--plot" : "--out");

  it.each(["csv", "json", "h5", "npy", "svg", "png", "pdf"])(
    "but an earlier result in .%s among the tables is replaced",
    async (extension) => {
      const path = `tables/rows.${extension}`;
      const args = ["ensemble", "tables", flagFor(path), path, "--workers", "1"];
      hartleJson(args, { cwd });
      expect(await inputsBeside(path)).toEqual(["a.csv", "b.csv"]);
      if (extension === "npy") expect(hartleJson(args, { cwd }).count).toBe(2);
      rmSync(join(cwd, path));
    },
  );

  async function inputsBeside(path) {
    const disk = new Disk({ folder: cwd, outputs: [path] });
    return withoutOutputs("tables", (await disk.open("tables")).entries, disk);
  }

  it.each([
    ["a drawing", "svg", '<svg xmlns="http://www.w3.org/2000/svg" width="86mm" height="50mm"></svg>'],
    ["a drawing in XML", "svg", '<?xml version="1.0"?>\n<svg/>'],
    ["XML under another name", "csv", '<?xml version="1.0"?>\n<rows/>'],
    ["a picture", "png", readFileSync(join(ROOT, "docs/workbench.png"))],
    ["a paper", "pdf", "%PDF-1.3\n1 0 obj\n(Hartle)\nendobj\n"],
    ["settings", "json", '{\n  "version": "1.0.0",\n  "command": "sweep",\n  "parameters": {}\n}'],
    ["a table with notes", "csv", `# version: 2\n# by me\n# command: "ensemble"\n${table}`],
    ["a table of eos check", "csv", '# version: "1.0.0"\n# command: "eos check"\n# parameters: {}\n# inputs: {}\n'],
    ["an array with an index", "npy", Buffer.concat([npyHeader(["index", "median"], 1), Buffer.alloc(16)])],
    ["a damaged array", "npy", "\x93NUMPY"],
    ["HDF5 with a command", "h5", () => writeHdf5((file) => file.create_attribute("command", "infer"))],
    ["an empty file", "csv", ""],
  ])("nor is %s of the user's among them", async (_, extension, contents) => {
    const path = `tables/mine.${extension}`;
    writeFileSync(join(cwd, path), typeof contents === "function" ? await contents() : contents);
    const error = await inputsBeside(path).catch((thrown) => thrown);
    rmSync(join(cwd, path));
    expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(/mine.* would be overwritten/) });
  });

  it("nor a drawing among them, which is read as no table", () => {
    writeFileSync(join(cwd, "tables/mine.svg"), "<svg/>");
    expectRefusal(["ensemble", "tables", "--plot", "tables/mine.svg"], /would be overwritten/, { cwd });
    expect(readFileSync(join(cwd, "tables/mine.svg"), "utf8")).toBe("<svg/>");
    rmSync(join(cwd, "tables/mine.svg"));
  });

  it("nor a file that has the name of a run's lock", () => {
    writeFileSync(join(cwd, "lock"), "mine");
    expectRefusal(["ensemble", "sly", "--run-dir", "."], /lock is not Hartle's/, { cwd });
    expect(readFileSync(join(cwd, "lock"), "utf8")).toBe("mine");
  });

  it("and a run folder among folders of tables is no table", () => {
    for (const name of ["a", "b"]) cpSync(join(cwd, "tables/a.csv"), join(cwd, `nested/${name}/eos.csv`));
    const args = ["ensemble", "nested", "--run-dir", "nested/run", "--workers", "1"];
    expect([1, 2].map(() => hartleJson(args, { cwd }).count)).toEqual([2, 2]);
  });
});

describe("a run of the first release on tables without a crust", () => {
  const stored = () => {
    const cwd = scratch();
    cpSync(join(ROOT, "test/samples/tables-run-v1"), cwd, { recursive: true });
    return cwd;
  };
  const radii = ({ rows }) => rows.map(({ radius14 }) => radius14);

  it("opens as it was once it is finished", () => {
    const cwd = stored();
    const result = hartleJson(["resume", "run"], { cwd });
    expect(result.parameters.crust).toBe("none");
    expect(Math.max(...radii(result))).toBeLessThan(12.6);
  });

  it.each([
    ["resumed", ["resume", "run"], true],
    ["typed again", ["ensemble", "tables", "--run-dir", "run"], false],
  ])("is computed again when it is %s, and its chunks are kept", (_, args, isUnfinished) => {
    const cwd = stored();
    const chunk = readFileSync(join(cwd, "run/chunks/0000000.chunk"));
    if (isUnfinished) rmSync(join(cwd, "run/chunks/0000001.chunk"));
    const { stdout, stderr } = hartle([...args, "--json"], { cwd });
    expect(stderr).toMatch(/computed again/);
    expect(radii(JSON.parse(stdout))).toEqual(radii(hartleJson(["ensemble", "tables"], { cwd })));
    expect(readFileSync(join(cwd, "run/earlier-1/chunks/0000000.chunk")).equals(chunk)).toBe(true);
    expect(JSON.parse(readFileSync(join(cwd, "run/manifest.json"), "utf8")).parameters.crust).toBe("auto");
    expect(hartle(args, { cwd }).stderr).not.toMatch(/computed again/);
  });
});

it("a sweep records the defaults of its command", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "job.yaml"), "command: stars\ngrid: {mass: [1.4]}\n");
  hartleJson(["sweep", "job.yaml", "--run-dir", "run"], { cwd });
  const { numerics } = JSON.parse(readFileSync(join(cwd, "run/manifest.json"), "utf8"));
  expect(numerics.defaults).toMatchObject({ eos: "sly", crust: "auto", tolerance: 1e-5 });
});
