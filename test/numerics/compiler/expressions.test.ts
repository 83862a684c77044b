import fc from "fast-check";
import { expect, it } from "vitest";
import { compileExpressions } from "../../../src/numerics/compiler/evaluator.js";
import { coordinates, differentiate, formula, substitute, variable } from "../../../src/numerics/compiler/index.js";
import { makeProgram } from "../../../src/numerics/compiler/reader/program.js";
import { expectClose } from "../../support/index.js";
import { between } from "../../support/models.js";

const place = coordinates();
const [x, y, z] = place;
const wave = formula`exp(-(${x}^2 + ${y}^2)) * sqrt(1 + ${z}^4) / (2 + ${x} * ${y}) - ${y}^3`;

it("reads formulas with the usual precedence, and refuses the rest", () => {
  expect(formula`-2^2 + 12 / 3 / 2 - (1 - 4) * max(1, 2e-1)`).toBe(1);
  expect(formula`0 * ${x} + 1 * ${y}`).toBe(y);
  for (const bad of [() => formula`1 +`, () => formula`cos(1)`, () => formula`(1`, () => formula`1 2`])
    expect(bad).toThrow(SyntaxError);
});

it("differentiates as differences do, and compiles to the same numbers", () => {
  const results = [wave, differentiate(wave, 0), differentiate(differentiate(wave, 2), 1)];
  const { evaluate } = compileExpressions(results, place);
  const at = (k, ...point) => substitute([results[k]], place, point)[0];
  const h = 1e-4;
  fc.assert(
    fc.property(between(-1, 1), between(-1, 1), between(-2, 2), (a, b, c) => {
      expect(at(1, a, b, c)).toBeCloseTo((at(0, a + h, b, c) - at(0, a - h, b, c)) / (2 * h), 6);
      const mixed = at(0, a, b + h, c + h) - at(0, a, b + h, c - h) - at(0, a, b - h, c + h) + at(0, a, b - h, c - h);
      expect(at(2, a, b, c)).toBeCloseTo(mixed / (4 * h * h), 5);
      for (const [k, column] of evaluate([new Float64Array(131).fill(a), b, c], 131).entries())
        expect(column[130]).toBeCloseTo(at(k, a, b, c), 13);
    }),
    { seed: 5, numRuns: 30 },
  );
});

it("keeps the digits of exp in a loop", () => {
  const powers = Float64Array.of(0, -1e-9, -0.3, -5, -30, -1e6);
  const [values] = compileExpressions([formula`exp(${x})`], [x]).evaluate([powers], powers.length);
  for (const k of [0, 1, 2, 3]) expectClose(values[k], Math.exp(powers[k]), 1e-13);
  expect(values[4]).toBeCloseTo(Math.exp(-30), 15);
  expect(values[5]).toBe(0);
});

it("computes a repeated part once, and uses its registers again", () => {
  const a = variable();
  let chain = formula`${a} * ${x} + ${x} * ${a}`;
  for (let k = 0; k < 100; k++) chain = formula`sqrt(${chain})`;
  const { instructions, registers } = makeProgram([chain], [a, x]);
  expect(instructions).toHaveLength(102);
  expect(registers).toBe(4);
});
