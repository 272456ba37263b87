// Inflates many small entries in one call, off this thread. Each becomes a member of one gzip stream (RFC 1952), so
// zlib goes from one to the next, and checks their sizes and CRCs, without coming back to JavaScript.
import { constants, gunzip } from 'node:zlib';
import { bufferSource } from './byteSource';
import { SLACK } from './codecs/inflateWhole';
import type { Packed } from './listing';

export interface Deflated {
  readonly data: Buffer;
  readonly size: number;
  readonly crc: number;
}

const HEADER = Buffer.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
const TRAILER_SIZE = 8;

/** It has a copy of the entries' data, so their archive may be closed. */
export class DeflatedBatch {
  private readonly stream: Buffer;
  /** Where each member starts, and where the last one ends. */
  private readonly starts = [0];
  private size = 0;
  private inflating?: Promise<Buffer | undefined>;

  constructor(entries: readonly Deflated[]) {
    const length = entries.reduce((sum, { data }) => sum + HEADER.length + data.length + TRAILER_SIZE, 0);
    const stream = (this.stream = Buffer.allocUnsafe(length));
    let at = 0;
    for (const { data, size, crc } of entries) {
      stream.set(HEADER, at);
      stream.set(data, at + HEADER.length);
      at = stream.writeUInt32LE(size, stream.writeUInt32LE(crc, at + HEADER.length + data.length));
      this.starts.push(at);
      this.size += size;
    }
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
    const { stream, starts } = this;
    const trailer = starts[position + 1] - TRAILER_SIZE;
    const data = bufferSource(stream.subarray(starts[position] + HEADER.length, trailer));
    return { data, codec: 'deflate', crc: stream.readUInt32LE(trailer), size: stream.readUInt32LE(trailer + 4) };
  }
}
