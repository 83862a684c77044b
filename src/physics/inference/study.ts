/** What sampling a model and ranking tables have in common. */

import type { Batch, Chunks } from "../../core/batch.js";
import type { Remarks } from "../../core/diagnostics.js";
import type { Track } from "./track.js";

/** What only the sampling of a model gives. */
export interface Sampling {
  readonly logEvidenceError: number;
  /** The name of the prior. */
  readonly prior: string;
  /** The part of its ranges that it admits. */
  readonly priorFraction: number;
  /** How many equations of state were solved. */
  readonly evaluations: number;
}

/** What only the ranking of a list gives. */
export interface Ranking {
  readonly count: number;
  readonly failed: number;
  /** From the best down: `eos`, `logEvidence`, `probability`, the stars' numbers, `status` and `reason`. */
  readonly columns: Readonly<Record<string, readonly number[] | readonly string[]>>;
}

/** What only the reweighting of a saved posterior gives. */
export interface Reweighting {
  /** The name of the prior that it was sampled from. */
  readonly prior: string;
  /** The rows of that posterior. */
  readonly reweighted: number;
}

/** What one draw adds to the columns of the samples, and what its matter says. */
export interface Prediction {
  readonly values: ArrayLike<number>;
  readonly remarks: Remarks;
  readonly crustNotes?: readonly string[];
}

export interface Outcome extends Remarks {
  /** Equally weighted draws of the posterior: of each parameter, `logLikelihood`, `maximumMass`, `radius14` and so on. */
  readonly samples: Readonly<Record<string, Float64Array>>;
  readonly logEvidence: number;
  readonly effectiveSamples: number;
  readonly sampling?: Sampling;
  readonly ranking?: Ranking;
  readonly reweighting?: Reweighting;
  /** For each row of the samples, a number for its matter. Rows with the same matter are neighbours. */
  readonly draws: readonly number[];
  solve(draw: number): Track | Promise<Track>;
  /** Its `usualPredictions`, if the run has kept them. */
  kept?(draw: number): Prediction | undefined;
}

export interface Study {
  readonly batch: Batch;
  /** The candidates, in a message. */
  readonly what: string;
  /** The stars of some candidates, regardless of the data. */
  candidates(): Promise<Track[]>;
  /** Whether a quick search finds no candidate with a likelihood above 0. */
  isHopeless(): Promise<boolean>;
  /** Refuses a measurement that can tell nothing, because the prior is fixed wherever it probes. */
  requireResponse(): void;
  /** Undefined if no candidate has a likelihood above 0. */
  conclude(chunks: Chunks): Outcome | undefined;
}

/** The stars of up to `count` rows, spread evenly over the samples. */
export async function someTracks({ draws, solve }: Outcome, count: number): Promise<Track[]> {
  const stride = Math.ceil(draws.length / count);
  const tracks: Track[] = [];
  for (let i = 0; i < draws.length; i += stride)
    tracks.push(draws[i] === draws[i - stride] ? tracks[tracks.length - 1] : await solve(draws[i]));
  return tracks;
}
