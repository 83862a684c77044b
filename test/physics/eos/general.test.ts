import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/core/errors.js";
import { ATOMIC_MASS_UNIT, DYNE_PER_CM2, GRAM_PER_CM3, HBAR_C, NEUTRON_MASS } from "../../../src/core/units.js";
import { writeHdf5 } from "../../../src/io/formats/hdf5.js";
import { readEos, readGeneralTable } from "../../../src/io/node/index.js";
import { evenGrid, geometricGrid } from "../../../src/numerics/interpolation.js";
import { findRoot, makeBracket } from "../../../src/numerics/roots.js";
import { eosFromTable } from "../../../src/physics/eos/index.js";
import { leptonGas, leptonGasAt } from "../../../src/physics/eos/leptons.js";
import { analyticMatter } from "../../../verification/analytic-table.js";
import { SMALL, saveFiles, tableFiles } from "../../support/compose.js";
import { expectClose, expectSameStars, scratch } from "../../support/index.js";
import { zipOf } from "../../support/zip.js";

const POINT = { temperature: 13, baryonDensity: 0.3, chargeFraction: 0.2 };
const FINE = [evenGrid(0, 60, 25), geometricGrid(0.05, 1.5, 41), geometricGrid(0.002, 0.5, 41)];
const withThermo = (change, files = tableFiles()) => saveFiles({ ...files, "eos.thermo": change(files["eos.thermo"]) });
const clean = await readGeneralTable(saveFiles(tableFiles()));
const fine = await readGeneralTable(saveFiles(tableFiles(FINE)));
const root = (miss, low, high) => findRoot(miss, makeBracket(miss, low, high), 1e-14);

