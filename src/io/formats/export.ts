/** A slice as the file that reader/hartle_reader.c evaluates. docs/evolution-codes.md describes it. */
import { InputError } from "../../core/errors.js";
import { SOLAR_MASS_KM } from "../../core/units.js";
import { concatenate } from "../../numerics/allocation.js";
import { coordinates } from "../../numerics/compiler/index.js";
import { INSTRUCTIONS, makeProgram } from "../../numerics/compiler/reader/program.js";
import type { Data } from "../../numerics/compiler/readings.js";
import { COMPOSITION, requireFourDimensions, type Slice } from "../../physics/spacetime/slice.js";
import { fnv1a } from "./checksum.js";

const MAGIC = "HARTLEID";
export const EXPORT_VERSION = 1;

/** Their places here are their codes in the file. */
const DATA: readonly Data["kind"][] = ["table", "expansion", "pieces"];
const BODIES = ["hole", "star", "shell"];
const OPERANDS = 5;
const MATTER_COLUMNS = ["rho", "eps", "press", ...COMPOSITION] as const;

type Numbers = ArrayLike<number>;

/** Its length in numbers, and its bytes with at least one zero after them. */
function encodeText(text: string): Numbers[] {
  const bytes = new TextEncoder().encode(text);
  const padded = new Float64Array(Math.floor(bytes.length / 8) + 1);
  new Uint8Array(padded.buffer).set(bytes);
  return [[padded.length], padded];
}

function encodeData(data: Data): Numbers[] {
  const head = [DATA.indexOf(data.kind), data.fields];
  if (data.kind === "table") return [head, [data.rows, data.columns], data.values];
  if (data.kind === "pieces") return [head, [data.starts.length, data.terms], data.starts, data.values];
  const { radial, polar, waves, values } = data;
  return [
    head,
    [radial.length, polar.length, waves.length],
    radial,
    polar,
    waves.flatMap(({ order, phase }) => [order, phase]),
    values,
  ];
}

function encodeBody(slice: Slice, index: number): Numbers[] {
  const { kind, centre, radius } = slice.bodies[index];
  const { baryonMass = 0, massPerBaryon = 0, columns = {} } = slice.matter?.(index) ?? {};
  const rows = columns.rho?.length ?? 0;
  const table = MATTER_COLUMNS.map((name) => columns[name] ?? new Float64Array(rows));
  return [[BODIES.indexOf(kind), ...centre, radius, baryonMass, massPerBaryon, rows], ...table];
}

export function encodeExport(slice: Slice, provenance: Readonly<Record<string, unknown>>): Uint8Array {
  requireFourDimensions(slice, "an export");
  if (!slice.describe)
    throw new InputError("only a saved solution or a Kerr hole can be exported. Sample this slice on a grid.");
  const place = coordinates();
  const { registers, instructions, data, outputs } = makeProgram(slice.describe(place), place);
  const numbers = concatenate([
    [0, EXPORT_VERSION, 0, slice.fields.includes("rho") ? SOLAR_MASS_KM : 0],
    ...encodeText(JSON.stringify(provenance)),
    [slice.bodies.length],
    ...slice.bodies.flatMap((_, k) => encodeBody(slice, k)),
    [data.length],
    ...data.flatMap(encodeData),
    [registers, instructions.length],
    instructions.flatMap(({ kind, target, detail, operands }) => [
      ...[INSTRUCTIONS.indexOf(kind), target, detail],
      ...Array.from({ length: OPERANDS }, (_, k) => operands[k] ?? 0),
    ]),
    [slice.fields.length],
    ...slice.fields.flatMap((name, k) => [[outputs[k]], ...encodeText(name)]),
    [0],
  ]);
  const bytes = new Uint8Array(numbers.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  numbers[2] = numbers.length;
  numbers[numbers.length - 1] = fnv1a([numbers.subarray(0, -1)]);
  return bytes;
}
