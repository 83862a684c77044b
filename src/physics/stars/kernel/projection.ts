/**
 * The matter within one step. It is replaced by the polynomial with the same first three moments of ε + p. The equations are
 * linear in ε, so a step then keeps a high order however many rows, kinks or jumps of a table it spans.
 */
import { define, type Expression, formula } from "../../../numerics/compiler/index.js";
import type { LocalMatter } from "../equations.js";
import type { MatterTable } from "./matter.js";
import type { NODE, PROJECTION, Values } from "./rows.js";

export type MeshNode = Values<typeof NODE>;
export type Projection = Values<typeof PROJECTION>;

/** In a step that is narrower than these parts of h, rounding would swamp the second and the third moment. */
const NARROWEST = { second: 1e-6, third: 3e-4 };

export function nodeAt(matter: MatterTable, h: Expression, segment?: Expression): MeshNode {
  const [twice, once, p] = matter.derivativesAt(h, 0, segment);
  return { h, p, once, twice };
}

/** With `isLinear`, only two moments are kept. */
export function project(matter: MatterTable, upper: MeshNode, lower: MeshNode, isLinear = false): Projection {
  return define(
    `width = upper.h - lower.h
    perWidth = width > 0 ? 1 / width : 0
    rise = upper.p - lower.p
    ends = (upper.p + lower.p) / 2
    mean = (upper.once - lower.once) * perWidth
    tilt = ((upper.once + lower.once) / 2 - (upper.twice - lower.twice) * perWidth) * perWidth
    p3 = isCubic & width > NARROWEST.third * upper.h ? 10 * rise - 120 * tilt : 0
    p2 = width > NARROWEST.second * upper.h ? 6 * (ends - mean) : 0
    p1 = rise - p3 / 4
    p0 = ends - p2 / 4 + surfacePressure
    q0 = p1 * perWidth; q1 = 2 * p2 * perWidth; q2 = 3 * p3 * perWidth`,
    { upper, lower, NARROWEST, isCubic: Number(!isLinear), surfacePressure: matter.surfacePressure },
  ) as Projection;
}

/** This part of the way from the top of the step to its bottom. */
export function matterAt({ p0, p1, p2, p3, q0, q1, q2 }: Projection, part: number): LocalMatter {
  const s = 0.5 - part;
  return {
    p: formula`${p0} + ${s} * (${p1} + ${s} * (${p2} + ${s} * ${p3}))`,
    q: formula`${q0} + ${s} * (${q1} + ${s} * ${q2})`,
  };
}
