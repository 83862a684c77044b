/** A panel on the page. Its axes and fixed series are drawn once, and what moves is laid over them. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { clamp } from "../../../core/index.js";
import {
  ABOVE,
  areaOpacity,
  BELOW,
  collectLegend,
  DASHES,
  drawPanel,
  HEIGHT,
  LEFT,
  labelParts,
  type Panel,
  RIGHT,
  type Series,
  seriesColour,
  WIDTH,
} from "../../../io/plots/index.js";

/** From values to the units of the panel. */
export type Project = (x: number, y: number) => [number, number];

const FRAME = { x: LEFT, y: ABOVE, width: WIDTH - LEFT - RIGHT, height: HEIGHT - ABOVE - BELOW };

export function isInFrame([x, y]: readonly number[]): boolean {
  return x >= LEFT && x <= WIDTH - RIGHT && y >= ABOVE && y <= HEIGHT - BELOW;
}

function svgPath({ x, y }: Series, project: Project): string {
  let path = "";
  let pen = "M";
  for (let i = 0; i < x.length; i++) {
    const [across, up] = project(x[i], y[i]);
    const isDrawn = Math.abs(across) + Math.abs(up) < 1e6;
    if (isDrawn) path += `${pen}${Math.round(10 * across) / 10} ${Math.round(10 * up) / 10}`;
    pen = isDrawn ? "L" : "M";
  }
  return path;
}

function Line({ series, project }: { series: Series; project: Project }): JSX.Element {
  const path = useMemo(() => svgPath(series, project), [series, project]);
  return <path class="curve" d={path} stroke={seriesColour(series)} stroke-dasharray={DASHES[series.style]} />;
}

export type Span = readonly [low: number, high: number];
type Place = [number, number];

/** A shorter drag is a click. */
const LEAST_DRAG = 8;

function spanned(from: Place, to: Place): { x: number; y: number; width: number; height: number } {
  const [left, right] = [from[0], to[0]].map((x) => clamp(x, FRAME.x, FRAME.x + FRAME.width)).sort((a, b) => a - b);
  const [top, bottom] = [from[1], to[1]].map((y) => clamp(y, FRAME.y, FRAME.y + FRAME.height)).sort((a, b) => a - b);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

interface Props {
  readonly panel: Panel;
  /** Lines that change often. */
  readonly lines?: readonly Series[];
  marks?(project: Project): ComponentChildren;
  onPoint?(place: [number, number], project: Project, isClick: boolean): void;
  /** A rectangle was dragged out. Its sides are given as parts of the two axes. */
  onZoom?(x: Span, y: Span): void;
}

export function PanelView({ panel, lines = [], marks, onPoint, onZoom }: Props): JSX.Element {
  const holder = useRef<SVGGElement>(null);
  const axes = JSON.stringify([panel.x, panel.y]);
  const [nodes, project] = useMemo((): [Element[], Project] => {
    const drawn = drawPanel(panel, document, undefined, lines);
    const x = drawn.scale("x")?.apply;
    const y = drawn.scale("y")?.apply;
    return [[...drawn.children], (across, up) => [x?.(across), y?.(up)]];
  }, [axes, panel.series, new Set(lines.map(({ colour }) => colour)).size]);
  useLayoutEffect(() => holder.current?.replaceChildren(...nodes), [nodes]);
  const start = useRef<Place | undefined>(undefined);
  const [dragged, setDragged] = useState<ReturnType<typeof spanned>>();
  const placeOf = (event: MouseEvent): Place => {
    const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
    return [(WIDTH / width) * (event.clientX - left), (WIDTH / width) * (event.clientY - top)];
  };
  const rectangle = (event: MouseEvent): typeof dragged => {
    const box = start.current && spanned(start.current, placeOf(event));
    return box && Math.min(box.width, box.height) >= LEAST_DRAG ? box : undefined;
  };
  const press = (event: PointerEvent): void => {
    // A finger scrolls the page.
    start.current = onZoom && event.pointerType !== "touch" && event.button === 0 ? placeOf(event) : undefined;
    if (start.current) (event.currentTarget as Element).setPointerCapture(event.pointerId);
  };
  const move = (event: PointerEvent): void => {
    if (event.buttons === 0) start.current = undefined;
    setDragged(rectangle(event));
    onPoint?.(placeOf(event), project, false);
  };
  const click = (event: MouseEvent): void => {
    const box = rectangle(event);
    start.current = undefined;
    setDragged(undefined);
    if (box) {
      const left = (box.x - FRAME.x) / FRAME.width;
      const top = 1 - (box.y - FRAME.y) / FRAME.height;
      onZoom?.([left, left + box.width / FRAME.width], [top - box.height / FRAME.height, top]);
    } else onPoint?.(placeOf(event), project, true);
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the group of panels takes the keys.
    <svg
      class="panel"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={labelParts(`${panel.y.label} against ${panel.x.label}`).join("")}
      onPointerDown={press}
      onPointerMove={move}
      onClick={click}
    >
      <g ref={holder} />
      <svg {...FRAME} viewBox={Object.values(FRAME).join(" ")} aria-hidden="true">
        {lines.map((series, i) => (
          <Line key={i} series={series} project={project} />
        ))}
      </svg>
      {marks?.(project)}
      {dragged && <rect class="dragged" {...dragged} />}
    </svg>
  );
}

export function Swatch({ look }: { look: Pick<Series, "colour" | "style"> }): JSX.Element {
  const isArea = look.style === "band" || look.style === "region";
  return (
    <svg class="swatch" viewBox="0 0 24 12" aria-hidden="true">
      {look.style === "points" ? (
        <circle cx="12" cy="6" r="4" fill={seriesColour(look)} />
      ) : (
        <path
          d="M0 6h24"
          stroke={seriesColour(look)}
          stroke-width={isArea ? 12 : 3}
          opacity={isArea ? areaOpacity(look) + 0.1 : 1}
          stroke-dasharray={DASHES[look.style]}
        />
      )}
    </svg>
  );
}

export function Legend({ panels }: { panels: readonly Panel[] }): JSX.Element {
  return (
    <ul class="legend">
      {[...collectLegend(panels)].map(([label, series]) => (
        <li key={label}>
          <Swatch look={series} /> {label}
        </li>
      ))}
    </ul>
  );
}
