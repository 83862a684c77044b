/** From the EOS argument and its flags to matter. */
import { BUILT_IN_CRUSTS, type Crust, joinCrust } from "../eos/crust.js";
import type { Eos } from "../eos/eos.js";
import { tabulate } from "../eos/from-table.js";
import { requireNoSlice, type SliceOptions } from "../eos/general/slice-options.js";
import { buildFixed, isModel, type ModelTemplate, parseModel } from "../eos/models/notation.js";
import { resample } from "../eos/resample.js";
import type { RawRows } from "../eos/rows.js";
import type { Rows } from "../eos/table.js";
import { InputError } from "../errors/index.js";
import { quote } from "../errors/text.js";
import type { Found, ReadingOptions } from "../formats/eos/interpret.js";
import type { Column } from "../formats/results/table.js";
import { memoised } from "../numerics/memo.js";
import type { Host } from "./job.js";

export const MATTER_COLUMNS: readonly Column[] = [
  { name: "energyDensity", unit: "MeV/fm3" },
  { name: "pressure", unit: "MeV/fm3" },
  { name: "baryonDensity", unit: "fm-3" },
];

export interface MatterOptions extends ReadingOptions, SliceOptions {
  /** How ln ε depends on ln p between rows. The default is a monotone cubic. */
  readonly interpolation?: "cubic" | "linear" | undefined;
  /** `"sly"`, `"bsk24"`, a path or an Eos. By default no crust is joined. */
  readonly crust?: string | Eos | undefined;
}

/** An equation of state, with the account of where it came from. */
export interface Matter {
  readonly eos: Eos;
  /** "model" for a model. */
  readonly format: string;
  /** A table as it was found, and its rows after the repairs. */
  readonly found?: Found;
  readonly rows?: RawRows;
  /** Whether the matter is more than those rows. */
  readonly crusted?: boolean;
  readonly notes: readonly string[];
  readonly repairs: readonly string[];
}

type Files = Pick<Host, "open" | "status" | "progress">;

/** Loaded on first use, and once: even a repeated import takes as long as a hundred stars. */
const readers = memoised(() => import("../formats/eos/read.js"));

export async function loadCrust({ crust, interpolation }: MatterOptions, host: Files): Promise<Crust | undefined> {
  if (typeof crust !== "string") return crust;
  const name = crust.toLowerCase();
  if (Object.hasOwn(BUILT_IN_CRUSTS, name)) return name as Crust;
  if (name === "none") return undefined;
  if (isModel(crust) || (await host.status(crust))) return (await loadMatter(crust, { interpolation }, host)).eos;
  throw new InputError(`the crust ${quote(crust)} is neither a file nor built in. Choose sly, bsk24 or a table.`);
}

export function matterOfTable(
  found: Found,
  interpolation: MatterOptions["interpolation"],
  crust: Crust | undefined,
): Matter {
  const { eos, rows, repairs, notes } = tabulate(found.rows, { interpolation, crust }, found.repairs);
  return {
    eos: eos.withWarnings(found.warnings),
    format: found.format,
    found,
    rows,
    crusted: crust !== undefined,
    repairs,
    notes: [...found.notes, ...notes],
  };
}

/** The tables that a model builds on. */
export async function loadBases(
  template: ModelTemplate,
  options: MatterOptions,
  host: Files,
): Promise<Map<string, Matter>> {
  const bases = new Map<string, Matter>();
  for (const path of template.files) bases.set(path, await loadMatter(path, options, host));
  return bases;
}

/** Whether some text means a model. A file of the same name is reached as ./name. */
export async function namesModel(text: string, host: Files): Promise<boolean> {
  if (isModel(text)) return !text.includes(":") || !(await host.status(text));
  if (text === "-" || (await host.status(text))) return false;
  if (/^[\w-]+(:.*=.*)?$/s.test(text))
    throw new InputError(
      `${quote(text)} is neither a file nor a model. Check the path; "hartle eos list" shows the models.`,
    );
  return false;
}

export async function loadMatter(text: string, options: MatterOptions, host: Files): Promise<Matter> {
  if (!(await namesModel(text, host))) {
    const input = await host.open(text);
    const { findTable } = await readers();
    return matterOfTable(
      await findTable(input, options, host.progress),
      options.interpolation,
      await loadCrust(options, host),
    );
  }
  const template = parseModel(text);
  if (template.files.length === 0) requireNoSlice(text, options);
  const bases = await loadBases(template, options, host);
  const eos = buildFixed(template, new Map([...bases].map(([path, base]) => [path, base.eos])));
  const notes = [...bases.values()].flatMap((base) => base.notes);
  const repairs = [...bases.values()].flatMap((base) => base.repairs);
  if ((await host.status(text))?.folder === false)
    notes.push(`${text} is taken as the built-in model. For the file of that name, write ./${text}.`);
  // A model on a table has its crust there.
  const crust = bases.size === 0 ? await loadCrust(options, host) : undefined;
  const joined = crust && joinCrust(eos, crust, true);
  return { eos: joined?.eos ?? eos, format: "model", notes: joined ? [...notes, joined.note] : notes, repairs };
}

export const USUAL_ROWS = 2000;

/** The rows of a table as they are. Any other matter is sampled. */
export function rowsToWrite({ eos, rows, crusted }: Matter): Rows {
  return rows && !crusted ? rows : resample(eos, USUAL_ROWS);
}
