/**
 * Collapse in maximal slicing, on a grid that grows along a spacelike surface and so needs no boundary condition (Bieri,
 * Garfinkle & Yau 2020). With 8πG = 1, the metric is −α²dt² + (r/R)⁴dr² + R²dΩ², and the fields are P = ∂ₜΦ/α and Q = ∂Φ/∂x.
 */
import { maxAbs } from "../../../numerics/dense.js";
import { Lines } from "../../../numerics/finite-difference/lines.js";
import { atCentre, gridNorm, impliedRate, interpolateHorizonMass } from "../measures.js";
import { CENTRE, PULSE, shell, WIDTH } from "../pulse.js";
import { defineScenario, type System } from "../scenario.js";

/** dt/dr of the tilted surface in flat space. */
const TILT = 0.5;
/** The cells grow with r beyond the core, and are even again beyond this. */
const FAR = 4;
const DISSIPATION = 0.15;
/** Points beyond the surface that are filled from it. */
const MARGIN = 4;

type Slice = Record<"r" | "stretch" | "P" | "Q" | "R" | "W" | "K" | "lapse" | "pull", Float64Array>;

/**
 * The constraints and the lapse (equations 9 to 11), outwards by the methods of Adams. With the proper length ℓ, they are
 * solved for W = dR/dℓ, u = R(1 − W²), C = R³K and the pull R²dα/dℓ, all of which are regular at the centre.
 */
function constraintSolver(lines: Lines, { r, stretch, P, Q, R, W, K, lapse, pull }: Slice): () => void {
  const { dR, dW, du, dC, dLapse, dPull } = lines.arrays("dR", "dW", "du", "dC", "dLapse", "dPull");
  const h = lines.spacing / 24;
  const ahead = (f: Float64Array, i: number): number =>
    h * (55 * f[i - 1] - 59 * f[i - 2] + 37 * f[i - 3] - 9 * f[i - 4]);
  const across = (f: Float64Array, i: number): number => h * (9 * f[i] + 19 * f[i - 1] - 5 * f[i - 2] + f[i - 3]);
  return () => {
    const { first, end } = lines;
    const square = ((9 * P[first] - P[first + 1]) / 8) ** 2;
    const current = (P[first] * Q[first]) / (stretch[first] * r[first]);
    let u = 0;
    let C = 0;
    for (let i = first; i < end; i++) {
      // The first two points come from the series at the centre.
      const isNear = i < first + 2;
      const radius = isNear ? r[i] * (1 - (square * r[i] * r[i]) / 60) : R[i - 1] + ahead(dR, i);
      const slope = isNear ? 1 - (square * r[i] * r[i]) / 12 : W[i - 1] + ahead(dW, i);
      const alpha = isNear ? 1 + (square * r[i] * r[i]) / 6 : lapse[i - 1] + ahead(dLapse, i);
      const area = radius * radius;
      const volume = r[i] * r[i] * stretch[i];
      const length = volume / area;
      dC[i] = -radius * area * P[i] * Q[i];
      C = isNear ? (-current * r[i] ** 5) / 5 : C + across(dC, i);
      const k = C / (radius * area);
      const energy = 0.5 * (P[i] * P[i] + (Q[i] * Q[i]) / (length * length)) + 0.75 * k * k;
      du[i] = volume * slope * energy;
      u = isNear ? ((0.2 * square + 0.6 * energy) * r[i] ** 3) / 3 : u + across(du, i);
      dPull[i] = volume * alpha * (1.5 * k * k + P[i] * P[i]);
      pull[i] = isNear ? ((0.4 * square + 0.6 * alpha * P[i] * P[i]) * r[i] ** 3) / 3 : pull[i - 1] + across(dPull, i);
      dW[i] = 0.5 * length * (u / area - radius * energy);
      W[i] = isNear ? slope : W[i - 1] + across(dW, i);
      dR[i] = length * W[i];
      dLapse[i] = (length * pull[i]) / area;
      R[i] = isNear ? radius : R[i - 1] + across(dR, i);
      lapse[i] = isNear ? alpha : lapse[i - 1] + across(dLapse, i);
      K[i] = k;
      if (i > first + 1) continue;
      const opposite = 2 * first - 1 - i;
      dR[opposite] = dR[i];
      du[opposite] = du[i];
      dC[opposite] = dC[i];
      dPull[opposite] = dPull[i];
      dW[opposite] = -dW[i];
      dLapse[opposite] = -dLapse[i];
    }
  };
}

