/** One right-hand side beside plain C, and the default run of each scenario. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { constraintPreserving } from "../src/evolution/index.js";
import { checked } from "../src/evolution/scenario.js";
import { SCENARIOS } from "../src/jobs/evolve/scenarios.js";
import { bestOf, figure, goal, hartle, ROOT, report, SCRATCH, seconds } from "./harness.js";

const [POINTS, ROUNDS] = [1024, 10000];

export async function evolution(): Promise<void> {
  const program = join(SCRATCH, "einstein_christoffel");
  execFileSync("gcc", ["-O2", "-o", program, join(ROOT, "bench/peers/einstein_christoffel.c"), "-lm"]);
  const values = checked(constraintPreserving.settings, { amplitude: 0, outer: 1 + (POINTS - 1) / 16 });
  const system = constraintPreserving.start({ ...values, duration: 1 }, 1);
  const repeat = (): void => {
    for (let round = 0; round < ROUNDS; round++) system.rates(0);
  };
  const [ours, theirs] = bestOf(5, [
    () => seconds(repeat) / (ROUNDS * POINTS),
    () => Number.parseFloat(execFileSync(program, [String(ROUNDS)], { encoding: "utf8" })),
  ]);
  report("Evolution", [
    [
      "Einstein–Christoffel, million points a second",
      figure(1e-6 / ours),
      `gcc -O2: ${figure(1e-6 / theirs)}`,
      goal(ours / theirs, "≤", 1.5),
    ],
    ...SCENARIOS.map(([name]) => [
      `hartle evolve ${name}`,
      figure(
        seconds(() => hartle("evolve", name)),
        "s",
      ),
    ]),
  ]);
}
