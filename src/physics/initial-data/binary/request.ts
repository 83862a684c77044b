/** Which binary is wanted, checked and put in the solver's terms. */

import type { RunOptions } from "../../../core/batch.js";
import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../../core/units.js";
import { buildTriple, ORIGIN, type Triple } from "../../../numerics/vectors.js";
import type { Eos } from "../../eos/eos.js";
import { endsEarly, heaviestSample, MassRadiusCurve } from "../../stars/curve.js";
import { isotropicInterior } from "../../stars/isotropic.js";
import { BACKGROUNDS, flatBeyond } from "./background.js";
import type { BinaryBody } from "./body.js";
import { BOUNDARIES, makeHole, spunUp } from "./hole.js";
import { onBackground } from "./on-background.js";
import { extendShells, layOutPatch, type Resolution } from "./patch.js";
import type { Problem } from "./relax.js";
import { type IsolatedStar, makeStar } from "./star.js";

export interface BinaryBodyOptions {
  /** With matter it is a star, and otherwise a hole. */
  readonly eos?: Eos | undefined;
  /** Of a star alone, or the irreducible mass of a hole. In M☉ if either body is a star. */
  readonly mass: number;
  /** J/M², or turning with the orbit. By default a hole has none, and a star no vorticity. */
  readonly spin?: Triple | "corotating" | undefined;
}

export interface BinaryOptions extends RunOptions {
  /** The first is at positive x, and the orbit turns about z. */
  readonly bodies: readonly [BinaryBodyOptions, BinaryBodyOptions];
  /** Between the centres, in coordinates: km if either body is a star, and otherwise in the unit of the masses. */
  readonly separation: number;
  /** The rate of the separation, as a part of the speed of light. Below 0 they approach. */
  readonly radialVelocity?: number | undefined;
  /** In place of that of a circular orbit: in rad/s if either body is a star. `removeEccentricity` gives a better one. */
  readonly angularVelocity?: number | undefined;
  /** The conformal metric and K. The default is flat. The last is for two holes. */
  readonly background?: (typeof BACKGROUNDS)[number] | undefined;
  /** Of holes. A throat must turn with the orbit. The default is an apparent horizon. */
  readonly boundary?: (typeof BOUNDARIES)[number] | undefined;
  /** From 1 to 6. The default is 2. */
  readonly resolution?: number | undefined;
}

export interface BinaryProblem extends Problem {
  /** The total mass, as a length. */
  readonly unit: number;
  readonly stars: readonly (IsolatedStar | undefined)[];
  /** The default is a horizon. */
  readonly boundary?: BinaryOptions["boundary"];
  /** The resolutions that are solved in turn. */
  readonly levels: readonly Resolution[];
  /** What the bodies weigh far apart, as a part of `unit`. */
  readonly restMass: number;
  /** The same at a multiple of the separation, with the holes at a part of their spins. */
  eased(factor: number, part: number): Problem;
}

export const BINARY_LIMITS = {
  massRatio: 20,
  holeSpin: 0.8,
  kerrSchildSpin: 0.99,
  starSpin: 0.4,
  radialVelocity: 0.1,
  widest: 200,
  resolution: 6,
} as const;
/** The reach of a patch over the radius of a hole and of a star, and the most that both reaches may be of the separation. */
const HOLE_REACH = 1.7;
const STAR_REACH = 1.3;
const CROWDED = 0.82;

/** In total masses. All are within the innermost stable orbit of bodies without spin. */
const CLOSEST = { holes: 3, unequal: 1.8, stars: 5 };
/** In areal radii of a star. Nearer to it, the iteration stalls around a light hole. */
const NEAREST_HOLE = 2.2;
/** Of M′R³/Md³, for a star of areal radius R. Roche's limit is near 0.08, but the surface has an edge by then. */
const STRONGEST_TIDE = 0.045;
/** A star's rate of turning, alone and against the orbit, over N√(M/R³). Near 0.7 the tide resonates with its f modes. */
const FASTEST = { alone: 0.63, againstOrbit: 0.665 };

/** An angular velocity that is given may differ by this factor from Kepler's. */
const WILDEST_ORBIT = 2;

const nodesAtLevel = (level: number): Resolution => [9 + 2 * level, 8 + 3 * level, 6 + 2 * level];
/** A spinning hole is no sphere about the line between the bodies, so it needs more nodes around that. */
const kerrSchildNodesAtLevel = (level: number): Resolution => [
  8 + Math.ceil(1.5 * level),
  8 + 3 * level,
  12 + 2 * Math.floor(2.5 * level),
];

