// A zip's listing: the central directory's own bytes, and where each header starts in them (APPNOTE 4.3.12).
import { bisect } from '../bisect';
import { type ByteSource, sliceSource } from '../byteSource';
import { SLACK, inflateWhole } from '../codecs/inflateWhole';
import { crc32 } from '../crc32';
import type { Entry, Listing, NameHint, Packed } from '../listing';
import { UNNAMED, decodeName, normalizeName } from '../names';
import { type Access, NO_ACCESS, noPassword } from '../passwords';
import { ProblemError } from '../problem';
import { decryptEntry } from './decryptEntry';
import { UNICODE_PATH, aesField, modificationTime, unicodePath, widen } from './extraFields';
import { AES, codecOf } from './methods';
import { CENTRAL_HEADER, FIELD, FLAG, IN_ZIP64, LOCAL_HEADER, dataStart } from './records';

const DEFLATE = 8;
const UNIX_HOSTS = [3, 19];
const DOS_DIRECTORY = 0x10;
const UNIX_TYPE = { mask: 0o170000, directory: 0o040000, link: 0o120000 } as const;
const BEYOND_ASCII = /[\x80-\xff]/;
const SLASH = 0x2f;
/** `.class` as two numbers. */
const [DOT_C, LASS] = [0x2e63, 0x6c617373];
const SMALLEST_UNICODE_PATH = 10;
/** Two bits can stand for 258 bytes. */
const MAX_DEFLATE_RATIO = 1032;

export interface ZipDirectory {
  readonly bytes: Buffer;
  /** Where each header starts in `bytes`. */
  readonly headers: Uint32Array;
  /** What to add to a header's offset to get a position in the source. */
  readonly shift: number;
  /** For a split zip, where each part starts in the source. */
  readonly partStarts?: readonly number[];
  /** The position in the source at which entry data must have ended. */
  readonly dataEnd: number;
  readonly damage?: string;
  readonly passedOver?: string;
}

/** By index: where an entry's local header starts, and where the next thing in the archive does. */
interface Positions {
  readonly starts: Float64Array;
  readonly limits: Float64Array;
}

export class ZipListing implements Listing {
  readonly count: number;
  readonly memory: number;
  readonly damage?: string;
  readonly passedOver?: string;
  private readonly view: DataView;
  private positions?: Positions;

