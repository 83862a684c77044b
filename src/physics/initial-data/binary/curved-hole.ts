/** An excised hole on a background that is not flat. */
import { memoised } from "../../../core/memo.js";
import { dot } from "../../../numerics/dense.js";
import { ultraspherical } from "../../../numerics/polynomials.js";
import { buildTriple, distance, ORIGIN, type Triple } from "../../../numerics/vectors.js";
import type { KerrSchildHole } from "./background.js";
import type { BinaryBody, BodyState, Response, Spin, Surroundings } from "./body.js";
import type { BinaryEquations } from "./equations.js";
import { LAPSE_PSI, PSI, UNKNOWNS } from "./fields.js";
import { correctRotation, DIRICHLET, spunUp } from "./hole.js";
import { describeHorizon, horizonMap } from "./horizon.js";
import type { Patch } from "./patch.js";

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
  equations: BinaryEquations,
  index: number,
  others: number,
): BinaryBody {
  const { mass } = flat;
  const { background } = equations;
  const hole = background.kind === "kerr-schild" ? (background.holes[index] as KerrSchildHole) : undefined;
  const centre = background.kind === "kerr-schild" ? (hole as KerrSchildHole).centre : background.masses[index].centre;
  const robin = hole ? undefined : -(flat.conditions(1)?.[LAPSE_PSI].value ?? 0);
  const horizon = memoised(() => {
    const { misses, area, spin: density, direction, compile } = describeHorizon(equations, centre, hole, robin);
    return compile([...misses, area, ...density, ...direction]);
  });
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

  function respond({ rotation, potential }: BodyState, surroundings: Surroundings): Response {
    const { patch, orbit } = surroundings;
    const omega = spin === "corotating" ? [0, 0, orbit.angularVelocity] : rotation.map((each) => each / mass);
    const results = horizon()(surroundings, omega);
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
