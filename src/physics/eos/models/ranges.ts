/** A number that is left open, and its distribution: `1..2`, `log(1..100)` or `60+-10`. */

import { InputError } from "../../../core/errors.js";
import { quote } from "../../../core/text.js";
import { Cube, NORMAL_REACH } from "../../../numerics/cube.js";

/** Entries of a list are named from 1: `gammas1`, `gammas2`. */
export interface Range {
  readonly name: string;
  readonly low: number;
  readonly high: number;
  /** It is uniform unless this is given. A normal one spans five standard deviations to each side. */
  readonly shape?: "logarithmic" | "normal";
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A fixed number, or a range. */
export function parseRange(text: string, name: string): number | Range {
  if (NUMBER.test(text)) return Number(text);
  const typed = text.trim().replaceAll("−", "-");
  const inLogarithm = /^log\s*\((.*)\)$/is.exec(typed)?.[1];
  const isNormal = /\+\/?-|±/.test(typed);
  const parts = (inLogarithm ?? typed).split(isNormal ? /\+\/?-|±/ : "..").map((part) => part.trim());
  if (parts.length > 2 || !parts.every((part) => NUMBER.test(part)) || (inLogarithm && (isNormal || parts.length < 2)))
    throw new InputError(
      `${name} is ${quote(text)}, which is not a number. A range is written like 1..2, log(1..100) or 60+-10.`,
      { parameter: name },
    );
  const [first, second] = parts.map(Number);
  if (second === undefined) return first;
  const [low, high] = isNormal ? [first - NORMAL_REACH * second, first + NORMAL_REACH * second] : [first, second];
  if (!(low <= high && Number.isFinite(high - low)))
    throw new InputError(`the range ${quote(text)} of ${name} must ${isNormal ? "have a positive width" : "rise"}.`, {
      parameter: name,
    });
  if (inLogarithm === undefined) return isNormal ? { name, low, high, shape: "normal" } : { name, low, high };
  if (!(low > 0 && Number.isFinite(high / low)))
    throw new InputError(`the range ${quote(text)} of ${name} must begin above 0.`, { parameter: name });
  return { name, low, high, shape: "logarithmic" };
}

/** The distribution of the points that `valuesAtPoint` takes. */
export function cubeFor(ranges: readonly Range[]): Cube {
  return new Cube(ranges.map(({ shape }) => shape === "normal"));
}

/** The values at a point of the unit cube. */
export function valuesAtPoint(ranges: readonly Range[], point: ArrayLike<number>): number[] {
  return ranges.map(({ low, high, shape }, k) =>
    shape === "logarithmic" ? low * (high / low) ** point[k] : low + (high - low) * point[k],
  );
}

/** ln of the density of the ranges' joint distribution. */
export function logPriorDensity(ranges: readonly Range[], values: readonly number[]): number {
  let sum = 0;
  const point = ranges.map(({ low, high, shape }, k) => {
    const value = values[k];
    const width = shape === "logarithmic" ? Math.log(high / low) : high - low;
    if (!(value >= low && value <= high)) sum = Number.NaN;
    if (width === 0) return 0.5;
    sum -= Math.log(shape === "logarithmic" ? width * value : width);
    return (value - low) / width;
  });
  return Number.isNaN(sum) ? Number.NEGATIVE_INFINITY : sum + cubeFor(ranges).logDensity(point);
}

/** The values below which these parts of each range's distribution lie. Nested samplers ask for them. */
export function valuesAtQuantiles(ranges: readonly Range[], quantiles: readonly number[]): number[] {
  return valuesAtPoint(ranges, cubeFor(ranges).atQuantiles(quantiles));
}
