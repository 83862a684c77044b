/**
 * Fields on an even grid, with differences that sum by parts: of fourth order inside and of second order at an end
 * (Strand 1994), and dissipation that can only lower the same norm (Mattsson, Svärd & Nordström 2004).
 */
import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import type { Names } from "../compiler/index.js";
import { Workspace } from "../compiler/index.js";

/** How a field goes on through a centre half a cell before the first point. 0 makes that point an end. */
export type Parity = 1 | -1 | 0;

const MOST_POINTS = 200_000;
const GHOSTS = 4;
const ARRAYS = 80;
const NORM = [17 / 48, 59 / 48, 43 / 48, 49 / 48];
const SLOPES = Float64Array.from(
  [
    [-24 / 17, 59 / 34, -4 / 17, -3 / 34, 0, 0, 0],
    [-1 / 2, 0, 1 / 2, 0, 0, 0, 0],
    [4 / 43, -59 / 86, 0, 59 / 86, -4 / 43, 0, 0],
    [3 / 98, 0, -59 / 98, 0, 32 / 49, -4 / 49, 0],
  ].flat(),
);
const THIRD = [-1, 3, -3, 1];
/** −H⁻¹ΔᵀΔ, for the third differences Δ. */
const DAMPING = SLOPES.map((_, n) => {
  const i = Math.floor(n / 7);
  const j = n % 7;
  return -[0, 1, 2, 3].reduce((sum, k) => sum + (THIRD[i - k] ?? 0) * (THIRD[j - k] ?? 0), 0) / NORM[i];
});

/** Adds the four rows of an end, which is at `edge` and has the grid in the direction `inwards`. */
function close(
  rows: Float64Array,
  factor: number,
  f: Float64Array,
  out: Float64Array,
  edge: number,
  inwards: number,
): void {
  const a = f[edge];
  const b = f[edge + inwards];
  const c = f[edge + 2 * inwards];
  const d = f[edge + 3 * inwards];
  const e = f[edge + 4 * inwards];
  const g = f[edge + 5 * inwards];
  const h = f[edge + 6 * inwards];
  for (let i = 0, k = 0; i < 4; i++, k += 7)
    out[edge + i * inwards] +=
      factor *
      (rows[k] * a +
        rows[k + 1] * b +
        rows[k + 2] * c +
        rows[k + 3] * d +
        rows[k + 4] * e +
        rows[k + 5] * g +
        rows[k + 6] * h);
}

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

  /** A SIMD loop over the grid. Its formulas also know `x`, each field `f` and its rate `f_t`. */
  loop(formulas: string, names: Names = {}): () => void {
    const rates = Object.entries<Float64Array>(this.rates).map(([name, rate]) => [`${name}_t`, rate]);
    const loop = this.work.loop(formulas, { x: this.x, ...this.fields, ...Object.fromEntries(rates), ...names });
    return () => loop(this.first, this.end);
  }

  /** Fills the ghosts before the centre. It returns false if there is an end instead. */
  mirror(f: Float64Array, parity: Parity): boolean {
    if (parity === 0 || !this.isWhole) return false;
    for (let k = 0; k < GHOSTS; k++) f[GHOSTS - 1 - k] = parity * f[GHOSTS + k];
    return true;
  }

  /** The function that sets `out` to ∂f/∂x. */
  derivative(f: Float64Array, out: Float64Array, parity: Parity = 0): () => void {
    const factor = 1 / this.spacing;
    const loop = this.work.loop("out = c * (8 * (f[1] - f[-1]) - f[2] + f[-2])", { f, out, c: factor / 12 });
    return () => {
      const { first, end } = this;
      const isCentre = this.mirror(f, parity);
      for (let k = 0; k < 4; k++) out[first + k] = out[end - 1 - k] = 0;
      loop(isCentre ? first : first + 4, end - 4);
      if (!isCentre) close(SLOPES, factor, f, out, first, 1);
      close(SLOPES, -factor, f, out, end - 1, -1);
    };
  }

  /** The function that adds dissipation to `out`. The shortest wave decays at the rate `strength` over the spacing. */
  dissipation(f: Float64Array, out: Float64Array, strength: number, parity: Parity = 0): () => void {
    const factor = strength / (64 * this.spacing);
    const loop = this.work.loop("out += c * (f[3] + f[-3] - 6 * (f[2] + f[-2]) + 15 * (f[1] + f[-1]) - 20 * f)", {
      f,
      out,
      c: factor,
    });
    return () => {
      const { first, end } = this;
      const isCentre = this.mirror(f, parity);
      loop(isCentre ? first : first + 4, end - 4);
      if (!isCentre) close(DAMPING, factor, f, out, first, 1);
      close(DAMPING, factor, f, out, end - 1, -1);
    };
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
