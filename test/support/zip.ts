import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js/lib/zip-core-native.js";

/** An archive as other programs may write it: with any paths, stored or deflated, and with sizes that follow the data. */
export async function zipOf(files, options = {}) {
  const settings = { useWebWorkers: false, lastModDate: new Date(2020, 0), ...options };
  const archive = new ZipWriter(new Uint8ArrayWriter(), settings);
  for (const [path, bytes] of Object.entries(files))
    await archive.add(path, new Uint8ArrayReader(new Uint8Array(bytes)));
  return archive.close();
}
