/** Stars that sample the mass–radius curve, with its tangent, as functions of the central enthalpy. */

import { hermite } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { type StarAccuracy, solveStars } from "./solve.js";

/** What a node of a theory knows besides. */
interface TheoryNode {
  /** The curve is smooth only between nodes that have the same. */
  readonly regime: string;
  /** The number of the quantity that sets in as a square root, or −1. Its value is its square, and negative where it is 0. */
  readonly squared: number;
}

/** What a sample must know in order to be a node of an interpolant. Its quantities begin with the mass and the radius. */
export interface NodeData {
  readonly keys: readonly string[];
  /** The logarithm of each and then of ε + p at the centre, and their slopes in ln h. */
  readonly values: readonly number[];
  readonly slopes: readonly number[];
  /** The relative error of the mass alone. */
  readonly massError: number;
  /** The kink or the transition at which its stretch begins, or 0. A node at one ends the stretch below. */
  readonly origin: number;
  readonly theory?: TheoryNode;
}

export interface Sample {
  /** The central enthalpy. */
  readonly h: number;
  /** ε + p at the centre */
  readonly q: number;
  readonly mass: number;
  readonly radius: number;
  /** NaN unless it was asked for. */
  readonly k2: number;
  /** d ln M/d ln h and d ln R/d ln h */
  readonly massSlope: number;
  readonly radiusSlope: number;
  readonly error: number;
  /** The step parameter of its mesh. */
  readonly step: number;
  /** What a theory says of it: above 0 if it is stable. */
  readonly stability?: number;
  /** In a theory: the largest size of d ln Q/d ln h among its results. */
  readonly steepest?: number;
  /** In a theory: whether it differs from an ordinary star that solves the same equations. */
  readonly departs?: boolean;
  readonly node?: NodeData | undefined;
}

export const SCAN_TOLERANCE = 1e-3;

const MASS_AND_RADIUS = ["mass", "radius"] as const;
const WITH_LOVE_NUMBER = ["mass", "radius", "k2"] as const;

/** At a loose tolerance, the usual mesh for tides is finer than these need. */
const LOOSE_STRETCH = 1.3;

export interface SampleOptions extends Pick<StarAccuracy, "step" | "lightest" | "radiusSlack"> {
  readonly withTides?: boolean;
  /** In a theory: the error is measured, and not only estimated. */
  readonly isChecked?: boolean;
}

/** Ordinary stars. `theoryOf(eos).sample` gives those of any theory. */
export function sampleStars(
  eos: Eos,
  enthalpies: readonly number[],
  tolerance: number,
  slopeTolerance: number,
  { step, lightest, radiusSlack, withTides }: SampleOptions = {},
): Sample[] {
  const samples: Sample[] = [];
  if (enthalpies.length === 0) return samples;
  const observables = withTides ? WITH_LOVE_NUMBER : MASS_AND_RADIUS;
  const stretch = withTides && tolerance >= 1e-3 ? LOOSE_STRETCH : 1;
  const solved = solveStars(
    eos,
    enthalpies,
    { observables, tolerance, slopeTolerance, step, lightest, radiusSlack, stretch },
    true,
  );
  for (let i = 0; i < enthalpies.length; i++)
    samples.push({
      h: enthalpies[i],
      q: solved.centralEnergyDensity[i] + solved.centralPressure[i],
      mass: solved.observables[0][i],
      radius: solved.observables[1][i],
      k2: withTides ? solved.observables[2][i] : Number.NaN,
      massSlope: solved.massSlope[i],
      radiusSlope: solved.radiusSlope[i],
      error: solved.error[i],
      step: solved.step[i],
    });
  return samples;
}

/** The mass a part `s` of the way in h from one sample to the next. */
export function massBetween(a: Sample, b: Sample, s: number): number {
  const width = b.h - a.h;
  return hermite(s, a.mass, b.mass, (a.massSlope * a.mass * width) / a.h, (b.massSlope * b.mass * width) / b.h);
}

/** A sample between two of these, good enough to space stars by. Undefined outside them. */
export function roughSample(samples: readonly Sample[], h: number): Sample | undefined {
  const i = samples.findIndex((sample) => sample.h >= h);
  if (i < 1) return samples[i]?.h === h ? samples[i] : undefined;
  return sampleBetween(samples[i - 1], samples[i], h);
}

/** Its mass is from the cubic, and the rest from straight lines. */
export function sampleBetween(a: Sample, b: Sample, h: number): Sample {
  const s = (h - a.h) / (b.h - a.h);
  const mix = (from: number, to: number): number => from + s * (to - from);
  return {
    h,
    q: mix(a.q, b.q),
    mass: massBetween(a, b, s),
    radius: mix(a.radius, b.radius),
    k2: Number.NaN,
    massSlope: mix(a.massSlope, b.massSlope),
    radiusSlope: mix(a.radiusSlope, b.radiusSlope),
    error: mix(a.error, b.error),
    step: mix(a.step, b.step),
  };
}
