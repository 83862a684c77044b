import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lacksCompiler } from "../support/compiler.js";
import { ROOT, scratch } from "../support/index.js";
import { lacksPython, PYTHON, python } from "../support/python.js";
import { committedCopy, shell, shellInC } from "./checkout.js";

describe.skipIf(lacksPython("numpy", "pip", "setuptools"))("pip, outside the checkout", () => {
  const pip = `"${PYTHON}" -m pip`;
  const offline = "--quiet --no-deps --no-build-isolation --no-index";

  async function expectRuns(source) {
    const user = scratch();
    shell(`${pip} install ${offline} --target . "${source}"`, user);
    const program =
      "import hartle; print(hartle.__file__, hartle.family('sly').radius(1.4), hartle.stars(out='a.h5', plot='a.png'))";
    const [file, radius] = shell(`"${PYTHON}" -c "${program}"`, user).split(" ");
    expect(file).not.toContain(ROOT);
    expect(Number(radius)).toBeCloseTo(11.706, 2);
    if (!lacksCompiler()) expect(await shellInC(`"${PYTHON}" -c "${program}"`, user)).toContain(radius);
  }

  it("installs from a git URL", () => expectRuns(`git+file://${committedCopy()}#subdirectory=python`));

  it("installs a wheel", () => {
    const folder = scratch();
    shell(`${pip} wheel ${offline} "${join(ROOT, "python")}"`, folder);
    return expectRuns(join(folder, readdirSync(folder)[0]));
  });
});

it.for([
  ["emcee", 0.08],
  ["bilby", 0.02],
])("%s on our likelihood finds our posterior", ([sampler, margin], { skip }) => {
  skip(lacksPython(sampler));
  const { stdout, stderr } = python([join(ROOT, `examples/with_${sampler}.py`)], scratch());
  const [theirs, ours] = stdout
    .trim()
    .split("\n")
    .slice(-2)
    .map((line) => line.split(" ").slice(1).map(Number));
  expect(ours, stderr).toHaveLength(3);
  for (const [k, value] of ours.entries()) expect(Math.abs(theirs[k] - value)).toBeLessThan(margin);
});
