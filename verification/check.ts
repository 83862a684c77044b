import type { Eos } from "../src/eos/index.js";

/** One published number beside ours. */
export interface Comparison {
  readonly quantity: string;
  readonly published: number;
  readonly computed: number;
  /** The largest difference allowed, in the unit of the quantity. */
  readonly tolerance: number;
  /** For a number that we cannot reproduce: what is known about why. */
  readonly discrepancy?: string;
}

/** LALSimulation's table of this name, interpolated linearly, with the pressures of its rows. Undefined if it is missing. */
export type TableReader = (name: string) => Promise<{ eos: Eos; pressures: ArrayLike<number> | undefined } | undefined>;

export interface Source {
  /** It begins with the first author. */
  readonly citation: string;
  /** It is run only by `verify --full`. */
  readonly slow?: true;
  /** It needs LALSimulation's tables, which are not ours to ship. */
  readonly needsTables?: true;
  compare(table: TableReader): Comparison[] | Promise<Comparison[]>;
}

/** A comparison whose tolerance is a part of the published value. */
export function within(part: number, quantity: string, published: number, computed: number): Comparison {
  return { quantity, published, computed, tolerance: part * Math.abs(published) };
}

/** A comparison whose tolerance is absolute. A value that is missing fails. */
export function near(
  tolerance: number,
  quantity: string,
  published: number,
  computed: number | null | undefined,
): Comparison {
  return { quantity, published, computed: computed ?? Number.NaN, tolerance };
}
