/** Finds the segment of an enthalpy in a few steps, from the leading bits of the number. */

import { SEGMENT_SIZE } from "../../../eos/segments.js";

/** The bits of a single-precision number that are dropped, which leaves 32 bins in each octave. */
const DROPPED = 18;
const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);

function binOf(h: number): number {
  single[0] = h;
  return bits[0] >> DROPPED;
}

export class SegmentLookup {
  readonly #segments: Float64Array;
  readonly #lowest: number;
  /** For each bin: where the last segment begins that starts in or below it. */
  readonly #places: Int32Array;

  constructor(segments: Float64Array) {
    this.#segments = segments;
    const last = segments.length - SEGMENT_SIZE;
    this.#lowest = binOf(segments[Math.min(SEGMENT_SIZE, last)]) - 1;
    this.#places = new Int32Array(binOf(segments[last]) - this.#lowest + 1);
    for (let at = SEGMENT_SIZE, bin = 1; at <= last; at += SEGMENT_SIZE) {
      const end = at < last ? binOf(segments[at + SEGMENT_SIZE]) - this.#lowest : this.#places.length;
      while (bin < end) this.#places[bin++] = at;
    }
  }

  /** Where the segment that holds h begins. One holds its upper end. */
  find(h: number): number {
    const segments = this.#segments;
    const places = this.#places;
    let at = places[Math.min(Math.max(binOf(h) - this.#lowest, 0), places.length - 1)];
    while (at > 0 && segments[at] >= h) at -= SEGMENT_SIZE;
    return at;
  }
}
