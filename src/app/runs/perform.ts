/** Runs an order in Node, from the check of its outputs to the last file that it saves. */

import { despiteIdle, InputError, mapBatch, requireRoom, unlessSetUpRefused } from "../../core/index.js";
import { Detached, drawFile } from "../../io/disk/index.js";
import type { Result } from "../../io/formats/index.js";
import { assembleResult, checkOutputs, type Order, pick, saveFiles } from "../commands/delivery.js";
import { type Report, reportingTo } from "../commands/job.js";
import type { Driver } from "./driver.js";
import { Helpers } from "./helpers.js";
import { type HostOptions, NodeHost } from "./host.js";

/** What a front end does with a run. */
export interface Audience<T> extends Pick<HostOptions, "folder" | "progress" | "inMemory" | "readOnly" | "likelihood"> {
  /** Whether it wants the hashes of the inputs even if no file is saved. */
  readonly wantsHashes?: boolean;
  /** Whether it reads the report after the run has ended, so that chunks must be held in memory. */
  readonly keepsReport?: boolean;
  /** The file that the settings came from. */
  readonly config?: string | undefined;
  /** The order is the stored one of a run folder. */
  readonly isResumed?: boolean | undefined;
  note(message: string): void;
  /** It gets the report before any file is saved. */
  preview?(report: Report): void;
  take(report: Report, result: Result): Promise<T>;
}

export async function perform<T>(order: Order, audience: Audience<T>): Promise<T> {
  const { command, job, values, parameters, files } = order;
  const outputs = Object.values(files);
  let driver: Driver | undefined;
  const helpers = new Helpers(values.workers as number | undefined);
  const host: NodeHost = new NodeHost({
    threads: helpers.count > 0 ? helpers : undefined,
    folder: audience.folder,
    progress: audience.progress,
    inMemory: audience.inMemory,
    readOnly: audience.readOnly,
    likelihood: audience.likelihood,
    variant: audience.isResumed
      ? (await import("./folder.js")).RunFolder.open(String(values.runDir)).manifest.variant
      : undefined,
    protectedPaths: audience.config ? [audience.config] : [],
    outputs: [...outputs, values.runDir],
    async map(batch) {
      if (audience.keepsReport) requireRoom(batch);
      if (audience.likelihood || audience.inMemory?.size) {
        if (values.runDir !== undefined || values.executor === "slurm")
          throw new InputError(
            "arrays and functions cannot be kept in a run folder, nor sent to Slurm. Leave that out, or give files.",
          );
        return mapBatch(batch, reportingTo(host, command));
      }
      const options = { ...pick(values, (key) => !(key in parameters)), ...files };
      const { note, isResumed = false } = audience;
      const request = { command, schema: job.parameters, parameters, options, outputs, isResumed, note };
      driver = new (await import("./driver.js")).Driver(request, host, helpers);
      const chunks = await driver.map(batch);
      const held = audience.keepsReport && [...chunks()];
      return held ? () => held : chunks;
    },
  });
  try {
    checkOutputs(order, host);
    const run = (used: typeof values): Promise<Report> => unlessSetUpRefused(() => job.run(used, host));
    const report = await (audience.isResumed ? despiteIdle(job.parameters, values, run) : run(values));
    checkOutputs(order, host);
    const inputs = audience.wantsHashes || outputs.length > 0 ? await host.recordedInputs() : {};
    const result = assembleResult(order, report, inputs);
    audience.preview?.(report);
    await saveFiles(order, report, result, host, drawFile);
    const taken = await audience.take(report, result);
    driver?.close();
    return taken;
  } catch (error) {
    driver?.close(error);
    if (!(error instanceof Detached)) throw error;
    const report = { warnings: [], summary: error.summary, text: () => `${error.message}\n` };
    return audience.take(report, assembleResult(order, report));
  }
}
