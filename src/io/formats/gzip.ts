/** gzip, through the platform's own streams, which also verify the checksum. */
import { InputError } from "../../core/errors.js";
import { collect } from "./input.js";

export const GZIP_SIGNATURE = "\x1f\x8b";
/** Deflate expands a thousandfold at most, so this bounds what one piece of input can put in memory. */
const PIECE = 16384;

async function* through(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  transform: CompressionStream | DecompressionStream,
): AsyncGenerator<Uint8Array> {
  const writer = transform.writable.getWriter();
  const reader = transform.readable.getReader();
  const feeding = (async (): Promise<void> => {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += PIECE)
        await writer.write(new Uint8Array(chunk.subarray(at, at + PIECE)));
    }
    await writer.close();
  })().catch((error: unknown) => writer.abort(error).catch(() => undefined));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await feeding;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function* gunzip(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* through(chunks, new DecompressionStream("gzip"));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name}: the compressed data are damaged or cut short. Copy or download the file again.`, {
      cause: error,
    });
  }
}

export function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  return collect("", through([bytes], new CompressionStream("gzip")), Number.POSITIVE_INFINITY);
}
