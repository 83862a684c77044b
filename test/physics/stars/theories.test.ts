import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { IdleOption } from "../../../src/core/index.js";
import { collapseStar } from "../../../src/physics/collapse/index.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { stellarModes } from "../../../src/physics/oscillations/index.js";
import { rotatingStar } from "../../../src/physics/rotating/index.js";
import {
  anisotropy,
  listStars,
  MassRadiusCurve,
  matchVacuum,
  scalarTensor,
  selectSequence,
  staticStars,
  stellarFamily,
  twoFluids,
  withTheory,
} from "../../../src/physics/stars/index.js";
import { expectClose, lacksShared, sharedJson } from "../../support/index.js";
import { anyModel } from "../../support/models.js";

const TWINS = "hybrid:base=ms1,transitionPressure=28,energyDensityJump=270,soundSpeedSquared=1";
const BOSONS = modelEos("boson-gas:mass=300,coupling=3.14");
const starsOf = (model, theory, options) =>
  listStars(staticStars(theory ? withTheory(modelEos(model), theory) : modelEos(model), options).stars);
const starAt = (model, theory, pressure) => starsOf(model, theory, { centralPressure: [pressure], tolerance: 1e-9 })[0];

it.skipIf(lacksShared())("the independent solver's stars are reproduced", () => {
  const cases = Object.values(sharedJson("reference/exotic.json")).flat();
  expect(cases).toHaveLength(5);
  for (const {
    eos,
    centralPressure,
    dark,
    darkCentralPressure,
    anisotropy: form,
    scalarTensor: beta,
    ...wanted
  } of cases) {
    const theory = dark
      ? twoFluids({ dark: modelEos(dark), centralPressure: darkCentralPressure })
      : form
        ? anisotropy("horvat", Number(form.split(":")[1]))
        : scalarTensor(beta);
    const star = starAt(eos, theory, centralPressure);
    for (const [key, value] of Object.entries(wanted)) expectClose(star[key], value, 1e-8, key);
  }
});

describe.each(["sly", TWINS, "bag:B=60"])("%s", (model) => {
  it.each([
    twoFluids({ dark: BOSONS, fraction: 0 }),
    twoFluids({ dark: BOSONS, centralPressure: 0 }),
    anisotropy("horvat", 0),
    anisotropy("bowers-liang", 0),
    scalarTensor(0),
  ])("is ordinary with $name", (theory) => {
    const [ordinary, star] = [undefined, theory].map((each) => starAt(model, each, 150));
    for (const key of theory.observables.filter((each) => each in ordinary))
      expectClose(star[key], ordinary[key], 1e-8, key);
  });

  it.each([twoFluids({ dark: BOSONS, fraction: 0.1 }), anisotropy("horvat", 1.5), scalarTensor(-6)])(
    "keeps to the tolerance with $name",
    (theory) => {
      const [coarse, fine] = [1e-5, 1e-9].map((each) => new MassRadiusCurve(withTheory(modelEos(model), theory), each));
      expect(coarse.branches.length).toBe(fine.branches.length);
      const selection = selectSequence(coarse, { count: 30 });
      const keys = theory.observables.filter((key) => key !== "redshift");
      const [found, wanted] = [coarse, fine].map((curve) => curve.solve(selection, keys));
      for (const key of keys)
        for (const [i, value] of wanted[key].entries()) expectClose(found[key][i], value, 1e-5, key);
    },
  );
});

it("any matter gives finite stars in any theory", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((each) => each / 100);
  const theories = fc.oneof(
    between(0, 0.5).map((fraction) => twoFluids({ dark: BOSONS, fraction })),
    between(-2, 2).map((strength) => anisotropy("bowers-liang", strength)),
    between(-8, -4).map(scalarTensor),
  );
  const property = fc.property(anyModel, theories, (model, theory) => {
    const { mass, radius } = stellarFamily(withTheory(modelEos(model), theory)).sequence({ count: 8 });
    expect([...mass, ...radius].every((value) => value > 0 && value < 1e6)).toBe(true);
  });
  fc.assert(property, { numRuns: 40, seed: 1 });
});

