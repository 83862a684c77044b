/**
 * By how much dε/dp is lower in a wave, whose composition is frozen. Each value takes a solution of the microscopic model,
 * so it is read from a polynomial wherever that is shown to hold.
 */

import { dot, maxAbs } from "../../../numerics/dense.js";
import { Lagrange } from "../../../numerics/polynomials.js";
import { crustEdge, frozenSoundSpeedSquared } from "../../eos/composition.js";
import type { Eos } from "../../eos/eos.js";
import { segmentAt, segmentCount, segmentStart } from "../../eos/segments.js";

/** Chebyshev's extrema, as parts of a piece. The outer two lie just inside, where the matter is still its own. */
const DEGREE = 10;
const NODES = Float64Array.from({ length: DEGREE + 1 }, (_, k) => 0.5 - 0.4999999 * Math.cos((Math.PI * k) / DEGREE));
const POLYNOMIAL = new Lagrange(NODES);
/** It is checked at these parts, to a tenth of the finest tolerance of a mode. */
const PROBES = [0.06, 0.42, 0.94];
const ACCURACY = 1e-9;
/** A segment is halved at most so many times, which narrows down the onset of a species. */
const MOST_HALVINGS = 5;

const weights = new Float64Array(NODES.length);

type Buoyancy = (h: number) => number;

function fitPiece(exact: Buoyancy, low: number, high: number, halvings: number): Buoyancy {
  const width = high - low;
  const values = NODES.map((part) => exact(low + part * width));
  const fitted: Buoyancy = (h) => dot(POLYNOMIAL.at((h - low) / width, weights), values);
  const misses = PROBES.map((part) => fitted(low + part * width) - exact(low + part * width));
  if (maxAbs(misses) <= ACCURACY * maxAbs(values)) return fitted;
  if (halvings === MOST_HALVINGS) return exact;
  const middle = 0.5 * (low + high);
  let below: Buoyancy | undefined;
  let above: Buoyancy | undefined;
  return (h) => {
    if (h <= middle) {
      below ??= fitPiece(exact, low, middle, halvings + 1);
      return below(h);
    }
    above ??= fitPiece(exact, middle, high, halvings + 1);
    return above(h);
  };
}

/** The enthalpy below which there is no buoyancy. It is 0 unless the matter tells where its crust ends. */
export function knownCrustEdge(eos: Eos): number {
  return eos.microphysics.crustEdge === undefined ? 0 : crustEdge(eos);
}

const known = new WeakMap<Eos, Buoyancy>();

/** As a function of the enthalpy. */
export function buoyancyOf(eos: Eos): Buoyancy {
  const { segments, maximumEnthalpy } = eos;
  const edge = knownCrustEdge(eos);
  const exact: Buoyancy = (h) => 1 / eos.soundSpeedSquared(h) - 1 / frozenSoundSpeedSquared(eos, h) || 0;
  const pieces: Buoyancy[] = [];
  const read: Buoyancy = (h) => {
    if (h < edge) return 0;
    if (h >= maximumEnthalpy) return exact(h);
    const segment = segmentAt(segments, h);
    const end = segment + 1 < segmentCount(segments) ? segmentStart(segments, segment + 1) : maximumEnthalpy;
    pieces[segment] ??= fitPiece(
      exact,
      Math.max(segmentStart(segments, segment), edge),
      Math.min(end, maximumEnthalpy),
      0,
    );
    return pieces[segment](h);
  };
  if (!known.has(eos)) known.set(eos, read);
  return known.get(eos) as Buoyancy;
}
