import { describe, expect, it } from "vitest";
import { emitC } from "../../../src/numerics/compiler/c/emit.js";
import {
  define,
  derivative,
  formula,
  parseExpression,
  parsePass,
  variable,
  Workspace,
} from "../../../src/numerics/compiler/index.js";
import { mergeDivisions } from "../../../src/numerics/compiler/passes/divisions.js";
import { listNodes } from "../../../src/numerics/compiler/passes/rewrite.js";
import { makePlan } from "../../../src/numerics/compiler/plan.js";

const wave = (array, phase) => array.set(array.map((_, i) => Math.sin(7 * i + phase)));

describe("formulas", () => {
  it("give what JavaScript gives, on any range and nowhere else", () => {
    const work = new Workspace(1000);
    const { a, b, out, other, table } = work.arrays(12, "a", "b", "out", "other", "table");
    const c = work.array(1).fill(4);
    const loop = work.loop(
      `s = -a^2 + 3 * (b[1] - b[-k]) / c - 1e-1 // a comment
      out = s > 0 & a < b ? sqrt(abs(s)) : min(a, b) - max(s, 0.5); out += floor(b); other = table(floor(3 * abs(a)), 2) + octave(2^3 * 1.5)`,
      { a, b, c, out, other, table, k: 2 },
    );
    for (const [k, array] of [a, b, table].entries()) wave(array, k);
    for (let first = 2; first <= 6; first++)
      for (let end = 5; end <= 11; end++) {
        out.fill(7);
        loop(first, end);
        for (let i = 0; i < 12; i++) {
          const s = -(a[i] * a[i]) + (3 * (b[i + 1] - b[i - 2])) / 4 - 0.1;
          const chosen = s > 0 && a[i] < b[i] ? Math.sqrt(s) : Math.min(a[i], b[i]) - Math.max(s, 0.5);
          expect(out[i]).toBe(i >= first && i < end ? chosen + Math.floor(b[i]) : 7);
          if (i >= first && i < end) expect(other[i]).toBe(table[Math.floor(3 * Math.abs(a[i])) + 2] + 3.5);
        }
      }
  });

  it.each([
    ...["a = b", "a = (1", "a = f(1)", "k = 1", "a = a[0.5]", "a =", "aa = k", "b = k; a = k", "a = a[1]"],
    ...[
      "a = a ? 1 : 2",
      "a = sqrt(a, a)",
      "a = k.x",
      "while (a > 0) { a = 1 }",
      "while (a > 0, 3) { a = 1",
      "a = 1.2.3",
    ],
  ])("refuse %s", (text) => {
    const work = new Workspace(10);
    expect(() => work.loop(text, { a: work.array(4), k: 1 })).toThrow(SyntaxError);
  });

  const valuesOf = (text, names = {}) => {
    const work = new Workspace(100);
    const { x, out, min } = work.arrays(4, "x", "out", "min");
    x.set([-2, 0, 1, 49]);
    work.loop(text, { x, out, min, two: work.array(1).fill(2), ...names })(0, 4);
    return [...out];
  };

  it.each([
    ["out = +.5 * x + 1E1", [9, 10, 10.5, 34.5]],
    ["ℓ2 = x; 質量 = ℓ2; 𝜎 = 質量; while = 𝜎; out = while", [-2, 0, 1, 49]],
    ["out = min(x, 1) + min", [-2, 0, 1, 1]],
    ["out = floor(x / 49) + ceil(x / 49)", [-1, 0, 1, 2]],
    ["out = floor(x^two + 0.5) + floor(x^(two + 1) + 0.5) + x^(two - 2)", [-3, 1, 3, 120051]],
  ])("read %s", (text, values) => expect(valuesOf(text)).toEqual(values));

  it.each([
    ["out = x ** 2", /Write \^/],
    ["out = x == 0 ? 1 : 2", /has no "=="/],
    ["out = 0 < x < 2", /two comparisons/],
    ["out = 2x", /x has no operator before it/],
    ["out = x + 1)", /"\)" is out of place/],
    ["out = two(x)", /"\*" is missing/],
    ["out = sin(x)", /function of numbers/],
    ["while (out < x) { out += 1 }", /while \(condition, most rounds\)/],
    ["while (out < x, 4294967297) { out += 1 }", /most rounds/],
  ])("say what is wrong with %s", (text, message) => expect(() => valuesOf(text, { sin: Math.sin })).toThrow(message));

  it.each(["sqrt(max(0, x))", "max(0, x)^1.5", "max(0, x)^1.3"])("give %s no slope where it is 0", (text) => {
    const slope = (x) => derivative(parseExpression(text, { x }), x);
    expect(valuesOf("out = slope(x)", { slope }).slice(0, 2).map(Math.abs)).toEqual([0, 0]);
  });

  it("know functions, records, and two names for one array", () => {
    const work = new Workspace(100);
    const { a, b } = work.arrays(3, "a", "b");
    a.set([1, 2, 3]);
    const side = (x) => define("twice = 2 * x; square = x^2", { x });
    work.loop("old = a; left = side(a); same = left.twice + left.square; b = a - old", { a, b, same: a, side })(0, 3);
    expect([...a, ...b]).toEqual([3, 8, 15, 2, 6, 12]);
  });

  it("leave a loop point by point, after no more than its rounds", () => {
    const work = new Workspace(100);
    const { n, steps } = work.arrays(5, "n", "steps");
    n.set([1, 6, 27, 7, 2]);
    work.loop("m = n; while (m > 1, 50) { half = m / 2; m = floor(half) < half ? 3 * m + 1 : half; steps += 1 }", {
      n,
      steps,
    })(0, 5);
    expect([...steps]).toEqual([0, 8, 50, 16, 1]);
  });

  it("keep a look-up within its table", () => {
    const work = new Workspace(100);
    const { index, out, table } = work.arrays(4, "index", "out", "table");
    table.set([10, 11, 12, 13]);
    index.set([-5, Number.NaN, 2, 1e300]);
    work.loop("out = table(index)", { index, out, table })(0, 4);
    expect([...out]).toEqual([10, 10, 12, 13]);
  });

  it("run passes in turn on ranges of their own, with a shift that is set later", () => {
    const work = new Workspace(100);
    const { f, face, rate } = work.arrays(10, "f", "face", "rate");
    const row = work.array(1);
    const names = { f, face, rate, row };
    const loop = work.kernel([
      { ...parsePass("face = f[row - 1]^2", names), to: 1 },
      parsePass("rate = face[1] - face", names),
    ]);
    f.set(f.map((_, i) => i));
    row[0] = 4;
    loop(0, 3);
    expect([...rate.subarray(0, 4)]).toEqual([7, 9, 11, 0]);
  });
});

