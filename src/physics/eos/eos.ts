import type { Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { lastIndexWhere } from "../../numerics/interpolation.js";
import { findRoot } from "../../numerics/roots.js";
import { findAcausal, type Stretch } from "./causality.js";
import type { Composition } from "./fractions.js";
import type { Microphysics } from "./microphysics.js";
import type { Saturation } from "./nuclear/saturation.js";
import type { Play } from "./play.js";
import type { Jump } from "./segments.js";
import {
  derivative,
  ENTHALPY_DENSITY,
  PRESSURE,
  STIFFNESS,
  segmentAt,
  segmentCount,
  segmentStart,
  segmentWithPressure,
} from "./segments.js";

/** The state of matter at the surface of a star. */
export interface Surface {
  /** MeV/fm³ */
  readonly pressure: number;
  /** MeV/fm³ */
  readonly energyDensity: number;
  /** Of baryons, in MeV. */
  readonly chemicalPotential: number;
}

/** A first-order phase transition. All values are in MeV/fm³. */
export interface Transition {
  readonly pressure: number;
  /** Just below the transition. */
  readonly energyDensity: number;
  readonly energyDensityJump: number;
}

/** What the matter needs to know of a theory of its stars. */
interface Theory {
  readonly name: string;
}

interface Parts extends Remarks {
  readonly name: string;
  readonly segments: Float64Array;
  readonly jumps: readonly Jump[];
  readonly surface: Surface;
  readonly lowestCentre: number;
  readonly maximumEnthalpy: number;
  readonly knownAcausal: readonly Stretch[];
  readonly checkedUpTo: number;
  readonly microphysics: Microphysics;
  readonly title?: string | undefined;
  readonly theory?: Theory | undefined;
  readonly rivals?: readonly Eos[] | undefined;
  readonly play?: Play | undefined;
}

/** A value this close to an end of its range counts as that end. */
const SLACK = 1e-9;
const NEWTON_ROUNDS = 8;

/**
 * Cold matter, from the surface of a star inwards. Its methods take the pseudo-enthalpy
 * h = ∫dp/(ε + p), which is 0 at the surface. At a phase transition they describe the lighter phase.
 */
export class Eos {
  readonly name: string;
  readonly surface: Surface;
  readonly maximumEnthalpy: number;
  /** What a user should know about this matter before quoting its stars. */
  readonly warnings: readonly string[];
  /** What was inferred or added on the way, such as units or a crust. */
  readonly notes: readonly string[];
  /** @internal */
  readonly segments: Float64Array;
  /** @internal The transitions, by rising enthalpy. */
  readonly jumps: readonly Jump[];
  /** @internal */
  readonly surfacePressure: number;
  /** @internal The lowest h at which the representation is good enough for the centre of a star. */
  readonly lowestCentre: number;
  /** What `withTheory` has given it. Ask `theoryOf` for its stars, which knows general relativity too. */
  readonly theory: Theory | undefined;
  readonly #parts: Parts;
  #acausal: readonly Stretch[] | undefined;

  /** @internal */
  constructor(parts: Parts) {
    this.#parts = parts;
    this.name = parts.name;
    this.theory = parts.theory;
    this.warnings = parts.warnings;
    this.notes = parts.notes;
    this.segments = parts.segments;
    this.jumps = parts.jumps;
    this.surface = parts.surface;
    this.surfacePressure = parts.surface.pressure;
    this.lowestCentre = parts.lowestCentre;
    this.maximumEnthalpy = parts.maximumEnthalpy;
  }

  /** @internal The same matter with more remarks. */
  withRemarks({ warnings = [], notes = [] }: Partial<Remarks>): Eos {
    return new Eos({ ...this.#parts, warnings: [...this.warnings, ...warnings], notes: [...this.notes, ...notes] });
  }

  /** @internal */
  withName(name: string, title?: string): Eos {
    return new Eos({ ...this.#parts, name, title });
  }

  /** The name, and for a fit that it is one. */
  get title(): string {
    return `${this.#parts.title ?? this.name}${this.theory ? `, with ${this.theory.name}` : ""}`;
  }

  /** @internal */
  withTheory(theory: Theory): Eos {
    return new Eos({ ...this.#parts, theory });
  }

  /** @internal The same matter as one perfect fluid in general relativity. It is this one, if that has no other theory. */
  get ordinary(): Eos {
    return this.theory ? new Eos({ ...this.#parts, theory: undefined }) : this;
  }

  /** Refuses a computation that knows only one perfect fluid in general relativity. */
  requireOrdinary(what: string): void {
    if (this.theory)
      throw new InputError(`${what} is not available for stars with ${this.theory.name}. Leave out one of them.`);
  }

  /** @internal */
  get microphysics(): Microphysics {
    return this.#parts.microphysics;
  }

  /** @internal The same matter, of which more is known. */
  withMicrophysics(more: Partial<Microphysics>): Eos {
    return new Eos({ ...this.#parts, microphysics: { ...this.microphysics, ...more } });
  }

  /** @internal The matter of each phase alone, if this is the most favoured of several. Otherwise only itself. */
  get rivals(): readonly Eos[] {
    return this.#parts.rivals ?? [this];
  }

  /** @internal */
  withRivals(rivals: readonly Eos[]): Eos {
    return new Eos({ ...this.#parts, rivals });
  }

  /** @internal What its rows leave open, if this is the matter of a table. */
  get play(): Play | undefined {
    return this.#parts.play;
  }

  /** @internal */
  withPlay(play: Play | undefined): Eos {
    return new Eos({ ...this.#parts, play });
  }

  /** @internal Slightly different matter from the same surface, of which only stars are wanted. */
  withSegments(changed: Pick<Parts, "segments" | "jumps" | "maximumEnthalpy">): Eos {
    return new Eos({ ...this.#parts, ...changed, knownAcausal: [], checkedUpTo: 0 });
  }

  /** The particles whose fractions are known anywhere in it. */
  get species(): string[] {
    return [...new Set(this.microphysics.layers.flatMap(({ species }) => species))];
  }

  /** What the matter is made of. Undefined where that is not known. */
  composition(h: number): Composition | undefined {
    const pressure = this.pressure(h);
    const layer = this.microphysics.layers.find(
      ({ from, to }) => pressure >= from * (1 - SLACK) && pressure <= to * (1 + 1e-14),
    );
    return layer?.at(clamp(pressure, layer.from, layer.to));
  }

  /** The properties of symmetric matter at saturation, if a nuclear model gives them. */
  get saturation(): Saturation | undefined {
    return this.microphysics.saturation?.();
  }

  /** Δ = 1/3 − p/ε, which vanishes in conformal matter. */
  traceAnomaly(h: number): number {
    return 1 / 3 - (this.pressure(h) / this.energyDensity(h) || 0);
  }

  #derivative(h: number, order: number): number {
    if (!(h >= 0 && h <= this.maximumEnthalpy * (1 + SLACK))) {
      throw new InputError(
        `the enthalpy ${h} is outside ${this.name}, which covers 0 to ${short(this.maximumEnthalpy)}.`,
      );
    }
    const segment = segmentAt(this.segments, h);
    return derivative(this.segments, segment, h - segmentStart(this.segments, segment), order);
  }

  /** MeV/fm³ */
  pressure(h: number): number {
    return this.surfacePressure + this.#derivative(h, PRESSURE);
  }

  /** MeV/fm³ */
  energyDensity(h: number): number {
    return this.enthalpyDensity(h) - this.pressure(h);
  }

  /** @internal ε + p */
  enthalpyDensity(h: number): number {
    return this.#derivative(h, ENTHALPY_DENSITY);
  }

  /** @internal d(ε + p)/dh */
  stiffness(h: number): number {
    return this.#derivative(h, STIFFNESS);
  }

  /** dp/dε, in units of c². It is Infinity in incompressible matter. */
  soundSpeedSquared(h: number): number {
    const q = this.enthalpyDensity(h);
    return q / Math.max(this.stiffness(h) - q, 0);
  }

  /** Of baryons, in MeV. */
  chemicalPotential(h: number): number {
    return this.surface.chemicalPotential * Math.exp(h);
  }

  /** fm⁻³ */
  baryonDensity(h: number): number {
    return this.enthalpyDensity(h) / this.chemicalPotential(h);
  }

  get transitions(): Transition[] {
    return this.jumps.map(({ enthalpy, size }) => ({
      pressure: this.pressure(enthalpy),
      energyDensity: this.energyDensity(enthalpy),
      energyDensityJump: size,
    }));
  }

  /** The stretches of enthalpy in which sound outruns light. */
  get acausal(): readonly Stretch[] {
    const { knownAcausal, checkedUpTo } = this.#parts;
    this.#acausal ??= findAcausal(this.segments, knownAcausal, checkedUpTo, this.maximumEnthalpy);
    return this.#acausal;
  }

  /** @internal The enthalpy up to which the matter is causal. */
  get causalLimit(): number {
    return this.acausal[0]?.from ?? Number.POSITIVE_INFINITY;
  }

  enthalpyAtPressure(pressure: number): number {
    const { segments } = this;
    const target = pressure - this.surfacePressure;
    const segment = segmentWithPressure(segments, target);
    const start = segmentStart(segments, segment);
    const end = segment + 1 < segmentCount(segments) ? segmentStart(segments, segment + 1) : this.maximumEnthalpy;
    // p(h) is convex, so Newton's method falls straight onto the root from any point above it.
    const below = derivative(segments, segment, 0, PRESSURE);
    let offset = Math.min((target - below) / derivative(segments, segment, 0, ENTHALPY_DENSITY), end - start);
    for (let round = 0; round < NEWTON_ROUNDS && offset > 0 && offset <= end - start; round++) {
      const step =
        (derivative(segments, segment, offset, PRESSURE) - target) /
        derivative(segments, segment, offset, ENTHALPY_DENSITY);
      offset -= step;
      if (Math.abs(step) < 1e-8 * offset && offset < end - start) return Math.min(start + offset, end);
    }
    return this.#invert(pressure, "pressure", (i, at) => this.surfacePressure + derivative(segments, i, at, PRESSURE));
  }

  /** Inside a phase transition this is the enthalpy of the transition. */
  enthalpyAtEnergyDensity(energyDensity: number): number {
    return this.#invert(energyDensity, "energy density", (segment, offset) => {
      const q = derivative(this.segments, segment, offset, ENTHALPY_DENSITY);
      return q - this.surfacePressure - derivative(this.segments, segment, offset, PRESSURE);
    });
  }

  /** @internal Likewise. */
  enthalpyAtBaryonDensity(density: number): number {
    const at = (segment: number, offset: number): number =>
      derivative(this.segments, segment, offset, ENTHALPY_DENSITY) /
      this.chemicalPotential(segmentStart(this.segments, segment) + offset);
    return this.#invert(density, "baryon density", at, "fm⁻³");
  }

  #invert(
    target: number,
    quantity: string,
    value: (segment: number, offset: number) => number,
    unit = "MeV/fm³",
  ): number {
    const { segments } = this;
    const count = segmentCount(segments);
    const least = value(0, 0);
    const most = value(count - 1, this.maximumEnthalpy - segmentStart(segments, count - 1));
    if (!(target >= least * (1 - SLACK) && target <= most * (1 + SLACK))) {
      throw new InputError(
        `the ${quantity} ${short(target)} ${unit} is outside ${this.name}, which covers ${short(least)} to ${short(most)} ${unit}. Choose a value in that range.`,
      );
    }
    const segment = lastIndexWhere(count, (i) => value(i, 0) < target);
    const start = segmentStart(segments, segment);
    const end = segment + 1 < count ? segmentStart(segments, segment + 1) : this.maximumEnthalpy;
    const miss = (offset: number): number => value(segment, offset) - target;
    const bracket = { low: 0, high: end - start, atLow: miss(0), atHigh: miss(end - start) };
    if (bracket.atLow >= 0) return start;
    return bracket.atHigh <= 0 ? end : Math.min(start + findRoot(miss, bracket, 1e-16 * start), end);
  }
}
