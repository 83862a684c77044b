/** Matter as the flow needs it. Densities are in km⁻², and ε is the specific internal energy. */
import { ATOMIC_MASS_UNIT, GRAM_PER_CM3, PER_KM2, SOLAR_MASS_KM } from "../../../core/units.js";
import type { Loop, Workspace } from "../../../numerics/compiler/index.js";
import type { Mixture } from "../../eos/general/composition.js";

/** What a closure needs of a grid, of any dimension. */
export interface FluidCells {
  readonly work: Workspace;
  readonly length: number;
  readonly fields: Readonly<Record<"rho" | "Y" | "eps" | "K" | "p" | "sound" | "heat" | "isAdiabatic", Float64Array>>;
}

/** In MeV: the temperature, and the chemical potential that electron neutrinos would have in equilibrium. */
export interface ThermalState {
  readonly temperature: number;
  readonly neutrinoPotential: number;
}

/** All that the rates of neutrinos depend on, in MeV and fm. */
export interface Microstate extends ThermalState, Mixture {
  readonly baryonDensity: number;
  readonly electronPotential: number;
  /** Per baryon: ∂E/∂T, and ∂E/∂Yₑ and ∂μ_ν/∂Yₑ at a fixed temperature. */
  readonly heatCapacity: number;
  readonly energyPerFraction: number;
  readonly potentialPerFraction: number;
}

/** What hot matter knows of the cells that were last evaluated. */
export interface Microphysics {
  /** A loop that sets T and μ_ν. */
  thermalLoop(temperature: Float64Array, potential: Float64Array): Loop;
  microstateAt(cell: number): Microstate;
}

export interface Closure {
  /**
   * From `rho`, `Y` and either `eps` or, where `isAdiabatic`, `K`: it sets `p`, `heat`, the other of the two, and `sound` to
   * dp/dρ along an adiabat. An ε below that of the coldest matter is raised to it.
   */
  readonly evaluate: Loop;
  /** Why the state of a cell is outside the matter, if it is. `energy` is its ε before it was raised. */
  faultAt(cell: number, energy: number): string | undefined;
  /** Whether any of some cells may have a fault. */
  isSuspect(first: number, end: number): boolean;
  /** Whether a cell is beyond the end of the given matter. */
  isContinuedAt(cell: number): boolean;
  thermalStateAt(cell: number): ThermalState;
  /** Only if the matter has a table of its nuclei. */
  readonly microphysics?: Microphysics | undefined;
}

export interface Matter {
  /** MeV: the mass of a baryon, which turns their number into ρ. */
  readonly baryonMass: number;
  readonly lowestDensity: number;
  /** If the given matter ends below the densities of a collapse: the density above which it is continued. */
  readonly continuedAbove: number | undefined;
  /** The electron fractions that it covers. */
  readonly fractions: readonly [number, number];
  /** Whether its pressure depends on the electron fraction. */
  readonly hasComposition: boolean;
  /** K of matter that starts at a temperature in MeV. */
  entropyOf(rho: number, temperature: number, Y: number): number;
  closureOn(cells: FluidCells): Closure;
}

/** A flow counts a baryon with the mass that suits its matter. Progenitors and results count it with the atomic mass unit, as stars do. */
function restMassUnit({ baryonMass }: Matter): number {
  return ATOMIC_MASS_UNIT / baryonMass;
}

/** A density of the flow, in g/cm³. */
export function inCgs(matter: Matter, rho: number): number {
  return (restMassUnit(matter) * rho * PER_KM2) / GRAM_PER_CM3;
}

/** A rest mass of the flow, in M☉. */
export function inSolarMasses(matter: Matter, mass: number): number {
  return (restMassUnit(matter) * mass) / SOLAR_MASS_KM;
}

/** The ε that gives the energy density with the density of `inCgs`. */
export function internalEnergyOf(matter: Matter, eps: number): number {
  const unit = restMassUnit(matter);
  return (eps + (1 - unit)) / unit;
}
