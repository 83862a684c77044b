/** `hartle collapse core` */
import { CORE_SETTINGS, corePlan } from "../../collapse/plans.js";
import { Collapser } from "../../collapse/run.js";
import { readProgenitor } from "../../formats/progenitor.js";
import { defineJob, type Host } from "../job.js";
import type { Values } from "../parameters.js";
import { batchFor, matterFor, type Prepared, reportOf, SHARED } from "./report.js";

const PARAMETERS = {
  ...SHARED,
  progenitor: {
    type: "text",
    value: "FILE",
    help: "a profile of MESA, or one in the short format of GR1D, in place of the built-in core",
  },
  ...CORE_SETTINGS,
} as const;

async function prepare(values: Values<typeof PARAMETERS>, host: Host): Promise<Prepared> {
  const progenitor =
    values.progenitor === undefined ? undefined : await readProgenitor(await host.open(values.progenitor));
  const { matter, ...read } = await matterFor(values, host);
  return { ...read, plan: corePlan(matter, { ...values, progenitor }) };
}

export const job = defineJob({
  parameters: PARAMETERS,
  draws: true,
  plan: async (values, host) => batchFor(new Collapser((await prepare(values, host)).plan)),
  run: async (values, host) =>
    reportOf(`${values.progenitor ?? "An iron core"} of ${values.eos}`, await prepare(values, host), host),
});
