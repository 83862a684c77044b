/** The Python package, beside LALSimulation in the same interpreter. */
import { figure, goal, peer, report } from "./harness.js";
import { lalTable } from "./stars.js";

type Seconds = Record<string, number>;

const GAMMAS = [0.8651, 0.1548, -0.0151, -0.0002];
/** In each call of the peer that looks values up. */
const LOOK_UPS = 1000;

function row(title: string, seconds: number, rival?: number, target?: number): string[] {
  const cells = [title, figure(1e3 * seconds, "ms")];
  if (rival) cells.push(`${figure(rival / seconds)} times faster`);
  if (rival && target) cells.push(goal(rival / seconds, "≥", target));
  return cells;
}

function dropIn(): void {
  const seconds = peer<Seconds>("python_peer", { part: "dropIn", gammas: GAMMAS });
  const beside = (title: string, key: string): string[] =>
    row(title, seconds[`ours ${key}`], seconds[`lal ${key}`], 60);
  report("A new spectral model from Python, then R, Λ and the maximum mass", [
    row("LALSimulation", seconds["lal family"]),
    row("hartle.family", seconds["one mass"], seconds["lal family"], 80),
    row("the same at 100 masses", seconds["many masses"], seconds["lal family"]),
    beside("hartle.lalsimulation", "family"),
    beside("a table by its name, which was asked for before", "named"),
  ]);
  report("One sample of Bilby through hartle.lalsimulation, with its checks and two stars", [
    beside("spectral", "spectral"),
    beside("three polytropes", "piecewise"),
    beside("three causal pieces", "causal"),
  ]);
  const lookUp = (title: string, key: string): string[] => {
    const ratio = seconds[`ours ${key}`] / seconds[`lal ${key}`];
    const each = figure((1e6 * seconds[`ours ${key}`]) / LOOK_UPS, "µs");
    return [title, each, `${figure(ratio)} times slower`, goal(ratio, "≤", 20)];
  };
  report("One look-up through hartle.lalsimulation", [
    lookUp("a pressure", "pressures"),
    lookUp("an energy density", "densities"),
    lookUp("a radius", "radii"),
  ]);
}

function doors(): void {
  const seconds = peer<Seconds>("python_peer", { part: "doors", path: lalTable("SLY"), gammas: GAMMAS });
  const { lalTable: table, lalModel: model } = seconds;
  report("One family from Python: the matter, M, R and Λ of 100 stars, and the maximum mass", [
    row("LALSimulation, its SLY table", table),
    row("stars, from arrays", seconds.stars, table, 80),
    row("stars, with its own sequence and all twelve observables", seconds.everything, table, 80),
    row("families, one in each call", seconds.families, table, 80),
    row("LALSimulation, a spectral model", model),
    row("stars", seconds.model, model, 80),
    row("families, 100 in each call", seconds.batch, model, 80),
    row("stars, 100 000 of them", seconds.large),
  ]);
  report("The likelihood of one pulsar from Python, for each row of parameters", [
    row("one in each call", seconds.row),
    row("100 in each call", seconds.rows),
  ]);
}

function starts(): void {
  const seconds = peer<Seconds>("python_peer", { part: "starts" });
  report("A new Python process", [
    row("import numpy", seconds.numpy),
    row("import hartle", seconds.import),
    row("and the first radius", seconds.first),
  ]);
}

export async function python(): Promise<void> {
  dropIn();
  doors();
  starts();
}
