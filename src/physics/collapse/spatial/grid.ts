/**
 * A spherical grid in two or three dimensions, as rays that each have the cells of a spherical flow. Every field is one array, with
 * the radius running fastest, then θ, then φ. Volumes and areas are scaled so that their sums over the rays are those of that flow.
 */
import type { Threads } from "../../../core/batch.js";
import {
  type Expression,
  formula,
  load,
  type Names,
  readOnly,
  type Workspace,
} from "../../../numerics/compiler/index.js";
import { inWholeLines } from "../../../numerics/finite-volume/aligned.js";
import { type Angles, angularSteps, polarMean, solidShare } from "../../../numerics/finite-volume/harmonics.js";
import type { Values } from "../../../numerics/finite-volume/riemann.js";
import { allocateState, placesOf, type State } from "../../../numerics/finite-volume/state.js";
import { Team } from "../../../numerics/team.js";
import { type Cells, GHOSTS } from "../cells.js";

const STATE = {
  /** As in a spherical flow, with the covariant momenta along θ and φ. */
  conserved: ["D", "S", "Sθ", "Sφ", "tau", "DY", "DK"],
  /** The angular momentum that the hole has swallowed, and what left the grid or was taken by the atmosphere. */
  totals: ["holeSpin", "lostSpin"],
  kept: [
    ...(["psi", "h", "heat", "isAdiabatic", "radiationEnergy", "radiationMomentum"] as const),
    // What departs from the spherical metric: the relative parts of ψ and of the lapse, their rates, the shift, and Â.
    ...(["δψ", "δα", "δψRate", "δαRate", "βr", "βθ", "βφ", "Arr", "Aθθ", "Arθ", "Arφ", "Aθφ"] as const),
  ],
  /** When that was last solved for, and with which first cell. */
  marks: ["solvedAt", "solvedFirst"],
} as const;
export const CONSERVED = STATE.conserved;
export const SPINS = placesOf(STATE.totals);
export const SOLVED = placesOf(STATE.marks);

/** `arm` is the distance from the axis, in the cell and then on the faces of two directions. */
const GEOMETRY = [
  ...(["r", "arm", "arm0", "arm1", "cotangent"] as const),
  ...(["area0", "area1", "area2", "perVolume", "perWidth1", "perWidth2"] as const),
] as const;
/** What all rays share. `span` is the distance between the two neighbours of a cell. */
const SHELLS = ["face", "centroid", "perWidth", "span"] as const;
/** `u` is the size of Wv, and `ur`, `uθ` and `uφ` are its orthonormal components. `stress` is ψ⁶ times the trace of the stress. */
const PRIMITIVES = ["rho", "u", "ur", "uθ", "uφ", "W", "eps", "p", "e", "sound", "Y", "K", "stress"] as const;
/** `bend` is the spherical part of Â^rr. */
const METRIC = ["psi6", "lapse", "psiFace", "lapseFace", "shiftFace", "psiSlope", "lapseSlope", "bend"] as const;

/** The spherical part of the metric, and the slopes of its two scalar equations in their unknowns. */
export const SPHERE = [
  ...(["psi", "lapse", "psiFace", "lapseFace", "shiftFace", "shift", "psiSlope", "lapseSlope", "bend"] as const),
  ...(["psiScreening", "lapseScreening"] as const),
] as const;

/** The arrays of a grid with all its solvers, and what each cell of them takes. */
const ARRAYS = { 2: 195, 3: 220 };
/** Hot matter may need so many more. */
const BOX_ARRAYS = 20;

type GridState = State<(typeof CONSERVED)[number], (typeof STATE.kept)[number]>;

export interface Ray {
  /** Of its first ghost cell. */
  readonly offset: number;
  readonly polar: number;
  readonly theta: number;
  readonly phi: number;
  /** Its part of the sphere. */
  readonly share: number;
}

export type RayLoop = (ray: Ray, end?: number) => void;

