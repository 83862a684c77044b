import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { Workspace } from "../../../src/numerics/compiler/index.js";
import { uniformRandom } from "../../../src/numerics/random.js";
import { COMPILERS, lacksCompiler } from "../../support/compiler.js";

const LARGEST = 43;
const ROOM = LARGEST * (LARGEST + 3);
const UNTOUCHED = 7;

const size = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: LARGEST }));
const gap = fc.nat(3);

/** The second product reads the first. Each entry has the bytes of a plain sum, and nothing else is written. */
function checkProducts() {
  const work = new Workspace(5 * ROOM);
  const { left, right, out, other, last } = work.arrays(ROOM, "left", "right", "out", "other", "last");
  const plain = (a, strideA, b, strideB, strideC, rows, depth, columns) => {
    const c = new Float64Array(ROOM).fill(UNTOUCHED);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) {
        c[i * strideC + j] = 0;
        for (let k = 0; k < depth; k++) c[i * strideC + j] += a[i * strideA + k] * b[k * strideB + j];
      }
    return Buffer.from(c.buffer);
  };
  const bytesOf = (array) => Buffer.from(array.slice().buffer);
  fc.assert(
    fc.property(size, size, size, size, gap, gap, gap, fc.nat(), (rows, depth, columns, further, a, b, c, seed) => {
      const random = uniformRandom(seed);
      for (const array of [left, right, other]) array.set(array.map(() => (random() < 0.1 ? -0 : random() - 0.5)));
      for (const array of [out, last]) array.fill(UNTOUCHED);
      const [leftStride, rightStride, outStride] = [depth + a, columns + b, columns + c];
      work.products([
        { left, right, out, rows, depth, columns, leftStride, rightStride, outStride },
        { left: out, leftStride: outStride, right: other, out: last, rows, depth: columns, columns: further },
      ])();
      expect(bytesOf(out).equals(plain(left, leftStride, right, rightStride, outStride, rows, depth, columns))).toBe(
        true,
      );
      expect(bytesOf(last).equals(plain(out, outStride, other, further, further, rows, columns, further))).toBe(true);
    }),
    { numRuns: 150 },
  );
}

afterEach(() => vi.unstubAllEnvs());

it("products in WebAssembly are summed in order", () => {
  vi.stubEnv("HARTLE_BACKEND", "wasm");
  checkProducts();
});

it.skipIf(lacksCompiler()).each(COMPILERS)("and so are those in C, by %s", (compiler) => {
  vi.stubEnv("HARTLE_BACKEND", "c").stubEnv("CC", compiler);
  checkProducts();
});

it("a product cannot leave its workspace", () => {
  const work = new Workspace(10);
  const { left, right, out } = work.arrays(4, "left", "right", "out");
  const product = { left, right, out, rows: 2, depth: 2, columns: 2 };
  expect(() => work.products([{ ...product, outStride: 1e9 }])).toThrow(RangeError);
  expect(() => work.products([{ ...product, right: right.slice() }])).toThrow(TypeError);
});
