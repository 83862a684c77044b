/** `hartle sweep` */

import {
  type Batch,
  blame,
  type Chunk,
  type Chunks,
  chunkSizeFor,
  describeFailure,
  despiteIdle,
  FailureTally,
  InputError,
  mapBatch,
  RemarkTally,
  resolve,
  type Schema,
  skipFailure,
  type Values,
} from "../../core/index.js";
import {
  type Cell,
  type Column,
  isFolder,
  isMapping,
  readSettings,
  tableOfChunks,
  toCell,
} from "../../io/formats/index.js";
import { loadTemplate, namesModel, withoutOutputs } from "../../io/index.js";
import { EXECUTION } from "./execution.js";
import { defineJob, type Host, type Report } from "./job.js";
import { parseSweep, type Sweep } from "./sweep-file.js";
import { firstRows, paragraphs } from "./text.js";

const PARAMETERS = {
  job: {
    type: "text",
    argument: "JOB.yaml",
    required: true,
    help: "a file with the command, its parameters, and a grid or a list of points",
  },
  ...EXECUTION,
} as const satisfies Schema;

/** In a chunk: the JSON of each of its columns' descriptions. */
const DESCRIPTIONS = "$columns";
/** In a chunk: the notes of each of its points. */
const NOTES = "$notes";
const LAST = ["status", "reason"];

/** The numbers and truth values of a summary, with those in mappings under dotted names. */
function flattenScalars(summary: Readonly<Record<string, unknown>>, prefix = ""): [string, Cell][] {
  return Object.entries(summary).flatMap(([key, value]): [string, Cell][] => {
    if (isMapping(value)) return flattenScalars(value, `${prefix}${key}.`);
    return typeof value === "number" || typeof value === "boolean" ? [[prefix + key, value]] : [];
  });
}

/** Gathers rows whose columns are not known beforehand. */
class Rows {
  readonly #columns = new Map<string, { column: Column; cells: Cell[] }>();
  #count = 0;

