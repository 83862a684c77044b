/** `hartle inspect` */
import { printable, short } from "../../errors/text.js";
import { admIntegrals, constraintNorms } from "../../spacetime/index.js";
import { defineJob } from "../job.js";
import { aligned, paragraphs } from "../text.js";
import { SLICE } from "./flags.js";
import { loadSlice } from "./load.js";
import { constraintText, horizonsOf, horizonText, rounded, vectorText } from "./report.js";

export const job = defineJob({
  parameters: { slice: SLICE },
  draws: true,
  async run(values, host) {
    const slice = await loadSlice(values.slice, host);
    const { dimension, scale } = slice;
    const constraints = constraintNorms(slice);
    const adm = dimension === 4 ? admIntegrals(slice) : undefined;
    const { horizons, warnings } = adm ? horizonsOf(slice) : { horizons: [], warnings: [] };
    if (adm && Math.abs(adm.mass) < 1e-6 * scale)
      warnings.push("The curvature of this slice falls off too slowly for the ADM integrals. Take the Komar mass.");
    const shown = (name: string, vector: readonly number[], unit: number): string[] => [
      name,
      vectorText(rounded(vector, (adm?.error ?? 0) * unit), Math.max(Math.floor(-Math.log10(adm?.error ?? 1)), 3)),
    ];
    const rows = adm
      ? [
          shown("ADM mass", [adm.mass], scale),
          shown("Komar mass", [adm.komarMass], scale),
          shown("momentum", adm.momentum, scale),
          shown("angular momentum", adm.angularMomentum, scale * scale),
          ["their error", short(adm.error, 1)],
        ]
      : [];
    return {
      warnings,
      notes: adm ? [] : [`In ${dimension} dimensions only the constraints are measured.`],
      summary: {
        dimension,
        admMass: adm?.mass ?? null,
        komarMass: adm?.komarMass ?? null,
        momentum: adm?.momentum ?? null,
        angularMomentum: adm?.angularMomentum ?? null,
        error: adm?.error ?? null,
        constraints,
        horizons,
      },
      text: () =>
        paragraphs(
          printable(values.slice),
          aligned([...rows, ["constraints", constraintText(constraints)]], [0, 1]),
          horizonText(horizons),
        ),
      figure: async () => ({ title: values.slice, panels: (await import("./figure.js")).slicePanels(slice, horizons) }),
    };
  },
});
