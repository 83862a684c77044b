/** A rotating star as a slice of spacetime, in units of G = c = M☉ = 1. */
import { type Expression, formula, sum } from "../../numerics/compiler/index.js";
import { read, type TableData } from "../../numerics/compiler/readings.js";
import { norm, type Vector } from "../../numerics/compiler/tensors.js";
import { buildMatrix, maxAbs, transposed } from "../../numerics/dense.js";
import { tabulate } from "../../numerics/spectral/lookup.js";
import { Fluid, type FluidSettings } from "../spacetime/fluid.js";
import {
  type Description,
  describedSlice,
  ELECTROMAGNETIC,
  FLUID,
  GEOMETRY,
  REST,
  type Slice,
} from "../spacetime/slice.js";
import { gridFor, type Resolution } from "./configuration.js";

/** It is a part of the stored format. */
export interface StarSettings extends Resolution, FluidSettings {
  /** The domains that hold matter. */
  readonly phases: number;
  readonly mass: number;
  readonly equatorialRadius: number;
  readonly isMagnetised?: boolean;
}

export interface StarArrays {
  /** The radius of each surface in each direction. */
  readonly surfaces: Float64Array;
  /**
   * At the nodes, where y = 0: N, ω, γ_xx, γ_yy, γ_zz, γ_xz/(sin θ cos θ), K_xy, K_yz/(sin θ cos θ), the enthalpy and
   * v^φ. A magnetised star goes on with B^x/(sin θ cos θ), B^z, E^x/x, E^z/z and A_y/x. Each is even about the axis, the
   * equator and the centre.
   */
  readonly fields: Float64Array;
  /** Those of the equation of state. */
  readonly segments: Float64Array;
  readonly composition: Float64Array;
}

export const FIELDS = { usual: 10, magnetic: 5 };
const ENTHALPY = 8;

export function countStarFields({ isMagnetised }: StarSettings): number {
  return FIELDS.usual + (isMagnetised ? FIELDS.magnetic : 0);
}

/** The fields of each domain, and the radii of the surfaces, by the angle from the axis. */
function tabulateMeridian(
  settings: StarSettings,
  { surfaces, fields }: StarArrays,
): { domains: TableData[]; radii: TableData } {
  const { phases, polar } = settings;
  const { domains, sphere, starts, width, size } = gridFor(phases, settings);
  const byAngle = (angle: number): Float64Array => sphere.at(0.5 * angle, 0, 1);
  const lookups = domains.map((domain, d) => {
    const parts = Array.from({ length: countStarFields(settings) }, (_, k) =>
      transposed(buildMatrix(polar, domain.nodes.length, (a, i) => fields[k * size + a * width + starts[d] + i])),
    );
    const byRadius = (angle: number): Float64Array => domain.at(Math.sin(0.5 * angle) ** (d === 0 ? 1 : 2), 1);
    return tabulate(
      byRadius,
      byAngle,
      parts.map(({ values }) => values),
    );
  });
  const shapes = Array.from({ length: phases }, (_, d) => surfaces.subarray(d * polar, (d + 1) * polar));
  return { domains: lookups, radii: tabulate(() => Float64Array.of(1), byAngle, shapes) };
}

type Meridian = ReturnType<typeof tabulateMeridian>;

/** The fields at a radius and an angle from the axis, and whether that is within the star's domains. */
function lookUp(
  { domains, radii: ofSurfaces }: Meridian,
  r: Expression,
  theta: Expression,
): [Expression[], Expression] {
  const angle = formula`2 * ${theta}`;
  const radii = read(ofSurfaces, [0, angle]);
  const isBeyond = [1, ...radii.map((radius) => formula`${radius} < ${r} ? 1 : 0`), 0];
  const x = radii.reduce((inner, low, d) => {
    const own =
      d + 1 < radii.length ? formula`(${r} - ${low}) / (${radii[d + 1]} - ${low})` : formula`1 - ${low} / ${r}`;
    return formula`${low} < ${r} ? ${own} : ${inner}`;
  }, formula`(${r} / ${radii[0]})^2`);
  const place = [formula`acos(1 - 2 * ${x})`, angle];
  const each = domains.map((data, d) => read(data, place, formula`${isBeyond[d]} - ${isBeyond[d + 1]}`));
  return [each[0].map((_, f) => sum(each.map((fields) => fields[f]))), formula`1 - ${isBeyond[radii.length]}`];
}

