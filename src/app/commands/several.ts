/** Commands that take several equations of state, and run once for each. */

import { IdleOption, InputError, printable, type Schema, toFlag, type Values } from "../../core/index.js";
import { baseName, type Column, columnUnits, type Table, toCell } from "../../io/formats/index.js";
import type { Figure } from "../../io/plots/index.js";
import { isModel } from "../../physics/eos/index.js";
import type { Report } from "./job.js";
import { MATTER } from "./matter-flags.js";
import { paragraphs } from "./text.js";

export const SEVERAL = {
  ...MATTER,
  eos: { ...MATTER.eos, several: true, help: `${MATTER.eos.help}. Give several to compare them` },
  labels: { type: "text", list: true, incidental: true, help: "a name for each equation of state" },
} as const satisfies Schema;

const MOST_FAMILIES = 200;
/** Of all tables together, which are held twice. */
const MOST_ROWS = 1e6;

export type Labelled<T> = T & { readonly label: string };

/** The name of a model without its parameters, or of a file without its folder. */
export function shortName(eos: string): string {
  return isModel(eos) ? eos.split(":")[0] : baseName(eos.replace(/\/+$/, "")).replace(/^LALSimNeutronStarEOS_/, "");
}

/** Names that differ, as short as that allows. */
function defaultLabels(sources: readonly string[]): string[] {
  const names = sources.map((eos) => (isModel(eos) ? shortName(eos) : shortName(eos).replace(/\.[a-z]\w*$/i, "")));
  const repeats = (all: readonly string[], i: number): boolean => all.some((each, k) => k !== i && each === all[i]);
  return names.map((name, i) =>
    repeats(sources, i) ? `${sources[i]} (${i + 1})` : repeats(names, i) ? sources[i] : name,
  );
}

function chooseLabels(sources: readonly string[], labels: readonly string[] | undefined): readonly string[] {
  if (sources.length > MOST_FAMILIES)
    throw new InputError(`at most ${MOST_FAMILIES} equations of state can be compared. Use hartle ensemble for more.`, {
      parameter: "eos",
    });
  if (sources.filter((eos) => eos === "-").length > 1)
    throw new InputError('"-" can be read only once. Give paths.', { parameter: "eos" });
  if (!labels) return defaultLabels(sources);
  if (labels.length === sources.length && new Set(labels).size === labels.length && !labels.includes("")) return labels;
  throw new InputError(
    `--labels needs a different name for each of the ${sources.length} equations of state, with commas between them.`,
    { parameter: "labels" },
  );
}

async function listRecords(table: Table): Promise<object[]> {
  const records: object[] = [];
  for await (const block of table.blocks())
    for (let i = 0; i < block[0].length; i++)
      records.push(Object.fromEntries(table.columns.map((column, k) => [column.name, toCell(column, block[k][i])])));
  return records;
}

async function jsonContent({ notes = [], summary, warnings, table, tableIsBulk }: Report): Promise<object> {
  const shown = table && !tableIsBulk && { units: columnUnits(table), [table.name]: await listRecords(table) };
  return { notes, ...summary, warnings, ...shown };
}

/** The tables under each other, with a last column `eos`. What one of them lacks is missing there. */
export function stackTables(parts: readonly Labelled<{ readonly table?: Table | undefined }>[]): Table | undefined {
  const tables = parts.flatMap(({ table, label }) => (table ? [{ table, label }] : []));
  if (tables.length === 0) return undefined;
  const columns = [...new Map(tables.flatMap(({ table }) => table.columns.map((each) => [each.name, each]))).values()];
  return {
    name: tables[0].table.name,
    columns: [...columns, { name: "eos", kind: "text" }],
    rows: tables.reduce((sum, { table }) => sum + table.rows, 0),
    async *blocks() {
      for (const { table, label } of tables) {
        for await (const block of table.blocks()) {
          const { length } = block[0];
          const own = ({ name }: Column): number => table.columns.findIndex((each) => each.name === name);
          const values = columns.map((column) => block[own(column)] ?? new Float64Array(length).fill(Number.NaN));
          yield [...values, new Array<string>(length).fill(label)];
        }
      }
    },
  };
}