describe("two fluids", () => {
  it("that are equal make one", () => {
    const half = "polytrope:K=200,gamma=2";
    const [whole] = starsOf("polytrope:K=100,gamma=2", undefined, { mass: [1.4], tolerance: 1e-9 });
    const [both] = starsOf(half, twoFluids({ dark: modelEos(half), fraction: 0.5 }), { mass: [1.4], tolerance: 1e-9 });
    for (const key of ["radius", "lambda", "inertiaBar"]) expectClose(both[key], whole[key], 1e-8, key);
    expectClose(both.darkRadius, whole.radius, 1e-8);
    expectClose(both.darkCentralPressure, whole.centralPressure / 2, 1e-8);
  });

  it("are one star by its mass and fraction, and by both central pressures", () => {
    const dark = modelEos("fermion-gas:mass=300");
    const [halo] = starsOf("sly", twoFluids({ dark, fraction: 0.1 }), { mass: [1.4], tolerance: 1e-8 });
    expect(halo.darkRadius).toBeGreaterThan(halo.radius);
    const again = starAt("sly", twoFluids({ dark, centralPressure: halo.darkCentralPressure }), halo.centralPressure);
    expectClose(again.mass, 1.4, 1e-7);
    expectClose(again.darkMass, 0.14, 1e-7);
  });

  it("turn unstable by the Jacobian, and not where the mass turns", () => {
    const theory = twoFluids({ dark: BOSONS, centralPressure: 300 });
    const stars = starsOf("sly", theory, { count: 60, unstable: true });
    const differs = stars.slice(1, -1).some((star, i) => star.stable !== stars[i + 2].mass > stars[i].mass);
    expect(differs).toBe(true);
    expect(stars.at(-1).stable).toBe(false);
  });
});

describe("at the ends of the ranges", () => {
  const dark = (model, fraction) => twoFluids({ dark: modelEos(model), fraction });

  it.each([
    ["fermion-gas:mass=1e6,repulsion=1000", 0.047],
    ["fermion-gas:mass=1e5,repulsion=1", 0.001],
  ])("no star holds much of %s", (model, fraction) => {
    expect(() => starsOf("dd2", dark(model, fraction), {})).toThrow(/has no stars. The dark core collapses/);
  });

  it("a family goes on to the collapse of its core, where a search from afar misses its stars", () => {
    const model = "hybrid:base=apr4,transitionPressure=45,energyDensityJump=350,soundSpeedSquared=1";
    const [bosons, fraction] = ["boson-gas:mass=6480,coupling=0.000921", 7.87e-5];
    const { maximumMass, truncated } = stellarFamily(withTheory(modelEos(model), dark(bosons, fraction)));
    expect(truncated).toBe(false);
    expectClose(fraction * maximumMass, stellarFamily(modelEos(bosons)).maximumMass, 1e-3);
  });

  it.each([dark("boson-gas:mass=7970,coupling=0.00476", 1.04e-4), dark("fermion-gas:mass=1e4", 0.007)])(
    "twins have both branches where the family folds between them, with $name",
    (theory) => {
      const { branches } = stellarFamily(withTheory(modelEos("maxwell:low=nl3,high=(quarks:B=110)"), theory));
      expect(branches).toHaveLength(2);
      expect(branches[0].maximumMass).toBeGreaterThan(branches[1].minimumMass);
    },
  );

  it("the family around a tiny, compact core is that of the neutron stars", () => {
    const core = twoFluids({ dark: modelEos("boson-gas:mass=3130,coupling=1.2e-5"), centralPressure: 1.36e10 });
    const [cored, ordinary] = [withTheory(modelEos("sly"), core), modelEos("sly")].map((eos) => stellarFamily(eos));
    expect(cored.branches).toHaveLength(1);
    expectClose(cored.maximumMass, ordinary.maximumMass, 1e-3);
  });

  it.each([1e-3, 1e-5, 1e-6])("a dark star that baryons make lighter hides no heavier branch, at %f", (tolerance) => {
    const theory = twoFluids({ dark: modelEos("fermion-gas:mass=834"), centralPressure: 28.5 });
    expect(stellarFamily(withTheory(modelEos("sly"), theory), { tolerance }).maximumMass).toBeCloseTo(2.02, 1);
  });

  it("a dark star on its spiral is not stable", () => {
    const theory = dark("boson-gas:mass=6.08,coupling=8.32e-5", 0.999);
    expect(starsOf("apr4", theory, { centralEnergyDensity: [380] })[0].stable).toBe(false);
  });

  it.each([
    ["a wide halo", "maxwell:low=nl3,high=(quarks:B=110)", dark("fermion-gas:mass=10", 0.001), 1],
    ["a tiny core", TWINS, twoFluids({ dark: modelEos("fermion-gas:mass=8e6"), centralPressure: 1e-6 }), 1],
    ["a pressure that hardly falls from the centre", "apr4", anisotropy("horvat", 4), 1.97],
  ])("the error holds with %s", (_, model, theory, mass) => {
    const [[star], [wanted]] = [1e-5, 1e-8].map((tolerance) => starsOf(model, theory, { mass: [mass], tolerance }));
    expect(star.error).toBeLessThanOrEqual(1e-5);
    for (const key of ["centralPressure", "radius", "lambda", "inertiaBar", ...(theory.own ?? [])])
      expectClose(star[key], wanted[key], star.error, key);
  });
});

