/** What noisy measurements allow: the posterior of an equation of state, and its evidence. */

import { type Batch, FinalRefusal, mapBatch, type ParallelOptions } from "../../core/batch.js";
import { joinRemarks, present } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { memoised } from "../../core/memo.js";
import { type Options, resolveOptions, type Schema } from "../../core/schema.js";
import { percent } from "../../core/text.js";
import type { Credible } from "../../numerics/quantiles.js";
import { type Ensemble, listEnsemble } from "../eos/ensemble.js";
import type { Eos } from "../eos/eos.js";
import { CENTRAL_VALUES } from "../stars/at-masses.js";
import { MatterTally } from "../stars/ensemble-remarks.js";
import { EXTRAS, OBSERVABLES } from "../stars/observables.js";
import { hasQuantity, requireQuantities } from "../stars/theories/theory.js";
import { CANONICAL_MASS, type Prior, requireMeasurable, SCORES } from "./analysis.js";
import { requireModelTakes } from "./applicable.js";
import { type Bands, posteriorBands } from "./bands.js";
import { type Data, describeObservation, type Observation } from "./data/observation.js";
import { PUBLISHED } from "./data/published.js";
import type { ExtraLikelihood } from "./extra-likelihood.js";
import { analyse, gatherData, LIKELIHOOD_OPTIONS, type LikelihoodOptions } from "./likelihood.js";
import { intervalOrNull, type Predictions, predictAll, type StarRequest } from "./predictions.js";
import { modelPrior } from "./priors.js";
import { rankingStudy } from "./ranking.js";
import { inheritSettings, requireUnseen, type Settings } from "./reweighting.js";
import { samplingStudy } from "./sampling.js";
import { type Outcome, type Study, someTracks } from "./study.js";
import { explainMiss, judgeTension, medianMisses, NOTABLE_MISS } from "./tension.js";
import type { MassPrior } from "./track.js";

export const INFERENCE_OPTIONS = {
  ...LIKELIHOOD_OPTIONS,
  samples: { type: "integer", minimum: 10, maximum: 2e5, default: 3000, help: "the effective samples to aim for" },
  particles: {
    type: "integer",
    minimum: 20,
    maximum: 5000,
    default: 150,
    help: "the effective particles of each population on the way to the posterior. More find small modes",
  },
  seed: { type: "integer", minimum: 0, maximum: 2 ** 32 - 1, default: 1, help: "the seed of the sampler" },
  mass: {
    type: "number",
    list: true,
    minimum: 0.5,
    unit: "M☉",
    incidental: true,
    help: "also give the stars of these masses",
  },
  observables: {
    type: "text",
    list: true,
    choices: [...OBSERVABLES.filter((key) => key !== "mass"), ...EXTRAS, ...CENTRAL_VALUES],
    value: "KEYS",
    incidental: true,
    help: "what to give of those stars, in place of their radius, Λ and central baryon density",
  },
} as const satisfies Schema;

export interface InferenceOptions
  extends Options<typeof INFERENCE_OPTIONS>,
    Pick<LikelihoodOptions, "data" | "isResumed">,
    ParallelOptions {
  /** Your own, beside the data. */
  readonly likelihood?: ExtraLikelihood | undefined;
  /** A prior or its text, which is sampled. Or many equations of state, which are ranked, or a saved posterior. The default is "piecewise". */
  readonly model?: Prior | string | Ensemble | readonly Eos[] | undefined;
}

export interface Inference extends Omit<Outcome, "draws" | "solve" | "kept">, Predictions {
  /** The median and the 90 % interval, in km and M☉. Null if no draw has such a star. */
  readonly radius14: Credible | null;
  readonly lambda14: Credible | null;
  readonly maximumMass: Credible | null;
  /** The same for each parameter. */
  readonly intervals: Readonly<Record<string, Credible | null>>;
  readonly observations: readonly Observation[];
  /** A description of each of them, after those of a posterior that was reweighted. */
  readonly allData: readonly string[];
  /** The prior that the masses of those observations have had. */
  readonly massPrior: MassPrior;
  /** As they were given, or taken over from a posterior that was reweighted. */
  readonly settings: Settings;
  /** How far the posterior lies from each of them, in standard deviations. */
  readonly misses: readonly number[];
  /** The credible bands of R(M), Λ(M), p(n), c_s²(n) and the trace anomaly. */
  bands(): Promise<Bands>;
}

/** Draws of the posterior for the fit to each measurement. Their median miss is then good to a tenth. */
const CHECKED = 100;
/** And for the bands, whose edges are then smooth to the eye. */
const DRAWN = 2000;
const USUAL_OBSERVABLES = ["radius", "lambda", "centralBaryonDensity"] as const;
/** Of masses times observables. */
const MOST_PREDICTED = 500;

const SAMPLER_KEYS = ["samples", "particles", "seed"] as const;

interface SetUp {
  readonly data: Data;
  readonly model: Prior | Ensemble;
  readonly settings: Settings;
  readonly analysis: ReturnType<typeof analyse>;
  readonly study: Study;
  readonly batch: Batch;
}

