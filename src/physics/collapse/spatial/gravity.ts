/**
 * What departs from spherical symmetry in the metric of xCFC (Cordero-Carrión et al. 2009). The spherical part is solved at every
 * stage, as in one dimension. The rest is solved in spherical harmonics every few steps, and ψ and the lapse are extrapolated
 * between. Around a hole, all that is inside the excision surface counts as a sphere with its mass and its angular momentum.
 */

import type { Loop } from "../../../numerics/compiler/index.js";
import { Harmonics } from "../../../numerics/finite-volume/harmonics.js";
import { type Shells, solveDegree, solveVector } from "../../../numerics/finite-volume/poisson.js";
import { GHOSTS, MARKS } from "../cells.js";
import type { Flow } from "../flow.js";
import { SLOPES } from "../fluxes.js";
import { slopeOf } from "./fluxes.js";
import { type Grid, LINE, LINE_WIDTH, type Ray, SOLVED, SPINS } from "./grid.js";

/** The highest degree, in two and in three dimensions. */
const DEGREES = [10, 6];
/** The lapse keeps this part of its mean, however a collapse distorts it. */
const LEAST_LAPSE = 0.05;

const COLUMNS = Object.keys(LINE) as (keyof typeof LINE)[];

/** The columns of the spherical metric. Those with K are the slopes of the two scalar equations in their unknowns. */
const SPHERICAL = `${SLOPES}
  PSI = psi; LAPSE = lapse; PSI_FACE = psiFace; LAPSE_FACE = lapseFace; SHIFT = shiftFace; PSI_SLOPE = psiSlope; LAPSE_SLOPE = lapseSlope
  BEND = 0.5 * (C + C[1]) * perR3; energy = D + tau + radiationEnergy; curvature = 1.3125 * BEND^2 * perPsi^8
  PSI_K = 2 * π * energy * perPsi^2 + curvature; LAPSE_K = PSI_K + 4 * π * (meanStress + radiationEnergy) * perPsi^2`;

/** What makes the spherical equations those of the true means, from the mean sources of the two scalar equations. */
const SURPLUSES = `
  energySurplus = -ofPsi * psi / (2 * π) - D - tau - radiationEnergy - 1.5 * BEND^2 / (16 * π * psi6)
  stressSurplus = (ofLapse / lapsePsi - LAPSE_K) * psi^2 / (4 * π)`;

const MOMENTUM = "Xr = 8 * π * (S + radiationMomentum); Xθ = 8 * π * Sθ * perLever; Xφ = 8 * π * Sφ * perArm";

/** Â from the coordinate components of X, and the sources of ψ, of αψ and of the shift, less those of its spherical part. */
const SOURCES = `
  spread = Xr / r; alongR = (Xr[1] - Xr[-1]) * perGap; alongθ = ${slopeOf("Xθ", "θ")} + spread; sine = arm * perLever
  third = ${2 / 3} * (alongR + alongθ + spread + cotangent * Xθ + ${slopeOf("Xφ", "φ")})
  Arr = 2 * alongR - third; Aθθ = 2 * alongθ - third
  Arθ = r * (Xθ[1] - Xθ[-1]) * perGap + ${slopeOf("Xr", "θ")} / r
  Arφ = arm * (Xφ[1] - Xφ[-1]) * perGap + ${slopeOf("Xr", "φ")} * perArm
  Aθφ = sine * ${slopeOf("Xφ", "θ")} + ${slopeOf("Xθ", "φ")} / sine
  rr = bend + Arr; θθ = Aθθ - 0.5 * bend; φφ = -rr - θθ; perPsi = 1 / psi
  square = 0.125 * (rr^2 + θθ^2 + φφ^2 + 2 * (Arθ^2 + Arφ^2 + Aθφ^2)) * perPsi^8; energy = D + tau + radiationEnergy
  psi0 = line(row, PSI); lapse0 = line(row, LAPSE)
  ofPsi = -(2 * π * energy * perPsi^2 + square) * psi - line(row, PSI_K) * psi0 * δψ
  ofLapse = lapse * psi * (2 * π * (energy + 2 * (stress + radiationEnergy)) * perPsi^2 + 7 * square)
    - line(row, LAPSE_K) * (lapse * psi - lapse0 * psi0)
  w = lapse * perPsi^6; wR = w * (lapseSlope / lapse - 6 * psiSlope * perPsi)
  wθ = w * perLever * (${slopeOf("δα", "θ")} / (1 + δα) - 6 * ${slopeOf("δψ", "θ")} / (1 + δψ))
  wφ = w * perArm * (${slopeOf("δα", "φ")} / (1 + δα) - 6 * ${slopeOf("δψ", "φ")} / (1 + δψ))
  Br = 16 * π * w * (S + radiationMomentum) + 2 * (rr * wR + Arθ * wθ + Arφ * wφ)
  Bθ = 16 * π * w * Sθ * perLever + 2 * (Arθ * wR + θθ * wθ + Aθφ * wφ)
  Bφ = 16 * π * w * Sφ * perArm + 2 * (Arφ * wR + Aθφ * wθ + φφ * wφ)`;

