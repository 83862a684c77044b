/**
 * The potential Φ of a star's velocity. Continuity is c² ∇·Q + Q·∇H = 0, with Q = κ∇Φ + R. It needs no boundary condition, since
 * the speed of sound c vanishes on the surface. The same operator for a sphere gives the correction, one harmonic at a time.
 */
import { addScaled, type Dense, identity, solveDense, transposed } from "../../../numerics/dense.js";
import { temporary } from "../../../numerics/scratch.js";
import type { Domain } from "../../../numerics/spectral/domain.js";
import type { Space } from "../../../numerics/spectral/space.js";
import { continuity } from "./flow.js";
import { cartesian } from "./patch.js";

export interface Continuity {
  readonly enthalpy: Float64Array;
  /** c² over H. */
  readonly stiffness: number;
  readonly kappa: Float64Array;
  readonly rest: readonly Float64Array[];
}

/** The inverse of the operator on harmonics of degree l, for this c² and ∂H/∂x. It acts from the right. */
function invertOnSphere(domain: Domain, l: number, speed: Float64Array, fall: Float64Array): Dense {
  const { nodes } = domain;
  const count = nodes.length;
  const parity = l % 2 === 0 ? 1 : -1;
  const first = domain.derivative(1, parity).values;
  const second = domain.derivative(2, parity).values;
  const values = temporary(count * count);
  for (let i = 0; i < count; i++) {
    const x = nodes[i];
    const ofSlope = (2 * speed[i]) / x + fall[i];
    for (let j = 0; j < count; j++)
      values[i * count + j] = speed[i] * second[j * count + i] + ofSlope * first[j * count + i];
    values[i * count + i] -= (speed[i] * l * (l + 1)) / (x * x);
    // A constant is no flow. This term settles it.
    if (l === 0) values[i * count] -= speed[0];
  }
  const unit = identity(count);
  return transposed(solveDense({ rows: count, columns: count, values }, unit) ?? unit);
}

/** The space is the star alone. */
export function improvedPotential(
  space: Space,
  potential: Float64Array,
  { enthalpy, stiffness, kappa, rest }: Continuity,
): Float64Array {
  const { grid, stretch } = space;
  const { sphere, width } = grid;
  const gradient = (field: Float64Array): Float64Array[] => cartesian(grid, space.slopes(field));
  const derivatives = space.derivatives(potential);
  const { residual } = continuity({
    stiffness,
    enthalpy,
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
  const speed = sphere.mean(enthalpy).map((mean) => stiffness * mean);
  const fall = sphere.mean(grid.derivative(enthalpy, 1, 1));
  const inverses = Array.from({ length: sphere.polar }, (_, l) => invertOnSphere(domain, l, speed, fall));
  const step = sphere.byDegree(sphere.toHarmonics(residual, 3, 1), 1, (degree) => inverses[degree]);
  // The first row is the monopole.
  const [constant] = step;
  for (let i = 0; i < width; i++) step[i] -= constant;
  return addScaled(potential, -1, sphere.fromHarmonics(step, 3, 1), temporary(grid.size));
}
