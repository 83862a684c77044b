/** Matter in the forms that do not hold the energy density as a plain column. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  ATOMIC_MASS_UNIT,
  DYNE_PER_CM2,
  GRAM_PER_CM3,
  KG_PER_M3,
  NEUTRON_MASS,
  PASCAL,
  PER_M2,
  SPEED_OF_LIGHT,
} from "../../../src/core/units.js";
import { writeHdf5 } from "../../../src/io/formats/hdf5.js";
import { readEos } from "../../../src/io/node/index.js";
import { eosFromTable, modelEos } from "../../../src/physics/eos/index.js";
import { resample } from "../../../src/physics/eos/resample.js";
import {
  expectClose,
  expectSameStars,
  expectStarsOfRows,
  hartleJson,
  lines,
  readMatter,
  rowsOf,
  scratch,
} from "../../support/index.js";
import { hybrid, piecewise, spectral } from "../../support/models.js";
import { zipOf } from "../../support/zip.js";

const specific = ([e, , n]) => e / (n * ATOMIC_MASS_UNIT) - 1;
const restMass = ([, , n], unit) => (n * ATOMIC_MASS_UNIT) / unit;
const text = (header, cellsOf) => (rows) => header + lines(rows.map(cellsOf), "  ");
const npy = (type, shape, bytes) => {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, "latin1"),
    bytes,
  ]);
};
const vector = (values) => npy("<f8", `${values.length},`, Buffer.from(Float64Array.from(values).buffer));
const reprimand = (type, fill) =>
  writeHdf5((file) => {
    const group = file.create_group("eos_barotropic");
    group.create_attribute("eos_type", type);
    fill(group);
  });

const reprimandColumns = (group, rows) => {
  const columns = { rmd: (row) => restMass(row, KG_PER_M3), sed: specific, press: (row) => row[1] / PASCAL };
  for (const [name, cell] of Object.entries(columns))
    group.create_dataset({ name, data: Float64Array.from(rows, cell) });
};
/** In RePrimAnd's format 0.1, the group for the data of a type. */
const typed = (owner, type) => {
  owner.create_attribute("eos_type", type);
  return owner.create_group(`eos_${type}`);
};
const kinetic = ([e, , n], mass = NEUTRON_MASS) => e / n - mass;
const massNumber = ([, , n]) => 60 + 3800 * n;
const composeFiles = (rows, prefix) => {
  const thermo = rows.map(([e, p, n], i) => {
    const [potential, energy] = [e + p, e].map((value) => value / n / NEUTRON_MASS - 1);
    return [1, i + 1, 1, p / n, 0, potential, 0, 0, energy, energy, 0];
  });
  return {
    [`${prefix}.thermo`]: Buffer.from(lines([[NEUTRON_MASS, 938.272, 1], ...thermo], " ")),
    [`${prefix}.nb`]: Buffer.from(lines([[1], [rows.length], ...rows.map(([, , n]) => [n])])),
  };
};
const nsCool = (rows) => {
  const cells = rows.toReversed().map(([e, p, n]) => {
    const rest = n > 0.08 ? [0.05, 0.01, 0.94, 0.06, 0.7] : [982, 232, 32];
    return [e / GRAM_PER_CM3, p / DYNE_PER_CM2, n, ...rest].map((value) => value.toExponential());
  });
  const header = `  6  ${rows.length}  40  Itext Imax Icore\n\n  A18 + dv + UIX* model\n\n  Rho Press nbar Ye Ymu Yn Yp mstp\n  g/cm3 dyne/cm2 #/fm3 [A_cell] [A_ion] [Z]\n\n`;
  return `${header}${lines(cells, " ")}\nThese lines are left out:\n*****\n${lines(cells.slice(5, 7), " ")}`;
};

