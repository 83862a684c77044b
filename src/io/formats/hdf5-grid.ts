/** The table in an HDF5 file: one matrix, a compound table, or a dataset for each column. */
import type { Dataset, Group } from "h5wasm";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/text.js";
import { MOST_ROWS } from "../../physics/eos/rows.js";
import { binaryGrid, checkShape, type Grid, MOST_COLUMNS, matrixColumns } from "./grid.js";
import { isDataset, listDatasets, textAttribute } from "./hdf5.js";
import { baseName } from "./input.js";

const MOST_OBJECTS = 1000;
/** HDF5's classes of types. */
const INTEGER = 0;
const FLOAT = 1;
const STRING = 3;
const COMPOUND = 6;

export function isNumeric({ type }: { type: number }): boolean {
  return type === INTEGER || type === FLOAT;
}

export function readNumbers(dataset: Dataset): Float64Array {
  // A dataset without a shape has the value null.
  const values = (dataset.value ?? []) as ArrayLike<number | bigint> | number;
  if (values instanceof Float64Array) return values;
  return typeof values === "object" ? Float64Array.from(values, Number) : Float64Array.of(Number(values));
}

function withUnit(label: string, unit: string | undefined): string {
  return unit ? `${label} [${unit}]` : label;
}

/** The names of a matrix's columns: in its attributes, or in a dataset of text beside it, as pandas keeps them. */
function matrixLabels(matrix: Dataset, width: number): string[] | undefined {
  const split = (texts: string[] | undefined): string[] | undefined =>
    texts?.length === 1 ? texts[0].split(",") : texts;
  const beside = [
    matrix.path.replace(/_values$/, "_items"),
    ...["columns", "names"].map((key) => matrix.path.replace(/[^/]*$/, key)),
  ]
    .map((path) => (matrix.parent.keys().includes(baseName(path)) ? matrix.root.get(path) : null))
    .filter(isDataset)
    .find(({ metadata }) => metadata.type === STRING && metadata.total_size === width);
  const names =
    split(textAttribute(matrix, "columns", "column_names", "names", "labels")) ??
    (beside?.value as string[] | undefined);
  const units = split(textAttribute(matrix, "units"));
  return names?.length === width
    ? names.map((name, k) => withUnit(name, units?.length === width ? units[k] : undefined))
    : undefined;
}

/** The table in one dataset, which is a matrix or has named members. */
export function datasetGrid(name: string, dataset: Dataset): Grid {
  const shape = dataset.shape ?? [];
  const members = dataset.metadata.compound_type?.members;
  if (members) {
    checkShape(name, dataset.metadata.total_size, Math.ceil(dataset.metadata.size / 16));
    const rows = dataset.value as unknown[][];
    const numeric = [...members.keys()].filter((k) => isNumeric(members[k]));
    const columns = numeric.map((k) => Float64Array.from(rows, (row) => Number(row[k])));
    return binaryGrid(
      name,
      "hdf5",
      columns,
      numeric.map((k) => members[k].name),
    );
  }
  checkShape(name, Math.max(...shape), Math.min(...shape));
  const values = readNumbers(dataset);
  const columns = matrixColumns(name, shape, (i, k) => values[i * shape[1] + k]);
  return binaryGrid(name, "hdf5", columns, matrixLabels(dataset, columns.length));
}

export function isTable({ metadata, shape }: Dataset): boolean {
  if (metadata.type === COMPOUND) return shape?.length === 1;
  return isNumeric(metadata) && shape?.length === 2 && Math.min(...shape) > 1;
}

export function groupGrid(name: string, group: Group): Grid {
  const datasets = listDatasets(name, group, MOST_OBJECTS);
  const tables = datasets.filter(isTable);
  if (tables.length === 1) return datasetGrid(name, tables[0]);
  const vectors = datasets.filter(
    ({ metadata, shape }) => isNumeric(metadata) && metadata.total_size > 1 && shape?.includes(metadata.total_size),
  );
  const length = Math.max(...vectors.map(({ metadata }) => metadata.total_size));
  const columns = vectors.filter(({ metadata }) => metadata.total_size === length);
  const names = columns.map(({ path }) => baseName(path));
  if (tables.length > 0 || columns.length < 2 || new Set(names).size < names.length) {
    const listed = datasets.slice(0, 6).map(({ path, shape }) => `${printable(path)} (${shape?.join(" × ")})`);
    throw new InputError(
      `${name}: no single table is evident among its datasets (${listed.join(", ") || "none"}). Save one matrix, one compound table or a dataset for each column, of at most ${MOST_ROWS} rows and ${MOST_COLUMNS} columns. "hartle ensemble" reads a file of many tables.`,
    );
  }
  checkShape(name, length, columns.length);
  const labels = columns.map((column, k) => withUnit(names[k], textAttribute(column, "units", "unit")?.[0]));
  return binaryGrid(name, "hdf5", columns.map(readNumbers), labels);
}
