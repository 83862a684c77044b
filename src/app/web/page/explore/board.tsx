/** The panels of the first screen, with the star under the pointer or the keys. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { clamp } from "../../../../core/index.js";
import { HEIGHT, type Panel, type Series, seriesColour, seriesLook, WIDTH } from "../../../../io/plots/index.js";
import type { StarColumns, StarQuantity } from "../../../../physics/stars/index.js";
import { PANELS, type PanelName, starCoordinate } from "../../../commands/figures/family-panels.js";
import { isInFrame, PanelView, type Project, type Span, Swatch } from "../panel-view.js";
import { StarNumbers } from "./star-numbers.js";
import type { Picked, Shown } from "./state.js";

interface Cursor {
  readonly slot: number;
  readonly index: number;
  /** The panel that shows its numbers, and where in that. */
  readonly panel: number;
  readonly place?: readonly number[];
}

interface Props {
  readonly shown: readonly Shown[];
  readonly names: readonly PanelName[];
  readonly frames: readonly Panel[];
  readonly lines: readonly (readonly Series[])[];
  readonly picked: Picked | undefined;
  pick(picked: Picked, isByKey: boolean): void;
  zoom(panel: number, x: Span, y: Span): void;
}

/** In the units of a panel. */
const REACH = 45;
/** The parts of each axis that a step of the zoom leads to. */
const ZOOM_STEPS: Readonly<Record<string, { word: string; span: Span }>> = {
  "+": { word: "in", span: [0.2, 0.8] },
  "-": { word: "out", span: [-1 / 3, 4 / 3] },
};

function pointerTarget({ view }: Shown, panel: PanelName, index: number, project: Project): [number, number] {
  const [x, y] = PANELS[panel];
  return project(starCoordinate(view, x, index), starCoordinate(view, y, index));
}

/** Where `distance` is least among the stars. */
function nearest({ view }: Shown, distance: (index: number) => number): [index: number, distance: number] {
  return Array.from(view.stars.mass, (_, i): [number, number] => [i, distance(i)]).reduce((best, each) =>
    each[1] < best[1] ? each : best,
  );
}

/** With a short mass that is still on its branch. */
function pickedAt({ slot, view }: Shown, index: number): Picked {
  const exact = view.stars.mass[index];
  const branch = view.stars.branch[index];
  const { minimumMass, maximumMass } = view.branches[branch];
  const rounded = [4, 5, 6, 7].map((digits) => Number(exact.toPrecision(digits)));
  return { slot, branch, mass: rounded.find((mass) => mass >= minimumMass && mass <= maximumMass) ?? exact };
}

export function Board({ shown, names, frames, lines, picked, pick, zoom }: Props): JSX.Element {
  const [cursor, setCursor] = useState<Cursor>();
  const under = shown.find(({ slot }) => slot === cursor?.slot);
  const chosen = shown.find(({ slot }) => slot === picked?.slot);
  const ofMass = (each: Shown, mass: number, branch?: number): number =>
    nearest(
      each,
      (i) => Math.abs(each.view.stars.mass[i] - mass) + (each.view.stars.branch[i] === branch ? 0 : 1e-2 * mass),
    )[0];

  const point = (panel: number, place: [number, number], project: Project, isClick: boolean): void => {
    const found = shown.map((each) => {
      const [index, distance] = nearest(each, (i) => {
        const at = pointerTarget(each, names[panel], i, project);
        return isInFrame(at) ? Math.hypot(at[0] - place[0], at[1] - place[1]) : Number.POSITIVE_INFINITY;
      });
      return { each, index, distance };
    });
    const [best] = found.filter(({ distance }) => distance < REACH).sort((a, b) => a.distance - b.distance);
    setCursor(best && { slot: best.each.slot, index: best.index, panel, place });
    if (best && isClick) pick(pickedAt(best.each, best.index), false);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const along = { ArrowLeft: -1, ArrowRight: 1, PageDown: -10, PageUp: 10 }[event.key] ?? 0;
    const across = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    const isPick = event.key === "Enter" || event.key === " ";
    if (event.key === "Escape") setCursor(undefined);
    if (shown.length === 0 || !(along || across || isPick)) return;
    event.preventDefault();
    const from = under ?? shown[0];
    const index = under && cursor ? cursor.index : ofMass(from, 1.4);
    const to = shown[(shown.indexOf(from) + across + shown.length) % shown.length];
    const moved = clamp(index + along, 0, from.view.stars.mass.length - 1);
    setCursor({ slot: to.slot, panel: 0, index: to === from ? moved : ofMass(to, from.view.stars.mass[index]) });
    if (isPick) pick(pickedAt(from, index), true);
  };

  const marked = [
    chosen && picked && ([chosen, ofMass(chosen, picked.mass, picked.branch), "picked"] as const),
    under && cursor && ([under, cursor.index, "under"] as const),
  ];
  const marks = (panel: number, project: Project): (JSX.Element | false | undefined)[] =>
    marked.map((mark) => {
      if (!mark) return undefined;
      const at = pointerTarget(mark[0], names[panel], mark[1], project);
      return (
        isInFrame(at) && (
          <circle
            key={mark[2]}
            class={mark[2]}
            cx={at[0]}
            cy={at[1]}
            r="5.5"
            fill={seriesColour(seriesLook(mark[0].slot))}
          />
        )
      );
    });
  const [x, y] = cursor?.place ?? [WIDTH, 0];

  return (
    <div
      class={under ? "panels board pointing" : "panels board"}
      role="application"
      aria-label="Stars. The arrow keys move along and between the curves, and Enter opens a star."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it is operated by the keys.
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerLeave={() => setCursor(undefined)}
      onBlur={() => setCursor(undefined)}
    >
      {frames.map((frame, k) => (
        <div key={k} class="cell">
          <PanelView
            // Lines that have captions are drawn with the frame, which finds room for those.
            panel={names[k] === "composition" ? { ...frame, series: lines[k] } : frame}
            lines={names[k] === "composition" ? [] : lines[k]}
            marks={(project) => marks(k, project)}
            onPoint={(...args) => point(k, ...args)}
            onZoom={(across, up) => zoom(k, across, up)}
          />
          <div class="zoom">
            {Object.entries(ZOOM_STEPS).map(([sign, { word, span }]) => (
              <button
                key={sign}
                type="button"
                class="quiet"
                aria-label={`Zoom ${word} on ${names[k]}`}
                onClick={() => zoom(k, span, span)}
              >
                {sign.replace("-", "−")}
              </button>
            ))}
          </div>
          {under && cursor?.panel === k && (
            <div
              role="tooltip"
              aria-live="polite"
              class={`${x > 0.55 * WIDTH ? "left" : "right"} ${y > 0.5 * HEIGHT ? "high" : "low"}`}
            >
              <b>
                <Swatch look={seriesLook(under.slot)} /> {under.label}
              </b>
              <StarNumbers
                of={(key) => (under.view.stars as Partial<StarColumns<StarQuantity>>)[key]?.[cursor.index]}
              />
              {under.view.stars.causal[cursor.index] === 0 && <small>holds acausal matter</small>}
            </div>
          )}
        </div>
      ))}
    </div>
  );
}
