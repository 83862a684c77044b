/**
 * Fills the inside of excised holes, so that a code with moving punctures finds smooth, finite values everywhere. It begins
 * a little below the horizon. With s the distance from the centre over that of this surface, and u = (1 − s)/depth, a field becomes
 *
 *   f₀ + w(s) (f(s′) − f₀), where s′ = 1 − depth u/(1 + u⁴)^¼ on the same ray.
 *
 * f₀ is a mean of f, and w rises from 0 at the centre to 1. Four derivatives are continuous, and the metric stays positive.
 */
import { memoised } from "../../core/memo.js";
import { type Expression, formula } from "../../numerics/compiler/index.js";
import { difference, norm, times, type Vector, vector } from "../../numerics/compiler/tensors.js";
import { dot } from "../../numerics/dense.js";
import { buildTriple, distance, type Triple } from "../../numerics/vectors.js";
import { type Description, type Filler, GEOMETRY } from "./slice.js";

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

/** The mean of the fields at the ends of three axes. */
function centralRow(hole: Excision, fill: Filler, width: number): Float64Array {
  const rows = new Float64Array(6 * width);
  for (let k = 0; k < 6; k++) {
    const axis = buildTriple((i) => (i === k % 3 ? (k < 3 ? 1 : -1) : 0));
    const [x, y, z] = buildTriple((i) => hole.centre[i] + ((1 - hole.depth) * axis[i]) / levelAt(hole, axis));
    fill(x, y, z, rows, k * width);
  }
  return Float64Array.from(GEOMETRY, (_, f) => [0, 1, 2, 3, 4, 5].reduce((sum, k) => sum + rows[k * width + f], 0) / 6);
}

/** The first third of the depth stays as it is, so that differences across the horizon do not see the filling. */
function belowHorizon({ centre, toSphere, depth }: Excision): Excision {
  const size = 1 - depth / 3;
  return { centre, toSphere: toSphere.map((row) => row.map((each) => each / size)), depth: 1 - (1 - depth) / size };
}

/** `width` is the length of a row. */
export function fillHoles(
  excised: readonly Excision[],
  width: number,
  { fill, describe }: { fill: Filler; describe: Description },
): { fill: Filler; describe: Description } {
  const holes = excised.map(belowHorizon);
  const centralRows = memoised(() => holes.map((hole) => centralRow(hole, fill, width)));
  const widths = holes.map(({ toSphere }) => 2 / Math.min(...toSphere.map((row) => distance(row))));
  return {
    fill(x, y, z, rows, at) {
      for (let k = 0; k < holes.length; k++) {
        const { centre, depth } = holes[k];
        if (Math.abs(x - centre[0]) + Math.abs(y - centre[1]) + Math.abs(z - centre[2]) > 2 * widths[k]) continue;
        const given: Triple = [x - centre[0], y - centre[1], z - centre[2]];
        const offset: Triple = levelAt(holes[k], given) < OFF_CENTRE ? [OFF_CENTRE * widths[k], 0, 0] : given;
        const s = levelAt(holes[k], offset);
        if (s >= 1) continue;
        const u = (1 - s) / depth;
        const stretch = (1 - (depth * u) / Math.sqrt(Math.sqrt(1 + u ** 4))) / s;
        const weight = s ** 5 * (126 + s * (-420 + s * (540 + s * (-315 + 70 * s))));
        const central = centralRows()[k];
        fill(
          centre[0] + stretch * offset[0],
          centre[1] + stretch * offset[1],
          centre[2] + stretch * offset[2],
          rows,
          at,
        );
        for (let f = 0; f < central.length; f++) rows[at + f] = central[f] + weight * (rows[at + f] - central[f]);
        return;
      }
      fill(x, y, z, rows, at);
    },
    describe(place) {
      let moved = place;
      const weights = holes.map(({ centre, toSphere, depth }, k): Expression => {
        const level = (offset: Vector): Expression => norm(times(toSphere, offset));
        const given = difference(place, centre);
        const offset = vector(
          (i) => formula`below(${level(given)}, ${OFF_CENTRE}, ${i === 0 ? OFF_CENTRE * widths[k] : 0}, ${given[i]})`,
        );
        const s = formula`min(${level(offset)}, 1)`;
        const u = formula`(1 - ${s}) / ${depth}`;
        const stretch = formula`(1 - ${depth} * ${u} / sqrt(sqrt(1 + ${u}^4))) / ${s}`;
        const before = moved;
        moved = vector((i) => formula`below(${s}, 1, ${centre[i]} + ${stretch} * ${offset[i]}, ${before[i]})`);
        return formula`${s}^5 * (126 + ${s} * (-420 + ${s} * (540 + ${s} * (-315 + 70 * ${s}))))`;
      });
      const blend = (value: Expression, f: number): Expression =>
        centralRows().reduce(
          (own, central, k) => formula`${own} + (1 - ${weights[k]}) * (${central[f]} - ${own})`,
          value,
        );
      return describe(moved).map((value, f) => (f < GEOMETRY.length ? blend(value, f) : value));
    },
  };
}