describe("reading", () => {
  it("takes rows in any order, from any first index", () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: -5, max: 50 }), fc.integer({ min: 1, max: 1e6 }), async (first, key) => {
        const shuffle = ([header, ...rows]) => [
          header,
          ...rows
            .map((row, i) => [Math.sin(key * (i + 1)), row])
            .sort((a, b) => a[0] - b[0])
            .map(([, row]) => row),
        ];
        const table = await readGeneralTable(withThermo(shuffle, tableFiles(SMALL, { first })));
        expect(table.at(POINT)).toEqual(clean.at(POINT));
      }),
      { numRuns: 10 },
    ));

  it("refuses a file cut anywhere, by its name and line", () =>
    fc.assert(
      fc.asyncProperty(fc.double({ min: 0.01, max: 0.98, noNaN: true }), async (part) => {
        const cut = (lines) => lines.join("").slice(0, part * lines.join("").length);
        await expect(readGeneralTable(withThermo(cut))).rejects.toThrow(/eos\.thermo, line \d+: /);
      }),
      { numRuns: 25 },
    ));

  it("meets any damaged byte with a finite state or an InputError", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom("eos.t", "eos.nb", "eos.thermo"),
        fc.nat(),
        fc.string(),
        async (name, at, text) => {
          const files = tableFiles();
          const whole = files[name].join("");
          const damaged = whole.slice(0, at % whole.length) + text + whole.slice((at % whole.length) + 1);
          const outcome = await readGeneralTable(saveFiles({ ...files, [name]: damaged }))
            .then((table) => Object.values(table.at(POINT)).every(Number.isFinite))
            .catch((error) => error instanceof InputError);
          expect(outcome).toBe(true);
        },
      ),
      { numRuns: 60 },
    ));

  it("names a hole only where a stencil meets it", async () => {
    const table = await readGeneralTable(withThermo((lines) => lines.filter((line) => !line.startsWith("2 7 3 "))));
    expect(table.warnings.join()).toMatch(/lacks 1 of 576 grid points/);
    expect(() => table.at(POINT)).toThrow(/no row for the grid point T = 8 MeV.*at T = 13 MeV/);
    expect(() => table.lookUp(13, 0.3, 0.2)).toThrow(/no row for the grid point/);
    expect(table.lookUp(35, 0.06, 0.45)).toEqual(clean.lookUp(35, 0.06, 0.45));
  });

  it("names a point outside the grid", () => {
    expect(() => clean.lookUp(41, 0.3, 0.2)).toThrow(/temperature 41 MeV is outside .* 0 to 40 MeV/);
    expect(() => clean.at({ ...POINT, baryonDensity: Number.NaN })).toThrow(InputError);
  });

  it("reads a zip in place, whatever its paths say", async () => {
    const path = join(scratch(), "eos.zip");
    const entries = Object.entries(tableFiles()).map(([name, lines]) => [
      `../../up/${name}`,
      Buffer.from(lines.join("")),
    ]);
    writeFileSync(path, await zipOf(Object.fromEntries(entries)));
    expect((await readGeneralTable(path)).at(POINT)).toEqual(clean.at(POINT));
  });

  it("reads composition only when asked, and names the particles", async () => {
    const files = tableFiles();
    const compo = files["eos.thermo"].slice(1).map((line) => {
      const indices = line.split(" ", 3);
      const Y = SMALL[2][indices[2] - 1];
      return `${indices.join(" ")} 1 2 10 ${0.9 - Y} 11 ${Y} 1 7 50 20 0.002\n`;
    });
    const table = await readGeneralTable(saveFiles({ ...files, "eos.compo": compo }), { composition: true });
    const near = (x) => expect.closeTo(x, 10);
    expect(table.abundances(POINT)).toEqual({
      particles: [
        { index: 10, name: "neutron", fraction: near(0.7) },
        { index: 11, name: "proton", fraction: near(0.2) },
      ],
      groups: [{ index: 7, fraction: near(0.002), massNumber: near(50), charge: near(20) }],
    });
    const unread = await readGeneralTable(saveFiles({ ...files, "eos.compo": "damaged" }));
    expect(() => unread.abundances(POINT)).toThrow(/was read without it/);
  });

  it("converts the units and the order of a stellarcollapse.org table", async () => {
    const [Ts, ns, Ys] = [evenGrid(8, 40, 5), SMALL[1], SMALL[2]].map((axis) => [...axis]);
    const shift = 2e19;
    const grid = (value) =>
      Float64Array.from(Ys.flatMap((Y) => Ts.flatMap((T) => ns.map((n) => value(clean.lookUp(T, n, Y), n)))));
    const datasets = {
      logtemp: Float64Array.from(Ts, Math.log10),
      logrho: Float64Array.from(ns, (n) => Math.log10((n * ATOMIC_MASS_UNIT) / GRAM_PER_CM3)),
      ye: Float64Array.from(Ys),
      energy_shift: Float64Array.of(shift),
      logpress: grid((s) => Math.log10(s.pressure / DYNE_PER_CM2)),
      logenergy: grid((s, n) => Math.log10((s.energyDensity / n / ATOMIC_MASS_UNIT - 1) * 2.99792458e10 ** 2 + shift)),
      entropy: grid((s) => s.entropy),
      mu_n: grid((s) => s.shiftedBaryonPotential),
      muhat: grid((s) => -s.chargePotential),
      munu: grid((s) => s.leptonPotential),
    };
    const path = join(scratch(), "table.h5");
    const fill = (file) => {
      for (const [name, data] of Object.entries(datasets)) file.create_dataset({ name, data });
    };
    writeFileSync(path, await writeHdf5(fill));
    const state = (await readGeneralTable(path)).lookUp(13, 0.3, 0.2);
    for (const [key, value] of Object.entries(clean.lookUp(13, 0.3, 0.2))) expectClose(state[key], value, 1e-10, key);
  });
});

