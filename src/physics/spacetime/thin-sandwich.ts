/**
 * The extended conformal thin-sandwich equations in vacuum (Pfeiffer & York 2003; Tichy 2017), for any free data:
 * γ_ij = ψ⁴γ̃_ij and K_ij = ψ⁵σ_ij/2L + γ_ij K/3, where L = Nψ and σ is the part of £_β γ̃ − ∂_t γ̃ without a trace.
 */
import { differentiate, type Expression, formula } from "../../numerics/compiler/index.js";
import {
  contracted,
  gradient,
  inner,
  invert,
  type Matrix,
  overAxes,
  symmetric,
  times,
  upperEntries,
  type Vector,
  vector,
} from "../../numerics/compiler/tensors.js";

export interface FreeData {
  /** γ̃_ij and K, and their rates in time. */
  readonly metric: Matrix;
  readonly trace: Expression;
  readonly metricRate: Matrix;
  readonly traceRate: Expression;
}

export interface Gauge {
  readonly psi: Expression;
  readonly lapsePsi: Expression;
  readonly shift: Vector;
}

/** £_ξ T_ij */
export function lieDerivative(along: Vector, tensor: Matrix): Matrix {
  const turned = (i: number, j: number): Expression =>
    overAxes((k) => formula`${tensor[k][j]} * ${differentiate(along[k], i)}`);
  return symmetric((i, j) => formula`${inner(along, gradient(tensor[i][j]))} + (${turned(i, j)} + ${turned(j, i)})`);
}

export class ThinSandwich {
  readonly free: FreeData;
  readonly gauge: Gauge;
  /** γ̃^ij and det γ̃ */
  readonly inverse: Matrix;
  readonly determinant: Expression;
  /** K_ij */
  readonly curvature: Matrix;
  readonly #shear: Matrix;
  /** Γ̃_kij, Γ̃^k_ij, and γ̃^ij Γ̃^k_ij */
  readonly #lowered: readonly Matrix[];
  readonly #connection: readonly Matrix[];
  readonly #traced: Vector;

