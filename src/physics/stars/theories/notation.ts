/** A theory as the flags of the commands name it. Each of its numbers may be a range. */

import { InputError } from "../../../core/errors.js";
import { IdleOption } from "../../../core/idle-options.js";
import { toFlag } from "../../../core/schema.js";
import { quote, suggest } from "../../../core/text.js";
import type { DrawOptions, Ensemble } from "../../eos/ensemble.js";
import { drawsFrom } from "../../eos/ensemble.js";
import type { Eos } from "../../eos/eos.js";
import { parseRange, type Range } from "../../eos/models/ranges.js";
import { ANISOTROPIES, anisotropy } from "./anisotropy.js";
import type { StellarTheory } from "./definition.js";
import { scalarTensor } from "./scalar-tensor.js";
import { theoryOf, withTheory } from "./theory.js";
import { twoFluids } from "./two-fluids.js";

export interface TheoryOptions {
  /** The dark matter: a model or a table. It needs one of the next two. */
  readonly dark?: string | undefined;
  readonly darkFraction?: number | string | undefined;
  /** MeV/fm³ */
  readonly darkCentralPressure?: number | string | undefined;
  /** Such as "horvat:1" or "bowers-liang:-2..2". */
  readonly anisotropy?: string | undefined;
  /** β */
  readonly scalarTensor?: number | string | undefined;
}

export const THEORY_KEYS = ["dark", "darkFraction", "darkCentralPressure", "anisotropy", "scalarTensor"] as const;

/** Something that is fixed once each of its ranges has a value. */
export interface Template<T> {
  readonly ranges: readonly Range[];
  build(values: readonly number[]): T;
}

export interface TheoryTemplate extends Template<StellarTheory> {
  /** The flags that name it. */
  readonly text: string;
}

function parseNumber(given: number | string, name: string): Template<number> {
  const parsed = parseRange(String(given), name);
  return typeof parsed === "number"
    ? { ranges: [], build: () => parsed }
    : { ranges: [parsed], build: ([value]) => value };
}

function parseAnisotropy(text: string): Template<StellarTheory> {
  const [typed, number, ...rest] = text.split(":");
  const form = typed.trim().toLowerCase().replace(/[–_ ]/g, "-");
  const forms = Object.keys(ANISOTROPIES);
  if (!forms.includes(form) || number === undefined || rest.length > 0)
    throw new InputError(
      `--anisotropy is ${quote(text)}.${forms.includes(form) ? "" : suggest(form, forms)} Write it like horvat:1 or bowers-liang:-2.`,
      { parameter: "anisotropy" },
    );
  const { ranges, build } = parseNumber(number, "anisotropy");
  return { ranges, build: (values) => anisotropy(form as keyof typeof ANISOTROPIES, build(values)) };
}

function parseDark({ darkFraction, darkCentralPressure }: TheoryOptions, dark: Template<Eos>): Template<StellarTheory> {
  const given = darkFraction ?? darkCentralPressure;
  if (given === undefined || (darkFraction !== undefined && darkCentralPressure !== undefined))
    throw new InputError("--dark needs either --dark-fraction or --dark-central-pressure. Give one.", {
      parameter: "darkFraction",
    });
  const isFraction = darkFraction !== undefined;
  const amount = parseNumber(given, isFraction ? "darkFraction" : "darkCentralPressure");
  return {
    ranges: [...dark.ranges.map((range) => ({ ...range, name: `dark.${range.name}` })), ...amount.ranges],
    build: (values) =>
      twoFluids({
        dark: dark.build(values),
        [isFraction ? "fraction" : "centralPressure"]: amount.build(values.slice(dark.ranges.length)),
      }),
  };
}

function parseScalarTensor(beta: number | string): Template<StellarTheory> {
  const { ranges, build } = parseNumber(beta, "scalarTensor");
  return { ranges, build: (values) => scalarTensor(build(values)) };
}

/** Undefined if the options name none. `dark` is the matter that `options.dark` names. */
export function parseTheory(options: TheoryOptions, dark: Template<Eos> | undefined): TheoryTemplate | undefined {
  const given = THEORY_KEYS.filter((key) => options[key] !== undefined);
  if (given.length === 0) return undefined;
  const kinds = given.filter((key) => !/^dark./.test(key));
  if (kinds.length > 1)
    throw new InputError(`${kinds.map(toFlag).join(" and ")} cannot be combined. Give one.`, { parameter: kinds[1] });
  if (!dark && given[0].startsWith("dark"))
    throw new IdleOption(given[0], "it needs the dark matter. Name that, as in --dark fermion-gas:mass=500");
  const template = dark
    ? parseDark(options, dark)
    : options.anisotropy === undefined
      ? parseScalarTensor(options.scalarTensor as number | string)
      : parseAnisotropy(options.anisotropy);
  // A range that goes past a limit is refused here, and not draw by draw.
  for (const end of ["low", "high"] as const)
    template.build(template.ranges.map((range) => (range.shape === "normal" ? middle(range) : range[end])));
  return { ...template, text: given.map((key) => `${toFlag(key)} ${options[key]}`).join(" ") };
}

function middle({ low, high }: Range): number {
  return 0.5 * (low + high);
}

/** Refuses another theory for the samples of a posterior that has one. `source` names them. */
export function requireNoTheory(members: Ensemble, source: string, { text }: TheoryTemplate): void {
  const { title } = theoryOf(members);
  if (title) throw new InputError(`${source} was sampled with ${title}, and keeps it. Leave out ${text}.`);
}

/** Members that have a value for each range of the theory, after their own. */
export function underTheory(members: Ensemble, { ranges, build, text }: TheoryTemplate): Ensemble {
  const own = members.parameters.length;
  const usual = build(ranges.map(middle));
  return {
    ...members,
    parameters: [...members.parameters, ...ranges.map(({ name }) => name)],
    theory: { ...usual, name: text },
    notes: [...members.notes, `The stars are those of ${text}.`],
    build(index, values, tolerance) {
      const theory = ranges.length > 0 ? build(values.slice(own)) : usual;
      const matter = members.build(index, values.slice(0, own), tolerance);
      return matter instanceof Promise ? matter.then((eos) => withTheory(eos, theory)) : withTheory(matter, theory);
    },
  };
}

/** The same, where the ranges of the theory are drawn with those of a model, or for one equation of state. */
export async function drawTheory(members: Ensemble, theory: TheoryTemplate, options: DrawOptions): Promise<Ensemble> {
  if (theory.ranges.length === 0) return underTheory(members, theory);
  if (!members.ranges && members.count > 1)
    throw new InputError(
      `${theory.ranges[0].name} is a range, which needs one equation of state or a model with ranges. Give it one value.`,
      { parameter: theory.ranges[0].name },
    );
  const draws = drawsFrom([...(members.ranges ?? []), ...theory.ranges], options);
  if (members.ranges) return underTheory({ ...members, ...draws, notes: members.notes }, theory);
  const eos = await members.build(0, members.valuesOf(0));
  const { notes, warnings } = eos;
  return underTheory({ ...draws, parameters: [], isOneMatter: true, notes, warnings, build: () => eos }, theory);
}
