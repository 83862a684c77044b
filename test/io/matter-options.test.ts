import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { IdleOption } from "../../src/core/index.js";
import { readEnsemble, readEos } from "../../src/io/node/index.js";
import { hartle, hartleJson, lines, rowsOf, scratch } from "../support/index.js";

const IDLE = [
  ["--crust", "none"],
  ["--units", "MeV/fm3"],
  ["--columns", "energyDensity,pressure,baryonDensity"],
  ["--interpolation", "linear"],
];
let cwd: string;

beforeAll(() => {
  cwd = scratch();
  writeFileSync(join(cwd, "table.csv"), `energyDensity,pressure,baryonDensity\n${lines(rowsOf("sly"))}`);
  hartle(["eos", "convert", "sly", "--out", "compose.zip"], { cwd });
});

it.each(IDLE)("%s %s is refused for models, and accepted beside a table or on one", (flag, value) => {
  const onTable = "hybrid:base=table.csv,transitionPressure=50,energyDensityJump=100,soundSpeedSquared=1";
  const run = (...args) => hartle([...args, flag, value], { cwd });
  for (const args of [
    ["stars", "dd2"],
    ["eos", "check", "sly", "apr4"],
    ["ensemble", "bag:B=50..90"],
  ])
    expect(run(...args).stderr).toMatch(new RegExp(`${flag}.* would have no effect`));
  expect([run("stars", "sly", "table.csv").status, run("stars", onTable).status]).toEqual([0, 0]);
});

it("columns and units are refused for a table that states its own", () => {
  for (const command of [["stars"], ["eos", "check"]])
    expect(hartle([...command, "compose.zip", "--units", "cgs"], { cwd }).stderr).toMatch(/states its own/);
  expect(hartle(["stars", "compose.zip", "table.csv", "--units", "MeV/fm3"], { cwd }).status).toBe(0);
});

it("the interpolation applies to a table that is the crust of a model", () => {
  const args = ["stars", "dd2", "--crust", "table.csv", "--mass", "1"];
  const [cubic, linear] = ["cubic", "linear"].map((kind) => hartleJson([...args, "--interpolation", kind], { cwd }));
  expect(cubic.stars[0].radius).not.toBe(linear.stars[0].radius);
});

it("a slice is refused unless some matter takes it, and the others say that they do not", () => {
  const surface = ["--surface-density", "0.01"];
  expect(hartle(["stars", "sly", "table.csv", ...surface], { cwd }).stderr).toMatch(/cold matter of one parameter/);
  const { status, stdout, stderr } = hartle(["stars", "sly", "compose.zip", ...surface], { cwd });
  expect(status).toBe(0);
  expect(stdout + stderr).toMatch(/sly is cold matter .* does not apply/);
});

it("the library refuses them too, in a way that lets a stored run go on", async () => {
  await expect(readEos("dd2", { crust: "none" })).rejects.toBeInstanceOf(IdleOption);
  await expect(readEnsemble(["bag:B=50..90"], { units: "cgs" })).rejects.toMatchObject({ parameter: "units" });
});
