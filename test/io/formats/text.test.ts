import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/core/errors.js";
import { parseNumber } from "../../../src/core/numbers.js";
import { DYNE_PER_CM2, GRAM_PER_CM3, HBAR_C, PER_KM2 } from "../../../src/core/units.js";
import { textGrid } from "../../../src/io/formats/text/grid.js";
import { stellarFamily } from "../../../src/physics/stars/index.js";
import { expectClose, lines, readMatter, rowsOf } from "../../support/index.js";
import { zipOf } from "../../support/zip.js";

const full = rowsOf("sly");
const rows = full.map(([e, p]) => [e, p]);
const clean = lines(rows);
const cgs = full.map(([e, p, n]) => [e / GRAM_PER_CM3, p / DYNE_PER_CM2, n]);
const each = (change, source = rows) => source.map((row) => row.map(change));
const comma = (value) => String(value).replace(".", ",");
const encode = (text) => new TextEncoder().encode(text);

function expectRows({ rows: found }) {
  expect(found.pressure).toHaveLength(rows.length);
  for (const [i, [e, p]] of rows.entries()) {
    expectClose(found.energyDensity[i], e, 1e-12);
    expectClose(found.pressure[i], p, 1e-12);
  }
}

describe("a table as people save it gives the same rows", async () => {
  it.each(
    Object.entries({
      tabs: lines(rows, "\t"),
      "aligned tabs": lines(rows, "\t\t"),
      "blanks and commas": lines(rows, " ,  "),
      "semicolons and decimal commas": lines(each(comma), ";"),
      "blanks and decimal commas": lines(each(comma), "  "),
      "quoted decimal commas": lines(each((value) => `"${comma(value)}"`)),
      "whole lines in quotes": clean.replace(/.+/g, '"$&"'),
      Markdown: `| p | ε |\n|---|---|\n${rows.map(([e, p]) => `| ${p} | ${e} |`).join("\n")}`,
      "Fortran exponents": lines(
        each((value) => value.toExponential().replace("e", "D")),
        " ",
      ),
      "exponents without a letter": lines(
        each((value) =>
          value.toExponential(16).replace(/e(.)(\d+)/, (_, sign, power) => sign + power.padStart(3, "0")),
        ),
        " ",
      ),
      "BOM and CRLF": `\ufeff${clean.replaceAll("\n", "\r\n")}`,
      CR: clean.replaceAll("\n", "\r"),
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "big-endian UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le").swap16(),
      "Latin-1": Buffer.from(`e [MeV/fm³],p [MeV/fm³]\n${clean}`, "latin1"),
      "titles, blanks and comments": `My table, 2024\nVersion 3\n\n,,\n% note\n${clean.replace("\n", " # first\n\n")}\nEnd of table`,
      "pandas' own header and index": `,0,1\n${lines(rows.map((row, i) => [i, ...row]))}`,
      "columns of text": `phase,pressure,note,energy density\n${lines(rows.map(([e, p]) => ["outer core", p, '"a, b"', e]))}`,
      descending: lines([...rows].reverse()),
      shuffled: lines(rows.map((_, i) => rows[(i * 37) % rows.length])),
      "repeated rows and a row of zeros": lines([[0, 0], ...rows, ...rows.slice(5, 9)]),
      "a repeated header": `e,p\n${lines(rows.slice(0, 9))}e,p\n${lines(rows.slice(9))}`,
      sideways: lines(
        [0, 1].map((k) => rows.map((row) => row[k])),
        " ",
      ),
      logarithms: `log10(rho) [g/cm^3],log10(P) [dyn/cm^2]\n${lines(cgs.map(([e, p]) => [e, p].map(Math.log10)))}`,
      "a scaled unit": `rho [10^14 g/cm^3]  P [10^{35} dyn cm^{-2}]\n${lines(
        cgs.map(([e, p]) => [e / 1e14, p / 1e35]),
        " ",
      )}`,
      "rest-mass density beside the energy density": lines(
        cgs.map(([e, p, n]) => [n * 1.66054e15, p, e]),
        " ",
      ),
      "a chemical potential in front": lines(full.map(([e, p, n]) => [(e + p) / n, n, p, e])),
      "numbered comments": `# column 1: pressure in km^-2\n# column 2: energy density in km^-2\n${lines(
        rows.map(([e, p]) => [p / PER_KM2, e / PER_KM2]),
        " ",
      )}`,
      gzip: gzipSync(clean),
      zip: await zipOf({
        "a/eos.csv": encode(clean),
        "README.txt": encode("hello"),
        "__MACOSX/._eos.csv": encode("x"),
      }),
      "a stored zip": await zipOf({ "../../eos.csv": encode(clean) }, { level: 0 }),
      Zip64: await zipOf({ "eos.csv": encode(clean) }, { zip64: true }),
    }),
  )("%s", async (_, contents) => expectRows(await readMatter(contents)));
});