/** From the new departures of ψ and αψ. `perTime` is 1 over the time since the last, or 0. */
const RENEW = `
  ofψ = ofPsi / line(row, PSI); ofα = max(LEAST_LAPSE, (1 + ofLapse / (line(row, PSI) * line(row, LAPSE))) / (1 + ofψ)) - 1
  δψRate = perTime > 0 ? δψRate + perTime * (ofψ - δψ) : 0; δαRate = perTime > 0 ? δαRate + perTime * (ofα - δα) : 0
  δψ = ofψ; δα = ofα; βr = Br; βθ = Bθ * perLever; βφ = Bφ * perArm`;

export class Gravity {
  readonly harmonics: Harmonics;
  /** What the means of the matter miss of the sources of the spherical lapse. The rest is in the metric's `energySurplus`. */
  readonly stressSurplus: Float64Array;
  /** The mean of the grid's `stress`. */
  readonly meanStress: Float64Array;
  readonly #grid: Grid;
  readonly #mean: Flow;
  readonly #own: Readonly<Record<"Xr" | "Xθ" | "Xφ" | "Br" | "Bθ" | "Bφ" | "ofPsi" | "ofLapse", Float64Array>>;
  readonly #columns: Readonly<Record<keyof typeof LINE | "ofPsi" | "ofLapse", Float64Array>>;
  readonly #spherical: Loop;
  readonly #surpluses: Loop;
  readonly #perTime: Float64Array;
  readonly #drift: (ray: Ray) => void;
  readonly #tasks: Readonly<Record<"momentum" | "potential" | "sources" | "renew", () => void>>;

  /** `dt` holds the length of the step. */
  constructor(grid: Grid, mean: Flow, dt: Float64Array) {
    const { work, fields } = grid;
    const { cells, metric } = mean;
    const own = work.arrays(grid.length, "Xr", "Xθ", "Xφ", "Br", "Bθ", "Bφ", "ofPsi", "ofLapse");
    this.harmonics = new Harmonics(grid.angles, DEGREES[grid.strides.length - 1]);
    this.#grid = grid;
    this.#mean = mean;
    this.#own = own;
    this.#perTime = work.array(1);
    this.stressSurplus = cells.work.array(cells.length);
    this.meanStress = cells.work.array(cells.length);
    this.#columns = cells.work.arrays(cells.length, ...COLUMNS, "ofPsi", "ofLapse");
    const names = {
      ...this.#columns,
      meanStress: this.meanStress,
      stressSurplus: this.stressSurplus,
      energySurplus: metric.energySurplus,
    };
    this.#spherical = cells.loop(SPHERICAL, names);
    this.#surpluses = cells.loop(SURPLUSES, names);
    this.#drift = grid.loop(`δψ += dt * δψRate; δα = max(${LEAST_LAPSE - 1}, δα + dt * δαRate)`, { dt });
    const momentum = grid.loop(MOMENTUM, own);
    const toCoordinates = grid.loop("Xθ = Xθ * perLever; Xφ = Xφ * perArm", own);
    const sources = grid.loop(SOURCES, own);
    const renew = grid.loop(RENEW, { ...own, perTime: this.#perTime, LEAST_LAPSE });
    this.#tasks = {
      momentum: grid.task(momentum),
      potential: grid.task((ray, index) => {
        toCoordinates(ray);
        this.#extend(index, [own.Xr, own.Xθ, own.Xφ], own.Xθ);
      }),
      sources: grid.task(sources),
      renew: grid.task((ray, index) => {
        renew(ray);
        this.#extend(index, [fields.δψ, fields.δα, fields.βr, fields.βθ, fields.βφ], fields.βθ);
      }),
    };
  }

  /** Continues some fields of a ray by one cell at both its ends, and repeats them in the ghost rays. */
  #extend(index: number, fields: readonly Float64Array[], odd?: Float64Array): void {
    const grid = this.#grid;
    const first = grid.rays[index].offset + grid.first;
    const end = grid.rays[index].offset + grid.end;
    for (const values of fields) {
      values[first - 1] = 2 * values[first] - values[first + 1];
      values[end] = 2 * values[end - 1] - values[end - 2];
    }
    grid.repeat(index, fields, odd);
  }

