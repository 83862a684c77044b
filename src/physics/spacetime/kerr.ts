/** A spinning, moving hole in Kerr–Schild coordinates, g = η + 2H l⊗l (Tichy 2017, §4.2), at t = 0. */

import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { dot } from "../../numerics/dense.js";
import { distance, type Triple } from "../../numerics/vectors.js";
import { describeKerr } from "./kerr-schild.js";
import { describedSlice, finiteTriple, positive, type Slice } from "./slice.js";

export interface KerrOptions {
  /** In its rest frame. The default is 1. */
  readonly mass?: number | undefined;
  /** J/M² in its rest frame. */
  readonly dimensionlessSpin?: Triple | undefined;
  readonly velocity?: Triple | undefined;
}

export function kerr({ mass = 1, dimensionlessSpin, velocity }: KerrOptions = {}): Slice {
  const chi = finiteTriple("the spin", dimensionlessSpin);
  const v = finiteTriple("the velocity", velocity);
  positive("the mass", mass);
  if (distance(chi) >= 1) throw new InputError(`the spin J/M² is ${short(distance(chi))}, but must be below 1.`);
  if (distance(v) >= 1) throw new InputError(`the speed is ${short(distance(v))}, but must be below 1.`);
  const lorentz = 1 / Math.sqrt(1 - dot(v, v));
  const radius = mass * Math.sqrt(2 + 2 * Math.sqrt(1 - dot(chi, chi)));
  return describedSlice((place) => describeKerr(place, mass, chi, v), {
    scale: lorentz * mass,
    bodies: [{ kind: "hole", centre: [0, 0, 0], radius }],
  });
}
