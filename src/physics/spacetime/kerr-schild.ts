/** A boosted Kerr hole in Kerr–Schild coordinates, g = η + 2H ℓℓ, as expressions of the place (Tichy 2017, section 5.4). */

import { type Expression, formula } from "../../numerics/compiler/index.js";
import {
  crossed,
  divergence,
  inner,
  kronecker,
  type Matrix,
  scaled,
  symmetric,
  times,
  upperEntries,
  type Vector,
  vector,
} from "../../numerics/compiler/tensors.js";
import { dot } from "../../numerics/dense.js";
import type { Triple } from "../../numerics/vectors.js";
import { lieDerivative } from "./thin-sandwich.js";

export interface KerrSchild {
  /** γ_ij − δ_ij */
  readonly excess: Matrix;
  readonly lapse: Expression;
  readonly shift: Vector;
  /** K */
  readonly trace: Expression;
}

/** The spatial part of a boost, which takes a place to the hole's rest frame. */
export function restFrameStretch(velocity: Triple): Matrix {
  const lorentz = 1 / Math.sqrt(1 - dot(velocity, velocity));
  return symmetric((i, j) => kronecker(i, j) + (lorentz * lorentz * velocity[i] * velocity[j]) / (1 + lorentz));
}

/** `place` is taken from the hole's centre, and `spin` is its J/M². `reachesDisc` keeps the digits far inside the horizon. */
export function kerrSchild(
  place: Vector,
  mass: Expression,
  spin: Triple,
  velocity: Triple,
  reachesDisc = false,
): KerrSchild {
  const lorentz = 1 / Math.sqrt(1 - dot(velocity, velocity));
  const stretch = restFrameStretch(velocity);
  const x = times(stretch, place);
  const a = scaled(mass, spin);
  const aa = inner(a, a);
  const ax = inner(a, x);
  const half = formula`(${inner(x, x)} - ${aa}) / 2`;
  const root = ax === 0 ? half : formula`sqrt(${half}^2 + ${ax}^2)`;
  const outside = formula`${half} + ${root}`;
  const square = reachesDisc ? formula`${half} > 0 ? ${outside} : ${ax}^2 / (${root} - ${half})` : outside;
  // The radius of Boyer and Lindquist.
  const r = formula`sqrt(${square})`;
  const twiceH = formula`${mass} * ${r} / ${root}`;
  const twist = crossed(a, x);
  const height = formula`${ax} / ${r}`;
  const norm = formula`1 / (${square} + ${aa})`;
  const atRest = vector((i) => formula`(${r} * ${x[i]} - ${twist[i]} + ${height} * ${a[i]}) * ${norm}`);
  const lt = formula`${lorentz} * (1 - ${inner(velocity, atRest)})`;
  const l = times(stretch, atRest).map((each, i) => formula`${each} - ${lorentz * velocity[i]}`);
  const weighted = scaled(twiceH, l);
  // √γ = 1/α
  const volume = formula`sqrt(1 + ${twiceH} * ${lt}^2)`;
  const lapse = formula`1 / ${volume}`;
  const shift = scaled(formula`${lapse}^2 * ${lt}`, weighted);
  return {
    excess: symmetric((i, j) => formula`${weighted[i]} * ${l[j]}`),
    lapse,
    shift,
    // The hole moves rigidly, so αK√γ = ∂_i(√γ β^i) − ∂_t√γ has ∂_t = −v·∂.
    trace: divergence(vector((i) => formula`${volume} * (${shift[i]} + ${velocity[i]})`)),
  };
}

/** The row of a slice at the coordinates. The hole moves rigidly, so 2αK_ij = £_β γ_ij − ∂_t γ_ij has ∂_t = −v·∂. */
export function describeKerr(place: Vector, mass: number, spin: Triple, velocity: Triple): Expression[] {
  const { excess, lapse, shift } = kerrSchild(place, mass, spin, velocity, true);
  const metric = symmetric((i, j) => formula`${kronecker(i, j)} + ${excess[i][j]}`);
  const dragged = lieDerivative(
    vector((i) => formula`${shift[i]} + ${velocity[i]}`),
    metric,
  );
  const curvature = upperEntries(dragged).map((entry) => formula`${entry} / (2 * ${lapse})`);
  return [lapse, ...shift, ...upperEntries(metric), ...curvature];
}

/** The linear map that takes the horizon of a hole of mass 1 at rest to the unit sphere, and its inverse. */
export function horizonAxes(spin: Triple): { toSphere: Matrix; fromSphere: Matrix } {
  const square = dot(spin, spin);
  const polar = 1 + Math.sqrt(1 - square);
  const equatorial = Math.sqrt(2 * polar);
  const withAxes = (across: number, along: number): Matrix =>
    symmetric((i, j) => across * kronecker(i, j) + (((along - across) * spin[i] * spin[j]) / square || 0));
  return { toSphere: withAxes(1 / equatorial, 1 / polar), fromSphere: withAxes(equatorial, polar) };
}
