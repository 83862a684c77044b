/**
 * Fits the constants of a star's mesh, and prints them beside the present ones. It changes no file.
 *
 * The weights of `kernel/mesh.ts` minimise the steps that stars need for a given true error. The step parameter of the first
 * try, `firstStep` in `solve.ts`, minimises the steps of all tries together.
 * --matters N draws so many equations of state, --seed N others, and --rounds N bounds the search.
 */

import { parseArgs } from "node:util";
import { skipFailure } from "../src/core/errors.js";
import { geometricGrid } from "../src/numerics/interpolation.js";
import { uniformRandom } from "../src/numerics/random.js";
import { type Eos, eosFromTable, modelEos } from "../src/physics/eos/index.js";
import { resample } from "../src/physics/eos/resample.js";
import { estimateError } from "../src/physics/stars/error-estimate.js";
import { DEFAULT_TOLERANCE, MassRadiusCurve, OBSERVABLES, type Observable } from "../src/physics/stars/index.js";
import { MESH_WEIGHTS, type MeshWeights } from "../src/physics/stars/kernel/mesh.js";
import { USUAL_ROOM } from "../src/physics/stars/kernel/rows.js";
import { StarKernel, starKernel } from "../src/physics/stars/kernel/stars.js";
import { equationsFor } from "../src/physics/stars/observables.js";
import { solveStars } from "../src/physics/stars/solve.js";
import { MATCHED, matchSurface, SLOT } from "../src/physics/stars/surface.js";

const STARS_OF_EACH = 8;
/** In M☉. Below it the radius is so sensitive that a few stars would decide the fit. */
const LIGHTEST = 0.2;
const FITTED_TO: readonly Observable[] = ["mass", "radius", "lambda"];
const TOLERANCES = [1e-5, 1e-6, 1e-7];
/** Step parameters, from the largest that the solver takes to one that meets all those tolerances. */
const LADDER = Array.from(geometricGrid(0.8, 0.08, 13));
/** It gives errors of about 1e-10, which is the truth here. */
const FINEST = 0.02;
/** A factor in the step parameter can be moved into the weights, so this one stays. */
const FIXED: keyof MeshWeights = "enthalpy";
/** A change must save this part of the steps. Less is the noise of the sample. */
const LEAST_GAIN = 1e-3;

/** Factors for the present step parameter of the first try, from the largest. */
const STRETCHES = Array.from({ length: 25 }, (_, k) => 1.05 ** (8 - k));
/** The edges of the ranges of h_c, in each of which one factor is sought. */
const ENTHALPIES = [0, 0.06, 0.09, 0.15, 0.3, 0.6, Number.POSITIVE_INFINITY];

interface Matter {
  readonly eos: Eos;
  readonly enthalpies: readonly number[];
  /** For each star, in the order of MATCHED. */
  readonly truths: readonly Float64Array[];
}

/** One star on one mesh. */
interface Try {
  readonly values: Float64Array;
  readonly steps: number;
  readonly estimate: number;
}

