import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./index.js";

/** Computes the missing chunks of a run folder on worker threads, which the command does not start for a short run. */
export function computeOnWorkers(path) {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: "0" };
  execFileSync(process.execPath, [join(ROOT, "dist/bin/task.js"), path, "1", "2"], { env });
}
