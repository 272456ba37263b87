// The parts of an rpm package: a lead, a signature and a header of tags, then the payload, which is usually compressed.
import { type ByteSource, sliceSource } from '../byteSource';
import { tooManyEntries } from '../limits';
import { checkExtent } from '../memberListing';
import { ProblemError } from '../problem';

const LEAD_SIZE = 96;
const HEADER = { magic: 0x8eade801, size: 16 };
const INDEX_ENTRY_SIZE = 16;

/** rpm's own limit. */
const MAX_HEADER_SIZE = 256 * 1024 * 1024;
/** In bytes, by the type of a tag. */
const NUMBER_WIDTHS: Readonly<Partial<Record<number, number>>> = { 3: 2, 4: 4, 5: 8 };

/** The tags that have a value for each file. */
export interface RpmTags {
  readonly strings: (tag: number, maxEntries: number) => Buffer[];
  readonly numbers: (tag: number) => (index: number) => number | undefined;
}

export function damagedRpm(reason: string): ProblemError {
  return new ProblemError('damaged', `damaged rpm: ${reason}`);
}

export function rpmPayload(source: ByteSource): ByteSource {
  const start = headerEnd(source, mainHeaderStart(source));
  return sliceSource(source, start, source.size - start);
}

export function rpmTags(source: ByteSource): RpmTags {
  const start = mainHeaderStart(source);
  const size = headerEnd(source, start) - start;
  if (size > MAX_HEADER_SIZE) throw damagedRpm(`a header of ${size} bytes`);
  const header = source.read(start, size);
  const dataStart = HEADER.size + header.readUInt32BE(8) * INDEX_ENTRY_SIZE;
  const tags = new Map<number, { type: number; at: number; count: number }>();
  for (let entry = HEADER.size; entry < dataStart && tags.size < 0xffff; entry += INDEX_ENTRY_SIZE) {
    const [tag, type, offset, count] = [0, 4, 8, 12].map((field) => header.readUInt32BE(entry + field));
    tags.set(tag, { type, at: dataStart + offset, count });
  }
  return {
    strings(tag, maxEntries) {
      const { at = 0, count = 0 } = tags.get(tag) ?? {};
      if (count > maxEntries) throw tooManyEntries(maxEntries);
      let next = at;
      return Array.from({ length: count }, () => {
        const end = header.indexOf(0, next);
        if (end < 0) throw damagedRpm('a name in its header has no end');
        return header.subarray(next, (next = end + 1) - 1);
      });
    },
    numbers: (tag) => (index) => {
      const { type = 0, at = 0, count = 0 } = tags.get(tag) ?? {};
      const width = NUMBER_WIDTHS[type];
      if (!width || !(index < count) || at + width * (index + 1) > header.length) return undefined;
      return width === 8
        ? Number(header.readBigUInt64BE(at + 8 * index))
        : header.readUIntBE(at + width * index, width);
    },
  };
}

function mainHeaderStart(source: ByteSource): number {
  return Math.ceil(headerEnd(source, LEAD_SIZE) / 8) * 8;
}

function headerEnd(source: ByteSource, start: number): number {
  checkExtent('rpm', source, start, HEADER.size, 'a header');
  const header = source.read(start, HEADER.size);
  if (header.readUInt32BE(0) !== HEADER.magic) throw damagedRpm(`no header at offset ${start}`);
  const size = HEADER.size + header.readUInt32BE(8) * INDEX_ENTRY_SIZE + header.readUInt32BE(12); // entries, and data
  checkExtent('rpm', source, start, size, 'a header');
  return start + size;
}
