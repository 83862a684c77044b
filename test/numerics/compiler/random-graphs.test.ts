import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { derivative, formula, load, lookUp, repeat, Workspace } from "../../../src/numerics/compiler/index.js";
import { COMPILERS, lacksCompiler } from "../../support/compiler.js";
import { between } from "../../support/models.js";

const TABLE = [0.3, -1.2, 2.5, 0.7, 1.9, -0.4];
const POINTS = 43;

/** Each operation in the graph, and in JavaScript. All keep moderate numbers moderate. */
const SMOOTH = {
  add: [(a, b) => formula`${a} + ${b}`, (a, b) => a + b],
  subtract: [(a, b) => formula`${a} - ${b}`, (a, b) => a - b],
  multiply: [(a, b) => formula`${a} * ${b}`, (a, b) => a * b],
  divide: [(a, b) => formula`${a} / (1 + ${b}^2)`, (a, b) => a / (1 + b * b)],
  divideTwice: [
    (a, b) => formula`${a} / ((2 + ${a}^2) * (1 + ${b}^2)) - 1 / (2 + ${a}^2)`,
    (a, b) => a / ((2 + a * a) * (1 + b * b)) - 1 / (2 + a * a),
  ],
  root: [(a) => formula`-sqrt(1 + ${a}^2)`, (a) => -Math.hypot(1, a)],
  exp: [(a) => formula`exp(-${a}^2)`, (a) => Math.exp(-a * a)],
  log: [(a) => formula`log(0.5 + ${a}^2)`, (a) => Math.log(0.5 + a * a)],
  log1p: [(a) => formula`log1p(${a}^2)`, (a) => Math.log1p(a * a)],
  power: [(a, b) => formula`(1 + ${a}^2)^(1 / (2 + ${b}^2))`, (a, b) => (1 + a * a) ** (1 / (2 + b * b))],
  atan2: [(a, b) => formula`atan2(1 + ${a}^2, ${b})`, (a, b) => Math.atan2(1 + a * a, b)],
  acos: [(a) => formula`acos(${a} / (1 + ${a}^2))`, (a) => Math.acos(a / (1 + a * a))],
  loop: [
    (a, b) => repeat([a, 0], 3, ([x, n]) => ({ goesOn: 1, next: [formula`${b} / (2 + ${x}^2) + ${n}`, x] }))[0],
    (a, b) => [0, 1, 2].reduce(([x, n]) => [b / (2 + x * x) + n, x], [a, 0])[0],
  ],
};
const KINKED = {
  abs: [(a) => formula`abs(${a})`, Math.abs],
  min: [(a, b) => formula`min(${a}, ${b})`, Math.min],
  max: [(a, b) => formula`max(${a}, ${b})`, Math.max],
  choose: [
    (a, b) => formula`${a} < 0.123 & !(${b} >= 1.01) | ${b} < -0.77 ? ${a} : 2 * ${b}`,
    (a, b) => ((a < 0.123 && b < 1.01) || b < -0.77 ? a : 2 * b),
  ],
  lookUp: [
    (a, b, table) => formula`${b} * ${lookUp(table, formula`floor(${a} + 2.123)`)}`,
    (a, b) => b * TABLE[Math.min(Math.max(Math.floor(a + 2.123), 0), 5)],
  ],
  twoLookUps: [
    (a, b, table) => formula`${table}(${a} > 0.123 ? 3 : 0) + ${b} * ${table}(${a} > 0.123 ? 3 : 0, 1)`,
    (a, b) => (a > 0.123 ? TABLE[3] + b * TABLE[4] : TABLE[0] + b * TABLE[1]),
  ],
  halving: [
    (a) => repeat([a], 4, ([x]) => ({ goesOn: formula`abs(${x}) > 0.311`, next: [formula`${x} / 2`] }))[0],
    (a) => [0, 1, 2, 3].reduce((x) => (Math.abs(x) > 0.311 ? x / 2 : x), a),
  ],
};
/** With NaN, infinities and zeros. */
const WILD = {
  quotient: [(a, b) => formula`${a} / ${b}`],
  rawRoot: [(a) => formula`sqrt(${a})`],
  rawLog: [(a) => formula`log(${a})`],
  rawExp: [(a) => formula`exp(300 * ${a})`],
  octave: [(a) => formula`octave(${a})`],
  ceil: [(a) => formula`ceil(${a})`],
  nested: [
    (a, b) =>
      repeat([a], 3, ([x]) => ({
        goesOn: formula`${x} < 1`,
        next: repeat([x], 2, ([y]) => ({ goesOn: formula`${y} < ${b}`, next: [formula`${y} + abs(${x})`] })),
      }))[0],
  ],
};
const ALL = { ...SMOOTH, ...KINKED, ...WILD };

/** Each step applies an operation to two of the latest values, so subexpressions are shared. */
const graphsOf = (operations) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(operations)), fc.nat(6), fc.nat(6)), { minLength: 3, maxLength: 9 });

function follow(steps, side, leaves, table) {
  const values = [...leaves];
  for (const [name, i, k] of steps) {
    const [a, b] = [i, k].map((back) => values.at(-1 - (back % values.length)));
    values.push(side === 0 ? ALL[name][0](a, b, table) : ALL[name][1](a, b));
  }
  return values.at(-1);
}

