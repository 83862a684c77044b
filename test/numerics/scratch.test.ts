import { expect, it } from "vitest";
import { buildMatrix, leftProduct, rightProduct, solveDense } from "../../src/numerics/dense.js";
import { freeRoom, inFrame, inScratch, temporary } from "../../src/numerics/scratch.js";

const matrix = buildMatrix(5, 5, (i, j) => Math.sin(1 + i + 3 * j * j));
const values = Float64Array.from({ length: 50 }, (_, n) => Math.cos(n));

it("a frame gives its room back, also when it throws, and outside of one a temporary owns its memory", () => {
  const place = () => inFrame(() => temporary(100).byteOffset);
  const first = place();
  expect(() => inFrame(() => temporary(100).set(values, 99))).toThrow(RangeError);
  expect(place()).toBe(first);
  expect(temporary(100).buffer.byteLength).toBe(800);
});

it("products have the same bytes wherever their arrays lie, and leave other temporaries alone", () => {
  const expected = [leftProduct(matrix, values), rightProduct(values, [matrix, matrix]), solveDense(matrix, matrix)];
  inFrame(() => {
    const own = inScratch(values);
    const found = () => [
      leftProduct(matrix, own, temporary(50)),
      rightProduct(own, [matrix, matrix], temporary(50)),
      solveDense(matrix, matrix),
    ];
    expect(found()).toEqual(expected);
    const before = freeRoom(0).scratch;
    expect(freeRoom(before.values.length).scratch).not.toBe(before);
    expect(found()).toEqual(expected);
    expect(own).toEqual(values);
    const overwritten = inScratch(values);
    expect(leftProduct(matrix, overwritten, overwritten)).toEqual(expected[0]);
  });
});
