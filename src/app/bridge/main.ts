/** The process that the Python package keeps alive. It answers one request after another. */

import { Worker } from "node:worker_threads";
import { VERSION } from "../../core/index.js";
import { readFrame, writeFrame } from "./frames.js";
import { reply } from "./reply.js";
import { answer, type BridgeCall } from "./requests.js";

/** Raised with every change to the messages. python/hartle/_bridge.py has the same number. */
const PROTOCOL = 3;

// A solver does not look at its input while it works, so another thread notices if Python has been killed.
const WATCH = `const parent = ${process.ppid};
setInterval(() => {
  let gone = process.ppid !== parent;
  try { process.kill(parent, 0); } catch (error) { gone ||= error.code === "ESRCH"; }
  if (gone) process.kill(process.pid, "SIGTERM");
}, 500);`;
new Worker(WATCH, { eval: true, stdout: true, stderr: true }).unref();

writeFrame({ protocol: PROTOCOL, version: VERSION });
for (;;) await reply(readFrame<BridgeCall>(), answer);
