/** What lets a constructor of matter be named in text. */

import { memoised } from "../../../core/memo.js";
import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";

/** A number, true or false, a list of numbers, another equation of state, or one of some words. */
export type ParameterKind = "number" | "boolean" | "list" | "eos" | readonly string[];
export type ParameterValue = number | boolean | readonly number[] | Eos | string;

export interface Model {
  readonly name: string;
  readonly summary: string;
  /** A complete, valid way to write it. */
  readonly example: string;
  readonly required: Readonly<Record<string, ParameterKind>>;
  readonly optional: Readonly<Record<string, ParameterKind>>;
  /** A file or folder of this name is meant instead, if there is one. */
  readonly yieldsToPaths?: boolean;
  /** How precisely the matter among its parameters must be built. By default it is as precisely as itself. */
  readonly toleranceOfParts?: (own: MatterTolerance) => MatterTolerance;
  /** Of a model without parameters: the same matter, written with some that can be changed. */
  readonly withParameters?: () => string;
  /** Takes values of the declared kinds. */
  readonly build: (values: never) => Eos;
}

type Types = { number: number; boolean: boolean; list: readonly number[]; eos: Eos };
type Kinds = Model["required"];
type Given<K extends Kinds> = {
  readonly [Key in keyof K]: K[Key] extends readonly (infer Word)[] ? Word : Types[K[Key] & keyof Types];
};

/** It only checks that the constructor takes the parameters that are declared. */
export function defineModel<const R extends Kinds, const O extends Kinds>(
  model: Omit<Model, "required" | "optional" | "build"> & {
    required: R;
    optional: O;
    build: (values: NoInfer<Given<R> & Partial<Given<O>>>) => Eos;
  },
): Model {
  return model;
}

/** A model without parameters, which is built once. */
function fixedModel(name: string, summary: string, build: () => Eos): Model {
  return { name, summary, example: name, required: {}, optional: {}, build: memoised(() => build()) };
}

/** A fit to a table of the same name, which its title tells apart from that table. */
export function namedFit(name: string, summary: string, build: () => Eos): Model {
  return fixedModel(name, summary, () => build().withName(name, `${name}, a ${summary}`));
}

/** A force by a name that users also give to their tables. */
export function namedForce(name: string, summary: string, build: () => Eos): Model {
  return { ...fixedModel(name, summary, () => build().withName(name)), yieldsToPaths: true };
}

export function numberKinds<const K extends string>(keys: readonly K[]): Record<K, "number"> {
  return Object.fromEntries(keys.map((key) => [key, "number"])) as Record<K, "number">;
}
