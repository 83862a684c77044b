/**
 * The thin-sandwich equations of a binary in terms of its fields, on a background or without. What differs from the flat
 * Laplacians goes into the sources, so that the patches and their solvers are the same for all.
 */
import { memoised } from "../../../core/memo.js";
import { compileExpressions } from "../../../numerics/compiler/evaluator.js";
import {
  coordinates,
  differentiate,
  type Expression,
  formula,
  type Variable,
  variable,
} from "../../../numerics/compiler/index.js";
import {
  crossed,
  divergence,
  gradient,
  kronecker,
  scaled,
  times,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import { dot } from "../../../numerics/dense.js";
import { buildTriple, FIRST, PAIR, SECOND, type Triple } from "../../../numerics/vectors.js";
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

const parameterValues = ({ orbit, sizes }: Moment): number[] => [
  orbit.angularVelocity,
  orbit.expansion,
  ...orbit.drift,
  ...sizes,
];

const CURVED_FIELDS = HESSIANS + 6 * UNKNOWNS;
/** Where L is below this, as on a throat, the sources are 0/0 and are left out. */
const VANISHING_LAPSE = 1e-9;

/**
 * A variable for each of so many whole fields, with the others as its derivatives. The rest are 0: without a background
 * the second derivatives are all in the Laplacians, and only the shear of the shift counts.
 */
function fieldVariables(count: number): Variable[] {
  const fields: Expression[] = Array.from({ length: CURVED_FIELDS }, (_, f) => (f < count ? variable() : 0));
  const second = (f: number, i: number, j: number): Expression => fields[HESSIANS + 6 * f + PAIR[3 * i + j]];
  const withSlopes = (f: number, slope: (k: number) => Expression): void => {
    if (f < count) fields[f] = variable(vector(slope));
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
  return fields.slice(0, count) as Variable[];
}

/** ∂_k β^i, from the shear, a third of the divergence, and the curl, if those are given. */
export function shiftSlope(strains: readonly Expression[], i: number, k: number): Expression {
  const shear = strains[PAIR[3 * i + k]];
  if (i === k) return formula`${shear} / 2 + ${strains[STRAIN - SHEAR] ?? 0}`;
  const curl = strains[STRAIN - SHEAR + 1 + (3 - i - k)] ?? 0;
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

/** From the place, the whole fields, the parameters, and any further values, to the results at each point. */
export type OfFields = (
  place: readonly (Float64Array | number)[],
  whole: Fields,
  moment: Moment,
  further?: readonly (Float64Array | number)[],
) => Float64Array[];

export class BinaryEquations<Kind extends Background | undefined = Background> {
  readonly background: Kind;
  /** The variables of the expressions. */
  readonly place = coordinates();
  readonly fields: readonly Variable[];
  readonly parameters: Parameters;
  readonly #numbers = Array.from({ length: 7 }, () => variable());

  constructor(background: Kind) {
    const [angularVelocity, expansion, ...rest] = this.#numbers;
    this.background = background;
    this.fields = fieldVariables(background ? CURVED_FIELDS : STRAIN);
    this.parameters = { angularVelocity, expansion, drift: rest.slice(0, 3), sizes: rest.slice(3) };
  }

  readonly sandwich = memoised(
    (): ThinSandwich => sandwichOf(knownFields(this.background, this.place, this.parameters), this.fields),
  );

  compile(results: readonly Expression[], further: readonly Variable[] = []): OfFields {
    const { evaluate } = compileExpressions(results, [...this.place, ...this.fields, ...this.#numbers, ...further]);
    return (place, whole, moment, values = []) =>
      evaluate([...place, ...whole, ...parameterValues(moment), ...values], whole[0].length);
  }

  readonly #sources = memoised((): OfFields => {
    const [share, ...pull] = Array.from({ length: 4 }, () => variable());
    const { gauge } = this.sandwich();
    // Within the other hole a background is singular.
    const counts = formula`${share} > 0 & abs(${gauge.lapsePsi}) >= ${VANISHING_LAPSE}`;
    const shift: Vector = this.fields.slice(SHIFT, UNKNOWNS);
    const sources = this.sandwich()
      .residuals()
      .map((residual, f) => {
        const ofDivergence = f < SHIFT ? 0 : differentiate(divergence(shift), f - SHIFT);
        const flat = formula`${divergence(gradient(this.fields[f]))} + ${ofDivergence} / 3`;
        return formula`(${counts} ? ${share} * (${flat} - ${residual}) : 0) - ${f < SHIFT ? 0 : pull[f - SHIFT]}`;
      });
    return this.compile(sources, [share, ...pull]);
  });

  /** A patch's share of the sources in vacuum, less the part of the vector Laplacian that is `pull`. */
  sources(patch: Patch, whole: Fields, share: Float64Array, pull: Fields, moment: Moment): Float64Array[] {
    return this.#sources()(this.background ? patch.places() : [0, 0, 0], whole, moment, [share, ...pull]);
  }
}

export const flatEquations = memoised(() => new BinaryEquations(undefined));

/** Â_ij n^j and n × that, where the place is the unit normal n. */
const compileFluxes = memoised((): OfFields => {
  const equations = flatEquations();
  const { gauge, curvature } = equations.sandwich();
  const stress = scaled(formula`${gauge.psi}^2`, times(curvature, equations.place));
  return equations.compile([...stress, ...crossed(equations.place, stress)]);
});

/** The momentum within a sphere where space is conformally flat, and the angular momentum about its centre. */
export function surfaceMomenta(
  patch: Patch,
  whole: Fields,
  moment: Moment,
  node = patch.firstOutside,
): { momentum: Triple; spin: Triple } {
  const radius = patch.space.radius[node];
  const fluxes = compileFluxes()(patch.normals, patch.onSurface(whole.slice(0, STRAIN), node), moment);
  const integral = (k: number): number => (dot(patch.weights, fluxes[k]) * radius ** 2) / (8 * Math.PI);
  return { momentum: buildTriple(integral), spin: buildTriple((i) => radius * integral(3 + i)) };
}
