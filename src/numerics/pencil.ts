/** The sinusoids in evenly sampled signals that share them, by the matrix pencil (Hua & Sarkar 1990). */
import { buildMatrix, type Dense, dot, product, solveDense, transposed } from "./dense.js";
import { fitShapes, symmetricEigenpairs, upperEigenvalues } from "./householder.js";

export interface Pole {
  /** Radians for each sample, and the logarithm of its growth in one. */
  readonly frequency: number;
  readonly growth: number;
}

export interface Tone extends Pole {
  /** The factors of the cosine and the sine in each signal, where the tone is loudest. */
  readonly amplitudes: readonly (readonly [number, number])[];
}

const LONGEST_WINDOW = 160;
/** Of the largest eigenvalue of the windows' products. What is below it counts as noise. */
const NOISE = 1e-12;
/** It settles the sines of tones that do not oscillate. */
const RIDGE = 1e-6;

/** HᵀH, where the rows of H are all the windows of all signals. Along a diagonal, one term leaves the sum and one enters it. */
function windowProducts(signals: readonly Float64Array[], window: number): Dense {
  const starts = signals[0].length - window + 1;
  const values = new Float64Array(window * window);
  for (const signal of signals) {
    for (let lag = 0; lag < window; lag++) {
      let sum = dot(signal.subarray(window - 1 - lag, window - 1 - lag + starts), signal.subarray(window - 1));
      for (let j = window - 1, i = j - lag; i >= 0; i--, j--) {
        values[i * window + j] += sum;
        values[j * window + i] = values[i * window + j];
        if (i > 0) sum += signal[i - 1] * signal[j - 1] - signal[i - 1 + starts] * signal[j - 1 + starts];
      }
    }
  }
  return { rows: window, columns: window, values };
}

/** The factors by which the tones are multiplied from one sample to the next, with no negative frequency. */
export function findPoles(signals: readonly Float64Array[]): Pole[] {
  const window = Math.min(Math.floor(signals[0].length / 2), LONGEST_WINDOW);
  const pairs = symmetricEigenpairs(windowProducts(signals, window));
  const kept = pairs.filter(({ value }) => value > NOISE * pairs[window - 1].value).slice(-Math.floor(0.6 * window));
  if (kept.length === 0) return [];
  const [before, after] = [0, 1].map((shift) =>
    buildMatrix(window - 1, kept.length, (i, k) => kept[k].vector[i + shift]),
  );
  const shift = solveDense(product(transposed(before), before), product(transposed(before), after));
  if (!shift) return [];
  return upperEigenvalues(shift)
    .filter(([x, y]) => Math.hypot(x, y) > 0)
    .map(([x, y]) => ({ frequency: Math.atan2(y, x), growth: Math.log(Math.hypot(x, y)) }));
}

/** A signal counts as much as it is large. */
export function findTones(signals: readonly Float64Array[]): Tone[] {
  const poles = findPoles(signals);
  const { length } = signals[0];
  const withRidge = (): Float64Array => new Float64Array(length + 2 * poles.length);
  const waves = poles.flatMap(({ frequency, growth }, k) => {
    const cosine = withRidge();
    const sine = withRidge();
    for (let i = 0; i < length; i++) {
      const envelope = Math.exp(growth * (growth > 0 ? i - length : i));
      cosine[i] = envelope * Math.cos(frequency * i);
      sine[i] = envelope * Math.sin(frequency * i);
    }
    cosine[length + 2 * k] = RIDGE;
    sine[length + 2 * k + 1] = RIDGE;
    return [cosine, sine];
  });
  const targets = signals.map((signal) => {
    const target = withRidge();
    target.set(signal);
    return target;
  });
  const factors = fitShapes(waves, targets);
  return poles.map((pole, k) => ({ ...pole, amplitudes: factors.map((each) => [each[2 * k], each[2 * k + 1]]) }));
}
