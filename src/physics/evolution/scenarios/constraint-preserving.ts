/**
 * The Einstein–Christoffel system around a black hole of mass 1, with an outer boundary that lets no violation of the
 * constraints in (Calabrese, Lehner & Tiglio 2002). The shift and the densitised lapse are Painlevé and Gullstrand's, and
 * 4πG = 1. The metric is −N²dt² + g (dr + β dt)² + r² gT dΩ².
 */
import { InputError } from "../../../core/errors.js";
import { maxAbs } from "../../../numerics/dense.js";
import { Lines } from "../../../numerics/finite-difference/lines.js";
import { EXTERIOR_NODES, exteriorSolution } from "../exterior.js";
import { gridNorm, interpolateHorizonMass } from "../measures.js";
import { PULSE, shell } from "../pulse.js";
import { defineScenario } from "../scenario.js";

const FIELDS = ["g", "gT", "K", "KT", "f", "fT", "Pi", "Phi"] as const;
const DISSIPATION = 3;
const PENALTY = 0.75;

/** The paper's appendix, for α̃ = 1. The shift is b, and b_r and b_rr are its derivatives. */
const EQUATIONS = `
  N = sqrt(g) * gT
  g_t = b * slope(g) + 2 * g * b_r - 2 * N * K
  gT_t = b * slope(gT) - 2 * N * KT + 2 * b * gT / r
  K_t = b * slope(K) + 2 * K * b_r + N * (
    (2 * f * (f / g + 1 / r - 4 * fT / gT) - slope(f) - K^2) / g + 2 * K * KT / gT - 6 * ((fT / gT)^2 + 1 / r^2) - 2 * Phi^2)
  KT_t = b * slope(KT) + 2 * b * KT / r + N * (1 / r^2 + (KT * K - slope(fT) - 2 * fT^2 / gT) / g)
  f_t = b * slope(f) + 3 * f * b_r + g * b_rr + N * (
    K * (2 / r - f / g - 10 * fT / gT) - slope(K) + 4 * KT / gT * (g * (3 * fT / gT + 2 / r) - f) + 4 * g * Phi * Pi)
  fT_t = b * slope(fT) + fT * (b_r + 2 * b / r) + N * (KT * (2 * fT / gT - f / g) - slope(KT))
  Phi_t = b * slope(Phi) + Phi * b_r + N * (Pi * (2 * fT / gT + 2 / r - f / g) - slope(Pi))
  Pi_t = b * slope(Pi) + N * (Pi * (K / g + 2 * KT / gT) + (Phi * (2 / r - 4 * fT / gT) - slope(Phi)) / g)
  ${FIELDS.map((name) => `${name}_t += dissipation(${name}, ${DISSIPATION})`).join("; ")}
  speed = b + gT`;

/** Equations 18 to 21 and 37. The paper has the scalar field's energy in the first too small by half. */
const CONSTRAINTS = `
  energy = (slope(fT) + fT * (2 / r + 7 * fT / (2 * gT) - f / g)) / (g * gT) - 1 / (2 * r^2 * gT)
    - KT / gT * (K / g + KT / (2 * gT)) + (Phi^2 / g + Pi^2) / 2
  momentum = (slope(KT) + 2 * KT / r - fT * (K / g + KT / gT)) / gT + Phi * Pi
  ofG = slope(g) + 8 * g * fT / gT - 2 * f
  ofT = slope(gT) + 2 * gT / r - 2 * fT
  areal = r * sqrt(gT)
  expansion = fT / sqrt(g) - KT
  mass = areal / 2 * (1 + r^2 / gT * (KT^2 - fT^2 / g))`;

/** The slope of ln|φ| against ln t, over the last fifth of a run in which the field no longer changes its sign. */
function tailExponent(time: Float64Array, phi: Float64Array): number | null {
  const first = Math.floor(0.8 * time.length);
  const last = time.length - 1;
  const isTail =
    first < last &&
    phi
      .subarray(first >> 1)
      .every((value, i, all) => value * phi[last] > 0 && !(Math.abs(all[i + 1]) > Math.abs(value)));
  return isTail ? Math.log(phi[last] / phi[first]) / Math.log(time[last] / time[first]) : null;
}

