/**
 * A stationary star, or a guess at one. In quasi-isotropic coordinates its metric is
 *
 *   ds² = −N²dt² + A²(dr² + r²dθ²) + B²ϖ²(dφ − ω dt)², with ϖ = r sin θ.
 *
 * In the Dirac gauge, A² is only the element of area of the meridian. Lengths and times are in units of the coordinate radius of the pole.
 */

import { memoised } from "../../core/memo.js";
import { dotAt } from "../../numerics/dense.js";
import { temporaries } from "../../numerics/scratch.js";
import { makeDomain, type Parity } from "../../numerics/spectral/domain.js";
import { Grid } from "../../numerics/spectral/grid.js";
import { Space } from "../../numerics/spectral/space.js";
import { makeSphere } from "../../numerics/spectral/sphere.js";
import type { Eos } from "../eos/eos.js";
import { centrifugalPotential, type Flow, fluidSpeed } from "./flow.js";

/** A potential that has a dimension obeys Poisson's equation in that many. Its theory computes any other directly. */
interface Unknown {
  readonly dimension?: number;
  /** Under z → −z. The default is 1. */
  readonly parity?: Parity;
}

const inDimensions = (...dimensions: number[]): Unknown[] =>
  dimensions.map((dimension) => (dimension > 0 ? { dimension } : {}));

/** The first four potentials are always ν = ln N, ω, NB − 1 and ln NA. Each theory's file tells the rest. */
const UNKNOWNS = {
  qi: inDimensions(3, 5, 4, 2),
  magnetised: inDimensions(3, 5, 4, 2, 5, 0),
  xcfc: inDimensions(3, 5, 0, 3, 5),
  fcf: [...inDimensions(3, 5, 0, 0, 3, 3, 7), { dimension: 5, parity: -1 }, { dimension: 3 }],
} as const satisfies Record<string, readonly Unknown[]>;

export type Theory = keyof typeof UNKNOWNS;

export function listUnknowns({ theory }: Pick<Configuration, "theory">): readonly Unknown[] {
  return UNKNOWNS[theory];
}

export interface Magnet {
  /** The current function f, over the amplitude. */
  readonly current: number;
  /** The true A_φ/ϖ² at the centre. */
  readonly amplitude: number;
}

/** What the Lorentz force adds to the enthalpy, where a = A_φ/ϖ² has this scaled value. */
export function magneticPotential({ magnet }: Configuration, a: number, distance: number): number {
  return magnet ? magnet.current * a * (magnet.amplitude * distance) ** 2 : 0;
}

export interface Configuration extends Flow {
  readonly eos: Eos;
  readonly centralEnthalpy: number;
  /** If the star is chosen by its greatest enthalpy, which may lie off the centre. */
  readonly peakEnthalpy?: number | undefined;
  /** The enthalpy on each surface of the space. */
  readonly ends: readonly number[];
  readonly space: Space;
  readonly theory: Theory;
  readonly potentials: readonly Float64Array[];
  readonly magnet?: Magnet | undefined;
  /** The unit of length, in km. */
  readonly unit: number;
}

/** A copy with some changes. Unlike a spread it always gives objects of one shape, so that a loop over them stays compiled. */
export function changed(star: Configuration, changes: Partial<Configuration>): Configuration {
  return {
    eos: changes.eos ?? star.eos,
    centralEnthalpy: changes.centralEnthalpy ?? star.centralEnthalpy,
    peakEnthalpy: changes.peakEnthalpy ?? star.peakEnthalpy,
    ends: changes.ends ?? star.ends,
    space: changes.space ?? star.space,
    theory: changes.theory ?? star.theory,
    potentials: changes.potentials ?? star.potentials,
    magnet: changes.magnet ?? star.magnet,
    unit: changes.unit ?? star.unit,
    spin: changes.spin ?? star.spin,
    shear: changes.shear ?? star.shear,
    law: changes.law ?? star.law,
    equatorialMomentum: changes.equatorialMomentum ?? star.equatorialMomentum,
  };
}

/** The one that stays fixed while it relaxes. */
export function chosenEnthalpy({ centralEnthalpy, peakEnthalpy }: Configuration): number {
  return peakEnthalpy ?? centralEnthalpy;
}

export interface Resolution {
  /** Nodes in each domain of the star, outside it, and from the pole to the equator. */
  readonly inside: number;
  readonly outside: number;
  readonly polar: number;
}

export function gridFor(phases: number, { inside, outside, polar }: Resolution): Grid {
  const within = Array.from({ length: phases }, (_, d) => makeDomain(d === 0 ? "nucleus" : "shell", inside));
  return new Grid([...within, makeDomain("exterior", outside)], makeSphere(polar, 1, true));
}

export function atResolution(star: Configuration, resolution: Resolution): Configuration {
  const grid = gridFor(star.ends.length, resolution);
  const even = star.space.grid.resampler(grid, 1);
  const potentials = listUnknowns(star).map(({ parity }, k) =>
    (parity === -1 ? star.space.grid.resampler(grid, parity) : even).field(star.potentials[k]),
  );
  return { ...star, space: new Space(grid, star.space.surfaces.map(even.surface)), potentials };
}

const rowAtOrigin = memoised((count: number) => makeDomain("nucleus", count).at(0, 1));

export function centralValue({ domains, sphere, width }: Grid, field: Float64Array): number {
  const row = rowAtOrigin(domains[0].nodes.length);
  const weights = sphere.weights(3);
  let sum = 0;
  for (let a = 0; a < weights.length; a++) sum += weights[a] * dotAt(row, field, a * width);
  return sum / (4 * Math.PI);
}

/** The constant of the first integral of the flow, which is ν on the surface at the pole. */
export function polarLevel({ centralEnthalpy, space, potentials }: Configuration): number {
  return centralEnthalpy + centralValue(space.grid, potentials[0]);
}

/** At each node. The speed and the enthalpy are 0 outside the star. */
export interface Kinematics {
  readonly lapse: Float64Array;
  /** Bϖ/N */
  readonly arm: Float64Array;
  readonly speed: Float64Array;
  readonly enthalpy: Float64Array;
}

export function computeKinematics(star: Configuration): Kinematics {
  const { grid, radius } = star.space;
  const [nu, omega, excess] = star.potentials;
  const [lapse, arm, speed, enthalpy] = temporaries(4, grid.size).map((array) => array.fill(0));
  const constant = polarLevel(star);
  const inside = grid.starts[star.ends.length];
  for (let a = 0, n = 0; a < grid.sphere.size; a++) {
    const sine = grid.sphere.sines[a];
    for (let i = 0; i < grid.width; i++, n++) {
      lapse[n] = Math.exp(nu[n]);
      arm[n] = ((1 + excess[n]) * radius[n] * sine) / (lapse[n] * lapse[n]);
      if (i >= inside) continue;
      speed[n] = fluidSpeed(star, arm[n], omega[n]);
      enthalpy[n] = constant - nu[n] + centrifugalPotential(star, arm[n], speed[n]);
      if (star.magnet) enthalpy[n] += magneticPotential(star, star.potentials[4][n], radius[n] * sine);
    }
  }
  return { lapse, arm, speed, enthalpy };
}
