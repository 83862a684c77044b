/** The profile of a star before its collapse: MESA's `profile.data`, or the short format of GR1D. */
import type { Progenitor } from "../collapse/index.js";
import { InputError } from "../errors/index.js";
import { quote } from "../errors/text.js";
import { type Input, isFolder, MEBIBYTE, readWhole } from "./input.js";
import { decodeText, forEachLine } from "./text/decode.js";
import { parseNumber } from "./text/dialect.js";

const [LARGEST_FILE, MOST_ZONES] = [64 * MEBIBYTE, 100_000];
const [SOLAR_RADIUS_KM, MEV_PER_KELVIN] = [695700, 8.617333262e-11];

interface Line {
  readonly number: number;
  readonly words: readonly string[];
}
type Reader = (value: number) => number;
const times =
  (factor: number): Reader =>
  (value) =>
    factor * value;
const power =
  (factor: number): Reader =>
  (value) =>
    factor * 10 ** value;

/** MESA's names for each quantity, in lower case, and how each gives our unit. */
const MESA: Readonly<Record<keyof Progenitor, Readonly<Record<string, Reader>>>> = {
  radius: {
    radius_cm: times(1e-5),
    radius_km: times(1),
    logr_cm: power(1e-5),
    radius: times(SOLAR_RADIUS_KM),
    logr: power(SOLAR_RADIUS_KM),
  },
  density: { density: times(1), rho: times(1), logrho: power(1) },
  temperature: { temperature: times(MEV_PER_KELVIN), logt: power(MEV_PER_KELVIN) },
  velocity: { velocity: times(1e-5), vel_km_per_s: times(1), u: times(1e-5) },
  electronFraction: { ye: times(1) },
};

function columnOf(name: string, rows: readonly Line[], width: number, index: number, read: Reader): number[] {
  return rows.map(({ number, words }) => {
    if (words.length !== width)
      throw new InputError(
        `${name}, line ${number}: it has ${words.length} values, where the others have ${width}. Correct it.`,
      );
    const value = read(parseNumber(words[index]));
    if (!Number.isFinite(value))
      throw new InputError(`${name}, line ${number}: ${quote(words[index])} is no usable number. Correct it.`);
    return value;
  });
}

/** Its zones run from the surface inwards. Radius and velocity belong to a zone's outer edge, and the rest to its middle. */
function fromMesa(name: string, lines: readonly Line[], header: number): Progenitor {
  const [labels, rows] = [lines[header].words.map((word) => word.toLowerCase()), lines.slice(header + 1).reverse()];
  const declared = lines
    .slice(0, header)
    .flatMap(({ words }, i) =>
      words.includes("num_zones") ? [Number(lines[i + 1].words[words.indexOf("num_zones")])] : [],
    )[0];
  if (declared > rows.length)
    throw new InputError(`${name} announces ${declared} zones, but has ${rows.length}. It may be cut short.`);
  const [radius, density, temperature, velocity, electronFraction] = Object.entries(MESA).map(([key, choices]) => {
    const label = Object.keys(choices).find((each) => labels.includes(each));
    if (label) return columnOf(name, rows, labels.length, labels.indexOf(label), choices[label]);
    throw new InputError(
      `${name} has no column for the ${key}. Add ${Object.keys(choices).join(" or ")} to MESA's profile_columns.list.`,
    );
  });
  const middles = (edges: readonly number[]): number[] => edges.map((edge, i) => 0.5 * (edge + (edges[i - 1] ?? 0)));
  return { radius: middles(radius), density, temperature, velocity: middles(velocity), electronFraction };
}

/** A count, and then for each zone from the centre: its number, m, r, T in kelvin, ρ, v, Yₑ and Ω, in cgs units. */
function fromShort(name: string, [{ words }, ...rows]: readonly Line[]): Progenitor {
  if (Number(words[0]) !== rows.length)
    throw new InputError(`${name} announces ${quote(words[0])} zones, but has ${rows.length}. It may be cut short.`);
  const width = Math.max(rows[0]?.words.length ?? 0, 7);
  const [radius, temperature, density, velocity, electronFraction] = [1e-5, MEV_PER_KELVIN, 1, 1e-5, 1].map(
    (factor, k) => columnOf(name, rows, width, k + 2, times(factor)),
  );
  return { radius, density, temperature, velocity, electronFraction };
}

export async function readProgenitor(input: Input): Promise<Progenitor> {
  const lines: Line[] = [];
  forEachLine(isFolder(input) ? "" : decodeText(input.name, await readWhole(input, LARGEST_FILE)), (line, number) => {
    const text = line.trim();
    if (text && !/^[#!]/.test(text)) lines.push({ number, words: text.split(/\s+/) });
    if (lines.length > MOST_ZONES)
      throw new InputError(`${input.name}: a progenitor may have at most ${MOST_ZONES} zones. Thin it out.`);
  });
  const header = lines
    .slice(0, 10)
    .findIndex(({ words }) => words.some((word) => Object.hasOwn(MESA.density, word.toLowerCase())));
  if (header >= 0) return fromMesa(input.name, lines, header);
  if (lines[0]?.words.length === 1) return fromShort(input.name, lines);
  throw new InputError(
    `${input.name} is neither a profile of MESA nor one in the short format of GR1D. Check the path.`,
  );
}
