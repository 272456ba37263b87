// Signatures, sizes and flags of the zip format. Section numbers are those of PKWARE's APPNOTE 6.3.10.

/** 4.3.7 */
export const LOCAL_HEADER = { signature: 0x04034b50, size: 30 } as const;
/** 4.3.9; the same four bytes open the first part of a split archive (8.5.3). */
export const DATA_DESCRIPTOR = { signature: 0x08074b50 } as const;
/** 4.3.12 */
export const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 } as const;
/** 4.3.14 */
export const ZIP64_END_RECORD = { signature: 0x06064b50, size: 56 } as const;
/** 4.3.15 */
export const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 } as const;
/** 4.3.16 */
export const END_RECORD = { signature: 0x06054b50, size: 22 } as const;

/** Offsets of the fields in a central header. */
export const FIELD = {
  host: 5,
  flags: 8,
  method: 10,
  time: 12,
  date: 14,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  disk: 34,
  dosAttributes: 38,
  unixMode: 40,
  localHeader: 42,
} as const;

/** General purpose bits, 4.4.4 */
export const FLAG = { encrypted: 1 << 0, dataDescriptor: 1 << 3, strongEncryption: 1 << 6, utf8: 1 << 11 } as const;

/** In a 32-bit field: the value is in the zip64 record or extra field. */
export const IN_ZIP64 = 0xffffffff;

export function signatureBytes(record: { readonly signature: number }): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(record.signature);
  return bytes;
}

/**
 * How far behind a local header its data starts. Only the two lengths are taken from it: streaming writers leave its
 * other fields empty.
 */
export function dataStart(bytes: Buffer, header = 0): number {
  return LOCAL_HEADER.size + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
}

export function readUInt64(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}
