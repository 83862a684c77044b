import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Workspace } from "../../../src/numerics/compiler/index.js";
import { maxAbs } from "../../../src/numerics/dense.js";
import { cylindricalFrame, sphericalFrame } from "../../../src/physics/evolution/boosted/frames.js";
import { meshLength, Patch } from "../../../src/physics/evolution/boosted/patch.js";
import { defineScenario, evolve, Lines } from "../../../src/physics/evolution/index.js";
import { lacksCompiler } from "../../support/compiler.js";
import { expectClose } from "../../support/index.js";

const noise = (seed) => (_, i) => Math.sin(seed + i * i);

it("differences sum by parts, are exact for quadratics, and dissipation only takes away", () => {
  fc.assert(
    fc.property(fc.nat(1000), fc.integer({ min: 12, max: 40 }), (seed, points) => {
      const lines = new Lines(["u", "v", "w"], points, 0.3, 1);
      const { x, fields, rates, first, end } = lines;
      const { u, v, w } = fields;
      for (const [k, values] of [u.map(noise(seed)), v.map(noise(seed + 1)), x.map((r) => r * r)].entries())
        [u, v, w][k].set(values);
      for (const key of ["u", "v", "w"]) lines.derivative(fields[key], rates[key])();
      expect(lines.integral(u.map((_, i) => u[i] * rates.v[i] + v[i] * rates.u[i]))).toBeCloseTo(
        u[end - 1] * v[end - 1] - u[first] * v[first],
        12,
      );
      for (let i = first; i < end; i++) expect(rates.w[i]).toBeCloseTo(2 * x[i], 11);
      for (const key of ["u", "v"]) lines.dissipation(fields[key], rates[key].fill(0), 1)();
      expect(lines.integral(u.map((value, i) => value * rates.u[i]))).toBeLessThan(0);
      expect(lines.integral(u.map((_, i) => u[i] * rates.v[i] - v[i] * rates.u[i]))).toBeCloseTo(0, 12);
    }),
    { numRuns: 10 },
  );
});

describe("stencils within a loop", () => {
  const WAVE = "u_t = x * slope(v, parity) + dissipation(u, 2, -parity); v_t = slope(u, -parity)";
  /** What lies off the grid is NaN. */
  const noisy = (points, dropped) => {
    const lines = new Lines(["u", "v"], points, 0.3, 0.15);
    lines.range.set([lines.first + dropped, lines.end - dropped]);
    for (const [k, field] of Object.values(lines.fields).entries())
      lines.active(field.fill(Number.NaN)).set(lines.active(field).map(noise(k)));
    return lines;
  };
  afterEach(() => vi.unstubAllEnvs());

  it("are those of the single operators, at a centre and at ends that move", () => {
    fc.assert(
      fc.property(fc.integer({ min: 16, max: 40 }), fc.nat(2), fc.constantFrom(0, 1, -1), (points, dropped, parity) => {
        const lines = noisy(points, dropped);
        const { fields, rates, x } = lines;
        const { slope, damping, last } = lines.arrays("slope", "damping", "last");
        const wave = lines.loop(WAVE, { parity });
        wave();
        lines.range[1]--;
        wave();
        lines.derivative(fields.v, slope, parity)();
        lines.dissipation(fields.u, damping, 2, -parity)();
        lines.atLastPoint("last = slope(v)", { last })();
        for (let i = lines.first; i < lines.end; i++) expect(rates.u[i]).toBeCloseTo(x[i] * slope[i] + damping[i], 12);
        expect(last[lines.end - 1]).toBe(slope[lines.end - 1]);
      }),
      { numRuns: 8 },
    );
  });

  it("are of fourth order through a centre", () => {
    const lines = new Lines(["u"], 20, 0.1, 0.05);
    lines.active(lines.fields.u).set(lines.active(lines.x).map((x) => x ** 4));
    lines.loop("u_t = slope(u, 1) + dissipation(u, 1, 1) - 4 * x^3")();
    expect(maxAbs(lines.active(lines.rates.u).subarray(0, -4))).toBeLessThan(1e-12);
  });

  it.skipIf(lacksCompiler())("give the same bytes in C", () => {
    const [inWasm, inC] = ["wasm", "c"].map((backEnd) => {
      vi.stubEnv("HARTLE_BACKEND", backEnd);
      const lines = noisy(37, 1);
      lines.loop(WAVE, { parity: 0 })();
      return lines.rate;
    });
    expect(inC).toEqual(inWasm);
  });

  it.each(["u_t = slope(u * v)", "u = 1; v_t = slope(u)", "u_t = slope(u, 2)", "u_t = slope(u, 1) + slope(v)"])(
    "refuse %s",
    (formulas) => expect(() => noisy(16, 0).loop(formulas)).toThrow(SyntaxError),
  );

  it("leave the name slope to a local", () => {
    const lines = noisy(16, 0);
    lines.loop("slope = 2 * x; u_t = slope")();
    expect(lines.rates.u[lines.first]).toBe(0.3);
  });
});

