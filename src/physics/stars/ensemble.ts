/** The stars of many equations of state. */
import { type Batch, type Chunks, chunkSizeFor, mapBatch, type ParallelOptions } from "../../core/batch.js";
import {
  type Failures,
  FailureTally,
  joinRemarks,
  present,
  type Remarks,
  RemarkTally,
} from "../../core/diagnostics.js";
import { type Credible, credibleInterval } from "../../numerics/quantiles.js";
import type { Ensemble } from "../eos/ensemble.js";
import { CURVE_PREFIX, OWN_REASONS, solveMembers } from "./ensemble-rows.js";
import { DEFAULT_TOLERANCE } from "./family.js";
import { theoryOf } from "./theories/theory.js";

export interface EnsembleOptions extends ParallelOptions {
  /** The relative error allowed. The default is 1e-5. */
  readonly tolerance?: number | undefined;
  /** Also keeps so many stable stars of each equation of state. */
  readonly curveStars?: number | undefined;
}

export interface SolvedEnsemble extends Remarks {
  readonly count: number;
  readonly failed: number;
  readonly failures: readonly Failures[];
  readonly quantiles: Readonly<Record<(typeof SUMMARISED)[number], Credible | null>>;
  /** The rows in pieces, since all may not fit in memory. The columns of the curves begin with "curve.". */
  readonly chunks: Chunks;
  readonly curveRows: number;
}

const SUMMARISED = ["maximumMass", "radius14", "lambda14"] as const;
/** The quantiles are those of at most this many rows, evenly spaced. */
const MOST_SUMMARISED = 1e6;

/** What the rows say about their matter. The tables under a model are the same in every row, and are left to `members`. */
export function remarksIn(chunks: Chunks, { count, nameOf, notes, warnings = [] }: Ensemble): Remarks {
  const tallies = { notes: new RemarkTally(), warnings: new RemarkTally() };
  const known = [...warnings, ...Object.values(OWN_REASONS)];
  for (const chunk of chunks()) {
    for (const [i, reason] of (chunk.reason as string[]).entries()) {
      const note = chunk.notes?.[i] as string | undefined;
      if (chunk.status[i] === "failed" || !(reason || note)) continue;
      const name = nameOf?.(chunk.index[i] as number) ?? `row ${chunk.index[i]}`;
      tallies.notes.add(name, note);
      tallies.warnings.add(name, known.reduce((rest, text) => rest.replace(text, ""), reason).trim());
    }
  }
  return { notes: [...notes, ...tallies.notes.list(count)], warnings: [...warnings, ...tallies.warnings.list(count)] };
}

function summarise(
  chunks: Chunks,
  count: number,
): { failures: FailureTally; truncated: number; stars: number; intervals: (Credible | null)[] } {
  const failures = new FailureTally();
  const stride = Math.ceil(count / MOST_SUMMARISED);
  const samples = SUMMARISED.map(() => new Float64Array(Math.ceil(count / stride)));
  let row = 0;
  let truncated = 0;
  let stars = 0;
  for (const chunk of chunks()) {
    stars += chunk[`${CURVE_PREFIX}index`].length;
    for (let i = 0; i < chunk.status.length; i++, row++) {
      if (chunk.status[i] === "failed") failures.add(chunk.reason[i] as string);
      if (chunk.status[i] === "truncated") truncated++;
      if (row % stride === 0)
        for (let k = 0; k < samples.length; k++) samples[k][row / stride] = chunk[SUMMARISED[k]][i] as number;
    }
  }
  const intervals = samples.map(credibleInterval).map((interval) => (Number.isNaN(interval.median) ? null : interval));
  return { failures, truncated, stars, intervals };
}

/** The work of `solveEnsemble`, for a thread that computes a part of it. */
export function ensembleBatch(
  members: Ensemble,
  { tolerance = DEFAULT_TOLERANCE, curveStars = 0 }: EnsembleOptions,
): Batch {
  return {
    items: members.count,
    chunkSize: chunkSizeFor(members.count, members.nameOf ? 100 : Math.min(2000, Math.ceil(1e5 / curveStars))),
    variant: curveStars > 0 ? "with curves" : "without curves",
    defaults: { count: members.count },
    openInputs: members.openInputs,
    revision: 4,
    pauses: !members.openInputs && theoryOf(members).isQuick,
    compute: (first, end, _, pause) => solveMembers(members, first, end, tolerance, { stars: curveStars }, pause),
  };
}

/** The maximum mass and the star of 1.4 M☉ of every member. One that fails is a row with its reason. */
export async function solveEnsemble(members: Ensemble, options: EnsembleOptions = {}): Promise<SolvedEnsemble> {
  const { count } = members;
  const chunks = await mapBatch(ensembleBatch(members, options), options);
  const { failures, truncated, stars, intervals } = summarise(chunks, count);
  const [maximumMass, radius14, lambda14] = intervals;
  const warnings = present(
    ...failures.warnings(count),
    truncated > 0 && `${truncated} of ${count} end while the mass still rises. Their status is "truncated".`,
  );
  return {
    ...joinRemarks(remarksIn(chunks, members), { warnings }),
    count,
    failed: failures.total,
    failures: failures.list(),
    quantiles: { maximumMass, radius14, lambda14 },
    chunks,
    curveRows: stars,
  };
}
