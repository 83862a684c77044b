/** A binary in quasi-equilibrium, from a coarse resolution to the wanted one. */

import type { Remarks } from "../../../core/diagnostics.js";
import { ConvergenceError } from "../../../core/errors.js";
import { LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../../core/units.js";
import { concatenate } from "../../../numerics/allocation.js";
import { dot } from "../../../numerics/dense.js";
import type { Steps } from "../../../numerics/simulation.js";
import type { Triple } from "../../../numerics/vectors.js";
import { segmentCount } from "../../eos/segments.js";
import { storeFluid } from "../../spacetime/fluid.js";
import type { Slice } from "../../spacetime/slice.js";
import { HESSIANS, SHEAR, UNKNOWNS } from "./fields.js";
import type { Resolution } from "./patch.js";
import { type Outcome, Relaxation } from "./relax.js";
import type { BinaryProblem } from "./request.js";
import { binarySlice } from "./slice.js";

/** With a star, masses are in M☉, lengths in km, Ω in rad/s and angular momenta in GM☉²/c. Otherwise G = c = 1. */
export interface BinaryNumbers {
  readonly separation: number;
  readonly admMass: number;
  readonly komarMass: number;
  /** Along z, and the whole vector. */
  readonly angularMomentum: number;
  readonly angularMomentumVector: Triple;
  readonly angularVelocity: number;
  /** The ADM mass less the masses of the bodies alone. A hole that turns with the orbit counts with its irreducible mass. */
  readonly bindingEnergy: number;
  /** Of two holes on the flat background: M − 2ΩJ − ΣκA/4π as a part of M, which vanishes if they turn with the orbit. */
  readonly smarrError: number | null;
  /** The largest of `errors`. */
  readonly error: number;
  /** The relative change of each number from the resolution before. `members` has the largest among theirs, with spins as parts of J. */
  readonly errors: Readonly<Record<(typeof COMPARED)[number] | "members", number>>;
  readonly members: readonly {
    readonly kind: "hole" | "star";
    /** Irreducible, or that of the star alone. */
    readonly mass: number;
    /** Its place on the x axis, and its mean coordinate radius. */
    readonly position: number;
    readonly radius: number;
    /** Its angular momentum about its centre. */
    readonly spin: Triple;
    readonly baryonMass?: number;
    readonly centralEnthalpy?: number;
    /** The slope of the enthalpy where the surface faces the companion, over that at the pole: 1 alone, and 0 at mass shedding. */
    readonly shedding?: number;
  }[];
}

/** The slice has G = c = 1, and M☉ = 1 if there is a star. */
export interface Binary extends BinaryNumbers, Slice, Remarks {}

const COMPARED = ["admMass", "komarMass", "angularMomentum", "angularVelocity", "bindingEnergy"] as const;

const TOLERANCES = { first: 1e-4, later: 3e-7 };
/** On a curved background two holes go on converging, by about this factor for each polar node past so many. */
const TIGHTENING = { factor: 0.6, from: 14 };

function toleranceAt({ curved, stars }: BinaryProblem, [, polar]: Resolution): number {
  const isSmooth = curved && !stars.some(Boolean);
  return TOLERANCES.later * (isSmooth ? TIGHTENING.factor ** Math.max(polar - TIGHTENING.from, 0) : 1);
}

/** Where the plain guess fails, the binary is brought in from these multiples of its separation, while its holes spin up. */
const APPROACH = [1.6, 1.4, 1.25, 1.15, 1.07, 1];

/** Each solution passes on what its guess was missing. */
function* approach(
  request: BinaryProblem,
  factors: readonly number[],
  tolerance: number,
  signal?: AbortSignal,
): Steps<Float64Array> {
  let [state, missing]: (Float64Array | undefined)[] = [];
  for (const factor of factors) {
    const relaxation = new Relaxation(factor === 1 ? request : request.eased(factor, 1 / factor), request.levels[0]);
    const guess = relaxation.guess();
    state = guess.map((value, n) => value + (missing?.[n] ?? 0));
    yield* relaxation.solve(state, factor > 1 ? TOLERANCES.first : tolerance, !missing, signal);
    missing = state.map((value, n) => value - guess[n]);
  }
  return state as Float64Array;
}

/** The state at a level of resolution, from that at the level before. */
export function* solveLevel(
  request: BinaryProblem,
  level: number,
  before: Float64Array | undefined,
  signal?: AbortSignal,
): Steps<Float64Array> {
  if (before) {
    const relaxation = new Relaxation(request, request.levels[level]);
    const state = relaxation.from(new Relaxation(request, request.levels[level - 1]), before);
    yield* relaxation.solve(state, toleranceAt(request, request.levels[level]), false, signal);
    return state;
  }
  const tolerance = request.levels.length < 3 ? TOLERANCES.later : TOLERANCES.first;
  try {
    return yield* approach(request, [1], tolerance, signal);
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    return yield* approach(request, APPROACH, tolerance, signal);
  }
}

function sliceFrom(
  { stars, layouts, levels, curved, boundary }: BinaryProblem,
  unit: number,
  { bodies, orbit, sizes }: Outcome,
): Slice {
  const fluids = stars.map(
    (star) => star && { ...storeFluid(star.eos, star.baryonMass / SOLAR_MASS_KM), segments: star.eos.segments },
  );
  const arrays = bodies.flatMap(({ surface, fields, fluid = [] }, k) => [
    surface,
    ...fields.slice(0, UNKNOWNS),
    ...fields.slice(SHEAR, HESSIANS),
    ...fluid,
    fluids[k]?.segments ?? [],
    fluids[k]?.composition ?? [],
  ]);
  const settings = fluids.map((fluid, k) => ({
    layout: layouts[k],
    ...(fluid && {
      matter: {
        ...fluid.settings,
        segments: segmentCount(fluid.segments),
        compositionLength: fluid.composition.length,
      },
    }),
  }));
  return binarySlice(
    {
      resolution: levels[levels.length - 1],
      unit,
      bodies: settings,
      countsBaryons: true,
      ...(boundary !== "throat" && { hasNoThroat: true }),
      ...(curved && { curved: { background: curved.background, orbit, sizes } }),
    },
    concatenate(arrays),
  );
}

type Measured = Omit<Binary, "error" | "errors" | keyof Remarks>;

/** From the state at the last level of a request. */
function measure(request: BinaryProblem, state: Float64Array): Measured {
  const relaxation = new Relaxation(request, request.levels[request.levels.length - 1]);
  const fine = relaxation.step(state, new Float64Array(state.length));
  const { unit, stars, layouts, bodies } = request;
  const hasStar = stars.some(Boolean);
  const mass = hasStar ? unit / SOLAR_MASS_KM : unit;
  const [omega, J] = [fine.orbit.angularVelocity, fine.angularMomentum[2]];
  const scaled = ([x, y, z]: Triple): Triple => [x * mass ** 2, y * mass ** 2, z * mass ** 2];
  const slice = sliceFrom(request, mass, fine);
  return {
    ...slice,
    separation: request.separation * unit,
    admMass: mass * fine.admMass,
    komarMass: mass * fine.komarMass,
    angularMomentum: J * mass ** 2,
    angularMomentumVector: scaled(fine.angularMomentum),
    angularVelocity: (omega * (hasStar ? LIGHT_KM_PER_SECOND : 1)) / unit,
    bindingEnergy: mass * (fine.admMass - request.restMass),
    smarrError:
      hasStar || request.curved
        ? null
        : 1 - (2 * omega * J + fine.bodies[0].measures.smarrMass + fine.bodies[1].measures.smarrMass) / fine.admMass,
    members: fine.bodies.map(({ spin, measures, surface }, k) => ({
      kind: slice.bodies[k].kind as "hole" | "star",
      mass: mass * bodies[k].mass,
      position: unit * layouts[k].centre,
      radius: (unit * dot(relaxation.patches[k].weights, surface)) / (4 * Math.PI),
      spin: scaled(spin),
      ...(stars[k] && { baryonMass: stars[k].baryonMass / SOLAR_MASS_KM, ...measures }),
    })),
  };
}

/** From the states of the last two levels. */
export function measureBinary(request: BinaryProblem, states: readonly Float64Array[]): Omit<Binary, keyof Remarks> {
  const fine = measure(request, states[states.length - 1]);
  const coarse = measure({ ...request, levels: request.levels.slice(0, -1) }, states[states.length - 2]);
  const change = (before = 1, after = 1): number => Math.abs(before / after - 1);
  const ofMembers = fine.members.flatMap((member, k) => [
    ...(["radius", "centralEnthalpy", "shedding"] as const).map((key) => change(coarse.members[k][key], member[key])),
    ...member.spin.map((value, i) => Math.abs((value - coarse.members[k].spin[i]) / fine.angularMomentum)),
  ]);
  const errors = {
    ...Object.fromEntries(COMPARED.map((key) => [key, change(coarse[key], fine[key])])),
    members: Math.max(...ofMembers),
  } as Binary["errors"];
  return { ...fine, error: Math.max(...Object.values(errors)), errors };
}
