/** Many rotating stars: lists of masses and spins, and sequences. */

import type { RunOptions } from "../../core/batch.js";
import { describeFailure, FailureTally, joinRemarks, type Remarks } from "../../core/diagnostics.js";
import { ConvergenceError, InputError } from "../../core/errors.js";
import { evenGrid } from "../../numerics/interpolation.js";
import type { Eos } from "../eos/eos.js";
import { alternatives, type Several, USUAL_MASS, USUAL_NOTE } from "../stars/choice.js";
import { heaviestSample, MassRadiusCurve } from "../stars/curve.js";
import { remarksOn } from "../stars/warnings.js";
import type { Trail } from "./refine.js";
import { ROTATING_CHOICES, type RotatingOptions, SPINS } from "./request.js";
import { type RotatingStar, solveRotatingStar } from "./star.js";
import { TurningPoints } from "./turning-points.js";

type Choice = Pick<RotatingOptions, (typeof ROTATING_CHOICES)[number]>;
type Spin = Pick<RotatingOptions, (typeof SPINS)[number]>;
/** Stars and spins, each of which may be a list. */
export type RotatingChoices = Several<Choice & Spin>;

export interface RotatingSequenceOptions
  extends RotatingChoices,
    Omit<RotatingOptions, keyof RotatingChoices>,
    RunOptions {
  /** So many stars: of a chosen star from rest to mass shedding, or at a chosen spin up to the heaviest star. */
  readonly count?: number | undefined;
  /** The edges of the region of stable, rigid stars, with `count` stars on each. */
  readonly region?: boolean | undefined;
}

type Boundary = "rest" | "shedding" | "instability";
type Wanted = RotatingOptions & { readonly boundary?: Boundary };

export interface RotatingStars extends Remarks {
  /** Those of a region say on which of its edges they lie. */
  readonly stars: readonly (RotatingStar & { readonly boundary?: Boundary })[];
  /** How many of those that were asked for are missing. The warnings say why. */
  readonly failed: number;
  /** False if a missing one may exist, but was not found. */
  readonly converged: boolean;
}

const MOST_STARS = 10000;
const USUAL_ON_EDGE = 10;
/** M☉, and Hz: the star of no flags is the fastest pulsar known (Hessels et al. 2006). */
const USUAL = { mass: 1.4, frequency: 716 };

/** The central enthalpy of the static star of 1 M☉, or of half the maximum. */
function lightCentre(curve: MassRadiusCurve): number {
  const mass = Math.min(1, 0.5 * heaviestSample(curve.topBranch).mass);
  return curve.byMass([mass]).enthalpies[0] ?? curve.topBranch.samples[0].h;
}

/** Even in the enthalpy, from a light star to the heaviest at this spin. */
function alongDensity(eos: Eos, spin: RotatingOptions, count: number): RotatingOptions[] {
  const curve = new MassRadiusCurve(eos, 1e-4);
  const key = spin.rotationLaw === undefined ? "centralEnthalpy" : "maximumEnthalpy";
  const last = curve.truncated ? eos.maximumEnthalpy : solveRotatingStar(eos, { ...spin, heaviest: true })[key];
  return Array.from(evenGrid(lightCentre(curve), last, count), (enthalpy) => ({ ...spin, [key]: enthalpy }));
}

const isRigid = ({ rotationScale, rotationLaw }: RotatingOptions): boolean =>
  (rotationScale ?? rotationLaw) === undefined;

/** Whether no star at rest is so heavy. */
function isSupramassive(eos: Eos, { mass, baryonMass, ...rest }: RotatingOptions): boolean {
  if ((mass ?? baryonMass) === undefined || !isRigid(rest) || new MassRadiusCurve(eos, 1e-4).truncated) return false;
  const heaviest = solveRotatingStar(eos, { ...rest, heaviest: true });
  return (mass ?? 0) > heaviest.mass || (baryonMass ?? 0) > heaviest.baryonMass;
}

/**
 * From rest to mass shedding: even in the axis ratio, or in the frequency if a magnetic field flattens the star too.
 * A supramassive star goes from its turning point, evenly in the angular momentum.
 */
export function alongSpin(eos: Eos, choice: RotatingOptions, count: number): RotatingOptions[] {
  const shedding = { ...choice, kepler: true };
  const fastest = solveRotatingStar(eos, shedding);
  const upTo = (key: keyof Spin, first: number, last: number): RotatingOptions[] =>
    Array.from(evenGrid(first, last, count), (value, i) => (i < count - 1 ? { ...choice, [key]: value } : shedding));
  if (isSupramassive(eos, choice)) {
    const { mass, baryonMass, ...common } = choice;
    const key = mass === undefined ? "baryonMass" : "mass";
    const turning = new TurningPoints(eos, common).ofMass(key, fastest[key], fastest.angularMomentum);
    return upTo("angularMomentum", turning.angularMomentum as number, fastest.angularMomentum).with(0, turning);
  }
  return fastest.polarField > 0 ? upTo("frequency", 0, fastest.frequency) : upTo("axisRatio", 1, fastest.axisRatio);
}

