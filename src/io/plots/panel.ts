/** Draws one panel of a figure, in a page or in a stand-in for one. */

import * as Plot from "@observablehq/plot";
import { clamp } from "../../core/numbers.js";
import { axisDomain, chooseTicks, type Ticks } from "./axes.js";
import { CAPTION_SIZE, placeCaptions } from "./captions.js";
import type { Axis, Panel, Series } from "./figure.js";
import { areaOpacity, DASHES, seriesColour } from "./looks.js";
import { LABEL_SIZE, labelParts, SMALL_SIZE, textWidth } from "./text.js";

export const WIDTH = 460;
export const HEIGHT = 380;
/** The margins of a panel, which hold its axes. */
export const LEFT = 74;
export const BELOW = 48;
export const ABOVE = 10;
export const RIGHT = 20;

/** The size of a panel with its margins. */
export interface Box {
  readonly width: number;
  readonly height: number;
  /** In a corner plot: which of its axes are labelled. The numbers below it are then slanted. */
  readonly labelled?: { readonly x: boolean; readonly y: boolean };
}

/** What slanted numbers add to the margin below. */
export const SLANT = 22;
const SVG = "http://www.w3.org/2000/svg";
/** In lengths of the axis. */
const FARTHEST = 20;
/** The distances at which ticks look best. */
const SPACING = { x: 66, y: 54 };

function makeMark(series: Series, across: ReturnType<typeof nearer>, up: ReturnType<typeof nearer>): Plot.Markish {
  const data = { length: series.x.length };
  const x = across(series.x);
  const y = up(series.y);
  const colour = seriesColour(series);
  if (series.style === "points") return Plot.dot(data, { x, y, fill: colour, r: x.length > 20 ? 1.8 : 4, clip: true });
  const filled = { fill: colour, fillOpacity: areaOpacity(series), clip: true };
  if (series.style === "band")
    return Plot.area(data, { x1: x, y1: y, x2: across(series.x2 ?? x), y2: up(series.y2 ?? y), ...filled });
  if (series.style === "region") return Plot.line(data, { x, y, ...filled });
  const strokeWidth = series.colour === "grey" ? 1.4 : 2;
  return Plot.line(data, { x, y, stroke: colour, strokeWidth, strokeDasharray: DASHES[series.style], clip: true });
}

function makeScale({ log }: Axis, { domain }: Ticks): Plot.ScaleOptions {
  return { type: log ? "log" : "linear", axis: null, domain };
}

function tickOptions({ texts }: Ticks): Plot.AxisXOptions & Plot.AxisYOptions {
  return { text: (_, i) => texts[i], label: null, fontSize: SMALL_SIZE };
}

/** Values that lie very far outside an axis are brought nearer, since readers of PDF cannot follow them. */
function nearer({ log }: Axis, { domain: [low, high] }: Ticks): (values: ArrayLike<number>) => number[] {
  const reach = FARTHEST * (high - low);
  return (values) => Array.from(values, (value) => (log ? value : clamp(value, low - reach, high + reach)));
}

function makeText(document: Document, parts: readonly string[], size: number, place: string): Element {
  const text = document.createElementNS(SVG, "text");
  text.setAttribute("font-size", size.toFixed(1));
  text.setAttribute("transform", place);
  text.append(parts[0]);
  for (const [i, part] of parts.slice(1).entries()) {
    const span = document.createElementNS(SVG, "tspan");
    span.setAttribute("dy", ((i % 2 ? -0.25 : 0.25) * size).toFixed(1));
    if (i % 2 === 0) span.setAttribute("font-size", (0.72 * size).toFixed(1));
    span.append(part);
    text.append(span);
  }
  return text;
}

/** In smaller letters, if it is longer than `room`. */
function makeLabel(document: Document, label: string, room: number, place: string): Element {
  const parts = labelParts(label);
  return makeText(document, parts, Math.min(room / textWidth(parts.join(""), 1), LABEL_SIZE), place);
}

/** Its captions also keep clear of the lines that are `overlaid` later. */
export function drawPanel(
  panel: Panel,
  document: Document,
  { width, height, labelled }: Box = { width: WIDTH, height: HEIGHT },
  overlaid: readonly Series[] = [],
): Element & Plot.Plot {
  const below = BELOW + (labelled ? SLANT : 0);
  const frame = { width: width - LEFT - RIGHT, height: height - ABOVE - below };
  const x = chooseTicks(panel.x, axisDomain(panel, "x"), frame.width, SPACING.x);
  const y = chooseTicks(panel.y, axisDomain(panel, "y"), frame.height, SPACING.y);
  const drawnSeries = panel.series.filter((series) => series.x.length > 0);
  const drawn = Plot.plot({
    document,
    width,
    height,
    marginLeft: LEFT,
    marginBottom: below,
    marginTop: ABOVE,
    marginRight: RIGHT,
    x: makeScale(panel.x, x),
    y: makeScale(panel.y, y),
    marks: [
      ...drawnSeries.map((series) => makeMark(series, nearer(panel.x, x), nearer(panel.y, y))),
      Plot.frame(),
      labelled?.x === false ? null : Plot.axisX([...x.values], { ...tickOptions(x), tickRotate: labelled ? -45 : 0 }),
      labelled?.y === false ? null : Plot.axisY([...y.values], tickOptions(y)),
    ],
  });
  drawn.querySelector("style")?.remove();
  const overhang = labelled ? 0 : ABOVE;
  if (labelled?.x !== false) {
    const place = `translate(${LEFT + frame.width / 2},${height - 7})`;
    drawn.append(makeLabel(document, x.label, frame.width + overhang, place));
  }
  if (labelled?.y !== false) {
    const place = `translate(15,${ABOVE + frame.height / 2}) rotate(-90)`;
    drawn.append(makeLabel(document, y.label, frame.height + overhang, place));
  }
  const all = [...panel.series, ...overlaid.map((series) => ({ ...series, caption: undefined }))];
  for (const { text, place, colour } of placeCaptions({ ...panel, series: all }, frame.width, frame.height)) {
    const at = `translate(${(LEFT + place[0]).toFixed(1)},${(ABOVE + place[1] + 0.36 * CAPTION_SIZE).toFixed(1)})`;
    const caption = makeText(document, [text], CAPTION_SIZE, at);
    if (typeof colour === "number") caption.setAttribute("fill", seriesColour({ colour }));
    else caption.setAttribute("fill-opacity", "0.75");
    drawn.append(caption);
  }
  return drawn;
}
