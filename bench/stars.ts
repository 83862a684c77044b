/** Stars and families, beside LALSimulation. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { modelEos } from "hartle/eos";
import { readEos } from "hartle/node";
import { anisotropy, type StellarTheory, scalarTensor, stellarFamily, twoFluids, withTheory } from "hartle/stars";
import { bestOf, figure, goal, hartle, peakMemory, peer, report, seconds } from "./harness.js";

export const THREE = ["mass", "radius", "lambda"] as const;
const PRIOR = "spectral:gammas=0.75..1.05/0.05..0.18/-0.02..-0.01/-0.0004..0.0002";

export function lalTable(name: string): string {
  return join(peer<{ tables: string }>("lal_peer", { task: "about" }).tables, `LALSimNeutronStarEOS_${name}.dat`);
}

export async function stars(): Promise<void> {
  const path = lalTable("SLY");
  const eos = await readEos(path);
  const pressures = [...stellarFamily(eos).sequence({ count: 1000 }).centralPressure];
  const count = 400_000;
  const [lal, three, all, command] = bestOf(5, [
    () => peer<{ seconds: number }>("lal_peer", { task: "stars", path, pressures }).seconds / pressures.length,
    () => seconds(() => stellarFamily(eos, { observables: THREE }).sequence({ count })) / count,
    () => seconds(() => stellarFamily(eos).sequence({ count })) / count,
    () =>
      seconds(() =>
        hartle("stars", path, "--count", String(count), "--observables", THREE.join(), "--out", "stars.npy"),
      ) / count,
  ]);
  report("One star of LALSimulation's SLY table: M, R and Λ at 1e-5, one thread", [
    ["LALSimulation", figure(1e6 * lal, "µs")],
    ["library", figure(1e6 * three, "µs"), `${figure(lal / three)} times faster`, goal(lal / three, "≥", 100)],
    [
      "command, from start to saved file",
      figure(1e6 * command, "µs"),
      `${figure(lal / command)} times faster`,
      goal(lal / command, "≥", 100),
    ],
    [
      "all twelve observables",
      figure(1e6 * all, "µs"),
      `${figure(all / three)} times the cost`,
      goal(all / three, "≤", 3),
    ],
  ]);
}

export async function startUp(): Promise<void> {
  const path = lalTable("GPPVA_DD2_BSK24");
  const [bare, command] = bestOf(10, [
    () => seconds(() => execFileSync(process.execPath, ["-e", "0"])),
    () => seconds(() => hartle("stars", path)),
  ]);
  const memory = peakMemory("stars", path);
  report("hartle stars on a table of 1000 rows", [
    ["time beyond node -e 0", figure(command - bare, "s"), "", goal(command - bare, "≤", 0.25)],
    ["memory", figure(memory, "MB"), "", goal(memory, "≤", 120)],
  ]);
}

/** Random spectral models as rows of an ensemble, and their coefficients. */
export function spectralDraws(): { rows: Record<string, number>[]; gammas: number[][] } {
  const { rows }: { rows: Record<string, number>[] } = JSON.parse(hartle("ensemble", PRIOR, "--count", "60", "--json"));
  return { rows, gammas: rows.map((row) => [1, 2, 3, 4].map((k) => row[`gammas${k}`])) };
}

/** The seconds that one of those families takes LALSimulation. */
export function lalFamily(): number {
  const { gammas } = spectralDraws();
  return bestOf(3, [
    () => peer<{ seconds: number }>("lal_peer", { task: "families", gammas }).seconds / gammas.length,
  ])[0];
}

