/** The modes of a static star, on finer and finer meshes until they stop changing. */
import type { Eos } from "../../eos/eos.js";
import { ConvergenceError, InputError } from "../../errors/index.js";
import { short } from "../../errors/text.js";
import { largestOf } from "../../numerics/dense.js";
import { geometricGrid } from "../../numerics/interpolation.js";
import { LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../units/index.js";
import { backgroundOf } from "./background.js";
import { cowling, type Eigenfunction, FluidModes, RADIAL } from "./fluid-modes.js";
import { quadrupoleMode, type Ringing } from "./quadrupole.js";

export const CONVERSIONS = ["rapid", "slow"] as const;

export interface ModeOptions {
  readonly centralEnthalpy: number;
  /** How many radial and Cowling modes beyond the fundamental. The default is 2. */
  readonly overtones?: number | undefined;
  /** ℓ of the Cowling modes. The default is 2. */
  readonly degree?: number | undefined;
  /** Of one phase into the other at a jump in density, beside a period. The default is the first. */
  readonly conversion?: (typeof CONVERSIONS)[number] | undefined;
  /** The default is 1e-6. */
  readonly tolerance?: number | undefined;
}

export interface StellarModes {
  /** M☉ and km */
  readonly mass: number;
  readonly radius: number;
  /** Hz, from the fundamental up. A negative one is an unstable mode, which grows at 2π times that rate. */
  readonly radial: readonly number[];
  /** Hz: f, p₁, p₂, … in a frozen metric. */
  readonly cowling: readonly number[];
  /** Hz: with slow conversion, the g-modes of the jumps, likewise and from the highest down. */
  readonly interfaces: readonly number[];
  /** The f-mode of ℓ = 2 in full general relativity: Hz, and ms. */
  readonly quadrupole: readonly { readonly frequency: number; readonly dampingTime: number }[];
  /** The estimated relative error. That of the radial fundamental is of ω², as a part of |ω²| + M/R³. */
  readonly error: number;
  eigenfunction(kind: "radial" | "cowling", order: number): Eigenfunction;
}

export const MODE_LIMITS = { overtones: 30, degree: 100 } as const;
const MOST_PARTS = 64;
/** A smaller jump is a repaired row or a step of the crust, whose g-mode is of no interest. */
const [SMALLEST_JUMP, MOST_INTERFACES] = [1.01, 3];

const hertz = (omegaSquared: number): number =>
  (Math.sign(omegaSquared) * Math.sqrt(Math.abs(omegaSquared)) * LIGHT_KM_PER_SECOND) / (2 * Math.PI);

function check(eos: Eos, { centralEnthalpy, conversion = "rapid", tolerance = 1e-6, ...counts }: ModeOptions): void {
  if (!(centralEnthalpy > Math.max(eos.lowestCentre, 1e-12) && centralEnthalpy <= eos.maximumEnthalpy))
    throw new InputError(
      `the central enthalpy is ${centralEnthalpy}, but ${eos.name} covers 0 to ${short(eos.maximumEnthalpy)}.`,
    );
  for (const key of ["overtones", "degree"] as const) {
    const value = counts[key] ?? 2;
    if (!(Number.isInteger(value) && value >= 0 && value <= MODE_LIMITS[key]))
      throw new InputError(`${key} is ${value}, but must be a whole number from 0 to ${MODE_LIMITS[key]}.`);
  }
  if (!CONVERSIONS.includes(conversion)) throw new InputError(`the conversion must be ${CONVERSIONS.join(" or ")}.`);
  if (!(tolerance >= 1e-8 && tolerance <= 0.01))
    throw new InputError(`the tolerance is ${tolerance}, but must be from 1e-8 to 0.01.`);
}

export function stellarModes(eos: Eos, options: ModeOptions): StellarModes {
  check(eos, options);
  const { centralEnthalpy, overtones = 2, degree = 2, conversion = "rapid", tolerance = 1e-6 } = options;
  const isRapid = conversion === "rapid";
  let before: { squares: number[][]; ringing: Ringing | undefined } | undefined;
  let error = Number.POSITIVE_INFINITY;
  for (let parts = Math.ceil((1 + overtones) / 4); parts <= MOST_PARTS; parts *= 2) {
    const background = backgroundOf(eos, centralEnthalpy, Math.max(degree, 2), parts);
    const { steps, surface, centre } = background;
    const solvers = {
      radial: new FluidModes(background, RADIAL, isRapid),
      cowling: new FluidModes(background, cowling(degree), isRapid),
    };
    const jumps = steps.filter(({ jump, points }) => jump > SMALLEST_JUMP && points[0].inertia > 0.01 * centre.inertia);
    const orders = Array.from({ length: overtones + 1 }, (_, n) => n);
    const below = isRapid || degree === 0 ? [] : jumps.slice(0, MOST_INTERFACES).map((_, n) => -1 - n);
    const squares = [orders, orders, below].map((list, k) =>
      list.map((order, n) => solvers[k === 0 ? "radial" : "cowling"].omegaSquared(order, before?.squares[k][n])),
    );
    // Gravity lowers the frequency of the frozen metric, by up to a factor of √(2/5).
    const candidates = (): number[] => {
      const frozen = Math.sqrt(new FluidModes(background, cowling(2), isRapid).omegaSquared(0));
      return Array.from(geometricGrid(0.55 * frozen, 1.05 * frozen, 12));
    };
    const near =
      before?.ringing &&
      quadrupoleMode(background, [0.998 * before.ringing.omega, 1.002 * before.ringing.omega], isRapid, parts);
    const ringing = near ?? quadrupoleMode(background, candidates(), isRapid, parts);
    if (before?.ringing && ringing) {
      const unit = surface.mass / surface.r ** 3;
      const changes = squares.flatMap((list, k) =>
        list.map(
          (value, n) => (0.5 * (value - (before?.squares[k][n] ?? 0))) / (Math.abs(value) + (k + n === 0 ? unit : 0)),
        ),
      );
      // Halving the steps takes away fifteen sixteenths of the error. A factor of 3 is kept in hand.
      error =
        largestOf([
          ...changes,
          before.ringing.omega / ringing.omega - 1,
          0.1 * (before.ringing.decay / ringing.decay - 1),
        ]) / 5;
    }
    before = { squares, ringing };
    if (!(error <= tolerance && ringing)) continue;
    return {
      mass: surface.mass / SOLAR_MASS_KM,
      radius: surface.r,
      radial: squares[0].map(hertz),
      cowling: squares[1].map(hertz),
      interfaces: squares[2].map(hertz),
      quadrupole: [{ frequency: hertz(ringing.omega ** 2), dampingTime: 1e3 / (ringing.decay * LIGHT_KM_PER_SECOND) }],
      error,
      eigenfunction(kind, order) {
        const square = squares[["radial", "cowling"].indexOf(kind)]?.[order];
        if (square === undefined)
          throw new InputError(`the eigenfunctions are radial and cowling, of the orders 0 to ${overtones}.`);
        return solvers[kind].eigenfunction(square);
      },
    };
  }
  throw new ConvergenceError(
    `the modes ${Number.isFinite(error) ? `reached a relative error of ${short(error, 2)}, not ${short(tolerance)}` : "of this star were not found"}. Try a larger tolerance, or fewer overtones.`,
  );
}