it("any titles, counts and rules around the header leave the rows and the header as they are", async () => {
  const rule = fc
    .tuple(fc.constantFrom(..."*-=~.+^<>/\\@$:'x•═", "* ", "-*", "=-", "***** "), fc.integer({ min: 3, max: 40 }))
    .map(([sign, count]) => sign.repeat(count));
  const count = fc.constantFrom(`${rows.length}`, `${rows.length} 2`, `6 ${rows.length} 17 Itext Imax Icore`);
  const title = fc.constantFrom("Version 1.5", "SLy4, 2001", "T = 0.0 MeV", "0.16 -16.0 230 32", "*** cold matter ***");
  const frame = fc.constantFrom(["", ""], ["# ", ""], ["* ", " *"], ["C ", ""], ["== ", " =="]);
  const around = fc.array(fc.oneof(rule, count, title, fc.constant("")), { maxLength: 4 });
  const below = fc.array(fc.oneof(rule, fc.constant(`${rows.length}`)), { maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(
      around,
      frame,
      below,
      fc.constantFrom(" ", ","),
      async (above, [left, right], under, separator) => {
        const header = `${left}p[km^-2]${separator}e[km^-2]${right}`;
        const cells = rows.map(([e, p]) => [p / PER_KM2, e / PER_KM2]);
        const ending = under.filter((line) => !/\d|\* \*/.test(line));
        const matter = await readMatter([...above, header, ...under, lines(cells, separator), ...ending].join("\n"));
        expectRows(matter);
        expect(matter.eos.notes[0]).toMatch(/^Read as stated/);
      },
    ),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  );
});

it("a line of counts is no row above three columns either", async () => {
  const three = rows.map(([e, p]) => [e, p, 0.5]);
  expectRows(await readMatter(`${rows.length} 17 3\n${lines(three, " ")}`));
});

it.each([`${rows.length} 2`, `6 ${rows.length} 17`, "T = 0.5"])("%s is no row above bare numbers", async (line) =>
  expectRows(await readMatter(`${line}\n${lines(rows, " ")}`)),
);

it("numbers above the header that look like a row are left out with a warning", async () => {
  const matter = await readMatter(`0.16,-16.0\ne,p\n${clean}`);
  expectRows(matter);
  expect(matter.eos.warnings.join()).toMatch(/numbers above the header, from line 1/);
});

it.each([
  ["1,317.5", ".", 1317.5],
  ["1.317,5", ",", 1317.5],
  ["2.5×10^-3", ".", 0.0025],
  ["1.0-100", ".", 1e-100],
  ["0x10", ".", Number.NaN],
  ["", ".", Number.NaN],
  ["1.5", ",", Number.NaN],
])("reads %s with the decimal mark %s as %s", (text, mark, value) => expect(parseNumber(text, mark)).toBe(value));

describe("what is not evident", () => {
  it("UTF-16 without its mark is refused by name", () =>
    expect(readMatter(Buffer.from("1,2\n", "utf16le"))).rejects.toThrow(/UTF-16 needs its byte-order mark/));

  const core = rows.filter(([e]) => e > 100);
  const geometric = lines(each((value) => value / PER_KM2, core));

  it("is said when it is inferred", async () => {
    expect((await readMatter(lines(each((value) => value / HBAR_C)))).eos.notes[0]).toMatch(/Inferred.*fm-4/);
  });

  it("is refused with both readings, each with flags that work", async () => {
    const { message } = await readMatter(geometric).catch((error) => error);
    const choices = [...message.matchAll(/--columns (\S+) --units (\S+)/g)];
    expect(choices.map(([, , units]) => units)).toEqual(["km-2", "Msun-2"]);
    const matter = await readMatter(geometric, { columns: choices[0][1], units: choices[0][2] });
    expectClose(matter.rows.pressure[0], core[0][1], 1e-12);
  });

  it("is settled by a unit anywhere in the comments", async () => {
    expectClose((await readMatter(`# everything in 1/km^2\n${geometric}`)).rows.pressure[0], core[0][1], 1e-12);
  });

  it.each([
    [{ columns: "n,p,e", units: "cgs" }],
    [{ columns: "n,p,e", units: "fm-3,dyn/cm2,g/cm3" }],
    [{ columns: "3,2" }],
    [{ columns: "energyDensity=C,pressure=B", units: "energyDensity=g/cm^3,pressure=dyn/cm²" }],
  ])("is settled by %j", async (options) => {
    expectRows(await readMatter(`A,B,C\n${lines(cgs.map((row) => [...row].reverse()))}`, options));
  });
});

describe("bad input", async () => {
  const withRow = (i, row) => lines(rows.map((old, k) => (k === i ? row : old)));
  it.each([
    ["an empty file", "", /is empty/],
    ["prose", "hello world\n", /no line has two numbers/],
    ["binary data", Uint8Array.of(1, 2, 0, 0, 0, 200, 0, 9), /neither text nor/],
    ["text in a column", withRow(40, [rows[40][0], "abc"]), /line 41: the pressure in column 2 is "abc"/],
    ["text in the first row", withRow(0, ["abc", rows[0][1]]), /line 1: the energy density/],
    ["a spreadsheet's error", withRow(9, ["#DIV/0!", 1]), /line 10: the energy density/],
    ["NaN", withRow(79, ["NaN", "NaN"]), /line 80/],
    ["a line of text", withRow(30, ["oops", "sorry"]), /line 31: the text/],
    ["text in the second row", `e,p\n${withRow(1, ["oops", "sorry"])}`, /line 3: the text/],
    ["a row that overflowed", withRow(30, ["*****", "*****"]), /line 31/],
    ["a first row that overflowed in part", withRow(0, ["*****", rows[0][1]]), /line 1/],
    ["a short row", withRow(30, [rows[30][0]]), /line 31: the pressure in column 2 is missing/],
    ["a long row", withRow(30, [...rows[30], 5]), /line 31: the row has 3 cells/],
    ["a negative pressure", withRow(50, [rows[50][0], -1]), /line 51: the pressure is negative/],
    ["a falling pressure", withRow(60, [rows[60][0], rows[50][1]]), /lines 60 to 61: the pressure falls/],
    ["a falling pressure in three rows", "100,1\n200,0.5\n300,20\n", /lines 1 to 2: the pressure falls/],
    ["a wrong unit in the header", `e [g/cm3],p [dyn/cm2]\n${clean}`, /header gives.*values look like/],
    ["swapped names", `p [MeV/fm3],e [MeV/fm3]\n${clean}`, /swapped/],
    ["stars in place of matter", "mass,radius\n1,12\n1.4,11.9\n2,11\n", /does not name both/],
    ["a gzip file that is cut short", gzipSync(clean).subarray(0, 300), /damaged or cut short/],
    ["a zip that is cut short", (await zipOf({ a: encode(clean) })).subarray(0, 300), /damaged or cut short/],
    ["too many rows", "1 2\n".repeat(1_100_000), /at most 1000000 rows/],
    ["too many columns", lines(rows.map(() => new Array(70).fill(1.5))), /at most 64 columns/],
  ])("%s is refused", async (_, contents, message) => {
    const error = await readMatter(contents).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it("a gzip file cannot expand without bound", async () => {
    const bomb = Buffer.concat(new Array(2000).fill(gzipSync(Buffer.alloc(2 ** 24, 32))));
    await expect(readMatter(bomb)).rejects.toThrow(/at most 256 MiB/);
  });

  it("random damage gives stars or an InputError, and never a crash or a NaN", async () => {
    const sources = [clean, `e p n\n${lines(cgs, " ")}`].map(encode);
    const edit = fc.tuple(
      fc.noBias(fc.nat(1e6)),
      fc.nat(30),
      fc.constantFrom("", "0", "9", "-", "e", ".", ",", "\n", " ", '"', "#", "nan", "e300", "e-300", "\0", "é"),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...sources, gzipSync(clean), await zipOf({ a: sources[0] })),
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        async (source, edits) => {
          let bytes = Buffer.from(source);
          for (const [place, length, text] of edits) {
            const at = place % bytes.length;
            bytes = Buffer.concat([
              bytes.subarray(0, at),
              Buffer.from(text),
              bytes.subarray(at + (length > 20 ? 10 * length : length >> 2)),
            ]);
          }
          try {
            const stars = stellarFamily((await readMatter(bytes)).eos).sequence({ count: 10 });
            expect(Object.values(stars).every((column) => column.every(Number.isFinite))).toBe(true);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        },
      ),
      { numRuns: 10 * fc.readConfigureGlobal().numRuns },
    );
  });
});

it("keeps the columns that only one of a few rows fills", () => {
  const { columns } = textGrid("list", "mass,massError,radius,radiusError\n1.4,0.1,12,0.5\n2.0,0.05,,\n1.9,0.05,,\n");
  expect([...columns[2]]).toEqual([12, Number.NaN, Number.NaN]);
});
