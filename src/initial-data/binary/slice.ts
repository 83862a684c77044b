/** A solved binary as a slice, in the frame that does not rotate. */
import { SEGMENT_SIZE } from "../../kernels/star-layout.js";
import { dot } from "../../numerics/dense.js";
import { type FluidSettings, setFluid } from "../../spacetime/fluid.js";
import {
  CURVATURE,
  type Filler,
  FLUID,
  GEOMETRY,
  LAPSE,
  REST,
  SHIFT,
  type Slice,
  setConformal,
  sliceOf,
} from "../../spacetime/slice.js";
import { gridOf, Patch, type PatchLayout, type Resolution } from "./patch.js";

/** It is a part of the stored format. */
export interface BinarySettings {
  readonly resolution: Resolution;
  /** The total mass in the slice's unit, which is the solver's unit of length. */
  readonly unit: number;
  readonly bodies: readonly {
    readonly layout: PatchLayout;
    readonly matter?: FluidSettings & { readonly segments: number };
  }[];
}

/** A patch's parts of ψ, L, β and σ; and a star's enthalpy and velocity. */
const [FIELDS, FLUID_FIELDS] = [11, 4];
/** Of a hole's radius. The fields are continued so far inwards, and are constant along each ray from there on. */
const DEEPEST = 0.85;
/** On a throat the curvature is 0/0, so it is taken this part of the radius away. */
const ASIDE = 1e-3;

/** The values hold, for each body in turn: its surface, its fields, its fluid and its matter. */
function sizesOf({ resolution, bodies }: BinarySettings): number[][] {
  return bodies.map(({ layout, matter }) => {
    const { sphere, size, starts } = gridOf(layout, resolution);
    return [
      sphere.size,
      FIELDS * size,
      matter ? FLUID_FIELDS * sphere.size * starts[1] : 0,
      (matter?.segments ?? 0) * SEGMENT_SIZE,
    ];
  });
}

export function isWholeBinary(settings: BinarySettings, values: Float64Array): boolean {
  const isSmall =
    settings.resolution.every((count) => Number.isInteger(count) && count >= 4 && count <= 64) &&
    settings.bodies.length === 2;
  return (
    isSmall &&
    settings.bodies.every(({ layout }) => layout.radii.length <= 16) &&
    values.length ===
      sizesOf(settings)
        .flat()
        .reduce((sum, each) => sum + each)
  );
}

/** Fields that follow each other, as the fields of one node after those of another. */
function interleaved(values: Float64Array, count: number): Float64Array {
  const size = values.length / count;
  return values.map((_, n) => values[(n % count) * size + Math.floor(n / count)]);
}

/** Adds the fields of a patch at a place to `out`, and returns whether the place is within a star. */
function readerOf(
  patch: Patch,
  fields: Float64Array,
  fluid: Float64Array,
  moving: Float64Array,
): (x: number, y: number, z: number, out: Float64Array) => boolean {
  const { grid, space, layout } = patch;
  const { sphere, starts, domains } = grid;
  const [all, inside, ray] = [
    interleaved(fields, FIELDS),
    interleaved(fluid, FLUID_FIELDS),
    new Float64Array(FIELDS * 2 * 64),
  ];
  const add = (
    values: Float64Array,
    count: number,
    width: number,
    first: number,
    weights: Float64Array,
    row: Float64Array,
    out: Float64Array,
  ): void => {
    const [length, stride] = [row.length * count, width * count];
    ray.fill(0, 0, length);
    for (let a = 0, at = first * count; a < weights.length; a += 2, at += 2 * stride) {
      const one = weights[a];
      const two = weights[a + 1];
      for (let n = 0; n < length; n++) ray[n] += one * values[at + n] + two * values[at + stride + n];
    }
    for (let i = 0, n = 0; i < row.length; i++) for (let f = 0; f < count; f++, n++) out[f] += row[i] * ray[n];
  };
  return (x, y, z, out) => {
    const [across, [edge]] = [Math.hypot(y, z), space.surfaces[0]];
    const weights = sphere.at(Math.atan2(across, x - layout.centre), Math.atan2(z, y), 1);
    const r = Math.max(Math.hypot(across, x - layout.centre), layout.isFilled ? 0 : DEEPEST * edge);
    const { domain, x: place } = space.locate(r, weights);
    if (!layout.isFilled || domain > 0) {
      add(all, FIELDS, grid.width, starts[domain], weights, domains[domain].at(place, 1), out);
      return false;
    }
    // In a nucleus, the ray goes on through the centre.
    const [even, odd] = ([1, -1] as const).map((parity) => domains[0].at(place, parity));
    moving.fill(0);
    for (const sign of [1, -1]) {
      const [own, row] = [
        sign > 0 ? weights : weights.map((_, a) => weights[sphere.antipodes?.[a] ?? a]),
        even.map((each, i) => 0.5 * (each + sign * odd[i])),
      ];
      add(all, FIELDS, grid.width, 0, own, row, out);
      add(inside, FLUID_FIELDS, starts[1], 0, own, row, moving);
    }
    return true;
  };
}

export function binarySlice(settings: BinarySettings, values: Float64Array): Slice {
  const { unit, resolution } = settings;
  const [sums, moving] = [new Float64Array(FIELDS), new Float64Array(FLUID_FIELDS)];
  let taken = 0;
  const parts = sizesOf(settings).map((sizes, k) => {
    const [surface, fields, fluid, segments] = sizes.map((size) => {
      taken += size;
      return values.subarray(taken - size, taken);
    });
    const patch = new Patch(settings.bodies[k].layout, resolution, surface);
    return {
      ...settings.bodies[k],
      segments,
      radius: dot(patch.weights, surface) / (4 * Math.PI),
      read: readerOf(patch, fields, fluid, moving),
    };
  });
  const fill: Filler = (x, y, z, rows, at) => {
    sums.fill(0);
    for (const { read, matter, segments } of parts) {
      if (!read(x / unit, y / unit, z / unit, sums) || !matter || moving[0] <= 0) continue;
      setFluid(rows, at, matter, segments, moving[0]);
      rows.set(moving.subarray(1), at + REST + 3);
    }
    const [psi, lift] = [1 + sums[0], 1 + sums[1]];
    if (Math.abs(lift) < 0.5 * ASIDE) {
      const { centre } = parts
        .map(({ layout }) => layout)
        .reduce((near, each) => (Math.abs(each.centre * unit - x) < Math.abs(near.centre * unit - x) ? each : near));
      fill(centre * unit + (x - centre * unit) * (1 + 2 * ASIDE), y * (1 + 2 * ASIDE), z * (1 + 2 * ASIDE), rows, at);
    } else {
      rows.set(sums.subarray(2, 5), at + SHIFT);
      for (let k = 0; k < 6; k++) rows[at + CURVATURE + k] = (psi ** 5 * sums[5 + k]) / (2 * lift * unit);
    }
    rows[at + LAPSE] = lift / psi;
    setConformal(rows, at, psi ** 4);
  };
  return sliceOf(fill, {
    fields: parts.some(({ matter }) => matter) ? [...GEOMETRY, ...FLUID] : GEOMETRY,
    bodies: parts.map(({ layout, radius }) => ({
      kind: layout.isFilled ? "star" : "hole",
      centre: [unit * layout.centre, 0, 0],
      radius: unit * radius,
    })),
    scale: unit,
    stored: { kind: "binary", settings, arrays: { values } },
  });
}
