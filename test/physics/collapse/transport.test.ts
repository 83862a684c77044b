import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { computeNow } from "../../../src/core/batch.js";
import { HBAR_C } from "../../../src/core/units.js";
import { maxAbs } from "../../../src/numerics/dense.js";
import { Cells } from "../../../src/physics/collapse/cells.js";
import { corePlan } from "../../../src/physics/collapse/core-plan.js";
import { Flow } from "../../../src/physics/collapse/flow.js";
import { collapseCore, planCoreCollapse } from "../../../src/physics/collapse/index.js";
import { hotMatter } from "../../../src/physics/collapse/matter/hot.js";
import { pairOpacity, scatteringRates } from "../../../src/physics/collapse/neutrinos/electrons.js";
import { fermiIntegral, occupancy } from "../../../src/physics/collapse/neutrinos/fermi.js";
import { Redistribution } from "../../../src/physics/collapse/neutrinos/inelastic.js";
import { opacitiesOf, targetsOf } from "../../../src/physics/collapse/neutrinos/opacities.js";
import { Transport } from "../../../src/physics/collapse/neutrinos/transport.js";
import { energyGroups, STATES, WEAK } from "../../../src/physics/collapse/neutrinos/weak.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { expectClose, expectRefusal } from "../../support/index.js";
import { coarseHotTable } from "../../support/supernova.js";

const sum = (count, f) => Array.from({ length: count }, (_, k) => f(k)).reduce((a, b) => a + b);
const CORE = { neutrinos: "transport", coreMass: 4, coreDensity: 1e11, cells: 100, groups: 12 };

describe("the rates", () => {
  it("of scattering on a thin gas of electrons are those of the total cross section", () => {
    // σ = G²s/π for g_L = 1, and a third of that for g_R = 1. Positrons are as rare as exp(2μ/T) here.
    const [energy, T, potential] = [400, 1, 12];
    const fast = (hand) => sum(4000, (k) => 0.1 * scatteringRates(energy, 0.1 * (k + 0.5), T, potential)[hand]);
    const held = 2 * STATES * T ** 4 * fermiIntegral(3, potential / T);
    expectClose(fast(0), (8 / 3) * WEAK * energy * held, 0.04);
    expectClose(fast(1), (8 / 9) * WEAK * energy * held, 0.1);
  });

  it("of pairs add up to the emissivity of the total cross section, less a little blocking", () => {
    const T = 5;
    const emitted = sum(
      200,
      (k, e = 0.5 * (k + 0.5)) => 0.5 * STATES * e ** 3 * occupancy(e, 0, T) * pairOpacity(e, T, 0),
    );
    const exact =
      (WEAK * (0.27 ** 2 + 0.23 ** 2) * 4 * T ** 9 * fermiIntegral(3, 0) * fermiIntegral(4, 0)) /
      (9 * Math.PI ** 4 * HBAR_C ** 6);
    expect(emitted / exact).toBeGreaterThan(0.88);
    expect(emitted / exact).toBeLessThan(1);
  });

  it("of a thin gas of neutrons have the cross section 9.84e-44 cm² for each MeV² of the electron", () => {
    const state = { temperature: 2, baryonDensity: 1e-7, electronPotential: 0, neutrinoPotential: 0 };
    const mixture = { neutrons: 1, protons: 1e-20, alphas: 0, bound: 0, massNumber: 0, charge: 0 };
    const { electron, scattering } = opacitiesOf({ ...state, ...targetsOf({ ...state, ...mixture }) }, 30);
    expectClose(electron / 1e-7, 9.84e-18 * 31.293 ** 2, 0.01);
    expectClose(
      scattering / electron,
      (((1 + 5 * 1.27 ** 2) / 6) * 30 ** 2) / ((1 + 3 * 1.27 ** 2) * 31.293 ** 2),
      0.01,
    );
  });

  it("of electrons bring any spectrum to Fermi–Dirac, and keep its number", () => {
    const { energies, states } = energyGroups(12);
    const groups = Array.from(energies, (energy, g) => ({
      energy,
      states: states[g],
      N: Float64Array.of(g === 8 ? states[g] : 0),
    }));
    const exchange = new Redistribution(12);
    exchange.setTemperature(energies, 10);
    for (let step = 0; step < 3000; step++) exchange.apply(groups, 0, 1, new Float64Array(66).fill(1), 1);
    expectClose(
      sum(12, (g) => groups[g].N[0]),
      states[8],
      1e-12,
    );
    const potentials = groups.map(({ N, energy }, g) => energy + 10 * Math.log(N[0] / (states[g] - N[0])));
    for (const potential of potentials.slice(3, 11)) expectClose(potential, potentials[6], 1e-3);
  });
});

