/** What Python may ask of one equation of state, or of each of the draws that its likelihood is shown. */

import { InputError, memoised, resolve, type Schema } from "../../core/index.js";
import { loadStellarMatter } from "../../io/index.js";
import { type Eos, matterAt, type StateQuantity, type StateVariable } from "../../physics/eos/index.js";
import type { Draws } from "../../physics/inference/index.js";
import {
  curveWarnings,
  heaviestSample,
  listBranches,
  MassRadiusCurve,
  QUANTITIES_AT_MASS,
  type QuantityAtMass,
  requireQuantities,
  solveInterior,
  starsAtMasses,
  theoryOf,
  tidalDeformabilities,
  virialTerms,
} from "../../physics/stars/index.js";
import type { Settings } from "../commands/delivery.js";
import type { Host } from "../commands/job.js";
import { TOLERANCE } from "../commands/stars.js";
import { STELLAR_MATTER } from "../commands/theory-flags.js";
import type { Answer } from "./frames.js";
import type { Held } from "./methods.js";

const PARAMETERS = { ...STELLAR_MATTER, tolerance: TOLERANCE } as const satisfies Schema;
const STARS = {
  quantity: { type: "text", choices: QUANTITIES_AT_MASS, required: true, help: "" },
  branch: { type: "integer", minimum: 0, help: "" },
} as const satisfies Schema;

/** Of the stars of draws. It is a tenth of that of the sampler's own. */
const DRAW_TOLERANCE = 1e-4;

interface Member {
  readonly eos: Eos;
  curve(): MassRadiusCurve;
  /** Stars with a higher central enthalpy do not count. */
  readonly densest?: number | undefined;
}

/** Each answer has an array for each member. */
function sharedMethods(members: () => Promise<readonly Member[]>): Held {
  return {
    async stars(given: Settings, masses): Promise<Answer> {
      const { quantity, branch } = resolve(STARS, given);
      const solve = ({ eos, curve, densest }: Member): Float64Array => {
        requireQuantities(eos, [quantity]);
        return starsAtMasses(curve(), masses, [quantity as QuantityAtMass], { branch, densest })[0];
      };
      return [{}, (await members()).map(solve)];
    },
    async pairs({ branches }: { branches: readonly (number | null)[] }, numbers): Promise<Answer> {
      const half = numbers.length / 2;
      const solve = ({ curve, densest }: Member): Float64Array => {
        const choices = branches.map((branch) => ({ branch: branch ?? undefined, densest }));
        return tidalDeformabilities(curve(), numbers.subarray(0, half), numbers.subarray(half), choices);
      };
      return [{}, (await members()).map(solve)];
    },
    async matter(
      { quantity, variable }: { quantity: StateQuantity; variable: StateVariable },
      values,
    ): Promise<Answer> {
      return [{}, (await members()).map(({ eos }) => matterAt(eos, quantity, variable, values))];
    },
  };
}

export function holdDraws(draws: Draws): Held {
  return sharedMethods(
    memoised(async () => {
      const members: Member[] = [];
      for (let i = 0; i < draws.count; i++) {
        const eos = await draws.eos(i);
        const curve = memoised(() => new MassRadiusCurve(eos, DRAW_TOLERANCE));
        members.push({ eos, curve, densest: eos.acausal[0]?.from });
      }
      return members;
    }),
  );
}

export async function holdMatter(given: Settings, host: Host): Promise<[Held, object]> {
  const values = resolve(PARAMETERS, given);
  const { eos } = await loadStellarMatter(values.eos, values, host);
  const curve = memoised(() => new MassRadiusCurve(eos, values.tolerance));
  const describeFamily = (): object => ({
    maximumMass: heaviestSample(curve().topBranch).mass,
    branches: listBranches(curve()),
    truncated: curve().truncated,
    warnings: curveWarnings(curve()),
  });
  const held: Held = {
    ...sharedMethods(async () => [{ eos, curve }]),
    family: () => [describeFamily()],
    /** Many stable stars from a central pressure up, or from the lightest if no star has that pressure. */
    sequence({ from, count }: { from: number; count: number }): Answer {
      const [start] = matterAt(eos, "enthalpy", "pressure", [from]);
      const isInside = start > 0 && start < heaviestSample(curve().topBranch).h;
      const selection = curve().byCount(curve().paths(false, isInside ? start : undefined), count);
      const { branch, mass, radius, k2, centralPressure } = curve().solve(selection, ["mass", "radius", "k2"]);
      return [describeFamily(), [branch, mass, radius, k2, centralPressure]];
    },
    star({ tolerance, withVirial }: { tolerance: number; withVirial: boolean }, [pressure]): Answer {
      const h = eos.enthalpyAtPressure(pressure);
      if (!(h > 0)) throw new InputError("the central pressure must be above that of the surface.");
      const { observables } = theoryOf(eos).solve(eos, [h], { observables: ["radius", "mass", "k2"], tolerance });
      return [withVirial ? virialTerms(solveInterior(eos, h)) : {}, observables];
    },
  };
  const { title, notes, warnings, maximumEnthalpy } = eos;
  const causalEnthalpy = Math.min(eos.acausal[0]?.from ?? maximumEnthalpy, maximumEnthalpy);
  const maximumPressure = eos.pressure(maximumEnthalpy);
  return [held, { title, notes, warnings, surface: eos.surface, maximumEnthalpy, maximumPressure, causalEnthalpy }];
}
