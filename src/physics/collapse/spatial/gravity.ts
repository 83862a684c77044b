/**
 * What departs from spherical symmetry in the metric of xCFC (Cordero-Carrión et al. 2009). The spherical part is solved at every
 * stage, as in one dimension. The rest is solved in spherical harmonics every few steps, and ψ and the lapse are extrapolated
 * between. Around a hole, all that is inside the excision surface counts as a sphere with its mass and its angular momentum.
 */

import { concatenate, distribute } from "../../../numerics/allocation.js";
import type { Loop, Names } from "../../../numerics/compiler/index.js";
import { Harmonics } from "../../../numerics/finite-volume/harmonics.js";
import { Poisson } from "../../../numerics/finite-volume/poisson.js";
import { GHOSTS, MARKS } from "../cells.js";
import type { Flow } from "../flow.js";
import { sphericalMetric } from "../metric.js";
import { type Grid, type Ray, SOLVED, SPHERE, SPINS } from "./grid.js";

/** The highest degree, in two and in three dimensions. */
const DEGREES = [10, 6];
/** The lapse keeps this part of its mean, however a collapse distorts it. */
const LEAST_LAPSE = 0.05;

/** What the grid needs of the spherical metric, beside the fields of the mean flow. */
const SPHERICAL = `
  lapse = metric.lapse; psiSlope = metric.psiSlope; lapseSlope = metric.lapseSlope; bend = metric.bend
  shift = (shiftFace + shiftFace[1]) / 2
  psiScreening = 2 * π * (D + tau + radiationEnergy) / psi^2 + 21 / 16 * bend^2 / psi^8
  lapseScreening = psiScreening + 4 * π * (meanStress + radiationEnergy) / psi^2
  ofShift = (16 * π * lapse * (S + radiationMomentum) + 2 * bend * (lapseSlope - 6 * lapse * psiSlope / psi)) / psi6`;
const COLUMNS = [
  ...(["lapse", "psiSlope", "lapseSlope", "bend", "shift", "psiScreening", "lapseScreening"] as const),
  // The mean sources of the two scalar equations, and the source of the shift that the spherical metric has accounted for.
  ...(["ofPsi", "ofLapse", "ofShift"] as const),
] as const;

/** What makes the spherical equations those of the true means. */
const SURPLUSES = `
  energySurplus = -ofPsi * psi / (2 * π) - D - tau - radiationEnergy - 1.5 * bend^2 / (16 * π * psi6)
  stressSurplus = (ofLapse / lapsePsi - lapseScreening) * psi^2 / (4 * π)`;

const MOMENTUM = "Xr = 8 * π * (S + radiationMomentum); Xθ = 8 * π * Sθ / centroid; Xφ = 8 * π * Sφ / arm";

/** Â from the coordinate components of X, and the sources of ψ, of αψ and of the shift, less those of its spherical part. */
const SOURCES = `
  divergence = dXr.r + dXθ.θ + dXφ.φ + 2 * Xr / r + cotangent * Xθ; sine = arm / centroid
  Arr = 2 * (dXr.r - divergence / 3); Aθθ = 2 * (dXθ.θ + Xr / r - divergence / 3)
  Arθ = r * dXθ.r + dXr.θ / r; Arφ = arm * dXφ.r + dXr.φ / arm; Aθφ = sine * dXφ.θ + dXθ.φ / sine
  rr = bend + Arr; θθ = Aθθ - bend / 2; φφ = -rr - θθ
  square = (rr^2 + θθ^2 + φφ^2 + 2 * (Arθ^2 + Arφ^2 + Aθφ^2)) / (8 * psi^8); energy = D + tau + radiationEnergy
  ofPsi = -(2 * π * energy / psi^2 + square) * psi - sphere.psiScreening * sphere.psi * δψ
  ofLapse = lapse * psi * (2 * π * (energy + 2 * (stress + radiationEnergy)) / psi^2 + 7 * square)
    - sphere.lapseScreening * (lapse * psi - sphere.lapse * sphere.psi)
  w = lapse / psi^6; wR = w * (lapseSlope / lapse - 6 * psiSlope / psi)
  wθ = w / centroid * (dα.θ / (1 + δα) - 6 * dψ.θ / (1 + δψ)); wφ = w / arm * (dα.φ / (1 + δα) - 6 * dψ.φ / (1 + δψ))
  Br = 16 * π * w * (S + radiationMomentum) + 2 * (rr * wR + Arθ * wθ + Arφ * wφ)
  Bθ = 16 * π * w * Sθ / centroid + 2 * (Arθ * wR + θθ * wθ + Aθφ * wφ)
  Bφ = 16 * π * w * Sφ / arm + 2 * (Arφ * wR + Aθφ * wθ + φφ * wφ)`;

