/** Where the equations of state of an ensemble come from: ranges, a file of parameters, or tables. */

import { InputError, skipFailure } from "../core/errors.js";
import { IdleOption } from "../core/idle-options.js";
import type { CrustChoice } from "../physics/eos/crust.js";
import { drawsFrom, type Ensemble } from "../physics/eos/ensemble.js";
import type { Eos } from "../physics/eos/eos.js";
import { parseModel } from "../physics/eos/models/notation.js";
import { drawTheory, requireNoTheory } from "../physics/stars/theories/notation.js";
import { withoutOutputs } from "./earlier-results.js";
import type { Files } from "./files.js";
import { isTablePart, tablePaths, thermoBeside } from "./formats/compose/files.js";
import { drawsIn } from "./formats/eos/draws.js";
import { interpret } from "./formats/eos/interpret.js";
import { readLabels } from "./formats/eos/labels.js";
import { matchParameters } from "./formats/eos/parameter-file.js";
import { findTable, isTableName, readGrid } from "./formats/eos/read.js";
import type { Grid } from "./formats/grid.js";
import { type Input, isFolder } from "./formats/input.js";
import {
  loadBases,
  loadCrust,
  loadMatter,
  loadTemplate,
  type MatterOptions,
  matterOfTable,
  namesModel,
} from "./matter.js";
import { type EnsembleSourceOptions, loadModelEnsemble } from "./model-ensemble.js";
import { loadPosterior } from "./posterior.js";
import { loadTheory } from "./theory.js";

/** A file of parameters that no model is named for is told by its header, if it is no larger than this. */
const LARGEST_PROBED = 2 ** 28;

interface Named {
  readonly name: string;
  open(): Promise<unknown>;
  build(): Promise<Eos>;
}

async function openWhole(input: Input): Promise<void> {
  if (isFolder(input)) for (const entry of input.entries.filter(isTablePart)) await input.open(entry);
}

/** The matter that one argument stands for. */
async function expand(
  source: string,
  options: MatterOptions,
  crustOf: () => Promise<CrustChoice>,
  files: Files,
): Promise<Named[]> {
  if (await namesModel(source, files)) {
    const template = await loadTemplate(source, files);
    if (template.ranges.length > 0)
      throw new InputError("a model with ranges cannot be mixed with other equations of state. Give it alone.", {
        source,
      });
    return [
      {
        name: source,
        open: () => loadBases(template, options, files),
        build: async () => (await loadMatter(source, options, files)).eos,
      },
    ];
  }
  const tableOptions = { interpolation: options.interpolation, crust: await crustOf() };
  const ofPath = (path: string): Named => ({
    name: path,
    // A file that cannot be opened is a row with its reason.
    open: () => files.open(path).then(openWhole, skipFailure),
    build: async () => matterOfTable(await findTable(await files.open(path), options), tableOptions).eos,
  });
  const input = await files.open(source);
  if (!isFolder(input)) {
    const draws = await drawsIn(input);
    if (!draws) return [ofPath(source)];
    return draws.names.map((name, i) => ({
      name: `${source}/${name}`,
      open: async () => undefined,
      build: async () => matterOfTable(interpret(draws.grid(i), options), tableOptions).eos,
    }));
  }
  const tables = tablePaths(input);
  if (tables.includes("") || (tables.length === 1 && input.entries.every(isTablePart))) return [ofPath(source)];
  const isOfTable = (entry: string): boolean =>
    tables.includes(entry.split("/")[0]) || tables.includes(thermoBeside(entry) ?? "");
  const entries = await withoutOutputs(source, input.entries, files);
  const loose = entries.filter((entry) => isTableName(entry) && !isOfTable(entry));
  const collator = new Intl.Collator("en", { numeric: true });
  const paths = [...tables, ...loose].sort(collator.compare).map((entry) => `${source.replace(/\/+$/, "")}/${entry}`);
  if (paths.length === 0) throw new InputError(`${source} holds no tables. Check the path.`, { source });
  return paths.map(ofPath);
}

function hasSampleColumns(grid: Grid): boolean {
  const names = readLabels(grid).map(({ text }) => text);
  return ["logLikelihood", "maximumMass", "branches"].every((name) => names.includes(name));
}

