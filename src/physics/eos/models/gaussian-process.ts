/**
 * One draw of a Gaussian process for φ = ln(1/c_s² − 1) against x = ln n (Landry & Essick 2019; Gorda, Komoltsev &
 * Kurkela 2023). Its kernel is `spread`² exp(−Δx²/2`length`²). The process is a series of sines whose amplitudes follow
 * the kernel's spectrum (Solin & Särkkä 2020), so a draw is a list of standard normal deviates.
 */
import { clamp } from "../../../core/numbers.js";
import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { modelText, requireLength, requireWithin } from "./checks.js";
import { defineModel, numberKinds } from "./model.js";
import { followSoundSpeed, SOFTEST, startAbove, toleranceOfBase, usualBase } from "./sound-speed.js";

export interface ProcessParameters extends MatterTolerance {
  /** One for each sine. It takes 6/`length` of them to hold all but a few thousandths of the variance. */
  readonly deviates: readonly number[];
  /** The correlation length in ln n. The default is 0.6. */
  readonly length?: number | undefined;
  /** The standard deviation of φ. The default is 1.25. */
  readonly spread?: number | undefined;
  /** The c_s² that the mean of φ tends to at high densities. The default is 0.5. */
  readonly meanSoundSpeedSquared?: number | undefined;
  /** The matter below `matchDensity`. The default is the analytic SLy fit. */
  readonly base?: Eos | undefined;
  /** fm⁻³. The default is 0.08, where the crust ends. */
  readonly matchDensity?: number | undefined;
}

/** fm⁻³. The sound speed is constant above this, which lies beyond the centre of any star of 2 M☉. */
const DENSEST = 2;
/** In x. The sines vanish this far outside the densities, where the longest usual correlations barely feel it. */
const MARGIN = 1.5;
/** In x. The mean leaves the value of the base over this distance, about as realistic matter stiffens. */
const MEAN_WIDTH = 1.5;

function auxiliary(soundSpeedSquared: number): number {
  return Math.log(1 / soundSpeedSquared - 1);
}

/** φ less its mean, against x from 0 to `span`. It is conditioned to vanish at 0. */
export function processDraw(
  deviates: readonly number[],
  length: number,
  spread: number,
  span: number,
): (x: number) => number {
  const wavenumber = Math.PI / (span + 2 * MARGIN);
  const largest = spread * Math.sqrt((2 * wavenumber * length * Math.sqrt(2 * Math.PI)) / Math.PI);
  const amplitudes = deviates.map((_, k) => largest * Math.exp(-0.25 * ((k + 1) * wavenumber * length) ** 2));
  const atMatch = amplitudes.map((amplitude, k) => amplitude * Math.sin((k + 1) * wavenumber * MARGIN));
  const value = atMatch.reduce((sum, each, k) => sum + each * deviates[k], 0);
  const variance = atMatch.reduce((sum, each) => sum + each * each, 0);
  const coefficients = amplitudes.map((amplitude, k) => amplitude * (deviates[k] - (atMatch[k] * value) / variance));
  return (x) => {
    // Clenshaw's recurrence.
    const angle = wavenumber * (x + MARGIN);
    const twiceCosine = 2 * Math.cos(angle);
    let next = 0;
    let afterNext = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) {
      const term = coefficients[k] + twiceCosine * next - afterNext;
      afterNext = next;
      next = term;
    }
    return next * Math.sin(angle);
  };
}

export function gaussianProcess(parameters: ProcessParameters): Eos {
  const { deviates, length = 0.6, spread = 1.25, meanSoundSpeedSquared = 0.5 } = parameters;
  const { base = usualBase(parameters), matchDensity = 0.08 } = parameters;
  requireLength("deviates", deviates, 1, 1000);
  for (const deviate of deviates) requireWithin("a deviate", deviate, -10, 10, "", "deviates");
  requireWithin("length", length, 0.02, 3);
  requireWithin("spread", spread, 1e-6, 5);
  requireWithin("meanSoundSpeedSquared", meanSoundSpeedSquared, 1e-3, 0.999);
  requireWithin("matchDensity", matchDensity, 0.01, 0.5 * DENSEST, "fm⁻³");
  const { builder, density, speed } = startAbove(base, matchDensity, parameters);
  const draw = processDraw(deviates, length, spread, Math.log(DENSEST / density));
  const far = auxiliary(meanSoundSpeedSquared);
  const near = auxiliary(clamp(speed, SOFTEST, 1 - SOFTEST));
  const speedAt = (x: number): number => {
    const mean = far + (near - far) * Math.exp(-((x / MEAN_WIDTH) ** 2));
    return Math.max(1 / (1 + Math.exp(mean + draw(x))), SOFTEST);
  };
  followSoundSpeed(builder, speedAt, density, DENSEST);
  return builder.finish(modelText("gaussian-process", parameters));
}

export const PROCESS_MODEL = defineModel({
  name: "gaussian-process",
  summary: "a draw of a Gaussian process for ln(1/c_s² − 1) in ln n (Landry & Essick 2019)",
  example: "gaussian-process:deviates=-0.5/0.3/0/0.4/-1/0.2/0.8/-0.3/0/0.5",
  required: { deviates: "list" },
  optional: { ...numberKinds(["length", "spread", "meanSoundSpeedSquared", "matchDensity"]), base: "eos" },
  yieldsToPaths: true,
  toleranceOfParts: toleranceOfBase,
  build: gaussianProcess,
});
