/** Fields on an even grid, and loops over them that know their differences and dissipation. */

import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { type Expression, type KernelOptions, type Names, type Pass, parsePass, Workspace } from "../compiler/index.js";
import { listNodes } from "../compiler/passes/rewrite.js";
import { END_POINTS, EndStencils, innerStencils, NORM, type Stencils } from "./stencils.js";

/** How a field goes on through a centre half a cell before the first point. 0 makes that point an end. */
export type Parity = 1 | -1 | 0;

const MOST_POINTS = 200_000;
const GHOSTS = 4;
const ARRAYS = 110;

export class Lines<K extends string = string> {
  readonly work: Workspace;
  readonly spacing: number;
  /** Of every array. Ghost points lie before and after the grid. */
  readonly length: number;
  readonly x: Float64Array;
  readonly state: Float64Array;
  readonly rate: Float64Array;
  readonly fields: Readonly<Record<K, Float64Array>>;
  readonly rates: Readonly<Record<K, Float64Array>>;
  /** A few more numbers of the state, and their rates. */
  readonly scalars: Float64Array;
  readonly scalarRates: Float64Array;
  /** The indices of the first point and after the last. They are part of the state, and may be moved between steps. */
  readonly range: Float64Array;
  /** The weight of an end point in the norm, which a penalty there is divided by. */
  readonly endWeight: number;
  readonly #ends: EndStencils;

  constructor(names: readonly K[], points: number, spacing: number, start: number, scalars = 4) {
    if (!(points >= 12 && points <= MOST_POINTS))
      throw new InputError(
        `the grid would have ${short(points)} points, but must have 12 to ${MOST_POINTS}. Change its size or its resolution.`,
      );
    const length = 2 * Math.ceil(points / 2 + GHOSTS);
    const size = names.length * length + scalars + 2;
    this.work = new Workspace(ARRAYS * length + 6 * size);
    this.spacing = spacing;
    this.length = length;
    this.endWeight = NORM[0] * spacing;
    this.state = this.work.array(size);
    this.rate = this.work.array(size);
    this.x = this.work.array(length);
    const partsOf = (all: Float64Array): Record<K, Float64Array> =>
      Object.fromEntries(names.map((name, k) => [name, all.subarray(k * length, (k + 1) * length)])) as Record<
        K,
        Float64Array
      >;
    this.fields = partsOf(this.state);
    this.rates = partsOf(this.rate);
    [this.scalars, this.scalarRates] = [this.state, this.rate].map((all) => all.subarray(-scalars - 2, -2));
    this.range = this.state.subarray(-2);
    this.range.set([GHOSTS, GHOSTS + points]);
    this.#ends = new EndStencils(this.work, length, spacing);
    for (let i = 0; i < length; i++) this.x[i] = start + (i - GHOSTS) * spacing;
  }

  get first(): number {
    return this.range[0] | 0;
  }

  get end(): number {
    return this.range[1] | 0;
  }

  /** Whether the first point is still that of the start. */
  get isWhole(): boolean {
    return this.first === GHOSTS;
  }

  arrays<const N extends string>(...names: readonly N[]): Record<N, Float64Array> {
    return this.work.arrays(this.length, ...names);
  }

  /** The part of an array that is on the grid. */
  active(values: Float64Array): Float64Array {
    return values.subarray(this.first, this.end);
  }