/** The cubic through the values at four places. */
function cubic(
  x: number,
  a: number,
  b: number,
  c: number,
  d: number,
  fa: number,
  fb: number,
  fc: number,
  fd: number,
): number {
  const ab = (fb - fa) / (b - a);
  const bc = (fc - fb) / (c - b);
  const cd = (fd - fc) / (d - c);
  const abc = (bc - ab) / (c - a);
  const bcd = (cd - bc) / (d - b);
  return fa + (x - a) * (ab + (x - b) * (abc + ((x - c) * (bcd - abc)) / (d - a)));
}

export const growingGrid = defineScenario({
  duration: 8,
  ownField: ["amplitude", "k"],
  stabilityLimit: 1,
  settings: {
    amplitude: {
      type: "number",
      minimum: 0,
      maximum: 100,
      default: 1.7,
      help: "a in Φ = (f(t + r) − f(t − r))/r, with f(s) = a/(1 + ks²)",
    },
    k: { type: "number", minimum: 0.01, maximum: 100, default: 0.5, help: "k in the same" },
    pulse: PULSE,
    corner: {
      type: "number",
      minimum: 1,
      maximum: 1000,
      default: 20,
      help: "the radius at which the initial surface tilts",
    },
    core: {
      type: "number",
      minimum: 1e-5,
      maximum: 2,
      default: 0.5,
      help: "the radius within which the cells are finest",
    },
    resolution: { type: "number", minimum: 8, maximum: 10000, default: 50, help: "the number of cells within that" },
  },
  start({ amplitude, k, pulse, corner: given, core, resolution, duration }, refinement) {
    const corner = pulse === undefined ? given : Math.max(given, CENTRE + 5 * WIDTH);
    const f =
      pulse === undefined
        ? (s: number) => [amplitude / (1 + k * s * s), (-2 * amplitude * k * s) / (1 + k * s * s) ** 2]
        : shell(pulse, 1);
    /** ∂ₜΦ and ∂ᵣΦ in flat space. */
    const flat = (t: number, r: number): [number, number] => {
      const [early, earlySlope] = f(t - r);
      const [late, lateSlope] = f(t + r);
      return [(lateSlope - earlySlope) / r, (lateSlope + earlySlope - (late - early) / r) / r];
    };
    const radiusAt = (x: number): number => FAR * Math.asinh((core / FAR) * Math.sinh(x));
    const stretchAt = (x: number): number => (core * Math.cosh(x)) / Math.hypot(1, (core / FAR) * Math.sinh(x));
    const placeOf = (r: number): number => Math.asinh((FAR / core) * Math.sinh(r / FAR));
    const h = 1 / (resolution * refinement);
    const outermost = corner + (1.3 * duration) / TILT;
    const lines = new Lines(["P", "Q"], Math.ceil(placeOf(outermost) / h) + 2 * MARGIN, h, 0.5 * h);
    const { x, fields, range, scalars: surface, scalarRates } = lines;
    const arrays = lines.arrays("r", "stretch", "R", "W", "K", "lapse", "pull", "forP", "forQ", "speed");
    const { r, stretch, R, W, K, lapse, pull, speed } = arrays;
    const { P, Q } = fields;
    const outerLapse = lines.work.array(1);
    r.set(x.map(radiusAt));
    stretch.set(x.map(stretchAt));
    const outside = (): number => lines.first + Math.floor(surface[0] / h) + MARGIN;
    // The place of the surface, and its rapidity β against the slices.
    surface.set([placeOf(corner), Math.atanh(TILT)]);
    const limit = lines.end;
    range[1] = outside();
    for (let i = lines.first; i < lines.end; i++) [P[i], Q[i]] = flat(0, r[i]);
    const solve = constraintSolver(lines, { ...arrays, ...fields });
    // The paper's data are the slopes along the proper length, which depends on them in turn.
    const slopes = Q.slice();
    for (let round = 0; round < 30; round++) {
      for (let i = lines.first; i < lines.end; i++)
        Q[i] = slopes[i] * stretch[i] * (round > 0 ? (r[i] / R[i]) ** 2 : 1);
      solve();
    }

    const fluxes = lines.loop(
      "lapse = lapse / outerLapse; forQ = lapse * P; speed = lapse * R^2 / (r^2 * stretch); forP = speed * R^2 * Q",
      { ...arrays, outerLapse },
    );
    const wave = lines.loop(
      `Q_t = slope(forQ, 1) + speed * dissipation(Q, DISSIPATION, -1)
      P_t = slope(forP, -1) / (r^2 * stretch) + speed * dissipation(P, DISSIPATION, 1)`,
      { ...arrays, DISSIPATION },
    );
    const onSurface = (values: Float64Array, i = lines.end - MARGIN - 2): number =>
      cubic(surface[0], x[i], x[i + 1], x[i + 2], x[i + 3], values[i], values[i + 1], values[i + 2], values[i + 3]);
    /** The points around the surface are interpolated between its data and the last that are evolved. */
    const fill = (values: Float64Array, data: number): void => {
      const i = lines.end - MARGIN - 3;
      for (let n = i + 3; n < lines.end; n++)
        values[n] = cubic(x[n], x[i], x[i + 1], x[i + 2], surface[0], values[i], values[i + 1], values[i + 2], data);
    };

    const system: System = {
      work: lines.work,
      state: lines.state,
      rate: lines.rate,
      extent: [0, Math.min(corner + duration / TILT, 2 * duration)],
      rates() {
        // The flat solution gives the slopes along the surface and across it, which are boosted onto the slice.
        const radius = radiusAt(surface[0]);
        const boost = surface[1] - Math.atanh(TILT);
        const [time, space] = flat(TILT * (radius - corner), radius);
        const slope = (space * Math.cosh(boost) - time * Math.sinh(boost)) * stretchAt(surface[0]);
        fill(P, time * Math.cosh(boost) - space * Math.sinh(boost));
        fill(Q, slope * surface[2]);
        solve();
        outerLapse[0] = onSurface(lapse);
        fluxes();
        wave();
        const areal = onSurface(R);
        const coth = 1 / Math.tanh(surface[1]);
        scalarRates[0] = onSurface(speed) * coth;
        scalarRates[1] = onSurface(K) * coth - onSurface(pull) / (outerLapse[0] * areal ** 2);
        // (r/R)² on the surface, whose R grows as W coth β + RK/2.
        scalarRates[2] =
          2 *
          surface[2] *
          ((scalarRates[0] * stretchAt(surface[0])) / radius - (onSurface(W) * coth) / areal - 0.5 * onSurface(K));
      },
      crossing: () => (0.7 * h) / maxAbs(lines.active(speed)),
      regrid() {
        const isGrown = outside() > lines.end;
        if (isGrown) range[1]++;
        return isGrown;
      },
      ending: () => (lines.end >= limit ? "The tilted surface has come to its end." : undefined),
      placeOf: (index) => lines.placeOf(index, r),
      measure(time) {
        const change = impliedRate(system, time, () => R);
        const last = lines.end - MARGIN;
        const areal = onSurface(R);
        const curvature = onSurface(K);
        return {
          // Equation 7, for A = 2 ln(R/r).
          constraint: gridNorm(
            lines,
            change.map((rate, i) => (i < last ? ((2 * rate) / R[i] - lapse[i] * K[i]) * Math.sqrt(stretch[i]) : 0)),
          ),
          horizonMass: interpolateHorizonMass(
            lines.active(W.map((slope, i) => slope + 0.5 * R[i] * K[i])),
            lines.active(R),
          ),
          probe: atCentre(lines.active(P)),
          mass: 0.5 * areal * (1 - onSurface(W) ** 2 + (0.5 * areal * curvature) ** 2),
          centralLapse: atCentre(lines.active(lapse)),
          outerRadius: radiusAt(surface[0]),
        };
      },
      profile() {
        const psi = Q.map((slope, i) => (slope * R[i] ** 2) / (r[i] ** 2 * stretch[i]));
        return Object.fromEntries(
          Object.entries({ r, P, psi, lapse, arealRadius: R, K }).map(([key, values]) => [
            key,
            lines.active(values).subarray(0, -MARGIN),
          ]),
        );
      },
    };
    surface[2] = (corner / onSurface(R)) ** 2;
    return system;
  },
});
