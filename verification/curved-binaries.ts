/** Binaries on the Kerr–Schild and the post-Newtonian background. */
import { maxAbs } from "../src/numerics/dense.js";
import { fixedPoint } from "../src/numerics/nonlinear.js";
import { buildTriple, distance, ORIGIN, type Triple } from "../src/numerics/vectors.js";
import type { BinaryBody } from "../src/physics/initial-data/binary/body.js";
import { makeCurvedHole } from "../src/physics/initial-data/binary/curved-hole.js";
import { BinaryEquations } from "../src/physics/initial-data/binary/equations.js";
import { makeHole } from "../src/physics/initial-data/binary/hole.js";
import { layOutPatch, type Resolution } from "../src/physics/initial-data/binary/patch.js";
import { type Problem, Relaxation } from "../src/physics/initial-data/binary/relax.js";
import { measureBinary } from "../src/physics/initial-data/binary/solve.js";
import { type BinaryOptions, solveBinary } from "../src/physics/initial-data/index.js";
import { admIntegrals, constraintNorms, findHorizon, kerr } from "../src/physics/spacetime/index.js";
import { type Comparison, near, type Source, within } from "./check.js";

const SEPARATION = 12;
const NOTHING: BinaryBody = {
  mass: 0,
  radius: 1,
  rotation: ORIGIN,
  isFilled: true,
  hasKnownShift: true,
  conditions: () => undefined,
  guess: () => ORIGIN,
  respond: (next) => ({ next, measures: {} }),
};

/**
 * The solver of binaries gets one hole that never fades, and no companion. It starts 3 % off in the size, 10 % in the
 * rotation and 0.01 in ψ. This returns its largest error in any field, beside the exact hole of mass 1.
 */
export function boostedKerrError(spin: Triple, velocity: Triple, resolution: Resolution): number {
  const irreducible = Math.sqrt(0.5 * (1 + Math.sqrt(1 - distance(spin) ** 2)));
  const curved = new BinaryEquations({
    kind: "kerr-schild",
    holes: [{ centre: 0, spin, velocity, width: 1e12 }, null],
  });
  const exact = makeCurvedHole(makeHole(irreducible, spin, "horizon", 0), spin, curved, 0, 0);
  const guess = (r: number): Triple => [0.02 / r, 0, 0];
  const hole = { ...exact, size: 1.03, rotation: buildTriple((i) => 1.1 * exact.rotation[i]), guess };
  const layouts = [layOutPatch(0, false, 3.2, SEPARATION), layOutPatch(-SEPARATION, true, 1.3, SEPARATION)];
  const problem: Problem = {
    bodies: [hole, NOTHING],
    layouts,
    separation: SEPARATION,
    expansion: 0,
    angularVelocity: 1e-30,
    curved,
  };
  const relaxation = new Relaxation(problem, resolution);
  const start = relaxation.guess();
  relaxation.split(start).orbit.set(velocity, 1);
  const { orbit } = relaxation.split(start.slice());
  const improve = (state: Float64Array): Float64Array => {
    const image = new Float64Array(state.length);
    relaxation.step(state, image);
    relaxation.split(image).orbit.set(orbit);
    return image.map((value, n) => state[n] + 0.6 * (value - state[n]));
  };
  const state = fixedPoint(improve, start, { tolerance: 1e-10 });
  const request = {
    ...problem,
    unit: 1,
    stars: [undefined, undefined],
    restMass: 1,
    levels: [resolution, resolution],
    eased: () => problem,
  };
  const solved = measureBinary(request, [state, state]);
  const points = [2.1, 0, 0, -0.5, 2, 0.4, 0.3, -0.7, -2.2, 3, 3, 1, -8, 2, 2, 20, -30, 10];
  const truth = kerr({ dimensionlessSpin: spin, velocity }).sample(points);
  return maxAbs(solved.sample(points).map((value, n) => value - truth[n]));
}

function fastPair(spins: readonly Triple[], resolution: number): BinaryOptions {
  const [first, second] = spins.map((spin) => ({ mass: 0.5, spin }));
  return { bodies: [first, second], separation: 10, background: "kerr-schild", resolution };
}

function highSpins(): Comparison[] {
  const aligned: Triple = [0, 0, 0.95];
  const pairs = [1, 2, 3, 4].map((resolution) => solveBinary(fastPair([aligned, aligned], resolution)));
  const constraints = pairs
    .map((pair) => constraintNorms(pair, { order: 8 }))
    .map(({ hamiltonian, momentum }) => Math.hypot(hamiltonian, momentum));
  const tilted = solveBinary(
    fastPair(
      [
        [0.7, 0, 0.7],
        [0, -0.99, 0],
      ],
      2,
    ),
  );
  const spinOf = (pair: typeof tilted, k: number): number | undefined =>
    findHorizon(pair, pair.bodies[k])?.dimensionlessSpin;
  return [
    // A fourth order would gain 2.6, 2.2 and 1.9 in these steps.
    ...[1, 2, 3].map((k) =>
      near(
        1 / 3,
        `spins of 0.95: constraints at resolution ${k + 1}, over those at ${k}`,
        0,
        constraints[k] / constraints[k - 1],
      ),
    ),
    near(1e-3, "spins of 0.95: J/M² by the horizon finder", 0.95, spinOf(pairs[1], 0)),
    within(
      1e-4,
      "spins of 0.95: J, beside that at infinity",
      admIntegrals(pairs[1]).angularMomentum[2],
      pairs[1].angularMomentum,
    ),
    near(1e-3, "a spin of 0.99 at 45°, by the horizon finder", Math.hypot(0.7, 0.7), spinOf(tilted, 0)),
    near(1e-3, "a spin of 0.99 in the plane of the orbit", 0.99, spinOf(tilted, 1)),
  ];
}

function besideFlat(): Comparison[] {
  const pair = { bodies: [{ mass: 0.5 }, { mass: 0.5 }], separation: 20 } as const;
  const flat = solveBinary(pair);
  return (["kerr-schild", "post-newtonian"] as const).flatMap((background) => {
    const curved = solveBinary({ ...pair, background });
    const { hamiltonian, momentum } = constraintNorms(curved);
    return [
      within(
        1e-2,
        `${background}, 20 M apart: J, beside the flat background's`,
        flat.angularMomentum,
        curved.angularMomentum,
      ),
      within(1e-3, `${background}: Komar mass, beside the ADM mass`, curved.admMass, curved.komarMass),
      near(5e-4, `${background}: constraints`, 0, Math.hypot(hamiltonian, momentum)),
    ];
  });
}

export const SOURCES: readonly Source[] = [
  {
    citation: "Kerr 1963: one boosted hole, by the solver of binaries",
    kind: "exact",
    slow: true,
    compare: () => [
      near(
        1e-7,
        "J/M² = 0.9 at 0.3 c: largest error of a field",
        0,
        boostedKerrError([0.3, 0.3, 0.794], [0.1, 0.28, 0], [8, 20, 40]),
      ),
    ],
  },
  {
    citation: "Hartle beside itself: superposed Kerr–Schild holes",
    kind: "self-consistency",
    slow: true,
    long: true,
    compare: highSpins,
  },
  {
    citation: "Hartle beside itself: holes without spin on each background",
    kind: "self-consistency",
    slow: true,
    compare: besideFlat,
  },
];
