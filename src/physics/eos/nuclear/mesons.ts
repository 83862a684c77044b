/**
 * The mesons of a relativistic mean field. Each field is carried times its coupling to a nucleon, in MeV:
 * Φ = g_σ σ, W = g_ω ω, R = g_ρ ρ with the vertex τ₃/2, and F = g_ω φ. Their energy density is
 *
 *   V = Φ²/2C_σ + κΦ³/6 + λΦ⁴/24 − W²/2C_ω − ζW⁴/24 − R²/2C_ρ − ξR⁴/24 − R² f(Φ, W) − F²/2C_φ,
 *
 * with C = (g/m)², f = Λ_v W² + Σ aᵢσⁱ + Σ bⱼω²ʲ (Chen & Piekarewicz 2014; Steiner, Hempel & Fischer 2013).
 * Density-dependent couplings (Typel & Wolter 1999) make each C depend on n, and ∂V/∂n is the rearrangement term.
 */
import { HBAR_C } from "../../../core/units.js";

export const COUPLING_KEYS = [
  ...["gSigma", "gOmega", "gRho", "mSigma", "mOmega", "mRho", "neutronMass", "protonMass"],
  ...["kappa", "lambda", "zeta", "xi", "lambdaV"],
  ...["referenceDensity", "aSigma", "bSigma", "cSigma", "dSigma", "aOmega", "bOmega", "cOmega", "dOmega", "aRho"],
] as const;

/**
 * Masses and κ are in MeV. With x = n/`referenceDensity`, g_σ and g_ω are multiplied by a (1 + b(x + d)²)/(1 + c(x + d)²),
 * and g_ρ by exp(−a(x − 1)).
 */
export interface Couplings extends Readonly<Record<(typeof COUPLING_KEYS)[number], number>> {
  /** a₁, a₂, … and b₁, b₂, …, with σ and ω in fm⁻¹ and f in fm⁻². */
  readonly sigmaRho: readonly number[];
  readonly omegaRho: readonly number[];
}

const PHI_MASS = 1020;
export const PER_VOLUME = 1 / HBAR_C ** 3;

/** 1/C of one meson, and its first two derivatives in n. */
class Stiffness {
  value = 0.5;
  slope = 0;
  bend = 0;
  #bare = 0.5;

  setCoupling(mass: number, coupling: number): void {
    this.#bare = PER_VOLUME * (mass / coupling) ** 2;
  }

  /** For a coupling that is multiplied by a factor, whose logarithm has these derivatives in n. */
  #set(factor: number, logSlope: number, logBend: number): void {
    this.value = this.#bare / (factor * factor);
    this.slope = -2 * logSlope * this.value;
    this.bend = (4 * logSlope * logSlope - 2 * logBend) * this.value;
  }

  setRational(n: number, reference: number, a: number, b: number, c: number, d: number): void {
    const perReference = 1 / reference;
    const x = n * perReference + d;
    const above = 1 / (1 + b * x * x);
    const below = 1 / (1 + c * x * x);
    const rate = 2 * (b - c) * above * below * perReference;
    this.#set((a * below) / above, rate * x, rate * (1 - 2 * x * x * (b * above + c * below)) * perReference);
  }

  setExponential(n: number, reference: number, a: number): void {
    this.#set(Math.exp(-a * (n / reference - 1)), -a / reference, 0);
  }
}

/** V and its derivatives in MeV and fm. It is moved to a density and to some fields, and then read. */
export class Mesons {
  value = 0;
  perScalar = 0;
  perVector = 0;
  perIsovector = 0;
  /** The second derivatives. That in Φ and W vanishes. */
  scalarScalar = 0;
  vectorVector = 0;
  isovectorIsovector = 0;
  scalarIsovector = 0;
  vectorIsovector = 0;
  rearrangement = 0;
  readonly sigma = new Stiffness();
  readonly omega = new Stiffness();
  readonly rho = new Stiffness();
  /** C_ω/C_φ */
  #strangeRatio = 0.5;
  #dependsOnDensity = false;
  readonly #couplings: Couplings;

  constructor(couplings: Couplings) {
    this.#couplings = couplings;
    this.readCouplings();
  }

