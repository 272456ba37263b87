// The integrity checks of an xz block (The .xz File Format, 3.4).
import { crc32 } from '../crc32';
import { loadCrypto } from '../loadCrypto';
import type { PackedInput } from './packedInput';

export interface Check {
  update(bytes: Buffer): void;
  /** As the file stores it. */
  digest(): Buffer;
}

export function createCheck(type: number, input: PackedInput): Check {
  switch (type) {
    case 0:
      return { update() {}, digest: () => Buffer.alloc(0) };
    case 1:
      return crc32Check();
    case 4:
      return crc64Check();
    case 10:
      return loadCrypto().createHash('sha256');
    default:
      throw input.unsupported(`a check of type ${type}`);
  }
}

function littleEndian(...words: number[]): Buffer {
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, index) => bytes.writeInt32LE(word | 0, 4 * index));
  return bytes;
}

function crc32Check(): Check {
  let crc = 0;
  return {
    update(bytes) {
      crc = crc32(bytes, crc);
    },
    digest: () => littleEndian(crc),
  };
}

/**
 * Remainders by ECMA-182's polynomial, each as its low and high half. Row `256 * n + byte` is for that byte followed
 * by n zeros, so that four bytes can be taken in one step.
 */
function crc64Table(): Int32Array {
  const table = new Int32Array(2 * 4 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let low = byte;
    let high = 0;
    for (let row = byte; row < 4 * 256; row += 256) {
      for (let bit = 0; bit < 8; bit++) {
        const carry = -(low & 1);
        low = ((low >>> 1) | (high << 31)) ^ (carry & 0xd7870f42);
        high = (high >>> 1) ^ (carry & 0xc96c5795);
      }
      table[2 * row] = low;
      table[2 * row + 1] = high;
    }
  }
  return table;
}

let sharedTable: Int32Array | undefined;

function crc64Check(): Check {
  const table = (sharedTable ??= crc64Table());
  const halves = Int32Array.of(-1, -1);
  return {
    update: (bytes) => updateCrc64(halves, bytes, table),
    digest: () => littleEndian(~halves[0], ~halves[1]),
  };
}

function updateCrc64(halves: Int32Array, bytes: Buffer, table: Int32Array): void {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let low = halves[0];
  let high = halves[1];
  let at = 0;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    const word = low ^ words.getInt32(at, true);
    const a = 2 * (768 + (word & 0xff));
    const b = 2 * (512 + ((word >>> 8) & 0xff));
    const c = 2 * (256 + ((word >>> 16) & 0xff));
    const d = 2 * (word >>> 24);
    low = high ^ table[a] ^ table[b] ^ table[c] ^ table[d];
    high = table[a + 1] ^ table[b + 1] ^ table[c + 1] ^ table[d + 1];
  }
  for (; at < bytes.length; at++) {
    const row = 2 * ((low ^ bytes[at]) & 0xff);
    low = ((low >>> 8) | (high << 24)) ^ table[row];
    high = (high >>> 8) ^ table[row + 1];
  }
  halves[0] = low;
  halves[1] = high;
}
