/**
 * The metric in xCFC, which in spherical symmetry is exact. Around a hole, C on the excision surface is evolved, the ADM mass
 * takes the place of ψ there (Sykes, Müller, Cordero-Carrión, Cerdá-Durán & Novak 2023, section II.2).
 * The lapse there obeys the driver condition ∂ₜC = −(C + 3M²)/4M, so the slices relax to a stationary maximal slicing.
 */

import { clamp } from "../../core/numbers.js";
import { define, type Loop } from "../../numerics/compiler/index.js";
import type { Values } from "../../numerics/finite-volume/riemann.js";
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

/** `tidal` is ∫r⁻⁴dr over a cell, so that 3/2 of `curvature` is the integral of Â²/ψ⁷. */
const TERMS = "meanC = (C + C[1]) / 2; curvature = meanC^2 * tidal / psi^7; weight = 2 * π * volume / psi";
/** Δψ = −2πE/ψ − Â²/8ψ⁷, linearised: the step of the flux across a cell is source + slope · ψ. */
const HAMILTONIAN = `${TERMS}
  ofMatter = weight * (D + tau + radiationEnergy + energySurplus); ofCurvature = 3 / 16 * curvature
  slope = (ofMatter + 7 * ofCurvature) / psi; source = -2 * ofMatter - 8 * ofCurvature`;
/** Δ(Nψ) = Nψ [2π(E + 2S)/ψ² + 7Â²/8ψ⁸], and the step of β/r across a cell is turn · Nψ. */
const MAXIMAL = `${TERMS}
  slope = (weight * (D + tau + 3 * radiationEnergy + 2 * stress) + 21 / 16 * curvature) / psi
  turn = 3 / 2 * meanC * tidal / psi^7`;
/** `rest` is the second solution for Nψ over the first. */
const ADD_SECOND = `
  kept = 1 - amount * rest; lapsePsiFlux = kept * lapsePsiFlux + amount / lapsePsi; lapsePsi = kept * lapsePsi
  shiftFace = shiftFace - amount * secondShift`;
const IN_CELLS = `
  lapse = lapsePsi / psi; bend = (C + C[1]) / 2 / r^3; inner = (1 - share) * perArea; outer = share * perArea[1]
  psiSlope = inner * psiFlux + outer * psiFlux[1]
  lapseSlope = (inner * lapsePsiFlux + outer * lapsePsiFlux[1] - lapse * psiSlope) / psi`;
/** ψ⁶ times the trace of the fluid's stress. */
export const STRESS = "stress = psi6 * ((rho + e + p) * u^2 + 3 * p)";

/** In a cell: the lapse, the radial slopes of that and of ψ, and Â^rr as `bend`. */
export function sphericalMetric({ fields }: Cells): Values {
  const { lapse, lapseSlope, psiSlope, bend } = define(IN_CELLS, fields);
  return { lapse, lapseSlope, psiSlope, bend };
}

export class Metric {
  /** What the departures from a sphere add to the source of ψ, and ψ⁶ times the trace of the stress. */
  readonly energySurplus: Float64Array;
  readonly stress: Float64Array;
  readonly #cells: Cells;
  readonly #own: Readonly<Record<"source" | "slope" | "turn" | "ratio" | "rest" | "secondShift", Float64Array>>;
  readonly #numbers: Readonly<Record<"atInfinity" | "amount", Float64Array>>;
  readonly #loops: Readonly<Record<"psi" | "powers" | "lapsePsi" | "normalise" | "addSecond" | "faces", Loop>>;

  /** With `isMean`, the cells are the means of a flow that is not spherical, which also gives `energySurplus` and `stress`. */
  constructor(cells: Cells, isMean = false) {
    this.energySurplus = cells.work.array(cells.length);
    this.stress = cells.work.array(cells.length);
    this.#cells = cells;
    this.#own = cells.work.arrays(cells.length, "source", "slope", "turn", "ratio", "rest", "secondShift");
    this.#numbers = cells.work.arrays(1, "atInfinity", "amount");
    const names = { ...this.#own, ...this.#numbers, energySurplus: isMean ? this.energySurplus : 0 };
    this.#loops = {
      psi: cells.loop(HAMILTONIAN, names),
      powers: cells.loop("psi6 = psi^6; psiFace = psi - psiFlux * toFace"),
      lapsePsi: cells.loop(MAXIMAL, { ...names, ...(isMean ? { stress: this.stress } : define(STRESS, cells.fields)) }),
      normalise: cells.loop("lapsePsi = lapsePsi / atInfinity; lapsePsiFlux = lapsePsiFlux / atInfinity", names),
      addSecond: cells.loop(ADD_SECOND, names),
      faces: cells.loop("lapseFace = (lapsePsi - lapsePsiFlux * toFace) / psiFace; shiftFace = face * shiftFace"),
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
      rest[i] = value += flux * gap[i];
      ratio[i] = free += freeFlux * gap[i];
      psiFlux[i + 1] = flux += source[i] + slope[i] * value;
      spare[i + 1] = freeFlux += slope[i] * free;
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
      const step = value - psi[i];
      const driven = flux - source[i];
      const rise = slope[i];
      const across = gap[i];
      change += step * step;
      psi[i] = value;
      // Neither waits for the other, so the processor takes them together.
      flux = driven - rise * value;
      value = (1 + across * rise) * value - across * driven;
      psiFlux[i] = flux;
    }
    return Math.sqrt(change / (end - first));
  }

