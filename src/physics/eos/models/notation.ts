/** The text form of a model: `name:key=1.5,list=1/2/3,base=(other:key=2)`, where a number may be a range `1..2`. */

import { blaming, InputError } from "../../../core/errors.js";
import { quote, suggest } from "../../../core/text.js";
import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { MODELS } from "./catalogue.js";
import type { Model, ParameterKind, ParameterValue } from "./model.js";
import { parseRange, type Range } from "./ranges.js";

export interface BuildContext extends MatterTolerance {
  /** The matter of the files that a model builds on. */
  readonly files?: ReadonlyMap<string, Eos> | undefined;
}

/** A parsed model. Its numbers are fixed once each range has a value. */
export interface ModelTemplate {
  readonly text: string;
  readonly ranges: readonly Range[];
  /** The files that it builds on. */
  readonly files: readonly string[];
  /** The models that it builds on, where a file of the same name would be meant instead. */
  readonly possiblePaths: readonly string[];
  build(values: ArrayLike<number>, context?: BuildContext): Eos;
}

type Resolver = (values: ArrayLike<number>, context?: BuildContext) => ParameterValue;

const LONGEST = 20000;
const DEEPEST = 8;
const MARK = /[(),]/g;

/** The parameters of a model: their kinds, and their keys by the same in lower case. */
interface Vocabulary {
  readonly kinds: Model["required"];
  readonly keys: ReadonlyMap<string, string>;
}

const vocabularies = new Map<Model, Vocabulary>();

function vocabularyOf(model: Model): Vocabulary {
  const known = vocabularies.get(model);
  if (known) return known;
  const kinds = { ...model.required, ...model.optional };
  const vocabulary = { kinds, keys: new Map(Object.keys(kinds).map((key) => [key.toLowerCase(), key])) };
  vocabularies.set(model, vocabulary);
  return vocabulary;
}

function modelName(text: string): string {
  const colon = text.indexOf(":");
  return (colon < 0 ? text : text.slice(0, colon)).trim().toLowerCase();
}

export function isModel(text: string): boolean {
  return MODELS.has(modelName(text));
}

/** Whether a file or folder of this name is meant, if there is one. */
export function yieldsToPath(text: string): boolean {
  return MODELS.get(modelName(text))?.yieldsToPaths === true;
}

/** Splits at the commas that are outside parentheses. */
function splitSettings(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (MARK.lastIndex = 0; MARK.test(text); ) {
    const index = MARK.lastIndex - 1;
    const mark = text[index];
    depth += Number(mark === "(") - Number(mark === ")");
    if (mark !== "," || depth !== 0) continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  parts.push(text.slice(start));
  return parts.filter((part) => part.trim() !== "");
}

/** A model that has no ranges is built once, and not for every draw of the model that holds it. */
function builtOnce(build: ModelTemplate["build"]): ModelTemplate["build"] {
  // A sampler asks for two tolerances in turn.
  let kept: (BuildContext & { readonly eos: Eos })[] = [];
  return (values, context = {}) => {
    const known = kept.find(({ tolerance, files }) => tolerance === context.tolerance && files === context.files);
    if (known) return known.eos;
    kept = [{ ...context, eos: build(values, context) }, ...kept.slice(0, 1)];
    return kept[0].eos;
  };
}

/** Names the whole text of a model in a refusal, and the parameter by its path in there. */
function inside<T>(source: string, path: (key: string) => string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && error.source === undefined)
      Object.assign(error, { source, parameter: error.parameter && path(error.parameter) });
    throw error;
  }
}

class Parser {
  readonly ranges: Range[] = [];
  readonly files: string[] = [];
  readonly possiblePaths: string[] = [];
  readonly #source: string;
  readonly #paths: readonly string[];

  constructor(source: string, paths: readonly string[]) {
    this.#source = source;
    this.#paths = paths;
  }