export async function families(): Promise<void> {
  const { rows, gammas } = spectralDraws();
  const count = 30_000;
  const ensembleOf = (words: readonly string[]): number =>
    seconds(() => hartle("ensemble", ...words, "--count", String(count), "--workers", "1", "--out", "rows.csv")) /
    count;
  const ensemble = (...flags: string[]): number => ensembleOf([PRIOR, ...flags]);
  let theirs: number[] = [];
  const models = gammas.map((each) => `spectral:gammas=${each.join("/")}`);
  const family = (index: number, lightestMass: number): unknown =>
    stellarFamily(modelEos(models[index % models.length]), { observables: THREE, lightestMass }).sequence({
      count: 100,
    });
  const inLibrary = (lightestMass: number): number =>
    seconds(() => {
      for (let i = 0; i < 3000; i++) family(i, lightestMass);
    }) / 3000;
  const [lal, library, whole, curves, summaries, piecewise] = bestOf(3, [
    () => {
      const answer = peer<{ seconds: number; maximumMass: number[] }>("lal_peer", { task: "families", gammas });
      theirs = answer.maximumMass;
      return answer.seconds / gammas.length;
    },
    () => inLibrary(0.2),
    () => inLibrary(0),
    () => ensemble("--curves", "curves.npy"),
    () => ensemble(),
    () => ensembleOf([]),
  ]);
  const apart = Math.max(...rows.map((row, i) => Math.abs(row.maximumMass / theirs[i] - 1)));
  report("One family of a random spectral model: the matter, 100 stars and the maximum mass, one thread", [
    ["LALSimulation", figure(1e3 * lal, "ms")],
    ["library, from 0.2 M☉", figure(1e3 * library, "ms"), `${figure(lal / library)} times faster`],
    [
      "library, from the lightest neutron star",
      figure(1e3 * whole, "ms"),
      `${figure(lal / whole)} times faster`,
      goal(lal / whole, "≥", process.env.HARTLE_BACKEND === "wasm" ? 120 : 200),
    ],
    [
      "ensemble, from start to saved rows",
      figure(1e3 * summaries, "ms"),
      `${figure(lal / summaries)} times faster`,
      goal(lal / summaries, "≥", 500),
    ],
    ["ensemble, with the curves saved too", figure(1e3 * curves, "ms"), `${figure(lal / curves)} times faster`],
    [
      "ensemble of the default piecewise polytropes",
      figure(1e3 * piecewise, "ms"),
      `${figure(lal / piecewise)} times faster`,
    ],
    ["largest difference in the maximum mass", figure(100 * apart, "%")],
  ]);
}

export async function threads(): Promise<void> {
  for (const count of [20_000, 100_000]) {
    const on = (workers: number): number =>
      seconds(() => hartle("ensemble", "--count", String(count), "--workers", String(workers), "--out", "rows.csv"));
    const [one, two] = bestOf(count < 1e5 ? 4 : 1, [() => on(1), () => on(2)]);
    report(`${count} piecewise polytropes`, [
      ["one worker", figure(one, "s")],
      ["two workers", figure(two, "s"), `${figure(one / two)} times faster`, goal(one / two, "≥", 1.7)],
    ]);
  }
}

export async function million(): Promise<void> {
  const run = (count: number): [number, number] => {
    let memory = 0;
    const time = seconds(() => {
      memory = peakMemory("ensemble", "--count", String(count), "--workers", "2", "--out", "rows.csv");
    });
    return [time, memory];
  };
  const [tenth] = run(1e5);
  const [whole, memory] = run(1e6);
  report("A million piecewise polytropes, two workers", [
    ["time", figure(whole, "s"), `${figure(whole / tenth)} times that of 100 000`],
    ["memory", figure(memory, "MB"), "", goal(memory, "≤", 300)],
  ]);
}

export async function theories(): Promise<void> {
  const { gammas } = spectralDraws();
  const models = gammas.map((each) => `spectral:gammas=${each.join("/")}`);
  const dark = modelEos("boson-gas:mass=300,coupling=3.14");
  const cases = [
    ["two fluids, by the dark central pressure", twoFluids({ dark, centralPressure: 10 }), 30],
    ["two fluids, by the dark fraction", twoFluids({ dark, fraction: 0.1 }), 30],
    ["Horvat anisotropy", anisotropy("horvat", 1), 40],
    ["Bowers–Liang anisotropy", anisotropy("bowers-liang", 1), 40],
    ["scalar–tensor gravity at β = −6, without Λ", scalarTensor(-6), 10],
  ] as const;
  const timed = (theory: StellarTheory): number => {
    const observables = THREE.filter((key) => theory.observables.includes(key));
    const solve = (model: string): unknown =>
      stellarFamily(withTheory(modelEos(model), theory), { observables, lightestMass: 0.2 }).sequence({ count: 100 });
    return seconds(() => [...models, ...models].map(solve)) / (2 * models.length);
  };
  const [lal, ...ours] = bestOf(3, [
    () => peer<{ seconds: number }>("lal_peer", { task: "families", gammas }).seconds / gammas.length,
    ...cases.map(
      ([, theory]) =>
        () =>
          timed(theory),
    ),
  ]);
  report("The same family beyond one perfect fluid, from 0.2 M☉", [
    ["LALSimulation, of ordinary stars", figure(1e3 * lal, "ms")],
    ...cases.map(([name, , least], k) => [
      name,
      figure(1e3 * ours[k], "ms"),
      `${figure(lal / ours[k])} times faster`,
      goal(lal / ours[k], "≥", least),
    ]),
  ]);
}
