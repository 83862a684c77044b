/** Nested domains times a sphere of directions, before any radii are given to them. */
import { addToRows, type Dense, denseOfRows, leftProduct, rightProduct } from "../dense.js";
import { inFrame, temporary } from "../scratch.js";
import type { Domain, Parity } from "./domain.js";
import type { Sphere } from "./sphere.js";

/** A field is its values at the nodes: ray by ray, and along each ray outwards. Where two domains meet, each has a node. */
export class Grid {
  readonly domains: readonly Domain[];
  readonly sphere: Sphere;
  /** Where each domain begins on a ray, and then the length of the ray. */
  readonly starts: readonly number[];
  readonly width: number;
  readonly size: number;

  constructor(domains: readonly Domain[], sphere: Sphere) {
    this.domains = domains;
    this.sphere = sphere;
    const starts = [0];
    for (const { nodes } of domains) starts.push(starts[starts.length - 1] + nodes.length);
    this.starts = starts;
    this.width = starts[domains.length];
    this.size = this.width * sphere.size;
  }

  /** The part of some values, with a row for each direction, that changes its sign between opposite points. It may be of the first columns alone. */
  oddPart(values: Float64Array, parity: Parity, columns = values.length / this.sphere.size): Float64Array {
    const { antipodes, mirrored, size } = this.sphere;
    const width = values.length / size;
    const sign = mirrored ? parity : 1;
    const odd = temporary(size * columns);
    for (let a = 0, n = 0; a < size; a++) {
      const own = a * width;
      const opposite = (antipodes?.[a] ?? a) * width;
      for (let i = 0; i < columns; i++, n++) odd[n] = 0.5 * (values[own + i] - sign * values[opposite + i]);
    }
    return odd;
  }

  /** Applies a matrix to the rays of each domain. That of a nucleus depends on the parity through the origin. */
  alongRays(
    field: Float64Array,
    parity: Parity,
    matrixOf: (domain: Domain, parity: Parity, index: number) => Dense,
  ): Float64Array {
    const { domains, sphere } = this;
    const mixes = domains[0].kind === "nucleus" && sphere.antipodes !== undefined;
    const blocks = domains.map((domain, index) => matrixOf(domain, sphere.mirrored && !mixes ? parity : 1, index));
    const length = blocks.reduce((sum, { columns }) => sum + columns, 0);
    const result = rightProduct(field, blocks, temporary(length * sphere.size));
    if (!mixes) return result;
    inFrame(() => {
      const [even] = blocks;
      const odd = matrixOf(domains[0], -1, 0).values;
      const values = temporary(odd.length);
      for (let n = 0; n < values.length; n++) values[n] = odd[n] - even.values[n];
      const added = temporary(sphere.size * even.columns);
      rightProduct(this.oddPart(field, parity, even.rows), [{ ...even, values }], added);
      addToRows(result, length, added, even.columns);
    });
    return result;
  }

  /** The first or second derivative in the coordinate x of each domain. */
  derivative(field: Float64Array, order: 1 | 2, parity: Parity): Float64Array {
    return this.alongRays(field, parity, (domain, sign) => domain.derivative(order, sign));
  }

  /** The values at the radial nodes of the ray in any direction. */
  ray(values: Float64Array, theta: number, phi: number, parity: Parity): Float64Array {
    return leftProduct({ rows: 1, columns: this.sphere.size, values: this.sphere.at(theta, phi, parity) }, values);
  }

  /** Takes fields of this grid to another with the same kinds of domain. It also takes values that have only directions. */
  resampler(
    other: Grid,
    parity: Parity,
  ): { field(values: Float64Array): Float64Array; surface(values: Float64Array): Float64Array } {
    const { cosines, phis } = other.sphere;
    const angular = denseOfRows(Array.from(cosines, (cosine, a) => this.sphere.at(Math.acos(cosine), phis[a], parity)));
    const radial = (domain: Domain, sign: Parity, index: number): Dense =>
      domain.resampler(other.domains[index].nodes, sign);
    return {
      field: (values) => leftProduct(angular, this.alongRays(values, parity, radial)),
      surface: (values) => leftProduct(angular, values),
    };
  }
}
