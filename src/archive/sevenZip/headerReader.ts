// The numbers, bit lists and checksums of a 7z header (7zFormat.txt in the LZMA SDK).
import { ProblemError } from '../problem';

/** The ids of the parts of a header. */
export const ID = {
  end: 0,
  header: 1,
  archiveProperties: 2,
  additionalStreams: 3,
  mainStreams: 4,
  files: 5,
  packInfo: 6,
  unpackInfo: 7,
  subStreams: 8,
  size: 9,
  crc: 10,
  folder: 11,
  unpackSize: 12,
  streamCount: 13,
  emptyStream: 14,
  emptyFile: 15,
  name: 17,
  modified: 20,
  attributes: 21,
  encodedHeader: 23,
} as const;

export function damaged7z(reason: string): ProblemError {
  return new ProblemError('damaged', `damaged 7z: ${reason}`);
}

export class HeaderReader {
  private at = 0;

  constructor(private readonly header: Buffer) {}

  get remaining(): number {
    return this.header.length - this.at;
  }

  bytes(length: number): Buffer {
    if (length > this.remaining) throw damaged7z('its header ends early');
    return this.header.subarray(this.at, (this.at += length));
  }

  byte(): number {
    return this.remaining > 0 ? this.header[this.at++] : this.bytes(1)[0];
  }

  /** Each leading 1 of the first byte stands for one more byte. The rest of that byte is the highest part. */
  number(): number {
    const first = this.byte();
    let value = 0;
    let scale = 1;
    let mask = 0x80;
    for (; first & mask; mask >>= 1, scale *= 256) value += this.byte() * scale;
    value += mask && (first & (mask - 1)) * scale;
    if (value > Number.MAX_SAFE_INTEGER) throw damaged7z('its header has an impossible number');
    return value;
  }

  /** Moves past the id if it comes next. */
  takes(id: number): boolean {
    if (this.header[this.at] !== id) return false;
    this.at++;
    return true;
  }

  /** Gives a function that reads the next item, or gives the one before again if it has the same bytes. */
  repeatable<T>(read: (reader: HeaderReader) => T): () => T {
    let last: { item: T; bytes: Buffer } | undefined;
    return () => {
      const start = this.at;
      if (last?.bytes.every((byte, at) => byte === this.header[start + at])) this.at += last.bytes.length;
      else last = { item: read(this), bytes: this.header.subarray(start, this.at) };
      return last.item;
    };
  }

  expect(id: number): void {
    if (!this.takes(id)) throw damaged7z(`its header lacks part ${id} at offset ${this.at}`);
  }

  /** A list may say that it is stored outside the header, which no writer does. */
  expectInline(): void {
    if (this.byte() !== 0) throw new ProblemError('unsupported', 'a 7z header in several streams is not supported');
  }

  bits(count: number): Uint8Array {
    const packed = this.bytes(Math.ceil(count / 8));
    return new Uint8Array(count).map((_, index) => (packed[index >> 3] >> (7 - (index & 7))) & 1);
  }

  /** Which items of a list have a value: all of them, or those that a list of bits names. */
  presence(count: number): Uint8Array {
    return this.byte() === 0 ? this.bits(count) : new Uint8Array(count).fill(1);
  }

  /** NaN where there is none, also if the whole list is left out. */
  crcs(count: number): Float64Array {
    const crcs = new Float64Array(count).fill(NaN);
    if (!this.takes(ID.crc)) return crcs;
    this.presence(count).forEach((isPresent, index) => {
      if (isPresent) crcs[index] = this.bytes(4).readUInt32LE();
    });
    return crcs;
  }
}
