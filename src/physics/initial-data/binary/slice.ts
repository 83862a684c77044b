/** A solved binary as a slice, in the frame that does not rotate. */

import { memoised } from "../../../core/memo.js";
import { percent } from "../../../core/text.js";
import { ATOMIC_MASS_UNIT } from "../../../core/units.js";
import { coordinates, type Expression, formula, substitute, sum, variable } from "../../../numerics/compiler/index.js";
import { type Vector, vector } from "../../../numerics/compiler/tensors.js";
import { dot, maxAbs } from "../../../numerics/dense.js";
import { ORIGIN } from "../../../numerics/vectors.js";
import { segmentsLength } from "../../eos/segments.js";
import { type Excision, excisedSphere, fillHoles } from "../../spacetime/filling.js";
import { Fluid, type FluidSettings } from "../../spacetime/fluid.js";
import {
  COMPOSITION,
  CURVATURE,
  type Description,
  describedSlice,
  FLUID,
  GEOMETRY,
  REST,
  SHIFT,
  type Slice,
} from "../../spacetime/slice.js";
import { type Background, knownFields } from "./background.js";
import { type Moment, sandwichOf, shiftSlope } from "./equations.js";
import { expandPatch, readPatch } from "./expansions.js";
import { UNKNOWNS } from "./fields.js";
import { horizonMap } from "./horizon.js";
import { Patch, type PatchLayout, patchGrid, type Resolution } from "./patch.js";

/** It is a part of the stored format. */
export interface BinarySettings {
  readonly resolution: Resolution;
  /** The total mass in the slice's unit, which is the solver's unit of length. */
  readonly unit: number;
  readonly bodies: readonly {
    readonly layout: PatchLayout;
    /** With the lengths of its arrays. */
    readonly matter?: FluidSettings & { readonly segments: number; readonly compositionLength?: number };
  }[];
  readonly curved?: Moment & { readonly background: Background };
  /** Without it, the solver gave each baryon the chemical potential of the surface as its mass, in place of the atomic mass unit. */
  readonly countsBaryons?: true;
  /** Without it, a hole on the flat background may be a throat. */
  readonly hasNoThroat?: true;
}

/** A patch's parts of ψ, L, β and σ, and on a curved background of the divergence and the curl; and a star's enthalpy and velocity. */
const FIELDS = { flat: 11, curved: 15 };
const FLUID_FIELDS = 4;
/** On a throat the curvature is 0/0, so it is taken this part of the radius away. */
const ASIDE = 1e-3;
/** Of a hole's radius: how far the fields can be continued below its surface. */
const DEPTH = 0.15;
/** A part of the baryons that moves the binding energy by less than its error. */
const NEGLIGIBLE_EXCESS = 1e-6;

const countFields = ({ curved }: BinarySettings): number => (curved ? FIELDS.curved : FIELDS.flat);

