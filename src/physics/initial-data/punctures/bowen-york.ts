/**
 * Two punctures in D dimensions (Zilhão et al. 2011, §II): γ_ij = ψ^(4/(D−3)) δ_ij and K_ij = Â_ij/ψ², with
 * ψ = 1 + Σ c/r^(D−3) + u. The curvature Â is known, and the Hamiltonian constraint is an equation for u.
 */
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import {
  crossed,
  inner,
  kronecker,
  type Matrix,
  norm,
  scaled,
  symmetric,
  type Vector,
} from "../../../numerics/compiler/tensors.js";
import { solidAngle } from "../../../numerics/polynomials.js";
import { buildTriple, type Triple } from "../../../numerics/vectors.js";

export interface Hole {
  /** It is 0 for a hole that is not there. */
  readonly bareMass: number;
  readonly momentum: Triple;
  readonly spin: Triple;
}

export interface Binary {
  readonly dimension: number;
  readonly halfSeparation: number;
  /** The index of the axis that the holes lie on, the first on its positive side. */
  readonly axis: number;
  /** Of the point halfway between them. */
  readonly offset: Triple;
  readonly holes: readonly Hole[];
}

export const SIDES = [1, -1];

export function holePosition({ offset, axis, halfSeparation }: Binary, hole: number): Triple {
  return buildTriple((i) => offset[i] + Number(i === axis) * SIDES[hole] * halfSeparation);
}

/** c over the mass. 4c is the Schwarzschild radius to the power D − 3. */
export function poleStrength(dimension: number): number {
  return (4 * Math.PI) / ((dimension - 2) * solidAngle(dimension - 1));
}

/** The isotropic radius of the horizon of a static hole. */
export function isotropicHorizonRadius(dimension: number, mass: number): number {
  return (poleStrength(dimension) * mass) ** (1 / (dimension - 3));
}

/** A hole as seen from a place. */
interface Seen {
  readonly offset: Vector;
  readonly momentum: Vector;
  readonly spin: Vector;
  /** Within this distance it adds no curvature. */
  readonly nearest: number;
}

/** Â_ij, and its entry along any further dimension (their equation 10, and for the spin Bowen & York 1980). */
export function bowenYork(holes: readonly Seen[], dimension: number): { curvature: Matrix; further: Expression } {
  const parts = holes.map(({ offset, momentum: P, spin, nearest }) => {
    const inverse = formula`${norm(offset)} > ${nearest} ? 1 / ${norm(offset)} : 0`;
    const n = scaled(inverse, offset);
    const boost = formula`${(dimension - 1) * poleStrength(dimension)} * ${inverse}^${dimension - 2}`;
    const radial = inner(P, n);
    const twist = crossed(spin, n);
    const curvature = symmetric((i, j) => {
      const ofMomentum = formula`${P[i]} * ${n[j]} + ${n[i]} * ${P[j]} - (${kronecker(i, j)} - ${dimension - 3} * ${n[i]} * ${n[j]}) * ${radial}`;
      return formula`${boost} * ${ofMomentum} + 3 * ${inverse}^3 * (${twist[i]} * ${n[j]} + ${n[i]} * ${twist[j]})`;
    });
    return { curvature, further: formula`-${boost} * ${radial}` };
  });
  return {
    curvature: symmetric((i, j) => sum(parts.map(({ curvature }) => curvature[i][j]))),
    further: sum(parts.map(({ further }) => further)),
  };
}
