// The Java release that a library's classes need: that of the newest one which every JVM would load.
import { constants, inflateRawSync } from 'node:zlib';
import type { Item } from '../../archive/item';
import type { Packed } from '../../archive/listing';
import { javaRelease } from '../../java/classFile/javaRelease';
import { type Contents, classesIn } from './contents';

/** The magic number, the minor version and the major version (JVMS 4.1). */
const HEADER_SIZE = 8;
const MAGIC = 0xcafebabe;
/** Enough for the code tables that open a deflate block, and the first few bytes after them. */
const PACKED_HEAD_SIZE = 192;

export async function neededRelease(contents: Contents): Promise<string | undefined> {
  const readHead = async (item: Item): Promise<Buffer> => quickHead(await item.locate()) ?? item.bytes();
  let newest = 0;
  for (const { file } of classesIn(contents)) {
    const head = await contents.read(file, readHead);
    if (head && head.length >= HEADER_SIZE && head.readUInt32BE(0) === MAGIC) {
      newest = Math.max(newest, head.readUInt16BE(6));
    }
  }
  return newest === 0 ? undefined : javaRelease(newest);
}

/** The first bytes without unpacking the rest; nothing if that takes the whole reader, which also explains damage. */
function quickHead({ data, codec }: Packed): Buffer | undefined {
  const packed = data.read(0, Math.min(data.size, PACKED_HEAD_SIZE));
  if (codec !== 'deflate') return codec === 'store' ? packed : undefined;
  try {
    const head = inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 1024 });
    return head.length >= HEADER_SIZE ? head : undefined;
  } catch {
    return undefined;
  }
}