function isolatedStar(eos: Eos, mass: number): IsolatedStar {
  const curve = new MassRadiusCurve(eos, 1e-8);
  const [centralEnthalpy, twin] = Array.from(curve.byMass([mass]).enthalpies);
  if (centralEnthalpy === undefined || mass > 0.97 * heaviestSample(curve.topBranch).mass)
    throw curve.truncated
      ? endsEarly(eos, heaviestSample(curve.topBranch).mass)
      : new InputError(
          `a star of ${short(mass)} M☉ is not safely stable with ${eos.name}, whose heaviest has ${short(heaviestSample(curve.topBranch).mass, 4)} M☉. Stay 3 % below that.`,
          { parameter: "mass" },
        );
  if (eos.surface.energyDensity > 0.01 * eos.energyDensity(centralEnthalpy))
    throw new InputError(
      `${eos.name} is dense at its surface, but a star of a binary must thin out there. Give it a crust.`,
      { parameter: "eos" },
    );
  const { baryonMass, radius, inertiaBar } = curve.solve({ enthalpies: [centralEnthalpy] }, [
    "baryonMass",
    "radius",
    "inertiaBar",
  ]);
  return {
    eos,
    centralEnthalpy,
    mass: mass * SOLAR_MASS_KM,
    baryonMass: baryonMass[0] * SOLAR_MASS_KM,
    radius: radius[0],
    inertia: inertiaBar[0] * (mass * SOLAR_MASS_KM) ** 3,
    hasTwin: twin !== undefined,
    interior: isotropicInterior(eos, centralEnthalpy),
  };
}

function check({ bodies, radialVelocity = 0, boundary = "horizon", resolution = 2, background = "flat" }: Pair): void {
  if (bodies.length !== 2 || !bodies.every(({ mass }) => mass > 1e-6 && mass < 1e12))
    throw new InputError("a binary needs two bodies with positive masses.", { parameter: "mass" });
  if (Math.abs(Math.log(bodies[0].mass / bodies[1].mass)) > Math.log(BINARY_LIMITS.massRatio) + 1e-9)
    throw new InputError(`the masses may differ by a factor of at most ${BINARY_LIMITS.massRatio}.`, {
      parameter: "massRatio",
    });
  if (!(Math.abs(radialVelocity) <= BINARY_LIMITS.radialVelocity))
    throw new InputError(
      `the radial velocity is ${radialVelocity}, but must be within ${BINARY_LIMITS.radialVelocity} of 0.`,
      { parameter: "radialVelocity" },
    );
  if (!(Number.isInteger(resolution) && resolution >= 1 && resolution <= BINARY_LIMITS.resolution))
    throw new InputError(
      `the resolution is ${resolution}, but must be a whole number from 1 to ${BINARY_LIMITS.resolution}.`,
      { parameter: "resolution" },
    );
  if (!BOUNDARIES.includes(boundary))
    throw new InputError(`the boundary must be ${BOUNDARIES.join(" or ")}.`, { parameter: "boundary" });
  if (!BACKGROUNDS.includes(background))
    throw new InputError(`the background must be one of ${BACKGROUNDS.join(", ")}.`, { parameter: "background" });
  const holes = bodies.filter(({ eos }) => !eos).length;
  if (background === "post-newtonian" ? holes < 2 : background === "kerr-schild" && holes === 0)
    throw new InputError(
      `the background ${background} needs ${background === "kerr-schild" ? "a hole" : "two holes"}. Leave it out.`,
      { parameter: "background" },
    );
  if (background !== "flat" && boundary === "throat")
    throw new InputError("a throat needs the flat background. Leave out one of them.", { parameter: "background" });
  const ofHole = background === "kerr-schild" ? BINARY_LIMITS.kerrSchildSpin : BINARY_LIMITS.holeSpin;
  for (const { eos, spin = [0, 0, 0] } of bodies) {
    const most = eos ? BINARY_LIMITS.starSpin : ofHole;
    if (spin !== "corotating" && !(spin.length === 3 && Math.hypot(...spin) <= most + 1e-12))
      throw new InputError(
        `the spin J/M² of a ${eos ? "star" : "hole"} must be three numbers, of a length up to ${most}.${eos || background === "kerr-schild" ? "" : ` The background kerr-schild allows ${BINARY_LIMITS.kerrSchildSpin}.`}`,
        { parameter: "spin" },
      );
    if (!eos && boundary === "throat" && spin !== "corotating")
      throw new InputError("a throat must turn with the orbit. Choose the spin corotating, or the boundary horizon.", {
        parameter: "spin",
      });
  }
}

