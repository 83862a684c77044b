/**
 * The wave equation on one axisymmetric grid, with second-order differences that sum by parts, axis included (Calabrese &
 * Neilsen 2004). The coordinates are u along the rows and v across them, and the first row is on the axis.
 *
 * With G^μν = √−g g^μν over the factor s(v) that vanishes on the axis, the fields are U = ∂ᵤφ, V = ∂ᵥφ and p = −G^tμ ∂μφ.
 * φ itself is kept only to damp the part of U and V that is no gradient, which overlapping grids would slowly feed.
 * Without that and the dissipation, T = ∂ₜφ and the fluxes G^iμ ∂μφ are the derivatives of the energy, which
 * therefore changes only at the boundary.
 */
import { clamp } from "../../../core/numbers.js";
import type { Loop, Names, Workspace } from "../../../numerics/compiler/index.js";

export interface Mesh {
  readonly columns: number;
  readonly rows: number;
  readonly start: number;
  readonly du: number;
  readonly dv: number;
  /** Then v is θ, s = sin θ, and the last row is on the axis too. Otherwise v and s are ρ. */
  readonly isSpherical: boolean;
}

const GHOSTS = 2;
export const meshLength = ({ columns, rows }: Mesh): number => (columns + 2 * GHOSTS) * (rows + 2 * GHOSTS);
const ARRAYS = [
  "u",
  "v",
  "up",
  "down",
  "across",
  "inside",
  "tt",
  "tu",
  "tv",
  "uu",
  "uv",
  "vv",
  "T",
  "Fu",
  "Fv",
] as const;

export class Patch {
  readonly mesh: Mesh;
  readonly stride: number;
  readonly arrays: Readonly<
    Record<(typeof ARRAYS)[number] | "p" | "U" | "V" | "phi" | "p_t" | "U_t" | "V_t" | "phi_t", Float64Array>
  >;
  readonly #work: Workspace;
  readonly #fluxes: () => void;
  readonly #rates: () => void;
  readonly #evolved: readonly Float64Array[];

