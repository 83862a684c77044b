/**
 * Radial modes, and those of any degree in a frozen metric. Each is a pair of equations for a displacement and a change
 * of the enthalpy. They are integrated from both ends, and the angle between the two solutions rises with ω². The mode
 * of order n is where it is nπ (Prüfer 1926), so none is missed.
 */
import { findRoot } from "../../../numerics/roots.js";
import { type Background, lapseSquaredAt, type Point } from "./background.js";
import { type Motion, weighMotion } from "./motion.js";

export interface FluidEquations {
  /** c₀ to c₅ in r y₀′ = c₀y₀ + (c₁ + c₂/ω²)y₁ and r y₁′ = (c₃ + c₄ω²)y₀ + c₅y₁ */
  coefficients(point: Point, lapseSquared: number): readonly number[];
  /** The factor of y₀ in the Lagrangian change of the enthalpy, Δh, and in the Eulerian one. That of y₁ is 1. */
  shares(point: Point): readonly [lagrangian: number, eulerian: number];
  /** y₁/y₀ at the centre. */
  atCentre(point: Point, lapseSquared: number, omegaSquared: number): number;
  /** The power of r that was taken out of y₀ and y₁. */
  readonly degree: number;
  /** Δr/(r^(degree + 1) y₀) */
  displacement(point: Point): number;
}

/** y₀ = Δr/r and y₁ = Δh (Chanmugam 1977). */
export const RADIAL: FluidEquations = {
  coefficients: ({ r, gravity: g, softness, buoyancy, a, pressure, inertia }, lapseSquared) => [
    r * g - 3,
    buoyancy - softness,
    0,
    r * g * (4 + r * g) - 8 * Math.PI * a * a * pressure * r * r,
    (a * a * r * r) / lapseSquared,
    r * g * softness - 4 * Math.PI * inertia * r * r * a * a,
  ],
  shares: ({ r, gravity }) => [0, r * gravity],
  atCentre: ({ softness, buoyancy }) => -3 / Math.max(softness - buoyancy, 1e-12),
  degree: 0,
  displacement: () => 1,
};

/** y₀ = A Δr/r^(ℓ+1) and y₁ = δh/r^ℓ (McDermott, Van Horn & Scholl 1983). */
export function cowling(degree: number): FluidEquations {
  return {
    coefficients: ({ r, gravity, softness, buoyancy, a }, lapseSquared) => [
      r * gravity * (softness - buoyancy) - 3 - degree,
      -a * (softness - buoyancy),
      (degree * (degree + 1) * lapseSquared * a) / (r * r),
      (-buoyancy * (r * gravity) ** 2) / a,
      (a * r * r) / lapseSquared,
      r * gravity * buoyancy - degree,
    ],
    shares: ({ r, gravity, a }) => [(-r * gravity) / a, 0],
    atCentre: ({ r, softness, buoyancy }, lapseSquared, omegaSquared) =>
      degree > 0 ? (omegaSquared * r * r) / (degree * lapseSquared) : -3 / Math.max(softness - buoyancy, 1e-12),
    degree,
    displacement: ({ a }) => 1 / a,
  };
}

export interface Eigenfunction {
  /** km */
  readonly radius: Float64Array;
  /** Δr and Δp/(ε + p), for a Δr/r of 1 at the surface. */
  readonly displacement: Float64Array;
  readonly enthalpyChange: Float64Array;
}

type Row = [point: Point, y0: number, y1: number];
type Visitor = (...row: Row) => void;

/** The half turns that the solution makes as y₀ changes, while y₁ has the sign of `sense`. */
function turnBetween(y0: number, next: number, sense: number): number {
  if (next > 0 === y0 > 0) return 0;
  return sense * next > 0 ? -1 : 1;
}

export class FluidModes {
  readonly #background: Background;
  readonly #equations: FluidEquations;
  readonly #isRapid: boolean;
  /** For each point of each step, per unit of t. */
  readonly #coefficients: Float64Array;
  /** The step at whose start the two solutions meet. */
  readonly #meeting: number;