const FORMS = {
  "a mass number and E/A-m_n": text("# nB(fm-3), A, E/A-m_n (MeV), P (MeV/fm^3)\n", (row) => [
    ...[row[2], massNumber(row)],
    ...[kinetic(row), row[1]],
  ]),
  "an energy that is counted from a number": text("n_B  E/N - 930 [MeV]  P\n", (row) => [
    ...[row[2], kinetic(row, 930), row[1]],
  ]),
  "a scaled energy": text("n_b e/(n_b*m_n)-1 p\n", (row) => [row[2], kinetic(row) / NEUTRON_MASS, row[1]]),
  "an energy per baryon of an unknown name": text("n [fm-3], W [MeV], P [MeV/fm3]\n", ([e, p, n]) => [n, e / n, p]),
  "NSCool's table": nsCool,
  "CompOSE files with another prefix": (rows) => zipOf(composeFiles(rows, "tables/my.eos")),
  "RePrimAnd's format 0.1": (rows) => writeHdf5((file) => reprimandColumns(typed(file, "barotr_table"), rows)),
  "the cold part of RePrimAnd's hybrid matter": (rows) =>
    writeHdf5((file) =>
      reprimandColumns(typed(typed(file, "thermal_hybrid").create_group("eos_cold"), "barotr_table"), rows),
    ),
  "ρ, specific energy and p in SI": text("", (row) => [restMass(row, KG_PER_M3), specific(row), row[1] / PASCAL]),
  "p, erg/g and ρ in cgs": text("", (row) => [
    row[1] / DYNE_PER_CM2,
    specific(row) * (100 * SPEED_OF_LIGHT) ** 2,
    restMass(row, GRAM_PER_CM3),
  ]),
  "rho, eps and press": text("# rho eps press\n", (row) => [
    restMass(row, GRAM_PER_CM3),
    specific(row),
    row[1] / DYNE_PER_CM2,
  ]),
  "n, E/A and P": text("n [fm^-3]  E/A [MeV]  P [MeV/fm^3]\n", ([e, p, n]) => [n, e / n, p]),
  "an energy whose unit is below its name": text("n e P\nfm^-3 MeV MeV/fm^3\n", ([e, p, n]) => [n, e / n, p]),
  "an energy density of an unknown name beside rho": text("rho P w_tot\n", (row) => [
    restMass(row, GRAM_PER_CM3),
    row[1] / DYNE_PER_CM2,
    row[0] / GRAM_PER_CM3,
  ]),
  "exchanged names": text("baryon_density,pressure/c2,energy_density/c2\n", (row) =>
    [row[0], row[1], restMass(row, 1)].map((value) => value / GRAM_PER_CM3),
  ),
  pizza: text("name = a\ntype = tabulated\nisentropic = 1\nhas_temp   = 0\nhas_efrac  = 1\n", (row) => [
    ...[restMass(row, KG_PER_M3), specific(row), row[1] / PASCAL],
    ...[0.1, 0.1, 0.3],
  ]),
  "bare log10 in SI": text("", ([e, p]) => [e / KG_PER_M3, p / PASCAL].map(Math.log10)),
  "bare ln in cgs": text("", ([e, p]) => [p / DYNE_PER_CM2, e / GRAM_PER_CM3].map(Math.log)),
  "a log that is natural": text("log(e) log(p)\n", ([e, p]) => [e, p].map(Math.log)),
  "a ruled header with an emissivity": text(
    "+------+\n  E/V  P  n  eps\n (MeV/fm3)  (MeV/fm3)  (#/fm3)  (erg/cm^3/s)\n+======+\n",
    (row) => [...row, 1e20 * row[2]],
  ),
  npz: (rows) =>
    zipOf({
      ...Object.fromEntries(
        Object.entries({ e: PER_M2, p: PER_M2, n: 1e-45 }).map(([key, unit], k) => [
          `${key}.npy`,
          vector(rows.map((row) => row[k] / unit)),
        ]),
      ),
      "masses.npy": vector(new Array(500).fill(1)),
      "meta.npy": npy("|O", "", Buffer.from("a pickle")),
    }),
  RePrimAnd: (rows) => reprimand("barotr_table", (group) => reprimandColumns(group, rows)),
};

it.each(Object.keys(FORMS))("random matter gives the same stars as %s", async (form) => {
  await fc.assert(
    fc.asyncProperty(fc.oneof(piecewise, spectral, hybrid), async (model) => {
      expectStarsOfRows(await readMatter(await FORMS[form](rowsOf(model, 120))), resample(modelEos(model), 120));
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) },
  );
});

it("a column of random matter that has slipped by a row is named", async () => {
  const names = ["energy density", "pressure", "baryon density"];
  const slip = fc.record({ column: fc.nat(2), isLate: fc.boolean(), header: fc.constantFrom("", "e,p,n\n") });
  await fc.assert(
    fc.asyncProperty(fc.oneof(piecewise, spectral), slip, async (model, { column, isLate, header }) => {
      const rows = rowsOf(model, 120);
      const moved = rows.slice(1, -1).map((row, i) => row.with(column, rows[isLate ? i : i + 2][column]));
      await expect(readMatter(header + lines(moved))).rejects.toThrow(
        `the ${names[column]} in column ${column + 1} has slipped, and is one row ${isLate ? "late" : "early"}`,
      );
    }),
  );
});

it("CompOSE files with other prefixes are named by either file, by their folder or as an ensemble", async () => {
  const folder = scratch();
  const save = (model) => {
    for (const [name, bytes] of Object.entries(composeFiles(rowsOf(model), model)))
      writeFileSync(join(folder, name), bytes);
  };
  const expectModel = async (path, model) =>
    expectSameStars(await readEos(join(folder, path)), eosFromTable(resample(modelEos(model), 80)));
  save("sly");
  await expectModel("", "sly");
  save("h4");
  await expectModel("sly.nb", "sly");
  await expectModel("h4.thermo", "h4");
  await expect(readEos(folder)).rejects.toThrow(/Name one file/);
  const { rows } = hartleJson(["ensemble", folder, "--workers", "1"]);
  expect(rows.map(({ maximumMass }) => maximumMass.toFixed(2))).toEqual(["2.01", "2.05"]);
});

