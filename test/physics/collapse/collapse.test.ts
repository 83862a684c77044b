import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { memoryFile } from "../../../src/io/formats/input.js";
import { readProgenitor } from "../../../src/io/formats/progenitor.js";
import { maxAbs } from "../../../src/numerics/dense.js";
import { sampleCells } from "../../../src/numerics/finite-volume/sampling.js";
import { Flow } from "../../../src/physics/collapse/flow.js";
import { collapseCore, collapseStar } from "../../../src/physics/collapse/index.js";
import { coldMatter, hybridMatter, NO_PRESSURE } from "../../../src/physics/collapse/matter/hybrid.js";
import { ironCore } from "../../../src/physics/collapse/models.js";
import { fermiIntegral } from "../../../src/physics/collapse/neutrinos/fermi.js";
import { electronFractionAt } from "../../../src/physics/collapse/neutrinos/leakage.js";
import { starPlan } from "../../../src/physics/collapse/star-plan.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { saveFiles, tableFiles } from "../../support/compose.js";
import { expectClose, expectRefusal, hartle, hartleJson, ROOT, scratch } from "../../support/index.js";
import { supernova } from "../../support/supernova.js";

const POLYTROPE = "polytrope:K=100,gamma=2";
const UNSTABLE = ["collapse", "star", POLYTROPE, "--central-energy-density", "2070"];
const between = (min, max) => fc.double({ min, max, noNaN: true });

it("primitives are recovered from any guess, hot or cold, slow or fast", () => {
  const matter = hybridMatter(
    coldMatter(modelEos("hybrid:base=apr4,transitionPressure=45,energyDensityJump=200,soundSpeedSquared=0.6")),
    1.7,
  );
  const flow = new Flow({ layout: { count: 8, core: 1e4, outer: 1, isPlanar: true }, matter, atmosphere: 1e-15 });
  const { fields, first } = flow.cells;
  fc.assert(
    fc.property(between(-12, -3), between(-30, 30), between(-4, 0.5), between(1, 5), (power, u, heat, guess) => {
      const rho = 10 ** power;
      expect(flow.fill(() => ({ rho, u, K: 10 ** heat / rho ** 0.7, Y: 0.3, psi: 1 }))).toBeUndefined();
      fields.h.fill(guess);
      fields.isAdiabatic.fill(0);
      expect(flow.evaluate()).toBeUndefined();
      expectClose(fields.rho[first], rho, 1e-6);
      expect(fields.u[first]).toBeCloseTo(u, 5);
    }),
    { numRuns: 60 },
  );
});

it("they are recovered where the sound is nearly as fast as light", () => {
  const matter = hybridMatter(NO_PRESSURE, 2);
  const flow = new Flow({ layout: { count: 8, core: 1e4, outer: 1, isPlanar: true }, matter, atmosphere: 1e-15 });
  const { fields, first } = flow.cells;
  expect(flow.fill(() => ({ rho: 1e-6, u: 8, K: 200 / 1e-6, Y: 0.3, psi: 1 }))).toBeUndefined();
  fields.h.fill(1);
  fields.isAdiabatic.fill(0);
  expect(flow.evaluate()).toBeUndefined();
  expectClose(fields.u[first], 8, 1e-6);
});

it("Fermi integrals and the electron fraction have their known values", () => {
  expectClose(fermiIntegral(3, 0), (7 * Math.PI ** 4) / 120, 1e-3);
  for (const eta of [3.3, 39, 60])
    expectClose(fermiIntegral(2, eta) - fermiIntegral(2, -eta), (eta * (eta ** 2 + Math.PI ** 2)) / 3, 1e-3);
  expect([1e6, Math.sqrt(6e20), 1e15].map((density) => electronFractionAt(density).toFixed(3))).toEqual([
    "0.500",
    "0.424",
    "0.278",
  ]);
});

