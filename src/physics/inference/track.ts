/** The stable stars of one equation of state as fine polygons, along which a likelihood is integrated. */

import { clamp } from "../../core/numbers.js";
import { SOLAR_MASS_KM } from "../../core/units.js";
import { hermite, indexBelow, linear } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import type { StableBranch } from "../stars/branches.js";
import { heaviestBranch, heaviestSample } from "../stars/curve.js";
import { type Sample, SCAN_TOLERANCE } from "../stars/samples.js";
import { theoryOf } from "../stars/theories/theory.js";

/** Stars of one branch, by rising mass. */
export interface Piece {
  readonly mass: readonly number[];
  readonly radius: readonly number[];
  readonly lambda: readonly number[];
  /** The prior probability of its stars, per M☉. */
  readonly weight: number;
}

export interface Track {
  readonly eos: Eos;
  /** By rising central density. Two pieces have either the same masses, as twins, or none in common. */
  readonly pieces: readonly Piece[];
  readonly maximumMass: number;
  /** At the centre of the heaviest star. */
  readonly centralEnthalpy: number;
  readonly branches: number;
  /** The stars that were solved on each branch. */
  readonly nodes: readonly (readonly Sample[])[];
  /** It only guides a sampler, so a likelihood may be good to a few per cent. */
  readonly isRough?: boolean;
}

export const MASS_PRIORS = ["population", "flat", "to-maximum"] as const;
export type MassPrior = (typeof MASS_PRIORS)[number];

export interface TrackOptions {
  readonly tolerance: number;
  /** With "to-maximum" the masses are flat from LIGHTEST_BORN to the maximum. Otherwise all matter has one density of them. */
  readonly massPrior: MassPrior;
  /** No likelihood takes Λ as straight between two corners, so these may lie further apart. `valueAt` still holds. */
  readonly isSparse?: boolean;
}

/** M☉ */
export const LIGHTEST_BORN = 0.5;
const LIGHTEST_TRACED = 0.3;
/** The most that ln h may change from one solved star to the next, at a tolerance of 1e-3. */
const WIDEST = 0.27;

/** The stable branches of some matter, known just well enough to trace them. */
export interface Sketch {
  readonly eos: Eos;
  readonly branches: readonly StableBranch[];
}

/** At a loose tolerance, the stars that find the branches serve for the track as well. */
export function curveFor(eos: Eos, { tolerance }: TrackOptions): Sketch {
  const isLoose = tolerance >= SCAN_TOLERANCE;
  const { scan, findBranches } = theoryOf(eos);
  return {
    eos,
    branches: findBranches(eos, scan(eos, LIGHTEST_TRACED, { withTides: isLoose }), tolerance, { isSketch: isLoose }),
  };
}

/** What ends the stars of a curve. It throws an InputError if none is stable. */
export function whatEndsCurve({ eos, branches }: Sketch): "maximum" | "causality" | "matter" {
  const top = heaviestBranch(eos, branches);
  return heaviestSample(top).h > eos.causalLimit ? "causality" : top.truncated ? "matter" : "maximum";
}

/** The stars of a branch up to the enthalpy `top`, closely enough to interpolate. Those that are known are not solved again. */
function solveNodes(eos: Eos, { samples }: StableBranch, top: number, tolerance: number): Sample[] {
  const widest = WIDEST * Math.cbrt(tolerance / 1e-3);
  const theory = theoryOf(eos);
  const nodes: Sample[] = [];
  const missing: number[] = [];
  for (let i = 0; i < samples.length && samples[i].h < top; i++) {
    const { h, k2 } = samples[i];
    const isLast = i === samples.length - 1;
    if (!isLast && samples[i + 1].mass < LIGHTEST_TRACED) continue;
    if (Number.isNaN(k2) && (theory.has("lambda") || samples[i].error > tolerance)) missing.push(h);
    else nodes.push(samples[i]);
    const span = Math.log((isLast ? top : Math.min(samples[i + 1].h, top)) / h);
    const count = Math.ceil(span / widest);
    for (let k = 1; k < count; k++) missing.push(h * Math.exp((span * k) / count));
  }
  missing.push(top);
  const isInOrder = nodes.length === 0 || nodes[nodes.length - 1].h < missing[0];
  for (const star of theory.sample(eos, missing, tolerance, 1, { withTides: true })) nodes.push(star);
  return isInOrder ? nodes : nodes.sort((a, b) => a.h - b.h);
}

/** The slope at a node of the parabola through it and its neighbours, held down where the values are noise. */
function slopeAt(x: readonly number[], y: readonly number[], node: number): number {
  if (x.length === 2) return (y[1] - y[0]) / (x[1] - x[0]);
  const i = clamp(node, 1, x.length - 2);
  const before = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
  const after = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
  const slope = before + ((after - before) * (2 * x[node] - x[i - 1] - x[i])) / (x[i + 1] - x[i - 1]);
  const left = x[i] - x[i - 1];
  const right = x[i + 1] - x[i];
  return left > 20 * right ? before : right > 20 * left ? after : slope;
}

