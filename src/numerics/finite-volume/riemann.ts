/**
 * The flux of Harten, Lax, van Leer and Einfeldt between two states of a law ∂U/∂t + ∂F/∂x = 0:
 *
 *   F = (λ₊ F_L − λ₋ F_R + λ₊ λ₋ (U_R − U_L)) / (λ₊ − λ₋)
 */
import { define, type Expression, formula } from "../compiler/index.js";

export type Values = Readonly<Record<string, Expression>>;

/** Each is a function of the primitive variables. */
export interface Law {
  conserved(state: Values): Values;
  flux(state: Values): Values;
  /** The `slowest` and the `fastest` of its waves. */
  speeds(state: Values): Values;
}

/** It keeps λ₊ and λ₋ apart in matter that has no sound and is at rest. */
const LEAST_SPEED = 1e-12;

const BOUNDS = `
  fast = max(LEAST_SPEED, left.fastest, right.fastest); slow = min(-LEAST_SPEED, left.slowest, right.slowest)
  speed = max(fast, -slow); ofLeft = fast / (fast - slow); ofRight = -slow / (fast - slow); ofJump = ofLeft * slow`;

/** The flux of each conserved variable, and the size of the fastest wave. */
export function hlle(law: Law, left: Values, right: Values): { flux: Values; speed: Expression } {
  const waves = { left: law.speeds(left), right: law.speeds(right), LEAST_SPEED };
  const { speed, ofLeft, ofRight, ofJump } = define(BOUNDS, waves);
  const [UL, UR] = [left, right].map(law.conserved);
  const [FL, FR] = [left, right].map(law.flux);
  const fluxOf = (k: string): Expression =>
    formula`${ofLeft} * ${FL[k]} + ${ofRight} * ${FR[k]} + ${ofJump} * (${UR[k]} - ${UL[k]})`;
  return { flux: Object.fromEntries(Object.keys(FL).map((name) => [name, fluxOf(name)])), speed };
}
