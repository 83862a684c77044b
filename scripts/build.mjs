/** Compiles the WebAssembly kernels, embeds each and the font in a module, compiles the TypeScript into dist/, and bundles it. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { tsImport } from "tsx/esm/api";
import { bundleCommand, bundleForPython, bundleSite } from "./bundles.mjs";
import { buildFont } from "./font.mjs";
import { lowerPairOperators } from "./pair-operators.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const folder = "src/numerics/kernels/assembly";
const sources = lowerPairOperators(readdirSync(folder).map((name) => resolve(folder, name)));

/**
 * @param {string} kernel
 * @returns {Promise<void>}
 */
async function buildKernel(kernel) {
  /** @type {Uint8Array} */
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(
    [
      join(folder, `${kernel}.ts`),
      ...["--outFile", `${kernel}.wasm`, "-O3", "--noAssert", "--runtime", "stub"],
      ...["--enable", "simd", "--use", "abort="],
    ],
    {
      readFile: (name, base) => sources.get(resolve(base, name)) ?? null,
      writeFile: (_name, contents) => {
        binary = /** @type {Uint8Array} */ (contents);
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  mkdirSync("src/numerics/kernels/generated", { recursive: true });
  writeFileSync(
    `src/numerics/kernels/generated/${kernel}.ts`,
    `export const ${kernel.toUpperCase()}_WASM: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}

for (const kernel of []) await buildKernel(kernel);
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
