/** A solved shell at any point. Its matter is a δ function, so the slice has only the geometry. */

import { lobattoNodes } from "../../../numerics/chebyshev.js";
import { formula } from "../../../numerics/compiler/index.js";
import { lineExpansion, read } from "../../../numerics/compiler/readings.js";
import { norm } from "../../../numerics/compiler/tensors.js";
import { buildMatrix, dot } from "../../../numerics/dense.js";
import { Lagrange } from "../../../numerics/polynomials.js";
import { excisedSphere, fillHoles } from "../../spacetime/filling.js";
import { type Description, GEOMETRY, makeSlice, type Slice } from "../../spacetime/slice.js";
import { describeSpherical, sphericalFiller } from "../../spacetime/spherical.js";
import { describeMeanCurvature, meanCurvature, splitUnknowns } from "./equations.js";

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
  const polynomial = new Lagrange(lobattoNodes(inner[0].length));
  const fill = sphericalFiller((r) => {
    const weights = polynomial.at(r < shell ? Math.log(r / horizon) / Math.log(shell / horizon) : 1 - shell / r);
    const [psi, lapsePsi, shift, shear] = (r < shell ? inner : outer).map((field) => dot(weights, field));
    const areal = psi * psi * r;
    const trace = (settings.kerrSchild * meanCurvature(1 / areal)[0]) / areal;
    const across = (trace - shear / r) / 3;
    return { lapse: lapsePsi / psi, drift: shift / r, stretch: psi * psi, along: trace - 2 * across, across };
  });
  const describe: Description = (place) => {
    const r = norm(place);
    const x = formula`below(${r}, ${shell}, log1p(${r} / ${horizon} - 1) / ${Math.log(shell / horizon)}, 1 - ${shell} / ${r})`;
    const isWithin = formula`below(${r}, ${shell}, 1, 0)`;
    const [within, beyond] = [inner, outer].map((fields, k) => {
      const { values } = buildMatrix(polynomial.nodes.length, 4, (i, f) => fields[f][i]);
      return read(lineExpansion(polynomial.nodes, values), [x, 0, 0, 0], k === 0 ? isWithin : formula`1 - ${isWithin}`);
    });
    const [psi, lapsePsi, shift, shear] = within.map((each, f) => formula`${each} + ${beyond[f]}`);
    const trace = formula`${settings.kerrSchild} * ${describeMeanCurvature(formula`1 / (${psi}^2 * ${r})`)} / (${psi}^2 * ${r})`;
    const across = formula`(${trace} - ${shear} / ${r}) / 3`;
    const radial = {
      lapse: formula`${lapsePsi} / ${psi}`,
      drift: formula`${shift} / ${r}`,
      stretch: formula`${psi}^2`,
    };
    return describeSpherical(place, { ...radial, along: formula`${trace} - 2 * ${across}`, across });
  };
  const filled = fillHoles([excisedSphere([0, 0, 0], horizon, DEPTH)], GEOMETRY.length, { fill, describe });
  return makeSlice(filled.fill, {
    describe: filled.describe,
    scale: settings.admMass,
    bodies: [
      { kind: "hole", centre: [0, 0, 0], radius: horizon },
      { kind: "shell", centre: [0, 0, 0], radius: shell },
    ],
    stored: { kind: "shell", settings, arrays: { unknowns } },
  });
}
