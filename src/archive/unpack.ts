// An entry's content, whole or in chunks, checked against the size and CRC that its archive declares.
import { chunksOf } from './byteSource';
import { decompress } from './codecs/decompress';
import { SLACK, inflateWhole } from './codecs/inflateWhole';
import { crc32 } from './crc32';
import type { Packed } from './listing';
import { ProblemError } from './problem';

/** Up to this size, content is unpacked in one piece; beyond it, streamed. */
const WHOLE_SIZE = 4 * 1024 * 1024;

let scratch: Buffer | undefined;

/** For content that is unpacked and examined without a wait in between. One buffer serves all of a thread's jobs. */
export function scratchBuffer(): Buffer {
  return (scratch ??= Buffer.allocUnsafeSlow(WHOLE_SIZE));
}

/**
 * The common case without a promise: nothing if the content is large, or needs a streaming codec.
 * With `into`, large means that it does not fit there, and the result is valid until that buffer is used again.
 */
export function unpackAtOnce(packed: Packed, into?: Buffer): Buffer | undefined {
  const { data, codec, size } = packed;
  const room = into ? into.length - SLACK : WHOLE_SIZE;
  if (size > room || data.size > room || (codec !== 'store' && codec !== 'deflate')) return undefined;
  const raw = data.read(0, data.size);
  const bytes = codec === 'store' ? raw : inflateWhole(raw, size, into);
  // The streaming codec is the one that explains what is wrong with a deflate stream.
  if (bytes) check(packed, bytes.length, packed.crc === undefined ? 0 : crc32(bytes));
  return bytes;
}

export async function* unpackChunks(packed: Packed): AsyncGenerator<Buffer> {
  const whole = unpackAtOnce(packed);
  if (whole) {
    yield whole;
    return;
  }
  let size = 0;
  let crc = 0;
  for await (const chunk of uncheckedChunks(packed)) {
    size += chunk.length;
    if (size > packed.size) {
      throw new ProblemError('damaged', `wrong size: expected ${packed.size} bytes, but it unpacks to more`);
    }
    if (packed.crc !== undefined) crc = crc32(chunk, crc);
    yield chunk;
  }
  check(packed, size, crc);
}

function uncheckedChunks(packed: Packed): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (packed.codec === 'steps') return packed.chunks();
  const { codec, data, size, flags } = packed;
  return codec === 'store' ? chunksOf(data) : decompress(codec, data, size, flags);
}

function check(expected: Packed, size: number, crc: number): void {
  if (size !== expected.size) {
    throw new ProblemError('damaged', `wrong size: expected ${expected.size} bytes, but it unpacks to ${size}`);
  }
  if (expected.crc !== undefined && crc !== expected.crc) {
    throw new ProblemError('damaged', `wrong CRC: expected ${formatCrc(expected.crc)}, but it is ${formatCrc(crc)}`);
  }
}

export function formatCrc(crc: number): string {
  return crc.toString(16).padStart(8, '0');
}
