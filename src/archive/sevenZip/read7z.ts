// Lists a 7z archive. It is ours because the readers on npm are whole builds of 7-Zip or libarchive, which need a
// file system of their own and cannot read one entry from a slice of another archive.
import type { ByteSource } from '../byteSource';
import { crc32 } from '../crc32';
import type { Listing, ListingOptions } from '../listing';
import { NO_ACCESS } from '../passwords';
import { ProblemError } from '../problem';
import { holdsData } from '../leftovers';
import { unpackChunks } from '../unpack';
import { readUInt64 } from '../zip/records';
import { HeaderReader, ID, damaged7z } from './headerReader';
import { NO_BLOCKS, START_SIZE, readBlocks } from './readBlocks';
import { noFiles, readFiles } from './readFiles';
import { SevenZipListing } from './sevenZipListing';
import { isEncrypted, packedBlock } from './unpackBlock';

/** Enough for 2,000,000 files with long names. */
const MAX_HEADER_MIB = 256;

/** Where a 7z says that it ends. */
export function endOf7z(source: ByteSource): number {
  if (source.size < START_SIZE) return START_SIZE;
  const start = source.read(0, START_SIZE);
  return START_SIZE + readUInt64(start, 12) + readUInt64(start, 20); // the header's offset, and its size
}

/** `name` serves for a file that has none, as one that was packed from a pipe. */
export async function read7z(source: ByteSource, name: string, options: ListingOptions): Promise<Listing> {
  let reader = new HeaderReader(findHeader(source));
  if (reader.takes(ID.encodedHeader)) reader = new HeaderReader(await unpackHeader(reader, source, options));
  let [blocks, files] = [NO_BLOCKS, noFiles()];
  // An empty archive has no header.
  if (reader.remaining > 0) {
    reader.expect(ID.header);
    if (reader.takes(ID.archiveProperties)) while (reader.number() !== ID.end) reader.bytes(reader.number());
    if (reader.takes(ID.additionalStreams)) readBlocks(reader, options.maxEntries);
    if (reader.takes(ID.mainStreams)) blocks = readBlocks(reader, options.maxEntries);
    if (reader.takes(ID.files)) files = readFiles(reader, options.maxEntries);
    reader.expect(ID.end);
  }
  const passedOver = holdsData(source, endOf7z(source)) ? 'data after the end of a 7z' : undefined;
  return new SevenZipListing(blocks, files, name.replace(/(?<=.)\.7z(\.\d+)?$/i, ''), passedOver);
}

function findHeader(source: ByteSource): Buffer {
  const truncated = (): Error =>
    new ProblemError('damaged', `truncated 7z: it has ${source.size} of its ${endOf7z(source)} bytes`);
  if (source.size < START_SIZE) throw truncated();
  const start = source.read(0, START_SIZE);
  if (start[6] !== 0) throw new ProblemError('unsupported', `a 7z of version ${start[6]}.${start[7]} is not supported`);
  // The writer fills in these fields last.
  if (start.subarray(8).every((byte) => byte === 0)) {
    throw new ProblemError('damaged', 'truncated 7z: it was never finished, and has no list of entries');
  }
  if (start.readUInt32LE(8) !== crc32(start.subarray(12))) throw damaged7z('its start does not match its checksum');
  if (endOf7z(source) > source.size) throw truncated();
  const header = source.read(START_SIZE + readUInt64(start, 12), checkedSize(readUInt64(start, 20)));
  if (start.readUInt32LE(28) !== crc32(header)) throw damaged7z('its header does not match its checksum');
  return header;
}

function checkedSize(headerSize: number): number {
  if (headerSize <= MAX_HEADER_MIB * 1024 * 1024) return headerSize;
  throw new ProblemError('unsupported', `a 7z header of more than ${MAX_HEADER_MIB} MiB is not supported`);
}

async function unpackHeader(reader: HeaderReader, source: ByteSource, options: ListingOptions): Promise<Buffer> {
  const { access = NO_ACCESS } = options;
  const blocks = readBlocks(reader, options.maxEntries);
  if (blocks.sizes.length !== 1 || blocks.blocks.length !== 1) throw damaged7z('its packed header is not one stream');
  if (isEncrypted(blocks.blocks[0]) && access.passwords.length === 0) {
    throw new ProblemError('encrypted', 'its list of entries is encrypted too; it needs a password');
  }
  checkedSize(blocks.sizes[0]);
  const chunks: Buffer[] = [];
  for await (const chunk of unpackChunks(packedBlock(blocks, 0, source, access))) {
    access.spend(chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
