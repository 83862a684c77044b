/**
 * Products of dense matrices in a workspace, in whichever back end is ready. Each entry starts at 0 and is summed in the
 * order of its terms, so its bytes depend on neither the tile nor the width of the vectors.
 */
import { PRODUCTS_IN_C } from "./c/products.js";
import { ChangeOver } from "./change-over.js";
import type { Home } from "./kernel.js";
import { ENTRY, productsInWasm } from "./wasm/products.js";

/** out = left × right, each row by row. `out` must overlap neither. */
export interface Product {
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly out: Float64Array;
  readonly rows: number;
  readonly depth: number;
  readonly columns: number;
  /** From one row to the next. By default the rows follow each other. */
  readonly leftStride?: number;
  readonly rightStride?: number;
  readonly outStride?: number;
}

/** About the operations in the source of C. */
const SOURCE_SIZE = 200;

/** All lists have one source, so those of a workspace earn it together. */
const changeOvers = new WeakMap<Home, ChangeOver>();

/** @internal Some products that are taken in one call. Their places and strides count doubles in the whole memory. */
export class ProductList {
  readonly #doubles: Float64Array;
  readonly #place: number;
  readonly #entries: Uint32Array;
  readonly #inWasm: (place: number, count: number) => void;
  readonly #changeOver: ChangeOver;
  #count = 0;
  #multiplications = 0;

  constructor(home: Home, most: number) {
    const block = home.block(Math.ceil((most * ENTRY.length) / 2));
    this.#doubles = home.doubles;
    this.#place = block.byteOffset / 8;
    this.#entries = new Uint32Array(block.buffer, block.byteOffset, most * ENTRY.length);
    this.#inWasm = productsInWasm(home.memory);
    this.#changeOver = changeOvers.get(home) ?? new ChangeOver(() => PRODUCTS_IN_C, SOURCE_SIZE);
    changeOvers.set(home, this.#changeOver);
  }

  clear(): void {
    this.#count = 0;
    this.#multiplications = 0;
  }

  /** WebAssembly checks every address by itself, and C does not. */
  #check(place: number, stride: number, rows: number, columns: number): void {
    const end = place + (rows - 1) * stride + columns;
    if (!(place >= 0 && stride >= 0 && rows >= 0 && columns >= 0 && end <= this.#doubles.length))
      throw new RangeError("a matrix reaches out of its workspace");
  }

  add(
    left: number,
    leftStride: number,
    right: number,
    rightStride: number,
    out: number,
    outStride: number,
    rows: number,
    depth: number,
    columns: number,
  ): void {
    this.#check(left, leftStride, rows, depth);
    this.#check(right, rightStride, depth, columns);
    this.#check(out, outStride, rows, columns);
    const entries = this.#entries;
    const at = ENTRY.length * this.#count;
    if (at === entries.length) throw new RangeError("a list of products is full");
    entries[at] = 8 * left;
    entries[at + 1] = 8 * leftStride;
    entries[at + 2] = 8 * right;
    entries[at + 3] = 8 * rightStride;
    entries[at + 4] = 8 * out;
    entries[at + 5] = 8 * outStride;
    entries[at + 6] = rows;
    entries[at + 7] = depth;
    entries[at + 8] = columns;
    this.#count++;
    this.#multiplications += rows * depth * columns;
  }

  run(): void {
    const inC = this.#changeOver.nativeFor(this.#multiplications);
    if (inC) inC(this.#doubles, this.#place, 0, this.#count);
    else this.#inWasm(this.#place, this.#count);
  }
}

/** @internal The function that takes these products in turn. */
export function makeProducts(home: Home, products: readonly Product[]): () => void {
  const list = new ProductList(home, products.length);
  const placeOf = ({ buffer, byteOffset }: Float64Array): number => {
    if (buffer !== home.doubles.buffer) throw new TypeError("the matrices of a product must come from its workspace");
    return byteOffset / 8;
  };
  for (const product of products) {
    const { left, right, out, rows, depth, columns } = product;
    const { leftStride = depth, rightStride = columns, outStride = columns } = product;
    list.add(placeOf(left), leftStride, placeOf(right), rightStride, placeOf(out), outStride, rows, depth, columns);
  }
  return () => list.run();
}