/** The static stars, those at mass shedding, and the turning points that join the heaviest of the two. */
function aroundRegion(eos: Eos, common: RotatingOptions, count: number): Wanted[] {
  if (!isRigid(common))
    throw new InputError("--region is for rigid rotation. Leave out the law of rotation.", { parameter: "region" });
  const curve = new MassRadiusCurve(eos, 1e-4);
  const upTo = (last: number, spin: Spin, boundary: Boundary): Wanted[] =>
    Array.from(evenGrid(lightCentre(curve), last, count), (centralEnthalpy) => ({
      ...common,
      ...spin,
      centralEnthalpy,
      boundary,
    }));
  if (curve.truncated)
    return [...upTo(eos.maximumEnthalpy, {}, "rest"), ...upTo(eos.maximumEnthalpy, { kepler: true }, "shedding")];
  const line = new TurningPoints(eos, common);
  const end = line.end();
  const momenta = evenGrid(0, solveRotatingStar(eos, end).angularMomentum, count).subarray(0, -1);
  const turning = [...Array.from(momenta, (each) => line.at(each)), end];
  return [
    ...upTo(turning[0].centralEnthalpy as number, {}, "rest"),
    ...upTo(end.centralEnthalpy as number, { kepler: true }, "shedding"),
    ...turning.map((star): Wanted => ({ ...star, boundary: "instability" })),
  ];
}

function starsWanted(
  eos: Eos,
  flags: RotatingSequenceOptions,
  common: RotatingOptions,
): { wanted: Wanted[]; notes: string[] } {
  const { count } = flags;
  const choices = alternatives<Choice>(flags, ROTATING_CHOICES);
  const spins = alternatives<Spin>(flags, SPINS);
  if ((choices?.length ?? 1) * (spins?.length ?? 1) * (count ?? 1) > MOST_STARS)
    throw new InputError(`at most ${MOST_STARS} stars can be asked for at once. Use hartle sweep for more.`, {
      parameter: "count",
    });
  if (flags.region) {
    if (choices || spins)
      throw new InputError("--region chooses the stars and their spins. Leave those out.", { parameter: "region" });
    return { wanted: aroundRegion(eos, common, count ?? USUAL_ON_EDGE), notes: [] };
  }
  if (count !== undefined) {
    if (choices && spins)
      throw new InputError("--count varies either the star or its spin. Leave one of them out.", {
        parameter: "count",
      });
    const wanted = choices
      ? choices.flatMap((choice) => alongSpin(eos, { ...common, ...choice }, count))
      : (spins ?? [{ kepler: true }]).flatMap((spin) => alongDensity(eos, { ...common, ...spin }, count));
    return { wanted, notes: [] };
  }
  const usualSpin = choices ? {} : { frequency: USUAL.frequency };
  return {
    wanted: (choices ?? [{ mass: USUAL.mass }]).flatMap((choice) =>
      (spins ?? [usualSpin]).map((spin) => ({ ...common, ...choice, ...spin })),
    ),
    notes: spins
      ? []
      : [
          choices
            ? "No spin is given, so the star is at rest."
            : `No star is chosen, so it has ${USUAL.mass} M☉ and spins at ${USUAL.frequency} Hz.`,
        ],
  };
}

/** For a run of one star. By default it has 1.4 M☉, and is at rest. */
export function oneStar(flags: RotatingChoices): { star: RotatingOptions; notes: string[] } {
  const choices = alternatives<Choice>(flags, ROTATING_CHOICES);
  const spins = alternatives<Spin>(flags, SPINS);
  const several = [choices, spins].find((each) => each && each.length > 1);
  if (several)
    throw new InputError("a run is for one star. Use hartle sweep for more.", {
      parameter: Object.keys(several[0])[0],
    });
  return { star: { ...(choices?.[0] ?? { mass: USUAL_MASS }), ...spins?.[0] }, notes: choices ? [] : [USUAL_NOTE] };
}

/** How many stars the options ask for. */
export function countStars(options: RotatingSequenceOptions): number {
  if (options.region) return 3 * (options.count ?? USUAL_ON_EDGE);
  const lengths = [...ROTATING_CHOICES, ...SPINS].map((key) => [options[key]].flat().length);
  return lengths.reduce((product, length) => product * length, options.count ?? 1);
}

/** Every combination of the chosen stars and spins. It throws only if none of them is found. */
export function rotatingStars(eos: Eos, options: RotatingSequenceOptions = {}): RotatingStars {
  const { rotationScale, rotationLaw, tolerance, polarField, centralField, dipoleMoment, formulation } = options;
  const common = { rotationScale, rotationLaw, tolerance, polarField, centralField, dipoleMoment, formulation };
  const { wanted, notes } = starsWanted(eos, options, common);
  const stars: RotatingStars["stars"][number][] = [];
  const failures = new FailureTally();
  const errors: Error[] = [];
  const trail: Trail = {};
  // A corner of a region lies on two edges, and is one star.
  const solved = new Map<string, RotatingStar>();
  for (const [i, each] of wanted.entries()) {
    options.signal?.throwIfAborted();
    try {
      const key = JSON.stringify(each, [...ROTATING_CHOICES, ...SPINS]);
      const star = solved.get(key) ?? solveRotatingStar(eos, each, trail);
      solved.set(key, star);
      stars.push({ ...star, ...(each.boundary && { boundary: each.boundary }) });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
      failures.add(describeFailure(error));
      errors.push(error);
    }
    options.onProgress?.(i + 1, wanted.length);
  }
  if (stars.length === 0) throw errors[0];
  const matter = remarksOn(
    eos,
    stars.map((star) => star.maximumEnthalpy),
  );
  return {
    ...joinRemarks(matter, ...stars, { notes, warnings: failures.warnings(wanted.length) }),
    stars,
    failed: failures.total,
    converged: !errors.some((error) => error instanceof ConvergenceError),
  };
}
