/** Reads the samples that `infer` has saved, with the record of where they come from. */
import type { Group } from "h5wasm";
import { InputError } from "../../../core/errors.js";
import { requireWholeLastRow } from "../cut-short.js";
import { binaryGrid, checkShape, type Grid } from "../grid.js";
import { isDataset, isGroup, isHdf5, readHdf5, textAttribute } from "../hdf5.js";
import { isNumeric, readNumbers } from "../hdf5-grid.js";
import { type InputFile, MEBIBYTE, readRange, readWhole, startsWith } from "../input.js";
import { asMapping, isJson, jsonGrid, type Mapping, parseJson, readJson } from "../json.js";
import { LONGEST_HEADER, NPY_SIGNATURE, npyGrid, parseNpyHeader } from "../npy.js";
import { decodeText, forEachLine } from "../text/decode.js";
import { textGrid } from "../text/grid.js";

export interface SavedPosterior {
  /** Those of RECORDED that its format has. */
  readonly record: Mapping;
  /** With labels. */
  readonly grid: Grid;
}

const LARGEST = 256 * MEBIBYTE;
const WIDEST = 2000;
const OF_INFER = /command"?:\s*"infer"/;
const RECORDED = ["parameters", "inputs", "formatVersion", "prior", "data", "settings", "files", "sampleCount"];
/** HDF5 keeps these as numbers, and the prior as plain text. The others are JSON. */
const NUMBERS = ["formatVersion", "sampleCount"];

function inHdf5(name: string, root: Group): SavedPosterior | undefined {
  if (textAttribute(root, "command")?.[0] !== "infer") return undefined;
  const inner = root.keys().includes("posterior") ? root.get("posterior") : null;
  const group = isGroup(inner) ? inner : root;
  const keys = group.keys().filter((key) => key !== "chain" && key !== "draw");
  const datasets = keys.map((key) => group.get(key)).filter(isDataset);
  if (datasets.length < keys.length || !datasets.every(({ metadata }) => isNumeric(metadata))) return undefined;
  const lengths = new Set(datasets.map(({ metadata }) => metadata.total_size));
  if (lengths.size !== 1) return undefined;
  checkShape(name, Math.max(...lengths), keys.length, WIDEST);
  const entries = RECORDED.filter((key) => key !== "prior" && !NUMBERS.includes(key)).map(
    (key) => `"${key}":${textAttribute(root, key)?.[0] ?? null}`,
  );
  const numbers = Object.fromEntries(NUMBERS.map((key) => [key, root.attrs[key] && Number(root.attrs[key].value)]));
  return {
    record: { ...parseJson(name, `{${entries.join()}}`), ...numbers, prior: textAttribute(root, "prior")?.[0] },
    grid: binaryGrid(name, "hdf5", datasets.map(readNumbers), keys),
  };
}

function inText(name: string, text: string): SavedPosterior {
  const entries: string[] = [];
  let header = "";
  forEachLine(text, (line) => {
    if (header !== "") return;
    const [, key, value] = /^#\s*(\w+):(.*)/.exec(line.trim()) ?? [];
    if (RECORDED.includes(key)) entries.push(`"${key}":${value.replace(/[,;\s]+$/, "")}`);
    else if (/^\s*"?\w/.test(line)) header = line;
  });
  const labels = header
    .trim()
    .split(/\s*[,;\t]\s*|\s+/)
    .map((label) => label.replaceAll('"', ""));
  const record = parseJson(name, `{${entries.join()}}`);
  const grid = textGrid(name, text, 1, WIDEST);
  requireWholeLastRow(text, grid);
  return { record, grid: { ...grid, labels } };
}

/** The record follows the array, where NumPy does not look. */
async function inNpy(file: InputFile): Promise<SavedPosterior | undefined> {
  const { name } = file;
  const { end, members } = parseNpyHeader(name, await readRange(file, 0, LONGEST_HEADER));
  if (file.size < end && members.some(([, label]) => label === "logLikelihood"))
    throw new InputError(`${name}: the posterior is cut short. Copy or save it again.`);
  // A record that is cut short is refused as JSON.
  if (!members.some(([, label]) => label === "logLikelihood") || !(await textAt(file, end)).startsWith("{"))
    return undefined;
  const bytes = await readWhole(file, LARGEST);
  const record = parseJson(name, new TextDecoder().decode(bytes.subarray(end)));
  return "prior" in record ? { record, grid: npyGrid(name, bytes, WIDEST) } : undefined;
}

async function textAt(file: InputFile, start: number): Promise<string> {
  return new TextDecoder("latin1").decode(await readRange(file, start, start + 512));
}

/** Undefined for any other file. */
export async function readPosterior(file: InputFile): Promise<SavedPosterior | undefined> {
  const { name } = file;
  if (await isHdf5(file)) return readHdf5(file, (root) => inHdf5(name, root));
  if (startsWith(await readRange(file, 0, NPY_SIGNATURE.length), NPY_SIGNATURE)) return inNpy(file);
  if (!OF_INFER.test((await textAt(file, 0)).replaceAll("\0", ""))) return undefined;
  if (!(await isJson(file))) return inText(name, decodeText(name, await readWhole(file, LARGEST)));
  const record = await readJson(file);
  return { record, grid: jsonGrid(name, asMapping(record.samples), WIDEST) };
}
