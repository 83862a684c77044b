/** What a collapse in two or three dimensions begins with. */

import type { Threads } from "../../../core/batch.js";
import { ConvergenceError, InputError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { toFlag, type Values } from "../../../core/schema.js";
import { short } from "../../../core/text.js";
import { GRAM_PER_CM3, LIGHT_KM_PER_SECOND, PER_KM2, SOLAR_MASS_KM } from "../../../core/units.js";
import type { Angles } from "../../../numerics/finite-volume/harmonics.js";
import { uniformRandom } from "../../../numerics/random.js";
import type { Eos } from "../../eos/eos.js";
import { polytrope } from "../../eos/models/polytropes.js";
import { HERTZ } from "../../rotating/quantities.js";
import type { RotatingOptions } from "../../rotating/request.js";
import { type RotatingStar, solveRotatingStar } from "../../rotating/star.js";
import { rayLength } from "../cells.js";
import type { Profile } from "../flow.js";
import type { Space } from "../run.js";
import type { SPACE_SETTINGS } from "../settings.js";
import type { MeridionalProfile, Ripple } from "./fill.js";
import { gridSize } from "./grid.js";
import { rayRoom } from "./transport.js";

/** Bytes. A grid counts twice, for the checkpoints and for the table of hot matter that each thread holds. */
const MOST_MEMORY = 3e9;
/** Of a snapshot, which is held three times while it is saved. */
const SNAPSHOT_COLUMNS = 16;
/** −ξ² dθ/dξ at the surface of the polytrope of index 3. */
const LANE_EMDEN = 2.01824;
const USUAL_NOISE = 0.01;
const MOST_FITS = 20;
const FIT_TOLERANCE = 1e-3;
/** A core at mass shedding is taken for a T/W that is so little higher, since published ones are rounded. */
const SHEDDING_TOLERANCE = 0.02;
/** Of 1 − r_pole/r_equator: the first guess, and the longest step. */
const FIRST_FLATTENING = 0.05;
const LONGEST_FIT = 0.15;

export interface SpaceRequest extends Values<typeof SPACE_SETTINGS> {
  readonly cells: number;
  readonly snapshotCount: number;
  /** 0 without transport. */
  readonly groups: number;
  readonly threads: Threads | undefined;
}

/** Refuses what only a flow in more dimensions can have. */
export function requireDimensions(dimensions: number, least: number, given: Readonly<Record<string, unknown>>): void {
  const key = Object.keys(given).find((each) => given[each]);
  if (key && dimensions < least)
    throw new InputError(`${toFlag(key)} needs --dimensions ${least}${least === 2 ? " or 3" : ""}.`, {
      parameter: key,
    });
}

/** Transport has a little noise unless another is given, to seed convection. */
const noiseOf = ({ noise, groups, dimensions }: Omit<SpaceRequest, "threads">): number =>
  noise ?? (groups > 0 && dimensions > 1 ? USUAL_NOISE : 0);

/** The options of both a star and a core that cannot apply, each with its reason. */
export function idleInEither(
  request: Omit<SpaceRequest, "threads"> & { readonly isHot: boolean; readonly samples: number },
): Record<string, string | false> {
  const { isHot, deformation, snapshotCount, samples } = request;
  return {
    thermalGamma: isHot && "hot matter has its own thermal pressure. Leave it out, or use --cold",
    seed: noiseOf(request) === 0 && "there is no noise. Give --noise in two or three dimensions, or leave it out",
    azimuthalOrder: deformation === 0 && "it is the pattern of --deformation. Give that, or leave it out",
    snapshotCount:
      snapshotCount > samples && `a snapshot is taken only at one of the ${samples} samples. Raise --samples`,
  };
}

function requireRoom({ cells, groups, snapshotCount }: SpaceRequest, angles: Angles): void {
  const bytesFor = (count: number): number => {
    const width = rayLength(count);
    const perRay = (groups && 1.5 * rayRoom(width, groups)) + 3 * SNAPSHOT_COLUMNS * (snapshotCount + 1) * count;
    return 8 * (2 * gridSize(width, angles) + angles.polar * angles.azimuthal * perRay);
  };
  if (bytesFor(cells) <= MOST_MEMORY) return;
  const fitting = Math.floor((cells * MOST_MEMORY) / bytesFor(cells)) - 8;
  const fewerAngles = Math.floor((angles.polar * angles.azimuthal * MOST_MEMORY) / bytesFor(cells));
  throw new InputError(
    `this grid and its snapshots need ${(bytesFor(cells) / 1e9).toFixed(1)} GB, but a run may have ${MOST_MEMORY / 1e9} GB. ${
      fitting >= 60
        ? `With these angles, --cells ${fitting} would fit.`
        : `With these radii, about ${fewerAngles} cells in angle would fit.`
    }`,
    { parameter: "cells" },
  );
}

/** Undefined in one dimension. `surface` is the radius from which on the deformation has its full size. */
export function planSpace(request: SpaceRequest, profile: MeridionalProfile, surface: number): Space | undefined {
  const { dimensions, bothHemispheres, deformation, seed, threads } = request;
  requireDimensions(dimensions, 2, {
    polarCells: request.polarCells,
    bothHemispheres,
    deformation,
    noise: request.noise,
  });
  requireDimensions(dimensions, 3, { azimuthalCells: request.azimuthalCells, azimuthalOrder: request.azimuthalOrder });
  if (dimensions === 1) return undefined;
  const isAxial = dimensions === 2;
  const { polarCells = isAxial ? 16 : 8, azimuthalCells = isAxial ? 1 : 16 } = request;
  const { azimuthalOrder: m = isAxial ? 0 : 2 } = request;
  const noise = noiseOf(request);
  if (!isAxial && azimuthalCells % 4 > 0)
    throw new InputError(`--azimuthal-cells is ${azimuthalCells}, but must be a multiple of 4.`, {
      parameter: "azimuthalCells",
    });
  if (deformation !== 0 && 4 * m > azimuthalCells)
    throw new InputError(`the order ${m} needs at least ${4 * m} cells in φ. Raise --azimuthal-cells.`, {
      parameter: "azimuthalCells",
    });
  const angles = {
    polar: bothHemispheres ? 2 * polarCells : polarCells,
    azimuthal: azimuthalCells,
    isMirrored: !bothHemispheres,
  };
  requireRoom(request, angles);
  const ripple: Ripple = (ray, cell, r, theta, phi) => {
    const pattern = m === 0 ? 1.5 * Math.cos(theta) ** 2 - 0.5 : Math.sin(theta) ** m * Math.cos(m * phi);
    const random = noise && uniformRandom(seed, ray * rayLength(request.cells) + cell)();
    return 1 + deformation * pattern * Math.min(r / surface, 1) ** (m || 2) + noise * (2 * random - 1);
  };
  return { angles, profile, ripple, threads };
}

/** The matter at a baryon density in fm⁻³. */
export type MatterAt = (n: number) => Pick<ReturnType<Profile>, "rho" | "K" | "Y">;

/** Of a star that is conformally flat. */
export function starProfile(star: RotatingStar, matterAt: MatterAt): MeridionalProfile {
  return (theta) => {
    const along = star.along(theta);
    return (r) => {
      const { baryonDensity, frequency, draggingFrequency, azimuthalFactor, lapse } = along(r);
      const rate = baryonDensity > 0 ? ((frequency - draggingFrequency) * azimuthalFactor) / (HERTZ * lapse) : 0;
      const spin = rate / Math.sqrt(1 - (rate * r * Math.sin(theta)) ** 2);
      const { rho, K, Y } = matterAt(baryonDensity);
      return { rho, u: 0, K, Y, spin, psi: Math.sqrt(azimuthalFactor) };
    };
  };
}

/** A spherical core that turns by the j-constant law. The angular velocity of its axis is in rad/s, and the length in km. */
export function spunProfile(profile: Profile, angularVelocity: number, length: number): MeridionalProfile {
  return (theta) => (r) => {
    const { rho, u, K, Y, psi } = profile(r);
    const spin = angularVelocity / (LIGHT_KM_PER_SECOND * (1 + ((r * Math.sin(theta)) / length) ** 2));
    return { rho, u, K, Y, spin, psi };
  };
}

/** A spherical core whose spheres each turn rigidly, with an angular velocity in rad/s at each areal radius. */
export function shellularProfile(profile: Profile, angularVelocity: (radius: number) => number): MeridionalProfile {
  return () => (r) => {
    const { rho, u, K, Y, psi } = profile(r);
    const stretch = psi ** 2;
    const spin = rho > 0 ? (stretch * angularVelocity(stretch * r)) / LIGHT_KM_PER_SECOND : 0;
    return { rho, u, K, Y, spin, psi };
  };
}

/** The star with this 1 − r_pole/r_equator, or the fastest if it sheds mass before. */
function flattenedOrShedding(eos: Eos, options: RotatingOptions, flattening: number): RotatingStar {
  try {
    return solveRotatingStar(eos, { ...options, axisRatio: 1 - flattening });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return solveRotatingStar(eos, { ...options, kepler: true });
  }
}

/** The polytrope of index 3 in rotating equilibrium. At rest it would have this mass in M☉; its central density is in g/cm³. */
export function rotatingCore(mass: number, density: number, kineticRatio: number, length: number): RotatingStar {
  const K = Math.PI * (mass / (4 * Math.PI * LANE_EMDEN)) ** (2 / 3);
  const eos = polytrope({ K, gamma: 4 / 3 });
  const centralEnthalpy = Math.log1p(4 * K * Math.cbrt((density * GRAM_PER_CM3 * SOLAR_MASS_KM ** 2) / PER_KM2));
  const common = { centralEnthalpy, formulation: "xcfc" } as const;
  let { coordinateRadius: radius } = solveRotatingStar(eos, common);
  let flattening = FIRST_FLATTENING;
  let before = { flattening: 0, kineticRatio: 0 };
  for (let fit = 0; fit < MOST_FITS; fit++) {
    if (length < 0.1 * radius)
      throw new InputError(
        `--rotation-length must be at least a tenth of this core's radius, which is ${Math.round(radius)} km.`,
        { parameter: "rotationLength" },
      );
    const star = flattenedOrShedding(eos, { ...common, rotationScale: length / radius }, flattening);
    const sheds = star.axisRatio > 1 - flattening + FIT_TOLERANCE;
    const miss = star.kineticRatio / kineticRatio - 1;
    const isFitted = Math.abs(miss) < (sheds ? SHEDDING_TOLERANCE : FIT_TOLERANCE);
    if (isFitted && Math.abs(star.coordinateRadius / radius - 1) < FIT_TOLERANCE) return star;
    if (sheds && miss < -SHEDDING_TOLERANCE)
      throw new InputError(
        `this core sheds mass at T/W = ${short(star.kineticRatio, 3)}. Lower --kinetic-ratio, or --rotation-length.`,
        { parameter: "kineticRatio" },
      );
    const reached = { flattening: 1 - star.axisRatio, kineticRatio: star.kineticRatio };
    const slope = (reached.kineticRatio - before.kineticRatio) / (reached.flattening - before.flattening);
    if (!isFitted)
      flattening = clamp(
        reached.flattening - (miss * kineticRatio) / slope,
        0.5 * reached.flattening,
        reached.flattening + LONGEST_FIT,
      );
    if (!isFitted) before = reached;
    radius = star.coordinateRadius;
  }
  throw new ConvergenceError("no core in equilibrium was found with that T/W. Try a lower --kinetic-ratio.");
}
