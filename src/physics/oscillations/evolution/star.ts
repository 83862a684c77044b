/**
 * The rates of an oscillating star. Its state is the change from equilibrium of H, U_i and ψ at each node, and then of
 * the surface. The rates of the equilibrium itself, which are only the error of the grid, are taken off, so the scheme
 * is well balanced.
 */

import { PER_KM2 } from "../../../core/units.js";
import { RingingKernel } from "../../../numerics/kernels/ringing.js";
import { Angles, COMPONENTS, type Kind, SCALAR } from "../../../numerics/spectral/ball/angles.js";
import { Ball, radialNodesFor } from "../../../numerics/spectral/ball/ball.js";
import { Poisson } from "../../../numerics/spectral/ball/poisson.js";
import type { Eos } from "../../eos/eos.js";
import { derivative, ENTHALPY_DENSITY, PRESSURE, STIFFNESS, segmentAt, segmentStart } from "../../eos/segments.js";
import type { RotatingStar } from "../../rotating/star.js";
import { Equilibrium } from "./equilibrium.js";
import { type Matter, Metric } from "./metric.js";
import { surfaceRate } from "./surface.js";

export interface Layout {
  /** Of the polynomials. */
  readonly degree: number;
  /** Nodes from the pole to the equator, and in half a turn. */
  readonly polar: number;
  readonly azimuthal: number;
  readonly isFrozen: boolean;
}

export type Filters = ReturnType<Ball["filters"]>;

/** Of H, U_i, ψ, N and β^i. The first five are evolved. */
const KINDS: readonly Kind[] = [SCALAR, ...COMPONENTS, SCALAR, SCALAR, ...COMPONENTS];

export class MovingStar {
  readonly ball: Ball;
  readonly grid: Poisson;
  readonly equilibrium: Equilibrium;
  /** Of a state. */
  readonly size: number;
  /** Those of `KINDS`, c², and the speed of each node. They are of the last state. */
  readonly fields: readonly Float64Array[];
  readonly matter: Matter;
  readonly surface: Float64Array;
  /** ψ as the Hamiltonian constraint gives it, at the last rates. */
  readonly constrainedPsi: Float64Array;
  readonly #eos: Eos;
  readonly #metric: Metric | undefined;
  readonly #gradients: readonly Float64Array[];
  /** The parts of a state, in the kernel's memory. */
  readonly #parts: readonly Float64Array[];
  readonly #surfaceSlopes: readonly Float64Array[];
  readonly #projection: Filters;
  readonly #residual: Float64Array;

