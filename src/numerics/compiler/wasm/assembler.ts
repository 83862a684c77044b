/** The binary format of WebAssembly, as far as the kernels need it. */

export type Code = number[];

export const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const I32 = 0x7f;
const V128 = 0x7b;

/** Appends it to some code. */
function unsigned(value: number, code: Code = []): Code {
  code.push(value < 128 ? value : 128 | (value & 127));
  return value < 128 ? code : unsigned(value >>> 7, code);
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? [value & 127] : [128 | (value & 127), ...signed(value >> 7)];
}

const simd = (instruction: number): Code => unsigned(instruction, [0xfd]);
/** With the alignment of a double, and a constant that is added to the address. */
const access = (instruction: Code, offset: number): Code => unsigned(offset, instruction.concat(3));

export const get = (local: number): Code => unsigned(local, [0x20]);
export const set = (local: number): Code => unsigned(local, [0x21]);
export const tee = (local: number): Code => unsigned(local, [0x22]);
export const call = (index: number): Code => unsigned(index, [0x10]);
export const when = (body: Code, otherwise: Code = []): Code => [0x04, 0x40, ...body, 0x05, ...otherwise, 0x0b];

/** `test` leaves whether to go on. */
export function whileLoop(test: Code, body: Code): Code {
  return [0x02, 0x40, 0x03, 0x40].concat(test, [0x45, 0x0d, 1], body, [0x0c, 0, 0x0b, 0x0b]);
}

/** Whole numbers of 32 bits, with their sign. */
export const WHOLE = {
  of: (value: number): Code => [0x41, ...signed(value)],
  /** A double in memory, without its fraction. */
  load: (offset: number): Code => [...access([0x2b], offset), 0xfc, 2],
  loadWhole: (offset: number): Code => [0x28, 2, ...unsigned(offset)],
  less: [0x48],
  add: [0x6a],
  subtract: [0x6b],
  multiply: [0x6c],
  and: [0x71],
  shiftLeft: [0x74],
} as const;

/** Two doubles. */
export const PAIR = {
  zero: [...simd(0x0c), ...new Array<number>(16).fill(0)],
  load: (offset: number): Code => access(simd(0x00), offset),
  splat: (offset: number): Code => access(simd(0x0a), offset),
  store: (offset: number): Code => access(simd(0x0b), offset),
  loadFirst: (offset: number): Code => access(simd(0x5d), offset),
  loadSecond: (offset: number): Code => [...access(simd(0x57), offset), 1],
  storeFirst: (offset: number): Code => [...access(simd(0x5b), offset), 0],
  /** The low 32 bits of one of them. */
  lowBits: (lane: number): Code => [...simd(0x1b), 2 * lane],
  /** The first of each of two pairs, or the second. */
  interleave: (lane: number): Code => [...simd(0x0d), ...Array.from({ length: 16 }, (_, k) => 8 * lane + k + (k & 8))],
  less: simd(0x49),
  atMost: simd(0x4b),
  not: simd(0x4d),
  and: simd(0x4e),
  andNot: simd(0x4f),
  or: simd(0x50),
  select: simd(0x52),
  any: simd(0x53),
  floor: simd(0x75),
  shiftLeft: simd(0xcb),
  shiftRight: simd(0xcd),
  abs: simd(0xec),
  negate: simd(0xed),
  sqrt: simd(0xef),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  min: simd(0xf6),
  max: simd(0xf7),
} as const;

/** A function of whole numbers that returns nothing. Its locals are numbered after its parameters. */
export class Routine {
  readonly parameters: number;
  code: Code = [];
  #types: number[] = [];

  constructor(parameters: number) {
    this.parameters = parameters;
  }

  /** With the same locals, and other code. */
  copy(code: Code): Routine {
    const routine = new Routine(this.parameters);
    routine.#types = this.#types;
    routine.code = code;
    return routine;
  }

  newWhole(): number {
    return this.parameters + this.#types.push(I32) - 1;
  }

  newPair(): number {
    return this.parameters + this.#types.push(V128) - 1;
  }

  get bytes(): Code {
    const locals = unsigned(this.#types.length);
    for (const type of this.#types) locals.push(1, type);
    return sized(locals.concat(this.code, 0x0b));
  }
}

const sized = (bytes: Code): Code => unsigned(bytes.length).concat(bytes);
const list = (items: readonly Code[]): Code => unsigned(items.length).concat(...items);
const named = (text: string): Code => sized([...new TextEncoder().encode(text)]);

/** A module that works on a memory that it imports. It exports its last routine. */
export function assemble(routines: readonly Routine[], isShared: boolean): Uint8Array<ArrayBuffer> {
  const sections = {
    1: routines.map(({ parameters }) => [0x60, ...sized(new Array(parameters).fill(I32)), 0]),
    2: [[...named("work"), ...named("memory"), 2, ...(isShared ? [3, 0, ...unsigned(MOST_PAGES)] : [0, 0])]],
    3: routines.map((_, k) => unsigned(k)),
    7: [[...named("run"), 0, ...unsigned(routines.length - 1)]],
    10: routines.map(({ bytes }) => bytes),
  };
  const parts = Object.entries(sections).map(([id, items]) => [Number(id)].concat(sized(list(items))));
  return new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(...parts));
}

export function instantiate(bytes: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): (...wholes: number[]) => void {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { work: { memory } });
  return exports.run as (...wholes: number[]) => void;
}
