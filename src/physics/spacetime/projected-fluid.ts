/**
 * The matter of a star on its grid, where a phase may have a domain of its own.
 *
 * Within a phase the density still has kinks, as at the edge of the crust, which its values at the nodes would
 * place badly. So it is computed on a finer set of points and projected onto the domain's polynomials.
 */

import { clamp } from "../../core/numbers.js";
import { ATOMIC_MASS_UNIT, PER_KM2 } from "../../core/units.js";
import { temporary } from "../../numerics/scratch.js";
import type { Grid } from "../../numerics/spectral/grid.js";
import { countFinePoints, fromFinePoints, toFinePoints } from "../../numerics/spectral/oversampling.js";
import type { Eos } from "../eos/eos.js";
import type { Jump } from "../eos/segments.js";
import { derivative, ENTHALPY_DENSITY, PRESSURE, segmentAt, segmentCount, segmentStart } from "../eos/segments.js";

/** A jump of less than this part of the central density is left to the fine points. */
const NOTABLE_JUMP = 2e-3;
const MOST_JUMPS = 4;
/** A core whose enthalpy spans less than this part of the star's holds too little to matter. */
const SMALLEST_CORE = 1e-5;

function notableJumps(eos: Eos, centralEnthalpy: number): Jump[] {
  const least = NOTABLE_JUMP * eos.energyDensity(centralEnthalpy);
  return eos.jumps.filter(({ size }) => size > least);
}

/** The enthalpies at which the domains of a star end, falling to 0 at its surface. A phase that may be a ring has no domain. */
export function phaseEnds(eos: Eos, centralEnthalpy: number, mayBeRing = false): number[] {
  if (mayBeRing) return [0];
  const jumps = notableJumps(eos, centralEnthalpy)
    .filter(({ enthalpy: h }) => h < centralEnthalpy * (1 - SMALLEST_CORE) && h > 1e-3 * centralEnthalpy)
    .sort((a, b) => b.size - a.size)
    .slice(0, MOST_JUMPS);
  return [...jumps.map(({ enthalpy }) => enthalpy).sort((a, b) => b - a), 0];
}

/** In km⁻², and 0 outside the star. */
export interface ProjectedFluid {
  /** Above that of the surface, since no equilibrium has a pressure at its edge. */
  readonly pressure: Float64Array;
  /** ε + p */
  readonly inertia: Float64Array;
  /** The baryon density times the atomic mass unit, if it was asked for. */
  readonly restMass: Float64Array | undefined;
}

/**
 * Along a ray, each fine point stands for the stretch halfway to its neighbours. The one whose stretch holds a jump
 * gets its share of each phase, so that the mass changes smoothly as the jump moves.
 */
function placeJump({ enthalpy, size }: Jump, enthalpies: Float64Array, inertia: Float64Array): void {
  for (let k = 0; k + 1 < enthalpies.length; k++) {
    if (enthalpies[k] > enthalpy === enthalpies[k + 1] > enthalpy) continue;
    const [dense, light] = enthalpies[k] > enthalpy ? [k, k + 1] : [k + 1, k];
    const pastHalfway = (enthalpies[dense] - enthalpy) / (enthalpies[dense] - enthalpies[light]) - 0.5;
    inertia[pastHalfway > 0 ? light : dense] += (pastHalfway * size) / PER_KM2;
  }
}

/** A derivative of the segments, in km⁻², at each of some enthalpies. Neighbours mostly share their segment. */
function evaluateSegments(segments: Float64Array, order: number, enthalpies: Float64Array): Float64Array {
  const values = temporary(enthalpies.length);
  const last = segmentCount(segments) - 1;
  let segment = 0;
  for (let n = 0; n < values.length; n++) {
    const h = enthalpies[n];
    if (h <= segmentStart(segments, segment) || (segment < last && segmentStart(segments, segment + 1) < h))
      segment = segmentAt(segments, h);
    values[n] = derivative(segments, segment, h - segmentStart(segments, segment), order) / PER_KM2;
  }
  return values;
}

function clampAll(values: Float64Array, low: number, high: number): void {
  for (let n = 0; n < values.length; n++) values[n] = clamp(values[n], low, high);
}

/** The enthalpy and ε + p at the fine points. Where the enthalpy strays from the phase of its domain, it is held at that phase's end. */
function fineFluid(
  eos: Eos,
  ends: readonly number[],
  grid: Grid,
  enthalpy: Float64Array,
): { fine: Float64Array; inertia: Float64Array } {
  const fine = toFinePoints(grid, enthalpy);
  const notable = notableJumps(eos, clamp(fine[0] || 0, 0, eos.maximumEnthalpy));
  const inner = ends.map((end, d) => notable.filter(({ enthalpy: h }) => h > end && (d === 0 || h < ends[d - 1])));
  const forEachStretch = (act: (domain: number, first: number, end: number) => void): void => {
    for (let first = 0, k = 0; k < grid.sphere.size * ends.length; k++) {
      const end = first + countFinePoints(grid.domains[k % ends.length]);
      act(k % ends.length, first, end);
      first = end;
    }
  };
  forEachStretch((d, first, end) =>
    clampAll(fine.subarray(first, end), ends[d] * (1 + 1e-14), d === 0 ? eos.maximumEnthalpy : ends[d - 1]),
  );
  const inertia = evaluateSegments(eos.segments, ENTHALPY_DENSITY, fine);
  forEachStretch((d, first, end) => {
    for (const jump of inner[d]) placeJump(jump, fine.subarray(first, end), inertia.subarray(first, end));
  });
  return { fine, inertia };
}

function restMassOf(eos: Eos, enthalpy: Float64Array, inertia: Float64Array): Float64Array {
  const perPotential = ATOMIC_MASS_UNIT / eos.surface.chemicalPotential;
  const restMass = temporary(inertia.length);
  for (let n = 0; n < restMass.length; n++) restMass[n] = inertia[n] * perPotential * Math.exp(-enthalpy[n]);
  return restMass;
}

/** `enthalpy` is needed inside the star only. */
export function projectFluid(
  eos: Eos,
  ends: readonly number[],
  grid: Grid,
  enthalpy: Float64Array,
  { withBaryons = false, keptPart = 1 }: { withBaryons?: boolean; keptPart?: number } = {},
): ProjectedFluid {
  const { fine, inertia } = fineFluid(eos, ends, grid, enthalpy);
  const projected = (values: Float64Array): Float64Array => fromFinePoints(grid, values, keptPart);
  return {
    pressure: projected(evaluateSegments(eos.segments, PRESSURE, fine)),
    inertia: projected(inertia),
    restMass: withBaryons ? projected(restMassOf(eos, fine, inertia)) : undefined,
  };
}

/** Its `restMass` alone, for a star of one domain. */
export function projectRestMass(eos: Eos, grid: Grid, enthalpy: Float64Array, keptPart: number): Float64Array {
  const { fine, inertia } = fineFluid(eos, [0], grid, enthalpy);
  return fromFinePoints(grid, restMassOf(eos, fine, inertia), keptPart);
}
