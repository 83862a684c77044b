import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNIT_PAIRS } from "../../../src/io/formats/eos/units.js";
import { TABLE_FORMATS, writeTable } from "../../../src/io/formats/eos/write.js";
import { writeHdf5 } from "../../../src/io/formats/hdf5.js";
import { readEos } from "../../../src/io/node/index.js";
import { eosFromTable, modelEos } from "../../../src/physics/eos/index.js";
import { resample } from "../../../src/physics/eos/resample.js";
import {
  expectSameStars,
  expectStarsOfRows,
  hartleJson,
  lacksShared,
  lines,
  readMatter,
  rowsOf,
  scratch,
  shared,
} from "../../support/index.js";
import { anyModel } from "../../support/models.js";
import { zipOf } from "../../support/zip.js";

it("random matter gives the same stars in every format", async () => {
  await fc.assert(
    fc.asyncProperty(anyModel, fc.constantFrom(...TABLE_FORMATS), async (model, format) => {
      const rows = resample(modelEos(model), 150);
      const eos = eosFromTable(rows);
      const soundSpeedSquared = rows.pressure.map((p) => eos.soundSpeedSquared(eos.enthalpyAtPressure(p)));
      const written = await writeTable(format, eos, rows).then(({ bytes }) => bytes);
      const matter = await readMatter(written instanceof Uint8Array ? written : await zipOf(written));
      expect(matter.format).toBe(format === "csv" ? "plain" : format);
      // RNS needs its transitions spread out, which has a test of its own.
      fc.pre(format !== "rns" || !model.startsWith("hybrid"));
      // Beside a transition, the tables for LALSimulation have more rows, which changes the cubic a little.
      expectStarsOfRows(
        matter,
        { ...rows, soundSpeedSquared },
        format.startsWith("lal") && model.startsWith("hybrid") ? 1e-5 : 1e-7,
      );
    }),
  );
});

it("random matter gives the same stars in every unit, or without a header a choice that includes it", async () => {
  await fc.assert(
    fc.asyncProperty(
      anyModel,
      fc.constantFrom(...UNIT_PAIRS),
      fc.boolean(),
      fc.boolean(),
      async (model, [ofDensity, ofPressure], swapped, labelled) => {
        const order = (row) => (swapped ? row.reverse() : row);
        const header = labelled ? [order([`energy density (${ofDensity.name})`, `pressure (${ofPressure.name})`])] : [];
        const rows = rowsOf(model).map(([e, p]) => order([e / ofDensity.size, p / ofPressure.size]));
        const matter = await readMatter(lines([...header, ...rows])).catch((error) => error);
        if (matter instanceof Error && !labelled)
          expect(matter.message).toMatch(new RegExp(` ways.*--units ${ofDensity.name}`));
        else expectStarsOfRows(matter, resample(modelEos(model), 80));
      },
    ),
  );
});

it("the command's tables of a model keep its stars", async () => {
  const folder = scratch();
  const model = "hybrid:base=h4,transitionPressure=60,energyDensityJump=300,soundSpeedSquared=1";
  for (const [name, ...flags] of [["a.csv.gz"], ["b.zip"], ["c", "--to", "compose"], ["d.dat", "--to", "lal"]]) {
    expect(hartleJson(["eos", "convert", model, "--out", join(folder, name), ...flags]).transitions).toHaveLength(1);
    expectSameStars(await readEos(join(folder, name)), modelEos(model), 1e-6);
  }
  expect(hartleJson(["eos", "convert", model, "--to", "rns"]).rows).toBe(200);
});

describe("binary layouts", () => {
  const rows = rowsOf("sly");
  const column = (k) => Float64Array.from(rows, (row) => row[k]);
  const muses = Float64Array.from(rows.flatMap(([e, p, n]) => [0, (e + p) / n, 0, 0, n, 0, 0, e, p, 0]));
  const expected = { energyDensity: column(0), pressure: column(1), baryonDensity: column(2) };

  it.each(
    Object.entries({
      "one matrix": (file) => file.create_dataset({ name: "data", data: muses, shape: [rows.length, 10] }),
      "a matrix on its side, in a group": (file) =>
        file
          .create_group("g")
          .create_dataset({ name: "x", data: Float64Array.of(...column(1), ...column(0)), shape: [2, rows.length] }),
      "a dataset for each column": (file) =>
        ["energy_density", "pressure", "baryon_density"].map((name, k) =>
          file.create_dataset({ name, data: column(k) }),
        ),
      "a compound table": (file) =>
        file.create_dataset({
          name: "eos",
          data: new Map([
            ["P", column(1)],
            ["eps", column(0)],
          ]),
        }),
    }),
  )("HDF5 with %s", async (_, fill) => {
    expectStarsOfRows(await readMatter(await writeHdf5(fill)), expected);
  });

  it("HDF5 that is cut short, or has no evident table, is refused", async () => {
    const bytes = await writeHdf5((file) =>
      ["a", "b"].map((name) => file.create_dataset({ name, data: muses, shape: [rows.length, 10] })),
    );
    await expect(readMatter(bytes)).rejects.toThrow(/no single table/);
    await expect(readMatter(bytes.subarray(0, 900))).rejects.toThrow(/damaged/);
  });

  it(".npy in Fortran order is read, and objects are refused", async () => {
    const npy = (type) => {
      const header = `{'descr': '${type}', 'fortran_order': True, 'shape': (${rows.length}, 2), }\n`;
      return Buffer.concat([
        Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, "latin1"),
        ...[0, 1].map((k) => Buffer.from(column(k).buffer)),
      ]);
    };
    expectStarsOfRows(await readMatter(npy("<f8")), expected);
    await expect(readMatter(npy("|O"))).rejects.toThrow(/float64/);
    await expect(readMatter(npy("<f8").subarray(0, 500))).rejects.toThrow(/cut short/);
  });
});

it.skipIf(lacksShared())("a CompOSE table is the same as a folder, a zip or one of its files", async () => {
  const [folder, ...others] = await Promise.all(
    ["", "/eos.zip", "/eos.thermo"].map((end) => readEos(shared(`data/compose/cmf8${end}`))),
  );
  for (const other of others) expectSameStars(other, folder, 0);
  expect(hartleJson(["eos", "check", shared("data/compose/lorene-test")]).maximumMass).toBeGreaterThan(2);
});
