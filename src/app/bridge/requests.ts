/** What Python may ask for: a job, the text or a figure of its report, a batch of families, or an object that it holds. */

import { InputError, quote } from "../../core/index.js";
import { drawFile } from "../../io/disk/index.js";
import {
  binaryGrid,
  checkShape,
  type Grid,
  type InputFile,
  memoryFile,
  type Table,
  WIDEST_SAMPLES,
} from "../../io/formats/index.js";
import type { Draws } from "../../physics/inference/index.js";
import { COMMANDS } from "../cli/commands.js";
import { completed } from "../cli/execute.js";
import { checkOrder, type Order, styled } from "../commands/delivery.js";
import type { Job, Report } from "../commands/job.js";
import { Countdown } from "../commands/progress.js";
import { NodeHost } from "../runs/host.js";
import { perform } from "../runs/perform.js";
import { solveFamilies } from "./families.js";
import { type Answer, readFrame, writeFrame } from "./frames.js";
import { callHeld, type HeldCall, makeHeld, releaseMatter } from "./held.js";
import { reply } from "./reply.js";

/** Columns of equal length, which follow each other in the numbers of a frame. */
interface Arrays {
  readonly name: string;
  /** Their names, which are empty if they have none. */
  readonly columns: readonly string[];
  readonly rows: number;
}

export interface BridgeCall extends HeldCall {
  /** While Python's likelihood runs, it may ask about its "draws". It ends with "values", or with "failed". */
  readonly ask: "run" | "show" | "families" | "make" | "call" | "draws" | "values" | "failed";
  readonly command: string;
  readonly folder?: string;
  readonly tables?: readonly Arrays[];
  /** Of the report that is made or shown. */
  readonly id: number;
  /** Reports and matter that Python no longer holds. */
  readonly released: readonly number[];
  /** "text", "plot", or the key of another figure. */
  readonly what: string;
  /** Of a figure: "svg", "pdf", "png", or "data" for matplotlib. */
  readonly format: string;
  readonly progress?: boolean;
  readonly hasLikelihood?: boolean;
  /** It has been run before, and has written its files then. */
  readonly repeated?: boolean;
}

/** Python runs a job again if it wants to show an older report. */
const MOST_KEPT = 64;
/** Milliseconds */
const PROGRESS_INTERVAL = 250;

const reports = new Map<number, Report & Pick<Order, "options">>();
const jobs = new Map<string, Job>();

async function jobNamed(command: string): Promise<Job> {
  if (!Object.hasOwn(COMMANDS, command) || command === "web") throw new InputError(`${quote(command)} is not a job.`);
  if (!jobs.has(command)) jobs.set(command, (await COMMANDS[command].load()).job);
  return jobs.get(command) as Job;
}

/** The arrays as files, and the numbers that come after them. */
function wrapArrays(tables: readonly Arrays[], numbers: Float64Array): [Map<string, InputFile>, Float64Array] {
  if (tables.length === 0) return [new Map(), numbers];
  let end = 0;
  const files = tables.map(({ name, columns, rows }): [string, InputFile] => {
    const start = end;
    end += rows * columns.length;
    const values = columns.map((_, k) => numbers.subarray(start + k * rows, start + (k + 1) * rows));
    const bytes = new Uint8Array(numbers.buffer, 8 * start, 8 * (end - start));
    const grid = (): Grid => {
      checkShape(name, rows, columns.length, WIDEST_SAMPLES);
      return binaryGrid(name, "npy", values, columns.some(Boolean) ? [...columns] : undefined);
    };
    return [name, { ...memoryFile(name, bytes), grid }];
  });
  return [new Map(files), numbers.subarray(end)];
}

/** Its description, with the columns of text, and the numbers of the other columns in order. */
async function packed(table: Table): Promise<[object, ArrayLike<number>[]]> {
  const parts = table.columns.map((): (ArrayLike<number> | readonly string[])[] => []);
  for await (const block of table.blocks()) for (const [k, part] of parts.entries()) part.push(block[k]);
  const isText = (k: number): boolean => table.columns[k].kind === "text";
  const texts = parts.filter((_, k) => isText(k)).map((part) => part.flat());
  const numbers = ([] as unknown[]).concat(...parts.filter((_, k) => !isText(k))) as ArrayLike<number>[];
  // As one string, Python can recognise columns that it has seen before.
  return [{ name: table.name, rows: table.rows, columns: JSON.stringify(table.columns), texts }, numbers];
}

