/** Poisson's equation on spherical shells, mode by mode, in finite volumes of second order. */
import { memoised } from "../../core/memo.js";
import type { Harmonics } from "./harmonics.js";

/** The radii of the cells and of their inner faces, and their volumes per steradian. There is one more face than cells. */
export type Shells = Readonly<Record<"r" | "face" | "volume", Float64Array>>;

/** An elimination outwards gives g = `ofInner` g₋ − `ofSource` s in each cell, and then f = g + `ofOuter` f₊. */
type Factors = Readonly<Record<"ofInner" | "ofSource" | "ofOuter", Float64Array>>;

function makeFactors(count: number): Factors {
  const [ofInner, ofSource, ofOuter] = [0, 1, 2].map(() => new Float64Array(count));
  return { ofInner, ofSource, ofOuter };
}

/** Of Δf − k f = s, for the degree l. Beyond both ends there is no source, and f is regular. Without `screening`, k is 0. */
function factorise({ r, face, volume }: Shells, l: number, factors: Factors, screening?: Float64Array): Factors {
  const { ofInner, ofSource, ofOuter } = factors;
  const count = r.length;
  let inner = (l * face[0] * face[0]) / r[0];
  let ratio = 0;
  for (let i = 0; i < count; i++) {
    const outer =
      i < count - 1 ? (face[i + 1] * face[i + 1]) / (r[i + 1] - r[i]) : (l + 1) * r[i] * (r[i] / face[i + 1]) ** l;
    const own = inner + outer + l * (l + 1) * (face[i + 1] - face[i]) + (screening ? screening[i] * volume[i] : 0);
    const per = 1 / (own - inner * ratio);
    ofInner[i] = inner * per;
    ofSource[i] = volume[i] * per;
    ofOuter[i] = ratio = outer * per;
    inner = outer;
  }
  return factors;
}

/** Replaces s by f. */
function solveFactored({ ofInner, ofSource, ofOuter }: Factors, values: Float64Array): void {
  let value = 0;
  for (let i = 0; i < values.length; i++) values[i] = value = ofInner[i] * value - ofSource[i] * values[i];
  for (let i = values.length - 2; i >= 0; i--) values[i] = value = values[i] + ofOuter[i] * value;
}

/** Values lie as `Harmonics` lays them out. Each solution leaves out the spherical part of its source. */
export class Poisson {
  readonly #harmonics: Harmonics;
  readonly #shells: Shells;
  /** For a degree, without screening. */
  readonly #factorsOf: (l: number) => Factors;
  readonly #screened: Factors;
  readonly #potential: Float64Array;
  /** The coefficients of a scalar or of the radial part of a vector, and those of the rest; and the rows of both. */
  readonly #scalars: Float64Array;
  readonly #tangents: Float64Array;
  readonly #rows: Readonly<Record<"scalars" | "tangents", readonly Float64Array[]>>;

  constructor(harmonics: Harmonics, shells: Shells) {
    const count = shells.r.length;
    const rowsOf = (all: Float64Array): Float64Array[] =>
      Array.from({ length: all.length / count }, (_, k) => all.subarray(k * count, (k + 1) * count));
    this.#harmonics = harmonics;
    this.#shells = shells;
    this.#factorsOf = memoised((l: number) => factorise(shells, l, makeFactors(count)));
    this.#screened = makeFactors(count);
    this.#potential = new Float64Array(count);
    this.#scalars = new Float64Array(harmonics.modes.length * count);
    this.#tangents = new Float64Array(harmonics.vectorModes.length * count);
    this.#rows = { scalars: rowsOf(this.#scalars), tangents: rowsOf(this.#tangents) };
  }

  /** Replaces s by the f with Δf − k f = s, where k is the `screening`. The spherical part of s is left in `mean`. */
  solveScalar(values: Float64Array, screening: Float64Array, mean: Float64Array): void {
    const { modes } = this.#harmonics;
    const rows = this.#rows.scalars;
    this.#harmonics.analyse(values, this.#scalars);
    mean.set(rows[0]);
    rows[0].fill(0);
    for (let k = 1; k < modes.length; k++) {
      if (modes[k].l > modes[k - 1].l) factorise(this.#shells, modes[k].l, this.#screened, screening);
      solveFactored(this.#screened, rows[k]);
    }
    this.#harmonics.synthesise(this.#scalars, values);
  }

  /** Takes a quarter of its longitudinal part off a source, whose coefficients are those of Y r̂ and of ∇Y. */
  #removeDivergence(l: number, radial: Float64Array, tangent: Float64Array): void {
    const { r, face, volume } = this.#shells;
    const count = radial.length;
    const potential = this.#potential;
    for (let i = 0, below = 0; i < count; i++) {
      const above = i < count - 1 ? 0.5 * face[i + 1] * face[i + 1] * (radial[i] + radial[i + 1]) : 0;
      const across = 0.5 * l * (l + 1) * tangent[i] * (face[i + 1] * face[i + 1] - face[i] * face[i]);
      potential[i] = (above - below - across) / volume[i];
      below = above;
    }
    solveFactored(this.#factorsOf(l), potential);
    for (let i = 0; i < count; i++) {
      const low = Math.max(i - 1, 0);
      const high = Math.min(i + 1, count - 1);
      radial[i] -= (0.25 * (potential[high] - potential[low])) / (r[high] - r[low]);
      tangent[i] -= (0.25 * potential[i]) / r[i];
    }
  }

  /** The divergence is found first. The Laplacian is then diagonal in the vector harmonics of the degrees l − 1 and l + 1. */
  #solvePoloidal(l: number, radial: Float64Array, tangent: Float64Array): void {
    this.#removeDivergence(l, radial, tangent);
    for (let i = 0; i < radial.length; i++) {
      const lower = (radial[i] + (l + 1) * tangent[i]) / (2 * l + 1);
      radial[i] = tangent[i] - lower;
      tangent[i] = lower;
    }
    solveFactored(this.#factorsOf(l + 1), radial);
    if (l > 0) solveFactored(this.#factorsOf(l - 1), tangent);
    for (let i = 0; i < radial.length; i++) {
      const higher = radial[i];
      radial[i] = l * tangent[i] - (l + 1) * higher;
      tangent[i] += higher;
    }
  }

  /**
   * Replaces the radial and the tangential components of s by those of the X with ΔX + ∇(∇·X)/3 = s. If `spherical` is given,
   * only that is left out of the radial one.
   */
  solveVector(radial: Float64Array, tangent: Float64Array, spherical?: Float64Array): void {
    const harmonics = this.#harmonics;
    const { scalars, tangents } = this.#rows;
    if (!spherical) harmonics.analyse(radial, this.#scalars);
    const known = spherical ?? scalars[0];
    for (let at = 0; at < radial.length; at += known.length)
      for (let i = 0; i < known.length; i++) radial[at + i] -= known[i];
    harmonics.analyse(radial, this.#scalars);
    harmonics.analyseTangent(tangent, this.#tangents);
    for (const [k, { l, isToroidal }] of harmonics.vectorModes.entries()) {
      if (isToroidal) solveFactored(this.#factorsOf(l), tangents[k]);
      else this.#solvePoloidal(l, scalars[k], tangents[k]);
    }
    harmonics.synthesise(this.#scalars, radial);
    harmonics.synthesiseTangent(this.#tangents, tangent);
  }
}
