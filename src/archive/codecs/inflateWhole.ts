// Inflates a small entry in one call.
import { inflateRawSync } from 'node:zlib';
import { RawInflater } from './rawInflater';

/** zlib's fast loop runs only while there is room for the longest match, so the output gets that much to spare. */
export const SLACK = 260;

let inflater: RawInflater | undefined;

/** Nothing if the stream is broken or holds more than `size` bytes. `into` must have `SLACK` bytes to spare. */
export function inflateWhole(packed: Buffer, size: number, into?: Buffer): Buffer | undefined {
  inflater ??= RawInflater.create();
  if (!inflater) return withPublicApi(packed, size);
  const output = into ?? Buffer.allocUnsafe(size + SLACK);
  const fits = inflater.whole(packed, output, size + SLACK) && inflater.written <= size;
  return fits ? output.subarray(0, inflater.written) : undefined;
}

/** The first `size` bytes, from the start of a stream. Nothing if that start is broken or too short. */
export function inflateHead(start: Buffer, size: number): Buffer | undefined {
  inflater ??= RawInflater.create();
  const output = Buffer.allocUnsafe(size);
  inflater?.whole(start, output, size);
  return inflater?.written === size ? output : undefined;
}

export function withPublicApi(packed: Buffer, size: number): Buffer | undefined {
  try {
    const bytes = inflateRawSync(packed, { chunkSize: size + SLACK, maxOutputLength: size + 1 });
    return bytes.length <= size ? bytes : undefined;
  } catch {
    return undefined;
  }
}
