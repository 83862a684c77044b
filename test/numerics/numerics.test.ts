import fc from "fast-check";
import { expect, it } from "vitest";
import { integrationMatrix, lobattoNodes } from "../../src/numerics/chebyshev.js";
import { uniformRandom } from "../../src/numerics/random.js";
import { findRoot, makeBracket, RootPath } from "../../src/numerics/roots.js";
import { CLASSICAL, HEUN, rungeKutta } from "../../src/numerics/runge-kutta.js";
import { between } from "../support/models.js";

it("finds simple roots, multiple roots and steps", () => {
  fc.assert(
    fc.property(
      between(-5, 5),
      fc.constantFrom(
        Math.expm1,
        (x) => x ** 5,
        Math.cbrt,
        (x) => (x > 0 ? 1 : -1),
      ),
      (root, shape) => {
        const f = (x) => shape(x - root);
        expect(Math.abs(findRoot(f, makeBracket(f, -6, 7), 1e-12) - root)).toBeLessThan(2e-12);
      },
    ),
  );
});

it("follows a root along a path in few steps, stays on its branch, and finds it again after a gap", () => {
  const path = new RootPath(0.2, [-20, 20]);
  let calls = 0;
  let last = 0;
  const find = (level) => {
    const f = (x) => {
      calls++;
      last = x;
      return Math.sin(x) - level;
    };
    return path.find(f, level, 0.05, 1e-12);
  };
  for (let k = 0; k < 90; k++) {
    const root = find(k / 100);
    expect(root).toBeCloseTo(Math.asin(k / 100), 11);
    expect(last).toBe(root);
  }
  expect(calls / 90).toBeLessThan(4);
  expect(find(2)).toBeNaN();
  expect(find(0.5)).toBeCloseTo(Math.PI / 6, 11);
});

it("integrates polynomials exactly on Chebyshev nodes", () => {
  const nodes = lobattoNodes(8);
  const matrix = integrationMatrix(8);
  for (const [i, end] of nodes.entries()) {
    expect(nodes.reduce((sum, x, j) => sum + matrix[8 * i + j] * x ** 7, 0)).toBeCloseTo(end ** 8 / 8, 14);
  }
});

it("draws evenly, and independently from stream to stream", () => {
  const cells = new Array(100).fill(0);
  for (let stream = 0; stream < 100_000; stream++) {
    cells[10 * Math.floor(10 * uniformRandom(7, stream)()) + Math.floor(10 * uniformRandom(7, stream + 1)())]++;
  }
  // χ² with 99 degrees of freedom passes 150 once in a thousand times.
  expect(cells.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(150);
});

it.each([
  [2, HEUN],
  [4, CLASSICAL],
])("a Runge–Kutta tableau has the order %i", (order, tableau) => {
  const step = rungeKutta(1, tableau);
  const [coarse, fine] = [40, 80].map((steps) => {
    const y = Float64Array.of(1);
    for (let i = 0; i < steps; i++)
      step((t, [value], rate) => rate.fill(-2 * t * value * value), y, (2 * i) / steps, (2 * (i + 1)) / steps);
    return y[0] - 1 / 5;
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0.7);
});
