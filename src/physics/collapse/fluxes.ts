/**
 * The rates of the conserved fields: parabolas of third order that are limited except at smooth extrema, the Riemann solver
 * of Harten, Lax, van Leer and Einfeldt, and the sources of gravity on maximal, conformally flat slices.
 */

import type { Loop } from "../../numerics/compiler/index.js";
import { ConservationLaw } from "../../numerics/finite-volume/conservation-law.js";
import { BOUNDED_PARABOLA, PARABOLA, POSITIVE_PARABOLA } from "../../numerics/finite-volume/reconstruction.js";
import { type Cells, CONSERVED } from "./cells.js";

/** The state, its flux and its speeds on one side of a face, without the factors of ψ. */
const side = (s: string, values: string, cell: string): string => `
  d = rho${values}; z = lever * homology${values}; P${s} = p${values}; heat0 = e${values}; c2 = sound${cell}
  w2 = 1 + z^2; w = sqrt(w2); perW = 1 / (w * (1 + w) * (w2 - c2 * z^2)); v${s} = z * perW * (1 + w) * (w2 - c2 * z^2)
  D${s} = d * w; S${s} = (d + heat0 + P${s}) * w * z; E${s} = w2 * heat0 + z^2 * (P${s} + D${s} * w * perW * (w2 - c2 * z^2))
  drift = w * z * (1 - c2); c = sqrt(c2); scale = perW * w * (1 + w)
  fast${s} = (drift + c) * scale - b; slow${s} = (drift - c) * scale - b; V${s} = v${s} - b`;

const FLUXES = `
  psi2 = psiFace^2; b = shiftFace * psi2 / lapseFace; weight = area * lapseFace * psi2^2
  ${side("l", "Outer[-1]", "[-1]")}
  ${side("r", "Inner", "")}
  fast = max(1e-12, max(fastl, fastr)); slow = min(-1e-12, min(slowl, slowr)); part = weight / (fast - slow)
  ofL = part * fast; ofR = -part * slow; mixing = ofL * slow
  FD = ofL * Dl * Vl + ofR * Dr * Vr + mixing * (Dr - Dl)
  FS = psi2 * (ofL * (Sl * Vl + Pl) + ofR * (Sr * Vr + Pr) + mixing * (Sr - Sl))
  Ftau = ofL * (El * Vl + Pl * vl) + ofR * (Er * Vr + Pr * vr) + mixing * (Er - El)
  FDY = FD * (FD > 0 ? YOuter[-1] : YInner); FDK = FD * (FD > 0 ? K[-1] : K)
  push = weight * psi2; pace = max(fast, -slow) * lapseFace * perWidth / psi2`;

/** The lapse in a cell, and the radial slopes of that and of ψ. */
export const SLOPES = `
  perPsi = 1 / psi; lapse = lapsePsi * perPsi; inner = (1 - share) * perArea; outer = share * perArea[1]
  psiSlope = inner * psiFlux + outer * psiFlux[1]
  lapseSlope = (inner * lapsePsiFlux + outer * lapsePsiFlux[1] - lapse * psiSlope) * perPsi`;

const SOURCES = {
  S: `p * (push0[1] - push0) * perVolume - (D + tau + psi6 * p) * lapseSlope
    + S * (shiftFace[1] - shiftFace) * perWidth + 2 * lapse * psi6 * perPsi * psiSlope * ram`,
  tau: "0.5 * lapse * ram * (C + C[1]) * perR3 + work",
};

/**
 * The work of gravity, from the momentum of a cell or from the energy that passes its faces. The second conserves the
 * ADM mass as the fluxes move energy and momentum, their viscous part included. The first leaves a cold surface as cold as it is while its mass diffuses.
 */
export const WORK_OF_CELLS = "work = -S * perPsi^4 * lapseSlope";
export const WORK_OF_FACES = `perLapse = 1 / lapse; lifted = (FD0 + Ftau0) * (lapseFace - lapse) - (FD0[1] + Ftau0[1]) * (lapseFace[1] - lapse)
    shift = 0.5 * (shiftFace + shiftFace[1]); tension = 0.5 * (FS0 + FS0[1] - p * (push0 + push0[1])) * perVolume
    viscous = (tension + (shift * S - lapse * psi6 * ram) * perWidth) * (shiftFace[1] - shiftFace)
    work = (lifted * perVolume + viscous - shift * (D + tau) * lapseSlope) * perLapse`;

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

export class Fluxes {
  /** Through each face, per steradian; and the fastest wave there, in cells for each unit of time. */
  readonly faces: Readonly<Record<`F${(typeof CONSERVED)[number]}` | "pace", Float64Array>>;
  readonly #cells: Cells;
  readonly #law: ConservationLaw;
  readonly #divide: Loop;
  readonly #copied: readonly Float64Array[];

  /** Without electrons, their fraction is not reconstructed. */
  constructor(cells: Cells, hasElectrons: boolean, isCore: boolean) {
    const { work, length, fields } = cells;
    // It is u/r that is reconstructed, which keeps the first cells of second order.
    const homology = work.array(length);
    const radial = {
      stride: 1,
      reconstructed: {
        ...{ rho: POSITIVE_PARABOLA, homology: PARABOLA, p: POSITIVE_PARABOLA, e: PARABOLA },
        ...(hasElectrons && { Y: BOUNDED_PARABOLA }),
      },
      fluxes: FLUXES,
      extras: ["push", "pace"],
      names: { YInner: fields.Y, YOuter: fields.Y },
    };
    const law = {
      conserved: CONSERVED,
      directions: [radial],
      shared: `${SLOPES}; ram = (rho + e + p) * u^2; ${isCore ? WORK_OF_FACES : WORK_OF_CELLS}`,
      sources: SOURCES,
    };
    this.#cells = cells;
    this.#law = new ConservationLaw(work, length, law, { ...fields, homology });
    this.faces = this.#law.sweeps[0].faces as Fluxes["faces"];
    this.#divide = cells.loop("homology = u * perLever", { homology });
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
    const { first, end } = this.#cells;
    this.#fillGhosts();
    this.#divide(first - 3, end + 3);
    this.#law.apply(first, end);
  }
}
