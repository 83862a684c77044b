/**
 * The inner crust as a lattice of spherical drops in a gas of neutrons, both of the same uniform matter as the core:
 * the compressible liquid drop (Baym, Bethe & Pethick 1971), with the surface tension of Ravenhall, Pethick & Lattimer (1983).
 */
import { ELECTRON_MASS, HBAR_C } from "../../../core/units.js";
import { findRootNear } from "../../../numerics/roots.js";
import { LinearTriple } from "../../../numerics/small-newton.js";
import { FermiGas, fermiMomentum } from "./fermi-gas.js";
import type { Nucleons } from "./nucleons.js";

/** e² in MeV fm (CODATA 2018). */
export const CHARGE_SQUARED = HBAR_C / 137.035999084;
/** At its best radius, a drop's surface and Coulomb energy per volume is this times (σ² n_p² f)^⅓. */
export const SIZE_ENERGY = Math.cbrt((243 * Math.PI * CHARGE_SQUARED) / 5);
/** The binding energy of ⁵⁶Fe in MeV, to which the tension of symmetric matter is fitted. */
const IRON = { nucleons: 56, protons: 26, binding: 492.26 };
/** b in σ ∝ 1/(y⁻³ + b + (1 − y)⁻³), which says how the tension falls with the proton fraction y. It is of our choosing. */
const TENSION_SHAPE = 25;
/** Of the unknowns. */
const FINEST_DROP = 2e-10;
/** The logarithm of the largest part of its cell that a drop may fill. */
const FULLEST = Math.log(0.9);
const MOST_STEPS = 40;
/** Of one step. */
const MOST_HALVINGS = 8;

/** Over that of symmetric matter. */
export function relativeTension(y: number): number {
  const x = 1 - y;
  return (16 + TENSION_SHAPE) / (1 / (y * y * y) + TENSION_SHAPE + 1 / (x * x * x));
}

/** d ln σ/dy */
export function tensionSlope(y: number): number {
  const x = 1 - y;
  return (3 * relativeTension(y) * (1 / (y * y * y * y) - 1 / (x * x * x * x))) / (16 + TENSION_SHAPE);
}

/** Its derivative in y. */
function tensionBend(y: number): number {
  const x = 1 - y;
  const fifths = 1 / (y * y * y * y * y) + 1 / (x * x * x * x * x);
  return tensionSlope(y) ** 2 - (12 * relativeTension(y) * fifths) / (16 + TENSION_SHAPE);
}

/** dμ/d∛n of a gas of neutrons that is at this ∛n. */
export function potentialSlope(gas: Nucleons, root: number): number {
  return (3 * (gas.perLogDensity + gas.perLogDensitySquared)) / root;
}

/** Of symmetric matter, in MeV/fm². It is not positive if the matter cannot bind iron. */
export function fitTension(matter: Nucleons, saturation: number): number {
  const { nucleons, protons, binding } = IRON;
  const y = protons / nucleons;
  // At the nucleus's own density, (3/2) n dE/dn of its bulk balances its surface less half of its Coulomb energy.
  const at = (n: number): { surface: number; miss: number; area: number } => {
    const radius = Math.cbrt((3 * nucleons) / (4 * Math.PI * n));
    const coulomb = (0.6 * protons * protons * CHARGE_SQUARED) / radius;
    matter.setDensity(n);
    matter.setAsymmetry(1 - 2 * y);
    const surface = -binding - nucleons * matter.energy - coulomb;
    return {
      surface,
      miss: nucleons * matter.perLogDensity + (coulomb - 2 * surface) / 3,
      area: 4 * Math.PI * radius * radius,
    };
  };
  const { surface, area } = at(
    findRootNear((n) => at(n).miss, saturation, 0.01, [0.5 * saturation, 2 * saturation], 1e-12),
  );
  return surface / (area * relativeTension(y));
}

/** The logarithms of the drop's density and proton fraction, and of the part of the volume that it fills. */
type Unknowns = [density: number, protonFraction: number, filling: number];

/** A solution of the drops, from which others near it can be found. */
export interface Foothold {
  readonly root: number;
  readonly unknowns: Readonly<Unknowns>;
  /** Their derivatives in the root. */
  readonly trend: Readonly<Unknowns>;
}

