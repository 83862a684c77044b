/** What the solver of a binary asks of a hole or a star. Lengths and masses are in units of the total mass. */

import type { Condition, Problem } from "../../../numerics/spectral/poisson.js";
import type { Triple } from "../../../numerics/vectors.js";
import type { Fields, Orbit } from "./fields.js";
import type { Patch } from "./patch.js";

/** A wanted angular momentum; or turning with the orbit; or, for a star, without vorticity. */
export type Spin = Triple | "corotating" | "irrotational";

export interface BodyState {
  /** Its radius in each direction. */
  readonly surface: Float64Array;
  /** The angular velocity that gives it its spin. A hole's is multiplied by its mass, so that a small one weighs no more in a step. */
  readonly rotation: Float64Array;
  /** Of a star: the potential of its velocity at the nodes within it. */
  readonly potential: Float64Array;
}

export interface Surroundings {
  readonly patch: Patch;
  readonly whole: Fields;
  readonly orbit: Orbit;
  /** Of both bodies: the factor on the `shape` of each. */
  readonly sizes: readonly number[];
  /** As it is now, if space is conformally flat around it. */
  readonly spin: Triple;
}

export interface Response {
  readonly next: BodyState;
  /** Of a hole: by how much each unknown misses its condition, in each direction. */
  readonly misses?: readonly Float64Array[];
  /** Of a star: the slope of its enthalpy along x at its centre, which vanishes on the right orbit. */
  readonly force?: number | undefined;
  /** Of a star: its enthalpy and the three components of its velocity, at the nodes within it. */
  readonly fluid?: Fields | undefined;
  /** Of a hole on a curved background: its angular momentum. */
  readonly spin?: Triple;
  readonly measures: Readonly<Record<string, number>>;
}

export interface BinaryBody {
  /** Irreducible, or that of the star alone. */
  readonly mass: number;
  /** About those that it has in the binary. */
  readonly radius: number;
  readonly rotation: Triple;
  readonly isFilled: boolean;
  /** If its surface has a fixed shape: the radius in each direction for a size of 1, and about its size if not its radius. */
  shape?(patch: Patch): Float64Array;
  readonly size?: number;
  /** The background holds the shift of its motion and its spin. */
  readonly hasKnownShift?: boolean;
  /** On its surface, for each unknown. */
  conditions(radius: number): readonly Condition[] | undefined;
  /** ψ − 1, L − 1 and the radial shift of the body alone, at a distance. */
  guess(r: number): Triple;
  /** The steepest term of the source of the shift, roughly, if its surface and its reach have these radii. */
  drift?(radius: number, reach: number): Problem["drift"];
  /** It may regularise the whole fields, and its own part of them, and returns those that the sources are to use. */
  prepare?(patch: Patch, whole: Fields, own: Fields): Fields;
  /** It adds its matter to the sources. */
  respond(state: BodyState, surroundings: Surroundings, sources: Fields): Response;
}
