/** The scenarios of `hartle evolve`: the name, a summary, and how to load it. */
import type { Scenario } from "../../evolution/scenario.js";

export const SCENARIOS: readonly (readonly [string, string, () => Promise<Scenario>])[] = [
  [
    "growing-grid",
    "collapse in maximal slicing, on a grid that grows",
    async () => (await import("../../evolution/scenarios/growing-grid.js")).growingGrid,
  ],
  [
    "shrinking-grid",
    "collapse in Painlevé–Gullstrand coordinates, on a grid that shrinks",
    async () => (await import("../../evolution/scenarios/shrinking-grid.js")).shrinkingGrid,
  ],
  [
    "constraint-preserving",
    "a black hole within a boundary that preserves the constraints",
    async () => (await import("../../evolution/scenarios/constraint-preserving.js")).constraintPreserving,
  ],
  [
    "excision",
    "accretion onto an excised hole, fully constrained and spectral",
    async () => (await import("../../evolution/scenarios/excision.js")).excision,
  ],
  [
    "boosted-hole",
    "waves around a moving hole, on overlapping grids",
    async () => (await import("../../evolution/scenarios/boosted-hole.js")).boostedHole,
  ],
  [
    "anti-de-sitter",
    "a breather or a pulse in anti-de Sitter space",
    async () => (await import("../../evolution/scenarios/anti-de-sitter.js")).antiDeSitter,
  ],
];
