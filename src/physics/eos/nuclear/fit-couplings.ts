/** The couplings of a mean field that give some saturation parameters. */
import { InputError } from "../../../core/errors.js";
import { SmallNewton } from "../../../numerics/small-newton.js";
import { MeanFieldNucleons } from "./mean-field-nucleons.js";
import type { Couplings } from "./mesons.js";
import { expandAbout, saturationDensity } from "./saturation.js";

export const FITTED_KEYS = ["nSat", "eSat", "kSat", "effectiveMass", "eSym", "lSym"] as const;
export type SaturationTargets = Readonly<Record<(typeof FITTED_KEYS)[number], number>>;

/** The least part of the way from the base's parameters that is gone at once. */
const SHORTEST_STEP = 1 / 64;

/** Six of the couplings, from six unknowns that are 0 for the base. */
function vary(base: Couplings, x: Float64Array): Couplings {
  // 1/g_ρ² enters the symmetry energy linearly.
  const shared = {
    gSigma: base.gSigma * (1 + x[0]),
    gOmega: base.gOmega * (1 + x[1]),
    gRho: base.gRho / Math.sqrt(1 + x[2]),
  };
  if (base.cSigma === 0)
    return {
      ...base,
      ...shared,
      kappa: base.kappa + 5 * x[3],
      lambda: base.lambda + 0.05 * x[4],
      lambdaV: base.lambdaV + 0.05 * x[5],
    };
  const bSigma = base.bSigma * (1 + x[3]) * Math.exp(x[4]);
  const cSigma = base.cSigma * Math.exp(x[4]);
  const shape = ({ bSigma: b, cSigma: c }: Pick<Couplings, "bSigma" | "cSigma">): number =>
    (1 + b * (1 + base.dSigma) ** 2) / (1 + c * (1 + base.dSigma) ** 2);
  return {
    ...base,
    ...shared,
    bSigma,
    cSigma,
    aSigma: (base.aSigma * shape(base)) / shape({ bSigma, cSigma }),
    aRho: base.aRho + x[5],
  };
}

/** The three couplings are fitted, with κ, λ and Λ_v, or else with the density dependence of g_σ and g_ρ. The other parameters stay the base's. */
export function fitCouplings(base: Couplings, given: Partial<SaturationTargets>): Couplings {
  const nucleons = new MeanFieldNucleons(base);
  const own = expandAbout(nucleons, saturationDensity(nucleons));
  let part = 0;
  const wanted = (key: keyof SaturationTargets): number => own[key] + part * ((given[key] ?? own[key]) - own[key]);
  const newton = new SmallNewton(new Float64Array(6), (x, into) => {
    const found = expandAbout(new MeanFieldNucleons(vary(base, x)), wanted("nSat"));
    into[0] = found.slope / 1000;
    into[1] = (found.eSat - wanted("eSat")) / 300;
    into[2] = (found.kSat - wanted("kSat")) / 5000;
    into[3] = found.effectiveMass - wanted("effectiveMass");
    into[4] = (found.eSym - wanted("eSym")) / 30;
    into[5] = (found.lSym - wanted("lSym")) / 100;
  });
  for (let reached = 0, step = 1; reached < 1; ) {
    part = Math.min(reached + step, 1);
    if (newton.solve(part < 1 ? 1e-5 : 1e-9)) reached = part;
    else if (step > SHORTEST_STEP) step /= 2;
    else
      throw new InputError(
        "no real couplings of this form give these saturation parameters. Raise lSym, or keep closer to those of the base.",
      );
  }
  return vary(base, newton.x);
}