it.each([
  [
    "the cylinder",
    { start: 3, dv: 0.3, isSpherical: false },
    (patch, work) => cylindricalFrame(patch, 0, 1, work.array(1)),
  ],
  ["the moving sphere", { start: 2, dv: Math.PI / 10, isSpherical: true }, (patch) => sphericalFrame(patch, 0.9)],
])("the energy of %s changes only at its boundary, axis included", (_, shape, frameOf) => {
  const work = new Workspace(1e5);
  const mesh = { columns: 14, rows: 11, du: 0.2, ...shape };
  const [state, rate] = [0, 1].map(() => work.array(4 * meshLength(mesh)));
  const patch = new Patch(work, mesh, state, rate, 0);
  const a = patch.arrays;
  frameOf(patch, work).metric(0);
  state.set(state.map(noise(1)));
  a.V.set(a.V.map((value, n) => value * a.across[n]));
  patch.fluxes();
  patch.rates();
  patch.onBoundary((n, flux, sign, perWeight) => {
    a.p_t[n] -= sign * perWeight * flux[n];
  });
  const terms = [(n) => a.T[n] * a.p_t[n], (n) => a.Fu[n] * a.U_t[n] + a.Fv[n] * a.V_t[n]].map((density) =>
    patch.integral(density),
  );
  expect(Math.abs(terms[0])).toBeGreaterThan(1);
  expectClose(terms[0], -terms[1], 1e-12);
});

it("a field that blows up stops the run with its time and place", () => {
  const scenario = defineScenario({
    duration: 2,
    stabilityLimit: 1,
    settings: {},
    start() {
      const lines = new Lines(["u"], 20, 0.01, 5);
      lines.fields.u[lines.first + 7] = 1;
      return {
        ...lines,
        extent: [5, 6],
        rates: lines.loop("u_t = u^2"),
        crossing: () => 0.01,
        placeOf: (index) => lines.placeOf(index),
        measure: () => ({ constraint: 0, horizonMass: 0, probe: lines.fields.u[lines.first + 7] }),
        profile: () => ({ x: lines.x, u: lines.fields.u }),
      };
    },
  });
  const { stop, series } = evolve(scenario);
  expect(stop).toMatch(/at t = 1\.0\d+, because a field is not finite at r = 5\.07/);
  expectClose(series.probe[50], 2, 1e-7);
  expect(series.probe.every(Number.isFinite)).toBe(true);
});

describe("the formulas of a scenario", () => {
  it("may have a field with the name of a function", () => {
    const lines = new Lines(["p", "slope"], 13, 1, -2);
    lines.fields.slope.set(lines.x.map((x) => x * x));
    lines.derivative(lines.fields.slope, lines.rates.p)();
    lines.loop("slope_t = slope(slope) + dissipation(slope, dissipation)", { dissipation: 0.1 })();
    for (const rate of [lines.rates.p, lines.rates.slope])
      for (const [i, value] of lines.active(rate).entries()) expect(value).toBeCloseTo(2 * (i - 2), 12);
  });

  it("refuse a product without its star", () => {
    expect(() => new Lines(["p", "q"], 13, 1, -2).loop("p_t = x(q[1] - q[-1])")).toThrow(/Put a "\*"/);
  });
});
