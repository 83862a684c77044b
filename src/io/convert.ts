/** Writes a table or a model as the table of another code. */

import { present, type Remarks } from "../core/diagnostics.js";
import { InputError } from "../core/errors.js";
import { IdleOption } from "../core/idle-options.js";
import { printable, quote } from "../core/text.js";
import type { Transition } from "../physics/eos/eos.js";
import { dependsOnGuides } from "../physics/eos/from-table.js";
import { SPECIES } from "../physics/eos/general/particles.js";
import { asksForSlice } from "../physics/eos/general/slice-options.js";
import { resample, USUAL_ROWS } from "../physics/eos/resample.js";
import type { Rows } from "../physics/eos/rows.js";
import type { Files } from "./files.js";
import { LOGARITHMIC_FORMATS, TABLE_FORMATS, type TableFormat, writeTable } from "./formats/eos/write.js";
import { gzip } from "./formats/gzip.js";
import { fileExtension } from "./formats/input.js";
import { encodeZip } from "./formats/zip.js";
import { loadGeneral, loadMatter, type Matter, type MatterOptions, namesModel } from "./matter.js";
import { refuseColdOptions } from "./matter-options.js";

const BY_EXTENSION = new Map<string, TableFormat>([
  ["csv", "csv"],
  ["h5", "hdf5"],
  ["hdf5", "hdf5"],
  ["npy", "npy"],
  ["zip", "compose"],
]);
/** Other names that the formats go by. */
export const FORMAT_ALIASES: Readonly<Record<string, TableFormat>> = { plain: "csv", h5: "hdf5", lalsimulation: "lal" };
export const STELLAR_COLLAPSE = "stellarcollapse";
/** The solvers of these formats interpolate in ε and p alone. */
const UNGUIDED: readonly TableFormat[] = ["lal", "qlimr", "muses", "hdf5"];
/** Solvers of stars read these, and join no crust themselves. */
const FOR_SOLVERS: readonly TableFormat[] = [...UNGUIDED, ...LOGARITHMIC_FORMATS];
/** RNS reads a table into arrays of this length. */
const RNS_ROWS = 200;

function chooseRows(matter: Matter, format: TableFormat, options: ConversionOptions): Rows {
  const count = options.rows;
  if (format === "rns" && (count ?? 0) > RNS_ROWS)
    throw new InputError(`RNS reads at most ${RNS_ROWS} rows. Lower --rows, or leave it out.`, { parameter: "rows" });
  if (count !== undefined) return resample(matter.eos, count);
  const rows = matter.eos === matter.bare ? matter.rows : undefined;
  const fits =
    rows &&
    !(LOGARITHMIC_FORMATS.includes(format) && rows.pressure[0] === 0) &&
    !(UNGUIDED.includes(format) && dependsOnGuides(matter.eos, rows, options.interpolation));
  if (format === "rns" && !(fits && rows.pressure.length <= RNS_ROWS)) return resample(matter.eos, RNS_ROWS);
  return fits ? rows : resample(matter.eos, USUAL_ROWS);
}

async function save(out: string, written: Uint8Array | Record<string, Uint8Array>, files: Files): Promise<void> {
  files.checkOutput(out);
  if (written instanceof Uint8Array)
    return files.write(out, [fileExtension(out) === "gz" ? await gzip(written) : written]);
  if (fileExtension(out) === "zip") return files.write(out, [await encodeZip(Object.entries(written))]);
  await files.makeFolder(out);
  for (const name of Object.keys(written)) files.checkOutput(`${out}/${name}`);
  for (const [name, bytes] of Object.entries(written)) await files.write(`${out}/${name}`, [bytes]);
}

export interface ConversionOptions extends MatterOptions {
  /** The format, unless the extension of `out` tells it. */
  readonly to?: string | undefined;
  /** The file, or the folder or zip of a CompOSE table. Without it, the result has the `text`. */
  readonly out?: string | undefined;
  /** Samples this many rows. By default a table keeps its own, unless it gets a crust or they are too few for the format. */
  readonly rows?: number | undefined;
  /** Writes all temperatures and charge fractions of a table or a microscopic model, and not one slice. */
  readonly hot?: boolean | undefined;
}

