/** Radial nodes along every direction, and the Cartesian gradient of a field on them. */
import { formula } from "../../compiler/index.js";
import { type Vector, vector } from "../../compiler/tensors.js";
import type { Dense } from "../../dense.js";
import { type Angles, type Frame, type Kind, SCALAR } from "./angles.js";
import { asField, type Field, type Sequence, valuesOf } from "./sequence.js";

export class Rays {
  readonly angles: Angles;
  readonly width: number;
  readonly size: number;
  readonly frame: Frame;
  readonly radius: Field;
  /** ∂ₓr, ∂θ r and ∂φ r, for the grid's own radial coordinate x. */
  readonly radiusSlopes: readonly Field[];
  readonly #derivatives: readonly Float64Array[];

  /** The derivatives in x act from the right, on a field that is even and on one that is odd through the centre. */
  constructor(angles: Angles, derivatives: readonly Dense[]) {
    this.angles = angles;
    this.width = derivatives[0].rows;
    this.size = this.width * angles.size;
    this.frame = angles.frame(this.width);
    [this.radius, ...this.radiusSlopes] = this.newFields(4);
    this.#derivatives = derivatives.map(({ values }) => angles.copy(values));
  }

  newFields(count: number): Field[] {
    return Array.from({ length: count }, () => asField(this.angles.work.array(this.size)));
  }

  /** The field that has these values along every ray. */
  onEveryRay(values: ArrayLike<number>): Field {
    return asField(this.angles.copy(new Float64Array(this.size).map((_, n) => values[n % this.width])));
  }

  /** ∂ₓ, ∂θ and ∂φ of a field that is even or odd through the centre. */
  derive(
    steps: Sequence,
    field: Field,
    kind: Kind,
    isOdd: boolean,
    slopes: readonly Field[] = this.newFields(3),
  ): readonly Field[] {
    const [along, polar, azimuthal] = slopes.map(valuesOf);
    steps.multiply([
      this.angles.alongRays(valuesOf(field), this.#derivatives[Number(isOdd)], along),
      ...this.angles.derive(valuesOf(field), kind, polar, azimuthal),
    ]);
    return slopes;
  }

  gradient(steps: Sequence, field: Field, kind: Kind): Vector {
    const { outwards, south, east, sine } = this.frame;
    const r = this.radius;
    const [r_x, r_theta, r_phi] = this.radiusSlopes;
    const [f_x, f_theta, f_phi] = this.derive(steps, field, kind, kind !== SCALAR);
    const radial = formula`${f_x} / ${r_x}`;
    const polar = formula`(${f_theta} - ${radial} * ${r_theta}) / ${r}`;
    const azimuthal = formula`(${f_phi} - ${radial} * ${r_phi}) / (${r} * ${sine})`;
    return vector((i) => formula`${radial} * ${outwards[i]} + ${polar} * ${south[i]} + ${azimuthal} * ${east[i]}`);
  }
}
