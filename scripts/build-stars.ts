/** Compiles the usual kernels of ordinary stars into a module of the library. */
import { mkdirSync, writeFileSync } from "node:fs";
import { build, pack } from "../src/numerics/compiler/kernel.js";
import { makePlan } from "../src/numerics/compiler/plan.js";
import { MESH_WEIGHTS } from "../src/physics/stars/kernel/mesh.js";
import { optionsOf, passesOf, USUAL_PROGRAMS } from "../src/physics/stars/kernel/programs.js";
import { Rows, USUAL_ROOM } from "../src/physics/stars/kernel/rows.js";

const FOLDER = "src/physics/stars/kernel/generated";
const rows = new Rows(USUAL_ROOM);
const entries = USUAL_PROGRAMS.map((program) => {
  const plan = makePlan(passesOf(program, rows, MESH_WEIGHTS), optionsOf(program));
  return [program, pack(build(plan, rows.work))];
});
mkdirSync(FOLDER, { recursive: true });
writeFileSync(
  `${FOLDER}/programs.ts`,
  `export const BUILT: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(entries))};\n`,
);
