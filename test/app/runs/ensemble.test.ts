import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { GRAM_PER_CM3 } from "../../../src/core/units.js";
import { writeHdf5 } from "../../../src/io/formats/hdf5.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { stellarFamily } from "../../../src/physics/stars/index.js";
import { expectClose, expectRefusal, hartleJson, lines, rowsOf, scratch } from "../../support/index.js";
import { computeOnWorkers } from "../../support/workers.js";

const massOf = (model) => stellarFamily(modelEos(model)).maximumMass;

it("gives each draw the numbers of hartle stars", () => {
  const prior =
    "hybrid:base=(piecewise:logP1=34.2..34.9,gammas=3/2..4/3),transitionPressure=5..150,energyDensityJump=0..500,soundSpeedSquared=1";
  const { rows, count, failed } = hartleJson(["ensemble", prior, "--count", "150"]);
  expect([count, failed, rows.length]).toEqual([150, 0, 150]);
  for (const row of rows) {
    const base = `piecewise:logP1=${row["base.logP1"]},gammas=3/${row["base.gammas2"]}/3`;
    const eos = modelEos(
      `hybrid:base=(${base}),transitionPressure=${row.transitionPressure},energyDensityJump=${row.energyDensityJump},soundSpeedSquared=1`,
    );
    const family = stellarFamily(eos, { tolerance: 1e-8 });
    const [star] = family.atMass(1.4);
    expectClose(row.maximumMass, family.maximumMass, 1e-5);
    expect(row.branches).toBe(family.branches.length);
    if (star) for (const key of ["radius", "lambda"]) expectClose(row[`${key}14`], star[key], 1e-5);
    else expect([row.radius14, row.reason]).toEqual([null, expect.stringMatching(/1\.4/)]);
  }
});

it("writes the same bytes for a seed whatever the workers, and leaves nothing else", () => {
  const cwd = scratch();
  const run = (name, ...flags) => {
    const { rows } = hartleJson(
      ["ensemble", "--count", "300", "--out", `${name}.csv`, "--curves", `${name}.npy`, ...flags],
      { cwd },
    );
    return [
      rows[0].logP1,
      ...["csv", "npy"].map((extension) => readFileSync(join(cwd, `${name}.${extension}`), "latin1")),
    ];
  };
  const one = run("a", "--workers", "1");
  const folder = join(scratch(), "run");
  expect(run("b", "--workers", "3", "--run-dir", folder)).toEqual(one);
  for (const name of readdirSync(join(folder, "chunks")).slice(-9)) rmSync(join(folder, "chunks", name));
  computeOnWorkers(folder);
  expect(run("b", "--run-dir", folder)).toEqual(one);
  expect(run("a", "--seed", "2", "--plot", "a.svg")[0]).not.toBe(one[0]);
  expect(one[2]).toMatch(/'shape': \(30000,\)/);
  expect(readdirSync(cwd).sort()).toEqual(["a.csv", "a.npy", "a.svg", "b.csv", "b.npy"]);
});

it("makes a row of each failure, and counts them by kind", () => {
  const { rows, failed, failures } = hartleJson(["ensemble", "piecewise:logP1=33..35,gammas=3/3/3", "--count", "100"]);
  expect(failures).toEqual([{ count: failed, reason: expect.stringMatching(/never meets the inner crust/) }]);
  expect(rows.filter(({ status, maximumMass }) => status === "failed" && maximumMass === null)).toHaveLength(failed);
});

