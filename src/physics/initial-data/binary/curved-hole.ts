/**
 * An excised hole on a background that is not flat. Its surface is an apparent horizon, whose generators turn about its
 * spin (Cook & Pfeiffer 2004; Lovelace et al. 2008).
 */
import { memoised } from "../../../core/memo.js";
import type { Compiled } from "../../../numerics/compiler/evaluator.js";
import { formula, variable } from "../../../numerics/compiler/index.js";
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
  vector,
} from "../../../numerics/compiler/tensors.js";
import { dot } from "../../../numerics/dense.js";
import { ultraspherical } from "../../../numerics/polynomials.js";
import { buildTriple, distance, ORIGIN, type Triple } from "../../../numerics/vectors.js";
import { horizonAxes, restFrameStretch } from "../../spacetime/kerr-schild.js";
import { comovingVelocity, type KerrSchildHole } from "./background.js";
import type { BinaryBody, BodyState, Response, Spin, Surroundings } from "./body.js";
import { type CurvedSpace, parameterValues } from "./curved.js";
import { LAPSE_PSI, PSI, UNKNOWNS } from "./fields.js";
import { correctRotation, DIRICHLET, spunUp } from "./hole.js";
import type { Patch } from "./patch.js";

/** The linear map from a place, relative to a hole of size 1, to the unit sphere that is its horizon. */
export function horizonMap(hole: KerrSchildHole | undefined): Matrix {
  if (!hole) return symmetric(kronecker);
  const stretch = restFrameStretch(hole.velocity);
  return horizonAxes(hole.spin).toSphere.map((row) => times(stretch, row));
}

/**
 * The misses of the five conditions, the area for each solid angle, the density of spin, and n. `steepness` is that of
 * a Robin condition on L. Without it, L is that of the background.
 */
function compileHorizon(
  space: CurvedSpace,
  centre: number,
  hole: KerrSchildHole | undefined,
  steepness?: number,
): Compiled {
  const sandwich = space.sandwich();
  const { psi, lapsePsi, shift } = sandwich.gauge;
  const omega = [variable(), variable(), variable()];
  const x = difference(space.place, [centre, 0, 0]);
  const r = norm(x);
  const mapped = times(horizonMap(hole), x);
  const level = norm(mapped);
  const { normal, steepness: slope, expansion } = sandwich.surface(level);

  // The generators move with the orbit, and circle in the hole's rest frame at the rest of ω.
  const velocity = hole?.velocity ?? ORIGIN;
  const fromSphere = hole ? horizonAxes(hole.spin).fromSphere : symmetric(kronecker);
  const circling = times(fromSphere, crossed(difference(omega, [0, 0, space.parameters.angularVelocity]), mapped));
  const dilation = formula`${Math.sqrt(1 - dot(velocity, velocity))} / (1 + ${inner(velocity, circling)})`;
  const contracted = times(invert(restFrameStretch(velocity)).inverse, circling);
  const comoving = comovingVelocity(space.place, centre, space.parameters);
  const ofShift = vector(
    (i) =>
      formula`${shift[i]} - ${lapsePsi} / ${psi}^3 * ${normal[i]} + ${comoving[i]} + ${dilation} * ${contracted[i]}`,
  );
  const ofLapse =
    steepness === undefined
      ? formula`${space.fields[LAPSE_PSI]} - 1`
      : formula`(${inner(x, gradient(lapsePsi))} - ${steepness} * ${lapsePsi}) / ${r}`;

  // The level is homogeneous in x, so the surface's flat normal times its area is r³ ∇level/level for each solid angle.
  const directed = formula`${r}^3 / ${level}`;
  const area = formula`${psi}^4 * sqrt(${sandwich.determinant}) * ${slope} * ${directed}`;
  // J = (A/32π²) ∮ K_ij s^j dx^i ∧ dn, for the coordinates n of the unit sphere. Its rotations have no divergence.
  const stress = scaled(formula`${directed} / ${psi}^2`, times(sandwich.curvature, normal));
  const spin = vector((i) => inner(gradient(level), crossed(stress, gradient(formula`${mapped[i]} / ${level}`))));
  const ofPsi = formula`${expansion} / ${inner(normal, x)} * ${r}`;
  return space.compile([ofPsi, ofLapse, ...ofShift, area, ...spin, ...scaled(formula`1 / ${level}`, mapped)], omega);
}

/** Of the area's distribution along the axis of spin. */
const MULTIPOLES = 5;

/**
 * The area, and the spin from its density for the rotations of n. The companion makes the area uneven on that sphere. So
 * along the axis, the height of n is replaced by the area below it, which is exact with symmetry about the axis.
 */
