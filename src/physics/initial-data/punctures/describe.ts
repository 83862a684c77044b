/** What the slice of punctures computes at a point, as expressions for an export. It is for four dimensions. */
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import { read, type TableData } from "../../../numerics/compiler/readings.js";
import {
  crossed,
  difference,
  inner,
  kronecker,
  norm,
  scaled,
  symmetric,
  upperEntries,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import { type Binary, holePosition } from "./bowen-york.js";
import { fourierOrder, type Grid } from "./grid.js";

/** u, by the distance along the axis from the middle and the two across it, in units of b. */
function describeCorrection({ xi, eta }: Grid, table: TableData, [along, y, z]: Vector): Expression {
  const square = formula`${y}^2 + ${z}^2`;
  const ratio = (above: Expression, below: Expression): Expression =>
    formula`below(0, ${below}, ${above} / ${below}, 0)`;
  // r ± the distance along the axis, for each puncture, without cancellation.
  const [plus, minus] = [formula`1 - ${along}`, formula`1 + ${along}`].map((inwards) => {
    const more = formula`sqrt(${inwards}^2 + ${square}) + abs(${inwards})`;
    const less = ratio(square, more);
    return {
      sum: formula`below(0, ${inwards}, ${more}, ${less})`,
      gap: formula`below(0, ${inwards}, ${less}, ${more})`,
    };
  });
  const s = formula`min(${xi.stretch.describePlace(formula`(${plus.gap} + ${minus.gap}) / 2`)}, 1)`;
  const t = formula`min(${eta.stretch.describePlace(formula`2 * ${minus.sum} / (${plus.sum} + ${minus.sum})`)}, 1)`;
  const modes = read(table, [formula`acos(1 - 2 * ${s})`, formula`acos(1 - 2 * ${t})`]);
  const [cosine, sine] = [y, z].map((each) => ratio(each, formula`sqrt(${square})`));
  const odd = formula`sqrt(${s} * ${t} * (1 - ${t}))`;
  const waves: Expression[] = [1, cosine, sine];
  while (waves.length < modes.length) {
    const [real, imaginary] = waves.slice(-2);
    waves.push(
      formula`${real} * ${cosine} - ${imaginary} * ${sine}`,
      formula`${real} * ${sine} + ${imaginary} * ${cosine}`,
    );
  }
  const ofParity = (parity: number): Expression =>
    sum(modes.map((mode, k) => (k > 0 && fourierOrder(k) % 2 === parity ? formula`${mode} * ${waves[k]}` : 0)));
  return formula`(1 - ${s}) * (${modes[0]} + ${odd} * (${ofParity(1)} + ${odd} * ${ofParity(0)}))`;
}

/** Within `nearest` of each puncture its pole is capped, and it adds no curvature. */
export function describePunctures(
  binary: Binary,
  nearest: readonly number[],
  grid: Grid,
  table: TableData,
  place: Vector,
): Expression[] {
  const fromMiddle = difference(place, binary.offset);
  const own = vector((i) => formula`${fromMiddle[(binary.axis + i) % 3]} / ${binary.halfSeparation}`);
  const holes = nearest.map((least, k) => {
    const { bareMass, momentum, spin } = binary.holes[k];
    const offset = difference(place, holePosition(binary, k));
    const r = norm(offset);
    const inverse = formula`below(${least}, ${r}, 1 / ${r}, 0)`;
    const n = scaled(inverse, offset);
    const boost = formula`1.5 * ${inverse}^2`;
    const radial = formula`${boost} * ${inner(momentum, n)}`;
    const twist = crossed(spin, n);
    const v = vector(
      (i) => formula`${boost} * ${momentum[i]} + ${radial} / 2 * ${n[i]} + 3 * ${inverse}^3 * ${twist[i]}`,
    );
    return {
      pole: formula`${bareMass / 2} / max(${r}, ${least})`,
      curvature: symmetric((i, j) => formula`${v[i]} * ${n[j]} + ${n[i]} * ${v[j]} - ${radial} * ${kronecker(i, j)}`),
    };
  });
  const psi = formula`1 + ${describeCorrection(grid, table, own)} + ${sum(holes.map(({ pole }) => pole))}`;
  const lapse = formula`1 / ${psi}^2`;
  const metric = symmetric((i, j) => formula`${psi}^4 * ${kronecker(i, j)}`);
  const curvature = symmetric((i, j) => formula`${lapse} * ${sum(holes.map((hole) => hole.curvature[i][j]))}`);
  return [lapse, 0, 0, 0, ...upperEntries(metric), ...upperEntries(curvature)];
}
