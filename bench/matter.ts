/** Building matter, beside one family of LALSimulation. */
import { eosFromTable, modelEnsemble, modelEos } from "hartle/eos";
import { DEFAULT_PRIORS } from "../src/physics/inference/priors.js";
import { bestOf, figure, goal, hartle, report, seconds } from "./harness.js";
import { lalFamily } from "./stars.js";

/** That of the matter of a sampler, by default. */
const SAMPLED = 4e-6;

/** The seconds for one of some calls. */
function each(count: number, work: (index: number) => unknown): number {
  const all = (): void => {
    for (let i = 0; i < count; i++) work(i);
  };
  return bestOf(5, [() => seconds(all)])[0] / count;
}

function draw(text: string, count: number, tolerance?: number): number {
  const { build, valuesOf } = modelEnsemble(text);
  return each(count, (i) => build(i, valuesOf(i), tolerance));
}

function table(rows: number): number {
  const eos = modelEos("bsk21");
  const enthalpies = Array.from({ length: rows }, (_, i) => 1e-4 * 8e3 ** (i / (rows - 1)));
  const pressure = enthalpies.map((h) => eos.pressure(h));
  const energyDensity = enthalpies.map((h) => eos.energyDensity(h));
  return each(Math.ceil(1e5 / rows), () => eosFromTable({ energyDensity, pressure }));
}

export async function models(): Promise<void> {
  const fromText = (text: string): number => each(5000, () => modelEos(text));
  const cases = [
    ["spectral, from its text", fromText("spectral:gammas=0.8651/0.1548/-0.0151/-0.0002")],
    ["piecewise, from its text", fromText("piecewise:logP1=34.384,gammas=3.005/2.988/2.851")],
    ["spectral, in an ensemble", draw("spectral:gammas=0.8..1/0.1..0.2/-0.02..-0.01/-0.0003..0", 5000, 1e-8)],
    ["piecewise, in an ensemble", draw("piecewise:logP1=34.3..34.7,gammas=2.5..3.5/2..4/2..4", 5000, 1e-8)],
    ["gaussian-process, in a sampler", draw(DEFAULT_PRIORS.get("gaussian-process") as string, 2000, SAMPLED)],
    ["a table of 100 rows", table(100)],
    ["a table of 10 000 rows", table(10_000)],
  ] as const;
  report(
    "Matter from parameters and from rows",
    cases.map(([name, time]) => [name, figure(1e6 * time, "µs")]),
  );
}

export async function forces(): Promise<void> {
  const lal = lalFamily();
  const row = (name: string, time: number, most: number): string[] => [
    name,
    figure(1e3 * time, "ms"),
    `${figure(time / lal)} of it`,
    goal(time / lal, "≤", most),
  ];
  const whole = (text: string, most: number): string[] =>
    row(
      text,
      each(100, () => modelEos(text)),
      most,
    );
  const sampled = (text: string): string[] => row(`${text}, in a sampler`, draw(text, 300, SAMPLED), 0.03);
  report("Matter from a force, with its crust, beside one family of LALSimulation", [
    ["LALSimulation", figure(1e3 * lal, "ms")],
    whole("skyrme:base=sly4", 0.1),
    whole("mean-field:base=fsugold2", 0.1),
    whole("mean-field:base=dd2", 0.1),
    whole("mean-field:base=dd2,hyperons=true", 0.33),
    sampled("meta-model:lSym=30..70,kSym=-150..50"),
    sampled("mean-field:base=iufsu,kSat=220..260,eSym=30..34,lSym=50..80"),
  ]);
}

export async function hybrids(): Promise<void> {
  const lal = lalFamily();
  const quarks = "high=(quarks:B=70..110,vectorCoupling=0.05..0.15)";
  const count = 1000;
  const rows = ["ddme2", "(mean-field:base=fsugarnet,eSym=30..34,lSym=50..70)"].map((low) => {
    const flags = ["--count", String(count), "--workers", "1", "--out", "rows.csv"];
    const time =
      bestOf(2, [() => seconds(() => hartle("ensemble", `gibbs:low=${low},${quarks}`, ...flags))])[0] / count;
    return [low, figure(1e3 * time, "ms"), `${figure(time / lal)} families`, goal(time / lal, "≤", 0.3)];
  });
  report("One Gibbs hybrid of a mean field and quarks, in an ensemble", rows);
}
