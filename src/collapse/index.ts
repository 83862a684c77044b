/** Spherical collapse in general relativity, through to a black hole that accretes. */
export type { Progenitor } from "./models.js";
export { type CoreOptions, collapseCore, collapseStar, type StarOptions } from "./plans.js";
export type { Collapse } from "./run.js";
