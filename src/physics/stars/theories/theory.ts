/** The theory of the static stars of some matter. */

import { InputError } from "../../../core/errors.js";
import type { Eos } from "../../eos/eos.js";
import { requireConstants } from "../kernel/adaptive/formulas.js";
import type { Theory } from "./contract.js";
import { definedTheory } from "./defined-theory.js";
import { definitionOf, type HasStars, type StellarTheory } from "./definition.js";
import { GENERAL_RELATIVITY } from "./general-relativity.js";

/** General relativity, unless `withTheory` has given the matter another. */
export function theoryOf(matter: HasStars): Theory {
  return matter.theory ? definedTheory(definitionOf(matter)) : GENERAL_RELATIVITY;
}

/** The same matter, whose static stars follow a theory. Whatever else is asked of it refuses. */
export function withTheory(eos: Eos, theory: StellarTheory): Eos {
  if (theoryOf(eos) !== GENERAL_RELATIVITY)
    throw new InputError(`${eos.title} cannot have ${theory.name} too. Choose one theory.`);
  requireConstants(theory.equations, theory.constants);
  return eos.withTheory(theory).withRemarks({ notes: theory.notes ?? [] });
}

export function hasQuantity(matter: HasStars, key: string): boolean {
  return theoryOf(matter).has(key);
}

/** Refuses the first that the stars of this matter do not have. */
export function requireQuantities(matter: HasStars, keys: readonly string[]): void {
  const lacking = keys.find((key) => !hasQuantity(matter, key));
  if (lacking === undefined) return;
  const { name, observables, own = [] } = definitionOf(matter);
  throw new InputError(
    `${lacking} is not known for stars with ${name}. They have ${[...observables, ...own].join(", ")}.`,
  );
}
