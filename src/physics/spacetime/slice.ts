/** A slice of spacetime, ds² = −α²dt² + γ_ij (dx^i + β^i dt)(dx^j + β^j dt), with ∂_t γ_ij = −2αK_ij + D_iβ_j + D_jβ_i and G = c = 1. */
import { InputError } from "../../core/errors.js";
import { memoised } from "../../core/memo.js";
import { short } from "../../core/text.js";
import { compileExpressions } from "../../numerics/compiler/evaluator.js";
import { coordinates, type Expression } from "../../numerics/compiler/index.js";
import { distance, type Triple } from "../../numerics/vectors.js";

export const GEOMETRY = [
  ...(["lapse", "betax", "betay", "betaz"] as const),
  ...(["gxx", "gxy", "gxz", "gyy", "gyz", "gzz"] as const),
  ...(["kxx", "kxy", "kxz", "kyy", "kyz", "kzz"] as const),
] as const;
/** A perfect fluid: the density of rest mass, the internal energy per rest mass, the pressure, and v^i past a normal observer. */
export const FLUID = ["rho", "eps", "press", "velx", "vely", "velz"] as const;
/** Where the matter has them: the electrons for each baryon, and the temperature in MeV. */
export const COMPOSITION = ["ye", "temperature"] as const;
/** B^i and E^i of a normal observer, and A_i. Their units are Heaviside's, in which the energy density is (E² + B²)/2. */
export const ELECTROMAGNETIC = [
  ...(["Bvecx", "Bvecy", "Bvecz"] as const),
  ...(["Evecx", "Evecy", "Evecz"] as const),
  ...(["Avecx", "Avecy", "Avecz"] as const),
] as const;
/** In more than four dimensions: γ and K along any of the further ones, into which the slice is turned about its x axis. */
export const FURTHER = ["gww", "kww"] as const;

/** Places in a row of samples. The fluid or the further dimensions come next, and then any others. */
export const LAPSE = 0;
export const SHIFT = 1;
export const METRIC = 4;
export const CURVATURE = 10;
export const REST = 16;

type OtherField = (typeof FLUID | typeof COMPOSITION | typeof ELECTROMAGNETIC | typeof FURTHER)[number];
export type FieldName = (typeof GEOMETRY)[number] | OtherField;
export type SliceValues = Record<(typeof GEOMETRY)[number], number> & Partial<Record<OtherField, number>>;

/** Where something is, roughly. It tells the diagnostics where to look. */
export interface Body {
  readonly kind: "hole" | "star" | "shell";
  readonly centre: Triple;
  /** The coordinate radius of its horizon or its surface. */
  readonly radius: number;
}

/** All that is needed to make a solved slice again. */
export interface Stored {
  readonly kind: string;
  readonly settings: unknown;
  readonly arrays: Readonly<Record<string, Float64Array>>;
}

/** The matter of a star, for an evolution code. */
export interface MatterTable {
  /** Of the star. A solution of the format's first version does not know it. */
  readonly baryonMass: number | undefined;
  /** In MeV. `rho` is this times the density of baryons. */
  readonly massPerBaryon: number;
  /** `rho`, `eps`, `press` and any composition, by rising density. */
  readonly columns: Readonly<Partial<Record<FieldName, Float64Array>>>;
}

/** The row of a point, as expressions. The samples are compiled from them, and an export holds them. */
export type Description = (place: readonly Expression[]) => Expression[];

export interface Slice {
  /** Of the spacetime. */
  readonly dimension: number;
  readonly fields: readonly FieldName[];
  readonly bodies: readonly Body[];
  /** A length of about its total mass. */
  readonly scale: number;
  /** What a user should know before relying on it. */
  readonly warnings: readonly string[];
  /** From x, y and z of one point after another, to a row of `fields` for each. */
  sample(points: ArrayLike<number>): Float64Array;
  at(x: number, y: number, z: number): SliceValues;
  /** @internal */
  readonly stored?: Stored | undefined;
  /** @internal */
  readonly describe?: Description | undefined;
  /** Of the body with this index, if it is a star. */
  readonly matter?: ((body: number) => MatterTable | undefined) | undefined;
}

