/** A rotating star is kicked, and followed in time. */

import type { Computation } from "../../../core/batch.js";
import { joinRemarks, type Remarks } from "../../../core/diagnostics.js";
import { InputError } from "../../../core/errors.js";
import { short } from "../../../core/text.js";
import { KILOPARSEC_KM, LIGHT_KM_PER_SECOND } from "../../../core/units.js";
import { formula } from "../../../numerics/compiler/index.js";
import { maxAbs } from "../../../numerics/dense.js";
import { type History, inStretches, type Simulation, type Steps, simulate } from "../../../numerics/simulation.js";
import { Sequence, valuesOf } from "../../../numerics/spectral/ball/sequence.js";
import type { Eos } from "../../eos/eos.js";
import type { RotatingOptions } from "../../rotating/request.js";
import { oneStar } from "../../rotating/sequence.js";
import { type RotatingStar, rotatingStar, solveRotatingStar } from "../../rotating/star.js";
import { solveModes } from "../linear/modes.js";
import { Measure } from "./measure.js";
import { frequenciesIn, modesIn, type NamedMode, type Sampling } from "./naming.js";
import { check, OSCILLATION_OPTIONS, type OscillationOptions } from "./request.js";
import { type FitErrors, type FitShifts, fitShifts, smoothMatter } from "./smooth.js";
import { type Layout, MovingStar } from "./star.js";
import { Stepper } from "./stepper.js";

export interface Oscillation extends Remarks {
  /** In equilibrium, of the smooth matter. */
  readonly star: RotatingStar;
  readonly modes: readonly NamedMode[];
  /**
   * `time` in ms and the strains `plus` and `cross`. The others are relative changes: `centralEnthalpy`, `baryonMass`, and the
   * harmonics `surface00`, `surface20`, `surface22Cos` and `surface22Sin` of the radius, and `moment00` to `moment22Sin` of ∫ρr².
   */
  readonly series: Readonly<Record<string, Float64Array>>;
  /** The largest relative change of the baryon mass. */
  readonly massDrift: number;
  /** The top quarter of the degrees in the change of the enthalpy, as a part of all of it. */
  readonly roughness: number;
  /** Undefined for a polytrope, which needs no fit. */
  readonly fitErrors: FitErrors | undefined;
  /** If the run ended early: when and why. */
  readonly stop: string | undefined;
  readonly resolution: number;
  readonly steps: number;
}

/** In a period of H1. */
const SAMPLES = 6;
const FEWEST_STEPS = 18;
const FEWEST_SAMPLES = 120;
/**
 * The error of the grid comes from a second run, with this many degrees fewer, over at most so many samples. Frequencies
 * converge at least at this order in the degree, by which the difference is scaled.
 */
const COMPARISON = { fewerDegrees: 4, samples: 300, order: 1.5 };
const LARGE = { fit: 0.02, roughness: 0.03, drift: 1e-5 };

function chooseLayout(
  { axisRatio }: RotatingStar,
  { resolution, cowling = false, azimuthal, spherical }: OscillationOptions,
): Layout {
  const flattening = Math.max(1 - axisRatio - 1e-9, 0);
  const degree = resolution ?? 16 + 2 * Math.round(20 * flattening);
  const polar = spherical ? 1 : Math.min(degree / 2 + 2, Math.ceil(degree * (0.25 + 1.5 * flattening)));
  return { degree, polar, azimuthal: azimuthal ? 6 : 2, isFrozen: cowling };
}

/** A squeeze that is gone at the surface, and tides of m = 0 and 2. They change neither the mass nor, at first order, the metric. */
function kick(star: MovingStar, speed: number, { polar, azimuthal }: Layout): void {
  const { ball, change } = star;
  const { psi, surface } = star.equilibrium.fields;
  const zonal = polar > 1 ? 0.2 : 0;
  const sectoral = azimuthal > 2 ? 0.3 : 0;
  const squeeze = ball.onEveryRay(ball.nodes.map((x) => 1 - x * x));
  const size = formula`${speed} * ${psi}^4 * ${ball.radius} / ${maxAbs(valuesOf(surface))}`;
  const tides = [zonal + sectoral, zonal - sectoral, -2 * zonal];
  const steps = new Sequence(star.work);
  steps.assign(
    change.U,
    tides.map((tide, i) => formula`${size} * ${ball.frame.outwards[i]} * (${tide} + ${squeeze})`),
  );
  star.filter(steps, change);
  star.state.fill(0);
  star.place();
  steps.run();
}

