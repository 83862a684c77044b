/** Binaries beside LORENE's Bin_hor and Bin_star, each from nothing to its result. Those codes take about five minutes each. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../src/core/units.js";
import { bestOf, figure, goal, hartle, peakMemory, report, seconds } from "./harness.js";
import { buildLorene, POLYTROPE, POLYTROPE_FILE, runLorene, writeParameters } from "./lorene.js";

type Result = Record<"admMass" | "angularMomentum" | "angularVelocity" | "smarrError" | "error", number>;

/** The rows of numbers in one of LORENE's summaries. */
function rowsOf(path: string): number[][] {
  return readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line.trim() !== "" && !line.startsWith("#"))
    .map((line) => line.trim().split(/\s+/).map(Number));
}

function beside(cwd: string, programs: readonly string[], line: string): { ours: Result; rows: string[][] } {
  const theirs = seconds(() => programs.map((program) => runLorene(cwd, program)));
  const args = ["binary", ...line.split(" "), "--workers", "1"];
  let printed = "";
  const [time] = bestOf(2, [() => seconds(() => (printed = hartle(...args, "--json")))]);
  const ours = JSON.parse(printed) as Result;
  const memory = peakMemory(...args);
  return {
    ours,
    rows: [
      ["LORENE", figure(theirs, "s")],
      ["the command", figure(time, "s"), `${figure(theirs / time)} times faster`, goal(theirs / time, "≥", 5)],
      ["its memory", figure(memory, "MB"), "", goal(memory, "≤", 2000)],
      ["its change from the resolution before", figure(ours.error)],
    ],
  };
}

/** Its example of 6 domains of 13 × 13 × 12, corotating at MΩ = 0.10. Its search for a given mass aborts, so that is off. */
function holes(): void {
  const programs = ["init_bh", "coal_bh"];
  const cwd = buildLorene("Bin_hor", programs);
  if (!cwd) return;
  writeParameters(cwd, "par_init.d", { separation: 11 });
  writeParameters(cwd, "par_coal.d", { "3\\.\\s": 0, "rotation parameter": 1 });
  const { ours, rows } = beside(cwd, programs, "black-holes --spin corotating --separation 3.65");
  const [, , [, , omega], [, , smarr]] = rowsOf(join(cwd, "resformat.dat"));
  report("Corotating holes beside Bin_hor, one thread", [
    ...rows,
    ["MΩ, theirs and ours", figure(omega), figure(ours.angularVelocity)],
    [
      "J beside Smarr's formula, theirs and ours",
      figure(smarr),
      figure(Math.abs((ours.smarrError * ours.admMass) / (2 * ours.angularVelocity * ours.angularMomentum))),
    ],
  ]);
}

/** On 4 domains of 17 × 13 × 12. Its polytropic unit of length is √K = 10 M☉. */
function stars(): void {
  const programs = ["init_bin", "coal"];
  const example = "Parameters/Polytrope_irrot/Test_GR";
  const cwd = buildLorene("Bin_star", programs);
  if (!cwd) return;
  for (const k of [1, 2]) {
    writeFileSync(join(cwd, `par_eos${k}.d`), POLYTROPE_FILE);
    writeParameters(cwd, `${example}/par_grid${k}.d`, { "nt:": 13, "np:": 12, "\\S+\\s+<-\\s+nr": 17 });
  }
  writeParameters(cwd, `${example}/par_init.d`, { "<- coordinate": 50, "<- initial": 0.2278 });
  writeParameters(cwd, `${example}/parcoal.d`, { fact_separ: 1, mbar_voulue: 1.5058, mer_masse: 10, fmer_udp_met: 2 });
  const { ours, rows } = beside(cwd, programs, `neutron-stars --eos ${POLYTROPE} --mass 1.399808 --separation 50`);
  const [virials, , , , [, , omega, mass, J]] = rowsOf(join(cwd, "resformat.d"));
  const ratios = [
    ours.admMass / (10 * mass),
    ours.angularMomentum / (100 * J),
    (ours.angularVelocity * SOLAR_MASS_KM) / (0.1 * omega * LIGHT_KM_PER_SECOND),
  ];
  report("Irrotational polytropes beside Bin_star, one thread", [
    ...rows,
    ["LORENE's virial error", figure(Math.max(...virials.map(Math.abs)))],
    ["the codes differ in M, J and Ω by", ...ratios.map((ratio) => figure(Math.abs(ratio - 1)))],
  ]);
}

const KINDS = [
  "black-holes --mass-ratio 2 --resolution 1",
  "black-holes --mass-ratio 4 --spin 0.2,0.3,0.4,0,0,-0.3 --resolution 4",
  "neutron-stars --eos apr4 --mass-ratio 1.2 --resolution 1",
  "neutron-stars --eos sfho --mass 1.3 --spin 0.1,0 --resolution 4",
  "mixed --eos dd2 --mass-ratio 3 --spin 0.5,0",
];

/** Each kind of pair, at a low and a high resolution. */
function kinds(): void {
  const rows = KINDS.map((line) => {
    const args = ["binary", ...line.split(" "), "--workers", "1"];
    const memory = peakMemory(...args);
    return [
      line,
      figure(
        seconds(() => hartle(...args)),
        "s",
      ),
      figure(memory, "MB"),
    ];
  });
  report("Binaries, from the start of the command to its end", rows);
}

export async function binaries(): Promise<void> {
  kinds();
  holes();
  stars();
}
