import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { computeOnThreads } from "../../../src/io/disk/pool.js";
import { ROOT, scratch } from "../../support/index.js";

const script = pathToFileURL(join(scratch(), "worker.mjs"));
writeFileSync(
  script,
  `import { serveChunks } from "${pathToFileURL(join(ROOT, "dist/src/io/disk/pool.js"))}";
  await serveChunks(async (task) => () => task);`,
);

/** Who has computed each of so many chunks, which take this thread 50 ms each. */
async function computers(count) {
  const found = [];
  const computeHere = async (_, pause) => {
    await sleep(50);
    await pause();
    return "here";
  };
  const onChunk = (index, result) => found.push([index, result]);
  const chunks = [...Array(count).keys()];
  await computeOnThreads(script, "worker", chunks, { workers: 2, computeHere, onChunk });
  expect(found.map(([index]) => index).sort((a, b) => a - b)).toEqual(chunks);
  return new Set(found.map(([, result]) => result));
}

it("keeps a short run on the calling thread", async () => {
  expect(await computers(3)).toEqual(new Set(["here"]));
});

it("shares a long run with a worker, and computes each chunk once", async () => {
  expect(await computers(1000)).toEqual(new Set(["here", "worker"]));
});
