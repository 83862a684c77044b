/** Cold, β-equilibrated matter of neutrons, protons, electrons and muons, from saturation parameters. */

import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { CRUST_NAMES, type NuclearCrust, nuclearEos } from "../nuclear/nuclear-eos.js";
import { modelText, requireWithin } from "./checks.js";
import { defineModel, numberKinds } from "./model.js";
import { MetaNucleons, type SaturationParameters } from "./nuclear-matter.js";

/** SLy4 (Chabanat et al. 1998) to second order. */
export const DEFAULT_SATURATION: SaturationParameters = {
  nSat: 0.16,
  eSat: -15.97,
  kSat: 229.91,
  qSat: 0,
  zSat: 0,
  eSym: 32,
  lSym: 45.94,
  kSym: -119.73,
  qSym: 0,
  zSym: 0,
  effectiveMass: 0.69,
  kappaSym: 0,
};

const KEYS = Object.keys(DEFAULT_SATURATION) as (keyof SaturationParameters)[];

/** The meta-model's core, by default under its own crust. It ends where the matter turns mechanically unstable. */
export function metaModel(
  given: Partial<SaturationParameters> & { readonly crust?: NuclearCrust | undefined } & MatterTolerance = {},
): Eos {
  const { crust = "liquid-drop", tolerance, ...chosen } = given;
  const parameters = { ...DEFAULT_SATURATION, ...chosen };
  for (const key of KEYS) requireWithin(key, parameters[key], -1e5, 1e5);
  requireWithin("nSat", parameters.nSat, 0.1, 0.25, "fm⁻³");
  requireWithin("effectiveMass", parameters.effectiveMass, 0.3, 1.5);
  const isNamed = typeof crust === "string" && crust !== "liquid-drop";
  return nuclearEos({
    nucleons: () => new MetaNucleons(parameters),
    crust,
    name: modelText("meta-model", { ...parameters, crust: isNamed ? crust : undefined, tolerance }),
    title: "The meta-model",
    saturation: parameters.nSat,
    remedy: "Raise lSym or kSym.",
    tolerance,
  });
}

export const META_MODEL = defineModel({
  name: "meta-model",
  summary: "npeμ matter in β-equilibrium from saturation parameters (Margueron et al. 2018)",
  example: "meta-model:lSym=60,kSym=-100",
  required: {},
  optional: { ...numberKinds(KEYS), crust: CRUST_NAMES },
  build: metaModel,
});
