/**
 * An excised black hole: an apparent horizon in equilibrium (Cook & Pfeiffer 2004; Tichy 2017), or the throat of Grandclément,
 * Gourgoulhon & Bonazzola (2002), on which the lapse vanishes and which turns with the orbit.
 */
import { memoised } from "../../../core/memo.js";
import { substitute } from "../../../numerics/compiler/index.js";
import { dot } from "../../../numerics/dense.js";
import { evenGrid, linear } from "../../../numerics/interpolation.js";
import { buildTriple, PAIR, type Triple } from "../../../numerics/vectors.js";
import type { BinaryBody, BodyState, Response, Spin, Surroundings } from "./body.js";
import { flatEquations } from "./equations.js";
import { type Fields, LAPSE_PSI, PSI, SHEAR, shiftShear, UNKNOWNS } from "./fields.js";
import { describeHorizon } from "./horizon.js";
import type { Patch } from "./patch.js";

export const BOUNDARIES = ["horizon", "throat"] as const;

export const DIRICHLET = { value: 1, slope: 0 };

/**
 * On a horizon, ∂L/∂ln r = cL. The lapse there is free, but the first law is missed in proportion to it, so c is as steep as
 * leaves it positive where samples go. A fast hole converges only with a gentler slope. `turning` is J/2M_irr², ½ at J/M² = 0.8.
 */
const lapseSteepness = (turning: number): number => 4 * Math.max(1 - 2 * turning, 0) ** 2 * (1 + 4 * turning);

/**
 * A hole of mass 1 alone, by its isotropic radius: ψ, L and the shift. The lapse is W = √(1 − 2/R + 16W₀²/R⁴), where
 * 3W₀² + (1 + 2c)W₀ = 1. A throat has W₀ = 0.
 */
function isolatedHole(isThroat: boolean, c: number): { radius: number; at(r: number): number[] } {
  if (isThroat) return { radius: 0.5, at: (r) => [1 + 0.5 / r, 1 - 0.5 / r, 0] };
  const first = (Math.sqrt((1 + 2 * c) ** 2 + 12) - 1 - 2 * c) / 6;
  const inverses = evenGrid(0, 0.5, 201);
  const lapseAt = (u: number): number => Math.sqrt(1 - 2 * u + (4 * first * u * u) ** 2);
  let logarithm = 0;
  // ln(R/r) = ∫(1/W − 1) du/u, for u = 1/R.
  const psis = inverses.map((u, i) => {
    const middle = u - 0.5 * inverses[1];
    if (i > 0) logarithm += ((1 / lapseAt(middle) - 1) * inverses[1]) / middle;
    return Math.exp(0.5 * logarithm);
  });
  const places = inverses.map((u, i) => u * psis[i] ** 2);
  return {
    radius: 1 / places[200],
    at(r) {
      const [u, psi] = [inverses, psis].map((values) =>
        linear(places, values, Math.min(1 / r, 0.999999 * places[200])),
      );
      return [psi, psi * lapseAt(u), 4 * first * r * u ** 3];
    },
  };
}

const fadeAt = (r: number, radius: number, reach: number): number => Math.max((reach - r) / (reach - radius), 0) ** 3;

/**
 * Â must be finite where the lapse is 0. So the shift loses the small slope that is left on the throat, less and less out to the
 * reach. So do its shear and L, until they have converged.
 */
function regularise(patch: Patch, whole: Fields, own: Fields): Fields {
  const { grid, space, reach, normals } = patch;
  const [radius] = patch.space.radius;
  const fades = space.radius.subarray(0, grid.width).map((r) => fadeAt(r, radius, reach));
  const spread = (valueAt: (a: number) => number, profile: Float64Array): Float64Array => {
    const field = new Float64Array(grid.size);
    for (let a = 0, n = 0; a < grid.sphere.size; a++)
      for (let i = 0, value = valueAt(a); i < grid.width; i++, n++) field[n] = value * profile[i];
    return field;
  };
  const pushes = Array.from(normals[0], (_, a) =>
    buildTriple((i) =>
      normals.reduce((sum, normal, j) => sum + whole[SHEAR + PAIR[3 * i + j]][a * grid.width] * normal[a], 0),
    ),
  );
  const ramp = fades.map((fade, i) => fade * (space.radius[i] - radius));
  const slopes = normals.map((normal, i) =>
    patch.gradient(
      spread(
        (a) => pushes[a][i] - 0.25 * normal[a] * normals.reduce((sum, each, j) => sum + each[a] * pushes[a][j], 0),
        ramp,
      ),
    ),
  );
  for (const [k, taken] of shiftShear(slopes).shear.entries()) {
    const f = SHEAR + k;
    const left = spread((a) => whole[f][a * grid.width] - taken[a * grid.width], fades);
    for (let n = 0; n < grid.size; n++) {
      whole[f][n] -= taken[n] + left[n];
      own[f][n] -= taken[n] + left[n];
    }
  }
  const lapsePsi = spread((a) => whole[LAPSE_PSI][a * grid.width], fades).map((left, n) => whole[LAPSE_PSI][n] - left);
  return whole.with(LAPSE_PSI, lapsePsi);
}

