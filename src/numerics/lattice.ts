/** An even grid in two or three dimensions, with multilinear interpolation and Gaussian smoothing. In two, z is 0. */

/** Convolves the line of nodes that begins at `first`, in place. `line` has room for it, with zeros as far as the kernel reaches on either side. */
function convolveLine(
  values: Float64Array,
  first: number,
  stride: number,
  half: Float64Array,
  line: Float64Array,
): void {
  const reach = half.length - 1;
  const count = line.length - 2 * reach;
  let low = count;
  let high = -1;
  for (let i = 0; i < count; i++) {
    line[reach + i] = values[first + i * stride];
    if (line[reach + i] === 0) continue;
    low = Math.min(low, i);
    high = i;
  }
  if (high < 0) return;
  for (let i = Math.max(low - reach, 0), end = Math.min(high + reach + 1, count); i < end; i++) {
    const middle = reach + i;
    let sum = half[0] * line[middle];
    for (let k = 1; k <= reach; k++) sum += half[k] * (line[middle - k] + line[middle + k]);
    values[first + i * stride] = sum;
  }
}

export interface Extent {
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly step: number;
}

export class Lattice {
  readonly size: number;
  readonly step: number;
  /** The first node, and the nodes along each axis. */
  readonly first: Float64Array;
  readonly counts: Int32Array;
  readonly #perStep: number;
  /** Where in its cell the point lies that was last located. */
  readonly #parts = new Float64Array(3);

  constructor({ low, high, step }: Extent) {
    this.step = step;
    this.#perStep = 1 / step;
    this.first = Float64Array.of(low[0], low[1], low[2] ?? 0);
    this.counts = Int32Array.from(this.first, (first, k) =>
      k < low.length ? Math.ceil((high[k] - first) / step) + 1 : 1,
    );
    this.size = this.counts[0] * this.counts[1] * this.counts[2];
  }

  /** The lowest corner of the cell that holds a point, or −1 outside the grid. */
  #locate(x: number, y: number, z: number): number {
    const { first, counts } = this;
    const u = (x - first[0]) * this.#perStep;
    const v = (y - first[1]) * this.#perStep;
    const w = (z - first[2]) * this.#perStep;
    if (!(u >= 0 && u < counts[0] - 1 && v >= 0 && v < counts[1] - 1 && (w === 0 || (w > 0 && w < counts[2] - 1))))
      return -1;
    const i = u | 0;
    const j = v | 0;
    const k = w | 0;
    this.#parts[0] = u - i;
    this.#parts[1] = v - j;
    this.#parts[2] = w - k;
    return i + counts[0] * (j + counts[1] * k);
  }

  #inPlane(values: Float64Array, corner: number): number {
    const s = this.#parts[0];
    const above = corner + this.counts[0];
    const near = values[corner] + s * (values[corner + 1] - values[corner]);
    const far = values[above] + s * (values[above + 1] - values[above]);
    return near + this.#parts[1] * (far - near);
  }

  /** It is 0 outside the grid. */
  interpolate(values: Float64Array, x: number, y: number, z: number): number {
    const corner = this.#locate(x, y, z);
    if (corner < 0) return 0;
    const near = this.#inPlane(values, corner);
    const depth = this.#parts[2];
    return depth > 0 ? near + depth * (this.#inPlane(values, corner + this.counts[0] * this.counts[1]) - near) : near;
  }

  #shareInPlane(values: Float64Array, corner: number, weight: number): void {
    const s = this.#parts[0];
    const far = weight * this.#parts[1];
    const above = corner + this.counts[0];
    values[corner] += (weight - far) * (1 - s);
    values[corner + 1] += (weight - far) * s;
    values[above] += far * (1 - s);
    values[above + 1] += far * s;
  }

  /** Shares a weight among the nodes around a point. */
  deposit(values: Float64Array, x: number, y: number, z: number, weight: number): void {
    const corner = this.#locate(x, y, z);
    if (corner < 0) return;
    const depth = this.#parts[2];
    this.#shareInPlane(values, corner, weight * (1 - depth));
    if (depth > 0) this.#shareInPlane(values, corner + this.counts[0] * this.counts[1], weight * depth);
  }

  /** The convolution with a Gaussian of this standard deviation, cut at four of them. It is done in place. */
  smooth(values: Float64Array, width: number): Float64Array {
    const reach = Math.ceil((4 * width) / this.step);
    const half = new Float64Array(reach + 1).map(
      (_, i) => (Math.exp(-0.5 * ((i * this.step) / width) ** 2) * this.step) / (width * Math.sqrt(2 * Math.PI)),
    );
    let stride = 1;
    for (const count of this.counts.filter((each) => each > 1)) {
      const line = new Float64Array(count + 2 * reach);
      for (let block = 0; block < values.length; block += count * stride)
        for (let first = block; first < block + stride; first++) convolveLine(values, first, stride, half, line);
      stride *= count;
    }
    return values;
  }
}
