/** One binary, level by level, and sequences of binaries. */

import { type Batch, type Chunk, type Computation, computeNow, FinalFailure } from "../../../core/batch.js";
import { describeFailure, FailureTally, joinRemarks, present, type Remarks } from "../../../core/diagnostics.js";
import { InputError } from "../../../core/errors.js";
import { percent, short } from "../../../core/text.js";
import { SOLAR_MASS_KM } from "../../../core/units.js";
import { geometricGrid } from "../../../numerics/interpolation.js";
import { computeInSteps, type Steps } from "../../../numerics/simulation.js";
import { remarksOn } from "../../stars/warnings.js";
import { type BinaryOptions, type BinaryProblem, setUpBinary, smallestSeparation } from "./request.js";
import { type Binary, type BinaryNumbers, measureBinary, solveLevel } from "./solve.js";
import { turningPoint } from "./turning-point.js";

export interface BinarySequenceOptions extends Omit<BinaryOptions, "separation"> {
  /** By default, ten from a usual separation in to the smallest that works. */
  readonly separations?: readonly number[] | undefined;
}

export interface BinarySequence extends Remarks {
  readonly binaries: readonly BinaryNumbers[];
  /** The innermost stable orbit, if the binding energy has a minimum. */
  readonly innermost: ReturnType<typeof turningPoint>;
  /** How many separations did not converge. */
  readonly failed: number;
}

/** In total masses, if none is given; and how far beyond the smallest separation that is at least. */
export const USUAL_SEPARATION = { holes: 10, stars: 11, margin: 1.2 };
const USUAL_COUNT = 10;
/** The binding energy is a hundredth of the mass, so this is a part in ten thousand of that. */
const LARGE_ERROR = 0.01;
/** Below this `shedding`, the surface begins to form a cusp, which its harmonics follow slowly. */
const NEAR_SHEDDING = 0.5;

/** The given separations or the usual one. With a `count`, one separation becomes so many, in to the smallest that works. */
export function orbitSeparations(
  pair: Omit<BinaryOptions, "separation">,
  given: readonly number[] | undefined,
  count: number | undefined,
): number[] {
  const { least, unit } = smallestSeparation(pair);
  const usual = unit * USUAL_SEPARATION[pair.bodies.some(({ eos }) => eos) ? "stars" : "holes"];
  const widest = given?.[0] ?? Number(short(Math.max(usual, USUAL_SEPARATION.margin * least), 2));
  if (count === undefined || (given && given.length > 1)) return [...new Set(given ?? [widest])];
  return Array.from(geometricGrid(widest, 1.001 * least, count));
}

/** Without its slice and its remarks. */
export function binaryNumbers({
  dimension: _d,
  fields: _f,
  bodies: _b,
  scale: _s,
  sample: _p,
  at: _a,
  stored: _t,
  describe: _e,
  matter: _m,
  notes: _n,
  warnings: _w,
  ...numbers
}: Binary): BinaryNumbers {
  return numbers;
}

function binaryRemarks(stars: BinaryProblem["stars"], binaries: readonly BinaryNumbers[]): Remarks {
  const error = Math.max(...binaries.map((each) => each.error));
  const matter = stars.map((star, k) => {
    const enthalpies = binaries.flatMap(({ members }) => members[k].centralEnthalpy ?? []);
    return star && remarksOn(star.eos, enthalpies);
  });
  const warnings = present(
    ...stars.map(
      (star) =>
        star?.hasTwin && `Twins have the mass of ${short(star.mass / SOLAR_MASS_KM)} M☉. This is the less dense.`,
    ),
    error > LARGE_ERROR &&
      `The last two resolutions differ by up to ${percent(error)} of a value. Try a higher --resolution.`,
    binaries.some(({ members }) => members.some(({ shedding = 1 }) => shedding < NEAR_SHEDDING)) &&
      "A star is near mass shedding, where its surface is hard to resolve.",
  );
  return joinRemarks(...matter, { warnings });
}

