/** Units, errors, diagnostics, schemas and batches: what every other folder stands on. */

export {
  type Batch,
  type Chunk,
  type Chunks,
  type Computation,
  chunkCount,
  chunkSizeFor,
  computeChunk,
  FinalFailure,
  FinalRefusal,
  mapBatch,
  type ParallelMap,
  type Pause,
  type RunOptions,
  requireRoom,
  type Threads,
} from "./batch.js";
export { describeFailure, FailureTally, joinRemarks, RemarkTally } from "./diagnostics.js";
export { blame, blaming, ConvergenceError, type Fault, InputError, skipFailure, unlessSetUpRefused } from "./errors.js";
export { despiteIdle, IdleOption, refuseIdle } from "./idle-options.js";
export { memoised } from "./memo.js";
export { clamp, parseNumber } from "./numbers.js";
export {
  describe,
  ofType,
  outsideLimits,
  type Parameter,
  resolve,
  type Schema,
  savedFiles,
  toFlag,
  type Values,
  withSchemaKeys,
} from "./schema.js";
export { expandSpans } from "./spans.js";
export { pasteable, percent, printable, quote, reason, short, suggest } from "./text.js";
export { SOLAR_MASS_KM } from "./units.js";
export { VERSION } from "./version.js";
