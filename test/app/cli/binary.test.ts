import { cpSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ATOMIC_MASS_UNIT } from "../../../src/core/units.js";
import { readSlice, saveSlice } from "../../../src/io/node/index.js";
import { expectClose, expectRefusal, hartle, hartleJson, ROOT, scratch } from "../../support/index.js";

function resume(sample) {
  const cwd = scratch();
  cpSync(join(ROOT, "test/samples", sample), join(cwd, "run"), { recursive: true });
  const { status, stdout, stderr } = hartle(["resume", "run", "--json"], { cwd });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), folder: join(cwd, "run"), stderr };
}

it("unequal holes are solved, drawn and saved, and go on from their first resolution if the last is missing", async () => {
  const cwd = scratch();
  const flags = "--mass-ratio 2 --separation 8 --resolution 1 --save a.h5 --plot a.svg --run-dir run".split(" ");
  const found = hartleJson(["binary", "black-holes", ...flags], { cwd });
  expectClose(found.komarMass, found.admMass, 1e-5);
  expect(Math.max(found.constraints.hamiltonian, found.constraints.momentum)).toBeLessThan(2e-3);
  expect(readFileSync(join(cwd, "a.svg"), "utf8")).toMatch(/horizon/);
  const { gxx } = (await readSlice(join(cwd, "a.h5"))).at(0, 1e3, 0);
  expectClose(2e3 * (gxx ** 0.25 - 1), found.admMass, 1e-3);

  const [first, last] = ["0000000", "0000001"].map((name) => join(cwd, `run/chunks/${name}.chunk`));
  const written = statSync(first).mtimeMs;
  const bytes = readFileSync(last);
  rmSync(last);
  expect(hartleJson(["resume", "run"], { cwd })).toEqual(found);
  expect(statSync(first).mtimeMs).toBe(written);
  expect(readFileSync(last).equals(bytes)).toBe(true);
});

it("an unfinished binary of format 1 is computed again, and its old chunk is kept", () => {
  const { admMass, angularMomentum, error, errors, folder, stderr } = resume("binary-run-v1");
  expect(stderr).toMatch(/all of it is computed again\. Its old chunks are kept in .*earlier-1/);
  const old = readFileSync(join(ROOT, "test/samples/binary-run-v1/chunks/0000000.chunk"));
  expect(readFileSync(join(folder, "earlier-1/chunks/0000000.chunk")).equals(old)).toBe(true);
  expect(readFileSync(join(folder, "chunks/0000000.chunk")).equals(old)).toBe(false);
  expectClose(admMass, 0.9898815, 1e-6);
  expectClose(angularMomentum, 0.98067, 1e-5);
  expect(Math.max(errors.admMass, errors.angularMomentum, errors.angularVelocity)).toBeLessThan(3e-3);
  expect(error).toBeGreaterThanOrEqual(errors.bindingEnergy);
  expectClose(errors.bindingEnergy, (errors.admMass * admMass) / (1 - admMass), 1e-6);
});

it("a stored sequence of format 1 has its turning point", () => {
  const { sequence, innermost } = resume("binary-sequence-v1");
  expect(sequence.map(({ separation }) => separation)).toEqual([3.1, 3.5, 3.9]);
  expectClose(innermost.angularVelocity, 0.105, 5e-3);
});

it("a saved hole and star of version 1 still opens", async () => {
  const slice = await readSlice(join(ROOT, "test/samples/solution-1/binary.h5"));
  const { gxx, kxy, rho, vely } = slice.at(-22, 2, 1);
  const expected = [2.052584950025, -0.006609770787561, 0.0008773446303736, -0.07834984835248];
  for (const [k, value] of [gxx, kxy, rho, vely].entries()) expectClose(value, expected[k], 1e-10);
  expectClose(slice.at(1, 2, 3).kxy, -0.001542569173181, 1e-10);
});

it.each([
  ["black-holes --separation 2", /overlap.*smallest that works is 3.0/],
  ["neutron-stars --separation 20", /smallest that works is [\d.]+ km/],
  ["mixed --spin 0.1,0.2,0.3", /two numbers or six/],
  ["black-holes --sequence --save a.h5", /for one binary/],
])("binary %s is refused", (line, message) =>
  expectRefusal(["binary", ...line.split(" ")], message, { cwd: scratch() }),
);

it("solutions of the format's second version open with their background, field and composition", async () => {
  const [pair, star] = await Promise.all(
    ["binary", "star"].map((name) => readSlice(join(ROOT, `test/samples/solution-2/${name}.h5`))),
  );
  expectClose(pair.at(1, 2, 3).gxz, -0.010414036540834, 1e-10);
  expectClose(pair.at(1, 2, 3).kxy, 0.007067385888196, 1e-10);
  expectClose(star.at(1, 2, 3).Bvecz, 4.75211712116e-4, 1e-10);
  expectClose(star.at(1, 2, 3).ye, 5.79449075886e-6, 1e-10);
});

it("a saved binary whose baryons were miscounted opens, and says so", async () => {
  const cwd = scratch();
  const { stored } = await readSlice(join(ROOT, "test/samples/solution-1/binary.h5"));
  const [hole, star] = stored.settings.bodies;
  const save = (name, more) => {
    const matter = { ...star.matter, chemicalPotential: ATOMIC_MASS_UNIT / 1.01, baryonMass: 1.5 };
    const settings = { ...stored.settings, bodies: [hole, { ...star, matter }], ...more };
    return saveSlice(join(cwd, name), { stored: { ...stored, settings } });
  };
  await Promise.all([save("old.h5", {}), save("new.h5", { countsBaryons: true })]);
  expect(hartleJson(["sample", "old.h5", "--grid", "2"], { cwd }).warnings.join()).toMatch(/1(\.0)? % more baryons/);
  expect(hartleJson(["export", "old.h5"], { cwd }).warnings).toHaveLength(1);
  expectClose((await readSlice(join(cwd, "old.h5"))).matter(1).baryonMass, 1.515, 1e-12);
  expect((await readSlice(join(cwd, "new.h5"))).warnings).toEqual([]);
});
