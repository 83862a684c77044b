/** A plan as WebAssembly, two points to an instruction. The addresses of its arrays are written into the code. */
import { type Expression, type Node, partsOfLoop, type Scalar } from "../graph.js";
import { addressOf, type Schedule, type ScheduledLoop, type Step } from "../passes/schedule.js";
import type { Plan, Sweep } from "../plan.js";
import { assemble, type Code, call, get, PAIR, Routine, set, tee, WHOLE, when, whileLoop } from "./assembler.js";

/** The parameters of every routine. The outermost takes them in doubles, and the others in bytes. */
const BLOCK = 0;
const POINT = 1;
const END = 2;
const TO_BYTES = [...WHOLE.of(3), ...WHOLE.shiftLeft];

/** How often each node is read. A reading from inside a loop counts twice. */
function countUses(steps: readonly Step[], last: readonly Expression[], uses: Map<Expression, number>): void {
  const own = new Set<unknown>(steps);
  const count = (of: Expression): void => void uses.set(of, (uses.get(of) ?? 0) + (own.has(of) ? 1 : 2));
  for (const step of steps) {
    if (step.kind === "store") count(step.value);
    else if (step.kind !== "loop") step.operands.forEach(count);
    else {
      const { goesOn, first, next } = partsOfLoop(step.repeat);
      first.forEach(count);
      countUses([...step.test, ...step.body], [goesOn, ...next], uses);
    }
  }
  last.forEach(count);
}

/** One sweep over pairs of points. */
class Emitter {
  readonly #routine = new Routine(3);
  readonly #schedule: Schedule;
  readonly #uses = new Map<Expression, number>();
  /** The loads and the stores at the point. The code holds −1 − k in the place of number k. */
  readonly #accesses: { readonly address: number; readonly isStore: boolean }[] = [];
  readonly #locals = new Map<Expression, number>();
  /** The locals that hold the shifts that are set at run time. */
  readonly #shifts = new Map<Expression, number>();
  /** Those that hold two entries of a table, for each of the two points. */
  readonly #rows = new Map<string, number[]>();
  #code: Code = [];

  constructor(plan: Plan, schedule: Schedule) {
    this.#schedule = schedule;
    countUses(schedule.before, [], this.#uses);
    countUses(schedule.atPoint, [], this.#uses);
    for (const { operands } of schedule.loads) if (operands.length > 0) this.#readShift(operands[0]);
    // Inside the loop V8 would load them all at once, and run out of registers.
    for (const constant of schedule.constants)
      this.#keep(constant, [...get(BLOCK), ...PAIR.load(16 * (plan.constants.get(constant) as number))]);
    this.#steps(schedule.before);
    const body = this.#apart(() => this.#steps(schedule.atPoint));
    const advance = [...get(POINT), ...WHOLE.of(16), ...WHOLE.add, ...set(POINT)];
    const hasPair = [...get(POINT), ...get(END), ...WHOLE.less];
    this.#put(whileLoop(hasPair, body.concat(advance)));
  }

  /** With `isSingle` both lanes hold the first point of each pair, and the second is left alone. */
  routine(isSingle: boolean): Routine {
    const [load, store] = isSingle ? [PAIR.splat, PAIR.storeFirst] : [PAIR.load, PAIR.store];
    const template = this.#code;
    const code: Code = [];
    for (let k = 0; k < template.length; k++) {
      const access = template[k] < 0 && this.#accesses[-1 - template[k]];
      if (access) code.push(...(access.isStore ? store : load)(access.address));
      else code.push(template[k]);
    }
    return this.#routine.copy(code);
  }

  #access(address: number, isStore: boolean): Code {
    return [-this.#accesses.push({ address, isStore })];
  }

  #put(...parts: readonly (readonly number[])[]): void {
    for (let k = 0; k < parts.length; k++) for (let i = 0; i < parts[k].length; i++) this.#code.push(parts[k][i]);
  }

  #apart(emit: () => void): Code {
    const outer = this.#code;
    const inner: Code = [];
    this.#code = inner;
    emit();
    this.#code = outer;
    return inner;
  }

  #readShift(shift: Expression): void {
    if (this.#shifts.has(shift)) return;
    const local = this.#routine.newWhole();
    this.#shifts.set(shift, local);
    this.#put(WHOLE.of(0), WHOLE.load(addressOf(shift as Scalar)), TO_BYTES, set(local));
  }

