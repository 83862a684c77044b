/** Solutions of Einstein's constraints with black holes and stars. Each is a slice of `hartle/spacetime`. */
export type { BinaryBodyOptions, BinaryOptions } from "./binary/request.js";
export { type Binary, solveBinary } from "./binary/solve.js";
export { type OrbitOptions, quasiCircular } from "./punctures/orbit.js";
export type { Puncture, PunctureOptions } from "./punctures/request.js";
export { type Punctures, solvePunctures } from "./punctures/solve.js";
export { type Shell, type ShellOptions, type ShellSequence, shellSequence } from "./shell/sequence.js";
