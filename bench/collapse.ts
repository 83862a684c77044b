/** Hydrodynamics. An update is a whole step of one cell, with both stages and the metric. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { collapseStar } from "../src/physics/collapse/index.js";
import { modelEos } from "../src/physics/eos/index.js";
import { bestOf, figure, goal, hartle, peakMemory, peer, report, seconds } from "./harness.js";
import { spectralDraws } from "./stars.js";

const CELLS = 600;
/** GR1D is not packaged. Its run of this core took as long as so many families of LALSimulation. */
const GR1D_FAMILIES = 600;
const GR1D_CORE =
  "pieces:k0=5.4907422e-7,gammas=1.3/2.5,breaks=2e14 --core-mass 1.435 --core-density 1e10 --neutrinos none --cells 600 --duration 70";
/** It bounces at 88 ms. */
const TRANSPORTED_CORE = "sfho --neutrinos transport --core-mass 1.5 --core-density 1e10 --duration 190";
const STABLE_STAR = "sly --central-enthalpy 0.24";
/** A1B3G3, which bounces at 49 ms. */
const ROTATING_CORE =
  "pieces:k0=5.4486e-7,gammas=1.31/2.5,breaks=2e14 --core-mass 1.4398 --core-density 1e10 --kinetic-ratio 0.009 --rotation-length 5e4 --neutrinos none --dimensions 2 --duration 60";
const BRIEFLY = "--duration 0.1 --samples 10 --snapshot-count 1 --workers 1";
const D4 =
  "polytrope:K=100,gamma=2 --central-enthalpy 0.4844 --axis-ratio 0.65 --dimensions 3 --deformation 0.02 --duration 1";

/** Builds the kernels of a collapse, as a first run does for all later ones. */
function warmKernels(words: string): void {
  const backEnd = process.env.HARTLE_BACKEND;
  if (backEnd === "wasm") return;
  process.env.HARTLE_BACKEND = "c";
  try {
    hartle("collapse", ...words.replace(/ --duration \S+/, "").split(" "), ...BRIEFLY.split(" "));
  } catch {
    // Without a compiler, the times are those of WebAssembly.
  }
  process.env.HARTLE_BACKEND = backEnd ?? "";
}

function wholeCommand(title: string, words: string, mostSeconds: number, mostMemory: number): string[] {
  let memory = 0;
  const time = seconds(() => (memory = peakMemory(...words.split(" "))));
  return [
    title,
    figure(time, "s"),
    figure(memory, "MB"),
    `${goal(time, "≤", mostSeconds)}; ${goal(memory, "≤", mostMemory)}`,
  ];
}

export async function collapse(): Promise<void> {
  const eos = modelEos("sly");
  for (const words of ["star", `core ${GR1D_CORE}`]) warmKernels(words);
  const { gammas } = spectralDraws();
  let steps = 0;
  const run = (): void => {
    ({ steps } = collapseStar(eos, { centralEnthalpy: 0.24, cells: CELLS, duration: 3, samples: 10 }));
  };
  const [time, core, family] = bestOf(3, [
    () => seconds(run),
    () => seconds(() => hartle("collapse", "core", ...GR1D_CORE.split(" "))),
    () => peer<{ seconds: number }>("lal_peer", { task: "families", gammas }).seconds / gammas.length,
  ]);
  const rate = (1e-6 * steps * CELLS) / time;
  const gain = (GR1D_FAMILIES * family) / core;
  report("Collapse", [
    ["cold matter with a thermal part, million updates a second", figure(rate), "", goal(rate, "≥", 3)],
    ["GR1D's core, and how many times faster", figure(core, "s"), figure(gain), goal(gain, "≥", 3)],
    ...["star", "core --cold"].map((name) => wholeCommand(`hartle collapse ${name}`, `collapse ${name}`, 60, 200)),
  ]);
}

/** Million updates a second of a whole command, from the difference of two durations, which leaves its start out. */
function updateRate(words: string, rays: number, durations: readonly number[]): number {
  const [short, long] = durations.map((duration) => {
    let printed = "";
    const flags = `collapse star ${words} --duration ${duration} --samples 10 --snapshot-count 1 --json`;
    const time = seconds(() => (printed = hartle(...flags.split(" "))));
    const { steps, cells } = JSON.parse(printed);
    return { time, updates: steps * cells * rays };
  });
  return (1e-6 * (long.updates - short.updates)) / (long.time - short.time);
}

export async function dimensions(): Promise<void> {
  for (const words of ["star --dimensions 2", `core ${ROTATING_CORE}`, `star ${D4}`]) warmKernels(words);
  const line = updateRate(STABLE_STAR, 1, [1, 6]);
  const [alone, paired] = [1, 2].map((workers) =>
    updateRate(`${STABLE_STAR} --dimensions 2 --workers ${workers}`, 16, [1, 6]),
  );
  report("Collapse in more dimensions", [
    ["one dimension, million updates a second", figure(line), "", ""],
    ["two, and over that", figure(alone), figure(alone / line), goal(alone / line, "≥", 0.5)],
    ["two on two threads, and over one", figure(paired), figure(paired / alone), goal(paired / alone, "≥", 1.7)],
    wholeCommand("a star to a hole", "collapse star --dimensions 2 --workers 1", 60, 1000),
    wholeCommand("a rotating bounce", `collapse core ${ROTATING_CORE}`, 300, 2000),
    wholeCommand("D4 in three dimensions", `collapse star ${D4}`, 3600, 2000),
  ]);
}

export async function supernova(): Promise<void> {
  process.env.HARTLE_CACHE = mkdtempSync(join(tmpdir(), "hartle-cache-"));
  const tables = [
    wholeCommand("the table of SLy4", "stars sly4 --entropy 1", 60, 1000),
    wholeCommand("the table of SFHo", "stars sfho --entropy 1", 60, 1000),
  ];
  warmKernels(`core ${TRANSPORTED_CORE}`);
  report("Hot matter and transport", [
    ...tables,
    wholeCommand("hartle collapse core", "collapse core", 600, 1000),
    wholeCommand("a core, to 100 ms after its bounce", `collapse core ${TRANSPORTED_CORE}`, 600, 1000),
  ]);
  rmSync(process.env.HARTLE_CACHE, { recursive: true });
}
