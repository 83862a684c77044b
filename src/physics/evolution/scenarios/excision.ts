/**
 * A scalar field around a black hole, fully constrained and spectral, with an excision surface at r = 1 inside the horizon
 * (Cordero-Carrión, Vasset, Novak & Jaramillo 2014). With G = 1, the fields are Q = ∂ᵣφ and P = ψ⁶ n·∇φ.
 */
import { ConvergenceError, InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { dot, maxAbs } from "../../../numerics/dense.js";
import { newtonKrylov } from "../../../numerics/nonlinear.js";
import { findRoot, makeBracket } from "../../../numerics/roots.js";
import { curvatureRate, outgoingExpansion, psiRate, type Sphere, type Surface } from "../excision.js";
import { impliedRate } from "../measures.js";
import { PULSE, shell } from "../pulse.js";
import { defineScenario, type System } from "../scenario.js";
import { Shells } from "../shells.js";

const TOLERANCE = 1e-13;
const MOST_ROUNDS = 100;
const WIDEST = 3;
const METRIC = ["psi", "lapsePsi", "psiFlux", "lapsePsiFlux", "C", "lapse", "shift"] as const;
type Arrays = Record<(typeof METRIC)[number] | "P" | "Q", Float64Array>;

/**
 * Equations 7 to 9, by iteration from the values that ψ and Nψ come with. A flux is r² times a slope. The function
 * takes ψ, C and b = ψ²β on the surface, and returns whether it converged.
 */
function metricSolver(shells: Shells, arrays: Arrays): (psi: number, C: number, b: number) => boolean {
  const { work, size, geometry } = shells;
  const own = work.arrays(size, "source", "sum", "old", "factor", "turn");
  const { flux, edge, whole } = work.arrays(1, "flux", "edge", "whole");
  const loop = (formulas: string): (() => void) => {
    const run = work.loop(formulas, { ...geometry, ...arrays, ...own, flux, edge, whole, π: Math.PI });
    return () => run(0, size);
  };
  const { source, sum, old, turn } = own;
  const { lapsePsi, psiFlux, lapsePsiFlux, C, shift } = arrays;
  const [intoC, intoSum, intoShift] = [C, sum, shift].map((out) => shells.integral(source, out));
  const ofC = loop("source = -8 * π * r^5 * P * Q * du");
  const addC = loop("C += edge");
  const ofPsi = loop("source = -du * (π * r^4 * (P^2 / psi^7 + psi * Q^2) + 3 / 16 * (C * u)^2 / psi^7)");
  const ofFactor = loop(
    "factor = du * (π * r^4 * (7 * P^2 / psi^8 - Q^2) + 21 / 16 * (C * u)^2 / psi^8); turn = 3 / 2 * C * u^2 * du / psi^7",
  );
  const ofLapsePsi = loop("source = factor * lapsePsi");
  const nudge = loop("lapsePsi += edge * u");
  const ofShift = loop("source = turn * lapsePsi");
  const finish = loop("shift = r * (shift - whole); lapse = lapsePsi / psi");
  /** It solves for a field that is 1 at infinity, and returns its largest change. */
  const poisson = (name: "psi" | "lapsePsi", fluxes: Float64Array): ((value: number) => number) => {
    const intoFluxes = shells.integral(source, fluxes);
    const weigh = loop(`source = ${name}Flux * du`);
    const assemble = loop(
      `next = edge + sum + flux * (1 - u); old = next - ${name}; ${name} = next; ${name}Flux += flux`,
    );
    return (value) => {
      intoFluxes();
      weigh();
      flux[0] = 1 - value - intoSum();
      edge[0] = value;
      assemble();
      return maxAbs(old);
    };
  };
  const solvePsi = poisson("psi", psiFlux);
  const solveLapsePsi = poisson("lapsePsi", lapsePsiFlux);
  return (inner, curvature, b) => {
    ofC();
    intoC();
    edge[0] = curvature;
    addC();
    let rounds = 0;
    do ofPsi();
    while (solvePsi(inner) > TOLERANCE && ++rounds < MOST_ROUNDS);
    ofFactor();
    for (let n = 0; n < size; n++) source[n] = turn[n] * geometry.u[n];
    const response = intoSum();
    for (let change = 1; change > TOLERANCE && ++rounds < MOST_ROUNDS; ) {
      ofLapsePsi();
      change = solveLapsePsi(lapsePsi[0]);
      ofShift();
      whole[0] = intoShift();
      // The lapse on the surface is the one that gives the shift its value there (equation 25).
      edge[0] = -(b / inner ** 2 + whole[0]) / response;
      change = Math.max(change, Math.abs(edge[0]));
      nudge();
    }
    finish();
    return rounds < MOST_ROUNDS;
  };
}

export const excision = defineScenario({
  duration: 40,
  ownField: ["amplitude", "centre", "width"],
  stabilityLimit: 2,
  refinements: [1, 1.25, 1.5],
  settings: {
    amplitude: {
      type: "number",
      minimum: 0,
      maximum: 1,
      default: 0.01,
      help: "φ₀ in φ = φ₀ r²/(1 + r²) exp(−(r − r₀)²/σ²), which is at rest",
    },
    centre: { type: "number", minimum: 1, maximum: 1000, default: 5, help: "r₀ in the same" },
    width: { type: "number", minimum: 0.1, maximum: 100, default: 1, help: "σ in the same" },
    pulse: PULSE,
    expansion: {
      type: "number",
      minimum: -0.5,
      maximum: 0.5,
      default: -0.01,
      help: "of outgoing light on the excision surface, at the start",
    },
    lapse: { type: "number", minimum: 0.1, maximum: 0.9, default: 0.55, help: "the lapse there, at the start" },
    margin: {
      type: "number",
      minimum: -0.5,
      maximum: 0.5,
      default: 0.01,
      help: "b − N there: by how much the surface outruns light",
    },
    outer: { type: "number", minimum: 5, maximum: 3000, default: 50, help: "the radius at which the field leaves" },
    resolution: { type: "integer", minimum: 8, maximum: 48, default: 20, help: "the nodes in each shell" },
  },
  start({ amplitude, centre, width, pulse, expansion, lapse: firstLapse, margin, outer, resolution }, refinement) {
    if (expansion >= 0 || margin <= 0)
      throw new InputError(
        "light would enter the grid through the excision surface. Its expansion must be negative, and its margin positive.",
        { parameter: "expansion" },
      );
    const edges = [1];
    for (let r = 1; r < outer; edges.push(r)) r += Math.min(0.7 * r, WIDEST * Math.min(width, 2));
    const shells = new Shells(edges, Math.round(resolution * refinement));
    const { work, size, finite, nodes, geometry } = shells;
    // After P and Q come the guesses for ψ and Nψ, and then ψ and C on the surface.
    const state = work.array(4 * size + 2);
    const rate = work.array(4 * size + 2);
    const [[P, Q, psiGuess, lapsePsiGuess], [P_t, Q_t]] = [state, rate].map((all) =>
      [0, 1, 2, 3].map((k) => all.subarray(k * size, (k + 1) * size)),
    );
    const arrays = { P, Q, P_t, Q_t, ...work.arrays(size, ...METRIC, "forP", "forQ", "pace") };
    const { r } = geometry;
    const { psi, lapsePsi, psiFlux, lapsePsiFlux, C, lapse, shift, pace } = arrays;
    const b = firstLapse + margin;
    const solve = metricSolver(shells, arrays);
    const fluxes = work.loop(
      "forQ = lapse * P / psi^6 + shift * Q; forP = r^2 * (shift * P + lapse * psi^2 * Q); pace = perWidth * (lapse / psi^2 + abs(shift))",
      { ...geometry, ...arrays },
    );
    const derivatives = [shells.derivative(arrays.forQ, Q_t), shells.derivative(arrays.forP, P_t)];
    const scale = work.loop("Q_t = perWidth * Q_t; P_t = perWidth * u^2 * P_t", { ...geometry, ...arrays });
    const profile = (x: number): number =>
      ((amplitude * x * x) / (1 + x * x)) *
      (Math.exp(-(((x - centre) / width) ** 2)) + Math.exp(-(((x + centre) / width) ** 2)));
    for (let n = 0; n < finite; n++) {
      // The shared pulse is laid out along the areal radius of the paper's hole.
      const near = 1 + 0.545 / r[n];
      const areal = r[n] * near ** 2;
      const [value, slope] = shell(pulse ?? 0, 8 * Math.PI)(r[n] * near ** 2);
      Q[n] =
        pulse === undefined
          ? (8 * (profile(r[n] + 1e-3) - profile(r[n] - 1e-3)) - profile(r[n] + 2e-3) + profile(r[n] - 2e-3)) / 12e-3
          : (near * (2 - near) * (slope - value / areal)) / areal;
      P[n] = (near ** 5 * (2 - near) * slope) / areal;
    }
    const sphereAt = (at: (f: Float64Array) => number): Sphere => ({
      r: at(r),
      psi: at(psi),
      psiSlope: at(psiFlux) / at(r) ** 2,
      C: at(C),
    });
    const onNode = (n: number): Sphere => sphereAt((f) => f[n]);
    psi.set(geometry.u.map((u) => 1 + 0.5 * u));
    lapsePsi.fill(1);
    try {
      const misses = ([inner, curvature]: Float64Array): Float64Array => {
        solve(inner, curvature, b);
        return Float64Array.of(outgoingExpansion(onNode(0)) - expansion, lapse[0] - firstLapse);
      };
      state.set(newtonKrylov(misses, Float64Array.of(1.45, -5), { tolerance: 1e-11, mostSteps: 40 }), 4 * size);
    } catch (error) {
      if (error instanceof ConvergenceError)
        throw new InputError(
          "no initial data were found for this field and this excision surface. Choose values nearer to the defaults.",
          { parameter: "amplitude" },
        );
      throw error;
    }
    const remember = (): boolean => {
      psiGuess.set(psi);
      lapsePsiGuess.set(lapsePsi);
      return false;
    };
    remember();
    const startMass = -2 * psiFlux[size - 1];

    /** Where shells meet, each of the modes P ± ψ⁴Q takes its rate from the shell that it comes from. */
    function join(): void {
      for (let left = nodes - 1, right = nodes; right < finite; left += nodes, right += nodes) {
        const weight = psi[left] ** 4;
        const from = shift[left] * psi[left] ** 2 > lapse[left] ? right : left;
        const outgoing = P_t[from] - weight * Q_t[from];
        const ingoing = P_t[right] + weight * Q_t[right];
        P_t[left] = P_t[right] = 0.5 * (ingoing + outgoing);
        Q_t[left] = Q_t[right] = (0.5 * (ingoing - outgoing)) / weight;
      }
      // Sommerfeld's condition: the ingoing mode is −φ/r.
      const last = finite - 1;
      const weight = psi[finite - 1] ** 4;
      const change = -(lapse[last] * P[last]) / (psi[last] ** 2 * r[last]) - P_t[last] - weight * Q_t[last];
      P_t[last] += 0.5 * change;
      Q_t[last] += (0.5 * change) / weight;
    }

    function horizonMass(): number {
      let last = finite - 2;
      while (last >= 0 && outgoingExpansion(onNode(last)) > 0) last--;
      if (last < 0) return 0;
      const first = last - (last % nodes);
      const at = (s: number): Sphere => sphereAt((f) => dot(shells.weightsAt(s), f.subarray(first)));
      const places = [last, last + 1].map((n) => (r[n] - r[first]) * geometry.perWidth[first]);
      const horizon = at(
        findRoot(
          (s) => outgoingExpansion(at(s)),
          makeBracket((s) => outgoingExpansion(at(s)), places[0], places[1]),
          1e-13,
        ),
      );
      return 0.5 * horizon.r * horizon.psi ** 2;
    }

    let isSolved = true;
    const surfaceAt = (n: number): Surface => {
      const sphere = onNode(n);
      const normal = P[n] / psi[n] ** 6;
      const lapseSlope = (lapsePsiFlux[n] / r[n] ** 2 - lapse[n] * sphere.psiSlope) / psi[n];
      return {
        ...sphere,
        lapse: lapse[n],
        lapseSlope,
        shift: shift[n],
        momentum: -normal * Q[n],
        stress: 0.5 * (normal ** 2 + (Q[n] / psi[n] ** 2) ** 2),
      };
    };
    const system: System = {
      work,
      state,
      rate,
      extent: [1, Math.min(outer, 30)],
      rates() {
        psi.set(psiGuess);
        lapsePsi.set(lapsePsiGuess);
        isSolved = solve(state[4 * size], state[4 * size + 1], b);
        fluxes(0, size);
        for (const derive of derivatives) derive();
        scale(0, size);
        join();
        const surface = surfaceAt(0);
        rate.set([psiRate(surface), curvatureRate(surface)], 4 * size);
      },
      crossing: () => 6 / (nodes ** 2 * maxAbs(pace)),
      regrid: remember,
      fault: () =>
        isSolved
          ? b < lapse[0]
            ? "light has begun to enter through the excision surface"
            : undefined
          : "the metric has no solution",
      placeOf: (index) => `r = ${short(index < 2 * size ? r[index % size] : 1, 4)}`,
      measure(time) {
        // Only on the surface is ψ evolved. Everywhere else its equation is a check.
        const change = impliedRate(system, time, () => psi);
        return {
          constraint: maxAbs(change.subarray(0, finite).map((own, n) => own - psiRate(surfaceAt(n)))),
          horizonMass: horizonMass(),
          probe: P[0] + psi[0],
          admMass: -2 * psiFlux[size - 1],
          massDrift: (-2 * psiFlux[size - 1]) / startMass - 1,
          surfaceLapse: lapse[0],
          surfacePsi: psi[0],
          surfaceExpansion: outgoingExpansion(onNode(0)),
        };
      },
      profile() {
        const columns = { r, rPi: P.map((value, n) => (r[n] * value) / psi[n] ** 6), Q, psi, lapse, shift };
        return Object.fromEntries(
          Object.entries(columns).map(([key, values]) => [
            key,
            values.filter((_, n) => n < finite && (n === 0 || n % nodes > 0)),
          ]),
        );
      },
    };
    return system;
  },
  conclude: ({ admMass, massDrift }) => ({ admMass: admMass[0], massDrift: maxAbs(massDrift) }),
});
