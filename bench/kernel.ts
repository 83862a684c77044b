/** The error against the time of both codes, and the kernel against the processor's arithmetic limit. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { drawFile } from "../src/io/disk/draw.js";
import { readEos } from "../src/io/node/index.js";
import { formula, Workspace } from "../src/numerics/compiler/index.js";
import { quantiles } from "../src/numerics/quantiles.js";
import { stellarFamily } from "../src/physics/stars/index.js";
import { starKernel } from "../src/physics/stars/kernel/stars.js";
import { solveStars } from "../src/physics/stars/solve.js";
import { bestOf, figure, peer, ROOT, report, seconds } from "./harness.js";
import { lalTable, THREE } from "./stars.js";

type Stars = Record<(typeof THREE)[number], ArrayLike<number>>;

/** The 90th percentile over the stars of the worst of M, R and Λ. */
function errorOf(stars: Stars, truth: Stars): number {
  return quantiles(
    Array.from(truth.mass, (_, i) => Math.max(...THREE.map((key) => Math.abs(stars[key][i] / truth[key][i] - 1)))),
    [0.9],
  )[0];
}

export async function accuracy(): Promise<void> {
  const path = lalTable("SLY");
  const eos = await readEos(path);
  const pressures = [...stellarFamily(eos).sequence({ count: 300 }).centralPressure];
  const enthalpies = pressures.map((pressure) => eos.enthalpyAtPressure(pressure));
  const ours = (tolerance: number): Stars => {
    const [mass, radius, lambda] = solveStars(eos, enthalpies, { observables: THREE, tolerance }).observables;
    return { mass, radius, lambda };
  };
  const theirs = (tolerance: number): Stars & { seconds: number } =>
    peer("lal_peer", { task: "stars", path, pressures, tolerance });
  const truth = ours(1e-11);
  const theirTruth = theirs(1e-12);
  const tolerances = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];
  const points = tolerances.map((tolerance) => {
    const lal = theirs(tolerance);
    const [time] = bestOf(100, [() => seconds(() => ours(tolerance))]);
    return [
      (1e6 * time) / pressures.length,
      errorOf(ours(tolerance), truth),
      (1e6 * lal.seconds) / pressures.length,
      errorOf(lal, theirTruth),
      errorOf(lal, truth),
    ];
  });
  report("Error against time on the SLY table", [
    ["tolerance", "Hartle, µs", "error", "LALSimulation, µs", "against itself", "against Hartle"],
    ...points.map((point, i) => [figure(tolerances[i]), ...point.map((value) => figure(value))]),
  ]);
  if (!process.argv.includes("--plot")) return;
  const column = (k: number): number[] => points.map((point) => point[k]);
  const curves = [
    ["Hartle", 0, 1],
    ["LALSimulation", 2, 3],
  ] as const;
  const series = curves.flatMap(([label, x, y], colour) => [
    { x: column(x), y: column(y), colour, style: "line", label } as const,
    { x: column(x), y: column(y), colour, style: "points" } as const,
  ]);
  const panel = {
    x: { label: "Time for one star (µs)", log: true, domain: [0.5, 1e4] },
    y: { label: "Error of integration in M, R and Λ", log: true, domain: [1e-11, 1] },
    series,
  } as const;
  writeFileSync(
    join(ROOT, "docs/error-against-time.svg"),
    await drawFile({ title: "Tolerances from 1e-3 to 1e-9", panels: [panel] }, "svg"),
  );
}

/** Operations a second in a kernel of nothing but independent chains of products and sums. */
function peakRate(): number {
  const [chains, rounds, points] = [6, 40, 256];
  const work = new Workspace(chains * points);
  const stores = Array.from({ length: chains }, () => work.array(points)).map((array) => {
    let value = formula`${array}`;
    for (let k = 0; k < rounds; k++) value = formula`${value} * 0.5 + 1`;
    return [array, value] as const;
  });
  const spin = work.kernel([{ stores }]);
  return (2 * chains * rounds * points) / bestOf(1e5, [() => seconds(() => spin(0, points))])[0];
}

/** For M, R and Λ: six stages at 37 operations, and 40 to combine each of three variables. */
const OPERATIONS_PER_FORMULA = 6 * 37 + 3 * 40;

export async function limit(): Promise<void> {
  const eos = await readEos(lalTable("SLY"));
  const enthalpies = stellarFamily(eos)
    .sequence({ count: 20_000 })
    .centralPressure.map((pressure) => eos.enthalpyAtPressure(pressure));
  const solve = (): unknown => solveStars(eos, enthalpies, { observables: THREE, tolerance: 1e-5 });
  const [time] = bestOf(30, [() => seconds(solve)]);
  const kernel = starKernel(eos);
  const integrate = kernel.integrate.bind(kernel);
  let steps = 0;
  let formulas = 0;
  kernel.integrate = (count, groups, withCoarse) => {
    integrate(count, groups, withCoarse);
    for (let i = 0; i < count; i++) {
      steps += kernel.stepCount[i];
      formulas += kernel.stepCount[i] * (withCoarse ? 3 : 2);
    }
  };
  solve();
  kernel.integrate = integrate;
  const rate = (formulas * OPERATIONS_PER_FORMULA) / time;
  const peak = peakRate();
  report("The kernel against the arithmetic limit", [
    ["mesh steps for one star", figure(steps / enthalpies.length)],
    [
      "Runge–Kutta arithmetic over the whole time",
      figure(rate / 1e9, "GFlop/s"),
      `${figure((100 * rate) / peak)} % of the limit`,
    ],
    ["products and sums alone", figure(peak / 1e9, "GFlop/s")],
  ]);
}
