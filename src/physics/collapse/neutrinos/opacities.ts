/**
 * The opacities of nucleons and nuclei (Bruenn 1985), with bremsstrahlung as Burrows, Reddy & Thompson (2006) fit it. Units are
 * MeV and fm. Absorption is corrected for stimulated absorption, so that Kirchhoff's law gives the emission.
 */
import { clamp } from "../../../core/numbers.js";
import {
  ATOMIC_MASS_UNIT,
  DYNE_PER_CM2,
  ELECTRON_MASS,
  GRAM_PER_CM3,
  HBAR_C,
  NEUTRON_MASS,
  PROTON_MASS,
  SPEED_OF_LIGHT,
} from "../../../core/units.js";
import { fermiMomentum } from "../../eos/nuclear/fermi-gas.js";
import type { Microstate } from "../matter/matter.js";
import { occupancy } from "./fermi.js";
import { AXIAL, CAPTURE, ON_NEUTRONS, STATES, WEAK, WEINBERG } from "./weak.js";

const MASS_GAP = NEUTRON_MASS - PROTON_MASS;
/** The weak charge of a proton, where a neutron's is 1. */
const PROTON_CHARGE = 1 - 4 * WEINBERG;
/** The cross sections for the transport of momentum, over ε². */
const ON_PROTONS = (WEAK * (PROTON_CHARGE ** 2 + 5 * AXIAL ** 2)) / 6;
const ON_NUCLEI = WEAK / 6;
/** y = this times A^⅔ ε², in the form factor of a nucleus of radius 1.07 A^⅓ fm. */
const FORM = 0.4 * (1.07 / HBAR_C) ** 2;
/** The energy of the f₅⁄₂ neutron above the daughter's ground state. */
const EXCITATION = 3;
/** The emission of one species at 1e14 g/cm³ and 1 MeV, which is half of 1.04e30 erg/cm³ s, in MeV/fm⁴. */
const BREMSSTRAHLUNG = (0.5 * 1.04e30 * DYNE_PER_CM2) / (1e15 * SPEED_OF_LIGHT);
const BREMSSTRAHLUNG_DENSITY = (1e14 * GRAM_PER_CM3) / ATOMIC_MASS_UNIT;

/** ∂(μ/T)/∂ln n of a gas of nucleons, between 1 and its degenerate 2E_F/3T, and the μ/T that it leads to, up to a constant. */
function degeneracy(n: number, T: number): readonly [number, number] {
  const z = fermiMomentum(n) ** 2 / (3 * NEUTRON_MASS * T);
  const slope = Math.sqrt(1 + z * z);
  return [slope, 1.5 * (slope - Math.log((1 + slope) / z))];
}

/** The part of the coherent scattering that is left, for the transport of momentum. */
function formFactor(y: number): number {
  return y < 0.01 ? 1 - y : (1.5 * (y - 1 + (1 + y) * Math.exp(-2 * y))) / (y * y * y);
}

/** Of an electron of this energy, over that of a massless one of 1 MeV. */
function phaseSpace(energy: number): number {
  return energy > ELECTRON_MASS ? energy * Math.sqrt(energy * energy - ELECTRON_MASS ** 2) : 0;
}

/**
 * In 1/fm. `absorption` has the groups of each species in turn, and `scattering` is the same for all species.
 * It returns the part of that which is on free nucleons, over ε².
 */
export function fillOpacities(
  state: Microstate,
  energies: Float64Array,
  absorption: Float64Array,
  scattering: Float64Array,
): number {
  const { temperature: T, baryonDensity: n, electronPotential, neutrinoPotential, massNumber, charge } = state;
  const neutrons = n * state.neutrons;
  const protons = n * state.protons;
  const [neutronSlope, neutronEta] = degeneracy(neutrons, T);
  const [protonSlope, protonEta] = degeneracy(protons, T);
  // The nucleons that find room when they change their kind.
  const gap = neutronEta - protonEta;
  const isEven = Math.abs(gap) < 1e-6;
  const ofNeutrons = isEven ? neutrons / neutronSlope : (neutrons - protons) / -Math.expm1(-gap);
  const ofProtons = isEven ? ofNeutrons : (neutrons - protons) / Math.expm1(gap);
  const nuclei = (n * state.bound) / massNumber || 0;
  // Protons in the f₇⁄₂ shell, and holes for neutrons in f₅⁄₂.
  const shells = clamp(charge - 20, 0, 8) * clamp(40 - massNumber + charge, 0, 6);
  const onNuclei = (2 / 7) * WEAK * AXIAL ** 2 * shells * nuclei;
  const threshold = electronPotential - neutrinoPotential + EXCITATION;
  const onNucleons = (ON_NEUTRONS * neutrons) / neutronSlope + (ON_PROTONS * protons) / protonSlope;
  const pointlike = onNucleons + ON_NUCLEI * n * state.alphas * (2 - 2 * PROTON_CHARGE) ** 2;
  const coherent = ON_NUCLEI * nuclei * (massNumber - charge * (1 + PROTON_CHARGE)) ** 2;
  const size = FORM * Math.cbrt(massNumber) ** 2;
  const collisions = (neutrons ** 2 + protons ** 2 + (28 / 3) * neutrons * protons) / BREMSSTRAHLUNG_DENSITY ** 2;
  const braking = (0.234 * BREMSSTRAHLUNG * collisions * T * Math.sqrt(T)) / STATES;
  const behind = Math.expm1(EXCITATION / T);
  const count = energies.length;
  for (let g = 0; g < count; g++) {
    const energy = energies[g];
    const x = energy / T;
    const electrons = occupancy(energy + MASS_GAP, electronPotential, T);
    const positrons = occupancy(energy - MASS_GAP, -electronPotential, T);
    // f_e(ε + threshold)/f_ν(ε)
    const ratio = 1 / (1 + behind * occupancy(neutrinoPotential, energy, T));
    absorption[g] =
      CAPTURE * phaseSpace(energy + MASS_GAP) * (ofNeutrons * (1 - electrons) + ofProtons * electrons) +
      onNuclei * phaseSpace(energy + threshold) * ratio;
    absorption[count + g] =
      CAPTURE * phaseSpace(energy - MASS_GAP) * (ofProtons * (1 - positrons) + ofNeutrons * positrons);
    // Its spectrum is x^2.4 exp(−1.1 x).
    absorption[2 * count + g] = braking * Math.exp(-0.6 * Math.log(x) - 0.1 * x) * (1 + Math.exp(-x));
    scattering[g] = energy * energy * (pointlike + (coherent > 0 ? coherent * formFactor(size * energy * energy) : 0));
  }
  return onNucleons;
}
