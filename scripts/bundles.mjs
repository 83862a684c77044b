/**
 * The three bundles: the command, the JavaScript inside the Python package, and the workbench.
 * Rolldown follows each name through the index files, so a command loads only the physics that it uses.
 */
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";

const NODE_ENTRIES = {
  bridge: "dist/src/app/bridge/main.js",
  worker: "dist/src/app/runs/worker.js",
  task: "dist/src/app/runs/task.js",
  "hot-worker": "dist/src/io/disk/hot-worker.js",
};
/** Constants are written into the loops that use them. */
const INLINE_CONSTANTS = /** @type {const} */ ({ inlineConst: { mode: "all", pass: 2 } });
/** Node takes a millisecond for each file, so what most commands load is put together. */
const COMMON_CHUNKS = [
  {
    name: "core",
    test: /src\/(core\/|io\/disk\/(disk|files|interrupts)|io\/formats\/(input|yaml|results\/(encode|table)))/,
  },
  { name: "matter", test: /src\/(io\/matter|physics\/eos\/models\/)/ },
  { name: "stars", test: /src\/physics\/stars\/(static-stars|family)/ },
];
const KOFFI_FILES = /(^LICENSE\.txt|package\.json|index\.c?js|static\.cjs|koffi\.node)$/;
const FOR_NODE = {
  // Text without white space is parsed sooner. Names stay, for the sake of stack traces.
  minify: { compress: true, mangle: false, codegen: { removeWhitespace: true } },
  // So is text in ASCII, of which V8 keeps one byte for each character.
  charset: /** @type {const} */ ("ascii"),
  codeSplitting: { groups: COMMON_CHUNKS },
};

/**
 * @param {import("rolldown").InputOptions} input
 * @param {import("rolldown").OutputOptions} output
 * @returns {Promise<import("rolldown").OutputChunk[]>}
 */
async function bundle(input, output) {
  const built = await build({
    optimization: INLINE_CONSTANTS,
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    ...input,
    output: { format: "esm", comments: false, ...output },
  });
  return built.output.filter((each) => each.type === "chunk");
}

/**
 * Writes the licences of Hartle and of every package that is inside a bundle.
 * @param {string} folder
 * @param {import("rolldown").OutputChunk[]} chunks
 * @returns {void}
 */
function writeLicences(folder, chunks) {
  const inputs = chunks.flatMap(({ moduleIds }) => moduleIds);
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const texts = [".", "node_modules/dejavu-fonts-ttf", ...[...packages].sort()].map((path) => {
    const { name, license } = JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
    const file = readdirSync(path).find((entry) => /^licen[cs]e/i.test(entry));
    return `== ${name} ==\n\n${file ? readFileSync(join(path, file), "utf8").trim() : license}\n`;
  });
  writeFileSync(join(folder, "licences.txt"), texts.join("\n"));
}

/**
 * Its dependencies stay outside, but for zip.js, whose forty modules take long to load.
 * @returns {Promise<void>}
 */
export async function bundleCommand() {
  const input = { hartle: "dist/src/app/cli/main.js", ...NODE_ENTRIES };
  const external = (/** @type {string} */ name) => !/^(\.|dist\/|@zip\.js\/)/.test(name) && !isAbsolute(name);
  const treeshake = { moduleSideEffects: (/** @type {string} */ path) => path.includes("@zip.js") };
  const chunks = await bundle({ input, platform: "node", external, treeshake }, { dir: "dist/bin", ...FOR_NODE });
  writeLicences("dist/bin", chunks);
  chmodSync("dist/bin/hartle.js", 0o755);
}

/**
 * koffi is loaded by its name at run time. It goes with its licence, and with the binaries that npm chose for this platform.
 * @param {string} dir
 * @returns {void}
 */
function copyKoffi(dir) {
  for (const folder of ["node_modules/koffi", "node_modules/@koromix"].filter(existsSync))
    for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }))
      if (KOFFI_FILES.test(file)) cpSync(join(folder, file), join(dir, folder, file));
}

/**
 * With every dependency inside, so that the Python package needs Node and nothing from npm.
 * @param {string} dir
 * @returns {Promise<void>}
 */
export async function bundleForPython(dir) {
  rmSync(dir, { recursive: true, force: true });
  // The build of fontkit for Node reads its tables from files, and that for browsers holds them.
  const alias = { fontkit: resolve("node_modules/fontkit/dist/browser/index.js") };
  const chunks = await bundle({ input: NODE_ENTRIES, platform: "node", resolve: { alias } }, { dir, ...FOR_NODE });
  // Two files are read at run time: one beside the code, and one by the name of its package.
  copyFileSync("node_modules/unicode-properties/data.trie", join(dir, "data.trie"));
  const rasteriser = "node_modules/@resvg/resvg-wasm/index_bg.wasm";
  cpSync(rasteriser, join(dir, rasteriser));
  copyKoffi(dir);
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }\n');
  writeLicences(dir, chunks);
}

/**
 * @param {string} text
 * @returns {string}
 */
function shortHash(text) {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/**
 * One flat folder, in which every address is relative.
 * @param {string} dir
 * @returns {Promise<void>}
 */
export async function bundleSite(dir) {
  const { JOBS } = await import(pathToFileURL("dist/src/app/commands/registry.js").href);
  /** @type {import("rolldown").OutputChunk[]} */
  const all = [];
  /** @type {(input: string, define?: Record<string, string>, output?: import("rolldown").OutputOptions) => Promise<string>} */
  const script = async (input, define = {}, output = {}) => {
    const chunks = await bundle(
      { input, platform: "browser", external: /^node:/, transform: { target: "es2022", define } },
      { dir, minify: true, entryFileNames: "[name]-[hash].js", ...output },
    );
    all.push(...chunks);
    return chunks[0].fileName;
  };
  const worker = await script("src/app/web/worker/worker.ts");
  const built = { WORKER_SCRIPT: JSON.stringify(worker), JOB_ENTRIES: JSON.stringify(JOBS) };
  const style = readFileSync("src/app/web/style.css", "utf8");
  const styleName = `style-${shortHash(style)}.css`;
  writeFileSync(join(dir, styleName), style);
  const page = readFileSync("src/app/web/index.html", "utf8")
    .replace("page.js", await script("src/app/web/page/page.tsx", built))
    .replace("style.css", styleName);
  writeFileSync(join(dir, "index.html"), page);
  copyFileSync("src/app/web/icon.svg", join(dir, "icon.svg"));
  writeLicences(dir, all);
  const files = readdirSync(dir);
  const release = { SITE_FILES: JSON.stringify(files), RELEASE: JSON.stringify(shortHash(files.join() + page)) };
  await script("src/app/web/offline.ts", release, { entryFileNames: "[name].js", format: "iife" });
}
