/** The rows of an ensemble, and their curves. */

import type { Chunk, Pause } from "../../core/batch.js";
import { describeFailure } from "../../core/diagnostics.js";
import { InputError, skipFailure } from "../../core/errors.js";
import { MODEL_ENTHALPY_LIMIT } from "../eos/builder.js";
import type { Ensemble } from "../eos/ensemble.js";
import type { Eos } from "../eos/eos.js";
import { type BranchChoice, type QuantityAtMass, starsAtMasses, toSolve } from "./at-masses.js";
import { crustNotes } from "./crust-notes.js";
import { heaviestSample, MassRadiusCurve } from "./curve.js";
import { ownRemarks } from "./ensemble-remarks.js";
import { tableError } from "./table-error.js";
import { theoryOf } from "./theories/theory.js";

/** M☉. No neutron star this light is known to form, and their envelopes are dear, so a curve begins near here. */
const LIGHTEST = 0.2;
/** The tolerance of a member's matter over that of its stars. Its error is then lost in theirs. */
const MATTER_MARGIN = 1e-3;
const CANONICAL = [1.4];
/** A table whose rows leave more than this open is remarked on. */
const COARSE_TABLE = 0.1;
const AT_MASS = ["radius", "lambda"] as const;

/** What `reason` says of the stars. The rest of it is about the matter. */
export const OWN_REASONS = {
  truncated: "The matter ends while the mass still rises, so the maximum mass is a lower bound.",
  light: "No stable star has 1.4 M☉.",
};

/** In a chunk their names begin with this. */
export const CURVE_PREFIX = "curve.";
const CURVE_QUANTITIES = ["centralEnergyDensity", "mass", "radius", "lambda", "branch"] as const;

/** The stable stars that each member gives: so many along its branches, or one for each of some masses. */
export interface CurveChoice extends BranchChoice {
  readonly stars: number | readonly number[];
  readonly quantities?: readonly QuantityAtMass[];
}

interface Heaviest {
  readonly h: number;
  readonly mass: number;
  readonly truncated: boolean;
  readonly branches: number;
}

export function neutronStarCurve(eos: Eos, tolerance: number): MassRadiusCurve {
  return new MassRadiusCurve(eos, tolerance, LIGHTEST);
}

/** The central enthalpy above which the stars of a member do not count. */
export function densestCentre({ cut }: Ensemble, eos: Eos): number {
  return cut ? eos.causalLimit : Number.POSITIVE_INFINITY;
}

/** The stable branches that begin below a central enthalpy, and the heaviest of their stars up to there. */
function heaviestUpTo(curve: MassRadiusCurve, densest: number): Heaviest {
  const { eos, tolerance, topBranch } = curve;
  const branches = curve.branches.filter(({ samples, reachesZero }) => reachesZero || samples[0].h < densest);
  const top = heaviestSample(topBranch);
  if (top.h <= densest) return { h: top.h, mass: top.mass, truncated: topBranch.truncated, branches: branches.length };
  if (branches.length === 0) throw new InputError(`${eos.name} has no star that is both stable and causal.`);
  const [last] = theoryOf(eos).sample(eos, [densest], tolerance, 1);
  const ends = branches.map(heaviestSample).map((end) => (end.h <= densest ? end : { ...last, h: densest }));
  const { h, mass } = ends.reduce((best, end) => (end.mass > best.mass ? end : best));
  return { h, mass, truncated: false, branches: branches.length };
}

function stableStars(curve: MassRadiusCurve, choice: CurveChoice, densest: number): ArrayLike<number>[] {
  const { stars, quantities = CURVE_QUANTITIES } = choice;
  if (typeof stars !== "number") return starsAtMasses(curve, stars, quantities, { ...choice, densest });
  const paths = curve.paths(false, undefined, Math.min(densest, curve.eos.maximumEnthalpy));
  const solved = curve.solve(curve.byCount(paths, stars), toSolve(quantities));
  return quantities.map((key) => solved[key]);
}

