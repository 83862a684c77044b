/**
 * The fluid modes of ℓ = 2 in full general relativity (Detweiler & Lindblom 1985). Their damping is so weak that it follows
 * from real frequencies: the mode is where the real part of the mismatch with an outgoing wave vanishes, and the
 * imaginary part over the slope of the real one is its decay rate.
 */
import { findRoot } from "../../../numerics/roots.js";
import { type Background, lapseSquaredAt, type Point } from "./background.js";
import { type Motion, weighMotion } from "./motion.js";
import { outgoing } from "./outgoing.js";

/** ω and its decay rate, in 1/km. */
export interface Ringing {
  readonly omega: number;
  readonly decay: number;
}

/**
 * The equations at each point of each step, as far as they do not depend on the frequency. With w = ω²/N², the variables are
 * H₁, K, W and V. The last follows from the conservation of vorticity. It stands in place of Detweiler and Lindblom's X, from
 * which V would be a small difference of large terms at the frequency of a g-mode.
 *
 *     H₀ = (c₀ + c₁ω²) H₁ + (c₂ + c₃ω²) K + c₄W + c₅ω² V
 *     F = −Δp/((ε + p) r²) = c₆ω² V + c₇W + H₀/2
 *     r H₁′ = c₈ (H₀ + K) + c₉V + c₁₀H₁
 *     r K′ = H₀ + 3H₁ + c₁₁K + c₁₂W
 *     r W′ = c₁₃ (c₁₄F + H₀/2 + K) + c₁₅V − 3W
 *     r V′ = c₁₆V + c₁₇W + c₁₈H₁ + c₁₉F/ω²
 *
 * The last of the coefficients is d ln r/dt.
 */
const COEFFICIENTS = 21;

function writeCoefficients(point: Point, lapseSquared: number, c: Float64Array, n: number): void {
  const { r, mass, pressure, inertia, softness, buoyancy, gravity, a } = point;
  const compactness = mass / r;
  const rg = r * gravity;
  const p = 4 * Math.PI * r * r * pressure;
  const q = 4 * Math.PI * r * r * inertia;
  const constraint = 3 * compactness + 2 + p - q;
  c[n] = (-3 * (compactness + p)) / constraint;
  c[n + 1] = (r * r) / (a * a * lapseSquared * constraint);
  c[n + 2] = (2 - rg * (3 * compactness - 1 + p)) / constraint;
  c[n + 3] = (-r * r) / (lapseSquared * constraint);
  c[n + 4] = (2 * q * gravity) / (a * r * constraint);
  c[n + 5] = (2 * q) / (lapseSquared * constraint);
  c[n + 6] = 1 / lapseSquared;
  c[n + 7] = gravity / (a * r);
  c[n + 8] = a * a;
  c[n + 9] = (-4 * q * a * a) / (r * r);
  c[n + 10] = -3 - a * a * (2 * compactness + 2 * p - q);
  c[n + 11] = rg - 3;
  c[n + 12] = (-2 * q * a) / (r * r);
  c[n + 13] = r * r * a;
  c[n + 14] = softness - buoyancy;
  c[n + 15] = -6 * a;
  c[n + 16] = 2 * (rg - 1);
  c[n + 17] = -a;
  c[n + 18] = r * r;
  c[n + 19] = rg * buoyancy * lapseSquared;
  c[n + 20] = point.stretch / r;
}

function lapseChange(c: Float64Array, n: number, square: number, h1: number, k: number, w: number, v: number): number {
  return (c[n] + c[n + 1] * square) * h1 + (c[n + 2] + c[n + 3] * square) * k + c[n + 4] * w + c[n + 5] * square * v;
}

function enthalpyFall(c: Float64Array, n: number, square: number, h0: number, w: number, v: number): number {
  return c[n + 6] * square * v + c[n + 7] * w + 0.5 * h0;
}

/** H₁, K, W and V. */
type Solution = readonly [h1: number, k: number, w: number, v: number];

export class Quadrupole {
  readonly #background: Background;
  readonly #isRapid: boolean;
  readonly #coefficients: Float64Array;

  constructor(background: Background, isRapid: boolean) {
    this.#background = background;
    this.#isRapid = isRapid;
    this.#coefficients = new Float64Array(3 * COEFFICIENTS * background.steps.length);
    let n = 0;
    for (const { points } of background.steps)
      for (const point of points)
        writeCoefficients(point, lapseSquaredAt(background, point), this.#coefficients, COEFFICIENTS * n++);
  }

  /** F at the point before the step with this number. */
  #fallBefore(step: number, square: number, [h1, k, w, v]: Solution): number {
    const c = this.#coefficients;
    const n = COEFFICIENTS * (3 * step - 1);
    return enthalpyFall(c, n, square, lapseChange(c, n, square, h1, k, w, v), w, v);
  }