export const constraintPreserving = defineScenario({
  duration: 120,
  ownField: ["amplitude", "frequency"],
  stabilityLimit: 1.2,
  settings: {
    amplitude: {
      type: "number",
      minimum: 0,
      maximum: 100,
      default: 8,
      help: "A in the ingoing scalar field A s⁴(1 − s)⁴ sin ωt, with s = t/10",
    },
    frequency: { type: "number", minimum: 0, maximum: 100, default: Math.PI, help: "ω in the same" },
    gauge: {
      type: "number",
      minimum: -10,
      maximum: 10,
      default: 0,
      help: "the relative height of a pulse in the ingoing gauge mode",
    },
    pulse: PULSE,
    boundary: {
      type: "text",
      choices: ["preserving", "naive"],
      default: "preserving",
      help: "what enters obeys the constraints, or is frozen",
    },
    exterior: {
      type: "text",
      choices: ["empty", "curved"],
      default: "empty",
      help: "nothing comes back from outside, or what the curvature scatters of a weak field",
    },
    inner: { type: "number", minimum: 0.2, maximum: 100, default: 1, help: "the radius of the excision surface" },
    outer: { type: "number", minimum: 4, maximum: 10000, default: 50, help: "the radius of the outer boundary" },
    resolution: { type: "number", minimum: 1, maximum: 1000, default: 16, help: "points in a unit of length" },
  },
  start({ amplitude, frequency, gauge, pulse, boundary, exterior, inner, outer, resolution }, refinement) {
    if (inner >= 2)
      throw new InputError(
        `light enters the grid through an excision surface at r = ${inner}. Put it inside the horizon, which is at 2.`,
        { parameter: "inner" },
      );
    const cells = Math.round((outer - inner) * resolution) * refinement;
    const lines = new Lines(FIELDS, cells + 1, (outer - inner) / cells, inner, 1 + EXTERIOR_NODES);
    const { x: r, fields, rates, first, scalars, scalarRates } = lines;
    const arrays = lines.arrays(
      "b",
      "b_r",
      "b_rr",
      "speed",
      "energy",
      "momentum",
      "ofG",
      "ofT",
      "areal",
      "expansion",
      "mass",
    );
    const { g, gT, K, KT, f, fT, Pi, Phi } = fields;
    const { b, speed, energy, momentum, ofG, ofT, mass } = arrays;
    const last = lines.end - 1;
    const names = { ...arrays, r };
    lines.loop(
      `b = sqrt(2 / r); b_r = -b / (2 * r); b_rr = 3 * b / (4 * r^2)
      g = 1; gT = 1; K = b_r; KT = b / r; f = 4 / r; fT = 1 / r`,
      names,
    )();
    const stationary = K[last] - f[last];
    const equations = lines.loop(EQUATIONS, names, { isModerate: true });
    const constraints = lines.loop(CONSTRAINTS, names);
    const constraintsOnBoundary = lines.atLastPoint(CONSTRAINTS, names);
    // The scalars are φ on the boundary, and the wave outside.
    const [outside, outsideRates] = [scalars, scalarRates].map((all) => all.subarray(1));
    const scatter = exteriorSolution(outer, 1);
    const shellAt = shell(pulse ?? 0, 2);

    /** Π − Φ/√g, which is minus the rate of φ along an outgoing ray. */
    function ingoing(time: number): number {
      const s = Math.min(time / 10, 1);
      const given =
        pulse === undefined
          ? amplitude * (s * (1 - s)) ** 4 * Math.sin(frequency * time)
          : (-2 * shellAt(time)[1]) / (outer * (1 + b[last]));
      return exterior === "empty"
        ? given
        : given - ((1 - b[last]) * (scatter(outside, scalars[0], outsideRates) - scalars[0])) / outer;
    }

    /** Adds to the rate of the ingoing mode u = k − f/√g, and leaves the outgoing one alone. */
    function addToIngoingRate(k: Float64Array, slope: Float64Array, change: number): void {
      k[last] += 0.5 * change;
      slope[last] -= 0.5 * Math.sqrt(g[last]) * change;
    }

    return {
      work: lines.work,
      state: lines.state,
      rate: lines.rate,
      extent: [inner, outer],
      rates(time) {
        equations();
        const root = Math.sqrt(g[last]);
        const pull = (PENALTY * speed[last]) / lines.endWeight;
        addToIngoingRate(
          rates.K,
          rates.f,
          pull * (stationary * (1 + gauge * Math.exp(-(((time - 8) / 2) ** 2))) - K[last] + f[last] / root),
        );
        addToIngoingRate(rates.Pi, rates.Phi, pull * (ingoing(time) - Pi[last] + Phi[last] / root));
        scalarRates[0] = b[last] * Phi[last] - root * gT[last] * Pi[last];
        if (boundary === "naive") {
          rates.g[last] = rates.gT[last] = 0;
          addToIngoingRate(rates.KT, rates.fT, rates.fT[last] / root - rates.KT[last]);
          return;
        }
        // Equations 28 to 32: the slope of each ingoing mode is the one that makes its constraint vanish.
        constraintsOnBoundary();
        rates.g[last] -= b[last] * ofG[last];
        rates.gT[last] -= b[last] * ofT[last];
        addToIngoingRate(rates.KT, rates.fT, speed[last] * gT[last] * (root * energy[last] - momentum[last]));
      },
      crossing: () => lines.spacing / Math.max(maxAbs(lines.active(speed)), 0.7 * DISSIPATION),
      fault: () => (gT[first] > b[first] ? "light has begun to enter through the excision surface" : undefined),
      placeOf: (index) => lines.placeOf(index),
      measure() {
        constraints();
        return {
          constraint:
            Math.hypot(...[energy, momentum, ofG, ofT].map((each) => gridNorm(lines, each))) / Math.sqrt(outer - inner),
          horizonMass: interpolateHorizonMass(lines.active(arrays.expansion), lines.active(arrays.areal)),
          probe: Pi[first] + K[first],
          mass: mass[last],
          outerField: scalars[0],
        };
      },
      profile() {
        const shown =
          pulse === undefined && amplitude === 0
            ? { grrChange: g.map((value) => value - 1) }
            : { rPi: Pi.map((value, i) => r[i] * value) };
        return Object.fromEntries(
          Object.entries({ r, ...shown, grr: g, gT, Krr: K, KT, frrr: f, frT: fT, Pi, Phi }).map(([key, values]) => [
            key,
            lines.active(values),
          ]),
        );
      },
    };
  },
  conclude: ({ time, outerField }) => ({ tailExponent: tailExponent(time, outerField) }),
});
