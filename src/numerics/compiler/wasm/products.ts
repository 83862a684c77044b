/** A list of matrix products in WebAssembly. A tile of the result is held in registers while its terms are summed. */
import { memoised } from "../../../core/memo.js";
import {
  assemble,
  type Code,
  call,
  get,
  instantiate,
  PAIR,
  Routine,
  set,
  WHOLE,
  when,
  whileLoop,
} from "./assembler.js";

/** The integers of 32 bits that describe one product. Its places and strides are in bytes. */
export const ENTRY = [
  "left",
  "leftStride",
  "right",
  "rightStride",
  "out",
  "outStride",
  "rows",
  "depth",
  "columns",
] as const;

/** Rows and columns. A product takes the first that fits, and its last tiles overlap those before. */
const TILES = [
  [4, 4],
  [2, 8],
  [1, 8],
  [4, 2],
  [4, 1],
  [1, 1],
];

const plus = (a: Code, b: Code): Code => [...a, ...b, ...WHOLE.add];
const times = (a: Code, b: Code): Code => [...a, ...b, ...WHOLE.multiply];
const less = (a: Code, b: Code): Code => [...a, ...b, ...WHOLE.less];
const inBytes = (doubles: Code): Code => times(doubles, WHOLE.of(8));
const assign = (local: number, value: Code): Code => [...value, ...set(local)];
const each = <T>(count: number, make: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => make(k));

/** From the address in the first parameter. */
const entry = (name: (typeof ENTRY)[number]): Code => [...get(0), ...WHOLE.loadWhole(4 * ENTRY.indexOf(name))];

function forEachTile(start: number, size: number, whole: Code, body: Code): Code {
  const last = plus(whole, WHOLE.of(-size));
  const overlap = [...less(last, get(start)), ...when(assign(start, last))];
  const advance = assign(start, plus(get(start), WHOLE.of(size)));
  return [...assign(start, WHOLE.of(0)), ...whileLoop(less(get(start), whole), [...overlap, ...body, ...advance])];
}

/** It takes the address of an entry. */
function tiledProduct([height, width]: readonly number[]): Routine {
  const routine = new Routine(1);
  const locals = ENTRY.map(() => routine.newWhole());
  const [left, leftStride, right, rightStride, out, outStride, rows, depth, columns] = locals.map(get);
  const [i, j, inLeft, inRight, inOut, endOfLeft] = each(6, () => routine.newWhole());
  const factor = routine.newPair();
  const pairs = each(Math.ceil(width / 2), () => routine.newPair());
  const sums = each(height, () => pairs.map(() => routine.newPair()));
  const [load, store] = width > 1 ? [PAIR.load, PAIR.store] : [PAIR.splat, PAIR.storeFirst];

  const start = [
    ...sums.flat().flatMap((sum) => assign(sum, [...PAIR.zero])),
    ...assign(inLeft, plus(left, times(get(i), leftStride))),
    ...assign(inRight, plus(right, inBytes(get(j)))),
    ...assign(endOfLeft, plus(get(inLeft), inBytes(depth))),
  ];
  const term = [
    ...pairs.flatMap((pair, p) => assign(pair, [...get(inRight), ...load(16 * p)])),
    ...sums.flatMap((row, r) => [
      ...assign(factor, [...plus(get(inLeft), times(WHOLE.of(r), leftStride)), ...PAIR.splat(0)]),
      ...row.flatMap((sum, p) => assign(sum, [sum, factor, pairs[p]].flatMap(get).concat(PAIR.multiply, PAIR.add))),
    ]),
    ...assign(inLeft, plus(get(inLeft), WHOLE.of(8))),
    ...assign(inRight, plus(get(inRight), rightStride)),
  ];
  const finish = sums.flatMap((row, r) => [
    ...assign(
      inOut,
      r === 0 ? plus(plus(out, times(get(i), outStride)), inBytes(get(j))) : plus(get(inOut), outStride),
    ),
    ...row.flatMap((sum, p) => [...get(inOut), ...get(sum), ...store(16 * p)]),
  ]);
  const tile = [...start, ...whileLoop(less(get(inLeft), get(endOfLeft)), term), ...finish];

  const read = ENTRY.flatMap((name, k) => assign(locals[k], entry(name)));
  routine.code = read.concat(forEachTile(i, height, rows, forEachTile(j, width, columns, tile)));
  return routine;
}

/** It takes the place of the first entry in doubles, and the number of entries. */
function wholeList(): Routine {
  const routine = new Routine(2);
  const [address, remaining] = [0, 1];
  const firstThatFits = TILES.reduceRight<Code>((otherwise, [height, width], k) => {
    const hasRows = less(WHOLE.of(height - 1), entry("rows"));
    const hasColumns = less(WHOLE.of(width - 1), entry("columns"));
    return [...hasRows, ...hasColumns, ...WHOLE.and, ...when([...get(address), ...call(k)], otherwise)];
  }, []);
  const body = [
    ...firstThatFits,
    ...assign(address, plus(get(address), WHOLE.of(4 * ENTRY.length))),
    ...assign(remaining, plus(get(remaining), WHOLE.of(-1))),
  ];
  routine.code = [...assign(address, inBytes(get(address))), ...whileLoop(get(remaining), body)];
  return routine;
}

const assembled = memoised((isShared: boolean) => assemble([...TILES.map(tiledProduct), wholeList()], isShared));
const instances = new WeakMap<WebAssembly.Memory, (place: number, count: number) => void>();

export function productsInWasm(memory: WebAssembly.Memory): (place: number, count: number) => void {
  const isShared = !(memory.buffer instanceof ArrayBuffer);
  const instance = instances.get(memory) ?? instantiate(assembled(isShared), memory);
  instances.set(memory, instance);
  return instance;
}