/** The value of each graph, and its derivative by x. */
function compile(graphs, options) {
  const work = new Workspace(100 * (2 * graphs.length + 5));
  const { x, y } = work.arrays(POINTS + 1, "x", "y");
  const [number, table] = [work.array(1), work.array(TABLE.length)];
  table.set(TABLE);
  const passes = graphs.map((steps) => {
    const by = load(x);
    const value = follow(steps, 0, [0.7, load(number), load(y, 1), by], table);
    return { stores: [value, derivative(value, by)].map((each) => [work.array(POINTS + 1), each]) };
  });
  return {
    x,
    y,
    number,
    loop: work.kernel(passes, options),
    outputs: passes.flatMap(({ stores }) => stores.map(([array]) => array)),
  };
}

afterEach(() => vi.unstubAllEnvs());

describe("random graphs", () => {
  const inputs = fc.tuple(between(-2, 2), between(-2, 2), between(-2, 2));

  it("give the values of JavaScript, however their divisions are merged", () => {
    fc.assert(
      fc.property(graphsOf({ ...SMOOTH, ...KINKED }), inputs, fc.boolean(), (steps, [a, b, c], isModerate) => {
        const { x, y, number, loop, outputs } = compile([steps], { isModerate });
        [x[0], y[1], number[0]] = [a, b, c];
        loop(0, 1);
        const expected = follow(steps, 1, [0.7, c, b, a]);
        expect(Math.abs(outputs[0][0] - expected)).toBeLessThan(1e-12 * (1 + Math.abs(expected)));
      }),
    );
  });

  it("have the derivatives of finite differences", () => {
    fc.assert(
      fc.property(graphsOf({ ...SMOOTH, ...KINKED }), inputs, (steps, [a, b, c]) => {
        const { x, y, number, loop, outputs } = compile([steps]);
        [x[0], y[1], number[0]] = [a, b, c];
        loop(0, 1);
        const h = 1e-6;
        const [before, here, after] = [-h, 0, h].map((step) => follow(steps, 1, [0.7, c, b, a + step]));
        const allowed = 1e-6 * (1 + Math.abs(here) + Math.abs(outputs[1][0]));
        // There is none on a kink.
        fc.pre(Math.abs(after - 2 * here + before) / h < 100 * allowed);
        expect(Math.abs(outputs[1][0] - (after - before) / (2 * h))).toBeLessThan(allowed);
      }),
    );
  });

  it.skipIf(lacksCompiler()).each(COMPILERS)("give the same bytes in WebAssembly and in C, by %s", (compiler) => {
    const graphs = fc.sample(graphsOf(ALL), Number(process.env.RUNS ?? 24));
    const edges = [0, -0, 1e-310, 1e300, Infinity, -Infinity, Number.NaN];
    const values = fc.array(
      fc.oneof({ weight: 6, arbitrary: between(-2, 2) }, { weight: 1, arbitrary: fc.constantFrom(...edges) }),
      { minLength: POINTS, maxLength: POINTS },
    );
    vi.stubEnv("CC", compiler);
    const kernels = ["wasm", "c"].map((backEnd) => {
      vi.stubEnv("HARTLE_BACKEND", backEnd);
      return compile(graphs, { isModerate: true });
    });
    fc.assert(
      fc.property(values, values, between(-2, 2), fc.nat(20), fc.nat(POINTS), (xs, ys, c, first, end) => {
        const [inWasm, inC] = kernels.map(({ x, y, number, loop, outputs }) => {
          x.set(xs);
          y.set(ys);
          number[0] = c;
          loop(first, end);
          // Only the sign of a NaN is left to the processor.
          const canonical = Float64Array.from(
            outputs.flatMap((array) => [...array].map((each) => (Number.isNaN(each) ? 1e-5 : each))),
          );
          return Buffer.from(canonical.buffer);
        });
        expect(inC.equals(inWasm)).toBe(true);
      }),
    );
  });
});

describe("elementary functions", () => {
  const edges = [0, 5e-324, 1e-310, 1e-160, 1, -1, 709.7, 710, -745, -800, 1.7e308, Infinity, -Infinity, Number.NaN];
  const doubles = [
    between(-1, 1),
    between(-750, 750),
    between(-320, 308).map((power) => 10 ** power),
    between(0.99, 1.01),
  ];
  const xs = [...edges, ...doubles.flatMap((each) => fc.sample(each, 3000))];

  it.each([
    ["exp(x)", Math.exp],
    ["log(x)", Math.log],
    ["log1p(x)", Math.log1p],
    ["acos(x)", Math.acos],
    ["atan2(clamp(x, -1e300, 1e300), -0.7)", (x) => Math.atan2(x, -0.7)],
    ["atan2(0.7, clamp(x, -1e300, 1e300))", (x) => Math.atan2(0.7, Math.min(x, 1e300))],
  ])("%s holds to three units in the last place, at the ends of the range too", (text, expected) => {
    const work = new Workspace(2 * xs.length);
    const { x, out } = work.arrays(xs.length, "x", "out");
    x.set(xs);
    work.loop(`out = ${text}`, { x, out })(0, xs.length);
    const isNear = (a, b) => a === b || Object.is(a, b) || Math.abs(a - b) <= 3 * Number.EPSILON * Math.abs(b) + 5e-324;
    expect(xs.filter((each, i) => !isNear(out[i], expected(each))).slice(0, 9)).toEqual([]);
  });
});
