/**
 * The modes in a record, and their names. Fundamental modes carry nearly all of the change in the moments of the mass,
 * however rotation mixes their shapes, so they are told by that.
 */
import { findPoles, findTones, type Pole } from "../../../numerics/pencil.js";

export interface NamedMode {
  /** F, H1, f0, or f2 and f-2, which run against the star and with it. */
  readonly name: string;
  /** Hz, seen from afar. That of f2 is negative once the star drags it forwards, where its waves make it grow. */
  readonly frequency: number;
  /** Hz: from the change between the halves of the run, the numerical damping, the time step and the grid. */
  readonly error: number;
  /** Of its harmonic of the surface, as a part of the mean radius. */
  readonly amplitude: number;
}

export interface Sampling {
  /** Seconds between samples, and of one step. */
  readonly interval: number;
  readonly step: number;
  /** Hz: H1 of the star at rest. It moves little with the spin. */
  readonly overtone: number;
  readonly isSpherical: boolean;
  readonly isAxisymmetric: boolean;
}

type Records = Readonly<Record<string, Float64Array>>;
interface Heard {
  readonly name: string;
  /** In radians for each sample, with the sign of the mode. */
  readonly frequency: number;
  readonly growth: number;
  readonly amplitude: number;
}

const FEWEST_SAMPLES = 24;
const AXISYMMETRIC = ["centralEnthalpy", "surface00", "surface20", "moment00", "moment20"];
const SECTORAL = ["surface22Cos", "surface22Sin", "moment22Cos", "moment22Sin"];

const loudest = <T>(list: readonly T[], level: (each: T) => number): T[] =>
  [...list].sort((a, b) => level(b) - level(a));

/** Without drifts, and without the pairs of short-lived tones by which a fit mends its errors. */
function steady<T extends Pole>(
  find: (signals: readonly Float64Array[]) => T[],
  signals: readonly Float64Array[],
): T[] {
  const { length } = signals[0];
  return find(signals).filter(
    ({ frequency, growth }) => frequency * length > 1 && Math.abs(growth) < Math.max(0.02 * frequency, 1 / length),
  );
}

function axisymmetricModes(signals: readonly Float64Array[], { overtone, interval, isSpherical }: Sampling): Heard[] {
  const tones = steady(findTones, signals).map(({ frequency, growth, amplitudes }) => {
    const [centre, mean, oblate, moment00, moment20] = amplitudes.map((pair) => Math.hypot(...pair));
    return { frequency, growth, centre, mean, oblate, moment00, moment20 };
  });
  const guess = 2 * Math.PI * overtone * interval;
  // The kick gives a mode a displacement that falls with its frequency.
  const pair = loudest(
    tones.filter(({ frequency }) => frequency < 0.85 * guess),
    (tone) => tone.frequency * Math.hypot(tone.moment00, tone.moment20),
  );
  const [F, f0] = loudest(pair.slice(0, isSpherical ? 1 : 2), (tone) => tone.moment00 / tone.moment20);
  const near = tones.filter(({ frequency }) => Math.abs(frequency / guess - 1) < 0.15);
  const [H1] = loudest(near, (tone) => tone.centre * Math.exp(-(((tone.frequency / guess - 1) / 0.05) ** 2)));
  return [
    F && { ...F, name: "F", amplitude: F.mean },
    H1 && { ...H1, name: "H1", amplitude: H1.mean },
    f0 && { ...f0, name: "f0", amplitude: f0.oblate },
  ].filter(Boolean);
}

function sectoralModes(signals: readonly Float64Array[]): Heard[] {
  // Each tone is two patterns, which turn with the star and against it.
  const patterns = steady(findTones, signals).flatMap(({ frequency, growth, amplitudes }) =>
    [1, -1].map((turn) => {
      const [amplitude, moment] = [0, 2].map(
        (k) =>
          0.5 *
          Math.hypot(amplitudes[k][0] + turn * amplitudes[k + 1][1], amplitudes[k][1] - turn * amplitudes[k + 1][0]),
      );
      return { frequency: turn * frequency, growth, amplitude, moment };
    }),
  );
  const [forwards, backwards] = loudest(
    loudest(patterns, ({ moment }) => moment).slice(0, 2),
    ({ frequency }) => frequency,
  );
  return backwards
    ? [
        { ...backwards, name: "f2", frequency: -backwards.frequency },
        { ...forwards, name: "f-2" },
      ]
    : [];
}

const signalsOf = (records: Records): Float64Array[][] =>
  [AXISYMMETRIC, SECTORAL].map((keys) => keys.map((key) => records[key]));
const hertzPerRadian = ({ interval }: Sampling): number => 1 / (2 * Math.PI * interval);

function heardIn(records: Records, sampling: Sampling): Heard[] {
  if (records.centralEnthalpy.length < FEWEST_SAMPLES) return [];
  const [axisymmetric, sectoral] = signalsOf(records);
  return [...axisymmetricModes(axisymmetric, sampling), ...(sampling.isAxisymmetric ? [] : sectoralModes(sectoral))];
}

/** Hz, by the name of the mode. It spares the fits that `modesIn` needs for the errors. */
export function frequenciesIn(records: Records, sampling: Sampling): Map<string, number> {
  return new Map(heardIn(records, sampling).map(({ name, frequency }) => [name, hertzPerRadian(sampling) * frequency]));
}

export function modesIn(records: Records, sampling: Sampling): NamedMode[] {
  const heard = heardIn(records, sampling);
  if (heard.length === 0) return [];
  const { length } = records.centralEnthalpy;
  const [axisymmetric, sectoral] = signalsOf(records);
  const halvesOf = (signals: readonly Float64Array[]): number[][] =>
    [0, Math.floor(length / 2)].map((first) =>
      steady(
        findPoles,
        signals.map((signal) => signal.subarray(first, first + Math.ceil(length / 2))),
      ).map(({ frequency }) => frequency),
    );
  const still = halvesOf(axisymmetric);
  const turning = sampling.isAxisymmetric ? [] : halvesOf(sectoral);
  const hertz = hertzPerRadian(sampling);
  return heard.map(({ name, frequency, growth, amplitude }) => {
    // A mode that half of the run does not show is known no better than from a Fourier transform.
    const changes = (name.endsWith("2") ? turning : still).map((half) =>
      Math.min(...half.map((other) => Math.abs(other - Math.abs(frequency))), (2 * Math.PI) / length),
    );
    const lag = (frequency * ((frequency * sampling.step) / sampling.interval) ** 4) / 120;
    return {
      name,
      frequency: hertz * frequency,
      error: hertz * Math.hypot(Math.max(...changes), growth, lag),
      amplitude,
    };
  });
}
