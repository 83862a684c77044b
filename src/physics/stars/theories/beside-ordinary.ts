/** The ordinary stars that a theory allows beside its own, as general relativity's are beside the scalarised ones. */

import { clamp } from "../../../core/numbers.js";
import { findRootNear } from "../../../numerics/roots.js";
import type { StarColumns } from "../columns.js";
import { heaviestSample, MassRadiusCurve, type StarSelection } from "../curve.js";
import type { Observable, StarQuantity } from "../observables.js";
import { theoryOf } from "./theory.js";

type Columns = Record<string, Float64Array | Uint8Array | Int32Array>;

const NEAR = 0.9;

function solveColumns(
  { eos, tolerance }: MassRadiusCurve,
  enthalpies: ArrayLike<number>,
  keys: readonly string[],
): Float64Array[] {
  return theoryOf(eos).solve(eos, enthalpies, { observables: keys as Observable[], tolerance }).observables;
}

/** The ordinary curve, or undefined if the theory does not allow it. */
export function ordinaryCurve({ eos, tolerance }: MassRadiusCurve): MassRadiusCurve | undefined {
  return theoryOf(eos).departure ? new MassRadiusCurve(eos.ordinary, tolerance) : undefined;
}

/** The indices of those centres at which the theory has a star of its own. */
export function findDeparting(curve: MassRadiusCurve, enthalpies: ArrayLike<number>): number[] {
  const [departures] = solveColumns(curve, enthalpies, [theoryOf(curve.eos).departure ?? ""]);
  return [...departures.keys()].filter((i) => departures[i] !== 0);
}

/** Whether no stable star of a curve that `counts` is lighter at this baryon mass, by more than the tolerance. */
function isLightest(
  curve: MassRadiusCurve,
  { h, mass, baryonMass }: { h: number; mass: number; baryonMass: number },
  counts: (centre: number) => boolean = () => true,
): boolean {
  const { eos, branches, tolerance } = curve;
  const isOwnCurve = theoryOf(eos).departure !== undefined;
  const solve = (centre: number): number[] =>
    solveColumns(curve, [centre], ["mass", "baryonMass"]).map(([value]) => value);
  return branches.every((branch) => {
    const [lightest, heaviest] = [branch.samples[0], heaviestSample(branch)];
    // A star that is lighter than this one and has as many baryons is not far below it.
    if (lightest.mass > mass || heaviest.mass < NEAR * mass || (isOwnCurve && h >= lightest.h && h <= heaviest.h))
      return true;
    const start = clamp(h, lightest.h, heaviest.h);
    const excess = (each: number): number => solve(each)[1] - baryonMass;
    const centre = findRootNear(excess, start, -0.05 * start, [lightest.h, heaviest.h], 0.1 * tolerance * start);
    return Number.isNaN(centre) || solve(centre)[0] > mass * (1 - 3 * tolerance) || !counts(centre);
  });
}

/**
 * The stars of the theory, and after them the ordinary ones that were chosen in the same way and differ. Those are
 * unstable, since the theory's field grows in them. `lowerEnergy` marks the lighter of the stars with one baryon mass.
 */
export function withOrdinaryStars(curve: MassRadiusCurve, selection: StarSelection, stars: StarColumns): StarColumns {
  const ordinary = ordinaryCurve(curve);
  if (!ordinary) return stars;
  const { enthalpies, given } = selection;
  const departure = theoryOf(curve.eos).departure ?? "";
  const [mass, baryonMass, departures] = solveColumns(curve, enthalpies, ["mass", "baryonMass", departure]);
  const departs = (h: number): boolean => findDeparting(curve, [h]).length > 0;
  const lowerEnergy = Uint8Array.from(enthalpies, (h, i) => {
    const star = { h, mass: mass[i], baryonMass: baryonMass[i] };
    return Number(departures[i] === 0 ? isLightest(curve, star, departs) : isLightest(ordinary, star));
  });
  const candidates = given?.key === "mass" ? ordinary.byMass([...new Set(given.values)]) : selection;
  const kept = findDeparting(curve, candidates.enthalpies);
  const chosen = {
    enthalpies: kept.map((i) => candidates.enthalpies[i]),
    ...(candidates.given && {
      given: { ...candidates.given, values: kept.map((i) => candidates.given?.values[i] ?? 0) },
    }),
  };
  const always = ["centralEnergyDensity", "centralPressure", "stable", "branch", "causal", "error", departure];
  const keys = Object.keys(stars).filter((key) => !always.includes(key)) as StarQuantity[];
  const others: Columns = {
    ...ordinary.solve(chosen, keys),
    stable: new Uint8Array(),
    branch: new Int32Array(kept.length).fill(-1),
  };
  // Of the stars of one mass, those of the theory come first.
  let first = 0;
  const rank = Array.from(enthalpies, (_, i) => {
    if (given?.key !== "mass" || given.values[i] !== given.values[first]) first = i;
    return first + (departures[i] === 0 ? 0.5 : 0);
  });
  const order = [...rank.keys()].sort((a, b) => rank[a] - rank[b]);
  const joined = Object.entries({ ...stars, lowerEnergy } as Columns).map(([key, values]) => {
    const column = new (values.constructor as Float64ArrayConstructor)(values.length + kept.length);
    column.set(order.map((i) => values[i]));
    column.set(others[key] ?? [], values.length);
    return [key, column];
  });
  return Object.fromEntries(joined);
}
