import { expect, it } from "vitest";
import { adoptDensities, DensityRatio } from "../../../src/numerics/density.js";
import { normalDeviate, uniformRandom } from "../../../src/numerics/random.js";
import { published } from "../../../src/physics/inference/data/published.js";
import { infer } from "../../../src/physics/inference/infer.js";
import { analyse } from "../../../src/physics/inference/likelihood.js";
import { modelPrior } from "../../../src/physics/inference/priors.js";
import { samplerTarget } from "../../../src/physics/inference/target.js";

const analysis = analyse(["GW170817", "J0030", "J0740"].map(published), { tolerance: 1e-3 });

it.each([
  "piecewise",
  "gaussian-process",
  "meta-model:lSym=40..80,kSym=-100..0,qSat=0..300,zSat=-900..-400,qSym=0..400,zSym=-1200..-600",
])("the estimates of %s are close to its likelihood, and exclude nothing that fits", (model) => {
  const { cube, estimate, evaluate } = samplerTarget(modelPrior(model), analysis);
  const random = uniformRandom(1, 0);
  const pairs = Array.from({ length: 100 }, () => cube.draw(random)).map((point) => ({
    guess: estimate(point, false),
    exact: evaluate(point)?.[0] ?? -Infinity,
  }));
  const best = Math.max(...pairs.map(({ exact }) => exact));
  const fitting = pairs.filter(({ guess, exact }) => exact > best - 5 && guess !== "unsure");
  expect(fitting.length).toBeGreaterThan(3);
  for (const { guess, exact } of fitting) expect(Math.abs(guess - exact)).toBeLessThan(0.5);
});

it("the predictions that the sampler keeps are those of its samples, solved again", async () => {
  const options = { data: ["2.0+-0.1"], samples: 20, particles: 20 };
  const kept = await infer(options);
  const solved = await infer({ ...options, mass: [1.4] });
  for (const [name, column] of Object.entries(kept.samples)) expect(solved.samples[name], name).toEqual(column);
});

it("a density is taken from another thread's table only for the same samples", () => {
  const densityOf = (seed) => {
    const random = uniformRandom(seed, 0);
    const columns = [0, 1].map(() => new Float64Array(200).map(() => normalDeviate(random)));
    const edges = columns.map(() => [-Infinity, Infinity]);
    return new DensityRatio({ columns, weights: new Float64Array(200).fill(1 / 200) }, { edges });
  };
  const own = densityOf(1);
  const sent = structuredClone(own.table);
  adoptDensities([sent]);
  const [same, other] = [densityOf(1), densityOf(2)];
  adoptDensities([]);
  expect(same.table).toBe(sent);
  expect(same.at(0.3, -0.2)).toBe(own.at(0.3, -0.2));
  expect(other.table).not.toBe(sent);
});
