/** A flow from its start to its end: what is done between its steps, and what is recorded. */

import type { Threads } from "../../core/batch.js";
import type { Remarks } from "../../core/diagnostics.js";
import { InputError } from "../../core/errors.js";
import { short } from "../../core/text.js";
import { ERG_PER_SECOND, LIGHT_KM_PER_SECOND, SOLAR_MASS_KM } from "../../core/units.js";
import { concatenate, distribute } from "../../numerics/allocation.js";
import { maxAbs } from "../../numerics/dense.js";
import type { Angles } from "../../numerics/finite-volume/harmonics.js";
import { type History, prefixed, type Simulation, type Steps, under } from "../../numerics/simulation.js";
import { LUMINOSITIES, MARKS, rayLength, TOTALS } from "./cells.js";
import { Flow, type Profile, type Setup } from "./flow.js";
import { inCgs, inSolarMasses } from "./matter/matter.js";
import { innerCoreMass, KM_PER_MS, SHELLS, shellRadii, shockRadius, snapshot } from "./measures.js";
import { deleptonise, leak } from "./neutrinos/leakage.js";
import { type Radiation, Transport } from "./neutrinos/transport.js";
import { fillSpace, type MeridionalProfile, type Ripple } from "./spatial/fill.js";
import { SpatialFlow } from "./spatial/flow.js";
import { CM_PER_KM, shockRadii, spatialSeries, spatialSnapshot } from "./spatial/measures.js";
import { leakAlongRays } from "./spatial/rays.js";
import { RayTransport, rayRoom, TRAPPED } from "./spatial/transport.js";

export interface Space {
  readonly angles: Angles;
  readonly profile: MeridionalProfile;
  readonly ripple: Ripple;
  readonly threads?: Threads | undefined;
}

export interface Plan extends Setup {
  readonly profile: Profile;
  /** ms */
  readonly duration: number;
  readonly samples: number;
  readonly snapshotCount: number;
  readonly excisionRadius: number;
  readonly excisionDelay: number;
  readonly isCore: boolean;
  readonly neutrinos: "transport" | "leakage" | "none";
  /** Of the energies of the transport. */
  readonly groups?: number;
  /** In two or three dimensions, where its profile takes the place of the spherical one. */
  readonly space?: Space | undefined;
}

type Columns = Readonly<Record<string, Float64Array>>;

/** Times are in ms, masses in M☉, radii are areal in km, densities in g/cm³, and luminosities in erg/s. Rest masses count a baryon with the atomic mass unit. */
export interface Collapse extends Remarks {
  /** How they were treated. */
  readonly neutrinos: Plan["neutrinos"];
  /** At the start. */
  readonly admMass: number;
  readonly baryonMass: number;
  /** At the end, or null. */
  readonly horizonMass: number | null;
  /** J/M² of that horizon. */
  readonly horizonSpin: number | null;
  readonly horizonTime: number | null;
  readonly excisionTime: number | null;
  readonly bounceTime: number | null;
  /** The highest central density of any step before the excision. */
  readonly peakDensity: number;
  /** The largest errors in the accounts of the ADM mass and of the baryons, as parts of them. */
  readonly massDrift: number;
  readonly baryonDrift: number;
  /** The same for the leptons, or null without neutrinos. */
  readonly leptonDrift: number | null;
  /** In one dimension these three are null: J at the start in GM☉²/c; the largest error in its account, over J or without rotation over M²; and the largest strain times the distance, in cm. */
  readonly angularMomentum: number | null;
  readonly angularMomentumDrift: number | null;
  readonly waveAmplitude: number | null;
  /** What the neutrinos took. */
  readonly radiatedMass: number;
  /** Of electron neutrinos, or null without them. */
  readonly peakLuminosity: number | null;
  /** When the shock of a hot core forms: the rest mass within it, and the leptons per baryon at the centre. Or else null. */
  readonly innerCoreMass: number | null;
  readonly trappedLeptonFraction: number | null;
  /** The density at which the given matter ends, if the flow passed it. Above, the sound speed is constant and causal. */
  readonly continuedAbove: number | null;
  /** The most rest mass of that continued matter that was ever outside the apparent horizon. */
  readonly continuedMass: number;
  /** Along the radius, and the steps in time. */
  readonly cells: number;
  readonly steps: number;
  /** A radius or a mass that does not exist is 0. */
  readonly series: Columns;
  /** The radii of shells that hold even parts of the baryons: a row for each time of the series. */
  readonly shells: readonly Float64Array[];
  /** A row for each cell and time. */
  readonly snapshots: Columns;
  /** With transport, a row for each energy in MeV and each time of the snapshots. The spectra are in erg/s MeV. */
  readonly spectra: Columns;
  /** If the run ended early: when and why. */
  readonly stop: string | undefined;
}

