// PKWARE's traditional encryption (APPNOTE 6.1): a stream cipher whose three keys follow the plain text.
import { type ByteSource, checkRange, sliceSource } from '../byteSource';

const HEADER_SIZE = 12;
let crcTable: Int32Array | undefined;

class Cipher {
  private readonly keys = Int32Array.of(0x12345678, 0x23456789, 0x34567890);
  private readonly table = (crcTable ??= new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  }));

  constructor(password: Buffer) {
    for (const byte of password) this.absorb(byte);
  }

  decrypt(bytes: Buffer): Buffer {
    const plain = Buffer.allocUnsafe(bytes.length);
    for (let at = 0; at < bytes.length; at++) {
      const low = (this.keys[2] & 0xffff) | 2;
      plain[at] = bytes[at] ^ (Math.imul(low, low ^ 1) >>> 8);
      this.absorb(plain[at]);
    }
    return plain;
  }

  private absorb(byte: number): void {
    const { keys, table } = this;
    keys[0] = table[(keys[0] ^ byte) & 0xff] ^ (keys[0] >>> 8);
    keys[1] = Math.imul(keys[1] + (keys[0] & 0xff), 134775813) + 1;
    keys[2] = table[(keys[2] ^ (keys[1] >>> 24)) & 0xff] ^ (keys[2] >>> 8);
  }
}

/** Nothing if the password is surely wrong. The result is made for reading forwards: going back starts it over. */
export function decryptZipCrypto(
  data: ByteSource,
  password: Buffer,
  checkBytes: readonly number[],
): ByteSource | undefined {
  let cipher = new Cipher(password);
  // The last read. Decoders read ahead, and then ask for part of that again.
  let held = cipher.decrypt(data.read(0, HEADER_SIZE));
  let start = 0;
  if (!checkBytes.includes(held[HEADER_SIZE - 1])) return undefined;

  function read(offset: number, length: number): Buffer {
    checkRange(offset, length, data.size);
    if (offset < start) [cipher, held, start] = [new Cipher(password), Buffer.alloc(0), 0];
    const end = start + held.length;
    const fresh = cipher.decrypt(data.read(end, Math.max(0, offset + length - end)));
    held = Buffer.concat([held.subarray(offset - start), fresh.subarray(Math.max(0, offset - end))]);
    start = offset;
    return held.subarray(0, length);
  }
  return sliceSource({ size: data.size, read }, HEADER_SIZE, data.size - HEADER_SIZE);
}
