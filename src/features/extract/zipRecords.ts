// The records of a zip that is being written, with zip64 where a value needs it. Sections are those of PKWARE's APPNOTE.
import {
  CENTRAL_HEADER,
  END_RECORD,
  FLAG,
  IN_ZIP64,
  LOCAL_HEADER,
  ZIP64_END_RECORD,
  ZIP64_LOCATOR,
} from '../../archive/zip/records';

export interface Member {
  readonly name: Buffer;
  readonly modified: number;
  /** Unix's type and permission bits. */
  readonly mode: number;
  /** Of its local header. */
  readonly offset: number;
  /** Its sizes are given as zip64. */
  readonly isLarge: boolean;
  isDeflated: boolean;
  size: number;
  packedSize: number;
  crc: number;
}

type Field = readonly [bytes: 2 | 4 | 8, value: number];

const VERSION = { plain: 20, zip64: 45 };
const MADE_ON_UNIX = (3 << 8) | VERSION.zip64;
const METHOD = { store: 0, deflate: 8 };
const ZIP64_FIELD = 1;
const DOS_FOLDER = 0x10;
const MAX_COUNT = 0xffff;

/** 4.3.7 */
export function localHeader(member: Member): Buffer {
  const extra = zip64Field(member.isLarge ? [member.size, member.packedSize] : []);
  return Buffer.concat([bytesOf([4, LOCAL_HEADER.signature], ...sharedFields(member, extra)), member.name, extra]);
}

/** 4.3.12 */
export function centralHeader(member: Member): Buffer {
  const { name, mode, offset, isLarge, size, packedSize } = member;
  const extra = zip64Field([...(isLarge ? [size, packedSize] : []), ...(offset >= IN_ZIP64 ? [offset] : [])]);
  const fields = bytesOf(
    [4, CENTRAL_HEADER.signature],
    [2, MADE_ON_UNIX],
    ...sharedFields(member, extra),
    [2, 0], // the comment's length
    [2, 0], // the disk
    [2, 0], // internal attributes
    [2, name.at(-1) === '/'.charCodeAt(0) ? DOS_FOLDER : 0],
    [2, mode],
    [4, Math.min(offset, IN_ZIP64)],
  );
  return Buffer.concat([fields, name, extra]);
}

/** 4.3.14 to 4.3.16, for a directory of `size` bytes at `offset`. The zeros number the one disk. */
export function endRecords(count: number, offset: number, size: number): Buffer {
  const shortCount: Field = [2, Math.min(count, MAX_COUNT)];
  const place = [size, offset].map((value): Field => [4, Math.min(value, IN_ZIP64)]);
  const end = bytesOf([4, END_RECORD.signature], [4, 0], shortCount, shortCount, ...place, [2, 0]);
  if (count < MAX_COUNT && offset < IN_ZIP64 && size < IN_ZIP64) return end;
  const record = bytesOf(
    [4, ZIP64_END_RECORD.signature],
    [8, ZIP64_END_RECORD.size - 12], // what follows this field
    [2, MADE_ON_UNIX],
    [2, VERSION.zip64],
    ...[0, count, count, size, offset].map((value): Field => [8, value]),
  );
  return Buffer.concat([record, bytesOf([4, ZIP64_LOCATOR.signature], [4, 0], [8, offset + size], [4, 1]), end]);
}

function sharedFields({ name, modified, isLarge, isDeflated, size, packedSize, crc }: Member, extra: Buffer): Field[] {
  return [
    [2, extra.length > 0 ? VERSION.zip64 : VERSION.plain],
    [2, FLAG.utf8],
    [2, isDeflated ? METHOD.deflate : METHOD.store],
    ...dosDate(modified),
    [4, crc],
    [4, isLarge ? IN_ZIP64 : packedSize],
    [4, isLarge ? IN_ZIP64 : size],
    [2, name.length],
    [2, extra.length],
  ];
}

/** 4.5.3 */
function zip64Field(values: readonly number[]): Buffer {
  if (values.length === 0) return Buffer.alloc(0);
  return bytesOf([2, ZIP64_FIELD], [2, 8 * values.length], ...values.map((value): Field => [8, value]));
}

/** 4.4.6: local time, from 1980 to 2107, in steps of two seconds. */
function dosDate(modified: number): Field[] {
  const [first, last] = [new Date(1980, 0, 1), new Date(2107, 11, 31)].map(Number);
  const date = new Date(Math.min(Math.max(modified || first, first), last));
  return [
    [2, (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1)],
    [2, ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate()],
  ];
}

function bytesOf(...fields: readonly Field[]): Buffer {
  const bytes = Buffer.allocUnsafe(fields.reduce((sum, [length]) => sum + length, 0));
  let at = 0;
  for (const [length, value] of fields) {
    at = length === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, length);
  }
  return bytes;
}