  constructor(eos: Eos, star: RotatingStar, { degree, polar, azimuthal, isFrozen }: Layout) {
    const width = 2 * radialNodesFor(degree);
    const kernel = new RingingKernel(
      polar * azimuthal * width * (2 * width + 140) + 16 * polar * (width * width + polar * azimuthal) + 1e5,
    );
    this.ball = new Ball(new Angles(kernel, polar, azimuthal, width), degree);
    const { size, angles } = this.ball;
    this.#eos = eos;
    this.equilibrium = new Equilibrium(star, this.ball);
    this.grid = new Poisson(this.ball, width, 0.5 * star.coordinateRadius * (1 + star.axisRatio));
    this.fields = kernel.block(11, size);
    this.#gradients = kernel.block(27, size);
    this.#parts = [...kernel.block(5, size), kernel.array(angles.size)];
    [this.surface, ...this.#surfaceSlopes] = kernel.block(3, angles.size);
    const [pressure, inertia, constrainedPsi] = kernel.block(3, size);
    this.matter = { psi: this.fields[4], velocity: this.fields.slice(1, 4), pressure, inertia };
    this.constrainedPsi = constrainedPsi;
    this.size = 5 * size + angles.size;
    this.#projection = this.ball.filters(() => 1);
    this.#metric = isFrozen ? undefined : new Metric(this.ball, this.grid);
    const rest = new Float64Array(this.size);
    const residual = new Float64Array(this.size);
    this.#residual = new Float64Array(this.size);
    this.place(rest);
    this.#metric?.settle(this.matter);
    this.rates(rest, residual);
    this.#residual.set(residual);
  }

  /** Sets the grid, the fluid and the equilibrium's metric to a state. */
  place(state: Float64Array): void {
    const { ball, fields, surface, equilibrium, constrainedPsi } = this;
    const { size } = ball;
    for (let a = 0; a < surface.length; a++) surface[a] = equilibrium.surface[a] + state[5 * size + a];
    ball.fitTo(surface);
    equilibrium.metricInto(constrainedPsi, fields[5], fields.slice(6, 9));
    for (let k = 0; k < 5; k++) {
      const own = fields[k];
      const resting = equilibrium.fields[k];
      for (let n = 0; n < size; n++) own[n] = resting[n] + state[k * size + n];
    }
    if (!this.#metric) fields[4].set(constrainedPsi);
    const { segments } = this.#eos;
    const { pressure, inertia } = this.matter;
    const enthalpy = fields[0];
    const sound = fields[9];
    for (let n = 0; n < size; n++) {
      const h = Math.max(enthalpy[n], 1e-30);
      const segment = segmentAt(segments, h);
      const offset = h - segmentStart(segments, segment);
      const q = derivative(segments, segment, offset, ENTHALPY_DENSITY);
      sound[n] = q / (derivative(segments, segment, offset, STIFFNESS) - q);
      inertia[n] = q / PER_KM2;
      if (this.#metric) pressure[n] = derivative(segments, segment, offset, PRESSURE) / PER_KM2;
    }
  }

  #addMetric({ changes: [ofPsi, ofLapsePsi, ...ofShift] }: Metric): void {
    const psi = this.constrainedPsi;
    const lapse = this.fields[5];
    for (let n = 0; n < psi.length; n++) {
      lapse[n] = (lapse[n] * psi[n] + ofLapsePsi[n]) / (psi[n] + ofPsi[n]);
      psi[n] += ofPsi[n];
    }
    for (const [i, change] of ofShift.entries()) {
      const shift = this.fields[6 + i];
      for (let n = 0; n < shift.length; n++) shift[n] += change[n];
    }
  }

  #moveSurface(rate: Float64Array): void {
    const { ball, surface } = this;
    const { angles, width, atSurface, geometry: g } = ball;
    const [, ux, uy, uz, psi, lapse, bx, by, bz, , speed] = this.fields;
    const [polar, azimuthal] = this.#surfaceSlopes;
    angles.derive(surface, SCALAR, polar, azimuthal);
    const velocity = [0, 0, 0];
    for (let a = 0; a < surface.length; a++) {
      let x = 0;
      let y = 0;
      let z = 0;
      const first = a * width;
      for (let i = 0, n = first; i < width; i++, n++) {
        const raise = lapse[n] / (psi[n] * psi[n] * psi[n] * psi[n]);
        x += atSurface[i] * (raise * ux[n] - bx[n]);
        y += atSurface[i] * (raise * uy[n] - by[n]);
        z += atSurface[i] * (raise * uz[n] - bz[n]);
      }
      velocity[0] = x * g[4][first] + y * g[5][first] + z * g[6][first];
      velocity[1] = x * g[7][first] + y * g[8][first] + z * g[9][first];
      velocity[2] = angles.sines[a] * (x * g[10][first] + y * g[11][first]);
      rate[a] = surfaceRate(surface[a], polar[a], azimuthal[a] / angles.sines[a], velocity);
    }
    ball.extend(rate, speed);
  }

  /** From the parts in the kernel. */
  #filterInto({ inside, surface }: Filters, out: Float64Array): void {
    this.ball.angles.dropUnpaired(this.#parts[1], this.#parts[2]);
    for (const [k, part] of this.#parts.entries()) {
      if (k === 4 && !this.#metric) part.fill(0);
      else this.ball.angles.byHarmonic(part, KINDS[k], k < 5 ? inside : surface, part);
      out.set(part, k * this.ball.size);
    }
  }

  filter(state: Float64Array, filters: Filters = this.#projection): void {
    for (const [k, part] of this.#parts.entries())
      part.set(state.subarray(k * this.ball.size, k * this.ball.size + part.length));
    this.#filterInto(filters, state);
  }

  rates(state: Float64Array, out: Float64Array): void {
    const { ball, fields } = this;
    const gradients = this.#gradients;
    const residual = this.#residual;
    this.place(state);
    if (this.#metric) {
      this.#metric.solve(this.matter);
      this.#addMetric(this.#metric);
    }
    this.#moveSurface(this.#parts[5]);
    for (let k = 0; k < KINDS.length; k++) ball.gradient(fields[k], KINDS[k], gradients[3 * k]);
    ball.angles.kernel.loops.euler(
      fields[0].byteOffset,
      gradients[0].byteOffset,
      ball.geometry[0].byteOffset,
      this.#parts[0].byteOffset,
      8 * ball.size,
    );
    this.#filterInto(this.#projection, out);
    for (let n = 0; n < out.length; n++) out[n] -= residual[n];
  }

  /** After it, the rates do not depend on earlier calls. */
  forget(): void {
    this.#metric?.forget();
  }
}
