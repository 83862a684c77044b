/**
 * Builds in the background. A job may never return to the event loop, and may end first, so all passes through files.
 * A source waits in the cache as QUEUE-KEY.c. Whoever makes the folder QUEUE.lock starts a shell, which turns each source
 * of that queue into an entry, or into QUEUE-KEY.failed with the compiler's words.
 */

import { InputError } from "../../../core/errors.js";
import { system } from "../../../core/system.js";
import { isSystemError, prune, remove } from "./cache.js";

/** A builder touches its lock every second. One that has been silent for so long was killed, as at the end of a Slurm job. */
const STALE_LOCK_MS = 20_000;
/** A compiler that takes longer over one kernel is stopped. */
const LONGEST_BUILD_SECONDS = 300;
/** With more, a job that keeps every core busy would starve the build that it waits for. */
const NICENESS = 5;

/** Its arguments are the queue, and then the compiler's command. It leads a process group of its own. */
const SCRIPT = `
queue=$1
shift
umask 077
trap 'rm -rf "$work"; rmdir "$queue.lock"; trap "" TERM; kill 0' EXIT
trap 'echo "it was stopped" > "$name.failed"; rm -f "$name.c"; exit' TERM
work=$(mktemp -d "$queue.lock/XXXXXX") || exit
export TMPDIR="$PWD/$work"

watch() {
  seconds=0
  while sleep 1 && kill -0 $$; do
    touch -c "$queue.lock"
    seconds=$((seconds + 1))
    [ $seconds -lt ${LONGEST_BUILD_SECONDS} ] || kill 0
  done
}

build() {
  nice -n ${NICENESS} "$@" -o "$work/library" "$name.c" -lm &&
    chmod go-w "$work/library" &&
    { sha256sum || shasum -a 256; } < "$work/library" > "$work/digest" &&
    mv -f "$work/digest" "$name.sha256" &&
    mv -f "$work/library" "$name.so"
}

while source=$(ls -dtr "$queue"-*.c | head -n 1) && [ -n "$source" ]; do
  name=\${source%.c}
  touch -c "$queue.lock"
  watch &
  # A source that a power cut has emptied would compile, too.
  if [ ! -e "$name.so" ] && grep -q kernel "$source"; then
    build "$@" > "$work/log" 2>&1 || mv -f "$work/log" "$name.failed"
  fi
  kill $!
  rm -rf "$source" || exit
done
`;

export function submit(entry: string, source: string): void {
  const partial = `${entry}.${system.crypto.randomUUID()}.partial`;
  try {
    system.fs.writeFileSync(partial, source, { mode: 0o600, flag: "wx" });
    system.fs.renameSync(partial, `${entry}.c`);
  } finally {
    remove(partial);
  }
}

function takeLock(lock: string): boolean {
  const held = system.fs.lstatSync(lock, { throwIfNoEntry: false });
  if (held && Math.abs(Date.now() - held.mtimeMs) < STALE_LOCK_MS) return false;
  if (held) remove(lock);
  try {
    system.fs.mkdirSync(lock, { mode: 0o700 });
    return true;
  } catch (error) {
    if (isSystemError(error) && error.code === "EEXIST") return false;
    throw error;
  }
}

/** Starts a builder for the queue, unless it has one. Says whether it did. */
export function startBuilder(folder: string, queue: string, command: readonly string[]): boolean {
  const lock = `${folder}/${queue}.lock`;
  if (!takeLock(lock)) return false;
  const options = { cwd: folder, detached: true, stdio: "ignore" } as const;
  const shell = system.childProcess.spawn("/bin/sh", ["-c", SCRIPT, "hartle-build", queue, ...command], options);
  // The event comes too late for a job that does not wait. The missing id says the same at once.
  shell.on("error", () => {}).unref();
  if (shell.pid === undefined) {
    remove(lock);
    throw new InputError("/bin/sh could not be started. Check your limit on processes");
  }
  prune(folder);
  return true;
}
