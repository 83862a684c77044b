import { describe, expect, it } from "vitest";
import { Cube } from "../../../src/numerics/cube.js";
import { uniformRandom } from "../../../src/numerics/random.js";
import { combinePopulations } from "../../../src/physics/inference/posterior.js";
import { samplePopulation } from "../../../src/physics/inference/sampler.js";
import { coverage } from "../../../verification/inference.js";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const bump = (point, centre, width) =>
  point.reduce((sum, x) => sum - 0.5 * ((x - centre) / width) ** 2 - Math.log(width * Math.sqrt(2 * Math.PI)), 0);

function run(dimension, logLikelihood, seed = 1, effort = { particles: 150, samples: 200 }, estimate = undefined) {
  const evaluate = (point) => {
    const value = logLikelihood(point);
    return value === undefined ? undefined : [value];
  };
  const populations = Array.from({ length: 8 }, (_, i) =>
    samplePopulation(
      { cube: new Cube(Array(dimension).fill(false)), evaluate, estimate },
      effort,
      uniformRandom(seed, i),
    ),
  );
  return combinePopulations(populations, 16 * effort.samples, dimension);
}

describe("the sampler", () => {
  it("finds the evidence of a narrow peak in six dimensions, within its stated error", () => {
    const { logEvidence, logEvidenceError, states } = run(6, (point) => bump(point, 0.4, 0.01));
    expect(logEvidenceError).toBeLessThan(0.2);
    expect(Math.abs(logEvidence)).toBeLessThan(4 * logEvidenceError);
    expect(Math.sqrt(mean(states.map(([x]) => (x - 0.4) ** 2)))).toBeCloseTo(0.01, 3);
  });

  it("weighs two separate modes", () => {
    const { logEvidence, states } = run(3, (point) =>
      Math.log(0.8 * Math.exp(bump(point, 0.25, 0.04)) + 0.2 * Math.exp(bump(point, 0.75, 0.04))),
    );
    expect(Math.abs(mean(states.map(([x]) => Number(x > 0.5))) - 0.2)).toBeLessThan(0.04);
    expect(Math.abs(logEvidence)).toBeLessThan(0.2);
  });

  it("gives a thin, curved mode its weight beside a broad one", () => {
    const thin = (u) => Math.log(2) + bump([u[0]], 0.2 + 0.6 * u[1] * u[2], 0.03);
    const broad = (u) => Math.log(0.8 / 0.9) + bump([u[0], u[1]], 0.5, 0.1);
    const { states } = run(4, (u) => (u[3] < 0.1 ? thin(u) : broad(u)), 1, { particles: 150, samples: 1000 });
    expect(Math.abs(mean(states.map((u) => Number(u[3] < 0.1))) - 0.2)).toBeLessThan(0.02);
  });

  it("normalises the prior over what it admits, and counts a likelihood of zero", () => {
    const { logEvidence, states } = run(2, ([x, y]) => (x > 0.5 ? undefined : y < 0.25 ? 0 : -Infinity));
    expect(logEvidence).toBeCloseTo(Math.log(0.25), 1);
    expect(mean(states.map(([x, y]) => x + y))).toBeCloseTo(0.375, 1);
  });

  it("is not biased by an estimate that is tilted, and that misplaces the edge of the prior", () => {
    let evaluated = 0;
    const exact = (point) => {
      evaluated++;
      return point[1] > 0.62 ? undefined : bump([point[0]], 0.5, 0.05);
    };
    const estimate = ([x, y]) => (y > 0.6 ? "excluded" : bump([x], 0.51, 0.05) + 1);
    const { logEvidence, priorFraction, states } = run(2, exact, 1, { particles: 150, samples: 500 }, estimate);
    expect(Math.abs(logEvidence)).toBeLessThan(0.1);
    expect(Math.abs(priorFraction - 0.62)).toBeLessThan(0.04);
    expect(Math.abs(mean(states.map(([x]) => x)) - 0.5)).toBeLessThan(0.003);
    expect(Math.abs(mean(states.map(([, y]) => Number(y > 0.6))) - 0.02 / 0.62)).toBeLessThan(0.015);
    expect(evaluated).toBeGreaterThan(8 * 500);
  });

  it.each([
    ["far off", (point) => bump(point, 0.46, 0.01)],
    ["zero everywhere", () => "excluded"],
  ])("does without an estimate that is %s", (_, estimate) => {
    const effort = { particles: 40, samples: 100 };
    const { logEvidence, effectiveSamples, states } = run(2, (point) => bump(point, 0.4, 0.01), 1, effort, estimate);
    expect(effectiveSamples).toBeGreaterThan(400);
    expect(Math.abs(logEvidence)).toBeLessThan(0.1);
    expect(Math.abs(mean(states.map(([x]) => x)) - 0.4)).toBeLessThan(0.002);
  });

  it("claims no more effective samples than the scatter of its means shows", () => {
    const deviates = Array.from({ length: 25 }, (_, seed) => {
      const { states, effectiveSamples } = run(2, (point) => bump(point, 0.5, 0.1), seed, {
        particles: 40,
        samples: 60,
      });
      return [0, 1].map((k) => ((mean(states.map((state) => state[k])) - 0.5) / 0.1) ** 2 * effectiveSamples);
    }).flat();
    expect(mean(deviates)).toBeLessThan(1.5);
    expect(mean(deviates)).toBeGreaterThan(0.4);
  });

  it("gives intervals that hold the truth of nine in ten simulated data sets", () => {
    const checks = coverage("bag:B=40..100", 100, { particles: 15, samples: 60 });
    expect(checks).toHaveLength(2);
    for (const { computed, tolerance } of checks) expect(Math.abs(computed - 0.9)).toBeLessThanOrEqual(tolerance);
  });
});
