/**
 * The conditions on the surface of an excised hole. It is an apparent horizon, whose generators turn about its spin
 * (Cook & Pfeiffer 2004; Lovelace et al. 2008).
 */
import { type Expression, formula, variable } from "../../../numerics/compiler/index.js";
import {
  crossed,
  difference,
  gradient,
  inner,
  invert,
  kronecker,
  type Matrix,
  norm,
  scaled,
  symmetric,
  times,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import { dot } from "../../../numerics/dense.js";
import { ORIGIN } from "../../../numerics/vectors.js";
import { horizonAxes, restFrameStretch } from "../../spacetime/kerr-schild.js";
import { type Background, comovingVelocity, type KerrSchildHole } from "./background.js";
import type { Surroundings } from "./body.js";
import type { BinaryEquations } from "./equations.js";
import { LAPSE_PSI } from "./fields.js";

/** The linear map from a place, relative to a hole of size 1, to the unit sphere that is its horizon. */
export function horizonMap(hole: KerrSchildHole | undefined): Matrix {
  if (!hole) return symmetric(kronecker);
  const stretch = restFrameStretch(hole.velocity);
  return horizonAxes(hole.spin).toSphere.map((row) => times(stretch, row));
}

interface Horizon {
  /** Of the five conditions. */
  readonly misses: readonly Expression[];
  /** For each solid angle: the area, and the density of spin. */
  readonly area: Expression;
  readonly spin: Vector;
  /** The point n of the unit sphere. */
  readonly direction: Vector;
  /** The surface gravity times ψ⁴. */
  readonly gravity: Expression;
  /** Some results in each direction, for the angular velocity of the generators. */
  compile(results: readonly Expression[]): (surroundings: Surroundings, omega: Iterable<number>) => Float64Array[];
}

/** `steepness` is that of a Robin condition on L. Without it, L is that of the background. */
export function describeHorizon(
  equations: BinaryEquations<Background | undefined>,
  centre: number,
  hole: KerrSchildHole | undefined,
  steepness?: number,
): Horizon {
  const sandwich = equations.sandwich();
  const { psi, lapsePsi, shift } = sandwich.gauge;
  const omega = [variable(), variable(), variable()];
  const x = difference(equations.place, [centre, 0, 0]);
  const r = norm(x);
  const mapped = times(horizonMap(hole), x);
  const level = norm(mapped);
  const { normal, steepness: slope, expansion } = sandwich.surface(level);

  // The generators move with the orbit, and circle in the hole's rest frame at the rest of ω.
  const velocity = hole?.velocity ?? ORIGIN;
  const fromSphere = hole ? horizonAxes(hole.spin).fromSphere : symmetric(kronecker);
  const circling = times(fromSphere, crossed(difference(omega, [0, 0, equations.parameters.angularVelocity]), mapped));
  const dilation = formula`${Math.sqrt(1 - dot(velocity, velocity))} / (1 + ${inner(velocity, circling)})`;
  const contracted = times(invert(restFrameStretch(velocity)).inverse, circling);
  const comoving = comovingVelocity(equations.place, centre, equations.parameters);
  const ofShift = vector(
    (i) =>
      formula`${shift[i]} - ${lapsePsi} / ${psi}^3 * ${normal[i]} + ${comoving[i]} + ${dilation} * ${contracted[i]}`,
  );
  const ofLapse =
    steepness === undefined
      ? formula`${equations.fields[LAPSE_PSI]} - 1`
      : formula`(${inner(x, gradient(lapsePsi))} - ${steepness} * ${lapsePsi}) / ${r}`;

  // The level is homogeneous in x, so the surface's flat normal times its area is r³ ∇level/level for each solid angle.
  const directed = formula`${r}^3 / ${level}`;
  const area = formula`${psi}^4 * sqrt(${sandwich.determinant}) * ${slope} * ${directed}`;
  // J = (A/32π²) ∮ K_ij s^j dx^i ∧ dn, for the coordinates n of the unit sphere. Its rotations have no divergence.
  const stress = scaled(formula`${directed} / ${psi}^2`, times(sandwich.curvature, normal));
  const spin = vector((i) => inner(gradient(level), crossed(stress, gradient(formula`${mapped[i]} / ${level}`))));
  const ofPsi = formula`${expansion} / ${inner(normal, x)} * ${r}`;
  const lapse = formula`${lapsePsi} / ${psi}`;
  const along = inner(normal, times(sandwich.curvature, normal));
  return {
    misses: [ofPsi, ofLapse, ...ofShift],
    area,
    spin,
    direction: scaled(formula`1 / ${level}`, mapped),
    gravity: formula`${psi}^2 * ${inner(normal, gradient(lapse))} - ${lapse} * ${along}`,
    compile(results) {
      const evaluate = equations.compile(results, omega);
      return (surroundings, values) => {
        const { patch, whole } = surroundings;
        const [radii, ...fields] = patch.onSurface([patch.space.radius, ...whole]);
        const place = patch.normals.map((normal, i) => radii.map((r, a) => r * normal[a] + (i === 0 ? centre : 0)));
        return evaluate(place, fields, surroundings, [...values]);
      };
    },
  };
}
