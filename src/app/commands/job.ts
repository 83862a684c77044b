/** What a job is, and what its front end must provide. */

import type { Batch, Chunks, Computation, RunOptions, Schema, Threads, Values } from "../../core/index.js";
import type { Table } from "../../io/formats/index.js";
import type { Files } from "../../io/index.js";
import type { Figure } from "../../io/plots/index.js";
import type { ExtraLikelihood } from "../../physics/inference/index.js";
import type { Stored } from "../../physics/spacetime/index.js";

/** The world outside a job. */
export interface Host extends Files {
  /** Computes every chunk of the batch that the running job plans. */
  map(batch: Batch): Promise<Chunks>;
  /** The job of a command, if there is one. */
  job(command: string): Promise<Job | undefined>;
  /** The likelihood that a program has added to an inference. */
  readonly likelihood?: ExtraLikelihood | undefined;
  /** What the batch of a stored run has called its variant, while that run is resumed. */
  readonly variant?: string | undefined;
  /** Those that help within the chunks of a sequential batch. */
  readonly threads?: Threads | undefined;
  /** On a worker: that of the batch which it is to plan again. */
  readonly handover?: unknown;
}

export interface Report {
  readonly warnings: readonly string[];
  /** What was inferred on the way. */
  readonly notes?: readonly string[];
  /** The keys of the JSON, apart from the warnings and the table. */
  readonly summary: Readonly<Record<string, unknown>>;
  /** What every saved file records beside the parameters, so that it can be read again. */
  readonly record?: Readonly<Record<string, unknown>> | undefined;
  /** Where several equations of state were given: what the JSON of each alone has after its provenance. */
  readonly families?: readonly { readonly eos: string; readonly content: object }[];
  readonly table?: Table | undefined;
  /** The table is a detail of the result, which a sweep leaves out. */
  readonly tableIsDetail?: boolean;
  /** The table is so long that --out saves it, but --json does not print it. */
  readonly tableIsBulk?: boolean;
  /** Further tables, by the key of the parameter that names their file. */
  readonly saved?: Readonly<Record<string, Table>>;
  /** Further figures, likewise. */
  readonly drawn?: Readonly<Record<string, () => Promise<Figure>>>;
  readonly solution?: Stored | undefined;
  /** For a person. */
  text(): string | Promise<string>;
  figure?(): Figure | Promise<Figure>;
  /** The report is complete, but tells of a failure. */
  readonly failed?: boolean;
}

export interface Job<S extends Schema = Schema> {
  readonly parameters: S;
  /** Whether its reports have a figure. */
  readonly draws?: true;
  /** Its table may be the samples of a posterior, which --out also saves as netCDF. */
  readonly samples?: true;
  /** It takes values as they were typed, known or not, and checks them itself. */
  readonly checksItself?: true;
  /** For a job that calls `map`: the same batch again, for each thread that computes a part of it. */
  plan?(values: Values<S>, host: Host): Promise<Batch>;
  run(values: Values<S>, host: Host): Promise<Report>;
}

export function defineJob<const S extends Schema>(job: Job<S>): Job {
  return job as unknown as Job;
}

/** The options with which a function of the library reports its progress to a host. */
export function reportingTo(host: Host, label: string): RunOptions {
  return { onProgress: (done, total) => host.progress(label, done, total) };
}

/** Does a computation through the host, which keeps its chunks as checkpoints. */
export async function computeOn<T>(host: Host, computation: Computation<T>): Promise<T> {
  return computation.finish(await host.map(computation));
}
