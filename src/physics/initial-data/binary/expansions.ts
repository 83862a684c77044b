/** The fields of a patch at any place, as readings of an expansion for each domain. */

import { concatenate } from "../../../numerics/allocation.js";
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import { type ExpansionData, read, type Wave } from "../../../numerics/compiler/readings.js";
import { buildMatrix, leftProduct } from "../../../numerics/dense.js";
import { inFrame, temporary } from "../../../numerics/scratch.js";
import type { Sphere } from "../../../numerics/spectral/sphere.js";
import type { Patch, PatchLayout } from "./patch.js";

/** Each is cos(order φ − phase). Those of even order come first. */
function listWaves(count: number): Wave[] {
  return Array.from({ length: count }, (_, mode) => ({
    order: Math.ceil(mode / 2),
    phase: mode > 0 && mode % 2 === 0 ? Math.PI / 2 : 0,
  })).sort((a, b) => (a.order % 2) - (b.order % 2));
}

/** From a row of values for each direction to one for each wave and polar node. Those of odd order are kept over sin θ. */
function analyse(
  { polar, azimuthal, phis, sines, size }: Sphere,
  waves: readonly Wave[],
  values: Float64Array,
): Float64Array {
  const analysis = buildMatrix(waves.length, azimuthal, (w, k) => {
    const { order, phase } = waves[w];
    return ((order === 0 ? 1 : 2) * Math.cos(order * phis[k * polar] - phase)) / azimuthal;
  });
  const length = values.length / size;
  const kept = leftProduct(analysis, values);
  const even = waves.filter(({ order }) => order % 2 === 0).length;
  for (let row = even * polar; row < waves.length * polar; row++) {
    const sine = sines[row % polar];
    for (let n = row * length; n < (row + 1) * length; n++) kept[n] /= sine;
  }
  return kept;
}

/** A field whose rays begin `width` apart. */
interface Rays {
  readonly values: Float64Array;
  readonly width: number;
}

/** A row of all fields, for each of so many first nodes of some rays. */
function interleave(fields: readonly Rays[], rays: readonly number[], count: number): Float64Array {
  const stride = fields.length;
  const rows = temporary(rays.length * count * stride);
  for (let f = 0; f < stride; f++) {
    const { values, width } = fields[f];
    for (let k = 0, at = f; k < rays.length; k++)
      for (let n = rays[k] * width, end = n + count; n < end; n++, at += stride) rows[at] = values[n];
  }
  return rows;
}

export interface Expansions {
  readonly layout: PatchLayout;
  /** Its radius, and the part of that which is odd through the centre. */
  readonly surface: ExpansionData;
  readonly domains: readonly ExpansionData[];
}

/** The fields follow each other. Those of the fluid have only the nodes within a star. */
export function expandPatch(
  { layout, grid, space, meridian }: Patch,
  fields: Float64Array,
  fluid: Float64Array,
): Expansions {
  const { sphere, starts, size, width } = grid;
  const waves = listWaves(sphere.azimuthal - 1);
  const count = fields.length / size;
  const inside = sphere.size * starts[1];
  const directions = [...sphere.phis.keys()];
  const expand = (radial: Float64Array, own: readonly Rays[], rays: readonly number[]): ExpansionData => ({
    kind: "expansion",
    fields: own.length,
    radial,
    polar: meridian.nodes,
    waves,
    values: inFrame(() => analyse(sphere, waves, interleave(own, rays, (radial.length * sphere.size) / rays.length))),
  });
  const domains = grid.domains.map(({ kind, nodes }, d) => {
    const ofMetric = Array.from({ length: count }, (_, f) => ({
      values: fields.subarray(f * size + starts[d]),
      width,
    }));
    if (kind !== "nucleus") return expand(nodes, ofMetric, directions);
    const ofFluid = Array.from({ length: fluid.length / inside }, (_, f) => ({
      values: fluid.subarray(f * inside),
      width: starts[1],
    }));
    // Each ray goes on through the centre, as the opposite one.
    const rays = Array.from(sphere.antipodes as Int32Array).flatMap((opposite, a) => [a, opposite]);
    const line = concatenate([nodes, nodes.map((x) => -x)]);
    return expand(line, [...ofMetric, ...ofFluid], rays);
  });
  const radii = [space.surfaces[0], grid.oddPart(space.surfaces[0], 1)].map((values) => ({ values, width: 1 }));
  const surface = expand(Float64Array.of(0), radii, directions);
  return { layout, domains, surface };
}

/** The fields, then those of the fluid, and whether the place is within a star. They are 0 where `when` is. */
export function readPatch(
  expansions: Expansions,
  [x, y, z]: readonly Expression[],
  when: Expression,
): { fields: Expression[]; isInside: Expression } {
  const { layout } = expansions;
  const [reach] = layout.radii;
  const along = formula`${x} - ${layout.centre}`;
  const across = formula`sqrt(${y}^2 + ${z}^2)`;
  const r = formula`sqrt(${along}^2 + ${across}^2)`;
  const direction = [
    formula`${r} > 0 ? ${along} / ${r} : 1`,
    formula`${r} > 0 ? ${across} / ${r} : 0`,
    formula`atan2(${z}, ${y})`,
  ];
  const [surface, odd] = read(expansions.surface, [0, ...direction], formula`${r} < ${reach} ? ${when} : 0`);
  const even = formula`${surface} - ${odd}`;
  const isInside = layout.isFilled ? formula`${r} < ${surface} ? ${when} : 0` : 0;
  const inNucleus = formula`2 * ${r} / (${even} + sqrt(${even}^2 + 4 * ${odd} * ${r}))`;
  const edges = [surface, ...layout.radii];
  const places = edges.map((low, k) => {
    const high = edges[k + 1];
    const isAbove = k === 0 ? formula`${when} - ${isInside}` : formula`${r} < ${low} ? 0 : ${when}`;
    if (high === undefined) return [formula`1 - ${low} / ${r}`, isAbove];
    return [formula`(${r} - ${low}) / (${high} - ${low})`, formula`${r} < ${high} ? ${isAbove} : 0`];
  });
  const domains = [...(layout.isFilled ? [[inNucleus, isInside]] : []), ...places].map(([place, isThere], d) =>
    read(expansions.domains[d], [place, ...direction], isThere),
  );
  return { fields: domains[0].map((_, f) => sum(domains.map((fields) => fields[f] ?? 0))), isInside };
}
