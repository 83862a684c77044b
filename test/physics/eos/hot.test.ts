import { createHash } from "node:crypto";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HBAR_C } from "../../../src/core/units.js";
import { VERSION } from "../../../src/core/version.js";
import { Disk } from "../../../src/io/disk/disk.js";
import { composeTableFiles } from "../../../src/io/formats/compose/write.js";
import { stellarCollapseFiller } from "../../../src/io/formats/stellarcollapse-write.js";
import { readGeneralTable } from "../../../src/io/node/index.js";
import { slopeAtZero } from "../../../src/numerics/derivatives.js";
import { Spline } from "../../../src/numerics/spline.js";
import { Electrons } from "../../../src/physics/eos/hot/electrons.js";
import { hotNucleons } from "../../../src/physics/eos/hot/nucleons.js";
import { interactionOf, planHotTable } from "../../../src/physics/eos/hot/tabulate.js";
import { hotTable, modelEos } from "../../../src/physics/eos/index.js";
import { leptonGasAt } from "../../../src/physics/eos/leptons.js";
import { firstLawError, scatteredPoints } from "../../../verification/supernova.js";
import { saveFiles } from "../../support/compose.js";
import { expectClose, expectRefusal, hartleJson, scratch } from "../../support/index.js";
import { coarseHotTable } from "../../support/supernova.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const nucleonsOf = (name) => hotNucleons(modelEos(name).microphysics.interaction);

it("a spline has the values and derivatives of its function", () => {
  const axis = { from: 0, to: 2, step: 0.05 };
  const spline = new Spline(axis, axis, (x, y) => Math.sin(x + 2 * y));
  fc.assert(
    fc.property(between(0, 2), between(0, 2), (x, y) => {
      spline.moveTo(x, y);
      expect(spline.value).toBeCloseTo(Math.sin(x + 2 * y), 5);
      expect(spline.perY).toBeCloseTo(2 * Math.cos(x + 2 * y), 3);
      expect(spline.perXY).toBeCloseTo(-2 * Math.sin(x + 2 * y), 3);
    }),
  );
});

it("electrons, positrons and photons agree with direct integrals, below the muons", () => {
  const electrons = new Electrons();
  fc.assert(
    fc.property(between(-1.3, 0.5), between(-12.5, -3.3), (logT, logN) => {
      const exact = leptonGasAt(10 ** logN, 10 ** logT);
      electrons.moveTo(10 ** logT, 10 ** logN);
      expectClose(electrons.pressure, exact.pressure, 2e-5);
      expectClose(electrons.entropyDensity, exact.entropyDensity, 2e-5);
    }),
    { numRuns: 40 },
  );
});

describe.each(["sly4", "dd2", "sfho"])("hot nucleons of %s", (name) => {
  const matter = nucleonsOf(name);
  const at = (T, neutrons, protons) => {
    matter.moveTo(T, Math.log(neutrons), Math.log(protons));
    return { ...matter, free: matter.neutronPotential * neutrons + matter.protonPotential * protons - matter.pressure };
  };

  it("have one free energy", () => {
    fc.assert(
      fc.property(between(0.5, 150), between(-3, -0.2), between(0.05, 0.6), (T, power, Y) => {
        const [neutrons, protons] = [1 - Y, Y].map((share) => share * 10 ** power);
        // The fields are followed from thin matter, as in a table.
        for (let part = 0.1; part < 1; part += 0.1) at(T, part * neutrons, part * protons);
        const state = at(T, neutrons, protons);
        expectClose(
          slopeAtZero((x) => at(T, neutrons, protons * (1 + x)).free, 1e-3) / protons,
          state.protonPotential,
          1e-6,
        );
        expectClose(-slopeAtZero((x) => at(T * (1 + x), neutrons, protons).free, 1e-2) / T, state.entropyDensity, 1e-4);
      }),
      { numRuns: 30 },
    );
  });

  it("are the cold matter when cold, and the gas of Sackur and Tetrode when thin", () => {
    matter.cold.setDensity(0.4);
    matter.cold.setAsymmetry(0.5);
    expectClose(at(0.05, 0.3, 0.1).pressure, 0.4 * matter.cold.perLogDensity, 1e-5);
    const quantum = ((939 * 1) / (2 * Math.PI * HBAR_C ** 2)) ** 1.5;
    expectClose(at(1, 1e-10, 1e-10).entropyDensity / 2e-10, 2.5 + Math.log((2 * quantum) / 1e-10), 5e-4);
  });
});

