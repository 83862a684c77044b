/**
 * From the conserved fields to the primitive ones. The unknown is z = W|v|, for which z h = |S|/ψ²D has one root between 0
 * and that over the least h (Galeazzi, Kastaun, Rezzolla & Font 2013). Newton's method keeps within its bracket.
 */
import { short } from "../../core/text.js";
import { GRAM_PER_CM3, PER_KM2 } from "../../core/units.js";
import { define, type Loop } from "../../numerics/compiler/index.js";
import { GHOSTS } from "./cells.js";
import { conservedOf } from "./hydrodynamics.js";
import type { Closure, FluidCells } from "./matter/matter.js";

const TOLERANCE = 1e-10;
/** In fast matter whose sound is nearly as fast as light, Newton's steps are far too short. After so many, the bracket is halved. */
const NEWTON_ROUNDS = 20;
const MOST_ROUNDS = 80;
/** Where v² is over so many times c², τ is too coarse to give ε, and the first law takes its place (Sykes et al. 2023). */
const SUPERSONIC = 350;
/** The same for hot matter that falls into a hole. There τ is wrong by several MeV, which the rates of neutrinos cannot bear. */
const SUPERSONIC_AT_HOLE = 9;
/** While a star is quiet, matter up to so many times the atmosphere is held at rest, or its chatter would drown the overtones. */
const STILL = 1e5;
/**
 * Matter that thin may have so many times its rest energy, which a fall into a hole does not reach. A shock that runs down a
 * surface gains speed without end, and no cell could resolve it.
 */
const MOST_ENERGY = 3;
/** Truncation may leave the specific energy this far below that of cold matter. Raising it each time would heat the matter. */
const ENERGY_DEFICIT = 0.01;

/** Thinner matter than the atmosphere is replaced by it, cold and at rest. */
const FLOOR = `
  least = atmosphere * psi^6; isThin = D < 1.1 * least; added = isThin ? least - D : 0
  electrons = isThin ? least * clamp(DY / D, 0.3, 0.5) : DY; addedElectrons = electrons - DY; DY = electrons
  D += added; S = D < (1.1 + STILL * isQuiet) * least ? 0 : S; tau = isThin ? 0 : tau; DK = isThin ? 0 : DK
  isAdiabatic = isThin ? 1 : isAdiabatic; hasMatter = !isThin
  kept = D < STILL * least & tau > MOST_ENERGY * D ? MOST_ENERGY * D / tau : 1; S = kept * S; tau = kept * tau`;
/**
 * No matter has more momentum than energy. Truncation can give it that at the edge of the atmosphere, and the energy
 * that such a speed needs would be made from nothing, more in every step.
 */
const START = `
  energy = tau / D; kick = min(abs(S) / (D * psi^2), 1 + max(0, energy)); Y = DY / D; K = max(0, DK / D)
  low = 0; high = 1.2 * kick; z = kick / h`;
const TRIAL = "W = sqrt(1 + z^2); rho = D / (W * psi6); raw = W * energy - z * kick + z^2 / (1 + W); eps = raw";
const NEWTON = `
  h = 1 + eps + p / rho; u = S < 0 ? -z : z; f = z * h - kick; low = f < 0 ? z : low; high = f < 0 ? high : z
  step = f * W^2 / (h * W^2 - min(sound, 0.9 * h) * z^2); miss = min(abs(step), high - low)
  z = z - step; z = z < low | z > high ? (low + high) / 2 : z`;
const FINISH = `
  sound = min(sound / h, 1); e = rho * eps; DK = D * K; mach = u^2 - supersonic * sound * W^2
  tau = isAdiabatic > 0 | eps - raw > ENERGY_DEFICIT ? psi6 * found.tau : tau`;
/** A cell that a shock is about to reach must take its heat from τ. */
const FLAG = "isAdiabatic = min(mach[-1], mach, mach[1]) > 0 ? 1 : isQuiet";

const OWN = [
  "z",
  "low",
  "high",
  "kick",
  "energy",
  "raw",
  "miss",
  "mach",
  "added",
  "addedElectrons",
  "hasMatter",
] as const;

/** What the recovery reads and sets. Of a flow that is not spherical, `S` and `u` are the sizes of the vectors. */
export interface RecoveryCells extends FluidCells {
  readonly fields: FluidCells["fields"] &
    Readonly<Record<"r" | "psi" | "psi6" | "D" | "S" | "tau" | "DY" | "DK" | "u" | "W" | "h" | "e", Float64Array>>;
}

