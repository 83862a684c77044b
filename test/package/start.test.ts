import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect, it } from "vitest";
import { lines, ROOT, rowsOf, scratch } from "../support/index.js";
import { freshCopy, shell, tool } from "./checkout.js";

it("npm start needs no other set-up", () => {
  expect(JSON.parse(shell("npm start --silent -- stars --json", freshCopy())).maximumMass).toBeCloseTo(2.0484, 3);
});

it("the commands of the Dockerfile make a working tree, when each stage is a folder", () => {
  const context = freshCopy();
  const stages = new Map();
  let root = "";
  let folder = "";
  let command = [];
  for (const line of readFileSync(join(ROOT, "Dockerfile"), "utf8").split("\n")) {
    const [instruction, ...words] = line.split(" ");
    if (instruction === "FROM") {
      root = scratch();
      stages.set(`--from=${words[2]}`, root);
    } else if (instruction === "WORKDIR") {
      folder = join(root, words[0]);
      mkdirSync(folder, { recursive: true });
    } else if (instruction === "COPY") {
      const from = stages.has(words[0]) ? stages.get(words.shift()) : context;
      const target = resolve(folder, words.pop());
      for (const source of words.map((word) => join(from, word))) {
        cpSync(source, statSync(source).isDirectory() ? target : join(target, basename(source)), {
          recursive: true,
          verbatimSymlinks: true,
        });
      }
    } else if (instruction === "RUN") shell(words.join(" "), folder);
    else if (instruction === "ENTRYPOINT" || instruction === "CMD")
      command = [...command, ...JSON.parse(words.join(" "))];
  }
  writeFileSync(join(root, "opt/input/eos.csv"), lines(rowsOf("sly")));
  execFileSync(command[0], [...command.slice(1), "--eos_name", "SLy", "--quiet"], { cwd: folder });
  expect(readdirSync(join(root, "opt/output")).sort()).toEqual(["observables.csv", "status.yaml"]);
  expect(existsSync(join(root, "opt/hartle/node_modules/typescript"))).toBe(false);
});

it("the examples run", () => {
  // To second order in J, the mass is m + 2J²/(5m³).
  expect(shell(`"${tool("tsx")}" examples/puncture.ts`, ROOT)).toMatch(/ADM mass 1\.0155/);
  expect(shell(`"${tool("tsx")}" examples/scenario.ts`, ROOT)).toMatch(/order [34]\.\d/);
  expect(shell(`"${tool("tsx")}" examples/twin-stars.ts`, ROOT)).toMatch(
    /branch 0: R = 13\.\d+ km.*\nbranch 1: R = 12\./,
  );
});
