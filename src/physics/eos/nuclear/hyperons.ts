/** The baryon octet in a mean field, in β-equilibrium. */
import { clamp } from "../../../core/numbers.js";
import { SmallNewton } from "../../../numerics/small-newton.js";
import type { Composition } from "../fractions.js";
import { leptonDensity, leptonPressure } from "../leptons.js";
import { BetaEquilibrium } from "./beta-equilibrium.js";
import { FermiGas } from "./fermi-gas.js";
import { type Baryon, listNucleons, MeanField } from "./mean-field.js";
import { MeanFieldNucleons } from "./mean-field-nucleons.js";
import { type Couplings, Mesons } from "./mesons.js";
import { describePhase, type Phase, speciesWithLeptons } from "./phase.js";
import { saturationDensity } from "./saturation.js";
import type { UniformMatter } from "./uniform-core.js";

/** The potential of each hyperon at rest in symmetric matter at saturation, in MeV. */
export type HyperonPotentials = Readonly<Record<"uLambda" | "uSigma" | "uXi", number>>;

/** The name, the mass in MeV, the charge, the isospin, the number of strange quarks, and which potential it has. */
const HYPERONS = [
  ["lambda", 1115.683, 0, 0, 1, "uLambda"],
  ["sigmaMinus", 1197.45, -1, -1, 1, "uSigma"],
  ["sigmaZero", 1192.642, 0, 0, 1, "uSigma"],
  ["sigmaPlus", 1189.37, 1, 1, 1, "uSigma"],
  ["xiMinus", 1321.71, -1, -0.5, 2, "uXi"],
  ["xiZero", 1314.86, 0, 0.5, 2, "uXi"],
] as const;

/** The vector couplings count the quarks, as SU(6) has it. The scalar ones follow from the potentials. */
export function listOctet(couplings: Couplings, potentials: HyperonPotentials): Baryon[] {
  const nucleons = new MeanFieldNucleons(couplings);
  nucleons.setDensity(saturationDensity(nucleons));
  nucleons.setAsymmetry(0);
  const { fields, mesons } = nucleons.field;
  const hyperons = HYPERONS.map(([name, mass, charge, isospin, strangeQuarks, key]): Baryon => {
    const vector = 1 - strangeQuarks / 3;
    const scalar = (vector * fields.vector + mesons.rearrangement - potentials[key]) / fields.scalar;
    return { name, mass, charge, isospin, scalar, vector, strange: (-Math.SQRT2 * strangeQuarks) / 3 };
  });
  return [...listNucleons(couplings), ...hyperons];
}

/** In MeV: the unit of the unknowns. */
const UNIT = 500;
const TOLERANCE = 3e-14;
/** In fm⁻³: where the solution starts from, below any hyperon. */
const START = 0.16;
/** The most that the density changes from one solution to the next. */
const LARGEST_RATIO = 1.25;

/** Its variable is the baryon density. */
export class OctetPhase implements Phase {
  readonly species: readonly string[];
  readonly usual = 0.3;
  readonly limits = [0.03, 3] as const;
  potential = 0;
  density = START;
  pressure = 0;
  charge = 0;
  leptonPotential = 0;
  failure: string | undefined;
  readonly #couplings: Couplings;
  readonly #baryons: readonly Baryon[];
  readonly #mesons: Mesons;
  readonly #gas = new FermiGas();
  readonly #densities: Float64Array;
  /** Φ, W, R, F, the baryon potential without rearrangement, and the lepton potential. */
  readonly #newton: SmallNewton;
  /** Of those with the density. */
  readonly #trend = new Float64Array(6);
  readonly #before = new Float64Array(6);
  #wantedDensity = START;
  #wantedPotential: number | undefined;

