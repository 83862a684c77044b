/** One task of a Slurm array. Its arguments are the run folder, the size of the array and the number of threads. */

import { describeFailure } from "../../core/index.js";
import { computeOnThreads } from "../../io/disk/index.js";
import { RunFolder, type RunTask, WORKER } from "./folder.js";

const [path, tasks, workers] = process.argv.slice(2);
try {
  const own = RunFolder.open(path)
    .missing()
    .filter((chunk) => chunk % Number(tasks) === Number(process.env.SLURM_ARRAY_TASK_ID));
  await computeOnThreads<RunTask>(WORKER, { path }, own, { workers: Number(workers) });
} catch (error) {
  // The driver quotes the last line of the log.
  console.error(describeFailure(error));
  process.exitCode = 1;
}
