/** What the code for families asks of a theory of stars. General relativity is one such theory. */

import type { InputError } from "../../../core/errors.js";
import type { Eos } from "../../eos/eos.js";
import type { EndOptions, StableBranch } from "../branches.js";
import type { Interpolant } from "../interpolant.js";
import type { Sample, SampleOptions } from "../samples.js";
import type { ScanOptions } from "../scan.js";
import type { Solved, StarAccuracy } from "../solve.js";

/** A curve, as far as its scan has found it. */
export interface ScannedCurve {
  readonly eos: Eos;
  readonly tolerance: number;
  /** By rising central enthalpy. */
  readonly samples: readonly Sample[];
  readonly branches: readonly StableBranch[];
}

export type StarReader = Pick<Interpolant, "stars">;

export interface Theory {
  /** In messages, such as "a Horvat anisotropy of 1". */
  readonly name: string;
  /** The same in titles, which do not mention general relativity. */
  readonly title: string | undefined;
  /** The quantities that each of its stars has, whatever is asked for. */
  readonly own: readonly string[];
  /** The one that is 0 in an ordinary star, if that solves its equations too. */
  readonly departure: string | undefined;
  /** Whether unstable stars lie between its neutron stars and its white dwarfs. */
  readonly setsDwarfsApart: boolean;
  /** Rounding allows a star no smaller relative error. */
  readonly finestTolerance: number;
  /** A family takes milliseconds, so that a batch can pause between two. */
  readonly isQuick: boolean;
  /** Whether its stars have this quantity, or their "interior". */
  has(key: string): boolean;
  /** The stars with these central enthalpies. An observable that it lacks is NaN. */
  solve(eos: Eos, enthalpies: ArrayLike<number>, accuracy: StarAccuracy): Solved;
  /** The same with the tangent of the curve. */
  sample(
    eos: Eos,
    enthalpies: readonly number[],
    tolerance: number,
    slopeTolerance: number,
    options?: SampleOptions,
  ): Sample[];
  /** Samples that show every turn of the curve, by rising central enthalpy. They may begin below `lightestWanted` M☉. */
  scan(eos: Eos, lightestWanted: number, options?: ScanOptions): Sample[];
  /** Samples of the unstable stars above the last of a scan, as far as there are any. */
  scanAbove(eos: Eos, last: number): Sample[];
  findBranches(eos: Eos, samples: readonly Sample[], tolerance: number, options?: EndOptions): StableBranch[];
  /** What gives the stars of a sequence, if the samples of its scan are no nodes. */
  sequenceReader?(curve: ScannedCurve): StarReader | undefined;
  /** Whether a star that is on no branch is stable, as a dwarf may be. */
  isStableApart(curve: ScannedCurve, h: number): boolean;
  /** Turns the errors of `solve` into those that are printed. The search for the centres has `spent` a part of the tolerance. */
  finishErrors(stars: Pick<Solved, "error" | "centralEnergyDensity">, tolerance: number, spent: number): void;
  /** The refusal of matter that has no stable star. */
  noStableStars(eos: Eos): InputError;
}
