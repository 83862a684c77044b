/** The figure of an ensemble. */

import { bandSeries, type Figure } from "../../../io/plots/index.js";
import type { Ensemble } from "../../../physics/eos/index.js";
import { ensembleBands, theoryOf } from "../../../physics/stars/index.js";
import { LABELS } from "../figures/family-axes.js";
import { withTheoryName } from "../figures/labels.js";

export async function bandFigure(title: string, members: Ensemble): Promise<Figure> {
  const { radius, lambda, pressure } = await ensembleBands(members);
  const mass = { label: LABELS.mass };
  return {
    title: withTheoryName(title, theoryOf(members).title),
    panels: [
      { x: { label: LABELS.radius }, y: mass, series: bandSeries(radius, true) },
      ...(lambda.along.length > 0
        ? [{ x: mass, y: { label: LABELS.lambda, log: true }, series: bandSeries(lambda, false) }]
        : []),
      {
        x: { label: LABELS.density, log: true },
        y: { label: LABELS.pressure, log: true },
        series: bandSeries(pressure, false),
      },
    ],
  };
}
