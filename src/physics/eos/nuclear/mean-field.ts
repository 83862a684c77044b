/** Baryons of given densities in the meson fields that they make. */
import { clamp } from "../../../core/numbers.js";
import { FermiGas, fermiMomentum, type Gas } from "./fermi-gas.js";
import { type Couplings, Mesons } from "./mesons.js";
import type { Nucleons } from "./nucleons.js";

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

/** Set `densities`, call `solve`, and read the rest. */
export class MeanField {
  readonly densities: Float64Array;
  readonly potentials: Float64Array;
  readonly gases: readonly Gas[];
  readonly mesons: Mesons;
  /** MeV/fm³. NaN if there is no solution. */
  pressure = 0;
  /** Φ, W and R of the last solution, and its density. */
  scalar = 0;
  vector = 0;
  isovector = 0;
  #density = 1;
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

  solve(): void {
    const { densities, gases, mesons } = this;
    const baryons = this.#baryons;
    let n = 0;
    let vectorSource = 0;
    let isovectorSource = 0;
    let strangeSource = 0;
    for (let i = 0; i < baryons.length; i++) {
      gases[i].momentum = fermiMomentum(densities[i]);
      n += densities[i];
      vectorSource += baryons[i].vector * densities[i];
      isovectorSource += baryons[i].isospin * densities[i];
      strangeSource += baryons[i].strange * densities[i];
    }
    mesons.setDensity(n);
    const strange = strangeSource / mesons.strangeStiffness;
    const ceiling = baryons[1].mass;
    // Fields grow with the density, though ever more slowly.
    const scale = Math.min(n / this.#density, 1);
    let scalar = scale * this.scalar;
    let vector = scale * this.vector;
    let isovector = scale * this.isovector;
    for (let round = 0, step = Number.POSITIVE_INFINITY; ; round++) {
      let source = 0;
      let response = 0;
      for (let i = 0; i < baryons.length; i++) {
        const gas = gases[i].fill(gases[i].momentum, baryons[i].mass - baryons[i].scalar * scalar);
        source += baryons[i].scalar * gas.scalarDensity;
        response += baryons[i].scalar ** 2 * gas.scalarResponse;
      }
      mesons.setFields(scalar, vector, isovector, strange);
      if (step < LAST_STEP) break;
      if (round === MOST_STEPS || Number.isNaN(step)) {
        this.pressure = Number.NaN;
        this.potentials.fill(Number.NaN);
        // The last solution may have been a false one, and must not spoil the next.
        this.scalar = this.vector = this.isovector = 0;
        return;
      }
      // Newton's equations, with Φ and W eliminated in favour of R.
      const ofScalar = 1 / Math.abs(mesons.scalarScalar + response);
      const ofVector = 1 / mesons.vectorVector;
      const scalarMiss = source - mesons.perScalar;
      const vectorMiss = -vectorSource - mesons.perVector;
      const { scalarIsovector: sr, vectorIsovector: wr } = mesons;
      const dr =
        (-isovectorSource - mesons.perIsovector - sr * scalarMiss * ofScalar - wr * vectorMiss * ofVector) /
        (mesons.isovectorIsovector - sr * sr * ofScalar - wr * wr * ofVector);
      const ds = (scalarMiss - sr * dr) * ofScalar;
      const dw = (vectorMiss - wr * dr) * ofVector;
      step = Math.abs(ds) + Math.abs(dw) + Math.abs(dr);
      scalar += clamp(Math.min(ds, 0.7 * (ceiling - scalar)), -LONGEST_STEP, LONGEST_STEP);
      vector += dw;
      // The other fields screen R. From the vacuum it would overshoot tenfold, and lead them astray.
      const isTooEarly = isovector === 0 && Math.abs(dw) > LONGEST_STEP;
      if (!isTooEarly) isovector += dr;
    }
    this.scalar = scalar;
    this.vector = vector;
    this.isovector = isovector;
    this.#density = n;
    this.pressure = n * mesons.rearrangement - mesons.value;
    for (let i = 0; i < baryons.length; i++) {
      const baryon = baryons[i];
      this.pressure += gases[i].pressure;
      this.potentials[i] =
        gases[i].energy +
        baryon.vector * vector +
        baryon.isospin * isovector +
        baryon.strange * strange +
        mesons.rearrangement;
    }
  }
}

export class MeanFieldNucleons implements Nucleons {
  readonly masses: readonly [number, number];
  readonly field: MeanField;
  energy = 0;
  perLogDensity = 0;
  perAsymmetry = 0;
  perAsymmetrySquared = 0;
  #n = 0;

  constructor(couplings: Couplings) {
    this.masses = [couplings.neutronMass, couplings.protonMass];
    this.field = new MeanField(couplings, listNucleons(couplings));
  }

  get effectiveMass(): number {
    return 1 - (2 * this.field.scalar) / (this.masses[0] + this.masses[1]);
  }

  setDensity(n: number): void {
    this.#n = n;
  }

  setAsymmetry(delta: number): void {
    const { field } = this;
    const n = this.#n;
    field.densities[0] = 0.5 * (1 + delta) * n;
    field.densities[1] = 0.5 * (1 - delta) * n;
    field.solve();
    const neutron = field.potentials[0] - this.masses[0];
    const proton = field.potentials[1] - this.masses[1];
    this.perLogDensity = field.pressure / n;
    this.energy = 0.5 * ((1 + delta) * neutron + (1 - delta) * proton) - this.perLogDensity;
    this.perAsymmetry = 0.5 * (neutron - proton);
    // It leaves out how the scalar and the vector field respond.
    const [ofNeutrons, ofProtons] = field.gases;
    this.perAsymmetrySquared =
      (ofNeutrons.momentum ** 2 / (ofNeutrons.energy * (1 + delta)) +
        ofProtons.momentum ** 2 / (ofProtons.energy * (1 - delta))) /
        6 -
      n / (4 * field.mesons.isovectorIsovector);
  }
}
