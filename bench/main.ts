/** `npm run bench -- [NAME…]`: Hartle beside its peers, in one run on one machine. */
import { cpus } from "node:os";
import { binaries } from "./binaries.js";
import { collapse, dimensions, supernova } from "./collapse.js";
import { largeCommands, smallCommands } from "./commands.js";
import { compose } from "./compose.js";
import { evolution } from "./evolution.js";
import { handOver } from "./hand-over.js";
import { peer } from "./harness.js";
import { inference } from "./inference.js";
import { accuracy, limit } from "./kernel.js";
import { forces, hybrids, models } from "./matter.js";
import { oscillations } from "./oscillations.js";
import { punctures } from "./punctures.js";
import { python } from "./python.js";
import { rotating } from "./rotating.js";
import { families, million, stars, startUp, theories, threads } from "./stars.js";
import { converted, tables } from "./tables.js";
import { workbench } from "./workbench.js";

const USUAL = {
  stars,
  "start-up": startUp,
  "small-commands": smallCommands,
  families,
  models,
  forces,
  hybrids,
  theories,
  threads,
  accuracy,
  limit,
  converted,
  compose,
  inference,
  rotating,
  python,
  punctures,
  evolution,
};
const ALL: Readonly<Record<string, () => Promise<void>>> = {
  ...USUAL,
  "large-commands": largeCommands,
  tables,
  million,
  workbench,
  oscillations,
  collapse,
  supernova,
  dimensions,
  binaries,
  "hand-over": handOver,
};

const named = process.argv.slice(2).filter((word) => !word.startsWith("--"));
if (named.some((name) => !Object.hasOwn(ALL, name))) {
  console.error(`Choose from ${Object.keys(ALL).join(", ")}.`);
  process.exit(2);
}
const { version } = peer<{ version: string }>("lal_peer", { task: "about" });
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}, LALSimulation ${version}`);
for (const name of named.length > 0 ? named : Object.keys(USUAL)) await ALL[name]();
