/**
 * Poisson's equation by collocation, with the field and its derivative continuous between domains.
 *
 * On spheres each harmonic is one small dense system, whose inverse is kept. On other surfaces those inverses give
 * the correction that a residual asks for, and a few corrections converge.
 */
import { InputError } from "../../core/errors.js";
import { columnMaker } from "../allocation.js";
import { type Dense, denseOfRows, dot, identity, matrixRow, solveDense, transposed } from "../dense.js";
import { inFrame, temporary } from "../scratch.js";
import type { Parity } from "./domain.js";
import type { Grid } from "./grid.js";
import type { Derivatives, Space } from "./space.js";

/** `value` f + `slope` ∂f/∂n is given, with the normal n pointing away from the origin. */
export interface Condition {
  readonly value: number;
  readonly slope: number;
}

const DIRICHLET: Condition = { value: 1, slope: 0 };

export interface Problem {
  readonly dimension?: number;
  readonly parity?: Parity;
  /** On the first surface, where there is no nucleus. The default is Dirichlet's. */
  readonly inner?: Condition;
  /** Likewise on the last, where there is no exterior. At infinity the value is given. */
  readonly outer?: Condition;
  /**
   * The source may hold a term `rate` (∂f/∂r − `taken` ∂f/∂r on the first surface), with both given by the radius. Corrections
   * that allow for it converge where it is large.
   */
  readonly drift?: ((r: number) => { rate: number; taken: number }) | undefined;
}

/** What the conditions are to equal, in each direction. They are 0 unless given. */
export interface BoundaryValues {
  readonly inner?: Float64Array | undefined;
  readonly outer?: Float64Array | undefined;
  /** In place of `inner`: by how much a condition is missed, to which the solver's own is only an approximation. */
  readonly innerMiss?: Float64Array | undefined;
}

export class Poisson {
  readonly dimension: number;
  readonly parity: Parity;
  readonly #grid: Grid;
  readonly #inner: Condition;
  readonly #outer: Condition;
  readonly #drift: Problem["drift"];
  /** r, ∂r/∂x and ∂²r/∂x² along a ray of the spheres that stand in for the surfaces. */
  readonly #reference: readonly (readonly number[])[];
  readonly #atInfinity: Float64Array | undefined;
  readonly #inverses: Dense[] = [];

