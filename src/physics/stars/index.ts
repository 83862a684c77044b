/** `hartle/stars`: static and slowly rotating stars. */

export { type BranchChoice, QUANTITIES_AT_MASS, type QuantityAtMass, starsAtMasses, toSolve } from "./at-masses.js";
export type { MatterCheck } from "./check.js";
export type { StarChoice } from "./choice.js";
export { listStars, type Star, type StarColumns } from "./columns.js";
export { heaviestSample, MassRadiusCurve, MOST_STARS, type StarSelection } from "./curve.js";
export type { SolvedEnsemble } from "./ensemble.js";
export { type EnsembleOptions, ensembleBatch, remarksIn, solveEnsemble } from "./ensemble.js";
export { ensembleBands } from "./ensemble-bands.js";
export { CURVE_PREFIX, solveMembers } from "./ensemble-rows.js";
export {
  type Branch,
  DEFAULT_TOLERANCE,
  type FamilyOptions,
  listBranches,
  type SequenceOptions,
  type StellarFamily,
  selectSequence,
  stellarFamily,
} from "./family.js";
export { type Interior, solveInterior } from "./interior.js";
export type { StructureEquations } from "./kernel/adaptive/formulas.js";
export { LazyCurve } from "./lazy-curve.js";
export {
  EXTRAS,
  type Extras,
  OBSERVABLES,
  type Observable,
  type Observables,
  type StarQuantity,
} from "./observables.js";
export { type Pair, tidalDeformabilities } from "./pairs.js";
export type { Path } from "./spacing.js";
export { type SpinningStar, spinningStar } from "./spin.js";
export type { StarsOptions, StaticStars } from "./static-stars.js";
export { roundMasses, starsOnCurve, staticStars } from "./static-stars.js";
export { ANISOTROPIES, anisotropy } from "./theories/anisotropy.js";
export { findDeparting, ordinaryCurve } from "./theories/beside-ordinary.js";
export type { StellarTheory } from "./theories/definition.js";
export { requireNoTheory, THEORY_KEYS, type TheoryOptions, underTheory } from "./theories/notation.js";
export { scalarTensor } from "./theories/scalar-tensor.js";
export { hasQuantity, requireQuantities, theoryOf, withTheory } from "./theories/theory.js";
export { type DarkMatter, twoFluids } from "./theories/two-fluids.js";
export { matchVacuum } from "./theories/vacuum.js";
export { type VirialTerms, virialTerms } from "./virial.js";
export { curveWarnings } from "./warnings.js";
