/** The curve of some matter, found only as far as it is asked for. The lightest neutron star takes a third of the time of a family. */
import type { Eos } from "../eos/eos.js";
import { MassRadiusCurve, requireCurveOptions } from "./curve.js";

export class LazyCurve {
  readonly #eos: Eos;
  readonly #tolerance: number;
  readonly #lightestWanted: number;
  #upper: MassRadiusCurve | undefined;
  #whole: MassRadiusCurve | undefined;

  /** The arguments are those of a `MassRadiusCurve`. */
  constructor(eos: Eos, tolerance: number, lightestWanted = 0) {
    requireCurveOptions(tolerance, lightestWanted);
    this.#eos = eos;
    this.#tolerance = tolerance;
    this.#lightestWanted = lightestWanted;
  }

  get whole(): MassRadiusCurve {
    if (this.#upper?.branches[0]?.reachesZero === false) return this.#upper;
    this.#whole ??= new MassRadiusCurve(this.#eos, this.#tolerance, this.#lightestWanted, {
      known: this.#upper?.samples,
    });
    return this.#whole;
  }

  /** It has all the branches, and the same stars, but its first may begin among the stars with an envelope. */
  get upper(): MassRadiusCurve {
    this.#upper ??=
      this.#whole ?? new MassRadiusCurve(this.#eos, this.#tolerance, this.#lightestWanted, { endsAtEnvelope: true });
    return this.#upper;
  }

  /** A curve that has every stable star of this mass and above. */
  reaching(mass: number): MassRadiusCurve {
    return mass > (this.upper.branches[0]?.samples[1].mass ?? 0) ? this.upper : this.whole;
  }
}