/** From the new departures of ψ and αψ. `elapsed` is the time since the last, or 0. */
const RENEW = `
  ofψ = ofPsi / sphere.psi; ofα = max(LEAST_LAPSE, (1 + ofLapse / (sphere.psi * sphere.lapse)) / (1 + ofψ)) - 1
  δψRate = elapsed > 0 ? δψRate + (ofψ - δψ) / elapsed : 0; δαRate = elapsed > 0 ? δαRate + (ofα - δα) / elapsed : 0
  δψ = ofψ; δα = ofα; βr = Br; βθ = Bθ / centroid; βφ = Bφ / arm`;
const DRIFT = "δψ += dt * δψRate; δα = max(LEAST_LAPSE - 1, δα + dt * δαRate)";

/** Each replaces its source, in orthonormal components, by its solution without the spherical part. They hold for one first cell. */
interface Equations extends Readonly<Record<"potential" | "shift" | "psi" | "lapse", () => void>> {
  readonly first: number;
}

export class Gravity {
  readonly harmonics: Harmonics;
  /** What the means of the matter miss of the sources of the spherical lapse. The rest is in the metric's `energySurplus`. */
  readonly stressSurplus: Float64Array;
  /** The mean of the grid's `stress`. */
  readonly meanStress: Float64Array;
  readonly #grid: Grid;
  readonly #mean: Flow;
  readonly #own: Readonly<Record<"Xr" | "Xθ" | "Xφ" | "Br" | "Bθ" | "Bφ" | "ofPsi" | "ofLapse", Float64Array>>;
  readonly #columns: Readonly<Record<(typeof COLUMNS | typeof SPHERE)[number], Float64Array>>;
  readonly #spherical: Loop;
  readonly #surpluses: Loop;
  readonly #elapsed: Float64Array;
  readonly #drift: (ray: Ray) => void;
  readonly #tasks: Readonly<Record<"momentum" | "potential" | "sources" | "renew", () => void>>;
  #kept: Equations | undefined;

