/** Runs the sources, a chunk for each, and judges their comparisons. */

import { type Batch, type Chunk, mapBatch, type ParallelOptions } from "../src/core/batch.js";
import type { Remarks } from "../src/core/diagnostics.js";
import { InputError } from "../src/core/errors.js";
import { clamp } from "../src/core/numbers.js";
import { toFlag } from "../src/core/schema.js";
import { quote, short } from "../src/core/text.js";
import type { Files } from "../src/io/files.js";
import { loadMatter } from "../src/io/matter.js";
import type { Comparison, Kind, Source, TableReader } from "./check.js";
import { ALL_SOURCES } from "./sources.js";

export interface VerifyOptions extends ParallelOptions {
  /** Also the sources that take minutes. */
  readonly full?: boolean | undefined;
  /** With `full`: leave out those that take over three minutes. */
  readonly skipLong?: boolean | undefined;
  /** The folders of LALSimulation's and of FUKA's tables, which some sources need. */
  readonly lalTables?: string | undefined;
  readonly fukaTables?: string | undefined;
  /** Only the sources whose citation holds this text. */
  readonly source?: string | undefined;
}

/** LALSimulation's are interpolated linearly, as in the papers that used them. */
const TABLES = {
  lalTables: {
    owner: "LALSimulation",
    file: (name: string) => `LALSimNeutronStarEOS_${name}.dat`,
    interpolation: "linear",
  },
  fukaTables: { owner: "FUKA", file: (name: string) => `${name}.lorene`, interpolation: "cubic" },
} as const;
type Tables = keyof typeof TABLES;

function tablesOf({ needsTables }: Source): Tables | undefined {
  return needsTables === true ? "lalTables" : needsTables;
}

export interface Check extends Comparison {
  readonly source: string;
  readonly kind: Kind;
  readonly passed: boolean;
}

export interface Verification extends Remarks {
  readonly checks: readonly Check[];
  readonly passed: number;
  /** Whether every check passed, or is a known miss within its bound. */
  readonly isSound: boolean;
}

/** A NaN is within nothing. */
function isWithin({ computed, published }: Comparison, limit: number): boolean {
  return Number.isFinite(computed) && Math.abs(computed - published) <= limit;
}

export function isAcceptable(check: Check): boolean {
  return check.passed || isWithin(check, check.bound ?? -1);
}

/** The quantity, its kind, the two values to as many digits as the tolerance warrants, the tolerance and the verdict. */
export function formatCheck(check: Check): string[] {
  const { quantity, kind, published, computed, tolerance, passed, discrepancy, bound = 0 } = check;
  const digits = clamp(Math.ceil(Math.log10(Math.abs(published) / tolerance || 1)) + 1, 3, 12);
  return [
    quantity,
    kind,
    short(published, digits),
    short(computed, digits),
    short(tolerance, 2),
    passed ? "passed" : isAcceptable(check) ? `known miss, within ${short(bound, 2)}: ${discrepancy}` : "FAILED",
  ];
}

function matchingSources({ full, skipLong, source = "" }: VerifyOptions): Source[] {
  if (skipLong && !full) throw new InputError("--skip-long is for --full. Add that, or leave it out.");
  const named = ALL_SOURCES.filter(({ citation }) => citation.toLowerCase().includes(source.toLowerCase()));
  if (named.length === 0)
    throw new InputError(
      `no source holds ${quote(source)}. Choose from: ${[...new Set(ALL_SOURCES.map(({ citation }) => citation.split(/[,:]/)[0]))].join("; ")}.`,
    );
  const matching = named.filter(({ slow, long }) => (full || !slow) && !(skipLong && long));
  if (matching.length === 0)
    throw new InputError(
      `the checks of ${quote(source)} are among the ${full ? "long ones. Leave out --skip-long" : "slow ones. Add --full"}.`,
    );
  return matching;
}

async function chooseSources(options: VerifyOptions, files: Files): Promise<{ chosen: Source[]; warnings: string[] }> {
  let chosen = matchingSources(options);
  const warnings: string[] = [];
  for (const key of Object.keys(TABLES) as Tables[]) {
    const { owner, file } = TABLES[key];
    const folder = options[key];
    const others = chosen.filter((source) => tablesOf(source) !== key);
    if (folder === undefined) {
      if (others.length < chosen.length)
        warnings.push(`Sources that need ${owner}'s tables were left out. Name their folder with ${toFlag(key)}.`);
      chosen = others;
    } else if (!(await files.status(folder))?.folder)
      throw new InputError(`${quote(folder)} is not a folder. Name the one with the files ${file("*")}.`);
  }
  if (chosen.length === 0) throw new InputError(`no check is left. ${warnings.join(" ")}`);
  return { chosen, warnings };
}

async function runSource(source: Source, options: VerifyOptions, files: Files): Promise<Chunk> {
  const { citation, kind, compare } = source;
  const warnings: string[] = [];
  const table: TableReader = async (name) => {
    const key = tablesOf(source) ?? "lalTables";
    const { file, interpolation } = TABLES[key];
    const path = `${options[key]}/${file(name)}`;
    if (!(await files.status(path))) {
      warnings.push(`${path} is missing, so its checks were left out.`);
      return undefined;
    }
    const { eos, rows } = await loadMatter(path, { interpolation }, files);
    return { eos, pressures: rows?.pressure };
  };
  const comparisons = await compare(table);
  return {
    checks: comparisons.map((each) =>
      JSON.stringify({ source: citation, kind, ...each, passed: isWithin(each, each.tolerance) }),
    ),
    // JSON has no NaN.
    computed: Float64Array.from(comparisons, ({ computed }) => computed),
    source: [citation],
    warnings,
  };
}

function unpackChecks({ checks, computed }: Chunk): Check[] {
  return (checks as string[]).map((text, i) => ({ ...JSON.parse(text), computed: computed[i] }));
}

function describeSource(chunk: Chunk): string {
  const checks = unpackChecks(chunk);
  const missed = checks.filter(({ passed }) => !passed);
  const verdicts = missed.map((check) => ` ${isAcceptable(check) ? "Known miss" : "FAILED"}: ${check.quantity}.`);
  return `${chunk.source[0]}: ${checks.length - missed.length} of ${checks.length} passed.${verdicts.join("")}`;
}

export async function verificationBatch(options: VerifyOptions, files: Files): Promise<Batch & { warnings: string[] }> {
  const { chosen, warnings } = await chooseSources(options, files);
  return {
    warnings,
    items: chosen.length,
    chunkSize: 1,
    variant: "verify-1",
    revision: 3,
    ...(options.full && { describe: describeSource }),
    compute: (index) => runSource(chosen[index], options, files),
  };
}

export async function verify(options: VerifyOptions, files: Files): Promise<Verification> {
  const batch = await verificationBatch(options, files);
  const chunks = [...(await mapBatch(batch, options))()];
  const checks = chunks.flatMap(unpackChecks);
  return {
    checks,
    passed: checks.filter(({ passed }) => passed).length,
    isSound: checks.every(isAcceptable),
    notes: [],
    warnings: [...batch.warnings, ...chunks.flatMap(({ warnings }) => warnings as string[])],
  };
}