  /** It also serves any later space on the same grid, as long as its surfaces keep roughly their proportions. */
  constructor(
    { grid, surfaces }: Space,
    { dimension = 3, parity = 1, inner = DIRICHLET, outer = DIRICHLET, drift }: Problem = {},
  ) {
    this.dimension = dimension;
    this.parity = parity;
    this.#grid = grid;
    this.#inner = inner;
    this.#outer = outer;
    this.#drift = drift;
    const weights = grid.sphere.weights(3);
    const radii = surfaces.map((surface) => dot(weights, surface) / (4 * Math.PI));
    const shift = Number(grid.domains[0].kind === "nucleus");
    this.#reference = grid.domains.flatMap(({ kind, nodes, blends: { values } }, d) => {
      const first = radii[Math.max(d - shift, 0)];
      const second = kind === "shell" ? radii[d - shift + 1] : 0;
      return Array.from(nodes, (_, i) =>
        [0, 1, 2].map((k) => values[6 * i + k] * first + values[6 * i + 3 + k] * second),
      );
    });
    const last = grid.domains[grid.domains.length - 1];
    this.#atInfinity = last.kind === "exterior" ? last.at(1, 1) : undefined;
  }

  /** A row for each node, scaled as in `correction`, and then one for the value at infinity. */
  #equations(degree: number): Float64Array[] {
    const { domains, starts, width } = this.#grid;
    const { dimension } = this;
    const sign = degree % 2 === 0 ? 1 : -1;
    const rows = Array.from({ length: width + 1 }, columnMaker(width, width + 1));
    const derivatives = domains.map((domain) => [domain.derivative(1, sign), domain.derivative(2, sign)]);
    const addDerivative = (row: number, order: 1 | 2, d: number, node: number, factor: number): void => {
      const { rows: count, values } = derivatives[d][order - 1];
      for (let j = 0; j < count; j++) rows[row][starts[d] + j] += factor * values[j * count + node - starts[d]];
    };
    const addCondition = (d: number, node: number, { value, slope }: Condition): void => {
      rows[node][node] = value;
      addDerivative(node, 1, d, node, slope / this.#reference[node][1]);
    };
    for (const [d, { kind }] of domains.entries()) {
      const first = starts[d];
      const last = starts[d + 1] - 1;
      for (let i = first + Number(kind !== "nucleus"); i <= last - Number(kind !== "exterior"); i++) {
        const [r, stretch, bend] = this.#reference[i];
        addDerivative(i, 2, d, i, 1);
        addDerivative(i, 1, d, i, ((dimension - 1) * stretch) / r - bend / stretch);
        rows[i][i] -= degree * (degree + dimension - 2) * (stretch / r) ** 2;
        if (!this.#drift) continue;
        const { rate, taken } = this.#drift(r);
        addDerivative(i, 1, d, i, -rate * stretch);
        addDerivative(i, 1, 0, 0, (rate * taken * stretch * stretch) / this.#reference[0][1]);
      }
      if (d > 0) {
        rows[first - 1].set([1, -1], first - 1);
        addDerivative(first, 1, d - 1, first - 1, this.#reference[first][0] / this.#reference[first - 1][1]);
        addDerivative(first, 1, d, first, -this.#reference[first][0] / this.#reference[first][1]);
      } else if (kind !== "nucleus") addCondition(d, first, this.#inner);
      if (d === domains.length - 1 && kind !== "exterior") addCondition(d, last, this.#outer);
    }
    if (this.#atInfinity) rows[width].set(this.#atInfinity, width - this.#atInfinity.length);
    return rows;
  }

  /**
   * Which equation a harmonic does without. The value at infinity replaces the last node's. In the plane, the monopole
   * would grow as ln r unless the source integrates to zero. So it gives up the derivative's continuity at the exterior.
   */
  #spare(degree: number): number {
    const { width, starts } = this.#grid;
    if (!this.#atInfinity) return width;
    return this.dimension === 2 && degree === 0 ? starts[starts.length - 2] : width - 1;
  }

  /** It acts from the right on the residuals of one harmonic. */
  #inverse(degree: number): Dense {
    if (this.#inverses[degree]) return this.#inverses[degree];
    const { width } = this.#grid;
    const kept = (rows: readonly Float64Array[]): Dense => denseOfRows(rows.toSpliced(this.#spare(degree), 1));
    const unit = identity(width + 1);
    const rows = this.#equations(degree);
    const inverse = solveDense(kept(rows), kept(rows.map((_, i) => matrixRow(unit, i))));
    if (!inverse)
      throw new InputError(
        `these boundary conditions leave the harmonic of degree ${degree} open. Give its value on one boundary.`,
      );
    this.#inverses[degree] = transposed(inverse);
    return this.#inverses[degree];
  }

  /** In the order of `#equations`, for each direction. */
  #residuals(
    space: Space,
    field: Float64Array,
    derivatives: Derivatives,
    source: Float64Array,
    given: BoundaryValues,
  ): Float64Array {
    const { sphere, width, starts, domains } = this.#grid;
    const { radius, stretch, tiltTheta, tiltPhi } = space;
    const { radial, polar, azimuthal, laplacian } = derivatives;
    const atInfinity = this.#atInfinity;
    const residuals = temporary(sphere.size * (width + 1));
    const tiltAt = (n: number): number => tiltTheta[n] * tiltTheta[n] + tiltPhi[n] * tiltPhi[n];
    const conditionAt = (n: number, { value, slope }: Condition): number =>
      value * field[n] +
      (slope * (radial[n] - tiltTheta[n] * polar[n] - tiltPhi[n] * (azimuthal?.[n] ?? 0))) / Math.sqrt(1 + tiltAt(n));
    for (let a = 0; a < sphere.size; a++) {
      const ray = a * width;
      const row = a * (width + 1);
      // On a surface of slope s, the operator over that of the sphere has eigenvalues with the mean 1 + s²/2.
      for (let i = 0, n = ray; i < width; i++, n++)
        residuals[row + i] = ((source[n] - laplacian[n]) * stretch[n] * stretch[n]) / (1 + 0.5 * tiltAt(n));
      residuals[row + width] = 0;
      for (let d = 1; d < domains.length; d++) {
        const n = ray + starts[d];
        residuals[row + starts[d] - 1] = field[n] - field[n - 1];
        residuals[row + starts[d]] = radius[n] * (radial[n] - radial[n - 1]);
      }
      if (given.innerMiss) residuals[row] = -given.innerMiss[a];
      else if (domains[0].kind !== "nucleus") residuals[row] = (given.inner?.[a] ?? 0) - conditionAt(ray, this.#inner);
      const outer = given.outer?.[a] ?? 0;
      if (atInfinity) residuals[row + width] = outer - dot(atInfinity, field.subarray(ray + width - atInfinity.length));
      else residuals[row + width - 1] = outer - conditionAt(ray + width - 1, this.#outer);
    }
    return residuals;
  }

  /** What to add to a field, so that its Laplacian comes closer to the source. On spheres it is exact. */
  correction(
    space: Space,
    field: Float64Array,
    derivatives: Derivatives,
    source: Float64Array,
    given: BoundaryValues = {},
  ): Float64Array {
    const { sphere, size } = this.#grid;
    const correction = temporary(size);
    inFrame(() => {
      const residuals = this.#residuals(space, field, derivatives, source, given);
      const harmonics = sphere.toHarmonics(residuals, this.dimension, this.parity);
      const solved = sphere.byDegree(harmonics, this.parity, (degree) => this.#inverse(degree));
      correction.set(sphere.fromHarmonics(solved, this.dimension, this.parity));
    });
    return correction;
  }
}
