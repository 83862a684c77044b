/** The figure of one or several families, and the flags that shape it. */

import { InputError, type Schema, type Values } from "../../../core/index.js";
import { type Figure, seriesLook } from "../../../io/plots/index.js";
import {
  hasQuantity,
  type MassRadiusCurve,
  OBSERVABLES,
  requireQuantities,
  theoryOf,
} from "../../../physics/stars/index.js";
import type { Host } from "../job.js";
import { type Backgrounds, familyPanels, PANELS, type PanelName } from "./family-panels.js";
import { viewFamily } from "./family-view.js";
import { nameTheories } from "./labels.js";

export const FIGURE_FLAGS = {
  panels: {
    type: "text",
    list: true,
    choices: Object.keys(PANELS) as PanelName[],
    incidental: true,
    help: "what --plot draws",
  },
  measurements: {
    type: "text",
    list: true,
    implied: "published",
    value: "FILE",
    incidental: true,
    help: "draw the published measurements under the curves, or those that you name as for infer",
  },
} as const satisfies Schema;

export const USUAL_PANELS = ["mass-radius", "lambda"] as const;

export interface Plotted {
  readonly curve: MassRadiusCurve;
  readonly label?: string;
  /** The central enthalpies of stars that are drawn as points. */
  readonly marked?: ArrayLike<number>;
}

/** The backgrounds that `--measurements` asks for, with the remarks of their files. */
export async function loadBackgrounds(
  given: Values<typeof FIGURE_FLAGS>["measurements"],
  host: Host,
): Promise<{ backgrounds?: Backgrounds; notes: readonly string[]; warnings: readonly string[] }> {
  if (!given) return { notes: [], warnings: [] };
  return (await import("./load-measurements.js")).loadMeasurements(given, host);
}

export function familyFigure(
  families: readonly Plotted[],
  given?: readonly PanelName[],
  backgrounds?: Backgrounds,
): Figure {
  const [{ eos }] = families.map(({ curve }) => curve);
  const names: readonly PanelName[] =
    given ?? USUAL_PANELS.filter((name) => PANELS[name].every((key) => hasQuantity(eos, key)));
  requireQuantities(
    eos,
    names.flatMap((name) => PANELS[name].filter((key) => (OBSERVABLES as readonly string[]).includes(key))),
  );
  const withComposition = names.includes("composition");
  if (withComposition && families.every(({ curve }) => curve.eos.species.length === 0))
    throw new InputError("--panels has composition, but that of this matter is not known. Leave that panel out.", {
      parameter: "panels",
    });
  if (backgrounds && !names.some((name) => backgrounds[name]?.length))
    throw new InputError("none of the --measurements lies in these panels. Add mass-radius or lambda to --panels.", {
      parameter: "measurements",
    });
  const isOne = families.length === 1;
  const { title, labels } = nameTheories(
    families.map(({ curve, label = "" }) => ({ label, theory: theoryOf(curve.eos).title })),
  );
  const drawn = families.map(({ curve, marked }, i) => ({
    view: viewFamily(curve, withComposition, marked),
    look: { ...seriesLook(i), label: isOne ? undefined : labels[i] },
  }));
  return {
    title: isOne ? families[0].curve.eos.title : title,
    panels: familyPanels([...new Set(names)], drawn, backgrounds),
  };
}
