/**
 * How neutrinos scatter on electrons and positrons, and annihilate into them (Bruenn 1985), in MeV and fm. The electrons are
 * massless, and only the isotropic parts of the kernels are kept. Each is an integral over the energy of an electron and over
 * the momentum q that is exchanged, of 32 G² (g_L² s² + g_R² u²)/128π³ε² or its crossed form.
 */

import { memoised } from "../../../core/memo.js";
import { clamp } from "../../../core/numbers.js";
import { HBAR_C } from "../../../core/units.js";
import { define, type Expression, formula, Workspace } from "../../../numerics/compiler/index.js";
import { gaussLegendre } from "../../../numerics/polynomials.js";
import { fermiDirac, occupancy } from "./fermi.js";
import { type Groups, WEAK, WEINBERG } from "./weak.js";

const RATE = WEAK / (4 * Math.PI ** 2 * HBAR_C ** 3);
const OF_ELECTRON_TYPE = (0.5 + WEINBERG) ** 2;
const RIGHT = WEINBERG ** 2;
/** The mean of a muon neutrino and its antiparticle, which have g_L and g_R exchanged. */
const OF_HEAVY = 0.5 * ((0.5 - WEINBERG) ** 2 + RIGHT);
/** The steps of the table in ln T, and in asinh(μ_e/T over DEGENERATE). */
const STEP = 0.1;
const DEGENERATE = 3;
const POINTS = 5;
/** No rule has more intervals. */
const MOST_INTERVALS = 10;

const PRIMITIVE = `
  c0 = 1.5 * a^2 * b^2; c1 = 2 * a * b - (a^2 + b^2) / 2
  rising = q * (c0 - 2 * ω^2 * c1 + 1.5 * ω^4 + q^2 * ((c1 - 3 * ω^2) / 3 + 0.3 * q^2))
  primitive = rising + (q > 0 ? ω^2 * (2 * c0 - ω^2 * c1 - ω^2 * c0 / (3 * q^2)) / q : 0)`;

/** ∫ (1 − ω²/q²)² [(ab + q²)² + (a² − q²)(b² − q²)/2] dq/4, which is that of the mean square of a Mandelstam variable. */
function overMomentum(ω: Expression, a: Expression, b: Expression, from: Expression, to: Expression): Expression {
  const [lower, upper] = [from, to].map((q) => define(PRIMITIVE, { ω, a, b, q }).primitive);
  return formula`max((${upper} - ${lower}) / 4, 0)`;
}

/** The integrands at the energies E of an electron: with g_L = 1 as `left`, and with g_R = 1 as `right`. */
const SCATTERING = `
  ω = energy - other; a = energy + other; b = 2 * E + ω; share = fermiDirac((E - μ) / T) * fermiDirac((μ - E - ω) / T)
  left = share * overMomentum(ω, a, b, ω, min(a, b)); right = share * overMomentum(ω, a, -b, ω, min(a, b))`;
const ANNIHILATION = `
  ω = energy + other; a = 2 * E - ω; b = energy - other; room = fermiDirac((μ - E) / T) * fermiDirac((E - ω - μ) / T)
  least = max(abs(a), abs(b)); left = room * overMomentum(ω, a, b, least, ω); right = room * overMomentum(ω, a, -b, least, ω)`;

/** Gauss's rule between some cuts, which are first brought within 0 and `most`. It returns how many nodes it has set. */
function placeNodes(cuts: readonly number[], most: number, nodes: Float64Array, weights: Float64Array): number {
  const gauss = gaussLegendre(POINTS);
  const edges = new Float64Array(cuts).sort();
  let count = 0;
  for (let k = 1; k < edges.length; k++) {
    const upper = clamp(edges[k], 0, most);
    const half = (upper - clamp(edges[k - 1], 0, most)) / 2;
    for (let i = 0; i < POINTS && half > 0; i++, count++) {
      nodes[count] = upper - half + half * gauss.nodes[i];
      weights[count] = half * gauss.weights[i];
    }
  }
  return count;
}

type Collision = Readonly<Record<"energy" | "other" | "μ" | "T", number>>;
/** It gives the integrals of `left` and of `right` over E. */
type Integrator = (collision: Collision, cuts: readonly number[], most: number) => [number, number];

function integratorOf(formulas: string): Integrator {
  const work = new Workspace(0);
  const numbers = work.arrays(1, "energy", "other", "μ", "T");
  const { E, weights, left, right } = work.arrays(POINTS * MOST_INTERVALS, "E", "weights", "left", "right");
  const loop = work.loop(formulas, { ...numbers, E, left, right, fermiDirac, overMomentum });
  return ({ energy, other, μ, T }, cuts, most) => {
    const count = placeNodes(cuts, most, E, weights);
    const sums: [number, number] = [0, 0];
    [numbers.energy[0], numbers.other[0], numbers.μ[0], numbers.T[0]] = [energy, other, μ, T];
    loop(0, count);
    for (let i = 0; i < count; i++) {
      sums[0] += weights[i] * left[i];
      sums[1] += weights[i] * right[i];
    }
    return sums;
  };
}

