/** How sound an equation of state is: the first law, causality, and what the coarseness of its table leaves open. */

import { present, type Remarks } from "../../core/diagnostics.js";
import { percent } from "../../core/text.js";
import { crustEdge } from "../eos/composition.js";
import type { Eos } from "../eos/eos.js";
import type { RawRows } from "../eos/rows.js";
import { baryonUrcaOnset, quarkUrcaOnset, type UrcaOnset } from "../eos/urca.js";
import type { Star } from "./columns.js";
import { MassRadiusCurve } from "./curve.js";
import { DEFAULT_TOLERANCE, type StellarFamily, stellarFamily } from "./family.js";
import { tableError } from "./table-error.js";
import { theoryOf } from "./theories/theory.js";

const COMPARED = ["radius", "lambda"] as const;
type Family = StellarFamily<(typeof COMPARED)[number]>;

const COMPARED_MASSES = [0.5, 1, 1.4, 2];
/** Above these, a table's baryon density or its coarseness earns a warning. */
const INCONSISTENT = 0.01;
const COARSE = 1e-3;

/** How far (ε + p)/n of the rows strays from the chemical potential that dμ = dp/n gives. */
function consistency(
  eos: Eos,
  { energyDensity: e, pressure: p, baryonDensity: n, places }: RawRows,
): { deviation: number; row: number } | null {
  if (!n) return null;
  let worst = { deviation: 0, row: places[0] };
  for (let i = 0; i < n.length; i += Math.ceil(n.length / 20000)) {
    const deviation =
      n[i] > 0 ? Math.abs((e[i] + p[i]) / n[i] / eos.chemicalPotential(eos.enthalpyAtPressure(p[i])) - 1) : 1;
    if (deviation > worst.deviation) worst = { deviation, row: places[i] };
  }
  return worst;
}

/** The relative differences between the stars of two interpolations. */
function compare(
  one: Family,
  other: Family,
): { maximumMass: number; stars: { mass: number; radius: number; lambda: number }[] } | null {
  if (one.branches.length === 0 || other.branches.length === 0) return null;
  const apart = (a: number, b: number): number => Math.abs(a / b - 1);
  const stars = COMPARED_MASSES.flatMap((mass) => {
    const [a] = one.atMass(mass);
    const [b] = other.atMass(mass);
    return a && b ? [{ mass, radius: apart(a.radius, b.radius), lambda: apart(a.lambda, b.lambda) }] : [];
  });
  return { maximumMass: apart(one.maximumMass, other.maximumMass), stars };
}

/** In fm⁻³ and M☉. The mass is null if no stable star is that dense. */
interface Onset {
  readonly baryonDensity: number;
  readonly mass: number | null;
  /** The first to open, such as "Λ → p e ν". */
  readonly process: string;
}

function locateOnset(eos: Eos, family: Family, onset: UrcaOnset | null | undefined): Onset | null | undefined {
  if (!onset) return onset;
  const { enthalpy: h, process } = onset;
  if (!process) return undefined;
  const isReached = family.branches.length > 0 && eos.pressure(h) < family.heaviest().centralPressure;
  const mass = (): number =>
    h > 0 ? theoryOf(eos).solve(eos, [h], { observables: ["mass"], tolerance: 1e-5 }).observables[0][0] : 0;
  return { baryonDensity: eos.baryonDensity(h), mass: isReached ? mass() : null, process };
}

export interface MatterCheck extends Remarks {
  readonly family: Family;
  readonly heaviest: Star<(typeof COMPARED)[number]> | undefined;
  /** The star of 1.4 M☉. */
  readonly canonical: Star<(typeof COMPARED)[number]> | undefined;
  readonly ranges: Readonly<Record<"energyDensity" | "pressure" | "baryonDensity", readonly number[]>>;
  /** In MeV/fm³: the energy densities between which sound outruns light. */
  readonly acausal: readonly { readonly from: number; readonly to: number }[];
  /** Null without a baryon density. */
  readonly firstLaw: ReturnType<typeof consistency>;
  /** Between the two interpolations. Null for a model. */
  readonly coarseness: ReturnType<typeof compare>;
  /** As in `staticStars`. */
  readonly tableError: number | undefined;
  /** Where uniform matter begins, in fm⁻³ and MeV/fm³, if the model tells. */
  readonly crustEdge: { readonly baryonDensity: number; readonly pressure: number } | undefined;
  /** Among baryons. Null if it never begins, and undefined if the composition does not tell. */
  readonly directUrca: Onset | null | undefined;
  /** In fm⁻³, if the composition tells only that it has not begun below this. */
  readonly directUrcaClosedBelow: number | undefined;
  /** Among quarks that are not locked. Null if it never begins, and undefined if no quarks are known. */
  readonly quarkUrca: Onset | null | undefined;
}

/** A table also gives its rows, the matter of those alone, and its matter in the other interpolation. */
export function checkMatter(eos: Eos, table?: { rows: RawRows; bare: Eos; other: Eos }): MatterCheck {
  const family = stellarFamily(eos, { observables: COMPARED });
  const range = (quantity: keyof MatterCheck["ranges"]): number[] => [
    eos[quantity](0),
    eos[quantity](eos.maximumEnthalpy),
  ];
  const firstLaw = table ? consistency(table.bare, table.rows) : null;
  const coarseness = table ? compare(family, stellarFamily(table.other, { observables: COMPARED })) : null;
  const pressure = eos.microphysics.crustEdge;
  const urca = baryonUrcaOnset(eos);
  const isOpenEnded = urca && !urca.process && urca.enthalpy > 1.01 * crustEdge(eos);
  const openRadius = Math.max(0, ...(coarseness?.stars ?? []).map(({ radius }) => radius));
  const open = eos.play && tableError(new MassRadiusCurve(eos, DEFAULT_TOLERANCE));
  return {
    family,
    heaviest: family.branches.length > 0 ? family.heaviest() : undefined,
    canonical: family.atMass(1.4)[0],
    ranges: {
      energyDensity: range("energyDensity"),
      pressure: range("pressure"),
      baryonDensity: range("baryonDensity"),
    },
    acausal: eos.acausal.map(({ from, to }) => ({ from: eos.energyDensity(from), to: eos.energyDensity(to) })),
    firstLaw,
    coarseness,
    tableError: open,
    crustEdge:
      pressure === undefined ? undefined : { baryonDensity: eos.baryonDensity(crustEdge(eos) * (1 + 1e-7)), pressure },
    directUrca: locateOnset(eos, family, urca),
    directUrcaClosedBelow: isOpenEnded ? eos.baryonDensity(urca.enthalpy * (1 - 1e-6)) : undefined,
    quarkUrca: locateOnset(eos, family, quarkUrcaOnset(eos)),
    notes: eos.notes,
    warnings: present(
      ...family.warnings,
      firstLaw &&
        firstLaw.deviation > INCONSISTENT &&
        `The baryon density breaks the first law by ${percent(firstLaw.deviation)} at ${table?.rows.placeName} ${firstLaw.row}. Only the baryon mass depends on it.`,
      Math.min(openRadius, open ?? 1) > COARSE &&
        `The rows are coarse: cubic and linear interpolation differ by up to ${percent(openRadius)} in the radius. Add rows where they are far apart.`,
    ),
  };
}
