/** The stable stars of many equations of state in one call, for samplers. */

import { type Chunk, InputError, resolve, type Schema, type Values } from "../../core/index.js";
import {
  loadMatter,
  loadModelEnsemble,
  loadPosterior,
  loadTemplate,
  loadTheory,
  namesModel,
  tableTemplate,
} from "../../io/index.js";
import { concatenate } from "../../numerics/index.js";
import type { Ensemble } from "../../physics/eos/index.js";
import {
  CURVE_PREFIX,
  QUANTITIES_AT_MASS,
  type QuantityAtMass,
  remarksIn,
  requireNoTheory,
  requireQuantities,
  solveMembers,
  underTheory,
} from "../../physics/stars/index.js";
import type { Settings } from "../commands/delivery.js";
import type { Host } from "../commands/job.js";
import { MATTER_FLAGS } from "../commands/matter-flags.js";
import { TOLERANCE } from "../commands/stars.js";
import { THEORY_FLAGS } from "../commands/theory-flags.js";

const PARAMETERS = {
  eos: { type: "text", list: true, argument: "eos", required: true, help: "models or tables" },
  /** The columns of the array of parameters, if one is given. */
  width: { type: "integer", minimum: 1, help: "" },
  count: { type: "integer", minimum: 2, maximum: 10000, default: 100, help: "the stars in each curve" },
  mass: { type: "number", list: true, positive: true, help: "the masses of the stars, in place of a curve" },
  observables: { type: "text", list: true, choices: QUANTITIES_AT_MASS, help: "further quantities of each star" },
  branch: { type: "integer", minimum: 0, help: "the stable branch on which the masses lie" },
  tolerance: TOLERANCE,
  ...THEORY_FLAGS,
  ...MATTER_FLAGS,
} as const satisfies Schema;

const MOST_STARS = 5e7;
const AT_ONCE = 200;
const SCALARS = ["maximumMass", "radius14", "lambda14", "causal"];
const CURVES = ["centralEnergyDensity", "mass", "radius", "lambda", "branch"] as const;

async function loadNamed(values: Values<typeof PARAMETERS>, host: Host): Promise<Ensemble> {
  const { eos } = values;
  const isFile = eos.length === 1 && (await host.status(eos[0])) && !(await namesModel(eos[0], host));
  const posterior = isFile && (await loadPosterior(await host.open(eos[0]), { ...values, count: undefined }, host));
  if (posterior) return posterior;
  const build: Ensemble["build"] = async (index) => (await loadMatter(eos[index], values, host)).eos;
  return { count: eos.length, parameters: [], notes: [], valuesOf: () => [], build, openInputs: async () => undefined };
}

async function loadMembers(values: Values<typeof PARAMETERS>, numbers: Float64Array, host: Host): Promise<Ensemble> {
  const { eos, width } = values;
  const theory = await loadTheory(values, host);
  const under = (members: Ensemble): Ensemble => (theory ? underTheory(members, theory) : members);
  if (width === undefined) {
    if (theory?.ranges.length)
      throw new InputError(`${theory.ranges[0].name} is a range, which marks a column of parameters. Give those too.`);
    const named = await loadNamed(values, host);
    if (theory) requireNoTheory(named, eos[0], theory);
    return under(named);
  }
  const template = (await namesModel(eos[0], host)) ? await loadTemplate(eos[0], host) : tableTemplate(eos[0]);
  const names = [...template.ranges, ...(theory?.ranges ?? [])].map(({ name }) => name);
  if (names.length !== width)
    throw new InputError(
      `the parameters have ${width} columns, but the model has ${names.length} ranges (${names.join(", ")}). Write a range, such as B=50..90, for each column.`,
    );
  const valuesOf = (index: number): number[] => [...numbers.subarray(index * width, (index + 1) * width)];
  return under(await loadModelEnsemble(template, { count: numbers.length / width, notes: [], valuesOf }, values, host));
}

/** The numbers are the scalars of all members, and then the curves of those that did not fail. */
export async function solveFamilies(
  given: Settings,
  numbers: Float64Array,
  host: Host,
): Promise<[object, Float64Array[]]> {
  const values = resolve(PARAMETERS, given);
  const members = await loadMembers(values, numbers, host);
  const { mass, branch, tolerance } = values;
  requireQuantities(members, values.observables ?? []);
  const count = mass?.length ?? values.count;
  if (branch !== undefined && !mass) throw new InputError("branch chooses among the stars of one mass. Give mass too.");
  if (members.count * count > MOST_STARS)
    throw new InputError(`one call may have at most ${MOST_STARS} stars. Ask for fewer, or use ensemble.`);
  const quantities = [...new Set([...CURVES, ...((values.observables ?? []) as QuantityAtMass[])])];
  const choice = { stars: mass ?? count, quantities, branch };
  const chunks: Chunk[] = [];
  for (let first = 0; first < members.count; first += AT_ONCE) {
    host.progress("families", first, members.count);
    chunks.push(await solveMembers(members, first, Math.min(first + AT_ONCE, members.count), tolerance, choice));
  }
  const [status, reason] = ["status", "reason"].map((key) => chunks.flatMap((chunk) => chunk[key] as string[]));
  const columns = [...SCALARS, ...quantities.map((key) => CURVE_PREFIX + key)];
  return [
    { status, reason, count, quantities, ...remarksIn(() => chunks, members), shared: members.warnings ?? [] },
    columns.map((key) => concatenate(chunks.map((chunk) => chunk[key] as Float64Array))),
  ];
}
