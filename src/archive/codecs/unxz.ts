// The xz container: streams of blocks, each stream with an index. Sections are those of "The .xz File Format".
import { bufferSource } from '../byteSource';
import { crc32 } from '../crc32';
import { type Filter, unfilter } from './filters/unfilter';
import { PackedInput } from './packedInput';
import { unlzma2 } from './unlzma2';
import { type Check, createCheck } from './xzCheck';

const MAGIC = Buffer.from('fd377a585a00', 'hex');
const ZERO = Buffer.alloc(1);
const LZMA2 = 0x21;
const RESERVED_STREAM_FLAGS = 0xfff0;
const RESERVED_BLOCK_FLAGS = 0x3c;
/** What reserved bits or bytes mean under a checksum that holds (2.1.1.3, 3.1.7). */
const LATER_VERSION = 'fields of a later version';
/** 5.3. */
const FILTERS: Readonly<Partial<Record<number, Filter>>> = {
  3: 'delta',
  4: 'x86',
  5: 'powerPc',
  6: 'itanium',
  7: 'arm',
  8: 'armThumb',
  9: 'sparc',
  10: 'arm64',
  11: 'riscV',
};

/** What the index must add up to. Totals, so that memory does not grow with the number of blocks. */
interface Totals {
  blocks: number;
  unpaddedSize: number;
  size: number;
}

interface BlockHeader {
  readonly packedSize?: number;
  readonly size?: number;
  /** Those before LZMA2, in the order in which they were applied. */
  readonly filters: readonly { readonly id: number; readonly properties: Buffer }[];
  readonly dictionaryCode: number;
}

export async function* unxz(input: PackedInput): AsyncGenerator<Buffer> {
  do {
    yield* readStream(input);
    while (input.nextIs(ZERO)) input.skip(1);
  } while (input.nextIs(MAGIC));
}

/** 2.1. */
async function* readStream(input: PackedInput): AsyncGenerator<Buffer> {
  if (!input.bytes(MAGIC.length).equals(MAGIC)) throw input.damaged('a wrong header');
  const flags = checkedBytes(input, 2, 'the stream header').readUInt16BE();
  if (flags & RESERVED_STREAM_FLAGS) throw input.unsupported(LATER_VERSION);
  const totals: Totals = { blocks: 0, unpaddedSize: 0, size: 0 };
  while (!input.nextIs(ZERO)) yield* readBlock(input, createCheck(flags, input), totals);
  const indexSize = readIndex(input, totals);
  const footer = input.bytes(12);
  if (
    footer.readUInt32LE(0) !== crc32(footer.subarray(4, 10), 0) ||
    4 * (footer.readUInt32LE(4) + 1) !== indexSize ||
    footer.readUInt16BE(8) !== flags ||
    footer.toString('latin1', 10) !== 'YZ'
  ) {
    throw input.damaged('a wrong stream footer');
  }
}

/** 3. */
async function* readBlock(input: PackedInput, check: Check, totals: Totals): AsyncGenerator<Buffer> {
  const start = input.position;
  const headerSize = 4 * input.byte();
  input.unread(1);
  const header = parseBlockHeader(checkedBytes(input, headerSize, 'a block header'));
  const dataStart = input.position;
  let size = 0;
  const chunks = header.filters.reduceRight<Iterable<Buffer> | AsyncIterable<Buffer>>(
    (filtered, { id, properties }) => unfilter(FILTERS[id]!, properties, filtered),
    unlzma2(input, header.dictionaryCode),
  );
  for await (const chunk of chunks) {
    check.update(chunk);
    size += chunk.length;
    yield chunk;
  }
  const packedSize = input.position - dataStart;
  if ((header.size ?? size) !== size || (header.packedSize ?? packedSize) !== packedSize) {
    throw input.damaged('a block is not of the size that its header gives');
  }
  const digest = check.digest();
  totals.blocks++;
  totals.unpaddedSize += input.position - start + digest.length;
  totals.size += size;
  skipPadding(input, start);
  if (!input.bytes(digest.length).equals(digest)) throw input.damaged('a block does not match its checksum');
}

/** 3.1. */
function parseBlockHeader(bytes: Buffer): BlockHeader {
  const header = new PackedInput('xz', bufferSource(bytes));
  const flags = header.bytes(2)[1];
  if (flags & RESERVED_BLOCK_FLAGS) throw header.unsupported(LATER_VERSION);
  const packedSize = flags & 0x40 ? readInteger(header) : undefined;
  const size = flags & 0x80 ? readInteger(header) : undefined;
  const filters = Array.from({ length: 1 + (flags & 3) }, () => {
    const id = readInteger(header);
    if (id === LZMA2 || FILTERS[id]) return { id, properties: header.bytes(readInteger(header)) };
    throw header.unsupported(`the 0x${id.toString(16)} filter`);
  });
  if (header.bytes(header.remaining).some((byte) => byte !== 0)) throw header.unsupported(LATER_VERSION);
  const last = filters.pop()!;
  const isSound = ({ id, properties }: typeof last): boolean =>
    id !== LZMA2 && (FILTERS[id] === 'delta' ? [1] : [0, 4]).includes(properties.length);
  if (last.id !== LZMA2 || last.properties.length !== 1 || !filters.every(isSound)) {
    throw header.damaged('a wrong block header');
  }
  return { packedSize, size, filters, dictionaryCode: last.properties[0] };
}

/** 4. Returns the size of the index. */
function readIndex(input: PackedInput, totals: Totals): number {
  const start = input.position;
  input.skip(1);
  if (readInteger(input) !== totals.blocks) throw input.damaged('the index has a wrong number of blocks');
  let { unpaddedSize, size } = totals;
  for (let block = 0; block < totals.blocks; block++) {
    unpaddedSize -= readInteger(input);
    size -= readInteger(input);
  }
  if (unpaddedSize !== 0 || size !== 0) throw input.damaged('the index does not match the blocks');
  skipPadding(input, start);
  const length = input.position - start;
  input.unread(length);
  checkedBytes(input, length, 'the index');
  return input.position - start;
}

/** Bytes that are followed by their CRC-32. */
function checkedBytes(input: PackedInput, length: number, what: string): Buffer {
  const bytes = input.bytes(length);
  if (input.bytes(4).readUInt32LE() !== crc32(bytes, 0)) throw input.damaged(`${what} does not match its checksum`);
  return bytes;
}

function skipPadding(input: PackedInput, start: number): void {
  while ((input.position - start) % 4 !== 0) if (input.byte() !== 0) throw input.damaged('padding that is not zero');
}

/** 1.2: seven bits a byte, the lowest first. */
function readInteger(input: PackedInput): number {
  for (let value = 0, shift = 0; shift < 63; shift += 7) {
    const byte = input.byte();
    value += (byte & 0x7f) * 2 ** shift;
    if (byte < 0x80) return value;
  }
  throw input.damaged('a number of more than 63 bits');
}
