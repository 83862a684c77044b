/** The measurements that the arguments stand for. */

import { blame, InputError, skipFailure } from "../core/errors.js";
import { printable, quote, suggest } from "../core/text.js";
import { listTypedData, parseObservation } from "../physics/inference/data/notation.js";
import type { Data, Observation } from "../physics/inference/data/observation.js";
import { BUILT_IN_DATA } from "../physics/inference/data/published.js";
import { isSameData, requireNew } from "../physics/inference/data/repeats.js";
import type { Files } from "./files.js";
import { bandBetween } from "./formats/observations/band-edges.js";
import { readObservationFile } from "./formats/observations/read.js";
import { type Reading, splitSettings, take } from "./formats/observations/settings.js";

const MOST_OBSERVATIONS = 1000;

function builtIn(argument: string): Observation[] | undefined {
  if (argument === "none") return [];
  const typed = parseObservation(argument);
  return typed && [typed];
}

async function readPath(path: string, reading: Reading, files: Files): Promise<Observation[]> {
  const input = await files.open(path);
  const upper = take(reading, "upper");
  return upper === undefined
    ? readObservationFile(input, reading)
    : [await bandBetween(input, await files.open(upper), reading)];
}

/** Two files whose names differ only by such words, and that are no data by themselves, are the edges of one band. */
const EDGES = /(?<![a-z])(low(er)?|high(er)?|upper|min|max)(?![a-z])/gi;

async function joinEdges(given: readonly string[], files: Files): Promise<string[]> {
  const stem = (path: string): string => path.replace(EDGES, "");
  const isData = async (path: string): Promise<boolean> => {
    const quiet = { settings: {}, frame: () => "source" as const, note: () => undefined, warn: () => undefined };
    return Boolean(await readPath(path, quiet, files).catch(skipFailure));
  };
  const joined = [...given];
  for (const [i, lower] of joined.entries()) {
    const k = joined.findIndex((other, j) => j > i && stem(other) === stem(lower));
    if (k < 0 || !(await files.status(lower)) || (await isData(lower)) || (await isData(joined[k]))) continue;
    joined[i] = `${lower}:upper=${joined.splice(k, 1)[0]}`;
  }
  return joined;
}

/** `usesFrame` tells whether the masses of some merger were in no frame but the one that is given. */
export async function loadData(
  given: readonly string[],
  frame: "source" | undefined,
  files: Files,
): Promise<Data & { readonly usesFrame: boolean }> {
  let usesFrame = false;
  const notes: string[] = [];
  const warnings: string[] = [];
  const observations: Observation[] = [];
  if (given.includes("-"))
    throw new InputError("an inference cannot read standard input, since it could not be resumed. Save it as a file.");
  const twice = given.find((argument, i) => given.indexOf(argument) < i);
  if (twice)
    throw new InputError(`${printable(twice)} is given twice, and would count twice. Give it once.`, { source: twice });
  for (const argument of await joinEdges(given, files)) {
    const isFile = (await files.status(argument)) !== undefined;
    const known = isFile ? undefined : builtIn(argument);
    const { path, settings } = isFile || known ? { path: argument, settings: {} } : splitSettings(argument);
    if (!known && /^[\w-]+$/.test(path) && !(await files.status(path)))
      throw new InputError(
        `${quote(path)} is neither a file nor a built-in measurement.${suggest(path, BUILT_IN_DATA.keys())} Those are ${listTypedData()}.`,
        { source: path },
      );
    const reading = {
      settings,
      frame() {
        usesFrame = true;
        return frame;
      },
      note: (text: string) => notes.push(text),
      warn: (text: string) => warnings.push(text),
    };
    const added = known ?? (await readPath(path, reading, files).catch(blame({ source: path })));
    requireNew(added, observations, argument);
    const repeat = added.find((one, i) => added.slice(0, i).some((other) => isSameData(one, other)));
    if (repeat)
      warnings.push(`${repeat.name} repeats an earlier row, and counts as another star. If it is the same, remove it.`);
    observations.push(...added);
    if (observations.length > MOST_OBSERVATIONS)
      throw new InputError(`an inference may have at most ${MOST_OBSERVATIONS} measurements. Remove some.`);
  }
  return { observations, notes, warnings, usesFrame };
}
