/** What a collapse does when nothing is said, and what it refuses. */
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { GRAM_PER_CM3, LIGHT_KM_PER_SECOND, PER_KM2, SOLAR_MASS_KM } from "../../../src/core/units.js";
import { Disk } from "../../../src/io/disk/disk.js";
import { loadFluid } from "../../../src/io/fluid.js";
import { Team } from "../../../src/numerics/team.js";
import { collapseCore, collapseStar, requestCore, requestStar } from "../../../src/physics/collapse/index.js";
import { ironCore } from "../../../src/physics/collapse/models.js";
import { GeneralTable, modelEos } from "../../../src/physics/eos/index.js";
import { expectClose, expectRefusal, hartleJson, ROOT, scratch } from "../../support/index.js";
import { coarseHotTable } from "../../support/supernova.js";

const [sly, sly4, apr4] = ["sly", "sly4", "apr4"].map((name) => modelEos(name));
const progenitor = ironCore(1.5, 1e10);
const BRIEF = { cells: 60, duration: 0.1, samples: 2, snapshotCount: 1 };

describe("a core", () => {
  it.each([
    [sly, {}, "sly4", "transport"],
    [sly4, { progenitor }, "sly4", "transport"],
    [sly4, { neutrinos: "leakage" }, "sly4", "leakage"],
    [sly4, { cold: true }, undefined, "leakage"],
    [apr4, {}, undefined, "leakage"],
    [apr4, { progenitor, cold: true }, undefined, "leakage"],
  ])("is hot and has transport wherever it can, unless told otherwise (%#)", (eos, options, heated, neutrinos) => {
    const request = requestCore(eos, options);
    expect([request.modelToHeat?.name, request.neutrinos]).toEqual([heated, neutrinos]);
  });

  it("of a real star gets less only if that is asked for", () => {
    expect(() => requestCore(apr4, { progenitor })).toThrow(/apr4 has no hot matter.*--cold/);
    const table = new GeneralTable({ ...coarseHotTable().data, composition: undefined });
    expect(() => requestCore(table, { progenitor })).toThrow(/no composition.*--neutrinos leakage/);
    expect(requestCore(table, { progenitor, neutrinos: "leakage" }).isHot).toBe(true);
  });

  it("of sly says that it is of sly4", () => {
    const { notes, neutrinos } = collapseCore(sly, { ...BRIEF, tabulated: coarseHotTable() });
    expect([notes[0], neutrinos]).toEqual([expect.stringMatching(/sly4 takes its place/), "transport"]);
  });

  it("that was stored when matter was cold opens, and is computed again, as what it was", () => {
    const cwd = scratch();
    cpSync(join(ROOT, "test/samples/collapse-core-run-v1"), join(cwd, "stored"), { recursive: true });
    const finished = hartleJson(["resume", "stored"], { cwd });
    expectClose(finished.bounceTime, 9.315589, 1e-6);
    rmSync(join(cwd, "stored/chunks/0000002.chunk"));
    const again = hartleJson(["resume", "stored"], { cwd });
    expect(again.neutrinos).toBe("leakage");
    expectClose(again.admMass, finished.admMass, 1e-8);
    expectClose(again.bounceTime, finished.bounceTime, 5e-3);
  });
});

describe("a progenitor's rotation", () => {
  const rotating = { ...progenitor, angularVelocity: progenitor.radius.map((r) => 3 / (1 + (r / 1000) ** 2)) };
  const common = { ...BRIEF, cold: true, progenitor: rotating };

  it("gives the core its angular momentum", () => {
    const { radius, density, angularVelocity } = rotating;
    const integral = radius.reduce((sum, r, i) => sum + density[i] * angularVelocity[i] * r ** 4 * radius[1], 0);
    const newtonian =
      (((8 * Math.PI) / 3) * integral * GRAM_PER_CM3) / (PER_KM2 * LIGHT_KM_PER_SECOND * SOLAR_MASS_KM ** 2);
    expectClose(collapseCore(sly, { ...common, dimensions: 2, polarCells: 8 }).angularMomentum, newtonian, 0.015);
  });

  it("is said to be left out of one dimension, and yields to a given one", () => {
    expect(requestCore(sly, common).warnings.join()).toMatch(/3 rad\/s.*leaves that rotation out/);
    expect(
      requestCore(sly, { ...common, dimensions: 2, angularVelocity: 0 }).progenitor.angularVelocity,
    ).toBeUndefined();
    const resting = { ...progenitor, angularVelocity: progenitor.radius.map(() => 1e-14) };
    expect(requestCore(sly, { progenitor: resting }).warnings).toEqual([]);
  });
});

