/** Relativistic mean fields, by name, by their couplings or by their saturation parameters. */
import { InputError } from "../../../core/errors.js";
import { quote, short } from "../../../core/text.js";
import type { MatterTolerance } from "../builder.js";
import type { Eos } from "../eos.js";
import { FITTED_KEYS, fitCouplings, type SaturationTargets } from "../nuclear/fit-couplings.js";
import { type HyperonPotentials, listOctet, NeutralOctet, OctetPhase } from "../nuclear/hyperons.js";
import { MeanFieldNucleons } from "../nuclear/mean-field-nucleons.js";
import { COUPLING_KEYS, type Couplings } from "../nuclear/mesons.js";
import { CRUST_NAMES, type NuclearCrust, type NuclearModel, nuclearEos } from "../nuclear/nuclear-eos.js";
import { saturationDensity } from "../nuclear/saturation.js";
import { modelText, pickGiven, requireWithin } from "./checks.js";
import { MEAN_FIELDS } from "./mean-field-sets.js";
import { defineModel, namedForce, numberKinds } from "./model.js";

type SetName = keyof typeof MEAN_FIELDS;
const SET_NAMES = Object.keys(MEAN_FIELDS) as SetName[];
const USUAL_POTENTIALS: HyperonPotentials = { uLambda: -28, uSigma: 30, uXi: -18 };
const POTENTIAL_KEYS = ["uLambda", "uSigma", "uXi"] as const;

export interface MeanFieldParameters
  extends Partial<Couplings & SaturationTargets & HyperonPotentials>,
    MatterTolerance {
  /** It gives whatever is not given. The default is "fsugold2". */
  readonly base?: SetName | undefined;
  /** Adds Λ, Σ and Ξ, and the φ meson. */
  readonly hyperons?: boolean | undefined;
  readonly crust?: NuclearCrust | undefined;
}

const LIMITS = {
  nSat: [0.1, 0.25],
  eSat: [-30, -5],
  kSat: [50, 700],
  effectiveMass: [0.3, 0.95],
  eSym: [15, 60],
  lSym: [0, 200],
} as const;

/** Refuses a change of a coupling that the other couplings make idle. */
function requireEffect(
  couplings: Couplings,
  { base = "fsugold2", hyperons }: MeanFieldParameters,
  isFitted: boolean,
): void {
  const isSigmaFixed = couplings.bSigma === couplings.cSigma;
  const isOmegaFixed = couplings.bOmega === couplings.cOmega;
  const onlyRatio = "only its ratio to the coupling counts, and that is fitted to the saturation parameters";
  const reasons: Partial<Record<(typeof COUPLING_KEYS)[number], string | false>> = {
    dSigma: isSigmaFixed && "g_σ does not depend on the density while bSigma equals cSigma",
    dOmega: isOmegaFixed && "g_ω does not depend on the density while bOmega equals cOmega",
    referenceDensity: isSigmaFixed && isOmegaFixed && couplings.aRho === 0 && "no coupling depends on the density",
    mSigma: isFitted && couplings.sigmaRho.length === 0 && onlyRatio,
    mOmega: isFitted && couplings.omegaRho.length === 0 && !hyperons && onlyRatio,
    mRho: isFitted && onlyRatio,
  };
  const idle = COUPLING_KEYS.find((key) => reasons[key] && couplings[key] !== MEAN_FIELDS[base][key]);
  if (idle)
    throw new InputError(`${idle} has no effect here, since ${reasons[idle]}. Leave it out.`, { parameter: idle });
}