/** M and R are cubics in ln h with their exact slopes. Λ follows from k₂, which varies far less. */
function tracePolygon(nodes: readonly Sample[], { tolerance, isSparse }: TrackOptions): Piece {
  const x: number[] = [];
  const k2: number[] = [];
  for (const node of nodes) {
    x.push(Math.log(node.h));
    k2.push(node.k2);
  }
  const piece = { mass: [] as number[], radius: [] as number[], lambda: [] as number[], weight: 1 };
  const add = (mass: number, radius: number, love: number): void => {
    if (piece.mass.length > 0 && !(mass > piece.mass[piece.mass.length - 1])) return;
    const inverse = radius / (SOLAR_MASS_KM * mass);
    piece.mass.push(mass);
    piece.radius.push(radius);
    piece.lambda.push((2 / 3) * love * inverse * inverse * inverse * inverse * inverse);
  };
  add(nodes[0].mass, nodes[0].radius, k2[0]);
  // A chord of Λ ∝ M⁻⁶ errs by 5 (ΔM/M)², and one of R or of ΛM⁶ by a tenth of that at most.
  const chord = Math.sqrt(tolerance / (isSparse ? 0.5 : 5));
  for (let i = 1, k2SlopeB = slopeAt(x, k2, 0); i < nodes.length; i++) {
    const a = nodes[i - 1];
    const b = nodes[i];
    const k2SlopeA = k2SlopeB;
    k2SlopeB = slopeAt(x, k2, i);
    const width = x[i] - x[i - 1];
    const count = Math.ceil((b.mass / a.mass - 1 + 2 * Math.abs(b.radius / a.radius - 1)) / chord + 1e-9);
    for (let k = 1; k <= count; k++) {
      const s = k / count;
      add(
        hermite(s, a.mass, b.mass, width * a.mass * a.massSlope, width * b.mass * b.massSlope),
        hermite(s, a.radius, b.radius, width * a.radius * a.radiusSlope, width * b.radius * b.radiusSlope),
        hermite(s, a.k2, b.k2, width * k2SlopeA, width * k2SlopeB),
      );
    }
  }
  return piece;
}

export function holds({ mass }: Piece, wanted: number): boolean {
  return wanted >= mass[0] && wanted < mass[mass.length - 1];
}

/** The radius or Λ of the star of a mass that the piece holds. */
export function valueAt(piece: Piece, key: "radius" | "lambda", wanted: number): number {
  return key === "radius"
    ? linear(piece.mass, piece.radius, wanted)
    : lambdaOnSide(piece, indexBelow(piece.mass, wanted), wanted);
}

function sixthPower(value: number): number {
  const cube = value * value * value;
  return cube * cube;
}

/** Λ at a mass on the side that begins at corner i. ΛM⁶ is far straighter than Λ. */
export function lambdaOnSide({ mass, lambda }: Piece, i: number, wanted: number): number {
  const low = lambda[i] * sixthPower(mass[i]);
  const high = lambda[i + 1] * sixthPower(mass[i + 1]);
  return (low + ((high - low) * (wanted - mass[i])) / (mass[i + 1] - mass[i])) / sixthPower(wanted);
}

function cut(piece: Piece, low: number, high: number, weight: number): Piece {
  const inner = (values: readonly number[]): number[] =>
    values.filter((_, i) => piece.mass[i] > low && piece.mass[i] < high);
  const column = (key: "radius" | "lambda"): number[] => [
    valueAt(piece, key, low),
    ...inner(piece[key]),
    valueAt(piece, key, high),
  ];
  return { mass: [low, ...inner(piece.mass), high], radius: column("radius"), lambda: column("lambda"), weight };
}

/** Cuts the branches where the number of twins changes. Twins share the probability of their mass equally. */
function shareOut(branches: readonly Piece[], lightest: number, weight: number): readonly Piece[] {
  if (branches.length === 1 && lightest === 0) return branches;
  const ends = [...new Set([lightest, ...branches.flatMap(({ mass }) => [mass[0], mass[mass.length - 1]])])]
    .filter((end) => end >= lightest)
    .sort((a, b) => a - b);
  return branches.flatMap((branch) =>
    ends.slice(0, -1).flatMap((low, i) => {
      const twins = branches.filter((other) => holds(other, low));
      return twins.includes(branch) ? [cut(branch, low, ends[i + 1], weight / twins.length)] : [];
    }),
  );
}

/** The track through the stars of some branches. */
export function trackThrough(eos: Eos, branches: readonly Sample[][], options: TrackOptions, isRough = false): Track {
  const polygons: Piece[] = [];
  const solved: Sample[][] = [];
  let maximumMass = 0;
  let centralEnthalpy = 0;
  for (const nodes of branches) {
    const polygon = nodes.length > 1 ? tracePolygon(nodes, options) : undefined;
    if (!polygon || polygon.mass.length < 2) continue;
    polygons.push(polygon);
    solved.push(nodes);
    const mass = polygon.mass[polygon.mass.length - 1];
    if (mass <= maximumMass) continue;
    maximumMass = mass;
    centralEnthalpy = nodes[nodes.length - 1].h;
  }
  return {
    eos,
    pieces:
      options.massPrior === "to-maximum"
        ? shareOut(polygons, LIGHTEST_BORN, 1 / (maximumMass - LIGHTEST_BORN))
        : shareOut(polygons, 0, 1),
    maximumMass,
    centralEnthalpy,
    branches: polygons.length,
    nodes: solved,
    isRough,
  };
}

/** The stars of a curve that are stable and causal. */
export function traceTrack({ eos, branches }: Sketch, options: TrackOptions): Track {
  const nodes = branches
    .filter(({ samples }) => samples[0].h < eos.causalLimit)
    .map((branch) => solveNodes(eos, branch, Math.min(heaviestSample(branch).h, eos.causalLimit), options.tolerance));
  let track = trackThrough(eos, nodes, options);
  // Stars that are too light to be traced still have a maximum mass.
  for (const { mass, h } of track.branches === 0 ? branches.map(heaviestSample) : [])
    if (mass > track.maximumMass && h <= eos.causalLimit) track = { ...track, maximumMass: mass, centralEnthalpy: h };
  return track;
}

/** The radius or Λ of every star of this mass, from the least dense. */
export function valuesAt({ pieces }: Track, key: "radius" | "lambda", mass: number): number[] {
  return pieces.filter((piece) => holds(piece, mass)).map((piece) => valueAt(piece, key, mass));
}