/** What a run is made from, whatever its grid. */
interface Kick {
  readonly eos: Eos;
  readonly star: RotatingStar;
  readonly options: OscillationOptions;
  /** Hz: H1 of the star at rest. */
  readonly overtone: number;
  /** Seconds between samples. */
  readonly interval: number;
}

/** The motion of a star on one grid. */
class Ringing implements Simulation {
  readonly samples: number;
  readonly layout: Layout;
  readonly sampling: Sampling;
  readonly stepper: Stepper;
  readonly #measure: Measure;
  readonly #state: Float64Array;

  constructor({ eos, star, options, overtone, interval }: Kick, samples: number, resolution = options.resolution) {
    const { amplitude = OSCILLATION_OPTIONS.amplitude.default, spherical = false } = options;
    const { inclination = OSCILLATION_OPTIONS.inclination.default, distance = OSCILLATION_OPTIONS.distance.default } =
      options;
    this.samples = samples;
    this.layout = chooseLayout(star, { ...options, resolution });
    const moving = new MovingStar(eos, star, this.layout);
    this.#measure = new Measure(moving, (inclination * Math.PI) / 180, distance * KILOPARSEC_KM);
    this.#state = moving.state;
    this.stepper = new Stepper(
      moving,
      interval * LIGHT_KM_PER_SECOND,
      LIGHT_KM_PER_SECOND / (FEWEST_STEPS * Math.abs(overtone)),
    );
    kick(moving, amplitude * Math.sqrt(eos.soundSpeedSquared(star.centralEnthalpy)), this.layout);
    this.sampling = {
      interval,
      step: interval / this.stepper.stepsPerSample,
      overtone,
      isSpherical: spherical,
      isAxisymmetric: !options.azimuthal,
    };
  }

  save(): Float64Array {
    return this.#state.slice();
  }

  restore(state: Float64Array): void {
    this.#state.set(state);
  }

  *advance(sample: number): Steps<string | undefined> {
    const fault = yield* this.stepper.advance();
    return fault && `The run stopped at ${short(1e3 * sample * this.sampling.interval, 4)} ms, because ${fault}.`;
  }

  record(sample: number): Record<string, number> {
    return { time: 1e3 * sample * this.sampling.interval, ...this.#measure.series() };
  }
}

class Oscillator {
  readonly simulation: Ringing;
  readonly choice: RotatingOptions;
  /** Of the matter as it was given, before its smooth fit. */
  readonly #remarks: Remarks;
  readonly #kick: Kick;
  readonly #fitErrors: FitErrors | undefined;
  readonly #fitShifts: FitShifts | undefined;

