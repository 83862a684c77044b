/** One rotating star, with its error, its remarks and its fields. */

import { joinRemarks, present, type Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { memoised } from "../../core/memo.js";
import { short } from "../../core/text.js";
import { PER_KM2, SOLAR_MASS_KM } from "../../core/units.js";
import { maxAbs } from "../../numerics/dense.js";
import type { Eos } from "../eos/eos.js";
import type { Slice } from "../spacetime/slice.js";
import { endsEarly } from "../stars/curve.js";
import { acausalStar, remarksOn } from "../stars/warnings.js";
import { chosenEnthalpy, computeKinematics, type Resolution } from "./configuration.js";
import { type Fields, fieldsAlong } from "./fields.js";
import { sliceOfStar } from "./pack-slice.js";
import { measureStar, type Quantities } from "./quantities.js";
import { FINEST, refine, SLOW, type Solution, type Trail, USUAL_TOLERANCE } from "./refine.js";
import { type RotatingOptions, setUpStar } from "./request.js";
import { Series } from "./series.js";
import { isStable } from "./stability.js";

export interface RotatingStar extends Quantities, Remarks {
  /** The estimated relative error of the masses, radius, axis ratio, frequency and angular momentum, at this central enthalpy. */
  readonly error: number;
  /** Against collapse, by the turning point of the mass at constant J. Null under differential rotation. */
  readonly stable: boolean | null;
  /** At a point in quasi-isotropic coordinates, in km. The axis is z. */
  at(x: number, y: number, z: number): Fields;
  /** The same along the ray at an angle from the axis, by the radius. For many points it is much faster. */
  along(theta: number): (r: number) => Fields;
  /** As a slice of spacetime, with G = c = M☉ = 1. */
  slice(): Slice;
}

/** Of J/M²: below this the quadrupole moment is lost in rounding. */
const SLOWEST = 1e-4;
/** A search for a peak of the mass that ends within this part of the highest enthalpy has run out of matter. */
const NEAR_END = 1e-3;

/** Refuses a star that falls short of the request by more than its error. */
function requireReached(found: Quantities, sheds: boolean, options: RotatingOptions, error: number): void {
  const slack = Math.max(error, 1e-6);
  for (const key of ["mass", "baryonMass"] as const) {
    const wanted = options[key];
    if (wanted !== undefined && wanted > found[key] * (1 + slack))
      throw new InputError(
        `${sheds ? "even at mass shedding" : "at this spin"}, the heaviest star has a ${key === "mass" ? "mass" : "baryon mass"} of ${short(found[key], 5)} M☉, not ${short(wanted)}. Choose a lower mass${sheds ? "" : ", or a faster spin"}.`,
        { parameter: key },
      );
  }
  const { frequency = 0, angularMomentum = 0, axisRatio = 1 } = options;
  const [past] = present(
    frequency > found.frequency * (1 + slack) && "frequency",
    angularMomentum > found.angularMomentum * (1 + slack) && "angularMomentum",
    axisRatio < found.axisRatio * (1 - slack) && "axisRatio",
  );
  if (sheds && past)
    throw new InputError(
      `the spin is past mass shedding, which this star of ${short(found.mass, 4)} M☉ reaches at ${short(found.frequency, 5)} Hz, an axis ratio of ${short(found.axisRatio, 4)} and an angular momentum of ${short(found.angularMomentum, 4)} GM☉²/c. Choose a slower spin.`,
      { parameter: past },
    );
}

function rotationWarnings(
  { star, quantities: { radius, mass } }: Solution,
  error: number,
  tolerance: number | undefined,
): string[] {
  const { eos } = star;
  const highest = Math.max(maxAbs(computeKinematics(star).enthalpy), star.centralEnthalpy);
  if (highest > eos.maximumEnthalpy * (1 + 1e-6))
    throw new InputError(
      `the densest part of this star lies beyond the end of ${eos.name}. Choose a lower central density.`,
    );
  // Its mass is about the surface pressure times the volume.
  const tension = (4 * eos.surfacePressure * radius ** 3) / (PER_KM2 * mass * SOLAR_MASS_KM);
  return [
    ...eos.warnings,
    ...(tension > 1e-5
      ? [
          `The matter ends at a pressure above 0, which nothing balances. It is taken off, and moves results by about ${short(tension, 1)}. Join a crust.`,
        ]
      : []),
    ...(highest > eos.causalLimit ? [acausalStar(eos)] : []),
    ...(tolerance === undefined && error > USUAL_TOLERANCE
      ? [`The finest grid leaves a relative error of about ${short(error, 1)}.`]
      : []),
  ];
}

/** The grid gives even a static star a small quadrupole moment, which would swamp that of a slow one. */
function slowQuadrupole(
  { star, quantities }: Solution,
  resolution: Resolution,
): Pick<Quantities, "quadrupole" | "quadrupoleBar"> {
  const { mass, spin } = quantities;
  const series = new Series(
    star.eos,
    { by: "axisRatio", value: 1, differential: 0, theory: "qi" },
    { ...resolution, polar: 2 },
    FINEST,
    { ...star, theory: "qi", magnet: undefined, law: undefined, peakEnthalpy: undefined },
  );
  const quadrupole =
    spin < SLOWEST && !star.magnet
      ? 0
      : (quantities.quadrupole ?? 0) - (measureStar(series.at(star.centralEnthalpy).star, false).quadrupole ?? 0);
  return { quadrupole, quadrupoleBar: spin < SLOWEST ? null : -quadrupole / (mass ** 3 * (spin * SOLAR_MASS_KM) ** 2) };
}

/** Its remarks leave out what only the whole family of static stars can tell. */
export function solveRotatingStar(eos: Eos, options: RotatingOptions, trail: Trail = {}): RotatingStar {
  const request = setUpStar(eos, options);
  const { goal } = request;
  const { tolerance } = options;
  const found = refine(eos, request, tolerance, trail);
  const { error } = found;
  const quantities = {
    ...found.quantities,
    ...(found.quantities.spin < SLOW &&
      found.quantities.quadrupole !== null &&
      slowQuadrupole(found, found.resolution)),
  };
  if (goal.by === "shedding" && !found.sheds)
    throw new InputError(
      "with such differential rotation the star becomes a ring before it sheds mass. Choose it by its axis ratio.",
      { parameter: "kepler" },
    );
  const isLast = chosenEnthalpy(found.star) > (1 - NEAR_END) * eos.maximumEnthalpy;
  const fallsShort =
    quantities.mass < (1 - 1e-3) * (options.mass ?? 0) ||
    quantities.baryonMass < (1 - 1e-3) * (options.baryonMass ?? 0);
  if (isLast && (options.heaviest || fallsShort)) throw endsEarly(eos, quantities.mass);
  requireReached(quantities, found.sheds, options, error);
  const { star } = found;
  // It takes three more stars, so it waits until it is read.
  const stable = memoised(() => isStable(star, goal, found.sheds));
  const along = (theta: number): ((r: number) => Fields) => fieldsAlong(star, theta, quantities.coordinateRadius);
  return {
    ...quantities,
    error,
    get stable() {
      return stable();
    },
    notes: eos.notes,
    warnings: [...request.warnings, ...rotationWarnings(found, error, tolerance)],
    at: (x, y, z) => along(Math.atan2(Math.hypot(x, y), z))(Math.hypot(x, y, z)),
    along,
    slice: () => sliceOfStar(star, quantities),
  };
}

/** A stationary, axisymmetric star in full general relativity. Of twins, a mass chooses the less dense. */
export function rotatingStar(eos: Eos, options: RotatingOptions): RotatingStar {
  const star = solveRotatingStar(eos, options);
  return Object.assign(star, joinRemarks(remarksOn(eos, [star.maximumEnthalpy]), star));
}
