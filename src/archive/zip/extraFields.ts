// The extra fields that change what an entry is: its 64-bit sizes, its Unicode name, its exact date and its cipher.
import { isUtf8 } from 'node:buffer';
import { crc32 } from '../crc32';
import { fromFileTime } from '../fileTime';
import { IN_ZIP64, readUInt64 } from './records';

const ZIP64 = 0x0001;
const NTFS = 0x000a;
const UNIX = 0x000d;
const EXTENDED_TIMESTAMP = 0x5455;
const INFO_ZIP_UNIX = 0x5855;
export const UNICODE_PATH = 0x7075;
const WINZIP_AES = 0x9901;

/** Tools pad the extra area with zeros or cut its last field short, so whatever does not fit is passed over. */
function findField(extra: Buffer, id: number): Buffer | undefined {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
  return undefined;
}

/** 4.5.3: takes size, packed size and offset in that order, and widens those that are marked as not fitting. */
export function widen(values: readonly number[], extra: Buffer): number[] {
  const field = findField(extra, ZIP64);
  if (!field) return [...values];
  // Some writers put every value in the field, marked or not.
  const isComplete =
    field.length >= 8 * values.length &&
    values.every((value, slot) => value === IN_ZIP64 || value === readUInt64(field, 8 * slot));
  let next = 0;
  return values.map((value, slot) => {
    if (value !== IN_ZIP64) return value;
    const at = 8 * (isComplete ? slot : next++);
    return at + 8 <= field.length ? readUInt64(field, at) : value;
  });
}

/** 4.6.9: the field counts only while its checksum shows that no other tool has renamed the entry since. */
export function unicodePath(extra: Buffer, rawName: Buffer): string | undefined {
  const field = findField(extra, UNICODE_PATH);
  if (!field || field.length <= 5 || field[0] !== 1 || field.readUInt32LE(1) !== crc32(rawName)) return undefined;
  return isUtf8(field.subarray(5)) ? field.toString('utf8', 5) : undefined;
}

/** AE-2 leaves out the CRC. The true method is here, because the header's says only that it is AES. */
export function aesField(extra: Buffer): { hasCrc: boolean; keySize: number; method: number } | undefined {
  const field = findField(extra, WINZIP_AES);
  if (!field || field.length < 7 || field[4] < 1 || field[4] > 3) return undefined;
  return { hasCrc: field.readUInt16LE(0) === 1, keySize: 8 + 8 * field[4], method: field.readUInt16LE(5) };
}

const YEAR_2038 = 2 ** 31 * 1000;

/** Milliseconds since 1970, from the most exact field that the entry has. */
export function modificationTime(dosDate: number, dosTime: number, extra: Buffer): number | undefined {
  const dos = fromDos(dosDate, dosTime);
  // Unix times are signed, but after 2038 tools write them unsigned. The DOS date tells which is meant.
  const unix = (field: Buffer, at: number): number =>
    1000 * ((dos ?? 0) >= YEAR_2038 ? field.readUInt32LE(at) : field.readInt32LE(at));

  const extended = findField(extra, EXTENDED_TIMESTAMP);
  if (extended && extended.length >= 5 && extended[0] & 1) return unix(extended, 1);
  const ntfs = findField(extra, NTFS); // 4.5.5: 4 reserved bytes, tag 1, its size, then the time in units of 100 ns
  if (ntfs && ntfs.length >= 16 && ntfs.readUInt16LE(4) === 1 && readUInt64(ntfs, 8) > 0) {
    return fromFileTime(ntfs, 8);
  }
  const old = findField(extra, INFO_ZIP_UNIX) ?? findField(extra, UNIX); // the access time comes first
  return old && old.length >= 8 ? unix(old, 4) : dos;
}

/** 4.4.6: local time, in steps of two seconds. */
function fromDos(date: number, time: number): number | undefined {
  const month = (date >> 5) & 15;
  const day = date & 31;
  if (month < 1 || month > 12 || day < 1) return undefined;
  return new Date(1980 + (date >> 9), month - 1, day, time >> 11, (time >> 5) & 63, (time & 31) * 2).getTime();
}
