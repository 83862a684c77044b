/** Writes the kernels of stars and the font as modules, compiles the TypeScript into dist/, and bundles it. */
import { execFileSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { tsImport } from "tsx/esm/api";
import { bundleCommand, bundleForPython, bundleSite } from "./bundles.mjs";
import { buildFont } from "./font.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

await tsImport("./build-stars.ts", import.meta.url);
await buildFont();
if (!process.argv.includes("--kernel-only")) {
  rmSync("dist", { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: ["ignore", 2, 2],
  });
  await bundleCommand();
  await bundleSite("dist/web");
  if (existsSync("python")) await bundleForPython("python/hartle/_node");
  writeFileSync("dist/.built", "");
}
