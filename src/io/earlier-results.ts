/**
 * A folder of inputs may hold the file that a run writes. That is no input only if an earlier run wrote it, as its record
 * or its exact first bytes must prove. A file of which there is any doubt is the user's.
 */
import { InputError, skipFailure } from "../core/errors.js";
import { printable } from "../core/text.js";
import type { Files } from "./files.js";
import { isHdf5, readHdf5, textAttribute } from "./formats/hdf5.js";
import { fileExtension, type InputFile, MEBIBYTE, readRange } from "./formats/input.js";
import { LONGEST_HEADER, parseNpyHeader } from "./formats/npy.js";

/** The commands that read folders. The tables of the others, such as `eos check`, may be inputs. */
const COMMAND = '"(ensemble|infer|sweep)"';
const VERSION = String.raw`"\d+\.\d+\.\d+[\w.+-]*"`;
/** Room for the parameters of the longest command line. */
const LONGEST_RECORD = 4 * MEBIBYTE;

const JSON_RECORD = new RegExp(
  String.raw`^\{\s*"version": ?${VERSION},\s*"command": ?${COMMAND},\s*"parameters": ?\{.*\},\s*"inputs": ?\{`,
  "s",
);
/** By the extension, since a run writes no other format under that name. */
const RECORDS: Readonly<Record<string, RegExp>> = {
  json: JSON_RECORD,
  npy: JSON_RECORD,
  csv: new RegExp(String.raw`^# version: ${VERSION}\n# command: ${COMMAND}\n# parameters: \{[^\n]*\}\n# inputs: \{`),
  svg: /^<svg xmlns="\S+" width="\d+mm" height="[\d.]+mm" viewBox="[\d. ]+" font-family="DejaVu Sans, Verdana, sans-serif" font-size="\d+" color="#1a1a1a" fill="#1a1a1a">\n/,
  png: /^.PNG.{8}IHDR.{21}tEXtSoftware\0Hartle/s,
  pdf: /^%PDF-.*\n\(PDFKit\)\nendobj\n\d+ 0 obj\n\(Hartle\)\nendobj\n\d+ 0 obj\n\(D:19700101000000Z\)\n/s,
};

async function recordInHdf5(file: InputFile): Promise<string> {
  const [version, command, parameters, inputs] = await readHdf5(file, (root) =>
    ["version", "command", "parameters", "inputs"].map((key) => textAttribute(root, key)?.[0]),
  );
  return `{"version":"${version}","command":"${command}","parameters":${parameters},"inputs":${inputs}}`;
}

async function isResult(file: InputFile, extension: string): Promise<boolean> {
  if (await isHdf5(file)) return JSON_RECORD.test(await recordInHdf5(file));
  const start = extension === "npy" ? parseNpyHeader(file.name, await readRange(file, 0, LONGEST_HEADER)).end : 0;
  const text = new TextDecoder("latin1").decode(await readRange(file, start, start + LONGEST_RECORD));
  return Object.hasOwn(RECORDS, extension) && RECORDS[extension].test(text);
}

/** Whether it is one of the files at the top of a run folder. */
async function isOfRunFolder(path: string, files: Files): Promise<boolean> {
  if (!/\/(manifest\.json|lock)$/.test(path)) return false;
  const manifest = await files.peek(path.replace(/lock$/, "manifest.json"));
  return new TextDecoder().decode(await readRange(manifest, 0, 100)).startsWith('{\n  "format": "hartle-run",');
}

async function isOurs(path: string, files: Files): Promise<boolean> {
  return (await isOfRunFolder(path, files)) || isResult(await files.peek(path), fileExtension(path));
}

/** The entries of a folder that this run does not write to. It refuses one that would replace a file of the user's. */
export async function withoutOutputs(folder: string, entries: readonly string[], files: Files): Promise<string[]> {
  const inputs: string[] = [];
  for (const entry of entries) {
    const path = `${folder.replace(/\/+$/, "")}/${entry}`;
    if (!files.isOutput(path)) inputs.push(entry);
    else if (!(await isOurs(path, files).catch(skipFailure)))
      throw new InputError(
        `${printable(path)} is an input of this run, or lies among them, and is not marked as an earlier result. It would be overwritten. Choose another path, or remove it.`,
      );
  }
  return inputs;
}
