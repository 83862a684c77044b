/** Files on disk, for the front ends that run in Node. */

export { Disk, type DiskOptions, hashFile } from "./disk.js";
export { drawFile } from "./draw.js";
export { attempt, errorCode, PARTIAL_SUFFIX, statIfPresent, writeWhole } from "./files.js";
export { Detached, Interrupted, whileInterruptible } from "./interrupts.js";
export { computeOnThreads, serveChunks, startWorker } from "./pool.js";
