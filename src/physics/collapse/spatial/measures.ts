/** What is read off a flow in two or three dimensions. */
import { ERG_PER_SECOND, LIGHT_KM_PER_SECOND, PER_KM2 } from "../../../core/units.js";
import { maxAbs } from "../../../numerics/dense.js";
import { sumAll } from "../../../numerics/weights.js";
import { inCgs, internalEnergyOf } from "../matter/matter.js";
import { KM_PER_MS, shockRadius } from "../measures.js";
import type { SpatialFlow } from "./flow.js";
import type { Ray } from "./grid.js";
import type { Horizon } from "./horizon.js";
import { STRAINS } from "./waves.js";

export const CM_PER_KM = 1e5;
const ERG_PER_KM = ERG_PER_SECOND / LIGHT_KM_PER_SECOND;

/** The mean over the rays that have a shock, and its least and largest radius. */
export function shockRadii({ grid }: SpatialFlow, least: number): Record<string, number> {
  const { fields, first, end, rays } = grid;
  const { ur: u, p, rho, r, psi } = fields;
  const radii = rays.map(({ offset }) => shockRadius({ u, p, rho, r, psi }, offset + first, offset + end, least));
  const shares = rays.map(({ share }, k) => (radii[k] > 0 ? share : 0));
  const found = radii.filter((radius) => radius > 0);
  return {
    shockRadius: sumAll(shares.map((share, k) => share * radii[k])) / sumAll(shares) || 0,
    leastShockRadius: found.length > 0 ? Math.min(...found) : 0,
    largestShockRadius: maxAbs(found),
  };
}

/** The columns that such a flow adds to the series, beside those of its accounts. */
export function spatialSeries(flow: SpatialFlow, horizon: Horizon | undefined): Record<string, number> {
  const { grid, waves } = flow;
  const { rho, D, uθ, perVolume } = grid.fields;
  const { first, end } = grid;
  let densest = 0;
  let kinetic = 0;
  for (const { offset } of grid.rays)
    for (let i = offset + first; i < offset + end; i++) {
      densest = Math.max(densest, rho[i]);
      kinetic += (2 * Math.PI * D[i] * uθ[i] * uθ[i]) / perVolume[i];
    }
  const strains = STRAINS.slice(0, grid.angles.azimuthal > 1 ? 3 : 1).map((name, k) => [
    name,
    CM_PER_KM * waves.strains[k],
  ]);
  return {
    maximumDensity: inCgs(flow.matter, densest),
    horizonSpin: horizon ? horizon.angularMomentum / horizon.mass ** 2 : 0,
    polarKineticEnergy: ERG_PER_KM * kinetic,
    ...Object.fromEntries(strains),
  };
}

/** A row for each cell, with the radius running fastest, then θ, then φ. Velocities are orthonormal. */
export function spatialSnapshot(flow: SpatialFlow, hasElectrons: boolean): Record<string, Float64Array> {
  const { grid, gridClosure, matter, time } = flow;
  const { first, end, rays } = grid;
  const { r, psi, rho, ur, uθ, uφ, W, p, eps, Y, K, lapse } = grid.fields;
  const columns: Record<string, (i: number, ray: Ray) => number> = {
    time: () => time / KM_PER_MS,
    radius: (i) => r[i] * psi[i] ** 2,
    isotropicRadius: (i) => r[i],
    polarAngle: (_, { theta }) => theta,
    ...(grid.angles.azimuthal > 1 && { azimuth: (_, { phi }) => phi }),
    density: (i) => inCgs(matter, rho[i]),
    velocity: (i) => ur[i] / W[i],
    polarVelocity: (i) => uθ[i] / W[i],
    azimuthalVelocity: (i) => uφ[i] / W[i],
    pressure: (i) => p[i] * PER_KM2,
    internalEnergy: (i) => internalEnergyOf(matter, eps[i]),
    temperature: (i) => gridClosure.thermalStateAt(i).temperature,
    ...(hasElectrons && { electronFraction: (i) => Y[i] }),
    ...(matter.hasComposition && { entropy: (i) => K[i] }),
    psi: (i) => psi[i],
    lapse: (i) => lapse[i],
  };
  const fill = (valueAt: (typeof columns)[string]): Float64Array => {
    const column = new Float64Array(rays.length * (end - first));
    let row = 0;
    for (const ray of rays) for (let i = first; i < end; i++) column[row++] = valueAt(ray.offset + i, ray);
    return column;
  };
  return Object.fromEntries(Object.entries(columns).map(([key, valueAt]) => [key, fill(valueAt)]));
}
