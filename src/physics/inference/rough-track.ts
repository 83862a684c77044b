/** The stars of some matter to about a per cent, from one short call of the kernel. They guide a sampler, and enter no result. */

import { hermite } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { predictedTurn } from "../stars/branches.js";
import { WITH_SLOPE } from "../stars/equations.js";
import { starKernel } from "../stars/kernel/stars.js";
import { equationsFor } from "../stars/observables.js";
import { type Sample, sampleBetween } from "../stars/samples.js";
import { descend, notableJumps } from "../stars/scan.js";
import { MATCHED, matchSurface, SLOT } from "../stars/surface.js";
import type { Doubt } from "./sampler.js";
import { type Track, type TrackOptions, trackThrough } from "./track.js";

/** The central enthalpies of stars from about 0.5 M☉ to beyond the maximum mass of any causal matter. */
const LIGHTEST = 0.07;
const DENSEST = 0.95;
const MOST_STARS = 32;
/** The step parameter of their meshes. */
const STEP = 1;
/** For the sides of the polygon. */
const TOLERANCE = 1e-2;
/** The errors of rough matter may turn the sign of a smaller d ln M/d ln h. */
const CLEAR_SLOPE = 0.02;
/** Where the matter ends, the slope may be plunging, so it takes a larger one. */
const CLEAR_END = 0.05;
/** The heaviest star of matter that ends this early still depends on its crust, and takes a larger one yet. */
const EARLY_END = { enthalpy: 0.2, slope: 0.25 };
/** They may also hide that it is acausal over this factor in h. */
const CLEAR_STRETCH = 1.04;
/** But over a stretch they do not let p gain on ε by this part of ε. */
const CLEAR_EXCESS = 4e-3;
const GROUPS = equationsFor(["k2"]) | WITH_SLOPE;
const matched = new Float64Array(MATCHED.length);

/** Every second star of a scan, by rising central enthalpy, with no estimate of its error. */
function roughStars(eos: Eos): Sample[] {
  const kernel = starKernel(eos);
  const next = descend(eos, Math.min(eos.maximumEnthalpy, DENSEST), []);
  let count = 0;
  for (let h = next(); h > 0 && count < MOST_STARS; h = next()) {
    kernel.centralEnthalpy[count] = h;
    kernel.stepParameter[count++] = STEP;
    if (h < LIGHTEST) break;
    next();
  }
  kernel.integrate(count, GROUPS, false);
  const stars: Sample[] = [];
  for (let i = count - 1; i >= 0; i--) {
    const h = kernel.centralEnthalpy[i];
    matchSurface(kernel.fineSurface(i), GROUPS, eos.surface, matched);
    stars.push({
      h,
      q: kernel.centralEnergyDensity[i] + kernel.centralPressure[i],
      mass: matched[SLOT.mass],
      radius: matched[SLOT.radius],
      k2: matched[SLOT.k2],
      massSlope: h * matched[SLOT.massSlope],
      radiusSlope: h * matched[SLOT.radiusSlope],
      error: TOLERANCE,
      step: STEP,
    });
  }
  return stars;
}

/** The star a part `s` of the way in ln h from one to the next. */
function starBetween(a: Sample, b: Sample, s: number): Sample {
  const width = Math.log(b.h / a.h);
  const star = sampleBetween(a, b, a.h * Math.exp(s * width));
  const radius = hermite(s, a.radius, b.radius, width * a.radius * a.radiusSlope, width * b.radius * b.radiusSlope);
  return { ...star, radius, k2: a.k2 * (b.k2 / a.k2) ** s };
}

function isClearlyAcausal(eos: Eos, from: number, to: number): boolean {
  if (!(to > from)) return false;
  const energyDensity = eos.energyDensity(to);
  const excess = eos.pressure(to) - eos.pressure(from) - (energyDensity - eos.energyDensity(from));
  return excess > CLEAR_EXCESS * energyDensity;
}

/** Whether the matter fails to be stable and causal up to its maximum mass, at about the enthalpy h. */
function doubtMaximum(eos: Eos, stars: readonly Sample[], h: number): Doubt | undefined {
  const densest = stars[stars.length - 1];
  const clearEnd = densest.h < EARLY_END.enthalpy ? EARLY_END.slope : CLEAR_END;
  if (densest.massSlope > clearEnd && densest.h < DENSEST) return "excluded";
  const [a, b] = stars.slice(
    Math.min(
      stars.findLastIndex((star) => star.h < h),
      stars.length - 2,
    ),
  );
  // A flat maximum may lie far from where the cubic has it.
  const reach = (b.h / a.h) ** (CLEAR_SLOPE / Math.abs(a.massSlope - b.massSlope));
  if (eos.acausal.some(({ from, to }) => isClearlyAcausal(eos, from, Math.min(to, h / reach)))) return "excluded";
  return densest.massSlope > -CLEAR_END || eos.causalLimit < CLEAR_STRETCH * reach * h ? "unsure" : undefined;
}

/** The stars up to where the matter turns acausal, unless too few are left. */
function causalStars({ causalLimit }: Eos, stars: Sample[]): Sample[] | undefined {
  const beyond = stars.findIndex(({ h }) => h > causalLimit);
  if (beyond < 2) return beyond < 0 ? stars : undefined;
  const [a, b] = stars.slice(beyond - 1);
  return [...stars.slice(0, beyond), starBetween(a, b, Math.log(causalLimit / a.h) / Math.log(b.h / a.h))];
}

export interface RoughOptions extends Omit<TrackOptions, "tolerance"> {
  /** No matter is excluded. */
  readonly cut: boolean;
  /** Matter near the edge of the prior is "unsure", and does not get the benefit of the doubt. */
  readonly isStrict: boolean;
}

/** It is unsure of all but a single branch. */
export function roughTrack(eos: Eos, { cut, isStrict, massPrior, isSparse = false }: RoughOptions): Track | Doubt {
  if (notableJumps(eos).some((h) => h > LIGHTEST)) return "unsure";
  const stars = roughStars(eos);
  if (stars.some(({ massSlope, radius, k2 }) => Number.isNaN(massSlope + radius + k2))) return "unsure";
  const rising = stars.filter(({ massSlope }) => massSlope > 0);
  // The lightest star may lie below the lightest stable one.
  const first = stars.indexOf(rising[0]);
  const last = first + rising.length - 1;
  if (rising.length < 2 || first > 1 || stars[last] !== rising.at(-1)) return "unsure";
  const [a, b] = stars.slice(last);
  if (b) rising.push(starBetween(a, b, predictedTurn(a, b)));
  const doubt = cut ? undefined : doubtMaximum(eos, stars, rising[rising.length - 1].h);
  if (doubt === "excluded" || (doubt && isStrict)) return doubt;
  const nodes = cut ? causalStars(eos, rising) : rising;
  return nodes ? trackThrough(eos, [nodes], { massPrior, isSparse, tolerance: TOLERANCE }, true) : "unsure";
}
