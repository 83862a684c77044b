/**
 * The fluid of a star at a point, where space is conformally flat. It turns with the orbit, or has
 * h u_i = ∂_iΦ + ψ⁴(ω × x)_i, which is without vorticity for ω = 0 (Tichy 2017, section 9).
 */
import { pointwise } from "../../../numerics/compiler/evaluator.js";
import { type Expression, formula, sum } from "../../../numerics/compiler/index.js";
import { crossed, inner, scaled, type Vector, vector } from "../../../numerics/compiler/tensors.js";

type Given<Scalars extends string, Vectors extends string> = Record<Scalars, Expression> & Record<Vectors, Vector>;

/** The lapse, the shift B of the rotating frame, and ω × x. The place is taken from the star's centre, which is `moving`. */
export const rotatingFrame = pointwise(
  (given: Given<"psi" | "lapsePsi" | "angularVelocity" | "expansion", "beta" | "place" | "moving" | "rotation">) => {
    const { psi, lapsePsi, beta, place, moving, angularVelocity, expansion, rotation } = given;
    const turning = crossed([0, 0, angularVelocity], place);
    return {
      lapse: formula`${lapsePsi} / ${psi}`,
      shift: vector((i) => formula`${beta[i]} + ${moving[i]} + ${turning[i]} + ${expansion} * ${place[i]}`),
      swirl: crossed(rotation, place),
    };
  },
);

/** With ∂Φ, and the value of the first integral. */
type Frame = Given<"psi" | "lapse" | "constant", "shift" | "swirl" | "slopes">;

/** ln h, the Lorentz factor, and the velocity v^i past a normal observer. */
export const lockedFlow = pointwise(({ psi, lapse, shift, constant }: Frame) => {
  const velocity = scaled(formula`1 / ${lapse}`, shift);
  const lorentz = formula`1 / sqrt(1 - ${psi}^4 * ${inner(velocity, velocity)})`;
  return { enthalpy: formula`log(${constant} * ${lorentz} / ${lapse})`, lorentz, velocity };
});

/** The same for a star that does not turn with the orbit. */
export const potentialFlow = pointwise(({ psi, lapse, shift, swirl, slopes, constant }: Frame) => {
  const momentum = vector((i) => formula`${slopes[i]} / ${psi}^4 + ${swirl[i]}`);
  const level = formula`(${constant} + ${inner(shift, slopes)}) / ${lapse}`;
  // h times the Lorentz factor.
  const energy = formula`${level} / 2 + sqrt(${level}^2 / 4 + ${psi}^4 * ${inner(momentum, swirl)})`;
  const h = formula`sqrt(${energy}^2 - ${psi}^4 * ${inner(momentum, momentum)})`;
  return {
    enthalpy: formula`log(${h})`,
    lorentz: formula`${energy} / ${h}`,
    velocity: scaled(formula`1 / ${energy}`, momentum),
  };
});

/** What the matter adds to the sources of ψ, L and the shift. `inertia` is ε + p in km⁻², and `unit` the total mass in km. */
export const matterSources = pointwise(
  (given: Given<"psi" | "lapse" | "inertia" | "pressure" | "lorentz" | "unit", "velocity">) => {
    const { psi, lapse, lorentz, velocity, unit } = given;
    const [inertia, pressure] = [given.inertia, given.pressure].map((each) => formula`${unit}^2 * ${each}`);
    const energy = formula`${inertia} * ${lorentz}^2 - ${pressure}`;
    const stress = formula`${inertia} * (${lorentz}^2 - 1) + 3 * ${pressure}`;
    const momentum = scaled(formula`${inertia} * ${lorentz}^2 * ${psi}^4`, velocity);
    const sources = [
      formula`-2 * ${Math.PI} * ${psi}^5 * ${energy}`,
      formula`2 * ${Math.PI} * ${lapse} * ${psi}^5 * (${energy} + 2 * ${stress})`,
      ...scaled(formula`16 * ${Math.PI} * ${lapse}`, momentum),
    ];
    return { sources };
  },
);

/** What a density of rest mass in km⁻² is multiplied by at a node, in the sum that is the star's baryon mass. */
export const baryonWeights = pointwise(
  ({ volume, lorentz, psi, unit }: Given<"volume" | "lorentz" | "psi" | "unit", never>) => ({
    weights: formula`${unit}^2 * ${volume} * ${lorentz} * ${psi}^6`,
  }),
);

/** κ and R of the current Q = κ∇Φ + R, which is conserved with the density. */
export const current = pointwise(
  ({
    psi,
    lapse,
    enthalpy,
    lorentz,
    shift,
    swirl,
  }: Given<"psi" | "lapse" | "enthalpy" | "lorentz", "shift" | "swirl">) => {
    const kappa = formula`${lapse} * ${psi}^2 * exp(-${enthalpy})`;
    return {
      kappa,
      rest: vector((i) => formula`${psi}^4 * (${kappa} * ${swirl[i]} - ${psi}^2 * ${lorentz} * ${shift[i]})`),
    };
  },
);

/** c² ∇·Q + Q·∇H, times the square of the grid's stretch over κ. c² is `stiffness` times H, and `ofRest` has the terms of ∇·R. */
export const continuity = pointwise(
  (
    given: Given<
      "stiffness" | "enthalpy" | "kappa" | "laplacian" | "stretch",
      "slopes" | "rest" | "ofKappa" | "ofRest" | "ofEnthalpy"
    >,
  ) => {
    const { stiffness, enthalpy, kappa, laplacian, stretch, slopes, rest, ofKappa, ofRest, ofEnthalpy } = given;
    const sound = formula`${stiffness} * ${enthalpy}`;
    const Q = vector((i) => formula`${kappa} * ${slopes[i]} + ${rest[i]}`);
    const divergence = formula`${kappa} * ${laplacian} + ${inner(ofKappa, slopes)} + ${sum(ofRest)}`;
    return { residual: formula`(${sound} * ${divergence} + ${inner(Q, ofEnthalpy)}) * ${stretch}^2 / ${kappa}` };
  },
);
