/** Uniform matter as an equation of state, over the densities around saturation at which it is mechanically stable. */

import { ConvergenceError, InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { MUON_MASS } from "../../../core/units.js";
import { findRoot } from "../../../numerics/roots.js";
import type { State } from "../branches.js";
import { ENDS_THERE, EosBuilder, type MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import type { Composition } from "../fractions.js";
import { FINEST, type Law, lawOfStates, NODES } from "../panel.js";

/** Neutral matter in β-equilibrium, which is moved to a baryon density and then read. */
export interface UniformMatter {
  moveTo(n: number): this;
  /** Of baryons, in MeV. */
  readonly potential: number;
  /** fm⁻³ */
  readonly density: number;
  /** MeV/fm³ */
  readonly pressure: number;
  /** MeV */
  readonly leptonPotential: number;
  readonly species: readonly string[];
  describe(): Composition;
  /** Why a state had no solution, in words that follow "it". */
  readonly failure?: string | undefined;
}

export interface CoreOptions extends MatterTolerance {
  readonly name: string;
  /** What it is called in a sentence. */
  readonly title: string;
  /** fm⁻³ */
  readonly saturation: number;
  /** Where to begin if it is stable from there on. By default it begins as low as it can. */
  readonly lowest?: Pick<State, "density" | "pressure"> | undefined;
  /** What to change if it is unstable even there. */
  readonly remedy: string;
}

/** In fm⁻³: the stretch over which the matter is followed, as far as it is stable, and the step of that search. */
const LOWEST_DENSITY = 0.04;
export const HIGHEST_DENSITY = 2.5;
/** Few stars are this dense, and those get a warning of their own if the matter ends first. */
const DEEPEST_CENTRE = 1.5;
export const SEARCH_RATIO = 1.03;
/** Coarse matter is searched in this many steps at once, while c_s² is clearly above zero. */
export const STRIDE = 5;
const CLEARLY_STABLE = 0.004;
/** Relative. Two solutions of the fields at one density differ by far more in their chemical potentials. */
const SAME_SOLUTION = 1e-6;
/** The same beside a core, which may have been built coarsely. */
const SAME_AS_CORE = 1e-3;
/** The step of the search for muons. */
const THRESHOLD_RATIO = 1.3;
/** With a smaller c_s², dense matter is about to turn unstable. */
const SOFTEST = 1e-5;

/** Matter at the last stride from `start` towards `limit` that is clearly stable, and has a stable one after it. */
function strideOn(create: () => UniformMatter, start: number, limit: number): UniformMatter {
  const sign = Math.sign(limit - start);
  const stride = SEARCH_RATIO ** (sign * STRIDE);
  const matter = create().moveTo(start);
  let safe = { density: start, potential: matter.potential };
  for (let n = start, here = matter.potential; (limit - n * stride) * sign > 0; n *= stride) {
    const next = matter.moveTo(n * stride).potential;
    if (!((next / here - 1) / (stride - 1) > CLEARLY_STABLE && (sign > 0 || matter.pressure > 0))) break;
    // The turn may lie inside the last stride.
    safe = { density: n, potential: here };
    here = next;
  }
  if (Math.abs(matter.moveTo(safe.density).potential / safe.potential - 1) < SAME_SOLUTION) return matter;
  // The stride beyond the stable densities has landed on a false solution, or on none.
  const fresh = create();
  for (let n = start; n !== safe.density; n *= stride) fresh.moveTo(n);
  return fresh.moveTo(safe.density);
}

/**
 * The last density on the way from `start` to `limit` at which the chemical potential rises with it, and the pressure is positive.
 * If the matter tells why it has no solution beyond, that is the `failure`.
 */
function stableUntil(
  create: () => UniformMatter,
  start: number,
  limit: number,
  isCoarse: boolean,
): Pick<UniformMatter, "density" | "failure"> {
  const sign = Math.sign(limit - start);
  const ratio = SEARCH_RATIO ** sign;
  const matter = isCoarse ? strideOn(create, start, limit) : create().moveTo(start);
  let n = Number.isNaN(matter.potential) ? start : matter.density;
  for (let here = matter.potential; (limit - n) * sign > 0; n *= ratio) {
    const next = matter.moveTo(n * ratio).potential;
    if (!((next - here) * sign > 0 && matter.pressure > 0)) break;
    here = next;
  }
  // One step is given back, since the turn may lie inside the last step that still rose.
  return { density: n / ratio, failure: matter.failure };
}

/** The densities between two at which muons appear or vanish. A panel across one would not notice how far it errs. */
function muonThresholds(matter: UniformMatter, low: number, high: number): number[] {
  const excess = (n: number): number => matter.moveTo(n).leptonPotential - MUON_MASS;
  const thresholds: number[] = [];
  for (let n = low, here = excess(n); n < high && !Number.isNaN(matter.potential); ) {
    const next = Math.min(n * THRESHOLD_RATIO, high);
    const there = excess(next);
    if (here * there < 0 && !Number.isNaN(matter.potential))
      thresholds.push(findRoot(excess, { low: n, high: next, atLow: here, atHigh: there }, 1e-9));
    n = next;
    here = there;
  }
  return thresholds;
}

/** The builder, or the density of an instability that was too narrow for the search. */
function followCore(
  matter: UniformMatter,
  low: number,
  ends: readonly number[],
  options: CoreOptions,
): EosBuilder | number {
  const { potential } = matter.moveTo(low);
  // Under a thin crust the pressure is a small difference, which the crust knows better.
  const { pressure } = low === options.lowest?.density ? options.lowest : matter;
  // Self-bound matter begins at a root of the pressure, which rounding may have made negative.
  const surface = {
    pressure: Math.max(pressure, 0),
    energyDensity: potential * low - pressure,
    chemicalPotential: potential,
  };
  const builder = new EosBuilder(surface).within(options);
  let unstable = 0;
  const ofMatter = lawOfStates((n) => matter.moveTo(n));
  const law: Law = (panel) => {
    ofMatter(panel);
    for (let i = 1; i < NODES && !unstable; i++) if (!(panel.h[i] > panel.h[i - 1] - 1e-9)) unstable = panel.u[i - 1];
    // The panels would shrink without end on their way to a turn.
    const stretch = Math.log(panel.u[NODES - 1] / panel.u[0]);
    if (panel.u[0] > options.saturation && stretch > 1e-10 && panel.h[NODES - 1] < SOFTEST * stretch)
      unstable ||= panel.u[0];
    if (unstable) builder.enthalpyLimit = 0;
  };
  for (const [k, end] of ends.entries()) {
    const from = k === 0 ? low : ends[k - 1];
    builder.follow(law, from, end, 0.08 * from);
  }
  return unstable || builder;
}

/** One leap to the density may land on a false solution, or on none. It is then approached as the core was built, step by step. */
function describeAt(create: () => UniformMatter, eos: Eos, h: number, saturation: number): Composition {
  const density = eos.baryonDensity(h);
  const isOfCore = ({ potential }: UniformMatter): boolean =>
    Math.abs(potential / eos.chemicalPotential(h) - 1) < SAME_AS_CORE;
  const leapt = create().moveTo(density);
  if (isOfCore(leapt)) return leapt.describe();
  const matter = create();
  const steps = Math.ceil(Math.abs(Math.log(density / saturation) / Math.log(SEARCH_RATIO)));
  for (let k = 0; k < steps; k++) matter.moveTo(saturation * (density / saturation) ** (k / steps));
  if (isOfCore(matter.moveTo(density))) return matter.describe();
  throw new ConvergenceError(
    `the composition of ${eos.name} at ${short(density, 4)} fm⁻³ cannot be found. Try other couplings.`,
  );
}

/** `create` makes the matter anew, so that no result depends on what was asked before. */
export function uniformCore(create: () => UniformMatter, options: CoreOptions): Eos {
  const { name, title, saturation, tolerance = FINEST } = options;
  let low = options.lowest?.density ?? stableUntil(create, saturation, LOWEST_DENSITY, tolerance > FINEST).density;
  const end = stableUntil(create, saturation, HIGHEST_DENSITY, tolerance > FINEST);
  let high = end.density;
  const cause = end.failure ?? "turns unstable";
  while ((low < saturation || low === options.lowest?.density) && high > Math.max(low, saturation)) {
    // The search has gone beyond the stable densities, and may have ended on a false solution.
    const matter = create();
    const followed = followCore(matter, low, [...muonThresholds(create(), low, high), high], options);
    if (typeof followed === "number") {
      if (followed < saturation) low = Math.max(followed, low) * SEARCH_RATIO ** 2;
      else high = stableUntil(create, Math.max(0.8 * followed, saturation), followed, false).density / SEARCH_RATIO;
      continue;
    }
    const isCut = high < HIGHEST_DENSITY / SEARCH_RATIO;
    const eos = followed.finish(name, {
      [high < DEEPEST_CENTRE ? "warnings" : "notes"]: isCut
        ? [`${title} ${cause} near ${short(high, 3)} fm⁻³, ${ENDS_THERE}`]
        : [],
    });
    const at = (pressure: number): Composition => describeAt(create, eos, eos.enthalpyAtPressure(pressure), saturation);
    return eos.withMicrophysics({
      layers: [{ from: eos.surfacePressure, to: followed.top.p, species: matter.species, at }],
    });
  }
  throw new InputError(`these parameters give unstable matter at saturation density. ${options.remedy}`);
}
