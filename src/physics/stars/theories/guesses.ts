/** The unknowns that were found for one matter. They are the guesses for its later stars. */

import { hermite, lastIndexWhere } from "../../../numerics/interpolation.js";
import type { Eos } from "../../eos/eos.js";
import type { Unknown } from "./definition.js";

interface Known {
  readonly h: number;
  readonly unknown: number;
  /** d unknown/dh */
  readonly slope: number;
}

/** By rising enthalpy. */
const solutions = new WeakMap<Eos, Known[]>();

export function rememberUnknown(eos: Eos, star: Known): void {
  const known = solutions.get(eos) ?? [];
  solutions.set(eos, known);
  const place = known.findIndex(({ h }) => h >= star.h);
  if (known[place]?.h !== star.h) known.splice(place < 0 ? known.length : place, 0, star);
}

export function guessUnknown(eos: Eos, h: number, { guess, most }: Unknown): number {
  const known = solutions.get(eos);
  if (!known) return guess(h);
  const i = lastIndexWhere(known.length, (k) => known[k].h <= h);
  const a = known[i];
  const b = known[i + 1];
  const width = b?.h - a.h;
  const isBetween = b !== undefined && a.h <= h;
  const value = isBetween
    ? hermite((h - a.h) / width, a.unknown, b.unknown, width * a.slope, width * b.slope)
    : (a.unknown * h) / a.h;
  return value > 0 && value < most ? value : guess(h);
}
