import { expect, it } from "vitest";
import { formula, Workspace } from "../../src/numerics/compiler/index.js";
import { ConservationLaw } from "../../src/numerics/finite-volume/conservation-law.js";
import { PARABOLA } from "../../src/numerics/finite-volume/reconstruction.js";
import { hlle } from "../../src/numerics/finite-volume/riemann.js";
import { allocateState } from "../../src/numerics/finite-volume/state.js";

/** The error of the rate of a wave that decays and is carried obliquely, in a cube of cells. */
function rateError(count, speeds) {
  const side = count + 6;
  const length = side ** speeds.length;
  const work = new Workspace(20 * length);
  const { fields } = allocateState(work, length, { conserved: ["q"], totals: [], kept: [], marks: [] });
  const places = (i) => speeds.map((_, d) => Math.floor(i / side ** d) % side);
  const phase = (i) => places(i).reduce((sum, place) => sum + place / count, 0);
  for (let i = 0; i < length; i++) fields.q[i] = Math.exp(phase(i));
  const directions = speeds.map((speed, d) => ({
    stride: side ** d,
    fluxes(left, right) {
      const advection = {
        conserved: (state) => state,
        flux: ({ q }) => ({ q: formula`${speed} * ${q}` }),
        speeds: () => ({ slowest: speed, fastest: speed }),
      };
      return { Fq: hlle(advection, left, right).flux.q };
    },
  }));
  const law = new ConservationLaw(
    work,
    {
      conserved: ["q"],
      primitives: { q: [fields.q, PARABOLA] },
      directions,
      sources: () => ({ q: formula`-${fields.q}` }),
    },
    { ...fields, perVolume: work.array(length).fill(count) },
  );
  const margin = 3 * side ** (speeds.length - 1);
  work.kernel(law.passes)(margin, length - margin);
  const i = speeds.reduce((sum, _, d) => sum + 5 * side ** d, 0);
  return fields.q_t[i] / fields.q[i] + 1 + speeds.reduce((a, b) => a + b);
}

it.each([[[1]], [[1, 0.5]], [[0.3, 1, 2]]])("a declared law is of third order, for the speeds %j", (speeds) => {
  expect(Math.log2(rateError(8, speeds) / rateError(16, speeds))).toBeCloseTo(3, 1);
});