it("the hole does not depend on where or when excision starts", () => {
  const eos = modelEos(POLYTROPE);
  const runs = [{ excisionRadius: 1 }, { excisionRadius: 0.7, excisionDelay: 0.005 }].map((options) =>
    collapseStar(eos, { centralEnthalpy: eos.enthalpyAtEnergyDensity(2070), duration: 0.6, samples: 6, ...options }),
  );
  expect(runs[1].excisionTime).toBeGreaterThan(runs[0].excisionTime);
  for (const { horizonMass, admMass, baryonDrift } of runs) {
    expectClose(horizonMass, admMass, 1e-3);
    expect(baryonDrift).toBeLessThan(1e-10);
  }
});

it("a core bounces, shines and falls into a hole, with its mass accounted for", () => {
  const run = collapseCore(modelEos("sly"), {
    cold: true,
    coreMass: 4,
    coreDensity: 1e11,
    cells: 150,
    duration: 34,
    samples: 110,
  });
  expect(run.horizonTime).toBeGreaterThan(run.bounceTime);
  expect(maxAbs(run.series.shockRadius)).toBeGreaterThan(15);
  expect(maxAbs(run.series.electronLuminosity)).toBeGreaterThan(1e53);
  expect(run.series.horizonMass.at(-1)).toBeGreaterThan(run.series.horizonMass.at(-10));
  expect([run.massDrift < 0.01, run.baryonDrift < 1e-8, run.stop]).toEqual([true, true, undefined]);
});

describe("a progenitor", () => {
  const core = ironCore(1.5, 1e10);
  const zones = [...core.radius.keys()].filter((i) => i % 40 === 20);
  const cgs = (i) => [
    1e5 * core.radius[i],
    core.temperature[i] / 8.617333262e-11,
    core.density[i],
    -1e3 * core.radius[i],
    core.electronFraction[i],
  ];
  const short = `${zones.length}\n${zones
    .map(
      (i, k) =>
        `${k + 1} 0 ${cgs(i)
          .map((x) => x.toExponential(12).replace("e", "D"))
          .join(" ")} 2.5`,
    )
    .join("\n")}\n`;
  const mesaRow = (i, k, [r, T, rho, v, Y] = cgs(i), edge = r + cgs(20)[0]) =>
    [k + 1, Math.log10(edge / 6.957e10), Math.log10(T), Math.log10(rho), (v * edge) / r, Y, 2.5].join("  ");
  const mesa = `1 2\nmodel_number num_zones\n7 ${zones.length}\n\n1 2 3 4 5 6 7\nzone logR logT logRho velocity ye omega\n${zones
    .toReversed()
    .map((i, k) => mesaRow(i, k))
    .join("\r\n")}\n`;
  const open = (text, radii) => readProgenitor(memoryFile("star", new TextEncoder().encode(text)), radii);
  const read = async (text, radii) => (await open(text, radii)).progenitor;

  it("without masses has its radii in the middles, with a warning, unless they are said to be edges", async () => {
    expect((await open(short)).warnings.join()).toMatch(/--radii edges/);
    const [middles, edges] = await Promise.all([undefined, "edges"].map((radii) => read(short, radii)));
    expectClose(edges.radius[5], 0.5 * (middles.radius[4] + middles.radius[5]), 1e-12);
  });

  it("without a temperature or electrons runs with cold matter", async () => {
    const zeros = zones.map(() => 0);
    const progenitor = { ...(await read(short)), temperature: zeros, electronFraction: zeros };
    expectClose(
      collapseCore(modelEos("sly"), { progenitor, cold: true, duration: 0.1, samples: 2 }).baryonMass,
      1.5,
      0.01,
    );
  });

  it("is the same from MESA and from GR1D", async () => {
    const [a, b] = await Promise.all([short, mesa].map((text) => read(text)));
    expect(a.angularVelocity[0]).toBe(2.5);
    for (const key of Object.keys(a)) for (const i of a[key].keys()) expectClose(a[key][i], b[key][i], 1e-9, key);
    expectClose(
      collapseCore(modelEos("sly"), { progenitor: a, cold: true, duration: 0.1, samples: 2 }).baryonMass,
      1.5,
      0.01,
    );
  });

  it("is read or refused, however it is damaged", async () => {
    await expect(read(mesa.replace(" ye", " abar"))).rejects.toThrow(/no column for the electronFraction/);
    await expect(read(short.slice(0, 2000))).rejects.toThrow(/cut short/);
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(short, mesa),
        fc.nat(3000),
        fc.nat(30),
        fc.constantFrom("", "nan", " ", "\n", "1e999", "-"),
        async (text, at, length, insert) => {
          const result = await read(text.slice(0, at) + insert + text.slice(at + length)).catch((error) => error);
          expect(
            result instanceof Error
              ? result.name === "InputError"
              : Object.values(result).flat().every(Number.isFinite),
          ).toBe(true);
        },
      ),
    );
  });

  it("with radii that do not rise is refused", () => {
    const cwd = scratch();
    writeFileSync(join(cwd, "star.short"), short.replace(/\n3 0 \S+/, "\n3 0 1.0"));
    expectRefusal(["collapse", "core", "--progenitor", "star.short"], /zone 3 of the progenitor/, { cwd });
  });
});

