import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterAll } from "vitest";
import { removeScratch } from "./scratch.js";

afterAll(removeScratch);

// The runs of one checkout share their kernels and tables, and leave the user's own cache alone.
process.env.HARTLE_CACHE = fileURLToPath(new URL("../../node_modules/.cache/hartle", import.meta.url));

// SEED and RUNS explore further than the quick, repeatable default.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1967), numRuns: Number(process.env.RUNS ?? 100) });
