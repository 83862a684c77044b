/** Every command on a small and a large input, from its start to its end, on one thread. */
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { bestOf, figure, goal, hartle, MAIN, report, SCRATCH, seconds } from "./harness.js";
import { lalFamily, lalTable } from "./stars.js";

/** Its words, and how many times faster than commit 1604590 it is to be. */
type Case = readonly [words: string, gain?: number];

const ROTATING = "polytrope:K=100,gamma=2 --central-enthalpy 0.4844 --axis-ratio 0.65 --dimensions 2";

const SMALL: readonly Case[] = [
  ["stars table.dat"],
  ["stars dd2 --dark fermion-gas:mass=500,repulsion=2 --dark-fraction 0.1"],
  ["eos check table.dat"],
  ["eos convert apr4 --to lal --out apr4.dat"],
  ["rotate"],
  ["modes"],
  ["oscillate --cowling --duration 2"],
  ["ensemble --count 1000 --workers 1"],
  ["infer GW170817 J0740 --model sly,apr4,dd2 --workers 1"],
  ["invert"],
  ["simulate pulsars --count 3"],
  ["qlimr --eos_name SLY --compute_all 1"],
  ["punctures"],
  ["binary black-holes --resolution 1 --workers 1 --save holes.h5"],
  ["shell"],
  ["inspect holes.h5"],
  ["sample holes.h5 --grid 16 --workers 1 --out grid.h5"],
  ["export holes.h5 --out holes.hid"],
  ["collapse core --cold --cells 150 --duration 20 --workers 1"],
  ["evolve growing-grid"],
  ["breather"],
  ["sweep sweep.yaml --workers 1"],
];

const LARGE: readonly Case[] = [
  ["stars table.dat --count 200000 --out stars.npy"],
  ["rotate dd2 --kepler --count 20", 3],
  ["modes dd2 --count 20", 4],
  ["oscillate", 3],
  ["ensemble --count 20000 --workers 1 --out rows.csv"],
  ["infer GW170817 J0030 J0740 --model spectral --workers 1"],
  ["simulate mergers --count 20"],
  ["punctures --mass-ratio 3 --horizons"],
  ["binary neutron-stars --workers 1 --save stars.h5", 2],
  ["sample stars.h5 --grid 64 --workers 1 --out grid.h5"],
  ["collapse star --workers 1", 3],
  ["collapse core sfho --hot --neutrinos transport --cells 150 --duration 60 --workers 1", 4],
  [`collapse star ${ROTATING} --workers 1`, 4],
  ["evolve constraint-preserving"],
];

function prepareInputs(): void {
  mkdirSync(join(SCRATCH, "input"), { recursive: true });
  hartle("eos", "convert", lalTable("SLY"), "--to", "lal", "--out", "table.dat");
  hartle("eos", "convert", "table.dat", "--to", "qlimr", "--out", "input/eos.csv");
  const job = { command: "stars", parameters: { eos: "sly" }, grid: { mass: [1, 1.2, 1.4, 1.6, 1.8, 2] } };
  writeFileSync(join(SCRATCH, "sweep.yaml"), JSON.stringify(job));
}

/** HARTLE_BASELINE may name the folder of another build, which then takes turns with this one. */
function timeCases(title: string, cases: readonly Case[], rounds: number): void {
  const baseline = process.env.HARTLE_BASELINE;
  const mains = baseline ? [resolve(baseline, "dist/bin/hartle.js"), MAIN] : [MAIN];
  prepareInputs();
  const family = lalFamily();
  const rows = cases.map(([words, gain]) => {
    const run = (main: string): unknown =>
      execFileSync(process.execPath, [main, ...words.split(" ")], { cwd: SCRATCH, stdio: "ignore" });
    const times = bestOf(
      rounds,
      mains.map((main) => () => seconds(() => run(main))),
    );
    const own = times[times.length - 1];
    const beside = [`${figure(times[0] / own)} times faster`, gain ? goal(times[0] / own, "≥", gain) : ""];
    return [words, figure(own, "s"), `${figure(own / family)} families`, ...(baseline ? beside : [])];
  });
  report(`${title}, beside a family of LALSimulation that took ${figure(1e3 * family, "ms")}`, rows);
}

export async function smallCommands(): Promise<void> {
  timeCases("Commands on small inputs", SMALL, 3);
}

/** The first round fills the caches of kernels and of hot tables. */
export async function largeCommands(): Promise<void> {
  timeCases("Commands on large inputs", LARGE, 2);
}
