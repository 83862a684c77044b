/** A short stretch of matter, sampled at Chebyshev nodes, and the polynomial ε + p (h) through them. */
import { integrationMatrix, lobattoNodes } from "../../numerics/chebyshev.js";

export const NODES = 8;
const POSITIONS = lobattoNodes(NODES);
const INTEGRATION = integrationMatrix(NODES);

/** The relative error of ε + p, unless a caller needs less. */
export const FINEST = 1e-11;
/** Bounds on the last Chebyshev coefficients that leave such errors. */
const FIT_TAIL = 2e-10;
const INTEGRAND_TAIL = 1e-8;

/** A smooth law of matter. Given the values `u` of its own parameter, it fills `q` and `h` of the panel. */
export type Law = (panel: Panel) => void;

/** The polynomial through eight points, of which the first has x = 0. As loops over arrays it takes four times as long. */
function interpolateInPowers(x: Float64Array, y: Float64Array, into: Float64Array): void {
  const x1 = x[1];
  const x2 = x[2];
  const x3 = x[3];
  const x4 = x[4];
  const x5 = x[5];
  const x6 = x[6];
  const x7 = x[7];
  const c0 = y[0];
  let c1 = y[1];
  let c2 = y[2];
  let c3 = y[3];
  let c4 = y[4];
  let c5 = y[5];
  let c6 = y[6];
  let c7 = y[7];
  // Newton's divided differences.
  c7 = (c7 - c6) / (x7 - x6);
  c6 = (c6 - c5) / (x6 - x5);
  c5 = (c5 - c4) / (x5 - x4);
  c4 = (c4 - c3) / (x4 - x3);
  c3 = (c3 - c2) / (x3 - x2);
  c2 = (c2 - c1) / (x2 - x1);
  c1 = (c1 - c0) / x1;
  c7 = (c7 - c6) / (x7 - x5);
  c6 = (c6 - c5) / (x6 - x4);
  c5 = (c5 - c4) / (x5 - x3);
  c4 = (c4 - c3) / (x4 - x2);
  c3 = (c3 - c2) / (x3 - x1);
  c2 = (c2 - c1) / x2;
  c7 = (c7 - c6) / (x7 - x4);
  c6 = (c6 - c5) / (x6 - x3);
  c5 = (c5 - c4) / (x5 - x2);
  c4 = (c4 - c3) / (x4 - x1);
  c3 = (c3 - c2) / x3;
  c7 = (c7 - c6) / (x7 - x3);
  c6 = (c6 - c5) / (x6 - x2);
  c5 = (c5 - c4) / (x5 - x1);
  c4 = (c4 - c3) / x4;
  c7 = (c7 - c6) / (x7 - x2);
  c6 = (c6 - c5) / (x6 - x1);
  c5 = (c5 - c4) / x5;
  c7 = (c7 - c6) / (x7 - x1);
  c6 = (c6 - c5) / x6;
  c7 = (c7 - c6) / x7;
  // Their expansion in powers.
  c6 -= x6 * c7;
  c5 -= x5 * c6;
  c6 -= x5 * c7;
  c4 -= x4 * c5;
  c5 -= x4 * c6;
  c6 -= x4 * c7;
  c3 -= x3 * c4;
  c4 -= x3 * c5;
  c5 -= x3 * c6;
  c6 -= x3 * c7;
  c2 -= x2 * c3;
  c3 -= x2 * c4;
  c4 -= x2 * c5;
  c5 -= x2 * c6;
  c6 -= x2 * c7;
  c1 -= x1 * c2;
  c2 -= x1 * c3;
  c3 -= x1 * c4;
  c4 -= x1 * c5;
  c5 -= x1 * c6;
  c6 -= x1 * c7;
  into[0] = c0;
  into[1] = c1;
  into[2] = c2;
  into[3] = c3;
  into[4] = c4;
  into[5] = c5;
  into[6] = c6;
  into[7] = c7;
}

