/** Gravitational waves by the quadrupole formula, from the first time derivative of the moment of the rest mass. */
import { polarMean } from "../../../numerics/finite-volume/harmonics.js";
import { placesOf } from "../../../numerics/finite-volume/state.js";
import type { Grid } from "./grid.js";

/** Each strain is times the distance, in km: h₊ along the x axis, and h₊ and h× along the z axis. */
export const STRAINS = ["plusEquator", "plusPole", "crossPole"] as const;
const KEPT = placesOf(["time", "largest", "moments", "moments1", "moments2", ...STRAINS]);

/** D r times the coordinate velocity of the matter, in orthonormal components. */
const CURRENTS = `
  rate = lapse / (W * psi^2); moment = 4 * π * D * centroid / perVolume
  radial = moment * (rate * ur - βr - sphere.shift)
  polar = moment * (rate * uθ - centroid * βθ); azimuthal = moment * (rate * uφ - arm * βφ)`;

export class Waves {
  /** All that the future depends on. */
  readonly state = new Float64Array(Object.keys(KEPT).length);
  readonly #sums: Float64Array;
  readonly #measure: () => void;

  constructor(grid: Grid) {
    const { angles, rays, work } = grid;
    const currents = work.arrays(grid.length, "radial", "polar", "azimuthal");
    const loop = grid.loop(CURRENTS, currents);
    const means = Array.from({ length: angles.polar }, (_, j) =>
      [(x: number) => Math.sin(x) ** 2, (x: number) => 0.5 * Math.sin(2 * x), Math.sin].map((f) =>
        polarMean(angles, j, f),
      ),
    );
    this.#sums = work.array(STRAINS.length * rays.length);
    this.#measure = grid.task((ray, index) => {
      loop(ray);
      let radial = 0;
      let polar = 0;
      let azimuthal = 0;
      for (let i = ray.offset + grid.first; i < ray.offset + grid.end; i++) {
        radial += currents.radial[i];
        polar += currents.polar[i];
        azimuthal += currents.azimuthal[i];
      }
      const [square, mixed, sine] = means[ray.polar];
      const outwards = angles.azimuthal > 1 ? 2 * (radial * square + polar * mixed) : 0;
      const around = angles.azimuthal > 1 ? 2 * azimuthal * sine : 0;
      const plus = outwards * Math.cos(2 * ray.phi) - around * Math.sin(2 * ray.phi);
      const cross = outwards * Math.sin(2 * ray.phi) + around * Math.cos(2 * ray.phi);
      this.#sums.set([radial * (2 - 3 * square) - 3 * polar * mixed + 0.5 * plus, plus, cross], STRAINS.length * index);
    });
  }

  /** Between the last two calls of `observe`. */
  get strains(): Float64Array {
    return this.state.subarray(KEPT.plusEquator);
  }

  /** The largest size of any of them so far. */
  get amplitude(): number {
    return this.state[KEPT.largest];
  }

  /** Just after the shift is solved for, since an older one would make the strains jump with the step. */
  observe(time: number): void {
    const { state, strains } = this;
    this.#measure();
    for (let k = 0; k < STRAINS.length; k++) {
      let moment = 0;
      for (let at = k; at < this.#sums.length; at += STRAINS.length) moment += this.#sums[at];
      if (time > state[KEPT.time]) strains[k] = (moment - state[KEPT.moments + k]) / (time - state[KEPT.time]);
      state[KEPT.moments + k] = moment;
      state[KEPT.largest] = Math.max(state[KEPT.largest], Math.abs(strains[k]));
    }
    state[KEPT.time] = time;
  }
}
