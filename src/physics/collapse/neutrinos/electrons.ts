/**
 * How neutrinos scatter on electrons and positrons, and annihilate into them (Bruenn 1985), in MeV and fm. The electrons are
 * massless, and only the isotropic parts of the kernels are kept. Each is an integral over the energy of an electron and over
 * the momentum q that is exchanged, of 32 G² (g_L² s² + g_R² u²)/128π³ε² or its crossed form.
 */
import { clamp } from "../../../core/numbers.js";
import { HBAR_C } from "../../../core/units.js";
import { gaussLegendre } from "../../../numerics/polynomials.js";
import { occupancy } from "./fermi.js";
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

/** ∫ (1 − ω²/q²)² [(ab + q²)² + (a² − q²)(b² − q²)/2] dq/4, which is that of the mean square of a Mandelstam variable. */
function overMomentum(omega: number, a: number, b: number, from: number, to: number): number {
  const w = omega * omega;
  const c0 = 1.5 * a * a * b * b;
  const c1 = 2 * a * b - 0.5 * (a * a + b * b);
  const primitive = (q: number): number => {
    const x = q * q;
    const rising = q * (c0 - 2 * w * c1 + 1.5 * w * w + x * ((c1 - 3 * w) / 3 + 0.3 * x));
    return rising + (q > 0 ? (w * (2 * c0 - w * c1 - (w * c0) / (3 * x))) / q : 0);
  };
  return Math.max(0.25 * (primitive(to) - primitive(from)), 0);
}

/** By Gauss's rule between some cuts, which are first brought within 0 and `most`. */
function integrate(cuts: readonly number[], most: number, f: (x: number) => number): number {
  const { nodes, weights } = gaussLegendre(POINTS);
  const edges = cuts.map((cut) => clamp(cut, 0, most)).sort((a, b) => a - b);
  let sum = 0;
  for (let k = 1; k < edges.length; k++) {
    const half = 0.5 * (edges[k] - edges[k - 1]);
    for (let i = 0; i < POINTS && half > 0; i++) sum += half * weights[i] * f(edges[k] - half + half * nodes[i]);
  }
  return sum;
}

/** dΓ/dε′ in 1/fm MeV for ε′ < ε, with g_L = 1 and g_R = 0, or with `sign` −1 the other way round. Final neutrinos do not block. */
export function scatteringRate(energy: number, after: number, T: number, potential: number, sign: number): number {
  const omega = energy - after;
  const onGas = (mu: number, handedness: number): number => {
    const edge = Math.max(mu, 0);
    const cuts = [...[-16, -4, 0, 4].map((x) => mu - omega + x * T), ...[-4, 0, 4, 11, 28].map((x) => edge + x * T)];
    return integrate([0, after, ...cuts], edge + 28 * T, (electron) => {
      const sum = 2 * electron + omega;
      const share = occupancy(electron, mu, T) * occupancy(mu, electron + omega, T);
      return share * overMomentum(omega, energy + after, handedness * sum, omega, Math.min(energy + after, sum));
    });
  };
  return (RATE * (onGas(potential, sign) + onGas(-potential, -sign))) / (energy * energy);
}

/** The opacity in 1/fm of a heavy neutrino to annihilation on partners in equilibrium, corrected for stimulated absorption. */
export function pairOpacity(energy: number, T: number, potential: number): number {
  const cuts = [0, 1.5, 4, 9, 16, 30].map((x) => x * T);
  const reach = potential + 30 * T;
  const onPartners = integrate([...cuts, potential, reach], reach, (partner) => {
    const omega = energy + partner;
    const b = energy - partner;
    const intoPairs = integrate([0, energy, partner, potential, potential + 4 * T, omega], omega, (electron) => {
      const a = 2 * electron - omega;
      const least = Math.max(Math.abs(a), Math.abs(b));
      const room = occupancy(potential, electron, T) * occupancy(-potential, omega - electron, T);
      return room * (overMomentum(omega, a, b, least, omega) + overMomentum(omega, a, -b, least, omega));
    });
    return occupancy(partner, 0, T) * intoPairs;
  });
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
        const left = widths[below] * scatteringRate(energies[g], energies[below], T, potential, 1);
        const right = widths[below] * scatteringRate(energies[g], energies[below], T, potential, -1);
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
