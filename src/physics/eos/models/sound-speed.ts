/** A squared sound speed that is piecewise linear in the baryon density (Tews, Margueron & Reddy 2018). */
import { InputError } from "../../../core/errors.js";
import { EosBuilder, type MatterTolerance, ROUGH } from "../builder.js";
import type { Eos } from "../eos.js";
import { type Law, NODES } from "../panel.js";
import { nested, requireLength, requireWithin } from "./checks.js";
import { defineModel } from "./model.js";
import { followConstantSoundSpeed } from "./quark-matter.js";
import { unifiedFit } from "./unified-fits.js";

export interface SoundSpeedParameters extends MatterTolerance {
  /** The baryon densities of the nodes, rising, in fm⁻³. */
  readonly densities: readonly number[];
  /** c_s² at the nodes. It stays at the last value above them. */
  readonly soundSpeedsSquared: readonly number[];
  /** The matter below `matchDensity`. The default is the analytic SLy fit. */
  readonly base?: Eos | undefined;
  /** fm⁻³. The default is 0.16. */
  readonly matchDensity?: number | undefined;
}

/** Softer matter than this is a phase transition to any observer. */
export const SOFTEST = 1e-6;

/** The model continues the sound speed of its base. That is a slope, and errs by this many times more than ε + p. */
const SLOPE_ERROR = 100;

/** Rough matter only guides a sampler, and stays rough. */
export function toleranceOfBase({ tolerance }: MatterTolerance): MatterTolerance {
  return { tolerance: tolerance && tolerance !== ROUGH ? tolerance / SLOPE_ERROR : tolerance };
}

export function usualBase({ tolerance = 0 }: MatterTolerance): Eos {
  return unifiedFit("sly-analytic", { tolerance: tolerance / SLOPE_ERROR });
}

/** The base up to a baryon density, and its c_s² there. */
export function startAbove(
  base: Eos,
  matchDensity: number,
  tolerance: MatterTolerance,
): { builder: EosBuilder; density: number; speed: number } {
  const least = Math.max(base.baryonDensity(0), 1e-6);
  requireWithin("matchDensity", matchDensity, least, base.baryonDensity(base.maximumEnthalpy), "fm⁻³");
  const match = base.enthalpyAtBaryonDensity(matchDensity);
  return {
    builder: EosBuilder.above(base, match).within(tolerance),
    density: base.baryonDensity(match),
    speed: Math.min(base.soundSpeedSquared(match), 1),
  };
}

/** Follows a smooth c_s², given against ln(n/`from`), up to the baryon density `to`. Above that it is constant. */
export function followSoundSpeed(
  builder: EosBuilder,
  speedAt: (logDensity: number) => number,
  from: number,
  to: number,
): void {
  const law: Law = (panel) => {
    for (let i = 0; i < NODES; i++) panel.h[i] = speedAt(panel.u[i]);
    panel.integrate(panel.h);
    for (let i = 0; i < NODES; i++) panel.q[i] = panel.start.q * Math.exp(panel.u[i] - panel.u[0] + panel.h[i]);
  };
  const end = Math.log(to / from);
  builder.follow(law, 0, end, 0.03);
  followConstantSoundSpeed(builder, Math.min(speedAt(end), 1));
}

export function soundSpeedModel(parameters: SoundSpeedParameters): Eos {
  const { densities, soundSpeedsSquared, base = usualBase(parameters), matchDensity = 0.16 } = parameters;
  requireLength("densities", densities, 1, 1000);
  requireLength("soundSpeedsSquared", soundSpeedsSquared, densities.length);
  const { builder, ...match } = startAbove(base, matchDensity, parameters);
  let below = { n: match.density, speed: match.speed };
  for (const [node, n] of densities.entries()) {
    requireWithin("a density", n, 0, 100, "fm⁻³", "densities");
    requireWithin("a squared sound speed", soundSpeedsSquared[node], 0, 1, "", "soundSpeedsSquared");
    if (!(n > below.n))
      throw new InputError(`the densities must rise from matchDensity, ${matchDensity} fm⁻³, but ${n} does not.`, {
        parameter: "densities",
      });
    const speed = Math.max(soundSpeedsSquared[node], SOFTEST);
    const slope = (speed - below.speed) / (n - below.n);
    const intercept = speed - slope * n;
    // c_s² = d ln μ/d ln n, and ε + p = μn.
    const law: Law = (panel) => {
      for (let i = 0; i < NODES; i++) {
        const rise = panel.u[i] - panel.u[0];
        panel.h[i] = intercept * Math.log1p(rise / panel.u[0]) + slope * rise;
        panel.q[i] = ((panel.start.q * panel.u[i]) / panel.u[0]) * Math.exp(panel.h[i]);
      }
    };
    builder.follow(law, below.n, n, 0.05 * below.n);
    below = { n, speed };
  }
  followConstantSoundSpeed(builder, below.speed);
  return builder.finish(
    `sound-speed:densities=${densities.join("/")},soundSpeedsSquared=${soundSpeedsSquared.join("/")},base=${nested(base)},matchDensity=${matchDensity}`,
  );
}

export const SOUND_SPEED_MODEL = defineModel({
  name: "sound-speed",
  summary: "c_s² piecewise linear in the baryon density, in fm⁻³",
  example: "sound-speed:densities=0.32/0.64/1.1,soundSpeedsSquared=0.25/0.7/0.4",
  required: { densities: "list", soundSpeedsSquared: "list" },
  optional: { base: "eos", matchDensity: "number" },
  toleranceOfParts: toleranceOfBase,
  build: soundSpeedModel,
});
