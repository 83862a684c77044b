/** The nodeless breathers of anti-de Sitter space, by continuation from the linear mode. */

import type { Remarks } from "../../../core/diagnostics.js";
import { ConvergenceError, InputError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { resolveOptions, type Schema, type Values } from "../../../core/schema.js";
import { short } from "../../../core/text.js";
import { type Dense, identity, leftProduct, maxAbs, solveDense, transposed } from "../../../numerics/dense.js";
import { fixedPoint } from "../../../numerics/nonlinear.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { Collocation } from "./equations.js";

export const BREATHER_SETTINGS = {
  dimension: { type: "integer", minimum: 2, maximum: 10, default: 3, help: "the number of dimensions of space" },
  frequency: {
    type: "number",
    minimum: 0,
    maximum: 10,
    help: "the breather by its frequency ω, which is below the dimension",
  },
  amplitude: { type: "number", minimum: 0.01, maximum: 5, help: "the same by its largest field at the centre" },
  resolution: {
    type: "integer",
    minimum: 12,
    maximum: 40,
    default: 28,
    help: "the nodes in space. Time has 0.4 times as many",
  },
} as const satisfies Schema;

/** With neither a frequency nor an amplitude, it is the heaviest. */
export type BreatherOptions = Partial<Values<typeof BREATHER_SETTINGS>>;

/** The AdS radius is 1, and 8πG = d − 1. */
export interface Breather extends Remarks {
  readonly dimension: number;
  /** As seen from infinity. */
  readonly frequency: number;
  /** Abbott and Deser's, as m in A = 1 − m (π/2 − x)ᵈ. */
  readonly mass: number;
  /** ε: φ at the centre, at the moment of time symmetry. */
  readonly amplitude: number;
  /** The larger of the relative change of the mass over a period, and the last harmonic as a part of the amplitude. */
  readonly error: number;
  /** φ at that moment, for x from 0 to π/2. */
  field(x: number): number;
  /** The factor of the nth cosine in φ, in the proper time of the centre. n is odd. */
  harmonic(x: number, n: number): number;
}

const LARGE_ERROR = 1e-4;

interface Point {
  readonly amplitude: number;
  readonly unknowns: Float64Array;
  readonly frequency: number;
  readonly mass: number;
  readonly drift: number;
}

const STEP = 0.08;
const SMALLEST_STEP = 1e-3;
const NUDGE = 1e-6;

/** Newton's method. An inverse Jacobian is kept while Anderson's acceleration still converges with it. */
class Branch {
  readonly grid: Collocation;
  #inverse: Dense | undefined;

  constructor(dimension: number, resolution: number) {
    this.grid = new Collocation(dimension, resolution, Math.round(0.4 * resolution));
  }

  #invert(residualsOf: (unknowns: Float64Array) => Float64Array, unknowns: Float64Array): Dense | undefined {
    const { length } = unknowns;
    const base = residualsOf(unknowns);
    const trial = unknowns.slice();
    const values = new Float64Array(length * length);
    for (let j = 0; j < length; j++) {
      trial[j] += NUDGE;
      values.set(
        residualsOf(trial).map((value, i) => (value - base[i]) / NUDGE),
        j * length,
      );
      trial[j] = unknowns[j];
    }
    return solveDense(transposed({ rows: length, columns: length, values }), identity(length));
  }

  #iterate(
    residualsOf: (unknowns: Float64Array) => Float64Array,
    guess: Float64Array,
    tolerance: number,
  ): Float64Array | undefined {
    const inverse = this.#inverse;
    try {
      return (
        inverse &&
        fixedPoint((point) => leftProduct(inverse, residualsOf(point)).map((step, i) => point[i] - step), guess, {
          tolerance,
          mostSteps: 30,
        })
      );
    } catch (error) {
      if (error instanceof ConvergenceError) return undefined;
      throw error;
    }
  }

  solve(amplitude: number, guess: Float64Array): Point | undefined {
    const { grid } = this;
    const residualsOf = grid.residualsFor(amplitude);
    // At small amplitude every odd harmonic is nearly resonant, and rounding counts for more.
    const tolerance = 3e-11 / Math.min(amplitude, 0.3) ** 2;
    let unknowns = this.#iterate(residualsOf, guess, tolerance);
    if (!unknowns) this.#inverse = this.#invert(residualsOf, guess);
    unknowns ??= this.#iterate(residualsOf, guess, tolerance);
    if (!unknowns) return undefined;
    const metric = grid.metric(unknowns, amplitude);
    const outermost = grid.at(Math.PI / 2);
    const [delays, weighed] = [metric.delay, metric.mass].map((field) =>
      Float64Array.from({ length: grid.time }, (_, k) =>
        outermost.reduce((sum, weight, i) => sum + weight * field[i * grid.time + k], 0),
      ),
    );
    const masses = weighed.map((each, k) => each / delays[k]);
    const mass = masses.reduce((sum, each) => sum + each) / grid.time;
    return {
      amplitude,
      unknowns,
      frequency: (unknowns[2 * grid.size] * grid.time) / delays.reduce((sum, each) => sum + each),
      mass,
      drift: maxAbs(masses.map((each) => each / mass - 1)),
    };
  }
}

