/** Slices with spherical symmetry, and those of Schwarzschild's spacetime. */
import { InputError } from "../../core/errors.js";
import { type Expression, formula } from "../../numerics/compiler/index.js";
import { inner, kronecker, scaled, symmetric, upperEntries, type Vector } from "../../numerics/compiler/tensors.js";
import { findRoot, makeBracket } from "../../numerics/roots.js";
import { FIRST, SECOND } from "../../numerics/vectors.js";
import { kerr } from "./kerr.js";
import { CURVATURE, type Filler, LAPSE, METRIC, makeSlice, positive, SHIFT, type Slice } from "./slice.js";

/** A conformally flat slice at one radius. */
export interface Radial<T = number> {
  readonly lapse: T;
  /** β^r/r */
  readonly drift: T;
  /** ψ² */
  readonly stretch: T;
  /** K^r_r and K^θ_θ */
  readonly along: T;
  readonly across: T;
}

export function sphericalFiller(radial: (r: number) => Radial): Filler {
  return (x, y, z, rows, at) => {
    const point = [x, y, z];
    const square = x * x + y * y + z * z;
    const { lapse, drift, stretch, along, across } = radial(Math.sqrt(square));
    rows[at + LAPSE] = lapse;
    for (let i = 0; i < 3; i++) rows[at + SHIFT + i] = drift * point[i];
    for (let k = 0; k < 6; k++) {
      const unit = Number(FIRST[k] === SECOND[k]);
      const outwards = square > 0 ? (point[FIRST[k]] * point[SECOND[k]]) / square : unit / 3;
      rows[at + METRIC + k] = stretch * stretch * unit;
      rows[at + CURVATURE + k] = stretch * stretch * (across * unit + (along - across) * outwards);
    }
  };
}

/** The same row as expressions, away from the centre. */
export function describeSpherical(
  place: Vector,
  { lapse, drift, stretch, along, across }: Radial<Expression>,
): Expression[] {
  const excess = formula`(${along} - ${across}) / ${inner(place, place)}`;
  const metric = symmetric((i, j) => formula`${stretch}^2 * ${kronecker(i, j)}`);
  const curvature = symmetric(
    (i, j) => formula`${stretch}^2 * (${across} * ${kronecker(i, j)} + ${excess} * ${place[i]} * ${place[j]})`,
  );
  return [lapse, ...scaled(drift, place), ...upperEntries(metric), ...upperEntries(curvature)];
}

/** The isotropic radius of the maximal trumpet where the areal one is 3/2 + d (Baumgarte & Naculich 2007), in masses. */
function trumpetRadius(d: number): number {
  const areal = 1.5 + d;
  const root = Math.sqrt(4 * areal * areal + 4 * areal + 3);
  const ratio = ((4 + 3 * Math.SQRT2) * 2 * d) / (8 * areal + 6 + 3 * Math.SQRT2 * root);
  return 0.25 * (2 * areal + 1 + root) * ratio ** Math.SQRT1_2;
}

/** For a mass of 1, with the coordinate radius of the horizon. */
const FLAT_FORMS: Readonly<Record<string, readonly [number, (r: number) => Radial]>> = {
  isotropic: [
    0.5,
    (r) => ({ lapse: (2 * r - 1) / (2 * r + 1), drift: 0, stretch: (1 + 0.5 / r) ** 2, along: 0, across: 0 }),
  ],
  "painleve-gullstrand": [
    2,
    (r) => {
      const drift = Math.sqrt(2 / r ** 3);
      return { lapse: 1, drift, stretch: 1, along: -0.5 * drift, across: drift };
    },
  ],
  trumpet: [
    trumpetRadius(0.5),
    (r) => {
      const miss = (logarithm: number): number => Math.log(trumpetRadius(Math.exp(logarithm)) / r);
      const d = r > 1e-30 && r < 1e30 ? Math.exp(findRoot(miss, makeBracket(miss, -110, 80), 0)) : Number.NaN;
      const areal = 1.5 + d;
      const drift = (0.75 * Math.sqrt(3)) / areal ** 3;
      const lapse = (d * Math.sqrt(areal * areal + areal + 0.75)) / (areal * areal);
      return { lapse, drift, stretch: areal / r, along: -2 * drift, across: drift };
    },
  ],
};

export const SCHWARZSCHILD_COORDINATES = ["isotropic", "kerr-schild", "painleve-gullstrand", "trumpet"] as const;

export interface SchwarzschildOptions {
  /** The default is 1. */
  readonly mass?: number | undefined;
  /** The default is the first. The trumpet is the maximal one. In all, ∂_t is the static Killing vector. */
  readonly coordinates?: (typeof SCHWARZSCHILD_COORDINATES)[number] | undefined;
}

export function schwarzschild({ mass = 1, coordinates = "isotropic" }: SchwarzschildOptions = {}): Slice {
  if (!SCHWARZSCHILD_COORDINATES.includes(coordinates))
    throw new InputError(`the coordinates must be one of ${SCHWARZSCHILD_COORDINATES.join(", ")}.`);
  if (coordinates === "kerr-schild") return kerr({ mass });
  const [horizon, unit] = FLAT_FORMS[coordinates];
  const fill = sphericalFiller((r) => {
    const { lapse, drift, stretch, along, across } = unit(r / mass);
    return { lapse, stretch, drift: drift / mass, along: along / mass, across: across / mass };
  });
  return makeSlice(fill, {
    scale: positive("the mass", mass),
    bodies: [{ kind: "hole", centre: [0, 0, 0], radius: horizon * mass }],
  });
}
