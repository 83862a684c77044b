/**
 * Spherical domains about one body of a binary, out to infinity. The bodies lie on the x axis, and so do the poles, so both
 * patches share the angle φ. Only the domains within `reach` follow the body's surface.
 */
import { dot, takeColumns } from "../../../numerics/dense.js";
import { geometricGrid } from "../../../numerics/interpolation.js";
import { Lagrange } from "../../../numerics/polynomials.js";
import { temporary } from "../../../numerics/scratch.js";
import { type DomainKind, makeDomain } from "../../../numerics/spectral/domain.js";
import { Grid } from "../../../numerics/spectral/grid.js";
import { type Slopes, Space } from "../../../numerics/spectral/space.js";
import { makeSphere } from "../../../numerics/spectral/sphere.js";

/** The nodes in each domain, in θ, and in φ. */
export type Resolution = readonly [number, number, number];

export interface PatchLayout {
  readonly centre: number;
  /** A star has a nucleus, and a hole is excised. */
  readonly isFilled: boolean;
  /** The fixed spheres, from `reach` outwards. */
  readonly radii: readonly number[];
}

const WIDEST_SHELL = 2.4;

/** They are closest where the companion's share of the sources sets in. */
export function layOutPatch(centre: number, isFilled: boolean, reach: number, separation: number): PatchLayout {
  const middle = 0.6 * separation;
  const count = reach > 0.8 * middle ? 0 : Math.ceil(Math.log(middle / reach) / Math.log(WIDEST_SHELL));
  const inner = Array.from({ length: count }, (_, k) => reach * (middle / reach) ** ((k + 1) / count));
  return { centre, isFilled, radii: [reach, ...inner, 1.05 * separation, 2 * separation] };
}

/** Where a background fades, a shell may be this wide. */
const WIDEST_FADING = 1.6;

/** With more shells, out to a radius. The exterior would hold a background badly. */
export function extendShells(radii: readonly number[], end: number): number[] {
  const last = radii[radii.length - 1];
  const count = Math.ceil(Math.log(end / last) / Math.log(WIDEST_FADING));
  return [...radii, ...geometricGrid(last, end, count + 1).subarray(1)];
}

/** A star has twice the radial nodes of the other domains, for the sake of real matter. */
export function patchGrid({ isFilled, radii }: PatchLayout, [radial, polar, azimuthal]: Resolution): Grid {
  const kinds: DomainKind[] = [...radii.map(() => "shell" as const), "exterior"];
  return new Grid(
    [...(isFilled ? [makeDomain("nucleus", 2 * radial)] : []), ...kinds.map((kind) => makeDomain(kind, radial))],
    makeSphere(polar, azimuthal, false),
  );
}

/** Turns the components along r, θ and φ into Cartesian ones, in the same arrays unless others are given. */
export function cartesian(
  { sphere, width, size }: Grid,
  { radial, polar, azimuthal = new Float64Array(size) }: Slopes,
  out: Float64Array[] = [radial, polar, azimuthal],
): Float64Array[] {
  const x = out[0];
  const y = out[1];
  const z = out[2];
  for (let a = 0, n = 0; a < sphere.size; a++) {
    const cosine = sphere.cosines[a];
    const sine = sphere.sines[a];
    const along = Math.cos(sphere.phis[a]);
    const across = Math.sin(sphere.phis[a]);
    for (const end = n + width; n < end; n++) {
      const outwards = sine * radial[n] + cosine * polar[n];
      const around = azimuthal[n];
      x[n] = cosine * radial[n] - sine * polar[n];
      y[n] = along * outwards - across * around;
      z[n] = across * outwards + along * around;
    }
  }
  return out;
}

/** x, y and z of the nodes of a space, whose centre is at this x. */
export function placesIn({ grid, radius }: Space, normals: readonly Float64Array[], centre = 0): Float64Array[] {
  return normals.map((normal, i) => {
    const place = temporary(grid.size);
    const shift = i === 0 ? centre : 0;
    for (let a = 0, n = 0; a < normal.length; a++)
      for (const end = n + grid.width; n < end; n++) place[n] = radius[n] * normal[a] + shift;
    return place;
  });
}