  /** From the centre to the surface, by the classical method of Runge and Kutta. `rows` gets W and V at the start of each step. */
  #shoot(square: number, start: Solution, rows?: [number, number][]): Solution {
    // Values that the engine knows to be numbers stay in registers.
    let h1 = +start[0];
    let k = +start[1];
    let w = +start[2];
    let v = +start[3];
    const c = this.#coefficients;
    const { steps } = this.#background;
    const inverse = 1 / square;
    for (let i = 0; i < steps.length; i++) {
      const { length, jump } = steps[i];
      const first = 3 * COEFFICIENTS * i;
      if (jump !== 1) {
        // Δp is continuous, and so is V if the phases convert at once, or else W.
        const added = (jump - 1) * this.#fallBefore(i, square, [h1, k, w, v]);
        if (this.#isRapid) w += added / c[first + 7];
        else v += added / (c[first + 6] * square);
      }
      rows?.push([w, v]);
      const startH1 = h1;
      const startK = k;
      const startW = w;
      const startV = v;
      let nextH1 = h1;
      let nextK = k;
      let nextW = w;
      let nextV = v;
      for (let stage = 0; stage < 4; stage++) {
        const n = first + COEFFICIENTS * ((stage + 1) >> 1);
        const h0 = lapseChange(c, n, square, h1, k, w, v);
        const fall = enthalpyFall(c, n, square, h0, w, v);
        const ofH1 = c[n + 8] * (h0 + k) + (c[n + 9] * v + c[n + 10] * h1);
        const ofK = h0 + (3 * h1 + c[n + 11] * k + c[n + 12] * w);
        const ofW = c[n + 13] * (c[n + 14] * fall + (0.5 * h0 + k)) + (c[n + 15] * v - 3 * w);
        const ofV = c[n + 16] * v + c[n + 17] * w + c[n + 18] * h1 + c[n + 19] * inverse * fall;
        const whole = length * c[n + 20];
        const weight = whole * (stage === 0 || stage === 3 ? 1 / 6 : 1 / 3);
        const ahead = stage === 2 ? whole : 0.5 * whole;
        nextH1 += weight * ofH1;
        nextK += weight * ofK;
        nextW += weight * ofW;
        nextV += weight * ofV;
        h1 = startH1 + ahead * ofH1;
        k = startK + ahead * ofK;
        w = startW + ahead * ofW;
        v = startV + ahead * ofV;
      }
      h1 = nextH1;
      k = nextK;
      w = nextW;
      v = nextV;
    }
    return [h1, k, w, v];
  }

  /** The two solutions that are regular at the centre, at the surface, and the weights of that sum of them whose Δp vanishes there. */
  #integrate(omega: number, rows: [number, number][][] = []): { solutions: Solution[]; weights: readonly number[] } {
    const { steps, centre, surface } = this.#background;
    const square = omega * omega;
    const solutions = [
      this.#shoot(square, [2 / 3, 1, 0, 0], rows[0]),
      this.#shoot(square, [(8 / 3) * Math.PI * centre.inertia, 0, 1, -0.5], rows[1]),
    ];
    const falls = solutions.map((solution) => this.#fallBefore(steps.length, square, solution));
    return { solutions, weights: [surface.inertia * falls[1], -surface.inertia * falls[0]] };
  }

  /** Of the mode with this frequency. */
  motion(omega: number): Motion {
    const [one, other]: [number, number][][] = [[], []];
    const { weights } = this.#integrate(omega, [one, other]);
    const sum = (i: number, n: number): number => weights[0] * one[i][n] + weights[1] * other[i][n];
    return weighMotion(
      this.#background,
      2,
      one.map((_, i) => [sum(i, 0), sum(i, 1)]),
    );
  }

  /** Of Zerilli's Z at the surface with an outgoing wave: the real and the imaginary part. */
  #mismatch(omega: number): [number, number] {
    const { solutions, weights } = this.#integrate(omega);
    const { r, mass: m } = this.#background.surface;
    const [h1, k] = [0, 1].map((n) => weights[0] * solutions[0][n] + weights[1] * solutions[1][n]);
    const ofK = (6 * r * r + 6 * m * r + 6 * m * m) / (r * r * (2 * r + 3 * m));
    const ofH1 = (2 * r * r - 6 * m * r - 3 * m * m) / ((r - 2 * m) * (2 * r + 3 * m));
    const tortoise = (r * r) / (r - 2 * m);
    const z = (tortoise * k - r * h1) / (tortoise * ofK - ofH1);
    const [real, imaginary] = outgoing(m, r, omega);
    return [z * real - (k - ofK * z), z * imaginary];
  }

  /** Those of the modes between these frequencies, in their order, and at most so many. */
  frequencies(omegas: ArrayLike<number>, most = Number.POSITIVE_INFINITY): number[] {
    const real = (omega: number): number => this.#mismatch(omega)[0];
    const found: number[] = [];
    for (let i = 1, atLow = real(omegas[0]); i < omegas.length && found.length < most; i++) {
      const [low, high, atHigh] = [omegas[i - 1], omegas[i], real(omegas[i])];
      if (Math.sign(atLow) * Math.sign(atHigh) < 0)
        found.push(findRoot(real, { low, high, atLow, atHigh }, 1e-10 * high));
      atLow = atHigh;
    }
    return found;
  }

  /** The same with their decay. */
  modes(omegas: ArrayLike<number>): Ringing[] {
    return this.frequencies(omegas).map((omega) => {
      const above = this.#mismatch(1.00005 * omega);
      const below = this.#mismatch(0.99995 * omega);
      return { omega, decay: (0.5e-4 * omega * (above[1] + below[1])) / (above[0] - below[0]) };
    });
  }
}