export interface Conversion extends Remarks {
  readonly format: TableFormat | typeof STELLAR_COLLAPSE;
  readonly rows: number;
  readonly transitions: readonly Transition[];
  readonly repairs: readonly string[];
  readonly text: string | undefined;
}

async function convertWhole(source: string, options: ConversionOptions, files: Files): Promise<Conversion> {
  const { to, out, rows } = options;
  if (!out) throw new InputError("a table in three variables cannot be printed. Give --out.", { parameter: "out" });
  const format = to ?? (BY_EXTENSION.get(fileExtension(out)) === "hdf5" ? STELLAR_COLLAPSE : "compose");
  if (format !== "compose" && format !== STELLAR_COLLAPSE)
    throw new InputError(
      `the format ${format} holds one slice. For all of hot matter, use compose or ${STELLAR_COLLAPSE}.`,
      { parameter: "to" },
    );
  if (rows !== undefined || asksForSlice(options))
    throw new InputError("all of the hot matter is written, so no rows or slice can be chosen. Leave those out.", {
      parameter: "hot",
    });
  refuseColdOptions(options, "hot matter is written whole, with its own nuclei. Leave it out");
  files.checkOutput(out);
  const table = await loadGeneral(source, { additional: "all", particles: "all", groups: "all", micro: "all" }, files);
  files.checkOutput(out);
  if (format === "compose")
    await save(out, (await import("./formats/compose/write.js")).composeTableFiles(table), files);
  else await files.writeHdf5(out, (await import("./formats/stellarcollapse-write.js")).stellarCollapseFiller(table));
  return {
    warnings: [],
    notes: [],
    format,
    rows: table.rows,
    transitions: [],
    repairs: table.repairs,
    text: undefined,
  };
}

export async function convertMatter(source: string, options: ConversionOptions, files: Files): Promise<Conversion> {
  const { to, out } = options;
  if (options.hot || to === STELLAR_COLLAPSE) return convertWhole(source, options, files);
  const format = to
    ? (FORMAT_ALIASES[to] ?? TABLE_FORMATS.find((known) => known === to))
    : out
      ? BY_EXTENSION.get(fileExtension(out.replace(/\.gz$/i, "")))
      : "csv";
  if (!format)
    throw new InputError(
      `${to ? `${quote(to)} is no` : `the extension of ${out} does not tell the`} format. Give --to, with one of ${TABLE_FORMATS.join(", ")}.`,
      { parameter: "to" },
    );
  if (!out && ["hdf5", "npy", "compose"].includes(format))
    throw new InputError(`the format ${format} cannot be printed. Give --out.`, { parameter: "out" });
  const crust = options.crust ?? (FOR_SOLVERS.includes(format) || (await namesModel(source, files)) ? "auto" : "none");
  const matter = await loadMatter(source, { ...options, crust }, files, { particles: SPECIES });
  const { eos, found } = matter;
  const rows = chooseRows(matter, format, options);
  const needsNoCurve = rows === matter.rows && rows.baryonDensity && !LOGARITHMIC_FORMATS.includes(format);
  if (needsNoCurve && options.interpolation === "linear")
    throw new IdleOption("interpolation", "the table keeps its own rows. Give --rows, or leave it out");
  const carried = found?.others && { energyDensity: found.rows.energyDensity, others: found.others };
  const { bytes, rows: count, isUnchanged, dropped, hasGaps } = await writeTable(format, eos, rows, carried);
  if (out) await save(out, bytes, files);
  const printed = out ? undefined : new TextDecoder().decode(bytes as Uint8Array);
  const notes = [
    matter.rows && rows !== matter.rows && `The table was sampled anew, in ${count} rows.`,
    format === "rns" && !isUnchanged && "Each transition is spread over one step, which RNS can interpolate.",
    hasGaps &&
      'The composition is not known in every row, and is left out. "hartle eos check --out" saves what is known.',
    dropped.length > 0 &&
      `The format ${format} has no place for ${printable(dropped.join(", "))}. csv keeps every column.`,
  ];
  return {
    warnings: eos.warnings,
    notes: [...eos.notes, ...present(...notes)],
    format,
    rows: count,
    transitions: eos.transitions,
    repairs: matter.repairs,
    text: printed,
  };
}
