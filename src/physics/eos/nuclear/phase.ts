/** Baryons or quarks in weak equilibrium with leptons of a given chemical potential. They need not be neutral. */
import { ELECTRON_MASS, MUON_MASS } from "../../../core/units.js";
import { slopeAtZero } from "../../../numerics/derivatives.js";
import { RootPath } from "../../../numerics/roots.js";
import type { Composition, Fractions } from "../fractions.js";
import { leptonDensity, leptonPressure } from "../leptons.js";
import { FermiGas } from "./fermi-gas.js";

/** It is moved to a state, and then read. The leptons are not a part of it. Where there is no solution, its potential is NaN. */
export interface Phase {
  readonly species: readonly string[];
  /** Of quarks: they are locked in colour and flavour. */
  readonly isLocked?: boolean;
  /** The variable that it is moved by, which rises with the density: a value in dense matter, and its limits. */
  readonly usual: number;
  readonly limits: readonly [number, number];
  moveTo(variable: number, leptonPotential: number): this;
  /** Of baryons, in MeV and fm⁻³. */
  readonly potential: number;
  readonly density: number;
  /** MeV/fm³ */
  readonly pressure: number;
  /** fm⁻³ */
  readonly charge: number;
  /** Of its species, for each baryon. */
  fractions(): number[];
  /** The pressure once every density is multiplied by a factor. It must be moved again afterwards. */
  squeeze(): (factor: number) => number;
}

const LEPTONS = { electron: ELECTRON_MASS, muon: MUON_MASS };
/** MeV */
const LEPTON_POTENTIALS = [0, 2000] as const;

export function speciesWithLeptons(phase: Phase): string[] {
  return [...phase.species, ...Object.keys(LEPTONS)];
}

export function leptonFractions(leptonPotential: number, density: number): Record<string, number> {
  const gas = new FermiGas();
  return Object.fromEntries(
    Object.entries(LEPTONS).map(([name, mass]) => [name, gas.fillTo(leptonPotential, mass).density / density]),
  );
}

/** Of a phase where it stands, with its leptons. */
export function phaseFractions(phase: Phase, leptonPotential: number): Fractions {
  const own = Object.fromEntries(phase.fractions().map((fraction, k) => [phase.species[k], fraction]));
  return { ...own, ...leptonFractions(leptonPotential, phase.density) };
}

/** The same with its frozen sound speed. */
export function describePhase(phase: Phase, leptonPotential: number): Composition {
  const { density, potential, isLocked } = phase;
  const fractions = phaseFractions(phase, leptonPotential);
  const gas = new FermiGas();
  let leptonStiffness = 0;
  for (const mass of Object.values(LEPTONS)) {
    const { momentum, energy } = gas.fillTo(leptonPotential, mass);
    leptonStiffness += (gas.density * momentum * momentum) / (3 * energy);
  }
  const pressureAt = phase.squeeze();
  const stiffness = slopeAtZero((change) => pressureAt(1 + change), 2e-3) + leptonStiffness;
  return {
    fractions,
    ...(isLocked && { isLocked }),
    frozenSoundSpeedSquared: stiffness / (potential * density),
  };
}

/** A phase with the leptons that make it neutral. */
export class NeutralPhase {
  readonly phase: Phase;
  leptonPotential = 50;
  readonly #path = new RootPath(50, LEPTON_POTENTIALS);

  constructor(phase: Phase) {
    this.phase = phase;
  }

  moveTo(variable: number): this {
    const charge = (mu: number): number => leptonDensity(mu) - this.phase.moveTo(variable, mu).charge;
    const root = charge(0) >= 0 ? 0 : this.#path.find(charge, variable, 1, 1e-11);
    if (Number.isNaN(root)) charge(root);
    this.leptonPotential = Number.isNaN(root) ? this.#path.root : root;
    return this;
  }

  get potential(): number {
    return this.phase.potential;
  }

  get pressure(): number {
    return this.phase.pressure + leptonPressure(this.leptonPotential);
  }
}
