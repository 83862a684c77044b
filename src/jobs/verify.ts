/** `hartle verify` */
import type { TableReader } from "../../verification/check.js";
import { SOURCES } from "../../verification/index.js";
import { InputError } from "../errors/index.js";
import { quote, short } from "../errors/text.js";
import { type Column, tableOfRecords } from "../formats/results/table.js";
import { defineJob } from "./job.js";
import { loadMatter } from "./matter.js";
import { aligned, paragraphs } from "./text.js";

export interface Check {
  readonly source: string;
  readonly quantity: string;
  readonly published: number;
  readonly computed: number;
  readonly tolerance: number;
  readonly passed: boolean;
  readonly discrepancy?: string;
}

const COLUMNS: readonly Column[] = [
  { name: "source", kind: "text" },
  { name: "quantity", kind: "text" },
  { name: "published" },
  { name: "computed" },
  { name: "tolerance" },
  { name: "passed", kind: "boolean" },
  { name: "discrepancy", kind: "text" },
];

/** The quantity, the two values to as many digits as the tolerance warrants, the tolerance and the verdict. */
export function cellsOf({ quantity, published, computed, tolerance, passed, discrepancy }: Check): string[] {
  const digits = Math.min(Math.max(Math.ceil(Math.log10(Math.abs(published) / tolerance || 1)) + 1, 3), 12);
  return [
    quantity,
    short(published, digits),
    short(computed, digits),
    short(tolerance, 2),
    passed ? "passed" : discrepancy ? `differs: ${discrepancy}` : "FAILED",
  ];
}

export const job = defineJob({
  parameters: {
    full: { type: "boolean", default: false, help: "also the checks that take minutes" },
    lalTables: { type: "text", value: "DIR", help: "the folder of LALSimulation's tables, which some sources need" },
    source: { type: "text", value: "TEXT", help: "only the sources whose citation holds this text" },
  },
  async run({ full, lalTables, source = "" }, host) {
    const matching = SOURCES.filter(
      ({ citation, slow }) => (full || !slow) && citation.toLowerCase().includes(source.toLowerCase()),
    );
    const chosen = matching.filter(({ needsTables }) => !needsTables || lalTables !== undefined);
    if (matching.length === 0) {
      if (SOURCES.some(({ citation }) => citation.toLowerCase().includes(source.toLowerCase())))
        throw new InputError(`the checks of ${quote(source)} are among the slow ones. Add --full.`);
      throw new InputError(
        `no source holds ${quote(source)}. Choose from: ${[...new Set(SOURCES.map(({ citation }) => citation.split(",")[0]))].join("; ")}.`,
      );
    }
    const warnings =
      full && chosen.length < matching.length
        ? ["Sources that need LALSimulation's tables were left out. Name their folder with --lal-tables."]
        : [];
    if (lalTables !== undefined && !(await host.status(lalTables))?.folder)
      throw new InputError(
        `${quote(lalTables)} is not a folder. Name the one with the files LALSimNeutronStarEOS_*.dat.`,
      );
    const table: TableReader = async (name) => {
      const path = `${lalTables}/LALSimNeutronStarEOS_${name}.dat`;
      if (!(await host.status(path))) {
        warnings.push(`${path} is missing, so its checks were left out.`);
        return undefined;
      }
      const { eos, rows } = await loadMatter(path, { interpolation: "linear" }, host);
      return { eos, pressures: rows?.pressure };
    };
    const checks: Check[] = [];
    for (const [i, { citation, compare }] of chosen.entries()) {
      host.progress("sources", i, chosen.length);
      for (const each of await compare(table))
        checks.push({ source: citation, ...each, passed: Math.abs(each.computed - each.published) <= each.tolerance });
    }
    const passed = checks.filter((check) => check.passed).length;
    const section = (citation: string): string =>
      `${citation}\n${aligned([["  quantity", "published", "computed", "tolerance"], ...checks.filter((check) => check.source === citation).map((check) => cellsOf({ ...check, quantity: `  ${check.quantity}` }))], [0, 4])}`;
    return {
      warnings,
      summary: { passed, failed: checks.length - passed },
      table: tableOfRecords("checks", COLUMNS, checks),
      text: () =>
        paragraphs(...chosen.map(({ citation }) => section(citation)), `${passed} of ${checks.length} checks passed.`),
      failed: checks.some((check) => !check.passed && !check.discrepancy),
    };
  },
});
