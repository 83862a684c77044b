/** Baryons of given densities in the meson fields that they make. */
import { clamp } from "../../../core/numbers.js";
import { FermiGas, fermiMomentum, type Gas } from "./fermi-gas.js";
import { type Couplings, Mesons } from "./mesons.js";

/** Its couplings are relative to those of a nucleon, and that to φ relative to the nucleon's to ω. */
export interface Baryon {
  readonly name: string;
  readonly mass: number;
  readonly charge: number;
  readonly isospin: number;
  readonly scalar: number;
  readonly vector: number;
  readonly strange: number;
}

export function listNucleons({ neutronMass, protonMass }: Couplings): Baryon[] {
  return [
    { name: "neutron", mass: neutronMass, charge: 0, isospin: -0.5, scalar: 1, vector: 1, strange: 0 },
    { name: "proton", mass: protonMass, charge: 1, isospin: 0.5, scalar: 1, vector: 1, strange: 0 },
  ];
}

const MOST_STEPS = 60;
/** In MeV. Newton's step after one this small would be below rounding. */
const LAST_STEP = 2e-6;
/** In MeV: no step of the scalar field is longer, so that it does not leap to a false vacuum. */
const LONGEST_STEP = 150;

/** One number for each of Φ, W and R. */
export class Fields {
  scalar = 0;
  vector = 0;
  isovector = 0;

  set(scalar: number, vector: number, isovector: number): void {
    this.scalar = scalar;
    this.vector = vector;
    this.isovector = isovector;
  }

  dot(other: Fields): number {
    return this.scalar * other.scalar + this.vector * other.vector + this.isovector * other.isovector;
  }
}

/** Set `densities`, call `solve`, and read the rest. */
export class MeanField {
  readonly densities: Float64Array;
  readonly potentials: Float64Array;
  readonly gases: readonly Gas[];
  readonly mesons: Mesons;
  /** MeV/fm³. NaN if there is no solution. */
  pressure = 0;
  /** Those of the last solution, in MeV. */
  readonly fields = new Fields();
  /** The derivatives of the energy density in them, and Newton's step to where those vanish. */
  readonly gradient = new Fields();
  readonly step = new Fields();
  readonly #sources = new Fields();
  #strange = 0;
  #density = 1;
  /** The inverses of the pivots of Newton's equations, with Φ and W eliminated in favour of R. */
  readonly #pivots = new Fields();
  readonly #baryons: readonly Baryon[];

  constructor(
    couplings: Couplings,
    baryons: readonly Baryon[],
    gases: readonly Gas[] = baryons.map(() => new FermiGas()),
  ) {
    this.#baryons = baryons;
    this.mesons = new Mesons(couplings);
    this.densities = new Float64Array(baryons.length);
    this.potentials = new Float64Array(baryons.length);
    this.gases = gases;
  }

  /** The change of the fields that makes up for a change of the gradient. */
  respond({ scalar, vector, isovector }: Fields, into: Fields): void {
    const { scalarIsovector: sr, vectorIsovector: wr } = this.mesons;
    const pivots = this.#pivots;
    const dr = (sr * scalar * pivots.scalar + wr * vector * pivots.vector - isovector) * pivots.isovector;
    into.set(-(scalar + sr * dr) * pivots.scalar, -(vector + wr * dr) * pivots.vector, dr);
  }

  /** Takes the densities. Unless the fields `areGuessed` for those, it guesses from the last. */
  #fillSources(areGuessed: boolean): void {
    const { densities, gases, mesons, fields } = this;
    const baryons = this.#baryons;
    let n = 0;
    let vector = 0;
    let isovector = 0;
    let strange = 0;
    for (let i = 0; i < baryons.length; i++) {
      gases[i].momentum = fermiMomentum(densities[i]);
      n += densities[i];
      vector += baryons[i].vector * densities[i];
      isovector += baryons[i].isospin * densities[i];
      strange += baryons[i].strange * densities[i];
    }
    mesons.setDensity(n);
    this.#sources.set(0, vector, isovector);
    this.#strange = strange / mesons.strangeStiffness;
    // Fields grow with the density, though ever more slowly.
    const scale = areGuessed ? 1 : Math.min(n / this.#density, 1);
    fields.set(scale * fields.scalar, scale * fields.vector, scale * fields.isovector);
    this.#density = n;
  }