describe("takes its members from", () => {
  it("a folder, in which a bad file is a row and a name is text", () => {
    const cwd = scratch();
    mkdirSync(join(cwd, "=t"));
    writeFileSync(join(cwd, "=t/eos10.csv"), lines(rowsOf("h4", 300)));
    writeFileSync(join(cwd, "=t/eos9.csv"), "1,2\n3,oops\n5,6\n");
    const { rows } = hartleJson(["ensemble", "=t", "sly", "--out", "=t/out.csv"], { cwd });
    expect(rows.map(({ eos, status }) => [eos, status])).toEqual([
      ["=t/eos9.csv", "failed"],
      ["=t/eos10.csv", "ok"],
      ["sly", "ok"],
    ]);
    expect(rows[0].reason).toMatch(/line 2/);
    expectClose(rows[1].maximumMass, massOf("h4"), 1e-3);
    expect(readFileSync(join(cwd, "=t/out.csv"), "utf8")).toContain("1,'=t/eos10.csv,");
  });

  it("a file of parameters", () => {
    const cwd = scratch();
    writeFileSync(join(cwd, "p.csv"), "gamma3;logP1;gamma1;gamma2\n2,851;34,384;3,005;2,988\n3;x;3;3\n3;34,5;3;3\n");
    writeFileSync(join(cwd, "b.txt"), "B\n60\n70\n");
    for (const words of [["p.csv"], ["piecewise", "p.csv"], ["piecewise", "--parameters", "p.csv"]]) {
      const { rows } = hartleJson(["ensemble", ...words], { cwd });
      expectClose(rows[0].maximumMass, massOf("sly"), 1e-5);
      expect(rows.map(({ status }) => status)).toEqual(["ok", "failed", "ok"]);
    }
    expectClose(hartleJson(["ensemble", "b.txt"], { cwd }).rows[1].maximumMass, massOf("bag:B=70"), 1e-5);
    expectRefusal(["ensemble", "polytrope", "b.txt"], /no column is named/, { cwd });
  });

  const models = ["sly", "h4", "ms1"];
  const column = (model, k) => Float64Array.from(rowsOf(model, 300), (row) => row[k] / GRAM_PER_CM3);
  it.each(
    Object.entries({
      "a dataset for each draw": (file) => {
        const group = file.create_group("eos");
        for (const [i, model] of models.entries())
          group.create_dataset({
            name: `eos_${i + 9}`,
            data: new Map([
              ["pressurec2", column(model, 1)],
              ["energy_densityc2", column(model, 0)],
            ]),
          });
        file.create_group("ns");
      },
      "a matrix for each quantity": (file) => {
        for (const [k, name] of ["energy_density", "pressure"].entries())
          file.create_dataset({
            name,
            data: Float64Array.from(models.flatMap((model) => [...column(model, k)])),
            shape: [3, 300],
          });
      },
    }),
  )("HDF5 with %s", async (_, fill) => {
    const cwd = scratch();
    writeFileSync(join(cwd, "draws.h5"), await writeHdf5(fill));
    const { rows } = hartleJson(["ensemble", "draws.h5", "--out", "rows.h5"], { cwd });
    for (const [i, model] of models.entries()) expectClose(rows[i].maximumMass, massOf(model), 1e-3);
  });
});

describe("a sweep", () => {
  const sweep = (text) => {
    const cwd = scratch();
    writeFileSync(join(cwd, "job.yaml"), text);
    return { cwd };
  };

  it("runs a grid, with placeholders, and keeps a failure as a row", () => {
    const options = sweep(
      'command: stars\nparameters:\n  eos: "bag:B={B}"\n  mass: 1.8\ngrid:\n  B: {from: 60, to: 80, count: 2}\n  frequency: [0, 300]\n',
    );
    const { rows, count, failed } = hartleJson(["sweep", "job.yaml"], options);
    expect([count, failed]).toEqual([4, 2]);
    expect(rows.map(({ B, frequency, status }) => [B, frequency, status])).toEqual([
      [60, 0, "ok"],
      [60, 300, "ok"],
      [80, 0, "failed"],
      [80, 300, "failed"],
    ]);
    expect(rows[1].rotatingMass).toBe(
      hartleJson(["stars", "bag:B=60", "--mass", "1.8", "--frequency", "300"]).stars[0].rotatingMass,
    );
  });

  it("runs a list of points, for any command", () => {
    const { rows } = hartleJson(
      ["sweep", "job.yaml"],
      sweep("command: eos check\npoints:\n  - eos: sly\n  - {eos: h4}\n"),
    );
    expect(rows.map(({ eos, maximumMass }) => [eos, maximumMass])).toEqual(
      ["sly", "h4"].map((model) => [model, massOf(model)]),
    );
  });

  it.each([
    ["command: dance\n", /cannot be swept/],
    ["command: stars\ngrid:\n  colour: [1]\n", /"colour" is not a parameter/],
    ["command: stars\ngrid:\n  mass: 1\n", /must be a list/],
    ["command: stars\ngrid: [\n", /Correct the YAML/],
    [
      "command: stars\ngrid:\n  mass: {from: 1, to: 2, count: 9999}\n  frequency: {from: 1, to: 2, count: 9999}\n",
      /at most/,
    ],
  ])("refuses %j", (text, message) => expectRefusal(["sweep", "job.yaml"], message, sweep(text)));
});
