/**
 * Nuclear matter to about a per cent, from some twenty states of its core. The thickness of a thin crust depends only on the
 * chemical potentials at its two ends, and its mass only on the pressure at its bottom. So one polynomial stands for it.
 */
import { clamp } from "../../../core/numbers.js";
import { IRON_MASS_PER_NUCLEON } from "../../../core/units.js";
import { EosBuilder, ROUGH_ENTHALPY_LIMIT } from "../builder.js";
import type { Eos } from "../eos.js";
import { type CoreOptions, HIGHEST_DENSITY, SEARCH_RATIO, STRIDE, type UniformMatter } from "./uniform-core.js";

/** Strides below saturation. There, drops hardly change the chemical potential at a given pressure. */
const CORE_START = 6;
/** Of h in the ε + p of the crust. A flatter one would be acausal, and a steeper one all but empty. */
const POWER = { least: 0.1, most: 15 };
/** From the fifth power on, a light star has no surface. */
const HIGHEST_DEGREE = 4;
/** A stride that bends more holds a kink or nears the end of the matter, and is taken in single steps. With 1, ε + p would turn. */
const MOST_BEND = { ofStride: 0.15, ofAll: 0.9 };

interface State {
  readonly density: number;
  readonly h: number;
  readonly p: number;
  readonly q: number;
}

function stateAt(matter: UniformMatter, density: number): State {
  const { potential, pressure } = matter.moveTo(density);
  return { density, h: Math.log(potential / IRON_MASS_PER_NUCLEON), p: pressure, q: potential * density };
}

/** If ε + p went as this power of h, it would reach that state. */
function crustPower({ h, p, q }: State): number {
  return (q * h) / p - 1;
}

/** Of the parabola that has ε + p at both states and gives the rise of the pressure, as a part of its own rise. */
function bendBetween(from: State, to: State): number {
  return (3 * (from.q + to.q) - (6 * (to.p - from.p)) / (to.h - from.h)) / (to.q - from.q);
}

function bearsCrust(state: State): boolean {
  return state.p > 0 && crustPower(state) > POWER.least && crustPower(state) < POWER.most;
}

/** Up to saturation, from the thinnest that can bear a crust. */
function thinStates(matter: UniformMatter, saturation: number): State[] {
  const states = [stateAt(matter, saturation)];
  while (states.length <= CORE_START) {
    const next = stateAt(matter, states[0].density / SEARCH_RATIO ** STRIDE);
    if (!(next.h < states[0].h && bearsCrust(next))) break;
    states.unshift(next);
  }
  return states;
}

/** Adds the states above saturation. They lie on the grid on which `uniformCore` seeks the end of the matter. */
function addDenseStates(matter: UniformMatter, states: State[]): void {
  let last = states[states.length - 1];
  let singleSteps = 0;
  matter.moveTo(last.density);
  while (last.h < ROUGH_ENTHALPY_LIMIT && last.density < HIGHEST_DENSITY) {
    const next = stateAt(matter, last.density * SEARCH_RATIO ** (singleSteps > 0 ? 1 : STRIDE));
    const isRising = next.h > last.h;
    if (singleSteps <= 0 && !(isRising && Math.abs(bendBetween(last, next)) < MOST_BEND.ofStride)) {
      singleSteps = STRIDE;
      matter.moveTo(last.density);
    } else if (isRising) {
      singleSteps--;
      states.push(next);
      last = next;
    } else {
      // The turn may lie inside the last step that still rose. A whole stride is too much to give back.
      if (singleSteps < STRIDE) states.pop();
      return;
    }
  }
}

/** The two whole powers of h that are nearest to the crust's share its pressure. */
function startWithCrust(edge: State): EosBuilder {
  const power = crustPower(edge);
  const lower = Math.min(Math.floor(power), HIGHEST_DEGREE - 1);
  const coefficients = new Float64Array(lower + 2);
  coefficients[lower] = edge.q * Math.max(1 - (lower + 2) * (1 - (lower + 1) / (power + 1)), 0);
  coefficients[lower + 1] = (lower + 2) * (edge.p / edge.h - coefficients[lower] / (lower + 1));
  const builder = new EosBuilder(
    { pressure: 0, energyDensity: coefficients[0], chemicalPotential: IRON_MASS_PER_NUCLEON },
    32,
  );
  builder.append(coefficients, edge.h);
  return builder;
}

/** Undefined if the core cannot bear such a crust. */
export function roughMatter(matter: UniformMatter, { name, saturation }: CoreOptions): Eos | undefined {
  const states = thinStates(matter, saturation);
  if (!bearsCrust(states[0])) return undefined;
  addDenseStates(matter, states);
  if (states.length < 2) return undefined;
  const builder = startWithCrust(states[0]);
  for (let i = 1; i < states.length; i++) {
    const from = states[i - 1];
    const to = states[i];
    const bend = clamp(bendBetween(from, to), -MOST_BEND.ofAll, MOST_BEND.ofAll);
    builder.append([from.q, (1 - bend) * (to.q - from.q), bend * (to.q - from.q)], to.h - from.h);
  }
  return builder.finish(name);
}
