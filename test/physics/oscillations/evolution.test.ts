import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { KILOPARSEC_KM, LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../../src/core/units.js";
import { formula, load, Workspace } from "../../../src/numerics/compiler/index.js";
import { maxAbs } from "../../../src/numerics/dense.js";
import { rungeKutta } from "../../../src/numerics/runge-kutta.js";
import { Sphere } from "../../../src/numerics/spectral/sphere.js";
import { modelEos } from "../../../src/physics/eos/index.js";
import { surfaceRate } from "../../../src/physics/oscillations/evolution/equations.js";
import { oscillate, stellarModes } from "../../../src/physics/oscillations/index.js";
import { expectClose, expectRefusal, hartle, hartleJson, ROOT, scratch } from "../../support/index.js";

const POLYTROPE = "polytrope:K=100,gamma=2";
const eos = modelEos(POLYTROPE);
const centralEnthalpy = 0.227823853;
const named = ({ modes }) => Object.fromEntries(modes.map(({ name, frequency }) => [name, frequency]));

describe("a ringing star", () => {
  const linear = stellarModes(eos, { centralEnthalpy });

  it("has errors that cover the distance to the linear modes", () => {
    const { modes } = oscillate(eos, { centralEnthalpy, spherical: true, duration: 10, resolution: 12 });
    for (const [k, { frequency, error }] of modes.entries()) {
      expect(Math.abs(frequency - linear.radial[k])).toBeLessThan(error);
      expect(error).toBeLessThan(0.01 * frequency);
    }
    expect(modes).toHaveLength(2);
  });

  it("stays in equilibrium unless it is kicked", () => {
    const { series, modes } = oscillate(eos, {
      centralEnthalpy,
      frequency: 487,
      amplitude: 0,
      duration: 1,
      resolution: 12,
    });
    expect(Math.max(maxAbs(series.centralEnthalpy), maxAbs(series.surface20))).toBeLessThan(1e-12);
    expect(modes).toEqual([]);
  });

  it("has the linear frequencies at rest", () => {
    const run = oscillate(eos, { centralEnthalpy, duration: 5 });
    expectClose(named(run).F, linear.radial[0], 1e-3);
    expectClose(named(run).H1, linear.radial[1], 1e-3);
    // Conformal flatness raises it by half a percent.
    expectClose(named(run).f0, 1.005 * linear.quadrupole[0].frequency, 1e-3);
    expect(run.massDrift).toBeLessThan(1e-7);
    const frozen = named(oscillate(eos, { centralEnthalpy, duration: 3, cowling: true, azimuthal: 2 }));
    for (const name of ["f0", "f2", "f-2"]) expectClose(frozen[name], linear.cowling[0], 5e-4);
  });

  it("sends the waves of its quadrupole moment, if it is light", () => {
    const { series, star, modes } = oscillate(eos, {
      centralEnthalpy: 0.002,
      duration: 40,
      inclination: 90,
      distance: 1,
      resolution: 12,
    });
    // For n = 1, ∫ρr² is (1 − 6/π²) MR², and h₊ is the second derivative of ∫ρ(z² − y²) = ∫ρr²P₂ over the distance.
    const moment = ((1 - 6 / Math.PI ** 2) * star.mass * SOLAR_MASS_KM * star.radius ** 2) / Math.sqrt(5);
    const omega = (2 * Math.PI * named({ modes }).f0) / LIGHT_KM_PER_SECOND;
    const overlap = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    expectClose(
      (overlap(series.plus, series.moment20) / overlap(series.moment20, series.moment20)) * KILOPARSEC_KM,
      -moment * omega ** 2,
      0.03,
    );
  });

  it("of real matter is fitted, and rings as the matter itself does", () => {
    const run = oscillate(modelEos("sly"), { centralEnthalpy: 0.24, duration: 2, spherical: true });
    expectClose(
      named(run).F,
      stellarModes(modelEos("sly"), { centralEnthalpy: 0.24 }).radial[0] * (1 + run.fitErrors.F),
      2e-3,
    );
    expect(maxAbs([run.fitErrors.F, run.fitErrors.mass, run.fitErrors.f])).toBeLessThan(2e-3);
  });
});

describe("the surface of an ellipsoid that turns about y", () => {
  const errorOf = (polar, steps) => {
    const sphere = new Sphere(polar, 2 * polar, false);
    const { sines, cosines, phis } = sphere;
    const exact = (t) =>
      sines.map((sine, a) => {
        const x = sine * Math.cos(phis[a]);
        const y = sine * Math.sin(phis[a]);
        const z = cosines[a];
        return 1 / Math.hypot((x * Math.cos(t) - z * Math.sin(t)) / 2, y / 1.5, x * Math.sin(t) + z * Math.cos(t));
      });
    const work = new Workspace(8 * sphere.size);
    const { R, theta, phi, south, east, rate } = work.arrays(sphere.size, "R", "theta", "phi", "south", "east", "rate");
    south.set(phis.map(Math.cos));
    east.set(phis.map((angle, a) => -cosines[a] * Math.sin(angle)));
    const velocity = [0, formula`${R} * ${south}`, formula`${R} * ${east}`];
    const law = work.kernel([{ stores: [[rate, surfaceRate(load(R), load(theta), load(phi), velocity)]] }]);
    const rates = (_, radius, out) => {
      R.set(radius);
      theta.set(sphere.thetaDerivative(radius, 1));
      phi.set(sphere.phiDerivative(radius));
      law(0, sphere.size);
      out.set(sphere.fromHarmonics(sphere.toHarmonics(rate, 3, 1), 3, 1));
    };
    const radius = sphere.fromHarmonics(sphere.toHarmonics(exact(0), 3, 1), 3, 1);
    const step = rungeKutta(sphere.size);
    for (let k = 0; k < steps; k++) step(rates, radius, k / steps, (k + 1) / steps);
    return maxAbs(exact(1).map((r, a) => r - radius[a]));
  };

  it("converges spectrally in space", () => {
    const errors = [8, 16, 24].map((polar) => errorOf(polar, 200));
    expect(Math.min(errors[0] / errors[1], errors[1] / errors[2])).toBeGreaterThan(50);
  });

  it("and at fourth order in time", () => {
    expect(Math.log2(errorOf(40, 20) / errorOf(40, 40))).toBeCloseTo(4, 0);
  });
});

describe("hartle oscillate", () => {
  const cwd = scratch();
  const SHORT = ["oscillate", POLYTROPE, "--duration", "1", "--resolution", "10"];

  it("goes on from its checkpoints to the same bytes", () => {
    const whole = hartleJson([...SHORT, "--frequency", "300", "--run-dir", "run", "--out", "a.csv"], { cwd });
    for (const name of readdirSync(join(cwd, "run/chunks")).slice(17)) rmSync(join(cwd, "run/chunks", name));
    expect(hartleJson(["resume", "run", "--out", "b.csv"], { cwd })).toEqual(whole);
    expect(readFileSync(join(cwd, "b.csv"), "utf8")).toBe(readFileSync(join(cwd, "a.csv"), "utf8"));
  });

  it("resumes a stored run of format 1", () => {
    cpSync(join(ROOT, "test/samples/oscillate-run-v1"), join(cwd, "stored"), { recursive: true });
    expectClose(hartleJson(["resume", "stored"], { cwd }).frequencies.F, 2685.6, 5e-3);
    // Its matter may have changed since, so its checkpoints are set aside.
    expect(existsSync(join(cwd, "stored/earlier-1/chunks"))).toBe(true);
  });

  it("stops when an unstable star runs away, and keeps what it had", () => {
    const { status, stdout } = hartle(
      [
        ...SHORT,
        "--duration",
        "3",
        "--central-enthalpy",
        "0.6",
        "--spherical",
        "--amplitude",
        "0.01",
        "--out",
        "c.csv",
        "--json",
      ],
      { cwd },
    );
    expect([status, JSON.parse(stdout).stop]).toEqual([1, expect.stringMatching(/stopped at [\d.]+ ms, because/)]);
    const saved = readFileSync(join(cwd, "c.csv"), "utf8");
    expect(saved.split("\n").length).toBeGreaterThan(30);
    expect(saved).not.toMatch(/NaN|,,/);
  });

  it("refuses what it cannot evolve", () => {
    expectRefusal([...SHORT, "--azimuthal", "1"], /0 or 2/);
    expectRefusal([...SHORT, "--spherical", "--frequency", "100"], /cannot spin/);
    expectRefusal(["oscillate", "bag:B=60"], /dense at its surface/);
  });
});
