/** A sound speed that passes a peak on its way to the conformal limit (after Greif et al. 2019). */
import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { modelText, requireWithin } from "./checks.js";
import { defineModel, numberKinds } from "./model.js";
import { followSoundSpeed, SOFTEST, startAbove, toleranceOfBase } from "./sound-speed.js";
import { unifiedFit } from "./unified-fits.js";

export interface PeakParameters extends MatterTolerance {
  /** Of a Gaussian in c_s². Its centre and its standard deviation are baryon densities in fm⁻³. */
  readonly height: number;
  readonly centre: number;
  readonly width: number;
  /** Of a logistic step to c_s² = 1/3, in fm⁻³. The defaults are 2 and 0.5. */
  readonly stepCentre?: number | undefined;
  readonly stepWidth?: number | undefined;
  /** The matter below `matchDensity`. The default is the analytic SLy fit. */
  readonly base?: Eos | undefined;
  /** fm⁻³. The default is 0.16. */
  readonly matchDensity?: number | undefined;
}

/** fm⁻³ */
const DENSEST = 10;

/** A constant under the step makes c_s² continuous where it leaves the base. */
export function soundSpeedPeak(parameters: PeakParameters): Eos {
  const { height, centre, width, stepCentre = 2, stepWidth = 0.5 } = parameters;
  const { base = unifiedFit("sly-analytic"), matchDensity = 0.16 } = parameters;
  requireWithin("height", height, 0, 2);
  requireWithin("centre", centre, 0, DENSEST, "fm⁻³");
  requireWithin("width", width, 0.05 * centre || 0.01, DENSEST, "fm⁻³");
  requireWithin("stepCentre", stepCentre, matchDensity, DENSEST, "fm⁻³");
  requireWithin("stepWidth", stepWidth, 0.01, DENSEST, "fm⁻³");
  const { builder, density, speed } = startAbove(base, matchDensity, parameters);
  const peak = (n: number): number => height * Math.exp(-0.5 * ((n - centre) / width) ** 2);
  const step = (n: number): number => 1 / (1 + Math.exp((stepCentre - n) / stepWidth));
  const floor = (speed - peak(density) - step(density) / 3) / (1 - step(density));
  const speedAt = (logDensity: number): number => {
    const n = density * Math.exp(logDensity);
    // Where the sum would be negative, the matter is as soft as in a phase transition.
    return Math.max(floor + (1 / 3 - floor) * step(n) + peak(n), SOFTEST);
  };
  followSoundSpeed(builder, speedAt, density, Math.max(DENSEST, 2 * density));
  return builder.finish(modelText("sound-speed-peak", parameters));
}

export const PEAK_MODEL = defineModel({
  name: "sound-speed-peak",
  summary: "c_s² with a Gaussian peak and a step to 1/3, in the baryon density (after Greif et al. 2019)",
  example: "sound-speed-peak:height=0.7,centre=0.7,width=0.25",
  required: numberKinds(["height", "centre", "width"]),
  optional: { ...numberKinds(["stepCentre", "stepWidth", "matchDensity"]), base: "eos" },
  yieldsToPaths: true,
  toleranceOfParts: toleranceOfBase,
  build: soundSpeedPeak,
});
