/** The report on binaries of the same bodies at several separations. */
import { short } from "../../errors/text.js";
import { tableOfRecords } from "../../formats/results/table.js";
import type { BinaryNumbers } from "../../initial-data/binary/solve.js";
import { KEYS, type Point, turningPoint } from "../../initial-data/binary/turning-point.js";
import type { Panel } from "../../plots/figure.js";
import type { Report } from "../job.js";
import { aligned, paragraphs, significant } from "../text.js";

export const STAR_UNITS: Readonly<Record<string, string>> = {
  separation: "km",
  angularVelocity: "rad/s",
  bindingEnergy: "Msun",
  angularMomentum: "G Msun2/c",
  admMass: "Msun",
  komarMass: "Msun",
};

export function sequenceReport(
  title: string,
  binaries: readonly BinaryNumbers[],
  hasStar: boolean,
): Pick<Report, "summary" | "table" | "text" | "figure"> {
  const rows = binaries.map((each) => ({
    ...each,
    shedding: Math.min(...each.members.map(({ shedding = 1 }) => shedding)),
  }));
  const [keys, innermost] = [
    [...KEYS, ...(hasStar ? ["shedding" as const] : []), "error" as const],
    turningPoint(binaries),
  ];
  const panelOf = (key: keyof Point, label: string, factor = 1): Panel => ({
    x: { label: hasStar ? "Angular velocity (rad/s)" : "MΩ" },
    y: { label },
    series: [
      { x: rows.map(({ angularVelocity }) => angularVelocity), y: rows.map((row) => factor * row[key]), style: "line" },
      ...(innermost
        ? [
            {
              x: [innermost.angularVelocity],
              y: [factor * innermost[key]],
              style: "points" as const,
              colour: 1,
              label: "innermost stable orbit",
            },
          ]
        : []),
    ],
  });
  return {
    summary: { innermost, error: Math.max(...rows.map(({ error }) => error)) },
    table: tableOfRecords(
      "sequence",
      keys.map((name) => ({ name, unit: hasStar ? STAR_UNITS[name] : undefined })),
      rows,
    ),
    text: () =>
      paragraphs(
        title,
        aligned([
          keys,
          ...rows.map((row) => keys.map((key) => (key === "error" ? short(row[key], 1) : significant(row[key], 7)))),
        ]),
        innermost
          ? `Innermost stable orbit: ${KEYS.slice(0, 4)
              .map((key) => `${key} ${short(innermost[key], 4)}`)
              .join(", ")}.`
          : "The binding energy has no minimum among these.",
      ),
    figure: () => ({
      title,
      panels: [
        panelOf("bindingEnergy", hasStar ? "Binding energy (0.01 M☉)" : "Binding energy (0.01 M)", 100),
        panelOf("angularMomentum", hasStar ? "J (GM☉²/c)" : "J/M²"),
      ],
    }),
  };
}
