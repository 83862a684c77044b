/** The cells of a spherical flow, and every field on them. Lengths are in km, with G = c = 1. */

import { type Loop, type Names, readOnly, type Workspace } from "../../numerics/compiler/index.js";
import { AlignedWorkspace } from "../../numerics/finite-volume/aligned.js";
import { allocateState, placesOf } from "../../numerics/finite-volume/state.js";

export const GHOSTS = 3;
/** Of electron neutrinos, of their antiparticles, and of the other four together. */
export const LUMINOSITIES = ["electronLuminosity", "antielectronLuminosity", "heavyLuminosity"] as const;
/** The arrays that a workspace has room for. Those that are never used take no memory. */
const MOST_ARRAYS = 1000;

const STATE = {
  /** Each has the factor ψ⁶: rest mass, momentum S_r, energy without rest mass, electrons, and the entropy of the heat. */
  conserved: ["D", "S", "tau", "DY", "DK"],
  totals: [
    // C on the excision surface; the ADM mass, and the mass within that surface, as the fluxes give them.
    ...(["C", "admMass", "holeMass"] as const),
    // Baryons that were swallowed, that left, and that the atmosphere added.
    ...(["swallowed", "escaped", "added"] as const),
    // The proper time of the centre, and the net leptons that the grid has lost in any way.
    ...(["centralTime", "lostLeptons"] as const),
  ],
  /** What the next solution starts from: ψ, the specific enthalpy, the heat, and whether the entropy is used in place of τ. */
  kept: ["psi", "h", "heat", "isAdiabatic"],
  marks: [
    // The first cell; when excision began, and the error of the ADM mass then.
    ...(["time", "first", "excisionTime", "massError"] as const),
    // The times of the first horizon and of the bounce, or 0, and the energy that neutrinos took.
    ...(["horizonTime", "bounceTime", "radiated"] as const),
    ...LUMINOSITIES,
    // The steps, and whether the flow is still too slow for shocks, so that every cell keeps its entropy.
    ...(["steps", "isQuiet"] as const),
  ],
} as const;
export const CONSERVED = STATE.conserved;
export const TOTALS = placesOf(STATE.totals);
export const MARKS = placesOf(STATE.marks);

/** A face has the index of the cell outside it. `gap` is the step of 1/r from the centre inside it to the one outside.
 * A field that grows as r has its mean at the centroid, which lies at the part `share` of a cell. `lever` is r on a face, and
 * `centroid` is r there; in slabs both are 1. */
const GEOMETRY = [
  ...(["r", "face", "lever", "centroid", "share", "gap", "toFace", "tidal"] as const),
  ...(["area", "perArea", "volume", "perVolume", "perWidth"] as const),
] as const;
/** u is Wv, `eps` and `sound` are ε and c², and e is ρε. K is the entropy. */
const PRIMITIVES = ["rho", "u", "W", "eps", "p", "e", "sound", "Y", "K"] as const;
/** A flux is r² times the slope, of ψ or of Nψ. C is r³Â^rr. These three and those with `Face` are on faces. */
const METRIC = ["psi6", "lapsePsi", "psiFlux", "lapsePsiFlux", "C", "psiFace", "lapseFace", "shiftFace"] as const;
/** The energy and the momentum S_r of neutrinos, with the factor ψ⁶. */
const RADIATION = ["radiationEnergy", "radiationMomentum"] as const;
type Field =
  | (
      | typeof CONSERVED
      | typeof STATE.kept
      | typeof GEOMETRY
      | typeof PRIMITIVES
      | typeof METRIC
      | typeof RADIATION
    )[number]
  | `${(typeof CONSERVED)[number]}_t`;

export interface Layout {
  readonly count: number;
  /** The cells are even well within `core`, and grow in proportion to r beyond. */
  readonly core: number;
  readonly outer: number;
  /** Flat slabs without gravity, for tests. */
  readonly isPlanar?: boolean;
  /** What flows in at the outer boundary stays as it was at the start. */
  readonly isFed?: boolean;
}

