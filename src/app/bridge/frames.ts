/**
 * Messages on standard input and output. Each is two little-endian 32-bit lengths, then that many bytes of JSON,
 * and that many bytes of doubles. The calls block, which spares each message a turn of the event loop.
 */

import { readSync, writeSync } from "node:fs";
import { errorCode } from "../../io/disk/index.js";

export interface Frame<T> {
  readonly message: T;
  readonly numbers: Float64Array;
}

export type Answer = [message: object, arrays?: readonly ArrayLike<number>[]];

const HEAD = 8;
const FEW = 8;
/** Most messages fit in this, and then take one call of the system and no new memory. */
const usual = Buffer.alloc(2 ** 16);

/** The count of bytes, or undefined if the call is to be repeated. */
function moved(call: () => number): number | undefined {
  try {
    return call();
  } catch (error) {
    const code = errorCode(error);
    if (code === "EAGAIN" || code === "EINTR") return undefined;
    if (code === "EOF" || code === "EPIPE") return 0;
    throw error;
  }
}

/** It returns how far it got, which is `least` or more. Once the other end has gone, there is nothing left to do. */
function move(from: number, least: number, call: (offset: number) => number): number {
  let done = from;
  while (done < least) {
    const count = moved(() => call(done));
    if (count === 0) process.exit(0);
    done += count ?? 0;
  }
  return done;
}

function fill(bytes: Buffer, from: number, least: number): number {
  return move(from, least, (offset) => readSync(0, bytes, offset, bytes.length - offset, null));
}

function roomFor(length: number): Buffer {
  return length <= usual.length ? usual : Buffer.allocUnsafeSlow(length);
}

/** Python sends nothing more until it has an answer, so a read never reaches into the next message. */
export function readFrame<T>(): Frame<T> {
  const known = fill(usual, 0, HEAD);
  const start = HEAD + usual.readUInt32LE(0);
  const end = start + usual.readUInt32LE(4);
  const bytes = roomFor(end);
  if (bytes !== usual) usual.copy(bytes, 0, 0, known);
  fill(bytes, known, end);
  const numbers = new Float64Array((end - start) / 8);
  // A few are read one by one, since a view would move them out of the engine's quick heap.
  if (numbers.length > FEW) bytes.copy(new Uint8Array(numbers.buffer), 0, start, end);
  else for (let i = 0; i < numbers.length; i++) numbers[i] = bytes.readDoubleLE(start + 8 * i);
  return { message: JSON.parse(bytes.toString("utf8", HEAD, start)), numbers };
}

export function countNumbers(arrays: readonly ArrayLike<number>[]): number {
  return arrays.reduce((sum, array) => sum + array.length, 0);
}

export function writeFrame(message: object, arrays: readonly ArrayLike<number>[] = []): void {
  const json = JSON.stringify(message);
  // Spaces bring the doubles to a multiple of eight bytes.
  const text = 8 * Math.ceil(Buffer.byteLength(json) / 8);
  const count = countNumbers(arrays);
  const length = HEAD + text + 8 * count;
  const bytes = roomFor(length);
  bytes.writeUInt32LE(text, 0);
  bytes.writeUInt32LE(8 * count, 4);
  bytes.fill(32, HEAD + bytes.write(json, HEAD), HEAD + text);
  const numbers = new Float64Array(bytes.buffer, bytes.byteOffset + HEAD + text, count);
  let filled = 0;
  for (const array of arrays) {
    numbers.set(array, filled);
    filled += array.length;
  }
  move(0, length, (offset) => writeSync(1, bytes, offset, length - offset));
}