/** A failure becomes a chunk, so that a resumed run does not try again. */
function* attemptLevel(
  { separation, signal }: BinaryOptions,
  request: BinaryProblem,
  level: number,
  before?: Chunk,
): Steps<Chunk> {
  if (before?.failure) return before;
  try {
    return { state: yield* solveLevel(request, level, before?.state as Float64Array | undefined, signal) };
  } catch (error) {
    signal?.throwIfAborted();
    return { failure: [`at a separation of ${short(separation, 4)}, ${describeFailure(error)}`] };
  }
}

/** With more nodes in a domain, a step takes too long for the thread that must answer Ctrl-C. */
const MOST_NODES_TO_PAUSE = 4000;

/** Earlier revisions miscounted the baryons of a star. */
const SOUND_WITH_STARS = 3;
const REVISION = 4;

function layoutOfChunks(
  { stars }: BinaryProblem,
  separations: readonly number[],
): Pick<Batch, "chunkSize" | "variant" | "defaults" | "revision" | "soundSince"> {
  const hasStar = stars.some(Boolean);
  return {
    chunkSize: 1,
    variant: "binary-1",
    revision: REVISION,
    soundSince: hasStar ? SOUND_WITH_STARS : 1,
    defaults: { separation: separations.map((each) => Number(short(each))) },
  };
}

/** `solveBinary` with a chunk for each resolution. */
export function planBinary(options: BinaryOptions, request = setUpBinary(options)): Computation<Binary> {
  return {
    ...layoutOfChunks(request, [options.separation]),
    items: request.levels.length,
    isSequential: true,
    pauses: request.levels.every(([radial, polar, azimuthal]) => radial * polar * azimuthal <= MOST_NODES_TO_PAUSE),
    compute: computeInSteps((level, _end, before) => attemptLevel(options, request, level, before)),
    finish(chunks) {
      const levels = [...chunks()];
      const failure = levels.at(-1)?.failure;
      if (failure) throw new FinalFailure(failure[0] as string);
      const binary = measureBinary(
        request,
        levels.map(({ state }) => state as Float64Array),
      );
      return { ...binary, ...binaryRemarks(request.stars, [binary]) };
    },
  };
}

/** Two holes or stars on a circular orbit, in quasi-equilibrium. */
export function solveBinary(options: BinaryOptions): Binary {
  return computeNow(planBinary(options), options);
}

/** `binarySequence` with a chunk for each binary. */
export function planBinarySequence(options: BinarySequenceOptions): Computation<BinarySequence> {
  const { signal, separations = orbitSeparations(options, undefined, USUAL_COUNT) } = options;
  if (separations.length === 0)
    throw new InputError("a sequence needs at least one separation.", { parameter: "separation" });
  if (options.angularVelocity !== undefined)
    throw new InputError("an angular velocity belongs to one separation. Leave it out of a sequence.", {
      parameter: "angularVelocity",
    });
  const requests = separations.map((separation) => setUpBinary({ ...options, separation }));
  const plans = separations.map((separation, i) => planBinary({ ...options, separation }, requests[i]));
  const solve = (i: number): Chunk => {
    try {
      return { numbers: [JSON.stringify(binaryNumbers(computeNow(plans[i], { signal })))] };
    } catch (error) {
      if (!(error instanceof FinalFailure)) throw error;
      return { failure: [error.message] };
    }
  };
  return {
    ...layoutOfChunks(requests[0], separations),
    items: separations.length,
    compute: solve,
    finish(chunks) {
      const failures = new FailureTally();
      const binaries: BinaryNumbers[] = [];
      for (const { numbers, failure } of chunks()) {
        if (numbers) binaries.push(JSON.parse(numbers[0] as string));
        else failures.add(failure[0] as string);
      }
      if (binaries.length === 0) throw new FinalFailure(failures.list()[0].reason);
      const remarks = joinRemarks(binaryRemarks(requests[0].stars, binaries), {
        warnings: failures.warnings(separations.length),
      });
      return { ...remarks, binaries, innermost: turningPoint(binaries), failed: failures.total };
    },
  };
}

/** The same bodies at several separations, and their innermost stable orbit. */
export function binarySequence(options: BinarySequenceOptions): BinarySequence {
  return computeNow(planBinarySequence(options), options);
}
