/** A thread that computes the chunks that it takes, and writes them into the run folder. */

import { computeChunk, despiteIdle, InputError, resolve, savedFiles } from "../../core/index.js";
import { hashFile, serveChunks } from "../../io/disk/index.js";
import { JOBS } from "../commands/registry.js";
import { RunFolder, type RunTask } from "./folder.js";
import { NodeHost } from "./host.js";
import { currentNumerics, isCurrent } from "./revisions.js";

await serveChunks(async (task: RunTask) => {
  const folder = RunFolder.open(task.path);
  const { command, parameters, options, inputs, directory, chunkSize, numerics, variant } = folder.manifest;
  const { job } = await JOBS[command].load();
  const host = new NodeHost({
    folder: directory,
    variant,
    handover: task.handover,
    threads: task.memory && { memory: task.memory },
    outputs: [options.out, options.plot, ...Object.values(savedFiles(job.parameters, options)), task.path],
  });
  const values = resolve(job.parameters, { ...parameters, ...options });
  const planned = await despiteIdle(job.parameters, values, async (used) => job.plan?.(used, host));
  if (!planned) throw new InputError(`${command} has no chunks to compute.`);
  if (!isCurrent(numerics, currentNumerics(planned, inputs)))
    throw new InputError("the run was begun with other defaults or numerics. hartle resume computes it again.");
  // The folder's own size holds, whatever this release would choose.
  const batch = { ...planned, chunkSize };

  return async (index) => {
    const chunk = await computeChunk(
      batch,
      index,
      batch.isSequential && index > 0 ? folder.read(index - 1) : undefined,
    );
    for (const [path, file] of host.opened) {
      if (path in inputs && (await hashFile(file)) !== inputs[path])
        throw new InputError(`${file.name} has changed since the run began. Restore it, or start a new run.`);
    }
    host.opened.clear();
    await folder.write(index, chunk);
  };
});
