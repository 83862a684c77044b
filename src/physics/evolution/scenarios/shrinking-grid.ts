/**
 * Collapse in Painlevé–Gullstrand coordinates, on a grid that shrinks as fast as light or faster and so needs no boundary
 * condition (Ripley 2019). With 8πG = 1, the metric is −α²dt² + (dr + αζ dt)² + r²dΩ², Q = ∂ᵣφ and P = ∂ₜφ/α − ζQ.
 */

import { InputError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { maxAbs } from "../../../numerics/dense.js";
import { Lines } from "../../../numerics/finite-difference/lines.js";
import { gridNorm, impliedRate, interpolateHorizonMass } from "../measures.js";
import { PULSE, shell } from "../pulse.js";
import { defineScenario, type System } from "../scenario.js";

const DISSIPATION = 0.4;
/** The hole is cut out where ζ has reached this. At 1, outgoing light stands still. */
const TRAPPED = 1.1;
const FEWEST_POINTS = 16;

/**
 * Equations 9, outwards by the implicit method of Adams, for s = rζ², which is twice the mass, and for the lapse. `inner`
 * has s on an excision surface.
 */
function constraintSolver(
  lines: Lines<"P" | "Q">,
  { zeta, lapse }: Record<"zeta" | "lapse", Float64Array>,
  inner: Float64Array,
): () => void {
  const { x: r, spacing: h } = lines;
  const { P, Q } = lines.fields;
  const { ds, dLog } = lines.arrays("ds", "dLog");
  return () => {
    const { first, end, isWhole } = lines;
    for (let i = first, s = 0; i < end; i++) {
      const energy = 0.5 * r[i] * r[i] * (P[i] * P[i] + Q[i] * Q[i]);
      const current = r[i] * r[i] * P[i] * Q[i];
      const done = i - first;
      // The weights of this point and of the three before: a cubic, once there are enough of them.
      const own = h * (done > 2 ? 9 / 24 : done > 1 ? 5 / 12 : done > 0 ? 0.5 : isWhole ? 1 / 6 : 0);
      const one = h * (done > 2 ? 19 / 24 : done > 1 ? 8 / 12 : done > 0 ? 0.5 : 0);
      const two = h * (done > 2 ? -5 / 24 : done > 1 ? -1 / 12 : 0);
      const three = done > 2 ? h / 24 : 0;
      if (done === 0) s = isWhole ? 0 : inner[0];
      // In the far tail of a pulse the cubic can undershoot.
      const known = Math.max(s + one * ds[i - 1] + two * ds[i - 2] + three * ds[i - 3], 0) + own * energy;
      const half = (0.5 * own * current) / r[i];
      zeta[i] = half + Math.sqrt(half * half + known / r[i]);
      s = r[i] * zeta[i] * zeta[i];
      ds[i] = energy + zeta[i] * current;
      dLog[i] = -current / (2 * r[i] * zeta[i] + 1e-150);
      const rise = own * dLog[i] + one * dLog[i - 1] + two * dLog[i - 2] + three * dLog[i - 3];
      const even = 1 + (rise * rise) / 12;
      lapse[i] = done === 0 ? 1 : (lapse[i - 1] * (even + 0.5 * rise)) / (even - 0.5 * rise);
    }
  };
}

export const shrinkingGrid = defineScenario({
  duration: 30,
  ownField: ["amplitude", "width", "centre", "direction"],
  stabilityLimit: 1,
  settings: {
    amplitude: { type: "number", minimum: 0, maximum: 1, default: 0.01, help: "a in φ = a (r/w)⁴ exp(−(r − r₀)²/w²)" },
    width: { type: "number", minimum: 0.01, maximum: 1000, default: 4, help: "w in the same" },
    centre: { type: "number", minimum: 0, maximum: 1000, default: 8, help: "r₀ in the same" },
    direction: { type: "text", choices: ["in", "out"], default: "in", help: "where the pulse goes" },
    pulse: PULSE,
    rule: {
      type: "text",
      choices: ["step", "ray"],
      default: "step",
      help: "a point is dropped at every step, or when an ingoing ray passes it",
    },
    outer: { type: "number", minimum: 1, maximum: 1e5, default: 120, help: "the radius of the grid at the start" },
    resolution: { type: "number", minimum: 0.01, maximum: 10000, default: 16, help: "points in a unit of length" },
  },
  start({ amplitude, width, centre, direction, pulse, rule, outer, resolution }, refinement) {
    const h = 1 / (resolution * refinement);
    const lines = new Lines(["P", "Q"], Math.round(outer / h), h, 0.5 * h);
    // The scalars are s on the excision surface, and the place of the ray.
    const { x: r, fields, rates, range, scalars, scalarRates } = lines;
    const arrays = lines.arrays("zeta", "lapse", "forP", "forQ", "speed");
    const { zeta, lapse, speed } = arrays;
    const { P, Q } = fields;
    const outerLapse = lines.work.array(1);
    for (let i = lines.first; i < lines.end; i++) {
      const [value, slope] = shell(pulse ?? 0, 1)(r[i]);
      const phi = amplitude * (r[i] / width) ** 4 * Math.exp(-(((r[i] - centre) / width) ** 2));
      Q[i] =
        pulse === undefined ? phi * (4 / r[i] - (2 * (r[i] - centre)) / width ** 2) : (slope - value / r[i]) / r[i];
      P[i] = pulse === undefined ? Q[i] * (direction === "in" ? 1 : -1) : slope / r[i];
    }
    scalars[1] = outer;
    const operators = [
      constraintSolver(lines, arrays, scalars),
      () => outerLapse.fill(lapse[lines.end - 1]),
      lines.loop(
        "lapse = lapse / outerLapse; forQ = lapse * (P + zeta * Q); forP = x^2 * lapse * (Q + zeta * P); speed = lapse * (1 + zeta)",
        { ...arrays, outerLapse },
      ),
      lines.loop(
        `Q_t = slope(forQ, 1) + dissipation(Q, DISSIPATION, -1)
        P_t = slope(forP, -1) / x^2 + dissipation(P, DISSIPATION, 1)`,
        { ...arrays, DISSIPATION },
      ),
    ];
    /** ∂ₜs, by the tr component of Einstein's equations (14). */
    const inflow = (i: number): number =>
      lapse[i] * r[i] ** 2 * ((1 + zeta[i] ** 2) * P[i] * Q[i] + zeta[i] * (P[i] ** 2 + Q[i] ** 2));
    const clear = (from: number, to: number): void => {
      for (const values of [P, Q, rates.P, rates.Q]) values.fill(0, from, to);
    };
    const observer = Math.min(2 * centre + 2 * width, 0.25 * outer);

    const system: System = {
      work: lines.work,
      state: lines.state,
      rate: lines.rate,
      extent: [0, Math.min(outer, 3 * observer)],
      rates() {
        for (const apply of operators) apply();
        scalarRates[0] = lines.isWhole ? 0 : inflow(lines.first);
        scalarRates[1] = -speed[lines.end - 1];
      },
      crossing: () => ((lines.isWhole ? 0.7 : 1) * h) / maxAbs(lines.active(speed)),
      regrid() {
        const { first, end } = lines;
        if (rule === "step" || r[end - 1] > scalars[1]) clear(--range[1], end);
        let cut = end - FEWEST_POINTS;
        while (cut > first && zeta[cut] < TRAPPED) cut--;
        if (cut > first) {
          range[0] = cut;
          scalars[0] = r[cut] * zeta[cut] ** 2;
          clear(0, cut);
        }
        return cut > first || lines.end < end;
      },
      ending: () =>
        lines.end - lines.first <= FEWEST_POINTS || zeta[lines.end - 1] > 1
          ? "The grid has shrunk away. A larger one lasts longer."
          : undefined,
      fault: () => (!lines.isWhole && zeta[lines.first] < 1 ? "the excision surface is no longer trapped" : undefined),
      placeOf: (index) => lines.placeOf(index),
      measure(time) {
        const change = impliedRate(system, time, () => zeta.map((each, i) => r[i] * each * each));
        const last = lines.end - 1;
        const near = clamp(
          lines.first + Math.round((observer - r[lines.first]) / h - 0.5),
          lines.first + 1,
          lines.end - 3,
        );
        return {
          constraint: gridNorm(
            lines,
            change.map((rate, i) => (rate - inflow(i)) / r[i]),
          ),
          horizonMass: interpolateHorizonMass(lines.active(zeta.map((each) => 1 - each)), lines.active(r)),
          probe: (9 * (P[near] + P[near + 1]) - P[near - 1] - P[near + 2]) / 16,
          mass: 0.5 * r[last] * zeta[last] ** 2,
          innerRadius: lines.isWhole ? 0 : r[lines.first],
          outerRadius: r[last],
        };
      },
      profile: () =>
        Object.fromEntries(
          Object.entries({ r, P, Q, zeta, lapse }).map(([key, values]) => [key, lines.active(values)]),
        ),
    };
    system.rates(0);
    // These observers fall with the shell, which would otherwise be heavier than in the other scenarios.
    for (let round = 0; pulse && round < 12; round++) {
      const factor = Math.sqrt((2 * pulse) / r[lines.end - 1]) / zeta[lines.end - 1];
      for (const field of [P, Q]) field.set(field.map((value) => factor * value));
      system.rates(0);
    }
    if (!(zeta[lines.end - 1] < 1))
      throw new InputError("the whole grid is inside a black hole. Choose a weaker pulse, or a larger grid.", {
        parameter: "amplitude",
      });
    return system;
  },
});
