/** Expressions at a few points, for which a kernel would take longer to compile than to run. */
import { columnMaker } from "../allocation.js";
import { type Expression, isOperation, type Node, ofNumbers } from "./graph.js";
import { interpolatorsFor } from "./interpolators.js";
import { listNodes } from "./passes/rewrite.js";
import type { Data } from "./readings.js";

/**
 * Each result at each point, where some nodes have the given values. It knows arithmetic and readings, as the reader does.
 * Its last digits are not those of a kernel.
 */
export function interpret(
  results: readonly Expression[],
  nodes: readonly Expression[],
  values: readonly Float64Array[],
): Float64Array[] {
  const count = values[0].length;
  const known = new Map<Expression, Float64Array>(nodes.map((node, k) => [node, values[k]]));
  const needed = [...listNodes(results, (node) => known.has(node))].filter((node) => !known.has(node));
  const interpolatorOf = interpolatorsFor(needed.filter(({ kind }) => kind === "reading"));
  const readings = new Map<Expression, Float64Array[]>();
  const column = columnMaker(count, needed.length);
  const valuesOf = (of: Expression): Float64Array => known.get(of) ?? new Float64Array(count).fill(of as number);

  const read = (reading: Node): Float64Array[] => {
    const { fields } = reading.detail as Data;
    const place = reading.operands.map(valuesOf);
    const when = place[place.length - 1];
    const found = Array.from({ length: fields }, columnMaker(count, fields));
    const points = [...when.keys()].filter((i) => when[i] !== 0);
    interpolatorOf(reading)(place, points, found);
    return found;
  };
  const compute = ({ kind, operands, place }: Node): Float64Array => {
    if (kind === "part") return (readings.get(operands[0]) as Float64Array[])[place];
    if (!isOperation(kind)) throw new TypeError(`the interpreter has no value for a ${kind}`);
    const operation = ofNumbers(kind);
    const [a, b = a, c = a] = operands.map(valuesOf);
    const out = column();
    for (let i = 0; i < count; i++) out[i] = operation(a[i], b[i], c[i]);
    return out;
  };

  for (const node of needed) {
    if (node.kind === "reading") readings.set(node, read(node));
    else known.set(node, compute(node));
  }
  return results.map(valuesOf);
}