/** The geometry and any electromagnetic field, from the fields of the plane y = 0. */
function turnAboutAxis([x, y, z]: Vector, fields: readonly Expression[]): Expression[] {
  const distance = formula`sqrt(${x}^2 + ${y}^2)`;
  // cos φ, sin φ, and sin θ cos θ
  const c = formula`${distance} > 0 ? ${x} / ${distance} : 1`;
  const s = formula`${distance} > 0 ? ${y} / ${distance} : 0`;
  const odd = formula`${distance} > 0 ? ${distance} * ${z} / (${x}^2 + ${y}^2 + ${z}^2) : 0`;
  const [lapse, omega, xx, yy, zz, evenXz, xy, evenYz, , , evenBx, Bz, evenEx, evenEz, evenA] = fields;
  const xz = formula`${odd} * ${evenXz}`;
  const yz = formula`${odd} * ${evenYz}`;
  const twist = formula`2 * ${c} * ${s} * ${xy}`;
  const geometry = [
    ...[lapse, formula`${omega} * ${y}`, formula`-${omega} * ${x}`, 0],
    ...[formula`${c}^2 * ${xx} + ${s}^2 * ${yy}`, formula`${c} * ${s} * (${xx} - ${yy})`, formula`${c} * ${xz}`],
    ...[formula`${s}^2 * ${xx} + ${c}^2 * ${yy}`, formula`${s} * ${xz}`, zz],
    ...[
      formula`-${twist}`,
      formula`(${c}^2 - ${s}^2) * ${xy}`,
      formula`-${s} * ${yz}`,
      twist,
      formula`${c} * ${yz}`,
      0,
    ],
  ];
  if (fields.length === FIELDS.usual) return geometry;
  return [
    ...geometry,
    ...[formula`${c} * ${odd} * ${evenBx}`, formula`${s} * ${odd} * ${evenBx}`, Bz],
    ...[formula`${evenEx} * ${x}`, formula`${evenEx} * ${y}`, formula`${evenEz} * ${z}`],
    ...[formula`-${evenA} * ${y}`, formula`${evenA} * ${x}`, 0],
  ];
}

export function starSlice(settings: StarSettings, arrays: StarArrays): Slice {
  const count = countStarFields(settings);
  const ofMatter = [...FLUID, ...(settings.composition ?? [])];
  const fields = [...GEOMETRY, ...ofMatter, ...(settings.isMagnetised ? ELECTROMAGNETIC : [])];
  const fluid = new Fluid(settings, arrays.segments, arrays.composition);
  const describe: Description = (place) => {
    const [x, y, z] = place;
    const theta = formula`atan2(sqrt(${x}^2 + ${y}^2), abs(${z}))`;
    const [values, isInside] = lookUp(tabulateMeridian(settings, arrays), norm(place), theta);
    const rate = values[ENTHALPY + 1];
    const matter = fluid.describe(values[ENTHALPY], [formula`-${rate} * ${y}`, formula`${rate} * ${x}`, 0], isInside);
    return turnAboutAxis(place, values).toSpliced(REST, 0, ...ofMatter.map((name) => matter[name] ?? 0));
  };
  const size = arrays.fields.length / count;
  return describedSlice(describe, {
    fields,
    scale: settings.mass,
    bodies: [{ kind: "star", centre: [0, 0, 0], radius: settings.equatorialRadius }],
    stored: { kind: "rotating-star", settings, arrays: { ...arrays } },
    matter: () => fluid.tabulate(maxAbs(arrays.fields.subarray(ENTHALPY * size, (ENTHALPY + 1) * size))),
  });
}
