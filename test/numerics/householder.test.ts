import fc from "fast-check";
import { expect, test } from "vitest";
import { buildMatrix, dot, leftProduct, product, solveDense, transposed } from "../../src/numerics/dense.js";
import { fitShapes, symmetricEigenpairs, upperEigenvalues } from "../../src/numerics/householder.js";

const scattered = (rows, columns, seed) =>
  buildMatrix(rows, columns, (i, j) => Math.sin(seed + (i * columns + j) ** 2));
const forSizes = (check) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 1000 }), check), {
    numRuns: 20,
    seed: 1,
  });

test("a symmetric matrix of half rank has orthonormal eigenvectors, in rising order", () => {
  forSizes((size, seed) => {
    const half = scattered(2 * size, size, seed);
    const matrix = product(half, transposed(half));
    const pairs = symmetricEigenpairs(matrix);
    for (const [k, { value, vector }] of pairs.entries()) {
      for (const [i, entry] of leftProduct(matrix, vector).entries()) expect(entry).toBeCloseTo(value * vector[i], 11);
      expect(dot(vector, pairs[0].vector)).toBeCloseTo(Number(k === 0), 12);
      expect(value).toBeGreaterThanOrEqual(pairs[Math.max(k - 1, 0)].value);
    }
  });
});

test("a matrix that is similar to a cyclic shift has the roots of unity as its eigenvalues", () => {
  forSizes((size, seed) => {
    const shift = buildMatrix(size, size, (i, j) => Number(i === (j + 1) % size));
    const basis = scattered(size, size, seed);
    // A large diagonal keeps it far from singular.
    for (let k = 0; k < size; k++) basis.values[k * size + k] += size + 1;
    for (const matrix of [shift, solveDense(basis, product(shift, basis))]) {
      const found = upperEigenvalues(matrix).sort((a, b) => b[0] - a[0]);
      expect(found).toHaveLength(Math.floor(size / 2) + 1);
      for (const [k, [real, imaginary]] of found.entries()) {
        expect(real).toBeCloseTo(Math.cos((2 * Math.PI * k) / size), 12);
        expect(imaginary).toBeCloseTo(Math.sin((2 * Math.PI * k) / size), 12);
      }
    }
  });
});

test("what a fit leaves is orthogonal to each shape", () => {
  forSizes((size, seed) => {
    const rows = scattered(size + 1, 30, seed);
    const [target, ...shapes] = Array.from({ length: size + 1 }, (_, k) => rows.values.slice(30 * k, 30 * (k + 1)));
    const [weights] = fitShapes(shapes, [target]);
    const left = target.map((value, i) => shapes.reduce((rest, shape, k) => rest - weights[k] * shape[i], value));
    for (const shape of shapes) expect(dot(shape, left)).toBeCloseTo(0, 11);
  });
});
