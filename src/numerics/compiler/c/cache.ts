/** The folder of built kernels. An entry is a library, NAME.so, and its digest, NAME.sha256. */

import { InputError } from "../../../core/errors.js";
import { cacheFolder, system } from "../../../core/system.js";

type Stats = { readonly uid: number; readonly gid: number; readonly mode: number };

/** The files that were used last are kept: 1000 kernels, of some 30 kB each. */
const MOST_FILES = 2000;
const GROUP_WRITES = 0o020;
const OTHERS_WRITE = 0o002;
const STRANGERS_ENTER = 0o011;
/** In such a folder, /tmp for one, only its owner can replace an entry. */
const STICKY = 0o1000;
const ROOT = 0;

export function digest(content: string | Uint8Array): string {
  return system.crypto.createHash("sha256").update(content).digest("hex");
}

/** A refusal by the system, or by Node's own permissions. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  const { syscall, code } = Object(error) as NodeJS.ErrnoException;
  return syscall !== undefined || code === "ERR_ACCESS_DENIED";
}

/** For housekeeping, which may fail in a read-only cache, or because another run came first. */
function ifPossible(tidy: () => void): void {
  try {
    tidy();
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

export function remove(path: string): void {
  system.fs.rmSync(path, { recursive: true, force: true });
}

function isOurs({ uid }: Stats): boolean {
  return uid === ROOT || uid === process.geteuid?.();
}

function isPrivate(stats: Stats): boolean {
  return isOurs(stats) && !(stats.mode & (GROUP_WRITES | OTHERS_WRITE));
}

/** Whether only we can replace what we keep in this folder. A group with the number of its user has no other member. */
function guardsEntries(stats: Stats): boolean {
  const writers = stats.gid === stats.uid ? OTHERS_WRITE : GROUP_WRITES | OTHERS_WRITE;
  return isOurs(stats) && (!(stats.mode & writers) || (stats.mode & STICKY) !== 0);
}

/** The folder itself or one above it, through which another user could plant code. */
function exposedPart(folder: string): string | undefined {
  if (!isPrivate(system.fs.statSync(folder))) return folder;
  let path = "/";
  for (const name of folder.split("/").slice(1)) {
    const stats = system.fs.statSync(path);
    if (!guardsEntries(stats)) return path;
    if (!(stats.mode & STRANGERS_ENTER)) break;
    path = system.path.join(path, name);
  }
  return undefined;
}

/** Makes the folder if need be, and gives its path without links. */
export function openCache(): string {
  const wanted = system.path.join(cacheFolder(system.os.homedir), "kernels");
  system.fs.mkdirSync(wanted, { recursive: true, mode: 0o700 });
  const folder = system.fs.realpathSync.native(wanted);
  const exposed = exposedPart(folder);
  if (exposed !== undefined)
    throw new InputError(
      `another user can write to ${exposed}, so no code is loaded from there. Name a folder of your own in HARTLE_CACHE`,
    );
  return folder;
}

function readPrivate(path: string): Buffer | undefined {
  try {
    const stats = system.fs.lstatSync(path, { throwIfNoEntry: false });
    return stats?.isFile() && isPrivate(stats) ? system.fs.readFileSync(path) : undefined;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return undefined;
  }
}

/** Whether the entry at this path may be loaded. A library that was cut short would kill the process. */
export function isSound(entry: string): boolean {
  const library = readPrivate(`${entry}.so`);
  return library !== undefined && readPrivate(`${entry}.sha256`)?.toString().startsWith(digest(library)) === true;
}

function filesOf(entry: string): string[] {
  return [`${entry}.so`, `${entry}.sha256`];
}

export function discard(entry: string): void {
  for (const path of filesOf(entry)) remove(path);
}

export function markUsed(entry: string): void {
  const now = new Date();
  for (const path of filesOf(entry)) ifPossible(() => system.fs.utimesSync(path, now, now));
}

export function prune(folder: string): void {
  const paths = system.fs.readdirSync(folder).map((name) => `${folder}/${name}`);
  if (paths.length <= MOST_FILES) return;
  const files = paths.map((path) => ({
    path,
    used: system.fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0,
  }));
  files.sort((a, b) => b.used - a.used);
  for (const { path } of files.slice(MOST_FILES)) ifPossible(() => remove(path));
}
