/**
 * Stars between those that were integrated. The logarithm of each quantity is the polynomial of degree 7 that has its values
 * and slopes at four nodes, which lie within one stretch of smooth matter. Wherever that cannot be shown to hold the
 * tolerance, the caller integrates the star.
 */
import { columnMaker } from "../../numerics/allocation.js";
import { findRoot } from "../../numerics/roots.js";
import type { Eos } from "../eos/eos.js";
import { derivative, ENTHALPY_DENSITY, holds, PRESSURE, segmentAt, segmentStart } from "../eos/segments.js";
import type { Sample } from "./samples.js";
import type { Solved } from "./solve.js";

/** What a sample must know in order to be a node. Its quantities begin with the mass and the radius. */
export interface NodeData {
  readonly keys: readonly string[];
  /** The logarithm of each and then of ε + p at the centre, and their slopes in ln h. */
  readonly values: readonly number[];
  readonly slopes: readonly number[];
  /** The relative error of the mass alone. */
  readonly massError: number;
  /** The kink or the transition at which its stretch begins, or 0. A node at one ends the stretch below. */
  readonly origin: number;
}

type Stars = Pick<Solved, "centralEnergyDensity" | "centralPressure" | "error" | "observables">;
type Node = Sample & { readonly node: NodeData };

const TERMS = 8;
/**
 * The error of the polynomial is taken as this part of its last two terms. In smooth matter the true part is a fifteenth or less
 * with nodes on both sides, and two fifths at the end of a stretch.
 */
const ERROR_PER_TERMS = { inside: 0.25, atEnd: 1 };
/** Structure in the matter that the nodes miss moves a star by at most this times the miss in ln(ε + p) for each unit of ln h. */
const ERROR_PER_MISS = 8;
/** Where in an interval that miss is measured, beside the middles of the segments. Between the other nodes it counts for less. */
const PROBES = [0.3, 0.65];
const WEIGHT_BESIDE = 0.1;
/** Of the tolerance. A smaller estimate may be small by chance. */
const LEAST_STATED = 0.5;
/** Between neighbours among the four nodes, in widths of the interval. Nearer ones magnify their errors, and farther ones hide those of the polynomial. */
const GAPS = { least: 0.4, most: 2.5 };
/** A mass is so many times less sensitive to it than Λ. */
const STEADIER = 5;

/** Above a kink, the stars are power series in the square root of the distance from it. */
function abscissa(h: number, origin: number): number {
  return origin > 0 ? Math.sqrt(Math.log(h / origin)) : Math.log(h);
}

/** The rise of ln(ε + p) in a transition at a node, whose own value is that of the lighter phase. */
function dropAt({ jumps }: Eos, nodes: readonly Node[], origin: number): number {
  const node = origin > 0 && nodes.find(({ h }) => h === origin);
  return node ? Math.log1p((jumps.find(({ enthalpy }) => enthalpy === origin)?.size ?? 0) / node.q) : 0;
}

const differences = new Float64Array(TERMS);

/** The curve between two neighbouring nodes. */
export class Interval {
  /** Of any of its quantities, and of the mass. */
  readonly error: number;
  readonly massError: number;
  readonly #origin: number;
  /** The abscissae of its own nodes, and then of the nearer and the farther of the others. */
  readonly #places: number[] = [];
  /** Newton's coefficients, for each quantity and then for ε + p. */
  readonly #coefficients: number[];

  constructor(eos: Eos, nodes: readonly Node[]) {
    const { keys, origin } = nodes[1].node;
    const places = this.#places;
    this.#origin = origin;
    this.#coefficients = new Array<number>(TERMS * (keys.length + 1));
    let [error, massError] = [0, 0];
    for (const { h, node, error: own } of nodes) {
      places.push(abscissa(h, origin));
      error = Math.max(error, own);
      massError = Math.max(massError, node.massError);
    }
    for (let key = 0; key <= keys.length; key++)
      this.#fit(nodes, key, key === keys.length ? dropAt(eos, nodes, origin) : 0);
    const ofMatter = ERROR_PER_MISS * this.#missOfMatter(eos, nodes) * Math.log(nodes[1].h / nodes[0].h);
    let worst = 0;
    for (let key = 0; key < keys.length; key++) worst = Math.max(worst, this.#lastTerms(key));
    this.error = error + worst + ofMatter;
    this.massError = massError + this.#lastTerms(0) + ofMatter / STEADIER;
  }

  /** Divided differences, with each node twice. `drop` is added at the origin. */
  #fit(nodes: readonly Node[], key: number, drop: number): void {
    const places = this.#places;
    const hasOrigin = this.#origin > 0;
    for (let k = 0, before = 0; k < 4; k++) {
      const { values, slopes } = nodes[k].node;
      const here = places[k] === 0 ? values[key] + drop : values[key];
      differences[2 * k] = k === 0 ? here : (here - before) / (places[k] - places[k - 1]);
      differences[2 * k + 1] = hasOrigin ? 2 * places[k] * slopes[key] : slopes[key];
      before = here;
    }
    for (let order = 2; order < TERMS; order++)
      for (let k = TERMS - 1; k >= order; k--)
        differences[k] = (differences[k] - differences[k - 1]) / (places[k >> 1] - places[(k - order) >> 1]);
    for (let k = 0; k < TERMS; k++) this.#coefficients[TERMS * key + k] = differences[k];
  }

