/** The inverse problem of stellar structure, by the spectral method of Lindblom & Indik (2014). */

import type { RunOptions } from "../../core/batch.js";
import { ConvergenceError, InputError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { SOLAR_MASS_KM } from "../../core/units.js";
import { fitCovariance, minimise, type Problem, residualNorm, type Trial } from "../../numerics/least-squares.js";
import { uniformRandom } from "../../numerics/random.js";
import type { Eos } from "../eos/eos.js";
import { spectralInEnthalpy } from "../eos/models/spectral.js";
import { solveStars } from "../stars/solve.js";
import { type SecondObservable, type SpectralMatter, sensitivities } from "./sensitivity.js";

/** The mass in M☉ and one more observable of each star, with their standard deviations if those are known. */
export interface Measurements {
  readonly second: SecondObservable;
  readonly values: readonly (readonly [number, number])[];
  readonly errors?: readonly (readonly [number, number])[] | undefined;
}

export interface FitOptions extends RunOptions {
  /** How many coefficients to fit. */
  readonly parameters: number;
  readonly lowDensity: Eos;
  /** The energy density in MeV/fm³ at which the known matter ends. */
  readonly matchDensity: number;
  readonly seed: number;
}

export interface SpectralFit extends SpectralMatter {
  readonly centralEnthalpies: readonly number[];
  /** The root of the mean over the stars of the squared logarithmic misses. */
  readonly chi: number;
  /** These two need the errors of the data. The covariance is that of the coefficients. */
  readonly chiSquared: number | undefined;
  readonly covariance: number[][] | undefined;
  /** The observables of each fitted star. */
  readonly fitted: readonly (readonly number[])[];
}

/** MeV/fm³, which is 2.05e14 g/cm³. */
export const MATCH_DENSITY = 115;
/** Below this χ, as many stars as coefficients count as reproduced. */
export const EXACT = 1e-10;
/** The matter is built this far beyond the densest centre, so that a maximum of the mass there is inside it. */
const BEYOND = 1.5;
/** How far a seed may move the first guess of ln Γ. */
const FIRST_SCATTER = 0.1;
const MOST_TRIALS = 150;
/** Restarts in a row that may fail to improve a fit that should be exact, and any other. */
const PATIENCE = { exact: 100, other: 4 };

interface Fit extends Trial, SpectralMatter {
  readonly centralEnthalpies: readonly number[];
  readonly fitted: readonly (readonly number[])[];
}

/** A point holds the coefficients, and then ln h_c of each star. */
function leastSquaresProblem(
  { second, values, errors }: Measurements,
  { lowDensity, matchDensity }: FitOptions,
): Problem<Fit> {
  const matchPressure = lowDensity.pressure(lowDensity.enthalpyAtEnergyDensity(matchDensity));
  const matchEnthalpy = lowDensity.enthalpyAtPressure(matchPressure);
  const weights = values.map((star, i) =>
    star.map((value, k) => (errors ? value / errors[i][k] : values.length ** -0.5)),
  );
  const heaviestWeight = Math.max(...weights.flat());
  const evaluate: Problem<Fit> = (point, norm) => {
    const gammas = point.slice(0, -values.length);
    const asked = point.slice(gammas.length).map(Math.exp);
    const highest = Math.max(...asked);
    const eos = spectralInEnthalpy({ gammas, base: lowDensity, matchPressure }, BEYOND * highest);
    // Soft matter reaches infinite density at a finite enthalpy. All centres are then scaled down below that.
    const centralEnthalpies = asked.map((h) => h * Math.min((0.99 * eos.maximumEnthalpy) / highest, 1));
    if (!(Math.min(...centralEnthalpies) > 1.01 * matchEnthalpy)) return undefined;
    const tolerance = clamp((1e-4 * norm) / heaviestWeight, 1e-11, 1e-6);
    const { observables } = solveStars(eos, centralEnthalpies, { observables: ["mass", second], tolerance });
    const fitted = values.map((_, i) => observables.map((column) => column[i]));
    const residuals = values.flatMap((star, i) =>
      star.map((value, k) => weights[i][k] * Math.log(fitted[i][k] / value)),
    );
    if (!residuals.every(Number.isFinite)) return undefined;
    const matter = { eos, gammas, matchEnthalpy };
    const jacobian = (): number[][] =>
      centralEnthalpies.flatMap((h, i) =>
        sensitivities(matter, h, second).map((row, k) =>
          [...row.slice(0, -1), ...values.map((_, j) => (j === i ? row[gammas.length] : 0))].map(
            (slope) => weights[i][k] * slope,
          ),
        ),
      );
    return {
      ...matter,
      point: [...gammas, ...centralEnthalpies.map(Math.log)],
      centralEnthalpies,
      fitted,
      residuals,
      jacobian,
    };
  };
  return (point, norm) => {
    try {
      return evaluate(point, norm);
    } catch (error) {
      // Those coefficients describe no matter, or no bound star.
      if (error instanceof InputError || error instanceof ConvergenceError) return undefined;
      throw error;
    }
  };
}

/** M/R, with k2 taken as 0.06. It only starts the search. */
function roughCompactness(second: SecondObservable, [mass, value]: readonly number[]): number {
  return Math.min(second === "radius" ? (SOLAR_MASS_KM * mass) / value : (0.04 / value) ** 0.2, 0.33);
}

/** Each number of coefficients starts from the fit with one fewer, and the last is restarted at random. */
export function fitSpectralMatter(data: Measurements, options: FitOptions): SpectralFit {
  const { parameters } = options;
  const distinct = new Set(data.values.map(String)).size;
  if (distinct < parameters)
    throw new InputError(
      `${parameters} coefficients need at least as many different stars, but there are ${distinct}. Lower --parameters.`,
      { parameter: "parameters" },
    );
  const { lowDensity, matchDensity } = options;
  const [least, most] = [0, lowDensity.maximumEnthalpy].map((h) => lowDensity.energyDensity(h));
  if (!(matchDensity > least && matchDensity <= most))
    throw new InputError(
      `the known matter must reach ${short(matchDensity)} MeV/fm³, but ${lowDensity.name} covers ${short(least)} to ${short(most)}. Choose a --match-density in that range.`,
      { parameter: "lowDensity" },
    );
  const problem = leastSquaresProblem(data, options);
  const random = uniformRandom(options.seed);
  const goal = data.errors ? 1e-6 : 0.5 * EXACT;
  const descend = (point: readonly number[], trials: number): Fit | undefined => {
    const start = problem(point, Number.POSITIVE_INFINITY);
    return start && minimise(problem, start, goal, trials);
  };
  const centres = data.values.map((star) => Math.log(-0.55 * Math.log(1 - 2 * roughCompactness(data.second, star))));
  // A fit that needs no restart would otherwise be the same for every seed.
  const firstGamma = options.seed === 1 ? 1 : 1 + FIRST_SCATTER * (2 * random() - 1);
  let best: Fit | undefined;
  for (let count = 1; count <= parameters; count++) {
    const point = best ? [...best.gammas, 0, ...best.point.slice(count - 1)] : [firstGamma, ...centres];
    best = descend(point, count < parameters ? 15 : MOST_TRIALS);
    if (!best)
      throw new ConvergenceError(
        `no spectral matter above ${short(matchDensity)} MeV/fm³ gives stars like these. Check the data, or lower --match-density.`,
      );
  }
  let fit = best as Fit;
  const patience = distinct === parameters && !data.errors ? PATIENCE.exact : PATIENCE.other;
  for (let failures = 0; failures < patience && residualNorm(fit) >= 2 * goal; failures++) {
    options.signal?.throwIfAborted();
    options.onProgress?.(failures, patience);
    const size = 0.03 * 30 ** random();
    // The kth coefficient multiplies a kth power of about 3.
    const trial = descend(
      fit.point.map((value, k) => value + size * (2 * random() - 1) * (k < parameters ? 2.5 ** -k : 0.3)),
      40,
    );
    if (!trial || residualNorm(trial) >= residualNorm(fit)) continue;
    if (residualNorm(trial) < 0.5 * residualNorm(fit)) failures = -1;
    fit = trial;
  }
  const { eos, gammas, matchEnthalpy, centralEnthalpies, fitted } = fit;
  const misses = data.values.flatMap((star, i) => star.map((value, k) => Math.log(fitted[i][k] / value)));
  return {
    ...{ eos, gammas, matchEnthalpy, centralEnthalpies, fitted },
    chi: Math.hypot(...misses) / Math.sqrt(fitted.length),
    chiSquared: data.errors && residualNorm(fit) ** 2,
    covariance:
      data.errors &&
      fitCovariance(fit.jacobian())
        ?.slice(0, parameters)
        .map((row) => row.slice(0, parameters)),
  };
}
