/**
 * A law of differential rotation: Ω as a function of F = u^t u_φ, which is the specific angular momentum of slow matter.
 * It is given as w(j) = Ω/Ω_c, for j = F/F_e. Ω_c is the rate on the axis, and F_e belongs to the equator.
 */

import { InputError } from "../../core/errors.js";
import { clamp, parseNumber } from "../../core/numbers.js";
import { quote, short } from "../../core/text.js";
import { hermite } from "../../numerics/interpolation.js";
import { gaussLegendre } from "../../numerics/polynomials.js";
import { findRoot, makeBracket } from "../../numerics/roots.js";

/** Ω/Ω_c by F/F_e. It must be smooth and positive from 0 to 1.5, and 1 at 0. */
export type RotationProfile = (momentum: number) => number;

/** While a star relaxes, matter strays past its equator. Beyond this F/F_e it turns rigidly. */
const WIDEST = 1.5;
const CELLS = 1536;
const SLOPE_STEP = 1e-5;

export class RotationLaw {
  /** Ω_e/Ω_c and Ω_max/Ω_c */
  readonly equatorial: number;
  readonly greatest: number;
  readonly #profile: RotationProfile;
  /** w and its integral from 0, at the edges of the cells. */
  readonly #values: Float64Array;
  readonly #integrals = new Float64Array(CELLS + 1);

  constructor(profile: RotationProfile) {
    const width = WIDEST / CELLS;
    this.#profile = profile;
    this.#values = this.#integrals.map((_, i) => profile(i * width));
    if (!(Math.abs(this.#values[0] - 1) < 1e-9 && this.#values.every((value) => value > 0 && value < 1e3)))
      throw new InputError(`a rotation law gives Ω/Ω_c by F/F_e. It must be 1 at 0, and positive up to ${WIDEST}.`, {
        parameter: "rotationLaw",
      });
    const { nodes, weights } = gaussLegendre(3);
    for (let i = 0; i < CELLS; i++) {
      const sum = weights.reduce((all, weight, k) => all + weight * profile((i + 0.5 + 0.5 * nodes[k]) * width), 0);
      this.#integrals[i + 1] = this.#integrals[i] + 0.5 * width * sum;
    }
    this.equatorial = profile(1);
    const inside = this.#values.subarray(0, CELLS / WIDEST + 1);
    const top = inside.indexOf(Math.max(...inside));
    const slope = (j: number): number => this.rate(j + SLOPE_STEP) - this.rate(j - SLOPE_STEP);
    const bracket = makeBracket(slope, (top - 1) * width, (top + 1) * width);
    const isBetween = top < inside.length - 1 && bracket.atLow > 0 && bracket.atHigh < 0;
    this.greatest = isBetween ? this.rate(findRoot(slope, bracket, 1e-10)) : inside[top];
  }

  /** w(j) */
  rate(j: number): number {
    return this.#profile(clamp(j, 0, WIDEST));
  }

  /** ∫ j dw from the axis, which is the flow's term in the first integral. */
  work(j: number): number {
    const within = clamp(j, 0, WIDEST);
    const width = WIDEST / CELLS;
    const i = Math.min(Math.floor(within / width), CELLS - 1);
    const integral = hermite(
      within / width - i,
      this.#integrals[i],
      this.#integrals[i + 1],
      width * this.#values[i],
      width * this.#values[i + 1],
    );
    return within * this.#profile(within) - integral;
  }
}

/**
 * The law of Uryū et al. (2017) with p = 1 and q = 3, which resembles the remnant of a merger:
 * Ω/Ω_c = (1 + F/B²Ω_c)/(1 + (F/A²Ω_c)⁴). A and B follow from λ₁ = Ω_max/Ω_c and λ₂ = Ω_e/Ω_c.
 */
export function uryuLaw(greatest: number, equatorial: number): RotationProfile {
  if (!(greatest > 1 && greatest <= 10 && equatorial >= 0.05 && equatorial <= greatest))
    throw new InputError(
      `Uryū's law needs 1 < λ1 ≤ 10 and 0.05 ≤ λ2 ≤ λ1, but they are ${short(greatest)} and ${short(equatorial)}.`,
      { parameter: "rotationLaw" },
    );
  // w = (1 + bj)/(1 + aj⁴) peaks at λ₁ where bj = 4(λ₁ − 1)/3 and aj⁴ = (λ₁ − 1)/3λ₁.
  const peakingAt =
    (peak: number): RotationProfile =>
    (j) => {
      const x = j / peak;
      return (3 + 4 * (greatest - 1) * x) / (3 + (1 - 1 / greatest) * (x * x) ** 2);
    };
  const excess = (peak: number): number => peakingAt(peak)(1) - equatorial;
  return peakingAt(equatorial === greatest ? 1 : findRoot(excess, makeBracket(excess, 1e-6, 1), 1e-15));
}

/** From a function, or from the text `uryu:λ1/λ2`. */
export function makeRotationLaw(given: string | RotationProfile): RotationLaw {
  if (typeof given === "function") return new RotationLaw(given);
  const numbers = /^ury[uū]:([^/]+)\/([^/]+)$/i.exec(given.trim())?.slice(1) ?? [];
  const [greatest, equatorial] = numbers.map((text) => parseNumber(text.trim()));
  if (!Number.isFinite(greatest + equatorial))
    throw new InputError(`the rotation law is ${quote(given)}, but must be uryu:λ1/λ2, such as uryu:2/0.5.`, {
      parameter: "rotationLaw",
    });
  return new RotationLaw(uryuLaw(greatest, equatorial));
}