  /** The most by which ln(ε + p) differs from its polynomial. Any feature of the matter, however narrow, has segments of its own. */
  #missOfMatter(eos: Eos, nodes: readonly Node[]): number {
    const { segments } = eos;
    const places = this.#places;
    const key = nodes[0].node.keys.length;
    let miss = 0;
    for (const part of PROBES) {
      const place = places[0] + part * (places[1] - places[0]);
      miss = Math.max(
        miss,
        Math.abs(this.#valueAt(key, place) - Math.log(eos.enthalpyDensity(this.#enthalpyAt(place)))),
      );
    }
    const lowest = Math.min(nodes[0].h, nodes[2].h, nodes[3].h);
    const highest = Math.max(nodes[1].h, nodes[2].h, nodes[3].h);
    const last = segmentAt(segments, highest);
    for (let segment = segmentAt(segments, lowest) + 1; segment < last; segment++) {
      const start = segmentStart(segments, segment);
      const offset = 0.5 * (segmentStart(segments, segment + 1) - start);
      const actual = Math.log(derivative(segments, segment, offset, ENTHALPY_DENSITY));
      const weight = start + offset > nodes[0].h && start + offset < nodes[1].h ? 1 : WEIGHT_BESIDE;
      miss = Math.max(miss, weight * Math.abs(this.#valueAt(key, abscissa(start + offset, this.#origin)) - actual));
    }
    return miss;
  }

  /** Their size at the middle, with no cancelling between them. */
  #lastTerms(key: number): number {
    const places = this.#places;
    const middle = 0.5 * (places[0] + places[1]);
    const factor = ((middle - places[0]) * (middle - places[1]) * (middle - places[2])) ** 2;
    const [sixth, seventh] = [this.#coefficients[TERMS * key + 6], this.#coefficients[TERMS * key + 7]];
    const share = middle > places[2] === middle > places[3] ? ERROR_PER_TERMS.atEnd : ERROR_PER_TERMS.inside;
    return share * factor * (Math.abs(sixth) + Math.abs(seventh * (middle - places[3])));
  }

  #enthalpyAt(place: number): number {
    return this.#origin > 0 ? this.#origin * Math.exp(place * place) : Math.exp(place);
  }

  #valueAt(key: number, place: number): number {
    const all = this.#coefficients;
    let value = 0;
    for (let k = 3; k >= 0; k--) {
      const offset = place - this.#places[k];
      value = (value * offset + all[TERMS * key + 2 * k + 1]) * offset + all[TERMS * key + 2 * k];
    }
    return value;
  }