  #number(text: string, name: string): (values: ArrayLike<number>) => number {
    const parsed = parseRange(text, name);
    if (typeof parsed === "number") return () => parsed;
    const index = this.ranges.push(parsed) - 1;
    return (values) => values[index];
  }

  #value(text: string, kind: ParameterKind, name: string, depth: number): Resolver {
    if (kind === "number") return this.#number(text, name);
    if (kind === "list") {
      const entries = text
        .split(text.includes("+/") ? /(?<!\+)\// : "/")
        .map((entry, i) => this.#number(entry, `${name}${i + 1}`));
      return (values) => entries.map((entry) => entry(values));
    }
    if (kind !== "eos") {
      const words = kind === "boolean" ? ["true", "false"] : kind;
      const word = text.toLowerCase();
      if (!words.includes(word))
        throw new InputError(`${name} is ${quote(text)}, but must be ${words.join(" or ")}.${suggest(word, words)}`);
      return () => (kind === "boolean" ? word === "true" : word);
    }
    const inner = text.replace(/^\((.*)\)$/s, "$1");
    if (yieldsToPath(inner)) this.possiblePaths.push(inner);
    if (isModel(inner) && !this.#paths.includes(inner)) {
      const rangesBefore = this.ranges.length;
      const build = this.model(inner, `${name}.`, depth + 1);
      return this.ranges.length === rangesBefore ? builtOnce(build) : build;
    }
    this.files.push(inner);
    return (_, context) => {
      const eos = context?.files?.get(inner);
      if (!eos)
        throw new InputError(`${name} is ${quote(inner)}, which is not a model.`, {
          source: this.#source,
          parameter: name,
        });
      return eos;
    };
  }

  model(text: string, prefix: string, depth: number): ModelTemplate["build"] {
    const name = modelName(text);
    const model: Model | undefined = MODELS.get(name);
    if (!model)
      throw new InputError(
        `${quote(name)} is not a model.${suggest(name, MODELS.keys())} "hartle eos list" shows them all.`,
      );
    if (text.length > LONGEST || depth > DEEPEST)
      throw new InputError(`a model may have ${LONGEST} characters and ${DEEPEST} levels.`);
    const { kinds, keys } = vocabularyOf(model);
    const advice = `Write it like ${model.example}`;
    const settings = new Map<string, Resolver>();
    for (const setting of text.includes(":") ? splitSettings(text.slice(text.indexOf(":") + 1)) : []) {
      const equals = setting.indexOf("=");
      const given = equals < 0 ? undefined : setting.slice(0, equals);
      const value = setting.slice(equals + 1);
      const key = given && keys.get(given.trim().toLowerCase());
      if (!key) {
        const known = Object.keys(kinds).join(", ") || "no parameters";
        throw new InputError(
          `${name} does not understand ${quote(setting)}.${suggest(given ?? setting, Object.keys(kinds))} It takes ${known}. ${advice}`,
        );
      }
      if (settings.has(key)) throw new InputError(`${name} has ${key} twice. ${advice}`, { parameter: prefix + key });
      settings.set(
        key,
        blaming({ parameter: prefix + key }, () => this.#value(value.trim(), kinds[key], prefix + key, depth)),
      );
    }
    const missing = Object.keys(model.required).filter((key) => !settings.has(key));
    if (missing.length > 0)
      throw new InputError(`${name} needs ${missing.join(" and ")}. ${advice}`, { parameter: prefix + missing[0] });
    // An entry of a list has its number after the key, and a parameter of an inner model its own key.
    const path = (key: string): string | undefined =>
      key in kinds || key.replace(/\d+$|\..*/, "") in kinds ? prefix + key : undefined;
    return (values, context) => {
      const resolved: Record<string, ParameterValue | undefined> = { tolerance: context?.tolerance };
      const ofParts = context && model.toleranceOfParts ? { ...context, ...model.toleranceOfParts(context) } : context;
      for (const [key, resolve] of settings) resolved[key] = resolve(values, ofParts);
      return inside(this.#source, path, () => model.build(resolved as never));
    };
  }
}

/** `paths` are those of its `possiblePaths` that exist. */
export function parseModel(text: string, paths: readonly string[] = []): ModelTemplate {
  const parser = new Parser(text, paths);
  const build = inside(
    text,
    (path) => path,
    () => parser.model(text, "", 0),
  );
  return { text, ranges: parser.ranges, files: parser.files, possiblePaths: parser.possiblePaths, build };
}

/** Builds a template that has no ranges. */
export function buildFixed(template: ModelTemplate, files?: ReadonlyMap<string, Eos>): Eos {
  const [range] = template.ranges;
  if (range)
    throw new InputError(
      `${range.name} is a range, but one value is needed here. "hartle ensemble" draws from ranges.`,
      { source: template.text, parameter: range.name },
    );
  return template.build([], { files });
}

/** The matter of a model, written as on the command line: `sly`, or `bag:B=60`. */
export function modelEos(text: string): Eos {
  return buildFixed(parseModel(text));
}
