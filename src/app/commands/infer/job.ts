/** `hartle infer` */

import type { Schema, Values } from "../../../core/index.js";
import { type Column, makeTable, type Table } from "../../../io/formats/index.js";
import { type LoadedInference, loadInference } from "../../../io/index.js";
import { cornerFigure } from "../../../io/plots/index.js";
import {
  adoptDensities,
  BUILT_IN_DATA,
  DEFAULT_PRIORS,
  type DensityTable,
  INFERENCE_OPTIONS,
  type Inference,
  type InferenceOptions,
  infer,
  inferenceBatch,
  PUBLISHED,
} from "../../../physics/inference/index.js";
import { theoryOf } from "../../../physics/stars/index.js";
import { EXECUTION } from "../execution.js";
import { parameterLabel, withTheoryName } from "../figures/labels.js";
import { defineJob, type Host } from "../job.js";
import { MATTER_FLAGS } from "../matter-flags.js";
import { starUnit } from "../star-table.js";
import { THEORY_FLAGS } from "../theory-flags.js";
import { bandFigure, bandTable } from "./curves.js";
import { formatInference, isTelling } from "./text.js";

export const DATA_AND_MODEL = {
  data: {
    type: "text",
    list: true,
    argument: "DATA",
    help: `files of measurements or of posterior samples, pulsar masses like 2.08+-0.07, nuclear data like lSym=58+-28, none, or any of ${[...BUILT_IN_DATA.keys()].join(" ")}. The first ${PUBLISHED.size} of those are the default`,
  },
  model: {
    type: "text",
    value: "MODEL|TABLES",
    default: "piecewise",
    help: `a model with ranges, or one of ${[...DEFAULT_PRIORS.keys()].join(", ")} with its usual ranges. Or, to be ranked: a folder of tables, an HDF5 file of draws, or a list like sly,apr4,own.dat. Or a saved posterior, to be reweighted`,
  },
  frame: {
    type: "text",
    choices: ["source"],
    help: "the frame of every merger whose masses name none, and that has no redshift",
  },
} as const satisfies Schema;

const PARAMETERS = {
  ...DATA_AND_MODEL,
  ...INFERENCE_OPTIONS,
  bands: {
    type: "text",
    value: "FILE",
    incidental: true,
    saves: "table",
    help: "also save the 90 % bands that --plot draws",
  },
  corner: {
    type: "text",
    value: "FILE",
    incidental: true,
    saves: "figure",
    help: "draw a corner plot, as .svg, .pdf or .png",
  },
  ...THEORY_FLAGS,
  ...MATTER_FLAGS,
  ...EXECUTION,
} as const satisfies Schema;

const HEADLINES = { radius14: "R_{1.4} (km)", lambda14: "Λ_{1.4}", maximumMass: "M_{max} (M_{☉})" } as const;
const MOST_IN_CORNER = 12;

const UNITS: Readonly<Record<string, string>> = {
  maximumMass: "Msun",
  radius14: "km",
  centralDensity14: "fm-3",
  maximumCentralDensity: "fm-3",
};

async function load(values: Values<typeof PARAMETERS>, host: Host): Promise<InferenceOptions & LoadedInference> {
  const isResumed = host.variant !== undefined;
  // A stored run keeps its prior, even if the usual ranges of that model have changed since.
  const loaded = await loadInference({ ...values, model: host.variant || values.model, isResumed }, host);
  return { ...values, ...loaded, isResumed, likelihood: host.likelihood };
}

function inferenceTable({ samples, ranking }: Inference): Table {
  const entries = Object.entries(ranking?.columns ?? samples);
  const columns = entries.map(
    ([name, values]): Column =>
      typeof values[0] === "string"
        ? { name, kind: "text" }
        : { name, unit: UNITS[name] ?? starUnit(name.split("_")[0]) },
  );
  return makeTable(
    ranking ? "ranking" : "samples",
    columns,
    entries.map(([, values]) => values),
  );
}

export const job = defineJob({
  parameters: PARAMETERS,
  draws: true,
  samples: true,
  async plan(values, host) {
    adoptDensities((host.handover ?? []) as DensityTable[]);
    return inferenceBatch(await load(values, host));
  },
  async run(values, host) {
    const loaded = await load(values, host);
    const found = await infer({ ...loaded, map: (batch) => host.map(batch) });
    const { radius14, lambda14, maximumMass, logEvidence, effectiveSamples, intervals, observations, ranking } = found;
    const { centralDensity14, maximumCentralDensity, peakSoundSpeedSquared, centralTraceAnomaly } = found;
    const table = inferenceTable(found);
    const prior = (found.sampling ?? found.reweighting)?.prior;
    const title = withTheoryName(`Posterior of ${values.model}`, theoryOf(loaded.model).title);
    const marginals = [
      ...Object.keys(intervals).filter(isTelling).slice(0, MOST_IN_CORNER),
      ...Object.keys(HEADLINES).filter((name) => name in found.samples),
    ].map((name) => ({
      label: HEADLINES[name as keyof typeof HEADLINES] ?? parameterLabel(name, prior),
      values: found.samples[name],
    }));
    return {
      notes: found.notes,
      warnings: found.warnings,
      summary: {
        radius14,
        lambda14,
        maximumMass,
        centralDensity14,
        maximumCentralDensity,
        peakSoundSpeedSquared,
        centralTraceAnomaly,
        twinProbability: found.twinProbability,
        ...(found.stars.length > 0 && { stars: found.stars }),
        massPrior: found.massPrior,
        logEvidence,
        effectiveSamples,
        ...found.sampling,
        ...found.reweighting,
        ...(ranking && { count: ranking.count, failed: ranking.failed }),
        intervals,
        observations: observations.map(({ name, kind, description, source }, i) => ({
          name,
          kind,
          description,
          source,
          miss: found.misses[i],
        })),
      },
      record: await loaded.recordOf(found),
      table,
      tableIsDetail: true,
      tableIsBulk: !ranking,
      ...(values.bands && { saved: { bands: bandTable(await found.bands()) } }),
      drawn: { corner: async () => cornerFigure(title, marginals) },
      text: () => formatInference(found, table),
      figure: async () => bandFigure(title, await found.bands(), observations),
    };
  },
});
