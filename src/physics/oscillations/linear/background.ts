/**
 * A static star on the mesh that its perturbations are integrated on, in km with G = c = 1. The variable of the mesh is
 * t = ½ ln((h_c − h)/h), which is ln r at the centre and follows the logarithm of the depth at the surface. No step
 * crosses the end of a segment of the matter, or the edge of the crust, where the buoyancy jumps.
 */

import { memoised } from "../../../core/memo.js";
import { clamp } from "../../../core/numbers.js";
import { PER_KM2 } from "../../../core/units.js";
import { rungeKutta } from "../../../numerics/runge-kutta.js";
import type { Eos } from "../../eos/eos.js";
import { derivative, ENTHALPY_DENSITY, PRESSURE, STIFFNESS, segmentAt, segmentStart } from "../../eos/segments.js";
import { structureRates } from "../../stars/structure.js";
import { buoyancyOf, knownCrustEdge } from "./buoyancy.js";

/** ds² = −N²dt² + A²dr² + r²dΩ² */
export interface Point {
  readonly r: number;
  /** dr/dt */
  readonly stretch: number;
  readonly mass: number;
  readonly pressure: number;
  /** ε + p */
  readonly inertia: number;
  /** dε/dp */
  readonly softness: number;
  /** By how much dε/dp is lower in a wave, whose composition is frozen. Times g², it is the square of the buoyancy frequency. */
  readonly buoyancy: number;
  /** −dh/dr */
  readonly gravity: number;
  readonly a: number;
  readonly enthalpy: number;
  /** e^−2h */
  readonly dimming: number;
}

export interface Step {
  readonly length: number;
  /** Its start, middle and end. */
  readonly points: readonly Point[];
  /** ε + p below its start over that above. It is 1 unless there is a phase transition. */
  readonly jump: number;
}

export interface Background {
  readonly steps: readonly Step[];
  readonly centre: Point;
  readonly surface: Point;
  /** N² at the surface. Inside it is lower by e^2h. */
  readonly surfaceLapseSquared: number;
}

/** What is left out at each end changes a frequency by about this part. */
const OMITTED = 1e-9;
/** In t. Places that are closer differ only by rounding. */
const SHORTEST_STEP = 1e-9;
/** The edge of a layer, which is known by its pressure, lies within this part of the enthalpy of the end of its step. */
const WITHIN = 1e-8;

/** The ends of the steps of the coarsest mesh, each with the segment that it lies in. */
function coarsestMesh(eos: Eos, centre: number, degree: number): [number, number, number][] {
  const { segments } = eos;
  const placeOf = (h: number): number => 0.5 * Math.log((centre - h) / h);
  const lowest = OMITTED * centre;
  const edge = knownCrustEdge(eos);
  const atEdge = edge < centre ? placeOf(edge) : Number.POSITIVE_INFINITY;
  const mesh: [number, number, number][] = [];
  let segment = segmentAt(segments, centre);
  for (
    let t = Math.min(-7, placeOf(Math.max(segmentStart(segments, segment), lowest)) - 3);
    t < placeOf(lowest);
    segment--
  ) {
    const start = segmentStart(segments, segment);
    const inertiaAt = (at: number): number =>
      derivative(segments, segment, centre / (1 + Math.exp(2 * at)) - start, ENTHALPY_DENSITY);
    for (const last = placeOf(Math.max(start, lowest)); t < last; ) {
      const end = t + SHORTEST_STEP < atEdge && atEdge < last - SHORTEST_STEP ? atEdge : last;
      let length = Math.min(0.07 * (1 + Math.abs(t)), t < 1 ? 0.7 / (1 + degree) : 0.4, end - t);
      while (inertiaAt(t) > 1.8 * inertiaAt(t + length) && length > SHORTEST_STEP) length /= 2;
      const next = end - t === length ? end : t + length;
      mesh.push([t, next, segment]);
      t = next;
    }
  }
  return mesh;
}

