/**
 * A plan as C. The text holds only the shape of the graph: numbers and addresses are read from memory, so kernels of one
 * shape share one build, and nothing that a user wrote is in it.
 */
import { type Expression, isCondition, type Load, type Node, partsOfLoop, type Scalar } from "../graph.js";
import { addressOf, type Schedule, type ScheduledLoop, type Step, WIDEST } from "../passes/schedule.js";
import type { Plan } from "../plan.js";
import { PRELUDE } from "./prelude.js";

const WRITTEN: Partial<Record<Node["kind"], (...operands: string[]) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  negate: (a) => `-${a}`,
  sqrt: (a) => `root(${a})`,
  abs: (a) => `absolute(${a})`,
  floor: (a) => `below(${a})`,
  min: (a, b) => `lesser(${a}, ${b})`,
  max: (a, b) => `greater(${a}, ${b})`,
  less: (a, b) => `(M)(${a} < ${b})`,
  atMost: (a, b) => `(M)(${a} <= ${b})`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  not: (a) => `~${a}`,
  choose: (condition, a, b) => `choose(${condition}, ${a}, ${b})`,
  index: (a) => `(M)${a}`,
  bitsUp: (a) => `(V)((U)${a} << 52)`,
  bitsDown: (a, b) => `(V)((U)${a} >> 12 | (U)${b})`,
};

const PARAMETERS = "double *memory, const double *constants, const int *wholes, long first, long end";

/** From so many points on, the loads of a stencil take longer than its arithmetic. */
const WIDE_STENCIL = 7;

export interface CKernel {
  /** It defines `void kernel(double *memory, int block, int first, int end)`. */
  readonly source: string;
  /** What must follow the constants in the block, as integers of 32 bits. */
  readonly wholes: readonly number[];
}

