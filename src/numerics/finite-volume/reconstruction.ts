/** From the means of cells to the values on their faces. */
import { define, type Expression, load } from "../compiler/index.js";

/** A field in a cell, and in its two neighbours on each side. */
type Stencil = Readonly<Record<"farBelow" | "below" | "f" | "above" | "farAbove", Expression>>;
/** It gives the values on the `inner` and the `outer` face of the cell. */
export type Reconstruction = (stencil: Stencil) => Readonly<Record<string, Expression>>;

/** Around the cell that is `shift` further on, along the direction in which the next cell is `stride` further on. */
export function stencilOf(field: Float64Array, stride: number, shift = 0): Stencil {
  const [farBelow, below, f, above, farAbove] = [-2, -1, 0, 1, 2].map((k) => load(field, shift + k * stride));
  return { farBelow, below, f, above, farAbove };
}

/** The values on both sides of the inner face of a cell. */
export function sidesOfFace(
  method: Reconstruction,
  field: Float64Array,
  stride: number,
): Record<"left" | "right", Expression> {
  return { left: method(stencilOf(field, stride, -stride)).outer, right: method(stencilOf(field, stride)).inner };
}

/** Of third order, and limited except at smooth extrema, where it may pass its neighbours by `share` of its curvature. */
function parabola(share: number, isPositive = false): Reconstruction {
  const formulas = `
    left = f - below; right = above - f
    before = left - (below - farBelow); bend = right - left; after = farAbove - above - right
    slack = share * max(0, min(before, bend, after), -max(before, bend, after))
    most = max(0, min(left, right)) + slack; least = min(0, max(left, right)) - slack
    ${isPositive ? "most = min(most, 0.9 * f); least = max(least, -0.9 * f)" : ""}
    inner = f - clamp((2 * left + right) / 6, least, most)
    outer = f + clamp((left + 2 * right) / 6, least, most)`;
  return (stencil) => define(formulas, { ...stencil, share });
}

export const PARABOLA = parabola(0.5);
/** For a density or a pressure, which keeps a part of its mean. */
export const POSITIVE_PARABOLA = parabola(0.5, true);
/** For a fraction, which stays between its neighbours. */
export const BOUNDED_PARABOLA = parabola(0);

const MINMOD = `
  left = f - below; right = above - f
  most = 0.75 * max(0, min(left, right)); least = 0.75 * min(0, max(left, right))
  rise = clamp((left + right) / 4, least, most); inner = f - rise; outer = f + rise`;

/** Of second order, with the generalised minmod limiter. It is gentle enough for Euler's step in time. */
export const LINE: Reconstruction = (stencil) => define(MINMOD, stencil);
