/** Matter above the end of a table, for flows that pass it on their way into a black hole. */
import { clamp } from "../../core/numbers.js";
import { EosBuilder } from "./builder.js";
import type { Eos } from "./eos.js";
import { followConstantSoundSpeed } from "./models/quark-matter.js";

/** fm⁻³. Matter that ends lower has yet to reach the stiffness of nuclei, for which no constant sound speed can stand. */
export const LOWEST_CONTINUED = 0.25;

/** The c_s² above the end: that at the end, but neither above that of light nor below that of free quarks. */
export function continuedSoundSpeedSquared(atEnd: number): number {
  return clamp(atEnd || 0, 1 / 3, 1);
}

/** The matter, and above it a constant sound speed up to where models end. Undefined if it needs or allows none. */
export function continueCausally(eos: Eos): Eos | undefined {
  const builder = EosBuilder.above(eos, eos.maximumEnthalpy);
  if (builder.full || eos.baryonDensity(eos.maximumEnthalpy) < LOWEST_CONTINUED) return undefined;
  followConstantSoundSpeed(builder, continuedSoundSpeedSquared(eos.soundSpeedSquared(eos.maximumEnthalpy)));
  return builder.finish(eos.name);
}