  /** Beyond the reach there is no momentum. */
  #solveMomentum(): void {
    const { first, reach, end, fields, totals } = this.#cells;
    const { C, S, radiationMomentum, centroid, volume } = fields;
    C[first] = totals[TOTALS.C];
    for (let i = first, sum = C[first]; i < reach; i++)
      C[i + 1] = sum += 8 * Math.PI * volume[i] * centroid[i] * (S[i] + radiationMomentum[i]);
    C.fill(C[reach], reach, end + 1);
  }

  /** C and ψ, which need only the conserved fields. It returns whether they were found. */
  solveSpace(): boolean {
    const { first, end, isExcised, fields } = this.#cells;
    const { psi, psiFlux, psiFace } = fields;
    this.#solveMomentum();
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

  /** Nψ is solved outwards, from r² ∂ᵣ(Nψ) = 0. Every term is positive, and so is the lapse, however small. */
  #lapseOutwards(): void {
    const { first, end, fields } = this.#cells;
    const { slope } = this.#own;
    const { lapsePsi, lapsePsiFlux, gap } = fields;
    lapsePsi[first] = 1;
    lapsePsiFlux[first] = 0;
    for (let i = first, value = 1, flux = 0; i < end; i++) {
      const rise = slope[i];
      const across = gap[i + 1];
      const next = (1 + across * rise) * value + across * flux;
      flux += rise * value;
      value = next;
      lapsePsiFlux[i + 1] = flux;
      lapsePsi[i + 1] = value;
    }
    this.#numbers.atInfinity[0] = lapsePsi[end] + lapsePsiFlux[end] / fields.r[end];
    this.#loops.normalise(first, end + 1);
  }

  /** Sets `shiftFace` to β/r, from its value at the outer boundary. */
  #shiftInwards(far: number): void {
    const { first, end, fields } = this.#cells;
    const { turn } = this.#own;
    const { lapsePsi, shiftFace } = fields;
    shiftFace[end] = far;
    for (let i = end - 1, sum = far; i >= first; i--) shiftFace[i] = sum -= turn[i] * lapsePsi[i];
  }

  /** The same, with the second solution over the first in `rest`, which the Wronskian gives, and its β/r in `secondShift`. */
  #secondSolution(far: number): void {
    const { first, end, fields } = this.#cells;
    const { turn, rest, secondShift } = this.#own;
    const { lapsePsi, gap, r, shiftFace } = fields;
    let outer = lapsePsi[end];
    let integral = 1 / (r[end] * outer);
    let plain = far;
    let second = 0;
    rest[end] = integral;
    shiftFace[end] = far;
    for (let i = end - 1; i >= first; i--) {
      const own = lapsePsi[i];
      const step = turn[i] * own;
      rest[i] = integral += gap[i + 1] / (own * outer);
      shiftFace[i] = plain -= step;
      secondShift[i] = second -= step * integral;
      outer = own;
    }
  }

  /** Around a hole, so much of the second solution is added as meets the gauge. `far` is β/r at the outer boundary. */
  #meetGauge(far: number): void {
    const { first, end, fields } = this.#cells;
    const { lapsePsi, face, psiFace, toFace, shiftFace } = fields;
    this.#secondSolution(far);
    const plain = shiftFace[first];
    const second = this.#own.secondShift[first];
    const drop = lapsePsi[first] * this.#own.rest[first] + toFace[first] / lapsePsi[first];
    const weight = psiFace[first] ** 3 * face[first];
    const [most, least] = GAUGES.map(
      (gauge) => (lapsePsi[first] - gauge * weight * plain) / (drop - gauge * weight * second),
    );
    this.#numbers.amount[0] = clamp(this.#driverAmount(-drop, 1 / lapsePsi[first]), least, most);
    this.#loops.addSecond(first, end + 1);
  }

  /** The lapse and the shift. */
  solveTime(): void {
    const { first, end, isExcised, fields } = this.#cells;
    const { face, C, psiFace } = fields;
    const far = -C[end] / (2 * face[end] ** 3 * psiFace[end] ** 6);
    this.#loops.lapsePsi(first, end);
    this.#lapseOutwards();
    if (isExcised) this.#meetGauge(far);
    else this.#shiftInwards(far);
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
