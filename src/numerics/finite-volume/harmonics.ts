/**
 * Spherical harmonics on cells that are even in θ and φ, with ⟨Y²⟩ = 1. Values lie in a matrix with a row for each ray, and
 * coefficients in one with a row for each mode. A coefficient is the exact integral of values that are constant in each cell.
 */
import { buildMatrix, type Dense, leftProduct } from "../dense.js";
import { slopeAtZero } from "../derivatives.js";
import { gaussLegendre, ultraspherical } from "../polynomials.js";

/** The cells on a sphere. With `isMirrored` they cover its northern half, and with one azimuth there is an axis of symmetry. */
export interface Angles {
  readonly polar: number;
  readonly azimuthal: number;
  readonly isMirrored: boolean;
}

/** A negative m has sin |m|φ. */
interface Mode {
  readonly l: number;
  readonly m: number;
  /** Of a vector: whether it is r̂ × ∇Y, and not ∇Y. */
  readonly isToroidal: boolean;
}

const POINTS = 6;

export function angularSteps({ polar, azimuthal, isMirrored }: Angles): [number, number] {
  return [Math.PI / (isMirrored ? 2 * polar : polar), (2 * Math.PI) / azimuthal];
}

/** The mean over the area of the cells with this polar index. */
export function polarMean(angles: Angles, index: number, f: (theta: number) => number): number {
  const { nodes, weights } = gaussLegendre(POINTS);
  const [step] = angularSteps(angles);
  let sum = 0;
  let area = 0;
  for (let k = 0; k < POINTS; k++) {
    const theta = (index + 0.5 + 0.5 * nodes[k]) * step;
    sum += weights[k] * Math.sin(theta) * f(theta);
    area += weights[k] * Math.sin(theta);
  }
  return sum / area;
}

/** The part of the sphere that one cell with this polar index stands for. */
export function solidShare(angles: Angles, index: number): number {
  const [step] = angularSteps(angles);
  return (Math.sin((index + 0.5) * step) * Math.sin(0.5 * step) * (angles.isMirrored ? 2 : 1)) / angles.azimuthal;
}

function legendre({ l, m }: Mode, theta: number): number {
  const order = Math.abs(m);
  return (
    (m === 0 ? Math.SQRT2 : 2) *
    Math.sin(theta) ** order *
    ultraspherical(order, l - order + 1, Math.cos(theta))[l - order]
  );
}

/** Y, or the θ or the φ component of its vector, as a function of θ times the cosine or sine of the order that is returned. */
function factors(mode: Mode, part: "value" | "polar" | "azimuthal"): [(theta: number) => number, number] {
  const { m, isToroidal } = mode;
  if (part === "value") return [(theta) => legendre(mode, theta), m];
  if ((part === "polar") !== isToroidal)
    return [(theta) => slopeAtZero((step) => legendre(mode, theta + step), 1e-3), m];
  return [(theta) => ((isToroidal ? m : -m) * legendre(mode, theta)) / Math.sin(theta), -m];
}

export class Harmonics {
  /** The first is l = 0. */
  readonly modes: readonly Mode[];
  /** Those of vectors on the sphere: ∇Y for each of `modes`, and then the toroidal ones. */
  readonly vectorModes: readonly Mode[];
  readonly #analysis: Dense;
  readonly #synthesis: Dense;
  readonly #vectorAnalysis: Dense;
  readonly #vectorSynthesis: Dense;

  /** It has the degrees up to `most` that the cells resolve. Rays are counted with θ running fastest. */
  constructor(angles: Angles, most: number) {
    const { polar, azimuthal, isMirrored } = angles;
    const [polarStep, azimuthalStep] = angularSteps(angles);
    const degree = Math.min(most, Math.round(Math.PI / (2 * polarStep)));
    const list = (isToroidal: boolean): Mode[] =>
      Array.from({ length: degree + 1 }, (_, l) =>
        Array.from({ length: 2 * l + 1 }, (_unused, k) => ({ l, m: k - l, isToroidal })),
      )
        .flat()
        .filter(({ l, m }) => 4 * Math.abs(m) <= azimuthal - (azimuthal % 4) && l >= Number(isToroidal))
        .filter(({ l, m }) => !isMirrored || (l + Math.abs(m)) % 2 === Number(isToroidal));
    this.modes = list(false);
    this.vectorModes = [...this.modes, ...list(true)];
    const rays = polar * azimuthal;
    const entry = (mode: Mode, part: Parameters<typeof factors>[1], ray: number, isMean: boolean): number => {
      const [ofTheta, m] = factors(mode, part);
      const j = ray % polar;
      const phi = (Math.floor(ray / polar) + 0.5) * azimuthalStep;
      const wave = m < 0 ? Math.sin(-m * phi) : Math.cos(m * phi);
      if (!isMean) return wave * ofTheta((j + 0.5) * polarStep);
      const blur = Math.sin(0.5 * m * azimuthalStep) / (0.5 * m * azimuthalStep) || 1;
      return wave * blur * solidShare(angles, j) * polarMean(angles, j, ofTheta);
    };
    const tangent = (k: number, row: number, isMean: boolean): number =>
      entry(this.vectorModes[k], row < rays ? "polar" : "azimuthal", row % rays, isMean);
    const norm = ({ l }: Mode): number => l * (l + 1) || 1;
    this.#analysis = buildMatrix(this.modes.length, rays, (k, ray) => entry(this.modes[k], "value", ray, true));
    this.#synthesis = buildMatrix(rays, this.modes.length, (ray, k) => entry(this.modes[k], "value", ray, false));
    this.#vectorAnalysis = buildMatrix(
      this.vectorModes.length,
      2 * rays,
      (k, row) => tangent(k, row, true) / norm(this.vectorModes[k]),
    );
    this.#vectorSynthesis = buildMatrix(2 * rays, this.vectorModes.length, (row, k) => tangent(k, row, false));
  }

  analyse(values: Float64Array, out?: Float64Array): Float64Array {
    return leftProduct(this.#analysis, values, out);
  }

  synthesise(coefficients: Float64Array, out?: Float64Array): Float64Array {
    return leftProduct(this.#synthesis, coefficients, out);
  }

  /** The rows of the θ components come first, and then those of the φ components. */
  analyseTangent(values: Float64Array, out?: Float64Array): Float64Array {
    return leftProduct(this.#vectorAnalysis, values, out);
  }

  synthesiseTangent(coefficients: Float64Array, out?: Float64Array): Float64Array {
    return leftProduct(this.#vectorSynthesis, coefficients, out);
  }
}