  /** It notes the parity of each array that is differenced. */
  #parse(formulas: string, names: Names, stencils: Stencils, parities = new Map<Float64Array, Parity>()): Pass {
    const arrayOf = (f: Expression, parity: Expression = 0): Float64Array => {
      if (typeof f === "number" || f.kind !== "load" || f.place !== 0 || f.operands.length > 0)
        throw new SyntaxError("slope and dissipation take an array that their loop does not assign");
      if (parity !== 0 && parity !== 1 && parity !== -1) throw new SyntaxError("a parity must be 1, -1 or 0");
      if ([...parities].some(([other, its]) => (other === f.detail ? its !== parity : !its !== !parity)))
        throw new SyntaxError("in one loop, give each array one parity, or none of them any");
      parities.set(f.detail, parity);
      return f.detail;
    };
    const functions: Names = {
      slope: (...[f, parity]) => stencils.slope(arrayOf(f, parity)),
      dissipation: (...[f, strength = 1, parity]) => stencils.dissipation(arrayOf(f, parity), strength),
    };
    const rates = Object.entries<Float64Array>(this.rates).map(([name, rate]) => [`${name}_t`, rate]);
    const own = { x: this.x, ...this.fields, ...Object.fromEntries(rates), ...names };
    const pass = parsePass(formulas, own, functions);
    for (const node of listNodes(pass.stores.map(([, value]) => value)))
      if (node.kind === "lookUp" && node.detail.length === this.length)
        throw new SyntaxError(
          'a formula calls an array of the grid as if it were a table. Put a "*" before the bracket',
        );
    return pass;
  }

  /**
   * A loop over the grid. Its formulas also know `x`, each field `f` and its rate `f_t`, and the functions `slope(f, parity)`
   * and `dissipation(f, strength, parity)` of any array. Parities may be left out.
   */
  loop(formulas: string, names: Names = {}, options: KernelOptions = {}): () => void {
    const parities = new Map<Float64Array, Parity>();
    const inside = this.#parse(formulas, names, innerStencils(this.spacing), parities);
    if (parities.size === 0) {
      const pointwise = this.work.kernel([inside], options);
      return () => pointwise(this.first, this.end);
    }
    const atEnd = this.#parse(formulas, names, this.#ends);
    const { hasCentre, hasEnd } = this.work.arrays(1, "hasCentre", "hasEnd");
    const passes: Pass[] = [
      { ...inside, from: END_POINTS, to: -END_POINTS },
      { ...inside, at: "first", to: END_POINTS, when: hasCentre },
      { ...atEnd, at: "first", to: END_POINTS, when: hasEnd },
      { ...atEnd, at: "end", from: -END_POINTS },
    ];
    const loop = this.work.kernel(passes, options);
    const mirrored = [...parities].filter(([, parity]) => parity !== 0);
    return () => {
      const { first, end } = this;
      let isCentre = false;
      for (const [f, parity] of mirrored) isCentre = this.mirror(f, parity);
      hasCentre[0] = Number(isCentre);
      hasEnd[0] = Number(!isCentre);
      this.#ends.moveTo(first, end);
      loop(first, end);
    };
  }

  /** The same at the last point alone. */
  atLastPoint(formulas: string, names: Names = {}): () => void {
    const loop = this.work.kernel([this.#parse(formulas, names, this.#ends)]);
    return () => {
      this.#ends.moveTo(this.first, this.end);
      loop(this.end - 1, this.end);
    };
  }

  /** Fills the ghosts before the centre. It returns false if there is an end instead. */
  mirror(f: Float64Array, parity: Parity): boolean {
    if (parity === 0 || !this.isWhole) return false;
    for (let k = 0; k < GHOSTS; k++) f[GHOSTS - 1 - k] = parity * f[GHOSTS + k];
    return true;
  }

  /** The function that sets `out` to ∂f/∂x. */
  derivative(f: Float64Array, out: Float64Array, parity: Parity = 0): () => void {
    return this.loop("out = slope(f, parity)", { f, out, parity });
  }

  /** The function that adds dissipation to `out`. The shortest wave decays at the rate `strength` over the spacing. */
  dissipation(f: Float64Array, out: Float64Array, strength: number, parity: Parity = 0): () => void {
    return this.loop("out += dissipation(f, strength, parity)", { f, out, strength, parity });
  }

  /** ∫f dx, in the norm by which the differences sum by parts. */
  integral(f: ArrayLike<number>): number {
    const { first, end } = this;
    let sum = 0;
    for (let i = first; i < end; i++) sum += f[i] * (NORM[Math.min(i - first, end - 1 - i)] ?? 1);
    return sum * this.spacing;
  }

  /** For an entry of the state. */
  placeOf(index: number, places: Float64Array = this.x): string {
    return index < this.state.length - this.scalars.length - 2
      ? `r = ${short(places[index % this.length], 4)}`
      : "the boundary";
  }
}