/** The values hold, for each body in turn: its surface, its fields, its fluid, and the segments and composition of its matter. */
function arraySizes(settings: BinarySettings): number[][] {
  return settings.bodies.map(({ layout, matter }) => {
    const { sphere, size, starts } = patchGrid(layout, settings.resolution);
    return [
      sphere.size,
      countFields(settings) * size,
      matter ? FLUID_FIELDS * sphere.size * starts[1] : 0,
      segmentsLength(matter?.segments ?? 0),
      matter?.compositionLength ?? 0,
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
      arraySizes(settings)
        .flat()
        .reduce((all, each) => all + each)
  );
}

/** The baryons that each body holds, over those that were asked for. */
function baryonExcesses({ bodies, countsBaryons }: BinarySettings): number[] {
  return bodies.map(({ matter }) => (matter && !countsBaryons ? ATOMIC_MASS_UNIT / matter.chemicalPotential : 1));
}

function miscountWarnings(excesses: readonly number[]): string[] {
  const miscounted = new Set(excesses.filter((excess) => Math.abs(excess - 1) > NEGLIGIBLE_EXCESS));
  return Array.from(
    miscounted,
    (excess) =>
      `An earlier release solved this binary with a fault: a star holds ${percent(Math.abs(excess - 1))} ${excess > 1 ? "more" : "fewer"} baryons than were asked for, so the masses and the binding energy that it printed do not belong together. Solve and save it again.`,
  );
}

/** The geometry as a function of the place in total masses, and of the sums of the patches. */
function describeGeometry(settings: BinarySettings): (place: Vector, whole: readonly Expression[]) => Expression[] {
  const { curved, unit } = settings;
  const place = coordinates();
  const strains = Array.from({ length: countFields(settings) - UNKNOWNS }, () => variable());
  const [psi, lapsePsi] = [variable(), variable()];
  const shift = [0, 1, 2].map((i) => variable(vector((k) => shiftSlope(strains, i, k))));
  const { orbit, sizes } = curved ?? { orbit: { angularVelocity: 0, expansion: 0, drift: ORIGIN }, sizes: [] };
  const known = knownFields(curved?.background, place, { ...orbit, sizes });
  const { fields } = sandwichOf(known, [formula`1 + ${psi}`, formula`1 + ${lapsePsi}`, ...shift]);
  const geometry = fields.map((field, f) => (f < CURVATURE ? field : formula`${field} / ${unit}`));
  return (given, whole) => substitute(geometry, [...place, psi, lapsePsi, ...shift, ...strains], [...given, ...whole]);
}

export function binarySlice(settings: BinarySettings, values: Float64Array): Slice {
  const { unit, resolution, curved } = settings;
  const count = countFields(settings);
  const has = (name: (typeof COMPOSITION)[number]): boolean =>
    settings.bodies.some(({ matter }) => matter?.composition?.includes(name));
  const names = settings.bodies.some(({ matter }) => matter)
    ? [...GEOMETRY, ...FLUID, ...COMPOSITION.filter(has)]
    : GEOMETRY;
  const excesses = baryonExcesses(settings);
  let taken = 0;
  const parts = arraySizes(settings).map((sizes, k) => {
    const [surface, fields, flow, segments, composition] = sizes.map((size) => {
      taken += size;
      return values.subarray(taken - size, taken);
    });
    const { layout, matter } = settings.bodies[k];
    const patch = new Patch(layout, resolution, surface);
    const baryonMass = matter?.baryonMass && matter.baryonMass * excesses[k];
    return {
      centre: layout.centre,
      fluid: matter && new Fluid({ ...matter, baryonMass }, segments, composition),
      enthalpy: flow.subarray(0, flow.length / FLUID_FIELDS),
      // That of a hole holds all of it.
      radius: matter ? dot(patch.weights, surface) / (4 * Math.PI) : maxAbs(surface),
      expansions: memoised(() => expandPatch(patch, fields, flow)),
    };
  });
  const geometryOf = memoised(() => describeGeometry(settings));
  const readPatches = (place: Vector, when: Expression) => {
    const each = parts.map(({ expansions }) => readPatch(expansions(), place, when));
    return { each, whole: Array.from({ length: count }, (_, f) => sum(each.map(({ fields }) => fields[f]))) };
  };
  /** It takes the shift and the curvature from further out, where L is near 0. */
  const besideThroats = (place: Vector, lapsePsi: Expression, geometry: readonly Expression[]): Expression[] => {
    const centre = formula`${place[0]} > ${0.5 * (parts[0].centre + parts[1].centre)} ? ${parts[0].centre} : ${parts[1].centre}`;
    const isNear = formula`abs(1 + ${lapsePsi}) < ${0.5 * ASIDE} ? 1 : 0`;
    const moved = vector((i) => formula`${place[i]} + (${place[i]} - ${i === 0 ? centre : 0}) * ${2 * ASIDE}`);
    const aside = geometryOf()(moved, readPatches(moved, isNear).whole);
    const isTaken = (f: number): boolean => f >= CURVATURE || (f >= SHIFT && f < SHIFT + 3);
    return geometry.map((own, f) => (isTaken(f) ? formula`${isNear} > 0 ? ${aside[f]} : ${own}` : own));
  };
  const describe: Description = (given) => {
    const place = vector((i) => formula`${given[i]} / ${unit}`);
    const { each, whole } = readPatches(place, 1);
    const fluids = each.flatMap(
      ({ fields, isInside }, k) => parts[k].fluid?.describe(fields[count], fields.slice(count + 1), isInside) ?? [],
    );
    const matter = names.slice(REST).map((name) => sum(fluids.map((fluid) => fluid[name] ?? 0)));
    const geometry = geometryOf()(place, whole);
    const mayHaveThroat = holes.length > 0 && !curved && !settings.hasNoThroat;
    return [...(mayHaveThroat ? besideThroats(place, whole[1], geometry) : geometry), ...matter];
  };

  const holes = parts.flatMap(({ centre, radius, fluid }, k): Excision[] => {
    if (fluid) return [];
    const sphere = excisedSphere([unit * centre, 0, 0], unit * radius, DEPTH);
    const hole = curved?.background.kind === "kerr-schild" && curved.background.holes[k];
    if (!hole) return [sphere];
    const map = horizonMap(hole) as number[][];
    return [{ ...sphere, toSphere: map.map((row) => row.map((each) => each / (unit * curved.sizes[k]))) }];
  });
  return describedSlice(fillHoles(holes, describe), {
    fields: names,
    bodies: parts.map(({ centre, radius, fluid }) => ({
      kind: fluid ? "star" : "hole",
      centre: [unit * centre, 0, 0],
      radius: unit * radius,
    })),
    scale: unit,
    warnings: miscountWarnings(excesses),
    stored: { kind: "binary", settings, arrays: { values } },
    matter: (body) => parts[body].fluid?.tabulate(maxAbs(parts[body].enthalpy)),
  });
}