/** It is moved by the cube root of the density of its gas, and then read. */
export class InnerCrust {
  /** Of all baryons, in MeV and fm⁻³. */
  potential = 0.5;
  density = 0.5;
  pressure = 0.5;
  protonFraction = 0.5;
  root = 0.5;
  readonly #drop: Nucleons;
  readonly #gas: Nucleons;
  readonly #tension: number;
  /** A step of Newton's method this short is taken to first order, without a new state of the drop. */
  readonly #lastStep: number;
  readonly #electrons = new FermiGas();
  readonly #x: Unknowns = [0.5, 0.5, 0.5];
  readonly #step: Unknowns = [0.5, 0.5, 0.5];
  readonly #from: Unknowns = [0.5, 0.5, 0.5];
  readonly #equations = new LinearTriple();
  /** The pressure of the electrons and the lattice, and its derivatives in the unknowns. */
  #ownPressure = 0.5;
  readonly #pressureSlopes: Unknowns = [0.5, 0.5, 0.5];
  #gasDensity = 0.5;
  #gasPressure = 0.5;

  constructor(create: () => Nucleons, tension: number, tolerance: number) {
    this.#drop = create();
    this.#gas = create();
    this.#tension = tension;
    this.#lastStep = Math.sqrt(Math.max(tolerance, FINEST_DROP));
  }

