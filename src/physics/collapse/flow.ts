/** A spherical flow with its own gravity: its steps, its horizon, and the excision of its hole. */

import { distribute } from "../../numerics/allocation.js";
import type { Loop } from "../../numerics/compiler/index.js";
import { HEUN, stageLoops } from "../../numerics/runge-kutta.js";
import { type Steps, takeSteps } from "../../numerics/simulation.js";
import { arealRadiusSlope, curvatureRate, misnerSharpMass, outgoingExpansion } from "../evolution/excision.js";
import { interpolateHorizonMass } from "../evolution/measures.js";
import { Cells, CONSERVED, GHOSTS, type Layout, MARKS, TOTALS } from "./cells.js";
import { Fluxes } from "./fluxes.js";
import type { Closure, Matter } from "./matter/matter.js";
import { GAUGES, Metric } from "./metric.js";
import { Recovery } from "./recovery.js";
import { approach, firstState, settle } from "./settling.js";

/** Matter at an isotropic radius, with a guess for ψ there. u is Wv, and K the entropy. */
export type Profile = (r: number) => {
  readonly rho: number;
  readonly u: number;
  readonly K: number;
  readonly Y: number;
  readonly psi: number;
};

export interface Setup {
  readonly layout: Layout;
  readonly matter: Matter;
  /** Its density. */
  readonly atmosphere: number;
  readonly hasElectrons?: boolean;
  /** A stellar core, which has no cold surface. */
  readonly isCore?: boolean;
  /** Its cells are the means of a flow that is not spherical. */
  readonly isMean?: boolean;
}

/** What acts on the flow once in each step, between its last stage and the next evaluation. */
export interface Coupling {
  /** Before a step. It returns its fastest signal, in cells for each unit of time. */
  prepare(): number;
  /** It returns why it cannot take the step, if it cannot. */
  step(dt: number): string | undefined;
}

export const COURANT = 0.5;
export const NO_METRIC = "the constraints have no solution";
/** Within a cell, for its mean at the start. */
const SAMPLES = 64;
/** The longest step, in units of 1/√ρ at the centre and of the number of cells. Slow waves alone would allow steps too long for gravity. */
const FREE_FALL = { star: 0.8, core: 8 };

/** The cells of atmosphere that are moved beyond the last matter. In one stage, matter reaches no further than a reconstruction. */
const MARGIN = 8;

/** In ADM masses. A trapped sphere has an areal radius of at most 2. */
const LARGEST_HORIZON = 2.5;

export class Flow {
  readonly cells: Cells;
  readonly matter: Matter;
  readonly closure: Closure;
  readonly metric: Metric;
  readonly recovery: Recovery;
  readonly fluxes: Fluxes;
  /** The highest central density after any step, since this was last reset. */
  peakDensity = 0;
  readonly #atmosphere: number;
  readonly #freeFall: number;
  readonly #isCore: boolean;
  /** The reach that the matter needed after the last step. */
  #needed: number;
  readonly #dt: Float64Array;
  readonly #stages: readonly Loop[];

  constructor({ layout, matter, atmosphere, hasElectrons = false, isCore = false, isMean }: Setup) {
    const cells = new Cells(layout);
    this.cells = cells;
    this.matter = matter;
    this.closure = matter.closureOn(cells);
    this.metric = new Metric(cells, isMean);
    this.#atmosphere = atmosphere;
    this.#freeFall = isCore ? FREE_FALL.core : FREE_FALL.star;
    this.#isCore = isCore;
    this.#needed = cells.end;
    this.recovery = new Recovery(cells, this.closure, atmosphere, matter.hasComposition);
    this.fluxes = new Fluxes(cells, { hasElectrons, isCore });
    this.#dt = cells.work.array(1);
    this.#stages = stageLoops(cells.work, { state: cells.evolved, rate: cells.rate, dt: this.#dt }, HEUN, 1e-100);
    for (const name of ["psi6", "lapsePsi", "psiFace", "lapseFace"] as const) cells.fields[name].fill(1);
  }