function chooseCouplings(parameters: MeanFieldParameters): Couplings {
  const { base = "fsugold2" } = parameters;
  if (!SET_NAMES.includes(base))
    throw new InputError(`${quote(base)} is not a mean field. Choose from ${SET_NAMES.join(", ")}.`, {
      parameter: "base",
    });
  const { sigmaRho = MEAN_FIELDS[base].sigmaRho, omegaRho = MEAN_FIELDS[base].omegaRho } = parameters;
  const changed = pickGiven(parameters, COUPLING_KEYS);
  const couplings = { ...MEAN_FIELDS[base], ...changed, sigmaRho, omegaRho };
  for (const [key, value] of Object.entries(changed))
    requireWithin(key, value, /^[gm]|Mass$|^ref/.test(key) ? 1e-3 : -1e4, 1e4);
  const targets = pickGiven(parameters, FITTED_KEYS);
  for (const [key, value] of Object.entries(targets))
    requireWithin(key, value, ...(LIMITS[key as keyof typeof LIMITS] as [number, number]));
  requireEffect(couplings, parameters, Object.keys(targets).length > 0);
  if (Object.keys(targets).length === 0) return couplings;
  const fitted: (typeof COUPLING_KEYS)[number][] =
    couplings.cSigma === 0 ? ["kappa", "lambda", "lambdaV"] : ["aSigma", "bSigma", "cSigma", "aRho"];
  const clash = [...(["gSigma", "gOmega", "gRho"] as const), ...fitted].filter((key) => parameters[key] !== undefined);
  if (clash.length > 0)
    throw new InputError(`${clash[0]} is fitted to the saturation parameters. Give it or them, but not both.`, {
      parameter: clash[0],
    });
  return fitCouplings(couplings, targets);
}

/** npeμ matter in β-equilibrium, with hyperons if they are asked for. */
export function meanField(parameters: MeanFieldParameters = {}): Eos {
  const { hyperons = false, crust = "liquid-drop", tolerance } = parameters;
  const couplings = chooseCouplings(parameters);
  const potentials = pickGiven(parameters, POTENTIAL_KEYS);
  for (const [key, value] of Object.entries(potentials)) {
    if (!hyperons) throw new InputError(`${key} needs hyperons=true.`, { parameter: key });
    requireWithin(key, value, -100, 200, "MeV");
  }
  const nucleons = (within?: number): MeanFieldNucleons => new MeanFieldNucleons(couplings, within);
  const saturation = saturationDensity(nucleons());
  const withHyperons = (): NuclearModel["core"] => {
    const octet = listOctet(couplings, { ...USUAL_POTENTIALS, ...potentials });
    const charged = (): OctetPhase => new OctetPhase(couplings, octet);
    return { charged, neutral: () => new NeutralOctet(charged()) };
  };
  return nuclearEos({
    name: modelText("mean-field", parameters),
    title: "The mean field",
    remedy: "Raise the symmetry energy or its slope.",
    nucleons,
    saturation,
    core: hyperons ? withHyperons() : undefined,
    interaction: hyperons ? undefined : { couplings },
    crust,
    tolerance,
  });
}

function withSaturation(base: SetName): string {
  const { saturation } = meanField({ base });
  const keys = ["kSat", "effectiveMass", "eSym", "lSym"] as const;
  return `mean-field:base=${base},${keys.map((key) => `${key}=${short(saturation?.[key] ?? 0, 4)}`)}`;
}

export const MEAN_FIELD_MODELS = [
  ...SET_NAMES.map((base) => ({
    ...namedForce(base, "relativistic mean field under its own crust", () => meanField({ base })),
    withParameters: () => withSaturation(base),
  })),
  defineModel({
    name: "mean-field",
    summary: "a relativistic mean field: a named one with other couplings or saturation parameters, or with hyperons",
    yieldsToPaths: true,
    example: "mean-field:base=fsugold2,lSym=60,eSym=32",
    required: {},
    optional: {
      base: SET_NAMES,
      hyperons: "boolean",
      ...numberKinds([...FITTED_KEYS, ...POTENTIAL_KEYS, ...COUPLING_KEYS]),
      sigmaRho: "list",
      omegaRho: "list",
      crust: CRUST_NAMES,
    },
    build: meanField,
  }),
];
