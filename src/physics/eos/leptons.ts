/** Free Fermi gases of electrons and muons. Energies are in MeV and lengths in fm. */

import { clamp } from "../../core/numbers.js";
import { ELECTRON_MASS, HBAR_C, MUON_MASS } from "../../core/units.js";
import { integrationMatrix, lobattoNodes } from "../../numerics/chebyshev.js";
import { findRoot, makeBracket } from "../../numerics/roots.js";

const MASSES = [ELECTRON_MASS, MUON_MASS];
/** k_F³ over the density. */
const PHASE_SPACE = 3 * Math.PI ** 2 * HBAR_C ** 3;

/** The Fermi momentum at a chemical potential. */
function momentumOf(mass: number, potential: number): number {
  return potential > mass ? Math.sqrt(potential * potential - mass * mass) : 0;
}

/** The density of cold electrons and muons together, at a chemical potential. */
export function leptonDensity(potential: number): number {
  const electrons = momentumOf(ELECTRON_MASS, potential);
  const muons = momentumOf(MUON_MASS, potential);
  return (electrons * electrons * electrons + muons * muons * muons) / PHASE_SPACE;
}

/** Its derivative in the chemical potential. */
export function leptonSusceptibility(potential: number): number {
  return (3 * potential * (momentumOf(ELECTRON_MASS, potential) + momentumOf(MUON_MASS, potential))) / PHASE_SPACE;
}

function pressureOf(mass: number, potential: number): number {
  if (potential <= mass) return 0;
  const k = Math.sqrt(potential * potential - mass * mass);
  const integral = k * potential * (2 * k * k - 3 * mass * mass) + 3 * (mass * mass) ** 2 * Math.asinh(k / mass);
  return integral / (8 * PHASE_SPACE);
}

export function leptonPressure(potential: number): number {
  return pressureOf(ELECTRON_MASS, potential) + pressureOf(MUON_MASS, potential);
}

/** Electrons, muons, their antiparticles and photons. */
export interface LeptonGas {
  /** Of particles less antiparticles. */
  density: number;
  pressure: number;
  energyDensity: number;
  entropyDensity: number;
}

const NODES = lobattoNodes(17);
const WEIGHTS = integrationMatrix(17).subarray(-17);
/** The integrals over momentum are cut at these distances from the Fermi surface, in temperatures. */
const CUTS = [-40, -12, -4, 0, 1.5, 4, 12, 25, 50];

/** The gas at any temperature, with one chemical potential for both flavours. */
export function leptonGas(potential: number, T: number): LeptonGas {
  const mu = Math.abs(potential);
  const gas = { density: 0, pressure: 0, energyDensity: 0, entropyDensity: 0 };
  if (T === 0) {
    const density = leptonDensity(mu);
    const pressure = leptonPressure(mu);
    return { ...gas, density: Math.sign(potential) * density, pressure, energyDensity: mu * density - pressure };
  }
  for (const mass of MASSES) {
    const edge = Math.max(mu, mass);
    const energies = [
      mass,
      clamp(edge - 40 * T, mass + T, 3 * mass),
      ...CUTS.map((cut) => Math.max(edge + cut * T, mass)),
    ];
    const momenta = [...new Set(energies)]
      .sort((a, b) => a - b)
      .map((energy) => Math.sqrt(energy * energy - mass * mass));
    for (let piece = 1; piece < momenta.length; piece++) {
      const width = momenta[piece] - momenta[piece - 1];
      for (let i = 0; i < NODES.length; i++) {
        const k = momenta[piece - 1] + width * NODES[i];
        const energy = Math.sqrt(k * k + mass * mass);
        const particles = 1 / (1 + Math.exp((energy - mu) / T));
        const antiparticles = 1 / (1 + Math.exp((energy + mu) / T));
        const states = (width * WEIGHTS[i] * k * k) / (Math.PI ** 2 * HBAR_C ** 3);
        gas.density += states * (particles - antiparticles);
        gas.energyDensity += states * (particles + antiparticles) * energy;
        gas.pressure += (states * (particles + antiparticles) * k * k) / (3 * energy);
      }
    }
  }
  const radiation = (Math.PI ** 2 * T ** 4) / (45 * HBAR_C ** 3);
  gas.pressure += radiation;
  gas.energyDensity += 3 * radiation;
  gas.entropyDensity = (gas.energyDensity + gas.pressure - mu * gas.density) / T;
  gas.density *= Math.sign(potential);
  return gas;
}

/** The gas whose net density is this, in fm⁻³. */
export function leptonGasAt(density: number, T: number): LeptonGas {
  if (density === 0) return leptonGas(0, T);
  // Heat only lowers the chemical potential below that of cold electrons.
  const highest = 1.01 * Math.hypot(ELECTRON_MASS, HBAR_C * Math.cbrt(3 * Math.PI ** 2 * Math.abs(density)));
  const miss = (potential: number): number => leptonGas(potential, T).density - Math.abs(density);
  return leptonGas(Math.sign(density) * findRoot(miss, makeBracket(miss, 0, highest), 1e-14 * highest), T);
}
