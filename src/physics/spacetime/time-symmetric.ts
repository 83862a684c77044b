/** Holes at rest, whose conformal factor is a sum of poles. Their lapse is 1/ψ², and their shift 0. */
import { InputError } from "../../core/errors.js";
import { distance, type Triple } from "../../numerics/vectors.js";
import {
  type Body,
  finiteTriple,
  GEOMETRY,
  LAPSE,
  METRIC,
  makeSlice,
  positive,
  type Slice,
  samplePointwise,
} from "./slice.js";

export interface Pole {
  readonly bareMass: number;
  readonly position: Triple;
}

function ofPoles(poles: readonly Pole[], bodies: readonly Body[]): Slice {
  const sampler = samplePointwise(GEOMETRY.length, (x, y, z, rows, at) => {
    let psi = 1;
    for (const { bareMass, position } of poles) psi += (0.5 * bareMass) / distance(position, [x, y, z]);
    rows[at + LAPSE] = 1 / (psi * psi);
    rows[at + METRIC] = rows[at + METRIC + 3] = rows[at + METRIC + 5] = psi * psi * psi * psi;
  });
  return makeSlice(sampler, { bodies, scale: poles.reduce((sum, { bareMass }) => sum + bareMass, 0) });
}

/** Any number of holes, each with a far end of its own (Brill & Lindquist 1963). */
export function brillLindquist(holes: readonly Pole[]): Slice {
  if (holes.length === 0) throw new InputError("at least one hole is needed.");
  const poles = holes.map(({ bareMass, position }) => ({
    bareMass: positive("a bare mass", bareMass),
    position: finiteTriple("a position", position),
  }));
  const bodies = poles.map((own): Body => {
    const psiOfOthers = poles.reduce(
      (sum, other) => sum + (other === own ? 0 : other.bareMass / (2 * distance(own.position, other.position))),
      1,
    );
    if (!Number.isFinite(psiOfOthers)) throw new InputError("two holes are at one place. Move them apart.");
    return { kind: "hole", centre: own.position, radius: (0.5 * own.bareMass) / psiOfOthers };
  });
  return ofPoles(poles, bodies);
}

/** Two equal throats into one other sheet (Misner 1960), at x = ±coth μ with the radius 1/sinh μ. */
export function misner(mu: number): Slice {
  if (!(mu >= 0.1 && mu <= 20)) throw new InputError(`μ is ${mu}, but must be from 0.1 to 20.`);
  const images = Array.from({ length: Math.ceil(38 / mu) }, (_, i) => (i + 1) * mu).flatMap((each) =>
    [1, -1].map((side): Pole => ({ bareMass: 2 / Math.sinh(each), position: [side / Math.tanh(each), 0, 0] })),
  );
  return ofPoles(
    images,
    images.slice(0, 2).map(({ bareMass, position }) => ({ kind: "hole", centre: position, radius: 0.5 * bareMass })),
  );
}
