/** Polytropes and piecewise polytropes. */
import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { ATOMIC_MASS_UNIT, DYNE_PER_CM2, GRAM_PER_CM3, PER_SOLAR_MASS2 } from "../../../core/units.js";
import { EosBuilder, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { type Law, NODES } from "../panel.js";
import { requireLength, requireWithin } from "./checks.js";
import { defineModel } from "./model.js";
import { sharedMatter } from "./shared-matter.js";

/** Below this enthalpy a polytrope is replaced by a straight line. */
const SKIN = 1e-16;

/** In MeV/fm³, and so is its inverse. The equations of a star take powers of the density, which overflow far beyond these. */
const WIDEST_SCALE = 1e50;

/** The rest-mass density at the top of a builder, in MeV/fm³. */
function restMassDensity(builder: EosBuilder): number {
  return builder.top.q * Math.exp(-builder.top.h);
}

/** p = p₀(ρ/ρ₀)^Γ as a law in u = ln(ρ/ρ₀), with ε + p = ρe^h and d(e^h) = dp/ρ. */
function polytropicLaw(density: number, pressure: number, gamma: number): Law {
  return (panel) => {
    const specificEnthalpy = Math.exp(panel.start.h);
    const scale = (gamma * pressure * Math.exp((gamma - 1) * panel.u[0])) / (density * specificEnthalpy);
    for (let i = 0; i < NODES; i++) {
      const du = panel.u[i] - panel.u[0];
      const growth = scale * (gamma === 1 ? du : Math.expm1((gamma - 1) * du) / (gamma - 1));
      panel.h[i] = Math.log1p(growth);
      panel.q[i] = density * Math.exp(panel.u[i]) * specificEnthalpy * (1 + growth);
    }
  };
}

/** Continues with the exponent Γ up to a rest-mass density in MeV/fm³, or to the limit of a model. */
function followPolytrope(builder: EosBuilder, gamma: number, upTo = Number.POSITIVE_INFINITY): void {
  const density = restMassDensity(builder);
  builder.follow(polytropicLaw(density, builder.top.p, gamma), 0, Math.log(upTo / density), 0.25);
}

/** Starts with p = Kρ^Γ, in MeV/fm³, from the surface up to a rest-mass density. */
function startPolytrope(
  K: number,
  gamma: number,
  upTo = Number.POSITIVE_INFINITY,
  precision: MatterTolerance = {},
): EosBuilder {
  const builder = new EosBuilder({ pressure: 0, energyDensity: 0, chemicalPotential: ATOMIC_MASS_UNIT }).within(
    precision,
  );
  builder.densityLimit = Number.POSITIVE_INFINITY;
  const density = ((SKIN * (gamma - 1)) / (gamma * K)) ** (1 / (gamma - 1));
  const densest = Math.min(density * SKIN ** (-1 / (gamma - 1)), upTo);
  if (!(density < upTo && densest > 1 / WIDEST_SCALE && densest < WIDEST_SCALE)) {
    throw new InputError("K and gamma give densities that double precision cannot hold. Check the units of K.", {
      parameter: "K",
    });
  }
  builder.skin(SKIN, density);
  builder.follow(polytropicLaw(density, K * density ** gamma, gamma), 0, Math.log(upTo / density), 0.25);
  return builder;
}

/** p = Kρ^Γ and ε = ρ + p/(Γ − 1), with K in units of G = c = M☉ = 1. */
export function polytrope({ K, gamma }: { K: number; gamma: number }): Eos {
  requireWithin("K", K, 1e-100, 1e100);
  requireWithin("gamma", gamma, 1.25, 100);
  return startPolytrope(K * PER_SOLAR_MASS2 ** (1 - gamma), gamma).finish(`polytrope:K=${K},gamma=${gamma}`);
}

/** Any number of polytropic pieces, with p and ε continuous. */
export interface PolytropicPieces {
  /** p/c² = k0 ρ^Γ in the first piece, with p/c² and ρ in g/cm³. */
  readonly k0: number;
  readonly gammas: readonly number[];
  /** The rest-mass densities between the pieces, in g/cm³. */
  readonly breaks: readonly number[];
}

function followPieces(
  { k0, gammas, breaks }: PolytropicPieces,
  upTo = Number.POSITIVE_INFINITY,
  precision: MatterTolerance = {},
): EosBuilder {
  const ends = [...breaks, upTo].map((density) => density * GRAM_PER_CM3);
  const builder = startPolytrope(k0 * GRAM_PER_CM3 ** (1 - gammas[0]), gammas[0], ends[0], precision);
  builder.densityLimit = 1e4 * Math.max(builder.top.q, 100, ...ends.slice(0, -1));
  for (let i = 1; i < gammas.length; i++) followPolytrope(builder, gammas[i], ends[i]);
  return builder;
}

export function polytropicPieces(pieces: PolytropicPieces): Eos {
  const { k0, gammas, breaks } = pieces;
  requireWithin("k0", k0, 1e-100, 1e100);
  requireLength("gammas", gammas, 1, 100);
  requireLength("breaks", breaks, gammas.length - 1);
  for (const [i, gamma] of gammas.entries()) requireWithin("gamma", gamma, i === 0 ? 1.25 : 0.01, 100);
  for (const [i, density] of breaks.entries())
    requireWithin("a break", density, breaks[i - 1] ?? 1, 1e18, "g/cm³", "breaks");
  return followPieces(pieces).finish(`pieces:k0=${k0},gammas=${gammas.join("/")},breaks=${breaks.join("/")}`);
}

/** The SLy crust of Read et al. (2009), Table II. */
const SLY_CRUST: PolytropicPieces = {
  k0: 6.8011e-9,
  gammas: [1.58425, 1.28733, 0.62223, 1.35692],
  breaks: [2.44034e7, 3.78358e11, 2.6278e12],
};
const FIRST_CORE_BREAK = 10 ** 14.7 * GRAM_PER_CM3;
const SECOND_CORE_BREAK = 1e15 * GRAM_PER_CM3;

const readCrust = sharedMatter((precision) => followPieces(SLY_CRUST, 10 ** 14.7, precision).finish("the SLy crust"));

/** The three-piece core of Read et al. (2009) on their SLy crust. logP1 is log₁₀ of p(10^14.7 g/cm³) in dyn/cm². */
export function piecewisePolytrope(
  parameters: { logP1: number; gammas: readonly number[] } & MatterTolerance,
  name?: string,
): Eos {
  const { logP1, gammas } = parameters;
  requireWithin("logP1", logP1, 32, 37);
  requireLength("gammas", gammas, 3);
  for (const gamma of gammas) requireWithin("gamma", gamma, 0.01, 100);
  const slyCrust = readCrust(parameters);

  // The core begins where its first piece crosses the last piece of the crust.
  const crustPressure = slyCrust.pressure(slyCrust.maximumEnthalpy);
  const crustGamma = SLY_CRUST.gammas[3];
  const ratio = (crustPressure / (10 ** logP1 * DYNE_PER_CM2)) ** (1 / (gammas[0] - crustGamma));
  if (!(ratio <= 1 && ratio * 10 ** 14.7 >= SLY_CRUST.breaks[2])) {
    throw new InputError(
      `logP1 = ${short(logP1)} with a first gamma of ${short(gammas[0])} never meets the inner crust. ` +
        (10 ** logP1 * DYNE_PER_CM2 < crustPressure
          ? `Raise logP1 above ${short(Math.log10(crustPressure / DYNE_PER_CM2), 5)}.`
          : "Raise the first gamma, or lower logP1."),
      { parameter: "logP1" },
    );
  }
  const builder = EosBuilder.above(slyCrust, slyCrust.enthalpyAtPressure(crustPressure * ratio ** crustGamma)).within(
    parameters,
  );
  followPolytrope(builder, gammas[0], FIRST_CORE_BREAK);
  followPolytrope(builder, gammas[1], SECOND_CORE_BREAK);
  followPolytrope(builder, gammas[2]);
  return builder.finish(name ?? `piecewise:logP1=${logP1},gammas=${gammas.join("/")}`);
}

export const POLYTROPE_MODEL = defineModel({
  name: "polytrope",
  summary: "p = Kρ^Γ, with K in units of G = c = M☉ = 1",
  example: "polytrope:K=100,gamma=2",
  required: { K: "number", gamma: "number" },
  optional: {},
  build: polytrope,
});

export const PIECEWISE_MODEL = defineModel({
  name: "piecewise",
  summary: "three polytropes on the SLy crust (Read et al. 2009); p1 in dyn/cm²",
  example: "piecewise:logP1=34.384,gammas=3.005/2.988/2.851",
  required: { logP1: "number", gammas: "list" },
  optional: {},
  build: piecewisePolytrope,
});

export const PIECES_MODEL = defineModel({
  name: "pieces",
  summary: "any number of polytropes; p/c² = k0 ρ^Γ in the first, all in g/cm³",
  example: "pieces:k0=6.8e-9,gammas=1.58/1.3/3,breaks=2.4e7/2e14",
  required: { k0: "number", gammas: "list", breaks: "list" },
  optional: {},
  build: polytropicPieces,
});
