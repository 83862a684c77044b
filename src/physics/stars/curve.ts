/** The mass–radius curve of one equation of state: its branches, and where on it the wanted stars lie. */

import { blaming, InputError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { concatenate } from "../../numerics/allocation.js";
import type { Eos } from "../eos/eos.js";
import { branchAt, type EndOptions, type StableBranch } from "./branches.js";
import { enthalpyOfMass } from "./by-mass.js";
import type { StarColumns } from "./columns.js";
import { solveExtras } from "./extras.js";
import { Interpolant } from "./interpolant.js";
import { hasEnvelope } from "./lightest.js";
import { isExtra, type Observable, type StarQuantity } from "./observables.js";
import { roughSample, type Sample } from "./samples.js";
import type { ScanOptions } from "./scan.js";
import { type Path, pathLength, pathThrough, share, spread } from "./spacing.js";
import type { StarReader, Theory } from "./theories/contract.js";
import { theoryOf } from "./theories/theory.js";

/** The central enthalpies of some stars, and any of their values that the user fixed. */
export interface StarSelection {
  readonly enthalpies: ArrayLike<number>;
  readonly given?: {
    readonly key: "mass" | "centralEnergyDensity" | "centralPressure";
    readonly values: readonly number[];
  };
}

export const MOST_STARS = 10_000_000;

/** The centre of a white dwarf is below neutron drip, in MeV/fm³, and its radius is hundreds of km or more. */
const DWARF = { energyDensity: 0.25, radius: 200 };

/** The refusal of a heaviest star that lies beyond the matter. `mass` is that of the last star. */
export function endsEarly(eos: Eos, mass: number): InputError {
  return new InputError(
    `${eos.name} ends at ${short(eos.energyDensity(eos.maximumEnthalpy), 5)} MeV/fm³ while the mass still rises, so its heaviest star is unknown. The maximum mass is at least ${short(mass, 4)} M☉. Extend the table to higher densities, or choose a star by its mass or central density.`,
    { parameter: "eos" },
  );
}

function lightest(branch: StableBranch): Sample {
  return branch.samples[0];
}

export function heaviestSample(branch: StableBranch): Sample {
  return branch.samples[branch.samples.length - 1];
}

export function lowestMass(branch: StableBranch): number {
  return branch.reachesZero ? 0 : lightest(branch).mass;
}

/** It throws an InputError if there is none. */
export function heaviestBranch(eos: Eos, branches: readonly StableBranch[]): StableBranch {
  if (branches.length === 0) throw theoryOf(eos).noStableStars(eos);
  return branches.reduce((best, branch) => (heaviestSample(branch).mass > heaviestSample(best).mass ? branch : best));
}

/** One part, which may hold millions of stars, is not copied. */
function joined(parts: readonly ArrayLike<number>[]): ArrayLike<number> {
  return parts.length === 1 ? parts[0] : concatenate(parts);
}

export function requireCurveOptions(tolerance: number, lightestWanted: number): void {
  if (!(lightestWanted >= 0)) throw new InputError(`the lightest mass is ${lightestWanted}, but must be 0 or more M☉.`);
  if (!(tolerance >= 1e-9 && tolerance <= 0.1))
    throw new InputError(`the tolerance is ${tolerance}, but must be from 1e-9 to 0.1.`, { parameter: "tolerance" });
}

type CurveOptions = Pick<EndOptions, "isMassEnough"> & Pick<ScanOptions, "endsAtEnvelope" | "known">;

export class MassRadiusCurve {
  readonly eos: Eos;
  readonly tolerance: number;
  readonly branches: readonly StableBranch[];
  /** @internal Those of the scan. */
  readonly samples: readonly Sample[];
  /** @internal */
  readonly interpolant: Interpolant;
  readonly #theory: Theory;
  readonly #lightestWanted: number;
  readonly #ofSequences: StarReader;

  /** With `lightestWanted`, in M☉, the first branch may begin at any star lighter than that, and sequences near it. */
  constructor(eos: Eos, tolerance: number, lightestWanted = 0, options: CurveOptions = {}) {
    const { isMassEnough, endsAtEnvelope, known } = options;
    requireCurveOptions(tolerance, lightestWanted);
    this.eos = eos;
    this.tolerance = tolerance;
    this.#lightestWanted = lightestWanted;
    this.#theory = theoryOf(eos);
    this.samples = this.#theory.scan(eos, lightestWanted, { tolerance, endsAtEnvelope, known });
    this.interpolant = new Interpolant(eos, this.samples);
    this.branches = this.#theory.findBranches(eos, this.samples, tolerance, {
      interpolant: this.interpolant,
      isMassEnough,
    });
    this.#ofSequences = this.#theory.sequenceReader?.(this) ?? this.interpolant;
  }

  /** The branch that ends at the maximum mass. */
  get topBranch(): StableBranch {
    return heaviestBranch(this.eos, this.branches);
  }

  /** Whether the matter ends while the mass still rises, so that the maximum mass is only a lower bound. */
  get truncated(): boolean {
    return this.branches.at(-1)?.truncated ?? false;
  }

  /** The central enthalpy of the heaviest star. It throws if the matter ends before that is reached. */
  heaviestCentre(): number {
    const { h, mass } = heaviestSample(this.topBranch);
    if (this.truncated) throw endsEarly(this.eos, mass);
    return h;
  }

  /** Whether the star with this central enthalpy is a white dwarf, stable or not. */
  isDwarf(h: number): boolean {
    if (this.eos.energyDensity(h) > DWARF.energyDensity) return false;
    const branch = !this.#theory.setsDwarfsApart && this.branches[branchAt(this.branches, h)];
    if (branch && this.eos.energyDensity(heaviestSample(branch).h) > DWARF.energyDensity) return false;
    return this.#theory.sample(this.eos, [h], 1e-3, 1)[0].radius > DWARF.radius;
  }

  /** The stable branches with a star of this mass. A mass within the tolerance of an end counts as that end. */
  branchesWith(mass: number): StableBranch[] {
    return this.branches.filter(
      (branch) =>
        mass >= lowestMass(branch) * (1 - this.tolerance) && mass <= heaviestSample(branch).mass * (1 + this.tolerance),
    );
  }

  byMass(masses: readonly number[]): StarSelection {
    const enthalpies: number[] = [];
    const values: number[] = [];
    for (const mass of masses) {
      if (!(mass > 0))
        throw new InputError(`the mass is ${mass}, but must be a positive number of M☉.`, { parameter: "mass" });
      for (const branch of this.branchesWith(mass)) {
        enthalpies.push(enthalpyOfMass(this, branch, mass));
        values.push(mass);
      }
    }
    return { enthalpies, given: { key: "mass", values } };
  }

  /** Roughly the central enthalpy of this mass on the first branch, if that begins lighter and ends heavier. */
  #enthalpyNear(mass: number): number | undefined {
    const samples = this.branches[0]?.samples ?? [];
    const i = samples.findIndex((sample) => sample.mass > mass);
    if (i < 1) return undefined;
    const a = samples[i - 1];
    const b = samples[i];
    return a.h + ((b.h - a.h) * (mass - a.mass)) / (b.mass - a.mass);
  }

  byMaximumMass(): StarSelection {
    const { h, mass } = heaviestSample(this.topBranch);
    return { enthalpies: [h], given: { key: "mass", values: [mass] } };
  }

  /** A refusal names `parameter` as the option that gave the values. */
  byCentralEnergyDensity(values: readonly number[], parameter = "centralEnergyDensity"): StarSelection {
    const { transitions } = this.eos;
    const enthalpies = values.map((value) => {
      const gap = transitions.find(
        ({ energyDensity, energyDensityJump }) =>
          value > energyDensity * (1 + 1e-6) && value < (energyDensity + energyDensityJump) * (1 - 1e-6),
      );
      if (!gap) return blaming({ parameter }, () => this.#centre(this.eos.enthalpyAtEnergyDensity(value), value));
      throw new InputError(
        `no star has a central energy density of ${short(value)} MeV/fm³, because a phase transition jumps from ${short(gap.energyDensity, 7)} to ${short(gap.energyDensity + gap.energyDensityJump, 7)} MeV/fm³. Choose a value outside that gap.`,
        { parameter },
      );
    });
    return { enthalpies, given: { key: "centralEnergyDensity", values } };
  }

  byCentralPressure(values: readonly number[]): StarSelection {
    const enthalpies = blaming({ parameter: "centralPressure" }, () =>
      values.map((value) => this.#centre(this.eos.enthalpyAtPressure(value), value)),
    );
    return { enthalpies, given: { key: "centralPressure", values } };
  }

  #centre(h: number, value: number): number {
    if (h > Math.max(this.eos.lowestCentre, 1e-20)) return h;
    throw new InputError(
      `${short(value)} MeV/fm³ is the surface of ${this.eos.name}, or too close to it for the centre of a star. Choose a higher value.`,
    );
  }

  /**
   * The stretches of the curve between two enthalpies that a sequence covers: the stable branches, and with
   * `unstable` what lies between and beyond them. By default it starts at the lightest stable star.
   */
  paths(unstable: boolean, from?: number, upTo = this.eos.maximumEnthalpy): Path[] {
    const last = this.samples[this.samples.length - 1].h;
    const known = unstable ? [...this.samples, ...this.#theory.scanAbove(this.eos, last)] : this.samples;
    const to = Math.min(upTo, known[known.length - 1].h);
    const ends = this.branches.flatMap((branch) => [lightest(branch), heaviestSample(branch)]);
    const start = from ?? this.#enthalpyNear(this.#lightestWanted) ?? (ends[0] ?? this.samples[0]).h;
    const limits = [start, unstable ? to : Math.min(to, ends.at(-1)?.h ?? start)]
      .filter((h) => !ends.some((end) => end.h === h))
      .map((h) => roughSample(known, h) ?? this.#theory.sample(this.eos, [h], 1e-3, 1)[0]);
    const cuts = [...ends, ...limits].filter(({ h }) => h >= start && h <= to).sort((a, b) => a.h - b.h);
    const paths: Path[] = [];
    for (let i = 1; i < cuts.length; i++) {
      const low = cuts[i - 1];
      const high = cuts[i];
      if (low.h === high.h || !(unstable || branchAt(this.branches, 0.5 * (low.h + high.h)) >= 0)) continue;
      paths.push(pathThrough([low, ...known.filter(({ h }) => h > low.h && h < high.h), high]));
    }
    if (paths.length === 0 && this.topBranch) {
      throw new InputError(
        "no stable star has its central density in that range. Widen it, or ask for unstable stars too.",
      );
    }
    return paths;
  }

  /** Those between and beyond the stable branches. */
  unstablePaths(): Path[] {
    return this.paths(true).filter(({ enthalpies }) => branchAt(this.branches, enthalpies[1]) < 0);
  }

  /** Spreads `counts` stars over the paths. Where one path continues another they share a star. */
  #along(paths: readonly Path[], counts: readonly number[]): Float64Array[] {
    return paths.map((path, i) => {
      const continues = i > 0 && paths[i - 1].enthalpies.at(-1) === path.enthalpies[0];
      return continues ? spread(path, counts[i] + 1).subarray(1) : spread(path, counts[i]);
    });
  }

  byCount(paths: readonly Path[], count: number): StarSelection {
    if (!(Number.isInteger(count) && count >= 1 && count <= MOST_STARS)) {
      throw new InputError(`the count is ${count}, but must be a whole number from 1 to ${MOST_STARS}.`, {
        parameter: "count",
      });
    }
    return { enthalpies: joined(this.#along(paths, share(paths, count))) };
  }

  /** Stars whose masses differ from their neighbours' on the same path by less than `resolution`. */
  byResolution(paths: readonly Path[], resolution: number): StarSelection {
    const counts = paths.map((path) => Math.ceil(pathLength(path) / (0.9 * resolution)) + 1);
    if (!(resolution > 0 && counts.reduce((sum, count) => sum + count) <= MOST_STARS)) {
      throw new InputError(
        `the mass resolution is ${resolution} M☉, but must be positive and give at most ${MOST_STARS} stars.`,
        { parameter: "massResolution" },
      );
    }
    const parts = this.#along(paths, counts).map((part, i) => {
      const shared = part[0] === paths[i].enthalpies[0] ? 0 : 1;
      return this.#fillGaps(shared ? [paths[i].enthalpies[0], ...part] : Array.from(part), resolution).slice(shared);
    });
    return { enthalpies: joined(parts) };
  }

  #fillGaps(enthalpies: number[], resolution: number): number[] {
    // The margin of 2 % leaves room for the errors of these masses and of the printed ones.
    const tolerance = clamp((0.002 * resolution) / Math.max(...this.samples.map(({ mass }) => mass)), 1e-10, 1e-4);
    const [mass] = this.#theory.solve(this.eos, enthalpies, { observables: ["mass"], tolerance }).observables;
    // The mass of a theory's stars may jump.
    const isGap = (i: number): boolean =>
      Math.abs(mass[i] - mass[i - 1]) > 0.98 * resolution && enthalpies[i] - enthalpies[i - 1] > 1e-12 * enthalpies[i];
    const filled = enthalpies.flatMap((h, i) => (i > 0 && isGap(i) ? [0.5 * (h + enthalpies[i - 1]), h] : [h]));
    return filled.length === enthalpies.length ? enthalpies : this.#fillGaps(filled, resolution);
  }

  #integrate(
    { enthalpies, given }: StarSelection,
    asked: readonly string[],
    tolerance: number,
  ): Record<string, Float64Array> {
    const observables = [...new Set([...asked, ...this.#theory.own])] as Observable[];
    const first = this.branches[0];
    const hint = first && !first.reachesZero && hasEnvelope(lightest(first)) ? lightest(first).h : undefined;
    const reader = given ? this.interpolant : this.#ofSequences;
    const solved = reader.stars(enthalpies, observables, tolerance, (rest) =>
      this.#theory.solve(this.eos, rest, { observables, tolerance, lightest: hint }),
    );
    const { centralEnergyDensity, centralPressure, error } = solved;
    const columns: Record<string, Float64Array> = { error, centralEnergyDensity, centralPressure };
    for (const [k, key] of observables.entries()) columns[key] = solved.observables[k];
    return columns;
  }

  /** An observable that the theory of the matter lacks is NaN. */
  solve<K extends StarQuantity>(selection: StarSelection, quantities: readonly K[]): StarColumns<K> {
    const { enthalpies, given } = selection;
    const observables = quantities.filter((key) => !isExtra(key));
    // A star found by its mass has spent half of the tolerance on its central density.
    const tolerance = given?.key === "mass" ? 0.5 * this.tolerance : this.tolerance;
    const values: Record<string, Float64Array | Uint8Array | Int32Array> = {};
    const { error, ...columns } = this.#integrate(selection, observables, tolerance);
    Object.assign(values, columns);
    const count = enthalpies.length;
    const stable = new Uint8Array(count);
    const branch = new Int32Array(count);
    const causal = new Uint8Array(count);
    const { causalLimit } = this.eos;
    for (let i = 0; i < count; i++) {
      const h = enthalpies[i];
      branch[i] = branchAt(this.branches, h);
      stable[i] = branch[i] >= 0 || this.#theory.isStableApart(this, h) ? 1 : 0;
      causal[i] = h <= causalLimit ? 1 : 0;
    }
    if (observables.length < quantities.length) {
      const keys = (quantities as readonly StarQuantity[]).filter(isExtra).filter((key) => !(key in values));
      if (keys.length > 0) Object.assign(values, solveExtras(this.eos, enthalpies, { keys, tolerance, error }));
    }
    const { centralEnergyDensity } = columns;
    this.#theory.finishErrors({ error, centralEnergyDensity }, this.tolerance, this.tolerance - tolerance);
    if (given) values[given.key]?.set(given.values);
    values.stable = stable;
    values.branch = branch;
    values.causal = causal;
    values.error = error;
    return values as StarColumns<K>;
  }
}