/** g/cm³: the core is taken to bounce when its centre reaches this. */
const NUCLEAR = 2e14;
/**
 * The flow is looked at by a clock of its own, so that no time or peak depends on the samples. These are the km of time
 * between two looks when a horizon or a shock is near, and between two leaks or any other two looks.
 */
const WATCH = 0.75;
const LEAK = 11 * WATCH;
/** A horizon is near where the central lapse is below this. */
const LOW_LAPSE = 0.5;
/** Until its mean speed first passes this, a star keeps its entropy. Truncation would otherwise heat its surface, and detune it. */
const QUIET = 0.015;
/** The names of the species in the keys of results. */
const SPECIES_KEYS = ["electron", "antielectron", "heavy"];
/** For so many km of time after the bounce, the shock is looked for as often as a horizon. */
const SHOCK_SEARCH = 600;
/** A species that is fainter than this part of the peak so far gets no mean energy, since a few stragglers would set it. */
const FAINTEST = 1e-3;

const NO_PEAKS = { continuedMass: 0, massError: 0, luminosity: 0 };

/** A flow, and the neutrinos that its plan asks for. */
interface Parts {
  readonly flow: Flow;
  readonly transport?: Radiation | undefined;
  readonly leak?: ((interval: number, hasBounced: boolean) => void) | undefined;
  readonly fault: string | undefined;
}

function startSphere(plan: Plan): Parts {
  const flow = new Flow(plan);
  const transport = plan.neutrinos === "transport" ? new Transport(flow, plan.groups as number) : undefined;
  const leaks: Parts["leak"] = (interval, hasBounced) => (hasBounced ? leak : deleptonise)(flow, interval);
  flow.cells.marks[MARKS.isQuiet] = Number(!plan.isCore);
  return { flow, transport, leak: plan.neutrinos === "leakage" ? leaks : undefined, fault: flow.fill(plan.profile) };
}

/** A helping thread does not return from it. */
function startSpace(plan: Plan, { angles, profile, ripple, threads }: Space): Parts {
  const { neutrinos, groups = 0, layout } = plan;
  const room = angles.polar * angles.azimuthal * rayRoom(rayLength(layout.count), groups);
  const radiation = neutrinos === "transport" ? { trapped: TRAPPED, room } : undefined;
  const flow = new SpatialFlow({ ...plan, angles, threads, radiation });
  const transport = radiation && new RayTransport(flow, plan, groups);
  const leaks = neutrinos === "leakage" ? leakAlongRays(flow, plan) : undefined;
  flow.grid.team.serve();
  transport?.fill();
  flow.cells.marks[MARKS.isQuiet] = Number(!plan.isCore);
  return { flow, transport, leak: leaks, fault: fillSpace(flow, plan.atmosphere, profile, ripple) };
}

export class Collapser implements Simulation {
  readonly samples: number;
  readonly #plan: Plan;
  readonly #flow: Flow;
  /** The same, if it is not spherical. */
  readonly #space: SpatialFlow | undefined;
  readonly #start: Readonly<Record<"mass" | "baryons" | "leptons" | "angularMomentum", number>>;
  readonly #transport: Parts["transport"];
  readonly #leak: Parts["leak"];
  /** Of a hot core, once its shock has formed: the mass of the inner core, and its lepton fraction. */
  readonly #innerCore: Float64Array;
  /** Since the last sample: the most continued matter outside the horizon, the largest error of the mass, and the brightest leak. */
  #peaks = NO_PEAKS;