it("twins in a wide halo have both branches", () => {
  const theory = twoFluids({ dark: modelEos("fermion-gas:mass=24.3,repulsion=18700"), fraction: 0.85 });
  const { branches } = stellarFamily(withTheory(modelEos("maxwell:low=nl3,high=(quarks:B=110)"), theory));
  expect(branches).toHaveLength(2);
});

it("a family goes on to where the pressure of its stars would rise outwards", () => {
  // At the centre, σ/q and the pull of gravity both grow as r². They balance where 4λwp = q(w + p), with w = ε/3.
  const [matter, strength] = [modelEos("dd2"), 3.5];
  const star = stellarFamily(withTheory(matter, anisotropy("horvat", strength))).heaviest();
  const [e, p] = [star.centralEnergyDensity, star.centralPressure];
  expectClose(4 * strength * (e / 3) * p, (e + p) * (e / 3 + p), 1e-3);
});

describe("scalarisation", () => {
  it.each(["sly", "h4"])("sets in near β = −4.35 for %s", (model) => {
    const largest = (beta) =>
      Math.max(...starsOf(model, scalarTensor(beta), { count: 60 }).map((star) => star.scalarCharge));
    expect(largest(-4.33)).toBe(0);
    expect(largest(-4.37)).toBeGreaterThan(0.01);
  });

  it("lowers the energy, and leaves the ordinary star unstable", () => {
    const [scalarised, ordinary, ...others] = starsOf("sly", scalarTensor(-6), { mass: [1.4] });
    expect(others).toEqual([]);
    expect(scalarised).toMatchObject({ stable: true, lowerEnergy: true });
    expect(ordinary).toMatchObject({ stable: false, lowerEnergy: false, scalarCharge: 0 });
    expect(scalarised.baryonMass).toBeGreaterThan(ordinary.baryonMass);
    expectClose(ordinary.radius, starsOf("sly", undefined, { mass: [1.4] })[0].radius, 1e-5);
  });
});

it("a user's own equations are a theory", () => {
  const own = {
    name: "my anisotropy",
    constants: { k: 2 },
    equations: {
      definitions: { sigma: "k * p * w * x" },
      enthalpy: "2 * sigma / (q + 1e-200) - x * (w + p) / (1 - 2 * w * x)",
      variables: { w: { rate: "e - 3 * w" } },
    },
    observables: ["mass", "radius"],
    centre: ({ e }) => ({ w: e / 3 }),
    surface: ([place]) => matchVacuum(place),
  };
  const [mine, theirs] = [own, anisotropy("horvat", 1)].map((theory) =>
    stellarFamily(withTheory(modelEos("sly"), theory)),
  );
  expectClose(mine.maximumMass, theirs.maximumMass, 1e-5);
});

it.each([
  [{ mass: [1.4], unstable: true }, /--unstable would have no effect, since it extends/],
  [{ centralPressure: [100], unstable: true }, /--unstable would have no effect, since it extends/],
  [{ chirpMass: 1.2, frequency: 100 }, /do not spin/],
])("an option that would do nothing is refused: %j", (options, message) => {
  expect(() => starsOf("sly", undefined, options)).toThrow(message);
  expect(() => starsOf("sly", undefined, options)).toThrow(IdleOption);
});

it("nothing falls back to the ordinary star", () => {
  const eos = withTheory(modelEos("sly"), anisotropy("horvat", 1));
  for (const attempt of [
    () => rotatingStar(eos, { mass: 1.4, frequency: 100 }),
    () => stellarModes(eos, { mass: 1.4 }),
    () => collapseStar(eos),
    () => staticStars(eos, { mass: [1.4], interior: true }),
    () => staticStars(eos, { frequency: 100 }),
    () => staticStars(eos, { observables: ["quadrupoleBar"] }),
    () => staticStars(eos, { observables: ["crustMass"] }),
  ])
    expect(attempt).toThrow(/Horvat anisotropy/);
});
