/** A thread that tabulates some charge fractions of a model's hot matter. */

import { planHotTable } from "../../physics/eos/hot/tabulate.js";
import type { HotTask } from "./hot-cache.js";
import { serveChunks } from "./pool.js";

await serveChunks(async ({ name, interaction }: HotTask) => {
  const plan = planHotTable(name, interaction);
  return (index) => plan.compute(index, index + 1);
});
