/** Moves a system in time, in steps that keep to its Courant limit. */
import { short } from "../../core/text.js";
import type { Loop } from "../../numerics/compiler/index.js";
import { CLASSICAL, stageLoops } from "../../numerics/runge-kutta.js";
import type { System } from "./scenario.js";

/** More in one sample mean that the step has collapsed. */
const MOST_STEPS = 1e8;

/** The far tail of a pulse is cut off here. Its sixth power is still a normal number. */
const PULSE_FLOOR = 1e-50;

export class Stepper {
  readonly system: System;
  time = 0;
  readonly #courant: number;
  readonly #step: Float64Array;
  readonly #stages: readonly Loop[];

  constructor(system: System, courant: number) {
    const { work, state, rate } = system;
    this.system = system;
    this.#courant = courant;
    this.#step = work.array(1);
    this.#stages = stageLoops(work, { state, rate, dt: this.#step }, CLASSICAL, PULSE_FLOOR);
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
    for (const [k, stage] of this.#stages.entries()) {
      stage(0, system.state.length);
      const node = CLASSICAL.nodes[k + 1];
      const broken = node === undefined ? this.#broken() : undefined;
      if (broken) return broken;
      system.rates(node < 1 ? time + node * dt : this.time);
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