export class Recovery {
  /** What the atmosphere last added to D and to DY. */
  readonly added: Float64Array;
  readonly addedElectrons: Float64Array;
  /** 0 where it took the place of the matter, and otherwise 1. */
  readonly hasMatter: Float64Array;
  readonly #fields: RecoveryCells["fields"];
  readonly #closure: Closure;
  readonly #isHot: boolean;
  readonly #settings: Readonly<Record<"isQuiet" | "supersonic", Float64Array>>;
  readonly #own: Readonly<Record<(typeof OWN)[number], Float64Array>>;
  readonly #loops: Readonly<Record<"floor" | "start" | "trial" | "improve" | "halve" | "finish" | "flag", Loop>>;

  constructor({ work, length, fields }: RecoveryCells, closure: Closure, atmosphere: number, isHot: boolean) {
    this.#fields = fields;
    this.#closure = closure;
    this.#isHot = isHot;
    this.#settings = work.arrays(1, "isQuiet", "supersonic");
    this.#own = work.arrays(length, ...OWN);
    this.added = this.#own.added;
    this.addedElectrons = this.#own.addedElectrons;
    this.hasMatter = this.#own.hasMatter;
    const found = conservedOf({ ...fields, ...define("e = rho * eps", fields), ur: fields.u, uθ: 0, uφ: 0 });
    const constants = { atmosphere, ENERGY_DEFICIT, STILL, MOST_ENERGY, TOLERANCE };
    const loop = (formulas: string): Loop =>
      work.loop(formulas, { ...fields, ...this.#own, ...this.#settings, ...constants, found });
    this.#loops = {
      floor: loop(FLOOR),
      start: loop(`${START}; ${TRIAL}`),
      trial: loop(TRIAL),
      improve: loop(NEWTON),
      halve: loop("z = miss < TOLERANCE ? z : (low + high) / 2"),
      finish: loop(FINISH),
      flag: loop(FLAG),
    };
  }

  /** A quiet star keeps its entropy everywhere. */
  configure(isQuiet: boolean, isExcised: boolean): void {
    this.#settings.isQuiet[0] = Number(isQuiet);
    this.#settings.supersonic[0] = this.#isHot && isExcised ? SUPERSONIC_AT_HOLE : SUPERSONIC;
  }

  /** Before the metric is solved. */
  fillAtmosphere(first: number, end: number): void {
    this.#loops.floor(first, end);
  }

  /** For the cells of a ray that begins at `offset`. It returns why it failed, with the cell and its values, if it did. */
  recover(first: number, end: number, offset = 0): string | undefined {
    const loops = this.#loops;
    const closure = this.#closure;
    const { miss, mach, raw } = this.#own;
    loops.start(first, end);
    let from = first;
    let to = end;
    for (let round = 0; from < to && round < MOST_ROUNDS; round++) {
      if (round > 0) loops.trial(from, to);
      closure.evaluate(from, to);
      loops.improve(from, to);
      if (round >= NEWTON_ROUNDS) loops.halve(from, to);
      while (from < to && miss[from] < TOLERANCE) from++;
      while (from < to && miss[to - 1] < TOLERANCE) to--;
    }
    for (let i = closure.isSuspect(first, end) ? first : end; i < end; i++) {
      const fault = closure.faultAt(i, raw[i]);
      if (fault) return this.describe(i, fault, offset);
    }
    if (from < to) return this.describe(from, "its velocity cannot be found", offset);
    loops.finish(first, end);
    mach[first - 1] = mach[end] = 1;
    loops.flag(first, end);
    return undefined;
  }

  /** A cell with its values, and what is wrong with it. */
  describe(i: number, reason: string, offset = 0): string {
    const { r, psi, rho, Y } = this.#fields;
    const values = `ρ = ${short((rho[i] * PER_KM2) / GRAM_PER_CM3, 4)} g/cm³, ε = ${short(this.#own.raw[i], 4)} c² and Yₑ = ${short(Y[i], 4)}`;
    return `cell ${i - offset - GHOSTS + 1}, at ${short(r[i] * psi[i] ** 2, 4)} km, has ${values}, but ${reason}`;
  }
}
