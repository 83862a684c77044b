/**
 * The metric in xCFC, which in spherical symmetry is exact. Around a hole, C on the excision surface is evolved, the ADM mass
 * takes the place of ψ there (Sykes, Müller, Cordero-Carrión, Cerdá-Durán & Novak 2023, section II.2).
 * The lapse there obeys the driver condition ∂ₜC = −(C + 3M²)/4M, so the slices relax to a stationary maximal slicing.
 */

import { clamp } from "../../core/numbers.js";
import type { Loop } from "../../numerics/compiler/index.js";
import { curvatureRate, misnerSharpMass, type Sphere, type Surface } from "../evolution/excision.js";
import { type Cells, TOTALS } from "./cells.js";

/** Newton's method is ended when the square of its last step is negligible. */
const LAST_STEP = 1e-3;
const MOST_ROUNDS = 50;

/** −C/M² of that slicing, a little beyond the trumpet's 2.6, and the time over M in which it is approached. */
const STATIONARY = 3;
const RELAXATION = 4;
/** The bounds of N/ψ²β on an excision surface. At 1, outgoing light would stand still there. */
export const GAUGES = [0.05, 0.95] as const;

export class Metric {
  /** What the departures from a sphere add to the source of ψ, and ψ⁶ times the trace of the stress. */
  readonly energySurplus: Float64Array;
  readonly stress: Float64Array;
  readonly #cells: Cells;
  readonly #own: Readonly<Record<"source" | "slope" | "turn" | "ratio" | "rest", Float64Array>>;
  readonly #loops: Readonly<Record<"psi" | "powers" | "lapsePsi" | "faces", Loop>>;

  /** With `isMean`, the cells are the means of a flow that is not spherical, which also gives `energySurplus` and `stress`. */
  constructor(cells: Cells, isMean = false) {
    const energy = `D + tau + radiationEnergy${isMean ? " + energySurplus" : ""}`;
    const stress = isMean ? "stress" : "psi6 * ((rho + e + p) * u^2 + 3 * p)";
    this.energySurplus = cells.work.array(cells.length);
    this.stress = cells.work.array(cells.length);
    this.#cells = cells;
    this.#own = cells.work.arrays(cells.length, "source", "slope", "turn", "ratio", "rest");
    const loop = (formulas: string): Loop =>
      cells.loop(formulas, { ...this.#own, energySurplus: this.energySurplus, stress: this.stress });
    const square =
      "perPsi = 1 / psi; curvature = (0.5 * (C + C[1]))^2 * tidal * perPsi^7; matter = 2 * π * volume * perPsi";
    this.#loops = {
      // The step of the flux across a cell is source + slope · ψ.
      psi: loop(
        `${square}; a = matter * (${energy}); b = 0.1875 * curvature; slope = (a + 7 * b) * perPsi; source = -2 * a - 8 * b`,
      ),
      powers: loop("psi6 = psi^6; psiFace = psi - psiFlux * toFace"),
      lapsePsi:
        loop(`${square}; slope = perPsi * (1.3125 * curvature + matter * (D + tau + 3 * radiationEnergy + 2 * ${stress}))
        turn = 0.75 * (C + C[1]) * tidal * perPsi^7`),
      faces: loop("lapseFace = (lapsePsi - lapsePsiFlux * toFace) / psiFace; shiftFace = face * shiftFace"),
    };
  }

  /** The flux of ψ at the outer boundary is −M/2 and this, which the curvature beyond would take off. */
  #beyond(): number {
    const { end, fields } = this.#cells;
    return fields.C[end] ** 2 / (16 * fields.face[end] ** 3);
  }

  get admMass(): number {
    return 2 * (this.#beyond() - this.#cells.fields.psiFlux[this.#cells.end]);
  }

  /** From a regular centre. Two solutions are carried outwards, and combined so that ψ is 1 at infinity. */
  #psiOutwards(): number {
    const { first, end, fields } = this.#cells;
    const { source, slope, ratio, rest } = this.#own;
    const { psi, psiFlux, gap, r, lapsePsiFlux: spare } = fields;
    let value = 0;
    let flux = 0;
    let free = 1;
    let freeFlux = 0;
    for (let i = first; i < end; i++) {
      // Each new value and flux come from the old ones alone, so that neither waits for the other.
      const step = gap[i];
      const rise = slope[i];
      const gain = 1 + rise * step;
      const nextFlux = gain * flux + source[i] + rise * value;
      const nextFree = gain * freeFlux + rise * free;
      rest[i] = value += flux * step;
      ratio[i] = free += freeFlux * step;
      psiFlux[i + 1] = flux = nextFlux;
      spare[i + 1] = freeFlux = nextFree;
    }
    const centre = (1 - value - flux / r[end - 1]) / (free + freeFlux / r[end - 1]);
    let change = 0;
    for (let i = first; i < end; i++) {
      const next = rest[i] + centre * ratio[i];
      change += (next - psi[i]) * (next - psi[i]);
      psi[i] = next;
      psiFlux[i + 1] += centre * spare[i + 1];
    }
    return Math.sqrt(change / (end - first));
  }