function measureHorizon(
  weights: Float64Array,
  [density, ...rest]: readonly Float64Array[],
  wanted: Triple,
): { area: number; spin: Triple } {
  const area = dot(density, weights);
  const axis = buildTriple((i) => wanted[i] / distance(wanted) || 0);
  const alongAxis = (first: number, a: number): number =>
    dot(
      axis,
      buildTriple((i) => rest[first + i][a]),
    );
  const legendre = Array.from(weights, (_, a) => ultraspherical(0, MULTIPOLES, alongAxis(3, a)));
  const moments = legendre[0].map(
    (_, l) =>
      (2 *
        dot(
          weights,
          density.map((each, a) => each * legendre[a][l]),
        )) /
      area,
  );
  const gain = dot(
    weights,
    legendre.map((each, a) => (dot(moments, each) - 1) * alongAxis(0, a)),
  );
  return { area, spin: buildTriple((i) => (area * (dot(weights, rest[i]) + gain * axis[i])) / (32 * Math.PI ** 2)) };
}

/** Of the sphere that stands in for a Kerr–Schild horizon: how its expansion answers to ψ, over its answer to the slope. */
const EXPANSION_RESPONSE = -1;

/** The start of a Kerr–Schild hole. Where it fades, ψ and L take over its mass. */
function kerrSchildStart(
  mass: number,
  { spin, width }: KerrSchildHole,
  others: number,
): Omit<BinaryBody, "mass" | "isFilled" | "respond"> {
  const horizon = 1 + Math.sqrt(1 - dot(spin, spin));
  const whole = mass * spunUp(spin);
  const pole = (r: number): number => (0.5 * whole) / Math.hypot(r, width);
  const size = whole / (1 + others + pole(0)) ** 2;
  const radius = size * Math.sqrt(2 * horizon);
  return {
    size,
    radius,
    hasKnownShift: true,
    rotation: buildTriple((i) => (mass * spin[i]) / (2 * horizon * size)),
    guess: (r: number): Triple => [pole(r), -pole(r) + (others + pole(0)) * (radius / r), 0],
    conditions: () => [{ value: EXPANSION_RESPONSE / radius, slope: 1 }, ...Array(UNKNOWNS - 1).fill(DIRICHLET)],
  };
}

/** `flat` is the same hole without a background, and `others` is ψ − 1 of the companion at it. */
export function makeCurvedHole(
  flat: BinaryBody,
  spin: Exclude<Spin, "irrotational">,
  space: CurvedSpace,
  index: number,
  others: number,
): BinaryBody {
  const { mass } = flat;
  const { background } = space;
  const hole = background.kind === "kerr-schild" ? (background.holes[index] as KerrSchildHole) : undefined;
  const centre = background.kind === "kerr-schild" ? (hole as KerrSchildHole).centre : background.masses[index].centre;
  const robin = hole ? undefined : -(flat.conditions(1)?.[LAPSE_PSI].value ?? 0);
  const horizon = memoised(() => compileHorizon(space, centre, hole, robin));
  const map = horizonMap(hole) as number[][];
  const shapeOn = ({ normals }: Patch): Float64Array =>
    normals[0].map(
      (_, a) =>
        1 /
        distance(
          map.map((row) =>
            dot(
              row,
              normals.map((each) => each[a]),
            ),
          ),
        ),
    );

  function respond(
    { surface, rotation, potential }: BodyState,
    { patch, whole, orbit, sizes }: Surroundings,
  ): Response {
    const { width } = patch.grid;
    const onSurface = (field: Float64Array): Float64Array => surface.map((_, a) => field[a * width]);
    const omega = spin === "corotating" ? [0, 0, orbit.angularVelocity] : rotation.map((each) => each / mass);
    const values = [...[...patch.places(), ...whole].map(onSurface), ...parameterValues({ orbit, sizes }), ...omega];
    const results = horizon().evaluate(values, surface.length);
    const { area, spin: own } = measureHorizon(
      patch.weights,
      results.slice(UNKNOWNS),
      spin === "corotating" ? ORIGIN : spin,
    );
    const irreducibleMass = Math.sqrt(area / (16 * Math.PI));
    return {
      next: {
        surface: patch.space.surfaces[0].map((radius) => (radius * mass) / irreducibleMass),
        rotation: correctRotation(rotation, mass, spin, own),
        potential,
      },
      misses: results.slice(PSI, UNKNOWNS),
      spin: own,
      measures: { irreducibleMass },
    };
  }

  if (!hole) return { ...flat, shape: shapeOn, respond };
  return { mass, isFilled: false, ...kerrSchildStart(mass, hole, others), shape: shapeOn, respond };
}
