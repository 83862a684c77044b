/** What Python may ask of one equation of state, or of each of the draws that its likelihood is shown. */

import { InputError, memoised, resolve, type Schema } from "../../core/index.js";
import { loadStellarMatter } from "../../io/index.js";
import { type Eos, matterAt } from "../../physics/eos/index.js";
import type { Draws } from "../../physics/inference/index.js";
import {
  curveWarnings,
  heaviestSample,
  LazyCurve,
  listBranches,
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
import { blockEnds, piecesOfBlock, type Relation } from "./pieces.js";
import { starsOfStretch, stepOfTable, stretchEnds } from "./stretches.js";

const PARAMETERS = { ...STELLAR_MATTER, tolerance: TOLERANCE } as const satisfies Schema;
const STARS = {
  quantity: { type: "text", list: true, choices: QUANTITIES_AT_MASS, required: true, help: "" },
  branch: { type: "integer", minimum: 0, help: "" },
} as const satisfies Schema;

/** Of the stars of draws. It is a tenth of that of the sampler's own. */
const DRAW_TOLERANCE = 1e-4;
/** That of LALSimulation's own integrator. */
const MASS_TOLERANCE = 1e-6;

interface Member {
  readonly eos: Eos;
  readonly curve: LazyCurve;
  /** Stars with a higher central enthalpy do not count. */
  readonly densest?: number | undefined;
}

/** Of those that a star can have. */
function lightestOf(masses: Float64Array): number {
  return masses.reduce((least, mass) => (mass > 0 && mass < least ? mass : least), Number.POSITIVE_INFINITY);
}

/** Each answer has an array for each member, or for each of its quantities. */
function sharedMethods(members: () => Promise<readonly Member[]>): Held {
  return {
    async stars(given: Settings, masses): Promise<Answer> {
      const { quantity, branch } = resolve(STARS, given);
      const lightest = lightestOf(masses);
      const solve = ({ eos, curve, densest }: Member): Float64Array[] => {
        requireQuantities(eos, quantity);
        return starsAtMasses(curve.reaching(lightest), masses, quantity as QuantityAtMass[], { branch, densest });
      };
      return [{}, (await members()).flatMap(solve)];
    },
    async pairs({ branches }: { branches: readonly (number | null)[] }, numbers): Promise<Answer> {
      const chirpMasses = numbers.subarray(0, numbers.length / 2);
      const ratios = numbers.subarray(numbers.length / 2);
      // No star of a binary is lighter than its chirp mass times q^(2/5).
      const lightest = lightestOf(ratios.map((q, i) => chirpMasses[i] * Math.min(q, 1 / q) ** 0.4));
      const solve = ({ curve, densest }: Member): Float64Array => {
        const choices = branches.map((branch) => ({ branch: branch ?? undefined, densest }));
        return tidalDeformabilities(curve.reaching(lightest), chirpMasses, ratios, choices);
      };
      return [{}, (await members()).map(solve)];
    },
    async matter({ quantity, variable }: Relation, values): Promise<Answer> {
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
        const curve = new LazyCurve(eos, DRAW_TOLERANCE);
        members.push({ eos, curve, densest: eos.acausal[0]?.from });
      }
      return members;
    }),
  );
}

export async function holdMatter(given: Settings, host: Host): Promise<[Held, object]> {
  const values = resolve(PARAMETERS, given);
  const { eos } = await loadStellarMatter(values.eos, values, host);
  const curve = new LazyCurve(eos, values.tolerance);
  const centreAt = (pressure: number): number => {
    const h = eos.enthalpyAtPressure(pressure);
    if (!(h > 0)) throw new InputError("the central pressure must be above that of the surface.");
    return h;
  };
  const held: Held = Object.assign(
    sharedMethods(async () => [{ eos, curve }]),
    {
      family(): Answer {
        const { upper } = curve;
        const maximumMass = heaviestSample(upper.topBranch).mass;
        return [{ maximumMass, truncated: upper.truncated, warnings: curveWarnings(upper), isOrdinary: !eos.theory }];
      },
      branches: () => [{ branches: listBranches(curve.whole) }],
      /** The enthalpy and the sound speed squared at a pressure, or at the end of the matter if that comes first. */
      end({ pressure = maximumPressure }: { pressure?: number }): Answer {
        const h = pressure < maximumPressure ? eos.enthalpyAtPressure(pressure) : maximumEnthalpy;
        return [{}, [[h, eos.soundSpeedSquared(h)]]];
      },
      blockEnds: ({ variable }: Relation) => [{}, [blockEnds(eos, variable)]],
      pieces: (given: Relation & { block: number }) => [{}, piecesOfBlock(eos, given, given.block)],
      stretchEnds({ from }: { from: number }): Answer {
        const branches = stretchEnds(curve, matterAt(eos, "enthalpy", "pressure", [from])[0]);
        return [
          { counts: branches.map(([enthalpies]) => enthalpies.length), step: stepOfTable(branches) },
          branches.flat(),
        ];
      },
      stretch: (_, ends) => [{}, starsOfStretch(curve, ends)],
      /** The masses of a few stars, whose central pressures rise by one ratio. */
      masses({ from, ratio, count }: { from: number; ratio: number; count: number }): Answer {
        const enthalpies = new Array(count).fill(from).map((pressure, k) => centreAt(pressure * ratio ** k));
        const request = { observables: ["mass"], tolerance: MASS_TOLERANCE } as const;
        return [{}, theoryOf(eos).solve(eos, enthalpies, request).observables];
      },
      star({ tolerance, withVirial }: { tolerance: number; withVirial: boolean }, [pressure]): Answer {
        const h = centreAt(pressure);
        const { observables } = theoryOf(eos).solve(eos, [h], { observables: ["radius", "mass", "k2"], tolerance });
        return [withVirial ? virialTerms(solveInterior(eos, h)) : {}, observables];
      },
    } satisfies Held,
  );
  const { title, notes, warnings, maximumEnthalpy } = eos;
  const causalEnthalpy = Math.min(eos.acausal[0]?.from ?? maximumEnthalpy, maximumEnthalpy);
  const maximumPressure = eos.pressure(maximumEnthalpy);
  return [held, { title, notes, warnings, surface: eos.surface, maximumEnthalpy, maximumPressure, causalEnthalpy }];
}
