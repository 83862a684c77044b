/** The stable stars of many equations of state in one call, for samplers. */
import { parseModel } from "../../eos/models/notation.js";
import { InputError } from "../../errors/index.js";
import type { Chunk } from "../../formats/results/chunk.js";
import type { Settings } from "../../jobs/delivery.js";
import { type Members, ofModel } from "../../jobs/ensemble/members.js";
import { CURVE_PREFIX, solveMembers } from "../../jobs/ensemble/solve.js";
import type { Host } from "../../jobs/job.js";
import { loadMatter } from "../../jobs/matter.js";
import { MATTER_FLAGS } from "../../jobs/matter-flags.js";
import { resolve, type Schema, type Values } from "../../jobs/parameters.js";
import { TOLERANCE } from "../../jobs/stars.js";
import { concatenate } from "../../numerics/allocation.js";

const PARAMETERS = {
  eos: { type: "text", list: true, argument: "eos", required: true, help: "models or tables" },
  /** The columns of the array of parameters, if one is given. */
  width: { type: "integer", minimum: 1, help: "" },
  count: { type: "integer", minimum: 2, maximum: 10000, default: 100, help: "the stars in each curve" },
  tolerance: TOLERANCE,
  ...MATTER_FLAGS,
} as const satisfies Schema;

const MOST_STARS = 5e7;
const AT_ONCE = 200;
const SCALARS = ["maximumMass", "radius14", "lambda14", "causal"];
const CURVES = ["centralEnergyDensity", "mass", "radius", "lambda", "branch"];

async function membersOf(values: Values<typeof PARAMETERS>, numbers: Float64Array, host: Host): Promise<Members> {
  const { eos, width } = values;
  if (width === undefined) {
    const build: Members["build"] = async (index) => (await loadMatter(eos[index], values, host)).eos;
    return {
      count: eos.length,
      parameters: [],
      notes: [],
      valuesOf: () => [],
      build,
      openInputs: async () => undefined,
    };
  }
  const template = parseModel(eos[0]);
  const names = template.ranges.map(({ name }) => name);
  if (names.length !== width)
    throw new InputError(
      `the parameters have ${width} columns, but the model has ${names.length} ranges (${names.join(", ")}). Write a range, such as B=50..90, for each column.`,
    );
  const valuesOf = (index: number): number[] => [...numbers.subarray(index * width, (index + 1) * width)];
  return ofModel(template, { count: numbers.length / width, notes: [], valuesOf }, values, host);
}

/** The numbers are the scalars of all members, and then the curves of those that did not fail. */
export async function solveFamilies(
  given: Settings,
  numbers: Float64Array,
  host: Host,
): Promise<[object, Float64Array[]]> {
  const values = resolve(PARAMETERS, given);
  const members = await membersOf(values, numbers, host);
  if (members.count * values.count > MOST_STARS)
    throw new InputError(`one call may have at most ${MOST_STARS} stars. Ask for fewer, or use ensemble.`);
  const chunks: Chunk[] = [];
  for (let first = 0; first < members.count; first += AT_ONCE) {
    host.progress("families", first, members.count);
    chunks.push(
      await solveMembers(members, first, Math.min(first + AT_ONCE, members.count), values.tolerance, values.count),
    );
  }
  const [status, reason] = ["status", "reason"].map((key) => chunks.flatMap((chunk) => chunk[key] as string[]));
  const columns = [...SCALARS, ...CURVES.map((key) => CURVE_PREFIX + key)];
  return [
    { status, reason, count: values.count },
    columns.map((key) => concatenate(chunks.map((chunk) => chunk[key] as Float64Array))),
  ];
}