  /** From the ADM mass. */
  #psiInwards(): number {
    const { first, end, fields, totals } = this.#cells;
    const { source, slope } = this.#own;
    const { psi, psiFlux, gap, r } = fields;
    psiFlux[end] = this.#beyond() - 0.5 * totals[TOTALS.admMass];
    let flux = psiFlux[end];
    let value = 1 - flux / r[end - 1];
    let change = 0;
    for (let i = end - 1; i >= first; i--) {
      change += (value - psi[i]) * (value - psi[i]);
      psi[i] = value;
      psiFlux[i] = flux -= source[i] + slope[i] * value;
      value -= flux * gap[i];
    }
    return Math.sqrt(change / (end - first));
  }

  /** C and ψ, which need only the conserved fields. It returns whether they were found. */
  solveSpace(): boolean {
    const { first, end, isExcised, fields, totals } = this.#cells;
    const { C, S, radiationMomentum, perLever, volume, psi, psiFlux, psiFace } = fields;
    C[first] = totals[TOTALS.C];
    for (let i = first, sum = C[first]; i < end; i++)
      C[i + 1] = sum += (8 * Math.PI * volume[i] * (S[i] + radiationMomentum[i])) / perLever[i];
    let change = 1;
    for (let round = 0; change > LAST_STEP && round < MOST_ROUNDS; round++) {
      this.#loops.psi(first, end);
      change = 10 * (isExcised ? this.#psiInwards() : this.#psiOutwards());
    }
    psi[end] = psi[end - 1] + psiFlux[end] * fields.gap[end];
    this.#loops.powers(first, end + 1);
    return change <= LAST_STEP && psiFace[first] > 0;
  }

  /** How much of the second solution gives C its wanted rate, if that solution has this value and this flux on the surface. */
  #driverAmount(value: number, flux: number): number {
    const { first, fields } = this.#cells;
    const { r, psi, psiSlope, C } = this.sphereAt(first);
    const mass = misnerSharpMass({ r, psi, psiSlope, C });
    const rateOf = (lapsePsi: number, lapsePsiFlux: number): number => {
      const lapse = lapsePsi / psi;
      return curvatureRate({
        r,
        psi,
        psiSlope,
        C,
        lapse,
        lapseSlope: (lapsePsiFlux / (r * r) - lapse * psiSlope) / psi,
        shift: 0,
        momentum: 0,
        stress: 0,
      });
    };
    return (
      (-(C + STATIONARY * mass * mass) / (RELAXATION * mass) - rateOf(fields.lapsePsi[first], 0)) / rateOf(value, flux)
    );
  }

  /**
   * Nψ is solved outwards, from r² ∂ᵣ(Nψ) = 0. Every term is positive, and so is the lapse, however small.
   * Around a hole, the second solution, which the Wronskian gives, is added to meet the gauge.
   */
  solveTime(): void {
    const { first, end, isExcised, fields } = this.#cells;
    const { slope, turn, rest } = this.#own;
    const { lapsePsi, lapsePsiFlux, gap, r, face, C, psiFace, shiftFace, toFace } = fields;
    this.#loops.lapsePsi(first, end);
    lapsePsi[first] = 1;
    lapsePsiFlux[first] = 0;
    for (let i = first, value = 1, flux = 0; i < end; i++) {
      const next = (1 + slope[i] * gap[i + 1]) * value + gap[i + 1] * flux;
      lapsePsiFlux[i + 1] = flux += slope[i] * value;
      lapsePsi[i + 1] = value = next;
    }
    const scale = 1 / (lapsePsi[end] + lapsePsiFlux[end] / r[end]);
    for (let i = first; i <= end; i++) {
      lapsePsi[i] *= scale;
      lapsePsiFlux[i] *= scale;
    }
    const far = -C[end] / (2 * face[end] ** 3 * psiFace[end] ** 6);
    if (isExcised) {
      let integral = 1 / (r[end] * lapsePsi[end]);
      let plain = far;
      let second = 0;
      rest[end] = integral;
      for (let i = end - 1; i >= first; i--) {
        rest[i] = integral += gap[i + 1] / (lapsePsi[i] * lapsePsi[i + 1]);
        plain -= turn[i] * lapsePsi[i];
        second -= turn[i] * lapsePsi[i] * integral;
      }
      const drop = lapsePsi[first] * integral + toFace[first] / lapsePsi[first];
      const weight = psiFace[first] ** 3 * face[first];
      const amountAt = (gauge: number): number =>
        (lapsePsi[first] - gauge * weight * plain) / (drop - gauge * weight * second);
      const amount = clamp(this.#driverAmount(-drop, 1 / lapsePsi[first]), amountAt(GAUGES[1]), amountAt(GAUGES[0]));
      for (let i = first; i <= end; i++) {
        lapsePsiFlux[i] = lapsePsiFlux[i] * (1 - amount * rest[i]) + amount / lapsePsi[i];
        lapsePsi[i] *= 1 - amount * rest[i];
      }
    }
    shiftFace[end] = far;
    for (let i = end - 1, sum = far; i >= first; i--) shiftFace[i] = sum -= turn[i] * lapsePsi[i];
    this.#loops.faces(first, end + 1);
  }

  sphereAt(i: number): Sphere {
    const { face, psiFace, psiFlux, perArea, C } = this.#cells.fields;
    return { r: face[i], psi: psiFace[i], psiSlope: psiFlux[i] * perArea[i], C: C[i] };
  }

  /** With the flux of momentum through the face, which has all that the surface needs of the matter. */
  surfaceAt(i: number, flux: number): Surface {
    const { r, psi, psiSlope, C } = this.sphereAt(i);
    const { lapseFace, shiftFace, lapsePsiFlux, perArea } = this.#cells.fields;
    const lapse = lapseFace[i];
    const lapseSlope = (lapsePsiFlux[i] * perArea[i] - lapse * psiSlope) / psi;
    return {
      r,
      psi,
      psiSlope,
      C,
      lapse,
      lapseSlope,
      shift: shiftFace[i],
      momentum: 0,
      stress: (flux * perArea[i]) / (lapse * psi ** 6),
    };
  }
}