  constructor(plan: Plan) {
    const { flow, transport, leak: leaks, fault } = plan.space ? startSpace(plan, plan.space) : startSphere(plan);
    if (fault) throw new InputError(`the run cannot start, because ${fault}.`);
    this.#plan = plan;
    this.#flow = flow;
    this.#space = flow instanceof SpatialFlow ? flow : undefined;
    this.#transport = transport;
    this.#leak = leaks;
    this.#innerCore = new Float64Array(plan.isCore && plan.matter.hasComposition ? 2 : 0);
    this.samples = plan.samples + 1;
    this.#start = {
      mass: flow.metric.admMass,
      baryons: flow.baryonMass(),
      leptons: this.#leptons(),
      angularMomentum: this.#space?.angularMomentum() ?? 0,
    };
  }

  /** Whether the matter goes on above its own end. */
  get #isContinued(): boolean {
    return this.#plan.matter.continuedAbove !== undefined;
  }

  /** What a state holds after the flow. */
  get #saved(): Float64Array[] {
    return [this.#innerCore, ...(this.#transport?.saved ?? [])];
  }

  save(earlier?: Float64Array): Float64Array {
    return concatenate([...this.#flow.saved, ...this.#saved], earlier);
  }

  restore(state: Float64Array): void {
    distribute(state.subarray(this.#flow.restore(state)), this.#saved);
  }

  /** The leptons of a cell, counted as D counts baryons. */
  #leptonsAt(i: number): number {
    return this.#flow.cells.fields.DY[i] + (this.#transport?.leptonsAt(i) ?? 0);
  }

  /** All that there were at the start. */
  #leptons(): number {
    const { cells } = this.#flow;
    this.#space?.average("records");
    return cells.integral(cells.fields.DY.map((_, i) => this.#leptonsAt(i))) + cells.totals[TOTALS.lostLeptons];
  }

  get #awaitsShock(): boolean {
    const { time, cells } = this.#flow;
    const bounce = cells.marks[MARKS.bounceTime];
    return this.#innerCore[0] === 0 && bounce > 0 && time < bounce + SHOCK_SEARCH;
  }

  #notePeak(key: keyof typeof NO_PEAKS, value: number): void {
    this.#peaks = { ...this.#peaks, [key]: Math.max(this.#peaks[key], Math.abs(value)) };
  }

  /** It returns whether it changed the state. */
  #watch(): boolean {
    const flow = this.#flow;
    const { excisionRadius, excisionDelay, isCore } = this.#plan;
    const { marks, fields, first } = flow.cells;
    if (marks[MARKS.isQuiet] > 0 && Math.abs(flow.cells.integral(fields.S)) > QUIET * this.#start.baryons)
      marks[MARKS.isQuiet] = 0;
    if (isCore && marks[MARKS.bounceTime] === 0 && inCgs(flow.matter, fields.rho[first]) > NUCLEAR)
      marks[MARKS.bounceTime] = flow.time;
    if (this.#awaitsShock) this.#innerCore.set([innerCoreMass(flow), this.#leptonsAt(first) / fields.D[first]]);
    if (this.#isContinued) this.#notePeak("continuedMass", flow.continuedMass());
    this.#notePeak("massError", flow.massError());
    if (!flow.cells.isExcised && (fields.lapseFace[first] > 0.3 || flow.trappedFace() === 0)) return false;
    marks[MARKS.horizonTime] ||= flow.time;
    if (flow.time < marks[MARKS.horizonTime] + excisionDelay * KM_PER_MS || !flow.excise(excisionRadius)) return false;
    for (let i = first; i < flow.cells.first; i++)
      flow.cells.totals[TOTALS.lostLeptons] += 4 * Math.PI * fields.volume[i] * (this.#transport?.leptonsAt(i) ?? 0);
    return true;
  }

  /** The time of the next look. */
  #nextLook(): number {
    const { time, cells } = this.#flow;
    const isNear = !cells.isExcised && cells.fields.lapseFace[cells.first] < LOW_LAPSE;
    const interval = isNear || this.#awaitsShock ? WATCH : LEAK;
    return interval * (Math.floor(time / interval) + 1);
  }

  #look(): string | undefined {
    return this.#watch() ? this.#flow.evaluate() : undefined;
  }

  /** Lets out the neutrinos of an interval of time, if they leak. */
  #leakFor(interval: number): string | undefined {
    if (!this.#leak) return undefined;
    const { marks } = this.#flow.cells;
    this.#leak(interval, marks[MARKS.bounceTime] > 0);
    this.#notePeak("luminosity", marks[MARKS.electronLuminosity]);
    return this.#flow.evaluate();
  }

  *#advance(until: number): Steps<string | undefined> {
    const flow = this.#flow;
    this.#transport?.begin();
    let fault = flow.evaluate();
    // The electrons that the core has beyond the fit at its start were to be captured long before, and make no flash.
    if (flow.time === 0) fault ??= this.#leakFor(Number.POSITIVE_INFINITY);
    while (!fault && flow.time < until) {
      const next = this.#nextLook();
      fault = yield* flow.stepsTo(Math.min(next, until), this.#transport);
      if (next > until) break;
      fault ??= this.#look();
      if (next % LEAK === 0) fault ??= this.#leakFor(LEAK);
    }
    return fault;
  }

  *advance(sample: number): Steps<string | undefined> {
    const { duration, samples } = this.#plan;
    this.#peaks = NO_PEAKS;
    this.#flow.peakDensity = 0;
    let fault = yield* this.#advance((duration * KM_PER_MS * sample) / samples);
    if (sample === samples) fault ??= this.#look();
    return fault && `The run stopped at ${short(this.#flow.time / KM_PER_MS, 6)} ms, because ${fault}.`;
  }

  #snapshot(): Record<string, Float64Array> {
    const { Y, K, D } = this.#flow.cells.fields;
    if (this.#space) return spatialSnapshot(this.#space, Boolean(this.#plan.hasElectrons));
    return snapshot(this.#flow, {
      ...(this.#plan.hasElectrons && { electronFraction: (i) => Y[i] }),
      ...(this.#plan.matter.hasComposition && { entropy: (i) => K[i] }),
      ...(this.#transport && { leptonFraction: (i) => this.#leptonsAt(i) / D[i] }),
    });
  }

  record(sample: number): Record<string, number | ArrayLike<number>> {
    const flow = this.#flow;
    const { snapshotCount, samples, isCore, neutrinos, atmosphere, matter } = this.#plan;
    const { first, end, isExcised, fields, totals, marks } = flow.cells;
    const space = this.#space;
    const { mass, angularMomentum } = this.#start;
    // The least density ahead of a shock.
    const shocked = marks[MARKS.bounceTime] > 0 ? 100 * atmosphere : Number.POSITIVE_INFINITY;
    const isSnapshot = (sample * snapshotCount) % samples < snapshotCount;
    const horizon = space?.horizon();
    const emission = this.#transport?.emission();
    const bySpecies = <T>(suffix: string, values: readonly T[]): Record<string, T> =>
      Object.fromEntries(values.map((value, k) => [SPECIES_KEYS[k] + suffix, value]));
    const luminosities = emission?.luminosities ?? LUMINOSITIES.map((name) => marks[MARKS[name]]);
    const faintest = FAINTEST * (this.#transport?.peakLuminosity ?? 0);
    const spectra = emission && {
      time: emission.energies.map(() => flow.time / KM_PER_MS),
      energy: emission.energies,
      ...bySpecies(
        "Spectrum",
        emission.spectra.map((spectrum) => spectrum.map((each) => each * ERG_PER_SECOND)),
      ),
    };
    const series = {
      time: flow.time / KM_PER_MS,
      centralDensity: isExcised ? 0 : inCgs(matter, fields.rho[first]),
      centralLapse: isExcised ? 0 : fields.lapseFace[first],
      centralTime: totals[TOTALS.centralTime] / KM_PER_MS,
      admMass: flow.metric.admMass / SOLAR_MASS_KM,
      horizonMass: (space ? (horizon?.mass ?? 0) : flow.horizonMass()) / SOLAR_MASS_KM,
      ...(isCore && (space ? shockRadii(space, shocked) : { shockRadius: shockRadius(fields, first, end, shocked) })),
      accretionRate: inSolarMasses(matter, flow.cells.totalRates[TOTALS.swallowed]) * LIGHT_KM_PER_SECOND + 0,
      massError: flow.massError() / this.#start.mass,
      baryonError: flow.baryonMass() / this.#start.baryons - 1,
      ...(neutrinos !== "none" && {
        ...bySpecies(
          "Luminosity",
          luminosities.map((each) => each * ERG_PER_SECOND),
        ),
        ...bySpecies(
          "MeanEnergy",
          emission?.rates.map((rate, k) => (luminosities[k] > faintest && faintest > 0 ? luminosities[k] / rate : 0)) ??
            [],
        ),
        leptonError: this.#leptons() / this.#start.leptons - 1,
      }),
      ...(space && {
        ...spatialSeries(space, horizon),
        angularMomentumError: (space.angularMomentum() - angularMomentum) / (angularMomentum || mass * mass),
      }),
    };
    return {
      ...prefixed("series.", series),
      shells: shellRadii(flow, this.#start.baryons),
      continuedMass: inSolarMasses(matter, this.#peaks.continuedMass),
      peakDensity: inCgs(matter, flow.peakDensity),
      massDrift: this.#peaks.massError / mass,
      peakLuminosity: this.#peaks.luminosity * ERG_PER_SECOND,
      ...(isSnapshot && { ...prefixed("snapshot.", this.#snapshot()), ...prefixed("spectrum.", spectra ?? {}) }),
    };
  }

  outcome({ records, state, stop }: History): Omit<Collapse, keyof Remarks> {
    this.restore(state);
    const series = under(records, "series.");
    const { marks } = this.#flow.cells;
    const space = this.#space;
    const timeOf = (mark: number): number | null => marks[mark] / KM_PER_MS || null;
    const { matter, neutrinos } = this.#plan;
    const largest = (...columns: readonly (Float64Array | undefined)[]): number =>
      maxAbs(columns.map((column) => maxAbs(column ?? [])));
    const continuedMass = largest(records.continuedMass);
    const peakOfTransport = (this.#transport?.peakLuminosity ?? 0) * ERG_PER_SECOND;
    return {
      neutrinos,
      admMass: series.admMass[0],
      baryonMass: inSolarMasses(matter, this.#start.baryons),
      horizonMass: series.horizonMass.at(-1) || null,
      horizonSpin: series.horizonMass.at(-1) ? (series.horizonSpin?.at(-1) ?? 0) : null,
      horizonTime: timeOf(MARKS.horizonTime),
      excisionTime: timeOf(MARKS.excisionTime),
      bounceTime: timeOf(MARKS.bounceTime),
      peakDensity: largest(series.centralDensity, records.peakDensity),
      massDrift: largest(series.massError, records.massDrift),
      baryonDrift: maxAbs(series.baryonError),
      leptonDrift: series.leptonError ? maxAbs(series.leptonError) : null,
      angularMomentum: space ? this.#start.angularMomentum / SOLAR_MASS_KM ** 2 : null,
      angularMomentumDrift: space ? maxAbs(series.angularMomentumError) : null,
      waveAmplitude: space ? CM_PER_KM * space.waves.amplitude : null,
      radiatedMass: marks[MARKS.radiated] / SOLAR_MASS_KM,
      peakLuminosity: series.electronLuminosity
        ? Math.max(largest(series.electronLuminosity, records.peakLuminosity), peakOfTransport)
        : null,
      innerCoreMass: inSolarMasses(matter, this.#innerCore[0]) || null,
      trappedLeptonFraction: this.#innerCore[0] > 0 ? this.#innerCore[1] : null,
      continuedAbove: continuedMass > 0 ? inCgs(matter, matter.continuedAbove as number) : null,
      continuedMass,
      cells: this.#plan.layout.count,
      steps: marks[MARKS.steps],
      series,
      shells: Array.from(series.time, (_, i) => records.shells.subarray(i * SHELLS, (i + 1) * SHELLS)),
      snapshots: under(records, "snapshot."),
      spectra: under(records, "spectrum."),
      stop,
    };
  }
}
