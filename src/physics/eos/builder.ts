/** Assembles an equation of state from the surface inwards, out of smooth laws and jumps. */

import type { Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import { short } from "../../core/text.js";
import { findAcausal, type Stretch } from "./causality.js";
import { Eos, type Surface } from "./eos.js";
import { type Microphysics, restrict, stack, UNKNOWN } from "./microphysics.js";
import { FINEST, type Law, NODES, Panel } from "./panel.js";
import type { Jump } from "./segments.js";
import {
  derivative,
  ENTHALPY_DENSITY,
  expandSegment,
  PRESSURE,
  segmentAt,
  segmentCount,
  segmentStart,
  segmentsLength,
  writeSegment,
} from "./segments.js";

/** Where models end. Both lie far beyond the centre of any stable star. */
export const MODEL_ENTHALPY_LIMIT = 2;
const NUCLEAR_DENSITY_LIMIT = 2e5;
/** Matter that spans less than this part of h is a jump, to the precision of a double. */
const NARROWEST = 1e-11;
/** The enthalpies of the centres of stars must span at least this factor. */
const LEAST_SPAN = 10;
const MOST_SEGMENTS_OF_A_LAW = 20000;
/** A smaller relative step of ε between two laws is rounding, and no transition. */
const SMALLEST_JUMP = 1e-9;

export interface MatterTolerance {
  /** The relative error allowed in ε + p, up to 4e-6. The default is 1e-11. A sampler builds matter sooner with more. */
  readonly tolerance?: number | undefined;
}

export const COARSEST = 4e-6;
/** Exactly this tolerance asks for matter that only guides a sampler. It may have a stand-in for its crust. */
export const ROUGH = 2 ** -13;
/** It ends here, beyond the centre of any stable star of causal matter. */
export const ROUGH_ENTHALPY_LIMIT = 1;
/** The errors of long panels add up to this many times that of one. */
const ACCUMULATION = 4;
const expansion = new Float64Array(NODES);
const sparePanels: Panel[] = [];

/** The last words of a remark on where some matter ends. It does not hold for what is built on a lower part of it. */
export const ENDS_THERE = "and ends there.";

export class EosBuilder {
  /** The state at the top of what has been built: enthalpy, pressure, and q = ε + p. */
  readonly top: { h: number; p: number; q: number };
  /** A law is followed no further once ε + p passes this. */
  densityLimit = NUCLEAR_DENSITY_LIMIT;
  enthalpyLimit = MODEL_ENTHALPY_LIMIT;
  #surface: Surface;
  /** Those of the matter that this builds on. */
  #remarks: Remarks = { warnings: [], notes: [] };
  /** How many times longer a panel is than at the finest tolerance. */
  #stride = 1;
  #allowance = 1;
  #segments: Float64Array;
  #count = 0;
  #microphysics = UNKNOWN;
  #jumps: Jump[] = [];
  #lowestCentre = 0;
  /** ε + p at the end of the last segment. */
  #lastQ = 0;
  /** Stretches already known to be acausal, up to the enthalpy `#checkedUpTo`. */
  #acausal: Stretch[] = [];
  #checkedUpTo = 0;

  constructor(surface: Surface, expectedSegments = 64) {
    this.#surface = surface;
    this.#segments = new Float64Array(segmentsLength(expectedSegments));
    this.top = { h: 0, p: surface.pressure, q: surface.pressure + surface.energyDensity };
  }

  /** Sets the tolerance of all that is followed from here on, up to `coarsest`. */
  within({ tolerance = FINEST }: MatterTolerance, coarsest = tolerance === ROUGH ? ROUGH : COARSEST): this {
    if (tolerance === ROUGH) this.enthalpyLimit = Math.min(this.enthalpyLimit, ROUGH_ENTHALPY_LIMIT);
    this.#allowance = clamp(tolerance / ACCUMULATION, FINEST, coarsest / ACCUMULATION) / FINEST;
    this.#stride = this.#allowance === 1 ? 1 : this.#allowance ** (1 / 7);
    return this;
  }

  /** Starts with the part of `base` below the enthalpy h. */
  static above(base: Eos, h: number): EosBuilder {
    base.requireOrdinary("building other matter on this");
    const count = segmentAt(base.segments, h) + 1;
    const builder = new EosBuilder(base.surface, count + 40);
    builder.#segments.set(base.segments.subarray(0, segmentsLength(count)));
    builder.#count = count;
    builder.#jumps = base.jumps.filter(({ enthalpy }) => enthalpy < h);
    builder.#lowestCentre = base.lowestCentre;
    const stillHolds = (remark: string): boolean => h >= base.maximumEnthalpy || !remark.endsWith(ENDS_THERE);
    builder.#remarks = { warnings: base.warnings.filter(stillHolds), notes: base.notes.filter(stillHolds) };
    for (const { from, to } of base.acausal) if (from < h) builder.#acausal.push({ from, to: Math.min(to, h) });
    builder.#checkedUpTo = h;
    builder.#moveTop(h);
    builder.#microphysics = restrict(base.microphysics, 0, builder.top.p);
    return builder;
  }

  get full(): boolean {
    return this.top.h >= this.enthalpyLimit || this.top.q >= this.densityLimit;
  }

  #moveTop(h: number): void {
    const last = this.#count - 1;
    const offset = h - segmentStart(this.#segments, last);
    this.top.h = h;
    this.top.p = this.#surface.pressure + derivative(this.#segments, last, offset, PRESSURE);
    this.top.q = this.#lastQ = derivative(this.#segments, last, offset, ENTHALPY_DENSITY);
  }

  /** Appends a segment whose ε + p has the given coefficients in powers of (h − h₀)/width. */
  append(coefficients: ArrayLike<number>, width: number): void {
    if (segmentsLength(this.#count + 1) > this.#segments.length) {
      const larger = new Float64Array(segmentsLength(Math.ceil(1.5 * this.#count + 16)));
      larger.set(this.#segments);
      this.#segments = larger;
    }
    const h = this.top.h;
    const size = coefficients[0] - this.#lastQ;
    if (this.#count > 0 && size > SMALLEST_JUMP * this.#lastQ) this.#jumps.push({ enthalpy: h, size });
    writeSegment(this.#segments, this.#count, h, coefficients, width);
    this.#count++;
    this.#moveTop(h + width);
  }

  /**
   * Covers h from 0 to a tiny `width` with one straight segment, for a law whose density vanishes at the
   * surface as a fractional power. It ends at the given ε + p, and no star may have its centre near it.
   */
  skin(width: number, q: number): void {
    this.append([0, q], width);
    this.#lowestCentre = 1e6 * width;
  }

  /** A first-order transition: ε rises at constant pressure. */
  jump(energyDensity: number): void {
    this.top.q += energyDensity;
  }

  /** Follows a law as its parameter rises from `from` to `to`, in as many segments as its shape needs. */
  follow(law: Law, from: number, to: number, firstStep = to - from): void {
    // A law may build other matter on its first call, so each call takes a panel of its own.
    const panel = sparePanels.pop() ?? new Panel();
    panel.start = this.top;
    panel.allowance = this.#allowance;
    let step = firstStep * this.#stride;
    let budget = MOST_SEGMENTS_OF_A_LAW / (this.#stride * this.#stride);
    for (let u = from; u < to && !this.full; ) {
      const left = Math.ceil((to - u) / step);
      const next = left <= 1 ? to : u + (left < 8 ? (to - u) / left : step);
      panel.span(u, next);
      law(panel);
      const error = panel.fit();
      const width = panel.h[NODES - 1];
      const negligible = Math.abs(width) <= NARROWEST * this.top.h;
      const smallest = next - u < 1e-13 * Math.max(Math.abs(u), 1);
      if (--budget < 0 || (smallest && !(panel.q[NODES - 1] > 0 && (width > 0 || negligible)))) {
        throw new InputError(
          `the equation of state is not a smooth, rising function above ε = ${short(this.top.q - this.top.p)} MeV/fm³. Check its parameters.`,
        );
      }
      step = (next - u) * (error >= 0 ? clamp(0.9 * error ** (-1 / 7), 0.1, 3) : 0.3);
      const isJump = panel.q[NODES - 1] < Number.POSITIVE_INFINITY && (error <= 1 || !(error > 1e12));
      if (negligible && (isJump || smallest)) {
        this.top.q = panel.q[NODES - 1];
        step = 3 * (next - u);
      } else if (error <= 1 || smallest) {
        if (!(error <= 1)) panel.fitLine();
        this.append(panel.coefficients, width);
        this.top.q = panel.q[NODES - 1];
        if (smallest) step = 3 * (next - u);
      } else continue;
      u = next;
    }
    sparePanels.push(panel);
  }

  /** Continues with all of `matter` above one of its enthalpies. The pressure there must be that at the top. */
  copyMatter(matter: Eos, from: number): void {
    const { segments } = matter;
    const count = segmentCount(segments);
    const shift = this.top.h - from;
    this.describe(restrict(matter.microphysics, matter.pressure(from), Number.POSITIVE_INFINITY));
    const built = this.#segments.subarray(0, segmentsLength(this.#count));
    this.#acausal = findAcausal(built, this.#acausal, this.#checkedUpTo, this.top.h);
    for (let segment = segmentAt(segments, from); segment < count; segment++) {
      const start = Math.max(segmentStart(segments, segment), from);
      const width = (segment + 1 < count ? segmentStart(segments, segment + 1) : matter.maximumEnthalpy) - start;
      if (!(width > NARROWEST * this.top.h)) continue;
      expandSegment(segments, segment, start, width, expansion);
      this.append(expansion, width);
    }
    for (const stretch of matter.acausal)
      if (stretch.to > from)
        this.#acausal.push({
          from: Math.max(stretch.from, from) + shift,
          to: Math.min(stretch.to + shift, this.top.h),
        });
    this.#checkedUpTo = this.top.h;
  }

  /** Continues with the stretch of `matter` between two of its enthalpies, its ε multiplied by `scale`. */
  followMatter(matter: Eos, from: number, to: number, scale: number): void {
    const { segments, acausal } = matter;
    const count = segmentCount(segments);
    let segment = segmentAt(segments, from);
    const law: Law = (panel) => {
      const start = segmentStart(segments, segment);
      const width = (segment + 1 < count ? segmentStart(segments, segment + 1) : matter.maximumEnthalpy) - start;
      for (let i = 0; i < NODES; i++) {
        const p = matter.surfacePressure + derivative(segments, segment, panel.u[i] * width, PRESSURE);
        const q = derivative(segments, segment, panel.u[i] * width, ENTHALPY_DENSITY);
        panel.q[i] = scale * (q - p) + p;
        panel.h[i] = (width * q) / panel.q[i];
      }
      panel.integrate(panel.h);
    };
    this.enthalpyLimit = this.densityLimit = Number.POSITIVE_INFINITY;
    for (let next = 0; segment < count && segmentStart(segments, segment) < to; segment++) {
      const start = segmentStart(segments, segment);
      const end = segment + 1 < count ? segmentStart(segments, segment + 1) : matter.maximumEnthalpy;
      const part = (h: number): number => clamp((h - start) / (end - start), 0, 1);
      // A stretch of acausal matter may begin or end inside the segment.
      for (let h = Math.max(start, from); h < Math.min(end, to); ) {
        while (next < acausal.length && acausal[next].to <= h) next++;
        const inside = next < acausal.length && acausal[next].from <= h;
        const until = Math.min(end, to, (inside ? acausal[next].to : acausal[next]?.from) ?? end);
        this.follow(law, part(h), part(until));
        this.markCausality(inside);
        h = until;
      }
    }
  }

  /** Adds what is known of the matter above all that was described before. */
  describe(microphysics: Microphysics): void {
    this.#microphysics = stack(this.#microphysics, microphysics);
  }

  /** States, for matter built since the last call, that it is acausal or not, in place of a later search. */
  markCausality(acausal: boolean): void {
    const last = this.#acausal.at(-1);
    if (acausal && last?.to === this.#checkedUpTo)
      this.#acausal[this.#acausal.length - 1] = { from: last.from, to: this.top.h };
    else if (acausal) this.#acausal.push({ from: this.#checkedUpTo, to: this.top.h });
    this.#checkedUpTo = this.top.h;
  }

  /** Fixes the baryon chemical potential, in MeV, at the top. Only the count of baryons depends on it. */
  setChemicalPotential(value: number): void {
    this.#surface = { ...this.#surface, chemicalPotential: value * Math.exp(-this.top.h) };
  }

  finish(name: string, { warnings = [], notes = [] }: Partial<Remarks> = {}): Eos {
    if (this.#count === 0) throw new InputError(`${name}: the pressure does not rise, so there is no star to build.`);
    if (this.top.h < LEAST_SPAN * this.#lowestCentre)
      throw new InputError(
        `${name}: the pressure stays below ${short(this.top.p / this.top.q, 2)} of the energy density, which is too soft for any star. Check the units of its parameters.`,
      );
    return new Eos({
      name,
      warnings: [...this.#remarks.warnings, ...warnings],
      notes: [...this.#remarks.notes, ...notes],
      segments: this.#segments.subarray(0, segmentsLength(this.#count)),
      jumps: [...this.#jumps],
      surface: this.#surface,
      lowestCentre: this.#lowestCentre,
      maximumEnthalpy: this.top.h,
      knownAcausal: this.#acausal,
      checkedUpTo: this.#checkedUpTo,
      microphysics: this.#microphysics,
    });
  }
}
