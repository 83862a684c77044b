/** Arrays in one memory, and the kernels that work on them. */
import type { Pass } from "./graph.js";
import { type Loop, makeKernel } from "./kernel.js";
import { type Names, parsePass } from "./parser.js";
import { WIDEST } from "./passes/schedule.js";
import type { KernelOptions } from "./plan.js";
import { makeProducts, type Product } from "./products.js";
import { PAGE_BYTES } from "./wasm/assembler.js";

/** The numbers of the kernels lie first, so that a shifted address is never negative either. */
const BLOCKS = 2 ** 17;
/** For the gaps that align the arrays, and for what a vector reads beyond the last. */
const SPARE = 2 ** 15;

export class Workspace {
  /** @internal */
  readonly memory: WebAssembly.Memory;
  /** @internal */
  readonly doubles: Float64Array;
  /** What is left for the numbers of kernels. */
  #blocks: Float64Array;
  #arraysEnd = BLOCKS;

  /** It has room for so many doubles. What is never used takes none. Threads may share its memory, or it may be given theirs. */
  constructor(doubles: number, sharing?: "shared" | object) {
    const initial = Math.ceil((8 * (BLOCKS + doubles + SPARE)) / PAGE_BYTES);
    this.memory =
      sharing instanceof WebAssembly.Memory
        ? sharing
        : new WebAssembly.Memory(sharing ? { initial, maximum: initial, shared: true } : { initial });
    this.doubles = new Float64Array(this.memory.buffer);
    this.#blocks = this.doubles.subarray(0, BLOCKS);
  }

  /** Later kernels keep their numbers and addresses in this array. So those of threads that share the memory may differ. */
  keepKernelsIn(room: Float64Array): void {
    this.#blocks = room;
  }

  /** @internal */
  block(length: number): Float64Array {
    if (length > this.#blocks.length) throw new RangeError("a workspace has too many kernels");
    const block = this.#blocks.subarray(0, length);
    this.#blocks = this.#blocks.subarray(length);
    return block;
  }

  /** Zeros. An array of one number is the same at every point of a loop, and can change between its calls. */
  array(length: number): Float64Array {
    const array = new Float64Array(this.memory.buffer, 8 * this.#arraysEnd, length);
    this.#arraysEnd += WIDEST * Math.ceil(length / WIDEST);
    return array;
  }

  arrays<const K extends string>(length: number, ...names: readonly K[]): Record<K, Float64Array> {
    return Object.fromEntries(names.map((name) => [name, this.array(length)])) as Record<K, Float64Array>;
  }

  kernel(passes: readonly Pass[], options: KernelOptions = {}): Loop {
    return makeKernel(this, () => passes, options);
  }

  /** The function that takes some products of matrices in turn. */
  products(products: readonly Product[]): () => void {
    return makeProducts(this, products);
  }

  /** A kernel of one pass, from statements such as `p_t = lapse * (q[1] - q[-1])`. parser.ts has their language. */
  loop(formulas: string, names: Names, options: KernelOptions = {}): Loop {
    return this.kernel([parsePass(formulas, names)], options);
  }
}
