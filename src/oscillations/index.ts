/** The oscillations of stars: linear modes of static ones, and the evolution in time of rotating ones. */
export type { NamedMode } from "./evolution/naming.js";
export { type Oscillation, oscillate } from "./evolution/oscillate.js";
export type { OscillationOptions } from "./evolution/request.js";
export type { Eigenfunction } from "./linear/fluid-modes.js";
export { type ModeOptions, type StellarModes, stellarModes } from "./linear/modes.js";
