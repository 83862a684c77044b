import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { modelEos } from "../../../src/physics/eos/index.js";
import { rotatingStar } from "../../../src/physics/rotating/index.js";
import {
  admIntegrals,
  brillLindquist,
  constraintNorms,
  customSlice,
  findHorizon,
  findHorizons,
  kerr,
  misner,
  schwarzschild,
} from "../../../src/physics/spacetime/index.js";
import { expectClose } from "../../support/index.js";

const AXES = ["x", "y", "z"];
const pair = (separation) =>
  brillLindquist([1, -1].map((side) => ({ bareMass: 1, position: [0.5 * side * separation, 0, 0] })));
const vector = (most) => fc.tuple(...AXES.map(() => fc.integer({ min: -100, max: 100 }).map((k) => (k * most) / 100)));

/** The largest ∂_t γ_ij + v·∂γ_ij at a point, which is 0 for a slice that only moves. */
function unsteadiness(slice, point, velocity = [0, 0, 0]) {
  const here = slice.at(...point);
  const slope = (key, k) =>
    (slice.at(...point.with(k, point[k] + 1e-5))[key] - slice.at(...point.with(k, point[k] - 1e-5))[key]) / 2e-5;
  const name = (letter, i, j) => letter + AXES[Math.min(i, j)] + AXES[Math.max(i, j)];
  const rate = (i, j) =>
    AXES.reduce(
      (sum, axis, k) =>
        sum +
        (here[`beta${axis}`] + velocity[k]) * slope(name("g", i, j), k) +
        here[name("g", k, j)] * slope(`beta${axis}`, i) +
        here[name("g", i, k)] * slope(`beta${axis}`, j),
      -2 * here.lapse * here[name("k", i, j)],
    );
  return Math.max(...AXES.flatMap((_, i) => AXES.map((_unused, j) => Math.abs(rate(i, j)))));
}