class Emitter {
  readonly lines: string[] = [];
  readonly wholes: number[] = [];
  readonly #plan: Plan;
  readonly #names = new Map<Node, string>();
  readonly #outcomes = new Map<Expression, string[]>();
  readonly #kept = new Map<object, string>();
  readonly #gathered = new Map<string, string>();
  #pairs: Schedule["pairs"] = new Map();
  /** At how many points near its own a sweep reads each array. */
  readonly #neighbours = new Map<Float64Array, number>();
  #stores: string[] = [];
  #isAtPoint = false;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  whole(value: number): string {
    return `wholes[${this.wholes.push(value) - 1}]`;
  }

  /** A table, or a loop within others, may be met again. */
  #wholeOf(owner: object, value: number): string {
    if (!this.#kept.has(owner)) this.#kept.set(owner, this.whole(value));
    return this.#kept.get(owner) as string;
  }

  #declare(type: string, value: string): string {
    const name = `v${this.lines.length}`;
    this.lines.push(`${type} ${name} = ${value};`);
    return name;
  }

  #value(of: Expression): string {
    return typeof of === "number"
      ? `splat(constants[${2 * (this.#plan.constants.get(of) as number)}])`
      : (this.#names.get(of) as string);
  }

  #scalar(node: Scalar): string {
    return `memory[${this.whole(addressOf(node) / 8)}]`;
  }

  /** Near neighbours share the address of their array, and their shifts are part of the shape. */
  #load(node: Load): string {
    const { detail, place, operands } = node;
    const isNear = Math.abs(place) < WIDEST;
    const whole = isNear ? this.#wholeOf(detail, detail.byteOffset / 8) : this.whole(addressOf(node) / 8);
    const address = `point + ${whole}${operands.length > 0 ? ` + (long)${this.#value(operands[0])}[0]` : ""}`;
    if (!isNear || place === 0) return `AT(${address})`;
    const isWide = (this.#neighbours.get(detail) ?? 0) >= WIDE_STENCIL;
    return isWide ? `NEIGHBOUR(${address}, ${place})` : `AT(${address} + ${place})`;
  }

  #lookUp(node: Node & { readonly kind: "lookUp" }): string {
    const lower = this.#pairs.get(node) ?? node;
    const index = this.#value(node.operands[0]);
    const table = `memory + ${this.#wholeOf(node.detail, node.detail.byteOffset / 8)}`;
    if (!this.#isAtPoint) return `splat((${table} + ${node.place})[(unsigned)${index}[0]])`;
    if (!this.#pairs.has(node)) return `gather(${table} + ${node.place}, ${index})`;
    const call = `gatherTwo(${table} + ${lower.place}, ${index}`;
    if (!this.#gathered.has(call)) {
      const name = `v${this.lines.length}`;
      this.lines.push(`V ${name}[2]; ${call}, ${name});`);
      this.#gathered.set(call, name);
    }
    return `${this.#gathered.get(call)}[${node.place - lower.place}]`;
  }

  #compute(node: Node): string {
    const [a] = node.operands;
    switch (node.kind) {
      case "scalar":
        return `splat(${this.#scalar(node)})`;
      case "load":
        return this.#load(node);
      case "lookUp":
        return this.#lookUp(node);
      case "part":
        return (this.#outcomes.get(a) as string[])[node.place];
      default:
        return (WRITTEN[node.kind] as (...operands: string[]) => string)(...node.operands.map((of) => this.#value(of)));
    }
  }

  #loop({ repeat, test, body }: ScheduledLoop): void {
    const { goesOn, first, next } = partsOfLoop(repeat);
    const names = first.map((value) => this.#declare("V", this.#value(value)));
    for (const [k, each] of repeat.detail.entries()) this.#names.set(each, names[k]);
    this.lines.push(`for (int round = ${this.#wholeOf(repeat, repeat.place)}; round > 0; round--) {`);
    this.#steps(test);
    const taking = this.#declare(
      "M",
      `inside & ${typeof goesOn === "number" ? -Number(goesOn !== 0) : this.#value(goesOn)}`,
    );
    this.lines.push(`if (!any(${taking})) break;`);
    this.#steps(body);
    const values = next.map((value, k) => this.#declare("V", `choose(${taking}, ${this.#value(value)}, ${names[k]})`));
    this.lines.push(...names.map((name, k) => `${name} = ${values[k]};`), "}");
    this.#outcomes.set(repeat, names);
  }

  #steps(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.kind === "loop") this.#loop(step);
      else if (step.kind === "store") {
        const place = this.whole(step.array.byteOffset / 8);
        const aside = this.#plan.isPadded ? "" : ` : rest[${this.#stores.push(place) - 1}]`;
        this.lines.push(`AT(${aside && "isFull ? "}point + ${place}${aside}) = ${this.#value(step.value)};`);
      } else {
        const type = isCondition(step) || step.kind === "index" ? "const M" : "const V";
        this.#names.set(step, this.#declare(type, this.#compute(step)));
      }
    }
  }

  /** The last vector may be part empty. It is stored aside, and its points are copied from there. */
  sweep({ before, atPoint, pairs }: Schedule, index: number): void {
    const stores = atPoint.filter(({ kind }) => kind === "store").length;
    this.#pairs = pairs;
    this.#stores = [];
    this.#neighbours.clear();
    for (const step of atPoint)
      if (step.kind === "load" && Math.abs(step.place) < WIDEST)
        this.#neighbours.set(step.detail, (this.#neighbours.get(step.detail) ?? 0) + 1);
    this.#isAtPoint = false;
    this.lines.push(
      `static __attribute__((noinline)) void sweep${index}(${PARAMETERS}) {`,
      `double rest[${stores + 1}][W];`,
    );
    this.#steps(before);
    this.#isAtPoint = true;
    this.lines.push(
      "for (long i = first; i < end; i += W) {",
      "double *const point = memory + i;",
      "const int isFull = i + W <= end;",
      "const M inside = (M)((V){LANES(NUMBER)} < splat(end - i));",
    );
    this.#steps(atPoint);
    this.lines.push("}", "if (end > first) for (long i = end - (end - first) % W, l = 0; i < end; i++, l++) {");
    this.lines.push(
      ...this.#stores.map((place, k) => `((volatile double *)memory)[i + ${place}] = rest[${k}][l];`),
      "}",
      "}",
    );
  }
}

export function emitC(plan: Plan): CKernel {
  const emitter = new Emitter(plan);
  for (const [index, schedule] of plan.schedules.entries()) emitter.sweep(schedule, index);
  const calls = plan.sweeps.map(
    ({ schedule, from, to, at, when }) =>
      `${when ? `if (memory[${emitter.whole(when.byteOffset / 8)}]) ` : ""}sweep${schedule}(memory, constants, wholes, ${at ?? "first"} + ${emitter.whole(from)}, ${at ?? "end"} + ${emitter.whole(to)});`,
  );
  const entry = [
    "void kernel(double *memory, int block, int first, int end) {",
    "const double *constants = memory + block;",
    `const int *wholes = (const int *)(constants + ${2 * plan.constants.size});`,
    ...calls,
    "}",
  ];
  return { source: [PRELUDE, ...emitter.lines, ...entry, ""].join("\n"), wholes: emitter.wholes };
}
