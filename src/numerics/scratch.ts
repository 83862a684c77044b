/**
 * A stack of arrays in the workspace of a thread. Matrices that lie there are multiplied in place, and an iteration that
 * takes its arrays from it leaves no garbage and stays in the processor's cache.
 */
import { clamp } from "../core/numbers.js";
import { LONGEST_ON_HEAP } from "./allocation.js";
import { type Product, ProductList } from "./compiler/products.js";
import { Workspace } from "./compiler/workspace.js";

/** Room for matrices whose places and sizes change from one product to the next. Places count within `values`. */
export class Scratch {
  readonly values: Float64Array;
  readonly #start: number;
  readonly #list: ProductList;

  constructor(size: number) {
    const work = new Workspace(size);
    this.values = work.array(size);
    this.#start = this.values.byteOffset / 8;
    this.#list = new ProductList(work, 1);
  }

  /** C = AB, from the place and the stride of each. */
  multiply(
    a: number,
    strideA: number,
    b: number,
    strideB: number,
    c: number,
    strideC: number,
    rows: number,
    depth: number,
    columns: number,
  ): void {
    const start = this.#start;
    this.#list.clear();
    this.#list.add(start + a, strideA, start + b, strideB, start + c, strideC, rows, depth, columns);
    this.#list.run();
  }
}

/** Enough for most runs. What is never used takes no memory, so a scratch that is full gives way to a much larger one. */
const ROOM = { least: 2 ** 20, growth: 4, most: 2 ** 28 };
/** Arrays begin on a line of the cache. */
const ALIGNMENT = 8;

let scratch: Scratch | undefined;
let buffer: ArrayBufferLike;
let offset = 0;
let used = 0;
let frames = 0;

/** The scratch, and the place from which it has so many free doubles. They stay free. */
export function freeRoom(length: number): { scratch: Scratch; start: number } {
  const needed = used + length;
  if (!scratch || scratch.values.length < needed) {
    scratch = new Scratch(Math.max(clamp(ROOM.growth * needed, ROOM.least, ROOM.most), needed));
    ({ buffer, byteOffset: offset } = scratch.values);
  }
  return { scratch, start: used };
}

/** An array whose entries are all to be written. Within `inFrame` it lasts only until the innermost frame ends. */
export function temporary(length: number): Float64Array {
  if (frames === 0) return new Float64Array(length);
  const { start } = freeRoom(length);
  used += ALIGNMENT * Math.ceil(length / ALIGNMENT);
  return new Float64Array(buffer, offset + 8 * start, length);
}

export function temporaries(count: number, length: number): Float64Array[] {
  const all: Float64Array[] = [];
  while (all.length < count) all.push(temporary(length));
  return all;
}

/** Nothing may keep a `temporary` that was made meanwhile. So the array for a result is made before, and filled within. */
export function inFrame<T>(compute: () => T): T {
  const before = used;
  frames++;
  try {
    return compute();
  } finally {
    frames--;
    used = before;
  }
}

/** Where an array lies in the scratch, or −1. Asking a short one for its buffer would make V8 move it out of its heap. */
function placeOf(array: Float64Array): number {
  return array.length > LONGEST_ON_HEAP && array.buffer === buffer ? (array.byteOffset - offset) / 8 : -1;
}

/** A product of any arrays. Those that are no temporaries are copied. `out` may be `right`, but must not otherwise overlap a factor. */
export function multiply(product: Product): void {
  const { left, right, out, rows, depth, columns } = product;
  const { leftStride = depth, rightStride = columns, outStride = columns } = product;
  const { scratch: room, start } = freeRoom(left.length + right.length + out.length);
  const { values } = room;
  const rightCopy = start + left.length;
  const outCopy = rightCopy + right.length;
  let a = placeOf(left);
  let b = placeOf(right);
  const c = out === right ? -1 : placeOf(out);
  if (a < 0) {
    a = start;
    values.set(left, a);
  }
  if (b < 0) {
    b = rightCopy;
    values.set(right, b);
  }
  const isWhole = out.length === rows * columns;
  if (c < 0 && !isWhole) values.set(out, outCopy);
  room.multiply(a, leftStride, b, rightStride, c < 0 ? outCopy : c, outStride, rows, depth, columns);
  if (c < 0) out.set(values.subarray(outCopy, outCopy + out.length));
}

/** The array itself if it lies in the scratch, and otherwise a temporary copy. For one that enters many products. */
export function inScratch(array: Float64Array): Float64Array {
  if (placeOf(array) >= 0) return array;
  const copy = temporary(array.length);
  copy.set(array);
  return copy;
}

/** Lets `fill` write all of an array, by way of a temporary unless it is one. It runs in a frame of its own. */
export function fillInScratch(out: Float64Array, fill: (target: Float64Array) => void): Float64Array {
  inFrame(() => {
    const target = placeOf(out) >= 0 ? out : temporary(out.length);
    fill(target);
    if (target !== out) out.set(target);
  });
  return out;
}
