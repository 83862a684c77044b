/**
 * Stars between those that were integrated. The logarithm of each quantity is the polynomial of degree 7 that has its values
 * and slopes at four nodes, which lie within one stretch of smooth matter. Wherever that cannot be shown to hold the
 * tolerance, the caller integrates the star.
 */
import { columnMaker } from "../../numerics/allocation.js";
import { findRoot } from "../../numerics/roots.js";
import type { Eos } from "../eos/eos.js";
import { derivative, ENTHALPY_DENSITY, holds, PRESSURE, segmentAt, segmentStart } from "../eos/segments.js";
import type { NodeData, Sample } from "./samples.js";
import type { Solved } from "./solve.js";

/** A quantity that sets in as a square root is small below this size. The change of its square is then what counts. */
export const SMALL_DEPARTURE = 0.1;

type Stars = Pick<Solved, "centralEnergyDensity" | "centralPressure" | "error" | "observables">;
export type NodeSample = Pick<Sample, "h" | "error" | "node">;
type Node = NodeSample & { readonly node: NodeData };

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

/**
 * The slopes of a theory's nodes have no tolerance, so its polynomial is also compared with the one through the values alone of
 * so many nodes. That difference and the other estimates count so many times, since its stars may respond more strongly.
 */
export const WITNESSES = 6;
const CAUTION = { difference: 1.5, others: 2 };

/** Above a kink, the stars are power series in the square root of the distance from it. */
export function abscissa(h: number, origin: number): number {
  return origin > 0 ? Math.sqrt(Math.log(h / origin)) : Math.log(h);
}

export function enthalpyAt(place: number, origin: number): number {
  return origin > 0 ? origin * Math.exp(place * place) : Math.exp(place);
}

/** The rise of ln(ε + p) in a transition at a node, whose own value is that of the lighter phase. */
function dropAt(eos: Eos, nodes: readonly Node[], origin: number): number {
  const node = origin > 0 && nodes.find(({ h }) => h === origin)?.node;
  const size = node && eos.jumps.find(({ enthalpy }) => enthalpy === origin)?.size;
  return size ? Math.log1p(size / Math.exp(node.values[node.keys.length])) : 0;
}

const differences = new Float64Array(TERMS);

/** The curve between two neighbouring nodes. */
export class Interval {
  /** Of any of its quantities, and of the mass. */
  readonly error: number;
  readonly massError: number;
  readonly #origin: number;
  readonly #squared: number;
  /** The abscissae of its own nodes, and then of the nearer and the farther of the others. */
  readonly #places: number[] = [];
  /** Newton's coefficients, for each quantity and then for ε + p. */
  readonly #coefficients: number[];

  constructor(eos: Eos, nodes: readonly Node[], witnesses: readonly Node[] = []) {
    const { keys, origin, theory } = nodes[1].node;
    const places = this.#places;
    this.#origin = origin;
    this.#squared = theory?.squared ?? -1;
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
    for (let key = 0; key < keys.length; key++)
      worst = Math.max(worst, this.#weightOf(key, nodes) * this.#lastTerms(key));
    this.error =
      error + (theory ? CAUTION.others * (worst + ofMatter) + this.#missOfValues(witnesses, nodes) : worst + ofMatter);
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
        Math.abs(this.#valueAt(key, place) - Math.log(eos.enthalpyDensity(enthalpyAt(place, this.#origin)))),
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

  /** From the largest difference to the polynomial that has the values of these nodes. */
  #missOfValues(witnesses: readonly Node[], nodes: readonly Node[]): number {
    const places = witnesses.map(({ h }) => abscissa(h, this.#origin));
    let miss = 0;
    for (const part of PROBES) {
      const place = this.#places[0] + part * (this.#places[1] - this.#places[0]);
      const weights = places.map((own) =>
        places.reduce((weight, other) => (other === own ? weight : (weight * (place - other)) / (own - other)), 1),
      );
      for (let key = 0; key < nodes[0].node.keys.length; key++) {
        let difference = this.#valueAt(key, place);
        for (let k = 0; k < weights.length; k++) difference -= weights[k] * witnesses[k].node.values[key];
        miss = Math.max(miss, this.#weightOf(key, nodes) * Math.abs(difference));
      }
    }
    return CAUTION.difference * miss;
  }

  /** What an error of its polynomial counts for. A square cannot be told unless the tangents at both nodes keep their sign up to the middle. */
  #weightOf(key: number, nodes: readonly Node[]): number {
    if (key !== this.#squared) return 1;
    const [low, high] = nodes;
    const half = 0.5 * Math.log(high.h / low.h);
    const [first, last] = [low.node.values[key], high.node.values[key]];
    const values = [first, first + half * low.node.slopes[key], last - half * high.node.slopes[key], last];
    if (Math.max(...values) < -this.#lastTerms(key)) return 0;
    const least = Math.min(...values);
    return least > 0 ? 0.5 / Math.max(least, SMALL_DEPARTURE ** 2) : Number.POSITIVE_INFINITY;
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
    for (let k = 0; k < keys.length; k++) {
      const value = this.#valueAt(keys[k], place);
      columns[k][row] = keys[k] === this.#squared ? Math.sqrt(Math.max(value, 0)) : Math.exp(value);
    }
  }

  /** A quantity, and d ln Q/d ln h. */
  at(h: number, key: number): [value: number, slope: number] {
    const place = abscissa(h, this.#origin);
    return [Math.exp(this.#valueAt(key, place)), this.#slopeAt(key, place)];
  }

  #solve(miss: (place: number) => number, low: number, high: number): number | undefined {
    const [from, to] = [abscissa(low, this.#origin), abscissa(high, this.#origin)];
    const bracket = { low: from, high: to, atLow: miss(from), atHigh: miss(to) };
    return bracket.atLow * bracket.atHigh < 0 ? enthalpyAt(findRoot(miss, bracket, 1e-11), this.#origin) : undefined;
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
  constructor(eos: Eos, samples: readonly NodeSample[]) {
    this.#eos = eos;
    this.#nodes = samples.filter((sample): sample is Node => sample.node !== undefined);
  }

  #build(upper: number): Interval | null {
    const nodes = this.#nodes;
    const { origin, theory } = nodes[upper].node;
    const placeOf = (i: number): number =>
      i >= 0 &&
      i < nodes.length &&
      nodes[i].node.theory?.regime === theory?.regime &&
      (nodes[i].node.origin === origin || nodes[i].h === origin)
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
    if (farther < 0) return null;
    const own = [nodes[upper - 1], nodes[upper], nodes[nearer], nodes[farther]];
    if (!theory) return new Interval(this.#eos, own);
    let [first, last] = [upper - 1, upper];
    for (let side = 0; side < 2 * WITNESSES && last - first + 1 < WITNESSES; side++) {
      if (side % 2 === 0) first -= Number(!Number.isNaN(placeOf(first - 1)));
      else last += Number(!Number.isNaN(placeOf(last + 1)));
    }
    return last - first + 1 < WITNESSES ? null : new Interval(this.#eos, own, nodes.slice(first, last + 1));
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