it("hot matter in a kernel has the values of its table, wherever a cell was before", () => {
  const matter = hotMatter(coarseHotTable());
  const evaluate = (cells, closure, [power, T, Y]) => {
    const rho = 10 ** power;
    const given = { rho, Y, K: matter.entropyOf(rho, T, Y), heat: 0, isAdiabatic: 1 };
    for (const [name, value] of Object.entries(given)) cells.fields[name].fill(value);
    closure.evaluate(0, 3);
    expectClose(closure.thermalStateAt(1).temperature, T, 1e-6);
    return ["p", "eps", "sound", "heat"].map((name) => cells.fields[name][1]);
  };
  const [one, other] = [0, 1].map(() => new Cells({ count: 4, core: 1, outer: 1 }));
  const closures = [one, other].map((cells) => matter.closureOn(cells));
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  // The fractions include those of the table's nodes, which lie in two boxes.
  const fractions = fc.oneof(between(0.1, 0.5), fc.constantFrom(...coarseHotTable().data.mesh.axes[2].values.slice(2)));
  const state = fc.tuple(between(-11, -3.5), between(2, 50), fractions);
  fc.assert(
    fc.property(state, state, (now, earlier) => {
      evaluate(other, closures[1], earlier);
      expect(evaluate(other, closures[1], now)).toEqual(evaluate(one, closures[0], now));
    }),
    { numRuns: 100 },
  );
});

describe("a core with transport", () => {
  it("traps its neutrinos at Fermi–Dirac, and names a cell whose step fails", () => {
    const plan = corePlan(coarseHotTable(), CORE);
    const flow = new Flow(plan);
    const transport = new Transport(flow, 12);
    const { fields, first } = flow.cells;
    expect(flow.fill(plan.profile) ?? flow.advance(3300, transport)).toBeUndefined();
    const { temperature, neutrinoPotential } = flow.closure.thermalStateAt(first + 2);
    expect(neutrinoPotential).toBeGreaterThan(100);
    for (const { N, states, energy } of transport.moments.groups.slice(3, 12))
      expect(N[first + 2] / (states * fields.psi6[first + 2])).toBeCloseTo(
        occupancy(energy, neutrinoPotential, temperature),
        1,
      );
    transport.moments.groups[3].N[first + 20] = Number.NaN;
    expect(flow.advance(3310, transport)).toMatch(/^cell \d+, at [\d.]+ km, has ρ = .*implicit exchange/);
  });

  it("bursts, forms a hole and goes dark, with its leptons accounted for", () => {
    const run = collapseCore(coarseHotTable(), { ...CORE, cells: 130, duration: 56, samples: 84, snapshotCount: 4 });
    const { series, spectra, peakLuminosity } = run;
    expect([run.stop, run.leptonDrift < 1e-10, run.horizonMass > 3.8]).toEqual([undefined, true, true]);
    expect([peakLuminosity > 2e53, peakLuminosity < 9e53]).toEqual([true, true]);
    expect(series.electronLuminosity.at(-1)).toBeLessThan(0.01 * peakLuminosity);
    expect(run.trappedLeptonFraction).toBeCloseTo(0.34, 1);
    // The spectrum at 28 ms adds up to the luminosity.
    const width = Math.log(spectra.energy[25] / spectra.energy[24]);
    expectClose(
      sum(12, (g) => spectra.electronSpectrum[24 + g] * spectra.energy[24 + g] * width),
      series.electronLuminosity[42],
      1e-9,
    );
    expect(maxAbs(series.massError.subarray(0, 40))).toBeLessThan(5e-4);
  });

  it("goes on from a checkpoint to the same bytes", () => {
    const plan = () => planCoreCollapse(coarseHotTable(), { ...CORE, duration: 2, samples: 2 });
    const whole = plan();
    const middle = whole.compute(1, 2, whole.compute(0, 1));
    expect(plan().compute(2, 3, middle)).toEqual(whole.compute(2, 3, middle));
    expect(computeNow(plan()).series.electronLuminosity[2]).toBeGreaterThan(1e51);
  });

  it("is refused before the run without hot matter", () => {
    expectRefusal(["collapse", "core", "apr4", "--neutrinos", "transport"], /apr4 is cold matter/);
    expectRefusal(["collapse", "core", "--cold", "--spectra", "spectra.csv"], /--neutrinos transport/);
    expect(() => collapseCore(modelEos("apr4"), CORE)).toThrow(/is cold matter/);
  });
});
