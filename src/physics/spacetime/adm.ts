/** The integrals at infinity (Tichy 2017, §3.4): taken on spheres, and extrapolated in 1/r. */
import { ConvergenceError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { dot, largestDifference } from "../../numerics/dense.js";
import { Lagrange } from "../../numerics/polynomials.js";
import { makeSphere } from "../../numerics/spectral/sphere.js";
import {
  applySymmetric,
  buildTriple,
  contract,
  cross,
  invertSymmetric,
  ORIGIN,
  PAIR,
  type Triple,
} from "../../numerics/vectors.js";
import { jetsOn, sphericalTriad } from "./jets.js";
import { CURVATURE, LAPSE, METRIC, requireFourDimensions, SHIFT, type Slice, sliceExtent } from "./slice.js";

export interface AdmIntegrals {
  /** The energy, which for a moving hole is more than its rest mass. */
  readonly mass: number;
  readonly momentum: Triple;
  /** About the origin. */
  readonly angularMomentum: Triple;
  /** It is a mass only if the lapse and the shift make a Killing vector. */
  readonly komarMass: number;
  /** Of all four, in units of the slice's `scale`. */
  readonly error: number;
}

/** In units of the reach. */
const RADII = Float64Array.from({ length: 8 }, (_, k) => 6 * 1.5 ** k);
/** So far out, little of the metric's digits is left. This is the step of its differences, and what they lose in each reach. */
const STEP = 2e-3;
const ROUNDING = 5e-10;
const LADDER = [4, 8, 16, 32, 64];
const SOUGHT = 1e-9;
const LARGEST_ERROR = 1e-4;

/** The mass, Komar's mass, the momentum and the angular momentum. */
function onSphere(slice: Slice, polar: number, r: number): number[] {
  const sphere = makeSphere(polar, 2 * polar, false);
  const sums = new Array(8).fill(0);
  const inverse = new Float64Array(6);
  for (const [a, [row, ...slopes]] of jetsOn(
    slice,
    sphere,
    ORIGIN,
    sphere.sines.map(() => r),
    STEP,
  ).entries()) {
    const [n] = sphericalTriad(sphere, a);
    const volume = Math.sqrt(invertSymmetric(row, METRIC, inverse));
    const raised = applySymmetric(inverse, 0, n);
    const bent = applySymmetric(row, CURVATURE, raised);
    const trace = contract(row, CURVATURE, inverse);
    const flux = buildTriple((i) => volume * (bent[i] - trace * n[i]));
    let energy = 0;
    let komar = 0;
    for (let i = 0; i < 3; i++) {
      komar += volume * (slopes[i][LAPSE] * raised[i] - bent[i] * row[SHIFT + i]);
      for (let j = 0; j < 3; j++)
        energy += n[i] * (slopes[j][METRIC + PAIR[3 * i + j]] - slopes[i][METRIC + PAIR[4 * j]]);
    }
    const terms = [0.5 * energy, 2 * komar, ...flux, ...cross(n, flux).map((value) => (r * value) / slice.scale)];
    for (const [k, term] of terms.entries())
      sums[k] += (sphere.weights(3)[a] * r * r * term) / (8 * Math.PI * slice.scale);
  }
  return sums;
}

/** They need γ − δ to fall as 1/r and K as 1/r². Painlevé–Gullstrand slices do not, and their ADM mass is 0. */
export function admIntegrals(slice: Slice): AdmIntegrals {
  requireFourDimensions(slice, "an ADM integral");
  const reach = sliceExtent(slice);
  let rung = 0;
  let error = Number.POSITIVE_INFINITY;
  for (let coarse = onSphere(slice, LADDER[0], RADII[0] * reach); error > SOUGHT && ++rung < LADDER.length; ) {
    const fine = onSphere(slice, LADDER[rung], RADII[0] * reach);
    error = largestDifference(fine, coarse);
    coarse = fine;
  }
  const spheres = Array.from(RADII, (r) => onSphere(slice, LADDER[rung - 1], r * reach));
  const [best, rough] = [0, 1].map((skipped) => {
    const weights = new Lagrange(RADII.slice(skipped).map((r) => 1 / r)).at(0);
    return spheres[0].map((_, k) =>
      dot(
        weights,
        spheres.slice(skipped).map((sums) => sums[k]),
      ),
    );
  });
  error = Math.max(error, largestDifference(best, rough), (ROUNDING * reach) / slice.scale);
  if (!(error <= LARGEST_ERROR))
    throw new ConvergenceError(
      `the ADM integrals still change by ${short(error, 2)} from sphere to sphere. Check that the slice is asymptotically flat, and that its scale is right.`,
    );
  const { scale } = slice;
  return {
    mass: scale * best[0],
    momentum: buildTriple((i) => scale * best[2 + i]),
    angularMomentum: buildTriple((i) => scale * scale * best[5 + i]),
    komarMass: scale * best[1],
    error,
  };
}