  constructor(background: Background, equations: FluidEquations, isRapid: boolean) {
    this.#background = background;
    this.#equations = equations;
    this.#isRapid = isRapid;
    const { steps, centre } = background;
    this.#coefficients = new Float64Array(18 * steps.length);
    let n = 0;
    for (const { points } of steps)
      for (const point of points) {
        const own = equations.coefficients(point, lapseSquaredAt(background, point));
        const speed = point.stretch / point.r;
        for (let k = 0; k < 6; k++) this.#coefficients[n++] = own[k] * speed;
      }
    // Modes of a high degree live near the surface.
    this.#meeting = steps.findIndex(
      ({ points }) => points[0].enthalpy < centre.enthalpy / (2 + 0.3 * equations.degree),
    );
  }

  /**
   * y₀ and y₁ beyond a jump, and the sense in which they turn. Δp is continuous. So is Δr if the phases convert slowly, and δh if
   * they do so at once (Pereira, Flores & Lugones 2018).
   */
  #cross(point: Point, ratio: number, y0: number, y1: number): Float64Array {
    const [lagrangian, eulerian] = this.#equations.shares(point);
    const change = y1 + lagrangian * y0;
    const next = y0 + (this.#isRapid ? ((ratio - 1) * change) / (lagrangian - eulerian) : 0);
    return Float64Array.of(next, ratio * change - lagrangian * next, y1 + eulerian * y0);
  }

  /** From the centre or the surface to the meeting. Returns the angle there, and y₀ and y₁. */
  #shoot(omegaSquared: number, direction: 1 | -1, meeting = this.#meeting, visit?: Visitor): [number, number, number] {
    const c = this.#coefficients;
    const { steps, centre, surface } = this.#background;
    const equations = this.#equations;
    const inverse = omegaSquared === 0 ? 0 : 1 / omegaSquared;
    let y0 = 1;
    let turns = 0;
    // A value that the engine knows to be a number stays in a register.
    let y1 =
      direction > 0
        ? +equations.atCentre(centre, lapseSquaredAt(this.#background, centre), omegaSquared)
        : 0 - equations.shares(surface)[0];
    const count = direction > 0 ? meeting : steps.length - meeting;
    for (let done = 0; done <= count; done++) {
      // The steps on either side of a place. A jump at the meeting belongs to the outer solution.
      const place = direction > 0 ? done : steps.length - done;
      const jump = (direction > 0 ? done < count : done > 0) ? steps[place].jump : 1;
      if (jump !== 1) {
        const crossed = this.#cross(steps[place].points[0], jump ** direction, y0, y1);
        turns += turnBetween(y0, crossed[0], crossed[2]);
        y0 = crossed[0];
        y1 = crossed[1];
      }
      if (done === count) break;
      const i = direction > 0 ? place : place - 1;
      visit?.(steps[i].points[1 - direction], y0, y1);
      const h = direction * steps[i].length;
      const middle = 18 * i + 6;
      const start = middle - 6 * direction;
      const end = middle + 6 * direction;
      const upper = c[middle + 1] + c[middle + 2] * inverse;
      const lower = c[middle + 3] + c[middle + 4] * omegaSquared;
      // The classical method of Runge and Kutta.
      const u1 = c[start] * y0 + (c[start + 1] + c[start + 2] * inverse) * y1;
      const v1 = (c[start + 3] + c[start + 4] * omegaSquared) * y0 + c[start + 5] * y1;
      const u2 = c[middle] * (y0 + 0.5 * h * u1) + upper * (y1 + 0.5 * h * v1);
      const v2 = lower * (y0 + 0.5 * h * u1) + c[middle + 5] * (y1 + 0.5 * h * v1);
      const u3 = c[middle] * (y0 + 0.5 * h * u2) + upper * (y1 + 0.5 * h * v2);
      const v3 = lower * (y0 + 0.5 * h * u2) + c[middle + 5] * (y1 + 0.5 * h * v2);
      const u4 = c[end] * (y0 + h * u3) + (c[end + 1] + c[end + 2] * inverse) * (y1 + h * v3);
      const v4 = (c[end + 3] + c[end + 4] * omegaSquared) * (y0 + h * u3) + c[end + 5] * (y1 + h * v3);
      const next = y0 + (h / 6) * (u1 + 2 * (u2 + u3) + u4);
      const change = (h / 6) * (v1 + 2 * (v2 + v3) + v4);
      turns += turnBetween(y0, next, y1 + 0.5 * change);
      y0 = next;
      y1 += change;
    }
    const [point] = steps[meeting].points;
    return [Math.PI * turns + Math.atan(y1 / (y0 * point.r * point.gravity)), y0, y1];
  }

  /** ω² in 1/km². The fundamental has the order 0, and g-modes negative ones. */
  omegaSquared(order: number, guess?: number): number {
    const { mass, r } = this.#background.surface;
    const miss = (value: number): number => this.#shoot(value, 1)[0] - this.#shoot(value, -1)[0] - order * Math.PI;
    const unit = mass / r ** 3;
    // Only the radial ω² can be negative.
    const floor = this.#equations === RADIAL ? -unit : 0;
    let [near, factor] = guess === undefined ? [unit * (2 + 8 * Math.max(order, 0) ** 2), 1.6] : [guess, 1.001];
    let atNear = miss(near);
    for (let round = 0; round < 60; round++, factor = Math.min(factor * factor, 3)) {
      const far = near + (atNear > 0 ? 1 / factor - 1 : factor - 1) * (Math.abs(near) - floor);
      const atFar = miss(far);
      if (Number.isNaN(atFar + atNear)) break;
      if (atFar > 0 !== atNear > 0)
        return findRoot(miss, { low: near, high: far, atLow: atNear, atHigh: atFar }, 1e-11 * (Math.abs(far) - floor));
      near = far;
      atNear = atFar;
    }
    return Number.NaN;
  }

  /** Where the two solutions of a mode agree best. That of an interface dies away on both sides, and must be joined there. */
  #bestMeeting(omegaSquared: number): number {
    const { steps } = this.#background;
    const places = [this.#meeting, ...[...steps.keys()].filter((i) => steps[i].jump !== 1 && !this.#isRapid)];
    const misses = places.map((i) =>
      Math.abs(Math.sin(this.#shoot(omegaSquared, 1, i)[0] - this.#shoot(omegaSquared, -1, i)[0])),
    );
    return places[misses.indexOf(Math.min(...misses))] ?? this.#meeting;
  }

  /** y₀ and y₁ of a mode at the start of each step and at the surface, where y₀ is 1. */
  #solution(omegaSquared: number): Row[] {
    const meeting = this.#bestMeeting(omegaSquared);
    const inner: Row[] = [];
    const outer: Row[] = [];
    const [, in0, in1] = this.#shoot(omegaSquared, 1, meeting, (...row) => inner.push(row));
    const [, out0, out1] = this.#shoot(omegaSquared, -1, meeting, (...row) => outer.push(row));
    outer.push([this.#background.steps[meeting].points[0], out0, out1]);
    const scale = (in0 * out0 + in1 * out1) / (in0 * in0 + in1 * in1);
    return [...inner.map(([point, y0, y1]): Row => [point, scale * y0, scale * y1]), ...outer.reverse()];
  }

  /** Of a non-radial mode. */
  motion(omegaSquared: number): Motion {
    const background = this.#background;
    const amplitudes = this.#solution(omegaSquared).map(
      ([point, y0, y1]) => [point.r * point.r * y0, (y1 * lapseSquaredAt(background, point)) / omegaSquared] as const,
    );
    return weighMotion(background, this.#equations.degree, amplitudes);
  }

  eigenfunction(omegaSquared: number): Eigenfunction {
    const rows = this.#solution(omegaSquared);
    const equations = this.#equations;
    const { surface } = this.#background;
    const scaleAt = ({ r }: Point): number => (r / surface.r) ** equations.degree / equations.displacement(surface);
    return {
      radius: Float64Array.from(rows, ([{ r }]) => r),
      displacement: Float64Array.from(
        rows,
        ([point, y0]) => scaleAt(point) * point.r * y0 * equations.displacement(point),
      ),
      enthalpyChange: Float64Array.from(
        rows,
        ([point, y0, y1]) => scaleAt(point) * (y1 + equations.shares(point)[0] * y0),
      ),
    };
  }
}
