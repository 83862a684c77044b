/**
 * A scalar field in anti-de Sitter space, whose boundary reflects all (Fodor, Forgács & Grandclément 2015, section III). The
 * variables are those of `../ads/equations.ts`. Differences are staggered and of second order, and sum by parts under the
 * weight w = sinᵈ⁻¹x cosᵈ⁺¹x, which vanishes at both ends.
 */
import { short } from "../../../core/text.js";
import { maxAbs } from "../../../numerics/dense.js";
import { Lines } from "../../../numerics/finite-difference/lines.js";
import { gaussLegendre } from "../../../numerics/polynomials.js";
import { BREATHER_SETTINGS, breather } from "../ads/breather.js";
import { atCentre, gridNorm, impliedRate } from "../measures.js";
import { defineScenario, type System } from "../scenario.js";

/** These coordinates never cross a horizon. One is taken to form when A falls to this. */
const HORIZON = 0.03;

/** From the times at which the field at the centre changes its sign. */
function measureFrequency(time: Float64Array, field: Float64Array): number | null {
  const zeros = Array.from(field).flatMap((value, i) =>
    value * field[i + 1] < 0 ? [time[i] + ((time[i + 1] - time[i]) * value) / (value - field[i + 1])] : [],
  );
  return zeros.length > 1 ? (Math.PI * (zeros.length - 1)) / (zeros[zeros.length - 1] - zeros[0]) : null;
}

export const antiDeSitter = defineScenario({
  duration: 30,
  stabilityLimit: 1.2,
  settings: {
    dimension: BREATHER_SETTINGS.dimension,
    frequency: {
      ...BREATHER_SETTINGS.frequency,
      help: "start from the breather of this frequency. By default 2.3 in three dimensions, and otherwise that of amplitude 0.5",
    },
    amplitude: {
      type: "number",
      minimum: 0,
      maximum: 1000,
      help: "in place of that, Π = a exp(−tan²x/σ²) with this a",
    },
    width: { type: "number", minimum: 0.01, maximum: 2, default: 0.1, help: "σ in the same" },
    resolution: {
      type: "integer",
      minimum: 16,
      maximum: 40000,
      default: 512,
      help: "the cells between the centre and infinity",
    },
  },
  start({ dimension: d, frequency = d === 3 ? 2.3 : undefined, amplitude, width, resolution }, refinement) {
    const h = Math.PI / (2 * resolution * refinement);
    const lines = new Lines(["f", "p"], resolution * refinement, h, 0.5 * h);
    const { x, first, end, fields } = lines;
    const arrays = lines.arrays(
      "tan",
      "bend",
      "below",
      "above",
      "cell",
      "inner",
      "toLoss",
      "toRise",
      "g",
      "energy",
      "rise",
      "delay",
      "mass",
      "A",
      "c",
    );
    const { tan, bend, below, above, cell, inner, toLoss, toRise, g, energy, rise, delay, mass, A, c } = arrays;
    const { f, p } = fields;
    const rule = gaussLegendre(8);
    const outerDelay = lines.work.array(1);
    const weightAt = (place: number): number => Math.sin(place) ** (d - 1) * Math.abs(Math.cos(place)) ** (d + 1);
    const halfCell = (from: number): number =>
      rule.nodes.reduce((sum, node, k) => sum + 0.25 * h * rule.weights[k] * weightAt(from + 0.25 * h * (1 + node)), 0);
    const start =
      amplitude === undefined
        ? breather({ dimension: d, ...(frequency === undefined ? { amplitude: 0.5 } : { frequency }) })
        : undefined;
    for (let i = first; i < end; i++) {
      const sine = Math.sin(x[i]);
      const cosine = Math.cos(x[i]);
      tan[i] = sine / cosine;
      inner[i] = halfCell(x[i] - 0.5 * h);
      cell[i] = inner[i] + halfCell(x[i]);
      bend[i] = d * tan[i] + (d - 2) / tan[i];
      [below[i], above[i]] = [i > first ? x[i] - 0.5 * h : 0, x[i] + 0.5 * h].map(
        (face) => weightAt(face) / (2 * h * cell[i]),
      );
      toLoss[i] = cosine ** d / sine ** (d - 2);
      toRise[i] = 0.25 * h * sine * cosine ** (2 * d + 1);
      [f[i], p[i]] = [start?.field(x[i]) ?? 0, (amplitude ?? 0) * Math.exp(-((tan[i] / width) ** 2))].map(
        (value) => value / cosine ** d,
      );
    }
    const names = { ...arrays, outerDelay, d, h };
    const sources = lines.loop(
      "g = (f[1] - f[-1]) / (2 * h) - d * tan * f; energy = g^2 + p^2; half = toRise * energy; rise = (1 + half) / (1 - half)",
      names,
    );
    const metric = lines.loop("A = 1 - toLoss * mass / delay; delay = delay / outerDelay; c = A * delay", names);
    const wave = lines.loop(
      "f_t = c * p; p_t = above * (c + c[1]) * (f[1] - f) - below * (c + c[-1]) * (f - f[-1]) - d * f * (d * c + bend * tan * (delay - c))",
      names,
    );
    const stiffest = Math.sqrt(maxAbs(above.map((value, i) => value + below[i])));
    let total = 0;
    const lowest = (): number => lines.active(A).reduce((least, value) => Math.min(least, value));

    const system: System = {
      work: lines.work,
      state: lines.state,
      rate: lines.rate,
      extent: [0, Math.PI / 2],
      rates() {
        f[first - 1] = f[first];
        f[end] = f[end - 1];
        sources();
        // Equations 32 and 37, for e^−δ and the mass that it weighs.
        let product = 1;
        let sum = 0;
        for (let i = first; i < end; i++) {
          delay[i] = product * rise[i];
          product = delay[i] * rise[i];
          mass[i] = sum + inner[i] * delay[i] * energy[i];
          sum += cell[i] * delay[i] * energy[i];
        }
        outerDelay[0] = product;
        total = sum / product;
        metric();
        wave();
      },
      crossing: () => 1 / stiffest,
      ending: () => (lowest() < HORIZON ? "A black hole has formed." : undefined),
      placeOf: (index) => `x = ${short(x[index % lines.length], 4)}`,
      measure(time) {
        const change = impliedRate(system, time, () => A);
        const least = lowest();
        const radius = tan[A.indexOf(least)];
        return {
          // Equation 35.
          constraint: gridNorm(
            lines,
            change.map((rate, i) => rate + (8 / h) * toRise[i] * A[i] * c[i] * g[i] * p[i]),
          ),
          horizonMass: least < HORIZON ? radius ** (d - 2) * (1 + radius * radius) * (1 - least) : 0,
          probe: atCentre(lines.active(f)),
          mass: total,
          lowestA: least,
        };
      },
      profile() {
        const [phi, Pi] = [f, p].map((field) => field.map((value, i) => value * Math.cos(x[i]) ** d));
        return Object.fromEntries(
          Object.entries({ x, phi, Pi, A, delta: delay.map((value) => -Math.log(value)) }).map(([key, values]) => [
            key,
            lines.active(values),
          ]),
        );
      },
    };
    return system;
  },
  conclude: ({ time, probe }) => ({ frequency: measureFrequency(time, probe) }),
});
