/** What the rows of a table leave open in its stars. */
import { SOLAR_MASS_KM } from "../../core/units.js";
import { lastIndexWhere } from "../../numerics/interpolation.js";
import { type Denser, denserByPlay } from "../eos/denser.js";
import type { Eos } from "../eos/eos.js";
import type { Play } from "../eos/play.js";
import { heaviestSample, MassRadiusCurve } from "./curve.js";
import { sampleStars } from "./samples.js";
import { solveStars } from "./solve.js";

/** M☉ */
const CANONICAL_MASS = 1.4;
/** The response is measured where the enthalpy changes by this part: far above the tolerance, and still linear. */
const PROBE = 3e-3;
const TOLERANCE = 1e-5;
/** The step in ln h_c over which the curve's direction is taken. */
const NEIGHBOUR = 5e-3;
/** The slope of the curve is taken this part of h below a row, before the step above has any say. */
const BELOW_ROW = 1e-4;
const SLOPE_TOLERANCE = 1e-3;
const OBSERVED = ["mass", "radius", "lambda"] as const;

/** ln M, ln R and ln Λ. */
function logarithms(eos: Eos, h: number): number[] {
  const { observables } = solveStars(eos, [h], { observables: OBSERVED, tolerance: TOLERANCE });
  return observables.map(([value]) => Math.log(value));
}

/** The changes of ln M, ln R and ln Λ at a fixed central pressure, if every step is denser by its play. */
function respond(denser: Denser | undefined, h: number, star: readonly number[]): number[] {
  if (!denser) return star.map(() => 0);
  return logarithms(denser.eos, denser.enthalpyFor(h)).map((value, k) => (value - star[k]) / denser.part);
}

/** The larger change of ln R and ln Λ at a fixed mass. */
function openAtMass(eos: Eos, play: Play, denser: Denser | undefined, h: number): number {
  const star = logarithms(eos, h);
  const [mass, ...others] = respond(denser, h, star);
  // The neighbour must not lie across a transition.
  const isAboveJump = eos.jumps.some(({ enthalpy }) => enthalpy < h && enthalpy >= h * (1 - NEIGHBOUR));
  const neighbour = Math.min(h * (isAboveJump ? 1 + NEIGHBOUR : 1 - NEIGHBOUR), eos.maximumEnthalpy);
  const [massStep, ...steps] = logarithms(eos, neighbour).map((value, k) => value - star[k]);
  const [radius, lambda] = others.map((change, k) => Math.abs(change - (mass * steps[k]) / massStep));
  // Outer layers have no mass, so they leave Λ alone. In them d ln r/dh = 2 − R/M.
  const radiusPerMass = Math.exp(star[1] - star[0]) / SOLAR_MASS_KM;
  return Math.max(radius + play.outside * (radiusPerMass - 2), lambda);
}

/**
 * A transition inside a step may end the stable stars at any pressure of that step. This is how far ln M could go on
 * rising across the steps around the heaviest star's centre, as far as they are rough enough to hide one.
 */
function openAtCusp(eos: Eos, { pressure, roughness }: Play, h: number): number {
  const central = eos.pressure(h);
  const middle = lastIndexWhere(roughness.length, (row) => pressure[row] < central);
  const rows = [middle - 1, middle, middle + 1].filter((row) => row > 0 && pressure[row + 1] > pressure[row]);
  const rises = rows.map((row) => {
    const [from, to] = [row, row + 1].map((each) => eos.enthalpyAtPressure(pressure[each]));
    if (!(from > 0.5 * h)) return 0;
    const [{ massSlope }] = sampleStars(eos, [from * (1 - BELOW_ROW)], SLOPE_TOLERANCE, SLOPE_TOLERANCE);
    return Math.min(roughness[row], 1) * massSlope * Math.log(to / from);
  });
  return Math.max(...rises, 0);
}

/**
 * The most that the rows of a table leave open in the maximum mass, and in R and Λ at 1.4 M☉, as a relative error of at
 * most 1. In a theory it is that of the ordinary stars. Undefined for a model, and if no star is stable.
 */
export function tableError(curve: MassRadiusCurve): number | undefined {
  const { eos, branches } = curve;
  const { play } = eos;
  if (!play || branches.length === 0) return undefined;
  if (eos.ordinary !== eos) return tableError(new MassRadiusCurve(eos.ordinary, TOLERANCE));
  const top = heaviestSample(curve.topBranch);
  const hasCanonical = top.mass > CANONICAL_MASS && top.mass < 10 * CANONICAL_MASS;
  const centres = Array.from(curve.byMass(hasCanonical ? [CANONICAL_MASS] : []).enthalpies);
  const denser = denserByPlay(eos, play, Math.max(top.h, ...centres), PROBE);
  const [response] = respond(denser, top.h, logarithms(eos, top.h));
  const ofMaximum = Math.abs(response) + openAtCusp(eos, play, top.h);
  const largest = Math.max(ofMaximum, ...centres.map((h) => openAtMass(eos, play, denser, h)));
  return Math.min(Math.expm1(largest), 1);
}
