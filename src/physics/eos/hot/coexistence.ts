/**
 * Nuclei dissolve into uniform matter by a transition of first order. Between the two densities at which the phases have the
 * same pressure and free enthalpy, matter is a mixture of them, as in Lattimer & Swesty (1991). Without that the pressure
 * would jump, and every derivative across the jump would have a spike.
 */
import { clamp } from "../../../core/numbers.js";
import { hermite, indexBelow } from "../../../numerics/interpolation.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { NUCLEAR_SPECIES } from "../general/composition.js";
import { Q, STORED } from "../general/data.js";

/** The values of a node: those of `Q`, and then those of the composition. That ends with A and Z of the nuclei. */
export const WIDTH = STORED + NUCLEAR_SPECIES;
const MASS_NUMBER = WIDTH - 2;

/** In ln n: how far from the crossing of the free energies a phase is followed. The mixture is never half as wide. */
const REACH = 0.4;
const TOLERANCE = 1e-12;

/** One phase along an isotherm, between its nodes and a little beyond. Its free energy per baryon is a cubic in ln n, whose slope is p/n. */
class Branch {
  readonly #logs: Float64Array;
  readonly #nodes: Float64Array;
  /** The ends of the ln n in which it is looked at. */
  readonly #range: readonly [number, number];

  constructor(logs: Float64Array, nodes: Float64Array, range: readonly [number, number]) {
    this.#logs = logs;
    this.#nodes = nodes;
    this.#range = range;
  }

  /** The values of a node at this ln n. */
  at(log: number): Float64Array {
    const logs = this.#logs;
    const i = clamp(indexBelow(logs, log), 0, logs.length - 2);
    const [below, above] = [i, i + 1].map((k) => this.#nodes.subarray(WIDTH * k, WIDTH * (k + 1)));
    const step = logs[i + 1] - logs[i];
    const part = (log - logs[i]) / step;
    // Beyond the last node a fraction could turn negative, so the composition stays as it is there.
    const values = below.map((value, k) => value + (k < STORED ? part : Math.min(part, 1)) * (above[k] - value));
    const slopes = [below[Q.pressure], above[Q.pressure]];
    const bulge = (above[Q.free] - below[Q.free]) / step - 0.5 * (slopes[0] + slopes[1]);
    values[Q.free] = hermite(part, below[Q.free], above[Q.free], step * slopes[0], step * slopes[1]);
    values[Q.pressure] += 6 * part * (1 - part) * bulge;
    return values;
  }

  #pressureAt(log: number): number {
    return Math.exp(log) * this.at(log)[Q.pressure];
  }

  get pressures(): number[] {
    return this.#range.map((log) => this.#pressureAt(log));
  }

  /** The ln n of a pressure between those two. */
  logAt(pressure: number): number {
    const excess = (log: number): number => this.#pressureAt(log) - pressure;
    return findRoot(excess, makeBracket(excess, ...this.#range), TOLERANCE);
  }

  freeEnthalpyAt(pressure: number): number {
    const values = this.at(this.logAt(pressure));
    return values[Q.free] + values[Q.pressure];
  }
}

/** The pressure at which both phases have one free enthalpy. Undefined if the nuclei fade away without a transition. */
function commonPressure(nuclei: Branch, uniform: Branch): number | undefined {
  const low = Math.max(nuclei.pressures[0], uniform.pressures[0]);
  const high = Math.min(nuclei.pressures[1], uniform.pressures[1]);
  if (!(low < high)) return undefined;
  const excess = (pressure: number): number => nuclei.freeEnthalpyAt(pressure) - uniform.freeEnthalpyAt(pressure);
  const bracket = makeBracket(excess, low, high);
  return bracket.atLow < 0 && bracket.atHigh > 0 ? findRoot(excess, bracket, TOLERANCE * high) : undefined;
}

/**
 * The stable matter along an isotherm at the charge fraction Y, from the nodes of both phases at the densities exp(`logs`).
 * A node at which there are no nuclei is NaN. Energies are in MeV.
 */
export function stableIsotherm(
  logs: Float64Array,
  Y: number,
  nuclei: Float64Array,
  uniform: Float64Array,
): Float64Array {
  const stable = uniform.slice();
  let last = 0;
  for (let i = 0, at = 0; i < logs.length; i++, at += WIDTH) {
    if (Number.isNaN(nuclei[at + Q.free]) || uniform[at + Q.free] < nuclei[at + Q.free]) continue;
    stable.set(nuclei.subarray(at, at + WIDTH), at);
    last = i;
  }
  if (last === 0) return stable;
  const known = Number.isNaN(nuclei[WIDTH * (last + 1) + Q.free]) ? last + 1 : last + 2;
  const thin = new Branch(logs.subarray(0, known), nuclei, [logs[last] - REACH, logs[last + 1]]);
  const dense = new Branch(logs, uniform, [logs[last], logs[last + 1] + REACH]);
  const pressure = commonPressure(thin, dense);
  if (pressure === undefined) return stable;
  const [from, to] = [thin.logAt(pressure), dense.logAt(pressure)];
  const [first, second] = [thin.at(from), dense.at(to)];
  for (const [i, log] of logs.entries()) {
    if (log <= from || log >= to) continue;
    // The lever rule: the volumes of the two parts add up to that of the node.
    const dissolved = Math.expm1(from - log) / Math.expm1(from - to);
    const mixed = first.map((value, k) => (k < MASS_NUMBER ? value + dissolved * (second[k] - value) : value));
    mixed[Q.baryon] = mixed[Q.free] + mixed[Q.pressure] - Y * mixed[Q.lepton];
    stable.set(mixed, WIDTH * i);
  }
  return stable;
}
