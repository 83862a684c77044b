/**
 * Takes fields from one patch to the nodes of the other. A field of a binary is the sum of a part on each patch, whose source
 * is a share of the whole. That share vanishes within the reach of the other body, so nothing is needed from there.
 */
import { lobattoNodes } from "../../../numerics/chebyshev.js";
import { type Dense, denseOfRows, leftProduct } from "../../../numerics/dense.js";
import { Lagrange } from "../../../numerics/polynomials.js";
import { inFrame, multiply, temporaries, temporary } from "../../../numerics/scratch.js";
import type { Fields } from "./fields.js";
import type { Patch } from "./patch.js";

/** The targets in a half plane that lie in one domain of the source. */
interface Group {
  readonly domain: number;
  readonly targets: readonly { readonly polar: number; readonly place: number; readonly sine: number }[];
  readonly weights: Dense;
}

/** From a row of all fields for each node, to so many nodes of each field. */
function distributeRows(rows: Float64Array, from: number, count: number, fields: Fields, to: number): void {
  const stride = fields.length;
  for (let f = 0; f < stride; f++) {
    const field = fields[f];
    for (let n = to, at = from + f; n < to + count; n++, at += stride) field[n] = rows[at];
  }
}

/** The weights of the nodes of a half plane, from those in θ and along a ray. */
function outerProduct(angular: Float64Array, radial: Float64Array): Float64Array {
  const weights = new Float64Array(angular.length * radial.length);
  for (let j = 0, n = 0; j < angular.length; j++)
    for (let i = 0; i < radial.length; i++, n++) weights[n] = angular[j] * radial[i];
  return weights;
}

export class Link {
  /** The part of a source that the target takes, at each of its nodes. */
  readonly share: Float64Array;
  readonly #from: Patch;
  readonly #to: Patch;
  /** Within its own reach the target's nodes move. There the fields are smooth, and are kept on these fixed radii. */
  readonly #inner: Lagrange;
  readonly #width: number;
  readonly #groups: readonly Group[];

  /** The shares are in the ratio of (r² − reach²) to this power, taken about the other body. */
  constructor(from: Patch, to: Patch, power: number) {
    const { sphere, width, domains } = to.grid;
    const count = domains[to.outside].nodes.length;
    this.#from = from;
    this.#to = to;
    this.#inner = new Lagrange(lobattoNodes(count).map((x) => x * to.reach));
    const radii = [...this.#inner.nodes, ...to.space.radius.subarray(to.firstOutside, width)];
    const offset = to.layout.centre - from.layout.centre;
    const edges = from.layout.radii;
    this.#width = radii.length;
    const found = edges.map(() => ({ targets: [] as Group["targets"][number][], rows: [] as Float64Array[] }));
    for (let polar = 0; polar < sphere.polar; polar++) {
      for (const [place, r] of radii.entries()) {
        const x = offset + r * sphere.cosines[polar];
        const y = r * sphere.sines[polar];
        const distance = Math.hypot(x, y);
        const located = from.locate(distance);
        if (!located) continue;
        const k = located.domain - from.outside;
        const radial = from.grid.domains[located.domain].at(located.x, 1);
        const angular = from.meridian.at(x / distance);
        found[k].targets.push({ polar, place, sine: y / distance });
        found[k].rows.push(outerProduct(angular, radial));
      }
    }
    this.#groups = found.flatMap(({ targets, rows }, k) =>
      rows.length > 0 ? [{ domain: from.outside + k, targets, weights: denseOfRows(rows) }] : [],
    );
    this.share = to.field((x, y, z, r) => {
      const own = r * r - to.reach ** 2;
      const other = (x + offset) ** 2 + y * y + z * z - from.reach ** 2;
      return own <= 0 ? 1 : other <= 0 ? 0 : 1 / (1 + (own / other) ** power);
    });
  }

  /**
   * A row for each node of a domain in the half plane, and a column for each field and φ. The second half of a field's columns
   * has the part that changes its sign across the axis, over sin θ, so that both parts are polynomials in cos θ.
   */
  #gather(fields: Fields, domain: number): Float64Array {
    const { sphere, width, starts } = this.#from.grid;
    const count = starts[domain + 1] - starts[domain];
    const half = sphere.azimuthal / 2;
    const columns = fields.length * sphere.azimuthal;
    const values = temporary(count * sphere.polar * columns);
    const opposite = half * sphere.polar * width;
    for (let f = 0; f < fields.length; f++) {
      const field = fields[f];
      for (let k = 0; k < half; k++) {
        for (let j = 0; j < sphere.polar; j++) {
          const perSine = 0.5 / sphere.sines[j];
          for (
            let i = 0, n = (k * sphere.polar + j) * width + starts[domain], at = j * count * columns + 2 * f * half + k;
            i < count;
            i++, n++, at += columns
          ) {
            values[at] = 0.5 * (field[n] + field[n + opposite]);
            values[at + half] = perSine * (field[n] - field[n + opposite]);
          }
        }
      }
    }
    return values;
  }

  /** Sets the targets of a group, in a row of all fields for each fixed radius of each ray. */
  #interpolate({ domain, targets, weights }: Group, fields: Fields, fixed: Float64Array): void {
    const { polar: rays, azimuthal } = this.#to.grid.sphere;
    const half = azimuthal / 2;
    const count = fields.length;
    const columns = count * azimuthal;
    const values = leftProduct(weights, this.#gather(fields, domain), temporary(targets.length * columns));
    const nextPlane = rays * this.#width * count;
    const opposite = half * nextPlane;
    for (let t = 0; t < targets.length; t++) {
      const { polar, place, sine } = targets[t];
      for (let k = 0; k < half; k++) {
        const row = k * nextPlane + (polar * this.#width + place) * count;
        for (let n = row, at = t * columns + k; n < row + count; n++, at += azimuthal) {
          const odd = sine * values[at + half];
          fixed[n] = values[at] + odd;
          fixed[n + opposite] = values[at] - odd;
        }
      }
    }
  }

  /** From the fixed radii to the nodes. */
  #alongRays(fixed: Float64Array, carried: Fields): void {
    const { grid, space, firstOutside } = this.#to;
    const depth = this.#inner.nodes.length;
    const columns = carried.length;
    const left = temporary(firstOutside * depth);
    const rows = Array.from({ length: firstOutside }, (_, i) => left.subarray(i * depth, (i + 1) * depth));
    const out = temporary(firstOutside * columns);
    for (let a = 0; a < grid.sphere.size; a++) {
      const ray = a * grid.width;
      // The rays of a sphere are all alike.
      for (let i = 0, n = ray; i < firstOutside; i++, n++)
        if (a === 0 || space.radius[n] !== space.radius[n - grid.width]) this.#inner.at(space.radius[n], rows[i]);
      const first = a * this.#width * columns;
      const beyond = first + depth * columns;
      multiply({ left, right: fixed.subarray(first, beyond), out, rows: firstOutside, depth, columns });
      distributeRows(out, 0, firstOutside, carried, ray);
      distributeRows(fixed, beyond, grid.width - firstOutside, carried, ray + firstOutside);
    }
  }

  /** They are 0 within the reach of the source. */
  carry(fields: Fields): Float64Array[] {
    const { size, sphere } = this.#to.grid;
    const carried = temporaries(fields.length, size);
    inFrame(() => {
      const fixed = temporary(sphere.size * this.#width * fields.length).fill(0);
      for (const group of this.#groups) inFrame(() => this.#interpolate(group, fields, fixed));
      this.#alongRays(fixed, carried);
    });
    return carried;
  }
}
