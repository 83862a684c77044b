/** The equations of a theory of static stars, and their graph. */

import { InputError } from "../../../../core/errors.js";
import {
  type Expression,
  formula,
  type Names,
  parseExpression,
  variable,
} from "../../../../numerics/compiler/index.js";
import { listNodes } from "../../../../numerics/compiler/passes/rewrite.js";

/**
 * Formulas are written as for `Workspace.loop`, in units with 4πG = c = 1. They may use x = r², the variables, the
 * constants, the number `u` that is chosen at the centre, and the matter: p, e, q = e + p and dq = dq/dh. Those of a
 * second fluid are p2, e2, q2 and dq2. Inside a fluid, q is never 0.
 */
export interface StructureEquations {
  /** Shorthands, each of which may use those before it. A function is given all of these, and builds on other equations. */
  readonly definitions: Readonly<Record<string, string | ((names: Terms) => Names)>>;
  /**
   * r dh/dr, for the enthalpy h = ∫dp/(e + p) of every fluid. The rates of the variables may use it as `Dh`. Without it, x is
   * one of the variables, and each rate is the derivative by the fall of the enthalpy, as in `stellarRates`.
   */
  readonly enthalpy?: string;
  /** They must be smooth in x at the centre, as m/r³ is. */
  readonly variables: Readonly<Record<string, Variable>>;
}

export type Terms = Readonly<Record<string, Expression>>;

interface Variable {
  /** r times its derivative, if the equations have an `enthalpy`. */
  readonly rate: string;
  /** What its error is compared with, if it may pass through zero. By default it is its own size. */
  readonly scale?: string;
  /** It is integrated only if one of these is asked for. */
  readonly only?: readonly string[];
}

/** x, and the variables that some results need. */
export function neededVariables({ variables }: StructureEquations, wanted: readonly string[]): string[] {
  const isNeeded = (name: string): boolean => variables[name].only?.some((key) => wanted.includes(key)) ?? true;
  return [...new Set(["x", ...Object.keys(variables).filter(isNeeded)])];
}

function parse(what: string, text: string, names: Names): Expression {
  try {
    return parseExpression(String(text), names);
  } catch (error) {
    throw error instanceof SyntaxError ? new SyntaxError(`in ${what}: ${error.message}`) : error;
  }
}

const GIVEN = ["x", "u", "Dh", "p", "e", "q", "dq", "p2", "e2", "q2", "dq2"];

export function requireConstants(
  { variables, definitions }: StructureEquations,
  constants: Readonly<Record<string, number>>,
): void {
  for (const [name, value] of Object.entries(constants)) {
    if (GIVEN.includes(name) || Object.hasOwn(variables, name) || Object.hasOwn(definitions, name))
      throw new InputError(`the constant ${name} of a theory has the name of one of its quantities. Give it another.`);
    if (!Number.isFinite(value))
      throw new InputError(`the constant ${name} of a theory is ${value}, but must be a finite number.`);
  }
}

/** For each of `variables`: its derivative by the fall of the enthalpy, and the scale of its error. */
export function stateEquations(
  equations: StructureEquations,
  variables: readonly string[],
  inputs: Terms,
): { rates: Expression[]; scales: Expression[] } {
  const { enthalpy } = equations;
  if (Object.hasOwn(equations.variables, "x") !== (enthalpy === undefined))
    throw new InputError("the equations of a theory need either an enthalpy or the variable x. Give one.");
  const names: Record<string, Names[string]> = { ...inputs };
  // A definition may use a variable that is left out, as long as no rate needs that definition.
  const absent = Object.keys(equations.variables).filter((name) => !variables.includes(name));
  for (const name of absent) names[name] = variable();
  for (const [name, definition] of Object.entries(equations.definitions))
    names[name] =
      typeof definition === "function"
        ? definition(names as Terms)
        : parse(`the definition of ${name}`, definition, names);
  if (enthalpy !== undefined) names.Dh = parse("the enthalpy", enthalpy, names);
  const fall = enthalpy === undefined ? 1 : formula`-${names.Dh}`;
  const stated: StructureEquations["variables"] = { x: { rate: "2 * x" }, ...equations.variables };
  const [growth, ...others] = variables.map(
    (name) => formula`${parse(`the rate of ${name}`, stated[name].rate, names)} / ${fall}`,
  );
  // A pressure that rises outwards spoils the step.
  const rates = [formula`${growth} > 0 ? ${growth} : ${Number.NaN}`, ...others];
  const scales = variables.map((name) => parse(`the scale of ${name}`, stated[name].scale ?? name, names));
  const used: ReadonlySet<unknown> = listNodes([...rates, ...scales]);
  const lacking = absent.find((name) => used.has(names[name]));
  if (lacking)
    throw new InputError(`the variable ${lacking} is left out by its "only", but another needs it. Add to that list.`);
  return { rates, scales };
}
