/** Slices with spherical symmetry, and those of Schwarzschild's spacetime. */
import { InputError } from "../../core/errors.js";
import { derivative, type Expression, formula, substitute, variable } from "../../numerics/compiler/index.js";
import {
  inner,
  kronecker,
  norm,
  scaled,
  symmetric,
  upperEntries,
  type Vector,
} from "../../numerics/compiler/tensors.js";
import { kerr } from "./kerr.js";
import { compileSampler, makeSlice, positive, type Slice } from "./slice.js";

/** A conformally flat slice at one radius. */
interface Radial {
  readonly lapse: Expression;
  /** β^r/r */
  readonly drift: Expression;
  /** ψ² */
  readonly stretch: Expression;
  /** K^r_r and K^θ_θ */
  readonly along: Expression;
  readonly across: Expression;
}

/** The row of a place, away from the centre. */
export function describeSpherical(place: Vector, { lapse, drift, stretch, along, across }: Radial): Expression[] {
  const excess = formula`(${along} - ${across}) / ${inner(place, place)}`;
  const metric = symmetric((i, j) => formula`${stretch}^2 * ${kronecker(i, j)}`);
  const curvature = symmetric(
    (i, j) => formula`${stretch}^2 * (${across} * ${kronecker(i, j)} + ${excess} * ${place[i]} * ${place[j]})`,
  );
  return [lapse, ...scaled(drift, place), ...upperEntries(metric), ...upperEntries(curvature)];
}

/** The isotropic radius of the maximal trumpet where the areal one is 3/2 + d (Baumgarte & Naculich 2007), in masses. */
function trumpetRadius(d: Expression): Expression {
  const areal = formula`1.5 + ${d}`;
  const root = formula`sqrt(4 * ${areal}^2 + 4 * ${areal} + 3)`;
  const ratio = formula`(4 + 3 * sqrt(2)) * 2 * ${d} / (8 * ${areal} + 6 + 3 * sqrt(2) * ${root})`;
  return formula`(2 * ${areal} + 1 + ${root}) / 4 * ${ratio}^sqrt(0.5)`;
}

/** ln r is nearly straight in ln d, so that so many of Newton's steps leave only rounding, at any radius. */
const TRUMPET_STEPS = 6;

function trumpet(r: Expression): Radial {
  const unknown = variable();
  const miss = formula`log(${trumpetRadius(unknown)} / ${r})`;
  const improved = formula`${unknown} * exp(-${miss} / (${unknown} * ${derivative(miss, unknown)}))`;
  let d = r;
  for (let step = 0; step < TRUMPET_STEPS; step++) [d] = substitute([improved], [unknown], [d]);
  const areal = formula`1.5 + ${d}`;
  const drift = formula`0.75 * sqrt(3) / ${areal}^3`;
  const lapse = formula`${d} * sqrt(${areal}^2 + ${areal} + 0.75) / ${areal}^2`;
  return { lapse, drift, stretch: formula`${areal} / ${r}`, along: formula`-2 * ${drift}`, across: drift };
}

function isotropic(r: Expression): Radial {
  const lapse = formula`(2 * ${r} - 1) / (2 * ${r} + 1)`;
  return { lapse, drift: 0, stretch: formula`(1 + 0.5 / ${r})^2`, along: 0, across: 0 };
}

function painleveGullstrand(r: Expression): Radial {
  const drift = formula`sqrt(2 / ${r}^3)`;
  return { lapse: 1, drift, stretch: 1, along: formula`-${drift} / 2`, across: drift };
}

/** For a mass of 1, with the coordinate radius of the horizon. */
const FLAT_FORMS = {
  isotropic: { horizon: () => 0.5, radial: isotropic },
  "painleve-gullstrand": { horizon: () => 2, radial: painleveGullstrand },
  trumpet: { horizon: () => trumpetRadius(0.5) as number, radial: trumpet },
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
  const { horizon, radial } = FLAT_FORMS[coordinates];
  const sampler = compileSampler((place) => {
    const unit = radial(formula`${norm(place)} / ${mass}`);
    const [drift, along, across] = scaled(1 / mass, [unit.drift, unit.along, unit.across]);
    return describeSpherical(place, { ...unit, drift, along, across });
  });
  return makeSlice(sampler, {
    scale: positive("the mass", mass),
    bodies: [{ kind: "hole", centre: [0, 0, 0], radius: horizon() * mass }],
  });
}
