/**
 * Interpolation that obeys the first law (after Swesty 1996). The density of free energy is a tricubic Hermite polynomial
 * in T, n and Y, whose slopes at the nodes are the tabulated entropy and potentials. All quantities are its derivatives.
 */
import { clamp } from "../../../core/numbers.js";
import { Q, STORED, type Surface } from "./data.js";
import type { Mesh } from "./mesh.js";

/** A derivative is named by the sum of these. */
const IN_T = 1;
const IN_N = 2;
const IN_Y = 4;
/** No smooth matter has a slope below this part of its mean over four steps. */
const LEAST_SHARE = 0.2;

/** Hermite's four cubics, for the value and the slope at the lower and the upper node, and then their slopes. */
function fillCubics(t: number, step: number, into: Float64Array): void {
  const s = 1 - t;
  into.set([s * s * (1 + 2 * t), step * t * s * s, t * t * (1 + 2 * s), -step * t * t * s]);
  into.set([(-6 * t * s) / step, s * (1 - 3 * t), (6 * t * s) / step, t * (1 - 3 * s)], 4);
}

/** For a whole table in three variables, with its leptons. */
export class FreeEnergySurface implements Surface {
  readonly #mesh: Mesh;
  readonly #thermo: Float64Array;
  readonly #mass: number;
  readonly #point = new Float64Array(3).fill(Number.NaN);
  readonly #values = new Float64Array(STORED);
  readonly #cubics = [0, 1, 2].map(() => new Float64Array(8));

  constructor(mesh: Mesh, thermo: Float64Array, neutronMass: number) {
    this.#mesh = mesh;
    this.#thermo = thermo;
    this.#mass = neutronMass;
  }

  /** The slope of the parabola through three nodes of an axis. */
  #difference(derivative: number, places: readonly number[], axis: number): number {
    const x = this.#mesh.axes[axis].values;
    const middle = clamp(places[axis], 1, x.length - 2);
    const [low, own, high] = [-1, 0, 1].map((k) => this.#atNode(derivative, places.with(axis, middle + k)));
    const below = (own - low) / (x[middle] - x[middle - 1]);
    const above = (high - own) / (x[middle + 1] - x[middle]);
    return (
      below + ((above - below) * (2 * x[places[axis]] - x[middle] - x[middle - 1])) / (x[middle + 1] - x[middle - 1])
    );
  }

  /** A derivative of n (F/m − 1). The mixed ones are differences, in the order that leaves radiation out of them. */
  #atNode(derivative: number, places: readonly number[]): number {
    const { axes } = this.#mesh;
    const thermo = this.#thermo;
    const at = STORED * ((places[0] * axes[1].values.length + places[1]) * axes[2].values.length + places[2]);
    const n = axes[1].values[places[1]];
    if (derivative === 0) return n * thermo[at + Q.free];
    if (derivative === IN_T) return (-n * thermo[at + Q.entropy]) / this.#mass;
    if (derivative === IN_N) return thermo[at + Q.baryon] + axes[2].values[places[2]] * thermo[at + Q.lepton];
    if (derivative === IN_Y) return n * thermo[at + Q.lepton];
    return derivative & IN_N ? this.#difference(derivative - IN_N, places, 1) : this.#difference(IN_T, places, 2);
  }

  #evaluate(): void {
    const { axes, point } = this.#mesh;
    const cells = axes.map((axis, k) => {
      const cell = axis.cellOf(point[k]);
      const step = axis.values[cell + 1] - axis.values[cell];
      fillCubics((point[k] - axis.values[cell]) / step, step, this.#cubics[k]);
      return cell;
    });
    const [a, b, c] = this.#cubics;
    const base = this.#atNode(0, cells);
    let free = base;
    let perT = 0;
    let perN = 0;
    let perY = 0;
    for (let corner = 0; corner < 8; corner++) {
      const places = cells.map((cell, k) => cell + ((corner >> k) & 1));
      for (let derivative = 0; derivative < 8; derivative++) {
        const value = this.#atNode(derivative, places) - (derivative === 0 ? base : 0);
        const [i, j, k] = [0, 1, 2].map((axis) => 2 * ((corner >> axis) & 1) + ((derivative >> axis) & 1));
        free += value * a[i] * b[j] * c[k];
        perT += value * a[4 + i] * b[j] * c[k];
        perN += value * a[i] * b[4 + j] * c[k];
        perY += value * a[i] * b[j] * c[4 + k];
      }
    }
    const [T, n, Y] = point;
    const values = this.#values;
    values[Q.free] = free / n;
    values[Q.pressure] = this.#mass * (perN - free / n);
    values[Q.entropy] = (-this.#mass * perT) / n;
    values[Q.lepton] = perY / n;
    values[Q.baryon] = perN - (Y * perY) / n;
    values[Q.internal] = (free - T * perT) / n;
    // The free energy does not tell the electrons' part of μ_l.
    const electron =
      this.#mesh.value(this.#thermo, STORED, Q.lepton) - this.#mesh.value(this.#thermo, STORED, Q.charge);
    values[Q.charge] = values[Q.lepton] - electron;
    this.#point.set(point);
  }

  /** A part of the mean slope over two steps on either side of the nearest node. */
  leastStiffness(): number {
    const mesh = this.#mesh;
    const ns = mesh.axes[1].values;
    const node = mesh.nearestNode();
    const place = mesh.placesOf(node)[1];
    const pressureAt = (i: number): number =>
      ns[i] * this.#thermo[STORED * (node + (i - place) * mesh.axes[2].values.length) + Q.pressure];
    const low = Math.max(place - 2, 0);
    const high = Math.min(place + 2, ns.length - 1);
    return (LEAST_SHARE * (pressureAt(high) - pressureAt(low))) / (ns[high] - ns[low]);
  }

  value(quantity: number): number {
    if (this.#mesh.point.some((x, k) => x !== this.#point[k])) this.#evaluate();
    return this.#values[quantity];
  }
}
