/** The cubic on [0, 1] with the given values and slopes at its ends. */
export function hermite(s: number, y0: number, y1: number, slope0: number, slope1: number): number {
  const rise = y1 - y0;
  return y0 + s * (slope0 + s * (3 * rise - 2 * slope0 - slope1 + s * (slope0 + slope1 - 2 * rise)));
}

/** The last index in [0, count) at which `isBelow` holds, or 0 if there is none. It must hold on a prefix. */
export function lastIndexWhere(count: number, isBelow: (index: number) => boolean): number {
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (isBelow(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The start of the interval of rising `x` that holds a value, or of the nearest interval. */
export function indexBelow(x: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = x.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (x[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Along the straight lines between points whose x does not fall, and beyond the ends. */
export function linear(x: ArrayLike<number>, y: ArrayLike<number>, at: number): number {
  const i = indexBelow(x, at);
  return y[i] + (((y[i + 1] - y[i]) * (at - x[i])) / (x[i + 1] - x[i]) || 0);
}

/** `count` numbers from `first` to `last` with a constant ratio. */
export function geometricGrid(first: number, last: number, count: number): Float64Array {
  const grid = Float64Array.from({ length: count }, (_, i) => first * (last / first) ** (i / (count - 1)));
  grid[0] = first;
  grid[count - 1] = last;
  return grid;
}

/** `count` numbers from `first` to `last` with a constant step. */
export function evenGrid(first: number, last: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => (i === count - 1 ? last : first + ((last - first) * i) / (count - 1)));
}
