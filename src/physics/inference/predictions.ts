/** What each draw of a posterior predicts beyond the numbers that the sampler keeps. */

import { type Credible, credibleInterval } from "../../numerics/quantiles.js";
import { findRoot } from "../../numerics/roots.js";
import { peakSoundSpeedSquared } from "../eos/stiffest.js";
import { type QuantityAtMass, starsAtMasses } from "../stars/at-masses.js";
import { crustNotes } from "../stars/crust-notes.js";
import { MassRadiusCurve } from "../stars/curve.js";
import type { MatterTally } from "../stars/ensemble-remarks.js";
import { massBetween } from "../stars/samples.js";
import { CANONICAL_MASS } from "./analysis.js";
import type { Outcome, Prediction } from "./study.js";
import type { Track } from "./track.js";

/** The baryon densities in fm⁻³ at the centres of a star of 1.4 M☉ and of the heaviest, the largest c_s² in any star, and 1/3 − p/ε at the heaviest centre. */
const PREDICTED = [
  "centralDensity14",
  "maximumCentralDensity",
  "peakSoundSpeedSquared",
  "centralTraceAnomaly",
] as const;

export type Predicted = Readonly<Record<(typeof PREDICTED)[number], Credible | null>>;

/** `probability` is the part of the posterior that has a star of this mass. The intervals are of that part. */
export type StarIntervals = { readonly mass: number; readonly probability: number } & {
  readonly [Key in Exclude<QuantityAtMass, "mass">]?: Credible | null;
};

export interface StarRequest {
  readonly mass: readonly number[];
  readonly observables: readonly Exclude<QuantityAtMass, "mass">[];
  readonly tolerance: number;
}

export interface Predictions extends Predicted {
  /** That two stable stars have one mass. */
  readonly twinProbability: number;
  /** For each mass that was asked for. */
  readonly stars: readonly StarIntervals[];
}

/** Null if there is no value. */
export function intervalOrNull(values: Float64Array): Credible | null {
  const credible = credibleInterval(values);
  return Number.isNaN(credible.median) ? null : credible;
}

function centralDensityAt({ eos, nodes }: Track, mass: number): number {
  for (const branch of nodes) {
    const i = branch.findIndex((node) => node.mass >= mass);
    if (i < 1) continue;
    const [a, b] = [branch[i - 1], branch[i]];
    const bracket = { low: 0, high: 1, atLow: a.mass - mass, atHigh: b.mass - mass };
    return eos.baryonDensity(a.h + (b.h - a.h) * findRoot((s) => massBetween(a, b, s) - mass, bracket, 1e-4));
  }
  return Number.NaN;
}

function hasTwins({ pieces }: Track): boolean {
  return new Set(pieces.map(({ mass }) => mass[0])).size < pieces.length;
}

/** What is predicted whatever the request. */
export function usualPredictions(track: Track): number[] {
  const { eos, centralEnthalpy } = track;
  return [
    centralDensityAt(track, CANONICAL_MASS),
    eos.baryonDensity(centralEnthalpy),
    peakSoundSpeedSquared(eos, centralEnthalpy),
    eos.traceAnomaly(centralEnthalpy),
    Number(hasTwins(track)),
  ];
}

async function predict(
  outcome: Outcome,
  draw: number,
  { mass, observables, tolerance }: StarRequest,
): Promise<Prediction> {
  const kept = mass.length === 0 && outcome.kept?.(draw);
  if (kept) return kept;
  const track = await outcome.solve(draw);
  const { eos } = track;
  const curve = mass.length > 0 && new MassRadiusCurve(eos, tolerance, 0.9 * Math.min(...mass));
  const stars = curve ? starsAtMasses(curve, mass, observables, { densest: eos.causalLimit }) : [];
  const values = [...usualPredictions(track), ...mass.flatMap((_, i) => stars.map((column) => column[i]))];
  return { values, remarks: eos, crustNotes: crustNotes(eos, observables) };
}

/** Further columns of the samples, and their intervals. That of an observable at a mass is named like `radius_1.8`. `matter` is told the remarks of each sample. */
export async function predictAll(
  outcome: Outcome,
  request: StarRequest,
  matter?: MatterTally,
): Promise<{ columns: Record<string, Float64Array>; predictions: Predictions; notes: string[] }> {
  const { mass: masses, observables } = request;
  const names = [...PREDICTED, "twins", ...masses.flatMap((mass) => observables.map((key) => `${key}_${mass}`))];
  const { draws } = outcome;
  const values = names.map(() => new Float64Array(draws.length));
  const notes = new Set<string>();
  let row: Prediction | undefined;
  for (const [i, draw] of draws.entries()) {
    if (!row || draw !== draws[i - 1]) row = await predict(outcome, draw, request);
    for (const note of row.crustNotes ?? []) notes.add(note);
    matter?.add(`sample ${i + 1}`, row.remarks);
    for (let k = 0; k < values.length; k++) values[k][i] = row.values[k];
  }
  const columns = Object.fromEntries(names.map((name, k) => [name, values[k]]));
  const part = (name: string, counts: (value: number) => boolean): number =>
    columns[name].filter(counts).length / draws.length;
  const predictions = {
    ...(Object.fromEntries(PREDICTED.map((name) => [name, intervalOrNull(columns[name])])) as Predicted),
    twinProbability: part("twins", Boolean),
    stars: masses.map((mass) => ({
      mass,
      probability: part(`${observables[0]}_${mass}`, Number.isFinite),
      ...Object.fromEntries(observables.map((key) => [key, intervalOrNull(columns[`${key}_${mass}`])])),
    })),
  };
  return { columns, predictions, notes: [...notes] };
}