  /** In ln h. */
  #slopeAt(key: number, place: number): number {
    let [value, slope] = [0, 0];
    for (let k = TERMS - 1; k >= 0; k--) {
      const offset = place - this.#places[k >> 1];
      slope = slope * offset + value;
      value = value * offset + this.#coefficients[TERMS * key + k];
    }
    return this.#origin > 0 ? slope / (2 * place) : slope;
  }

  /** Writes the quantities with these numbers, each into one place of its column. */
  write(h: number, keys: readonly number[], columns: readonly Float64Array[], row: number): void {
    const place = abscissa(h, this.#origin);
    for (let k = 0; k < keys.length; k++) columns[k][row] = Math.exp(this.#valueAt(keys[k], place));
  }

  /** A quantity, and d ln Q/d ln h. */
  at(h: number, key: number): [value: number, slope: number] {
    const place = abscissa(h, this.#origin);
    return [Math.exp(this.#valueAt(key, place)), this.#slopeAt(key, place)];
  }

  #solve(miss: (place: number) => number, low: number, high: number): number | undefined {
    const [from, to] = [abscissa(low, this.#origin), abscissa(high, this.#origin)];
    const bracket = { low: from, high: to, atLow: miss(from), atHigh: miss(to) };
    return bracket.atLow * bracket.atHigh < 0 ? this.#enthalpyAt(findRoot(miss, bracket, 1e-11)) : undefined;
  }

  /** The central enthalpy between two others at which the star has this mass, if there is one. */
  enthalpyOfMass(mass: number, low: number, high: number): number | undefined {
    const wanted = Math.log(mass);
    return this.#solve((place) => this.#valueAt(0, place) - wanted, low, high);
  }

  /** Likewise that at which the mass turns. */
  turn(low: number, high: number): number | undefined {
    return this.#solve((place) => this.#slopeAt(0, place), low, high);
  }
}

export class Interpolant {
  readonly #eos: Eos;
  readonly #nodes: readonly Node[];
  /** By their upper node. Null where a stretch has too few. */
  readonly #intervals: (Interval | null)[] = [];
  /** The upper node of the last interval that was asked for. */
  #upper = 1;

  /** Those of the samples that are no nodes are passed over. */
  constructor(eos: Eos, samples: readonly Sample[]) {
    this.#eos = eos;
    this.#nodes = samples.filter((sample): sample is Node => sample.node !== undefined);
  }

  #build(upper: number): Interval | null {
    const nodes = this.#nodes;
    const { origin } = nodes[upper].node;
    const placeOf = (i: number): number =>
      i >= 0 && i < nodes.length && (nodes[i].node.origin === origin || nodes[i].h === origin)
        ? abscissa(nodes[i].h, origin)
        : Number.NaN;
    const width = placeOf(upper) - placeOf(upper - 1);
    /** The next node on one side that is neither too near nor too far. */
    const beyond = (from: number, side: number): number => {
      const edge = placeOf(from);
      for (let i = from + side; ; i += side) {
        const gap = Math.abs(placeOf(i) - edge) / width;
        if (!(gap < GAPS.least)) return gap < GAPS.most ? i : -1;
      }
    };
    const [below, above] = [beyond(upper - 1, -1), beyond(upper, 1)];
    const nearer = below >= 0 ? below : above;
    const farther = below >= 0 && above >= 0 ? above : beyond(nearer, below >= 0 ? -1 : 1);
    return farther < 0
      ? null
      : new Interval(this.#eos, [nodes[upper - 1], nodes[upper], nodes[nearer], nodes[farther]]);
  }

  /** The interval that holds a central enthalpy, if its error is within the tolerance. It holds its upper end. */
  around(h: number, tolerance: number): Interval | undefined {
    const nodes = this.#nodes;
    if (!(nodes.length > 0 && h > nodes[0].h && h <= nodes[nodes.length - 1].h)) return undefined;
    let upper = this.#upper;
    while (nodes[upper].h < h) upper++;
    while (nodes[upper - 1].h >= h) upper--;
    this.#upper = upper;
    if (this.#intervals[upper] === undefined) this.#intervals[upper] = this.#build(upper);
    const interval = this.#intervals[upper];
    return interval && interval.error <= tolerance ? interval : undefined;
  }

  /** Those that it cannot give are passed to `integrate`. */
  stars(
    enthalpies: ArrayLike<number>,
    wanted: readonly string[],
    tolerance: number,
    integrate: (rest: ArrayLike<number>) => Stars,
  ): Stars {
    const keys = wanted.map((key) => this.#nodes[0]?.node.keys.indexOf(key) ?? -1);
    if (keys.includes(-1)) return integrate(enthalpies);
    const { segments, surfacePressure } = this.#eos;
    let segment = 0;
    const column = columnMaker(enthalpies.length, 3 + keys.length);
    const [centralEnergyDensity, centralPressure, error] = [column(), column(), column()];
    const observables = keys.map(column);
    const rest: number[] = [];
    for (let i = 0; i < enthalpies.length; i++) {
      const h = enthalpies[i];
      const interval = this.around(h, tolerance);
      if (!interval) rest.push(i);
      else {
        interval.write(h, keys, observables, i);
        error[i] = Math.max(interval.error, LEAST_STATED * tolerance);
        if (!holds(segments, segment, h)) segment = segmentAt(segments, h);
        const offset = h - segmentStart(segments, segment);
        centralPressure[i] = surfacePressure + derivative(segments, segment, offset, PRESSURE);
        centralEnergyDensity[i] = derivative(segments, segment, offset, ENTHALPY_DENSITY) - centralPressure[i];
      }
    }
    if (rest.length > 0) {
      const solved = integrate(rest.map((i) => enthalpies[i]));
      const scatter = (from: Float64Array, into: Float64Array): void => {
        for (let k = 0; k < rest.length; k++) into[rest[k]] = from[k];
      };
      scatter(solved.centralEnergyDensity, centralEnergyDensity);
      scatter(solved.centralPressure, centralPressure);
      scatter(solved.error, error);
      for (const [k, into] of observables.entries()) scatter(solved.observables[k], into);
    }
    return { centralEnergyDensity, centralPressure, error, observables };
  }
}
