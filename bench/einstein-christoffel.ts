/** Prints the seconds for one point of the right-hand side. A process has one back end, so evolution.ts starts several. */
import { resolveOptions } from "../src/core/schema.js";
import { constraintPreserving } from "../src/physics/evolution/index.js";
import { bestOf, seconds } from "./harness.js";

const POINTS = 1024;
const ROUNDS = 1000;

const values = resolveOptions(constraintPreserving.settings, { amplitude: 0, outer: 1 + (POINTS - 1) / 16 });
const system = constraintPreserving.start({ ...values, duration: 1 }, 1);

function repeat(): void {
  for (let round = 0; round < ROUNDS; round++) system.rates(0);
}

console.log(bestOf(40, [() => seconds(repeat)])[0] / (ROUNDS * POINTS));
