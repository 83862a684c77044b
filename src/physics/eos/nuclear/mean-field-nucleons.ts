/** Cold neutrons and protons in a mean field. The derivatives of their energy follow from how the fields respond. */
import { Fields, listNucleons, MeanField } from "./mean-field.js";
import type { Couplings } from "./mesons.js";
import type { Nucleons } from "./nucleons.js";

/** In MeV. A last step of the fields this short leaves even the second derivatives exact. */
const SHORTEST_STEP = 1e-10;
/** In MeV. The square of a last step of this times √tolerance is lost in the tolerance of the matter. */
const STEP_SCALE = 4;
/** The fields are extrapolated over a change of the two densities of this part of their sum, and this much in fm⁻³. */
const REACH = { part: 0.25, density: 0.02 };

export class MeanFieldNucleons implements Nucleons {
  readonly masses: readonly [number, number];
  readonly field: MeanField;
  energy = 0;
  perLogDensity = 0;
  perAsymmetry = 0;
  perLogDensitySquared = 0;
  perBoth = 0;
  perAsymmetrySquared = 0;
  #lastStep = SHORTEST_STEP;
  #n = 0;
  /** The state of the last solution. */
  #solvedDensity = Number.NaN;
  #solvedAsymmetry = 0;
  /** How the gradient changes with ln n and with δ at fixed fields, and how the fields respond. */
  readonly #densityForce = new Fields();
  readonly #asymmetryForce = new Fields();
  readonly #densityResponse = new Fields();
  readonly #asymmetryResponse = new Fields();

  /** With the `tolerance` of the matter that is built from it, the second derivatives are only good enough to guide a search. */
  constructor(couplings: Couplings, tolerance = 0) {
    this.masses = [couplings.neutronMass, couplings.protonMass];
    this.field = new MeanField(couplings, listNucleons(couplings));
    this.#lastStep = Math.max(STEP_SCALE * Math.sqrt(tolerance), SHORTEST_STEP);
  }

  get effectiveMass(): number {
    return 1 - (2 * this.field.fields.scalar) / (this.masses[0] + this.masses[1]);
  }

  setDensity(n: number): void {
    this.#n = n;
  }

  /** False if the last solution is too far away. */
  #guessFields(n: number, delta: number): boolean {
    const last = this.#solvedDensity;
    const growth = n / last - 1;
    const shift = ((delta - this.#solvedAsymmetry) * n) / last;
    if (!((Math.abs(growth) + Math.abs(shift) - REACH.part) * last < REACH.density)) return false;
    const { fields, step } = this.field;
    const ofDensity = this.#densityResponse;
    const ofAsymmetry = this.#asymmetryResponse;
    fields.scalar += step.scalar + growth * ofDensity.scalar + shift * ofAsymmetry.scalar;
    fields.vector += step.vector + growth * ofDensity.vector + shift * ofAsymmetry.vector;
    fields.isovector += step.isovector + growth * ofDensity.isovector + shift * ofAsymmetry.isovector;
    return true;
  }

  #findResponses(n: number, delta: number): void {
    const { field, masses } = this;
    const { densities, gases } = field;
    const { sigma, omega, rho } = field.mesons;
    const { scalar, vector, isovector } = field.fields;
    // The derivatives of the two Fermi energies in the mass.
    const ofNeutrons = (masses[0] - scalar) / gases[0].energy;
    const ofProtons = (masses[1] - scalar) / gases[1].energy;
    this.#densityForce.set(
      n * sigma.slope * scalar - densities[0] * ofNeutrons - densities[1] * ofProtons,
      n * (1 - omega.slope * vector),
      -n * (0.5 * delta + rho.slope * isovector),
    );
    this.#asymmetryForce.set(0.5 * n * (ofProtons - ofNeutrons), 0, -0.5 * n);
    field.respond(this.#densityForce, this.#densityResponse);
    field.respond(this.#asymmetryForce, this.#asymmetryResponse);
  }

  setAsymmetry(delta: number): void {
    const { field } = this;
    const { gases, fields, step } = field;
    const { sigma, omega, rho } = field.mesons;
    const n = this.#n;
    field.densities[0] = 0.5 * (1 + delta) * n;
    field.densities[1] = 0.5 * (1 - delta) * n;
    const isSolved = field.approach(this.#lastStep, this.#guessFields(n, delta));
    this.#solvedDensity = isSolved ? n : Number.NaN;
    this.#solvedAsymmetry = delta;
    this.#findResponses(n, delta);
    const perDensity = 1 / n;

    // The step that was not taken changes the energy to second order, and the potentials to first.
    const neutron = field.potentials[0] - this.masses[0];
    const proton = field.potentials[1] - this.masses[1];
    const work = (field.pressure - 0.5 * field.gradient.dot(step)) * perDensity;
    this.energy = 0.5 * ((1 + delta) * neutron + (1 - delta) * proton) - work;
    this.perLogDensity = work + this.#densityForce.dot(step) * perDensity;
    this.perAsymmetry = 0.5 * (neutron - proton) + this.#asymmetryForce.dot(step) * perDensity;

    // Half the derivatives of the two Fermi energies in their own ln n.
    const ofNeutrons = gases[0].momentum ** 2 / (6 * gases[0].energy);
    const ofProtons = gases[1].momentum ** 2 / (6 * gases[1].energy);
    const ofCouplings =
      0.5 * n * (sigma.bend * fields.scalar ** 2 - omega.bend * fields.vector ** 2 - rho.bend * fields.isovector ** 2);
    const ofFields = this.#densityForce.dot(this.#densityResponse) * perDensity;
    this.perLogDensitySquared =
      (1 + delta) * ofNeutrons + (1 - delta) * ofProtons + ofCouplings + ofFields - this.perLogDensity;
    this.perBoth = ofNeutrons - ofProtons + this.#densityForce.dot(this.#asymmetryResponse) * perDensity;
    this.perAsymmetrySquared =
      ofNeutrons / (1 + delta) +
      ofProtons / (1 - delta) +
      this.#asymmetryForce.dot(this.#asymmetryResponse) * perDensity;
  }
}
