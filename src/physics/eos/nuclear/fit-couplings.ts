/** The couplings of a mean field that give some saturation parameters. */
import { InputError } from "../../../core/errors.js";
import { slopeAtZero } from "../../../numerics/derivatives.js";
import { SmallNewton } from "../../../numerics/small-newton.js";
import { MeanFieldNucleons } from "./mean-field-nucleons.js";
import { type Couplings, PER_VOLUME } from "./mesons.js";
import { expandAbout, STEP, saturationDensity, symmetryEnergyAt, symmetrySlope } from "./saturation.js";

export const FITTED_KEYS = ["nSat", "eSat", "kSat", "effectiveMass", "eSym", "lSym"] as const;
export type SaturationTargets = Readonly<Record<(typeof FITTED_KEYS)[number], number>>;

/** The least part of the way from the base's parameters that is gone at once. */
const SHORTEST_STEP = 1 / 64;

function noCouplings(): InputError {
  return new InputError(
    "no real couplings of this form give these saturation parameters. Raise lSym, or keep closer to those of the base.",
  );
}

/** Writes four of the couplings, from four unknowns that are 0 for the base. */
function vary(base: Couplings, x: Float64Array, into: Record<keyof Couplings, unknown>): void {
  into.gSigma = base.gSigma * (1 + x[0]);
  into.gOmega = base.gOmega * (1 + x[1]);
  if (base.cSigma === 0) {
    into.kappa = base.kappa + 5 * x[2];
    into.lambda = base.lambda + 0.05 * x[3];
    return;
  }
  const bSigma = base.bSigma * (1 + x[2]) * Math.exp(x[3]);
  const cSigma = base.cSigma * Math.exp(x[3]);
  const shape = (b: number, c: number): number => (1 + b * (1 + base.dSigma) ** 2) / (1 + c * (1 + base.dSigma) ** 2);
  into.aSigma = (base.aSigma * shape(base.bSigma, base.cSigma)) / shape(bSigma, cSigma);
  into.bSigma = bSigma;
  into.cSigma = cSigma;
}

/** g_σ and g_ω, with κ and λ or else the density dependence of g_σ. It follows them from the base's own parameters. */
function fitSymmetric(base: Couplings, own: SaturationTargets, targets: SaturationTargets): Couplings {
  const couplings = { ...base };
  const nucleons = new MeanFieldNucleons(couplings);
  let part = 0;
  const between = (from: number, to: number): number => from + part * (to - from);
  const newton = new SmallNewton([0, 0, 0, 0], (x, into) => {
    vary(base, x, couplings);
    nucleons.field.mesons.readCouplings();
    const found = expandAbout(nucleons, between(own.nSat, targets.nSat));
    into[0] = found.slope / 1000;
    into[1] = (found.eSat - between(own.eSat, targets.eSat)) / 300;
    into[2] = (found.kSat - between(own.kSat, targets.kSat)) / 5000;
    into[3] = found.effectiveMass - between(own.effectiveMass, targets.effectiveMass);
  });
  for (let reached = 0, step = 1; reached < 1; ) {
    part = Math.min(reached + step, 1);
    if (newton.solve(part < 1 ? 1e-5 : 1e-9)) reached = part;
    else if (step > SHORTEST_STEP) step /= 2;
    else throw noCouplings();
  }
  vary(base, newton.x, couplings);
  return couplings;
}

/** The symmetry energy is `rest` + n/8D, with D = −∂²V/∂R² = `ofRho` + `ofOthers`. The last grows by `perLambda` with Λ_v. */
type SymmetryTerms = Record<"rest" | "ofRho" | "ofOthers" | "perLambda", number>;

function symmetryTerms(nucleons: MeanFieldNucleons, n: number, x: number): SymmetryTerms {
  const energy = symmetryEnergyAt(nucleons, n, x);
  const { mesons, fields } = nucleons.field;
  const stiffness = -mesons.isovectorIsovector;
  return {
    rest: energy - (n * (1 + 3 * x)) / (8 * stiffness),
    ofRho: mesons.rho.value,
    ofOthers: stiffness - mesons.rho.value,
    perLambda: 2 * PER_VOLUME * fields.vector ** 2,
  };
}

/** g_ρ, with Λ_v or else with its density dependence. They leave symmetric matter as it is, so they follow in closed form. */
function fitAsymmetric(base: Couplings, { nSat, effectiveMass, eSym, lSym }: SaturationTargets): Couplings {
  const nucleons = new MeanFieldNucleons(base);
  // The fit may have followed a scalar field that is not reached from the vacuum.
  if (!(Math.abs(expandAbout(nucleons, nSat).effectiveMass - effectiveMass) < 1e-6)) throw noCouplings();
  const near = [-2, -1, 0, 1, 2].map((k) => symmetryTerms(nucleons, nSat, k * STEP));
  const slopeOf = (key: keyof SymmetryTerms): number => slopeAtZero((k) => near[k + 2][key], 1) / STEP;
  const { rest, ofRho, ofOthers, perLambda } = near[2];
  const stiffness = nSat / (8 * (eSym - rest));
  // What the two couplings must add to D, and to its slope in x.
  const wanted = stiffness - ofOthers;
  const wantedSlope = stiffness * (3 - (lSym - slopeOf("rest")) / (eSym - rest)) - slopeOf("ofOthers");
  let { lambdaV, aRho } = base;
  let factor: number;
  if (base.cSigma === 0) {
    const lambdaRate = slopeOf("perLambda") / perLambda;
    factor = (wantedSlope - lambdaRate * wanted) / (slopeOf("ofRho") - lambdaRate * ofRho);
    lambdaV += (wanted - factor * ofRho) / perLambda;
  } else {
    const ratio = nSat / base.referenceDensity;
    aRho = wantedSlope / (6 * ratio * wanted);
    factor = (wanted / ofRho) * Math.exp(2 * (base.aRho - aRho) * (ratio - 1));
  }
  if (!(stiffness > 0 && factor > 0 && Number.isFinite(factor))) throw noCouplings();
  return { ...base, gRho: base.gRho / Math.sqrt(factor), lambdaV, aRho };
}

/** The three couplings are fitted, with κ, λ and Λ_v, or else with the density dependence of g_σ and g_ρ. The other parameters stay the base's. */
export function fitCouplings(base: Couplings, given: Partial<SaturationTargets>): Couplings {
  const nucleons = new MeanFieldNucleons(base);
  const { nSat, eSat, kSat, effectiveMass, eSym } = expandAbout(nucleons, saturationDensity(nucleons));
  const own = { nSat, eSat, kSat, effectiveMass, eSym, lSym: given.lSym ?? symmetrySlope(nucleons, nSat) };
  const targets = { ...own, ...given };
  return fitAsymmetric(fitSymmetric(base, own, targets), targets);
}
