/** A scenario from its start to its end, at one resolution or at three. */

import type { Computation, RunOptions } from "../../core/batch.js";
import type { Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { refuseIdle } from "../../core/idle-options.js";
import { resolveOptions, type Schema, type Values } from "../../core/schema.js";
import { maxAbs } from "../../numerics/dense.js";
import { evenGrid, linear } from "../../numerics/interpolation.js";
import { type History, inStretches, prefixed, type Simulation, simulate, under } from "../../numerics/simulation.js";
import { PULSE_DURATION } from "./pulse.js";
import type { Scenario } from "./scenario.js";
import { Stepper } from "./stepper.js";

export const COMMON_SETTINGS = {
  duration: { type: "number", minimum: 1e-6, maximum: 1e6, help: "the length of the run" },
  courant: {
    type: "number",
    minimum: 1e-3,
    default: 0.8,
    help: "the step, over the time in which a signal crosses a cell",
  },
  samples: {
    type: "integer",
    minimum: 2,
    maximum: 100000,
    default: 200,
    help: "the number of intervals in the series",
  },
  snapshotCount: {
    type: "integer",
    minimum: 1,
    maximum: 1000,
    default: 10,
    help: "the number of intervals between snapshots",
  },
} as const satisfies Schema;

export type EvolutionOptions<S extends Schema> = Partial<Values<S> & Values<typeof COMMON_SETTINGS>> &
  RunOptions & {
    /** Also runs two finer grids. The result is that of the finest. */
    readonly convergence?: boolean | undefined;
  };

type Columns = Readonly<Record<string, Float64Array>>;

export interface Convergence {
  readonly refinements: readonly number[];
  /** The root mean square over time, for each. */
  readonly constraints: readonly number[];
  /** From those of the two finest, and from the differences of the probe. Null where they are only rounding. */
  readonly constraintOrder: number | null;
  readonly order: number | null;
}

export interface Evolution extends Remarks {
  /** `time`, and the scenario's measures. */
  readonly series: Columns;
  /** `time` and the scenario's fields, with a row for each point of each snapshot. */
  readonly snapshots: Columns;
  /** The first field, at even places for each of some times. It is 0 off the grid. */
  readonly history: {
    readonly place: string;
    readonly field: string;
    readonly places: Float64Array;
    readonly times: Float64Array;
    readonly values: Float64Array;
  };
  readonly constraints: { readonly largest: number; readonly last: number };
  readonly horizonMass: number | null;
  readonly conclusions: Readonly<Record<string, number | null>>;
  readonly convergence: Convergence | undefined;
  /** Why the run ended early: by its nature, or by a failure. */
  readonly ending: string | undefined;
  readonly stop: string | undefined;
}

const PLACES = 160;
const MOST_TIMES = 200;
const ROUNDING = 1e-14;

function measureConvergence(records: Columns, refinements: readonly number[]): Convergence {
  const runs = ["0.", "1.", "series."].map((prefix) => under(records, prefix));
  const norm = (values: Float64Array): number =>
    Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
  const constraints = runs.map(({ constraint }) => norm(constraint));
  const changes = [0, 1].map((k) => norm(runs[k].probe.map((value, i) => value - runs[k + 1].probe[i])));
  const orderOf = (coarse: number, fine: number): number | null =>
    Math.min(coarse, fine) > ROUNDING ? Math.log(coarse / fine) / Math.log(refinements[2] / refinements[1]) : null;
  return {
    refinements,
    constraints,
    constraintOrder: orderOf(constraints[1], constraints[2]),
    order: orderOf(changes[0], changes[1]),
  };
}

class Evolver<S extends Schema> implements Simulation {
  readonly samples: number;
  readonly #scenario: Scenario<S>;
  readonly #duration: number;
  readonly #snapshotCount: number;
  readonly #refinements: readonly number[];
  /** The finest is last. */
  readonly #steppers: readonly Stepper[];
  readonly #finest: Stepper["system"];

  constructor(scenario: Scenario<S>, options: EvolutionOptions<S>) {
    const usual = Math.max(scenario.duration, options.pulse === undefined ? 0 : PULSE_DURATION);
    const { duration = usual, courant, samples, snapshotCount } = resolveOptions(COMMON_SETTINGS, options);
    if (courant > scenario.stabilityLimit)
      throw new InputError(
        `a Courant factor of ${courant} is past the stability limit of this scenario, which is ${scenario.stabilityLimit}. Choose a smaller one.`,
        { parameter: "courant" },
      );
    const values = { ...resolveOptions(scenario.settings, options), duration };
    const replaced = options.pulse === undefined ? [] : (scenario.ownField ?? []);
    const reason = "--pulse takes the place of the scenario's own field. Leave out one of them";
    refuseIdle(scenario.settings, values, Object.fromEntries(replaced.map((key) => [key, reason])));
    this.#scenario = scenario;
    this.#duration = duration;
    this.#snapshotCount = snapshotCount;
    this.samples = samples + 1;
    this.#refinements = options.convergence ? (scenario.refinements ?? [1, 2, 4]) : [1];
    this.#steppers = this.#refinements.map((refinement) => new Stepper(scenario.start(values, refinement), courant));
    this.#finest = this.#steppers[this.#steppers.length - 1].system;
    if (!this.#steppers.every(({ system }) => Number.isFinite(maxAbs(system.rate))))
      throw new InputError("the constraints have no solution for this field. Choose a weaker one.", {
        parameter: "amplitude",
      });
  }

  save(): Float64Array {
    const whole = new Float64Array(this.#steppers.reduce((sum, { system }) => sum + system.state.length + 1, 0));
    let at = 0;
    for (const { system, time } of this.#steppers) {
      whole[at] = time;
      whole.set(system.state, at + 1);
      at += system.state.length + 1;
    }
    return whole;
  }

  restore(whole: Float64Array): void {
    let at = 0;
    for (const stepper of this.#steppers) {
      const { system } = stepper;
      stepper.time = whole[at];
      system.state.set(whole.subarray(at + 1, at + 1 + system.state.length));
      system.rates(stepper.time);
      at += system.state.length + 1;
    }
  }

  #ending(): string | undefined {
    return this.#steppers.map(({ system }) => system.ending?.()).find(Boolean);
  }

  advance(sample: number): string | undefined {
    if (this.#ending()) return "";
    // A run then goes on in the same way whether or not it was interrupted here.
    this.restore(this.save());
    for (const stepper of this.#steppers) {
      const stop = stepper.advance((this.#duration * sample) / (this.samples - 1));
      if (stop) return stop;
    }
    return undefined;
  }

  record(sample: number): Record<string, number | ArrayLike<number>> {
    const system = this.#finest;
    const { time } = this.#steppers[this.#steppers.length - 1];
    const isDue = (count: number): boolean =>
      (sample * count) % (this.samples - 1) < count || this.#ending() !== undefined;
    const record: Record<string, number | ArrayLike<number>> = { "series.time": time };
    if (isDue(MOST_TIMES)) {
      const [places, field] = Object.values(system.profile());
      const isOn = (place: number): boolean => place >= 2 * places[0] - places[1] && place <= places[places.length - 1];
      Object.assign(record, {
        times: time,
        values: evenGrid(...system.extent, PLACES).map((place) => (isOn(place) ? linear(places, field, place) : 0)),
      });
    }
    if (isDue(this.#snapshotCount)) {
      const fields = Object.entries(system.snapshot?.() ?? system.profile()).map(([key, values]) => [
        key,
        Float64Array.from(values),
      ]);
      Object.assign(
        record,
        prefixed("snapshot.", {
          time: new Float64Array(fields[0][1].length).fill(time),
          ...Object.fromEntries(fields),
        }),
      );
    }
    for (const [k, each] of this.#steppers.entries())
      Object.assign(record, prefixed(each.system === system ? "series." : `${k}.`, each.system.measure(each.time)));
    return record;
  }

  outcome({ records, state, stop }: History): Evolution {
    this.restore(state);
    const series = under(records, "series.");
    const [place, field] = Object.keys(this.#finest.profile());
    return {
      series,
      snapshots: under(records, "snapshot."),
      history: {
        place,
        field,
        places: evenGrid(...this.#finest.extent, PLACES),
        times: records.times,
        values: records.values,
      },
      constraints: { largest: maxAbs(series.constraint), last: series.constraint[series.constraint.length - 1] },
      horizonMass: series.horizonMass.at(-1) || null,
      conclusions: this.#scenario.conclude?.(series) ?? {},
      convergence: this.#refinements.length > 1 ? measureConvergence(records, this.#refinements) : undefined,
      ending: this.#ending(),
      stop: stop || undefined,
      notes: [],
      warnings: stop ? [`${stop} What came before is kept. Try a higher resolution, or a weaker field.`] : [],
    };
  }
}

/** `evolve` in stretches, which can be kept as checkpoints under the name of the scenario. */
export function planEvolution(name: string, scenario: Scenario, options: object): Computation<Evolution> {
  const evolver = new Evolver(scenario, options);
  return { ...inStretches(evolver, `${name}-1`, (history) => evolver.outcome(history)), revision: 2 };
}

export function evolve<S extends Schema>(scenario: Scenario<S>, options: EvolutionOptions<S> = {}): Evolution {
  const evolver = new Evolver(scenario, options);
  return evolver.outcome(simulate(evolver, options));
}