/** Of an array for so many cells, with their ghosts and the last face. */
export function rayLength(count: number): number {
  return 2 * Math.ceil(count / 2 + GHOSTS + 1);
}

export class Cells {
  readonly layout: Layout;
  readonly work: Workspace;
  readonly length: number;
  readonly end: number;
  /** The cell after the last whose fluid is moved. Beyond it there is only atmosphere, which stays as it is. */
  reach: number;
  /** All that the future depends on. It begins with `evolved`, whose rate is `rate`. */
  readonly state: Float64Array;
  readonly evolved: Float64Array;
  readonly rate: Float64Array;
  readonly totals: Float64Array;
  readonly totalRates: Float64Array;
  readonly marks: Float64Array;
  readonly fields: Readonly<Record<Field, Float64Array>>;

  constructor(layout: Layout) {
    const { count, core, outer, isPlanar } = layout;
    const length = rayLength(count);
    this.layout = layout;
    this.length = length;
    this.end = GHOSTS + count;
    this.reach = this.end;
    this.work = new AlignedWorkspace(GHOSTS, MOST_ARRAYS * length + 1e5);
    const state = allocateState(this.work, length, STATE);
    this.state = state.whole;
    this.evolved = state.evolved;
    this.rate = state.rate;
    this.totals = state.totals;
    this.totalRates = state.totalRates;
    this.marks = state.marks;
    this.fields = {
      ...state.fields,
      ...readOnly(this.work.arrays(length, ...GEOMETRY)),
      ...this.work.arrays(length, ...PRIMITIVES, ...METRIC, ...RADIATION),
    };
    this.marks[MARKS.first] = GHOSTS;
    const { r, face, lever, centroid, share, gap, toFace, tidal } = this.fields;
    const { area, perArea, volume, perVolume, perWidth, psi, h } = this.fields;
    const at = (index: number): number => core * Math.sinh(((index - GHOSTS) * Math.asinh(outer / core)) / count);
    for (let i = 0; i < length; i++) {
      r[i] = at(i + 0.5);
      face[i] = at(i);
      psi[i] = 1;
      h[i] = 1;
      [area[i], volume[i]] = isPlanar ? [1, at(i + 1) - at(i)] : [face[i] ** 2, (at(i + 1) ** 3 - face[i] ** 3) / 3];
      perVolume[i] = 1 / volume[i];
      perWidth[i] = 1 / (at(i + 1) - face[i]);
      const middle = isPlanar ? r[i] : (at(i + 1) ** 4 - face[i] ** 4) / (4 * volume[i]);
      lever[i] = isPlanar ? 1 : face[i];
      centroid[i] = isPlanar ? 1 : middle;
      share[i] = (middle - face[i]) * perWidth[i];
      tidal[i] = 1 / (perWidth[i] * r[i] ** 4);
      if (i > GHOSTS) {
        perArea[i] = 1 / area[i];
        gap[i] = 1 / r[i - 1] - 1 / r[i];
        toFace[i] = 1 / face[i] - 1 / r[i];
      }
    }
  }

  get first(): number {
    return this.marks[MARKS.first] | 0;
  }

  get isExcised(): boolean {
    return this.first > GHOSTS;
  }

  /** Its formulas know every field, and π. */
  loop(formulas: string, names: Names = {}): Loop {
    return this.work.loop(formulas, { ...this.fields, π: Math.PI, ...names });
  }

  active(values: Float64Array): Float64Array {
    return values.subarray(this.first, this.end);
  }

  /** 4π∫f r² dr, up to a cell. */
  integral(f: Float64Array, end = this.end): number {
    const { volume } = this.fields;
    let sum = 0;
    for (let i = this.first; i < end; i++) sum += f[i] * volume[i];
    return 4 * Math.PI * sum;
  }
}