describe("divisions", () => {
  const [a, b, c] = [variable(), variable(), variable()];
  const count = (results, isModerate) =>
    [...listNodes(mergeDivisions(results, isModerate))].filter(({ kind }) => kind === "divide").length;

  it("are left only where they are needed", () => {
    expect(count([formula`${a} / 3`])).toBe(0);
    expect(count([formula`${a} / ${b} + ${c} / ${b}`])).toBe(1);
    expect(count([formula`${a} / ${b}^2 + ${c} / (3 * ${b}^7)`])).toBe(1);
    expect(count([formula`1 / ${a} + 1 / ${b} + ${c} / (${a} * ${b})`])).toBe(2);
  });

  it("are merged on a promise, but not from behind a choice or from one that waits for another", () => {
    expect(count([formula`1 / ${a} + 1 / ${b} + 1 / ${c}`])).toBe(3);
    expect(count([formula`1 / ${a} + 1 / ${b} + 1 / ${c}`], true)).toBe(1);
    expect(count([formula`1 / ${a} + (${b} > 0 ? 1 / ${b} : 0)`], true)).toBe(2);
    expect(count([formula`1 / (1 + 1 / ${a})`], true)).toBe(2);
  });
});

it("writes the same C for kernels of one shape, with none of their names or numbers", () => {
  const work = new Workspace(100);
  const sourceOf = (name, number) =>
    emitC(makePlan([parsePass(`${name} = ${number} * ${name} + 7`, work.arrays(4, name))], {})).source;
  expect(sourceOf("system", 1234.5)).toBe(sourceOf("β", 3));
  expect(sourceOf("system", 1234.5)).not.toMatch(/system|1234/);
});

it("reads an array once, however many formulas have named it", () => {
  const { a, out } = new Workspace(100).arrays(4, "a", "out");
  const { cost } = makePlan([{ stores: [[out, formula`${formula`sqrt(${a})`} + ${formula`sqrt(${a})`}`]] }], {});
  expect(cost).toBe(makePlan([parsePass("out = sqrt(a) + sqrt(a)", { a, out })], {}).cost);
});

it("keeps the numbers of kernels apart where two workspaces share a memory", () => {
  const first = new Workspace(1000, "shared");
  const loops = [first, new Workspace(1000, first.memory)].map((work, k) => {
    const { out, ...rooms } = work.arrays(100, "out", "0", "1");
    work.keepKernelsIn(rooms[k]);
    return [out, work.loop("out = number", { out, number: 5 + k })];
  });
  for (const [k, [out, loop]] of loops.entries()) {
    loop(0, 100);
    expect(out[99]).toBe(5 + k);
  }
});
