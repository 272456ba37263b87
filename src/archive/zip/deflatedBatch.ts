// Inflates a stretch of small entries in one call, off this thread. The stretch is read as it is, and the bytes between
// its entries are overwritten to make each a member of one gzip stream (RFC 1952). So zlib goes from one to the next,
// and checks their sizes and CRCs, without coming back to JavaScript.
import { constants, gunzip } from 'node:zlib';
import { type ByteSource, bufferSource } from '../byteSource';
import { SLACK } from '../codecs/inflateWhole';
import type { DeflatedSpan, Packed } from '../listing';
import { LOCAL_HEADER, dataStart } from './records';

/** The magic number, deflate, and the flag for an extra field, which covers whatever lies before an entry's data. */
const HEADER = { start: 0x04088b1f, extraLength: 10, size: 12 } as const;
const MAX_EXTRA = 0xffff;
const TRAILER_SIZE = 8;
/** Between two entries, with room to spare for the second's local header. */
const MAX_GAP = MAX_EXTRA >> 1;

export function mayFollow(last: DeflatedSpan, next: DeflatedSpan): boolean {
  return next.start >= last.end && next.start - last.start - last.packedSize <= MAX_GAP;
}

/** It has a copy of the entries' data, so their archive may be closed. */
export class DeflatedBatch {
  private inflating?: Promise<Buffer | undefined>;

  private constructor(
    readonly spans: readonly DeflatedSpan[],
    /** Of all the contents. */
    readonly size: number,
    private readonly stream: Buffer,
    private readonly dataStarts: readonly number[],
  ) {}

  /** Each span `mayFollow` the one before it. Nothing if a local header is not as the directory has it. */
  static read(spans: readonly DeflatedSpan[], source: ByteSource): DeflatedBatch | undefined {
    const [{ start: base }, last] = [spans[0], spans.at(-1)!];
    const length = Math.min(last.end, last.start + last.packedSize + MAX_GAP) - base;
    if (base < 0 || base + length > source.size) return undefined;
    const stream = Buffer.allocUnsafe(length + TRAILER_SIZE);
    const read = source.read(base, length, stream);
    if (read.buffer !== stream.buffer || read.byteOffset !== stream.byteOffset) stream.set(read);

    const view = new DataView(stream.buffer, stream.byteOffset, stream.length);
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

  /** The contents end to end. Nothing if anything is wrong with one, which unpacking them one by one then explains. */
  inflate(): Promise<Buffer | undefined> {
    const { stream, size } = this;
    const options = { chunkSize: Math.max(size + SLACK, constants.Z_MIN_CHUNK), maxOutputLength: size + 1 };
    return (this.inflating ??= new Promise((resolve) => {
      gunzip(stream, options, (error, bytes) => resolve(error || bytes.length !== size ? undefined : bytes));
    }));
  }

  packed(position: number): Packed {
    const { packedSize, crc, size } = this.spans[position];
    const start = this.dataStarts[position];
    return { data: bufferSource(this.stream.subarray(start, start + packedSize)), codec: 'deflate', crc, size };
  }
}