function setUp(options: InferenceOptions): SetUp {
  const values = resolveOptions(INFERENCE_OPTIONS, options);
  const { model: given = "piecewise", isResumed = false } = options;
  const model = typeof given === "string" ? modelPrior(given) : "build" in given ? given : listEnsemble(given);
  const posterior = "count" in model ? model.posterior : undefined;
  if (posterior && !options.data)
    throw new InputError("a saved posterior is reweighted by new data, but none are given. Name them, or none.", {
      parameter: "data",
    });
  const data = gatherData(options, posterior?.data);
  if (posterior) requireUnseen(data.observations, posterior);
  requireMeasurable(data.observations, model);
  const changed = SAMPLER_KEYS.filter((key) => values[key] !== INFERENCE_OPTIONS[key].default);
  requireModelTakes(model, values.cut, changed);
  const asked = { cut: values.cut || (model.cut ?? false), massPrior: values.massPrior, tolerance: values.tolerance };
  const settings = posterior ? inheritSettings(asked, posterior, isResumed) : asked;
  const analysis = { ...analyse(data.observations, settings), likelihood: options.likelihood };
  const study =
    "count" in model ? rankingStudy(model, analysis) : samplingStudy({ ...model, cut: settings.cut }, analysis, values);
  const defaults = { ...(!options.data && { data: [...PUBLISHED.keys()] }), massPrior: analysis.massPrior };
  const handover = data.observations.flatMap(({ table }) => table ?? []);
  return { data, model, settings, analysis, study, batch: { ...study.batch, defaults, handover } };
}

/** How far each measurement lies from the posterior. It refuses data that nothing fits. */
async function judge(
  observations: readonly Observation[],
  study: Study,
  outcome: Outcome | undefined,
  hasOwn: boolean,
): Promise<{ outcome: Outcome; misses: number[]; warnings: readonly string[] }> {
  const posterior = await (outcome ? someTracks(outcome, CHECKED) : study.candidates());
  const misses = medianMisses(observations, posterior);
  const isTense = misses.some((miss) => miss > NOTABLE_MISS);
  const candidates = outcome && isTense ? [...posterior, ...(await study.candidates())] : posterior;
  const { refusal, warnings } = judgeTension(observations, misses, (each) => explainMiss(each, candidates, study.what));
  if (refusal || !outcome)
    throw new FinalRefusal(
      refusal ??
        `too little of ${study.what} is stable, causal and possible for the data${hasOwn ? " and your likelihood" : ""}. Narrow its ranges.`,
    );
  return { outcome, misses, warnings };
}

function requestedStars(options: InferenceOptions, model: Prior | Ensemble): Omit<StarRequest, "tolerance"> {
  const values = resolveOptions(INFERENCE_OPTIONS, options);
  const mass = [...new Set(values.mass ?? (values.observables ? [CANONICAL_MASS] : []))];
  const observables = [...new Set(values.observables ?? USUAL_OBSERVABLES.filter((key) => hasQuantity(model, key)))];
  requireQuantities(model, observables);
  if (mass.length * observables.length > MOST_PREDICTED)
    throw new InputError(
      `at most ${MOST_PREDICTED} values of stars can be given for each sample. Ask for fewer masses or observables.`,
    );
  return { mass, observables };
}

/** The work of `infer`, for a thread that computes a part of it. */
export function inferenceBatch(options: InferenceOptions): Batch {
  return setUp(options).batch;
}

/** Samples a prior, or ranks a list, by the measurements. For stars that are known exactly, use `invert`. */
export async function infer(options: InferenceOptions = {}): Promise<Inference> {
  const { data, model, settings, analysis, study, batch } = setUp(options);
  const { observations } = data;
  const request = { ...requestedStars(options, model), tolerance: settings.tolerance };
  const isHopeless = await study.isHopeless();
  if (!isHopeless) study.requireResponse();
  const found = isHopeless ? undefined : study.conclude(await mapBatch(batch, options));
  const { outcome, misses, warnings } = await judge(observations, study, found, options.likelihood !== undefined);
  const { samples, draws: _, solve: __, kept: ___, ...rest } = outcome;
  const matter = new MatterTally(model);
  // A ranking has told of all its members.
  const predicted = await predictAll(outcome, request, outcome.ranking ? undefined : matter);
  const { columns, predictions } = predicted;
  const interval = (name: string): Credible | null => intervalOrNull(samples[name]);
  const parameters = Object.keys(samples).slice(0, -SCORES.length);
  const lacking = samples.radius14.filter(Number.isNaN).length / samples.radius14.length;
  const notes = present(
    lacking > 0.01 &&
      `${percent(lacking)} of the posterior has no star of 1.4 M☉, and is left out of radius14 and lambda14.`,
  );
  return {
    ...rest,
    ...predictions,
    samples: Object.fromEntries(
      Object.entries({ ...samples, ...columns }).filter(([key]) => key !== "lambda14" || hasQuantity(model, "lambda")),
    ),
    ...joinRemarks(data, analysis, model, matter.list(), predicted, { warnings }, outcome, { notes }),
    massPrior: analysis.massPrior,
    settings,
    radius14: interval("radius14"),
    lambda14: interval("lambda14"),
    maximumMass: interval("maximumMass"),
    intervals: Object.fromEntries(parameters.map((name) => [name, interval(name)])),
    observations,
    allData: [...(("count" in model && model.posterior?.data) || []), ...observations.map(describeObservation)],
    misses,
    bands: memoised(async () => posteriorBands(await someTracks(outcome, DRAWN))),
  };
}
