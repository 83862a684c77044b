/** Turns rows of ε and p into an equation of state. */

import { IRON_MASS_PER_NUCLEON } from "../../core/units.js";
import { lastIndexWhere } from "../../numerics/interpolation.js";
import { upperMedian } from "../../numerics/quantiles.js";
import { EosBuilder } from "./builder.js";
import type { Eos } from "./eos.js";
import { Guide, type Guided, stepAbove } from "./guidance.js";
import { type Interpolation, interpolant, type Shape } from "./interpolant.js";
import { type Law, NODES } from "./panel.js";
import { measureRoughness } from "./play.js";
import type { Rows } from "./rows.js";
import { ACAUSAL_SLOPE, type Curve, enthalpyAlong, shapedCurve, straightCurve } from "./step-curves.js";

/** The distance of a straight line from the best curve is its very error, and a bound must lie above that. */
const LINE_MARGIN = 1.5;

function lawAlong(curve: Curve): Law {
  const point = { q: 0, rate: 0 };
  return (panel) => {
    for (let i = 0; i < NODES; i++) {
      curve(panel.u[i], point);
      panel.q[i] = point.q;
      panel.h[i] = point.rate / point.q;
    }
    panel.integrate(panel.h);
  };
}

/** The curve above any row at which the pressure rises, from ε and p alone. It never reaches across a transition. */
function curvesThrough(rows: Rows, interpolation: Interpolation): (row: number) => Curve {
  const { energyDensity: e, pressure: p } = rows;
  let fastest = 0;
  for (let i = 1; i < p.length; i++) fastest = Math.max(fastest, (p[i] - p[i - 1]) / (e[i] - e[i - 1]));
  const phases: { first: number; shapeOf: (step: number) => Shape }[] = [];
  for (let first = 0, last = 1; last < p.length; first = last++) {
    if (!(p[last] > p[first] && p[first] > 0)) continue;
    while (p[last + 1] > p[last]) last++;
    const shapeOf = interpolant(e.subarray(first, last + 1), p.subarray(first, last + 1), interpolation, fastest);
    phases.push({ first, shapeOf });
  }
  return (row) => {
    if (p[row] === 0) return straightCurve(stepAbove(rows, row));
    const { first, shapeOf } = phases[lastIndexWhere(phases.length, (i) => phases[i].first <= row)];
    return shapedCurve(stepAbove(rows, row), shapeOf(row - first));
  };
}

/** The curve above a row, with its play. That of a straight line includes its distance from the best curve. */
function chooseCurves(rows: Rows, roughness: Float64Array, interpolation: Interpolation): (row: number) => Guided {
  const guide = new Guide(rows, roughness, curvesThrough(rows, "cubic"));
  if (interpolation === "cubic") return (row) => guide.follow(row);
  const lineAbove = curvesThrough(rows, interpolation);
  return (row) => {
    const best = guide.follow(row);
    const curve = lineAbove(row);
    return { curve, play: best.play + LINE_MARGIN * Math.abs(enthalpyAlong(curve) / enthalpyAlong(best.curve) - 1) };
  };
}

/** The median over some rows of (ε + p)/n, reduced to the surface, so that one odd row does not count. */
function surfaceChemicalPotential(rows: Rows, n: Float64Array, enthalpies: Float64Array): number {
  const values: number[] = [];
  for (let i = 0; i < n.length; i += Math.ceil(n.length / 101)) {
    if (n[i] > 0) values.push(((rows.energyDensity[i] + rows.pressure[i]) / n[i]) * Math.exp(-enthalpies[i]));
  }
  return values.length > 0 ? upperMedian(values) : IRON_MASS_PER_NUCLEON;
}

/**
 * The matter of rows that are known to be in order. Its surface is at their lowest pressure, and rows at
 * one pressure are a phase transition.
 */
export function interpolateRows(rows: Rows, interpolation: Interpolation, name: string): Eos {
  const { energyDensity: e, pressure: p, baryonDensity: n } = rows;
  const energyDensity = e[p.lastIndexOf(p[0])];
  const builder = new EosBuilder(
    { pressure: p[0], energyDensity, chemicalPotential: IRON_MASS_PER_NUCLEON },
    p.length + Math.min(p.length, 512),
  );
  builder.enthalpyLimit = builder.densityLimit = Number.POSITIVE_INFINITY;
  const roughness = measureRoughness(e, p);
  const curveAbove = chooseCurves(rows, roughness, interpolation);
  const enthalpies = new Float64Array(p.length);
  const ofSteps = new Float64Array(p.length - 1);
  for (let row = 0; row + 1 < p.length; row++) {
    if (p[row + 1] > p[row]) {
      const { curve, play } = curveAbove(row);
      builder.follow(lawAlong(curve), 0, 1);
      ofSteps[row] = play;
    }
    builder.markCausality(p[row + 1] - p[row] > ACAUSAL_SLOPE * (e[row + 1] - e[row]));
    enthalpies[row + 1] = builder.top.h;
  }
  if (n) builder.setChemicalPotential(surfaceChemicalPotential(rows, n, enthalpies) * Math.exp(builder.top.h));
  return builder.finish(name).withPlay({ pressure: p, ofSteps, roughness, outside: 0 });
}
