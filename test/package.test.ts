import { execFileSync, execSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect, it } from "vitest";
import { lines, ROOT, rowsOf, scratch } from "./support/index.js";

// Without the settings of the npm that runs these tests, which point at this checkout.
const inherited = Object.entries(process.env).filter(
  ([key]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_ENV)/.test(key),
);
const env = {
  ...Object.fromEntries(inherited),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};
const shell = (command, cwd) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });
const tool = (name) => join(ROOT, "node_modules/.bin", name);

function freshCopy() {
  const copy = join(scratch(), "hartle");
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) =>
      !["node_modules", "dist", ".git", ".peers", ".python", "_node", "generated"].includes(basename(path)),
  });
  return copy;
}

function expectInstalls(source) {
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
}

it("installs from npm pack", () => {
  const copy = freshCopy();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  expectInstalls(join(copy, shell("npm pack --silent", copy).trim()));
});

it("installs from a git URL", () => {
  const copy = freshCopy();
  shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test",
    copy,
  );
  expectInstalls(`git+file://${copy}`);
});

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
