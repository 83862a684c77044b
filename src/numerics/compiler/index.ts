export type { Names } from "../kernels/formulas/compile.js";
export { readOnly } from "../kernels/formulas/compile.js";
export { type Loop, Workspace } from "../kernels/formulas/workspace.js";
export * from "./graph.js";