describe("hartle collapse", () => {
  const cwd = scratch();

  it("resumes across the excision to the same bytes", () => {
    const whole = hartleJson(
      [
        ...UNSTABLE,
        "--cells",
        "150",
        "--duration",
        "0.6",
        "--samples",
        "12",
        "--run-dir",
        "run",
        "--snapshots",
        "a.csv",
      ],
      { cwd },
    );
    const saved = readFileSync(join(cwd, "a.csv"), "utf8");
    for (const file of readdirSync(join(cwd, "run/chunks")).slice(10)) rmSync(join(cwd, "run/chunks", file));
    expect(hartleJson(["resume", "run"], { cwd })).toEqual(whole);
    expect(readFileSync(join(cwd, "a.csv"), "utf8")).toBe(saved);
  });

  it("resumes a stored run of format 1", () => {
    cpSync(join(ROOT, "test/samples/collapse-run-v1"), join(cwd, "stored"), { recursive: true });
    expectClose(hartleJson(["resume", "stored"], { cwd }).horizonMass, 1.63, 0.01);
  });

  it("uses a hot table, and stops with the cell that leaves it", () => {
    const args = [
      "collapse",
      "core",
      saveFiles(tableFiles(...supernova(0.02))),
      "--core-density",
      "1e11",
      "--cells",
      "100",
      "--duration",
      "30",
      "--json",
    ];
    const { status, stdout } = hartle(args);
    const { stop, series, radiatedMass, massDrift } = JSON.parse(stdout);
    expect([status, stop]).toEqual([
      1,
      expect.stringMatching(/at [\d.]+ ms, because cell \d+, at [\d.]+ km, has ρ = 3\.\d+e\+13 g\/cm³.*the table ends/),
    ]);
    expect(series.at(-1).centralDensity).toBeGreaterThan(1e13);
    expect([radiatedMass > 1e-4, massDrift < 1e-4]).toEqual([true, true]);
  });
});

it("samples of a cell find a jump within it, and one on its face", () => {
  const meansOf = (profile) =>
    sampleCells(Float64Array.of(0, 1, 2), profile, (value) => value).map((samples) =>
      samples.reduce((all, { value, weight }) => all + weight * value, 0),
    );
  expect(meansOf((x) => (x < 1 ? 3 : 1))).toEqual([expect.closeTo(3, 12), expect.closeTo(1, 12)]);
  expect(Math.abs(meansOf((x) => (x < 0.03 ? 1 : 0))[0] - 0.03)).toBeLessThan(1 / 256);
  expectClose(meansOf(Math.exp)[0], Math.E - 1, 1e-8);
});

it("a star moves as it would if all of its atmosphere were moved too", () => {
  const plan = starPlan(modelEos("sly"), { mass: 1.4, cells: 100, perturbation: 0.05 });
  const [near, whole] = [0, 1].map(() => new Flow(plan));
  whole.followMatter = () => undefined;
  for (const flow of [near, whole]) expect(flow.fill(plan.profile) ?? flow.advance(100)).toBeUndefined();
  expect(near.cells.reach).toBeLessThan(0.8 * whole.cells.reach);
  expectClose(near.cells.fields.rho[near.cells.first], whole.cells.fields.rho[whole.cells.first], 1e-7);
  expectClose(near.baryonMass(), whole.baryonMass(), 1e-12);
});
