import { describe, expect, it } from "vitest";
import { slopeAtZero } from "../../../src/numerics/derivatives.js";
import { modelEnsemble, modelEos } from "../../../src/physics/eos/index.js";
import { MEAN_FIELDS } from "../../../src/physics/eos/models/mean-field-sets.js";
import { DEFAULT_SATURATION } from "../../../src/physics/eos/models/meta-model.js";
import { parseModel } from "../../../src/physics/eos/models/notation.js";
import { MetaNucleons } from "../../../src/physics/eos/models/nuclear-matter.js";
import { MeanFieldNucleons } from "../../../src/physics/eos/nuclear/mean-field-nucleons.js";
import { SkyrmeNucleons } from "../../../src/physics/eos/nuclear/skyrme.js";
import { solveEnsemble, stellarFamily } from "../../../src/physics/stars/index.js";
import { expectClose } from "../../support/index.js";

const NUCLEONS = {
  "meta-model": () => new MetaNucleons({ ...DEFAULT_SATURATION, qSat: 300, zSym: -500, kappaSym: 0.1 }),
  ski3: () => new SkyrmeNucleons(modelEos("ski3").microphysics.interaction.force),
  ...Object.fromEntries(
    ["fsugold2", "sfho", "dd2"].map((name) => [name, () => new MeanFieldNucleons(MEAN_FIELDS[name])]),
  ),
};

it.each(Object.keys(NUCLEONS))("%s: the derivatives of the energy are those of differences", (name) => {
  const nucleons = NUCLEONS[name]();
  for (const n of [0.02, 0.1, 0.7]) {
    const at = (key, logDensity = 0, asymmetry = 0) => {
      nucleons.setDensity(n * Math.exp(logDensity));
      nucleons.setAsymmetry(0.6 + asymmetry);
      return nucleons[key];
    };
    const inDensity = (key) => slopeAtZero((change) => at(key, change), 2e-3);
    const inAsymmetry = (key) => slopeAtZero((change) => at(key, 0, change), 2e-3);
    expectClose(at("perLogDensity"), inDensity("energy"), 1e-6);
    expectClose(at("perAsymmetry"), inAsymmetry("energy"), 1e-6);
    expectClose(at("perLogDensitySquared"), inDensity("perLogDensity"), 1e-6);
    expectClose(at("perBoth"), inDensity("perAsymmetry"), 1e-6);
    expectClose(at("perAsymmetrySquared"), inAsymmetry("perAsymmetry"), 1e-6);
  }
});

describe("coarse matter", () => {
  it.each([
    "meta-model:lSym=30..70,kSym=-150..50",
    "skyrme:x3=1.2..1.4",
    "mean-field:base=dd2,eSym=30..34,lSym=40..70",
    "gibbs:low=fsugold2,high=(quarks:B=140..160,vectorCoupling=0.05..0.1)",
    "piecewise:logP1=34.2..34.8,gammas=2.5..4/2..4/2..4",
    "spectral:gammas=0.8..1/0.1..0.2/-0.02..-0.01",
  ])("is the fine matter within ten times its tolerance, with the same transitions: %s", (text) => {
    const { build, valuesOf } = modelEnsemble(text);
    for (let i = 0; i < 4; i++) {
      const [fine, coarse] = [undefined, 1e-6].map((tolerance) => build(i, valuesOf(i), tolerance));
      const notable = (eos) => eos.transitions.filter((each) => each.energyDensityJump > 1e-7 * each.energyDensity);
      expect(notable(coarse).length).toBe(notable(fine).length);
      // Muons set in near 1 MeV/fm³.
      for (const p of [0.7, 1, 1.3, 2, 30, 100, 300]) {
        const [h, own] = [fine, coarse].map((eos) => eos.enthalpyAtPressure(p));
        expectClose(own, h, 1e-5);
        expectClose(coarse.energyDensity(own), fine.energyDensity(h), 1e-5);
      }
    }
  });

  it("ends where the fine does, though a negative Λ_v gives the fields false solutions beyond", () => {
    const { build, valuesOf } = modelEnsemble("mean-field:effectiveMass=0.55..0.6,eSym=28..30,lSym=98..104");
    for (let i = 0; i < 6; i++) {
      const [fine, coarse] = [undefined, 4e-6].map((tolerance) => build(i, valuesOf(i), tolerance));
      expect(fine.microphysics.interaction.couplings.lambdaV).toBeLessThan(0);
      expectClose(coarse.maximumEnthalpy, fine.maximumEnthalpy, 1e-5);
    }
  });

  it("leaves the maximum masses of an ensemble as they are, also where the matter ends first", async () => {
    const members = modelEnsemble("spectral:gammas=0.8..1.2/0..0.6/-0.02..0", { count: 12 });
    const { chunks, warnings } = await solveEnsemble(members);
    expect(warnings.join()).toMatch(/\b\d of 12 end while/);
    let index = 0;
    for (const chunk of chunks())
      for (const mass of chunk.maximumMass) {
        expectClose(mass, stellarFamily(members.build(index, members.valuesOf(index))).maximumMass, 1e-5);
        index++;
      }
    expect(index).toBe(12);
  });
});

it("an inner model without ranges follows the tolerance and the files of each build", () => {
  const { build } = parseModel(
    "hybrid:base=(spectral:gammas=1,base=crust.dat),transitionPressure=50..90,energyDensityJump=100,soundSpeedSquared=1",
  );
  const [soft, stiff] = ["bsk19", "bsk22"].map((name) => new Map([["crust.dat", modelEos(name)]]));
  const [first, other, coarse, again] = [
    { files: soft },
    { files: stiff },
    { files: soft, tolerance: 1e-6 },
    { files: soft },
  ].map((context) => build([60], context).segments);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
  expect(coarse.length).toBeLessThan(first.length);
});
