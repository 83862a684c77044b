/** Quantile bands of the curves of an ensemble. */
import { skipFailure } from "../../core/errors.js";
import { geometricGrid } from "../../numerics/interpolation.js";
import { type Band, quantileBand } from "../../numerics/quantiles.js";
import type { Ensemble } from "../eos/ensemble.js";
import { starsAtMasses } from "./at-masses.js";
import { densestCentre, neutronStarCurve } from "./ensemble-rows.js";

/** This many members, evenly spaced, fix a quantile to about a per cent of the spread. */
const MOST_DRAWN = 2000;
const MASSES = Array.from({ length: 59 }, (_, i) => 0.3 + 0.05 * i);
const DENSITIES = Array.from(geometricGrid(80, 2000, 50));

/** Where a twentieth of the curves have a value. */
function band(places: readonly number[], curves: readonly (readonly number[])[]): Band {
  const valuesAt = (k: number): number[] => curves.map((curve) => curve[k]).filter((value) => value > 0);
  return quantileBand(places, valuesAt, 0.05 * curves.length);
}

/** R and Λ against the mass, and the pressure against the energy density. */
export async function ensembleBands(members: Ensemble): Promise<Record<"radius" | "lambda" | "pressure", Band>> {
  const radii: number[][] = [];
  const lambdas: number[][] = [];
  const pressures: number[][] = [];
  for (let index = 0; index < members.count; index += Math.ceil(members.count / MOST_DRAWN)) {
    try {
      const eos = await members.build(index, members.valuesOf(index));
      const curve = neutronStarCurve(eos, 1e-3);
      const densest = Math.min(densestCentre(members, eos), eos.maximumEnthalpy);
      const [radius, lambda] = starsAtMasses(curve, MASSES, ["radius", "lambda"], { densest });
      const top = eos.energyDensity(densest);
      radii.push([...radius]);
      lambdas.push([...lambda]);
      pressures.push(
        DENSITIES.map((e) =>
          e > eos.surface.energyDensity && e < top ? eos.pressure(eos.enthalpyAtEnergyDensity(e)) : 0,
        ),
      );
    } catch (error) {
      skipFailure(error);
    }
  }
  return { radius: band(MASSES, radii), lambda: band(MASSES, lambdas), pressure: band(DENSITIES, pressures) };
}