export class Panel {
  readonly u = new Float64Array(NODES);
  /** ε + p at the nodes, in MeV/fm³. */
  readonly q = new Float64Array(NODES);
  /** The enthalpy at the nodes, less that at the first. */
  readonly h = new Float64Array(NODES);
  /** The state of the matter just below the first node. */
  start = { h: 0, p: 0, q: 0 };
  /** q in powers of (h − h₀)/(h₇ − h₀), after `fit`. */
  readonly coefficients = new Float64Array(NODES);
  readonly #scratch = new Float64Array(NODES);
  #width = 0;
  #roughness = 0;
  /** How many times FINEST the error may be. */
  allowance = 1;

  span(from: number, to: number): void {
    this.#width = to - from;
    this.#roughness = 0;
    const { u } = this;
    for (let i = 0; i < NODES; i++) u[i] = from + POSITIONS[i] * (to - from);
  }

  /** Replaces `values` at the nodes by their integral over u from the first node. */
  integrate(values: Float64Array): void {
    const a = values[0];
    const b = values[1];
    const c = values[2];
    const d = values[3];
    const e = values[4];
    const f = values[5];
    const g = values[6];
    const h = values[7];
    const size =
      Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d) + Math.abs(e) + Math.abs(f) + Math.abs(g) + Math.abs(h);
    const tail = 0.5 * (a - h) - b + c - d + e - f + g;
    if (size !== 0) this.#roughness = Math.max(this.#roughness, Math.abs(tail) / (INTEGRAND_TAIL * size));
    const w = INTEGRATION;
    const width = this.#width;
    values[0] = 0;
    for (let i = 1, k = NODES; i < NODES; i++, k += NODES)
      values[i] =
        (w[k] * a +
          w[k + 1] * b +
          w[k + 2] * c +
          w[k + 3] * d +
          w[k + 4] * e +
          w[k + 5] * f +
          w[k + 6] * g +
          w[k + 7] * h) *
        width;
  }

  /** Interpolates q(h). Returns the error as a multiple of what is allowed, or NaN if there is no fit. */
  fit(): number {
    const { h, q, coefficients: c } = this;
    const s = this.#scratch;
    const perWidth = 1 / h[NODES - 1];
    for (let i = 0; i < NODES; i++) {
      s[i] = h[i] * perWidth;
      if (i > 0 && !(h[i] > h[i - 1])) return Number.NaN;
    }
    interpolateInPowers(s, q, c);
    const last = Math.abs(c[7]) / 2 ** 13;
    const previous = Math.abs(c[6] + 3.5 * c[7]) / 2 ** 11;
    return Math.max(this.#roughness, Math.max(last, previous / 200) / (FIT_TAIL * q[0])) / this.allowance;
  }

  /** Settles for a straight line between the end nodes. */
  fitLine(): void {
    this.coefficients.fill(0);
    this.coefficients[0] = this.q[0];
    this.coefficients[1] = this.q[NODES - 1] - this.q[0];
  }
}

/** Matter that is solved for: its baryon chemical potential in MeV, and its baryon density in fm⁻³. */
interface Solved {
  readonly potential: number;
  readonly density: number;
}

/**
 * The law of matter that is solved at each value of its parameter, for one unbroken stretch. The state that two panels share
 * is solved once, so that the solver's error does not pass for a jump.
 */
export function lawOfStates(solve: (u: number) => Solved): Law {
  const start = { u: Number.NaN, potential: Number.NaN, density: Number.NaN };
  const end = { ...start };
  return ({ u, h, q }) => {
    if (u[0] !== start.u) {
      const { potential, density } = Number.isNaN(start.u) ? solve(u[0]) : end;
      start.u = u[0];
      start.potential = potential;
      start.density = density;
    }
    h[0] = 0;
    q[0] = start.potential * start.density;
    for (let i = 1; i < NODES; i++) {
      const { potential, density } = solve(u[i]);
      h[i] = Math.log1p((potential - start.potential) / start.potential);
      q[i] = potential * density;
      end.potential = potential;
      end.density = density;
    }
  };
}
