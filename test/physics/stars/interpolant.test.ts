import fc from "fast-check";
import { expect, it } from "vitest";
import { eosFromTable, modelEos } from "../../../src/physics/eos/index.js";
import {
  anisotropy,
  MassRadiusCurve,
  scalarTensor,
  selectSequence,
  stellarFamily,
  theoryOf,
  twoFluids,
  withTheory,
} from "../../../src/physics/stars/index.js";
import { solveStars } from "../../../src/physics/stars/solve.js";
import { anyModel, between } from "../../support/models.js";

const KEYS = ["mass", "radius", "lambda", "k2"];

/** The part of a sequence that is interpolated. Each such star must hold its error. */
function expectHonest(eos, tolerance = 1e-5) {
  const curve = new MassRadiusCurve(eos, tolerance, 0.2);
  if (curve.branches.length === 0) return 0;
  const { enthalpies: all } = selectSequence(curve, { count: 60 });
  const enthalpies = [...all].filter((h) => curve.interpolant.around(h, tolerance));
  const read = curve.solve({ enthalpies }, KEYS);
  const exact = solveStars(eos, enthalpies, { observables: KEYS, tolerance: 1e-9 });
  for (const [i, h] of enthalpies.entries()) {
    const miss = Math.max(...KEYS.map((key, k) => Math.abs(read[key][i] / exact.observables[k][i] - 1)));
    expect(miss, `${eos.name} at h = ${h}`).toBeLessThan(read.error[i]);
    expect(read.error[i]).toBeLessThanOrEqual(tolerance);
    expect(read.centralPressure[i] / exact.centralPressure[i]).toBeCloseTo(1, 12);
  }
  return enthalpies.length / all.length;
}

it.each(["sly", "apr4", "bag:B=60"])("gives most stars of %s", (model) => {
  expect(expectHonest(modelEos(model))).toBeGreaterThan(0.6);
});

it("holds its error on random matter, twins among it", () => {
  fc.assert(
    fc.property(
      anyModel,
      fc.constantFrom(1e-6, 1e-5, 1e-3),
      (model, tolerance) => void expectHonest(modelEos(model), tolerance),
    ),
  );
});

it("leaves a narrow feature between its nodes to the integration", () => {
  const smooth = modelEos("sly");
  const enthalpies = Array.from({ length: 1500 }, (_, i) => 1e-7 * 1e7 ** (i / 1499));
  fc.assert(
    fc.property(between(0.1, 0.6), between(0.02, 0.05), between(-4, -2), (centre, width, power) => {
      const bump = (h) => 1 + 10 ** power * Math.exp(-((Math.log(h / centre) / width) ** 2));
      const energyDensity = enthalpies.map((h) => smooth.energyDensity(h) * bump(h));
      expectHonest(eosFromTable({ energyDensity, pressure: enthalpies.map((h) => smooth.pressure(h)) }));
    }),
    { numRuns: 20 },
  );
});

it("gives the same stars whether or not the lightest has been sought", () => {
  fc.assert(
    fc.property(anyModel, between(0.1, 2), (model, mass) => {
      const [lazy, whole] = [0, 1].map(() => stellarFamily(modelEos(model), { observables: KEYS }));
      fc.pre(whole.branches.length > 0);
      expect([lazy.maximumMass, lazy.atMass(mass), lazy.heaviest()]).toEqual([
        whole.maximumMass,
        whole.atMass(mass),
        whole.heaviest(),
      ]);
      expect(lazy.sequence({ count: 5 })).toEqual(whole.sequence({ count: 5 }));
    }),
    { numRuns: 50 },
  );
});

