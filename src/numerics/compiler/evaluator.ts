/**
 * Expressions as a function of arrays that lie in no workspace. The points are taken in blocks. Where there are readings,
 * a kernel computes their places, the interpolators fill them, and the next kernel goes on from there.
 */
import { temporaries } from "../scratch.js";
import { type Expression, load, type Node, type Variable, variable } from "./graph.js";
import { interpolatorsFor } from "./interpolators.js";
import { listNodes, substitute } from "./passes/rewrite.js";
import type { Data } from "./readings.js";
import { Workspace } from "./workspace.js";

/**
 * The points of one block, whose arrays stay in the cache. With a power of 2 they would compete for the same lines.
 * It is a whole number of the widest vectors.
 */
const BLOCK = 120;

/** At each point, or the same at all. */
type Value = Float64Array | number;

export interface Compiled {
  /** From the value of each variable to each result at each point. Within a frame of the scratch they are temporaries. */
  evaluate(values: readonly Value[], count: number): Float64Array[];
  /** From a row of the variables for each point, to a row of the results. */
  rows(values: ArrayLike<number>): Float64Array;
}

/** The readings in stages. The places of each need only those of the earlier ones. */
function stageReadings(nodes: Iterable<Node>): Node[][] {
  const depths = new Map<Expression, number>();
  const stages: Node[][] = [];
  for (const node of nodes) {
    const depth = node.operands.reduce<number>((most, each) => Math.max(most, depths.get(each) ?? 0), 0);
    if (node.kind === "reading") stages[depth] = [...(stages[depth] ?? []), node];
    depths.set(node, depth + Number(node.kind === "reading"));
  }
  return stages;
}

/** The arrays of one block, and what takes it from the first to the second. */
function compileBlock(
  results: readonly Expression[],
  variables: readonly Variable[],
): { inputs: Float64Array[]; targets: Float64Array[]; run(count: number): void } {
  const nodes = [...listNodes(results)];
  const parts = nodes.filter(({ kind }) => kind === "part");
  const stages = stageReadings(nodes);
  const readings = stages.flat();
  const interpolatorOf = interpolatorsFor(readings);
  const ofReadings = readings.reduce((all, { operands, detail }) => all + operands.length + (detail as Data).fields, 0);
  const work = new Workspace(BLOCK * (variables.length + ofReadings + results.length));
  const inputs = variables.map(() => work.array(BLOCK));
  /** What has been computed so far. */
  const arrays = new Map<Expression, Float64Array>(variables.map((each, k) => [each, inputs[k]]));
  const steps: ((count: number) => void)[] = [];

  const compute = (wanted: readonly Expression[]): Float64Array[] => {
    const missing = [...new Set(wanted)].filter((each) => !arrays.has(each));
    const loads = Array.from(arrays.values(), (array) => load(array));
    const values = substitute(missing, [...arrays.keys()] as Node[], loads);
    const stores = values.map((value) => [work.array(BLOCK), value] as const);
    for (const [k, each] of missing.entries()) arrays.set(each, stores[k][0]);
    const loop = work.kernel([{ stores }], { isPadded: true });
    steps.push((count) => loop(0, count));
    return wanted.map((each) => arrays.get(each) as Float64Array);
  };
  const interpolate = (reading: Node): void => {
    const source = reading.detail as Data;
    const interpolator = interpolatorOf(reading);
    const place = reading.operands.map((each) => arrays.get(each) as Float64Array);
    const when = place[place.length - 1];
    const fields = Array.from({ length: source.fields }, () => work.array(BLOCK));
    for (const part of parts) if (part.operands[0] === reading) arrays.set(part, fields[part.place]);
    let points: number[] = [];
    steps.push((count) => {
      for (const i of points) if (i >= count || when[i] === 0) for (const field of fields) field[i] = 0;
      points = [];
      for (let i = 0; i < count; i++) if (when[i] !== 0) points.push(i);
      if (points.length > 0) interpolator(place, points, fields);
    });
  };

  for (const stage of stages) {
    compute(stage.flatMap(({ operands }) => operands));
    stage.forEach(interpolate);
  }
  const targets = compute(results);
  return {
    inputs,
    targets,
    run(count) {
      for (const step of steps) step(count);
    },
  };
}

export function compileExpressions(results: readonly Expression[], variables: readonly Variable[]): Compiled {
  const { inputs, targets, run } = compileBlock(results, variables);
  return {
    evaluate(values, count) {
      const all = temporaries(results.length, count);
      for (let first = 0; first < count; first += BLOCK) {
        const length = Math.min(BLOCK, count - first);
        for (let k = 0; k < inputs.length; k++) {
          const value = values[k];
          if (typeof value !== "number")
            inputs[k].set(value.length > BLOCK ? value.subarray(first, first + length) : value);
          else if (first === 0) inputs[k].fill(value, 0, length);
        }
        run(length);
        for (let k = 0; k < targets.length; k++)
          all[k].set(length < BLOCK ? targets[k].subarray(0, length) : targets[k], first);
      }
      return all;
    },
    rows(values) {
      const [width, count] = [targets.length, values.length / inputs.length];
      const rows = new Float64Array(width * count);
      for (let first = 0; first < count; first += BLOCK) {
        const length = Math.min(BLOCK, count - first);
        for (let k = 0; k < inputs.length; k++)
          for (let i = 0; i < length; i++) inputs[k][i] = values[(first + i) * inputs.length + k];
        run(length);
        for (let k = 0; k < width; k++) {
          const target = targets[k];
          for (let i = 0; i < length; i++) rows[(first + i) * width + k] = target[i];
        }
      }
      return rows;
    },
  };
}

type Named<T> = Record<string, T | readonly T[]>;
/** The same names and lists, of another type. */
type Mapped<Shape, T> = { [Name in keyof Shape]: Shape[Name] extends readonly unknown[] ? readonly T[] : T };

function mapNamed<From, To>(named: Named<From>, map: (each: From) => To): Named<To> {
  const mapped: Named<To> = {};
  for (const [name, each] of Object.entries(named))
    mapped[name] = Array.isArray(each) ? each.map(map) : map(each as From);
  return mapped;
}

/**
 * A function of named expressions, or of lists of them, as one of arrays. It is compiled at its first call, which must
 * have the same names and lists as every other. Some value must be an array.
 */
export function pointwise<Given, Found extends Named<Expression>>(
  describe: (given: Given) => Found,
): (values: Mapped<Given, Value>) => Mapped<Found, Float64Array> {
  let made: { names: string[]; found: Found; compiled: Compiled } | undefined;
  const compile = (values: Named<Value>): NonNullable<typeof made> => {
    const given = mapNamed(values, () => variable());
    const found = describe(given as Given);
    const compiled = compileExpressions(Object.values(found).flat(), Object.values(given).flat());
    return { names: Object.keys(given), found, compiled };
  };
  return (named) => {
    made ??= compile(named);
    const values = ([] as Value[]).concat(...made.names.map((name) => (named as Named<Value>)[name]));
    const { length } = values.find((each) => typeof each !== "number") as Float64Array;
    const results = made.compiled.evaluate(values, length);
    let taken = 0;
    return mapNamed(made.found, () => results[taken++]) as Mapped<Found, Float64Array>;
  };
}
