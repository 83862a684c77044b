/** The public face of the stars of one equation of state. */

import type { Eos } from "../eos/eos.js";
import { listStars, type Star, type StarColumns } from "./columns.js";
import { heaviestSample, lowestMass, type MassRadiusCurve, type StarSelection } from "./curve.js";
import { type Interior, solveInterior } from "./interior.js";
import { LazyCurve } from "./lazy-curve.js";
import { equationsFor, isExtra, OBSERVABLES, type Observable, type StarQuantity } from "./observables.js";
import { pathLength } from "./spacing.js";
import { hasQuantity, requireQuantities } from "./theories/theory.js";
import { curveWarnings } from "./warnings.js";

export const DEFAULT_TOLERANCE = 1e-5;
const DEFAULT_MASS_RESOLUTION = 0.05;
/** A dark halo may have thousands of M☉. The default resolution is then coarser, so as to give about this many stars. */
const MOST_BY_DEFAULT = 400;

export interface FamilyOptions<K extends StarQuantity> {
  /** The relative error allowed in every result, from 1e-9. The default is 1e-5. */
  readonly tolerance?: number;
  /** What to compute for each star. The default is all of OBSERVABLES, and none of EXTRAS. */
  readonly observables?: readonly K[];
  /**
   * M☉. Sequences begin near this mass, and the lightest neutron star is not sought, which saves a third of the time of
   * a family. The first branch then has a `minimumMass` of 0, unless its true end is above this.
   */
  readonly lightestMass?: number;
}

export interface SequenceOptions {
  /** Exactly this many stars, in place of a mass resolution. */
  readonly count?: number | undefined;
  /** The largest difference in mass between neighbours, in M☉. The default is 0.05, or coarser if that would give over 400 stars. */
  readonly massResolution?: number | undefined;
  /** Also the unstable stars between and beyond the branches. */
  readonly unstable?: boolean | undefined;
}

/** A stable branch. Masses are in M☉. */
export interface Branch {
  /** 0 if the stars get ever lighter, as self-bound ones and polytropes do. */
  readonly minimumMass: number;
  readonly maximumMass: number;
}

export interface StellarFamily<K extends StarQuantity = Observable> {
  /** By rising central density, from the lightest neutron star up. White dwarfs are not listed. */
  readonly branches: readonly Branch[];
  /** M☉. It throws an InputError if no star is stable. */
  readonly maximumMass: number;
  /** The matter ends while the mass still rises. `maximumMass` is then a lower bound, and `heaviest` the last star. */
  readonly truncated: boolean;
  readonly warnings: readonly string[];
  /** What was inferred or added as the matter was read, such as a crust. */
  readonly notes: readonly string[];
  /** The star of the maximum mass. */
  heaviest(): Star<K>;
  /** One star from each stable branch that has this mass in M☉, so possibly none. */
  atMass(mass: number): Star<K>[];
  /** The star with this value in MeV/fm³, whether stable or not. */
  atCentralEnergyDensity(energyDensity: number): Star<K>;
  /** The star with this value in MeV/fm³, whether stable or not. */
  atCentralPressure(pressure: number): Star<K>;
  /** Stars by rising central density, with the ends of every branch among them. */
  sequence(options?: SequenceOptions): StarColumns<K>;
  /** The functions of radius inside a star of this family. */
  interior(star: { readonly centralPressure: number }): Interior;
}

export function listBranches(curve: MassRadiusCurve): Branch[] {
  return curve.branches.map((branch) => ({
    minimumMass: lowestMass(branch),
    maximumMass: heaviestSample(branch).mass,
  }));
}

/** Those that are asked for, or by default all of OBSERVABLES that the theory of the matter has. */
export function chooseObservables(eos: Eos, asked: readonly StarQuantity[] | undefined): readonly StarQuantity[] {
  requireQuantities(eos, asked ?? []);
  return asked ?? OBSERVABLES.filter((key) => hasQuantity(eos, key));
}

export function selectSequence(
  curve: MassRadiusCurve,
  { count, massResolution, unstable }: SequenceOptions,
): StarSelection {
  const paths = curve.paths(unstable ?? false);
  if (count !== undefined) return curve.byCount(paths, count);
  const length = paths.reduce((sum, path) => sum + pathLength(path), 0);
  return curve.byResolution(paths, massResolution ?? Math.max(DEFAULT_MASS_RESOLUTION, length / MOST_BY_DEFAULT));
}

/** A class, since V8 keeps an object with getters of its own alive until its rare full collections. Its functions need no `this`. */
class Family<K extends StarQuantity> implements StellarFamily<K> {
  readonly notes: readonly string[];
  readonly #curves: LazyCurve;
  readonly #observables: readonly K[];

  constructor(eos: Eos, curves: LazyCurve, observables: readonly K[]) {
    this.notes = eos.notes;
    this.#curves = curves;
    this.#observables = observables;
  }

  get branches(): Branch[] {
    return listBranches(this.#curves.whole);
  }

  get maximumMass(): number {
    return heaviestSample(this.#curves.upper.topBranch).mass;
  }

  get truncated(): boolean {
    return this.#curves.upper.truncated;
  }

  get warnings(): readonly string[] {
    return curveWarnings(this.#curves.whole);
  }

  #stars(curve: MassRadiusCurve, choose: (curve: MassRadiusCurve) => StarSelection): Star<K>[] {
    return listStars(curve.solve(choose(curve), this.#observables));
  }

  readonly heaviest = (): Star<K> => this.#stars(this.#curves.upper, (curve) => curve.byMaximumMass())[0];

  readonly atMass = (mass: number): Star<K>[] =>
    this.#stars(this.#curves.reaching(mass), (curve) => curve.byMass([mass]));

  readonly atCentralEnergyDensity = (value: number): Star<K> =>
    this.#stars(this.#curves.whole, (curve) => curve.byCentralEnergyDensity([value]))[0];

  readonly atCentralPressure = (value: number): Star<K> =>
    this.#stars(this.#curves.whole, (curve) => curve.byCentralPressure([value]))[0];

  readonly sequence = (options: SequenceOptions = {}): StarColumns<K> =>
    this.#curves.whole.solve(selectSequence(this.#curves.whole, options), this.#observables);

  readonly interior = ({ centralPressure }: { readonly centralPressure: number }): Interior => {
    const curve = this.#curves.upper;
    return solveInterior(curve.eos, curve.byCentralPressure([centralPressure]).enthalpies[0]);
  };
}

/** Finds the stable branches of the matter, and gives its static and slowly rotating stars on demand. */
export function stellarFamily<K extends StarQuantity = Observable>(
  eos: Eos,
  options: FamilyOptions<K> = {},
): StellarFamily<K> {
  const observables = chooseObservables(eos, options.observables) as readonly K[];
  equationsFor(observables.filter((key) => !isExtra(key)) as Observable[]);
  const curves = new LazyCurve(eos, options.tolerance ?? DEFAULT_TOLERANCE, options.lightestMass);
  return new Family(eos, curves, observables);
}
