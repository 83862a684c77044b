/** The functions of radius inside one star. */

import { ConvergenceError } from "../../core/errors.js";
import type { Eos } from "../eos/eos.js";
import type { Jump } from "../eos/segments.js";
import { WITH_INTERIOR } from "./equations.js";
import { starKernel } from "./kernel/stars.js";
import type { StarState } from "./kernel/state.js";
import { equationsFor, OBSERVABLES } from "./observables.js";
import { LENGTH_KM, LENGTH_SECONDS, LENGTH_SOLAR, MATCHED, matchSurface, SLOT } from "./surface.js";

/**
 * The sixteen functions, in the notation of Hartle (1967), from near the centre to the surface. A phase
 * transition has two rows at one radius. Those of second order are per Ω², with Ω in rad/s.
 */
export interface Interior {
  /** km */
  radius: Float64Array;
  /** MeV/fm³ */
  pressure: Float64Array;
  /** MeV/fm³ */
  energyDensity: Float64Array;
  /** Of baryons, MeV */
  chemicalPotential: Float64Array;
  /** fm⁻³ */
  baryonDensity: Float64Array;
  /** The enclosed mass, M☉ */
  mass: Float64Array;
  /** g_tt = −e^ν */
  nu: Float64Array;
  /** ϖ/Ω: the angular velocity of the fluid relative to local inertial frames */
  omegaBar: Float64Array;
  /** rH′/H of the tidal perturbation */
  y: Float64Array;
  /** s² */
  h2: Float64Array;
  /** s² */
  k2: Float64Array;
  /** M☉ s² */
  m2: Float64Array;
  /** km s² */
  xi2: Float64Array;
  /** M☉ s² */
  m0: Float64Array;
  /** km s² */
  xi0: Float64Array;
  /** s² */
  h0: Float64Array;
}

/** Gives about 700 rows, and errors below the smallest tolerance. */
const STEP = 0.0075;
/** Rows closer to the centre than this part of the radius still show the error of the series. */
const INNERMOST = 4e-3;
const GROUPS = equationsFor(OBSERVABLES) | WITH_INTERIOR;

/** Every transition, and nodes that close in on the surface, where the density falls by many decades. */
function forcedNodes(eos: Eos, centre: number): Jump[] {
  const enthalpies = eos.jumps.map(({ enthalpy }) => enthalpy);
  for (let h = 0.01 * centre; h > 1e-7 * centre; h *= 0.85) enthalpies.push(h);
  return enthalpies.sort((a, b) => a - b).map((enthalpy) => ({ enthalpy, size: Number.POSITIVE_INFINITY }));
}

export function solveInterior(eos: Eos, centralEnthalpy: number): Interior {
  eos.requireOrdinary("the interior");
  const matter = {
    segments: eos.segments,
    surfacePressure: eos.surfacePressure,
    jumps: forcedNodes(eos, centralEnthalpy),
  };
  const traced = starKernel(matter).trace(centralEnthalpy, STEP, GROUPS);
  const matched = new Float64Array(MATCHED.length);
  if (traced) matchSurface(traced.surface, GROUPS, eos.surface, matched);
  if (!traced || !matched.every(Number.isFinite)) {
    throw new ConvergenceError("the interior of the star could not be resolved. Try a higher central density.");
  }
  const { nodes, surface: outer } = traced;

  /** s = p0 − c, which differs from −h0 by a constant. */
  const potential = (v: StarState, p: number): number =>
    (v.chi * v.x * (v.w + p)) / (1 - 2 * v.w * v.x) - (v.x * v.a ** 2) / 3;
  const h0Constant = matched[SLOT.h0] + potential(outer, eos.surfacePressure);
  const amplitude = (matched[SLOT.h2] / outer.x - outer.particular) / outer.homogeneous;
  const surfaceNu = Math.log1p(-2 * outer.w * outer.x);
  const perOmegaSquared = (LENGTH_SECONDS / matched[SLOT.omega]) ** 2;

  const row = (v: StarState, h: number, p: number, e: number): Record<keyof Interior, number> => {
    const x = v.x;
    const r = Math.sqrt(x);
    const f = 1 - 2 * v.w * x;
    const g = v.w + p;
    const nu = surfaceNu - 2 * h;
    const h2 = x * (v.particular + amplitude * v.homogeneous);
    const source = x * x * ((f * x * v.b ** 2) / 6 + (2 / 3) * (e + p) * v.a ** 2);
    return {
      radius: r * LENGTH_KM,
      pressure: p,
      energyDensity: e,
      chemicalPotential: eos.chemicalPotential(h),
      baryonDensity: (e + p) / eos.chemicalPotential(h),
      mass: v.w * x * r * LENGTH_SOLAR,
      nu,
      omegaBar: (v.a * Math.exp(0.5 * nu)) / matched[SLOT.omega],
      y: (e + p - 2 * (v.w + v.z)) / g - (2 * x * g) / f,
      h2: h2 * perOmegaSquared,
      k2: (v.u * x * x + (v.z * x - 1) * h2) * perOmegaSquared,
      m2: r * f * (source - h2) * perOmegaSquared * LENGTH_SOLAR,
      xi2: ((-(h2 + (x * v.a ** 2) / 3) * f) / (r * g)) * perOmegaSquared * LENGTH_KM,
      m0: x * r * (v.mu - e * v.chi) * perOmegaSquared * LENGTH_SOLAR,
      xi0: v.chi * r * perOmegaSquared * LENGTH_KM,
      h0: (h0Constant - potential(v, p)) * perOmegaSquared,
    };
  };

  const rows: Record<keyof Interior, number>[] = [];
  for (const { enthalpy: h, state: v } of nodes) {
    if (v.x < INNERMOST ** 2 * outer.x) continue;
    const p = eos.pressure(h);
    const e = eos.energyDensity(h);
    const jump = eos.jumps.find(({ enthalpy }) => enthalpy === h);
    if (jump) rows.push(row(v, h, p, e + jump.size));
    rows.push(row(v, h, p, e));
  }
  const keys = Object.keys(rows[0]) as (keyof Interior)[];
  return Object.fromEntries(
    keys.map((key) => [key, Float64Array.from(rows, (values) => values[key])]),
  ) as unknown as Interior;
}