export class Patch {
  readonly layout: PatchLayout;
  readonly grid: Grid;
  readonly reach: number;
  /** The first domain beyond `reach`, and its first node on a ray. */
  readonly outside: number;
  readonly firstOutside: number;
  /** The unit vector and the solid angle of each direction. */
  readonly normals: readonly Float64Array[];
  readonly weights: Float64Array;
  /** Its nodes are cos θ. */
  readonly meridian: Lagrange;
  space: Space;

  constructor(layout: PatchLayout, resolution: Resolution, surface: Float64Array | number) {
    this.layout = layout;
    this.grid = patchGrid(layout, resolution);
    this.reach = layout.radii[0];
    this.outside = layout.isFilled ? 2 : 1;
    const { sphere, starts } = this.grid;
    this.firstOutside = starts[this.outside];
    this.normals = [
      sphere.cosines,
      ...[Math.cos, Math.sin].map((turn) => sphere.sines.map((sine, a) => sine * turn(sphere.phis[a]))),
    ];
    this.weights = sphere.weights(3);
    this.meridian = new Lagrange(sphere.cosines.subarray(0, sphere.polar));
    this.space = this.fitTo(surface);
  }

  fitTo(surface: Float64Array | number): Space {
    const even = (radius: number): Float64Array => new Float64Array(this.grid.sphere.size).fill(radius);
    this.space = new Space(this.grid, [
      typeof surface === "number" ? even(surface) : surface,
      ...this.layout.radii.map(even),
    ]);
    return this.space;
  }

  /** The domain and its coordinate at a radius. Undefined within the reach, where they depend on the direction. */
  locate(r: number): { domain: number; x: number } | undefined {
    const { radii } = this.layout;
    if (r < this.reach) return undefined;
    let k = radii.length - 1;
    while (radii[k] > r) k--;
    return {
      domain: this.outside + k,
      x: k + 1 < radii.length ? (r - radii[k]) / (radii[k + 1] - radii[k]) : 1 - radii[k] / r,
    };
  }

  gradient(field: Float64Array): Float64Array[] {
    return cartesian(this.grid, this.space.slopes(field));
  }

  /** From the node's place, relative to the centre. */
  field(valueAt: (x: number, y: number, z: number, r: number) => number): Float64Array {
    const [x, y, z] = this.normals;
    const { width } = this.grid;
    return this.space.radius.map((r, n) => {
      const a = Math.floor(n / width);
      return valueAt(r * x[a], r * y[a], r * z[a], r);
    });
  }

  /** x, y and z of the nodes. */
  places(): Float64Array[] {
    return placesIn(this.space, this.normals, this.layout.centre);
  }

  /** Some fields in each direction, at the node that has this place on its ray. */
  onSurface(fields: readonly Float64Array[], place = 0): Float64Array[] {
    const { sphere, width } = this.grid;
    return fields.map((field) => takeColumns(field.subarray(place), width, temporary(sphere.size), 1));
  }

  /** Over all directions, of a function of the direction and of the node that has this place on its ray. */
  sum(place: number, valueAt: (a: number, n: number) => number): number {
    return this.weights.reduce((all, weight, a) => all + weight * valueAt(a, a * this.grid.width + place), 0);
  }

  /** The limit of r times a field that has this source, by Gauss's theorem in the exterior. */
  monopole(field: Float64Array, source: Float64Array): number {
    const { domains, starts } = this.grid;
    const { radius, stretch } = this.space;
    const exterior = domains[domains.length - 1];
    const first = starts[domains.length - 1];
    const volumes = exterior.weights(2).map((weight, i) => weight * stretch[first + i] * radius[first + i] ** 2);
    const { rows, values } = exterior.derivative(1, 1);
    const slopes = volumes.map((_, i) => (values[i * rows] * radius[first] ** 2) / stretch[first]);
    return (
      -this.sum(first, (_, n) => dot(slopes, field.subarray(n)) + dot(volumes, source.subarray(n))) / (4 * Math.PI)
    );
  }
}