function lost(point: Point): ConvergenceError {
  return new ConvergenceError(
    `the family of breathers was followed only to ω = ${short(point.frequency, 5)}, at an amplitude of ${short(point.amplitude, 3)}. It turns back or meets a resonance there. Try a higher frequency, or another resolution.`,
  );
}

/** Solutions of rising amplitude, up to the first that has gone far enough. */
function family(branch: Branch, firstStep: number, isFar: (last: Point, before: Point) => boolean): Point[] {
  const { dimension } = branch.grid;
  const points: Point[] = [{ amplitude: 0, unknowns: branch.grid.linear(), frequency: dimension, mass: 0, drift: 0 }];
  for (let step = firstStep; ; ) {
    const [last, before = last] = points.slice(-2).reverse();
    const ahead = step / (last.amplitude - before.amplitude || 1);
    const next = branch.solve(
      last.amplitude + step,
      last.unknowns.map((value, i) => value + ahead * (value - before.unknowns[i])),
    );
    if (next && next.frequency < last.frequency) {
      points.push(next);
      if (isFar(next, last)) return points;
      step = Math.min(1.5 * step, STEP);
    } else if (step > SMALLEST_STEP) step *= 0.37;
    else throw lost(last);
  }
}

/** The solution between two at which a function of it changes its sign. */
function between(
  branch: Branch,
  ends: readonly Point[],
  miss: (at: (amplitude: number) => Point, amplitude: number) => number,
  tolerance: number,
): Point {
  const known = [...ends];
  const at = (amplitude: number): Point => {
    const [near, next] = known.sort((a, b) => Math.abs(a.amplitude - amplitude) - Math.abs(b.amplitude - amplitude));
    if (near.amplitude === amplitude) return near;
    const part = clamp((amplitude - near.amplitude) / (next.amplitude - near.amplitude), -2, 2);
    const point = branch.solve(
      amplitude,
      near.unknowns.map((value, i) => value + part * (next.unknowns[i] - value)),
    );
    if (!point) throw lost(near);
    known.push(point);
    return point;
  };
  const f = (amplitude: number): number => miss(at, amplitude);
  return at(findRoot(f, makeBracket(f, ends[0].amplitude, ends[ends.length - 1].amplitude), tolerance));
}

export function breather(options: BreatherOptions = {}): Breather {
  const { dimension, frequency, amplitude, resolution } = resolveOptions(BREATHER_SETTINGS, options);
  if (frequency !== undefined && amplitude !== undefined)
    throw new InputError("the frequency and the amplitude each choose the breather. Give one.", {
      parameter: "amplitude",
    });
  if (frequency !== undefined && frequency > dimension - 1e-3)
    throw new InputError(
      `gravity slows a breather, so in ${dimension} dimensions its frequency must be below ${dimension}, by 0.001 or more.`,
      { parameter: "frequency" },
    );
  const branch = new Branch(dimension, resolution);
  const excess = (point: Point): number =>
    amplitude === undefined ? (frequency ?? 0) - point.frequency : point.amplitude - amplitude;
  const isHeaviest = amplitude === undefined && frequency === undefined;
  if (isHeaviest && dimension === 2)
    throw new InputError("in two dimensions the mass only rises along the family. Give a frequency or an amplitude.", {
      parameter: "heaviest",
    });
  const points = family(branch, Math.min(amplitude ?? STEP, STEP), (last, before) =>
    isHeaviest ? last.mass < before.mass : excess(last) >= 0,
  );
  const found = isHeaviest
    ? between(branch, points.slice(-3), (solve, size) => solve(size + 2e-3).mass - solve(size - 2e-3).mass, 1e-5)
    : between(branch, points.slice(-2), (solve, size) => excess(solve(size)), 1e-9);
  const { grid } = branch;
  const at = (x: number, phases: Float64Array): number =>
    found.amplitude * Math.cos(x) ** dimension * grid.combine(found.unknowns, grid.at(x), phases);
  const start = grid.when(0);
  const error = Math.max(
    found.drift,
    maxAbs(grid.x.map((x) => at(x, grid.harmonic(2 * grid.time - 1)))) / found.amplitude,
    1e-9,
  );
  return {
    dimension,
    frequency: found.frequency,
    mass: found.mass,
    amplitude: found.amplitude,
    error,
    notes: [],
    warnings: error > LARGE_ERROR ? [`The error is ${short(error, 1)}. Try a higher resolution.`] : [],
    field: (x) => at(x, start),
    harmonic: (x, n) => at(x, grid.harmonic(n)),
  };
}

/** ω⁽²⁾ in ω = d (1 + ω⁽²⁾ε² + …), extrapolated from three small breathers. */
export function frequencyShift(dimension: number): number {
  const branch = new Branch(dimension, 24);
  const [a, b, c] = [0.02, 0.04, 0.08].map(
    (amplitude) =>
      ((branch.solve(amplitude, branch.grid.linear())?.frequency ?? Number.NaN) / dimension - 1) / amplitude ** 2,
  );
  return (64 * a - 20 * b + c) / 45;
}
