/** A solved shell at any point. Its matter is a δ function, so the slice has only the geometry. */

import { lobattoNodes } from "../../../numerics/chebyshev.js";
import { formula } from "../../../numerics/compiler/index.js";
import { lineExpansion, read } from "../../../numerics/compiler/readings.js";
import { norm } from "../../../numerics/compiler/tensors.js";
import { buildMatrix } from "../../../numerics/dense.js";
import { excisedSphere, fillHoles } from "../../spacetime/filling.js";
import { type Description, describedSlice, type Slice } from "../../spacetime/slice.js";
import { describeSpherical } from "../../spacetime/spherical.js";
import { meanCurvature, splitUnknowns } from "./equations.js";

/** It is a part of the stored format. */
export interface ShellSettings {
  readonly kerrSchild: number;
  readonly admMass: number;
}

/** Of the horizon's radius: how far the solution can be continued below it. */
const DEPTH = 0.03;

export function shellSlice(settings: ShellSettings, unknowns: Float64Array): Slice {
  const { inner, outer, numbers } = splitUnknowns(unknowns);
  const [horizon, shell] = numbers.map(Math.exp);
  const nodes = lobattoNodes(inner[0].length);
  const describe: Description = (place) => {
    const r = norm(place);
    const x = formula`${r} < ${shell} ? log1p(${r} / ${horizon} - 1) / ${Math.log(shell / horizon)} : 1 - ${shell} / ${r}`;
    const isWithin = formula`${r} < ${shell} ? 1 : 0`;
    const [within, beyond] = [inner, outer].map((fields, k) => {
      const { values } = buildMatrix(nodes.length, 4, (i, f) => fields[f][i]);
      return read(lineExpansion(nodes, values), [x, 0, 0, 0], k === 0 ? isWithin : formula`1 - ${isWithin}`);
    });
    const [psi, lapsePsi, shift, shear] = within.map((each, f) => formula`${each} + ${beyond[f]}`);
    const trace = formula`${settings.kerrSchild} * ${meanCurvature(formula`1 / (${psi}^2 * ${r})`)} / (${psi}^2 * ${r})`;
    const across = formula`(${trace} - ${shear} / ${r}) / 3`;
    const radial = {
      lapse: formula`${lapsePsi} / ${psi}`,
      drift: formula`${shift} / ${r}`,
      stretch: formula`${psi}^2`,
    };
    return describeSpherical(place, { ...radial, along: formula`${trace} - 2 * ${across}`, across });
  };
  return describedSlice(fillHoles([excisedSphere([0, 0, 0], horizon, DEPTH)], describe), {
    scale: settings.admMass,
    bodies: [
      { kind: "hole", centre: [0, 0, 0], radius: horizon },
      { kind: "shell", centre: [0, 0, 0], radius: shell },
    ],
    stored: { kind: "shell", settings, arrays: { unknowns } },
  });
}
