/**
 * The fluid in finite volumes, in one, two or three dimensions: parabolas of third order that are limited except at smooth
 * extrema, and the HLLE flux. The momenta are covariant. That along φ has no source about an axis of symmetry, so angular
 * momentum is conserved to rounding there.
 */

import { define, formula, type Loop, load, type Names, parsePass } from "../../numerics/compiler/index.js";
import { ConservationLaw, type System } from "../../numerics/finite-volume/conservation-law.js";
import { BOUNDED_PARABOLA, PARABOLA, POSITIVE_PARABOLA } from "../../numerics/finite-volume/reconstruction.js";
import { hlle, type Values } from "../../numerics/finite-volume/riemann.js";
import { type Cells, CONSERVED, GHOSTS } from "./cells.js";
import { fluidAlong, sourcesOf } from "./hydrodynamics.js";
import { sphericalMetric } from "./metric.js";

/** A direction of a grid. */
export interface Axis {
  readonly stride: number;
  /** On its faces: their `area`, `radius` and `distance` from the axis, and `psi`, `lapse` and the orthonormal `shift` through them. */
  readonly face: Names;
  /** In the cells, as `sourcesOf` needs them. Those that are left out are 0. */
  readonly slopes: Values;
}

export interface Mesh {
  readonly conserved: readonly string[];
  readonly fields: Readonly<Record<"rho" | "p" | "e" | "Y" | "K" | "sound", Float64Array>>;
  /** ur/r, uθ/r, and uφ over the distance from the axis. Reconstructing these keeps the first cells of second order. */
  readonly homology: Readonly<Record<string, Float64Array>>;
  /** All that the sources read in a cell. */
  readonly cell: Names;
  readonly axes: readonly Axis[];
}

export interface FluxOptions {
  /** Without electrons, their fraction is not reconstructed. */
  readonly hasElectrons: boolean;
  readonly isCore: boolean;
}

/** Fluxes and sources divide only by lengths, the metric, Lorentz factors and the spread of the waves, which has a floor. */
export const MODERATE = { isModerate: true } as const;

const NO_SLOPES = { lapse: 0, psi: 0, βr: 0, βθ: 0, βφ: 0, radiation: 0 };
/** What a spherical flow lacks. */
const SPHERICAL = { uθ: 0, uφ: 0, Sθ: 0, Sφ: 0, Arr: 0, Aθθ: 0, Arθ: 0, Arφ: 0, Aθφ: 0, cotangent: 0, arm: 1 };

const FACE = `
  b = shift * psi^2 / lapse; weight = area * lapse * psi^4
  scaleR = psi^2; scaleθ = psi^2 * radius; scaleφ = psi^2 * distance`;
const SIDE = `
  ur = radius * homologyR; uθ = radius * homologyθ; uφ = distance * homologyφ; W = sqrt(1 + ur^2 + uθ^2 + uφ^2)`;
/** Electrons and entropy go with the baryons. `push` is the flux of momentum that a unit of pressure gives. */
const FLUXES = `
  FD = weight * F.D; Ftau = weight * F.tau
  FS = weight * scaleR * F.S; FSθ = weight * scaleθ * F.Sθ; FSφ = weight * scaleφ * F.Sφ
  FDY = FD * (FD > 0 ? left.Y : right.Y); FDK = FD * (FD > 0 ? left.K : right.K)
  push = weight * scale; speed = fastest * lapse / psi^2`;

/**
 * The work of gravity from the energy that passes the radial faces of a cell. It conserves the ADM mass as the fluxes move energy
 * and momentum, their viscous part included. That from the cell's momentum leaves a cold surface as cold as it is while its mass diffuses.
 */
const WORK_OF_FACES = `
  lifted = (FD + Ftau) * (lapseFace - lapse) - (FD[1] + Ftau[1]) * (lapseFace[1] - lapse)
  shift = (shiftFace + shiftFace[1]) / 2; tension = (FS + FS[1] - p * (push + push[1])) / 2 * perVolume
  viscous = (tension + (shift * S - lapse * psi6 * (rho + e + p) * ur^2) * perWidth) * (shiftFace[1] - shiftFace)
  work = (lifted * perVolume + viscous - shift * (D + tau) * lapseSlope) / lapse`;

function fluxesThrough(face: Names, axis: number, left: Values, right: Values): Values {
  const metric = define(FACE, face);
  const stateOf = (side: Values): Values => ({
    ...side,
    ...define(SIDE, { ...face, homologyθ: 0, homologyφ: 0, ...side }),
  });
  const { flux: F, speed: fastest } = hlle(fluidAlong(axis, metric.b), stateOf(left), stateOf(right));
  const scale = [metric.scaleR, metric.scaleθ, metric.scaleφ][axis];
  return define(FLUXES, { ...face, ...metric, F, fastest, scale, left, right });
}

