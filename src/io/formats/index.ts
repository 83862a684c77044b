/** Bytes to values, and values to bytes. */

export { betaFile } from "./compose/beta.js";
export { isTablePart, narrowToTable, thermoBeside } from "./compose/files.js";
export { hdf5Table, textTable } from "./compose/output.js";
export { encodeReport } from "./compose/report.js";
export { readParameters, readQuantities } from "./compose/request.js";
export { TABLE_FORMATS, writeTable } from "./eos/write.js";
export { EXPORT_VERSION, encodeExport } from "./export.js";
export { binaryGrid, checkShape, type Grid, WIDEST_SAMPLES } from "./grid.js";
export { type Hdf5Filler, writeHdf5 } from "./hdf5.js";
export {
  baseName,
  fileExtension,
  type Input,
  type InputFile,
  type InputFolder,
  isClutter,
  isFolder,
  MEBIBYTE,
  memoryFile,
  readRange,
} from "./input.js";
export { MOST_MEASURED, measuredStars } from "./observations/measured-stars.js";
export { readTabular } from "./observations/source.js";
export { readPoints } from "./points.js";
export { RADII, readProgenitor } from "./progenitor.js";
export { decodeChunk, encodeChunk } from "./results/chunk.js";
export { csvRows, encodeJson, encodeResult, type Pieces, RESULT_EXTENSIONS, type Result } from "./results/encode.js";
export { hdf5Filler } from "./results/hdf5.js";
export {
  type Cell,
  type Column,
  columnUnits,
  makeTable,
  type Table,
  tableOfChunks,
  tableOfColumns,
  tableOfRecords,
  toCell,
} from "./results/table.js";
export { vtkFiles } from "./results/vtk.js";
export { readTrack } from "./track.js";
export { readTwoPunctures } from "./two-punctures.js";
export { encodeYaml, isMapping, readSettings } from "./yaml.js";
export { encodeZip } from "./zip.js";