describe("exact slices", () => {
  it.each(["isotropic", "kerr-schild", "painleve-gullstrand", "trumpet"])(
    "Schwarzschild in %s coordinates",
    (coordinates) => {
      const slice = schwarzschild({ mass: 1.5, coordinates });
      const { mass, komarMass, error } = admIntegrals(slice);
      expect(Math.abs(mass - (coordinates === "painleve-gullstrand" ? 0 : 1.5))).toBeLessThan(1.5 * error);
      expectClose(komarMass, 1.5, 1e-8);
      expectClose(findHorizon(slice).area, 36 * Math.PI, 1e-10);
      expect(Math.max(...Object.values(constraintNorms(slice)))).toBeLessThan(1e-8);
      expect(unsteadiness(slice, [2, -1, 3])).toBeLessThan(1e-8);
    },
  );

  it("the trumpet has the static lapse of its areal radius, from its throat to far away", () => {
    const slice = schwarzschild({ coordinates: "trumpet" });
    for (let exponent = -12; exponent <= 12; exponent += 0.5) {
      const r = 10 ** exponent;
      const { gxx, lapse } = slice.at(r, 0, 0);
      const areal = r * Math.sqrt(gxx);
      expect(lapse ** 2).toBeCloseTo(1 - 2 / areal + 27 / (16 * areal ** 4), 14);
      // dR/dr = αR/r
      const further = 1.000001 * r;
      const slope = (further * Math.sqrt(slice.at(further, 0, 0).gxx) - areal) / (further - r);
      expect((slope * r) / areal).toBeCloseTo(lapse, 5);
    }
  });

  it("Kerr keeps its digits just above the disc", () => {
    // On the axis, r = z and H = Mr/(r² + a²).
    const { gzz, betaz } = kerr({ dimensionlessSpin: [0, 0, 0.8] }).at(0, 0, 1e-10);
    expectClose(betaz * gzz, 2e-10 / 0.64, 1e-12);
  });

  it("any Kerr hole solves the constraints, and moves rigidly", () => {
    fc.assert(
      fc.property(vector(0.55), vector(0.5), (dimensionlessSpin, velocity) => {
        const slice = kerr({ dimensionlessSpin, velocity });
        const { hamiltonian, momentum } = constraintNorms(slice, { points: [[2, 1, -1.5]] });
        expect(Math.max(hamiltonian, momentum, unsteadiness(slice, [2, 1, -1.5], velocity))).toBeLessThan(1e-7);
      }),
      { numRuns: 30 },
    );
  });

  it("the finder gives Kerr's area and spin, from a centre that is off", () => {
    const horizon = findHorizon(kerr({ mass: 2, dimensionlessSpin: [0.48, 0, -0.64] }), { centre: [0.2, -0.1, 0.1] });
    expectClose(horizon.area, 32 * Math.PI * 1.6, 1e-8);
    expectClose(horizon.mass, 2, 1e-8);
    for (const [i, spin] of [1.92, 0, -2.56].entries()) expect(horizon.spin[i]).toBeCloseTo(spin, 8);
  });

  it("close holes have a common horizon, within Penrose's bound", () => {
    const horizons = findHorizons(pair(1.5));
    expect(horizons.map(({ encloses }) => encloses)).toEqual([[0], [1], [0, 1]]);
    expectClose(horizons[2].mass, 2, 0.02);
    expect(horizons[2].mass).toBeLessThan(2);
    expect(findHorizon(pair(1.6))).toBeUndefined();
  });

  it("Misner's throats are minimal spheres", () => {
    const [throat, ...others] = findHorizons(misner(2.2));
    expect(others).toHaveLength(1);
    expectClose(throat.radiusAt(0.7, 2), 1 / Math.sinh(2.2), 1e-8);
    expectClose(
      admIntegrals(misner(2.2)).mass,
      Array.from({ length: 20 }, (_, n) => 4 / Math.sinh(2.2 * (n + 1))).reduce((a, b) => a + b),
      1e-8,
    );
  });

  it("refuses what is no slice, or has no value", () => {
    expect(() => kerr({ dimensionlessSpin: [0, 0, 1] })).toThrow(/below 1/);
    expect(() => schwarzschild({ mass: -1 })).toThrow(/positive/);
    expect(() => pair(0)).toThrow(/at one place/);
    expect(() => schwarzschild().at(0, 0, 0)).toThrow(/no finite value at \(0, 0, 0\)/);
    expect(findHorizon(customSlice(() => ({})))).toBeUndefined();
  });
});

describe("the constraints", () => {
  const slice = kerr({ dimensionlessSpin: [0, 0, 0.7], velocity: [0.3, 0, 0] });
  it.each([2, 4, 6])("converge at order %i", (order) => {
    const [coarse, fine] = [0.04, 0.02].map((step) => constraintNorms(slice, { step, order }));
    for (const key in fine) expectClose(Math.log2(coarse[key] / fine[key]), order, 0.03, key);
  });

  it("notice a slice that is slightly wrong", () => {
    const wrong = customSlice((...point) => ({ ...slice.at(...point), kxy: 1.001 * slice.at(...point).kxy }), slice);
    expect(Math.min(...Object.values(constraintNorms(wrong)))).toBeGreaterThan(1e-5);
  });
});

it.each([{}, { formulation: "xcfc" }, { formulation: "fcf" }, { rotationScale: 1 }])(
  "a rotating star is a slice: %o",
  (options) => {
    const star = rotatingStar(modelEos("polytrope:K=100,gamma=2"), {
      centralEnthalpy: 0.2278,
      frequency: 600,
      tolerance: 2e-8,
      ...options,
    });
    const slice = star.slice();
    const { mass, komarMass, angularMomentum } = admIntegrals(slice);
    for (const each of [mass, komarMass]) expectClose(each, star.mass, 1e-6);
    expectClose(angularMomentum[2], star.angularMomentum, 1e-4);
    expect(Math.max(...Object.values(constraintNorms(slice)))).toBeLessThan(1e-6);
    const { rho, eps, press } = slice.at(1, 2, 3);
    expectClose(press, 100 * rho * rho, 1e-9);
    expectClose(eps, 100 * rho, 1e-8);
    if (options.formulation !== "xcfc") expect(unsteadiness(slice, [3, -2, -2])).toBeLessThan(1e-7);
  },
);
