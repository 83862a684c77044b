import { describe, expect, it } from "vitest";
import { modelEos } from "../../../src/physics/eos/index.js";
import { stellarRates } from "../../../src/physics/stars/equations.js";
import {
  anisotropy,
  MassRadiusCurve,
  scalarTensor,
  theoryOf,
  twoFluids,
  withTheory,
} from "../../../src/physics/stars/index.js";
import { matchOrdinary, matchVacuum, ordinaryCentre, restMass } from "../../../src/physics/stars/theories/vacuum.js";
import { expectClose } from "../../support/index.js";

const TWINS = "hybrid:base=ms1,transitionPressure=28,energyDensityJump=270,soundSpeedSquared=1";
const VARIABLES = ["x", "w", "z", "a", "b", "baryons"];
const OBSERVABLES = ["mass", "radius", "baryonMass", "lambda", "k2", "inertiaBar"];

/** The equations of the ordinary kernel, and nothing else. */
const RELATIVITY = {
  name: "the ordinary equations",
  constants: {},
  equations: {
    definitions: {
      ordinary: ({ x, w, z, a, b, baryons, p, q }) => stellarRates({ x, w, z, a, b, baryons }, { p, q }),
    },
    variables: Object.fromEntries(VARIABLES.map((name) => [name, { rate: `ordinary.${name}` }])),
  },
  observables: OBSERVABLES,
  centre: ({ p, q }) => ordinaryCentre(p, q),
  surface: ([place], matter) => ({ ...matchOrdinary(place), baryonMass: restMass(place.baryons, place.x, matter) }),
};

describe.each(["sly", TWINS, "bag:B=60"])("general relativity as a theory, with %s", (model) => {
  const tolerance = 1e-8;
  const eos = modelEos(model);

  it("has the ordinary stars and branches", () => {
    const [ordinary, stepped] = [eos, withTheory(eos, RELATIVITY)].map((each) => new MassRadiusCurve(each, tolerance));
    expect(stepped.branches).toHaveLength(ordinary.branches.length);
    for (const [k, { samples }] of ordinary.branches.entries())
      expectClose(stepped.branches[k].samples.at(-1).mass, samples.at(-1).mass, tolerance, "the maximum mass");
    const selection = ordinary.byCentralPressure([5, 27, 29, 100, 400]);
    const [wanted, found] = [ordinary, stepped].map((curve) => curve.solve(selection, OBSERVABLES));
    for (const key of OBSERVABLES)
      for (const [i, value] of wanted[key].entries())
        expectClose(found[key][i], value, found.error[i] + wanted.error[i], key);
  });

  it("has their tangents, even just above a transition", () => {
    const centres = [5, 28 * (1 + 1e-7), 29, 400].map((pressure) => eos.enthalpyAtPressure(pressure));
    const stepped = withTheory(eos, RELATIVITY);
    // The ordinary kernel promises a slope only to a tenth of itself, so it is given a fine mesh.
    const wanted = theoryOf(eos).sample(eos, centres, 1e-10, 1e-10);
    const found = theoryOf(stepped).sample(stepped, centres, tolerance, 0);
    for (const key of ["massSlope", "radiusSlope"])
      for (const [i, star] of wanted.entries()) expect(found[i][key], key).toBeCloseTo(star[key], 5);
  });
});

it.each([
  [{ w: { rate: "e - 3 * w" } }, /either an enthalpy or the variable x/],
  [{ ...RELATIVITY.equations.variables, a: { rate: "ordinary.a", only: ["k2"] } }, /variable a is left out/],
])("equations that lack something are refused", (variables, message) => {
  const theory = { ...RELATIVITY, equations: { ...RELATIVITY.equations, variables } };
  expect(() => new MassRadiusCurve(withTheory(modelEos("sly"), theory), 1e-5)).toThrow(message);
});

describe.each([
  anisotropy("bowers-liang", 2),
  scalarTensor(-6),
  twoFluids({ dark: modelEos("fermion-gas:mass=1000"), centralPressure: 50 }),
  twoFluids({ dark: modelEos("fermion-gas:mass=30"), fraction: 0.1 }),
])("with $name", (definition) => {
  it("the tangent is the slope between two neighbours", () => {
    const eos = withTheory(modelEos(TWINS), definition);
    const [h, step] = [eos.enthalpyAtPressure(100), 1e-3];
    const [below, star, above] = theoryOf(eos).sample(eos, [h * Math.exp(-step), h, h * Math.exp(step)], 1e-9, 0);
    for (const key of ["mass", "radius"])
      expect(star[`${key}Slope`], key).toBeCloseTo(Math.log(above[key] / below[key]) / (2 * step), 4);
  });

  it("a star does not depend on those beside it", () => {
    const eos = withTheory(modelEos("sly"), definition);
    const centres = Array.from({ length: 41 }, (_, i) => 0.1 + 0.01 * i);
    const solve = (enthalpies) => theoryOf(eos).solve(eos, enthalpies, { observables: ["radius"], tolerance: 1e-4 });
    const [together] = solve(centres).observables;
    for (const i of [0, 13, 31, 40]) expect(solve([centres[i]]).observables[0][0]).toBe(together[i]);
  });
});

const withSigma = (sigma, constants = { k: 2 }) => ({
  name: "mine",
  constants,
  equations: {
    definitions: { sigma },
    enthalpy: "2 * sigma / q - x * (w + p) / (1 - 2 * w * x)",
    variables: { w: { rate: "e - 3 * w" } },
  },
  observables: ["mass", "radius"],
  centre: ({ e }) => ({ w: e / 3 }),
  surface: ([place]) => matchVacuum(place),
});

it.each([
  ["k * p * w * x * sqrt(max(0, 1 - 0.05 / e))", "e > 0.05 ? k * p * w * x * sqrt(1 - 0.05 / e) : 0"],
  ["k * p * w * x * (w * x - 0.1)^k;", "k * p * w * x * (w * x - 0.1)^2"],
])("a theory with %s has the stars of its plainer form", (...forms) => {
  const [one, other] = forms.map((sigma) => new MassRadiusCurve(withTheory(modelEos("sly"), withSigma(sigma)), 1e-6));
  const radiusOf = (curve) => curve.solve(curve.byMass([1.4]), ["radius"]).radius[0];
  expect(radiusOf(one) / radiusOf(other)).toBeCloseTo(1, 6);
});

it.each([
  ["x * p", { x: 2 }, /constant x .* name/],
  ["k * p", { k: Number.NaN }, /constant k .* finite/],
  ["k * (p", { k: 1 }, /in the definition of sigma: "\)" is missing/],
])("a theory with %s and %o is refused", (sigma, constants, message) => {
  expect(() => new MassRadiusCurve(withTheory(modelEos("sly"), withSigma(sigma, constants)), 1e-5)).toThrow(message);
});