  /** The state and its rate have four times `lengthOf` the mesh. */
  constructor(work: Workspace, mesh: Mesh, state: Float64Array, rate: Float64Array, dissipation: number) {
    const length = meshLength(mesh);
    const { columns, rows, du, dv, isSpherical } = mesh;
    this.#work = work;
    this.mesh = mesh;
    this.stride = columns + 2 * GHOSTS;
    const [[p, U, V, phi], [p_t, U_t, V_t, phi_t]] = [state, rate].map((all) =>
      [0, 1, 2, 3].map((k) => all.subarray(k * length, (k + 1) * length)),
    );
    this.arrays = { ...work.arrays(length, ...ARRAYS), p, U, V, phi, p_t, U_t, V_t, phi_t };
    this.#evolved = [p, U, V, phi];
    const { u, v, up, down, across, inside } = this.arrays;
    for (let n = 0; n < length; n++) {
      u[n] = mesh.start + ((n % this.stride) - GHOSTS) * du;
      v[n] = (Math.floor(n / this.stride) - GHOSTS) * dv;
    }
    for (let j = 0; j < rows; j++) {
      const s = (k: number): number => this.#factor(j + k);
      const row = [this.at(0, j), this.at(columns, j)];
      const isFirst = j === 0;
      const isLast = isSpherical && j === rows - 1;
      // On the axis the divergence is twice the slope. The ghost of an outer row makes that row's difference one-sided.
      up.fill(isLast ? 0 : isFirst ? 2 / dv : s(1) / (2 * dv * s(0)), ...row);
      down.fill(isFirst ? 0 : isLast ? 2 / dv : s(-1) / (2 * dv * s(0)), ...row);
      across.fill(isFirst || isLast ? 0 : 1, ...row);
      inside.fill(1, ...row);
    }
    this.#fluxes = this.loop(
      "T = -(p + tu * U + tv * V) / tt; Fu = tu * T + uu * U + uv * V; Fv = tv * T + uv * U + vv * V",
    );
    const damping = (f: string): string =>
      `(dampU * (4 * (${f}[1] + ${f}[-1]) - ${f}[2] - ${f}[-2] - 6 * ${f}) + dampV * (4 * (${f}[row] + ${f}[-row]) - ${f}[2 * row] - ${f}[-2 * row] - 6 * ${f}))`;
    this.#rates = this.loop(
      `p_t = inside * ((Fu[1] - Fu[-1]) / (2 * du) + up * Fv[row] - down * Fv[-row] + ${damping("p")})
      U_t = inside * ((T[1] - T[-1]) / (2 * du) + mend * ((phi[1] - phi[-1]) / (2 * du) - U) + ${damping("U")})
      V_t = across * ((T[row] - T[-row]) / (2 * dv) + mend * ((phi[row] - phi[-row]) / (2 * dv) - V) + ${damping("V")})
      phi_t = inside * T`,
      {
        mend: dissipation,
        du,
        dv,
        row: this.stride,
        dampU: dissipation / (16 * du),
        dampV: dissipation / (16 * dv * (isSpherical ? mesh.start : 1)),
      },
    );
  }

  #factor(j: number): number {
    return this.mesh.isSpherical ? Math.sin(j * this.mesh.dv) : j * this.mesh.dv;
  }

  at(i: number, j: number): number {
    return (j + GHOSTS) * this.stride + i + GHOSTS;
  }

  /** Over all rows, with the ghosts between them. */
  loop(formulas: string, names: Names = {}): () => void {
    const loop: Loop = this.#work.loop(formulas, { ...this.arrays, ...names });
    return () => loop(this.at(0, 0), this.at(this.mesh.columns, this.mesh.rows - 1));
  }

  /** T and the fluxes, from the state and the metric. */
  fluxes(): void {
    this.#fluxes();
  }

  /** Sets a point from T, U, V and φ. */
  put(n: number, values: Float64Array): void {
    const { arrays: a } = this;
    const T = values[0];
    const U = values[1];
    const V = values[2] * a.across[n];
    a.phi[n] = values[3];
    a.T[n] = T;
    a.U[n] = U;
    a.V[n] = V;
    a.p[n] = -(a.tt[n] * T + a.tu[n] * U + a.tv[n] * V);
    a.Fu[n] = a.tu[n] * T + a.uu[n] * U + a.uv[n] * V;
    a.Fv[n] = a.tv[n] * T + a.uv[n] * U + a.vv[n] * V;
  }

  /** Ghosts are straight continuations at a boundary, and mirror images at the axis. */
  #extend(f: Float64Array, parity: number): void {
    const { columns, rows, isSpherical } = this.mesh;
    const { stride } = this;
    for (let j = 0, a = this.at(0, 0), b = a + columns - 1; j < rows; j++, a += stride, b += stride) {
      f[a - 1] = 2 * f[a] - f[a + 1];
      f[a - 2] = 2 * f[a] - f[a + 2];
      f[b + 1] = 2 * f[b] - f[b - 1];
      f[b + 2] = 2 * f[b] - f[b - 2];
    }
    const [own, other] = isSpherical ? [0, parity] : [2, -1];
    for (let i = 0, a = this.at(0, 0), b = this.at(0, rows - 1); i < columns; i++, a++, b++) {
      f[a - stride] = parity * f[a + stride];
      f[a - 2 * stride] = parity * f[a + 2 * stride];
      f[b + stride] = own * f[b] + other * f[b - stride];
      f[b + 2 * stride] = own * f[b] + other * f[b - 2 * stride];
    }
  }

  /** After `fluxes`. No boundary has a condition yet. */
  rates(): void {
    const { T, Fu, Fv } = this.arrays;
    const { columns, rows, isSpherical } = this.mesh;
    const { stride } = this;
    for (let k = 0; k < 4; k++) this.#extend(this.#evolved[k], k === 2 ? -1 : 1);
    this.#extend(T, 1);
    this.#extend(Fu, 1);
    // It is sF that goes on straight.
    for (let i = 0, n = this.at(0, rows - 1); i < columns && !isSpherical; i++, n++)
      Fv[n + stride] = (2 * (rows - 1) * Fv[n] - (rows - 2) * Fv[n - stride]) / rows;
    this.#rates();
  }

  /** Visits the points of the boundary, with the flux along its outward normal and the factor of a penalty there. */
  onBoundary(visit: (n: number, flux: Float64Array, sign: number, perWeight: number) => void): void {
    const { Fu, Fv } = this.arrays;
    const { columns, rows, du, dv, isSpherical } = this.mesh;
    for (let j = 0; j < rows; j++) {
      visit(this.at(0, j), Fu, -1, 2 / du);
      visit(this.at(columns - 1, j), Fu, 1, 2 / du);
    }
    for (let i = 0; i < columns && !isSpherical; i++) visit(this.at(i, rows - 1), Fv, 1, 2 / dv);
  }

  /** The sum of a density in the norm of the differences. */
  integral(density: (n: number) => number): number {
    const { columns, rows, du, dv, isSpherical } = this.mesh;
    let sum = 0;
    for (let j = 0; j < rows; j++) {
      const weight =
        j === 0 || (isSpherical && j === rows - 1)
          ? 0.25 * this.#factor(1)
          : this.#factor(j) * (j === rows - 1 ? 0.5 : 1);
      for (let i = 0; i < columns; i++)
        sum += weight * (i === 0 || i === columns - 1 ? 0.5 : 1) * density(this.at(i, j));
    }
    return 2 * Math.PI * du * dv * sum;
  }

  /** T, U, V and φ at a place, by quadratics in both coordinates. */
  interpolate(u: number, v: number, out: Float64Array): void {
    const { T, U, V, phi } = this.arrays;
    const { columns, rows, start, du, dv } = this.mesh;
    const i = clamp(Math.round((u - start) / du), 1, columns - 2);
    const j = clamp(Math.round(v / dv), 1, rows - 2);
    const a = (u - start) / du - i;
    const b = v / dv - j;
    out[0] = out[1] = out[2] = out[3] = 0;
    for (let k = -1; k <= 1; k++) {
      const weight = k === 0 ? 1 - b * b : 0.5 * b * (b + k);
      const n = this.at(i, j + k);
      const left = weight * 0.5 * a * (a - 1);
      const middle = weight * (1 - a * a);
      const right = weight * 0.5 * a * (a + 1);
      out[0] += left * T[n - 1] + middle * T[n] + right * T[n + 1];
      out[1] += left * U[n - 1] + middle * U[n] + right * U[n + 1];
      out[2] += left * V[n - 1] + middle * V[n] + right * V[n + 1];
      out[3] += left * phi[n - 1] + middle * phi[n] + right * phi[n + 1];
    }
  }
}
