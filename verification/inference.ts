/** The sampler beside brute-force integration, and the coverage of its intervals. */

import { credibleInterval } from "../src/numerics/quantiles.js";
import { normalDeviate, uniformRandom } from "../src/numerics/random.js";
import { sumAll, weightedMoments } from "../src/numerics/weights.js";
import { modelEos } from "../src/physics/eos/index.js";
import { cubeFor, valuesAtPoint } from "../src/physics/eos/models/ranges.js";
import { type Analysis, admit, type Prior, SCORES } from "../src/physics/inference/analysis.js";
import { type GaussianStar, gaussianStar, type Measured } from "../src/physics/inference/data/gaussian-star.js";
import { allowedScales, perturbativeState } from "../src/physics/inference/data/pqcd.js";
import { combinePopulations, type Posterior } from "../src/physics/inference/posterior.js";
import { DEFAULT_PRIORS, modelPrior } from "../src/physics/inference/priors.js";
import { type Effort, samplePopulation } from "../src/physics/inference/sampler.js";
import { samplerTarget } from "../src/physics/inference/target.js";
import { LIGHTEST_BORN, type TrackOptions } from "../src/physics/inference/track.js";
import { stellarFamily } from "../src/physics/stars/index.js";
import type { Comparison, Source } from "./check.js";

const OBSERVABLES = ["mass", "radius", "lambda"] as const;

function twoParameters(logP1: number | string, gamma: number | string): string {
  return `piecewise:logP1=${logP1},gammas=3/${gamma}/2.2`;
}

function posteriorFor(prior: Prior, analysis: Analysis, effort: Effort, count: number, seed: number): Posterior {
  const populations = Array.from({ length: count }, (_, i) =>
    samplePopulation(samplerTarget(prior, analysis), effort, uniformRandom(seed, i)),
  );
  return combinePopulations(populations, 2 * count * effort.samples, prior.ranges.length);
}

function makeAnalysis(stars: readonly GaussianStar[], options: TrackOptions): Analysis {
  return { ...options, observations: stars.map((star) => gaussianStar({ name: "", source: "" }, star)) };
}

const STARS: readonly GaussianStar[] = [
  { mass: { value: 1.4, error: 0.1 }, radius: { value: 12.2, error: 0.5 } },
  { mass: { value: 1.3, error: 0.05 }, lambda: { value: 650, error: 200 } },
  { mass: { value: 2.05, error: 0.06 }, radius: { value: 11.5, error: 0.7 } },
  { mass: { value: 2.1, error: 0.08 } },
];

function density(measured: Measured | undefined, value: number): number {
  if (!measured) return 1;
  return Math.exp(-0.5 * ((value - measured.value) / measured.error) ** 2) / (measured.error * Math.sqrt(2 * Math.PI));
}

/** The trapezoidal rule over the library's own sequence, which shares nothing with the sampler's likelihood. */
function byTrapezoids(model: string): { likelihood: number; maximumMass: number; radius: number } | undefined {
  const family = stellarFamily(modelEos(model), { observables: OBSERVABLES, lightestMass: 0.7, tolerance: 1e-4 });
  if (!family.heaviest().causal) return undefined;
  const { mass, radius, lambda } = family.sequence({ count: 150 });
  const integrals = STARS.map((star) => {
    const heights = mass.map(
      (m, i) => density(star.mass, m) * density(star.radius, radius[i]) * density(star.lambda, lambda[i]),
    );
    return sumAll(mass.map((m, i) => (i === 0 ? 0 : 0.5 * (m - mass[i - 1]) * (heights[i] + heights[i - 1]))));
  });
  const { maximumMass } = family;
  return { likelihood: integrals.reduce((a, b) => a * b), maximumMass, radius: family.atMass(1.4)[0]?.radius ?? 0 };
}

function bruteForce(): Comparison[] {
  const cells = 60;
  const grid = Array.from({ length: cells * cells }, (_, i) => {
    const logP1 = 34.1 + (0.7 * ((i % cells) + 0.5)) / cells;
    const gamma = 2 + (2.4 * (Math.floor(i / cells) + 0.5)) / cells;
    const solved = byTrapezoids(twoParameters(logP1, gamma));
    return solved ? [[solved.likelihood, logP1, gamma, solved.maximumMass, solved.radius]] : [];
  }).flat();
  const [likelihoods, ...columns] = grid[0].map((_, k) => Float64Array.from(grid, (row) => row[k]));
  const exact = weightedMoments(columns, likelihoods);

  const prior = modelPrior(twoParameters("34.1..34.8", "2..4.4"));
  const analysis = makeAnalysis(STARS, { tolerance: 1e-3, massPrior: "flat" });
  const { states, logEvidence } = posteriorFor(prior, analysis, { particles: 150, samples: 375 }, 8, 1);
  const rows = states.map((state) => [...valuesAtPoint(prior.ranges, state), ...state.subarray(3, 5)]);
  const sampled = weightedMoments(
    columns.map((_, k) => Float64Array.from(rows, (row) => row[k])),
    new Float64Array(rows.length).fill(1),
  );
  // The tolerances are four standard errors of 3000 samples.
  return [
    {
      quantity: "ln evidence",
      published: Math.log(sumAll(likelihoods) / grid.length),
      computed: logEvidence,
      tolerance: 0.15,
    },
    ...["log p₁", "Γ₂", "maximum mass", "R(1.4)"].flatMap((name, k) => {
      const [spread, found] = [exact, sampled].map(({ covariance }) => Math.sqrt(covariance.get(k, k)));
      return [
        { quantity: `${name}: mean`, published: exact.mean[k], computed: sampled.mean[k], tolerance: 0.073 * spread },
        { quantity: `${name}: standard deviation`, published: spread, computed: found, tolerance: 0.052 * spread },
      ];
    }),
  ];
}