  constructor(couplings: Couplings, baryons: readonly Baryon[]) {
    this.#couplings = couplings;
    this.#baryons = baryons;
    this.species = baryons.map(({ name }) => name);
    this.#mesons = new Mesons(couplings);
    this.#densities = new Float64Array(baryons.length);
    const nucleons = new MeanFieldNucleons(couplings);
    const { potential, leptonPotential } = new BetaEquilibrium(nucleons).moveTo(START);
    const { mesons } = nucleons.field;
    const { scalar, vector, isovector } = nucleons.field.fields;
    const guess = [scalar, vector, isovector, 0, potential - mesons.rearrangement, leptonPotential];
    this.#newton = new SmallNewton(
      guess.map((value) => value / UNIT),
      (x, into) => this.#residuals(x, into),
    );
  }

  #residuals(x: Float64Array, into: Float64Array): void {
    const scalar = UNIT * x[0];
    const vector = UNIT * x[1];
    const isovector = UNIT * x[2];
    const strange = UNIT * x[3];
    const leptons = UNIT * x[5];
    const mesons = this.#mesons;
    const n = this.#wantedDensity;
    mesons.setFields(scalar, vector, isovector, strange);
    into[0] = mesons.perScalar;
    into[1] = mesons.perVector;
    into[2] = mesons.perIsovector;
    into[3] = -mesons.strangeStiffness * strange;
    into[4] = -n;
    let charge = 0;
    let pressure = n * mesons.rearrangement - mesons.value;
    for (let i = 0; i < this.#baryons.length; i++) {
      const baryon = this.#baryons[i];
      const mass = baryon.mass - baryon.scalar * scalar;
      const energy =
        UNIT * x[4] -
        baryon.charge * leptons -
        baryon.vector * vector -
        baryon.isospin * isovector -
        baryon.strange * strange;
      this.#densities[i] = 0;
      if (mass <= 0) into[0] = Number.NaN;
      if (!(energy > mass)) continue;
      const gas = this.#gas.fillTo(energy, mass);
      const { density } = gas;
      this.#densities[i] = density;
      into[0] -= baryon.scalar * gas.scalarDensity;
      into[1] += baryon.vector * density;
      into[2] += baryon.isospin * density;
      into[3] += baryon.strange * density;
      into[4] += density;
      charge += baryon.charge * density;
      pressure += gas.pressure;
    }
    const wanted = this.#wantedPotential;
    into[5] = wanted === undefined ? charge - leptonDensity(leptons) : (n * (leptons - wanted)) / UNIT;
    // Rounding in the densities does not shrink with them.
    for (let k = 0; k < 6; k++) into[k] /= n + 0.5;
    this.charge = charge;
    this.pressure = pressure;
    this.leptonPotential = leptons;
    this.potential = UNIT * x[4] + mesons.rearrangement;
  }

  #stepTo(n: number): boolean {
    const { x } = this.#newton;
    const change = n - this.density;
    this.#before.set(x);
    for (let k = 0; k < 6; k++) x[k] += this.#trend[k] * change;
    this.#wantedDensity = n;
    this.#mesons.setDensity(n);
    if (!this.#newton.solve(TOLERANCE)) {
      x.set(this.#before);
      if (!this.#newton.solve(TOLERANCE)) return false;
    }
    const isClean = Math.abs(change) > 1e-7 * n && this.#wantedPotential === undefined;
    for (let k = 0; k < 6 && isClean; k++) this.#trend[k] = (x[k] - this.#before[k]) / change;
    this.density = n;
    return true;
  }

  /** Without a lepton potential, it is the one that makes the matter neutral. */
  moveTo(n: number, leptonPotential?: number): this {
    this.#wantedPotential = leptonPotential;
    for (let next = 0; next !== n; ) {
      next = clamp(n, this.density / LARGEST_RATIO, this.density * LARGEST_RATIO);
      if (this.#stepTo(next)) continue;
      const isMassless = UNIT * this.#newton.x[0] > 0.9 * this.#baryons[1].mass;
      this.failure = isMassless ? "reaches an effective mass of zero" : undefined;
      this.potential = this.pressure = this.charge = Number.NaN;
      break;
    }
    return this;
  }

  fractions(): number[] {
    return Array.from(this.#densities, (each) => each / this.density);
  }

  squeeze(): (factor: number) => number {
    const field = new MeanField(this.#couplings, this.#baryons);
    return (factor) => {
      field.densities.set(this.#densities.map((each) => factor * each));
      field.solve();
      return field.pressure;
    };
  }
}

export class NeutralOctet implements UniformMatter {
  readonly species: readonly string[];
  readonly #phase: OctetPhase;

  constructor(phase: OctetPhase) {
    this.#phase = phase;
    this.species = speciesWithLeptons(phase);
  }

  moveTo(n: number): this {
    this.#phase.moveTo(n);
    return this;
  }

  get potential(): number {
    return this.#phase.potential;
  }

  get leptonPotential(): number {
    return this.#phase.leptonPotential;
  }

  get density(): number {
    return this.#phase.density;
  }

  get pressure(): number {
    return this.#phase.pressure + leptonPressure(this.#phase.leptonPotential);
  }

  get failure(): string | undefined {
    return this.#phase.failure;
  }

  describe(): Composition {
    return describePhase(this.#phase, this.#phase.leptonPotential);
  }
}
