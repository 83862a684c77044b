/** Tables and fixed models, ranked by their evidence. Each is taken to be as likely beforehand. */

import { type Chunk, type Chunks, chunkSizeFor, FinalRefusal } from "../../core/batch.js";
import { describeFailure, FailureTally, RemarkTally } from "../../core/diagnostics.js";
import { InputError, skipFailure } from "../../core/errors.js";
import { effectiveCount, fromLogarithms, resample } from "../../numerics/weights.js";
import type { Ensemble } from "../eos/ensemble.js";
import type { Eos } from "../eos/eos.js";
import { ownRemarks } from "../stars/ensemble-remarks.js";
import { type Analysis, MATTER_SHARE, SCORES, scoreTrack } from "./analysis.js";
import { askLikelihood } from "./extra-likelihood.js";
import { reweigh } from "./reweighting.js";
import type { Outcome, Study } from "./study.js";
import { curveFor, type Track, traceTrack, whatEndsCurve } from "./track.js";

const MOST_RANKED = 1e6;
const DRAWS = 10000;
const FEW_TABLES = 100;
const STATUS = {
  maximum: ["ok", ""],
  causality: ["acausal", "Sound outruns light below the maximum mass, so only the causal stars count."],
  matter: ["truncated", "The matter ends while the mass still rises, so the maximum mass is a lower bound."],
} as const;

export function rankingStudy(members: Ensemble, analysis: Analysis): Study {
  const { count } = members;
  if (count > MOST_RANKED)
    throw new InputError(`at most ${MOST_RANKED} equations of state can be ranked. Give fewer.`, {
      parameter: "model",
    });
  const nameOf = (index: number): string => members.nameOf?.(index) ?? `row ${index + 1}`;
  const solve = async (index: number): Promise<{ track: Track; remarks: string[] }> => {
    const curve = curveFor(
      await members.build(index, members.valuesOf(index), members.posterior && MATTER_SHARE * analysis.tolerance),
      analysis,
    );
    const [status, remark] = STATUS[whatEndsCurve(curve)];
    return {
      track: traceTrack(curve, analysis),
      remarks: [
        status,
        `${ownRemarks(curve.eos.warnings, members.warnings)} ${remark}`.trim(),
        ownRemarks(curve.eos.notes, members.notes),
      ],
    };
  };
  const solveTrack = async (index: number): Promise<Track> => (await solve(index)).track;
  const tracksOf = async (indices: readonly number[]): Promise<Track[]> => {
    const solved = new Map<number, Track | undefined>();
    for (const index of new Set(indices)) solved.set(index, await solveTrack(index).catch(skipFailure));
    return indices.flatMap((index) => solved.get(index) ?? []);
  };

  async function compute(first: number, end: number): Promise<Chunk> {
    const scores = SCORES.map(() => new Float64Array(end - first).fill(Number.NaN));
    const status: string[] = [];
    const reason: string[] = [];
    const notes: string[] = [];
    for (let i = 0; i < end - first; i++) {
      try {
        const { track, remarks } = await solve(first + i);
        for (const [k, score] of scoreTrack(analysis, track).entries()) scores[k][i] = score;
        [status[i], reason[i], notes[i]] = remarks;
      } catch (error) {
        status[i] = "failed";
        reason[i] = describeFailure(error);
        notes[i] = "";
      }
    }
    if (analysis.likelihood) {
      const possible = [...status.keys()].filter((i) => Number.isFinite(scores[0][i]));
      const rows = possible.map((i) => [...members.valuesOf(first + i), ...scores.slice(1).map((column) => column[i])]);
      const eosOf = (k: number): Eos | Promise<Eos> =>
        members.build(first + possible[k], members.valuesOf(first + possible[k]));
      const added = await askLikelihood(analysis.likelihood, members.parameters, rows, eosOf);
      for (const [k, i] of possible.entries()) scores[0][i] += added[k];
    }
    return { ...Object.fromEntries(SCORES.map((name, k) => [name, scores[k]])), status, reason, notes };
  }

  function conclude(chunks: Chunks): Outcome | undefined {
    const all = [...chunks()];
    const scores = SCORES.map((name) => all.flatMap((chunk) => Array.from(chunk[name] as Float64Array)));
    const [status, reason] = ["status", "reason"].map((name) => all.flatMap((chunk) => chunk[name] as string[]));
    const failures = new FailureTally();
    const notes = all.flatMap((chunk) => (chunk.notes ?? Array.from(chunk.status as string[], () => "")) as string[]);
    const remarks = { notes: new RemarkTally(), warnings: new RemarkTally() };
    for (const [i, each] of status.entries()) {
      if (each === "failed") failures.add(reason[i]);
      else {
        remarks.notes.add(nameOf(i), notes[i]);
        remarks.warnings.add(
          nameOf(i),
          reason[i].replace(STATUS.causality[1], "").replace(STATUS.matter[1], "").trim(),
        );
      }
    }
    if (failures.total === count) throw new FinalRefusal(`no equation of state could be solved: ${reason[0]}`);
    const logEvidences = scores[0].map((value) => (Number.isNaN(value) ? Number.NEGATIVE_INFINITY : value));
    if (!logEvidences.some(Number.isFinite)) return undefined;
    const { weights, logMean } = fromLogarithms(logEvidences);
    const logEvidence = logMean + Math.log(count / (count - failures.total));
    if (members.posterior) {
      const reweighed = reweigh(members, members.posterior, weights, scores);
      return {
        ...reweighed,
        logEvidence,
        warnings: [...failures.warnings(count), ...reweighed.warnings],
        solve: solveTrack,
      };
    }
    const effectiveSamples = effectiveCount(weights);
    const order = [...status.keys()].sort((a, b) => logEvidences[b] - logEvidences[a] || a - b);
    const sorted = <T>(column: ArrayLike<T>): T[] => order.map((i) => column[i]);
    const columns = {
      eos: order.map(nameOf),
      logEvidence: sorted(logEvidences).map((value) => (Number.isFinite(value) ? value : Number.NaN)),
      probability: sorted(weights),
      ...Object.fromEntries(SCORES.slice(1).map((name, k) => [name, sorted(scores[k + 1])])),
      status: sorted(status),
      reason: sorted(reason),
    };
    const picks = resample(weights, DRAWS);
    const cut = status.filter((each) => each === "acausal" || each === "truncated").length;
    return {
      samples: Object.fromEntries(SCORES.map((name, k) => [name, Float64Array.from(picks, (i) => scores[k][i])])),
      logEvidence,
      effectiveSamples,
      ranking: { count, failed: failures.total, columns },
      notes: remarks.notes.list(count),
      warnings: [
        ...remarks.warnings.list(count),
        ...failures.warnings(count),
        ...(cut > 0
          ? [`${cut} of ${count} turn acausal or end below their maximum mass. Only the stars up to there count.`]
          : []),
        ...(count > 1 && effectiveSamples < FEW_TABLES
          ? [
              `TOO FEW EFFECTIVE SAMPLES for intervals: they rest on ${effectiveSamples.toFixed(1)} equations of state. The ranking is not affected.`,
            ]
          : []),
      ],
      draws: picks,
      solve: solveTrack,
    };
  }

  return {
    what: members.posterior ? "this posterior" : count > 1 ? "these equations of state" : "this equation of state",
    batch: { items: count, revision: 4, chunkSize: chunkSizeFor(count, 100), openInputs: members.openInputs, compute },
    candidates: () => tracksOf(resample(new Float64Array(count).fill(1), Math.min(count, 1000))),
    isHopeless: async () => false,
    requireResponse: () => undefined,
    conclude,
  };
}
