/** The spectral expansions of Lindblom (2010, 2018) and Lindblom & Indik (2014), above known matter. */
import type { Eos } from "../eos.js";
import { type Law, NODES } from "../panel.js";
import { requireLength, requireWithin } from "./checks.js";
import { beginExpansion, LAL_RANGE, MATCHING, type Matching, reachLalEnd, withMatching } from "./matching.js";
import { defineModel } from "./model.js";

/** exp(Σ cₖ xᵏ), after checking the coefficients. */
function expansion(name: string, coefficients: readonly number[]): (x: number) => number {
  requireLength(name, coefficients, 1, 20);
  for (const value of coefficients) requireWithin(name, value, -100, 100);
  return (x) => {
    let sum = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * x + coefficients[k];
    return Math.exp(sum);
  };
}

const work = new Float64Array(NODES);

interface SpectralParameters extends Matching {
  readonly gammas: readonly number[];
  /** It goes on as far as LALSimulation's table, which no stable star needs. */
  readonly whole?: boolean | undefined;
}

/** ln Γ = Σ γₖ [ln(p/p₀)]ᵏ (Lindblom 2010). */
export function spectral(parameters: SpectralParameters): Eos {
  const gamma = expansion("gammas", parameters.gammas);
  const builder = beginExpansion(parameters);
  if (parameters.whole) reachLalEnd(builder);
  const law: Law = (panel) => {
    const { u, h, q, start } = panel;
    // d ln n = d ln p/Γ and dμ = dp/n, with n and μ relative to the first node.
    for (let i = 0; i < NODES; i++) work[i] = 1 / gamma(u[i]);
    panel.integrate(work);
    for (let i = 0; i < NODES; i++) h[i] = (start.p / start.q) * Math.exp(u[i] - u[0] - work[i]);
    panel.integrate(h);
    for (let i = 0; i < NODES; i++) {
      q[i] = start.q * Math.exp(work[i]) * (1 + h[i]);
      h[i] = Math.log1p(h[i]);
    }
  };
  builder.follow(law, 0, LAL_RANGE, 0.3);
  return builder.finish(withMatching(`spectral:gammas=${parameters.gammas.join("/")}`, parameters));
}

/** ln Γ = Σ γₖ [ln(h/h₀)]ᵏ (Lindblom & Indik 2014, appendix). It ends soon after the enthalpy `upTo`. */
export function spectralInEnthalpy(
  parameters: { readonly gammas: readonly number[] } & Matching,
  upTo = Number.POSITIVE_INFINITY,
): Eos {
  const gamma = expansion("gammas", parameters.gammas);
  const builder = beginExpansion(parameters);
  builder.enthalpyLimit = Math.min(builder.enthalpyLimit, upTo);
  const law: Law = (panel) => {
    const { h, p, q } = panel.start;
    // The ratio s = p/(ε + p) obeys d(s e^h)/dh = (1 − 1/Γ)e^h, and d ln p/dh = 1/s.
    for (let i = 0; i < NODES; i++) {
      panel.h[i] = h * Math.expm1(panel.u[i] - panel.u[0]);
      work[i] = (1 - 1 / gamma(panel.u[i])) * Math.exp(panel.h[i]) * (h + panel.h[i]);
    }
    panel.integrate(work);
    for (let i = 0; i < NODES; i++) {
      work[i] = (p / q + work[i]) * Math.exp(-panel.h[i]);
      panel.q[i] = work[i] > 0 ? (h + panel.h[i]) / work[i] : Number.NaN;
    }
    panel.integrate(panel.q);
    for (let i = 0; i < NODES; i++) panel.q[i] = (p * Math.exp(panel.q[i])) / work[i];
  };
  builder.follow(law, 0, Number.POSITIVE_INFINITY, 0.2);
  return builder.finish(withMatching(`spectral-enthalpy:gammas=${parameters.gammas.join("/")}`, parameters));
}

export interface CausalParameters extends Matching {
  readonly upsilons: readonly number[];
  /** Whether x is ln(h/h₀), the default, or ln(p/p₀). */
  readonly variable?: "enthalpy" | "pressure" | undefined;
}

/** ln(1/c_s² − 1) = Σ υₖ xᵏ, which is causal for any coefficients (Lindblom 2018). */
export function causalSpectral(parameters: CausalParameters): Eos {
  const upsilon = expansion("upsilons", parameters.upsilons);
  const builder = beginExpansion(parameters);
  // With Υ = 1/c_s² − 1, d(ε + p) = (2 + Υ)dp.
  const inEnthalpy: Law = (panel) => {
    const { h, q } = panel.start;
    for (let i = 0; i < NODES; i++) {
      panel.h[i] = h * Math.expm1(panel.u[i] - panel.u[0]);
      panel.q[i] = (2 + upsilon(panel.u[i])) * (h + panel.h[i]);
    }
    panel.integrate(panel.q);
    for (let i = 0; i < NODES; i++) panel.q[i] = q * Math.exp(panel.q[i]);
  };
  const inPressure: Law = (panel) => {
    const { p, q } = panel.start;
    for (let i = 0; i < NODES; i++) {
      work[i] = p * Math.exp(panel.u[i] - panel.u[0]);
      panel.q[i] = (2 + upsilon(panel.u[i])) * work[i];
    }
    panel.integrate(panel.q);
    for (let i = 0; i < NODES; i++) {
      panel.q[i] += q;
      panel.h[i] = work[i] / panel.q[i];
    }
    panel.integrate(panel.h);
  };
  const variable = parameters.variable ?? "enthalpy";
  builder.follow(variable === "enthalpy" ? inEnthalpy : inPressure, 0, Number.POSITIVE_INFINITY, 0.2);
  builder.markCausality(false);
  return builder.finish(
    withMatching(`spectral-causal:upsilons=${parameters.upsilons.join("/")},variable=${variable}`, parameters),
  );
}

export const SPECTRAL_MODEL = defineModel({
  name: "spectral",
  summary: "ln Γ as a polynomial in ln p (Lindblom 2010), with LALSimulation's conventions",
  example: "spectral:gammas=0.8651/0.1548/-0.0151/-0.0002",
  required: { gammas: "list" },
  optional: { ...MATCHING, whole: "boolean" },
  build: spectral,
});

export const SPECTRAL_ENTHALPY_MODEL = defineModel({
  name: "spectral-enthalpy",
  summary: "ln Γ as a polynomial in ln h (Lindblom & Indik 2014)",
  example: "spectral-enthalpy:gammas=1/0.1/-0.04",
  required: { gammas: "list" },
  optional: MATCHING,
  build: spectralInEnthalpy,
});

export const SPECTRAL_CAUSAL_MODEL = defineModel({
  name: "spectral-causal",
  summary: "ln(1/c_s² − 1) as a polynomial in ln h or ln p (Lindblom 2018)",
  example: "spectral-causal:upsilons=4.3/-1.8/0.1",
  required: { upsilons: "list" },
  optional: { ...MATCHING, variable: ["enthalpy", "pressure"] },
  build: causalSpectral,
});