/** The mass of a hole with its J/M², over the irreducible one. */
export const spunUp = (spin: Triple | "corotating" | undefined): number =>
  spin && spin !== "corotating" ? Math.sqrt(2 / (1 + Math.sqrt(1 - Math.hypot(...spin) ** 2))) : 1;

/** A step towards the wanted spin, from the one that the hole has. */
export function correctRotation(
  rotation: Float64Array,
  mass: number,
  wanted: Exclude<Spin, "irrotational">,
  own: Triple,
): Float64Array {
  if (wanted === "corotating") return rotation.map(() => 0);
  const turning = Math.hypot(...wanted) / (2 * mass * mass);
  return rotation.map((each, i) => each + (wanted[i] - own[i]) / (4 * mass ** 2 * (1 + turning ** 2) ** 2));
}

/** `others` is ψ − 1 of the companion at the hole. */
export function makeHole(
  mass: number,
  spin: Exclude<Spin, "irrotational">,
  boundary: (typeof BOUNDARIES)[number],
  others: number,
): BinaryBody {
  const turning = spin === "corotating" ? 0 : Math.hypot(...spin) / (2 * mass * mass);
  const isThroat = boundary === "throat";
  const steepness = lapseSteepness(turning);
  const alone = isolatedHole(isThroat, steepness);
  // With its spin the sphere shrinks, and about so does L on it, while ψ rises to keep the area.
  const shrink = 1 / (1 + 1.2 * turning ** 2);
  const start = (shrink * alone.radius * mass) / (1 + others) ** 2;
  const edge = alone.at(alone.radius);
  const gains = [1 / Math.sqrt(shrink), shrink].map((factor, f) => (factor * edge[f] - 1) / (edge[f] - 1));

  const horizon = memoised((centre: number) => {
    const { fields } = flatEquations();
    const { misses, area, gravity, compile } = describeHorizon(flatEquations(), centre, undefined, steepness);
    if (!isThroat) return compile([...misses, area, gravity]);
    // On a throat the lapse vanishes, and so does the curvature along the normal.
    const lapsePsi = fields[LAPSE_PSI];
    const vanishing = [lapsePsi, ...fields.slice(SHEAR)];
    const results = substitute(
      [...misses, area, gravity],
      vanishing,
      vanishing.map(() => 0),
    );
    return compile(results.with(LAPSE_PSI, lapsePsi));
  });

  function respond({ surface, rotation, potential }: BodyState, surroundings: Surroundings): Response {
    const { patch, orbit, spin: own } = surroundings;
    const [radius] = surface;
    const omega = spin === "corotating" ? [0, 0, orbit.angularVelocity] : rotation.map((each) => each / mass);
    const results = horizon(patch.layout.centre)(surroundings, omega);
    const [area, gravity] = results.slice(UNKNOWNS).map((density) => dot(patch.weights, density));
    const irreducibleMass = Math.sqrt(area / (16 * Math.PI));
    return {
      next: {
        surface: surface.map(() => (radius * mass) / irreducibleMass),
        rotation: correctRotation(rotation, mass, spin, own),
        potential,
      },
      misses: results.slice(PSI, UNKNOWNS),
      // κA/4π, for the surface gravity κ.
      measures: { irreducibleMass, smarrMass: (radius ** 2 * gravity) / (4 * Math.PI) },
    };
  }

  return {
    mass,
    radius: start,
    rotation: buildTriple((i) => (spin === "corotating" ? 0 : spin[i] / (4 * mass ** 2 * Math.hypot(1, turning)))),
    isFilled: false,
    conditions: (radius) => [
      { value: 0.5 / radius, slope: 1 },
      isThroat ? DIRICHLET : { value: -steepness / radius, slope: 1 },
      DIRICHLET,
      DIRICHLET,
      DIRICHLET,
    ],
    guess(r) {
      const [psi, lapsePsi, shift] = alone.at((alone.radius * r) / start);
      return [
        gains[PSI] * (1 + others) * (psi - 1),
        gains[LAPSE_PSI] * (1 - others) * (lapsePsi - 1),
        (shift * (1 - others)) / (1 + others) ** 3,
      ];
    },
    drift: (radius, reach) => (r) => {
      const [below, above] = [1, 1 + 1e-6].map((factor) => alone.at((alone.radius * factor * r) / radius));
      const rate = Math.log(above[1] / below[1] / (above[0] / below[0]) ** 7) / (1e-6 * r);
      return {
        rate,
        taken: isThroat && r < reach ? fadeAt(r, radius, reach) * (1 - (3 * (r - radius)) / (reach - r)) : 0,
      };
    },
    ...(isThroat && { prepare: regularise }),
    respond,
  };
}
