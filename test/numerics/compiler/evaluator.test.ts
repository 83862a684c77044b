import { expect, it } from "vitest";
import { compileExpressions, pointwise } from "../../../src/numerics/compiler/evaluator.js";
import { coordinates, formula } from "../../../src/numerics/compiler/index.js";
import { interpret } from "../../../src/numerics/compiler/interpreter.js";
import { read } from "../../../src/numerics/compiler/readings.js";
import { tabulate } from "../../../src/numerics/spectral/lookup.js";

const place = coordinates();
const [x, y, z] = place;
/** Several blocks of points in the unit cube, and a part of one. */
const POINTS = Array.from({ length: 301 }, (_, i) => [0.618, 0.755, 0.57].map((step) => (step * (i + 1)) % 1));

function expectRows(results, exact) {
  const { rows } = compileExpressions(results, place);
  const all = rows(POINTS.flat());
  for (const [n, value] of POINTS.flatMap((point) => exact(...point)).entries()) expect(all[n]).toBeCloseTo(value, 12);
  const columns = interpret(
    results,
    place,
    [0, 1, 2].map((i) => Float64Array.from(POINTS, (point) => point[i])),
  );
  for (const [n, value] of all.entries())
    expect(columns[n % results.length][Math.floor(n / results.length)]).toBeCloseTo(value, 12);
  // A point does not depend on the others, or on what was computed before.
  expect(
    POINTS.toReversed()
      .flatMap((point) => [...rows(point)].reverse())
      .reverse(),
  ).toEqual([...all]);
}

it("reads a table at a place that another reading gives, and 0 where it is switched off", () => {
  const pieces = {
    kind: "pieces",
    fields: 1,
    starts: Float64Array.of(0, 0.5),
    terms: 2,
    values: Float64Array.of(0, 2, 3, -1),
  };
  const waves = (angle) => Float64Array.of(1, Math.cos(angle));
  const table = tabulate(waves, waves, [Float64Array.of(1, 0, 0, 2), Float64Array.of(0, 0, 1, 0)]);
  const [angle] = read(pieces, [x]);
  expectRows([angle, ...read(table, [angle, formula`3 * ${y}`], formula`${z} > 0.4 ? 1 : 0`)], (a, b, c) => {
    const first = a > 0.5 ? 3.5 - a : 2 * a;
    return [first, ...(c > 0.4 ? [1 + 2 * Math.cos(first) * Math.cos(3 * b), Math.cos(first)] : [0, 0])];
  });
});

it("sums an expansion over its even and its odd waves", () => {
  const [radial, polar] = [Float64Array.of(0, 0.4, 1), Float64Array.of(-0.5, 0.5)];
  const waves = [
    { order: 0, phase: 0 },
    { order: 2, phase: 0.3 },
    { order: 1, phase: 1 },
  ];
  const amplitude = (wave, r, cosine) => (r + wave) ** 2 * (cosine - wave);
  const values = Float64Array.from(
    [...waves.keys()].flatMap((w) => [...polar].flatMap((cosine) => [...radial].map((r) => amplitude(w, r, cosine)))),
  );
  const phi = formula`floor(5 * ${z})`;
  expectRows(read({ kind: "expansion", fields: 1, radial, polar, waves, values }, [x, y, 0.7, phi]), (a, b, c) => [
    waves.reduce(
      (sum, { order, phase }, w) =>
        sum + amplitude(w, a, b) * Math.cos(order * Math.floor(5 * c) - phase) * (order === 1 ? 0.7 : 1),
      0,
    ),
  ]);
});

it("takes arrays, numbers and lists by name, in any order", () => {
  const shifted = pointwise(({ pair, shift }) => ({
    sums: pair.map((each) => formula`${each} + ${shift}`),
    shift,
  }));
  const ramp = Float64Array.from(POINTS.keys());
  expect(shifted({ pair: [ramp, 2], shift: 1 }).sums).toEqual([ramp.map((n) => n + 1), ramp.map(() => 3)]);
  const { sums, shift } = shifted({ shift: Float64Array.of(5, 6), pair: [1, 2] });
  expect([...sums, shift].map((each) => [...each])).toEqual([
    [6, 7],
    [7, 8],
    [5, 6],
  ]);
});
