// Inflates a stretch of small entries in one call. The stretch is read as it is, and the bytes between
// its entries are overwritten to make each a member of one gzip stream (RFC 1952). So zlib goes from one to the next,
// and checks their sizes and CRCs, without coming back to JavaScript.
import { gunzipSync } from 'node:zlib';
import { type ByteSource, asBuffer, bufferSource } from '../byteSource';
import { SLACK, inflateWhole } from '../codecs/inflateWhole';
import { RawInflater } from '../codecs/rawInflater';
import type { DeflatedSpan, Packed } from '../listing';
import { LOCAL_HEADER, dataStart } from './records';

/** The magic number, deflate, and the flag for an extra field, which covers whatever lies before an entry's data. */
const HEADER = { start: 0x04088b1f, extraLength: 10, size: 12 } as const;
const MAX_EXTRA = 0xffff;
const TRAILER_SIZE = 8;
/** Between two entries, with room to spare for the second's local header. */
const MAX_GAP = MAX_EXTRA >> 1;

/** In the directory as well as in the data. */
export function mayFollow(last: DeflatedSpan, next: DeflatedSpan): boolean {
  return next.index > last.index && next.start >= last.end && next.start - last.start - last.packedSize <= MAX_GAP;
}

/** It has a copy of the entries' data, so their archive may be closed. */
export class DeflatedBatch {
  private constructor(
    readonly spans: readonly DeflatedSpan[],
    /** Of all the contents. */
    readonly size: number,
    /** Other threads can read it. */
    readonly stream: Buffer,
    private readonly dataStarts: readonly number[],
  ) {}

  /** Each span `mayFollow` the one before it. Nothing if a local header is not as the directory has it. */
  static read(spans: readonly DeflatedSpan[], source: ByteSource): DeflatedBatch | undefined {
    const [{ start: base }, last] = [spans[0], spans.at(-1)!];
    const length = Math.min(last.end, last.start + last.packedSize + MAX_GAP) - base;
    if (base < 0 || base + length > source.size) return undefined;
    const stream = Buffer.from(new SharedArrayBuffer(length + TRAILER_SIZE));
    const read = source.read(base, length, stream);
    if (read.buffer !== stream.buffer) stream.set(read);

    const view = new DataView(stream.buffer);
    const dataStarts: number[] = [];
    for (const { start, end, packedSize } of spans) {
      const header = start - base;
      if (header + LOCAL_HEADER.size > length || view.getUint32(header, true) !== LOCAL_HEADER.signature)
        return undefined;
      const data = header + dataStart(stream, header);
      if (data - header > MAX_GAP || data + packedSize > Math.min(end - base, length)) return undefined;
      dataStarts.push(data);
    }
    let [at, size] = [0, 0];
    for (let position = 0; position < spans.length; position++) {
      const span = spans[position];
      view.setUint32(at, HEADER.start, true);
      view.setUint16(at + HEADER.extraLength, dataStarts[position] - at - HEADER.size, true);
      at = dataStarts[position] + span.packedSize + TRAILER_SIZE;
      view.setUint32(at - TRAILER_SIZE, span.crc, true);
      view.setUint32(at - TRAILER_SIZE / 2, span.size, true);
      size += span.size;
    }
    return new DeflatedBatch(spans, size, stream.subarray(0, at), dataStarts);
  }

  packed(position: number): Packed {
    const { crc, size } = this.spans[position];
    return { data: bufferSource(this.dataOf(position)), codec: 'deflate', crc, size };
  }

  /** Only after `inflateBatch` has found all entries sound. */
  contentOf(position: number): Buffer {
    return inflateWhole(this.dataOf(position), this.spans[position].size)!;
  }

  private dataOf(position: number): Buffer {
    const start = this.dataStarts[position];
    return this.stream.subarray(start, start + this.spans[position].packedSize);
  }
}

let inflater: RawInflater | undefined;

/**
 * Writes the contents end to end, for which `into` must have `SLACK` bytes to spare. False if anything is wrong with
 * one, which unpacking them one by one then explains.
 */
export function inflateBatch(stream: Uint8Array, size: number, into: Buffer): boolean {
  inflater ??= RawInflater.create('gzip');
  if (!inflater) return withPublicApi(stream, size, into);
  return (
    inflater.whole(asBuffer(stream), into, size + SLACK) && inflater.written === size && inflater.read === stream.length
  );
}

export function withPublicApi(stream: Uint8Array, size: number, into: Buffer): boolean {
  try {
    return gunzipSync(stream, { chunkSize: size + SLACK, maxOutputLength: size }).copy(into) === size;
  } catch {
    return false;
  }
}
