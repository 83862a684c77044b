/**
 * The opacities of nucleons and nuclei (Bruenn 1985), with bremsstrahlung as Burrows, Reddy & Thompson (2006) fit it. Units are
 * MeV and fm. Absorption is corrected for stimulated absorption, so that Kirchhoff's law gives the emission.
 */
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
import { define, type Expression, formula, type Names } from "../../../numerics/compiler/index.js";
import type { Values } from "../../../numerics/finite-volume/riemann.js";
import { fermiDirac } from "./fermi.js";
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

const DEGENERACY = `
  z = HBAR_C^2 * (3 * π^2 * n)^(2 / 3) / (3 * NEUTRON_MASS * T)
  slope = sqrt(1 + z^2); eta = 1.5 * (slope - log((1 + slope) / z))`;

/** `ofNeutrons` and `ofProtons` find room when they change their kind. `shells` is protons in f₇⁄₂ times holes for neutrons in f₅⁄₂. */
const TARGETS = `
  T = temperature; n = baryonDensity; nn = n * neutrons; np = n * protons; A = massNumber; Z = charge
  neutron = degeneracy(nn, T); proton = degeneracy(np, T); gap = neutron.eta - proton.eta; isEven = abs(gap) < 1e-6
  ofNeutrons = isEven ? nn / neutron.slope : (nn - np) / (1 - exp(-gap))
  ofProtons = isEven ? ofNeutrons : (nn - np) / (exp(gap) - 1)
  nuclei = A > 0 ? n * bound / A : 0; shells = clamp(Z - 20, 0, 8) * clamp(40 - A + Z, 0, 6)
  onNuclei = 2 / 7 * WEAK * AXIAL^2 * shells * nuclei; behind = exp(EXCITATION / T) - 1
  onNucleons = ON_NEUTRONS * nn / neutron.slope + ON_PROTONS * np / proton.slope
  pointlike = onNucleons + ON_NUCLEI * n * alphas * (2 - 2 * PROTON_CHARGE)^2
  coherent = ON_NUCLEI * nuclei * (A - Z * (1 + PROTON_CHARGE))^2; size = FORM * A^(2 / 3)
  collisions = (nn^2 + np^2 + 28 / 3 * nn * np) / BREMSSTRAHLUNG_DENSITY^2
  braking = 0.234 * BREMSSTRAHLUNG * collisions * T^1.5 / STATES`;

/** `ratio` is f_e(ε + threshold)/f_ν(ε). Bremsstrahlung has the spectrum x^2.4 exp(−1.1 x). */
const OPACITIES = `
  T = temperature; x = ε / T; threshold = electronPotential - neutrinoPotential + EXCITATION
  electrons = fermiDirac((ε + MASS_GAP - electronPotential) / T); positrons = fermiDirac((ε - MASS_GAP + electronPotential) / T)
  ratio = 1 / (1 + behind * fermiDirac((neutrinoPotential - ε) / T))
  electron = CAPTURE * phaseSpace(ε + MASS_GAP) * (ofNeutrons * (1 - electrons) + ofProtons * electrons)
    + onNuclei * phaseSpace(ε + threshold) * ratio
  antielectron = CAPTURE * phaseSpace(ε - MASS_GAP) * (ofProtons * (1 - positrons) + ofNeutrons * positrons)
  heavy = braking * x^-0.6 * exp(-0.1 * x) * (1 + exp(-x))
  scattering = ε^2 * (pointlike + coherent * formFactor(size * ε^2))`;

const KNOWN: Names = {
  ...{ π: Math.PI, HBAR_C, NEUTRON_MASS, MASS_GAP, WEAK, AXIAL, CAPTURE, STATES, PROTON_CHARGE, EXCITATION, FORM },
  ...{ ON_NEUTRONS, ON_PROTONS, ON_NUCLEI, BREMSSTRAHLUNG, BREMSSTRAHLUNG_DENSITY, fermiDirac },
  /** ∂(μ/T)/∂ln n of a gas of nucleons, between 1 and its degenerate 2E_F/3T, and the μ/T that it leads to, up to a constant. */
  degeneracy: (n, T) => define(DEGENERACY, { ...KNOWN, n, T }),
  /** The part of the coherent scattering that is left, for the transport of momentum. */
  formFactor: (y) => formula`${y} < 0.01 ? 1 - ${y} : 1.5 * (${y} - 1 + (1 + ${y}) * exp(-2 * ${y})) / ${y}^3`,
  /** Of an electron of this energy, over that of a massless one of 1 MeV. */
  phaseSpace: (E) => formula`${E} > ${ELECTRON_MASS} ? ${E} * sqrt(${E}^2 - ${ELECTRON_MASS}^2) : 0`,
};

/** What the opacities at all energies share. `onNucleons` is the scattering on free nucleons, over ε². */
export const SHARED = [
  ...(["ofNeutrons", "ofProtons", "onNuclei", "behind", "onNucleons"] as const),
  ...(["pointlike", "coherent", "size", "braking"] as const),
] as const;

/** Those, from the members of a `Microstate`. */
export function targetsOf(state: Names): Values {
  return define(TARGETS, { ...KNOWN, ...state });
}

/** In 1/fm, from the state and its targets: the absorption of `electron`, `antielectron` and `heavy` neutrinos, and the `scattering` of all. */
export function opacitiesOf(state: Names, ε: Expression): Values {
  return define(OPACITIES, { ...KNOWN, ...state, ε });
}