  /** Fills the ghosts of what a checkpoint holds. */
  restoreGhosts(): void {
    const { δψ, δα, βr, βθ, βφ } = this.#grid.fields;
    for (const index of this.#grid.rays.keys()) this.#extend(index, [δψ, δα, βr, βθ, βφ], βθ);
  }

  /** Extrapolates a ray over one step. */
  drift(ray: Ray, index: number): void {
    const { δψ, δα } = this.#grid.fields;
    this.#drift(ray);
    this.#extend(index, [δψ, δα]);
  }

  /** Gives the grid the spherical ψ. */
  sharePsi(): void {
    const { first, end, fields } = this.#mean.cells;
    for (let i = first; i <= end; i++) this.#grid.line[LINE_WIDTH * i + LINE.PSI] = fields.psi[i];
  }

  /** Gives it the whole spherical metric. */
  shareMetric(): void {
    const { first, end } = this.#mean.cells;
    const { line } = this.#grid;
    this.#spherical(first, end + 1);
    for (const [column, name] of COLUMNS.entries()) {
      const values = this.#columns[name];
      for (let i = first; i <= end; i++) line[LINE_WIDTH * i + column] = values[i];
    }
  }

  /** Puts the angular momentum of the hole into the first shell, so much of the source as it would be in a weight of 1. */
  #addHole(source: Float64Array, weightAt: (cell: number) => number): void {
    const { first, rays, fields, state } = this.#grid;
    if (first === GHOSTS) return;
    const inertia =
      4 *
      Math.PI *
      rays.reduce((sum, { offset }) => sum + fields.arm[offset + first] ** 2 / fields.perVolume[offset + first], 0);
    for (const { offset } of rays)
      source[offset + first] +=
        (weightAt(offset + first) * state.totals[SPINS.holeSpin] * fields.arm[offset + first]) / inertia;
  }

  /** Replaces the orthonormal components of a source by those of the solution, without the spherical part of either. */
  #solveVector(
    shells: Shells,
    radial: Float64Array,
    polar: Float64Array,
    azimuthal: Float64Array,
    spherical?: Float64Array,
  ): void {
    const grid = this.#grid;
    const source = grid.gather(radial);
    const count = shells.r.length;
    const known = spherical ?? this.harmonics.analyse(source).subarray(0, count);
    for (let at = 0; at < source.length; at += count) for (let i = 0; i < count; i++) source[at + i] -= known[i];
    const [along, across] = solveVector(this.harmonics, shells, source, grid.gather(polar, azimuthal));
    grid.scatter(along, radial);
    grid.scatter(across, polar, azimuthal);
  }

  /** Replaces a source by the solution without its mean, and gives the mean of the source. */
  #solveScalar(shells: Shells, values: Float64Array, screening: Float64Array, mean: Float64Array): void {
    const { first, end } = this.#grid;
    const count = end - first;
    const modes = this.harmonics.analyse(this.#grid.gather(values));
    mean.set(modes.subarray(0, count), first);
    modes.fill(0, 0, count);
    for (const [k, { l }] of this.harmonics.modes.entries())
      if (l > 0) solveDegree(shells, l, modes.subarray(k * count, (k + 1) * count), screening.subarray(first, end));
    this.#grid.scatter(this.harmonics.synthesise(modes), values);
  }

  /** The source of the shift that the spherical metric has already accounted for. */
  #sphericalShiftSource(): Float64Array {
    const { cells } = this.#mean;
    const { S, radiationMomentum, psi6 } = cells.fields;
    const { PSI, LAPSE, PSI_SLOPE, LAPSE_SLOPE, BEND } = this.#columns;
    return cells.active(S).map((momentum, k) => {
      const i = cells.first + k;
      const slope = LAPSE_SLOPE[i] - (6 * LAPSE[i] * PSI_SLOPE[i]) / PSI[i];
      return (16 * Math.PI * LAPSE[i] * (momentum + radiationMomentum[i]) + 2 * BEND[i] * slope) / psi6[i];
    });
  }

  /** One iteration of all equations, for a flow that has just been evaluated. */
  solve(): void {
    const { cells } = this.#mean;
    const { first, end, fields: radial } = cells;
    const { fields, state } = this.#grid;
    const own = this.#own;
    const columns = this.#columns;
    const shells = {
      r: cells.active(radial.r),
      face: radial.face.subarray(first, end + 1),
      volume: cells.active(radial.volume),
    };
    const time = cells.marks[MARKS.time];
    const isSmooth = state.marks[SOLVED.solvedFirst] === first && time > state.marks[SOLVED.solvedAt];
    this.#perTime[0] = isSmooth ? 1 / (time - state.marks[SOLVED.solvedAt]) : 0;
    state.marks.set([time, first]);
    this.#tasks.momentum();
    this.#addHole(own.Xφ, () => 8 * Math.PI);
    this.#solveVector(shells, own.Xr, own.Xθ, own.Xφ);
    this.#tasks.potential();
    this.#tasks.sources();
    this.#addHole(own.Bφ, (i) => (16 * Math.PI * fields.lapse[i]) / fields.psi6[i]);
    this.#solveVector(shells, own.Br, own.Bθ, own.Bφ, this.#sphericalShiftSource());
    this.#solveScalar(shells, own.ofPsi, columns.PSI_K, columns.ofPsi);
    this.#solveScalar(shells, own.ofLapse, columns.LAPSE_K, columns.ofLapse);
    this.#surpluses(first, end);
    this.#tasks.renew();
  }
}
