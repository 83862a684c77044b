/** Neutrinos in energy groups, which exchange energy, momentum and leptons with a spherical flow, and add to its gravity. */

import { InputError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { PER_KM2 } from "../../../core/units.js";
import type { Loop } from "../../../numerics/compiler/index.js";
import { dot } from "../../../numerics/dense.js";
import { largestOf } from "../../../numerics/finite-volume/conservation-law.js";
import { placesOf } from "../../../numerics/finite-volume/state.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { sumAll } from "../../../numerics/weights.js";
import { curvatureRate } from "../../evolution/excision.js";
import { MARKS, TOTALS } from "../cells.js";
import { COURANT, type Coupling, type Flow } from "../flow.js";
import { Medium } from "./medium.js";
import { eddington, LIGHT_COURANT, Moments, type Passage } from "./moments.js";
import { energyGroups, type Groups } from "./weak.js";

/** The steps for which the opacities are kept. Inelastic scattering is then applied for all of them. */
const REFRESH = 32;
/** km: where the luminosities are taken, as in most comparisons of codes. */
const OBSERVER = 500;
/** MeV: no sound step takes more from each baryon. */
const LARGEST_LOSS = 100;

/** Trapped neutrinos must move as the baryons do, so the velocity follows their flux in both stages, except in a shock. */
const VELOCITY = `
  mean = (u[-1] / W[-1] + u / W) / 2; weight = area * lapseFace * psiFace^4
  ofBaryons = (firstFlux + FD) / (weight * (rho[-1] * W[-1] + rho * W)) + shiftFace * psiFace^2 / lapseFace
  vFace = clamp(mean + clamp(ofBaryons - mean, -0.002, 0.002), -0.99, 0.99)`;

/** Light is slowed only where all groups are nearly isotropic, so that the equations stay hyperbolic. */
const PACE = "pace = (min(2 * beaming, 1) * lapseFace[1] / psiFace[1]^2 + abs(shiftFace)) * perWidth";

/** The entropy is that of the temperature after the step, roughly, which matters only to the coldest matter. */
const EXCHANGE = `
  DY = DY - leptons; lost = heating - potential * leptons; DK = DK - lost / (temperature + abs(lost) / D)
  tau += lorentz * (v * force - heating) / baryonMass; S += lorentz * psi^2 * (force - v * heating) / baryonMass`;

/** From Σ εN and Σ εNf to the moments in the frame of the fluid, and from those to the observer's. */
const GRAVITY = `
  v = vBefore; J = energy - v * flux; H = flux - v * energy
  K2 = eddington(H / (J + 1e-200)) * J; scale = 1 / (baryonMass * (1 - v^2)^1.5)
  radiationEnergy = scale * (J + 2 * v * H + v^2 * K2); radiationMomentum = scale * psi^2 * ((1 + v^2) * H + v * (J + K2))`;

/** Energies are in MeV as they arrive at infinity, and luminosities in units of c⁵/G. */
export interface Emission {
  readonly energies: Float64Array;
  /** For each species, dL/dε at those energies. */
  readonly spectra: readonly Float64Array[];
  readonly luminosities: readonly number[];
  /** The luminosities over the mean energies. */
  readonly rates: readonly number[];
}

/** Neutrinos that are transported through a flow. */
export interface Radiation extends Coupling {
  /** Of electron neutrinos, so far. */
  readonly peakLuminosity: number;
  /** All that its future depends on. */
  readonly saved: readonly Float64Array[];
  /** Makes what follows depend on the saved state alone. The flow must be evaluated after it. */
  begin(): void;
  emission(): Emission;
  /** The net electron neutrinos at a radial index, counted as D counts baryons. */
  leptonsAt(cell: number): number;
}

/** The time since the opacities were renewed and the steps until they are again; the luminosity of electron neutrinos then, and its peak. */
const KEPT = placesOf(["elapsed", "stepsLeft", "luminosity", "peak"]);

export class Transport implements Radiation {
  static readonly FAILURE = "its implicit exchange with the neutrinos fails";
  /** The state of the groups, its own few numbers, and the medium. */
  readonly parts: readonly Float64Array[];
  readonly moments: Moments;
  readonly #flow: Flow;
  readonly #groups: Groups;
  readonly #medium: Medium;
  readonly #loops: Readonly<Record<"pace" | "thermal" | "velocity" | "exchange" | "gravity", Loop>>;
  readonly #pace: Float64Array;
  readonly #marks = new Float64Array(Object.keys(KEPT).length);
  /** Of the baryons, at the start of a step. */
  readonly #firstFlux: Float64Array;

  constructor(flow: Flow, count: number) {
    const { cells, closure, matter, fluxes } = flow;
    if (!closure.microphysics)
      throw new InputError(
        "the transport of neutrinos needs hot matter with its nucleons and nuclei. Use a microscopic model such as sfho, or a table with its composition.",
        { parameter: "neutrinos" },
      );
    this.#flow = flow;
    this.#groups = energyGroups(count);
    this.moments = new Moments(cells, this.#groups, matter.baryonMass / PER_KM2);
    this.parts = [this.moments.state, this.#marks, this.moments.medium];
    this.#medium = new Medium(flow, closure.microphysics, this.moments, this.#groups);
    this.#pace = cells.work.array(cells.length);
    this.#firstFlux = cells.work.array(cells.length);
    const { vFace, vBefore, energy, flux, beaming, temperature, potential } = this.moments.fields;
    const { baryonMass } = matter;
    this.#loops = {
      pace: cells.loop(PACE, { beaming, pace: this.#pace }),
      thermal: closure.microphysics.thermalLoop(temperature, potential),
      velocity: cells.loop(VELOCITY, { vFace, FD: fluxes.faces.FD, firstFlux: this.#firstFlux }),
      exchange: cells.loop(EXCHANGE, { ...this.moments.fields, baryonMass }),
      gravity: cells.loop(GRAVITY, { vBefore, energy, flux, baryonMass, eddington }),
    };
  }

  /** Has the opacities renewed at the next step, for a transport with this second part. */
  static makeDue(marks: Float64Array): void {
    marks[KEPT.stepsLeft] = 0;
  }

  get isDue(): boolean {
    return this.#marks[KEPT.stepsLeft] === 0;
  }

  get luminosity(): number {
    return this.#marks[KEPT.luminosity];
  }

  get peakLuminosity(): number {
    return this.#marks[KEPT.peak];
  }

  get saved(): Float64Array[] {
    return this.parts.slice(0, 2);
  }

  begin(): void {
    const { first, end } = this.#flow.cells;
    this.#loops.gravity(first, end);
    Transport.makeDue(this.#marks);
  }

  prepare(): number {
    const { cells, fluxes } = this.#flow;
    this.#firstFlux.set(fluxes.faces.FD);
    this.#loops.pace(cells.first, cells.end);
    return (COURANT * largestOf(this.#pace, cells.first, cells.end)) / LIGHT_COURANT;
  }

  /** The fluxes of energy and of S_r through a face, as the flow counts its own. */
  #observed({ energy, momentum }: Passage, face: number): [number, number] {
    const v = this.moments.fields.vFace[face];
    const scale = 1 / (this.#flow.matter.baryonMass * Math.sqrt(1 - v * v));
    return [
      scale * (energy + v * momentum),
      scale * this.#flow.cells.fields.psiFace[face] ** 2 * (momentum + v * energy),
    ];
  }

  #account(dt: number): void {
    const flow = this.#flow;
    const { first, end, isExcised, totals, marks } = flow.cells;
    const { inner, outer } = this.moments;
    const lost = -dt * flow.massInflow(end, ...this.#observed(outer, end));
    totals[TOTALS.admMass] -= lost;
    marks[MARKS.radiated] += lost;
    totals[TOTALS.lostLeptons] += 4 * Math.PI * dt * (outer.leptons - inner.leptons);
    if (!isExcised) return;
    const [energy, momentum] = this.#observed(inner, first);
    totals[TOTALS.holeMass] += dt * flow.massInflow(first, energy, momentum);
    totals[TOTALS.C] +=
      dt * (curvatureRate(flow.metric.surfaceAt(first, momentum)) - curvatureRate(flow.metric.surfaceAt(first, 0)));
  }

  step(dt: number): string | undefined {
    const failed = this.exchange(dt);
    return failed > 0 ? this.#flow.recovery.describe(failed, Transport.FAILURE) : undefined;
  }

  /** One step. It returns the cell in which that failed, or 0. */
  exchange(dt: number): number {
    const { cells } = this.#flow;
    const { first, end, isExcised } = cells;
    const { vFace, heating, leptons, force } = this.moments.fields;
    const { D } = cells.fields;
    const marks = this.#marks;
    if (this.isDue) {
      this.#medium.refresh(marks[KEPT.elapsed]);
      marks[KEPT.elapsed] = 0;
      marks[KEPT.stepsLeft] = REFRESH;
      [marks[KEPT.luminosity]] = this.emission().luminosities;
      marks[KEPT.peak] = Math.max(marks[KEPT.peak], marks[KEPT.luminosity]);
    }
    marks[KEPT.stepsLeft]--;
    this.#marks[KEPT.elapsed] += dt;
    this.#loops.thermal(first, end);
    this.#loops.velocity(first + 1, end);
    vFace[first] = isExcised ? vFace[first + 1] : 0;
    vFace[end] = vFace[end - 1];
    this.moments.step(dt);
    for (let i = first; i < end; i++)
      if (!(heating[i] < D[i] * LARGEST_LOSS && Number.isFinite(leptons[i] + force[i]))) return i;
    this.#loops.exchange(first, end);
    this.#loops.gravity(first, end);
    this.#account(dt);
    return 0;
  }

  /** What passes the observer. So far out, the neutrinos are taken to move along the radius. */
  emission(): Emission {
    const { cells, matter } = this.#flow;
    const { r, psi, lapsePsi } = cells.fields;
    const i = clamp(indexBelow(r, OBSERVER), cells.first, cells.end - 3);
    const lapse = lapsePsi[i] / psi[i];
    const v = this.moments.fields.vBefore[i];
    const shift = lapse * Math.sqrt((1 + v) / (1 - v));
    const energies = this.#groups.energies.map((energy) => shift * energy);
    const counts = this.moments.bySpecies.map((groups) =>
      Float64Array.from(
        groups,
        ({ N, f }) => (4 * Math.PI * (r[i] / psi[i]) ** 2 * lapse * N[i] * Math.max(f[i], 0)) / matter.baryonMass,
      ),
    );
    const luminosities = counts.map((count) => dot(count, energies));
    return {
      energies,
      spectra: counts.map((count) => count.map((each, g) => (each * energies[g]) / (shift * this.#groups.widths[g]))),
      luminosities,
      rates: counts.map(sumAll),
    };
  }

  leptonsAt(i: number): number {
    return this.moments.groups.reduce((sum, { leptons, N }) => sum + leptons * N[i], 0);
  }
}
