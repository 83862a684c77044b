/** A kernel after the passes: what the back ends read. */
import type { Pass } from "./graph.js";
import { type Schedule, schedule } from "./passes/schedule.js";

export interface KernelOptions {
  /** The caller promises that every denominator lies within 1e±100, unless a choice guards it. Divisions are then merged, and the factors of products put in a quicker order. */
  readonly isModerate?: boolean;
  /** The caller leaves room after each range, up to a multiple of eight points, which the kernel may fill with anything. */
  readonly isPadded?: boolean;
}

export interface Sweep extends Pick<Pass, "at" | "when"> {
  readonly schedule: number;
  readonly from: number;
  readonly to: number;
}

export interface Plan {
  readonly schedules: readonly Schedule[];
  readonly sweeps: readonly Sweep[];
  readonly isPadded: boolean;
  /** Its numbers, with their places in the kernel's block of memory. */
  readonly constants: ReadonlyMap<number, number>;
  /** The operations for one point. */
  readonly cost: number;
}

export function makePlan(passes: readonly Pass[], { isModerate = false, isPadded = false }: KernelOptions): Plan {
  const distinct = [...new Set(passes.map(({ stores }) => stores))];
  const schedules = distinct.map((stores) => schedule({ stores }, isModerate));
  const sweeps = passes.map(({ stores, from = 0, to = 0, at, when }) => ({
    schedule: distinct.indexOf(stores),
    from,
    to,
    at,
    when,
  }));
  const numbers = new Set(schedules.flatMap(({ constants }) => [...constants]));
  const constants = new Map([...numbers].map((number, place) => [number, place]));
  const cost = sweeps.reduce((sum, sweep) => sum + (sweep.at ? 0 : schedules[sweep.schedule].nodes.length + 1), 0);
  return { schedules, sweeps, isPadded, constants, cost };
}
