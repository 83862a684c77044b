/** `hartle/eos`: cold matter, from a model, a table or a function. */

export { compositionColumns } from "./composition.js";
export { BUILT_IN_CRUSTS, type Crust, isSelfBound } from "./crust.js";
export type { Ensemble } from "./ensemble.js";
export { type DrawOptions, listEnsemble, modelEnsemble } from "./ensemble.js";
export { Eos, type Transition } from "./eos.js";
export type { Composition } from "./fractions.js";
export { eosFromTable, type TableColumns, type TableOptions } from "./from-table.js";
export type { TableCheck } from "./general/check.js";
export type { TableData } from "./general/data.js";
export type { Orders } from "./general/mesh.js";
export { particleName, SPECIES } from "./general/particles.js";
export { evaluatePoints, type Interpolated, MOST_TABLE_POINTS, type Points } from "./general/points.js";
export {
  chooseQuantities,
  completeChoice,
  makeEvaluator,
  type QuantityChoice,
  wantedFor,
} from "./general/quantities.js";
export { requireOneHeat, type SliceOptions } from "./general/slice-options.js";
export type { ThermodynamicState } from "./general/state.js";
export { findSaturation } from "./general/survey.js";
export { type Abundances, type BasicState, GeneralTable, type TablePoint } from "./general/table.js";
export { hotTable } from "./hot/tabulate.js";
export { MODELS } from "./models/catalogue.js";
export { bosonGas, fermionGas } from "./models/dark-matter.js";
export { eosFromFunction, type FunctionOptions } from "./models/from-function.js";
export { gaussianProcess, type ProcessParameters } from "./models/gaussian-process.js";
export { type MeanFieldParameters, meanField } from "./models/mean-field.js";
export { metaModel } from "./models/meta-model.js";
export { isModel, modelEos, parseModel } from "./models/notation.js";
export { piecewisePolytrope, polytrope, polytropicPieces } from "./models/polytropes.js";
export { causalPieces, dynamicPolytrope } from "./models/pressure-pieces.js";
export { bagModel, type HybridParameters, hybrid } from "./models/quark-matter.js";
export { type QuarkParameters, quarkMatter } from "./models/quarks.js";
export { logPriorDensity, type Range, valuesAtQuantiles } from "./models/ranges.js";
export { READ_FITS } from "./models/read-fits.js";
export { type SkyrmeParameters, skyrme } from "./models/skyrme.js";
export { soundSpeedModel } from "./models/sound-speed.js";
export { type PeakParameters, soundSpeedPeak } from "./models/sound-speed-peak.js";
export { causalSpectral, spectral, spectralInEnthalpy } from "./models/spectral.js";
export { gibbsTransition, maxwellTransition } from "./models/transitions.js";
export type { Saturation } from "./nuclear/saturation.js";
export { sampleComposition, sampleMatter } from "./profile.js";
export { resample, USUAL_ROWS } from "./resample.js";
export { MOST_ROWS, type RawRows } from "./rows.js";
export { segmentCount, segmentStart } from "./segments.js";
export { matterAt, type StateQuantity, type StateVariable } from "./states.js";
