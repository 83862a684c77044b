/** The memory of the stars that step together. A row has an entry for each, and some have several such parts. */
import { type Expression, load, Workspace } from "../../../numerics/compiler/index.js";
import { DORMAND_PRINCE } from "../../../numerics/runge-kutta.js";
import { STAR_VARIABLES, type StarVariable } from "../equations.js";
import { MatterTable } from "./matter.js";

/** Enough independent work to hide the latency of a division, and little enough for the first-level cache. */
export const LANES = 32;
/** In doubles, for the segments of all but the longest tables. */
export const USUAL_ROOM = 2 ** 20;

/** The parts of a row of nodes. A step of the coarse mesh runs from the top to the bottom, and the fine mesh adds the middle. */
export const TOP = 0;
export const MIDDLE = TOP + LANES;
export const BOTTOM = MIDDLE + LANES;
/** The parts of a row of the state or of a step. */
export const FINE = 0;
export const COARSE = FINE + LANES;

/** h, p − p_surface, and the first and second integrals of that over h. */
export const NODE = ["h", "p", "once", "twice"] as const;
/** The width of a step in h, and p and ε + p in it as polynomials in s, which runs from ½ to −½. */
export const PROJECTION = ["width", "p0", "p1", "p2", "p3", "q0", "q1", "q2"] as const;
/** At the centre h and ε + p; the step parameter; the next h that must be a node, and its number; and d ln r/dt at the top. */
const STAR = ["centre", "centralQ", "delta", "floor", "stop", "L"] as const;

export type Row<Names extends readonly string[]> = Readonly<Record<Names[number], Float64Array>>;
export type Values<Names extends readonly string[]> = Readonly<Record<Names[number], Expression>>;

export class Rows {
  readonly work: Workspace;
  readonly star: Row<typeof STAR>;
  readonly nodes: Row<typeof NODE>;
  /** The segment of the matter at each node. */
  readonly segment: Float64Array;
  readonly projection: Row<typeof PROJECTION>;
  readonly state: Row<StarVariable[]>;
  /** Of each stage but the last. */
  readonly increments: readonly Row<StarVariable[]>[];
  /** Single numbers: the part of its usual reach that the series at the centre has, the steps taken, and what is to be done next. */
  readonly control: Row<["reachShare", "steps", "leaves", "leavesCoarse", "takesUpperHalf", "takesCoarse"]>;
  /** The values of h that should be nodes, rising from 0, each followed by the change of ε across it. */
  readonly stops: Float64Array;
  readonly matter: MatterTable;

  constructor(room: number) {
    const work = new Workspace(2 * room + 256 * LANES);
    this.work = work;
    this.star = work.arrays(LANES, ...STAR);
    this.nodes = work.arrays(3 * LANES, ...NODE);
    this.segment = work.array(3 * LANES);
    this.projection = work.arrays(2 * LANES, ...PROJECTION);
    this.state = work.arrays(2 * LANES, ...STAR_VARIABLES);
    this.increments = DORMAND_PRINCE.nodes.slice(1).map(() => work.arrays(2 * LANES, ...STAR_VARIABLES));
    this.control = work.arrays(1, "reachShare", "steps", "leaves", "leavesCoarse", "takesUpperHalf", "takesCoarse");
    this.matter = new MatterTable(work, room);
    this.stops = work.array(room);
  }
}

/** One part of some rows, as the values of a pass. */
export function read<K extends string>(rows: Readonly<Record<K, Float64Array>>, part = 0): Record<K, Expression> {
  const entries = Object.entries<Float64Array>(rows).map(([name, row]) => [name, load(row, part)]);
  return Object.fromEntries(entries);
}

/** The stores that put some values into one part of their rows. */
export function write<K extends string>(
  rows: Readonly<Record<K, Float64Array>>,
  values: Readonly<Partial<Record<K, Expression>>>,
  part = 0,
): [Float64Array, Expression][] {
  const names = (Object.keys(values) as K[]).filter((name) => Object.hasOwn(rows, name));
  return names.map((name) => [rows[name].subarray(part, part + LANES), values[name] as Expression]);
}