  constructor(given: Eos, options: OscillationOptions) {
    check(options);
    const { duration = OSCILLATION_OPTIONS.duration.default, spherical = false } = options;
    const { star: choice, notes } = oneStar(options);
    const chosen = rotatingStar(given, { ...choice, formulation: "xcfc" });
    const { frequency } = chosen;
    if (frequency > 0.98 * (chosen.orbitalFrequency ?? 0) && frequency > 0)
      throw new InputError(
        "the star is at mass shedding, where its equator has an edge that the grid cannot follow. Spin it more slowly.",
      );
    if (spherical && frequency > 0)
      throw new InputError("a spherical star cannot spin. Leave out one of the two.", { parameter: "spherical" });
    const smooth = smoothMatter(given, chosen.centralEnthalpy);
    const { eos, centralEnthalpy, errors } = smooth;
    const star = errors ? solveRotatingStar(eos, { centralEnthalpy, frequency, formulation: "xcfc" }) : chosen;
    const overtone = solveModes(eos, centralEnthalpy, { overtones: 1, degree: 0, tolerance: 1e-3 })[
      options.cowling ? "cowling" : "radial"
    ][1];
    const samples = 1 + Math.max(Math.ceil(1e-3 * duration * SAMPLES * Math.abs(overtone)), FEWEST_SAMPLES);
    this.#fitErrors = errors;
    this.#fitShifts = errors && fitShifts(given, chosen.centralEnthalpy, smooth, options.cowling ?? false);
    this.#kick = { eos, star, options, overtone, interval: (1e-3 * duration) / (samples - 1) };
    this.simulation = new Ringing(this.#kick, samples);
    this.choice = choice;
    this.#remarks = joinRemarks(chosen, { notes });
  }

  /** The modes in the records, with the errors of the grid and of the fit added to theirs. */
  #modes(records: History["records"]): NamedMode[] {
    const { layout, sampling } = this.simulation;
    const modes = modesIn(records, sampling);
    if (modes.length === 0) return [];
    const samples = Math.min(records.time.length, COMPARISON.samples);
    const coarser = layout.degree - COMPARISON.fewerDegrees;
    const degree =
      coarser >= OSCILLATION_OPTIONS.resolution.minimum ? coarser : layout.degree + COMPARISON.fewerDegrees;
    const other = new Ringing(this.#kick, samples, degree);
    const theirs = frequenciesIn(simulate(other, { signal: this.#kick.options.signal }).records, other.sampling);
    const scale = Math.max(1 / Math.abs((layout.degree / degree) ** COMPARISON.order - 1), 1);
    // A mode that the other run does not show is known no better than from a Fourier transform.
    const unresolved = 1 / (samples * sampling.interval);
    const changeOf = (mode: NamedMode | undefined): number => {
      const twin = mode && theirs.get(mode.name);
      return mode && twin !== undefined ? scale * Math.abs(twin - mode.frequency) : unresolved;
    };
    const fundamental = modes.find(({ name }) => name === "F");
    return modes.map((mode) => {
      // Two grids may agree on the overtone by chance, but it is no better resolved than the fundamental.
      const ofGrid = Math.max(changeOf(mode), mode.name === "H1" && fundamental ? changeOf(fundamental) : 0);
      const ofFit = this.#fitShifts?.[mode.name === "F" || mode.name === "H1" ? mode.name : "f"] ?? 0;
      return { ...mode, error: mode.error + ofGrid + ofFit };
    });
  }

  outcome({ records, state, stop }: History): Oscillation {
    const { star, options } = this.#kick;
    const { layout, sampling, stepper } = this.simulation;
    const { baryonMass } = records;
    const fitErrors = this.#fitErrors;
    const isKicked = options.amplitude !== 0;
    const modes = isKicked ? this.#modes(records) : [];
    const massDrift = maxAbs(baryonMass.map((change) => change - baryonMass[0]));
    const roughness = stepper.roughness(state);
    const wanted = sampling.isSpherical ? 2 : sampling.isAxisymmetric ? 3 : 5;
    const fitError = fitErrors ? maxAbs([fitErrors.mass, fitErrors.F, fitErrors.f]) : 0;
    const warnings = [
      stop && `${stop} What came before is kept. If the star is stable, try a smaller amplitude or another resolution.`,
      fitError > LARGE.fit &&
        `The smooth fit changes the mass or a fundamental frequency by ${short(100 * fitError, 2)} %.`,
      !stop &&
        roughness > LARGE.roughness &&
        "The grid hardly resolves the motion. Compare with a higher resolution or a smaller amplitude.",
      !stop && massDrift > LARGE.drift && `The baryon mass drifted by ${short(massDrift, 2)} of itself.`,
      isKicked && modes.length < wanted && "Some modes were not heard. A longer run may show them.",
    ].filter((warning) => typeof warning === "string");
    const steps = (baryonMass.length - 1) * stepper.stepsPerSample;
    return {
      star,
      modes,
      series: records,
      massDrift,
      roughness,
      fitErrors,
      stop,
      resolution: layout.degree,
      steps,
      ...joinRemarks(this.#remarks, star, { warnings }),
    };
  }
}

/** `oscillate` in stretches, which can be kept as checkpoints. */
export function planOscillation(eos: Eos, options: OscillationOptions): Computation<Oscillation> {
  const oscillator = new Oscillator(eos, options);
  const stretches = inStretches(oscillator.simulation, "oscillate-1", (history) => oscillator.outcome(history));
  return { ...stretches, revision: 3, pauses: true, defaults: { star: oscillator.choice } };
}

/** Kicks a rotating star, follows it in time, and finds its frequencies. For a static star `stellarModes` is far quicker. */
export function oscillate(eos: Eos, options: OscillationOptions = {}): Oscillation {
  const oscillator = new Oscillator(eos, options);
  return oscillator.outcome(simulate(oscillator.simulation, options));
}
