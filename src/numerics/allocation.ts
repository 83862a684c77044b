/** Making and joining arrays of doubles. */

/** V8 keeps an array of up to this many doubles in its own heap. A longer one costs a call to the system's allocator. */
export const LONGEST_ON_HEAP = 8;

/** Makes the `count` columns of one result, with one allocation. They share a buffer with nothing else. */
export function columnMaker(length: number, count: number): () => Float64Array {
  if (length <= LONGEST_ON_HEAP) return () => new Float64Array(length);
  const buffer = new ArrayBuffer(8 * length * count);
  let made = 0;
  return () => new Float64Array(buffer, 8 * length * made++, length);
}

/** It writes over `room`, if that has the right length. */
export function concatenate(parts: readonly ArrayLike<number>[], room?: Float64Array): Float64Array {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const all = room?.length === length ? room : new Float64Array(length);
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  return all;
}

export function gather(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[indices[i]];
  return picked;
}

/** Undoes `concatenate`: fills some arrays in turn from the start of one, and returns how much of it that took. */
export function distribute(whole: Float64Array, parts: readonly Float64Array[]): number {
  let at = 0;
  for (const part of parts) {
    part.set(whole.subarray(at, at + part.length));
    at += part.length;
  }
  return at;
}
