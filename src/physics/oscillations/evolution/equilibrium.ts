/** A rotating star on the fluid's grid, in km. */

import { LIGHT_KM_PER_SECOND } from "../../../core/units.js";
import { type Expression, formula } from "../../../numerics/compiler/index.js";
import { scaled, type Vector } from "../../../numerics/compiler/tensors.js";
import { SCALAR } from "../../../numerics/spectral/ball/angles.js";
import type { Ball } from "../../../numerics/spectral/ball/ball.js";
import { asField, type Field, Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import type { RotatingStar } from "../../rotating/star.js";
import type { Evolved, Spacetime } from "./equations.js";

const PER_HERTZ = (2 * Math.PI) / LIGHT_KM_PER_SECOND;

/** Of the series of the metric along a ray. */
const ORDERS = [1, 2, 3];

/** A field near the nodes, which move only along their rays: so nothing is interpolated. */
function taylorSeries(steps: Sequence, ball: Ball, field: Field, distance: Expression): Expression {
  const terms = [field];
  for (const order of ORDERS) {
    const [slope] = ball.derive(steps, terms[order - 1], SCALAR, order % 2 === 0);
    terms.push(...steps.keep(ball.size, [formula`${slope} / ${ball.radiusSlopes[0]} / ${order}`]));
  }
  return terms.reduceRight<Expression>((rest, term) => formula`${term} + ${distance} * ${rest}`, 0);
}

export class Equilibrium {
  /** At the nodes of the star at rest. */
  readonly fields: Evolved<Field>;
  /** Where the nodes are now. */
  readonly metric: Spacetime;

  /** It also moves the nodes onto the star. */
  constructor(star: RotatingStar, ball: Ball) {
    const { angles, size, width, radius } = ball;
    const { work, cosines, polar } = angles;
    const rays = Array.from(cosines.subarray(0, polar), (cosine) => star.along(Math.acos(cosine)));
    const radii = rays.map((along) => {
      let inside = 0;
      let outside = star.coordinateRadius;
      while (outside - inside > 1e-14 * outside) {
        const middle = 0.5 * (inside + outside);
        [inside, outside] = along(middle).enthalpy > 0 ? [middle, outside] : [inside, middle];
      }
      return outside;
    });
    const surface = asField(angles.copy(cosines.map((_, a) => radii[a % polar])));
    const fitting = new Sequence(work);
    ball.fitTo(fitting, surface);
    fitting.run();

    const meridian = Array.from(valuesOf(radius).subarray(0, polar * width), (r, n) => rays[Math.floor(n / width)](r));
    const sampled = (valueAt: (point: (typeof meridian)[number]) => number): Field =>
      asField(angles.copy(new Float64Array(size).map((_, n) => valueAt(meridian[n % meridian.length]))));
    const H = sampled(({ enthalpy }) => enthalpy);
    const psi = sampled(({ meridionalFactor }) => Math.sqrt(meridionalFactor));
    const N = sampled(({ lapse }) => lapse);
    const omega = sampled(({ draggingFrequency }) => PER_HERTZ * draggingFrequency);
    const Omega = PER_HERTZ * star.frequency;
    /** ∂/∂φ */
    const around: Vector = scaled(formula`${radius} * ${ball.frame.sine}`, ball.frame.east);

    const steps = new Sequence(work);
    const [resting, ...U] = steps.keep(size, [
      radius,
      ...scaled(formula`${psi}^4 * (${Omega} - ${omega}) / ${N}`, around),
    ]);
    const moved = (field: Field): Expression => taylorSeries(steps, ball, field, formula`${radius} - ${resting}`);
    this.fields = { H, U, psi, surface };
    this.metric = { psi: moved(psi), N: moved(N), beta: scaled(formula`-${moved(omega)}`, around) };
    steps.run();
  }
}
