/** `hartle invert` */

import { blame, InputError, joinRemarks, printable, short } from "../../core/index.js";
import { isFolder, MOST_MEASURED, makeTable, measuredStars, readTabular } from "../../io/formats/index.js";
import { loadMatter, MATTER_COLUMNS } from "../../io/index.js";
import type { Figure, Series } from "../../io/plots/index.js";
import { geometricGrid } from "../../numerics/index.js";
import { type Eos, resample, USUAL_ROWS } from "../../physics/eos/index.js";
import {
  type Inversion,
  invert,
  MATCH_DENSITY,
  type Measurements,
  type SecondObservable,
  USUAL_PARAMETERS,
} from "../../physics/inference/index.js";
import { theoryOf } from "../../physics/stars/index.js";
import { defineJob, type Host } from "./job.js";
import { MATTER_FLAGS } from "./matter-flags.js";
import { aligned, paragraphs } from "./text.js";

async function readStars(
  path: string,
  second: SecondObservable | undefined,
  host: Host,
): Promise<{ data: Measurements; repairs: readonly string[] }> {
  const input = await host.open(path);
  if (isFolder(input)) throw new InputError(`${input.name} is a folder. Name a file of stars.`);
  const { grid, text } = await readTabular(input);
  return { data: measuredStars(grid, second, text), repairs: grid.repairs };
}

function drawInversion(fit: Inversion, { second, values }: Measurements, truth: Eos | undefined): Figure {
  const top = 1.05 * Math.max(...fit.centralEnthalpies);
  const lines = (from: number, of: (eos: Eos, h: Float64Array) => ArrayLike<number>[]): Series[] =>
    (truth ? [fit.eos, truth] : [fit.eos]).map((eos, colour) => {
      const [x, y] = of(eos, geometricGrid(from, Math.min(top, eos.maximumEnthalpy), 120));
      return { x, y, colour, style: colour ? "dashed" : "line", label: colour ? "truth" : "fit" };
    });
  const lightest = Math.max(0.7 * Math.min(...fit.centralEnthalpies), fit.matchEnthalpy);
  return {
    title: `Inversion with ${fit.gammas.length} coefficients`,
    panels: [
      {
        x: second === "radius" ? { label: "Radius (km)" } : { label: "Λ", log: true },
        y: { label: "Mass (M☉)" },
        series: [
          ...lines(
            lightest,
            (eos, h) => theoryOf(eos).solve(eos, h, { observables: [second, "mass"], tolerance: 1e-4 }).observables,
          ),
          {
            x: values.map((star) => star[1]),
            y: values.map((star) => star[0]),
            style: "points",
            colour: 6,
            label: "data",
          },
        ],
      },
      {
        x: { label: "Energy density (MeV/fm³)", log: true },
        y: { label: "Pressure (MeV/fm³)", log: true },
        series: lines(fit.matchEnthalpy, (eos, h) => [
          h.map((x) => eos.energyDensity(x)),
          h.map((x) => eos.pressure(x)),
        ]),
      },
    ],
  };
}