async function loadParameterFile(
  path: string,
  model: string | undefined,
  options: EnsembleSourceOptions,
  files: Files,
): Promise<Ensemble | undefined> {
  const input = await files.open(path);
  if (isFolder(input)) {
    if (model)
      throw new InputError(`${path} is a folder. Name a file with a column for each parameter.`, { source: path });
    return undefined;
  }
  const posterior = await loadPosterior(input, options, files, model);
  if (posterior) return posterior;
  if (!model && (input.size > LARGEST_PROBED || (await drawsIn(input)))) return undefined;
  const grid = await readGrid(input, 1).catch((error: unknown) => {
    if (model) throw error;
    return skipFailure(error);
  });
  const matched = grid && matchParameters(grid, model);
  if (!matched) return undefined;
  const { columns, notes } = matched;
  const count = Math.min(options.count ?? Number.POSITIVE_INFINITY, grid.places.length);
  const members = await loadModelEnsemble(
    await loadTemplate(matched.model, files),
    { count, notes, valuesOf: (index) => columns.map((column) => column[index]) },
    options,
    files,
  );
  if (!hasSampleColumns(grid)) return members;
  const unrecorded = `${grid.name} holds samples of infer without the record of their origin. Their stars end where the matter turns acausal. Name any fixed settings of the model, and any crust or theory of stars, again.`;
  return { ...members, cut: true, warnings: [unrecorded, ...(members.warnings ?? [])] };
}

async function loadMembers(
  sources: readonly string[],
  options: EnsembleSourceOptions,
  files: Files,
): Promise<Ensemble> {
  if (sources.includes("-"))
    throw new InputError("an ensemble cannot read standard input, since it could not be resumed. Save it as a file.");
  const [first, second] = sources;
  const model = (await namesModel(first, files)) ? first : undefined;
  // "hartle ensemble piecewise draws.csv": a model that is not complete, and the file that completes it.
  const isIncomplete = (): boolean => {
    try {
      return parseModel(first).ranges.length > 0;
    } catch (error) {
      return skipFailure(error) ?? true;
    }
  };
  const file = options.parameters ?? (model && sources.length === 2 && isIncomplete() ? second : undefined);
  if (file !== undefined && !model)
    throw new InputError(
      "--parameters needs the model that they are for, such as: hartle ensemble piecewise --parameters draws.csv",
      { parameter: "parameters" },
    );
  if (options.parameters !== undefined && sources.length > 1)
    throw new IdleOption(
      "parameters",
      `it is for one model, but ${sources.length} equations of state are given. Give one`,
    );
  const listed =
    file !== undefined || (!model && sources.length === 1)
      ? await loadParameterFile(file ?? first, model, options, files)
      : undefined;
  if (listed) return listed;

  const template = model && sources.length === 1 ? await loadTemplate(model, files) : undefined;
  if (template && template.ranges.length > 0)
    return loadModelEnsemble(template, drawsFrom(template.ranges, options), options, files);
  // One crust serves all tables, and is not read for models alone.
  let crust: Promise<CrustChoice> | undefined;
  const crustOf = (): Promise<CrustChoice> => (crust ??= loadCrust(options, files));
  const parts: Named[][] = [];
  for (const source of sources) parts.push(await expand(source, options, crustOf, files));
  const all = parts.flat().slice(0, options.count);
  return {
    count: all.length,
    parameters: [],
    notes: [],
    valuesOf: () => [],
    nameOf: (index) => all[index].name,
    build: (index) => all[index].build(),
    async openInputs() {
      for (const { open } of all) await open();
    },
  };
}

async function loadUnderTheory(
  sources: readonly string[],
  options: EnsembleSourceOptions,
  files: Files,
): Promise<Ensemble> {
  const theory = await loadTheory(options, files);
  const members = await loadMembers(sources, options, files);
  if (!theory) return members;
  requireNoTheory(members, sources[0], theory);
  return drawTheory(members, theory, options);
}

/** Refuses the options of draws for members that are given. */
function requireDrawn({ count, ranges }: Ensemble, options: EnsembleSourceOptions): void {
  if (ranges) return;
  const remedy = "Leave it out, or give a model with ranges, such as bag:B=50..90";
  if ((options.seed ?? 1) !== 1)
    throw new IdleOption("seed", `it is for draws, but these equations of state are given. ${remedy}`);
  if ((options.count ?? 0) > count)
    throw new IdleOption("count", `there are only ${count} equations of state. ${remedy}`);
}

export async function loadEnsemble(
  sources: readonly string[],
  options: EnsembleSourceOptions,
  files: Files,
): Promise<Ensemble> {
  const members = await loadUnderTheory(sources, options, files);
  requireDrawn(members, options);
  return members;
}