  /** Finds the gradient and the step at the present fields. */
  #evaluate(): void {
    const { gases, mesons } = this;
    const { scalar, vector, isovector } = this.fields;
    const baryons = this.#baryons;
    let source = 0;
    let response = 0;
    for (let i = 0; i < baryons.length; i++) {
      const gas = gases[i].fill(gases[i].momentum, baryons[i].mass - baryons[i].scalar * scalar);
      source += baryons[i].scalar * gas.scalarDensity;
      response += baryons[i].scalar ** 2 * gas.scalarResponse;
    }
    mesons.setFields(scalar, vector, isovector, this.#strange);
    const ofScalar = 1 / Math.abs(mesons.scalarScalar + response);
    const ofVector = 1 / mesons.vectorVector;
    const screening = mesons.scalarIsovector ** 2 * ofScalar + mesons.vectorIsovector ** 2 * ofVector;
    this.#pivots.set(ofScalar, ofVector, 1 / (mesons.isovectorIsovector - screening));
    const sources = this.#sources;
    this.gradient.set(
      mesons.perScalar - source,
      mesons.perVector + sources.vector,
      mesons.perIsovector + sources.isovector,
    );
    this.respond(this.gradient, this.step);
  }

  #takeStep(): void {
    const { fields, step } = this;
    const ceiling = this.#baryons[1].mass;
    // The other fields screen R. From the vacuum it would overshoot tenfold, and lead them astray.
    const isTooEarly = fields.isovector === 0 && Math.abs(step.vector) > LONGEST_STEP;
    fields.scalar += clamp(Math.min(step.scalar, 0.7 * (ceiling - fields.scalar)), -LONGEST_STEP, LONGEST_STEP);
    fields.vector += step.vector;
    if (!isTooEarly) fields.isovector += step.isovector;
  }

  #read(): void {
    const { gases, mesons, potentials } = this;
    const { vector, isovector } = this.fields;
    const baryons = this.#baryons;
    let pressure = this.#density * mesons.rearrangement - mesons.value;
    for (let i = 0; i < baryons.length; i++) {
      const baryon = baryons[i];
      pressure += gases[i].pressure;
      potentials[i] =
        gases[i].energy +
        baryon.vector * vector +
        baryon.isospin * isovector +
        baryon.strange * this.#strange +
        mesons.rearrangement;
    }
    this.pressure = pressure;
  }

  /** Moves the fields until `step` is shorter than `lastStep`, in MeV, and does not take that one. False if it never is. */
  approach(lastStep: number, areGuessed: boolean): boolean {
    const { step } = this;
    this.#fillSources(areGuessed);
    for (let round = 0; round < MOST_STEPS; round++) {
      this.#evaluate();
      const length = Math.abs(step.scalar) + Math.abs(step.vector) + Math.abs(step.isovector);
      if (Number.isNaN(length)) break;
      if (length < lastStep) {
        // A vector field makes the energy greatest. A negative Λ_v also admits a false R that makes it least.
        if (this.#pivots.isovector > 0) break;
        this.#read();
        return true;
      }
      this.#takeStep();
    }
    this.pressure = Number.NaN;
    this.potentials.fill(Number.NaN);
    // The last solution may have been a false one, and must not spoil the next.
    this.fields.set(0, 0, 0);
    this.#density = 1;
    return false;
  }

  solve(): void {
    if (!this.approach(LAST_STEP, false)) return;
    this.#takeStep();
    this.#evaluate();
    this.#read();
  }
}
