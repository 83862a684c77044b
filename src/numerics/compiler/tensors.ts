/** Vectors and matrices of expressions, in three Cartesian dimensions. */
import { FIRST, PAIR, SECOND } from "../vectors.js";
import { differentiate, type Expression, formula, sum } from "./index.js";

export type Vector = readonly Expression[];
export type Matrix = readonly Vector[];

const AXES = [0, 1, 2];

export const vector = (component: (i: number) => Expression): Vector => AXES.map(component);
export const overAxes = (term: (i: number) => Expression): Expression => sum(AXES.map(term));
export const kronecker = (i: number, j: number): number => Number(i === j);

export function symmetric(entry: (i: number, j: number) => Expression): Matrix {
  const entries = FIRST.map((i, k) => entry(i, SECOND[k]));
  return AXES.map((i) => vector((j) => entries[PAIR[3 * i + j]]));
}

/** xx, xy, xz, yy, yz and zz. */
export function upperEntries(matrix: Matrix): Expression[] {
  return FIRST.map((i, k) => matrix[i][SECOND[k]]);
}

export function inner(a: Vector, b: Vector): Expression {
  return overAxes((i) => formula`${a[i]} * ${b[i]}`);
}

export function norm(a: Vector): Expression {
  return formula`sqrt(${inner(a, a)})`;
}

export function crossed(a: Vector, b: Vector): Vector {
  return vector((i) => formula`${a[(i + 1) % 3]} * ${b[(i + 2) % 3]} - ${a[(i + 2) % 3]} * ${b[(i + 1) % 3]}`);
}

export function difference(a: Vector, b: Vector): Vector {
  return vector((i) => formula`${a[i]} - ${b[i]}`);
}

export function scaled(factor: Expression, a: Vector): Vector {
  return vector((i) => formula`${factor} * ${a[i]}`);
}

export function times(matrix: Matrix, a: Vector): Vector {
  return vector((i) => inner(matrix[i], a));
}

/** A_ij B^ij */
export function contracted(a: Matrix, b: Matrix): Expression {
  return sum(FIRST.map((i, k) => formula`${i === SECOND[k] ? 1 : 2} * (${a[i][SECOND[k]]} * ${b[i][SECOND[k]]})`));
}

export function gradient(of: Expression): Vector {
  return vector((i) => differentiate(of, i));
}

export function divergence(of: Vector): Expression {
  return overAxes((i) => differentiate(of[i], i));
}

/** Of a symmetric matrix. */
export function invert(matrix: Matrix): { inverse: Matrix; determinant: Expression } {
  const cofactors = AXES.map((i) => crossed(matrix[(i + 1) % 3], matrix[(i + 2) % 3]));
  const determinant = inner(matrix[0], cofactors[0]);
  const factor = formula`1 / ${determinant}`;
  return { inverse: symmetric((i, j) => formula`${factor} * ${cofactors[i][j]}`), determinant };
}
