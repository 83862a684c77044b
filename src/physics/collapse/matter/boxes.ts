/**
 * A hot table for kernels. Each cell keeps the eight nodes around its state, so that a kernel reads them as it reads any field.
 * A cell rarely leaves its box, and then gets another. What is computed does not depend on the box that it had.
 */
import { define, formula, type Loop, type Names, parsePass } from "../../../numerics/compiler/index.js";
import { indexBelow } from "../../../numerics/interpolation.js";
import { COLUMNS, type HotTable } from "./hot-table.js";
import type { FluidCells } from "./matter.js";

/** Where a cell is, in ln ρ, Y and the index of the temperature. The last box along each axis includes its end. */
const PLACE = `
  x = clamp(logRho, first.x, last.x); y = clamp(Y, first.y, last.y); t = min(floor(heat), last.t)
  isOutside = x < xLow | x >= xHigh & xHigh < last.x | y < yLow | y >= yHigh & yHigh < last.y | abs(t - level) > 0
  across = (x - xLow) / (xHigh - xLow); along = (y - yLow) / (yHigh - yLow); beyond = logRho - last.x
  w0 = (1 - across) * (1 - along); w1 = across * (1 - along); w2 = (1 - across) * along; w3 = across * along`;

const OWN = ["xLow", "xHigh", "yLow", "yHigh", "level", "coldest", "hottest", "logRho", "isUnfinished"] as const;

/**
 * A loop whose formulas know the `columns` as members of `colder` and `hotter`, at the two ends of the `level` that the heat lies in.
 * Those have the temperatures `coldest` and `hottest`. `beyond` is ln ρ over that of the table's end. The formulas must set
 * `isUnfinished` where a cell `isOutside` its box or has moved its heat to another level, and change nothing else there.
 */
export function loopInTable(
  table: HotTable,
  { work, length, fields }: FluidCells,
  columns: Readonly<Record<string, number>>,
  formulas: string,
  names: Names,
): Loop {
  const { states, logs, fractions, temperatures, row, sheet } = table;
  const own = work.arrays(length, ...OWN);
  const first = { x: logs[0], y: fractions[0] };
  const last = { x: logs[logs.length - 1], y: fractions[fractions.length - 1], t: row - 2 };
  const place = define(PLACE, { ...fields, ...own, first, last });
  const { w0, w1, w2, w3, beyond, isOutside } = place;
  const nodes: { readonly values: Float64Array; readonly entry: number }[] = [];
  const [colder, hotter] = [0, 1].map((step) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, column]) => {
        const [a, b, c, d] = [0, row, sheet, row + sheet].map((corner) => {
          nodes.push({ values: work.array(length), entry: COLUMNS * (corner + step) + column });
          return nodes[nodes.length - 1].values;
        });
        return [name, formula`${w0} * ${a} + ${w1} * ${b} + ${w2} * ${c} + ${w3} * ${d}`];
      }),
    ),
  );
  const known = { ...fields, ...own, ...names, colder, hotter, last, beyond, isOutside };
  const loop = work.kernel(["logRho = log(rho)", formulas].map((text) => parsePass(text, known)));

  const move = (i: number): void => {
    const n = indexBelow(logs, own.logRho[i]);
    const y = indexBelow(fractions, fields.Y[i]);
    const t = table.levelOf(fields.heat[i]);
    [own.xLow[i], own.xHigh[i], own.yLow[i], own.yHigh[i]] = [logs[n], logs[n + 1], fractions[y], fractions[y + 1]];
    [own.level[i], own.coldest[i], own.hottest[i]] = [t, temperatures[t], temperatures[t + 1]];
    for (const { values, entry } of nodes) values[i] = states[COLUMNS * (t + n * row + y * sheet) + entry];
  };
  const { isUnfinished } = own;
  return (from, end) => {
    loop(from, end);
    for (let i = from; i < end; i++)
      for (let round = 0; isUnfinished[i] > 0 && round < row; round++) {
        move(i);
        loop(i, i + 1);
      }
  };
}