type Pair = Omit<BinaryOptions, "separation">;

const patchReach = ({ isFilled, radius }: BinaryBody): number => radius * (isFilled ? STAR_REACH : HOLE_REACH);

/** What does not depend on the separation. */
interface Members extends Pick<BinaryProblem, "unit" | "stars" | "restMass"> {
  /** The masses that were given, and those with the holes' spins, as parts of `unit`. */
  readonly shares: readonly number[];
  readonly masses: readonly number[];
  /** On the flat background, with the holes at a part of their spins. */
  bodiesAt(separation: number, part?: number): BinaryBody[];
}

function setUpPair(options: Pair): Members {
  check(options);
  const { bodies: given, boundary = "horizon" } = options;
  const alone = ({ eos, mass }: BinaryBodyOptions): IsolatedStar | undefined => eos && isolatedStar(eos, mass);
  const first = alone(given[0]);
  const stars = [first, given[1].eos === given[0].eos && given[1].mass === given[0].mass ? first : alone(given[1])];
  const total = given[0].mass + given[1].mass;
  const unit = total * (stars.some(Boolean) ? SOLAR_MASS_KM : 1);
  const shares = given.map(({ mass }) => mass / total);
  const masses = given.map(({ spin }, k) => shares[k] * (stars[k] ? 1 : spunUp(spin)));
  const bodiesAt = (separation: number, part = 1): BinaryBody[] =>
    given.map(({ spin = [0, 0, 0] }, k) => {
      const star = stars[k];
      const others = shares[1 - k] / (2 * separation);
      const own = spin === "corotating" ? spin : buildTriple((i) => (star ? 1 : part) * spin[i] * masses[k] ** 2);
      return star
        ? makeStar(star, own !== "corotating" && Math.hypot(...own) === 0 ? "irrotational" : own, unit, others)
        : makeHole(shares[k], own, boundary, others);
    });
  return { unit, stars, shares, masses, bodiesAt, restMass: masses[0] + masses[1] };
}

/** The separation, in total masses, within which the tide on a spinning star is too near a resonance. */
function resonantSeparation({ eos, mass, radius, inertia }: IsolatedStar, spin: Triple, unit: number): number {
  const natural = Math.sqrt((mass / radius ** 3) * (1 - (2 * mass) / radius));
  const [x, y, z] = spin.map((each) => (each * mass ** 2) / (inertia * natural));
  if (Math.hypot(x, y, z) > FASTEST.alone)
    throw new InputError(
      `a star of ${short(mass / SOLAR_MASS_KM)} M☉ with ${eos.name} may have a spin J/M² of at most ${short((0.995 * FASTEST.alone * inertia * natural) / mass ** 2, 3)} in a binary.`,
      { parameter: "spin" },
    );
  return (unit * natural * (z + Math.sqrt(FASTEST.againstOrbit ** 2 - x * x - y * y))) ** (-2 / 3) - 1;
}

/** In the unit of the separation, with the total mass in it, and what happens closer in. */
export function smallestSeparation(
  options: Pair,
  { unit, stars, shares, bodiesAt } = setUpPair(options),
): { least: number; unit: number; reason: string } {
  const isKerrSchild = options.background === "kerr-schild";
  // A Kerr–Schild horizon is as wide as twice the irreducible mass.
  const reaches = bodiesAt(5).map((body) =>
    patchReach(isKerrSchild && !body.isFilled ? { ...body, radius: 2 * body.mass } : body),
  );
  const room = Math.max(
    (reaches[0] + reaches[1]) / CROWDED,
    stars.some(Boolean) ? CLOSEST.stars : CLOSEST.holes + CLOSEST.unequal * (shares[0] - shares[1]) ** 2,
  );
  const limits: [number, string][] = [[room, "the bodies overlap, or all but do"]];
  for (const [k, star] of stars.entries()) {
    if (!star) continue;
    const { spin = [0, 0, 0] } = options.bodies[k];
    const swelling = spin === "corotating" ? 1.04 : 1 + 1.8 * Math.hypot(...spin) ** 2;
    const tide = ((swelling * star.radius) / unit) * Math.cbrt(shares[1 - k] / shares[k] / STRONGEST_TIDE) - 1;
    limits.push([tide, "a star is past mass shedding, or too near it"]);
    if (!stars[1 - k]) limits.push([(NEAREST_HOLE * swelling * star.radius) / unit, "the hole is too near the star"]);
    if (spin !== "corotating")
      limits.push([
        resonantSeparation(star, spin, unit),
        "the tide resonates with a star that spins against the orbit",
      ]);
  }
  const [least, reason] = limits.reduce((widest, each) => (each[0] > widest[0] ? each : widest));
  return { least: unit * least, unit, reason };
}

