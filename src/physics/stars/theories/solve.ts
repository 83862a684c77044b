/** The stars of a theory, in the forms that the code for families takes. */

import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { SOLAR_MASS_KM } from "../../../core/units.js";
import type { Eos } from "../../eos/eos.js";
import type { Sample, SampleOptions } from "../samples.js";
import type { Solved, StarAccuracy } from "../solve.js";
import { definitionOf } from "./definition.js";
import { LOOSEST, looseness, shootStars, type TheoryRequest, type TheoryStar } from "./shooting.js";

/** Stars are solved so many at a time, which bounds the memory. */
const AT_ONCE = 512;
/** A family keeps clear of the envelopes that count as unbound. */
const LOOSEST_OF_FAMILY = 0.3 * LOOSEST;
const NONE = new Float64Array(0);

function noStar(eos: Eos, h: number): InputError {
  const { name, second } = definitionOf(eos);
  const causes = second
    ? "it cannot hold so much, its envelope is unbound, or its halo is too wide to be found within rounding"
    : "its pressure rises outwards, or its envelope is unbound";
  return new InputError(
    `with ${name}, ${eos.name} has no star with a central energy density of ${short(eos.energyDensity(h))} MeV/fm³: ${causes}. Choose another star.`,
  );
}

/** Calls `take` with each star in order. It throws where there is none. */
function forEachStar(
  eos: Eos,
  enthalpies: ArrayLike<number>,
  request: TheoryRequest,
  take: (star: TheoryStar, index: number) => void,
): void {
  for (let first = 0; first < enthalpies.length; first += AT_ONCE) {
    const batch = Array.from({ length: Math.min(AT_ONCE, enthalpies.length - first) }, (_, i) => enthalpies[first + i]);
    for (const [i, star] of shootStars(eos, batch, request).entries()) {
      if (!star) throw noStar(eos, batch[i]);
      take(star, first + i);
    }
  }
}

/** Its k₂ is the one that gives its Λ with the radius of the baryons. */
function theorySample(eos: Eos, h: number, star: TheoryStar): Sample {
  const { results, error } = star;
  const { massSlope, radiusSlope, stability, steepest } = star.slopes;
  const { mass, radius, lambda } = results;
  const k2 = 1.5 * lambda * ((mass * SOLAR_MASS_KM) / radius) ** 5;
  const q = eos.enthalpyDensity(h);
  const departs = results[definitionOf(eos).departure ?? ""] > 0;
  return { h, q, mass, radius, k2, massSlope, radiusSlope, error, step: 0, stability, steepest, departs };
}

/** Undefined where a centre has no star that a family could hold. */
export function trySamples(
  eos: Eos,
  enthalpies: readonly number[],
  tolerance: number,
  withTides = false,
): (Sample | undefined)[] {
  if (enthalpies.length === 0) return [];
  const stars = shootStars(eos, enthalpies, { wanted: withTides ? ["lambda"] : [], tolerance, slopes: "curve" });
  return stars.map((star, i) =>
    star &&
    Number.isFinite(star.slopes.massSlope + star.slopes.stability) &&
    looseness(enthalpies[i], star.results) < LOOSEST_OF_FAMILY
      ? theorySample(eos, enthalpies[i], star)
      : undefined,
  );
}

/** The slopes are as precise as the steps make them, and have no tolerance of their own. */
export function sampleTheory(
  eos: Eos,
  enthalpies: readonly number[],
  tolerance: number,
  _slopeTolerance?: number,
  { withTides, isChecked = false }: SampleOptions = {},
): Sample[] {
  const samples: Sample[] = [];
  const request = { wanted: withTides ? ["lambda"] : [], tolerance, slopes: "curve", isChecked } as const;
  forEachStar(eos, enthalpies, request, (star, i) => samples.push(theorySample(eos, enthalpies[i], star)));
  return samples;
}

export function solveTheory(eos: Eos, enthalpies: ArrayLike<number>, accuracy: StarAccuracy): Solved {
  const { observables: wanted, tolerance } = accuracy;
  const observables = wanted.map(() => new Float64Array(enthalpies.length));
  const error = new Float64Array(enthalpies.length);
  forEachStar(eos, enthalpies, { wanted, tolerance, isChecked: true }, (star, i) => {
    for (let k = 0; k < wanted.length; k++) observables[k][i] = star.results[wanted[k]];
    error[i] = star.error;
  });
  return {
    centralEnergyDensity: Float64Array.from(enthalpies, (h) => eos.energyDensity(h)),
    centralPressure: Float64Array.from(enthalpies, (h) => eos.pressure(h)),
    observables,
    error,
    massSlope: NONE,
    radiusSlope: NONE,
    step: NONE,
  };
}