  constructor(
    private readonly directory: ZipDirectory,
    private readonly nameEncoding: string,
  ) {
    const { bytes, headers, damage } = directory;
    this.count = headers.length;
    this.memory = bytes.length + 20 * headers.length;
    this.damage = damage;
    this.passedOver = directory.passedOver;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  name(index: number): string {
    const start = this.directory.headers[index] + CENTRAL_HEADER.size;
    const end = start + this.uint16(index, FIELD.nameLength);
    let name = this.directory.bytes.toString('latin1', start, end);
    if (BEYOND_ASCII.test(name) || this.mayHaveUnicodePath(index)) {
      const raw = this.directory.bytes.subarray(start, end);
      const flagged = this.uint16(index, FIELD.flags) & FLAG.utf8;
      name = (flagged ? undefined : unicodePath(this.extra(index), raw)) ?? decodeName(raw, this.nameEncoding);
    }
    const isEmpty = this.uint32(index, FIELD.size) === 0;
    // Java finds `A.class/` when it looks for `A.class`, which obfuscators use to hide a class from other tools.
    if (!isEmpty && name.endsWith('.class/')) name = name.slice(0, -1);
    return normalizeName(name, isEmpty && this.isMarkedAsDirectory(index)) || (isEmpty ? '' : UNNAMED);
  }

  sift({ needle, mayHoldMore }: NameHint | NameHint<boolean>): number[] {
    const fitting: number[] = [];
    const others: number[] = [];
    this.sortByStoredName(needle, fitting, others);
    if (mayHoldMore === false) return fitting;
    const open = mayHoldMore === true ? others : others.filter((index) => mayHoldMore(this.name(index)));
    return open.length === 0 ? fitting : [...fitting, ...open].sort((a, b) => a - b);
  }

  size(index: number): number {
    const size = this.uint32(index, FIELD.size);
    return size === IN_ZIP64 ? this.wide(index)[0] : size;
  }

  packedSize(index: number): number {
    const size = this.uint32(index, FIELD.packedSize);
    return size === IN_ZIP64 ? this.wide(index)[1] : size;
  }

  entry(index: number): Entry {
    const mode = this.unixMode(index);
    return {
      size: this.size(index),
      packedSize: this.packedSize(index),
      modified: modificationTime(this.uint16(index, FIELD.date), this.uint16(index, FIELD.time), this.extra(index)),
      crc: this.crc(index),
      mode: mode & 0o777 || undefined,
      encrypted: this.isEncrypted(index),
      link: (mode & UNIX_TYPE.mask) === UNIX_TYPE.link,
    };
  }

  locate(index: number, source: ByteSource, access: Access = NO_ACCESS): Packed {
    const flags = this.uint16(index, FIELD.flags);
    const isEncrypted = this.isEncrypted(index);
    if (isEncrypted && access.passwords.length === 0) throw noPassword();
    if (isEncrypted && flags & FLAG.strongEncryption) {
      throw new ProblemError('unsupported', "encrypted with PKWARE's strong encryption, which is not supported");
    }
    const aes = this.aes(index);
    const size = this.size(index);
    const packedSize = this.packedSize(index);
    const codec = size === 0 && packedSize === 0 ? 'store' : codecOf(aes?.method ?? this.uint16(index, FIELD.method));
    const isWrongIfStored = isEncrypted ? size > packedSize : size !== packedSize;
    // Caught here, an impossible size is this entry's problem, and does not use up the whole file's budget.
    if (codec === 'store' ? isWrongIfStored : codec === 'deflate' && size > packedSize * MAX_DEFLATE_RATIO) {
      throw new ProblemError('damaged', `wrong size: ${packedSize} packed bytes cannot unpack to ${size}`);
    }

    const { starts, limits } = (this.positions ??= this.readPositions());
    const position = starts[index];
    const header = source.read(position, LOCAL_HEADER.size);
    if (header.readUInt32LE(0) !== LOCAL_HEADER.signature) {
      throw new ProblemError('damaged', `no local header at offset ${position}, where the directory puts it`);
    }
    const start = position + dataStart(header);
    const limit = limits[index];
    if (packedSize > 0 && start + packedSize > limit) {
      throw new ProblemError('damaged', `its data ends at ${start + packedSize} and overlaps what starts at ${limit}`);
    }
    const packed = { data: sliceSource(source, start, packedSize), codec, size, crc: this.crc(index), flags };
    if (!isEncrypted || packedSize === 0) return packed;
    // 6.1.6: the check is the CRC's high byte, or the time's where a streaming writer did not know the CRC yet.
    const checkBytes = [this.uint32(index, FIELD.crc) >>> 24, ...(flags & FLAG.dataDescriptor ? [header[11]] : [])];
    const encryption = aes ? ({ scheme: 'AES', ...aes } as const) : ({ scheme: 'ZipCrypto', checkBytes } as const);
    return decryptEntry(packed, encryption, access, this.nameEncoding);
  }

  soundClass(index: number, source: ByteSource, into: Buffer): Buffer | undefined {
    const { view } = this;
    const header = this.directory.headers[index];
    const end = header + CENTRAL_HEADER.size + view.getUint16(header + FIELD.nameLength, true);
    if (end - 6 < header + CENTRAL_HEADER.size || !endsAsClass(view, end)) return undefined;
    if (hasUnicodePath(view, header, end) || this.isEncrypted(index)) return undefined;
    const size = view.getUint32(header + FIELD.size, true);
    const packedSize = view.getUint32(header + FIELD.packedSize, true);
    const isDeflated = view.getUint16(header + FIELD.method, true) === DEFLATE;
    if (!isDeflated || size === 0 || size > packedSize * MAX_DEFLATE_RATIO) return undefined;
    const { starts, limits } = (this.positions ??= this.readPositions());
    const room = limits[index] - starts[index];
    if (size + SLACK > into.length || room > into.length || LOCAL_HEADER.size + packedSize > room) return undefined;
    try {
      const stored = source.read(starts[index], room);
      const start = dataStart(stored);
      if (stored.readInt32LE(0) !== LOCAL_HEADER.signature || start + packedSize > stored.length) return undefined;
      const bytes = inflateWhole(stored.subarray(start, start + packedSize), size, into);
      return bytes?.length === size && crc32(bytes) === view.getUint32(header + FIELD.crc, true) ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  /** For a look at the start of a plain entry of a plain zip. It spares `locate`'s table of all positions, and its checks. */
  glance(index: number, source: ByteSource): Packed | undefined {
    if (this.isEncrypted(index)) return undefined;
    const position = this.uint32(index, FIELD.localHeader);
    const header = source.read(position, LOCAL_HEADER.size);
    if (header.readUInt32LE(0) !== LOCAL_HEADER.signature) return undefined;
    const data = sliceSource(source, position + dataStart(header), this.packedSize(index));
    return { data, codec: codecOf(this.uint16(index, FIELD.method)), size: this.size(index) };
  }

  stored(index: number): { name: Buffer; position: number } {
    const start = this.directory.headers[index] + CENTRAL_HEADER.size;
    const name = this.directory.bytes.subarray(start, start + this.uint16(index, FIELD.nameLength));
    return { name, position: (this.positions ??= this.readPositions()).starts[index] };
  }

  private aes(index: number): ReturnType<typeof aesField> {
    return this.uint16(index, FIELD.method) === AES && this.isEncrypted(index)
      ? aesField(this.extra(index))
      : undefined;
  }

  private crc(index: number): number | undefined {
    return this.aes(index)?.hasCrc === false ? undefined : this.uint32(index, FIELD.crc);
  }

  private readPositions(): Positions {
    const { shift, partStarts, dataEnd } = this.directory;
    // Some writers pass 4 GiB without zip64 and let the offsets wrap, which looks like a prefix of just that size.
    const wraps = shift > 0 && shift % 2 ** 32 === 0;
    const starts = new Float64Array(this.count);
    for (let index = 0, base = wraps ? 0 : shift; index < this.count; index++) {
      const narrow = this.uint32(index, FIELD.localHeader);
      const offset = narrow === IN_ZIP64 ? this.wide(index)[2] : narrow;
      if (wraps && index > 0 && base + offset < starts[index - 1] + this.packedSize(index - 1)) base += 2 ** 32;
      starts[index] = (partStarts?.[this.uint16(index, FIELD.disk)] ?? base) + offset;
    }
    return { starts, limits: nextLarger(starts, dataEnd) };
  }

  /** Leaves out the classes and directories without the needle. It calls little else, so it is quick to compile. */
  private sortByStoredName(needle: Buffer, fitting: number[], others: number[]): void {
    const { bytes, headers } = this.directory;
    const { view } = this;
    let hit = bytes.indexOf(needle);
    for (let index = 0; index < headers.length; index++) {
      const header = headers[index];
      const end = header + CENTRAL_HEADER.size + view.getUint16(header + FIELD.nameLength, true);
      const isHit = hit >= 0 && hit < end;
      if (isHit) hit = bytes.indexOf(needle, end);
      if (isHit || hasUnicodePath(view, header, end)) fitting.push(index);
      else if (!endsAsClass(view, end) && bytes[end - 1] !== SLASH) others.push(index);
    }
  }

  private mayHaveUnicodePath(index: number): boolean {
    return this.uint16(index, FIELD.extraLength) >= SMALLEST_UNICODE_PATH;
  }

  private isEncrypted(index: number): boolean {
    return (this.uint16(index, FIELD.flags) & FLAG.encrypted) !== 0;
  }

  private isMarkedAsDirectory(index: number): boolean {
    const type = this.unixMode(index) & UNIX_TYPE.mask;
    return type ? type === UNIX_TYPE.directory : (this.uint16(index, FIELD.dosAttributes) & DOS_DIRECTORY) !== 0;
  }

  private unixMode(index: number): number {
    const host = this.view.getUint8(this.directory.headers[index] + FIELD.host);
    return UNIX_HOSTS.includes(host) ? this.uint16(index, FIELD.unixMode) : 0;
  }

  private wide(index: number): number[] {
    const narrow = [FIELD.size, FIELD.packedSize, FIELD.localHeader].map((field) => this.uint32(index, field));
    return widen(narrow, this.extra(index));
  }

  private extra(index: number): Buffer {
    const start = this.directory.headers[index] + CENTRAL_HEADER.size + this.uint16(index, FIELD.nameLength);
    return this.directory.bytes.subarray(start, start + this.uint16(index, FIELD.extraLength));
  }

  private uint16(index: number, field: number): number {
    return this.view.getUint16(this.directory.headers[index] + field, true);
  }

  private uint32(index: number, field: number): number {
    return this.view.getUint32(this.directory.headers[index] + field, true);
  }
}

/** Here and below, `end` is that of the stored name. */
function endsAsClass(view: DataView, end: number): boolean {
  return view.getUint32(end - 4) === LASS && view.getUint16(end - 6) === DOT_C;
}

/** The stored bytes say nothing about a name that is taken from an extra field. */
function hasUnicodePath(view: DataView, header: number, end: number): boolean {
  const lastStart = end + view.getUint16(header + FIELD.extraLength, true) - SMALLEST_UNICODE_PATH;
  let field = end;
  while (field <= lastStart && view.getUint16(field, true) !== UNICODE_PATH)
    field += 4 + view.getUint16(field + 2, true);
  return field <= lastStart;
}

/** For each number the next larger one among them, or `last`. They nearly always ascend. */
function nextLarger(numbers: Float64Array, last: number): Float64Array {
  const next = new Float64Array(numbers.length).fill(last);
  let index = 1;
  for (; index < numbers.length && numbers[index] > numbers[index - 1]; index++) next[index - 1] = numbers[index];
  if (index >= numbers.length) return next;
  const sorted = numbers.slice().sort();
  return numbers.map((number) => sorted.at(bisect(sorted.length, (at) => sorted[at] > number)) ?? last);
}
