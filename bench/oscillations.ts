/** Ringing stars. ROXAS is not packaged, so the goals are times, and no ratios. */
import { modelEos } from "../src/physics/eos/index.js";
import { stellarModes } from "../src/physics/oscillations/index.js";
import { bestOf, figure, goal, peakMemory, report, seconds } from "./harness.js";

const BU4 = ["polytrope:K=100,gamma=2", "--central-enthalpy", "0.227823853", "--frequency", "673"];
const RUNS: readonly (readonly [string, readonly string[], number])[] = [
  ["axisymmetric, Cowling", ["--cowling"], 60],
  ["axisymmetric, xCFC", [], 300],
  ["three-dimensional, xCFC", ["--azimuthal", "2"], 1800],
];

export async function oscillations(): Promise<void> {
  const sly = modelEos("sly");
  const [linear] = bestOf(10, [() => seconds(() => stellarModes(sly, { centralEnthalpy: 0.24 }))]);
  report("Oscillations", [
    ["the linear modes of an SLy star", figure(1e3 * linear, "ms")],
    ...RUNS.map(([name, flags]) => [
      `SLy at rest, ${name}`,
      figure(
        seconds(() => peakMemory("oscillate", ...flags)),
        "s",
      ),
    ]),
    ...RUNS.map(([name, flags, target]) => {
      let memory = 0;
      const time = seconds(() => (memory = peakMemory("oscillate", ...BU4, ...flags)));
      return [`BU4 for 25 ms, ${name}`, figure(time, "s"), figure(memory, "MB"), goal(time, "≤", target)];
    }),
  ]);
}
