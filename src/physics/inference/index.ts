/** `hartle/inference`: from measured stars back to the matter. */

export { adoptDensities, type DensityTable } from "../../numerics/density.js";
export type { Credible } from "../../numerics/quantiles.js";
export type { Prior } from "./analysis.js";
export type { Bands } from "./bands.js";
export { type GaussianStar, gaussianStar, type Measured } from "./data/gaussian-star.js";
export { sampledMerger } from "./data/merger.js";
export { sampledMixedMerger } from "./data/mixed-merger.js";
export type { Fit, Observation, Origin, Picture } from "./data/observation.js";
export { type PressureRow, pressureBand } from "./data/pressure-band.js";
export { massLimit, saturationParameter } from "./data/properties.js";
export { BUILT_IN_DATA, PUBLISHED, published } from "./data/published.js";
export { type MeasuredMerger, measuredMerger } from "./data/quoted-merger.js";
export { sampledStar } from "./data/sampled-star.js";
export { type Uneven, unevenMass, unevenStar } from "./data/uneven-star.js";
export type { Draws, ExtraLikelihood } from "./extra-likelihood.js";
export { INFERENCE_OPTIONS, type Inference, type InferenceOptions, infer, inferenceBatch } from "./infer.js";
export { type Inversion, type InversionOptions, invert, USUAL_PARAMETERS } from "./invert.js";
export { LIKELIHOOD_OPTIONS, type Likelihood, type LikelihoodOptions, likelihood } from "./likelihood.js";
export type { Predicted, StarIntervals } from "./predictions.js";
export { DEFAULT_PRIORS, modelPrior } from "./priors.js";
export type { Settings as PosteriorSettings } from "./reweighting.js";
export type { SecondObservable } from "./sensitivity.js";
export {
  type Catalogue,
  MERGER_OPTIONS,
  PULSAR_OPTIONS,
  type SimulatedMerger,
  type SimulatedPulsar,
  simulateMergers,
  simulatePulsars,
} from "./simulate.js";
export { MATCH_DENSITY, type Measurements } from "./spectral-fit.js";
export { type MassPrior, type Piece, type Track, valuesAt } from "./track.js";
