/** In a given spacetime: the flow that puts the equator at a radius, the most spin that it can bear, and the densest ring. */
import { dot } from "../../numerics/dense.js";
import { evenGrid } from "../../numerics/interpolation.js";
import { findRoot, makeBracket } from "../../numerics/roots.js";
import type { Space } from "../../numerics/spectral/space.js";
import { type Configuration, magneticPotential, polarLevel } from "./configuration.js";
import { centrifugalPotential, type Flow, flowFor, fluidSpeed } from "./flow.js";

/** In polar radii: no equator is sought beyond this, nor within the second. */
const FARTHEST = 6;
const NEAREST = 0.9;
const SLOPE_STEP = 1e-5;
/** A rigid star with a wider equator than this may be shedding already, so that is tried first, within this part of it. */
const SHEDDING_NEAR = { least: 1.45, part: 0.06 };
/** The places at which the peak of the enthalpy is first sought. */
const SCANNED = 12;

/** The radius of the outermost surface of a space, at the equator. */
export function equatorOfGrid({ grid, surfaces }: Space): number {
  return dot(grid.sphere.at(Math.PI / 2, 0, 1), surfaces[surfaces.length - 1]);
}

export class Equator {
  readonly #star: Configuration;
  readonly #along: (r: number) => number[];
  /** ν on the surface at the pole. */
  readonly #level: number;

  constructor(star: Configuration) {
    this.#star = star;
    this.#along = star.space.along(star.potentials.slice(0, star.magnet ? 5 : 3), Math.PI / 2);
    this.#level = polarLevel(star);
  }

  /** The potential that the flow must balance at a radius, with Bϖ/N and ω there. */
  #at(r: number): { potential: number; arm: number; dragging: number } {
    const [nu, dragging, excess, , a] = this.#along(r);
    const potential = nu - this.#level - magneticPotential(this.#star, a, r);
    return { potential, arm: (1 + excess) * r * Math.exp(-2 * nu), dragging };
  }

  flowAt(r: number): Flow {
    const { potential, arm, dragging } = this.#at(r);
    return flowFor(this.#star, potential, arm, dragging);
  }

  #enthalpy(flow: Flow, r: number): number {
    const { potential, arm, dragging } = this.#at(r);
    return centrifugalPotential(flow, arm, fluidSpeed(flow, arm, dragging)) - potential;
  }

  #slope(flow: Flow, r: number): number {
    return this.#enthalpy(flow, r + SLOPE_STEP) - this.#enthalpy(flow, r - SLOPE_STEP);
  }

  /**
   * Where the enthalpy has a double zero, so that the fluid is in free orbit and is shed.
   * Undefined if there is no such place within reach, as under strong differential rotation.
   */
  shedding(): number | undefined {
    const fall = (r: number): number => -this.#slope(this.flowAt(r), r);
    const near = equatorOfGrid(this.#star.space);
    if (!(this.#star.shear > 0 || this.#star.law) && near > SHEDDING_NEAR.least) {
      const bracket = makeBracket(fall, (1 - SHEDDING_NEAR.part) * near, (1 + SHEDDING_NEAR.part) * near);
      if (bracket.atLow > 0 && bracket.atHigh < 0) return findRoot(fall, bracket, 1e-8);
    }
    // Under differential rotation the enthalpy falls again further out.
    const ratio = this.#star.shear > 0 || this.#star.law ? 1.08 : FARTHEST;
    // The search begins outside any ring.
    const first = ratio === FARTHEST ? 1.1 : Math.max(1.1, 0.7 * near);
    for (let low = first, atLow = fall(low); atLow > 0 && low < FARTHEST; ) {
      const high = Math.min(ratio * low, FARTHEST);
      const atHigh = fall(high);
      if (atHigh < 0)
        return findRoot(fall, { low, high, atLow, atHigh }, 1e-8, Math.min(1.5 * low, 0.5 * (low + high)));
      low = high;
      atLow = atHigh;
    }
    return undefined;
  }

  /** The radius of the surface at a spin, or the limit if that is less. */
  radiusAt(spin: number, limit: number): number {
    const excess = (r: number): number => this.flowAt(r).spin - spin;
    const bracket = makeBracket(excess, NEAREST, limit);
    if (!(bracket.atHigh > 0)) return limit;
    return bracket.atLow <= 0 ? findRoot(excess, bracket, 1e-14) : NEAREST;
  }

  /** The radius of the star's own surface. */
  radius(): number {
    const star = this.#star;
    if (!star.law) return this.radiusAt(star.spin, this.shedding() ?? FARTHEST);
    // Along a sequence of such a law, Ω_c need not rise.
    const near = equatorOfGrid(star.space);
    const limit = Math.min(this.shedding() ?? FARTHEST, 1.2 * near);
    const enthalpy = (r: number): number => this.#enthalpy(star, r);
    const bracket = makeBracket(enthalpy, NEAREST * near, limit);
    return !(bracket.atLow > 0 && bracket.atHigh < 0) ? limit : findRoot(enthalpy, bracket, 1e-14);
  }

  /** The greatest enthalpy of a flow within a radius, and its place. */
  peak(flow: Flow, within: number): { enthalpy: number; radius: number } {
    const radii = evenGrid(10 * SLOPE_STEP, within, SCANNED);
    const values = radii.map((r) => this.#enthalpy(flow, r));
    const top = values.indexOf(Math.max(...values));
    const slope = (r: number): number => this.#slope(flow, r);
    // On the axis the slope vanishes, so its sign is taken a little way out.
    const low = top > 1 ? radii[top - 1] : 0.1 * radii[1];
    const bracket = makeBracket(slope, low, radii[Math.min(Math.max(top, 0) + 1, SCANNED - 1)]);
    const found = bracket.atLow > 0 && bracket.atHigh < 0 ? findRoot(slope, bracket, 1e-7) : radii[top];
    const enthalpy = this.#enthalpy(flow, found);
    const central = this.#star.centralEnthalpy;
    return enthalpy > central && found > low ? { enthalpy, radius: found } : { enthalpy: central, radius: 0 };
  }
}