  #keep(of: Expression, code: Code = []): void {
    const local = this.#routine.newPair();
    this.#put(code, set(local));
    this.#locals.set(of, local);
  }

  /** Leaves a value on the stack. */
  #push(of: Expression): void {
    const local = this.#locals.get(of);
    if (local === undefined) this.#compute(of as Node);
    else this.#put(get(local));
  }

  #compute(node: Node): void {
    const { 0: a, 1: b, 2: c } = node.operands;
    switch (node.kind) {
      case "scalar":
        this.#put(WHOLE.of(0), PAIR.splat(addressOf(node)));
        break;
      case "load":
        this.#put(get(POINT), a ? [...get(this.#shifts.get(a) as number), ...WHOLE.add] : []);
        this.#put(this.#access(addressOf(node), false));
        break;
      case "lookUp":
        this.#lookUp(node);
        break;
      case "part":
        this.#put(get((this.#locals.get(a) as number) + node.place));
        break;
      case "choose":
        if (c === 0) this.#operate([b, a], PAIR.and);
        else if (b === 0) this.#operate([c, a], PAIR.andNot);
        else this.#operate([b, c, a], PAIR.select);
        break;
      case "bitsUp":
        this.#operate([a], [...WHOLE.of(52), ...PAIR.shiftLeft]);
        break;
      case "bitsDown":
        this.#operate([a], [...WHOLE.of(12), ...PAIR.shiftRight]);
        this.#operate([b], PAIR.or);
        break;
      default:
        this.#operate(node.operands, PAIR[node.kind as keyof typeof PAIR] as Code);
    }
  }

  #operate(operands: readonly Expression[], instruction: readonly number[]): void {
    for (let k = 0; k < operands.length; k++) this.#push(operands[k]);
    this.#put(instruction);
  }

  #lookUp(node: Node & { readonly kind: "lookUp" }): void {
    const index = this.#locals.get(node.operands[0]) as number;
    const lower = this.#schedule.pairs.get(node) as typeof node | undefined;
    const address = addressOf(lower ?? node);
    if (!lower) {
      this.#put(get(index + 1), get(index), PAIR.loadFirst(address), PAIR.loadSecond(address));
      return;
    }
    const key = `${index} ${address}`;
    if (!this.#rows.has(key)) {
      const locals = [this.#routine.newPair(), this.#routine.newPair()];
      for (const lane of [0, 1]) this.#put(get(index + lane), PAIR.load(address), set(locals[lane]));
      this.#rows.set(key, locals);
    }
    this.#put(...(this.#rows.get(key) as number[]).map(get), PAIR.interleave(node.place - lower.place));
  }

  /** An index becomes the offsets of its two entries, in two locals in a row. */
  #index(node: Node): void {
    const both = this.#routine.newPair();
    const [first, second] = [this.#routine.newWhole(), this.#routine.newWhole()];
    this.#operate(node.operands, tee(both));
    this.#put(PAIR.lowBits(0), TO_BYTES, set(first), get(both), PAIR.lowBits(1), TO_BYTES, set(second));
    this.#locals.set(node, first);
  }

  #loop({ repeat, test, body }: ScheduledLoop): void {
    const { goesOn, first, next } = partsOfLoop(repeat);
    const locals = first.map(() => this.#routine.newPair());
    const [taking, left] = [this.#routine.newPair(), this.#routine.newWhole()];
    for (const [k, value] of first.entries()) this.#operate([value], set(locals[k]));
    for (const [k, each] of repeat.detail.entries()) this.#locals.set(each, locals[k]);
    this.#put(WHOLE.of(repeat.place), set(left));
    const goOn = this.#apart(() => {
      this.#steps(test);
      // A condition that is a number is 1 or 0.
      if (typeof goesOn === "number") this.#operate([goesOn, goesOn], goesOn ? PAIR.atMost : PAIR.less);
      else this.#push(goesOn);
      this.#put(tee(taking), PAIR.any, WHOLE.of(0), get(left), WHOLE.less, WHOLE.and);
    });
    const round = this.#apart(() => {
      this.#steps(body);
      for (const [k, value] of next.entries())
        this.#operate([value], [...get(locals[k]), ...get(taking), ...PAIR.select]);
      for (const local of locals.toReversed()) this.#put(set(local));
      this.#put(get(left), WHOLE.of(1), WHOLE.subtract, set(left));
    });
    this.#put(whileLoop(goOn, round));
    this.#locals.set(repeat, locals[0]);
  }

  /** What is read once is computed there, unless a store may come between. */
  #needsLocal(node: Node): boolean {
    return this.#schedule.overwritten.has(node) || (node.kind !== "part" && this.#uses.get(node) !== 1);
  }

  #steps(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.kind === "loop") this.#loop(step);
      else if (step.kind === "index") this.#index(step);
      else if (step.kind === "store") {
        this.#put(get(POINT));
        this.#operate([step.value], this.#access(step.array.byteOffset, true));
      } else if (this.#needsLocal(step)) {
        this.#compute(step);
        this.#keep(step);
      }
    }
  }
}

const moved = (local: number, points: number): Code => [...get(local), ...WHOLE.of(8 * points), ...WHOLE.add];
const startOf = ({ at, from }: Sweep): Code => moved(at === "end" ? END : POINT, from);
const endOf = ({ at, to }: Sweep, back = 0): Code => moved(at === "first" ? POINT : END, to - back);

/** Of the pairs that begin within a range. */
function callOn(start: Code, end: Code, routine: number): Code {
  return [...get(BLOCK), ...start, ...end, ...call(routine)];
}

/** The next routine is that of a single point. */
function callExactly(sweep: Sweep, routine: number): Code {
  const [start, last, end] = [startOf(sweep), endOf(sweep, 1), endOf(sweep)];
  const isFilled = [...start, ...end, ...WHOLE.less];
  const isOdd = [...end, ...start, ...WHOLE.subtract, ...WHOLE.of(8), ...WHOLE.and];
  return [...callOn(start, last, routine), ...isFilled, ...when([...isOdd, ...when(callOn(last, end, routine + 1))])];
}

/** Its export takes the place of the block of constants, the first point and the end. */
export function emitWasm(plan: Plan, isShared: boolean): Uint8Array<ArrayBuffer> {
  const forms = plan.isPadded ? [false] : [false, true];
  const routines = plan.schedules.flatMap((schedule) => {
    const emitter = new Emitter(plan, schedule);
    return forms.map((isSingle) => emitter.routine(isSingle));
  });
  const all = new Routine(3);
  all.code = [BLOCK, POINT, END].flatMap((local) => [...get(local), ...TO_BYTES, ...set(local)]);
  for (const sweep of plan.sweeps) {
    const index = forms.length * sweep.schedule;
    const calls = plan.isPadded ? callOn(startOf(sweep), endOf(sweep), index) : callExactly(sweep, index);
    all.code.push(...(sweep.when ? [...WHOLE.of(0), ...WHOLE.load(sweep.when.byteOffset), ...when(calls)] : calls));
  }
  return assemble([...routines, all], isShared);
}
