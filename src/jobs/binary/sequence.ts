/** Binaries of the same bodies at several separations, and the turning point of their binding energy. */
import { Matrix, QrDecomposition } from "ml-matrix";
import { short } from "../../errors/text.js";
import { tableOfRecords } from "../../formats/results/table.js";
import type { BinaryNumbers } from "../../initial-data/binary/solve.js";
import { dot } from "../../numerics/dense.js";
import { bracketOf, findRoot } from "../../numerics/roots.js";
import type { Panel } from "../../plots/figure.js";
import type { Report } from "../job.js";
import { aligned, paragraphs, significant } from "../text.js";

const KEYS = ["separation", "angularVelocity", "bindingEnergy", "angularMomentum", "admMass", "komarMass"] as const;
export const STAR_UNITS: Readonly<Record<string, string>> = {
  separation: "km",
  angularVelocity: "rad/s",
  bindingEnergy: "Msun",
  angularMomentum: "G Msun2/c",
  admMass: "Msun",
  komarMass: "Msun",
};

type Point = Record<(typeof KEYS)[number], number>;

/** By a polynomial through the five binaries around the least energy. Null if that is at an end. */
export function turningPoint(binaries: readonly Point[]): Point | null {
  const sorted = [...binaries].sort((a, b) => a.separation - b.separation);
  const least = sorted.reduce((best, each, i) => (each.bindingEnergy < sorted[best].bindingEnergy ? i : best), 0);
  if (least === 0 || least === sorted.length - 1) return null;
  const near = sorted.slice(Math.max(least - 2, 0), least + 3);
  const placeOf = ({ separation }: Point): number => Math.log(separation / sorted[least].separation);
  const powersAt = (x: number): number[] => near.map((_, k) => x ** k);
  const system = new QrDecomposition(near.map((each) => powersAt(placeOf(each))));
  const fitOf = (key: keyof Point): number[] =>
    system.solve(Matrix.columnVector(near.map((each) => each[key]))).to1DArray();
  const energy = fitOf("bindingEnergy");
  const slope = (x: number): number => energy.reduce((sum, c, k) => sum + (k > 0 ? k * c * x ** (k - 1) : 0), 0);
  const bracket = bracketOf(slope, placeOf(sorted[least - 1]), placeOf(sorted[least + 1]));
  const place = bracket.atLow * bracket.atHigh < 0 ? findRoot(slope, bracket, 1e-10) : 0;
  return Object.fromEntries(KEYS.map((key) => [key, dot(fitOf(key), powersAt(place))])) as Point;
}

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