/** The doubles that a grid may need. */
export function gridSize(width: number, { polar, azimuthal }: Angles): number {
  const slabs = azimuthal > 1 ? azimuthal + 2 * GHOSTS : 1;
  return ARRAYS[azimuthal > 1 ? 3 : 2] * inWholeLines(width) * (polar + 2 * GHOSTS) * slabs;
}

export class Grid {
  readonly angles: Angles;
  readonly team: Team;
  readonly work: Workspace;
  readonly length: number;
  /** Of θ, and in three dimensions of φ. The first is the length of a ray. */
  readonly strides: readonly number[];
  /** With θ running fastest. */
  readonly rays: readonly Ray[];
  readonly state: GridState;
  readonly fields: GridState["fields"] &
    Readonly<Record<(typeof GEOMETRY | typeof PRIMITIVES | typeof METRIC)[number], Float64Array>>;
  /** These have the length of one ray. */
  readonly shells: Readonly<Record<(typeof SHELLS)[number], Float64Array>>;
  readonly sphere: Readonly<Record<(typeof SPHERE)[number], Float64Array>>;
  /** What every formula knows: the fields, the `shells`, and the `sphere` under that name. */
  readonly names: Names;
  /** The cell after the last of a ray. */
  readonly end: number;
  /** The first cell and the reach, which all threads read. */
  readonly #bounds: Float64Array;
  readonly #shares: Float64Array;
  readonly #ones: Float64Array;
  /** The sum of a field over φ. */
  readonly #meridian: Float64Array;
  /** For each ray, the ghost rays that repeat it, and whether they do so in a mirror. */
  readonly #images: readonly (readonly { readonly offset: number; readonly isReflected: boolean }[])[];

  /** `more` is the room that others need in its memory, in doubles. */
  constructor(cells: Cells, angles: Angles, more: number, threads?: Threads) {
    const { polar, azimuthal } = angles;
    const [polarStep, azimuthalStep] = angularSteps(angles);
    const width = inWholeLines(cells.length);
    const slab = width * (polar + 2 * GHOSTS);
    this.angles = angles;
    this.strides = azimuthal > 1 ? [width, slab] : [width];
    this.length = azimuthal > 1 ? slab * (azimuthal + 2 * GHOSTS) : slab;
    this.end = cells.end;
    const doubles = gridSize(cells.length, angles) + BOX_ARRAYS * this.length + more + 1e5;
    this.team = new Team(doubles, polar * azimuthal, threads, GHOSTS);
    this.work = this.team.work;
    // A formula may look two slabs back from the first array.
    this.work.array(2 * slab);
    this.#bounds = this.work.array(2);
    this.shells = this.work.arrays(cells.length, ...SHELLS);
    this.sphere = this.work.arrays(cells.length, ...SPHERE);
    const { r } = cells.fields;
    const shells = { ...cells.fields, span: r.map((_, i) => r[i + 1] - r[i - 1]) };
    for (const name of SHELLS) this.shells[name].set(shells[name]);
    // After the totals, the kept fields would not be aligned.
    const state = allocateState(this.work, this.length, { ...STATE, kept: [] });
    this.state = { ...state, fields: { ...state.fields, ...this.work.arrays(this.length, ...STATE.kept) } };
    this.fields = {
      ...this.state.fields,
      ...readOnly(this.work.arrays(this.length, ...GEOMETRY)),
      ...this.work.arrays(this.length, ...PRIMITIVES, ...METRIC),
    };
    const alongRay = (columns: Readonly<Record<string, Float64Array>>): Values =>
      Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, this.#alongRay(values)]));
    this.names = { ...this.fields, ...alongRay(this.shells), sphere: alongRay(this.sphere), π: Math.PI };
    this.rays = Array.from({ length: polar * azimuthal }, (_, ray) => {
      const [j, k] = [ray % polar, Math.floor(ray / polar)];
      return {
        offset: this.offsetOf(j, k),
        polar: j,
        theta: (j + 0.5) * polarStep,
        phi: (k + 0.5) * azimuthalStep,
        share: solidShare(angles, j),
      };
    });
    this.#shares = this.work.array(polar);
    this.#shares.set(this.rays.slice(0, polar).map(({ share }) => share));
    this.#ones = this.work.array(azimuthal).fill(1);
    this.#meridian = this.work.array(azimuthal > 1 ? polar * width : 0);
    this.#images = this.rays.map(({ polar: j }, ray) => this.#listImages(j, Math.floor(ray / polar)));
    for (let k = 0; k < azimuthal + this.strides.length - 1; k++)
      for (let j = 0; j <= polar; j++) this.#measure(cells, j, k);
  }

