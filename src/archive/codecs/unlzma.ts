// LZMA in its three framings: a zip entry's, a `.lzma` file's, and none.
import { LzmaDecoder, readLzmaProperties } from './lzmaDecoder';
import type { PackedInput } from './packedInput';
import { SlidingWindow } from './slidingWindow';

const PROPERTIES_SIZE = 5;
const SMALLEST_DICTIONARY = 4096;

/** APPNOTE 5.8: a version, the size of the properties, the properties, the stream. */
export function* unlzma(input: PackedInput, size = Infinity): Generator<Buffer> {
  if (input.bytes(4).readUInt16LE(2) !== PROPERTIES_SIZE) throw input.damaged('a wrong header');
  yield* unlzmaRaw(input, input.bytes(PROPERTIES_SIZE), size);
}

/** The properties, the size or else all ones, the stream. Old deb and rpm packages have it. */
export function* unlzmaFile(input: PackedInput): Generator<Buffer> {
  const properties = input.bytes(PROPERTIES_SIZE);
  const size = input.bytes(8).readBigInt64LE();
  yield* unlzmaRaw(input, properties, size < 0n ? Infinity : Number(size));
}

/** Without a size, the stream must have an end marker; with one, it may. */
export function* unlzmaRaw(input: PackedInput, header: Buffer, size: number): Generator<Buffer> {
  if (header.length < PROPERTIES_SIZE) throw input.damaged('wrong LZMA properties');
  const properties = readLzmaProperties(input, header[0]);
  const window = new SlidingWindow(input, Math.max(SMALLEST_DICTIONARY, header.readUInt32LE(1)));
  const decoder = new LzmaDecoder(input, window, properties);
  decoder.start();
  yield* decoder.decode(size);
  if (!decoder.finished) {
    // Only the end marker may follow.
    for (const chunk of decoder.decode(1)) {
      if (chunk.length > 0) throw input.damaged(`expected ${size} bytes, but there are more`);
    }
    if (!decoder.finished) throw input.damaged('the stream does not end properly');
  }
  if (window.written < size && size !== Infinity) {
    throw input.damaged(`expected ${size} bytes, but there are ${window.written}`);
  }
}