  /** `dt` holds the length of the step. */
  constructor(grid: Grid, mean: Flow, dt: Float64Array) {
    const { work, fields } = grid;
    const { cells, metric } = mean;
    const own = work.arrays(grid.length, "Xr", "Xθ", "Xφ", "Br", "Bθ", "Bφ", "ofPsi", "ofLapse");
    this.harmonics = new Harmonics(grid.angles, DEGREES[grid.strides.length - 1]);
    this.#grid = grid;
    this.#mean = mean;
    this.#own = own;
    this.#elapsed = work.array(1);
    this.stressSurplus = cells.work.array(cells.length);
    this.meanStress = cells.work.array(cells.length);
    this.#columns = { ...cells.fields, ...cells.work.arrays(cells.length, ...COLUMNS) };
    const names: Names = {
      metric: sphericalMetric(cells),
      ...this.#columns,
      meanStress: this.meanStress,
      stressSurplus: this.stressSurplus,
      energySurplus: metric.energySurplus,
    };
    this.#spherical = cells.loop(SPHERICAL, names);
    this.#surpluses = cells.loop(SURPLUSES, names);
    this.#drift = grid.loop(DRIFT, { dt, LEAST_LAPSE });
    const momentum = grid.loop(MOMENTUM, own);
    const toCoordinates = grid.loop("Xθ = Xθ / centroid; Xφ = Xφ / arm", own);
    const [dXr, dXθ, dXφ, dψ, dα] = [own.Xr, own.Xθ, own.Xφ, fields.δψ, fields.δα].map((f) => grid.gradient(f));
    const sources = grid.loop(SOURCES, { ...own, dXr, dXθ, dXφ, dψ, dα });
    const renew = grid.loop(RENEW, { ...own, elapsed: this.#elapsed, LEAST_LAPSE });
    this.#tasks = {
      momentum: grid.task((ray) => momentum(ray)),
      potential: grid.task((ray, index) => {
        toCoordinates(ray);
        this.#extend(index, [own.Xr, own.Xθ, own.Xφ], own.Xθ);
      }),
      sources: grid.task((ray) => sources(ray)),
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
    this.#grid.sphere.psi.set(this.#mean.cells.fields.psi);
  }

  /** Gives it the whole spherical metric. */
  shareMetric(): void {
    const { first, end } = this.#mean.cells;
    this.#spherical(first, end + 1);
    for (const name of SPHERE) this.#grid.sphere[name].set(this.#columns[name]);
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

  /** For the cells that are not excised. */
  #equations(): Equations {
    const grid = this.#grid;
    const { cells } = this.#mean;
    const { first, end } = grid;
    if (this.#kept?.first === first) return this.#kept;
    const { r, face, volume } = cells.fields;
    const shells = { r: cells.active(r), face: face.subarray(first, end + 1), volume: cells.active(volume) };
    const poisson = new Poisson(this.harmonics, shells);
    const { Xr, Xθ, Xφ, Br, Bθ, Bφ, ofPsi, ofLapse } = this.#own;
    const columns = this.#columns;
    const [radial, tangent] = [1, 2].map((count) => new Float64Array(count * grid.rays.length * (end - first)));
    const ofVector = (along: Float64Array, across: Float64Array[], spherical?: Float64Array): (() => void) => {
      const [radialRows, tangentRows] = [grid.rowsOf(along), grid.rowsOf(...across)];
      return () => {
        poisson.solveVector(concatenate(radialRows, radial), concatenate(tangentRows, tangent), spherical);
        distribute(radial, radialRows);
        distribute(tangent, tangentRows);
      };
    };
    const ofScalar = (values: Float64Array, screening: Float64Array, mean: Float64Array): (() => void) => {
      const rows = grid.rowsOf(values);
      return () => {
        poisson.solveScalar(concatenate(rows, radial), cells.active(screening), cells.active(mean));
        distribute(radial, rows);
      };
    };
    this.#kept = {
      first,
      potential: ofVector(Xr, [Xθ, Xφ]),
      shift: ofVector(Br, [Bθ, Bφ], cells.active(columns.ofShift)),
      psi: ofScalar(ofPsi, columns.psiScreening, columns.ofPsi),
      lapse: ofScalar(ofLapse, columns.lapseScreening, columns.ofLapse),
    };
    return this.#kept;
  }

  /** One iteration of all equations, for a flow that has just been evaluated. */
  solve(): void {
    const { cells } = this.#mean;
    const { first, end } = cells;
    const { fields, state } = this.#grid;
    const own = this.#own;
    const equations = this.#equations();
    const time = cells.marks[MARKS.time];
    const isSmooth = state.marks[SOLVED.solvedFirst] === first && time > state.marks[SOLVED.solvedAt];
    this.#elapsed[0] = isSmooth ? time - state.marks[SOLVED.solvedAt] : 0;
    state.marks.set([time, first]);
    this.#tasks.momentum();
    this.#addHole(own.Xφ, () => 8 * Math.PI);
    equations.potential();
    this.#tasks.potential();
    this.#tasks.sources();
    this.#addHole(own.Bφ, (i) => (16 * Math.PI * fields.lapse[i]) / fields.psi6[i]);
    equations.shift();
    equations.psi();
    equations.lapse();
    this.#surpluses(first, end);
    this.#tasks.renew();
  }
}