/** The curve of coarse matter, unless its stars reach the end of that matter, which depends on the tolerance, or it fails. */
async function coarseCurve(
  build: () => Eos | Promise<Eos>,
  curveOf: (eos: Eos) => MassRadiusCurve,
): Promise<MassRadiusCurve | undefined> {
  try {
    const curve = curveOf(await build());
    const { topBranch } = curve;
    return topBranch.truncated || heaviestSample(topBranch).h > MODEL_ENTHALPY_LIMIT ? undefined : curve;
  } catch (error) {
    return skipFailure(error);
  }
}

export async function solveMembers(
  members: Ensemble,
  first: number,
  end: number,
  tolerance: number,
  choice: CurveChoice,
  pause?: Pause,
): Promise<Chunk> {
  const count = end - first;
  const curveStars = typeof choice.stars === "number" ? choice.stars : choice.stars.length;
  const curveKeys = ["index", ...(choice.quantities ?? CURVE_QUANTITIES)];
  const lightest = typeof choice.stars === "number" ? LIGHTEST : Math.min(LIGHTEST, ...choice.stars);
  const isMassEnough = choice.stars === 0 || typeof choice.stars !== "number";
  const missing = (length = count): Float64Array => new Float64Array(length).fill(Number.NaN);
  const index = missing().map((_, i) => first + i);
  const parameters = members.parameters.map(() => missing());
  const row = {
    maximumMass: missing(),
    radius14: missing(),
    lambda14: missing(),
    branches: new Float64Array(count),
    causal: missing(),
  };
  const status = new Array<string>(count).fill("ok");
  const notes = new Array<string>(count).fill("");
  const reasons = new Array<string>(count).fill("");
  const curves = curveKeys.map(() => missing(count * curveStars));
  const isDrawn = members.parameters.length > 0 && !members.isOneMatter;
  const curveOf = (eos: Eos): MassRadiusCurve => new MassRadiusCurve(eos, tolerance, lightest, { isMassEnough });
  let stars = 0;
  for (let i = 0; i < count; i++) {
    if (pause) await pause();
    const values = members.valuesOf(first + i);
    for (let k = 0; k < values.length; k++) parameters[k][i] = values[k];
    try {
      const coarse = isDrawn
        ? await coarseCurve(() => members.build(first + i, values, MATTER_MARGIN * tolerance), curveOf)
        : undefined;
      const eos = coarse?.eos ?? (await members.build(first + i, values));
      notes[i] = ownRemarks([...eos.notes, ...crustNotes(eos, curveKeys)], members.notes);
      const curve = coarse ?? curveOf(eos);
      const densest = densestCentre(members, eos);
      const heaviest = heaviestUpTo(curve, densest);
      const [[radius14], [lambda14]] = starsAtMasses(curve, CANONICAL, AT_MASS, { densest });
      if (curveStars > 0) {
        const solved = stableStars(curve, choice, densest);
        curves[0].fill(first + i, stars, stars + curveStars);
        for (let k = 1; k < curves.length; k++) curves[k].set(solved[k - 1], stars);
        stars += curveStars;
      }
      row.maximumMass[i] = heaviest.mass;
      row.radius14[i] = radius14;
      row.lambda14[i] = lambda14;
      row.branches[i] = heaviest.branches;
      row.causal[i] = Number(heaviest.h <= eos.causalLimit);
      if (heaviest.truncated) status[i] = "truncated";
      const remarks = [
        ...eos.warnings,
        heaviest.truncated && OWN_REASONS.truncated,
        (tableError(curve) ?? 0) > COARSE_TABLE &&
          "Its rows leave more than 10 % of its stars open. See its tableError in eos check.",
        curve.isDwarf(heaviest.h) && "Its stars are white dwarfs.",
      ];
      reasons[i] = [...remarks, Number.isNaN(radius14) && OWN_REASONS.light].filter(Boolean).join(" ");
    } catch (error) {
      status[i] = "failed";
      reasons[i] = describeFailure(error);
    }
  }
  return {
    index,
    ...(members.nameOf && { eos: Array.from(index, members.nameOf) }),
    notes,
    ...Object.fromEntries(members.parameters.map((name, k) => [name, parameters[k]])),
    ...row,
    status,
    reason: reasons,
    ...Object.fromEntries(curveKeys.map((name, k) => [CURVE_PREFIX + name, curves[k].subarray(0, stars)])),
  };
}
