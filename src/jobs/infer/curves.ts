/** The credible bands of a posterior, as a table and as a figure over the data. */
import { baseName } from "../../formats/input.js";
import { type Table, tableOfRecords } from "../../formats/results/table.js";
import type { Observation, Picture } from "../../inference/data/observation.js";
import { type Track, valuesAt } from "../../inference/track.js";
import { type Band, bandOf, bandSeries } from "../../plots/bands.js";
import type { Figure, Series } from "../../plots/figure.js";
import { cloudOutlines, crossOf, padded, placed } from "./pictures.js";

/** M☉ and fm⁻³ */
const MASSES = Array.from({ length: 176 }, (_, i) => (25 + i) / 50);
const DENSITIES = Array.from({ length: 193 }, (_, i) => (8 + i) / 100);
/** Those of the palette that the bands do not use. */
const COLOURS = [1, 2, 3, 4, 6];

export type Bands = Record<"radius" | "lambda" | "pressure" | "soundSpeedSquared", Band>;

/** Matter counts up to the centre of its heaviest star. A band ends where too few draws reach. */
export function bandsOf(tracks: readonly Track[]): Bands {
  const ofStars = (key: "radius" | "lambda"): Band =>
    bandOf(MASSES, (k) => tracks.flatMap((track) => valuesAt(track, key, MASSES[k])), 0.1 * tracks.length);
  const states = DENSITIES.map((n) =>
    tracks.flatMap(({ eos, centralEnthalpy }) => {
      if (!(n > eos.baryonDensity(0) && n <= eos.baryonDensity(centralEnthalpy))) return [];
      const h = eos.enthalpyAtBaryonDensity(n);
      const inTransition = eos.baryonDensity(h) < n * (1 - 1e-6);
      return [{ pressure: eos.pressure(h), soundSpeedSquared: inTransition ? 0 : eos.soundSpeedSquared(h) }];
    }),
  );
  const ofMatter = (key: "pressure" | "soundSpeedSquared"): Band =>
    bandOf(DENSITIES, (k) => states[k].map((state) => state[key]), 0.5 * tracks.length);
  return {
    radius: ofStars("radius"),
    lambda: ofStars("lambda"),
    pressure: ofMatter("pressure"),
    soundSpeedSquared: ofMatter("soundSpeedSquared"),
  };
}

export function bandTable(bands: Bands): Table {
  const records = Object.entries(bands).flatMap(([quantity, { along, levels }]) =>
    along.map((place, i) => ({
      quantity,
      [quantity === "radius" || quantity === "lambda" ? "mass" : "density"]: place,
      low: levels[i][0],
      median: levels[i][2],
      high: levels[i][4],
    })),
  );
  const columns = [
    { name: "quantity", kind: "text" },
    { name: "mass", unit: "Msun" },
    { name: "density", unit: "fm-3" },
    ...["low", "median", "high"].map((name) => ({ name })),
  ] as const;
  return tableOfRecords("bands", columns, records);
}

/** The radii that the first panel spans, on a tidy scale. */
function radiiOf({ levels }: Band, pictures: readonly Picture[]): [number, number] {
  const radii = [
    ...levels.flat(),
    ...pictures.flatMap((each) => ("second" in each && each.second === "radius" ? padded(each.value, 0.2) : [])),
  ];
  return [Math.floor(Math.min(...radii, 12) - 0.3), Math.ceil(Math.max(...radii, 12) + 0.3)];
}

export function bandFigure(title: string, bands: Bands, observations: readonly Observation[]): Figure {
  const radii = radiiOf(
    bands.radius,
    observations.flatMap(({ pictures }) => pictures),
  );
  const sources = [...new Set(observations.map(({ source }) => source))];
  const drawn: Record<"radius" | "lambda" | "pressure", Series[]> = { radius: [], lambda: [], pressure: [] };
  for (const { name, source, pictures } of observations) {
    const label = baseName(name.startsWith(source) && source !== "" ? source : name).replace(/\.\w+$/, "");
    const look = { colour: COLOURS[sources.indexOf(source) % COLOURS.length], label: label.slice(0, 22) };
    for (const picture of pictures) {
      if (picture.kind === "band") {
        drawn.pressure.push({
          ...look,
          style: "band",
          x: picture.density,
          y: picture.low.map((p) => Math.max(p, 0.1)),
          y2: picture.high,
        });
        continue;
      }
      const { mass } = picture;
      if (picture.kind === "mass") {
        drawn.radius.push({ ...look, style: "band", x: radii, y: [mass.low, mass.low], y2: [mass.high, mass.high] });
        continue;
      }
      const series = drawn[picture.second];
      if (picture.kind === "cross") {
        const centre = placed(picture, [mass.median], [picture.value.median]);
        series.push({ ...look, ...crossOf(picture), style: "line" }, { ...look, ...centre, style: "points" });
      } else {
        const [outer, inner] = cloudOutlines(picture, [0.9, 0.5]);
        series.push({ ...look, ...outer, style: "dotted" }, { ...look, ...inner, style: "line" });
      }
    }
  }
  const [mass, density] = [{ label: "Mass (M☉)" }, { label: "Baryon density (fm⁻³)" }];
  const series = (key: keyof typeof drawn): Series[] => [...bandSeries(bands[key], key === "radius"), ...drawn[key]];
  return {
    title,
    panels: [
      { x: { label: "Radius (km)", domain: radii }, y: mass, series: series("radius") },
      { x: mass, y: { label: "Tidal deformability Λ", log: true }, series: series("lambda") },
      { x: density, y: { label: "Pressure (MeV/fm³)", log: true }, series: series("pressure") },
      {
        x: density,
        y: { label: "Squared sound speed (c²)", domain: [0, 1] },
        series: bandSeries(bands.soundSpeedSquared, false),
      },
    ],
  };
}
