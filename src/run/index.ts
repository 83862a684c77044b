/** `hartle/node`: what needs a file system. */

import type { Eos } from "../eos/eos.js";
import { GeneralTable } from "../eos/general/table.js";
import { InputError } from "../errors/index.js";
import { readGeneral } from "../formats/eos/read.js";
import { VERSION } from "../jobs/job.js";
import { loadMatter, type MatterOptions } from "../jobs/matter.js";
import type { Slice } from "../spacetime/slice.js";
import { NodeHost } from "./host.js";

export type { MatterOptions as ReadEosOptions };

/** The matter of a table in any known format, or of a model, named as on the command line. */
export async function readEos(source: string, options: MatterOptions = {}): Promise<Eos> {
  return (await loadMatter(source, options, new NodeHost())).eos;
}

/** A CompOSE folder or zip, or an HDF5 table of stellarcollapse.org. Its composition is read only if asked for. */
export async function readGeneralTable(
  path: string,
  options: { readonly composition?: boolean } = {},
): Promise<GeneralTable> {
  const wanted = options.composition ? ({ particles: "all", groups: "all" } as const) : {};
  return new GeneralTable(await readGeneral(await new NodeHost().open(path), wanted));
}

/** Saves solved punctures, a shell, or the slice of a rotating star, as HDF5. */
export async function saveSlice(path: string, slice: Slice): Promise<void> {
  const { stored } = slice;
  if (!stored) throw new InputError("only a solved slice can be saved. An exact or a custom one has nothing to store.");
  const { encodeSolution } = await import("../formats/solution.js");
  await new NodeHost().write(path, [await encodeSolution(stored, { version: VERSION })]);
}

/** What `saveSlice` or `--save` wrote. */
export async function readSlice(path: string): Promise<Slice> {
  return (await import("../formats/solution.js")).readSolution(await new NodeHost().open(path));
}