it("RePrimAnd's polytrope is that polytrope", async () => {
  // K = 100 with G = c = M☉ = 1, whose unit of density is 6.17583e20 kg/m³.
  const bytes = await reprimand("barotr_poly", (group) => {
    for (const [key, value] of Object.entries({ poly_n: 1, rho_poly: 6.175828e18, rho_max: 5e18 }))
      group.create_attribute(key, value, null, "<d");
  });
  expectSameStars((await readMatter(bytes)).eos, modelEos("polytrope:K=100,gamma=2"), 1e-6);
  await expect(readMatter(await reprimand("barotr_poly", () => undefined))).rejects.toThrow(/rho_poly is missing/);
});

describe("with SLy's rows", () => {
  const rows = rowsOf("sly");
  const core = rows.filter(([e]) => e > 100);
  const densityOf = async (contents, options) => (await readMatter(contents, options)).rows.energyDensity.at(-1);

  it("an energy per baryon without its rest mass is counted from the mass that the crust shows", async () => {
    const table = (some, mass) => lines(some.map((row) => [row[2], kinetic(row, mass), row[1]]));
    const iron = rowsOf("bsk24");
    for (const mass of [ATOMIC_MASS_UNIT, NEUTRON_MASS])
      expectClose(await densityOf(table(iron, mass)), iron.at(-1)[0], 1e-12);
    expect((await readMatter(table(core, NEUTRON_MASS))).eos.notes.join()).toMatch(/rest mass of 939.565/);
  });

  it.each([NEUTRON_MASS, ATOMIC_MASS_UNIT])("a warm crust shows the mass %d too", async (mass) => {
    const iron = rowsOf("bsk24", 200).filter(([, , n]) => n > 1e-12);
    const photons = 8e-12;
    const warm = iron.map(([e, p, n]) => [0.1, n, 0.4, p + photons / 3, (e + photons) / (n * mass) - 1]);
    expectClose(await densityOf(lines(warm)), iron.at(-1)[0], 1e-12);
  });

  it("a gas of free neutrons is counted from their mass", async () => {
    const gas = Array.from({ length: 90 }, (_, i) => 10 ** (i / 9 - 10)).map((n) => [n, 300 * n, 300 * n ** 2]);
    expect((await readMatter(`n [fm-3],E/A [MeV],P\n${lines(gas)}`)).eos.notes.join()).toMatch(/rest mass of 939.565/);
  });

  it.each([
    ["E/A-m_n", NEUTRON_MASS],
    ["E/A - m_u c^2 (MeV)", ATOMIC_MASS_UNIT],
    ["(E/A)-939", 939],
    ["$\\epsilon/n_B - m_n$ [MeV]", NEUTRON_MASS],
    ["E-amu", ATOMIC_MASS_UNIT],
    ["energy per baryon - 931.2", 931.2],
    ["E/A-M_N", NEUTRON_MASS],
    ["E/B", 0],
  ])("the label %s counts from %d MeV", async (label, mass) => {
    const table = lines(core.map((row) => [row[2], massNumber(row), kinetic(row, mass), row[1]]));
    expectClose(await densityOf(`n,A,${label},P\n${table}`), core.at(-1)[0], 1e-12);
  });

  it.each(["A", "size"])("a column %s that breaks the first law is no energy density", async (name) => {
    const table = lines(core.map((row) => [row[2], massNumber(row), row[1]]));
    await expect(readMatter(`n,${name},P\n${table}`)).rejects.toThrow(/no energy density/);
  });

  it("a mass number is no energy density without a header either", async () => {
    const table = lines(rowsOf("bsk24").map((row) => [row[2], massNumber(row), row[1]]));
    await expect(readMatter(table)).rejects.toThrow(/baryon density in column 1, and no energy density/);
  });

  it("a header is believed although its last column is empty", async () => {
    const table = lines(core.map((row) => [row[2], massNumber(row), kinetic(row), ""]));
    await expect(readMatter(`n,A,E/A-m_n,P\n${table}`)).rejects.toThrow(/does not name both/);
  });

  it("named columns that break the first law get a warning", async () => {
    const { eos } = await readMatter(`e,p,n\n${lines(rows.map(([e, p]) => [e, p, e / NEUTRON_MASS]))}`);
    expect(eos.warnings.join()).toMatch(/break the first law/);
  });

  it.each([
    [0, /shape of a table for RNS/],
    [1, /pressure in column 1 has slipped, and is one row late/],
  ])("a table for RNS that was made of the wrong columns is refused (%d)", async (late, message) => {
    const some = rows.filter(([e]) => e > 1e-6);
    const pressures = [some.length, ...some.map(([, p]) => p / DYNE_PER_CM2)].slice(1 - late);
    const cells = some.map(([e], i) => [pressures[i], e / GRAM_PER_CM3, 1e-6 * i, pressures[i] / 1.66e-24]);
    await expect(readMatter(`${some.length}\n${lines(cells, " ")}`)).rejects.toThrow(message);
  });

  it.each([
    [{ columns: "rho,eps,p" }],
    [{ columns: "baryonDensity=1,specificEnergy=2,pressure=3", units: "kg/m3,c2,Pa" }],
    [{ columns: "restMassDensity,specificEnergy,pressure", units: "si" }],
  ])("a specific energy is named by %j", async (options) => {
    expectClose(
      await densityOf(`A B C\n${FORMS["ρ, specific energy and p in SI"](rows)}`, options),
      rows.at(-1)[0],
      1e-12,
    );
  });

  it.each([
    ["its header", "rest-mass density,pressure\n", (row) => [restMass(row, 1), row[1]], /no energy density/],
    ["a comment", "# rho is the rest-mass density\nrho,p\n", (row) => [restMass(row, 1), row[1]], /by the comments/],
    ["the baryons", "", (row) => [row[2], restMass(row, GRAM_PER_CM3), row[1] / DYNE_PER_CM2], /proportional/],
  ])("a rest-mass density alone is refused by %s", async (_, header, cellsOf, message) => {
    await expect(readMatter(header + lines(rows.map(cellsOf)))).rejects.toThrow(message);
  });

  it("commas before three digits are settled by the other cells, or refused", async () => {
    const few = core.filter(([e]) => e < 999);
    const fixed = few.map((row) => row.slice(0, 2).map((value) => Math.max(value, 1.1).toFixed(3).replace(".", ",")));
    for (const separator of [";", "\t", " "])
      expectClose(await densityOf(lines(fixed, separator)), few.at(-1)[0], 1e-6);
    expect(await densityOf("150;2\n400;35\n900;270\n1,500;750\n")).toBe(1500);
    await expect(readMatter("150;2\n400;35\n900;270\n1,512;750\n")).rejects.toThrow(/"1,512" may be 1.512 or 1512/);
  });

  it("a reading unlike any matter stops, unless both flags insist", async () => {
    const odd = `e [MeV/fm3],p [MeV/fm3]\n${lines(core.map(([e, p]) => [37 * e, 37 * p]))}`;
    for (const options of [{}, { units: "MeV/fm3" }, { columns: "e,p" }])
      await expect(readMatter(odd, options)).rejects.toThrow(
        /unlike any matter.*--columns energyDensity=1,pressure=2 --units/,
      );
    expect((await readMatter(odd, { columns: "e,p", units: "MeV/fm3" })).eos.warnings.join()).toMatch(/unlike any/);
  });
});