  get time(): number {
    return this.cells.marks[MARKS.time];
  }

  /** All that its future depends on. */
  get saved(): Float64Array[] {
    return [this.cells.state];
  }

  /** From the start of a state. It returns how much of that was its own. */
  restore(state: Float64Array): number {
    return distribute(state, [this.cells.state]);
  }

  /** The rest mass of each cell is that of the profile, and its energy and ψ are made to agree with it. */
  fill(profile: Profile): string | undefined {
    const { fields, first, end, layout } = this.cells;
    const { D, u, K, Y, psi, face, r, isAdiabatic } = fields;
    for (let i = first; i < end + GHOSTS; i++) {
      let mass = 0;
      let volume = 0;
      for (let k = 0.5; k < SAMPLES; k++) {
        const place = face[i] + ((face[i + 1] - face[i]) * k) / SAMPLES;
        const own = profile(place);
        const weight = layout.isPlanar ? 1 : place * place;
        mass += weight * Math.max(own.rho, this.#atmosphere) * Math.sqrt(1 + own.u * own.u) * own.psi ** 6;
        volume += weight;
      }
      ({ u: u[i], K: K[i], Y: Y[i], psi: psi[i] } = profile(r[i]));
      D[i] = mass / volume;
    }
    const guess = this.cells.work.array(this.cells.length);
    const setState = firstState(this.cells, this.closure, { guess, ur: u, uφ: 0 });
    guess.set(psi);
    const unsettled = settle(() => {
      setState(first, end + GHOSTS);
      if (!layout.isPlanar && !this.metric.solveSpace()) return NO_METRIC;
      return approach(guess, psi, first, end);
    });
    if (unsettled) return unsettled;
    isAdiabatic.fill(0);
    return this.openAccounts();
  }

  /** Evaluates the first state, and counts from there on. */
  openAccounts(): string | undefined {
    const { totals } = this.cells;
    const fault = this.evaluate();
    totals[TOTALS.admMass] = this.metric.admMass;
    totals[TOTALS.added] = 0;
    totals[TOTALS.lostLeptons] = 0;
    return fault;
  }

  /** The change of Misner and Sharp's mass within a face, from the fluxes of energy and momentum through it. */
  massInflow(i: number, energy: number, momentum: number): number {
    const sphere = this.metric.sphereAt(i);
    const areal = sphere.r * sphere.psi ** 2;
    return -4 * Math.PI * (arealRadiusSlope(sphere) * energy + (sphere.C * momentum) / (2 * (areal * sphere.psi) ** 2));
  }

  /** Sets the reach from where there is matter. It includes the cells that have just lost theirs. A core fills its grid. */
  protected followMatter(hasMatter: Float64Array): void {
    if (this.#isCore) return;
    const { cells } = this;
    const before = this.#needed;
    let beyond = cells.reach;
    while (beyond > cells.first && hasMatter[beyond - 1] === 0) beyond--;
    this.#needed = Math.min(beyond + MARGIN, cells.end);
    cells.reach = Math.max(before, this.#needed);
  }

  /** Books what the atmosphere has just added, up to a cell. */
  protected countAtmosphere(end: number): void {
    const { cells, recovery } = this;
    const added = cells.integral(recovery.added, end);
    cells.totals[TOTALS.added] += added;
    if (added !== 0) cells.totals[TOTALS.lostLeptons] -= cells.integral(recovery.addedElectrons, end);
  }

  /** Finds the metric, the primitive fields and the fluxes. Within a step, the reach and all beyond it stay as they are. */
  protected solve(isWithinStep: boolean): string | undefined {
    const { cells, recovery } = this;
    const { first, isExcised, layout, marks } = cells;
    const filled = isWithinStep ? cells.reach : cells.end;
    recovery.configure(marks[MARKS.isQuiet] > 0, isExcised);
    recovery.fillAtmosphere(first, filled);
    this.countAtmosphere(filled);
    if (!isWithinStep) this.followMatter(recovery.hasMatter);
    if (!layout.isPlanar && !this.metric.solveSpace()) return NO_METRIC;
    const fault = recovery.recover(first, cells.reach);
    if (fault) return fault;
    if (!layout.isPlanar) this.metric.solveTime();
    this.fluxes.apply();
    return undefined;
  }

  protected takeStage(stage: number, dt: number): void {
    this.#dt[0] = dt;
    const { first, reach, length, rate } = this.cells;
    const cellsEnd = CONSERVED.length * length;
    const move = this.#stages[stage];
    for (let at = 0; at < cellsEnd; at += length) move(at + first, at + reach);
    move(cellsEnd, rate.length);
  }

  /** After the last evaluation of a step. */
  protected endStep(): void {}

  /** Finds all fields and rates from the state. It returns why it cannot, if it cannot. */
  evaluate(): string | undefined {
    this.cells.reach = this.#needed = this.cells.end;
    return this.#evaluate(false);
  }

  #evaluate(isWithinStep: boolean): string | undefined {
    const fault = this.solve(isWithinStep);
    const { first, reach, isExcised, fields, totalRates } = this.cells;
    if (fault) return fault;
    const { FD, FS, Ftau, FDY } = this.fluxes.faces;
    totalRates[TOTALS.swallowed] = -4 * Math.PI * FD[first];
    totalRates[TOTALS.escaped] = 4 * Math.PI * FD[reach];
    totalRates[TOTALS.admMass] = this.massInflow(reach, FD[reach] + Ftau[reach], FS[reach]);
    totalRates[TOTALS.lostLeptons] = 4 * Math.PI * (FDY[reach] - FDY[first]);
    totalRates[TOTALS.centralTime] = isExcised ? 0 : fields.lapseFace[first];
    totalRates[TOTALS.holeMass] = isExcised ? this.massInflow(first, FD[first] + Ftau[first], FS[first]) : 0;
    totalRates[TOTALS.C] = isExcised ? curvatureRate(this.metric.surfaceAt(first, FS[first])) : 0;
    return fields.lapseFace[first] > 0 ? undefined : "the lapse is no longer positive";
  }

  /** The fastest wave, in cells for each unit of time. */
  protected pace(): number {
    const { first, reach, fields } = this.cells;
    const { perWidth } = fields;
    const { speed } = this.fluxes.faces;
    let fastest = 0;
    for (let i = first; i <= reach; i++) if (speed[i] * perWidth[i] > fastest) fastest = speed[i] * perWidth[i];
    return fastest;
  }

  /** By Heun's method. It is one of the even steps that reach a time. */
  #step(until: number, coupling?: Coupling): string | undefined {
    const { first, marks, fields, layout } = this.cells;
    const ofGravity = layout.isPlanar
      ? 0
      : (COURANT * layout.count * Math.sqrt(fields.rho[first]) * fields.lapseFace[first]) / this.#freeFall;
    const fastest = Math.max(ofGravity, this.pace(), coupling?.prepare() ?? 0);
    const steps = Math.max(Math.ceil(((until - this.time) * fastest) / COURANT), 1);
    const dt = (until - this.time) / steps;
    marks[MARKS.time] = steps > 1 ? this.time + dt : until;
    marks[MARKS.steps]++;
    for (let stage = 0; stage < this.#stages.length; stage++) {
      this.takeStage(stage, dt);
      const isLast = stage === this.#stages.length - 1;
      const fault = (isLast && coupling?.step(dt)) || this.#evaluate(!isLast);
      if (fault) return fault;
    }
    this.endStep();
    if (!this.cells.isExcised) this.peakDensity = Math.max(this.peakDensity, fields.rho[first]);
    return undefined;
  }

  /** It returns why it cannot reach that time, if it cannot. */
  advance(until: number, coupling?: Coupling): string | undefined {
    return takeSteps(this.stepsTo(until, coupling));
  }

  /** The same, step by step. */
  *stepsTo(until: number, coupling?: Coupling): Steps<string | undefined> {
    while (this.time < until) {
      const fault = this.#step(until, coupling);
      if (fault) return fault;
      yield;
    }
    return undefined;
  }

  /** The index of the outermost trapped face, or 0. */
  trappedFace(): number {
    const { first, end } = this.cells;
    const { C, face, psiFace } = this.cells.fields;
    const largest = LARGEST_HORIZON * this.metric.admMass;
    for (let i = end - 1; i >= Math.max(first, GHOSTS + 1); i--)
      if (C[i] < 0 && face[i] * psiFace[i] ** 2 < largest && outgoingExpansion(this.metric.sphereAt(i)) < 0) return i;
    return 0;
  }

  /** Half the areal radius of the horizon, or 0. */
  horizonMass(): number {
    const trapped = this.trappedFace();
    const first = Math.max(this.cells.first, GHOSTS + 1);
    if (trapped === 0) return 0;
    const spheres = [0, 1, 2, 3].map((k) => this.metric.sphereAt(Math.max(trapped - 1, first) + k));
    return interpolateHorizonMass(
      spheres.map(outgoingExpansion),
      spheres.map(({ r, psi }) => r * psi * psi),
    );
  }

  /** Moves the excision surface out to a part of the horizon's coordinate radius, if nothing can leave through it there. */
  excise(part: number): boolean {
    const { first, isExcised, fields, totals, marks } = this.cells;
    const { face, lapseFace, shiftFace, psiFace, D, DY, volume, C } = fields;
    const gaugeAt = (i: number): number => lapseFace[i] / (shiftFace[i] * psiFace[i] ** 2);
    const trapped = this.trappedFace();
    let cut = trapped;
    while (
      cut > first &&
      !(
        face[cut] <= part * face[trapped] &&
        gaugeAt(cut) > 0 &&
        gaugeAt(cut) < GAUGES[1] &&
        outgoingExpansion(this.metric.sphereAt(cut)) < 0
      )
    )
      cut--;
    if (cut <= Math.max(first, 2 * GHOSTS)) return false;
    if (!isExcised) {
      marks[MARKS.massError] = this.massError();
      marks[MARKS.excisionTime] = this.time;
      totals[TOTALS.admMass] = this.metric.admMass;
    }
    for (let i = first; i < cut; i++) {
      totals[TOTALS.swallowed] += 4 * Math.PI * D[i] * volume[i];
      totals[TOTALS.lostLeptons] += 4 * Math.PI * DY[i] * volume[i];
    }
    totals[TOTALS.holeMass] +=
      misnerSharpMass(this.metric.sphereAt(cut)) - (isExcised ? misnerSharpMass(this.metric.sphereAt(first)) : 0);
    totals[TOTALS.C] = C[cut];
    marks[MARKS.first] = cut;
    for (const name of CONSERVED) for (const values of [fields[name], fields[`${name}_t`]]) values.fill(0, 0, cut);
    return true;
  }

  /** The mass that the metric has, less what the fluxes and the neutrinos account for. */
  massError(): number {
    const { first, isExcised, totals, marks } = this.cells;
    return isExcised
      ? marks[MARKS.massError] + misnerSharpMass(this.metric.sphereAt(first)) - totals[TOTALS.holeMass]
      : this.metric.admMass - totals[TOTALS.admMass];
  }

  /** The rest mass outside the horizon that is beyond the end of the given matter. */
  continuedMass(): number {
    const { cells, closure } = this;
    const { first, end, fields } = cells;
    if (!cells.active(fields.rho).some((_, k) => closure.isContinuedAt(first + k))) return 0;
    let mass = 0;
    for (let i = Math.max(first, this.trappedFace()); i < end; i++)
      if (closure.isContinuedAt(i)) mass += 4 * Math.PI * fields.D[i] * fields.volume[i];
    return mass;
  }

  /** All that there was at the start: on the grid, swallowed or gone, less what the atmosphere added. */
  baryonMass(): number {
    const { totals, fields } = this.cells;
    return this.cells.integral(fields.D) + totals[TOTALS.swallowed] + totals[TOTALS.escaped] - totals[TOTALS.added];
  }
}