/** From x, y and z of one point after another, to a row for each. */
type Sampler = (points: ArrayLike<number>) => Float64Array;
type Parts = Pick<Slice, "bodies" | "scale"> & Partial<Slice>;

/** It is compiled on first use. */
export function compileSampler(describe: Description): Sampler {
  const compiled = memoised(() => {
    const place = coordinates();
    return compileExpressions(describe(place), place);
  });
  return (points) => compiled().rows(points);
}

/** Of a function that writes the row of one point into zeros. */
export function samplePointwise(
  width: number,
  fill: (x: number, y: number, z: number, rows: Float64Array, at: number) => void,
): Sampler {
  return (points) => {
    const rows = new Float64Array((points.length / 3) * width);
    for (let i = 0, at = 0; i < points.length; i += 3, at += width)
      fill(points[i], points[i + 1], points[i + 2], rows, at);
    return rows;
  };
}

export class SingularPoint extends InputError {}

export function makeSlice(sampler: Sampler, parts: Parts): Slice {
  const { fields = GEOMETRY, dimension = 4, warnings = [] } = parts;
  const width = fields.length;
  const sample = (points: ArrayLike<number>): Float64Array => {
    if (points.length % 3 !== 0) throw new InputError(`${points.length} numbers are not x, y and z of whole points.`);
    const rows = sampler(points);
    for (let i = 0, at = 0; i < points.length; i += 3, at += width) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += rows[at + k];
      if (Number.isFinite(sum)) continue;
      const place = [0, 1, 2].map((k) => short(points[i + k])).join(", ");
      throw new SingularPoint(`the slice has no finite value at (${place}). Move that point.`);
    }
    return rows;
  };
  const at = (x: number, y: number, z: number): SliceValues =>
    Object.fromEntries(Array.from(sample([x, y, z]), (value, k) => [fields[k], value])) as SliceValues;
  return { ...parts, dimension, fields, warnings, sample, at };
}

/** A slice that can be exported. */
export function describedSlice(describe: Description, parts: Parts): Slice {
  return makeSlice(compileSampler(describe), { ...parts, describe });
}

/** A slice from your own function. What it leaves out is as in flat, empty space. */
export function customSlice(
  values: (x: number, y: number, z: number) => Partial<SliceValues>,
  { bodies = [], scale = 1, fluid = false }: { bodies?: readonly Body[]; scale?: number; fluid?: boolean } = {},
): Slice {
  const fields = fluid ? [...GEOMETRY, ...FLUID] : GEOMETRY;
  const sampler = samplePointwise(fields.length, (x, y, z, rows, at) => {
    const given = { lapse: 1, gxx: 1, gyy: 1, gzz: 1, ...values(x, y, z) };
    for (const [k, name] of fields.entries()) rows[at + k] = given[name] ?? 0;
  });
  return makeSlice(sampler, { fields, bodies, scale: positive("the scale", scale) });
}

/** The radius of a sphere about the origin, outside which the fields only fall off. */
export function sliceExtent({ bodies, scale }: Slice): number {
  return scale + Math.max(0, ...bodies.map(({ centre, radius }) => distance(centre) + radius));
}

export function requireFourDimensions({ dimension }: Pick<Slice, "dimension">, what: string): void {
  if (dimension !== 4) throw new InputError(`${what} is for four dimensions, but this slice has ${dimension}.`);
}

export function positive(name: string, value: number): number {
  if (value >= 1e-12 && value <= 1e12) return value;
  throw new InputError(`${name} is ${value}, but must be positive${value > 0 ? ", from 1e-12 to 1e12" : ""}.`);
}

export function finiteTriple(name: string, value: ArrayLike<number> = [0, 0, 0]): Triple {
  if (value.length === 3 && distance(value) < 1e24) return [value[0], value[1], value[2]];
  throw new InputError(`${name} must be three finite numbers.`);
}
