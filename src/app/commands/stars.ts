/** `hartle stars` */

import { type Schema, short, type Values } from "../../core/index.js";
import { loadStellarMatter } from "../../io/index.js";
import { type Figure, seriesLook } from "../../io/plots/index.js";
import { SPECIES } from "../../physics/eos/index.js";
import {
  DEFAULT_TOLERANCE,
  EXTRAS,
  listStars,
  MOST_STARS,
  OBSERVABLES,
  type Observable,
  type StaticStars,
  staticStars,
  theoryOf,
} from "../../physics/stars/index.js";
import { FIGURE_FLAGS, familyFigure, loadBackgrounds } from "./figures/family-figure.js";
import type { Backgrounds } from "./figures/family-panels.js";
import { withTheoryName } from "./figures/labels.js";
import { interiorPanels, pairPanel } from "./figures/star-panels.js";
import { defineJob, type Host, type Report } from "./job.js";
import { compare, joinTexts, type Labelled, SEVERAL } from "./several.js";
import { interiorTable, pairTable, starTable } from "./star-table.js";
import { comparisonText, isOverview, starsText } from "./stars-text.js";
import { paragraphs } from "./text.js";
import { THEORY_FLAGS } from "./theory-flags.js";

export const TOLERANCE = {
  type: "number",
  default: DEFAULT_TOLERANCE,
  minimum: 1e-9,
  maximum: 0.1,
  help: "the relative error allowed in every result",
} as const;

const PARAMETERS = {
  ...SEVERAL,
  centralEnergyDensity: {
    type: "number",
    list: true,
    positive: true,
    unit: "MeV/fm³",
    help: "stars by central energy density, stable or not",
  },
  centralPressure: {
    type: "number",
    list: true,
    positive: true,
    unit: "MeV/fm³",
    help: "stars by central pressure, stable or not",
  },
  mass: {
    type: "number",
    list: true,
    positive: true,
    unit: "M☉",
    help: "stars by mass, one from each stable branch that has it",
  },
  count: { type: "integer", minimum: 1, maximum: MOST_STARS, help: "a sequence of exactly this many stars" },
  massResolution: {
    type: "number",
    positive: true,
    unit: "M☉",
    help: "the largest step of mass in a sequence, 0.05 unless given or that makes over 400 stars",
  },
  unstable: { type: "boolean", default: false, help: "also the unstable stars of a sequence" },
  observables: {
    type: "text",
    list: true,
    choices: [...OBSERVABLES, ...EXTRAS],
    value: "KEYS",
    help: "compute only these; those from crustThickness on are left out otherwise, but for those of a theory",
  },
  tolerance: TOLERANCE,
  frequency: { type: "number", minimum: 0, maximum: 1e5, unit: "Hz", help: "apply the corrections for this spin" },
  interior: {
    type: "boolean",
    default: false,
    help: "the sixteen functions of radius inside one star and any composition, which --out then saves",
  },
  chirpMass: {
    type: "number",
    positive: true,
    unit: "M☉",
    help: "Λ̃ against the mass ratio for binaries of this chirp mass, which --out then saves",
  },
  ...FIGURE_FLAGS,
  ...THEORY_FLAGS,
} as const satisfies Schema;

type Given = Values<typeof PARAMETERS>;
type Solved = Report & { readonly found: StaticStars };

async function solve(source: string, values: Given, host: Host): Promise<Solved> {
  const wanted = values.interior || values.panels?.includes("composition") ? { particles: SPECIES } : {};
  const { eos, format, repairs } = await loadStellarMatter(source, values, host, wanted);
  const found = staticStars(eos, values);
  const { stars, spinning, interior, composition, pairs, curve: _, selection: __, notes, warnings, ...summary } = found;
  return {
    found,
    warnings,
    notes,
    summary: {
      eos: { name: eos.name, format },
      repairs,
      ...summary,
      ...((interior ?? pairs) && { stars: listStars<Observable>({ ...stars, ...spinning }) }),
    },
    table: interior
      ? interiorTable(interior, composition)
      : pairs
        ? pairTable(pairs)
        : starTable({ ...stars, ...spinning }),
    text: () => starsText(found, values),
  };
}

function draw(
  parts: readonly Labelled<Solved>[],
  { panels, chirpMass }: Given,
  backgrounds: Backgrounds | undefined,
): Figure {
  const families = parts.map(({ found, label }, i) => ({
    ...found,
    label,
    marked: found.selection.given ? found.selection.enthalpies : [],
    look: { ...seriesLook(i), label: parts.length > 1 ? label : undefined },
  }));
  const [{ curve, stars, interior, pairs }] = families;
  if (panels || backgrounds || !(interior ?? pairs)) return familyFigure(families, panels, backgrounds);
  const name = parts.length === 1 ? curve.eos.title : "";
  if (pairs) {
    const panel = pairPanel(families.map((family) => ({ ...family, pairs: family.pairs ?? [] })));
    return {
      title: withTheoryName(`${name && `${curve.eos.name}: `}chirp mass ${chirpMass} M☉`, theoryOf(curve.eos).title),
      panels: [panel],
    };
  }
  const insides = families.flatMap((family) => (family.interior ? [{ ...family, interior: family.interior }] : []));
  return {
    title: name && stars.mass ? `${name}: ${short(stars.mass[0], 4)} M☉` : name,
    panels: interiorPanels(insides),
  };
}

export const job = defineJob({
  parameters: PARAMETERS,
  draws: true,
  async run(values, host) {
    const { backgrounds, notes, warnings } = await loadBackgrounds(values.measurements, host);
    const report = await compare(values, {
      run: (eos) => solve(eos, values, host),
      figure: (parts) => draw(parts, values, backgrounds),
      async text(parts) {
        const isBrief = isOverview(values) && values.frequency === undefined && !values.observables;
        return paragraphs(comparisonText(parts), ...(isBrief ? [] : await joinTexts(parts)));
      },
    });
    return { ...report, notes: [...(report.notes ?? []), ...notes], warnings: [...report.warnings, ...warnings] };
  },
});
