/**
 * The nodes from which the sequences of a theory are read. They lie on its stable branches, at places that follow from the
 * scan alone, so that a star does not depend on how many others are asked for.
 */

import { clamp } from "../../../core/numbers.js";
import type { Eos } from "../../eos/eos.js";
import { findKinks } from "../../eos/kinks.js";
import { abscissa, enthalpyAt, Interpolant, type NodeSample, WITNESSES } from "../interpolant.js";
import { FINEST_INTERPOLATED, findOrigins, LOOSEST_NODES } from "../nodes.js";
import type { NodeData, Sample } from "../samples.js";
import { notableJumps } from "../scan.js";
import type { ScannedCurve, StarReader } from "./contract.js";
import { definitionOf, seeksUnknown } from "./definition.js";
import { shootStars, type TheoryStar } from "./shooting.js";

/** Below this enthalpy the centre lies in the crust, whose matter is too rough. */
const LOWEST_NODE = 0.03;
/** Of the tolerance. The rest is for the interpolation. */
const NODE_SHARE = 0.6;
/** Between nodes at a tolerance of 1e-5: in ln h, and in its square root above a kink. The error goes as their eighth power. */
const SPACING = { plain: 0.13, aboveKink: 0.07, tolerance: 1e-5 };
/** Nodes lie closer where the radius falls fast, as the envelope swells, and where a star departs from the ordinary one. */
const CROWDING = { perRadiusSlope: 1.5, most: 4, departing: 2.5 };
/** One interval in every `stride` is tried. In at most the part `most` of them, the matter may take more than its share of the tolerance. */
const ROUGHNESS = { stride: 3, most: 0.5, share: 0.2 };
/** A kink at a lower enthalpy is only where a model of matter begins. */
const THINNEST = 1e-10;

/** The number of intervals that the curve needs for each unit of ln h, near a sample. */
function crowding({ radiusSlope, departs }: Sample): number {
  const ofEnvelope = clamp(1 - CROWDING.perRadiusSlope * radiusSlope, 1, CROWDING.most);
  return Math.max(ofEnvelope, departs ? CROWDING.departing : 1) / SPACING.plain;
}

/** The enthalpies of the nodes of one stretch of smooth matter, with both of its ends. */
function placeNodes(
  samples: readonly Sample[],
  [low, high]: readonly number[],
  origin: number,
  tolerance: number,
): number[] {
  const places = [abscissa(low, origin)];
  const counts = [0];
  for (let i = 1; i < samples.length; i++) {
    const from = Math.max(samples[i - 1].h, low);
    const to = Math.min(samples[i].h, high);
    if (!(to > from)) continue;
    const plain = Math.log(to / from) * Math.max(crowding(samples[i - 1]), crowding(samples[i]));
    const aboveKink = origin > 0 ? (abscissa(to, origin) - abscissa(from, origin)) / SPACING.aboveKink : 0;
    places.push(abscissa(to, origin));
    counts.push(counts[counts.length - 1] + Math.max(plain, aboveKink));
  }
  const total = counts[counts.length - 1];
  const intervals = Math.max(Math.ceil(total * (SPACING.tolerance / tolerance) ** (1 / 8)), WITNESSES - 1);
  const enthalpies = [low];
  for (let node = 1, k = 1; node < intervals; node++) {
    const count = (total * node) / intervals;
    while (counts[k] < count) k++;
    const part = (count - counts[k - 1]) / (counts[k] - counts[k - 1]);
    enthalpies.push(enthalpyAt(places[k - 1] + part * (places[k] - places[k - 1]), origin));
  }
  return [...enthalpies, high];
}

/** A centre, and the numbers of its branch and of its stretch on that. */
interface Site {
  readonly h: number;
  readonly origin: number;
  readonly stretch: number;
}

/** A stretch begins this part above its kink, so that its first node has the matter of the others. */
const CLEAR_OF_KINK = 1e-9;

function listSites({ eos, branches }: ScannedCurve, tolerance: number): Site[] {
  const origins = findOrigins(eos, notableJumps(eos), LOWEST_NODE);
  const sites: Site[] = [];
  let stretch = 0;
  for (const { samples } of branches) {
    const first = Math.max(samples[0].h, LOWEST_NODE);
    const last = samples[samples.length - 1].h;
    const starts = [first, ...origins.filter((h) => h > first && h < last)];
    for (const [k, start] of starts.entries()) {
      const origin = origins.findLast((h) => h <= start) ?? 0;
      const ends = [Math.max(start, origin * (1 + CLEAR_OF_KINK)), starts[k + 1] ?? last];
      if (ends[1] > ends[0])
        for (const h of placeNodes(samples, ends, origin, tolerance)) sites.push({ h, origin, stretch });
      stretch++;
    }
  }
  return sites;
}

