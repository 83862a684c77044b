import { expect, it } from "vitest";
import { coordinates, formula, substitute } from "../../../src/numerics/compiler/index.js";
import { divergence, gradient, inner, kronecker, overAxes, symmetric } from "../../../src/numerics/compiler/tensors.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { nearZoneMetric } from "../../../src/physics/initial-data/binary/background.js";
import { setUpBinary } from "../../../src/physics/initial-data/binary/request.js";
import { solveBinary } from "../../../src/physics/initial-data/index.js";
import { constraintNorms, findHorizon, kerr } from "../../../src/physics/spacetime/index.js";
import { kerrSchild } from "../../../src/physics/spacetime/kerr-schild.js";
import { ThinSandwich } from "../../../src/physics/spacetime/thin-sandwich.js";
import { boostedKerrError } from "../../../verification/curved-binaries.js";
import { expectClose } from "../../support/index.js";

const place = coordinates();
const hole = { mass: 0.5 };

it("a boosted Kerr hole solves all five equations, and is the exact slice", () => {
  const [spin, velocity, point] = [
    [0.3, -0.5, 0.7],
    [0.4, 0.1, -0.3],
    [1.3, -1.1, 0.9],
  ];
  const { excess, lapse, shift, trace } = kerrSchild(place, 1, spin, velocity);
  const rate = (of) => formula`-${inner(velocity, gradient(of))}`;
  const metric = symmetric((i, j) => formula`${kronecker(i, j)} + ${excess[i][j]}`);
  const free = { metric, trace, metricRate: symmetric((i, j) => rate(excess[i][j])), traceRate: rate(trace) };
  const lone = new ThinSandwich(free, { psi: 1, lapsePsi: lapse, shift });
  for (const residual of substitute(lone.residuals(), place, point)) expect(Math.abs(residual)).toBeLessThan(1e-13);
  const exact = kerr({ dimensionlessSpin: spin, velocity }).sample(point);
  for (const [k, value] of substitute(lone.fields, place, point).entries()) expect(value).toBeCloseTo(exact[k], 13);
});

it("the solver finds that hole again from a wrong start", () => {
  expect(boostedKerrError([0.2, 0, 0.3], [0, 0.2, 0.1], [6, 10, 18])).toBeLessThan(1e-7);
});

it("the post-Newtonian metric is transverse and traceless", () => {
  const metric = nearZoneMetric(place, [
    { centre: 3, mass: 0.7, momentum: 0.06 },
    { centre: -7, mass: 0.3, momentum: -0.06 },
  ]);
  const results = [metric[0][1], overAxes((i) => metric[i][i]), ...metric.map(divergence)];
  const [size, ...zeros] = substitute(results, place, [1, 2, -1.5]);
  expect(Math.abs(size)).toBeGreaterThan(1e-4);
  for (const zero of zeros) expect(Math.abs(zero)).toBeLessThan(1e-15);
});

it("a Kerr–Schild pair has the spins that were asked for, and solves the constraints", () => {
  const pair = solveBinary({
    bodies: [{ mass: 0.5, spin: [0, 0.54, 0.72] }, hole],
    separation: 10,
    background: "kerr-schild",
    angularVelocity: 0.028,
    resolution: 1,
  });
  const horizon = findHorizon(pair, { ...pair.bodies[0], tolerance: 1e-4 });
  expectClose(horizon.irreducibleMass, 0.5, 1e-4);
  expectClose(horizon.dimensionlessSpin, 0.9, 1e-3);
  expectClose(horizon.spin[1] / horizon.spin[2], 0.75, 1e-2);
  expectClose(pair.angularVelocity, 0.028, 1e-12);
  const { hamiltonian, momentum } = constraintNorms(pair, { order: 4 });
  expect(Math.hypot(hamiltonian, momentum)).toBeLessThan(3e-3);
}, 120_000);

it.each([
  [{ bodies: [{ mass: 1, spin: [0, 0, 0.9] }, hole] }, /kerr-schild allows 0.99/],
  [{ bodies: [{ mass: 1, spin: [0, 0, 0.995] }, hole], background: "kerr-schild" }, /up to 0.99/],
  [{ bodies: [{ mass: 5 }, { mass: 1.4, eos: modelEos("sly") }], background: "post-newtonian" }, /needs two holes/],
  [{ background: "kerr-schild", boundary: "throat" }, /throat needs the flat/],
  [{ background: "kerr-schild", separation: 3.5 }, /overlap/],
  [{ angularVelocity: 2000 }, /factor of 2 of Kepler's 0.0316/],
])("refuses %j", (options, message) => {
  expect(() => setUpBinary({ bodies: [hole, hole], separation: 10, ...options })).toThrow(message);
});