  add(cells: readonly (readonly [Column, Cell])[]): void {
    for (const [column, cell] of cells) {
      const entry = this.#columns.get(column.name) ?? { column, cells: [] };
      this.#columns.set(column.name, entry);
      entry.cells[this.#count] ??= cell;
    }
    this.#count++;
  }

  chunk(): Chunk {
    const entries = [...this.#columns.values()];
    const values = entries.map(({ column, cells }) => {
      const all = Array.from({ length: this.#count }, (_, i) => cells[i]);
      return [
        column.name,
        column.kind === "text"
          ? all.map((cell) => String(cell ?? ""))
          : Float64Array.from(all, (cell) => Number(cell ?? Number.NaN)),
      ];
    });
    return { ...Object.fromEntries(values), [DESCRIPTIONS]: entries.map(({ column }) => JSON.stringify(column)) };
  }
}

/** The cells of each row that a report gives: one for each row of its table, or one in all. */
async function reportRows({ summary, table, tableIsDetail }: Report): Promise<(readonly [Column, Cell])[][]> {
  const scalars = flattenScalars(summary).map(
    ([name, cell]) => [{ name, kind: typeof cell === "boolean" ? "boolean" : undefined }, cell] as const,
  );
  const rows = [];
  for await (const block of table && !tableIsDetail ? table.blocks() : []) {
    for (let i = 0; i < block[0].length; i++)
      rows.push([
        ...(table?.columns ?? []).map((column, k) => [column, toCell(column, block[k][i])] as const),
        ...scalars,
      ]);
  }
  return rows.length > 0 ? rows : [scalars];
}

/** A point is already one item of a batch, so any batch of its own runs on the spot. */
function inlineHost(host: Host): Host {
  return {
    open: (path) => host.open(path),
    peek: (path) => host.peek(path),
    opened: host.opened,
    hash: (file) => host.hash(file),
    fingerprints: () => host.fingerprints(),
    status: (path) => host.status(path),
    write: (path, contents) => host.write(path, contents),
    writeHdf5: (path, fill) => host.writeHdf5(path, fill),
    checkOutput: (path) => host.checkOutput(path),
    isOutput: (path) => host.isOutput(path),
    makeFolder: (path) => host.makeFolder(path),
    hotSheets: host.hotSheets,
    job: (command) => host.job(command),
    progress: () => undefined,
    map: mapBatch,
  };
}

async function runPoints(
  sweep: Sweep,
  varying: readonly Column[],
  first: number,
  end: number,
  host: Host,
): Promise<Chunk> {
  const { job } = sweep;
  const rows = new Rows();
  const notes = new Array<string>(end - first).fill("");
  const text = (name: string, value: string): readonly [Column, Cell] => [{ name, kind: "text" }, value];
  for (let point = first; point < end; point++) {
    const varied = sweep.varied(point);
    const head = [
      [{ name: "point" }, point] as const,
      ...varying.map((column) => [column, (varied[column.name] ?? null) as Cell] as const),
    ];
    try {
      const given = sweep.given(point);
      const values = job.checksItself ? (given as Values<Schema>) : resolve(job.parameters, given);
      // An option may be there for the sake of other points, so where it is idle a note says so.
      const idle: string[] = [];
      const report = await despiteIdle(
        job.parameters,
        values,
        (used) => job.run(used, host),
        (reason) => idle.push(reason),
      );
      const tail = [text("status", report.failed ? "failed" : "ok"), text("reason", report.warnings.join(" "))];
      notes[point - first] = [...idle, ...(report.notes ?? [])].join(" ");
      for (const cells of await reportRows(report)) rows.add([...head, ...tail, ...cells]);
    } catch (error) {
      rows.add([...head, text("status", "failed"), text("reason", describeFailure(error))]);
    }
  }
  return { ...rows.chunk(), [NOTES]: notes };
}

/** Opens whatever text among the parameters is a path, or names one inside a model. */
async function openInputs(sweep: Sweep, host: Host): Promise<void> {
  const texts = new Set<string>();
  for (let point = 0; point < sweep.count; point++) {
    for (const [key, value] of Object.entries(sweep.given(point))) {
      for (const text of [value].flat()) {
        if (typeof text !== "string" || sweep.job.parameters[key].incidental) continue;
        if (text === "-") throw new InputError("a sweep cannot read standard input. Save it as a file.");
        try {
          const isPath = !(await namesModel(text, host));
          for (const path of isPath ? [text] : (await loadTemplate(text, host)).files) texts.add(path);
        } catch (error) {
          // A model that is badly written is a row with its reason.
          skipFailure(error);
        }
      }
    }
  }
  for (const path of texts) {
    const input = (await host.status(path)) && (await host.open(path));
    if (input && isFolder(input))
      for (const entry of await withoutOutputs(path, input.entries, host)) await input.open(entry);
  }
}

async function plan({ job: path }: Values<typeof PARAMETERS>, host: Host): Promise<Batch> {
  if (path === "-") throw new InputError("a sweep cannot read standard input. Save it as a file.");
  const sweep = await parseSweep(
    path,
    await readSettings(await host.open(path)).catch(blame({ source: path })),
    async (command) => (command === "sweep" ? undefined : host.job(command)),
  );
  const isNumeric = (name: string): boolean => {
    for (let point = 0; point < sweep.count; point++)
      if (typeof (sweep.varied(point)[name] ?? 0) !== "number") return false;
    return true;
  };
  const varying = sweep.names.map((name): Column => (isNumeric(name) ? { name } : { name, kind: "text" }));
  return {
    items: sweep.count,
    chunkSize: chunkSizeFor(sweep.count, 50),
    // It stands for every command, so it is raised whenever any of their results changes.
    revision: 5,
    defaults: Object.fromEntries(
      Object.entries(sweep.job.parameters).flatMap(([key, { default: value, incidental }]) =>
        value === undefined || incidental ? [] : [[key, value]],
      ),
    ),
    openInputs: () => openInputs(sweep, host),
    compute: (first, end) => runPoints(sweep, varying, first, end, inlineHost(host)),
  };
}

function survey(chunks: Chunks): {
  columns: Column[];
  rows: number;
  failures: FailureTally;
  notes: RemarkTally;
  warnings: RemarkTally;
} {
  const columns = new Map<string, Column>();
  const failures = new FailureTally();
  const notes = new RemarkTally();
  const warnings = new RemarkTally();
  let rows = 0;
  for (const chunk of chunks()) {
    for (const [i, text] of ((chunk[NOTES] ?? []) as string[]).entries())
      notes.add(`point ${(chunk.point[0] as number) + i}`, text);
    for (const column of (chunk[DESCRIPTIONS] as string[]).map((text): Column => JSON.parse(text))) {
      if (!columns.has(column.name)) columns.set(column.name, column);
    }
    for (let i = 0; i < chunk.point.length; i++) {
      if (chunk.point[i] === chunk.point[i - 1]) continue;
      if (chunk.status[i] === "failed") failures.add(chunk.reason[i] as string);
      else warnings.add(`point ${chunk.point[i]}`, chunk.reason[i] as string);
    }
    rows += chunk.point.length;
  }
  return {
    columns: [...columns.values()].sort((a, b) => LAST.indexOf(a.name) - LAST.indexOf(b.name)),
    rows,
    failures,
    notes,
    warnings,
  };
}

export const job = defineJob({
  parameters: PARAMETERS,
  plan,
  async run(values, host) {
    const batch = await plan(values, host);
    const chunks = await host.map(batch);
    const { columns, rows, failures, notes, warnings } = survey(chunks);
    const table = tableOfChunks("rows", columns, rows, chunks);
    const hidden = columns
      .slice(9)
      .map(({ name }) => name)
      .filter((name) => name !== "status");
    return {
      notes: notes.list(batch.items),
      warnings: [...warnings.list(batch.items), ...failures.warnings(batch.items)],
      summary: { count: batch.items, failed: failures.total, failures: failures.list() },
      table,
      text: async () =>
        paragraphs(
          await firstRows(table, [...hidden, "reason"]),
          `${batch.items - failures.total} points done, ${failures.total} failed.`,
        ),
    };
  },
});