describe("the samples", () => {
  const sampled = (matter, options) =>
    [2, 300].map((samples) => collapseCore(matter, { ...options, samples, snapshotCount: 1 }));

  it("move no peak and no time", () => {
    const [few, many] = sampled(apr4, { coreMass: 4, coreDensity: 1e11, cells: 80, duration: 24 });
    for (const key of ["bounceTime", "horizonTime", "peakLuminosity"]) expectClose(few[key], many[key], 2e-3, key);
    expectClose(few.massDrift, many.massDrift, 0.1);
  });

  it("show no flash at the start of leakage", () => {
    const [few, many] = sampled(coarseHotTable(), { neutrinos: "leakage", duration: 0.5 });
    expectClose(few.peakLuminosity, many.peakLuminosity, 1e-3);
    expect(many.peakLuminosity).toBe(many.series.electronLuminosity.at(-1));
    expect(Math.log10(many.peakLuminosity)).toBeCloseTo(48.5, 0);
  });
});

describe("an option that would have no effect is refused", () => {
  const refusal = (key) => `${key} would have no effect`;

  it.each([
    ["--core-mass", { progenitor, coreMass: 2 }],
    ["--core-density", { progenitor, coreDensity: 1e10 }],
    ["--thermal-gamma", { thermalGamma: 1.3 }],
    ["--groups", { groups: 20, neutrinos: "leakage" }],
    ["--groups", { groups: 20, cold: true }],
    ["--rotation-length", { rotationLength: 500, dimensions: 2 }],
    ["--seed", { seed: 2 }],
    ["--seed", { seed: 2, dimensions: 2, noise: 0 }],
    ["--azimuthal-order", { azimuthalOrder: 1, dimensions: 3 }],
    ["--outer", { outer: 2e4 }],
    ["--outer", { outer: 1000, kineticRatio: 0.005, dimensions: 2 }],
    ["--snapshot-count", { snapshotCount: 50, samples: 10 }],
  ])("%s of a core (%#)", (flag, options) => {
    expect(() => requestCore(sly4, options)).toThrow(refusal(flag));
  });

  it.each([
    ["--thermal-gamma", { thermalGamma: 1.3, hot: true }],
    ["--seed", { seed: 2, dimensions: 2 }],
    ["--rotation-scale", { rotationScale: 1, dimensions: 2 }],
    ["--rotation-law", { rotationLaw: "uryu:2/0.5", dimensions: 2 }],
  ])("%s of a star", (flag, options) => {
    expect(() => collapseStar(sly4, options)).toThrow(refusal(flag));
  });

  it("but not where it has one", () => {
    expect(requestCore(sly4, { seed: 2, dimensions: 2, groups: 20, outer: 1000 }).seed).toBe(2);
    expect(requestStar(sly4, { thermalGamma: 1.5, seed: 2, noise: 0.01, dimensions: 2 }).isHot).toBe(false);
  });

  it("of the excision of a light core, the crust of hot matter, and the radii of no file", async () => {
    expect(() => collapseCore(apr4, { coreMass: 1.5, excisionDelay: 0.1 })).toThrow(refusal("--excision-delay"));
    await expect(loadFluid("sly", { crust: "bsk24", prefersHot: true }, new Disk())).rejects.toThrow(
      refusal("--crust"),
    );
    expectRefusal(["collapse", "core", "--radii", "edges"], /--radii would have no effect/);
  });
});

it("no more threads help than there is work for", () => {
  const asked = [];
  new Team(100, 4, { start: (_memory, most) => asked.push(most) }).task(4, () => undefined)();
  expect(asked).toEqual([3]);
});
