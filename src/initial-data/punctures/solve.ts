/** Bowen–York data for one or two holes. */
import { short } from "../../errors/text.js";
import { cross, type Triple, tripleOf } from "../../numerics/vectors.js";
import { positionOf } from "./bowen-york.js";
import type { Resolution } from "./grid.js";
import { type Rung, refine, USUAL_TOLERANCE } from "./refine.js";
import { type PunctureOptions, requestOf } from "./request.js";
import { type PunctureSlice, punctureSlice } from "./slice.js";

export interface Punctures extends PunctureSlice {
  readonly admMass: number;
  /** The ADM mass of the far end of each hole. */
  readonly punctureMasses: readonly number[];
  readonly bareMasses: readonly number[];
  readonly momentum: Triple;
  /** About the origin. */
  readonly angularMomentum: Triple;
  /** The estimated relative error of ψ and the masses. */
  readonly error: number;
  readonly resolution: Resolution;
  /** Each grid on the way. */
  readonly convergence: readonly Rung[];
  readonly warnings: readonly string[];
}

export function solvePunctures(options: PunctureOptions): Punctures {
  const [{ binary, grid, u, lifts, admMass }, convergence] = refine(requestOf(options), options);
  const { mapping, resolution } = grid;
  const holes = binary.holes.slice(0, options.holes.length);
  const error = convergence[convergence.length - 1].change;
  const isShort = !options.resolution && options.tolerance === undefined && error > USUAL_TOLERANCE;
  return {
    ...punctureSlice({ ...binary, mapping, resolution, lifts, admMass }, u),
    admMass,
    punctureMasses: holes.map(({ bareMass }, k) => bareMass * lifts[k]),
    bareMasses: holes.map(({ bareMass }) => bareMass),
    momentum: tripleOf((i) => holes.reduce((sum, { momentum }) => sum + momentum[i], 0)),
    angularMomentum: tripleOf((i) =>
      holes.reduce((sum, { momentum, spin }, k) => sum + spin[i] + cross(positionOf(binary, k), momentum)[i], 0),
    ),
    error,
    resolution,
    convergence,
    warnings: isShort ? [`The finest grid leaves a relative error of about ${short(error, 1)}.`] : [],
  };
}
