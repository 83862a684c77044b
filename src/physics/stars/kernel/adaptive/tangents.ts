/**
 * Places with their tangents. The kernel differentiates the equations. What a theory states in TypeScript, at the centre, a
 * transition or the surface, is differentiated here by moving the place a little along a tangent.
 */

/** A place in a star: x, u, the variables and the matter, by their names in the equations. */
export type Place = Record<string, number>;

/** A place, and then its derivative in each direction. */
export type Tangents = readonly Readonly<Place>[];

/** The relative change of a difference quotient. */
const NUDGE = 1e-7;
/** The most by which that changes any x. */
const LARGEST_CHANGE = 1e-3;

/** The derivative in a combination of the directions. */
function slopeOf(tangents: Tangents, weights: readonly number[], name: string): number {
  let slope = 0;
  for (let k = 0; k < weights.length; k++) slope += weights[k] * tangents[k + 1][name];
  return slope;
}

/**
 * How far to move some places in a combination of the directions. The edge of a wide halo moves far faster than all else, so
 * this lies between the rounding of the one and the curvature of the other.
 */
export function nudgeFor(places: readonly Tangents[], weights: readonly number[]): number {
  let fastest = 1;
  for (const place of places) fastest = Math.max(fastest, Math.abs(slopeOf(place, weights, "x") / place[0].x));
  return Math.min(NUDGE / Math.sqrt(fastest), LARGEST_CHANGE / fastest);
}

export function moveAlong(tangents: Tangents, weights: readonly number[], nudge: number): Place {
  const moved = { ...tangents[0] };
  for (const name in moved) moved[name] += nudge * slopeOf(tangents, weights, name);
  return moved;
}

/** A function of a place, with its tangents. */
export function applyWithTangents(apply: (place: Readonly<Place>) => Readonly<Place>, tangents: Tangents): Tangents {
  const results = [apply(tangents[0])];
  for (let direction = 1; direction < tangents.length; direction++) {
    const line = [tangents[0], tangents[direction]];
    const nudge = nudgeFor([line], [1]);
    const slopes = { ...apply(moveAlong(line, [1], nudge)) };
    for (const name in slopes) slopes[name] = (slopes[name] - results[0][name]) / nudge;
    results.push(slopes);
  }
  return results;
}
