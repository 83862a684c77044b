/** Independent populations joined into one posterior. */
import { effectiveByGroup, effectiveCount, fromLogarithms, resample, sumAll } from "../../numerics/weights.js";
import type { Population } from "./sampler.js";

export interface Posterior {
  /** Of equal weight, with repeats. */
  readonly states: readonly Float64Array[];
  /** The population of each. */
  readonly owners: readonly number[];
  /** From the weights, or less where the populations disagree. */
  readonly effectiveSamples: number;
  /** With the prior normalised over the part of the cube that it admits. */
  readonly logEvidence: number;
  /** One standard deviation. */
  readonly logEvidenceError: number;
  /** That part. */
  readonly priorFraction: number;
}

/** The variance of so many means exceeds its expectation by this factor once in a thousand times (Wilson & Hilferty 1931). */
function chanceScatter(count: number): number {
  const spread = 2 / (9 * Math.max(count - 1, 1));
  return Math.round(10 * (1 - spread + 3.09 * Math.sqrt(spread)) ** 3) / 10;
}

/** One population at least must have states. Their first `columns` are compared. */
export function combinePopulations(populations: readonly Population[], rows: number, columns: number): Posterior {
  const total = (key: "draws" | "tried" | "admitted" | "auditVariance"): number =>
    sumAll(populations.map((each) => each[key]));
  const states = populations.flatMap((each) => each.states);
  const owners = populations.flatMap((each, p) => each.states.map(() => p));
  const { weights, logMean } = fromLogarithms(populations.flatMap((each) => each.logWeights));
  const picks = resample(weights, rows);
  const repeats = new Float64Array(states.length);
  for (const i of picks) repeats[i]++;
  // A mode that a population never found is missing from its weights too. Only the others can show it.
  const groups = picks.map((i) => owners[i]);
  const worths = Array.from(
    { length: columns },
    (_, k) =>
      chanceScatter(populations.length) *
      effectiveByGroup(
        picks.map((i) => states[i][k]),
        groups,
      ),
  );

  const priorFraction = total("admitted") / total("tried");
  const excesses = populations.map(({ draws }) => -draws / total("draws"));
  for (const [i, weight] of weights.entries()) excesses[owners[i]] += weight;
  const scatter = sumAll(excesses.map((excess) => excess * excess)) / (1 - 1 / populations.length);
  const ofPrior = (1 - priorFraction) / total("admitted") + total("auditVariance") / total("admitted") ** 2;
  const variance = Math.max(scatter, 1 / effectiveCount(weights) - 1 / total("draws")) + ofPrior;
  return {
    states: picks.map((i) => states[i]),
    owners: groups,
    effectiveSamples: Math.round(Math.min(...worths, effectiveCount(repeats), effectiveCount(weights))),
    logEvidence: logMean + Math.log(states.length / total("draws") / priorFraction),
    logEvidenceError: Math.sqrt(variance),
    priorFraction,
  };
}
