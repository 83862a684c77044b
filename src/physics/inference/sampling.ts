/** The posterior of a model with ranges. Each population of the sampler is one chunk of the run. */

import type { Chunk } from "../../core/batch.js";
import { FailureTally, type Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { concatenate } from "../../numerics/allocation.js";
import { credibleInterval } from "../../numerics/quantiles.js";
import { uniformRandom } from "../../numerics/random.js";
import type { Eos } from "../eos/eos.js";
import { cubeFor, valuesAtPoint } from "../eos/models/ranges.js";
import { theoryOf } from "../stars/theories/theory.js";
import { type Analysis, admit, MATTER_SHARE, type Prior, SCORES, scoreTrack, trackOptions } from "./analysis.js";
import { askLikelihood, type ExtraLikelihood } from "./extra-likelihood.js";
import { combinePopulations, type Posterior } from "./posterior.js";
import { usualPredictions } from "./predictions.js";
import { findUnanswerable } from "./response.js";
import { growPopulation, type Population } from "./sampler.js";
import type { Outcome, Study } from "./study.js";
import { samplerTarget } from "./target.js";
import type { Track } from "./track.js";

export interface SamplingOptions {
  readonly seed: number;
  readonly samples: number;
  readonly particles: number;
}

const FEWEST_POPULATIONS = 4;
const SAMPLES_PER_POPULATION = 750;
const ROWS_PER_SAMPLE = 2;
/** Rows of equal weight are worth a little less than the weighted draws that they are picked from. */
const RESAMPLING_LOSS = 1.08;
/** With fewer, the ends of a 90 % interval wander by more than a tenth of a standard deviation. */
export const FEW_SAMPLES = 400;
const ROUGH_EVIDENCE = 0.3;
const MOST_TRIED = 3000;

/** Each state ends with the index of its `remarks`, which are in JSON. */
function packPopulation(
  { states, logWeights, draws, tried, admitted, evaluations, auditVariance }: Population,
  remarks: string[],
): Chunk {
  return {
    remarks,
    states: concatenate(states),
    logWeights: Float64Array.from(logWeights),
    counts: Float64Array.of(draws, tried, admitted, evaluations, auditVariance),
  };
}

/** An earlier release kept neither predictions nor remarks. */
type StoredPopulation = Population & { readonly remarks: readonly Remarks[] | undefined };

function unpackPopulation(chunk: Chunk): StoredPopulation {
  const { states, logWeights, counts } = chunk as Record<string, Float64Array>;
  const [draws, tried, admitted, evaluations, auditVariance = 0] = counts;
  const width = states.length / logWeights.length;
  return {
    states: Array.from(logWeights, (_, i) => states.subarray(i * width, (i + 1) * width)),
    logWeights: Array.from(logWeights),
    draws,
    tried,
    admitted,
    evaluations,
    auditVariance,
    remarks: (chunk.remarks as string[] | undefined)?.map((text) => JSON.parse(text)),
  };
}

/** For each state, the index at which its run of repeats begins. */
function firstOfRepeats(states: readonly Float64Array[]): number[] {
  const firsts: number[] = [];
  for (const [i, state] of states.entries()) firsts.push(state === states[i - 1] ? firsts[i - 1] : i);
  return firsts;
}

function posteriorWarnings(
  prior: Prior,
  { states, effectiveSamples, logEvidenceError }: Posterior,
  wanted: number,
): string[] {
  const piled = prior.ranges.flatMap(({ name, low, high }, k) => {
    const part = credibleInterval(states.map((state) => state[k]));
    // Nine tenths lie in the last tenth of the range, and reach its end.
    const against = (near: number, far: number): boolean => far < 0.1 && near < 0.1 * far;
    const end = against(part.low, part.high) ? low : against(1 - part.high, 1 - part.low) ? high : undefined;
    return end === undefined || low === high
      ? []
      : [
          `${name} piles up at ${short(end)}, the end of its range, so the prior decides the result. Widen the range, or check the data.`,
        ];
  });
  const isFew = effectiveSamples < Math.max(FEW_SAMPLES, 0.25 * wanted);
  return [
    ...(isFew
      ? [
          `TOO FEW EFFECTIVE SAMPLES: ${effectiveSamples}. Do not quote these intervals. ${wanted < 2 * FEW_SAMPLES ? "Raise --samples" : "Raise --particles, or narrow the ranges"}.`,
        ]
      : []),
    ...(logEvidenceError > ROUGH_EVIDENCE
      ? [`The populations disagree on the evidence, and may have missed a part of the posterior. Raise --particles.`]
      : []),
    ...piled,
  ];
}

export function samplingStudy(prior: Prior, analysis: Analysis, options: SamplingOptions): Study {
  const { seed, samples, particles } = options;
  const dimension = prior.ranges.length;
  const count = Math.max(FEWEST_POPULATIONS, Math.ceil(samples / SAMPLES_PER_POPULATION));
  const scored = dimension + SCORES.length;
  const cube = cubeFor(prior.ranges);
  const effort = { particles, samples: (RESAMPLING_LOSS * samples) / count };

  /** Draws from the prior until `wanted` are admitted. Their points of the cube are added to `points`. */
  const draw = (wanted: number, points: Float64Array[] = []): Track[] => {
    const random = uniformRandom(seed, 2 ** 31);
    const tracks: Track[] = [];
    const excluded = new FailureTally();
    while (tracks.length < wanted && excluded.total < MOST_TRIED) {
      const point = cube.draw(random);
      const track = admit(prior, analysis, valuesAtPoint(prior.ranges, point));
      if (typeof track === "string") excluded.add(track);
      else {
        tracks.push(track);
        points.push(point);
      }
    }
    if (tracks.length > 0) return tracks;
    const causes = excluded.list().map((kind) => `In ${kind.count}, ${kind.reason}`);
    throw new InputError(
      `none of ${MOST_TRIED} draws of the model is stable and causal up to its maximum mass. Change its ranges, or add --cut. ${causes.slice(0, 2).join(" ")}`,
      { parameter: "model" },
    );
  };

  function* admittedMatter(): Generator<Eos> {
    const random = uniformRandom(seed, 2 ** 31);
    for (let i = 0; i < MOST_TRIED; i++) {
      const track = admit(prior, analysis, valuesAtPoint(prior.ranges, cube.draw(random)));
      if (typeof track !== "string") yield track.eos;
    }
  }

  async function rescore(states: readonly Float64Array[]): Promise<void> {
    const values = states.map((state) => valuesAtPoint(prior.ranges, state));
    const added = await askLikelihood(
      analysis.likelihood as ExtraLikelihood,
      prior.ranges.map(({ name }) => name),
      states.map((state, i) => [...values[i], ...state.subarray(dimension + 1, scored)]),
      (i) => prior.build(values[i], MATTER_SHARE * analysis.tolerance),
    );
    for (const [i, state] of states.entries()) state[dimension] += added[i];
  }

  async function isAnyPossible(wanted: number): Promise<boolean> {
    const points: Float64Array[] = [];
    const isPossible = (state: Float64Array): boolean => Number.isFinite(state[dimension]);
    const states = draw(wanted, points)
      .map((track, i) => Float64Array.of(...points[i], ...scoreTrack(analysis, track)))
      .filter(isPossible);
    if (analysis.likelihood) await rescore(states);
    return states.some(isPossible);
  }

  const outcomeOf = (populations: readonly StoredPopulation[]): Outcome => {
    const posterior = combinePopulations(
      populations,
      ROWS_PER_SAMPLE * samples,
      dimension + SCORES.indexOf("branches"),
    );
    const { states, owners, logEvidence, logEvidenceError, effectiveSamples, priorFraction } = posterior;
    const rows = states.map((state) => [...valuesAtPoint(prior.ranges, state), ...state.subarray(dimension, scored)]);
    const names = [...prior.ranges.map(({ name }) => name), ...SCORES];
    const evaluations = populations.reduce((sum, population) => sum + population.evaluations, 0);
    return {
      samples: Object.fromEntries(names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k])])),
      logEvidence,
      effectiveSamples,
      sampling: { logEvidenceError, prior: prior.name, priorFraction, evaluations },
      notes: [],
      warnings: posteriorWarnings(prior, posterior, samples),
      draws: firstOfRepeats(states),
      solve: (row) => admit(prior, trackOptions(analysis), valuesAtPoint(prior.ranges, states[row])) as Track,
      kept(row) {
        const remarks = populations[owners[row]].remarks?.[states[row].at(-1) as number];
        return remarks && { values: states[row].subarray(scored, -1), remarks };
      },
    };
  };

  return {
    what: "this prior",
    batch: {
      items: count,
      chunkSize: 1,
      variant: prior.name,
      revision: 5,
      pauses: theoryOf(prior).isQuick,
      async compute(index, _end, _before, pause) {
        const remarks = new Map<string, number>();
        const target = samplerTarget(prior, analysis, (track) => {
          const { notes, warnings } = track.eos;
          const text = JSON.stringify({ notes, warnings });
          if (!remarks.has(text)) remarks.set(text, remarks.size);
          return [...usualPredictions(track), remarks.get(text) as number];
        });
        const work = growPopulation(target, effort, uniformRandom(seed, index));
        for (;;) {
          const { done, value } = work.next();
          if (done) return packPopulation(value, [...remarks.keys()]);
          if (value) await rescore(value);
          await pause?.();
        }
      },
    },
    candidates: async () => draw(1000),
    async isHopeless() {
      for (const wanted of [2, 20, MOST_TRIED]) if (await isAnyPossible(wanted)) return false;
      return true;
    },
    requireResponse() {
      if (prior.ranges.every(({ low, high }) => low === high)) return;
      const unanswerable = findUnanswerable(analysis.observations, admittedMatter());
      if (unanswerable)
        throw new InputError(
          `${unanswerable.name} (${unanswerable.description}) can tell nothing about this prior, whose matter is fixed ${unanswerable.kind === "nuclear" ? "in that parameter" : "at those densities"}. Leave it out, or choose a model that varies there.`,
          { parameter: "data" },
        );
    },
    conclude(chunks) {
      const populations = Array.from(chunks(), unpackPopulation);
      return populations.some(({ states }) => states.length > 0) ? outcomeOf(populations) : undefined;
    },
  };
}
