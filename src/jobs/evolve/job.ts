/** `hartle evolve SCENARIO` */
import { short } from "../../errors/text.js";
import { COMMON_SETTINGS, type Evolution, Evolver } from "../../evolution/evolve.js";
import { PULSE_DURATION } from "../../evolution/pulse.js";
import type { Scenario } from "../../evolution/scenario.js";
import { historyOf } from "../../numerics/simulation.js";
import { defineJob, type Job } from "../job.js";
import type { Schema } from "../parameters.js";
import { aligned, paragraphs } from "../text.js";
import { batchOf, CHECKPOINTS, SNAPSHOTS, tableOfColumns } from "../timeline.js";

const SHOWN_ROWS = 10;

function textOf(title: string, { series, conclusions, convergence, horizonMass, ending }: Evolution): string {
  const last = series.time.length - 1;
  const shown = [...new Set(Array.from({ length: SHOWN_ROWS + 1 }, (_, k) => Math.round((k * last) / SHOWN_ROWS)))];
  const rows = shown.map((i) =>
    Object.entries(series).map(([key, values]) => short(values[i], /constraint|Drift/.test(key) ? 2 : 6)),
  );
  const found = Object.entries({ horizonMass, ...conclusions }).flatMap(([key, value]) =>
    value === null ? [] : [[key, short(value, 7)]],
  );
  const order = (value: number | null): string => (value === null ? "too small to tell" : value.toFixed(2));
  return paragraphs(
    title,
    aligned([Object.keys(series), ...rows]),
    ending,
    horizonMass === null && "No horizon has formed.",
    aligned(found, [0]),
    convergence &&
      `At ${convergence.refinements.join(", ")} times the resolution, the constraint is ${convergence.constraints.map((each) => short(each, 2)).join(", ")}.\nObserved order: ${order(convergence.constraintOrder)} of the constraint, ${order(convergence.order)} of the probe.`,
  );
}

export function jobOf(name: string, summary: string, scenario: Scenario): Job {
  const parameters = {
    ...scenario.settings,
    ...COMMON_SETTINGS,
    duration: {
      ...COMMON_SETTINGS.duration,
      help: `the length of the run. By default ${scenario.duration}${scenario.duration < PULSE_DURATION && scenario.settings.pulse ? `, or ${PULSE_DURATION} with --pulse` : ""}`,
    },
    convergence: { type: "boolean", default: false, help: "also run two finer grids, and report the observed order" },
    snapshots: SNAPSHOTS,
    ...CHECKPOINTS,
  } as const satisfies Schema;
  const [variant, title] = [`${name}-1`, summary[0].toUpperCase() + summary.slice(1)];
  return defineJob({
    parameters,
    draws: true,
    plan: async (values) => batchOf(new Evolver(scenario, values as object), variant),
    async run(values, host) {
      const evolver = new Evolver(scenario, values as object);
      const run = evolver.outcome(historyOf((await host.map(batchOf(evolver, variant)))()));
      const { constraints, horizonMass, conclusions, convergence, ending, stop } = run;
      return {
        warnings: stop ? [`${stop} What came before is kept. Try a higher resolution, or a weaker field.`] : [],
        summary: {
          horizonMass,
          constraints,
          ...conclusions,
          convergence: convergence ?? null,
          duration: run.series.time.at(-1),
          ending: ending ?? null,
          stop: stop ?? null,
        },
        table: tableOfColumns("series", run.series),
        tableIsDetail: true,
        saved: { snapshots: tableOfColumns("snapshots", run.snapshots) },
        failed: stop !== undefined,
        text: () => textOf(title, run),
        figure: async () => ({ title, panels: (await import("./figure.js")).evolutionPanels(run) }),
      };
    },
  });
}
