/** Some passes as one function of a range of points, in whichever back end is ready. */
import { emitC } from "./c/emit.js";
import { ChangeOver } from "./change-over.js";
import type { Pass, Scalar } from "./graph.js";
import { addressOf, WIDEST } from "./passes/schedule.js";
import { type KernelOptions, makePlan, type Plan } from "./plan.js";
import { instantiate } from "./wasm/assembler.js";
import { emitWasm } from "./wasm/emit.js";

/** Wider vectors gain nothing on so few. */
const FEW_POINTS = 4;

/** Applies its passes in turn, each at the points from `first` up to `end`. */
export type Loop = (first: number, end: number) => void;

/** @internal Where kernels run. */
export interface Home {
  readonly memory: WebAssembly.Memory;
  /** All of that. */
  readonly doubles: Float64Array;
  /** Room for the numbers of a kernel. */
  block(length: number): Float64Array;
}

/** What a kernel needs in order to start. The build keeps that of the commonest, which then start without their graph. */
export interface Built {
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** Each twice, since V8 loads a pair sooner than it repeats a double. */
  readonly constants: ArrayLike<number>;
  /** With room for the addresses that C reads. */
  readonly blockLength: number;
  readonly cost: number;
}

/** As text: its numbers, and then its code. */
export function pack({ wasm, constants, blockLength, cost }: Built): string {
  const numbers = Float64Array.of(constants.length, blockLength, cost, ...Array.from(constants));
  return btoa([...new Uint8Array(numbers.buffer), ...wasm].map((byte) => String.fromCharCode(byte)).join(""));
}

export function unpack(packed: string): Built {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const [count, blockLength, cost] = new Float64Array(bytes.buffer, 0, 3);
  return {
    wasm: bytes.subarray(8 * (3 + count)),
    constants: new Float64Array(bytes.buffer, 8 * 3, count),
    blockLength,
    cost,
  };
}

/** Returns how many addresses and counts C will read. */
function checkArrays({ schedules }: Plan, { doubles }: Home): number {
  let count = 0;
  const check = (array: Float64Array, shift: number): void => {
    if (array.buffer !== doubles.buffer) throw new TypeError("the arrays of a loop must come from its workspace");
    const start = array.byteOffset / 8 + shift;
    if (start < 0 || start + array.length > doubles.length) throw new RangeError("a shift leads out of the workspace");
    count++;
  };
  for (const { nodes, atPoint } of schedules) {
    for (const node of nodes) {
      if (node.detail instanceof Float64Array) check(node.detail, node.kind === "scalar" ? 0 : node.place);
      else if (node.kind === "repeat") count++;
    }
    for (const step of atPoint) if (step.kind === "store") check(step.array, 0);
  }
  return count;
}

/** @internal */
export function build(plan: Plan, home: Home): Built {
  const isShared = !(home.memory.buffer instanceof ArrayBuffer);
  const wholes = checkArrays(plan, home) + 3 * plan.sweeps.length;
  const constants = [...plan.constants.keys()].flatMap((each) => [each, each]);
  const blockLength = constants.length + Math.ceil(wholes / 2);
  return { wasm: emitWasm(plan, isShared), constants, blockLength, cost: plan.cost };
}

/** Whether a call stays inside the memory. WebAssembly checks that by itself, and C does not. */
function boundsOf({ schedules, sweeps }: Plan, { doubles }: Home): (first: number, end: number) => boolean {
  const shifts = new Set<number>();
  let highest = 0;
  for (const { loads, atPoint } of schedules) {
    for (const step of atPoint) if (step.kind === "store") highest = Math.max(highest, step.array.byteOffset / 8);
    for (const node of loads) {
      highest = Math.max(highest, addressOf(node) / 8);
      if (node.operands.length > 0) shifts.add(addressOf(node.operands[0] as Scalar) / 8);
    }
  }
  const least = -Math.min(...sweeps.map(({ from }) => from));
  const most = doubles.length - highest - 2 * WIDEST - Math.max(...sweeps.map(({ to }) => to));
  const places = [...shifts];
  return (first, end) => {
    for (let k = 0; k < places.length; k++)
      if (!(first + doubles[places[k]] >= least && end + doubles[places[k]] <= most)) return false;
    return first >= least && first <= end && end <= most;
  };
}

/** @internal */
export function makeKernel(home: Home, passes: () => readonly Pass[], options: KernelOptions, kept?: Built): Loop {
  let plan: Plan | undefined;
  const planned = (): Plan => (plan ??= makePlan(passes(), options));
  const { wasm, constants, blockLength, cost } = kept ?? build(planned(), home);
  const { doubles } = home;
  const block = home.block(blockLength);
  const place = block.byteOffset / 8;
  const inWasm = instantiate(wasm, home.memory);
  let isInside: (first: number, end: number) => boolean;
  block.set(constants);
  const changeOver = new ChangeOver(() => {
    const { source, wholes } = emitC(planned());
    new Int32Array(block.buffer, block.byteOffset + 8 * constants.length, wholes.length).set(wholes);
    isInside = boundsOf(planned(), home);
    return source;
  }, cost);
  return (first, end) => {
    const inC = changeOver.nativeFor(end - first > FEW_POINTS ? cost * (end - first) : 0);
    if (inC && isInside(first, end)) inC(doubles, place, first, end);
    else inWasm(place, first, end);
  };
}