describe("states", () => {
  const inside = fc.tuple(
    ...[
      [1, 59],
      [0.06, 1.4],
      [0.01, 0.49],
    ].map(([min, max]) => fc.double({ min, max, noNaN: true })),
  );

  it("a look-up is the first order, and temperatureAt undoes it", () =>
    fc.assert(
      fc.property(inside, ([temperature, baryonDensity, chargeFraction]) => {
        const quick = fine.lookUp(temperature, baryonDensity, chargeFraction);
        const full = fine.at({ temperature, baryonDensity, chargeFraction, order: 1 });
        for (const key of ["pressure", "energyDensity", "entropy"]) {
          expectClose(quick[key], full[key], 1e-12, key);
          expectClose(fine.temperatureAt(key, quick[key], baryonDensity, chargeFraction), temperature, 1e-7, key);
        }
      }),
    ));

  it("the sound speed is ∂p/∂ε along an isentrope", () => {
    const { entropy, soundSpeedSquared } = fine.at(POINT);
    const [low, high] = [0.2999, 0.3001].map((n) => {
      const T = root((x) => analyticMatter(x, n, 0.2).entropy - entropy, 1, 60);
      const { pressure, free } = analyticMatter(T, n, 0.2);
      return [pressure, n * (NEUTRON_MASS + free + T * entropy)];
    });
    expectClose(soundSpeedSquared, (high[0] - low[0]) / (high[1] - low[1]), 1e-4);
  });

  it("an entropy that the table never reaches is an error", () =>
    expect(() => fine.at({ entropy: 50, baryonDensity: 0.3, chargeFraction: 0.2 })).toThrow(InputError));
});

describe("leptons", () => {
  it("hot and dense, they approach the massless gas", () => {
    const mu = 2e4;
    const T = 5e3;
    const each = (mu ** 4 / (12 * Math.PI ** 2) + (mu * T) ** 2 / 6 + (7 * Math.PI ** 2 * T ** 4) / 180) / HBAR_C ** 3;
    expectClose(leptonGas(mu, T).pressure, 2 * each + (Math.PI ** 2 * T ** 4) / (45 * HBAR_C ** 3), 1e-4);
  });

  it("cool, they approach the cold gas, and have the density asked for", () => {
    for (const key of ["density", "pressure", "energyDensity"])
      expectClose(leptonGas(150, 1e-3)[key], leptonGas(150, 0)[key], 1e-7, key);
    expectClose(leptonGasAt(1e-4, 10).density, 1e-4, 1e-10);
  });
});

describe("slices", () => {
  /** The same matter at the same densities, without any interpolation. */
  function exactSlice(stateAt, crust = "auto") {
    const baryonDensity = [...FINE[1]];
    const states = baryonDensity.map(stateAt);
    return eosFromTable(
      { baryonDensity, energyDensity: states.map(([e]) => e), pressure: states.map(([, p]) => p) },
      { crust },
    );
  }
  const rowOf = (T, n, Y, hasLeptons) => {
    const { free, entropy, pressure } = analyticMatter(T, n, Y, hasLeptons);
    return [n * (NEUTRON_MASS + free + T * entropy), pressure];
  };

  it("is cold and in β-equilibrium by default", () => {
    const exact = exactSlice((n) =>
      rowOf(
        0,
        n,
        root((Y) => analyticMatter(0, n, Y).leptonPotential, 1e-4, 0.5),
      ),
    );
    expectSameStars(fine.slice(), exact, 1e-5);
  });

  it("follows a temperature or an entropy", () => {
    expectSameStars(
      fine.slice({ temperature: 7, chargeFraction: 0.3 }),
      exactSlice((n) => rowOf(7, n, 0.3), "none"),
      1e-5,
    );
    const exact = exactSlice(
      (n) =>
        rowOf(
          root((T) => analyticMatter(T, n, 0.3).entropy - 0.3, 0, 60),
          n,
          0.3,
        ),
      "none",
    );
    expectSameStars(fine.slice({ entropy: 0.3, chargeFraction: 0.3 }), exact, 1e-5);
  });

  it("adds electrons and muons to a table without them", async () => {
    const exact = exactSlice((n) => {
      const gas = (Y) => leptonGas(-analyticMatter(0, n, Y, false).chargePotential, 0);
      const Y = root((x) => x * n - gas(x).density, 1e-4, 0.5);
      const [e, p] = rowOf(0, n, Y, false);
      return [e + gas(Y).energyDensity, p + gas(Y).pressure];
    });
    expectSameStars(await readEos(saveFiles(tableFiles(FINE, { hasLeptons: false }))), exact, 1e-5);
  });
});