/** Draws matter from the prior, stars from the matter and noise on the stars, and counts the intervals that hold the truth. */
export function coverage(model: string, sets: number, effort: Effort): Comparison[] {
  const prior = modelPrior(model);
  const options = { tolerance: 1e-3, massPrior: "to-maximum" } as const;
  const random = uniformRandom(1, 2 ** 31);
  const names = [...prior.ranges.map(({ name }) => name), ...SCORES];
  // Of a long list of deviates, the first three shape the matter most.
  const counted = [...names.keys()].filter(
    (k) => (k < prior.ranges.length && !/^deviates([4-9]|\d\d)/.test(names[k])) || names[k] === "maximumMass",
  );
  const hits = counted.map(() => 0);
  for (let set = 0; set < sets; ) {
    const point = cubeFor(prior.ranges).draw(random);
    const track = admit(prior, options, valuesAtPoint(prior.ranges, point));
    if (typeof track === "string" || track.maximumMass <= LIGHTEST_BORN) continue;
    const family = stellarFamily(track.eos, { observables: OBSERVABLES });
    const noisy = (value: number, error: number): Measured => ({ value: value + error * normalDeviate(random), error });
    const stars = [0, 1, 2, 3].map((i): GaussianStar => {
      const twins = family.atMass(LIGHTEST_BORN + random() * (family.maximumMass - LIGHTEST_BORN));
      const { mass, radius } = twins[Math.floor(random() * twins.length)];
      return { mass: noisy(mass, 0.08), radius: i < 3 ? noisy(radius, 0.5) : undefined };
    });
    const { states } = posteriorFor(prior, makeAnalysis(stars, options), effort, 1, ++set);
    const truth = [...point, 0, family.maximumMass];
    for (const [c, k] of counted.entries()) {
      const { low, high } = credibleInterval(states.map((state) => state[k]));
      hits[c] += Number(truth[k] >= low && truth[k] <= high);
    }
  }
  return counted.map((k, c) => ({
    quantity: `${names[k]}: part of ${sets} intervals of 90 % that hold the truth`,
    published: 0.9,
    computed: hits[c] / sets,
    // Three standard deviations of a binomial count.
    tolerance: 3 * Math.sqrt(0.09 / sets),
  }));
}

function perturbativeQcd(): Comparison[] {
  const states = [
    [0.5, 2334.58, 6.146333],
    [1, 3823.275, 6.472805],
    [2, 4284.403, 6.870612],
  ].flatMap(([scale, p, n]): Comparison[] => {
    const { pressure, density } = perturbativeState(scale);
    return [
      { quantity: `X = ${scale}: p in MeV/fm³`, published: p, computed: pressure, tolerance: 1e-5 * p },
      { quantity: `X = ${scale}: n in fm⁻³`, published: n, computed: density, tolerance: 1e-5 * n },
    ];
  });
  const likelihoods = [
    [2200, 1000, 1.6, 1],
    [2200, 300, 1.6, 0.97],
    [2200, 1300, 1.5, 0.098],
    [2600, 1200, 1.6, 0.031],
  ].map(([e, pressure, density, published]) => ({
    quantity: `likelihood of ε = ${e}, p = ${pressure}, n = ${density}`,
    published,
    computed: allowedScales({ pressure, density, chemicalPotential: (e + pressure) / density }),
    tolerance: 2e-3,
  }));
  return [...states, ...likelihoods];
}

export const SOURCES: readonly Source[] = [
  {
    citation: "Hartle beside itself: the sampler beside a grid over two parameters",
    kind: "self-consistency",
    compare: bruteForce,
  },
  {
    citation: "Hartle beside itself: the coverage of intervals under the piecewise prior",
    kind: "self-consistency",
    slow: true,
    compare: () => coverage(DEFAULT_PRIORS.get("piecewise") as string, 200, { particles: 100, samples: 300 }),
  },
  {
    citation: "Hartle beside itself: the coverage of intervals under the Gaussian process",
    kind: "self-consistency",
    slow: true,
    compare: () => coverage(DEFAULT_PRIORS.get("gaussian-process") as string, 100, { particles: 100, samples: 300 }),
  },
  {
    citation: "The code of Komoltsev & Kurkela: perturbative QCD at 2.6 GeV",
    kind: "other code",
    compare: perturbativeQcd,
  },
];
