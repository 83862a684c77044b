/** A solved slice in HDF5. docs/slices.md describes the file. */

import type { File } from "h5wasm";
import { InputError } from "../../core/errors.js";
import { quote } from "../../core/text.js";
import { segmentCount } from "../../physics/eos/segments.js";
import { type BinarySettings, binarySlice, isWholeBinary } from "../../physics/initial-data/binary/slice.js";
import { MOST_NODES } from "../../physics/initial-data/punctures/request.js";
import { type PunctureSettings, punctureSlice } from "../../physics/initial-data/punctures/slice.js";
import { type ShellSettings, shellSlice } from "../../physics/initial-data/shell/slice.js";
import { countStarFields, type StarSettings, starSlice } from "../../physics/rotating/slice.js";
import type { Slice, Stored } from "../../physics/spacetime/slice.js";
import { fnv1a } from "./checksum.js";
import { isDataset, isHdf5, readHdf5, textAttribute, writeHdf5 } from "./hdf5.js";
import { type Input, isFolder } from "./input.js";
import { writeAttributes } from "./results/hdf5.js";

const FORMAT = "hartle-solution";
const FORMAT_VERSION = 2;
const MOST_NUMBERS = 2 ** 24;

type Arrays = Stored["arrays"];

const isCount = (value: number, most: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;

/** The names of its arrays, and the slice, unless their sizes contradict the settings. */
const KINDS: Readonly<Record<string, readonly [string[], (settings: never, arrays: Arrays) => Slice | false]>> = {
  punctures: [
    ["u"],
    (settings: PunctureSettings, { u }) =>
      [4, 5, 6, 7].includes(settings.dimension) &&
      MOST_NODES.every((most, d) => isCount(settings.resolution[d], most)) &&
      u.length === settings.resolution.reduce((all, count) => all * count) &&
      punctureSlice(settings, u),
  ],
  shell: [
    ["unknowns"],
    (settings: ShellSettings, { unknowns }) =>
      isCount((unknowns.length - 3) / 8, 256) && shellSlice(settings, unknowns),
  ],
  binary: [
    ["values"],
    (settings: BinarySettings, { values }) => isWholeBinary(settings, values) && binarySlice(settings, values),
  ],
  "rotating-star": [
    ["surfaces", "fields", "segments", "composition"],
    (settings: StarSettings, { surfaces, fields, segments, composition }) =>
      [settings.phases, settings.inside, settings.outside, settings.polar].every((count) => isCount(count, 256)) &&
      surfaces.length === settings.phases * settings.polar &&
      fields.length ===
        countStarFields(settings) * settings.polar * (settings.phases * settings.inside + settings.outside) &&
      isCount(segmentCount(segments), MOST_NUMBERS) &&
      starSlice(settings, { surfaces, fields, segments, composition }),
  ],
};

/** Of the settings and then the arrays. HDF5 itself would not notice a damaged number. */
function computeChecksum(settings: string, arrays: readonly Float64Array[]): number {
  return fnv1a([new TextEncoder().encode(settings), ...arrays]);
}

export function encodeSolution(
  { kind, settings, arrays }: Stored,
  provenance: Readonly<Record<string, unknown>>,
): Promise<Uint8Array> {
  const [names] = KINDS[kind];
  const text = JSON.stringify(settings);
  const checksum = computeChecksum(
    text,
    names.map((name) => arrays[name]),
  );
  return writeHdf5((file) => {
    writeAttributes(file, {
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      ...provenance,
      kind,
      settings: text,
      checksum,
    });
    for (const name of names) if (arrays[name].length > 0) file.create_dataset({ name, data: arrays[name] });
  });
}

function sliceIn(name: string, file: File): Slice {
  const text = (key: string): string => textAttribute(file, key)?.[0] ?? "";
  if (text("format") !== FORMAT) throw notASolution(name);
  const version = Number(file.attrs.formatVersion?.value);
  const kind = text("kind");
  if (version > FORMAT_VERSION || !Object.hasOwn(KINDS, kind))
    throw new InputError(
      `${name} holds ${quote(kind)} in version ${version} of the format, which is from a later Hartle. Upgrade to read it.`,
    );
  const damaged = new InputError(`${name} is damaged, or has been edited. Solve and save it again.`);
  const [names, restore] = KINDS[kind];
  const arrays = names.map((key) => {
    const dataset = file.get(key);
    // An empty array is not written, and the first version had no composition. The checksum notices any other loss.
    if (!dataset) return new Float64Array(0);
    const values =
      isDataset(dataset) && dataset.shape?.length === 1 && dataset.shape[0] <= MOST_NUMBERS && dataset.value;
    if (!(values instanceof Float64Array)) throw damaged;
    return values;
  });
  const isWhole = computeChecksum(text("settings"), arrays) === Number(file.attrs.checksum?.value);
  const slice =
    isWhole &&
    restore(JSON.parse(text("settings")) as never, Object.fromEntries(names.map((key, k) => [key, arrays[k]])));
  if (!slice) throw damaged;
  return slice;
}

function notASolution(name: string): InputError {
  return new InputError(
    `${name} is not a saved solution. Make one with --save; the file of --out has only its numbers.`,
  );
}

export async function readSolution(input: Input): Promise<Slice> {
  if (isFolder(input) || !(await isHdf5(input))) throw notASolution(input.name);
  return readHdf5(input, (file) => sliceIn(input.name, file));
}
