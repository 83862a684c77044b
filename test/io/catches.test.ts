/** Bad input is refused or passed over. A bug is never taken for it. */
import { join } from "node:path";
import { expect, it } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { Disk } from "../../src/io/disk/disk.js";
import { loadEnsemble } from "../../src/io/ensemble.js";
import { readHdf5, writeHdf5 } from "../../src/io/formats/hdf5.js";
import { memoryFile } from "../../src/io/formats/input.js";
import { encodeZip, openZip } from "../../src/io/formats/zip.js";
import { lines, rowsOf, scratch } from "../support/index.js";

const BUG = new TypeError("a bug");
const fail = () => {
  throw BUG;
};

it("a bug in a reader of HDF5 is no damage of the file", async () => {
  const bytes = await writeHdf5((file) => file.create_dataset({ name: "a", data: [1, 2] }));
  await expect(readHdf5(memoryFile("a.h5", bytes), fail)).rejects.toBe(BUG);
  await expect(readHdf5(memoryFile("a.h5", bytes.slice(0, 200)), () => 1)).rejects.toThrow(/HDF5 file is damaged/);
});

it("a bug in opening a table of a folder is no failed row", async () => {
  const disk = new Disk({ folder: scratch() });
  await disk.makeFolder("tables");
  for (const name of ["a", "b"]) await disk.write(join("tables", `${name}.csv`), [lines(rowsOf("sly"))]);
  const members = await loadEnsemble(["tables"], {}, disk);
  disk.open = async () => fail();
  await expect(members.openInputs()).rejects.toBe(BUG);
});

it("an archive that can no longer be read is not called damaged", async () => {
  const file = memoryFile("a.zip", await encodeZip([["a", Buffer.from("some text")]]));
  const entry = await (await openZip(file)).open("a");
  const refusal = new InputError("cannot read a.zip: permission is denied.");
  file.chunks = () => {
    throw refusal;
  };
  await expect(entry.chunks()[Symbol.asyncIterator]().next()).rejects.toBe(refusal);
});
