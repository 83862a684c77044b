/** Tables of hot matter are computed on all cores, and kept in the user's cache. Any of them can be made again. */

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { availableParallelism, homedir } from "node:os";
import { join } from "node:path";
import type { Chunk, Chunks } from "../../core/batch.js";
import { InputError } from "../../core/errors.js";
import { cacheFolder } from "../../core/system.js";
import { VERSION } from "../../core/version.js";
import type { Interaction } from "../../physics/eos/hot/nucleons.js";
import { planHotTable } from "../../physics/eos/hot/tabulate.js";
import { decodeChunk, encodeChunk } from "../formats/results/chunk.js";
import { attempt, statIfPresent, writeWhole } from "./files.js";
import { computeOnThreads } from "./pool.js";

export interface HotTask {
  readonly name: string;
  readonly interaction: Interaction;
}

/** The tables that were used last are kept. */
const MOST_TABLES = 6;
const TABLE_NAME = /^hot-[\da-f]{64}\.table$/;
const DIGEST_BYTES = 32;

const digest = (bytes: Uint8Array | string): Buffer => createHash("sha256").update(bytes).digest();

async function computeSheets(
  task: HotTask,
  count: number,
  onProgress: (done: number, total: number) => void,
): Promise<Chunk[]> {
  const sheets = new Array<Chunk>(count);
  let done = 0;
  await computeOnThreads(new URL("./hot-worker.js", import.meta.url), task, [...sheets.keys()], {
    workers: availableParallelism(),
    onChunk(index, sheet: Chunk) {
      sheets[index] = sheet;
      onProgress(++done, count);
    },
  });
  return sheets;
}

/** A cache that cannot be read or written only costs time. */
async function ifPossible<T>(use: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await use();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

/** A file is the digest of the rest, and then a column for each sheet. */
function readSheets(path: string): Chunk[] | undefined {
  const bytes = attempt("read", path, () => readFileSync(path));
  if (!digest(bytes.subarray(DIGEST_BYTES)).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
  return Object.values(decodeChunk(bytes.subarray(DIGEST_BYTES))).map((sheet) => ({ sheet }));
}

async function keepSheets(folder: string, path: string, sheets: readonly Chunk[]): Promise<void> {
  const bytes = encodeChunk(Object.fromEntries(sheets.map(({ sheet }, index) => [index, sheet])));
  attempt("write", folder, () => mkdirSync(folder, { recursive: true }));
  await writeWhole(path, [digest(bytes), bytes], false);
  const lastUse = (file: string): number => statIfPresent(join(folder, file))?.mtimeMs ?? 0;
  const tables = attempt("read", folder, () => readdirSync(folder)).filter((file) => TABLE_NAME.test(file));
  for (const file of tables.sort((a, b) => lastUse(b) - lastUse(a)).slice(MOST_TABLES))
    attempt("write", file, () => rmSync(join(folder, file), { force: true }));
}

export async function cachedSheets(
  name: string,
  interaction: Interaction,
  onProgress: (done: number, total: number) => void,
): Promise<Chunks> {
  const { variant, items } = planHotTable(name, interaction);
  const folder = cacheFolder(homedir);
  const path = join(folder, `hot-${digest(`${VERSION} ${variant}`).toString("hex")}.table`);
  const known = await ifPossible(() => readSheets(path));
  const sheets = known ?? (await computeSheets({ name, interaction }, items, onProgress));
  const markUsed = (): void => attempt("write", path, () => utimesSync(path, new Date(), new Date()));
  await ifPossible(known ? markUsed : () => keepSheets(folder, path, sheets));
  return () => sheets;
}
