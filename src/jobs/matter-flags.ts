/** The EOS argument and its flags. */
import type { Schema } from "./parameters.js";

export const MATTER_FLAGS = {
  interpolation: {
    type: "text",
    choices: ["cubic", "linear"],
    default: "cubic",
    help: "ln ε against ln p between the rows of a table",
  },
  crust: { type: "text", value: "CRUST", help: "join a crust: sly, bsk24, or a table of your own" },
  columns: {
    type: "text",
    value: "LIST",
    help: "what the columns hold, such as pressure,energyDensity or energyDensity=3,pressure=4",
  },
  units: { type: "text", value: "LIST", help: "the units of the table, such as MeV/fm3, cgs or g/cm3,dyn/cm2" },
  temperature: {
    type: "number",
    minimum: 0,
    unit: "MeV",
    help: "of a general-purpose table: hot matter of one temperature",
  },
  entropy: { type: "number", minimum: 0, help: "of a general-purpose table: hot matter of one entropy per baryon" },
  chargeFraction: {
    type: "number",
    help: "of a general-purpose table: a fixed charge fraction, in place of β-equilibrium",
  },
  surfaceDensity: {
    type: "number",
    positive: true,
    unit: "fm⁻³",
    help: "of a general-purpose table: the baryon density of the surface",
  },
} as const satisfies Schema;

export const MATTER = {
  eos: {
    type: "text",
    argument: "EOS",
    default: "sly",
    help: 'a table, a CompOSE folder or zip, "-" for standard input, or a model',
  },
  ...MATTER_FLAGS,
} as const satisfies Schema;
