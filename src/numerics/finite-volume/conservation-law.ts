/**
 * The rates of a system of conservation laws, on a grid of any dimension whose cells lie in one array. A law gives its fluxes
 * along each direction and its sources as expressions, and gets passes for them. A face has the index of the cell above it.
 */
import { type Expression, formula, load, type Pass, sum, type Workspace } from "../compiler/index.js";
import { type Reconstruction, stencilOf } from "./reconstruction.js";
import type { Values } from "./riemann.js";

type Arrays = Readonly<Record<string, Float64Array>>;
type Sides = Readonly<Record<"inner" | "outer", Float64Array>>;

export interface Direction {
  /** From a cell to the next along it. */
  readonly stride: number;
  /** From the primitives on both sides of a face: `F` with the name of each conserved field, and whatever else is to be kept there. */
  fluxes(left: Values, right: Values): Values;
}

export interface System {
  readonly conserved: readonly string[];
  /** Each field with its reconstruction. Without one, it is constant in a cell. */
  readonly primitives: Readonly<Record<string, readonly [Float64Array, Reconstruction?]>>;
  readonly directions: readonly Direction[];
  /** What is added to the rates of some conserved fields, from what is kept on the faces of each direction. */
  sources(faces: readonly Arrays[]): Values;
}

/** Of some cells, and at least 0. The step is taken from that of their speeds. */
export function largestOf(values: Float64Array, first: number, end: number): number {
  let largest = 0;
  for (let i = first; i < end; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** The fluxes along one direction. */
class Sweep {
  /** All that the fluxes give, unless it is the number 0. */
  readonly faces: Arrays;
  /** Sets the values on the faces of some cells. The fields must be known two cells beyond them. */
  readonly reconstruction: Pass;
  /** Through some faces, from the values on both their sides. */
  readonly fluxes: Pass;
  /** Both, for all faces of some cells. */
  readonly passes: readonly Pass[];

  /** The values on both faces of each cell, for each field. */
  readonly sides: Readonly<Record<string, Sides>>;

  /** It may take over the `spent` sides of a sweep that is always finished before its own begins. */
  constructor(
    work: Workspace,
    length: number,
    primitives: System["primitives"],
    { stride, fluxes }: Direction,
    spent: Sweep["sides"] = {},
  ) {
    const own: Record<string, Sides> = {};
    const left: Record<string, Expression> = {};
    const right: Record<string, Expression> = {};
    const stores: [Float64Array, Expression][] = [];
    for (const [name, [field, reconstruction]] of Object.entries(primitives)) {
      const sides = reconstruction?.(stencilOf(field, stride));
      const { inner, outer } = sides
        ? (spent[name] ?? work.arrays(length, "inner", "outer"))
        : { inner: field, outer: field };
      if (sides) stores.push([inner, sides.inner], [outer, sides.outer]);
      own[name] = { inner, outer };
      left[name] = load(outer, -stride);
      right[name] = load(inner);
    }
    const kept = Object.entries(fluxes(left, right)).filter(([, value]) => value !== 0);
    this.faces = work.arrays(length, ...kept.map(([name]) => name));
    this.sides = own;
    this.reconstruction = { stores };
    this.fluxes = { stores: kept.map(([name, value]) => [this.faces[name], value]) };
    this.passes = [
      // With the cells before the first apart, the vectors of the others stay aligned.
      { stores, at: "first", from: -stride },
      { stores, to: stride },
      { ...this.fluxes, to: stride },
    ];
  }
}

export class ConservationLaw {
  /** In any cell the first must be finished before the second begins, which uses its arrays while they are in the cache. */
  readonly sweeps: readonly Sweep[];
  /** Of some cells, from the fluxes through all their faces. */
  readonly rates: Pass;
  /** All sweeps, and then the rates. */
  readonly passes: readonly Pass[];

  /** `fields` has `perVolume`, and the rate of each conserved field as its name with `_t`. */
  constructor(work: Workspace, { conserved, primitives, directions, sources }: System, fields: Arrays) {
    const { length } = fields.perVolume;
    const first = new Sweep(work, length, primitives, directions[0]);
    const others = directions
      .slice(1)
      .map((each, k) => new Sweep(work, length, primitives, each, k === 0 ? first.sides : {}));
    this.sweeps = [first, ...others];
    const faces = this.sweeps.map((sweep) => sweep.faces);
    const added = sources(faces);
    const rateOf = (name: string): Expression => {
      const inflows = faces.map(
        ({ [`F${name}`]: flux }, d) => formula`${load(flux)} - ${load(flux, directions[d].stride)}`,
      );
      return formula`${sum(inflows)} * ${load(fields.perVolume)} + ${added[name] ?? 0}`;
    };
    this.rates = { stores: conserved.map((name) => [fields[`${name}_t`], rateOf(name)]) };
    this.passes = [...this.sweeps.flatMap(({ passes }) => passes), this.rates];
  }
}
