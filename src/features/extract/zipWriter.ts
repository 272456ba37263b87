// Writes a zip into a file, entry by entry and in bounded memory.
// The packages that write zips cannot take back an entry whose content turns out to be damaged half-way.
import { constants, deflateRawSync } from 'node:zlib';
import { chunksOf } from '../../archive/byteSource';
import { crc32 } from '../../archive/crc32';
import { Spool } from '../../archive/spool';
import type { PartialFile } from './partialFile';
import type { FileWriter } from './sink';
import { type Member, centralHeader, endRecords, localHeader } from './zipRecords';

/** How much is deflated at a time. */
const BLOCK_SIZE = 1024 * 1024;
/** How far back deflate may refer, also into the block before. */
const WINDOW_SIZE = 32 * 1024;
/** An entry this large may pass 4 GiB when it is deflated, so its header leaves room for zip64 sizes. */
const LARGE_SIZE = 0xff000000;

export class ZipWriter {
  private readonly directory = new Spool();
  private count = 0;
  /** The end of the last committed entry. What lies beyond it is written over. */
  private end = 0;

  constructor(private readonly file: Pick<PartialFile, 'write' | 'truncate'>) {}

  /** The sizes go into the header afterwards, since Java's `ZipInputStream` refuses some entries that lack them. */
  add(facts: Pick<Member, 'name' | 'modified' | 'mode'>, expectedSize: number): FileWriter {
    const isLarge = expectedSize >= LARGE_SIZE;
    const member: Member = { ...facts, offset: this.end, isLarge, isDeflated: true, size: 0, packedSize: 0, crc: 0 };
    const start = this.end + localHeader(member).length;
    let pending: Buffer[] = [];
    let pendingSize = 0;
    let dictionary: Buffer | undefined;

    const writeBlock = (isLast: boolean): void => {
      const block = Buffer.concat(pending);
      [pending, pendingSize] = [[], 0];
      const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
      const chunkSize = Math.max(constants.Z_MIN_CHUNK, block.length);
      const deflated = deflateRawSync(block, { dictionary, finishFlush, chunkSize });
      member.isDeflated = !isLast || member.size > 0 || deflated.length < block.length;
      const packed = member.isDeflated ? deflated : block;
      this.file.write(packed, start + member.packedSize);
      member.packedSize += packed.length;
      member.size += block.length;
      member.crc = crc32(block, member.crc);
      dictionary = block.subarray(-WINDOW_SIZE);
    };
    return {
      write: (chunk) => {
        // A copy, since the reader may use the chunk's memory again.
        pending.push(Buffer.from(chunk));
        if ((pendingSize += chunk.length) >= BLOCK_SIZE) writeBlock(false);
      },
      commit: () => {
        writeBlock(true);
        this.file.write(localHeader(member), member.offset);
        // A copy, since a small buffer keeps alive the whole pool that it was cut from.
        this.directory.write(new Uint8Array(centralHeader(member)));
        this.count++;
        this.end = start + member.packedSize;
      },
    };
  }

  finish(): void {
    let position = this.end;
    const records = endRecords(this.count, this.end, this.directory.size);
    for (const chunk of this.count > 0 ? chunksOf(this.directory.source()) : []) {
      this.file.write(chunk, position);
      position += chunk.length;
    }
    this.file.write(records, position);
    this.file.truncate(position + records.length);
  }

  close(): void {
    this.directory.release();
  }
}