function progressReporter(request: BridgeCall): ((label: string, done: number, total: number) => void) | undefined {
  if (!request.progress) return undefined;
  let last = performance.now();
  const countdown = new Countdown();
  return (label, done, total) => {
    countdown.note(label, done / total);
    if (performance.now() - last < PROGRESS_INTERVAL) return;
    last = performance.now();
    writeFrame({ progress: countdown.describe() });
  };
}

/** Shows some draws to Python's function, and answers its requests until it returns. */
async function askPython(draws: Draws): Promise<Float64Array> {
  const held = (await import("./held-matter.js")).holdDraws(draws);
  const answerWithDraws = (request: BridgeCall, numbers: Float64Array): Answer | Promise<Answer> =>
    request.ask === "draws"
      ? held[request.method ?? ""](request.given as never, numbers, () => new NodeHost())
      : answer(request, numbers);
  writeFrame({ draws: Object.keys(draws.columns) }, Object.values(draws.columns));
  for (;;) {
    const frame = readFrame<BridgeCall>();
    if (frame.message.ask === "values") return frame.numbers;
    if (frame.message.ask === "failed") throw new InputError("your likelihood failed.");
    await reply(frame, answerWithDraws);
  }
}

async function run(request: BridgeCall, inMemory: Map<string, InputFile>): Promise<Answer> {
  const { command, id } = request;
  if (Object.values(request.given).flat().includes("-"))
    throw new InputError('"-" is standard input, which Python cannot pass on. Give a path, or arrays.');
  const { name, job, given, directory, config, isResumed } = await completed({
    name: command,
    job: await jobNamed(command),
    given: request.given,
  });
  const notes: string[] = [];
  const order = checkOrder(name, job, given);
  const saving = Object.keys(order.files);
  return perform(order, {
    folder: directory ?? request.folder,
    config,
    isResumed,
    inMemory,
    likelihood: request.hasLikelihood ? askPython : undefined,
    keepsReport: true,
    readOnly: request.repeated,
    progress: progressReporter(request),
    note: (note) => notes.push(note),
    async take(report, { summary, table }): Promise<Answer> {
      reports.set(id, { ...report, options: order.options });
      if (reports.size > MOST_KEPT) reports.delete(reports.keys().next().value as number);
      const [described, numbers] = table ? await packed(table) : [];
      const figures = [...(report.figure ? ["plot"] : []), ...Object.keys(report.drawn ?? {})];
      const all = notes.length > 0 ? { ...summary, notes: [...notes, ...(summary.notes as string[])] } : summary;
      // What may not be run a second time is put into words at once.
      const text = !job.draws || command !== name ? await report.text() : undefined;
      return [{ summary: all, failed: report.failed, table: described, figures, saving, text }, numbers];
    },
  });
}

async function show({ id, what, format }: BridgeCall): Promise<Answer> {
  const report = reports.get(id);
  if (!report) return [{ shown: null }];
  const figure = what === "plot" ? report.figure : report.drawn?.[what];
  if (!figure) return [{ shown: await report.text() }];
  const drawn = styled(await figure(), report.options);
  if (format === "data") return [{ shown: (await import("./figure-data.js")).figureData(drawn) }];
  const file = await drawFile(drawn, format);
  return [{ shown: typeof file === "string" ? file : Buffer.from(file).toString("base64") }];
}

export async function answer(request: BridgeCall, numbers: Float64Array): Promise<Answer> {
  for (const id of request.released) if (!reports.delete(id)) releaseMatter(id);
  if (request.ask === "show") return show(request);
  if (request.folder !== undefined && request.folder !== process.cwd()) process.chdir(request.folder);
  const [inMemory, rest] = wrapArrays(request.tables ?? [], numbers);
  if (request.ask === "run") return run(request, inMemory);
  const host = (): NodeHost => new NodeHost({ inMemory, progress: progressReporter(request) });
  if (request.ask === "call") return callHeld(request, rest, host);
  return request.ask === "make" ? makeHeld(request, host(), inMemory) : solveFamilies(request.given, rest, host());
}
