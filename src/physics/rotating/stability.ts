/**
 * The turning-point criterion of Friedman, Ipser & Sorkin (1988): rigid stars of one angular momentum are unstable to
 * collapse where their mass falls with the central density.
 */
import type { Eos } from "../eos/eos.js";
import { heaviestSample, MassRadiusCurve } from "../stars/curve.js";
import type { Configuration, Resolution } from "./configuration.js";
import { Equator } from "./equator.js";
import { measureStar, type Quantities } from "./quantities.js";
import { type Goal, newMemory } from "./relax.js";
import { COARSEST, Series } from "./series.js";

/** The steps of the differences, as parts of the central enthalpy and of the spin. */
const ENTHALPY_STEP = 0.01;
const SPIN_STEP = 0.02;
/** Of d ln M/d ln h: what the coarsest grid can tell from 0, and what the finer one can. */
const CLEAR = 0.05;
const MARGINAL = 5e-4;
/** A relaxation to this tolerance moves the slope by a fiftieth of what is clear. */
const ROUGH = 1e-5;
export const TURNING_GRID: Resolution = { inside: 24, outside: 16, polar: 12 };
/** Past the heaviest static star the mass rises again, but those stars stay unstable. In its enthalpies, that lies beyond this. */
const SPIRAL = 1.3;

/** d ln M₀/d ln h at constant J, for the baryon mass M₀. By the first law it has the sign of that of M. */
export function massSlope(
  star: Configuration,
  goal: Goal,
  sheds: boolean,
  resolution: Resolution = TURNING_GRID,
): number {
  const { eos, centralEnthalpy, spin, unit } = star;
  // The shape fixes a star best, above all near mass shedding. A magnetic field changes the shape too.
  const byShape = spin > 0 && !star.magnet;
  const flattening = byShape ? 1 - 1 / ((sheds && new Equator(star).shedding()) || new Equator(star).radius()) : 0;
  // On the coarsest grid only a clear slope counts.
  const tolerance = resolution === COARSEST ? ROUGH : 1e-8;
  const memory = newMemory(goal, resolution.polar);
  let last = star;
  const solve = (h: number, part: number): Quantities => {
    const spun: Partial<Goal> = byShape
      ? { by: "axisRatio", value: 1 - part * flattening }
      : { by: "angularVelocity", value: (part * spin) / unit };
    const found = new Series(eos, { ...goal, ...spun }, resolution, tolerance, last, memory).at(h);
    last = found.star;
    return measureStar(found.star, found.sheds);
  };
  const low = centralEnthalpy * (1 - ENTHALPY_STEP);
  const high = Math.min(centralEnthalpy * (1 + ENTHALPY_STEP), eos.maximumEnthalpy);
  // At mass shedding the differences are taken among slightly slower stars.
  const part = sheds ? 1 - SPIN_STEP : 1;
  const lighter = solve(low, part);
  const denser = solve(high, part);
  let change = Math.log(denser.baryonMass / lighter.baryonMass);
  if (spin > 0) {
    const slower = solve(high, part - SPIN_STEP);
    const perMomentum =
      Math.log(denser.baryonMass / slower.baryonMass) / (denser.angularMomentum - slower.angularMomentum);
    change -= perMomentum * (denser.angularMomentum - lighter.angularMomentum);
  }
  return change / Math.log(high / low);
}

const heaviestCentres = new WeakMap<Eos, number>();

function heaviestCentre(eos: Eos): number {
  if (!heaviestCentres.has(eos)) heaviestCentres.set(eos, heaviestSample(new MassRadiusCurve(eos, 1e-3).topBranch).h);
  return heaviestCentres.get(eos) as number;
}

/** Null under differential rotation, where the criterion has no proof. */
export function isStable(star: Configuration, goal: Goal, sheds: boolean): boolean | null {
  if (star.spin > 0 && (goal.law || goal.differential > 0)) return null;
  if (star.centralEnthalpy > SPIRAL * heaviestCentre(star.eos)) return false;
  const rough = massSlope(star, goal, sheds, COARSEST);
  return (Math.abs(rough) > CLEAR ? rough : massSlope(star, goal, sheds)) > -MARGINAL;
}