export const job = defineJob({
  parameters: {
    data: {
      type: "text",
      argument: "DATA",
      help: "a file with mass and radius or lambda. Without it, mock stars of --truth are fitted",
    },
    parameters: {
      type: "integer",
      minimum: 1,
      maximum: 10,
      help: `how many coefficients to fit: ${USUAL_PARAMETERS}, unless there are fewer stars`,
    },
    lowDensity: { type: "text", value: "EOS", help: "the known matter, by default --truth, or else sly-analytic" },
    matchDensity: {
      type: "number",
      positive: true,
      default: MATCH_DENSITY,
      unit: "MeV/fm³",
      help: "the energy density at which the known matter ends",
    },
    truth: {
      type: "text",
      value: "EOS",
      help: "the matter behind the data, to find the error of the fit. For mock stars the default is sly-analytic",
    },
    observable: {
      type: "text",
      choices: ["radius", "lambda"],
      help: "what to fit beside the mass, by default the radius if there is one",
    },
    count: {
      type: "integer",
      minimum: 1,
      maximum: MOST_MEASURED,
      help: "how many mock stars, by default one for each coefficient",
    },
    seed: {
      type: "integer",
      minimum: 0,
      maximum: 2 ** 32 - 1,
      default: 1,
      help: "the seed of the first guess and the restarts",
    },
    ...MATTER_FLAGS,
  },
  draws: true,
  async run(values, host) {
    const { matchDensity, observable } = values;
    const file =
      values.data === undefined
        ? undefined
        : await readStars(values.data, observable, host).catch(blame({ source: values.data }));
    const truthName = values.truth ?? (file ? undefined : "sly-analytic");
    const lowName = values.lowDensity ?? truthName ?? "sly-analytic";
    const options = { ...values, eos: [lowName, truthName ?? lowName] };
    const low = await loadMatter(lowName, options, host);
    const truth =
      truthName === lowName ? low : truthName === undefined ? undefined : await loadMatter(truthName, options, host);
    const fit = invert({
      ...values,
      data: file?.data,
      lowDensity: low.eos,
      truth: truth?.eos,
      truthPressures: truth?.rows?.pressure,
    });
    const { data, eos, gammas, chi, error, covariance, matchEnthalpy } = fit;
    const count = data.values.length;
    const stars = data.values.map(([mass, other], i) => ({
      mass,
      [data.second]: other,
      fitted: { mass: fit.fitted[i][0], [data.second]: fit.fitted[i][1] },
      centralEnergyDensity: eos.energyDensity(fit.centralEnthalpies[i]),
      centralPressure: eos.pressure(fit.centralEnthalpies[i]),
    }));
    const reach = Math.max(...stars.map((star) => star.centralEnergyDensity));
    const rows = resample(eos, USUAL_ROWS);
    const symbol = data.second === "radius" ? "R (km)" : "Λ";
    return {
      failed: !fit.converged,
      ...joinRemarks({ warnings: file?.repairs ?? [] }, fit),
      summary: {
        gammas,
        chi,
        error,
        chiSquared: fit.chiSquared ?? null,
        covariance: covariance ?? null,
        observable: data.second,
        match: { energyDensity: matchDensity, pressure: eos.pressure(matchEnthalpy), enthalpy: matchEnthalpy },
        model: eos.name,
        stars,
      },
      tableIsDetail: true,
      table: makeTable("profile", MATTER_COLUMNS, [rows.energyDensity, rows.pressure, rows.baryonDensity]),
      text: () =>
        paragraphs(
          `Spectral matter for ${count} ${file ? "" : "mock "}star${count > 1 ? "s" : ""}, on ${printable(low.eos.name)} below ${short(matchDensity)} MeV/fm³`,
          aligned([
            ["M (M☉)", symbol, "fitted M", `fitted ${symbol[0]}`, "ε_c (MeV/fm³)"],
            ...stars.map((star, i) =>
              [...data.values[i], ...fit.fitted[i], star.centralEnergyDensity].map((x) => short(x, 6)),
            ),
          ]),
          aligned(
            [
              ...gammas.map((gamma, k) => [
                `γ${k}`,
                `${short(gamma, 8)}${covariance ? ` ± ${short(Math.sqrt(covariance[k][k]), 2)}` : ""}`,
              ]),
              ["χ", short(chi, 2)],
              ...(fit.chiSquared === undefined
                ? []
                : [
                    [
                      "χ²",
                      `${short(fit.chiSquared, 3)} for ${count - gammas.length} degree${count - gammas.length === 1 ? "" : "s"} of freedom`,
                    ],
                  ]),
              ...(error === null ? [] : [["Δ", `${short(error, 3)}, the error of ε against the truth`]]),
            ],
            [0, 1],
          ),
          `The stars reach ${short(reach, 4)} MeV/fm³. Above that the matter is extrapolated.`,
        ),
      figure: () => drawInversion(fit, data, truth?.eos),
    };
  },
});