/** That of a node with no star. */
function matterData(eos: Eos, { h, origin }: Site): NodeData {
  const q = eos.enthalpyDensity(h);
  return { keys: [], values: [Math.log(q)], slopes: [(h * eos.stiffness(h)) / q], massError: 0, origin };
}

/** Whether the matter alone spoils so many intervals that the nodes would not pay, as in a coarse table. */
function isRough(eos: Eos, sites: readonly Site[], tolerance: number): boolean {
  const matter = new Interpolant(
    eos,
    sites.map((site) => ({ h: site.h, error: 0, node: matterData(eos, site) })),
  );
  const tried = sites.filter((_, i) => i % ROUGHNESS.stride === 1);
  const spoilt = tried.filter(({ h }) => !matter.around(h, ROUGHNESS.share * tolerance));
  return spoilt.length > ROUGHNESS.most * tried.length;
}

/** The enthalpies at which the density or the speed of sound of a fluid jumps, with its surface. */
function listBreaks({ segments, jumps }: Eos): number[] {
  return [0, ...[...jumps, ...findKinks(segments, THINNEST)].map(({ enthalpy }) => enthalpy)];
}

/** Which layers of two fluids overlap. A result may bend where that changes, as when the dark matter grows out of the star. */
function overlapOf(eos: Eos): (h: number, unknown: number) => number {
  const { second } = definitionOf(eos);
  if (!second) return () => 0;
  const others = listBreaks(second);
  const gaps = listBreaks(eos).flatMap((own) => others.map((other) => own - other));
  return (h, unknown) => gaps.reduce((count, gap) => count + Number(h - unknown > gap), 0);
}

function nodeData(eos: Eos, site: Site, keys: readonly string[], star: TheoryStar, overlap: number): NodeData {
  const { departure } = definitionOf(eos);
  const { results, error, resultSlopes = {} } = star;
  const values = keys.map((key) => Math.log(results[key]));
  const slopes = keys.map((key) => resultSlopes[key]);
  const squared = departure ? keys.indexOf(departure) : -1;
  const departs = departure !== undefined && results[departure] > 0;
  if (departs) {
    values[squared] = results[departure] ** 2;
    slopes[squared] *= 2 * values[squared];
  } else if (departure) {
    // The star stays the ordinary one as long as its miss is positive.
    values[squared] = -results.miss;
    slopes[squared] = -results.miss * resultSlopes.miss;
  }
  const matter = matterData(eos, site);
  values.push(...matter.values);
  slopes.push(...matter.slopes);
  const regime = `${site.stretch} ${departs} ${overlap}`;
  return { keys, values, slopes, massError: error, origin: site.origin, theory: { regime, squared } };
}

function solveNodes(curve: ScannedCurve, wanted: readonly string[]): NodeSample[] {
  const { eos } = curve;
  const tolerance = Math.min(curve.tolerance, LOOSEST_NODES);
  const keys = [...new Set(["mass", "radius", ...wanted])];
  const sites = listSites(curve, tolerance);
  if (sites.length === 0 || isRough(eos, sites, curve.tolerance)) return [];
  const request = { wanted, tolerance: NODE_SHARE * tolerance, isChecked: true, slopes: "results" } as const;
  const stars = shootStars(
    eos,
    sites.map(({ h }) => h),
    request,
  );
  const overlap = overlapOf(eos);
  return stars.flatMap((star, i) =>
    star
      ? [
          {
            h: sites[i].h,
            error: star.error,
            node: nodeData(eos, sites[i], keys, star, overlap(sites[i].h, star.unknown)),
          },
        ]
      : [],
  );
}

/** Whether the centre of a second fluid may cross a kink of its own, at a place that no node knows. */
function hasHiddenKinks(eos: Eos): boolean {
  const theory = definitionOf(eos);
  const { second } = theory;
  return second !== undefined && seeksUnknown(theory) && listBreaks(second).length > 1;
}

/** It solves its nodes once for each list of results. Undefined if the stars of this curve must all be integrated. */
export function sequenceReader(curve: ScannedCurve): StarReader | undefined {
  if (curve.tolerance < FINEST_INTERPOLATED || hasHiddenKinks(curve.eos)) return undefined;
  const known = new Map<string, Interpolant>();
  return {
    stars(enthalpies, wanted, tolerance, integrate) {
      const interpolant = known.get(`${wanted}`) ?? new Interpolant(curve.eos, solveNodes(curve, wanted));
      known.set(`${wanted}`, interpolant);
      const stars = interpolant.stars(enthalpies, wanted, tolerance, integrate);
      // A result that was given keeps every digit.
      for (const [key, value] of Object.entries(definitionOf(curve.eos).given ?? {}))
        stars.observables[wanted.indexOf(key)]?.fill(value);
      return stars;
    },
  };
}
