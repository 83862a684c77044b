/** A list of matrix products in C. A tile of the result is held in registers while its terms are summed. */
import { ENTRY } from "../wasm/products.js";
import { PRELUDE } from "./prelude.js";

/**
 * For tiles of so many rows and vectors of a type, on the columns from `first` up to `end`. A row or a vector that would lie
 * beyond the matrix is moved back onto its last.
 */
function tiled(height: number, vectors: number, type: string): string {
  const each = (count: number, write: (k: number) => string): string =>
    Array.from({ length: count }, (_, k) => write(k)).join(" ");
  const inTile = (write: (r: number, v: number) => string): string =>
    each(height, (r) => each(vectors, (v) => write(r, v)));
  return `
static void tiles${height}x${vectors}${type}(double *memory, const Entry e, long first, long end) {
  const long lanes = sizeof(${type}) / sizeof(double);
  for (long i = 0; i < e.rows; i += ${height}) {
    ${each(height, (r) => `const long i${r} = LEAST(i + ${r}, e.rows - 1);`)}
    ${each(height, (r) => `const double *left${r} = memory + e.left + i${r} * e.leftStride;`)}
    for (long j = first; j < end; j += ${vectors} * lanes) {
      ${each(vectors, (v) => `const long j${v} = LEAST(j + ${v} * lanes, end - lanes);`)}
      ${inTile((r, v) => `${type} sum${r}${v} = {0};`)}
      const double *right = memory + e.right;
      for (long k = 0; k < e.depth; k++, right += e.rightStride) {
        ${inTile((r, v) => `sum${r}${v} += left${r}[k] * *(const ${type} *)(right + j${v});`)}
      }
      ${inTile((r, v) => `*(${type} *)(memory + e.out + i${r} * e.outStride + j${v}) = sum${r}${v};`)}
    }
  }
}`;
}

export const PRODUCTS_IN_C: string = `${PRELUDE}
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
typedef double Four __attribute__((vector_size(32), aligned(8)));
typedef double Two __attribute__((vector_size(16), aligned(8)));
typedef double One;
typedef struct { long left, leftStride, right, rightStride, out, outStride, rows, depth, columns; } Entry;
${[tiled(4, 2, "V"), tiled(4, 1, "V"), tiled(2, 4, "V"), tiled(1, 4, "V")].join("")}
${[tiled(4, 2, "Four"), tiled(4, 2, "Two"), tiled(4, 1, "One")].join("")}

/* A column times one number, which may write it with another stride. */
static void scaleColumn(double *memory, const Entry e) {
  const double factor = memory[e.right];
  for (long i = 0; i < e.rows; i++) memory[e.out + i * e.outStride] = 0.0 + memory[e.left + i * e.leftStride] * factor;
}

void kernel(double *memory, int block, int first, int end) {
  for (int n = first; n < end; n++) {
    const unsigned *at = (const unsigned *)(memory + block) + ${ENTRY.length} * n;
    const Entry e = {at[0] / 8, at[1] / 8, at[2] / 8, at[3] / 8, at[4] / 8, at[5] / 8, at[6], at[7], at[8]};
    const long vectors = (e.columns + W - 1) / W;
    if (e.columns == 1 && e.depth == 1) scaleColumn(memory, e);
    else if (e.columns < 2) tiles4x1One(memory, e, 0, e.columns);
    else if (e.columns < LEAST(W, 4)) tiles4x2Two(memory, e, 0, e.columns);
    else if (e.columns < W) tiles4x2Four(memory, e, 0, e.columns);
    else if (e.rows == 1) tiles1x4V(memory, e, 0, e.columns);
    else if (e.rows == 2 && vectors > 2) tiles2x4V(memory, e, 0, e.columns);
    else if (vectors % 2 == 0) tiles4x2V(memory, e, 0, e.columns);
    else {
      tiles4x2V(memory, e, 0, (vectors - 1) * W);
      tiles4x1V(memory, e, e.columns - W, e.columns);
    }
  }
}
`;
