/** The classical Runge–Kutta method for a system, in SIMD loops. */
import { short } from "../errors/text.js";
import type { Loop } from "../kernels/formulas/workspace.js";
import type { System } from "./scenario.js";

/** More in one sample mean that the step has collapsed. */
const MOST_STEPS = 1e8;

export class Stepper {
  readonly system: System;
  time = 0;
  readonly #courant: number;
  readonly #step: Float64Array;
  readonly #stages: readonly Loop[];

  constructor(system: System, courant: number) {
    const { work, state, rate } = system;
    [this.system, this.#courant, this.#step] = [system, courant, work.array(1)];
    const names = { state, rate, dt: this.#step, ...work.arrays(state.length, "start", "sum") };
    this.#stages = [
      "start = state; sum = rate; state += 0.5 * dt * rate",
      "sum += 2 * rate; state = start + 0.5 * dt * rate",
      "sum += 2 * rate; state = start + dt * rate",
      // The far tail of a pulse is cut off before it reaches the subnormal numbers, which are slow.
      "next = start + dt * sixth * (sum + rate); state = abs(next) < 1e-50 ? 0 : next",
    ].map((formulas) => work.loop(formulas, { ...names, sixth: 1 / 6 }));
    system.rates(0);
  }

  /** One step towards a time, of a length that will reach it evenly. It returns why not, if it cannot. */
  step(until: number): string | undefined {
    const { system, time } = this;
    if (system.regrid?.()) system.rates(time);
    const steps = Math.ceil((until - time) / (this.#courant * system.crossing()) - 1e-9);
    if (!(steps < MOST_STEPS)) return this.#stop("the time step has collapsed");
    const dt = (until - time) / Math.max(steps, 1);
    this.#step[0] = dt;
    this.time = steps <= 1 ? until : time + dt;
    for (let k = 0; k < 4; k++) {
      this.#stages[k](0, system.state.length);
      const broken = k === 3 ? this.#broken() : undefined;
      if (broken) return broken;
      system.rates(k < 2 ? time + 0.5 * dt : this.time);
    }
    const fault = system.fault?.();
    return fault && this.#stop(fault);
  }

  #broken(): string | undefined {
    const { state } = this.system;
    for (let i = 0; i < state.length; i++)
      if (!(Math.abs(state[i]) < 1e150)) return this.#stop(`a field is not finite at ${this.system.placeOf(i)}`);
    return undefined;
  }

  #stop(reason: string): string {
    return `The run stopped at t = ${short(this.time, 5)}, because ${reason}.`;
  }

  /** Up to a time, or to the system's own end. */
  advance(until: number): string | undefined {
    while (this.time < until && !this.system.ending?.()) {
      const stop = this.step(until);
      if (stop) return stop;
    }
    return undefined;
  }
}