interface Score {
  /** The geometric mean over the stars, for each tolerance. */
  readonly steps: readonly number[];
  /** The part of the stars whose true error is above the tolerance on the coarsest mesh whose estimate is below it. */
  readonly missed: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const geometricMean = (values: readonly number[]): number => Math.exp(sum(values.map(Math.log)) / values.length);
const percent = (part: number): string => `${(100 * part).toFixed(2)} %`;

function integrate(
  kernel: StarKernel,
  eos: Eos,
  h: number,
  parameters: readonly number[],
  observables: readonly Observable[],
): Try[] {
  const groups = equationsFor(observables);
  const slots = observables.map((key) => SLOT[key]);
  const coarse = new Float64Array(MATCHED.length);
  kernel.centralEnthalpy.fill(h);
  kernel.stepParameter.set(parameters);
  kernel.load(eos).integrate(parameters.length, groups);
  return parameters.map((_, k) => {
    const values = new Float64Array(MATCHED.length);
    matchSurface(kernel.coarseSurface(k), groups, eos.surface, coarse);
    const surface = kernel.fineSurface(k);
    matchSurface(surface, groups, eos.surface, values);
    const estimate = estimateError(values, coarse, slots, groups, surface.w * surface.x);
    return { values, steps: kernel.stepCount[k], estimate };
  });
}

/** Smooth matter, kinks, jumps and bare surfaces, as models and as tables of 40 to 400 rows. */
function drawEos(random: () => number): Eos {
  const between = (low: number, high: number): number => low + (high - low) * random();
  const piecewise = `piecewise:logP1=${between(34.1, 34.8)},gammas=${between(2.4, 3.8)}/${between(2, 3.5)}/${between(2, 3.3)}`;
  const models = [
    piecewise,
    `spectral:gammas=${between(0.7, 1.1)}/${between(0.08, 0.15)}/${between(-0.02, -0.01)}/0`,
    `hybrid:base=(${piecewise}),transitionPressure=${between(15, 150)},energyDensityJump=${between(0, 450)},soundSpeedSquared=${between(0.4, 1)}`,
    `mean-field:base=fsugold2,eSym=${between(30, 36)},lSym=${between(50, 90)}`,
    `bag:B=${between(50, 100)}`,
  ];
  const model = modelEos(models[Math.floor(between(0, models.length))]);
  if (random() < 0.5) return model;
  const { energyDensity, pressure } = resample(model, Math.round(40 * 10 ** random()));
  return eosFromTable({ energyDensity, pressure }, { interpolation: random() < 0.25 ? "linear" : "cubic" });
}

function drawMatter(random: () => number): Matter | undefined {
  try {
    const eos = drawEos(random);
    const samples = new MassRadiusCurve(eos, 1e-4, LIGHTEST).branches.flatMap((branch) => branch.samples);
    const stable = samples.filter(({ mass }) => mass >= LIGHTEST).map(({ h }) => h);
    const lowest = Math.min(...stable);
    const ratio = Math.max(...stable) / lowest;
    const enthalpies = Array.from(
      { length: STARS_OF_EACH },
      (_, k) => lowest * ratio ** ((k + random()) / STARS_OF_EACH),
    );
    const truths = enthalpies.map((h) => integrate(starKernel(eos), eos, h, [FINEST], FITTED_TO)[0].values);
    return { eos, enthalpies, truths };
  } catch (error) {
    return skipFailure(error);
  }
}

function drawMatters(seed: number, first: number, count: number): Matter[] {
  return Array.from({ length: count }, (_, k) => drawMatter(uniformRandom(seed, first + k)) ?? []).flat();
}

/** Among those observables that have a truth. */
function trueError({ values }: Try, truth: Float64Array, observables: readonly Observable[]): number {
  const slots = FITTED_TO.filter((key) => observables.includes(key)).map((key) => SLOT[key]);
  return Math.max(...slots.map((slot) => Math.abs(values[slot] / truth[slot] - 1)));
}

/** From the finest mesh that misses the tolerance, by the order of the method, so that no coarse one wins by luck. */
function stepsNeeded(tries: readonly Try[], errors: readonly number[], tolerance: number): number {
  const k = errors.map((error) => error <= tolerance).lastIndexOf(false);
  if (k < 0) return tries[0].steps;
  const byOrder = tries[k].steps * (errors[k] / tolerance) ** (1 / 5);
  return Math.min(byOrder || Number.POSITIVE_INFINITY, tries[k + 1]?.steps ?? Number.POSITIVE_INFINITY);
}

function scoreWeights(weights: MeshWeights, matters: readonly Matter[]): Score {
  const kernel = new StarKernel(USUAL_ROOM, weights);
  const needed = TOLERANCES.map((): number[] => []);
  let missed = 0;
  for (const { eos, enthalpies, truths } of matters) {
    for (const [star, h] of enthalpies.entries()) {
      const tries = integrate(kernel, eos, h, LADDER, FITTED_TO);
      const errors = tries.map((each) => trueError(each, truths[star], FITTED_TO));
      for (const [k, tolerance] of TOLERANCES.entries()) {
        needed[k].push(stepsNeeded(tries, errors, tolerance));
        const accepted = tries.findIndex(({ estimate }) => estimate <= tolerance);
        if (errors[accepted] > tolerance) missed++;
      }
    }
  }
  return { steps: needed.map(geometricMean), missed: missed / needed.flat().length };
}

/** One weight at a time, by a factor that shrinks after a round without gain. No gain may be bought with more misses. */
function searchWeights(matters: readonly Matter[], rounds: number): MeshWeights {
  let weights = MESH_WEIGHTS;
  const present = scoreWeights(weights, matters);
  let least = geometricMean(present.steps);
  let factor = 2;
  for (let round = 1; round <= rounds; round++) {
    const before = weights;
    for (const key of Object.keys(weights) as (keyof MeshWeights)[]) {
      for (const change of key === FIXED ? [] : [factor, 1 / factor]) {
        const trial = { ...weights, [key]: Number((weights[key] * change).toPrecision(2)) };
        const { steps, missed } = scoreWeights(trial, matters);
        if (!(geometricMean(steps) < (1 - LEAST_GAIN) * least && missed <= present.missed)) continue;
        weights = trial;
        least = geometricMean(steps);
        break;
      }
    }
    console.error(`round ${round}, by factors of ${factor.toFixed(2)}: ${least.toFixed(2)} steps`);
    if (weights === before) factor = Math.sqrt(factor);
  }
  return weights;
}

function reportWeights(found: MeshWeights, samples: Readonly<Record<string, readonly Matter[]>>): void {
  console.table({ present: MESH_WEIGHTS, found });
  console.log(
    "The steps that a star needs for a true error in M, R and Λ, and the estimates that miss on the coarsest mesh that passes:",
  );
  const rows = Object.entries(samples).flatMap(([sample, matters]) =>
    Object.entries({ present: MESH_WEIGHTS, found }).map(([name, weights]) => {
      const { steps, missed } = scoreWeights(weights, matters);
      const cells = TOLERANCES.map((tolerance, k) => [tolerance.toExponential(), Number(steps[k].toFixed(2))]);
      return [`${name}, on ${sample}`, { ...Object.fromEntries(cells), missed: percent(missed) }];
    }),
  );
  console.table(Object.fromEntries(rows));
}

/** What the solver would try first. A much finer mesh is accepted at once, and so stays in the kernel to be read. */
function presentFirstStep(eos: Eos, h: number, observables: readonly Observable[]): number {
  const stretch = 1 / 8;
  solveStars(eos, [h], { observables, tolerance: DEFAULT_TOLERANCE, stretch });
  return starKernel(eos).stepParameter[0] / stretch;
}

/** For each first try: the coarsest mesh from there on that passes, and the steps of both. */
function outcomesOf(tries: readonly Try[]): { accepted: Try; steps: number }[] {
  return tries.map((first, k) => {
    const accepted = tries.slice(k).find(({ estimate }) => estimate <= DEFAULT_TOLERANCE) ?? tries[tries.length - 1];
    return { accepted, steps: first.steps + (accepted === first ? 0 : accepted.steps) };
  });
}

/** The best stretch takes the fewest steps among those that accept no more stars above the tolerance than the present one. */
function reportFirstSteps(matters: readonly Matter[], observables: readonly Observable[], title: string): void {
  const stars = matters.flatMap(({ eos, enthalpies, truths }) =>
    enthalpies.map((h, star) => {
      const parameter = presentFirstStep(eos, h, observables);
      const parameters = STRETCHES.map((stretch) => stretch * parameter);
      const outcomes = outcomesOf(integrate(starKernel(eos), eos, h, parameters, observables));
      const errors = outcomes.map(({ accepted }) => trueError(accepted, truths[star], observables));
      return { h, parameter, outcomes, errors };
    }),
  );
  const rows = ENTHALPIES.slice(1).flatMap((high, i) => {
    const within = stars.filter(({ h }) => h >= ENTHALPIES[i] && h < high);
    if (within.length === 0) return [];
    const costs = STRETCHES.map((_, k) => sum(within.map(({ outcomes }) => outcomes[k].steps)) / within.length);
    const misses = STRETCHES.map((_, k) => within.filter(({ errors }) => errors[k] > DEFAULT_TOLERANCE).length);
    const present = STRETCHES.indexOf(1);
    const best = costs.indexOf(Math.min(...costs.filter((_, k) => misses[k] <= misses[present])));
    const parameter = geometricMean(within.map((star) => star.parameter));
    const cells = {
      stars: within.length,
      missed: misses[present],
      "worst error": Math.max(...within.map(({ errors }) => errors[present])).toExponential(1),
      "present δ": Number(parameter.toFixed(3)),
      "best δ": Number((STRETCHES[best] * parameter).toFixed(3)),
      "present steps": Number(costs[present].toFixed(1)),
      "best steps": Number(costs[best].toFixed(1)),
    };
    return [[`h_c from ${ENTHALPIES[i]}`, cells]];
  });
  console.log(`The step parameter δ of the first try, and the steps of all tries, for ${title}:`);
  console.table(Object.fromEntries(rows));
}

const { values: flags } = parseArgs({
  options: {
    matters: { type: "string", default: "100" },
    seed: { type: "string", default: "1" },
    rounds: { type: "string", default: "6" },
  },
});
const [count, seed, rounds] = [flags.matters, flags.seed, flags.rounds].map(Number);
if (![count, seed, rounds].every(Number.isInteger) || count < 1) {
  console.error("--matters, --seed and --rounds must be whole numbers, and the first at least 1.");
  process.exit(2);
}
// Each trial has kernels of its own, which it would not pay to build in C.
process.env.HARTLE_BACKEND ??= "wasm";

const fitted = drawMatters(seed, 0, count);
const others = drawMatters(seed, count, 3 * count);
console.log(`${fitted.length} equations of state are fitted, and ${others.length} others check that.`);
reportWeights(searchWeights(fitted, rounds), { "the fitted": fitted, "the others": others });
reportFirstSteps(others, ["mass", "radius"], "M and R");
reportFirstSteps(others, OBSERVABLES, "all observables");
