/** The weighted particles of a sampler. */

import type { Cube } from "../../numerics/cube.js";
import { logSum } from "../../numerics/normal.js";
import { upperMedian } from "../../numerics/quantiles.js";
import { findRoot } from "../../numerics/roots.js";
import { effectiveCount, fromLogarithms, resample } from "../../numerics/weights.js";
import type { Proposal } from "./proposal.js";

export interface Weighted {
  /** A point and then its values. */
  readonly states: Float64Array[];
  readonly logWeights: number[];
}

/** A rise of the power keeps this part of the particles' worth. */
const KEPT = 0.4;

export function effectiveSize({ logWeights }: Pick<Weighted, "logWeights">): number {
  return logWeights.length > 0 ? effectiveCount(fromLogarithms(logWeights).weights) : 0;
}

export function join(first: Weighted, second: Weighted): Weighted {
  return { states: first.states.concat(second.states), logWeights: first.logWeights.concat(second.logWeights) };
}

/** The logarithm of the weight that half of the probability exceeds. */
export function typicalWeight({ logWeights }: Weighted): number {
  const picks = logWeights.length > 0 ? resample(fromLogarithms(logWeights).weights, logWeights.length) : [];
  return upperMedian(picks.map((i) => logWeights[i]));
}

/** The particles with the power of their likelihood raised. `column` holds its logarithm. */
export function raise({ states, logWeights }: Weighted, column: number, rise: number): Weighted {
  return { states, logWeights: logWeights.map((value, i) => value + rise * states[i][column]) };
}

/** The rise of the power, up to `most`, that keeps the part KEPT of the particles' worth. */
export function temperingStep(particles: Weighted, column: number, most: number): number {
  const kept = KEPT * effectiveSize(particles);
  const excess = (logRise: number): number => effectiveSize(raise(particles, column, Math.exp(logRise))) - kept;
  const atHigh = excess(Math.log(most));
  return atHigh >= 0
    ? most
    : Math.exp(findRoot(excess, { low: -80, high: Math.log(most), atLow: excess(-80), atHigh }, 0.01));
}

/** Draws of one mixture. Those of weight 0 are counted, but not kept. */
export interface Round {
  readonly proposal: Pick<Proposal, "logDensity">;
  states: Float64Array[];
  draws: number;
}

/** The draws of several mixtures, weighed as draws of their sum (Veach & Guibas 1995). */
export function joinRounds(rounds: readonly Round[], cube: Cube, power: number): Weighted {
  const states = rounds.flatMap((round) => round.states);
  const logWeights = states.map((state) => {
    let logDensity = Number.NEGATIVE_INFINITY;
    for (const { proposal, draws } of rounds)
      logDensity = logSum(logDensity, Math.log(draws) + proposal.logDensity(state));
    return power * state[cube.dimension] + cube.logDensity(state) - logDensity;
  });
  return { states, logWeights };
}