interface Comparison<T, V> {
  /** With these, an option that is idle for some equations of state is at its default in the values that `run` gets for them. */
  readonly parameters?: Schema;
  run(eos: string, values: V): Promise<T>;
  /** Of one equation of state, or of all. */
  figure(parts: readonly Labelled<T>[]): Figure | Promise<Figure>;
  /** By default the texts follow each other. */
  text?(parts: readonly Labelled<T>[]): string | Promise<string>;
}

export async function joinTexts(parts: readonly Labelled<Report>[]): Promise<string[]> {
  return Promise.all(parts.map(async ({ label, text }) => `== ${printable(label)} ==\n\n${(await text()).trimEnd()}`));
}

/** The report of one equation of state. `mayLeaveOut` is asked about each option that proves idle for it. */
async function runWithoutIdle<T extends Report, V extends object>(
  eos: string,
  values: V,
  comparison: Comparison<T, V>,
  mayLeaveOut: (key: string) => boolean,
): Promise<T> {
  try {
    return await comparison.run(eos, values);
  } catch (error) {
    if (!(error instanceof IdleOption)) throw error;
    const key = error.parameter;
    const parameter = comparison.parameters?.[key];
    if (!parameter || Reflect.get(values, key) === parameter.default || !mayLeaveOut(key)) throw error;
    const part = await runWithoutIdle(eos, { ...values, [key]: parameter.default }, comparison, mayLeaveOut);
    return {
      ...part,
      notes: [`${toFlag(key)} does not apply to this matter, and is left out.`, ...(part.notes ?? [])],
    };
  }
}

/** The report of one equation of state, or of all together. */
export async function compare<T extends Report, V extends Pick<Values<typeof SEVERAL>, "eos" | "labels">>(
  values: V,
  comparison: Comparison<T, V>,
): Promise<Report> {
  const { figure, text } = comparison;
  const sources = [values.eos].flat();
  const labels = chooseLabels(sources, values.labels);
  const parts: Labelled<T>[] = [];
  const timesIdle = new Map<string, number>();
  const mayApplyToAnother = (key: string): boolean => {
    const times = (timesIdle.get(key) ?? 0) + 1;
    timesIdle.set(key, times);
    return times < sources.length;
  };
  let rows = 0;
  for (const [i, eos] of sources.entries()) {
    const part = await runWithoutIdle(eos, values, comparison, mayApplyToAnother).catch((error: unknown) => {
      if (sources.length > 1 && error instanceof Error && !error.message.includes(eos))
        error.message = `${printable(labels[i])}: ${error.message}`;
      throw error;
    });
    parts.push({ ...part, label: labels[i] });
    rows += part.table?.rows ?? 0;
    if (sources.length > 1 && rows > MOST_ROWS)
      throw new InputError(`several equations of state may have at most ${MOST_ROWS} rows together. Ask for fewer.`);
  }
  const draw = async (): Promise<Figure> => ({
    ...(await figure(parts)),
    ...(values.labels?.length === 1 && { title: labels[0] }),
  });
  if (parts.length === 1) return { ...parts[0], figure: draw };
  const remarks = (key: "notes" | "warnings"): string[] =>
    parts.flatMap((part) => (part[key] ?? []).map((remark) => `${part.label}: ${remark}`));
  return {
    notes: remarks("notes"),
    warnings: remarks("warnings"),
    summary: { labels },
    families: await Promise.all(parts.map(async (part, i) => ({ eos: sources[i], content: await jsonContent(part) }))),
    table: stackTables(parts),
    tableIsBulk: true,
    failed: parts.some(({ failed }) => failed),
    text: async () => text?.(parts) ?? paragraphs(...(await joinTexts(parts))),
    figure: draw,
  };
}
