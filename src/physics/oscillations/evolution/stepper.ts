/** Steps an oscillating star by the classical Runge–Kutta method, with an exponential filter after each step. */
import type { Loop } from "../../../numerics/compiler/index.js";
import { dot, maxAbs } from "../../../numerics/dense.js";
import { CLASSICAL, stageLoops } from "../../../numerics/runge-kutta.js";
import type { Steps } from "../../../numerics/simulation.js";
import { SCALAR } from "../../../numerics/spectral/ball/angles.js";
import { Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import type { MovingStar } from "./star.js";

/** The step times the highest frequency of the grid. The method is stable up to 2.83. */
const COURANT = 2.2;
/** A polynomial of the part s of the highest degree decays at the rate STRENGTH · ω_max · s^POWER. */
const STRENGTH = 0.3;
const POWER = 12;
/** Of the radius. Further from equilibrium, the series of its metric fail. */
const FURTHEST = 0.15;

/** The highest angular frequency, by the power method. It overwrites the state. */
function highestFrequency(star: MovingStar): number {
  const { state, rate } = star;
  const projection = new Sequence(star.work);
  star.filter(projection, star.change);
  state.set(state.map((_, n) => Math.sin(n * n)));
  projection.run();
  rate.set(state);
  const growths: number[] = [];
  for (let round = 0; round < 30; round++) {
    const size = 1e7 * Math.sqrt(dot(rate, rate));
    for (let n = 0; n < state.length; n++) state[n] = rate[n] / size;
    star.rates();
    growths.push(1e7 * Math.sqrt(dot(rate, rate)));
  }
  return growths.slice(-10).reduce((all, growth) => all * growth) ** 0.1;
}

export class Stepper {
  /** km */
  readonly step: number;
  readonly stepsPerSample: number;
  readonly #star: MovingStar;
  readonly #stages: readonly Loop[];
  readonly #filtering: Sequence;

  /** Samples are `interval` apart, and no step is longer than `longest`. */
  constructor(star: MovingStar, interval: number, longest: number) {
    const highest = highestFrequency(star);
    this.stepsPerSample = Math.ceil(interval / Math.min(COURANT / highest, longest));
    this.step = interval / this.stepsPerSample;
    this.#star = star;
    const { work, ball, state, rate } = star;
    this.#stages = stageLoops(work, { state, rate, dt: work.array(1).fill(this.step) }, CLASSICAL, 0);
    this.#filtering = new Sequence(work);
    const filters = ball.filters((part) => Math.exp(-STRENGTH * highest * this.step * part ** POWER));
    star.filter(this.#filtering, star.change, filters);
  }

  /** By one sample. It returns why the run cannot go on, if it cannot. */
  *advance(): Steps<string | undefined> {
    const star = this.#star;
    star.forget();
    for (let k = 0; k < this.stepsPerSample; k++) {
      for (const stage of this.#stages) {
        star.rates();
        stage(0, star.state.length);
      }
      this.#filtering.run();
      const fault = this.#fault();
      if (fault) return fault;
      yield;
    }
    return undefined;
  }

  /** The largest change of the enthalpy in the top quarter of the degrees, as a part of that in all. */
  roughness(state: Float64Array): number {
    const { ball, work } = this.#star;
    const enthalpy = ball.angles.copy(state.subarray(0, ball.size));
    const whole = maxAbs(enthalpy);
    const { inside } = ball.filters((part) => Number(part > 0.75));
    work.products(ball.angles.byHarmonic(enthalpy, SCALAR, inside, enthalpy))();
    return whole > 0 ? maxAbs(enthalpy) / whole : 0;
  }

  #fault(): string | undefined {
    const { state, change, equilibrium } = this.#star;
    const [H, surface] = [equilibrium.fields.H, equilibrium.fields.surface].map(valuesOf);
    if (!Number.isFinite(maxAbs(state))) return "the star's fields are no longer finite";
    if (valuesOf(change.surface).some((moved, a) => Math.abs(moved) > FURTHEST * surface[a]))
      return `the star's surface has moved by more than ${100 * FURTHEST} % of the radius`;
    return valuesOf(change.H).some((added, n) => H[n] + added < -0.01 * H[0])
      ? "the enthalpy has turned negative below the surface, as it does at a shock"
      : undefined;
  }
}
