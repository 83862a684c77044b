/** `hartle sample` */

import {
  type Batch,
  blame,
  type Chunk,
  type Chunks,
  chunkCount,
  InputError,
  mapBatch,
  printable,
  type Schema,
  SOLAR_MASS_KM,
  short,
  type Values,
} from "../../../core/index.js";
import { readPoints, type Table } from "../../../io/formats/index.js";
import { loadSlice } from "../../../io/index.js";
import { distance, evenGrid } from "../../../numerics/index.js";
import { type Slice, sliceExtent } from "../../../physics/spacetime/index.js";
import { EXECUTION } from "../execution.js";
import { defineJob, type Host } from "../job.js";
import { firstRows, paragraphs } from "../text.js";
import { SLICE } from "./flags.js";
import { vectorText } from "./report.js";

const CORNER = { type: "number", list: true, minimum: -1e12, maximum: 1e12 } as const;
const PARAMETERS = {
  slice: SLICE,
  grid: {
    type: "integer",
    list: true,
    minimum: 1,
    maximum: 4096,
    help: "the points along each axis, as one number or three. By default 32",
  },
  extent: {
    type: "number",
    positive: true,
    maximum: 1e12,
    help: "the grid runs from minus this to this. By default it holds all bodies",
  },
  lower: { ...CORNER, help: "in place of that, x, y and z of its first point" },
  upper: { ...CORNER, help: "and of its last" },
  points: { type: "text", value: "FILE", help: "a table of x, y and z, in place of a grid" },
  ...EXECUTION,
} as const satisfies Schema;

const FORMAT_VERSION = 1;
const MOST_LISTED = 1e6;
const MOST_ON_GRID = 2 ** 32;
const CHUNK_POINTS = 65536;
/** More are saved by --out, but not printed by --json. */
const MOST_PRINTED = 100_000;

/** Points in items, which are the lines along x of a grid. */
interface Places {
  readonly axes?: readonly Float64Array[];
  readonly items: number;
  readonly itemSize: number;
  between(first: number, end: number): Float64Array;
}

function gridAxes({ grid = [32], extent, lower, upper }: Values<typeof PARAMETERS>, slice: Slice): Float64Array[] {
  if (grid.length !== 1 && grid.length !== 3)
    throw new InputError("--grid takes one number, or three.", { parameter: "grid" });
  if ((lower || upper) && (extent !== undefined || lower?.length !== 3 || upper?.length !== 3))
    throw new InputError("give --extent, or else both --lower and --upper with x, y and z each.", {
      parameter: "extent",
    });
  const half = extent ?? Number((1.5 * sliceExtent(slice)).toPrecision(2));
  return [0, 1, 2].map((d) => {
    const count = grid[d] ?? grid[0];
    const first = lower?.[d] ?? -half;
    const last = upper?.[d] ?? half;
    if (count === 1 ? lower && first !== last : !(last > first))
      throw new InputError(
        `--upper must be ${count === 1 ? "equal to" : "above"} --lower along ${"xyz"[d]}, which has ${count} point${count === 1 ? "" : "s"}.`,
        { parameter: "upper" },
      );
    return count === 1 ? Float64Array.of(0.5 * (first + last)) : evenGrid(first, last, count);
  });
}

async function choosePlaces(values: Values<typeof PARAMETERS>, slice: Slice, host: Host): Promise<Places> {
  if (values.points !== undefined) {
    if (values.grid || values.extent || values.lower || values.upper)
      throw new InputError("--points and a grid each give the places. Leave one out.", { parameter: "points" });
    const points = await readPoints(await host.open(values.points), MOST_LISTED).catch(
      blame({ source: values.points }),
    );
    return { items: points.length / 3, itemSize: 1, between: (first, end) => points.subarray(3 * first, 3 * end) };
  }
  const axes = gridAxes(values, slice);
  const [x, y, z] = axes;
  if (x.length * y.length * z.length > MOST_ON_GRID)
    throw new InputError(`a grid may have at most ${MOST_ON_GRID} points. Sample it in parts.`, { parameter: "grid" });
  const between = (first: number, end: number): Float64Array => {
    const points = new Float64Array(3 * x.length * (end - first));
    for (let line = first, n = 0; line < end; line++) {
      for (let i = 0; i < x.length; i++) {
        points[n++] = x[i];
        points[n++] = y[line % y.length];
        points[n++] = z[Math.floor(line / y.length)];
      }
    }
    return points;
  };
  return { axes, items: y.length * z.length, itemSize: x.length, between };
}

