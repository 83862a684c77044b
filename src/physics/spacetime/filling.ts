/**
 * Fills the inside of excised holes, so that a code with moving punctures finds smooth, finite values everywhere. It begins
 * a little below the horizon. With s the distance from the centre over that of this surface, and u = (1 − s)/depth, a field becomes
 *
 *   f₀ + w(s) (f(s′) − f₀), where s′ = 1 − depth u/(1 + u⁴)^¼ on the same ray.
 *
 * f₀ is a mean of f, and w rises from 0 at the centre to 1. Four derivatives are continuous, and the metric stays positive.
 */
import { type Expression, formula } from "../../numerics/compiler/index.js";
import { interpret } from "../../numerics/compiler/interpreter.js";
import { difference, norm, times, type Vector, vector } from "../../numerics/compiler/tensors.js";
import { dot } from "../../numerics/dense.js";
import { buildTriple, distance, type Triple } from "../../numerics/vectors.js";
import { type Description, GEOMETRY } from "./slice.js";

export interface Excision {
  readonly centre: Triple;
  /** The rows of the matrix that takes the horizon to the unit sphere. */
  readonly toSphere: readonly (readonly number[])[];
  /** The solution is continued by this part of the radius below the horizon. */
  readonly depth: number;
}

/** At the very centre a ray is chosen, by this step in s. */
const OFF_CENTRE = 1e-9;

export function excisedSphere(centre: Triple, radius: number, depth: number): Excision {
  return { centre, toSphere: [0, 1, 2].map((i) => buildTriple((j) => Number(i === j) / radius)), depth };
}

const levelAt = ({ toSphere }: Excision, offset: Triple): number => distance(toSphere.map((row) => dot(row, offset)));

const AXES = [1, -1].flatMap((sign) => [0, 1, 2].map((k) => buildTriple((i) => (i === k ? sign : 0))));

/** For each hole, the mean of the geometry at the ends of three axes. It is a function of the place. */
function centralRows(holes: readonly Excision[], geometry: readonly Expression[], place: Vector): number[][] {
  const points = holes.flatMap((hole) =>
    AXES.map((axis) => buildTriple((i) => hole.centre[i] + ((1 - hole.depth) * axis[i]) / levelAt(hole, axis))),
  );
  const columns = interpret(
    geometry,
    place,
    [0, 1, 2].map((i) => Float64Array.from(points, (point) => point[i])),
  );
  return holes.map((_, k) =>
    columns.map((column) => AXES.reduce((sum, _axis, n) => sum + column[k * AXES.length + n], 0) / AXES.length),
  );
}

/** The first third of the depth stays as it is, so that differences across the horizon do not see the filling. */
function belowHorizon({ centre, toSphere, depth }: Excision): Excision {
  const size = 1 - depth / 3;
  return { centre, toSphere: toSphere.map((row) => row.map((each) => each / size)), depth: 1 - (1 - depth) / size };
}

export function fillHoles(excised: readonly Excision[], describe: Description): Description {
  if (excised.length === 0) return describe;
  const holes = excised.map(belowHorizon);
  return (place) => {
    let moved = place;
    const weights = holes.map(({ centre, toSphere, depth }): Expression => {
      const level = (offset: Vector): Expression => norm(times(toSphere, offset));
      const width = 2 / Math.min(...toSphere.map((row) => distance(row)));
      const given = difference(place, centre);
      const offset = vector(
        (i) => formula`${level(given)} < ${OFF_CENTRE} ? ${i === 0 ? OFF_CENTRE * width : 0} : ${given[i]}`,
      );
      const s = formula`min(${level(offset)}, 1)`;
      const u = formula`(1 - ${s}) / ${depth}`;
      const stretch = formula`(1 - ${depth} * ${u} / sqrt(sqrt(1 + ${u}^4))) / ${s}`;
      const before = moved;
      moved = vector((i) => formula`${s} < 1 ? ${centre[i]} + ${stretch} * ${offset[i]} : ${before[i]}`);
      return formula`${s}^5 * (126 + ${s} * (-420 + ${s} * (540 + ${s} * (-315 + 70 * ${s}))))`;
    });
    const outside = describe(moved);
    const central = centralRows(holes, outside.slice(0, GEOMETRY.length), moved);
    const blend = (value: Expression, f: number): Expression =>
      central.reduce((own, row, k) => formula`${own} + (1 - ${weights[k]}) * (${row[f]} - ${own})`, value);
    return outside.map((value, f) => (f < GEOMETRY.length ? blend(value, f) : value));
  };
}
