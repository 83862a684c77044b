import { expect, it } from "vitest";
import { modelEos } from "../../../src/physics/eos/index.js";
import { stellarFamily } from "../../../src/physics/stars/index.js";
import { starKernel } from "../../../src/physics/stars/kernel/stars.js";
import { OBSERVABLES } from "../../../src/physics/stars/observables.js";
import { solveStars } from "../../../src/physics/stars/solve.js";

it("converges at fifth order or better in smooth matter", () => {
  const kernel = starKernel(modelEos("bag:B=60"));
  const [coarse, fine, exact] = [0.8, 0.2, 0.003].map((step) => {
    kernel.centralEnthalpy[0] = 0.3;
    kernel.stepParameter[0] = step;
    kernel.integrate(1, 0);
    return kernel.fineSurface(0).x;
  });
  expect(Math.log(Math.abs((coarse - exact) / (fine - exact))) / Math.log(4)).toBeGreaterThan(4.5);
});

it("gives a star the same bits whichever stars it is stepped with", () => {
  const eos = modelEos("sly");
  const enthalpies = Array.from({ length: 601 }, (_, i) => 0.02 + ((i * 377) % 601) / 1000);
  const request = { observables: OBSERVABLES, tolerance: 1e-6 };
  const together = solveStars(eos, enthalpies, request).observables;
  for (const i of [0, 1, 17, 511, 512, 600]) {
    expect(solveStars(eos, [enthalpies[i]], request).observables.map(([value]) => value)).toEqual(
      together.map((column) => column[i]),
    );
  }
});

it.each(["sly", "hybrid:base=h4,transitionPressure=60,energyDensityJump=300,soundSpeedSquared=1"])(
  "keeps the tolerance in a dense sequence of %s, where neighbours share an estimate",
  (model) => {
    const eos = modelEos(model);
    const observables = ["mass", "radius", "lambda"];
    const enthalpies = Float64Array.from({ length: 200_000 }, (_, i) => 0.05 * 10 ** (i / 200_000));
    const dense = solveStars(eos, enthalpies, { observables, tolerance: 1e-5 });
    const some = enthalpies.filter((_, i) => i % 7 === 0);
    const exact = solveStars(eos, some, { observables, tolerance: 1e-9 }).observables;
    const errors = exact.flatMap((column, k) =>
      Array.from(column, (value, i) => Math.abs(dense.observables[k][7 * i] / value - 1)),
    );
    expect(errors.filter((error) => !(error < 1e-5))).toEqual([]);
    expect(dense.error.every((error) => error > 0 && error <= 1e-5)).toBe(true);
  },
);

it.each([
  "sly",
  "bsk24",
  "meta-model",
  "hybrid:base=h4,transitionPressure=60,energyDensityJump=300,soundSpeedSquared=1",
])("keeps the tolerance in a sequence of 100 stars of %s, of which few have an estimate of their own", (model) => {
  const eos = modelEos(model);
  const observables = ["mass", "radius", "lambda"];
  const enthalpies = Float64Array.from({ length: 100 }, (_, i) => 0.05 * 10 ** (i / 100));
  const { observables: usual, error } = solveStars(eos, enthalpies, { observables, tolerance: 1e-5 });
  const exact = solveStars(eos, enthalpies, { observables, tolerance: 1e-9 }).observables;
  expect(new Set(error).size).toBeLessThan(70);
  for (const [k, column] of exact.entries())
    expect(column.filter((value, i) => !(Math.abs(usual[k][i] / value - 1) < 1e-5))).toHaveLength(0);
});

it("shares no estimate among the stars above a sharp kink", () => {
  const eos = modelEos("piecewise:logP1=34.49,gammas=3.207/1.329/2.319");
  const observables = ["mass", "radius", "lambda", "k2"];
  const stars = stellarFamily(eos, { observables }).sequence({ count: 30 });
  const enthalpies = stars.centralPressure.map((pressure) => eos.enthalpyAtPressure(pressure));
  const [exact] = solveStars(eos, enthalpies, { observables: ["lambda"], tolerance: 1e-9 }).observables;
  expect([...exact].filter((value, i) => !(Math.abs(stars.lambda[i] / value - 1) < stars.error[i]))).toEqual([]);
});
