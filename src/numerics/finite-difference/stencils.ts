/**
 * Differences that sum by parts: of fourth order inside and of second order at an end (Strand 1994), and dissipation that
 * can only lower the same norm (Mattsson, Svärd & Nordström 2004).
 */
import { type Expression, formula, sum, type Workspace } from "../compiler/index.js";

export interface Stencils {
  /** ∂f/∂x */
  slope(f: Float64Array): Expression;
  /** The shortest wave decays at the rate `strength` over the spacing. */
  dissipation(f: Float64Array, strength: Expression): Expression;
}

/** The weights of the points at an end, which have stencils of their own. */
export const NORM: readonly number[] = [17 / 48, 59 / 48, 43 / 48, 49 / 48];
export const END_POINTS: number = NORM.length;
const SHIFTS = [-3, -2, -1, 0, 1, 2, 3];
const SLOPES = [
  [-24 / 17, 59 / 34, -4 / 17, -3 / 34],
  [-1 / 2, 0, 1 / 2],
  [4 / 43, -59 / 86, 0, 59 / 86, -4 / 43],
  [3 / 98, 0, -59 / 98, 0, 32 / 49, -4 / 49],
];
const THIRD = [-1, 3, -3, 1];

/** −H⁻¹ΔᵀΔ, for the third differences Δ. */
function damping(i: number, j: number): number {
  return -[0, 1, 2, 3].reduce((all, k) => all + (THIRD[i - k] ?? 0) * (THIRD[j - k] ?? 0), 0) / NORM[i];
}

export function innerStencils(h: number): Stencils {
  return {
    slope: (f) => formula`(8 * (${f}[1] - ${f}[-1]) - ${f}[2] + ${f}[-2]) / (12 * ${h})`,
    dissipation: (f, strength) =>
      formula`${strength} / (64 * ${h}) * (${f}[3] + ${f}[-3] - 6 * (${f}[2] + ${f}[-2]) + 15 * (${f}[1] + ${f}[-1]) - 20 * ${f})`,
  };
}

/** Of the neighbour at one of the shifts. */
interface Weight {
  /** At the points of the first end, and at those of the last. */
  readonly atFirst: readonly number[];
  readonly atLast: readonly number[];
  /** The same, at their places on the grid. */
  readonly array: Float64Array;
}

/** For the points of both ends, which read their weights from arrays. */
export class EndStencils implements Stencils {
  readonly #weights: Readonly<Record<"onGrid" | "slope" | "dissipation", readonly Weight[]>>;
  #first = 0;
  #end = 0;

  constructor(work: Workspace, length: number, h: number) {
    /** `of` is the weight of the jth point from an end in the ith, and `sign` is its factor at the last end. */
    const weight = (sign: number, of: (i: number, j: number) => number): Weight[] =>
      SHIFTS.map((k) => ({
        atFirst: NORM.map((_, i) => of(i, i + k)),
        atLast: NORM.map((_, i) => sign * of(i, i - k)),
        array: work.array(length),
      }));
    this.#weights = {
      onGrid: weight(1, (_, j) => Number(j >= 0)),
      slope: weight(-1, (i, j) => (SLOPES[i][j] ?? 0) / h),
      dissipation: weight(1, (i, j) => damping(i, j) / (64 * h)),
    };
  }

  /** Writes the weights where the ends are now. */
  moveTo(first: number, end: number): void {
    if (first === this.#first && end === this.#end) return;
    this.#first = first;
    this.#end = end;
    for (const weights of Object.values(this.#weights))
      for (const { atFirst, atLast, array } of weights)
        for (let i = 0; i < END_POINTS; i++) {
          array[first + i] = atFirst[i];
          array[end - 1 - i] = atLast[i];
        }
  }

  /** What lies beyond an end need not be finite. */
  #weighted(weights: readonly Weight[], f: Float64Array): Expression {
    const { onGrid } = this.#weights;
    return sum(SHIFTS.map((k, n) => formula`${weights[n].array} * (${onGrid[n].array} > 0 ? ${f}[${k}] : 0)`));
  }

  slope(f: Float64Array): Expression {
    return this.#weighted(this.#weights.slope, f);
  }

  dissipation(f: Float64Array, strength: Expression): Expression {
    return formula`${strength} * ${this.#weighted(this.#weights.dissipation, f)}`;
  }
}