  constructor(free: FreeData, gauge: Gauge) {
    const { metric, metricRate, trace } = free;
    const { psi, lapsePsi, shift } = gauge;
    this.free = free;
    this.gauge = gauge;
    ({ inverse: this.inverse, determinant: this.determinant } = invert(metric));
    const dragged = lieDerivative(shift, metric);
    const change = symmetric((i, j) => formula`${dragged[i][j]} - ${metricRate[i][j]}`);
    const third = formula`${contracted(this.inverse, change)} * ${1 / 3}`;
    this.#shear = symmetric((i, j) => formula`${change[i][j]} - ${third} * ${metric[i][j]}`);
    const ofShear = formula`${psi}^5 / (2 * ${lapsePsi})`;
    const ofMetric = formula`${psi}^4 * ${trace} / 3`;
    this.curvature = symmetric((i, j) => formula`${ofShear} * ${this.#shear[i][j]} + ${ofMetric} * ${metric[i][j]}`);
    const slope = (k: number, i: number, j: number): Expression => differentiate(metric[i][j], k);
    this.#lowered = [0, 1, 2].map((k) =>
      symmetric((i, j) => formula`0.5 * (${slope(i, k, j)} + ${slope(j, k, i)} - ${slope(k, i, j)})`),
    );
    this.#connection = this.inverse.map((row) =>
      symmetric((i, j) => overAxes((k) => formula`${row[k]} * ${this.#lowered[k][i][j]}`)),
    );
    this.#traced = vector((k) => contracted(this.inverse, this.#connection[k]));
  }

  /** N, β^i, γ_ij and K_ij, as in a row of a slice. */
  get fields(): Expression[] {
    const { psi, lapsePsi, shift } = this.gauge;
    const metric = upperEntries(this.free.metric).map((each) => formula`${psi}^4 * ${each}`);
    return [formula`${lapsePsi} / ${psi}`, ...shift, ...metric, ...upperEntries(this.curvature)];
  }

  #laplacian(of: Expression): Expression {
    const slopes = gradient(of);
    const hessian = symmetric((i, j) => differentiate(slopes[i], j));
    return formula`${contracted(this.inverse, hessian)} - ${inner(this.#traced, slopes)}`;
  }

  /** R̃ = γ̃^ij γ̃^kl (∂_i∂_k γ̃_jl − ∂_i∂_j γ̃_kl + Γ̃^m_ik Γ̃_mjl − Γ̃^m_ij Γ̃_mkl) */
  #scalarCurvature(): Expression {
    const { inverse } = this;
    const second = (i: number, j: number, k: number, l: number): Expression =>
      differentiate(differentiate(this.free.metric[k][l], Math.min(i, j)), Math.max(i, j));
    const traced = (term: (i: number, j: number) => Expression): Expression =>
      overAxes((i) => overAxes((j) => formula`${inverse[i][j]} * ${term(i, j)}`));
    const bend = traced((i, j) => traced((k, l) => formula`${second(i, k, j, l)} - ${second(i, j, k, l)}`));
    const squares = overAxes((m) => contracted(this.#raised(this.#connection[m]), this.#lowered[m]));
    return formula`${bend} + ${squares} - ${inner(this.#traced, times(this.free.metric, this.#traced))}`;
  }

  #raised(tensor: Matrix): Matrix {
    const half = this.inverse.map((row) => times(tensor, row));
    return symmetric((i, j) => inner(half[i], this.inverse[j]));
  }

  /** By how much ψ, L and β^i miss their equations. These begin with Δψ, ΔL and Δβ + ∇(∇·β)/3 where space is flat. */
  residuals(): Expression[] {
    const { trace, traceRate } = this.free;
    const { psi, lapsePsi, shift } = this.gauge;
    const { inverse } = this;
    const shear = this.#shear;
    const raised = this.#raised(shear);
    const curvature = formula`${this.#scalarCurvature()} / 8`;
    const perLapse = formula`1 / ${lapsePsi}`;
    const ofShear = formula`${psi}^6 * ${perLapse}^2 * ${contracted(shear, raised)} / 32`;
    const ofTrace = formula`${psi}^4 * ${trace}^2 / 12`;
    const ofPsi = formula`${this.#laplacian(psi)} - ${psi} * (${curvature} + ${ofTrace} - ${ofShear})`;
    const advected = formula`${traceRate} - ${inner(shift, gradient(trace))}`;
    const ofLapse = formula`${this.#laplacian(lapsePsi)} - ${lapsePsi} * (${curvature} + 5 * ${ofTrace} + 7 * ${ofShear}) + ${psi}^5 * ${advected}`;
    // ∂ ln(ψ⁷/L), and the connection of the divergence's own index.
    const perPsi = formula`7 / ${psi}`;
    const logSlope = vector(
      (k) => formula`${perPsi} * ${differentiate(psi, k)} - ${perLapse} * ${differentiate(lapsePsi, k)}`,
    );
    const weight = times(inverse, logSlope).map((each, k) => formula`${each} - ${this.#traced[k]}`);
    const momentum = vector((i) => {
      const flat = overAxes((j) => overAxes((k) => formula`${inverse[j][k]} * ${differentiate(shear[i][j], k)}`));
      const turned = contracted(
        raised,
        symmetric((j, k) => differentiate(this.free.metric[j][k], i)),
      );
      return formula`${flat} - ${turned} / 2 + ${inner(shear[i], weight)} - ${4 / 3} * ${lapsePsi} / ${psi} * ${differentiate(trace, i)}`;
    });
    return [ofPsi, ofLapse, ...times(inverse, momentum)];
  }

  /**
   * On the surfaces where a function is constant: the unit normal s̃^i of γ̃, the length of the function's gradient, and
   * ψ³/4 times the expansion of outgoing light.
   */
  surface(level: Expression): { normal: Vector; steepness: Expression; expansion: Expression } {
    const { psi } = this.gauge;
    const slopes = gradient(level);
    const raised = times(this.inverse, slopes);
    const steepness = formula`sqrt(${inner(raised, slopes)})`;
    const normal = vector((i) => formula`${raised[i]} / ${steepness}`);
    const bending = symmetric((i, j) => {
      const turned = overAxes((k) => formula`${this.#connection[k][i][j]} * ${slopes[k]}`);
      return formula`${differentiate(slopes[i], j)} - ${turned}`;
    });
    const spread = formula`(${contracted(this.inverse, bending)} - ${inner(normal, times(bending, normal))}) / ${steepness}`;
    const across = formula`${inner(normal, times(this.curvature, normal))} / ${psi} - ${psi}^3 * ${this.free.trace}`;
    return {
      normal,
      steepness,
      expansion: formula`${inner(normal, gradient(psi))} + (${psi} * ${spread} + ${across}) / 4`,
    };
  }
}
