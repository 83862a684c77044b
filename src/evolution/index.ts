/** Scalar fields and black holes in time, on one method-of-lines core. */
export { type Breather, type BreatherOptions, breather } from "./ads/breather.js";
export { type Evolution, type EvolutionOptions, evolve } from "./evolve.js";
export { Lines } from "./lines.js";
export { defineScenario, type Scenario, type System } from "./scenario.js";
export { antiDeSitter } from "./scenarios/anti-de-sitter.js";
export { boostedHole } from "./scenarios/boosted-hole.js";
export { constraintPreserving } from "./scenarios/constraint-preserving.js";
export { excision } from "./scenarios/excision.js";
export { growingGrid } from "./scenarios/growing-grid.js";
export { shrinkingGrid } from "./scenarios/shrinking-grid.js";
export { type Threshold, threshold } from "./threshold.js";
