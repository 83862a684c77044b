/** One right-hand side in both back ends beside plain C, and the default run of each scenario. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { SCENARIO_SUMMARIES } from "../src/app/commands/evolve/scenarios.js";
import { bestOf, figure, goal, hartle, ROOT, report, SCRATCH, seconds } from "./harness.js";

const ROUNDS = 10000;

/** The seconds for one point, which a program prints first. */
function timeOf(program: string, args: readonly string[], env: object = {}): () => number {
  return () => Number.parseFloat(execFileSync(program, args, { encoding: "utf8", env: { ...process.env, ...env } }));
}

export async function evolution(): Promise<void> {
  const program = join(SCRATCH, "einstein_christoffel");
  execFileSync("gcc", ["-O2", "-o", program, join(ROOT, "bench/peers/einstein_christoffel.c"), "-lm"]);
  const ours = (env: object): (() => number) =>
    timeOf(process.execPath, [...process.execArgv, join(ROOT, "bench/einstein-christoffel.ts")], env);
  const isX64 = process.arch === "x64";
  const [peer, wasm, widest, avx2] = bestOf(3, [
    timeOf(program, [String(ROUNDS)]),
    ours({ HARTLE_BACKEND: "wasm" }),
    ours({ HARTLE_BACKEND: "c" }),
    isX64 ? ours({ HARTLE_BACKEND: "c", CC: `${process.env.CC ?? "cc"} -mno-avx512f` }) : () => 0,
  ]);
  const row = (name: string, time: number, verdict: string): string[] => [
    `Einstein–Christoffel in ${name}, million points a second`,
    figure(1e-6 / time),
    verdict,
  ];
  const gain = (time: number, target: number): string =>
    `${figure(wasm / time)} times WebAssembly, ${goal(wasm / time, "≥", target)}`;
  report("Evolution", [
    row("plain C (gcc -O2)", peer, ""),
    row("WebAssembly", wasm, `${figure(wasm / peer)} times the time of plain C, ${goal(wasm / peer, "≤", 1.5)}`),
    row("our C", widest, `${gain(widest, 3.5)} (for AVX-512)`),
    ...(isX64 ? [row("our C without AVX-512", avx2, gain(avx2, 2))] : []),
    ...Object.keys(SCENARIO_SUMMARIES).map((name) => [
      `hartle evolve ${name}`,
      figure(
        seconds(() => hartle("evolve", name)),
        "s",
      ),
    ]),
  ]);
}