/** The angular velocity that was given, in total masses. */
function givenAngularVelocity(
  { angularVelocity }: Pair,
  { unit, stars }: Members,
  separation: number,
): number | undefined {
  if (angularVelocity === undefined) return undefined;
  const perUnit = stars.some(Boolean) ? LIGHT_KM_PER_SECOND / unit : 1 / unit;
  const kepler = perUnit * separation ** -1.5;
  if (angularVelocity > kepler / WILDEST_ORBIT && angularVelocity < kepler * WILDEST_ORBIT)
    return angularVelocity / perUnit;
  throw new InputError(
    `the angular velocity is ${short(angularVelocity)}, but must be within a factor of ${WILDEST_ORBIT} of Kepler's ${short(kepler, 3)}${stars.some(Boolean) ? " rad/s" : ""}.`,
    { parameter: "angularVelocity" },
  );
}

/** At a multiple of the separation, in total masses, and with the holes at a part of their spins. */
function placeBodies(options: Pair, pair: Members, separation: number, factor: number, part: number): Problem {
  const { radialVelocity = 0, background = "flat" } = options;
  const wide = factor * separation;
  const weights = background === "flat" ? pair.shares : pair.masses.map((mass) => mass / pair.restMass);
  const centres = [weights[1] * wide, -weights[0] * wide];
  const given = givenAngularVelocity(options, pair, separation);
  const flat = {
    bodies: pair.bodiesAt(separation, part),
    separation: wide,
    expansion: radialVelocity / wide,
    angularVelocity: given && given * factor ** -1.5,
  };
  const spins = options.bodies.map(({ spin = ORIGIN }) =>
    spin === "corotating" ? spin : buildTriple((i) => part * spin[i]),
  );
  const placed: Omit<Problem, "layouts"> =
    background === "flat" ? flat : onBackground(background, flat, { centres, masses: pair.masses, spins });
  const layouts = placed.bodies.map((body, k) => {
    const { radii, ...rest } = layOutPatch(centres[k], body.isFilled, patchReach(body), separation);
    const spread = radii.map((radius, d) => (d === 0 ? radius : factor * radius));
    return {
      ...rest,
      radii: placed.curved ? extendShells(spread, flatBeyond(placed.curved.background, wide)) : spread,
    };
  });
  return { ...placed, layouts };
}

export function setUpBinary(options: BinaryOptions): BinaryProblem {
  const pair = setUpPair(options);
  const { stars, restMass } = pair;
  const { least, unit, reason } = smallestSeparation(options, pair);
  const { separation: wanted, resolution = 2, boundary } = options;
  const separation = wanted / unit;
  const name = stars.some(Boolean) ? " km" : "";
  if (!(wanted >= least * (1 - 1e-12)))
    throw new InputError(
      `at a separation of ${short(wanted)}${name} ${reason}. The smallest that works is ${short(1.005 * least, 3)}${name}.`,
      { parameter: "separation" },
    );
  if (separation > BINARY_LIMITS.widest)
    throw new InputError(
      `the separation may be at most ${short(BINARY_LIMITS.widest * unit, 3)}${name}, which is ${BINARY_LIMITS.widest} total masses.`,
      { parameter: "separation" },
    );
  const eased = (factor: number, part: number): Problem => placeBodies(options, pair, separation, factor, part);
  const nodes = options.background === "kerr-schild" ? kerrSchildNodesAtLevel : nodesAtLevel;
  const levels = [...new Set([0, resolution - 1, resolution])].map(nodes);
  return { ...eased(1, 1), unit, stars, boundary, restMass, eased, levels };
}
