import fc from "fast-check";
import { it } from "vitest";
import { parseModel } from "../../../src/physics/eos/models/notation.js";
import { solveStars } from "../../../src/physics/stars/solve.js";
import { expectClose } from "../../support/index.js";
import { between } from "../../support/models.js";

it("a model that continues the sound speed of its base has its stars when it is built coarsely", () => {
  fc.assert(
    fc.property(
      between(40, 120),
      between(-100, 100),
      between(0.16, 0.32),
      between(0.5, 1.5),
      (lSym, kSym, match, centre) => {
        const base = `meta-model:lSym=${lSym},kSym=${kSym}`;
        const { build } = parseModel(
          `sound-speed-peak:base=(${base}),matchDensity=${match},height=0.5,centre=${centre},width=0.2`,
        );
        const [coarse, fine] = [{ tolerance: 4e-6 }, {}].map((context) => build([], context));
        const lambdaOf = (eos) =>
          solveStars(eos, [0.2], { observables: ["lambda"], tolerance: 1e-6 }).observables[0][0];
        expectClose(lambdaOf(coarse), lambdaOf(fine), 2e-4);
      },
    ),
    { numRuns: 40 },
  );
});
