// Split archives for tests, by the names of their parts.
import { rawZip } from './zip';

function cut(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

/** `a.7z.001`, `a.7z.002` and so on. */
export function cutParts(name: string, bytes: Buffer, size: number): Record<string, Buffer> {
  return Object.fromEntries(cut(bytes, size).map((part, at) => [`${name}.${`${at + 1}`.padStart(3, '0')}`, part]));
}

/** `a.z01`, `a.z02` and so on, then `a.zip` with the end record. The directory may span parts. */
export function spannedZip(stem: string, entries: readonly object[], size: number): Record<string, Buffer> {
  const zip = Buffer.concat([Buffer.from('PK\x07\x08'), rawZip(entries, { base: 4 })]);
  const end = zip.length - 22;
  /** Makes an offset count from the start of its part. */
  function divide(offsetAt: number, diskAt: number): number {
    const offset = zip.readUInt32LE(offsetAt);
    zip.writeUInt16LE(Math.floor(offset / size), diskAt);
    zip.writeUInt32LE(offset % size, offsetAt);
    return offset;
  }
  for (let at = divide(end + 16, end + 6); at < end; at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30)) {
    divide(at + 42, at + 34);
  }
  const last = Math.floor(end / size);
  zip.writeUInt16LE(last, end + 4);
  const parts = cut(zip.subarray(0, last * size), size).map((part, at) => [
    `${stem}.z${`${at + 1}`.padStart(2, '0')}`,
    part,
  ]);
  return { ...Object.fromEntries(parts), [`${stem}.zip`]: zip.subarray(last * size) };
}
