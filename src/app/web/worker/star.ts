/** One star from the inside, and as it spins up with its baryon mass kept. */
import { InputError, short } from "../../../core/index.js";
import type { Series } from "../../../io/plots/index.js";
import type { Eos } from "../../../physics/eos/index.js";
import { alongSpin, type RotatingStar, rotatingStar } from "../../../physics/rotating/index.js";
import {
  hasQuantity,
  type Interior,
  listStars,
  OBSERVABLES,
  type Star,
  solveInterior,
} from "../../../physics/stars/index.js";
import { drawSurface } from "../../commands/rotate/figure.js";
import { loadCurve, type MatterRequest } from "./family.js";
import { WebHost } from "./host.js";

export interface Shape extends Omit<RotatingStar, "at" | "along" | "slice"> {
  readonly surface: Series;
}

export type StarNews =
  | { readonly star: Star; readonly interior?: Interior; readonly warnings: readonly string[] }
  | { readonly shape: Shape };

const MOST_LAYERS = 3;

/** Where in a star sound outruns light. That may be a layer, above a causal centre. */
function acausalParts(eos: Eos, centre: number): string[] {
  const density = (h: number): string => short(eos.energyDensity(h), 5);
  const parts = eos.acausal
    .filter(({ from }) => from < centre)
    .map(({ from, to }) =>
      to < centre
        ? `in a layer from ${density(from)} to ${density(to)} MeV/fm³`
        : `from ${density(from)} MeV/fm³ to its centre`,
    );
  const more = parts.length > MOST_LAYERS ? [`in ${parts.length - MOST_LAYERS} more`] : [];
  return parts.length > 0
    ? [`This star is acausal: sound outruns light ${[...parts.slice(0, MOST_LAYERS), ...more].join(", and ")}.`]
    : [];
}

export async function inspectStar(
  request: MatterRequest & { readonly mass: number; readonly branch: number; readonly steps: number },
  tell: (news: StarNews) => void,
): Promise<void> {
  const [curve, { eos }] = await loadCurve(request, new WebHost(request.files));
  const selection = curve.byMass([request.mass]);
  const stars = listStars(curve.solve(selection, OBSERVABLES));
  if (stars.length === 0) throw new InputError(`no stable star has ${short(request.mass)} M☉. Choose another mass.`);
  const index = Math.max(
    stars.findIndex(({ branch }) => branch === request.branch),
    0,
  );
  const star = stars[index];
  const warnings = acausalParts(eos, selection.enthalpies[index]);
  // The interior and fast rotation are known only for ordinary stars.
  if (!hasQuantity(eos, "interior")) return tell({ star, warnings });
  tell({ star, warnings, interior: solveInterior(eos, selection.enthalpies[index]) });

  // A baryon mass leads to the first branch that has it, so a twin keeps its central density instead.
  const kept =
    star.branch === 0 ? { baryonMass: star.baryonMass } : { centralEnergyDensity: star.centralEnergyDensity };
  for (const options of alongSpin(eos, kept, request.steps)) {
    const found = rotatingStar(eos, options);
    const { at: _at, along: _along, slice: _slice, ...numbers } = found;
    tell({ shape: { ...numbers, surface: drawSurface(found) } });
  }
}
