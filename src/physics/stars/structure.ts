/** The equations of a star at single points, for the solvers that step in TypeScript. */
import { directional, formula, type Loop, load, Workspace } from "../../numerics/compiler/index.js";
import { stellarRates } from "./equations.js";

const TIDAL = ["x", "w", "z"] as const;

function compileStructure(): { values: Float64Array; run: Loop } {
  const work = new Workspace(64);
  const values = work.array(8);
  const [x, w, p, q] = [0, 1, 2, 3].map((k) => load(values.subarray(k, k + 1)));
  const rates = stellarRates({ x, w }, { p, q });
  const stores = [rates.L, rates.w].map((value, k) => [values.subarray(4 + k, 5 + k), value] as const);
  return { values, run: work.kernel([{ stores }]) };
}

let structure: ReturnType<typeof compileStructure> | undefined;

/** d ln r/dt and dw/dt, in the variables and units of equations.ts. */
export function structureRates(x: number, w: number, p: number, q: number): [logRadius: number, w: number] {
  structure ??= compileStructure();
  const { values, run } = structure;
  values[0] = x;
  values[1] = w;
  values[2] = p;
  values[3] = q;
  run(0, 1);
  return [values[4], values[5]];
}

/** The rates of x, w and z, and of their derivatives by some parameters on which the matter depends. */
export class LinearisedStar {
  /** x, w and z, and then the same for each parameter. */
  readonly state: Float64Array;
  readonly rate: Float64Array;
  /** p and ε, likewise. */
  readonly matter: Float64Array;
  readonly findRates: () => void;

  constructor(parameters: number) {
    const work = new Workspace(16 * (parameters + 1));
    this.state = work.array(3 * (parameters + 1));
    this.rate = work.array(3 * (parameters + 1));
    this.matter = work.array(2 * (parameters + 1));
    const entry = (array: Float64Array, k: number): Float64Array => array.subarray(k, k + 1);
    const inputsOf = (k: number): ReturnType<typeof load>[] => [
      ...[0, 1, 2].map((v) => load(entry(this.state, 3 * k + v))),
      ...[0, 1].map((v) => load(entry(this.matter, 2 * k + v))),
    ];
    const inputs = inputsOf(0);
    const [x, w, z, p, e] = inputs;
    const all = stellarRates({ x, w, z }, { p, q: formula`${e} + ${p}` });
    const rates = TIDAL.map((name) => all[name]);
    const changes = Array.from({ length: parameters }, (_, k) =>
      rates.map(directional(inputsOf(k + 1).map((change, v) => [inputs[v], change]))),
    );
    const run = work.kernel([{ stores: [rates, ...changes].flat().map((value, k) => [entry(this.rate, k), value]) }]);
    this.findRates = () => run(0, 1);
  }
}
