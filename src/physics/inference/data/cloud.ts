/** A likelihood that is known through samples, or through published intervals. */

import { Matrix } from "ml-matrix";
import { gather } from "../../../numerics/allocation.js";
import type { DensityRatio, Samples } from "../../../numerics/density.js";
import { Gaussian } from "../../../numerics/gaussian.js";
import { LOG_ROOT_TWO_PI, logSum } from "../../../numerics/normal.js";
import { type Credible, credibleInterval } from "../../../numerics/quantiles.js";
import { effectiveCount, resample } from "../../../numerics/weights.js";
import { type Fit, NINETY } from "./observation.js";

export interface Cloud {
  readonly density: Pick<DensityRatio, "frame" | "width" | "at" | "levels"> & Partial<Pick<DensityRatio, "table">>;
  /** Of each coordinate. */
  readonly intervals: readonly Credible[];
  /** The logarithm of the tail's height at the centre. */
  readonly logTail: number;
}

/**
 * N samples say nothing of a density below about 1/N of its peak. So a Gaussian this many times wider than they
 * are is added, with the weight 1/N. It keeps one gap among the last samples from ruling out an equation of state.
 */
export const TAIL_WIDTH = 2;
/** Published intervals are trusted as far out as this many samples would be. */
export const QUOTED_SAMPLES = 1e4;

function logTailHeight(frame: Gaussian, count: number, prior: number): number {
  return frame.logPeak - Math.log(TAIL_WIDTH ** frame.mean.length * count * prior);
}

/** `prior` is the density of the samples' prior at their mean. */
export function sampledCloud(density: DensityRatio, { columns, weights }: Samples, prior: number): Cloud {
  const picks = resample(weights, 20000);
  return {
    density,
    intervals: columns.map((column) => credibleInterval(gather(column, picks))),
    logTail: logTailHeight(density.frame, effectiveCount(weights), prior),
  };
}

/** A published median with its interval, which reaches `sigmas` standard deviations. */
export interface QuotedInterval {
  readonly median: number;
  readonly plus: number;
  readonly minus: number;
  readonly sigmas: number;
}

/** That, or a flat range, or a limit that holds nine tenths between itself and the edge at which the density peaks. */
export type Quoted =
  QuotedInterval | { readonly from: number; readonly to: number } | { readonly edge: number; readonly limit: number };

interface Marginal {
  readonly interval: Credible;
  at(value: number): number;
}

/** The shifted log-normal distribution through three quantiles. `deviate` maps it to the standard normal one. */
export function skewedNormal({
  median,
  plus,
  minus,
  sigmas,
}: QuotedInterval): Marginal & { deviate(value: number): number } {
  const skew = Math.log(plus / minus) / sigmas || 1e-9;
  const scale = plus / Math.expm1(skew * sigmas);
  const [low, high] = [-NINETY, NINETY].map((z) => median + scale * Math.expm1(skew * z));
  return {
    interval: { low, median, high },
    deviate: (value) => Math.log1p(Math.max((value - median) / scale, -1)) / skew,
    at(value) {
      const logStretch = Math.log1p((value - median) / scale);
      return Math.exp(-0.5 * (logStretch / skew) ** 2 - logStretch - LOG_ROOT_TWO_PI) / (skew * scale) || 0;
    },
  };
}

/** The 5th, 50th and 95th percentile of the size of a standard normal deviate. */
const HALF_NORMAL = [0.0627, 0.6745, 1.96];

function halfNormal(edge: number, limit: number): Marginal {
  const spread = (limit - edge) / NINETY;
  const [low, median, high] = HALF_NORMAL.map((z) => edge + z * spread).sort((a, b) => a - b);
  const peak = (2 * Math.exp(-LOG_ROOT_TWO_PI)) / Math.abs(spread);
  return {
    interval: { low, median, high },
    at(value) {
      const deviate = (value - edge) / spread;
      return deviate >= 0 ? peak * Math.exp(-0.5 * deviate * deviate) : 0;
    },
  };
}

function quotedMarginal(quoted: Quoted): Marginal {
  if ("median" in quoted) return skewedNormal(quoted);
  if ("edge" in quoted) return halfNormal(quoted.edge, quoted.limit);
  const { from, to } = quoted;
  const [low, median, high] = [0.05, 0.5, 0.95].map((part) => from + part * (to - from));
  return { interval: { low, median, high }, at: (value) => (value >= from && value <= to ? 1 / (to - from) : 0) };
}

/** Two or three independent coordinates. */
export function quotedCloud(coordinates: readonly Quoted[]): Cloud {
  const marginals = coordinates.map(quotedMarginal);
  const intervals = marginals.map(({ interval }) => interval);
  const frame = new Gaussian(
    intervals.map(({ median }) => median),
    Matrix.diag(intervals.map(({ low, high }) => ((high - low) / (2 * NINETY)) ** 2)),
  );
  const [first, second, third] = marginals;
  const at = (x: number, y: number, z = 0): number => first.at(x) * second.at(y) * (third ? third.at(z) : 1);
  // The levels are those of a Gaussian in two dimensions.
  const levels = (parts: readonly number[]): number[] =>
    parts.map((part) => (1 - part) * at(frame.mean[0], frame.mean[1], frame.mean[2]));
  return { density: { frame, width: 0.3, at, levels }, intervals, logTail: logTailHeight(frame, QUOTED_SAMPLES, 1) };
}

/**
 * Joins the integral of a cloud along a track, and its highest density there, with those of its tail.
 * The miss is that of a Gaussian whose density has fallen as far from `peak`.
 */
export function withTail({ logTail }: Cloud, peak: number, integral: number, highest: number, tail: Fit): Fit {
  const logHighest = logSum(Math.log(highest), logTail - 0.5 * tail.miss ** 2);
  return {
    logLikelihood: logSum(Math.log(integral), logTail + tail.logLikelihood),
    miss: Math.sqrt(Math.max(2 * (Math.log(peak) - logHighest), 0)),
  };
}
