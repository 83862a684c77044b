/**
 * The rates of a system of conservation laws, on a grid of any dimension whose cells lie in one array. A law declares
 * its variables, its fluxes along each direction and its sources as formulas, and gets loops for them.
 * A face has the index of the cell above it.
 */
import type { Loop, Names, Workspace } from "../compiler/index.js";
import type { Reconstruction } from "./reconstruction.js";

export interface Direction {
  /** From a cell to the next along it. Its formulas know that as `one`, and twice that as `two`. */
  readonly stride: number;
  /** Each of these fields gets values on both faces of its cell, named as itself with `Inner` and `Outer`. */
  readonly reconstructed: Readonly<Record<string, Reconstruction>>;
  /** They set `F` with the name of each conserved field to what passes through a face, and the `extras`. */
  readonly fluxes: string;
  readonly extras?: readonly string[];
  /** The arrays and numbers that only this direction has, such as the areas of its faces. */
  readonly names?: Names;
}

export interface Law {
  readonly conserved: readonly string[];
  readonly directions: readonly Direction[];
  /** The formulas that the sources share. They know a flux or an extra by its name and the number of its direction, as `FD0`. */
  readonly shared?: string;
  /** What is added to the rates of some conserved fields. */
  readonly sources?: Readonly<Record<string, string>>;
}

/** The formula for what the fluxes of a field bring to a cell, per volume. */
export function inflow(name: string, strides: readonly number[]): string {
  return `(${strides.map((stride, d) => `F${name}${d} - F${name}${d}[${stride}]`).join(" + ")}) * perVolume`;
}

/** The fluxes along one direction. */
export class Sweep {
  /** The fluxes and the extras. */
  readonly faces: Readonly<Record<string, Float64Array>>;
  /** Through some faces, from the values on both their sides. */
  readonly findFluxes: Loop;
  readonly #stride: number;
  readonly #reconstructions: readonly Loop[];

  /** Sweeps that are applied in turn may share the arrays of `allocateSweep`. */
  constructor(work: Workspace, direction: Direction, faces: Sweep["faces"], sides: Sweep["faces"], names: Names) {
    const { stride, reconstructed, fluxes } = direction;
    const known: Names = { ...names, ...direction.names, ...sides, ...faces, one: stride, two: 2 * stride };
    this.faces = faces;
    this.#stride = stride;
    this.#reconstructions = Object.entries(reconstructed).map(([name, formulas]) =>
      work.loop(formulas, {
        one: stride,
        two: 2 * stride,
        f: known[name],
        inner: sides[`${name}Inner`],
        outer: sides[`${name}Outer`],
      }),
    );
    this.findFluxes = work.loop(fluxes, known);
  }

  /** Sets the values on the faces of some cells. The fields must be known two cells beyond them. */
  reconstruct(first: number, end: number): void {
    for (const loop of this.#reconstructions) loop(first, end);
  }

  /** Both, for all faces of the cells from `first` up to `end`. */
  apply(first: number, end: number): void {
    this.reconstruct(first - this.#stride, end + this.#stride);
    this.findFluxes(first, end + this.#stride);
  }
}

/** The arrays that a direction needs: for its fluxes and extras, and for the values on its faces. */
export function allocateSweep(
  work: Workspace,
  length: number,
  conserved: readonly string[],
  { reconstructed, extras = [] }: Direction,
): [Sweep["faces"], Sweep["faces"]] {
  return [
    work.arrays(length, ...conserved.map((name) => `F${name}`), ...extras),
    work.arrays(length, ...Object.keys(reconstructed).flatMap((name) => [`${name}Inner`, `${name}Outer`])),
  ];
}

/** The faces of some sweeps, by the names that sources know them by. */
export function numberedFaces(sweeps: readonly Sweep[]): Names {
  return Object.fromEntries(
    sweeps.flatMap(({ faces }, d) => Object.entries(faces).map(([name, values]) => [`${name}${d}`, values])),
  );
}

export class ConservationLaw {
  readonly sweeps: readonly Sweep[];
  /** Of some cells, from the fluxes through all their faces. */
  readonly findRates: Loop;

  /** `names` has the fields, the rate of each conserved one as its name with `_t`, and `perVolume`. */
  constructor(
    work: Workspace,
    length: number,
    { conserved, directions, shared = "", sources = {} }: Law,
    names: Names,
  ) {
    this.sweeps = directions.map(
      (direction) => new Sweep(work, direction, ...allocateSweep(work, length, conserved, direction), names),
    );
    const strides = directions.map(({ stride }) => stride);
    const rates = conserved.map(
      (name) => `${name}_t = ${inflow(name, strides)}${name in sources ? ` + ${sources[name]}` : ""}`,
    );
    this.findRates = work.loop([shared, ...rates].join(";"), { ...names, ...numberedFaces(this.sweeps) });
  }

  /** Sets the rates of the cells from `first` up to `end`. */
  apply(first: number, end: number): void {
    for (const sweep of this.sweeps) sweep.apply(first, end);
    this.findRates(first, end);
  }
}