  /** The first cell of every ray that is not excised. */
  get first(): number {
    return this.#bounds[0] | 0;
  }

  set first(first: number) {
    this.#bounds[0] = first;
  }

  /** That of the spherical flow. */
  get reach(): number {
    return this.#bounds[1] | 0;
  }

  set reach(reach: number) {
    this.#bounds[1] = reach;
  }

  offsetOf(j: number, k: number): number {
    return (j + GHOSTS) * this.strides[0] + (k + GHOSTS) * (this.strides[1] ?? 0);
  }

  #listImages(j: number, k: number): { offset: number; isReflected: boolean }[] {
    const { polar, azimuthal, isMirrored } = this.angles;
    const opposite = Math.floor(k + azimuthal / 2) % azimuthal;
    const images = [
      j < GHOSTS && { offset: this.offsetOf(-1 - j, opposite), isReflected: true },
      j >= polar - GHOSTS && { offset: this.offsetOf(2 * polar - 1 - j, isMirrored ? k : opposite), isReflected: true },
      azimuthal > 1 && k < GHOSTS && { offset: this.offsetOf(j, k + azimuthal), isReflected: false },
      azimuthal > 1 && k >= azimuthal - GHOSTS && { offset: this.offsetOf(j, k - azimuthal), isReflected: false },
    ];
    return images.filter((image) => image !== false);
  }

  #measure({ fields: radial, length }: Cells, j: number, k: number): void {
    const { angles, fields } = this;
    const [polarStep, azimuthalStep] = angularSteps(angles);
    const own = Math.min(j, angles.polar - 1);
    const share = solidShare(angles, own);
    const square = polarMean(angles, own, (theta) => Math.sin(theta) ** 2);
    const cotangent = polarMean(angles, own, (theta) => Math.sin(theta) * Math.cos(theta)) / square;
    const sine = j < angles.polar || angles.isMirrored ? Math.sin(j * polarStep) : 0;
    for (let i = GHOSTS, at = this.offsetOf(j, k) + i; i < length - 1; i++, at++) {
      const [inner, outer] = [radial.face[i], radial.face[i + 1]];
      const reach = Math.sqrt((outer ** 5 - inner ** 5) / (5 * radial.volume[i]));
      fields.r[at] = radial.r[i];
      fields.arm[at] = reach * Math.sqrt(square);
      fields.arm0[at] = inner * Math.sqrt(square);
      fields.arm1[at] = reach * sine;
      fields.cotangent[at] = cotangent;
      fields.area0[at] = radial.area[i] * share;
      fields.area1[at] =
        ((outer * outer - inner * inner) * sine) / (2 * angles.azimuthal * (angles.isMirrored ? 1 : 2));
      fields.area2[at] = (radial.volume[i] * share) / (fields.arm[at] * azimuthalStep);
      fields.perVolume[at] = radial.perVolume[i] / share;
    }
  }

  /** An array with the length of one ray, in the cells of the ray that was entered. */
  #alongRay(values: Float64Array): Expression {
    return formula`${values}[${this.team.own}]`;
  }

  /** The centred derivatives of a field along `r`, `θ` and `φ`. */
  gradient(f: Float64Array): Values {
    const [south, east] = this.strides;
    const [polarStep, azimuthalStep] = angularSteps(this.angles);
    const rise = (stride: number): Expression => formula`${load(f, stride)} - ${load(f, -stride)}`;
    return {
      r: formula`${rise(1)} / ${this.#alongRay(this.shells.span)}`,
      θ: formula`${rise(south)} / ${2 * polarStep}`,
      φ: east ? formula`${rise(east)} / ${2 * azimuthalStep}` : 0,
    };
  }

  /** The kernels of this thread then find the shells and the sphere for the ray that begins at this offset. */
  enter(offset: number): void {
    this.team.own[0] = -offset;
  }

  /** A loop over the cells of one ray, by default to its end. */
  loop(formulas: string, names: Names = {}): RayLoop {
    const loop = this.work.loop(formulas, { ...this.names, ...names });
    return ({ offset }, end = this.end) => {
      this.enter(offset);
      loop(offset + this.first, offset + end);
    };
  }

  /** A function that does `work` on every ray, with all threads. */
  task(work: (ray: Ray, index: number) => void): () => void {
    return this.team.task(this.rays.length, (index) => {
      this.enter(this.rays[index].offset);
      work(this.rays[index], index);
    });
  }

  /** Copies some fields of a ray to the ghost rays that repeat it. The `odd` one changes its sign in a mirror. */
  repeat(index: number, fields: readonly Float64Array[], odd?: Float64Array, end = this.end): void {
    const from = this.rays[index].offset;
    const { first } = this;
    for (const { offset, isReflected } of this.#images[index])
      for (const values of fields)
        if (isReflected && values === odd) for (let i = first; i < end; i++) values[offset + i] = -values[from + i];
        else values.copyWithin(offset + first, from + first, from + end);
  }

  /** A function that sets the cells of some spherical fields to the means over the rays of the grid's that stand beside them. */
  averager(pairs: readonly (readonly [values: Float64Array, mean: Float64Array])[]): () => void {
    const { polar, azimuthal } = this.angles;
    const [width, slab] = this.strides;
    const means = pairs.map(() => this.work.array(width));
    const multiply = this.work.products(
      pairs.flatMap(([values], k) => {
        const rays = values.subarray(this.rays[0].offset);
        const overθ = { left: this.#shares, out: means[k], rows: 1, depth: polar, columns: width };
        if (azimuthal === 1) return { ...overθ, right: rays };
        const overφ = { left: this.#ones, out: this.#meridian, rows: 1, depth: azimuthal, columns: polar * width };
        return [
          { ...overφ, right: rays, rightStride: slab },
          { ...overθ, right: this.#meridian },
        ];
      }),
    );
    return () => {
      const { first, end } = this;
      multiply();
      for (let k = 0; k < pairs.length; k++) pairs[k][1].set(means[k].subarray(first, end), first);
    };
  }

  /** The sum of a field over the rays, at one radial index. */
  sumAt(values: Float64Array, i: number): number {
    let sum = 0;
    for (const { offset } of this.rays) sum += values[offset + i];
    return sum;
  }

  /** 4π times the integral of a field over the cells of a ray, up to a radial index. */
  integral(values: Float64Array, { offset }: Ray, end = this.end): number {
    const { perVolume } = this.fields;
    let sum = 0;
    for (let i = offset + this.first; i < offset + end; i++) if (values[i] !== 0) sum += values[i] / perVolume[i];
    return 4 * Math.PI * sum;
  }

  /** The cells of some fields without their ghosts and the excised ones: those of each ray in turn. */
  rowsOf(...fields: readonly Float64Array[]): Float64Array[] {
    const { first, end, rays } = this;
    return fields.flatMap((values) => rays.map(({ offset }) => values.subarray(offset + first, offset + end)));
  }
}
