/** Solved punctures at any point. The lapse is 1/√γ_xx, which vanishes at the punctures, and the shift is 0. */

import { memoised } from "../../../core/memo.js";
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import { read, type TableData } from "../../../numerics/compiler/readings.js";
import {
  difference,
  kronecker,
  norm,
  symmetric,
  upperEntries,
  type Vector,
  vector,
} from "../../../numerics/compiler/tensors.js";
import { tabulate } from "../../../numerics/spectral/lookup.js";
import {
  compileSampler,
  type Description,
  describedSlice,
  FURTHER,
  GEOMETRY,
  type Slice,
} from "../../spacetime/slice.js";
import { type Binary, bowenYork, holePosition, isotropicHorizonRadius, poleStrength } from "./bowen-york.js";
import { fourierOrder, Grid, type Line, type Mapping, type Resolution } from "./grid.js";

/** It is a part of the stored format. */
export interface PunctureSettings extends Binary {
  readonly mapping: Mapping;
  readonly resolution: Resolution;
  /** The mass of each hole over its bare mass. Saved solutions have it under this name. */
  readonly lifts: readonly number[];
  readonly admMass: number;
}

/** A point nearer to a puncture than this part of the hole's radius gets the values at that distance. */
const NEAREST = 1e-6;

/** The Fourier modes of u, without the factors that make them vanish on the axis and at infinity. */
function tabulateModes(grid: Grid, u: Float64Array): TableData {
  const { xi, eta, resolution } = grid;
  const polynomials = Array.from({ length: resolution[2] }, (_, mode) => {
    const [down, across] = [xi, eta].map((line) => line.nodes.map((t) => line.factorAt(t, fourierOrder(mode))));
    return grid
      .modeOf(u, mode)
      .map((value, n) => value / (down[Math.floor(n / across.length)] * across[n % across.length]));
  });
  const byAngle = (line: Line) => (angle: number) => line.polynomial.at(Math.sin(0.5 * angle) ** 2);
  return tabulate(byAngle(xi), byAngle(eta), polynomials);
}

/** u, by the distance along the axis from the middle and the two across it, in units of b. */
function describeCorrection({ xi, eta }: Grid, table: TableData, [along, y, z]: Vector): Expression {
  const square = formula`${y}^2 + ${z}^2`;
  const ratio = (above: Expression, below: Expression): Expression => formula`${below} > 0 ? ${above} / ${below} : 0`;
  // r ± the distance along the axis, for each puncture, without cancellation.
  const [plus, minus] = [formula`1 - ${along}`, formula`1 + ${along}`].map((inwards) => {
    const more = formula`sqrt(${inwards}^2 + ${square}) + abs(${inwards})`;
    const less = ratio(square, more);
    return {
      sum: formula`${inwards} > 0 ? ${more} : ${less}`,
      gap: formula`${inwards} > 0 ? ${less} : ${more}`,
    };
  });
  const s = formula`min(${xi.stretch.placeOf(formula`(${plus.gap} + ${minus.gap}) / 2`)}, 1)`;
  const t = formula`min(${eta.stretch.placeOf(formula`2 * ${minus.sum} / (${plus.sum} + ${minus.sum})`)}, 1)`;
  const modes = read(table, [formula`acos(1 - 2 * ${s})`, formula`acos(1 - 2 * ${t})`]);
  const [cosine, sine] = [y, z].map((each) => ratio(each, formula`sqrt(${square})`));
  const odd = formula`sqrt(${s} * ${t} * (1 - ${t}))`;
  const waves: Expression[] = [1, cosine, sine];
  while (waves.length < modes.length) {
    const [real, imaginary] = waves.slice(-2);
    waves.push(
      formula`${real} * ${cosine} - ${imaginary} * ${sine}`,
      formula`${real} * ${sine} + ${imaginary} * ${cosine}`,
    );
  }
  const ofParity = (parity: number): Expression =>
    sum(modes.map((mode, k) => (k > 0 && fourierOrder(k) % 2 === parity ? formula`${mode} * ${waves[k]}` : 0)));
  return formula`(1 - ${s}) * (${modes[0]} + ${odd} * (${ofParity(1)} + ${odd} * ${ofParity(0)}))`;
}

export interface PunctureSlice extends Slice {
  /** u, the part of ψ that is not a pole. */
  correctionAt(x: number, y: number, z: number): number;
}

export function punctureSlice(settings: PunctureSettings, u: Float64Array): PunctureSlice {
  const { dimension, halfSeparation: b, axis, offset, lifts: massFactors } = settings;
  const holes = settings.holes.filter(({ bareMass }) => bareMass > 0);
  const strength = poleStrength(dimension);
  const grid = memoised(() => new Grid(settings.mapping, settings.resolution));
  const table = memoised(() => tabulateModes(grid(), u));
  const correction = (place: Vector): Expression => {
    const fromMiddle = difference(place, offset);
    return describeCorrection(
      grid(),
      table(),
      vector((i) => formula`${fromMiddle[(axis + i) % 3]} / ${b}`),
    );
  };
  const describe: Description = (place) => {
    const seen = holes.map((hole, k) => ({
      ...hole,
      offset: difference(place, holePosition(settings, k)),
      nearest: NEAREST * isotropicHorizonRadius(dimension, hole.bareMass / massFactors[k]),
    }));
    const poles = seen.map(
      (hole) => formula`${strength * hole.bareMass} / max(${norm(hole.offset)}, ${hole.nearest})^${dimension - 3}`,
    );
    const psi = formula`1 + ${correction(place)} + ${sum(poles)}`;
    const stretch = formula`${psi}^${2 / (dimension - 3)}`;
    const { curvature, further } = bowenYork(seen, dimension);
    return [
      ...[formula`1 / ${stretch}`, 0, 0, 0],
      ...upperEntries(symmetric((i, j) => formula`${stretch}^2 * ${kronecker(i, j)}`)),
      ...upperEntries(curvature).map((entry) => formula`${entry} / ${psi}^2`),
      ...(dimension === 4 ? [] : [formula`${stretch}^2`, formula`${further} / ${psi}^2`]),
    ];
  };
  // A spin leaves the horizon near half the bare mass. The other hole shrinks it.
  const radii = holes.map(({ bareMass }, k) =>
    isotropicHorizonRadius(
      dimension,
      bareMass / (1 + (strength * settings.holes[1 - k].bareMass) / (2 * b) ** (dimension - 3)),
    ),
  );
  const slice = describedSlice(describe, {
    dimension,
    fields: dimension === 4 ? GEOMETRY : [...GEOMETRY, ...FURTHER],
    bodies: radii.map((radius, k) => ({ kind: "hole", centre: holePosition(settings, k), radius })),
    scale: 2 * isotropicHorizonRadius(dimension, settings.admMass),
    stored: { kind: "punctures", settings, arrays: { u } },
  });
  const sampleCorrection = compileSampler((place) => [correction(place)]);
  return { ...slice, correctionAt: (x, y, z) => sampleCorrection([x, y, z])[0] };
}