const [scattering, annihilation] = [SCATTERING, ANNIHILATION].map((text) => memoised(() => integratorOf(text)));

/** dΓ/dε′ in 1/fm MeV for ε′ < ε, with g_L = 1 and g_R = 0, and then the other way round. Final neutrinos do not block. */
export function scatteringRates(energy: number, after: number, T: number, potential: number): number[] {
  const [electrons, positrons] = [potential, -potential].map((μ) => {
    const edge = Math.max(μ, 0);
    const lifted = μ - (energy - after);
    const cuts = [
      0,
      after,
      ...[-16, -4, 0, 4].map((x) => lifted + x * T),
      ...[-4, 0, 4, 11, 28].map((x) => edge + x * T),
    ];
    return scattering()({ energy, other: after, μ, T }, cuts, edge + 28 * T);
  });
  return [electrons[0] + positrons[1], electrons[1] + positrons[0]].map((sum) => (RATE * sum) / (energy * energy));
}

/** The opacity in 1/fm of a heavy neutrino to annihilation on partners in equilibrium, corrected for stimulated absorption. */
export function pairOpacity(energy: number, T: number, μ: number): number {
  const [partners, weights] = [0, 1].map(() => new Float64Array(POINTS * MOST_INTERVALS));
  const reach = μ + 30 * T;
  const count = placeNodes([...[0, 1.5, 4, 9, 16, 30].map((x) => x * T), μ, reach], reach, partners, weights);
  let onPartners = 0;
  for (let i = 0; i < count; i++) {
    const other = partners[i];
    const cuts = [0, energy, other, μ, μ + 4 * T, energy + other];
    const [left, right] = annihilation()({ energy, other, μ, T }, cuts, energy + other);
    onPartners += weights[i] * occupancy(other, 0, T) * (left + right);
  }
  return (RATE * OF_HEAVY * onPartners * (1 + Math.exp(-energy / T))) / (energy * energy);
}

/** The rates for some groups. They are tabulated where they are first asked for, and linear between. */
export class ElectronKernels {
  /** The pairs of groups: each group in turn, with each that lies below it. */
  readonly pairs: number;
  /** After `moveTo`, in 1/fm: the pair opacity of each group, and then for each species the rate of each pair downwards. */
  readonly values: Float64Array;
  readonly #groups: Groups;
  readonly #nodes = new Map<number, Float64Array>();

  constructor(groups: Groups) {
    const count = groups.energies.length;
    this.#groups = groups;
    this.pairs = (count * (count - 1)) / 2;
    this.values = new Float64Array(count + 3 * this.pairs);
  }

  #node(t: number, d: number): Float64Array {
    const key = 1024 * t + d;
    const known = this.#nodes.get(key);
    if (known) return known;
    const { energies, widths } = this.#groups;
    const T = Math.exp(STEP * t);
    const potential = DEGENERATE * T * Math.sinh(STEP * d);
    const node = new Float64Array(this.values.length);
    node.set(energies.map((energy) => pairOpacity(energy, T, potential)));
    for (let g = 1, at = energies.length; g < energies.length; g++)
      for (let below = 0; below < g; below++, at++) {
        const rates = scatteringRates(energies[g], energies[below], T, potential);
        const [left, right] = rates.map((rate) => widths[below] * rate);
        node[at] = OF_ELECTRON_TYPE * left + RIGHT * right;
        node[at + this.pairs] = RIGHT * left + OF_ELECTRON_TYPE * right;
        node[at + 2 * this.pairs] = OF_HEAVY * (left + right);
      }
    this.#nodes.set(key, node);
    return node;
  }

  moveTo(T: number, potential: number): void {
    const x = Math.log(T) / STEP;
    const y = Math.asinh(Math.max(potential, 0) / (DEGENERATE * T)) / STEP;
    const t = Math.floor(x);
    const d = Math.floor(y);
    const a = this.#node(t, d);
    const b = this.#node(t + 1, d);
    const c = this.#node(t, d + 1);
    const e = this.#node(t + 1, d + 1);
    const u = x - t;
    const v = y - d;
    const { values } = this;
    for (let k = 0; k < values.length; k++)
      values[k] = (1 - v) * (a[k] + u * (b[k] - a[k])) + v * (c[k] + u * (e[k] - c[k]));
  }
}