  /** A fit calls this whenever it has changed them. */
  readCouplings(): void {
    const c = this.#couplings;
    this.sigma.setCoupling(c.mSigma, c.gSigma);
    this.omega.setCoupling(c.mOmega, c.gOmega);
    this.rho.setCoupling(c.mRho, c.gRho);
    this.#strangeRatio = (PHI_MASS / c.mOmega) ** 2;
    this.#dependsOnDensity = c.bSigma !== c.cSigma || c.bOmega !== c.cOmega || c.aRho !== 0;
    this.#setStiffnesses(c.referenceDensity);
  }

  /** 1/C_φ */
  get strangeStiffness(): number {
    return this.#strangeRatio * this.omega.value;
  }

  #setStiffnesses(n: number): void {
    const c = this.#couplings;
    this.sigma.setRational(n, c.referenceDensity, c.aSigma, c.bSigma, c.cSigma, c.dSigma);
    this.omega.setRational(n, c.referenceDensity, c.aOmega, c.bOmega, c.cOmega, c.dOmega);
    this.rho.setExponential(n, c.referenceDensity, c.aRho);
  }

  setDensity(n: number): void {
    if (this.#dependsOnDensity) this.#setStiffnesses(n);
  }

  setFields(scalar: number, vector: number, isovector: number, strange: number): void {
    const { kappa, lambda, zeta, xi, lambdaV, sigmaRho, omegaRho, gSigma, gOmega } = this.#couplings;
    const { sigma, omega, rho } = this;
    const s2 = scalar * scalar;
    const w2 = vector * vector;
    const r2 = isovector * isovector;
    let f = lambdaV * w2;
    let fScalar = 0;
    let fScalar2 = 0;
    let fVector = 2 * lambdaV * vector;
    let fVector2 = 2 * lambdaV;
    for (let i = 1, power = HBAR_C ** 2; i <= sigmaRho.length && scalar !== 0; i++) {
      power *= scalar / (gSigma * HBAR_C);
      f += sigmaRho[i - 1] * power;
      fScalar += (i * sigmaRho[i - 1] * power) / scalar;
      fScalar2 += (i * (i - 1) * sigmaRho[i - 1] * power) / s2;
    }
    for (let j = 2, power = HBAR_C ** 2; j <= 2 * omegaRho.length && vector !== 0; j += 2) {
      power *= w2 / (gOmega * HBAR_C) ** 2;
      f += omegaRho[j / 2 - 1] * power;
      fVector += (j * omegaRho[j / 2 - 1] * power) / vector;
      fVector2 += (j * (j - 1) * omegaRho[j / 2 - 1] * power) / w2;
    }
    const strangeShare = strange * strange * this.#strangeRatio;
    this.value =
      0.5 * (sigma.value * s2 - omega.value * (w2 + strangeShare) - rho.value * r2) +
      PER_VOLUME * ((kappa * scalar * s2) / 6 + (lambda * s2 * s2 - zeta * w2 * w2 - xi * r2 * r2) / 24 - r2 * f);
    this.rearrangement = 0.5 * (sigma.slope * s2 - omega.slope * (w2 + strangeShare) - rho.slope * r2);
    this.perScalar = sigma.value * scalar + PER_VOLUME * (s2 * (kappa / 2 + (lambda * scalar) / 6) - r2 * fScalar);
    this.perVector = -omega.value * vector - PER_VOLUME * ((zeta * w2 * vector) / 6 + r2 * fVector);
    this.perIsovector = -isovector * (rho.value + PER_VOLUME * ((xi * r2) / 6 + 2 * f));
    this.scalarScalar = sigma.value + PER_VOLUME * (kappa * scalar + 0.5 * lambda * s2 - r2 * fScalar2);
    this.vectorVector = -omega.value - PER_VOLUME * (0.5 * zeta * w2 + r2 * fVector2);
    this.isovectorIsovector = -rho.value - PER_VOLUME * (0.5 * xi * r2 + 2 * f);
    this.scalarIsovector = -2 * PER_VOLUME * isovector * fScalar;
    this.vectorIsovector = -2 * PER_VOLUME * isovector * fVector;
  }
}
