// Dates as Windows keeps them, and so do zip's NTFS field and 7z: in units of 100 ns since 1601.

const MILLISECONDS_FROM_1601_TO_1970 = 11_644_473_600_000;

/** Milliseconds since 1970. Zero is no date. */
export function fromFileTime(bytes: Buffer, offset: number): number | undefined {
  const time = bytes.readBigUInt64LE(offset);
  return time === 0n ? undefined : Number(time / 10_000n) - MILLISECONDS_FROM_1601_TO_1970;
}
