import { expect, it } from "vitest";
import { modelEos } from "../../../src/physics/eos/index.js";

it("a mean field is neutral up to its end, also where one leap from saturation finds no solution", () => {
  const eos = modelEos("mean-field:base=fsugold2,eSym=28.6187,lSym=101.407");
  for (const part of [0.7, 0.8, 0.9, 0.99]) {
    const h = part * eos.maximumEnthalpy;
    const { fractions, frozenSoundSpeedSquared } = eos.composition(h);
    expect(fractions.proton).toBeGreaterThan(0.13);
    expect(fractions.electron + fractions.muon).toBeCloseTo(fractions.proton, 6);
    expect(frozenSoundSpeedSquared).toBeGreaterThan(eos.soundSpeedSquared(h));
  }
});
