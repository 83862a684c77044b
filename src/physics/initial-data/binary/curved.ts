/**
 * The equations of a binary on a background that is not flat. They are compiled from their expressions. What differs
 * from the flat Laplacians goes into the sources, so that the patches and their solvers stay as they are.
 */
import { memoised } from "../../../core/memo.js";
import { type Compiled, compileExpressions } from "../../../numerics/compiler/evaluator.js";
import {
  coordinates,
  differentiate,
  type Expression,
  formula,
  type Variable,
  variable,
} from "../../../numerics/compiler/index.js";
import { divergence, gradient, kronecker, type Vector, vector } from "../../../numerics/compiler/tensors.js";
import { FIRST, PAIR, SECOND } from "../../../numerics/vectors.js";
import { ThinSandwich } from "../../spacetime/thin-sandwich.js";
import { type Background, type KnownFields, knownFields, type Parameters } from "./background.js";
import {
  type Fields,
  HESSIANS,
  LAPSE_PSI,
  LAPSE_PSI_SLOPE,
  type Orbit,
  PSI,
  PSI_SLOPE,
  SHEAR,
  SHIFT,
  STRAIN,
  UNKNOWNS,
} from "./fields.js";
import type { Patch } from "./patch.js";

/** The values of `Parameters`. */
export interface Moment {
  readonly orbit: Orbit;
  readonly sizes: readonly number[];
}

export const parameterValues = ({ orbit, sizes }: Moment): number[] => [
  orbit.angularVelocity,
  orbit.expansion,
  ...orbit.drift,
  ...sizes,
];

/** A variable for each of the whole fields, with the others as its derivatives. */
function fieldVariables(): Variable[] {
  const fields: Variable[] = Array.from({ length: HESSIANS + 6 * UNKNOWNS }, () => variable());
  const second = (f: number, i: number, j: number): Expression => fields[HESSIANS + 6 * f + PAIR[3 * i + j]];
  const withSlopes = (f: number, slope: (k: number) => Expression): void => {
    fields[f] = variable(vector(slope));
  };
  const third = (k: number): Expression =>
    formula`(${second(SHIFT, 0, k)} + ${second(SHIFT + 1, 1, k)} + ${second(SHIFT + 2, 2, k)}) / 3`;
  withSlopes(STRAIN, third);
  for (const [n, i] of FIRST.entries()) {
    const j = SECOND[n];
    withSlopes(
      SHEAR + n,
      (k) => formula`${second(SHIFT + i, j, k)} + ${second(SHIFT + j, i, k)} - ${2 * kronecker(i, j)} * ${third(k)}`,
    );
  }
  for (let n = 0; n < 3; n++) {
    const [i, j] = [(n + 1) % 3, (n + 2) % 3];
    withSlopes(STRAIN + 1 + n, (k) => formula`${second(SHIFT + j, i, k)} - ${second(SHIFT + i, j, k)}`);
  }
  for (const [f, first] of [
    [PSI, PSI_SLOPE],
    [LAPSE_PSI, LAPSE_PSI_SLOPE],
  ]) {
    for (let i = 0; i < 3; i++) withSlopes(first + i, (k) => second(f, i, k));
    withSlopes(f, (k) => fields[first + k]);
  }
  for (let i = 0; i < 3; i++) withSlopes(SHIFT + i, (k) => shiftSlope(fields.slice(SHEAR), i, k));
  return fields;
}

/** ∂_k β^i, from the shear, a third of the divergence, and the curl. */
export function shiftSlope(strains: readonly Expression[], i: number, k: number): Expression {
  const shear = strains[PAIR[3 * i + k]];
  if (i === k) return formula`${shear} / 2 + ${strains[STRAIN - SHEAR]}`;
  const curl = strains[STRAIN - SHEAR + 1 + (3 - i - k)];
  return formula`(${shear} + ${(k + 1) % 3 === i ? 1 : -1} * ${curl}) / 2`;
}

/** The unknowns are added to what the background knows. */
export function sandwichOf(known: KnownFields, [psi, lapsePsi, ...shift]: readonly Expression[]): ThinSandwich {
  return new ThinSandwich(known, {
    psi,
    lapsePsi: formula`${lapsePsi} + ${known.lapse}`,
    shift: vector((i) => formula`${shift[i]} + ${known.shift[i]}`),
  });
}

export class CurvedSpace {
  readonly background: Background;
  /** The variables of the expressions. */
  readonly place = coordinates();
  readonly fields = fieldVariables();
  readonly parameters: Parameters;
  readonly #numbers = Array.from({ length: 7 }, () => variable());

  constructor(background: Background) {
    const [angularVelocity, expansion, ...rest] = this.#numbers;
    this.background = background;
    this.parameters = { angularVelocity, expansion, drift: rest.slice(0, 3), sizes: rest.slice(3) };
  }

  readonly sandwich = memoised(
    (): ThinSandwich => sandwichOf(knownFields(this.background, this.place, this.parameters), this.fields),
  );

  /** It takes the place, the whole fields, the parameters, and then any further variables. */
  compile(results: readonly Expression[], further: readonly Variable[] = []): Compiled {
    return compileExpressions(results, [...this.place, ...this.fields, ...this.#numbers, ...further]);
  }

  readonly #sources = memoised((): Compiled => {
    const shift: Vector = this.fields.slice(SHIFT, UNKNOWNS);
    const flat = this.fields.slice(0, UNKNOWNS).map((field, f) => {
      const pull = f < SHIFT ? 0 : differentiate(divergence(shift), f - SHIFT);
      return formula`${divergence(gradient(field))} + ${pull} / 3`;
    });
    return this.compile(
      this.sandwich()
        .residuals()
        .map((residual, f) => formula`${flat[f]} - ${residual}`),
    );
  });

  /** As `vacuumSources` has them. */
  sources(patch: Patch, whole: Fields, share: Float64Array, pull: Fields, moment: Moment): Float64Array[] {
    const sources = this.#sources().evaluate([...patch.places(), ...whole, ...parameterValues(moment)], share.length);
    for (const [f, source] of sources.entries()) {
      // Within the other hole the background is singular.
      for (let n = 0; n < source.length; n++) source[n] = share[n] > 0 ? share[n] * source[n] : 0;
      if (f >= SHIFT) for (let n = 0; n < source.length; n++) source[n] -= pull[f - SHIFT][n];
    }
    return sources;
  }
}