function extractColumn(rows: Float64Array, k: number, width: number): Float64Array {
  const column = new Float64Array(rows.length / width);
  for (let i = 0; i < column.length; i++) column[i] = rows[i * width + k];
  return column;
}

async function plan(values: Values<typeof PARAMETERS>, host: Host): Promise<Batch & { slice: Slice; places: Places }> {
  const slice = await loadSlice(values.slice, host).catch(blame({ source: values.slice }));
  const places = await choosePlaces(values, slice, host);
  const { fields } = slice;
  return {
    slice,
    places,
    items: places.items,
    revision: 4,
    chunkSize: Math.ceil(CHUNK_POINTS / places.itemSize),
    bytes: 8 * places.items * places.itemSize * fields.length,
    async openInputs() {
      if (values.slice === "-" || values.points === "-")
        throw new InputError("so many points cannot use standard input. Name a file.");
    },
    /** A column of zeros is left out. */
    async compute(first, end): Promise<Chunk> {
      const rows = slice.sample(places.between(first, end));
      const columns = fields.map((name, k) => [name, extractColumn(rows, k, fields.length)] as const);
      return Object.fromEntries(
        columns.filter(([name, column]) => name === "gxx" || column.some((value) => value !== 0)),
      );
    },
  };
}

function sampleTable({ fields }: Slice, places: Places, chunks: Chunks): Table {
  return {
    name: "points",
    columns: ["x", "y", "z", ...fields].map((name) => ({ name })),
    rows: places.items * places.itemSize,
    axes: places.axes,
    *blocks() {
      let first = 0;
      for (const chunk of chunks()) {
        const { length } = chunk.gxx;
        const points = places.between(first, first + length / places.itemSize);
        const zeros = new Float64Array(length);
        yield [...[0, 1, 2].map((k) => extractColumn(points, k, 3)), ...fields.map((name) => chunk[name] ?? zeros)];
        first += length / places.itemSize;
      }
    },
  };
}

/** Of a hole whose centre is one of the points. */
function samplingWarnings({ bodies, stored }: Slice, { axes, between, items }: Places): string[] {
  const isHit = (centre: readonly number[], near: number): boolean => {
    if (axes) return axes.every((axis, d) => axis.some((value) => Math.abs(value - centre[d]) < near));
    const points = between(0, items);
    return points.some((_, n) => n % 3 === 0 && distance(points.subarray(n, n + 3), centre) < near);
  };
  return bodies
    .filter(({ centre, radius }) => stored?.kind === "punctures" && isHit(centre, 1e-6 * radius))
    .map(
      ({ centre }) =>
        `A point lies on the puncture at (${vectorText(centre, 6)}), where the metric is infinite. It has huge values in place of that.`,
    );
}

export const job = defineJob({
  parameters: PARAMETERS,
  plan,
  async run(values, host) {
    const batch = await plan(values, host);
    const { slice, places } = batch;
    const isSmall = chunkCount(batch) === 1 && values.runDir === undefined && values.executor === "local";
    const table = sampleTable(slice, places, await (isSmall ? mapBatch(batch) : host.map(batch)));
    const isStar = slice.fields.includes("rho");
    const grid = places.axes && {
      shape: places.axes.map(({ length }) => length),
      lower: places.axes.map((axis) => axis[0]),
      upper: places.axes.map((axis) => axis[axis.length - 1]),
    };
    const where = grid
      ? `${grid.shape.join(" × ")} points, from (${vectorText(grid.lower, 6)}) to (${vectorText(grid.upper, 6)})`
      : `${table.rows} points`;
    const hidden = slice.fields.filter((name) => !["lapse", "betay", "gxx", "kxy", "rho"].includes(name));
    return {
      warnings: [...slice.warnings, ...samplingWarnings(slice, places)],
      notes: isStar ? [`The units are G = c = M☉ = 1, so a length of 1 is ${short(SOLAR_MASS_KM)} km.`] : [],
      summary: {
        format: "hartle-samples",
        formatVersion: FORMAT_VERSION,
        dimension: slice.dimension,
        count: table.rows,
        ...(grid && { grid }),
        ...(isStar && { lengthUnit: SOLAR_MASS_KM }),
      },
      table,
      tableIsBulk: table.rows > MOST_PRINTED,
      tableIsDetail: true,
      text: async () =>
        paragraphs(
          `${printable(values.slice)} at ${where}`,
          await firstRows(table, hidden),
          `The fields are ${slice.fields.join(", ")}.`,
        ),
    };
  },
});
