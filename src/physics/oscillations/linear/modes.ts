/** The modes of a static star, on finer and finer meshes until they stop changing. */

import type { RunOptions } from "../../../core/batch.js";
import { describeFailure, FailureTally, joinRemarks, type Remarks } from "../../../core/diagnostics.js";
import { ConvergenceError, InputError } from "../../../core/errors.js";
import { refuseIdle } from "../../../core/idle-options.js";
import { type Options, resolveOptions, type Schema, type Values } from "../../../core/schema.js";
import { short } from "../../../core/text.js";
import { LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../../core/units.js";
import { maxAbs } from "../../../numerics/dense.js";
import { knowsFrozenSpeed } from "../../eos/composition.js";
import type { Eos } from "../../eos/eos.js";
import { chooseStar, chooseStars, type FurtherStars, type Several, type StarChoice } from "../../stars/choice.js";
import { remarksOn } from "../../stars/warnings.js";
import { backgroundsOf } from "./background.js";
import { cowling, type Eigenfunction, FluidModes, RADIAL } from "./fluid-modes.js";
import { gravityModes } from "./gravity-modes.js";
import { mixingNotes, type Rivals } from "./mixing.js";
import { type Choice, findFullFundamental, nameCowlingModes } from "./naming.js";
import type { Ringing } from "./quadrupole.js";
import { needsSlowConversion, slowlyStable } from "./slow-stars.js";

export const MODE_OPTIONS = {
  overtones: {
    type: "integer",
    minimum: 0,
    maximum: 30,
    default: 2,
    help: "how many modes of each kind beyond the first",
  },
  degree: { type: "integer", minimum: 0, maximum: 100, default: 2, help: "ℓ of the Cowling modes" },
  conversion: {
    type: "text",
    choices: ["rapid", "slow"],
    default: "rapid",
    help: "how fast one phase turns into the other at a jump in density, beside a period",
  },
  frozen: {
    type: "boolean",
    default: false,
    help: "radial, f and p modes at frozen composition, not in β-equilibrium",
  },
  tolerance: { type: "number", minimum: 1e-8, maximum: 0.01, default: 1e-6, help: "the relative error allowed" },
} as const satisfies Schema;

/** Without a choice, the star has 1.4 M☉. */
export interface ModeOptions extends StarChoice, Options<typeof MODE_OPTIONS> {}

export interface ModeSequenceOptions extends Several<StarChoice>, Options<typeof MODE_OPTIONS>, RunOptions {
  /** In place of a choice: so many stars along the stable sequence. */
  readonly count?: number | undefined;
}

export interface ModeSequence extends Remarks {
  readonly stars: readonly Modes[];
  /** How many stars did not converge. */
  readonly failed: number;
}

export interface StellarModes extends Modes, Remarks {}

export interface Modes {
  /** M☉ and km */
  readonly mass: number;
  readonly radius: number;
  /** Hz, from the fundamental up. A negative one is an unstable mode, which grows at 2π times that rate. */
  readonly radial: readonly number[];
  /** Hz: f, p₁, p₂, … in a frozen metric. */
  readonly cowling: readonly number[];
  /** Hz: with slow conversion, the g-modes of the jumps, likewise and from the highest down. */
  readonly interfaces: readonly number[];
  /** Hz: g₁, g₂, … of the composition, for ℓ = 2 in full general relativity. None unless the frozen sound speed is known. */
  readonly gravity: readonly number[];
  /** The same in a frozen metric. */
  readonly cowlingGravity: readonly number[];
  /** The f-mode of ℓ = 2 in full general relativity: Hz, and ms. */
  readonly quadrupole: readonly { readonly frequency: number; readonly dampingTime: number }[];
  /** Hz: the mode of an interface that is so mixed with an f-mode that either could bear the name. */
  readonly mixedWith: Rivals;
  /** Whether the star is stable only because its phases convert slowly. */
  readonly needsSlowConversion: boolean;
  /** The estimated relative error. That of the radial fundamental is of ω², as a part of |ω²| + M/R³. */
  readonly error: number;
  readonly centralEnthalpy: number;
  /** MeV/fm³ */
  readonly centralEnergyDensity: number;
  eigenfunction(kind: "radial" | "cowling", order: number): Eigenfunction;
}

const MOST_PARTS = 64;
const MOST_INTERFACES = 3;
const MOST_GRAVITY_MODES = 6;

const hertz = (omegaSquared: number): number =>
  (Math.sign(omegaSquared) * Math.sqrt(Math.abs(omegaSquared)) * LIGHT_KM_PER_SECOND) / (2 * Math.PI);

function checkOptions(eos: Eos, options: Options<typeof MODE_OPTIONS>): Values<typeof MODE_OPTIONS> {
  const values = resolveOptions(MODE_OPTIONS, options);
  refuseIdle(MODE_OPTIONS, values, {
    frozen:
      values.frozen &&
      !knowsFrozenSpeed(eos) &&
      `the frozen sound speed of ${eos.name} is not known. Use a microscopic model such as dd2, or leave it out`,
    conversion:
      eos.jumps.length === 0 && `${eos.name} has no jump in density at which a phase could convert. Leave it out`,
  });
  return values;
}

/** The stars that these options make stable, beyond the branches of the mass–radius curve. */
function alsoStable(eos: Eos, options: Options<typeof MODE_OPTIONS>): FurtherStars | undefined {
  const { conversion, frozen } = checkOptions(eos, options);
  return conversion === "slow" ? slowlyStable(frozen) : undefined;
}

/** From ω² of the radial and the Cowling modes. The mesh is solved again when it is needed, since it is far larger than a result. */
function eigenfunctionsOf(
  eos: Eos,
  centre: number,
  { overtones, degree, conversion, frozen }: Values<typeof MODE_OPTIONS>,
  parts: number,
  squares: readonly number[][],
): Modes["eigenfunction"] {
  const { atRest, stratified } = backgroundsOf(eos, centre, Math.max(degree, 2));
  return (kind, order) => {
    const square = squares[["radial", "cowling"].indexOf(kind)]?.[order];
    if (square === undefined)
      throw new InputError(`the eigenfunctions are radial and cowling, of the orders 0 to ${overtones}.`, {
        parameter: "eigenfunctions",
      });
    const background = frozen ? stratified(parts) : atRest(parts);
    const equations = kind === "radial" ? RADIAL : cowling(degree);
    return new FluidModes(background, equations, conversion === "rapid").eigenfunction(square);
  };
}

/** It adds to `warnings` if only the g-modes fail. */
export function solveModes(
  eos: Eos,
  centralEnthalpy: number,
  options: Options<typeof MODE_OPTIONS>,
  warnings: string[] = [],
): Modes {
  if (!(centralEnthalpy > Math.max(eos.lowestCentre, 1e-12) && centralEnthalpy <= eos.maximumEnthalpy))
    throw new InputError(
      `the central enthalpy is ${centralEnthalpy}, but ${eos.name} covers 0 to ${short(eos.maximumEnthalpy)}.`,
      { parameter: "centralEnthalpy" },
    );
  const values = checkOptions(eos, options);
  const { overtones, degree, conversion, frozen, tolerance } = values;
  const { atRest, stratified } = backgroundsOf(eos, centralEnthalpy, Math.max(degree, 2));
  const gravity = gravityModes(eos, stratified, {
    degree,
    count: Math.min(overtones + 1, MOST_GRAVITY_MODES),
    tolerance,
  });
  const isRapid = conversion === "rapid";
  let before: { squares: number[][]; full: Choice<Ringing> } | undefined;
  let error = Number.POSITIVE_INFINITY;
  for (let parts = Math.ceil((1 + overtones) / 4); parts <= MOST_PARTS; parts *= 2) {
    const equilibrium = atRest(parts);
    const background = frozen ? stratified(parts) : equilibrium;
    const { surface } = background;
    const solvers = {
      radial: new FluidModes(background, RADIAL, isRapid),
      cowling: new FluidModes(background, cowling(degree), isRapid),
    };
    const orders = Array.from({ length: overtones + 1 }, (_, n) => n);
    const slow = isRapid ? undefined : nameCowlingModes(eos, background, degree, overtones);
    // The modes of the interfaces are kept apart from those of the composition.
    const ofInterfaces = frozen ? new FluidModes(equilibrium, cowling(degree), isRapid) : solvers.cowling;
    const interfaces = (slow && frozen ? nameCowlingModes(eos, equilibrium, degree, 0) : slow)?.interfaces ?? [];
    const squares = [orders, slow?.named ?? orders, interfaces.slice(0, MOST_INTERFACES)].map((list, k) =>
      list.map((order, n) =>
        [solvers.radial, solvers.cowling, ofInterfaces][k].omegaSquared(order, before?.squares[k][n]),
      ),
    );
    const full = findFullFundamental(eos, background, { isRapid, coarser: before?.full });
    const ringing = full.fundamental;
    const coarser = before?.full.fundamental;
    if (coarser && ringing) {
      const unit = surface.mass / surface.r ** 3;
      const changes = squares.flatMap((list, k) =>
        list.map(
          (value, n) => (0.5 * (value - (before?.squares[k][n] ?? 0))) / (Math.abs(value) + (k + n === 0 ? unit : 0)),
        ),
      );
      // Halving the steps takes away fifteen sixteenths of the error. A factor of 3 is kept in hand.
      error = maxAbs([...changes, coarser.omega / ringing.omega - 1, 0.1 * (coarser.decay / ringing.decay - 1)]) / 5;
    }
    before = { squares, full };
    if (!(error <= tolerance && ringing)) continue;
    if (!gravity)
      warnings.push(
        `The g-modes of the star of ${short(surface.mass / SOLAR_MASS_KM, 4)} M☉ did not converge, and are left out.`,
      );
    return {
      mass: surface.mass / SOLAR_MASS_KM,
      radius: surface.r,
      radial: squares[0].map(hertz),
      cowling: squares[1].map(hertz),
      interfaces: squares[2].map(hertz),
      gravity: (gravity?.full ?? []).map((omega) => hertz(omega ** 2)),
      cowlingGravity: (gravity?.cowling ?? []).map((omega) => hertz(omega ** 2)),
      quadrupole: [{ frequency: hertz(ringing.omega ** 2), dampingTime: 1e3 / (ringing.decay * LIGHT_KM_PER_SECOND) }],
      mixedWith: {
        ...(slow?.rival !== undefined && { cowling: hertz(solvers.cowling.omegaSquared(slow.rival)) }),
        ...(full.rival && { quadrupole: hertz(full.rival.omega ** 2) }),
      },
      needsSlowConversion: !isRapid && needsSlowConversion(background, squares[0][0]),
      error: Math.max(error, gravity?.error ?? 0),
      centralEnthalpy,
      centralEnergyDensity: eos.energyDensity(centralEnthalpy),
      eigenfunction: eigenfunctionsOf(eos, centralEnthalpy, values, parts, squares),
    };
  }
  throw new ConvergenceError(
    `the modes ${Number.isFinite(error) ? `reached a relative error of ${short(error, 2)}, not ${short(tolerance)}` : "of this star were not found"}. Try a larger tolerance, or fewer overtones.`,
  );
}

/** The radial, Cowling and quadrupole modes of one static star. `modeSequence` takes several. */
export function stellarModes(eos: Eos, options: ModeOptions = {}): StellarModes {
  const { centralEnthalpy, notes } = chooseStar(eos, options, alsoStable(eos, options));
  const warnings: string[] = [];
  const modes = solveModes(eos, centralEnthalpy, options, warnings);
  return {
    ...modes,
    ...joinRemarks(remarksOn(eos, [centralEnthalpy]), { notes: [...notes, ...mixingNotes([modes])], warnings }),
  };
}

/** The modes of every chosen star. It throws only if none converges. */
export function modeSequence(eos: Eos, options: ModeSequenceOptions = {}): ModeSequence {
  const { enthalpies, notes } = chooseStars(eos, options, options.count, alsoStable(eos, options));
  const failures = new FailureTally();
  const stars: Modes[] = [];
  const warnings: string[] = [];
  for (const [i, centralEnthalpy] of enthalpies.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.(i, enthalpies.length);
    try {
      stars.push(solveModes(eos, centralEnthalpy, options, warnings));
    } catch (error) {
      if (!(error instanceof ConvergenceError) || failures.total + 1 === enthalpies.length) throw error;
      failures.add(describeFailure(error));
    }
  }
  const remarks = joinRemarks(
    remarksOn(eos, enthalpies),
    { notes: [...notes, ...mixingNotes(stars)], warnings },
    { warnings: failures.warnings(enthalpies.length) },
  );
  return { ...remarks, stars, failed: failures.total };
}
