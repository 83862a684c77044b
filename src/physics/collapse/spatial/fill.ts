/** The start of a flow in two or three dimensions. */
import { maxAbs } from "../../../numerics/dense.js";
import { angularSteps } from "../../../numerics/finite-volume/harmonics.js";
import { sampleCells } from "../../../numerics/finite-volume/sampling.js";
import type { Profile } from "../flow.js";
import { approach, firstState, settle } from "../settling.js";
import type { SpatialFlow } from "./flow.js";
import { SPINS } from "./grid.js";

/** Matter with an axis of symmetry, along the ray at an angle from that. `spin` is W v_φ over the distance from the axis. */
export type MeridionalProfile = (theta: number) => (r: number) => ReturnType<Profile> & { readonly spin?: number };
/** A factor on the rest mass of the cell that has these indices and this place. */
export type Ripple = (ray: number, cell: number, r: number, theta: number, phi: number) => number;

/** Within a cell, for its means. */
const POLAR_SAMPLES = 3;

/** The rest mass and the velocity of each cell are those of the profile, and its energy and the metric are made to agree with them. */
export function fillSpace(
  flow: SpatialFlow,
  atmosphere: number,
  profile: MeridionalProfile,
  ripple: Ripple = () => 1,
): string | undefined {
  const { grid, cells } = flow;
  const { first, end } = cells;
  const { face, r } = cells.fields;
  const { D, K, Y, psi, arm, isAdiabatic } = grid.fields;
  const own = grid.work.arrays(grid.length, "ur", "uφ", "entropy", "fraction", "guess");
  const [polarStep] = angularSteps(grid.angles);
  const density = ({ rho }: ReturnType<Profile>): number => Math.max(rho, atmosphere);
  grid.first = first;
  for (let j = 0; j < grid.angles.polar; j++) {
    const thetas = Array.from({ length: POLAR_SAMPLES }, (_, k) => (j + (k + 0.5) / POLAR_SAMPLES) * polarStep);
    const along = thetas.map(profile);
    const samples = along.map((each) =>
      sampleCells(face.subarray(first, end + 1), each, (value, place) => place * place * density(value)),
    );
    const sines = thetas.map(Math.sin);
    const ring = [...grid.rays.entries()].filter(([, { polar }]) => polar === j);
    for (let i = first; i < end; i++) {
      let mass = 0;
      let volume = 0;
      let turning = 0;
      for (const [n, sine] of sines.entries())
        for (const { place, value, weight } of samples[n][i - first]) {
          const { u, spin = 0 } = value;
          const share = weight * place * place * sine;
          const held = share * density(value) * Math.sqrt(1 + u * u + (spin * place * sine) ** 2) * value.psi ** 6;
          mass += held;
          turning += held * spin;
          volume += share;
        }
      const middle = along[POLAR_SAMPLES >> 1](r[i]);
      for (const [index, { offset, theta, phi }] of ring) {
        D[offset + i] = (mass / volume) * ripple(index, i, r[i], theta, phi);
        psi[offset + i] = middle.psi;
        own.ur[offset + i] = middle.u;
        own.uφ[offset + i] = (turning / mass) * arm[offset + i];
        own.entropy[offset + i] = middle.K;
        own.fraction[offset + i] = middle.Y;
      }
    }
  }
  own.guess.set(psi);
  flow.average("psi");
  const setState = firstState(grid, flow.gridClosure, own);
  const unsettled = settle(() => {
    K.set(own.entropy);
    Y.set(own.fraction);
    grid.fields.Sθ.fill(0);
    for (const { offset } of grid.rays) setState(offset + first, offset + end);
    const fault = flow.evaluate();
    if (fault) return fault;
    // The recovery has changed the energy with ψ. That change is spherical, and must not be taken for a departure from the mean.
    flow.average("tau");
    flow.solveGravity();
    return maxAbs(grid.rays.map(({ offset }) => approach(own.guess, psi, offset + first, offset + end)));
  });
  if (unsettled) return unsettled;
  isAdiabatic.fill(0);
  const fault = flow.openAccounts();
  flow.average("records");
  flow.waves.observe(0);
  grid.state.totals[SPINS.lostSpin] = 0;
  return fault;
}
