/** What follows from the composition of matter, and the composition that a table gives. */
import { clamp } from "../../core/numbers.js";
import { linear } from "../../numerics/interpolation.js";
import type { Eos } from "./eos.js";
import type { Layer } from "./microphysics.js";

/** In fm⁻³, half of saturation. A crust is taken to end here where the matter does not tell. */
export const USUAL_CRUST_EDGE = 0.08;

/** The enthalpy at the base of the crust. It is 0 for matter that has none, and the end of matter that has nothing else. */
export function crustEdge(eos: Eos): number {
  const known = eos.microphysics.crustEdge;
  if (known !== undefined) return eos.enthalpyAtPressure(known);
  if (eos.baryonDensity(0) >= USUAL_CRUST_EDGE) return 0;
  return eos.baryonDensity(eos.maximumEnthalpy) > USUAL_CRUST_EDGE
    ? eos.enthalpyAtBaryonDensity(USUAL_CRUST_EDGE)
    : eos.maximumEnthalpy;
}

/** Straight lines in ln p between rows, which may be in any order. Undefined if nothing is ever above zero. */
export function tabulatedLayer(
  pressures: Float64Array,
  columns: Readonly<Record<string, Float64Array>>,
  temperatures?: Float64Array,
): Layer | undefined {
  const species = Object.keys(columns).filter((name) => columns[name].some((value) => value > 0));
  const heat = temperatures?.some((value) => value > 0) ? [temperatures] : [];
  if (species.length + heat.length === 0) return undefined;
  let sorted: { x: number[]; ys: number[][] } | undefined;
  const sort = (): NonNullable<typeof sorted> => {
    const rows = [...pressures.keys()].filter((i) => pressures[i] > 0).sort((a, b) => pressures[a] - pressures[b]);
    return {
      x: rows.map((i) => Math.log(pressures[i])),
      ys: [...species.map((name) => columns[name]), ...heat].map((column) => rows.map((i) => column[i] || 0)),
    };
  };
  return {
    from: pressures.reduce((a, b) => Math.min(a, b)),
    to: pressures.reduce((a, b) => Math.max(a, b)) * (1 + 1e-9),
    species,
    at(pressure) {
      sorted ??= sort();
      const { x, ys } = sorted;
      const place = clamp(Math.log(pressure), x[0], x[x.length - 1]);
      const fractions = Object.fromEntries(species.map((name, k) => [name, linear(x, ys[k], place)]));
      return heat.length > 0 ? { fractions, temperature: linear(x, ys[species.length], place) } : { fractions };
    },
  };
}

/** The sound speed squared of a wave too fast for reactions. Where that is not known, as in a crust, it is the usual one. */
export function frozenSoundSpeedSquared(eos: Eos, h: number): number {
  const isCrust = eos.pressure(h) < (eos.microphysics.crustEdge ?? 0);
  return Math.max(isCrust ? 0 : (eos.composition(h)?.frozenSoundSpeedSquared ?? 0), eos.soundSpeedSquared(h));
}

export function knowsFrozenSpeed(eos: Eos): boolean {
  return eos.microphysics.layers.some(
    ({ from, to, at }) => at(0.5 * (from + to)).frozenSoundSpeedSquared !== undefined,
  );
}

/** The enthalpies of rows. Of two rows at one pressure, the denser is put just above the transition. */
export function rowEnthalpies(eos: Eos, pressure: ArrayLike<number>, energyDensity: ArrayLike<number>): number[] {
  return Array.from(pressure, (p, i) => {
    const isDense = [i - 1, i + 1].some((k) => pressure[k] === p && energyDensity[k] < energyDensity[i]);
    return Math.min(eos.enthalpyAtPressure(p) * (isDense ? 1 + 1e-9 : 1), eos.maximumEnthalpy);
  });
}

/** `protonFraction` and the like, in which NaN marks a missing value, and the frozen sound speed if it is known. */
export function compositionColumns(eos: Eos, enthalpies: readonly number[]): Record<string, Float64Array> {
  const states = enthalpies.map((h) => eos.composition(h));
  const fractions = eos.species.map((name) => [
    `${name}Fraction`,
    Float64Array.from(states, (state) => (state ? (state.fractions[name] ?? 0) : Number.NaN)),
  ]);
  return {
    ...Object.fromEntries(fractions),
    ...(knowsFrozenSpeed(eos) && {
      frozenSoundSpeedSquared: Float64Array.from(enthalpies, (h) => frozenSoundSpeedSquared(eos, h)),
    }),
  };
}
