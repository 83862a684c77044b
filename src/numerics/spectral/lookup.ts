/**
 * Expansions in two coordinates, for evaluation at millions of points. Each is a trigonometric polynomial of two angles
 * from 0 to π. It is tabulated at four times its own resolution, and interpolated between 8 × 8 entries, so that a
 * point costs the same at any resolution (Boyd 1992).
 */

import { TABLE_STENCIL, type TableData } from "../compiler/readings.js";
import { type Dense, denseOfRows, leftProduct, rightProduct, transposed } from "../dense.js";

const OVERSAMPLING = 4;
const FEWEST_CELLS = 96;

/** The weight of each node at an angle, which may lie a little outside the range. */
type Weights = (angle: number) => Float64Array;

function fineWeights(weights: Weights): Dense {
  const { width, before } = TABLE_STENCIL;
  const cells = Math.max(OVERSAMPLING * weights(0).length, FEWEST_CELLS);
  return denseOfRows(Array.from({ length: cells + width }, (_, i) => weights((Math.PI * (i - before)) / cells)));
}

/** Each field has a row for each node of the first coordinate. */
export function tabulate(first: Weights, second: Weights, fields: readonly Float64Array[]): TableData {
  const left = fineWeights(first);
  const right = transposed(fineWeights(second));
  const values = new Float64Array(left.rows * right.columns * fields.length);
  for (const [k, field] of fields.entries()) {
    const fine = leftProduct(left, rightProduct(field, [right]));
    for (let n = 0; n < fine.length; n++) values[n * fields.length + k] = fine[n];
  }
  return { kind: "table", fields: fields.length, rows: left.rows, columns: right.columns, values };
}
