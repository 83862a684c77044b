/** How to define a theory of static stars beyond one perfect fluid in general relativity. */

import { InputError } from "../../../core/errors.js";
import type { Eos } from "../../eos/eos.js";
import type { Problem } from "../kernel/adaptive/integrator.js";
import type { Place } from "../kernel/adaptive/tangents.js";

/** What is left to choose at the centre, beside the enthalpy: the `u` of the equations. It is never negative. */
export interface Unknown {
  /** Near the right one for this central enthalpy. If `isFixed`, it is the value. */
  guess(centralEnthalpy: number): number;
  readonly most: number;
  /** Otherwise it is moved until the `miss` of `surface`, which must rise with it, vanishes. */
  readonly isFixed?: boolean;
  /** Where the miss is positive even at 0, the star with 0 is the solution. */
  readonly mayVanish?: boolean;
}

/** d ln(result)/d ln(central enthalpy), and the same for the unknown. */
export type Slopes = (result: string) => readonly [byEnthalpy: number, byUnknown: number];

export interface StellarTheory extends Pick<Problem, "equations" | "constants" | "centre" | "jump"> {
  /** In titles and messages, such as "Horvat anisotropy of 1". */
  readonly name: string;
  /** A second fluid, whose central enthalpy is the unknown. */
  readonly second?: Eos;
  readonly unknown?: Unknown;
  /** Those of the ordinary star that `surface` gives. `mass` and `radius` are needed. */
  readonly observables: readonly string[];
  /** Its further results, which every star then has. */
  readonly own?: readonly string[];
  /** The results, in the units of a star's, from the variables at the surface of each fluid. */
  surface(surfaces: readonly Readonly<Place>[], matter: Eos): Record<string, number>;
  /** Above 0 if the star is stable. Without it, the turning points of the mass decide. */
  stability?(slopes: Slopes, results: Readonly<Record<string, number>>): number;
  /** The ordinary star solves its equations too. Where this result, which goes as √u, is not 0, both are listed. */
  readonly departure?: string;
  /** Those of its own results that are the same in every star. */
  readonly given?: Readonly<Record<string, number>>;
  /** Why some matter may have no stable stars at all, and what to change. */
  readonly whyNone?: string;
  readonly notes?: readonly string[];
}

/** Whether a star is found by moving the unknown until its miss vanishes. */
export function seeksUnknown({ unknown }: StellarTheory): boolean {
  return unknown !== undefined && !unknown.isFixed;
}

/** Matter, or many equations of state. */
export type HasStars = Partial<Pick<Eos, "theory">>;

/** What `withTheory` has given to this matter. */
export function definitionOf({ theory }: HasStars): StellarTheory {
  return theory as StellarTheory;
}

/** The refusal of matter that has no such stars under its theory. */
export function noFamily(eos: Eos, stars: "stars" | "stable stars"): InputError {
  const { name, whyNone = "Choose weaker parameters." } = definitionOf(eos);
  return new InputError(`with ${name}, ${eos.name} has no ${stars}. ${whyNone}`);
}
