/** Fast holes beside the default pair, and the C reader beside the library. It needs gcc. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSlice } from "../src/io/node/index.js";
import { sliceExtent } from "../src/physics/spacetime/index.js";
import { bestOf, figure, goal, hartle, peakMemory, ROOT, report, SCRATCH, seconds } from "./harness.js";

const SIDE = 48;
const USUAL = ["binary", "black-holes"];
const FAST = [...USUAL, "--background", "kerr-schild", "--spin", "0.95,0.95"];
const OTHERS = {
  "a rotating star": ["rotate", "dd2"],
  punctures: ["punctures"],
  "two stars": ["binary", "neutron-stars"],
};

/** Both evaluate one grid on one thread, and neither reads or writes a file meanwhile. */
async function timeReader(name: string): Promise<string[]> {
  hartle("export", `${name}.h5`, "--out", "one.hid");
  const slice = await readSlice(join(SCRATCH, `${name}.h5`));
  const count = SIDE ** 3;
  const coordinate = (point: number, axis: number): number =>
    sliceExtent(slice) * ((2 * (Math.floor(point / SIDE ** axis) % SIDE) + 1) / SIDE - 1);
  const points = Float64Array.from({ length: 3 * count }, (_, n) => coordinate(Math.floor(n / 3), n % 3));
  writeFileSync(
    join(SCRATCH, "points"),
    points.map((_, n) => coordinate(n % count, Math.floor(n / count))),
  );
  const [library, reader] = bestOf(3, [
    () => seconds(() => slice.sample(points)),
    () =>
      Number.parseFloat(
        execFileSync("./evaluate", ["one.hid", "points", "values", "1"], { cwd: SCRATCH, encoding: "utf8" }),
      ),
  ]);
  const each = (time: number): string => figure((1e6 * time) / count, "µs");
  return [name, `C ${each(reader)}`, `library ${each(library)}`, goal(library / reader, "≥", 1)];
}

/** Much of either is the start: the graph of the slice, and for a sample its kernels. */
function timeCommands(name: string): string[] {
  const times = bestOf(
    3,
    ["export", "sample"].map((command) => () => seconds(() => hartle(command, `${name}.h5`))),
  );
  return [name, ...times.map((time) => figure(time, "s"))];
}

export async function handOver(): Promise<void> {
  const [usual, fast] = Object.entries({ "two holes": USUAL, "two Kerr–Schild holes": FAST }).map(([name, args]) =>
    seconds(() => hartle(...args, "--save", `${name}.h5`)),
  );
  const memory = peakMemory(...FAST);
  report("Two holes, from the start of the command to its end", [
    ["the default pair", figure(usual, "s")],
    [
      "spins of 0.95 on Kerr–Schild",
      figure(fast, "s"),
      `${figure(fast / usual)} times as long`,
      goal(fast / usual, "≤", 10),
    ],
    ["its memory", figure(memory, "MB"), "", goal(memory, "≤", 2000)],
  ]);
  const sources = ["test/reader/evaluate.c", "reader/hartle_reader.c"].map((path) => join(ROOT, path));
  execFileSync("gcc", [
    "-O2",
    `-I${join(ROOT, "reader")}`,
    ...sources,
    "-lm",
    "-pthread",
    "-o",
    join(SCRATCH, "evaluate"),
  ]);
  for (const [name, args] of Object.entries(OTHERS)) hartle(...args, "--save", `${name}.h5`);
  const names = [...Object.keys(OTHERS), "two holes", "two Kerr–Schild holes"];
  report("The commands export and sample, with their defaults", names.map(timeCommands));
  const rows: string[][] = [];
  for (const name of names) rows.push(await timeReader(name));
  report(`A point of a grid of ${SIDE}³`, rows);
}