  /**
   * Finds Newton's step towards equal potentials of neutrons in the drop and the gas, β-equilibrium, and equal pressures.
   * It returns the square of the residuals, scaled to about 1.
   */
  #linearise(): number {
    const n = Math.exp(this.#x[0]);
    const y = Math.exp(this.#x[1]);
    const cellRatio = Math.exp(this.#x[2] * (1 / 3));
    const u = cellRatio * cellRatio * cellRatio;
    // A drop that is no denser than its gas, or fills the cell, is no drop.
    if (!(this.#x[2] < FULLEST && n > 1.02 * this.#gasDensity && y < 0.5)) return Number.NaN;
    const drop = this.#drop;
    drop.setDensity(n);
    drop.setAsymmetry(1 - 2 * y);
    const electrons = this.#electrons.fill(fermiMomentum(u * n * y), ELECTRON_MASS);
    const screening = 1 - 1.5 * cellRatio + 0.5 * u;
    const size = SIZE_ENERGY * Math.cbrt((this.#tension * relativeTension(y) * n * y) ** 2 * screening);
    // It goes as n^(2/3) y^β u^γ. The bends are the derivatives of β in ln y, and of γ in ln u.
    const slope = y * tensionSlope(y);
    const beta = (2 / 3) * (1 + slope);
    const betaBend = (2 / 3) * (slope + y * y * tensionBend(y));
    const gamma = (u - cellRatio) / (6 * screening);
    const gammaBend = (u - (1 / 3) * cellRatio) / (6 * screening) - 3 * gamma * gamma;

    const perNucleon = size / n;
    const ofNeutrons = (2 / 3 - beta) * perNucleon;
    const ofProtons = perNucleon / y;
    const squeeze = (1 / 3 + gamma) * size;
    const neutron =
      drop.masses[0] + drop.energy + drop.perLogDensity + 2 * y * drop.perAsymmetry + ofNeutrons - this.potential;
    const decay = drop.masses[0] - drop.masses[1] + 2 * drop.perAsymmetry - beta * ofProtons - electrons.energy;
    const pressure = n * drop.perLogDensity - squeeze - this.#gasPressure;

    const stiffness = drop.perLogDensity + drop.perLogDensitySquared;
    const mixed = 2 * drop.perBoth;
    const symmetry = 4 * y * drop.perAsymmetrySquared;
    const ofElectrons = electrons.momentum ** 2 / (3 * electrons.energy);
    const { first, second, third } = this.#equations;
    first[0] = stiffness + y * mixed - (1 / 3) * ofNeutrons;
    first[1] = -y * (mixed + symmetry) + beta * ofNeutrons - betaBend * perNucleon;
    first[2] = gamma * ofNeutrons;
    second[0] = mixed + (1 / 3) * beta * ofProtons - ofElectrons;
    second[1] = -symmetry - (betaBend + beta * (beta - 1)) * ofProtons - ofElectrons;
    second[2] = -beta * gamma * ofProtons - ofElectrons;
    third[0] = n * stiffness - (2 / 3) * squeeze;
    third[1] = -n * y * mixed - beta * squeeze;
    third[2] = -gammaBend * size - gamma * squeeze;
    this.#equations.solve(-neutron, -decay, -pressure, this.#step);

    const lattice = u * gamma * size;
    const electronStiffness = u * n * y * ofElectrons;
    this.#ownPressure = electrons.pressure + lattice;
    this.#pressureSlopes[0] = electronStiffness + (2 / 3) * lattice;
    this.#pressureSlopes[1] = electronStiffness + beta * lattice;
    this.#pressureSlopes[2] = electronStiffness + (1 + gamma) * lattice + u * gammaBend * size;
    return (neutron / 30) ** 2 + (decay / 30) ** 2 + (pressure / 4) ** 2;
  }

  /** Newton's method from the present unknowns. A step that does not lower the residuals is halved. */
  #solve(): boolean {
    const x = this.#x;
    const step = this.#step;
    const from = this.#from;
    let miss = this.#linearise();
    for (let round = 0; round < MOST_STEPS && !Number.isNaN(miss); round++) {
      for (let k = 0; k < 3; k++) {
        from[k] = x[k];
        x[k] += step[k];
      }
      // The equations bend ever more as the drops fill their cells.
      const length = (Math.abs(step[0]) + Math.abs(step[1]) + Math.abs(step[2])) / Math.min(-x[2], 1);
      if (length < this.#lastStep && x[2] < FULLEST) return true;
      const before = miss;
      miss = this.#linearise();
      for (let halvings = 0; !(miss < before); halvings++) {
        if (halvings === MOST_HALVINGS) return false;
        for (let k = 0; k < 3; k++) x[k] = 0.5 * (x[k] + from[k]);
        miss = this.#linearise();
      }
    }
    return false;
  }

  /** Hermite's cubic through two solutions, or the tangent of one. */
  #guess(near: Foothold, far: Foothold): void {
    const offset = this.root - near.root;
    const perSpan = near === far ? 0 : 1 / (far.root - near.root);
    const t = offset * perSpan;
    for (let k = 0; k < 3; k++) {
      const secant = (far.unknowns[k] - near.unknowns[k]) * perSpan;
      const lead = secant - near.trend[k];
      const twist = far.trend[k] - secant - lead;
      this.#x[k] = near.unknowns[k] + offset * (near.trend[k] + t * (lead + (t - 1) * twist));
    }
  }

  get foothold(): Foothold {
    const x = this.#x;
    const rise = potentialSlope(this.#gas, this.root);
    const trend: Unknowns = [0.5, 0.5, 0.5];
    this.#equations.solve(rise, 0, this.#gasDensity * rise, trend);
    return { root: this.root, unknowns: [x[0], x[1], x[2]], trend };
  }

  /** From the nearest known solution and another. Where there are no drops, the potential is NaN. */
  moveTo(root: number, near: Foothold, far: Foothold): this {
    const gas = this.#gas;
    const x = this.#x;
    this.root = root;
    this.#gasDensity = root * root * root;
    gas.setDensity(this.#gasDensity);
    gas.setAsymmetry(1);
    this.#gasPressure = this.#gasDensity * gas.perLogDensity;
    this.potential = gas.masses[0] + gas.energy + gas.perLogDensity;
    this.#guess(near, far);
    if (!this.#solve()) {
      for (let k = 0; k < 3; k++) x[k] = near.unknowns[k];
      if (!this.#solve()) this.potential = Number.NaN;
    }
    const u = Math.exp(x[2]);
    const inDrops = u * Math.exp(x[0]);
    this.density = inDrops + (1 - u) * this.#gasDensity;
    this.protonFraction = (inDrops * Math.exp(x[1])) / this.density;
    this.pressure = this.#gasPressure + this.#ownPressure;
    for (let k = 0; k < 3; k++) this.pressure += this.#pressureSlopes[k] * this.#step[k];
    return this;
  }
}
