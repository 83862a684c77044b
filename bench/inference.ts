/** The joint analysis of a merger and three pulsars, in units of the time that LALSimulation needs for a family. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bestOf, figure, goal, peakMemory, peer, ROOT, report, SCRATCH, seconds } from "./harness.js";
import { spectralDraws } from "./stars.js";

const FOLDER = process.env.HARTLE_OBSERVATIONS ?? join(ROOT, "../shared/data/observations");
const FILES = [
  "GW170817_GWTC1_lowspin.dat",
  "J0030_Riley2019_ST+PST.txt",
  "J0437_Choudhury2024.txt",
  "J0740_Salmi2024.txt",
].map((name) => join(FOLDER, name));

const SUMMARIES = ["GW170817", "J0030", "J0437", "J0740"];
const MEAN_FIELD = "mean-field:kSat=200..300,effectiveMass=0.55..0.75,eSym=28..36,lSym=40..90,zeta=0..0.04";
const PROCESS = ["--model", "gaussian-process", "--workers", "1"];

function savedSamples(): number {
  return JSON.parse(readFileSync(join(SCRATCH, "posterior.json"), "utf8")).effectiveSamples;
}

export async function inference(): Promise<void> {
  const data = FILES.every(existsSync) ? FILES : [];
  const { gammas } = spectralDraws();
  let memory = 0;
  const run = (...flags: string[]): number =>
    seconds(() => {
      memory = Math.max(memory, peakMemory("infer", ...flags, "--out", "posterior.json"));
    });
  const stars = Array.from({ length: 100 }, (_, i) => `${1.1 + 0.008 * i},0.1,${11.8 + 0.5 * Math.sin(i)},0.5\n`);
  writeFileSync(join(SCRATCH, "stars.csv"), `mass,massError,radius,radiusError\n${stars.join("")}`);
  const [lal, many, metaModel, metaModelOnTwo, two, one] = bestOf(3, [
    () => peer<{ seconds: number }>("lal_peer", { task: "families", gammas }).seconds / gammas.length,
    () => run("stars.csv", "--workers", "1"),
    () => run(...data, "--model", "meta-model", "--workers", "1"),
    () => run(...data, "--model", "meta-model", "--workers", "2"),
    () => run(...data, "--workers", "2"),
    () => run(...data, "--workers", "1"),
  ]);
  const effectiveSamples = savedSamples();
  const families = (time: number): string[] => [figure(time, "s"), `${figure(time / lal)} families`];
  report(`GW170817, J0030, J0437 and J0740, from ${data.length > 0 ? "their samples" : "the built-in summaries"}`, [
    ["LALSimulation, one family", figure(1e3 * lal, "ms")],
    ["infer, one worker", ...families(one), goal(one / lal, "≤", 50)],
    ["infer, two workers", ...families(two), goal(two / one, "≤", 1)],
    ["meta-model, one worker", ...families(metaModel), goal(metaModel / lal, "≤", 150)],
    ["meta-model, two workers", ...families(metaModelOnTwo), goal(metaModelOnTwo / metaModel, "≤", 1)],
    ["100 measured stars instead, one worker", ...families(many)],
    ["effective samples", String(effectiveSamples), "", goal(effectiveSamples, "≥", 3000)],
    ["memory", figure(memory, "MB"), "", goal(memory, "≤", 300)],
  ]);

  memory = 0;
  const theory = run(...(data.length > 0 ? data : SUMMARIES), "chiral-eft", "pqcd", ...PROCESS);
  const theoryRows = [
    ["gaussian-process with both theories, one worker", ...families(theory), goal(theory / lal, "≤", 150)],
    ["effective samples", String(savedSamples()), "", goal(savedSamples(), "≥", 3000)],
    ["memory", figure(memory, "MB"), "", goal(memory, "≤", 500)],
  ];
  const meanField = run(...(data.length > 0 ? data : SUMMARIES), "chiral-eft", "--model", MEAN_FIELD, "--workers", "1");
  peakMemory("simulate", "mergers", "--eos", "sly", "--count", "50", "--out", "mergers.csv");
  const mergers = run("mergers.csv", "--workers", "1");
  report("Theory, and a forecast", [
    ...theoryRows,
    ["five ranges of a mean field, with chiral-eft", ...families(meanField), goal(meanField / lal, "≤", 400)],
    ["50 simulated mergers, one worker", ...families(mergers)],
    ["effective samples", String(savedSamples()), "", goal(savedSamples(), "≥", 3000)],
  ]);
}
