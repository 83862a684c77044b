/** Where each star puts its nodes. */
import { define, type Expression, formula, load, type Pass, repeat } from "../../../numerics/compiler/index.js";
import { stellarRates } from "../equations.js";
import { type MeshNode, matterAt, nodeAt, project } from "./projection.js";
import { BOTTOM, MIDDLE, NODE, type Rows, read, TOP, write } from "./rows.js";

/** They were fitted to minimise the steps that tables and random models need for a given error. */
export const MESH_WEIGHTS = {
  /** The part of h_c that the series at the centre spans, over δ². Its error goes as the cube of that. */
  reach: 0.056,
  /** The steps for each unit of ln r: in any case, and over δ at the centre, with √depth and with depth³. */
  least: 0.15,
  centre: 0.035,
  root: 1.4,
  cube: 1.3,
  /** The steps over δ for each unit of ln(h + crust h_c). */
  enthalpy: 1.2,
  crust: 0.15,
  /** In the model of a step's error across kinks, ramps and jumps. A step may have `allowed` δ⁵ of that. */
  odd: 10,
  span: 0.15,
  contrast: 1e-5,
  allowed: 6e-6,
};

export type MeshWeights = typeof MESH_WEIGHTS;

/** A star that needs more steps, or shorter ones than this part of h, has broken down. */
const MOST_STEPS = 2e5;
const SHORTEST = 1e-14;
/** A step is not shortened below this part of h, which so many rounds reach. */
const SHORTEST_HALVED = 1e-11;
const MOST_HALVINGS = 40;

const listOf = (node: MeshNode): Expression[] => NODE.map((name) => node[name]);
const nodeOf = ([h, p, once, twice]: readonly Expression[]): MeshNode => ({ h, p, once, twice });

/** Completes the nodes whose h is set, in some parts of their rows. Each pass is one long chain, and the processor overlaps its runs. */
function completingPasses({ nodes, segment, matter }: Rows, ...parts: number[]): Pass[] {
  const { h } = read(nodes);
  const { h: _, ...rest } = nodeAt(matter, h, load(segment));
  const both: Pass["stores"][] = [[[segment, matter.segmentAt(h)]], write(nodes, rest)];
  return both.flatMap((stores) => parts.map((part) => ({ stores, from: part, to: part })));
}

/** The first step. It is shortened where the density is not a straight line in h: the centre is then just above a kink or a jump. */
export function firstStepPasses(rows: Rows, weights: MeshWeights): Pass[] {
  const { nodes, matter } = rows;
  const { centre, centralQ, delta } = read(rows.star);
  const reach = formula`${weights.reach} * ${delta}^2`;
  // The matter is judged by the usual reach. The limit of a shorter one would lie in the rounding of the third moment.
  const part = formula`${rows.control.reachShare} * ${reach}`;
  const begun = { centralQ: matter.derivativesAt(centre, 2)[1], floor: Number.POSITIVE_INFINITY };
  const bottom = nodeOf(
    repeat(listOf(read(nodes, BOTTOM)), MOST_HALVINGS, (values) => {
      const step = project(matter, read(nodes, TOP), nodeOf(values));
      const { isRough, shorter } = define(
        `part = step.width / centre
        drop = 1 - step.q0 / centralQ
        miss = (abs(inner.q - centralQ) + abs(step.q2) / 6) / centralQ + drop^2
        isRough = miss > min(reach, reach^3 / part) & part > SHORTEST_HALVED
        shorter = centre - 0.3 * step.width`,
        { step, inner: matterAt(step, 0), centre, centralQ, reach, SHORTEST_HALVED },
      );
      return { goesOn: isRough, next: listOf(nodeAt(matter, shorter)) };
    }),
  );
  return [
    {
      stores: [
        ...write(rows.star, begun),
        ...write(nodes, { h: centre }, TOP),
        ...write(nodes, { h: formula`${centre} * (1 - ${part})` }, BOTTOM),
      ],
    },
    ...completingPasses(rows, TOP, BOTTOM),
    {
      stores: [...write(nodes, bottom, BOTTOM), ...write(nodes, { h: formula`(${centre} + ${bottom.h}) / 2` }, MIDDLE)],
    },
    ...completingPasses(rows, MIDDLE),
  ];
}

