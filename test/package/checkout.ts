import { execSync } from "node:child_process";
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "vitest";
import { isQuiet, kernelFiles } from "../support/compiler.js";
import { ROOT, scratch } from "../support/index.js";
import { until } from "../support/processes.js";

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
export const shell = (command, cwd, settings = {}) =>
  execSync(command, { cwd, env: { ...env, ...settings }, encoding: "utf8", stdio: "pipe" });
export const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** The output of a command that has built and loaded its kernels in C. */
export async function shellInC(command, cwd) {
  const HARTLE_CACHE = scratch();
  const output = shell(command, cwd, { HARTLE_CACHE, HARTLE_BACKEND: "c" });
  await until(() => isQuiet(HARTLE_CACHE));
  expect(kernelFiles(HARTLE_CACHE, ".so")).not.toEqual([]);
  return output;
}

export function freshCopy() {
  const copy = join(scratch(), "hartle");
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) =>
      !["node_modules", "dist", ".git", ".peers", ".python", "_node", "generated"].includes(basename(path)),
  });
  return copy;
}

export function committedCopy() {
  const copy = freshCopy();
  shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test",
    copy,
  );
  return copy;
}