describe("a table of stars is no matter", () => {
  const saved = (command, extension) => {
    const path = join(scratch(), `result.${extension}`);
    hartleJson([...command, "--out", path]);
    return readFileSync(path);
  };

  it.each(["json", "h5", "npy"])("as %s", async (extension) => {
    await expect(readMatter(saved(["stars", "sly"], extension))).rejects.toThrow(/is a table of stars/);
  });

  it("as CSV, also without its comments", async () => {
    const csv = saved(["stars", "sly"], "csv").toString();
    for (const text of [csv, csv.replace(/^#.*\n/gm, "")])
      await expect(readMatter(text)).rejects.toThrow(/is a table of stars/);
  });

  it("as it is printed, with a first column that has no heading", () =>
    expect(
      readMatter(
        "  M_max  R  ε_c  R_1.4\n  M☉  km  MeV/fm³  km\nsly 2.048 9.975 1605.2 11.706\nh4 2.013 11.69 1217.9 13.952\n",
      ),
    ).rejects.toThrow(/is a table of stars/));

  it("but the points that compose saves are", async () => {
    const table = join(scratch(), "sly.zip");
    writeFileSync(table, await zipOf(composeFiles(rowsOf("sly"), "eos")));
    const { rows } = await readMatter(
      saved(["compose", table, "--quantities", "pressure,scaledInternalEnergy"], "csv"),
    );
    expectClose(rows.energyDensity.at(-1), rowsOf("sly").at(-1)[0], 1e-9);
  });

  it("and so is the profile that eos check saves", async () => {
    expectSameStars((await readMatter(saved(["eos", "check", "sly"], "csv"))).eos, modelEos("sly"), 1e-4);
  });
});