export function fluidSystem(mesh: Mesh, { hasElectrons, isCore }: FluxOptions): System {
  const { conserved, fields, homology, axes } = mesh;
  const cell = { ...SPHERICAL, ...mesh.cell };
  const slopes = [0, 1, 2].map((d) => ({ ...NO_SLOPES, ...axes[d]?.slopes }));
  return {
    conserved,
    primitives: {
      rho: [fields.rho, POSITIVE_PARABOLA],
      p: [fields.p, POSITIVE_PARABOLA],
      e: [fields.e, PARABOLA],
      Y: hasElectrons ? [fields.Y, BOUNDED_PARABOLA] : [fields.Y],
      K: [fields.K],
      sound: [fields.sound],
      ...Object.fromEntries(Object.entries(homology).map(([name, values]) => [name, [values, PARABOLA]])),
    },
    directions: axes.map(({ stride, face }, d) => ({
      stride,
      fluxes: (left, right) => fluxesThrough(face, d, left, right),
    })),
    sources(faces) {
      const Q = sourcesOf(cell, slopes);
      const { work } = isCore ? define(WORK_OF_FACES, { ...cell, ...faces[0] }) : Q;
      // Taken from the faces, the pressure of even matter cancels its own flux.
      const [S, Sθ, Sφ] = axes.map(({ stride }, d) => {
        const names = { ...cell, ...faces[d], stride, force: [Q.forceR, Q.forceθ, Q.forceφ][d] };
        return define("source = p * (push[stride] - push) * perVolume + force", names).source;
      });
      return { S, Sθ, Sφ, tau: formula`${Q.heating} + ${work}` };
    },
  };
}

/** Continues some fields by three cells at both ends of a ray: as they end, or at the centre as in a mirror. */
export function fillRadialGhosts(
  fields: readonly Float64Array[],
  first: number,
  end: number,
  isCentre: boolean,
  isFed = false,
): void {
  for (const f of fields)
    for (let k = 0; k < 3; k++) {
      f[first - 1 - k] = f[isCentre ? first + k : first];
      if (!isFed) f[end + k] = f[end - 1];
    }
}

/** Wv in a ghost cell behind the excision surface. The fastest infall of four cells goes on freely (Sykes et al. 2023, section IV.1). */
export function freeFall(u: Float64Array, r: Float64Array, first: number, ghost: number): number {
  return Math.min(u[first], u[first + 1], u[first + 2], u[first + 3]) * Math.sqrt(r[first] / r[ghost]);
}

/** Those of a spherical flow. */
export class Fluxes {
  /** Through each face, per steradian; and the coordinate speed of the fastest wave there. */
  readonly faces: Readonly<Record<`F${(typeof CONSERVED)[number]}` | "speed", Float64Array>>;
  readonly #cells: Cells;
  readonly #findRates: Loop;
  readonly #copied: readonly Float64Array[];

  constructor(cells: Cells, options: FluxOptions) {
    const { work, length, fields } = cells;
    const { area, lever, psiFace, lapseFace, shiftFace, perWidth } = fields;
    const homology = work.arrays(length, "homologyR");
    const metric = sphericalMetric(cells);
    const βr = formula`(${load(shiftFace, 1)} - ${load(shiftFace)}) * ${load(perWidth)}`;
    const radial = {
      stride: 1,
      face: { area, radius: lever, distance: 0, psi: psiFace, lapse: lapseFace, shift: shiftFace },
      slopes: { lapse: metric.lapseSlope, psi: metric.psiSlope, βr },
    };
    const cell = { ...fields, ...metric, ur: fields.u };
    const system = fluidSystem({ conserved: CONSERVED, fields, homology, cell, axes: [radial] }, options);
    this.#cells = cells;
    const law = new ConservationLaw(work, system, fields);
    const divide = parsePass("homologyR = u / centroid", { ...fields, ...homology });
    this.faces = law.sweeps[0].faces as Fluxes["faces"];
    this.#findRates = work.kernel([{ ...divide, from: -GHOSTS, to: GHOSTS }, ...law.passes], MODERATE);
    this.#copied = [fields.rho, fields.p, fields.e, fields.Y, fields.K, fields.sound, fields.u];
  }

  #fillGhosts(): void {
    const { first, end, isExcised, layout, fields } = this.#cells;
    const { u, r } = fields;
    const isCentre = !isExcised && !layout.isPlanar;
    fillRadialGhosts(this.#copied, first, end, isCentre, layout.isFed);
    for (let i = first - 3; i < first; i++) {
      if (isCentre) u[i] = -u[i];
      if (isExcised) u[i] = freeFall(u, r, first, i);
    }
  }

  apply(): void {
    const { first, reach } = this.#cells;
    this.#fillGhosts();
    this.#findRates(first, reach);
  }
}