/**
 * Moves the bottom to the top and chooses the next step: even in r through the bulk of the star, even in ln r near the centre and
 * in an extended envelope, and finer in the crust. A star at its surface takes steps of no width, and one that has broken down
 * is sent there with a radius of NaN.
 */
function planPass(rows: Rows, weights: MeshWeights): Pass {
  const { nodes, matter, stops, control } = rows;
  const top = read(nodes, BOTTOM);
  const { x, w } = read(rows.state);
  const { L } = stellarRates({ x, w }, { p: formula`${top.p} + ${matter.surfacePressure}`, q: 0 });
  const planned = define(
    `h = top.h
    while (h > 0 & floor >= h, ${stops.length}) {
      stop += -1
      floor = stops(2 * stop, 1) < 0.01 * delta * centralQ ? NONE : stops(2 * stop)
    }
    depth = 1 - h / centre
    perLogRadius = weights.least + (weights.centre + weights.root * sqrt(depth) + weights.cube * depth^3) / delta
    perEnthalpy = L * perLogRadius + weights.enthalpy / (delta * (h + weights.crust * centre))
    isSound = L > 0 & perEnthalpy * h < 1 / SHORTEST & steps < MOST_STEPS
    count = ceil((h - floor) * perEnthalpy)
    bottom = isSound ? (count > 1 ? h - (h - floor) / count : floor) : 0
    middle = (h + bottom) / 2
    floor = isSound ? floor : 0
    x = h > 0 & !isSound ? BROKEN : x`,
    {
      ...{ ...rows.star, top, x, L, stops, steps: control.steps },
      ...{ weights, SHORTEST, MOST_STEPS, NONE: Number.POSITIVE_INFINITY, BROKEN: Number.NaN },
    },
  );
  return {
    stores: [
      ...write(nodes, top, TOP),
      ...write(nodes, { h: planned.middle }, MIDDLE),
      ...write(nodes, { h: planned.bottom }, BOTTOM),
      ...write(rows.star, { floor: planned.floor, stop: planned.stop, L }),
      ...write(rows.state, { x: planned.x }),
    ],
  };
}

/** Halves a step that holds a feature too sharp for it. Comparing the two meshes would not do: both can miss it by the same amount. */
function shorteningPass(rows: Rows, weights: MeshWeights): Pass {
  const { nodes, matter } = rows;
  const top = read(nodes, TOP);
  const known = { ...read(rows.star), w: rows.state.w, top, surfacePressure: matter.surfacePressure };
  const planned = [MIDDLE, BOTTOM].flatMap((part) => listOf(read(nodes, part)));
  const shortened = repeat(planned, MOST_HALVINGS, (values) => {
    const middle = nodeOf(values);
    const bottom = nodeOf(values.slice(NODE.length));
    const { isTooLong } = define(
      `width = step.width; p = step.p0
      // How far the projection misses p at the middle of the step, and the mean of p over its outer half.
      even = middle.p + surfacePressure - p
      projected = (p - surfacePressure) / 2 - step.p1 / 8 + step.p2 / 24 - step.p3 / 64
      odd = width > 1e-5 * top.h ? (middle.once - bottom.once) / width - projected : 0
      rough = (abs(even) + weights.odd * abs(odd)) / (width * (w + p))
      // |d ln w/d ln r|, which is large just outside a small, dense core.
      contrast = abs(step.q0 - p - 3 * w) / (w + p)
      span = width * L
      error = (width / centre + 0.01) * span^2 * (rough * (rough + weights.span * span) + weights.contrast * contrast * span^3)
      isTooLong = error > weights.allowed * delta^5 & width > SHORTEST_HALVED * top.h`,
      { ...known, step: project(matter, top, bottom), middle, bottom, weights, SHORTEST_HALVED },
    );
    const quarter = nodeAt(matter, formula`(${top.h} + ${middle.h}) / 2`);
    return { goesOn: isTooLong, next: [quarter, middle].flatMap(listOf) };
  });
  return {
    stores: [...write(nodes, nodeOf(shortened), MIDDLE), ...write(nodes, nodeOf(shortened.slice(NODE.length)), BOTTOM)],
  };
}

export function nextStepPasses(rows: Rows, weights: MeshWeights): Pass[] {
  return [planPass(rows, weights), ...completingPasses(rows, MIDDLE, BOTTOM), shorteningPass(rows, weights)];
}
