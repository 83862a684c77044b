/** An equation of state inside a kernel: its segments in a workspace, and the look-ups of them. */
import { type Expression, formula, lookUp, repeat, type Workspace } from "../../../numerics/compiler/index.js";
import { type KernelMatter, SEGMENT_SIZE } from "../../eos/segments.js";

/** Segments are indexed by the leading bits of h: so many buckets in each octave from 2⁻¹⁴ to 4. */
const PER_OCTAVE = 32;
const LOWEST_OCTAVE = -14;
const BUCKETS = 16 * PER_OCTAVE;
/** Where each bucket but the first begins. The last has no end. */
const EDGES = new Float64Array(BUCKETS + 1).map(
  (_, k) => 2 ** (LOWEST_OCTAVE + Math.floor(k / PER_OCTAVE)) * (1 + (k % PER_OCTAVE) / PER_OCTAVE),
);
EDGES[BUCKETS] = Number.POSITIVE_INFINITY;
const MOST_HALVINGS = 32;
const DEGREE = SEGMENT_SIZE - 2;

export class MatterTable {
  /** An array of one number. */
  readonly surfacePressure: Float64Array;
  /** For each bucket, the last segment that begins below it. */
  readonly #index: Float64Array;
  readonly #segments: Float64Array;

  /** With room for so many doubles of segments. */
  constructor(work: Workspace, room: number) {
    this.surfacePressure = work.array(1);
    this.#index = work.array(BUCKETS + 1);
    this.#segments = work.array(room);
  }

  load({ segments, surfacePressure }: Omit<KernelMatter, "jumps">): void {
    const index = this.#index;
    this.#segments.set(segments);
    this.surfacePressure[0] = surfacePressure;
    for (let bucket = 1, segment = 0, next = SEGMENT_SIZE; bucket <= BUCKETS; bucket++) {
      for (; next < segments.length && segments[next] < EDGES[bucket]; next += SEGMENT_SIZE) segment++;
      index[bucket] = segment;
    }
  }

  /** The number of the segment that holds h. A boundary belongs to the segment below it. */
  segmentAt(h: Expression): Expression {
    const bucket = formula`min(floor(${PER_OCTAVE} * octave(${h})) - ${PER_OCTAVE * LOWEST_OCTAVE}, ${BUCKETS - 1})`;
    const ends = [0, 1].map((k) => lookUp(this.#index, bucket, k));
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
