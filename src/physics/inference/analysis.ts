/** Measurements and a prior of masses: what gives an equation of state its likelihood. */

import type { Remarks } from "../../core/diagnostics.js";
import { ConvergenceError, InputError } from "../../core/errors.js";
import type { Eos } from "../eos/eos.js";
import type { Range } from "../eos/models/ranges.js";
import { theoryOf } from "../stars/theories/theory.js";
import type { Observation } from "./data/observation.js";
import type { ExtraLikelihood } from "./extra-likelihood.js";
import { curveFor, holds, type Track, type TrackOptions, traceTrack, valueAt, whatEndsCurve } from "./track.js";

export interface Analysis extends TrackOptions {
  readonly observations: readonly Observation[];
  readonly likelihood?: ExtraLikelihood | undefined;
  /** What the populations of the catalogues add to ln L, for a maximum mass. */
  readonly populations?: readonly ((maximumMass: number) => number)[];
}

/** A model whose parameters are drawn from their ranges, wherever it is stable and causal up to its maximum mass. */
export interface Prior extends Partial<Remarks> {
  readonly name: string;
  readonly ranges: readonly Range[];
  /** Other matter is kept too, with its stars up to where it turns acausal or ends. */
  readonly cut?: boolean;
  /** A theory like that of its stars, which tells what quantities they have. */
  readonly theory?: Eos["theory"];
  /** The matter may have the relative error `tolerance`. */
  build(values: readonly number[], tolerance?: number): Eos;
}

/** What `scoreTrack` gives, in order. */
export const SCORES = ["logLikelihood", "maximumMass", "radius14", "lambda14", "branches"] as const;

export const CANONICAL_MASS = 1.4;

/** Refuses a measurement of Λ if the theory of the stars has none. */
export function requireMeasurable(observations: readonly Observation[], matter: Pick<Prior, "theory">): void {
  const { name, has } = theoryOf(matter);
  if (has("lambda")) return;
  const tidal = observations.find(
    ({ kind, pictures }) => kind === "merger" || pictures.some((each) => "second" in each && each.second === "lambda"),
  );
  if (tidal)
    throw new InputError(
      `${tidal.name} measures lambda, which is not known for stars with ${name}. Name only other data, such as J0030 J0740.`,
      { parameter: "data" },
    );
}

export function scoreTrack({ observations, populations = [] }: Analysis, track: Track): number[] {
  requireMeasurable(observations, track.eos);
  let logLikelihood = 0;
  for (const observation of observations) logLikelihood += observation.fit(track).logLikelihood;
  for (const logFactor of populations) logLikelihood += logFactor(track.maximumMass);
  const piece = track.pieces.find((each) => holds(each, CANONICAL_MASS));
  const radius = piece ? valueAt(piece, "radius", CANONICAL_MASS) : Number.NaN;
  const lambda = piece ? valueAt(piece, "lambda", CANONICAL_MASS) : Number.NaN;
  return [logLikelihood, track.maximumMass, radius, lambda, track.branches];
}

/** The part of the tolerance of the stars that their matter gets. */
export const MATTER_SHARE = 4e-3;

const EXCLUDED = {
  causality: "sound outruns light in stars below the maximum mass.",
  matter: "the matter ends, or turns unstable, while the mass still rises.",
} as const;

/** The stars of some values of the parameters, or why the prior excludes them. */
export function admit(prior: Prior, options: TrackOptions, values: readonly number[]): Track | string {
  try {
    const curve = curveFor(prior.build(values, MATTER_SHARE * options.tolerance), options);
    const end = whatEndsCurve(curve);
    return end === "maximum" || prior.cut ? traceTrack(curve, options) : EXCLUDED[end];
  } catch (error) {
    if (error instanceof InputError || error instanceof ConvergenceError) return error.message;
    throw error;
  }
}

/** The sparsest tracks that all the observations take. */
export function trackOptions({ observations, tolerance, massPrior }: Analysis): TrackOptions {
  return { tolerance, massPrior, isSparse: observations.every(({ takesSparseTrack }) => takesSparseTrack) };
}
