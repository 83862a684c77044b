/** What every kind of measurement gives to an inference. */

import type { Remarks } from "../../../core/diagnostics.js";
import type { DensityTable } from "../../../numerics/density.js";
import type { Credible } from "../../../numerics/quantiles.js";
import type { Eos } from "../../eos/eos.js";
import type { SecondObservable } from "../sensitivity.js";
import type { Track } from "../track.js";

export interface Fit {
  /** With the masses of the observed stars integrated out. */
  readonly logLikelihood: number;
  /** How closely the matter comes to the measurement, in standard deviations. */
  readonly miss: number;
}

/** How a measurement is drawn. */
export type Picture =
  | { readonly kind: "mass"; readonly mass: Credible }
  | { readonly kind: "cross"; readonly second: SecondObservable; readonly mass: Credible; readonly value: Credible }
  | {
      readonly kind: "cloud";
      readonly second: SecondObservable;
      readonly mass: Credible;
      readonly value: Credible;
      density(mass: number, value: number): number;
      /** The densities above which these parts of the probability lie. */
      levels(parts: readonly number[]): number[];
    }
  | {
      readonly kind: "band";
      readonly density: readonly number[];
      readonly low: readonly number[];
      readonly high: readonly number[];
    };

export interface Observation {
  readonly name: string;
  /** The file or the publication that it shares with others. */
  readonly source: string;
  /** The pulsar or the merger that it is of, such as "J0740", if its name does not tell. */
  readonly subject?: string;
  readonly kind: "mass" | "star" | "merger" | "pressure" | "nuclear" | "limit" | "theory";
  /** What was measured, in a few words. */
  readonly description: string;
  readonly pictures: readonly Picture[];
  /** The masses of a merger of two stars: the chirp mass in M☉, and the lighter mass over the heavier. */
  readonly pair?: { readonly chirpMass: number; readonly massRatio: Credible };
  /** Numbers by which the same data are known again, in whatever file or order they come. */
  readonly content?: readonly number[];
  /** It never takes Λ as straight between the corners of a piece, so a sampler may give it fewer corners. */
  readonly takesSparseTrack?: boolean;
  /** @internal The density of its samples, which other threads need not fit again. */
  readonly table?: DensityTable | undefined;
  /** What some matter gives for the measured number, where the pictures do not tell. */
  predict?(eos: Eos): number;
  fit(track: Track): Fit;
}

export type Origin = Pick<Observation, "name" | "source">;

/** The 95th percentile of the standard normal distribution. */
export const NINETY = 1.6448536269514722;
export const IMPOSSIBLE: Fit = { logLikelihood: Number.NEGATIVE_INFINITY, miss: Number.POSITIVE_INFINITY };

/** Measurements, with the account of how they were read. */
export interface Data extends Remarks {
  readonly observations: readonly Observation[];
}

/** In a message, and in the record of a saved posterior. */
export function describeObservation({ name, subject, description }: Observation): string {
  return `${name}${subject ? ` of ${subject}` : ""} (${description})`;
}
