/** What is asked of an oscillating star, and its limits. */
import { InputError } from "../../errors/index.js";
import type { RunOptions } from "../../numerics/simulation.js";
import type { RotatingOptions } from "../../rotating/index.js";
import type { CHOICES, SPINS } from "../../rotating/request.js";

/** The star is chosen as for `rotatingStar`, and rotates rigidly. */
export interface OscillationOptions
  extends Pick<RotatingOptions, (typeof CHOICES)[number] | (typeof SPINS)[number]>,
    RunOptions {
  /** Freezes the metric. */
  readonly cowling?: boolean | undefined;
  /** 0, the default, keeps the star symmetric about its axis. 2 adds the modes of m = ±2. */
  readonly azimuthal?: number | undefined;
  /** Keeps a star at rest spherical. */
  readonly spherical?: boolean | undefined;
  /** ms */
  readonly duration?: number | undefined;
  /** The speed of the first kick, over that of sound at the centre. */
  readonly amplitude?: number | undefined;
  /** The degree of the polynomials. By default it is 16 at rest, and rises with the flattening. */
  readonly resolution?: number | undefined;
  /** Of the observer of the waves: degrees from the axis, and kpc. */
  readonly inclination?: number | undefined;
  readonly distance?: number | undefined;
}

export const RANGES = {
  duration: { minimum: 0.01, maximum: 2000, default: 25 },
  amplitude: { minimum: 0, maximum: 1, default: 1e-3 },
  resolution: { minimum: 8, maximum: 64 },
  inclination: { minimum: 0, maximum: 180, default: 60 },
  distance: { minimum: 1e-6, maximum: 1e8, default: 10 },
} as const;

export function check(options: OscillationOptions): void {
  for (const [key, { minimum, maximum }] of Object.entries(RANGES)) {
    const value = options[key as keyof typeof RANGES] ?? minimum;
    if (!(value >= minimum && value <= maximum))
      throw new InputError(`the ${key} is ${value}, but must be from ${minimum} to ${maximum}.`);
  }
  const { azimuthal = 0, resolution = 0, spherical } = options;
  if (resolution % 2 !== 0) throw new InputError(`the resolution is ${resolution}, but must be even.`);
  if (azimuthal !== 0 && azimuthal !== 2) throw new InputError(`azimuthal is ${azimuthal}, but must be 0 or 2.`);
  if (spherical && azimuthal > 0)
    throw new InputError("a spherical star has no modes of m = 2. Leave out spherical or azimuthal.");
}
