/** `hartle punctures` */
import { clamp, short } from "../../../core/index.js";
import { makeTable } from "../../../io/formats/index.js";
import { ORIGIN } from "../../../numerics/index.js";
import { PUNCTURE_TOLERANCE, solvePunctures } from "../../../physics/initial-data/index.js";
import { constraintNorms, findEveryHorizon, requireFourDimensions } from "../../../physics/spacetime/index.js";
import { defineJob } from "../job.js";
import { constraintText, horizonText, vectorText } from "../slices/report.js";
import { aligned, digitsFor, paragraphs, significant } from "../text.js";
import { PARAMETERS, readPunctureOptions } from "./options.js";

const COLUMNS = [
  ...["bareMass", "punctureMass", "x", "y", "z"],
  ...["momentum", "spin"].flatMap((name) => ["X", "Y", "Z"].map((axis) => name + axis)),
].map((name) => ({ name }));

export const job = defineJob({
  parameters: PARAMETERS,
  draws: true,
  async run(values, host) {
    const { options, notes } = await readPunctureOptions(values, host);
    if (values.horizons) requireFourDimensions(values, "--horizons");
    const digits = -Math.log10(values.tolerance ?? PUNCTURE_TOLERANCE);
    const found = solvePunctures({
      ...options,
      onProgress: (change) => host.progress("punctures", clamp(-Math.log10(change), 0, digits), digits),
    });
    const {
      dimension,
      admMass,
      punctureMasses,
      bareMasses,
      momentum,
      angularMomentum,
      error,
      resolution,
      convergence,
    } = found;
    const positions = found.bodies.map(({ centre }) => centre);
    const [momenta, spins] = (["momentum", "spin"] as const).map((key) =>
      options.holes.map((hole) => hole[key] ?? ORIGIN),
    );
    const constraints = constraintNorms(found);
    const { horizons = undefined, warnings = [] } = values.horizons ? findEveryHorizon(found) : {};
    const { massParameter } = found;
    const records = positions.map((position, k) => [
      bareMasses[k],
      punctureMasses[k],
      ...position,
      ...momenta[k],
      ...spins[k],
    ]);
    const shown = (value: number): string => significant(value, Math.min(digitsFor(error), 12));
    const title = `${positions.length === 1 ? "One puncture" : "Two punctures"}${dimension > 4 ? ` in ${dimension} dimensions` : ""}`;
    const holeRows = positions.map((position, k) => [
      String(k),
      ...[bareMasses[k], punctureMasses[k]].map(shown),
      ...[position, momenta[k], spins[k]].map((vector) => vectorText(vector, 7)),
    ]);
    const totalRows = [
      ["ADM mass", shown(admMass)],
      ...(dimension > 4 ? [[`r_S^${dimension - 3}`, shown(massParameter)]] : []),
      ["momentum", vectorText(momentum)],
      ["angular momentum", vectorText(angularMomentum)],
      ["error", `below ${short(error, 1)}, on ${resolution.join(" × ")} nodes`],
      ["constraints", constraintText(constraints)],
    ];
    return {
      notes,
      warnings: [...found.warnings, ...warnings],
      summary: {
        ...{ dimension, admMass, massParameter, punctureMasses, bareMasses, positions, momenta, spins },
        ...{ momentum, angularMomentum, error, resolution, constraints, convergence, ...(horizons && { horizons }) },
      },
      table: makeTable(
        "holes",
        COLUMNS,
        COLUMNS.map((_, k) => records.map((record) => record[k])),
      ),
      tableIsDetail: true,
      solution: found.stored,
      text: () =>
        paragraphs(
          title,
          aligned([["hole", "bare mass", "mass", "position", "momentum", "spin"], ...holeRows], [3, 4, 5]),
          aligned(totalRows, [0, 1]),
          horizonText(horizons ?? []),
        ),
      async figure() {
        const [{ slicePanels }, { convergencePanel }] = await Promise.all([
          import("../slices/figure.js"),
          import("./convergence.js"),
        ]);
        return {
          title: `${title}: ADM mass ${short(admMass)}`,
          panels: [...slicePanels(found, horizons ?? []), convergencePanel(options, found)],
        };
      },
    };
  },
});
