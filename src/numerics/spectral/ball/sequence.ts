/** Steps on the fields of one workspace, which are set up once and then run many times. */
import type { Load } from "../../compiler/graph.js";
import { type Expression, load, type Product, type Workspace } from "../../compiler/index.js";

/** An array with a value for each node, as a term of formulas. */
export type Field = Load;

export const asField = (values: Float64Array): Field => load(values) as Field;
export const valuesOf = (field: Field): Float64Array => field.detail;
/** The fields of this length that follow one another in an array. */
export const rowsOf = (values: Float64Array, length: number): Field[] =>
  Array.from({ length: values.length / length }, (_, k) => asField(values.subarray(k * length, (k + 1) * length)));

export class Sequence {
  readonly #work: Workspace;
  readonly #steps: (() => void)[] = [];
  /** Those since the last other step, which are taken in one call. */
  #products: Product[] = [];

  constructor(work: Workspace) {
    this.#work = work;
  }

  #closeProducts(): void {
    if (this.#products.length === 0) return;
    this.#steps.push(this.#work.products(this.#products));
    this.#products = [];
  }

  run(): void {
    this.#closeProducts();
    for (const step of this.#steps) step();
  }

  add(step: () => void): void {
    this.#closeProducts();
    this.#steps.push(step);
  }

  multiply(products: readonly Product[]): void {
    this.#products.push(...products);
  }

  /** In one loop, which reads every field as it was before. No denominator may be beyond 1e±100. */
  assign(fields: readonly Field[], values: readonly Expression[]): void {
    const stores = fields.flatMap((field, k) => (field === values[k] ? [] : [[valuesOf(field), values[k]] as const]));
    if (stores.length === 0) return;
    const loop = this.#work.kernel([{ stores }], { isModerate: true });
    const { length } = stores[0][0];
    this.add(() => loop(0, length));
  }

  /** Assigns new fields of this size. */
  keep(size: number, values: readonly Expression[]): Field[] {
    const fields = values.map(() => asField(this.#work.array(size)));
    this.assign(fields, values);
    return fields;
  }
}
