/**
 * The potential Φ of a star's velocity. Continuity is c² ∇·Q + Q·∇H = 0, with Q = κ∇Φ + R. It needs no boundary condition, since
 * the speed of sound c vanishes on the surface. The same operator for a sphere gives the correction, one harmonic at a time.
 */
import { buildMatrix, type Dense, identity, rightProduct, solveDense, transposed } from "../../../numerics/dense.js";
import type { Space } from "../../../numerics/spectral/space.js";
import { continuity } from "./flow.js";
import { cartesian } from "./patch.js";

export interface Continuity {
  readonly enthalpy: Float64Array;
  readonly sound: Float64Array;
  readonly kappa: Float64Array;
  readonly rest: readonly Float64Array[];
}

/** The space is the star alone. */
export function improvedPotential(
  space: Space,
  potential: Float64Array,
  { enthalpy, sound, kappa, rest }: Continuity,
): Float64Array {
  const { grid, stretch } = space;
  const { sphere, width } = grid;
  const gradient = (field: Float64Array): Float64Array[] => cartesian(grid, space.slopes(field));
  const derivatives = space.derivatives(potential);
  const { residual } = continuity({
    sound,
    kappa,
    rest,
    stretch,
    laplacian: derivatives.laplacian,
    slopes: cartesian(grid, derivatives),
    ofKappa: gradient(kappa),
    ofEnthalpy: gradient(enthalpy),
    ofRest: rest.map((each, i) => gradient(each)[i]),
  });
  const [domain] = grid.domains;
  const weights = sphere.weights(3);
  const meanOf = (field: Float64Array): Float64Array =>
    domain.nodes.map(
      (_, i) => weights.reduce((sum, weight, a) => sum + weight * field[a * width + i], 0) / (4 * Math.PI),
    );
  const speed = meanOf(sound);
  const fall = meanOf(grid.derivative(enthalpy, 1, 1));
  const inverses = Array.from({ length: sphere.polar }, (_, l): Dense => {
    const [first, second] = ([1, 2] as const).map((order) => domain.derivative(order, l % 2 === 0 ? 1 : -1).values);
    const operator = buildMatrix(width, width, (i, j) => {
      const x = domain.nodes[i];
      // A constant is no flow. The last term settles it.
      return (
        speed[i] * (second[j * width + i] - (i === j ? (l * (l + 1)) / (x * x) : 0)) +
        ((2 * speed[i]) / x + fall[i]) * first[j * width + i] -
        (l === 0 && j === 0 ? speed[0] : 0)
      );
    });
    return transposed(solveDense(operator, identity(width)) ?? identity(width));
  });
  const harmonics = sphere.toHarmonics(residual, 3, 1);
  for (const [k, degree] of sphere.degrees(1).entries()) {
    const row = harmonics.subarray(k * width, (k + 1) * width);
    if (degree >= 0) rightProduct(row, [inverses[degree]], row);
    if (degree !== 0) continue;
    const [constant] = row;
    for (let i = 0; i < width; i++) row[i] -= constant;
  }
  return sphere.fromHarmonics(harmonics, 3, 1).map((step, n) => potential[n] - step);
}
