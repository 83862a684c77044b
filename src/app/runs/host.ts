/** The host of jobs that run in Node. */

import { mapBatch, type ParallelMap } from "../../core/index.js";
import { Disk, type DiskOptions, hashFile } from "../../io/disk/index.js";
import { memoryFile } from "../../io/formats/index.js";
import { recordHashes, type Settings } from "../commands/delivery.js";
import type { Host, Job } from "../commands/job.js";
import { loadJob } from "../commands/registry.js";

export interface HostOptions extends DiskOptions, Pick<Host, "likelihood" | "variant" | "threads" | "handover"> {
  readonly map?: ParallelMap;
}

export class NodeHost extends Disk implements Host {
  readonly map: ParallelMap;
  readonly likelihood: Host["likelihood"];
  readonly variant: Host["variant"];
  readonly threads: Host["threads"];
  readonly handover: unknown;

  constructor(options: HostOptions = {}) {
    super(options);
    this.map = options.map ?? mapBatch;
    this.likelihood = options.likelihood;
    this.variant = options.variant;
    this.threads = options.threads;
    this.handover = options.handover;
  }

  job(command: string): Promise<Job | undefined> {
    return loadJob(command);
  }

  /** The hashes of the inputs, as a result records them. */
  async recordedInputs(): Promise<Settings> {
    return recordHashes(await this.fingerprints(), (bytes) => hashFile(memoryFile("", bytes)));
  }
}
