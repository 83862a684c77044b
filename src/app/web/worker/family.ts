/** The stars and the matter of one equation of state, for the first screen. */

import { resolve, short } from "../../../core/index.js";
import { encodeResult } from "../../../io/formats/index.js";
import { loadStellarMatter, type Matter } from "../../../io/index.js";
import { SPECIES } from "../../../physics/eos/index.js";
import {
  type Branch,
  curveWarnings,
  DEFAULT_TOLERANCE,
  heaviestSample,
  listBranches,
  listStars,
  MassRadiusCurve,
  OBSERVABLES,
  staticStars,
  theoryOf,
} from "../../../physics/stars/index.js";
import { assembleResult } from "../../commands/delivery.js";
import { DRAWN_STARS, type FamilyView, viewFamily } from "../../commands/figures/family-view.js";
import { stackTables } from "../../commands/several.js";
import { starTable } from "../../commands/star-table.js";
import { STELLAR_MATTER } from "../../commands/theory-flags.js";
import { collectBlob, type Files, type ProgressNews, WebHost } from "./host.js";

export interface MatterRequest {
  /** The EOS argument and its flags, as they were typed. */
  readonly given: Readonly<Record<string, string>>;
  readonly files: Files;
}

export interface MatterView extends FamilyView {
  readonly format: string;
  /** What its stars have besides ordinary matter in general relativity. */
  readonly theory: string | undefined;
  readonly rows: number | undefined;
  readonly notes: readonly string[];
  readonly repairs: readonly string[];
  readonly warnings: readonly string[];
  readonly branches: readonly Branch[];
  /** The maximum mass is only a lower bound. */
  readonly truncated: boolean;
  /** The stars of 1.4 M☉, of which twins make two. */
  readonly canonical: readonly { readonly radius: number; readonly lambda: number }[];
}

/** The masses that two stable branches share. */
function twinNotes(branches: readonly Branch[]): string[] {
  return branches.flatMap((one, i) =>
    branches.slice(i + 1).flatMap((other) => {
      const least = Math.max(one.minimumMass, other.minimumMass);
      const most = Math.min(one.maximumMass, other.maximumMass);
      return least < most
        ? [`Twins: two stable stars have each mass from ${short(least, 5)} to ${short(most, 5)} M☉.`]
        : [];
    }),
  );
}

export async function loadCurve({ given }: MatterRequest, host: WebHost): Promise<[MassRadiusCurve, Matter]> {
  const values = resolve(STELLAR_MATTER, given);
  const matter = await loadStellarMatter(values.eos, values, host, { particles: SPECIES });
  return [new MassRadiusCurve(matter.eos, DEFAULT_TOLERANCE), matter];
}

export async function solveMatter(request: MatterRequest, tell: (news: ProgressNews) => void): Promise<MatterView> {
  const [curve, { eos, format, found, repairs }] = await loadCurve(request, new WebHost(request.files, tell));
  const maximumMass = heaviestSample(curve.topBranch).mass;
  const branches = listBranches(curve);
  return {
    ...viewFamily(curve, eos.species.length > 0),
    maximumMass,
    format,
    rows: found?.rows.pressure.length,
    notes: [...eos.notes, ...twinNotes(branches)],
    theory: theoryOf(eos).title,
    repairs,
    warnings: curveWarnings(curve).filter((warning) => !repairs.includes(warning)),
    branches,
    truncated: curve.truncated,
    canonical: listStars(curve.solve(curve.byMass([1.4]), OBSERVABLES)),
  };
}

/** The columns of `hartle stars`, and then one that names the equation of state. */
export async function starsCsv(input: {
  families: readonly { given: MatterRequest["given"]; label: string }[];
  files: Files;
}): Promise<Blob> {
  const { families, files } = input;
  const host = new WebHost(files);
  const parts: Parameters<typeof stackTables>[0][number][] = [];
  for (const { given, label } of families) {
    const [curve] = await loadCurve({ given, files }, host);
    parts.push({ label, table: starTable(staticStars(curve.eos, { count: DRAWN_STARS }).stars) });
  }
  const matter = families.map(({ given, label }) => ({ label, ...resolve(STELLAR_MATTER, given) }));
  const parameters = { matter, count: DRAWN_STARS, tolerance: DEFAULT_TOLERANCE };
  const report = { summary: {}, warnings: [], table: stackTables(parts) };
  return collectBlob(
    encodeResult("csv", assembleResult({ command: "stars", parameters }, report, await host.recordedInputs())),
  );
}