/** The part of the sequence of a theory that is interpolated. Each star must hold its error, whatever others are asked for. */
function expectHonestTheory(model, theory, tolerance = 1e-5) {
  const eos = withTheory(modelEos(model), theory);
  const curve = new MassRadiusCurve(eos, tolerance, 0.2);
  if (curve.branches.length === 0) return 0;
  const { enthalpies } = selectSequence(curve, { count: 40 });
  const observables = [...theory.observables, ...(theory.own ?? [])];
  const read = curve.solve({ enthalpies }, theory.observables);
  const [exact, integrated] = [1e-8, tolerance].map(
    (each) => theoryOf(eos).solve(eos, enthalpies, { observables, tolerance: each }).observables,
  );
  for (const [k, key] of observables.entries())
    for (const [i, value] of exact[k].entries()) {
      const found = read[key][i];
      const miss =
        key === "scalarCharge" ? (found ** 2 - value ** 2) / (2 * Math.max(value, 0.1) ** 2) : found / value - 1;
      expect(Math.abs(miss), `${key} of ${model} with ${theory.name}`).toBeLessThan(read.error[i]);
    }
  expect(Math.max(...read.error)).toBeLessThanOrEqual(tolerance);
  expect(curve.solve({ enthalpies: [enthalpies[20]] }, theory.observables).mass[0]).toBe(read.mass[20]);
  return read.radius.filter((radius, i) => radius !== integrated[observables.indexOf("radius")][i]).length / 40;
}

const BOSONS = modelEos("boson-gas:mass=300,coupling=3.14");

it.each([
  anisotropy("horvat", 1),
  scalarTensor(-6),
  twoFluids({ dark: BOSONS, fraction: 0.1 }),
  twoFluids({ dark: BOSONS, centralPressure: 1 }),
])("gives most stars with $name", (theory) => {
  expect(expectHonestTheory("sly", theory)).toBeGreaterThan(0.6);
});

it("holds its error in any theory, where scalarisation has just set in too", () => {
  const anyTheory = fc.oneof(
    between(-1, 2).map((strength) => anisotropy("bowers-liang", strength)),
    fc.oneof(between(-4.6, -4.3), between(-7, -4.6)).map(scalarTensor),
    between(0.01, 0.2).map((fraction) => twoFluids({ dark: BOSONS, fraction })),
  );
  fc.assert(
    fc.property(anyModel, anyTheory, (model, theory) => void expectHonestTheory(model, theory)),
    { numRuns: 15 },
  );
});

it("leaves no star of a theory to slopes that rough matter has spoilt", () => {
  const share = expectHonestTheory("mean-field:base=dd2,hyperons=true", anisotropy("bowers-liang", 2.76), 1e-6);
  expect(share).toBeLessThan(1);
});

it.each([
  "hybrid:base=h4,transitionPressure=0.63,energyDensityJump=574,soundSpeedSquared=0.56",
  "hybrid:base=sly,transitionPressure=0.55,energyDensityJump=760,soundSpeedSquared=0.27",
  "hybrid:base=sly,transitionPressure=1.0884,energyDensityJump=2.3887,soundSpeedSquared=0.5229",
])("the lightest star of %s is where the mass first turns, however often it turns among the dwarfs", (model) => {
  const eos = modelEos(model);
  const massAt = (h) => solveStars(eos, [h], { observables: ["mass"], tolerance: 1e-6 }).observables[0][0];
  let h = 0.06;
  while (massAt(h / 1.0005) < massAt(h)) h /= 1.0005;
  expect(stellarFamily(eos).branches[0].minimumMass / massAt(h)).toBeCloseTo(1, 3);
});

it("a dwarf that the scan meets first does not pass for the heaviest star", () => {
  const eos = modelEos("spectral:gammas=0.4189/-0.3862/-0.0967/-0.00427");
  expect(stellarFamily(eos).maximumMass).toBe(stellarFamily(eos).branches[0].maximumMass);
});

it("rounding in the matter does not choose the first step of a node", () => {
  for (let gamma = 2; gamma < 4; gamma += 0.02) {
    const [one, other] = [1, 1 + 4e-16].map(
      (factor) =>
        new MassRadiusCurve(modelEos(`piecewise:logP1=34.5,gammas=${3 * factor}/${gamma * factor}/2.5`), 1e-5, 0.2),
    );
    for (const [i, { mass, node }] of one.samples.entries())
      if (node) expect(Math.abs(other.samples[i].mass / mass - 1)).toBeLessThan(3e-9);
  }
});
