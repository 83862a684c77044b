import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { valuesAtQuantiles } from "../../../src/physics/eos/index.js";
import { DEFAULT_PRIORS, modelPrior } from "../../../src/physics/inference/priors.js";
import { stellarFamily } from "../../../src/physics/stars/index.js";
import { expectRefusal, hartle, hartleJson, lines, ROOT, rowsOf, scratch } from "../../support/index.js";
import { drawRows } from "../../support/observations.js";
import { computeOnWorkers } from "../../support/workers.js";

const cwd = scratch();
const SMALL = ["--model", "piecewise:logP1=34.2..34.7,gammas=3/2.6..3.4/2.4", "--samples", "200", "--particles", "30"];
writeFileSync(join(cwd, "stars.csv"), "mass,massError,radius,radiusError\n1.4,0.05,11.7,0.2\n1.9,0.05,11,0.2\n");

describe("hartle infer", () => {
  it("runs on the published summaries, and saves what it shows", () => {
    const files = ["--out", "p.csv", "--bands", "b.csv", "--plot", "p.svg", "--corner", "c.svg"];
    const result = hartleJson(["infer", "--samples", "600", "--particles", "60", ...files], { cwd });
    expect(result.warnings).toEqual([]);
    expect(result.observations.map(({ source }) => source.split(" ")[0])).toEqual([
      "Abbott",
      "Riley",
      "Choudhury",
      "Salmi",
    ]);
    expect(result.effectiveSamples).toBeGreaterThan(400);
    const { low, median, high } = result.radius14;
    expect([low > 10.8, median > 11.5 && median < 12.2, high < 13.2, result.maximumMass.low > 1.95]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    const rows = (name) =>
      readFileSync(join(cwd, name), "utf8")
        .split("\n")
        .filter((line) => /^[^#]/.test(line))
        .map((line) => line.split(","));
    const [header, ...samples] = rows("p.csv");
    const radii = samples.map((row) => Number(row[header.indexOf("radius14")]));
    expect(radii.filter((radius) => radius < median).length / radii.length).toBeCloseTo(0.5, 2);
    expect(Number(rows("b.csv").find(([quantity, mass]) => quantity === "radius" && mass === "1.4")[4])).toBeCloseTo(
      median,
      6,
    );
    for (const name of ["p.svg", "c.svg"]) expect(readFileSync(join(cwd, name), "utf8")).toMatch(/^<svg(?!.*NaN)/s);
  });

  it("gives the same samples on any number of workers, and after losing chunks", () => {
    const one = hartleJson(["infer", "stars.csv", "2+-0.05", ...SMALL, "--workers", "1", "--run-dir", "run"], { cwd });
    expect(one.warnings).toEqual([expect.stringMatching(/^TOO FEW EFFECTIVE SAMPLES/)]);
    const chunks = readdirSync(join(cwd, "run/chunks")).map((name) => join(cwd, "run/chunks", name));
    rmSync(chunks[1]);
    computeOnWorkers(join(cwd, "run"));
    expect(existsSync(chunks[1])).toBe(true);
    for (const path of chunks.slice(2)) rmSync(path);
    expect(hartleJson(["resume", "run", "--workers", "2"], { cwd })).toEqual(one);
  });

  it("refuses the same data twice, however they are written", () => {
    const samples = drawRows(300, (normal) => [1.4 + 0.1 * normal(), 12 + normal()]);
    writeFileSync(join(cwd, "one.csv"), `mass,radius\n${lines(samples)}`);
    const again = samples.toReversed().map(([mass, radius]) => [radius.toFixed(5), mass.toFixed(6)]);
    writeFileSync(join(cwd, "two.txt"), `R M\n${lines(again, " ")}`);
    for (const data of [
      ["one.csv", "two.txt"],
      ["stars.csv", "./stars.csv"],
      ["2.08+-0.07", "2.080±0.07"],
      ["J0740", "j0740"],
    ])
      expectRefusal(["infer", ...data], /same data as.*count twice/, { cwd });
  });

  it("refuses two measurements of one star or merger", () => {
    const samples = `mass,radius\n${lines(drawRows(300, (normal) => [2.07 + 0.07 * normal(), 12 + normal()]))}`;
    writeFileSync(join(cwd, "psr_j0740+6620.csv"), samples);
    writeFileSync(join(cwd, "J0740_row.csv"), "mass,massError\n2.1,0.1\n");
    writeFileSync(join(cwd, "headed.csv"), `# PSR J0740+6620\n${samples}`);
    for (const data of [
      ["J0740", "J0740-radio"],
      ["J0740", "J0740_row.csv"],
      ["J0740", "psr_j0740+6620.csv"],
      ["headed.csv", "J0740-radio"],
      ["J0348", "2.01+-0.04"],
      ["2.08+-0.07", "2.14+0.10-0.09"],
    ])
      expectRefusal(["infer", ...data], /both of J0\d{3}.*count twice/, { cwd });
  });

  it("counts a radio mass once, and warns of samples that have the masses of a named star", () => {
    const rank = (...data) => hartleJson(["infer", ...data, "--model", "sly", "--workers", "1"], { cwd });
    const both = rank("J0740", "2.08+-0.07");
    expect(both.logEvidence).toBe(rank("J0740").logEvidence);
    expect(both.warnings).toEqual([expect.stringMatching(/left out.*radio mass of J0740/)]);
    const samples = drawRows(600, (normal) => [2.07 + 0.07 * normal(), 12 + normal()]);
    writeFileSync(join(cwd, "unnamed.csv"), `mass,radius\n${lines(samples)}`);
    expect(rank("J0740-radio", "unnamed.csv").warnings).toEqual([expect.stringMatching(/has the masses of J0740/)]);
  });

  it.each([
    ["infer --model sly,h4 --samples 100", /--samples would have no effect.*for the sampler/],
    ["infer --model sly,h4 --cut", /--cut would have no effect/],
    ["infer --frame source", /--frame would have no effect.*for mergers/],
    ["infer --mass-prior population", /needs a catalogue/],
    ["infer pqcd --mass-prior to-maximum", /the data have none/],
    ["ensemble sly h4 --seed 2", /--seed would have no effect.*for draws/],
    ["ensemble sly h4 --count 3", /there are only 2/],
    ["ensemble --curve-stars 5", /--curve-stars would have no effect.*for the curves/],
  ])("refuses the idle option of %s", (command, pattern) => expectRefusal(command.split(" "), pattern));

  it("refuses data at densities where the prior is fixed", () => {
    writeFileSync(join(cwd, "band.csv"), "density,pressureLow,pressureHigh\n0.1,0.4,0.9\n0.15,1.5,3\n");
    const model = "sound-speed:matchDensity=0.16,densities=0.3/0.6,soundSpeedsSquared=0..1/0..1";
    expectRefusal(["infer", "band.csv", "J0740", "--model", model], /band.csv.*can tell nothing/, { cwd });
  });

  it("resumes a stored run of format 1", () => {
    cpSync(join(ROOT, "test/samples/infer-run-v1"), join(cwd, "stored"), { recursive: true });
    const stored = readFileSync(join(cwd, "stored/chunks/0000000.chunk"));
    const { maximumMass, intervals } = hartleJson(["resume", "stored"], { cwd });
    expect(readFileSync(join(cwd, "stored/earlier-1/chunks/0000000.chunk")).equals(stored)).toBe(true);
    expect(maximumMass.median * Math.sqrt(intervals.B.median / 60)).toBeCloseTo(1.96368, 3);
  });

  it("ranks a folder of tables", () => {
    mkdirSync(join(cwd, "tables"));
    for (const name of ["bsk24", "h4", "apr4"])
      writeFileSync(
        join(cwd, `tables/${name}.csv`),
        `energyDensity [MeV/fm3],pressure [MeV/fm3],n [fm^-3]\n${lines(rowsOf(name, 300))}`,
      );
    writeFileSync(join(cwd, "tables/broken.csv"), "nothing");
    const { ranking, failed } = hartleJson(["infer", "stars.csv", "--model", "tables"], { cwd });
    expect(ranking.map(({ eos, status }) => `${eos} ${status}`)).toEqual([
      "tables/apr4.csv acausal",
      "tables/bsk24.csv ok",
      "tables/h4.csv ok",
      "tables/broken.csv failed",
    ]);
    expect([failed, ranking[3].logEvidence]).toEqual([1, null]);
    expect(hartleJson(["infer", "stars.csv", "--model", "apr4"], { cwd }).logEvidence).toBeCloseTo(
      ranking[0].logEvidence,
      1,
    );
  });

  it("names a pulsar that the prior cannot hold up, and leaves nothing behind", () => {
    const args = ["infer", "stars.csv", "4+-0.1", ...SMALL, "--out", "none.csv"];
    expectRefusal(args, /pulsar \(4 ± 0.1 M☉\) lies \d+ σ.*maximum mass.*only about 2\.\d+ M☉(?!.*resume)/, { cwd });
    expect(readdirSync(cwd).filter((name) => name.startsWith("none"))).toEqual([]);
  });

  it("names data that conflict with each other", () => {
    writeFileSync(join(cwd, "conflict.csv"), "mass,massError,radius,radiusError\n1.4,0.01,11,0.1\n1.4,0.01,13,0.1\n");
    expectRefusal(["infer", "conflict.csv", ...SMALL], /conflicts with the other data/, { cwd });
  });

  it("warns of a posterior at the end of its range", () => {
    const { stderr } = hartle([
      "infer",
      "2.05+-0.03",
      "--model",
      "bag:B=58..200",
      "--samples",
      "100",
      "--particles",
      "30",
    ]);
    expect(stderr).toMatch(/B piles up at 58/);
  });

  it("keeps acausal matter only with --cut", () => {
    const args = [
      "infer",
      "none",
      "--model",
      "piecewise:logP1=34.26..34.28,gammas=2.83/3.445/3.348",
      "--samples",
      "50",
    ];
    expectRefusal(args, /--cut.*sound outruns light/);
    expect(hartleJson([...args, "--cut", "--particles", "20"]).maximumMass.high).toBeLessThan(2.1);
  });

  it("refuses what it cannot use", () => {
    expectRefusal(["infer", "J9999"], /neither a file nor a built-in/);
    expectRefusal(["infer", "J0740", "J0740"], /twice/);

    expectRefusal(["infer", "stars.csv:prior=compactness"], /no use for the setting prior/, { cwd });
    expectRefusal(["infer", "--corner", "c.jpg"], /must end in .svg/, { cwd });
    expect(existsSync(join(cwd, "c.jpg"))).toBe(false);
  });
});

it.each([...DEFAULT_PRIORS.keys()])("the middle of the usual prior of %s is matter with stars", (name) => {
  const { ranges, build } = modelPrior(name);
  const middle = build(valuesAtQuantiles(ranges, Array(ranges.length).fill(0.5)));
  expect(stellarFamily(middle).maximumMass).toBeGreaterThan(1);
});
