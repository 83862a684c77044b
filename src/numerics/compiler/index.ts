/** The compiler: equations as a graph, and kernels that run them. docs/architecture.md gives its plan. */
export {
  coordinates,
  type Expression,
  load,
  lookUp,
  type Pass,
  repeat,
  sum,
  type Variable,
  variable,
} from "./graph.js";
export type { Loop } from "./kernel.js";
export { define, formula, type Names, parseExpression, parsePass, readOnly } from "./parser.js";
export { derivative, differentiate, directional } from "./passes/derivative.js";
export { substitute } from "./passes/rewrite.js";
export type { KernelOptions } from "./plan.js";
export type { Product } from "./products.js";
export { Workspace } from "./workspace.js";