/** Each step of the coarsest mesh is cut into `parts`. The degree is the highest that it must serve. */
export function solveBackground(eos: Eos, centre: number, degree: number, parts: number): Background {
  eos.requireOrdinary("oscillation");
  const { segments } = eos;
  const mesh = coarsestMesh(eos, centre, degree);
  let segment = mesh[0][2];
  // The matter at the last t that was asked for. Two stages and a point share it.
  const matter = { t: Number.NaN, enthalpy: 0, pressure: 0, inertia: 0, descent: 0 };
  const moveTo = (t: number): void => {
    if (t === matter.t) return;
    const enthalpy = centre / (1 + Math.exp(2 * t));
    const offset = enthalpy - segmentStart(segments, segment);
    matter.t = t;
    matter.enthalpy = enthalpy;
    matter.pressure = (eos.surfacePressure + derivative(segments, segment, offset, PRESSURE)) / PER_KM2;
    matter.inertia = derivative(segments, segment, offset, ENTHALPY_DENSITY) / PER_KM2;
    // −dh/dt
    matter.descent = 2 * enthalpy * (1 - enthalpy / centre);
  };
  const structureAt = (r: number, meanDensity: number): [number, number] =>
    structureRates(r * r, meanDensity, 4 * Math.PI * matter.pressure, 4 * Math.PI * matter.inertia);
  const [[first]] = mesh;
  moveTo(first);
  const radius = Math.sqrt(
    (3 * centre) / ((1 + Math.exp(-2 * first)) * 2 * Math.PI * (matter.inertia + 2 * matter.pressure)),
  );
  // ln r and m/r³ vary slowly at the centre.
  const y = Float64Array.of(Math.log(radius), (4 * Math.PI * (matter.inertia - matter.pressure)) / 3);
  const pointAt = (t: number): Point => {
    moveTo(t);
    const { enthalpy, pressure, inertia, descent } = matter;
    const r = Math.exp(y[0]);
    const mass = y[1] * r * r * r;
    const gravity = 1 / (r * structureAt(r, y[1])[0]);
    const stiffness = derivative(segments, segment, enthalpy - segmentStart(segments, segment), STIFFNESS) / PER_KM2;
    return {
      r,
      stretch: descent / gravity,
      mass,
      pressure,
      inertia,
      softness: Math.max(stiffness / inertia - 1, 0),
      buoyancy: 0,
      gravity,
      a: 1 / Math.sqrt(1 - (2 * mass) / r),
      enthalpy,
      dimming: Math.exp(-2 * enthalpy),
    };
  };
  const advance = rungeKutta(2);
  const rates = (t: number, values: Float64Array, rate: Float64Array): void => {
    moveTo(t);
    const perEnthalpy = structureAt(Math.exp(values[0]), values[1]);
    rate[0] = matter.descent * perEnthalpy[0];
    rate[1] = matter.descent * perEnthalpy[1];
  };
  const steps: Step[] = [];
  let last = pointAt(first);
  for (const [from, to, own] of mesh) {
    segment = own;
    matter.t = Number.NaN;
    const length = (to - from) / parts;
    for (let k = 0; k < parts; k++) {
      const points = [k === 0 ? pointAt(from) : last];
      for (const half of [2 * k, 2 * k + 1]) {
        advance(rates, y, from + 0.5 * half * length, from + 0.5 * (half + 1) * length);
        points.push(pointAt(from + 0.5 * (half + 1) * length));
      }
      const jump = last.inertia / points[0].inertia;
      steps.push({ length, points, jump: jump > 1 + 1e-7 ? jump : 1 });
      last = points[2];
    }
  }
  return {
    steps,
    centre: steps[0].points[0],
    surface: last,
    surfaceLapseSquared: Math.exp(2 * last.enthalpy) / last.a ** 2,
  };
}

export function lapseSquaredAt({ surfaceLapseSquared }: Background, { dimming }: Point): number {
  return surfaceLapseSquared * dimming;
}

/** Spelt out, since a spread would give the engine a second kind of point. */
function withBuoyancy(point: Point, buoyancy: number): Point {
  const { r, stretch, mass, pressure, inertia, softness, gravity, a, enthalpy, dimming } = point;
  return { r, stretch, mass, pressure, inertia, softness, buoyancy, gravity, a, enthalpy, dimming };
}

/** The same star with the buoyancy of its composition. */
export function stratify(eos: Eos, background: Background): Background {
  const buoyancyAt = buoyancyOf(eos);
  const within = (point: Point, middle: Point): Point => {
    // An end of the step may be that of a layer, so it is looked at from within.
    const h = clamp(middle.enthalpy, (1 - WITHIN) * point.enthalpy, (1 + WITHIN) * point.enthalpy);
    const buoyancy = clamp(buoyancyAt(h), 0, point.softness);
    return buoyancy === 0 ? point : withBuoyancy(point, buoyancy);
  };
  const edge = knownCrustEdge(eos);
  const steps: Step[] = [];
  for (const [i, step] of background.steps.entries()) {
    const { length, points, jump } = step;
    if (points[0].enthalpy < (1 - WITHIN) * edge) steps.push(step);
    else {
      const isShared = i > 0 && background.steps[i - 1].points[2] === points[0];
      const start = isShared ? steps[i - 1].points[2] : within(points[0], points[1]);
      steps.push({ length, points: [start, within(points[1], points[1]), within(points[2], points[1])], jump });
    }
  }
  return { ...background, steps, centre: steps[0].points[0] };
}

/** One star by the parts of its mesh, without and with its buoyancy. Each is solved once. */
export function backgroundsOf(
  eos: Eos,
  centre: number,
  degree: number,
): Record<"atRest" | "stratified", (parts: number) => Background> {
  const atRest = memoised((parts: number) => solveBackground(eos, centre, degree, parts));
  return { atRest, stratified: memoised((parts: number) => stratify(eos, atRest(parts))) };
}