describe("the hot table", () => {
  const table = coarseHotTable();

  it("obeys the first law between its nodes, and has a sound speed", () => {
    expect(firstLawError(table, 60)).toBeLessThan(1e-4);
    for (const [temperature, baryonDensity, chargeFraction] of scatteredPoints(300))
      expect(table.at({ temperature, baryonDensity, chargeFraction }).pressure).toBeGreaterThan(0);
  });

  it("has nodes whose pressure and entropy are the slopes of their free energy", () => {
    // Fine steps in one variable, through nuclei, α particles and uniform matter.
    const { interaction } = modelEos("sly4").microphysics;
    const sheet = planHotTable("sly4", interaction, [4, 1200, 3]).compute(1, 2).sheet;
    const step = Math.log(3e12) / 1199;
    const errors = [];
    for (let at = 13 * 1202; at < 13 * 2398; at += 13)
      errors.push(Math.abs((939.56542052 * (sheet[at + 18] - sheet[at - 8])) / (2 * step * sheet[at]) - 1));
    expect(errors.sort((a, b) => a - b)[Math.floor(0.99 * errors.length)]).toBeLessThan(2e-3);
  });

  it("is iron when cold and thin, α particles when warm, and nucleons when hot", () => {
    const at = (temperature) => table.abundances({ temperature, baryonDensity: 6e-8, chargeFraction: 0.49, order: 1 });
    expect(at(0.2).groups[0].massNumber).toBeGreaterThan(45);
    expect(at(0.2).groups[0].massNumber).toBeLessThan(70);
    expect(4 * at(0.68).particles[2].fraction).toBeGreaterThan(0.5);
    expectClose(at(3).particles[1].fraction, 0.49, 1e-3);
  });

  it("is read back from both formats", async () => {
    const path = join(scratch(), "hot.h5");
    await new Disk().writeHdf5(path, stellarCollapseFiller(table.data));
    const files = Object.entries(composeTableFiles(table.data)).map(([name, bytes]) => [
      name,
      new TextDecoder().decode(bytes),
    ]);
    for (const source of [path, saveFiles(Object.fromEntries(files))]) {
      const read = await readGeneralTable(source, { composition: true });
      for (const [temperature, baryonDensity, chargeFraction] of scatteredPoints(20)) {
        const point = { temperature, baryonDensity, chargeFraction, order: 1 };
        for (const key of ["pressure", "energyDensity", "entropy", "chargePotential", "shiftedBaryonPotential"])
          expectClose(read.at(point)[key], table.at(point)[key], 1e-8, key);
        expect(read.abundances(point).particles[0].fraction).toBeCloseTo(
          table.abundances(point).particles[0].fraction,
          6,
        );
      }
    }
  });

  it("needs a model with nucleons alone", () => {
    expect(() => hotTable(modelEos("mean-field:base=dd2,hyperons=true"))).toThrow(/is cold matter/);
    expectRefusal(["eos", "convert", "apr4", "--hot", "--out", "hot.zip"], /such as sfho/, { cwd: scratch() });
  });
});

it("a model makes hot stars, from a cache that mends itself", () => {
  const env = { ...process.env, HARTLE_CACHE: scratch(), HARTLE_BACKEND: "wasm" };
  const star = (...flags) => hartleJson(["stars", "sly4", "--mass", "1.4", ...flags], { env });
  const { variant } = planHotTable("sly4", interactionOf("sly4", modelEos("sly4")));
  const path = join(
    env.HARTLE_CACHE,
    `hot-${createHash("sha256").update(`${VERSION} ${variant}`).digest("hex")}.table`,
  );
  writeFileSync(path, Buffer.alloc(1e6));
  const cold = star();
  const nearlyCold = star("--temperature", "0.05");
  expectClose(nearlyCold.maximumMass, cold.maximumMass, 5e-3);
  expectClose(nearlyCold.stars[0].radius, cold.stars[0].radius, 5e-3);
  const { ino, size } = statSync(path);
  expect(size).toBeGreaterThan(1e7);
  expect(star("--entropy", "1").stars[0].radius).toBeGreaterThan(cold.stars[0].radius + 0.2);
  expect(statSync(path).ino).toBe(ino);
});
