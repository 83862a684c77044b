import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { lacksCompiler } from "../support/compiler.js";
import { ROOT, scratch } from "../support/index.js";
import { committedCopy, freshCopy, shell, shellInC, tool } from "./checkout.js";

async function expectInstalls(source) {
  const user = scratch();
  writeFileSync(join(user, "package.json"), '{ "type": "module" }');
  shell(`npm install "${source}"`, user);
  expect(
    JSON.parse(shell("npx --no-install hartle stars --mass 1.4 --json --plot a.svg --out a.h5", user)).stars[0].radius,
  ).toBeCloseTo(11.706, 2);
  const program = `
    import { InputError } from "hartle";
    import { eosFromTable } from "hartle/eos";
    import { readEos } from "hartle/node";
    import { stellarFamily } from "hartle/stars";
    const [star] = stellarFamily(await readEos("sly"), { observables: ["radius"] }).atMass(1.4);
    // @ts-expect-error: it was not asked for.
    star.lambda;
    try { eosFromTable({ energyDensity: [], pressure: [] }); } catch (error) { console.log(star.radius.toFixed(1), error instanceof InputError); }`;
  writeFileSync(join(user, "use.ts"), program);
  shell(`"${tool("tsc")}" --strict --module nodenext --target es2022 use.ts`, user);
  expect(shell("node use.js", user)).toBe("11.7 true\n");
  if (!lacksCompiler()) expect(await shellInC("node use.js", user)).toBe("11.7 true\n");
}

it("installs from npm pack", () => {
  const copy = freshCopy();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  return expectInstalls(join(copy, shell("npm pack --silent", copy).trim()));
});

it("installs from a git URL", () => expectInstalls(`git+file://${committedCopy()}`));
