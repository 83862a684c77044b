/** The first batch of the scan of ordinary stars. Those in the core are precise enough to be the nodes of an interpolant. */
import type { Eos } from "../eos/eos.js";
import { findKinks } from "../eos/kinks.js";
import { WITH_SLOPE, WITH_TIDES } from "./equations.js";
import { ERROR_PER_DIFFERENCE, estimateError, statedError } from "./error-estimate.js";
import { BATCH, starKernel } from "./kernel/stars.js";
import { type Sample, SCAN_TOLERANCE, sampleStars } from "./samples.js";
import { firstStep, stepScale } from "./solve.js";
import { lambdaSlope, MATCHED, matchSurface, SLOT } from "./surface.js";

/** Lighter stars are mostly crust, and bend too sharply. */
const LOWEST_NODE = 0.065;
/** Of the tolerance. The rest is for the interpolation, and for the search of a mass. */
const NODE_SHARE = 0.3;
/** A node that has less than this margin over its estimate takes more of the tolerance. */
const MARGIN = 1.5;
/** Below the first of these tolerances the nodes would have to lie closer, and above the second their slopes would be poor. */
export const FINEST_INTERPOLATED = 9e-7;
export const LOOSEST_NODES = 1e-4;
/** Matter with more kinks in its core, such as a table, is not split at them. */
const MOST_KINKS = 4;
/** The distances in ln h of the nodes above a kink, which are even in their square root. */
const ABOVE_KINK = [0, 1, 2, 3].map((k) => (0.15 * k) ** 2);
const KEYS = ["mass", "radius", "lambda", "k2"];
const GROUPS = WITH_SLOPE | WITH_TIDES;
const SLOTS = { ofNode: [SLOT.mass, SLOT.radius, SLOT.lambda], ofRest: [SLOT.mass, SLOT.radius] };

const fine = new Float64Array(MATCHED.length);
const coarse = new Float64Array(MATCHED.length);

function fillIn(
  enthalpies: readonly number[],
  samples: (Sample | undefined)[],
  find: (rest: number[]) => Sample[],
): Sample[] {
  if (!samples.includes(undefined)) return samples as Sample[];
  const found = find(enthalpies.filter((_, i) => !samples[i])).reverse();
  return samples.map((sample) => sample ?? (found.pop() as Sample));
}

/** The transitions and kinks above an enthalpy at which the stretches of smooth matter begin, rising. */
export function findOrigins(eos: Eos, transitions: readonly number[], lowest: number): number[] {
  const kinks = findKinks(eos.segments, lowest).filter(({ enthalpy }) => !transitions.includes(enthalpy));
  const origins = transitions.filter((h) => h > lowest);
  if (kinks.length <= MOST_KINKS) for (const { enthalpy } of kinks) origins.push(enthalpy);
  return origins.sort((a, b) => a - b);
}

export class NodeSampler {
  /** Central enthalpies that the scan should not pass over. */
  readonly marks: number[] = [];
  readonly #eos: Eos;
  readonly #tolerance: number;
  /** Where the stretches of smooth matter begin, rising. */
  readonly #origins: number[];

  readonly #known: readonly Sample[];

  /** The transitions are those at which the scan has marks of its own. */
  constructor(eos: Eos, tolerance: number, transitions: readonly number[], known: readonly Sample[]) {
    this.#known = known;
    this.#eos = eos;
    this.#tolerance = NODE_SHARE * Math.min(tolerance, LOOSEST_NODES);
    this.#origins = findOrigins(eos, transitions, LOWEST_NODE);
    for (const enthalpy of this.#origins)
      if (!transitions.includes(enthalpy))
        for (const distance of ABOVE_KINK) this.marks.push(enthalpy * Math.exp(distance));
  }

  /** Undefined if the star is not even good enough for the scan. */
  #read(star: number, h: number): Sample | undefined {
    const { surface } = this.#eos;
    const kernel = starKernel(this.#eos);
    const isNode = h > LOWEST_NODE;
    matchSurface(kernel.coarseSurface(star), GROUPS, surface, coarse);
    const state = kernel.fineSurface(star);
    matchSurface(state, GROUPS, surface, fine);
    const compactness = state.w * state.x;
    const ofStructure = estimateError(fine, coarse, SLOTS.ofRest, WITH_SLOPE, compactness);
    const estimate = isNode ? estimateError(fine, coarse, SLOTS.ofNode, GROUPS, compactness) : ofStructure;
    const slopeError = ERROR_PER_DIFFERENCE * Math.abs(fine[SLOT.massSlope] - coarse[SLOT.massSlope]);
    if (!(estimate <= SCAN_TOLERANCE && slopeError <= 0.1 * Math.abs(fine[SLOT.massSlope]))) return undefined;
    const tolerance = isNode ? Math.max(this.#tolerance, MARGIN * estimate) : SCAN_TOLERANCE;
    const [mass, radius, k2] = [fine[SLOT.mass], fine[SLOT.radius], fine[SLOT.k2]];
    const massSlope = h * fine[SLOT.massSlope];
    const radiusSlope = h * fine[SLOT.radiusSlope];
    const q = kernel.centralEnergyDensity[star] + kernel.centralPressure[star];
    let node: Sample["node"];
    if (isNode) {
      const ofLambda = h * lambdaSlope(state, surface);
      const ofK2 = ofLambda + 5 * (massSlope - radiusSlope);
      const values = [Math.log(mass), Math.log(radius), Math.log(fine[SLOT.lambda]), Math.log(k2), Math.log(q)];
      const slopes = [massSlope, radiusSlope, ofLambda, ofK2, (h * this.#eos.stiffness(h)) / q];
      const origin = this.#origins.findLast((each) => each < h) ?? 0;
      node = { keys: KEYS, values, slopes, massError: MARGIN * ofStructure, origin };
    }
    const error = statedError(estimate, tolerance);
    return {
      h,
      q,
      mass,
      radius,
      k2: isNode ? k2 : Number.NaN,
      massSlope,
      radiusSlope,
      error,
      step: kernel.stepParameter[star],
      node,
    };
  }

  sample(enthalpies: readonly number[]): Sample[] {
    if (this.#known.length === 0) return this.#integrate(enthalpies);
    const known = enthalpies.map((h) => this.#known.find((sample) => sample.h === h && sample.node));
    return fillIn(enthalpies, known, (rest) => this.#integrate(rest));
  }

  #integrate(enthalpies: readonly number[]): Sample[] {
    const eos = this.#eos;
    const kernel = starKernel(eos);
    const count = Math.min(enthalpies.length, BATCH);
    const [ofNodes, ofRest] = [stepScale(this.#tolerance), stepScale(SCAN_TOLERANCE)];
    for (let i = 0; i < count; i++) {
      const h = enthalpies[i];
      kernel.centralEnthalpy[i] = h;
      kernel.stepParameter[i] = h > LOWEST_NODE ? firstStep(ofNodes, h, GROUPS) : firstStep(ofRest, h, WITH_SLOPE);
    }
    kernel.integrate(count, GROUPS);
    const samples = enthalpies.map((h, i) => (i < count ? this.#read(i, h) : undefined));
    return fillIn(enthalpies, samples, (rest) => sampleStars(eos, rest, SCAN_TOLERANCE, 1e-7));
  }
}
