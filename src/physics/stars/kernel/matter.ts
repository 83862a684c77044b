/** An equation of state inside a kernel: its segments in a workspace, and the look-ups of them. */
import { type Expression, formula, lookUp, repeat, type Workspace } from "../../../numerics/compiler/index.js";
import { type KernelMatter, SEGMENT_SIZE } from "../../eos/segments.js";

/** Segments are indexed by the leading bits of h: so many buckets in each octave from 2⁻¹⁴ to 4. */
const PER_OCTAVE = 32;
const LOWEST_OCTAVE = -14;
const BUCKETS = 16 * PER_OCTAVE;
/** Where each bucket begins. The last has no end. */
const EDGES = new Float64Array(BUCKETS + 1).map(
  (_, k) => 2 ** (LOWEST_OCTAVE + Math.floor(k / PER_OCTAVE)) * (1 + (k % PER_OCTAVE) / PER_OCTAVE),
);
EDGES[0] = 0;
EDGES[BUCKETS] = Number.POSITIVE_INFINITY;
const MOST_HALVINGS = 32;
const DEGREE = SEGMENT_SIZE - 2;

export class MatterTable {
  /** An array of one number. */
  readonly surfacePressure: Float64Array;
  /** For each bucket, the last segment that begins below it, and where the next begins. */
  readonly #index: Float64Array;
  readonly #segments: Float64Array;

  /** With room for so many doubles of segments. */
  constructor(work: Workspace, room: number) {
    this.surfacePressure = work.array(1);
    this.#index = work.array(2 * BUCKETS + 2);
    this.#segments = work.array(room);
  }

  load({ segments, surfacePressure }: Omit<KernelMatter, "jumps">): void {
    const index = this.#index;
    this.#segments.set(segments);
    this.surfacePressure[0] = surfacePressure;
    const last = segments.length / SEGMENT_SIZE - 1;
    let segment = -1;
    let next = Number.NEGATIVE_INFINITY;
    for (let bucket = 0; bucket <= BUCKETS; bucket++) {
      while (next < EDGES[bucket])
        next = ++segment < last ? segments[(segment + 1) * SEGMENT_SIZE] : Number.POSITIVE_INFINITY;
      index[2 * bucket] = segment;
      index[2 * bucket + 1] = next;
    }
  }

  /** The number of the segment that holds h, which is not negative. A boundary belongs to the segment below it. */
  segmentAt(h: Expression): Expression {
    const bucket = formula`floor(${PER_OCTAVE} * octave(${h})) - ${PER_OCTAVE * LOWEST_OCTAVE}`;
    const buckets = this.#index.subarray(0, 2 * BUCKETS - 1);
    const [first, next, last] = [0, 1, 2].map((k) => lookUp(buckets, formula`2 * ${bucket}`, k));
    // Few buckets have more than one boundary, so the search seldom takes a round.
    const ends = [formula`${first} + (${next} < ${h})`, formula`${next} < ${h} ? ${last} : 0`];
    return repeat(ends, MOST_HALVINGS, ([low, high]) => {
      const middle = formula`floor((${low} + ${high} + 1) / 2)`;
      const isBelow = formula`${this.#entry(middle, 0)} < ${h}`;
      return {
        goesOn: formula`${low} < ${high}`,
        next: [formula`${isBelow} ? ${middle} : ${low}`, formula`${isBelow} ? ${high} : ${middle} - 1`],
      };
    })[0];
  }

  #entry(segment: Expression, k: number): Expression {
    return lookUp(this.#segments, formula`${SEGMENT_SIZE} * ${segment}`, k);
  }

  /**
   * Three derivatives in a row of ∬(p − p_surface) dh², from the order 0, or from 2. The latter are p − p_surface, q = ε + p
   * and dq/dh. Horner's rule gives them together.
   */
  derivativesAt(h: Expression, order: 0 | 2, segment: Expression = this.segmentAt(h)): Expression[] {
    const offset = formula`${h} - ${this.#entry(segment, 0)}`;
    let [value, slope, halfBend]: Expression[] = [0, 0, 0];
    for (let k = DEGREE; k >= order; k--) {
      halfBend = formula`${halfBend} * ${offset} + ${slope}`;
      slope = formula`${slope} * ${offset} + ${value}`;
      value = formula`${value} * ${offset} + ${order === 0 ? 1 : k * (k - 1)} * ${this.#entry(segment, 1 + k)}`;
    }
    return [value, slope, formula`2 * ${halfBend}`];
  }
}
