/** What a scenario is: parameters, and the equations that they set up. */

import type { Schema, Values } from "../../core/schema.js";
import type { Workspace } from "../../numerics/compiler/index.js";

export interface Measures extends Readonly<Record<string, number>> {
  /** The norm of an equation that the scheme does not impose. */
  readonly constraint: number;
  /** 0 without a horizon. */
  readonly horizonMass: number;
  /** The field at one place, by which resolutions are compared. */
  readonly probe: number;
}

/** Equations that are discrete in space. Each method but `rates` is called after that, for the same state. */
export interface System {
  readonly work: Workspace;
  /** From `work`. The state is all that the future depends on. */
  readonly state: Float64Array;
  readonly rate: Float64Array;
  /** Fills `rate`. It may set the state at boundaries. */
  rates(time: number): void;
  /** The shortest time in which a signal crosses a cell. */
  crossing(): number;
  /** Before each step. It may move the boundaries, and returns true if it changed the state. */
  regrid?(): boolean;
  /** Why the run has come to its natural end, if it has. */
  ending?(): string | undefined;
  /** Why it cannot go on, if it cannot. */
  fault?(): string | undefined;
  /** Where an entry of the state lies. */
  placeOf(index: number): string;
  measure(time: number): Measures;
  /** Columns of one length. The first is the place and rises, and the second is what the spacetime plot shows. */
  profile(): Readonly<Record<string, ArrayLike<number>>>;
  /** Columns likewise, if there is more to save than the profile. */
  snapshot?(): Readonly<Record<string, ArrayLike<number>>>;
  /** The range of the first column, over the whole run. */
  readonly extent: readonly [number, number];
}

export interface Scenario<S extends Schema = Schema> {
  /** The default length of a run. */
  readonly duration: number;
  readonly settings: S;
  /** The settings of its own field, which `pulse` replaces. */
  readonly ownField?: readonly string[];
  /** The largest stable step, in crossing times of a cell. */
  readonly stabilityLimit: number;
  /** The factors of the resolution in a test of convergence. The default is 1, 2 and 4. */
  readonly refinements?: readonly [number, number, number];
  start(values: Values<S> & { readonly duration: number }, refinement: number): System;
  /** Numbers that follow from the whole series of measures. */
  conclude?(series: Readonly<Record<string, Float64Array>>): Readonly<Record<string, number | null>>;
}

/** It only lets TypeScript infer the settings. */
export function defineScenario<const S extends Schema>(scenario: Scenario<S>): Scenario<S> {
  return scenario;
}
