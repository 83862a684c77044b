import type { Remarks } from "../../core/diagnostics.js";
import { short } from "../../core/text.js";
import type { Eos } from "../eos/eos.js";
import { heaviestSample, MassRadiusCurve } from "./curve.js";
import { theoryOf } from "./theories/theory.js";

function truncation({ eos, branches, truncated }: MassRadiusCurve): string[] {
  if (!truncated) return [];
  const end = heaviestSample(branches[branches.length - 1]);
  const most = Math.max(...branches.map((branch) => heaviestSample(branch).mass));
  const density = short(eos.energyDensity(end.h), 5);
  if (end.h < 0.999 * eos.maximumEnthalpy)
    return [
      `With ${theoryOf(eos).name}, stars are found only up to ${density} MeV/fm³, where the mass still rises. The maximum mass is at least ${short(most, 5)} M☉.`,
    ];
  return [
    `The matter ends at ${density} MeV/fm³ while the mass still rises, so the maximum mass is at least ${short(most, 5)} M☉. Extend the table to higher densities.`,
  ];
}

function dwarfs(curve: MassRadiusCurve, enthalpies: ArrayLike<number>): string[] {
  const last = curve.branches.at(-1);
  if (last && curve.isDwarf(heaviestSample(last).h))
    return ["This matter ends far below nuclear density. Its stars are white dwarfs, not neutron stars."];
  let lowest = Number.POSITIVE_INFINITY;
  for (let i = 0; i < enthalpies.length; i++) lowest = Math.min(lowest, enthalpies[i]);
  if (enthalpies.length === 0 || !curve.isDwarf(lowest)) return [];
  const density = short(curve.eos.energyDensity(lowest), 3);
  return [`The star with a central density of ${density} MeV/fm³ is a white dwarf, not a neutron star.`];
}

/** What a user should know before quoting the stars of this curve, among which are those with these central enthalpies. */
export function curveWarnings(curve: MassRadiusCurve, enthalpies: ArrayLike<number> = []): string[] {
  const { eos, branches } = curve;
  const last = branches.at(-1);
  if (!last) return [...eos.warnings, "No star of this matter is stable."];
  const warnings = [...eos.warnings, ...truncation(curve), ...dwarfs(curve, enthalpies)];
  if (eos.causalLimit < heaviestSample(last).h) {
    warnings.push(
      `Sound outruns light from ${short(eos.energyDensity(eos.causalLimit), 5)} MeV/fm³. Stars with a denser centre are kept, and marked as not causal.`,
    );
  }
  return warnings;
}

/** The same for a result that is about these stars alone. */
function starWarnings(curve: MassRadiusCurve, enthalpies: readonly number[]): string[] {
  const { eos } = curve;
  const warnings = [...eos.warnings, ...truncation(curve), ...dwarfs(curve, enthalpies)];
  if (enthalpies.some((h) => h > eos.causalLimit)) warnings.push(acausalStar(eos));
  return warnings;
}

export function acausalStar(eos: Eos): string {
  return `Sound outruns light from ${short(eos.energyDensity(eos.causalLimit), 5)} MeV/fm³, which the densest matter of the star exceeds.`;
}

/** All that is known about the matter and bears on the stars with these central enthalpies. */
export function remarksOn(eos: Eos, enthalpies: readonly number[]): Remarks {
  return { notes: eos.notes, warnings: starWarnings(new MassRadiusCurve(eos, 1e-4), enthalpies) };
}
