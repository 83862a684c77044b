/** Punctures and their export. TwoPunctures is not packaged, so its time is a stated baseline and not measured here. */
import { bestOf, figure, goal, hartle, peakMemory, report, seconds } from "./harness.js";

/** The least that the standalone code took for this pair at 30 × 30 × 16. */
const BASELINE_SECONDS = 35;
const PAIR = [
  ...["punctures", "--half-separation", "5", "--bare-masses", "0.5,0.35"],
  ...["--momenta", "-0.0008,0.095,0,0.0008,-0.095,0", "--spins", "0.03,0,0.09,0,0.04,-0.08"],
];
const FIXED = [...PAIR, "--resolution", "30,30,16"];
const SAMPLE = ["sample", "pair.h5", "--grid", "128", "--out", "grid.h5"];

export async function punctures(): Promise<void> {
  hartle(...FIXED, "--save", "pair.h5");
  const timed = (args: readonly string[]) => (): number => seconds(() => hartle(...args));
  const [fixed, usual, small, spinning, sampled] = bestOf(3, [
    timed(FIXED),
    timed(PAIR),
    timed(["punctures", "--mass-ratio", "100"]),
    timed(["punctures", "--dimensionless-spins", "0,0,0.92,0,0,0.92"]),
    timed(SAMPLE),
  ]);
  const [solving, sampling] = [FIXED, SAMPLE].map((args) => peakMemory(...args));
  report("Punctures, from the start of the command to its end", [
    [
      "30 × 30 × 16 nodes",
      figure(fixed, "s"),
      `${figure(BASELINE_SECONDS / fixed)} times the baseline's speed`,
      goal(BASELINE_SECONDS / fixed, "≥", 20),
    ],
    ["its memory", figure(solving, "MB"), "", goal(solving, "≤", 300)],
    ["the same pair to 1e-7", figure(usual, "s")],
    ["a mass ratio of 100", figure(small, "s")],
    ["two spins of 0.92", figure(spinning, "s")],
    [
      "128³ points into HDF5, on every core",
      figure(sampled, "s"),
      `${figure(sampled / fixed)} solves`,
      goal(sampled / fixed, "≤", 5),
    ],
    ["its memory", figure(sampling, "MB")],
  ]);
}
