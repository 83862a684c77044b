import fc from "fast-check";
import { expect, it } from "vitest";
import { Workspace } from "../../../src/numerics/compiler/index.js";
import { cylindricalFrame, sphericalFrame } from "../../../src/physics/evolution/boosted/frames.js";
import { meshLength, Patch } from "../../../src/physics/evolution/boosted/patch.js";
import { defineScenario, evolve, Lines } from "../../../src/physics/evolution/index.js";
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
